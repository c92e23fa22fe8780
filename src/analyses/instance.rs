//! Any of the six analyses as one type, for the tables, traces and claims that treat all alike.

use super::{Constant, ConstantPropagation, FactKind, Program, State};
use crate::cfg::{BlockId, Cfg};
use crate::dataflow::witness::{self, Search};
use crate::dataflow::{
    Analysis, BitSet, Combine, Direction, Fact, KillGen, Lattice, Side, Solution, Subset, System,
};
use crate::ids::Ids;
use crate::syntax::annotations::claim::{AnalysisName, Column};
use crate::text::braces;

/// A solved analysis of one program.
#[derive(Clone, Copy)]
pub struct Instance<'a> {
    pub name: AnalysisName,
    pub program: &'a Program,
    solved: Solved<'a>,
}

#[derive(Clone, Copy)]
enum Solved<'a> {
    Sets(&'a dyn SetSolution),
    States(&'a Solution<ConstantPropagation>),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Value {
    Set(Subset),
    State(State<Constant>),
}

impl<'a> Instance<'a> {
    pub fn of_sets(
        name: AnalysisName,
        program: &'a Program,
        solution: &'a Solution<impl KillGen>,
    ) -> Self {
        Instance { name, program, solved: Solved::Sets(solution) }
    }

    pub fn of_constants(program: &'a Program, solution: &'a Solution<ConstantPropagation>) -> Self {
        Instance { name: AnalysisName::Cp, program, solved: Solved::States(solution) }
    }

    pub fn at(self, block: BlockId, side: Side) -> Value {
        match self.solved {
            Solved::Sets(solution) => Value::Set(solution.at(block, side)),
            Solved::States(solution) => Value::State(solution.at(block, side)),
        }
    }

    /// One cell of the table. Constant propagation has none for kill and gen.
    pub fn cell(self, block: BlockId, column: Column) -> Option<Value> {
        match column {
            Column::Entry => Some(self.at(block, Side::Entry)),
            Column::Exit => Some(self.at(block, Side::Exit)),
            Column::Kill => self.subset(self.kill_and_gen(block)?.0),
            Column::Gen => self.subset(self.kill_and_gen(block)?.1),
        }
    }

    pub fn columns(self) -> &'static [Column] {
        if self.sets().is_some() { &Column::ALL } else { &[Column::Entry, Column::Exit] }
    }

    /// This and the next four are `None` for constant propagation.
    pub fn combine(self) -> Option<Combine> {
        Some(self.sets()?.analysis().bottom().combine)
    }

    pub fn universe(self) -> Option<&'a BitSet> {
        Some(self.sets()?.universe())
    }

    pub fn kill_and_gen(self, block: BlockId) -> Option<(BitSet, BitSet)> {
        Some(self.sets()?.kill_and_gen(block))
    }

    pub fn subset(self, facts: BitSet) -> Option<Value> {
        Some(Value::Set(Subset { facts, combine: self.combine()? }))
    }

    pub fn origins(self, block: BlockId, side: Side, fact: Fact) -> Option<Search<'a>> {
        Some(self.sets()?.origins(block, side, fact))
    }

    pub fn kind(self) -> FactKind {
        FactKind::of(self.name)
    }

    /// The entry and exit of each of `blocks`. This is much quicker than asking for each.
    pub fn entries_and_exits(self, blocks: Ids<BlockId>) -> Vec<[Value; 2]> {
        let system = System::of(&self);
        let flow = system.flow;
        let mut rows: Vec<[Value; 2]> = Vec::with_capacity(blocks.len());
        let mut previous = None;
        for block in flow.direction.along(blocks) {
            let goes_on = previous.is_some_and(|previous| system.follows(block, previous));
            let inflow = match rows.last() {
                Some([_, outflow]) if goes_on => outflow.clone(),
                _ => self.at(block, flow.direction.inflow()),
            };
            let mut outflow = inflow.clone();
            self.transfer(block, &mut outflow);
            rows.push([inflow, outflow]);
            previous = Some(block);
        }
        if flow.direction == Direction::Backward {
            rows.reverse();
            rows.iter_mut().for_each(|row| row.reverse());
        }
        rows
    }

    /// The members of a set in their usual order, or `x=2` or `x=⊤` for each variable of a state.
    /// Each is put into words only when it is taken. `None` for the state ⊥.
    pub fn elements(self, value: &Value) -> Option<impl ExactSizeIterator<Item = String>> {
        let (facts, constants) = match value {
            Value::Set(subset) => (&subset.facts, None),
            Value::State(state) => (self.program.variables(), Some(state.lifted()?)),
        };
        Some(self.program.sorted(self.kind(), facts).into_iter().map(move |fact| {
            let name = self.program.show(self.kind(), fact);
            match constants.map(|constants| constants.get(fact).known()) {
                None => name,
                Some(None) => format!("{name}=⊤"),
                Some(Some(n)) => format!("{name}={n}"),
            }
        }))
    }

    /// `{x, y}`, `∅`, `{x=2, y=⊤}` or `⊥`.
    pub fn show(self, value: &Value) -> String {
        self.show_within(value, usize::MAX)
    }

    /// Leaves out the members that would take it past `length` characters.
    pub fn show_within(self, value: &Value, length: usize) -> String {
        self.elements(value).map_or("⊥".into(), |elements| braces(elements, length))
    }

    fn sets(self) -> Option<&'a dyn SetSolution> {
        match self.solved {
            Solved::Sets(solution) => Some(solution),
            Solved::States(_) => None,
        }
    }
}

impl Analysis for Instance<'_> {
    type Value = Value;

    fn cfg(&self) -> &Cfg {
        &self.program.cfg
    }

    fn direction(&self) -> Direction {
        match self.solved {
            Solved::Sets(solution) => solution.analysis().direction(),
            Solved::States(solution) => solution.analysis.direction(),
        }
    }

    fn bottom(&self) -> Value {
        match self.solved {
            Solved::Sets(solution) => Value::Set(solution.analysis().bottom()),
            Solved::States(solution) => Value::State(solution.analysis.bottom()),
        }
    }

    fn boundary(&self) -> Value {
        match self.solved {
            Solved::Sets(solution) => Value::Set(solution.analysis().boundary()),
            Solved::States(solution) => Value::State(solution.analysis.boundary()),
        }
    }

    fn transfer(&self, block: BlockId, value: &mut Value) {
        match (self.solved, value) {
            (Solved::Sets(solution), Value::Set(subset)) => {
                solution.analysis().transfer(block, subset)
            }
            (Solved::States(solution), Value::State(state)) => {
                solution.analysis.transfer(block, state)
            }
            _ => debug_assert!(false, "a value of another analysis"),
        }
    }
}

impl Lattice for Value {
    fn join(&mut self, other: &Value) -> bool {
        match (self, other) {
            (Value::Set(mine), Value::Set(theirs)) => mine.join(theirs),
            (Value::State(mine), Value::State(theirs)) => mine.join(theirs),
            _ => false,
        }
    }
}

/// The solution of a `KillGen` analysis, whichever it is.
trait SetSolution {
    fn analysis(&self) -> &dyn Analysis<Value = Subset>;
    fn universe(&self) -> &BitSet;
    fn at(&self, block: BlockId, side: Side) -> Subset;
    fn kill_and_gen(&self, block: BlockId) -> (BitSet, BitSet);
    fn origins(&self, block: BlockId, side: Side, fact: Fact) -> Search<'_>;
}

impl<A: KillGen> SetSolution for Solution<A> {
    fn analysis(&self) -> &dyn Analysis<Value = Subset> {
        &self.analysis
    }

    fn universe(&self) -> &BitSet {
        self.analysis.universe()
    }

    fn at(&self, block: BlockId, side: Side) -> Subset {
        Solution::at(self, block, side)
    }

    fn kill_and_gen(&self, block: BlockId) -> (BitSet, BitSet) {
        self.analysis.kill_and_gen(block)
    }

    fn origins(&self, block: BlockId, side: Side, fact: Fact) -> Search<'_> {
        witness::origins(&self.analysis, block, side, fact)
    }
}
