//! A solved analysis, whichever it is. `sets::solved` and `values::solved` implement this once for
//! all the analyses of their family.

use std::fmt::Debug;

use num_bigint::BigInt;

use super::facts::{Names, Resolved};
use super::program::Program;
use super::value::Value;
use super::why::Focus;
use crate::cfg::{BlockId, Call, Edge, EdgeKind, Row, Var};
use crate::dataflow::{Analysis, Calls, Direction, Rule, Side, Solution, Way, Widening};
use crate::lattice::{Bit, BitSet, Combine};
use crate::syntax::RoutineId;
use crate::syntax::annotations::answer::Answer;
use crate::syntax::annotations::rules::tree::Set;

/// How its values are shown, claimed and explained.
pub trait Solved: AnySolution {
    fn family(&self) -> Family<'_>;

    /// A value without what it says of the variables that a routine cannot name.
    fn seen_from(&self, routine: RoutineId, value: &Value) -> Value;

    /// `shown`, and of those variables what `rest` says.
    fn with_unseen(&self, routine: RoutineId, shown: &Value, rest: &Value) -> Value;

    /// In their usual order. Each is put into words only when it is taken. `None` for the state ⊥.
    fn elements<'a>(&self, names: Names<'a>, value: &Value, reader: Reader)
    -> Option<Elements<'a>>;

    /// The value that an answer stands for, if it stands for one.
    fn claimed(&self, names: Names, answer: &Answer, text: &str) -> Resolved<Option<Value>>;

    /// How a claim differs from the right value: "is missing `x`".
    fn difference(&self, program: &Program, right: &Value, claimed: &Value) -> String;

    /// The reason for one point in which a claim differs. The search gives up after `reach` blocks.
    fn why_not(
        &self,
        program: &Program,
        at: (Row, Side),
        claimed: &Value,
        reach: usize,
    ) -> Option<String>;

    /// For a hover. Without a focus they are about what holds after the block.
    fn reasons(&self, program: &Program, block: BlockId, focus: Option<Focus>) -> Vec<String>;
}

pub type Elements<'a> = Box<dyn ExactSizeIterator<Item = String> + 'a>;

/// What a value is put into words for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Reader {
    Table,
    /// It leaves out what is ⊤.
    Hint,
    Json,
}

#[derive(Clone, Copy)]
pub enum Family<'a> {
    Sets(&'a dyn Sets),
    States(&'a dyn States),
}

pub trait Sets {
    fn combine(&self) -> Combine;

    /// What a textbook calls the set of all facts.
    fn domain(&self) -> &'static str;

    /// All facts, in their usual order.
    fn order(&self, program: &Program) -> Vec<Bit>;

    fn show(&self, program: &Program, bit: Bit) -> String;

    fn bits(&self, value: &Value) -> BitSet<Bit>;

    fn value(&self, bits: BitSet<Bit>) -> Value;

    /// φ of a chain of blocks.
    fn function(&self, blocks: &[BlockId]) -> Function;

    /// The facts that name a variable of a routine.
    fn of_routine(&self, routine: RoutineId) -> Vec<Bit>;

    /// What becomes of a set on one of the ways at a call. `None` if no `Rule` can say that.
    fn call_rule(&self, call: &Call, way: Way) -> Option<Rule<Bit>>;
}

/// A transfer function on sets, written down.
pub enum Function {
    Rule(Rule<Bit>),
    /// What the rules in a file come to at each block, in the order in which facts flow. A
    /// block that defines several variables has a set for each.
    Steps(Vec<(BlockId, Vec<Set<BitSet<Bit>>>)>),
}

pub trait States {
    /// The lattice of states as a formula, and how it is ordered in words.
    fn lattice(&self) -> (String, &'static str);

    /// φ of a block as it is written after a state, such as `[x ↦ a + 1]`.
    fn update(&self, block: BlockId) -> String;

    /// The same for ψ of an edge out of a test, such as `[x >= 5]`.
    fn condition(&self, test: BlockId, kind: EdgeKind) -> String;

    /// The variables that two states disagree on, in their usual order. `None` if one is ⊥.
    fn differences(&self, program: &Program, one: &Value, other: &Value) -> Option<Vec<Var>>;

    /// ⊓.
    fn meet(&self, one: &Value, other: &Value) -> Value;

    /// The variables that a state says something of. `None` for ⊥.
    fn below_top(&self, state: &Value) -> Option<Vec<Var>>;

    /// Whether a state lets `x` be `n`.
    fn contains(&self, state: &Value, x: Var, n: &BigInt) -> bool;

    /// What a state gives one variable.
    fn show_variable(&self, state: &Value, x: Var) -> String;
}

/// `Analysis` and `Solution`, in a form that does not name the lattice.
pub trait AnySolution {
    fn direction(&self) -> Direction;
    fn bottom(&self) -> Value;
    fn boundary(&self) -> Value;
    fn transfer(&self, block: BlockId, value: &mut Value);
    fn edges_tell(&self) -> bool;
    fn edge(&self, edge: Edge, value: &mut Value);
    fn widening(&self) -> Option<&dyn Widening<Value>>;
    fn calls(&self) -> &dyn Calls<Value>;
    fn value_at(&self, row: Row, side: Side) -> Value;
}

impl<A: Analysis<Value: Debug + 'static>> AnySolution for Solution<A> {
    fn direction(&self) -> Direction {
        self.analysis.direction()
    }

    fn bottom(&self) -> Value {
        Value::new(self.analysis.bottom())
    }

    fn boundary(&self) -> Value {
        Value::new(self.analysis.boundary())
    }

    fn transfer(&self, block: BlockId, value: &mut Value) {
        self.analysis.transfer(block, value.get_mut());
    }

    fn edges_tell(&self) -> bool {
        self.analysis.edges_tell()
    }

    fn edge(&self, edge: Edge, value: &mut Value) {
        self.analysis.edge(edge, value.get_mut());
    }

    fn widening(&self) -> Option<&dyn Widening<Value>> {
        self.analysis.widening().map(|_| self as _)
    }

    fn calls(&self) -> &dyn Calls<Value> {
        self
    }

    fn value_at(&self, row: Row, side: Side) -> Value {
        Value::new(self.at(row, side))
    }
}

impl<A: Analysis<Value: Debug + 'static>> Calls<Value> for Solution<A> {
    fn enter(&self, call: &Call, value: &mut Value) {
        self.analysis.calls().enter(call, value.get_mut());
    }

    fn leave(&self, call: &Call, round: Value, through: Value) -> Value {
        let [round, through] = [round, through].map(|value| value.get::<A::Value>().clone());
        Value::new(self.analysis.calls().leave(call, round, through))
    }

    fn outside(&self, routine: RoutineId) -> Value {
        Value::new(self.analysis.calls().outside(routine))
    }

    fn halted(&self, call: &Call) -> Value {
        Value::new(self.analysis.calls().halted(call))
    }
}

/// It is handed out only for an analysis that has a widening.
impl<A: Analysis<Value: Debug + 'static>> Widening<Value> for Solution<A> {
    fn widen(&self, old: &Value, new: &Value) -> Value {
        self.analysis.widening().map_or(new.clone(), |w| Value::new(w.widen(old.get(), new.get())))
    }

    fn narrow(&self, old: &Value, new: &Value) -> Value {
        self.analysis.widening().map_or(old.clone(), |w| Value::new(w.narrow(old.get(), new.get())))
    }

    fn narrows(&self) -> bool {
        self.analysis.widening().is_some_and(Widening::narrows)
    }

    fn top(&self) -> Value {
        Value::new(self.analysis.widening().map_or(self.analysis.boundary(), Widening::top))
    }
}
