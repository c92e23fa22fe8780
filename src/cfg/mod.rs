//! The control flow graph: a program's blocks, their labels, and the flow between them.

mod basic_blocks;
mod build;
mod earlier;
mod effects;
mod graph;
mod labels;
mod loops;
mod occurrence;
mod points;
mod possible;
mod routines;
mod scope;
pub mod ssa;
mod terms;
#[cfg(test)]
mod tests;

use std::sync::{Arc, OnceLock};

use rustc_hash::FxHashMap;

pub use basic_blocks::{BasicBlockId, BasicBlocks};
pub use graph::{BlockId, Edge, EdgeKind, Graph, Node};
pub use loops::Loops;
pub use occurrence::Occurrence;
pub use points::{Point, Points, Row, context_key, show_context};
pub use possible::PossibleFlow;
pub use routines::{Call, CallId, CopyBack, Routine};
pub use scope::value_name;
pub use terms::{ExprId, Operation, Term, Terms, Var};

use crate::ids::{Ids, IndexVec, Lists, ids};
use crate::lattice::BitSet;
use crate::limits;
use crate::syntax::lex::token::plain;
use crate::syntax::{self, Action, Clause, Jump, PhraseId, Printed, RoutineId, Syntax};
use crate::text::{Span, shorten};

pub type Label = u32;

pub struct Cfg {
    /// In text order.
    pub blocks: IndexVec<BlockId, Block>,
    pub graph: Graph,
    pub terms: Terms,
    /// The textbook's Var.
    pub variables: BitSet<Var>,
    /// Those of them that are arrays.
    pub arrays: BitSet<Var>,
    /// Those that are not the first of their name, and so are gone when their brackets close.
    pub inner: BitSet<Var>,
    /// The inner ones, and those that are declared in a loop. None of them is an input.
    pub temporaries: BitSet<Var>,
    /// C's global variables that are declared without a value, and so start at 0.
    pub zeroed: BitSet<Var>,
    declared: build::Declared,
    /// Those that no routine owns.
    pub globals: BitSet<Var>,
    pub routines: IndexVec<RoutineId, Routine>,
    /// The one that is the program.
    pub main: RoutineId,
    pub calls: IndexVec<CallId, Call>,
    /// Each block whose written label was taken, as the second of a pair with the block that took it.
    pub duplicates: Vec<(BlockId, BlockId)>,
    reads: Lists<BlockId, Var>,
    computed: Lists<BlockId, ExprId>,
    points: [OnceLock<Arc<Points>>; limits::CONTEXT + 1],
    reachable: OnceLock<IndexVec<BlockId, bool>>,
    by_label: OnceLock<FxHashMap<Label, BlockId>>,
    changed_globals: OnceLock<IndexVec<RoutineId, BitSet<Var>>>,
}

pub struct Block {
    pub label: Label,
    pub kind: BlockKind,
    pub routine: RoutineId,
    pub phrase: PhraseId,
    /// Which of that phrase's clauses it is.
    pub clause: u32,
    is_return: bool,
    is_assumption: bool,
    /// It stores one of the values of `int a[2] = {1, 2}`.
    is_first_value: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum BlockKind {
    /// Also `return a` in a procedure, which assigns the variable for its value.
    Assign(Var, Term),
    /// `a[i] := e`, with its index and its value. That of `read a[i]` is an input.
    Store(Var, [Term; 2]),
    Skip,
    Read(Var),
    /// The values that it prints, without its texts.
    Print(Box<[Term]>),
    Assert(Term),
    Test(Term),
    /// `goto`, `break`, `continue` or `halt`. All that it does is in its edge.
    Jump,
    /// It ends the program with a result.
    Return(Term),
    /// These two are a procedure's.
    Entry,
    Exit,
    /// It evaluates the arguments.
    Call(CallId),
    CallReturn(CallId),
    /// It has a syntax error, so it may read and write every variable.
    Broken,
}

impl Cfg {
    pub fn ids(&self) -> Ids<BlockId> {
        self.graph.blocks()
    }

    pub fn label(&self, block: BlockId) -> Label {
        self.blocks[block].label
    }

    pub fn labelled(&self, label: Label) -> Option<BlockId> {
        let index = || self.ids().rev().map(|block| (self.label(block), block)).collect();
        self.by_label.get_or_init(index).get(&label).copied()
    }

    /// Whether some path from the start leads to it, whatever the tests on the way say.
    pub fn is_reachable(&self, block: BlockId) -> bool {
        self.reachable.get_or_init(|| self.find_reachable(&self.graph))[block]
    }

    pub fn kind(&self, block: BlockId) -> &BlockKind {
        &self.blocks[block].kind
    }

    /// The test that an edge is the true or the false one of.
    pub fn test_of(&self, edge: Edge) -> Option<Term> {
        match *self.kind(edge.from.block()?) {
            BlockKind::Test(b) => Some(b),
            _ => None,
        }
    }

    /// The variables that are made anew on the way from one block to the next.
    pub fn declared_between(&self, from: BlockId, to: BlockId) -> &[Var] {
        self.declared.get(&(from, to)).map_or(&[], Vec::as_slice)
    }

    pub fn is_broken(&self, block: BlockId) -> bool {
        matches!(self.kind(block), BlockKind::Broken)
    }

    /// Whether all that it does is to compute a value for a variable or a cell.
    pub fn is_assignment(&self, block: BlockId) -> bool {
        matches!(self.kind(block), BlockKind::Assign(..) | BlockKind::Store(..))
            && !self.reads_input(block)
    }

    /// Whether it is an assignment that nothing needs unless its value is needed. A call has to be
    /// made in any case, and a `return` has to leave its procedure. The values in `{1, 2}` give each
    /// other their indices.
    pub fn is_removable(&self, block: BlockId) -> bool {
        self.is_assignment(block)
            && !self.has_call(block)
            && !self.is_return(block)
            && !self.blocks[block].is_first_value
    }

    /// Whether it is a call or its return, or comes after the calls in its own expressions.
    pub fn has_call(&self, block: BlockId) -> bool {
        let Block { phrase, clause, .. } = self.blocks[block];
        let is_own_return = |before: &Block| {
            matches!(before.kind, BlockKind::CallReturn(_))
                && (before.phrase, before.clause) == (phrase, clause)
        };
        self.call_at(block).is_some() || self.blocks[..block].last().is_some_and(is_own_return)
    }

    /// Whether it is a `return a`.
    pub fn is_return(&self, block: BlockId) -> bool {
        self.blocks[block].is_return
    }

    /// Whether it is an `assume b`. The analyses treat that as they do `assert b`.
    pub fn is_assumption(&self, block: BlockId) -> bool {
        self.blocks[block].is_assumption
    }

    /// What a sentence calls a block that is an `assert` or an `assume`.
    pub fn assertion_noun(&self, block: BlockId) -> &'static str {
        if self.is_assumption(block) { "assumption" } else { "assertion" }
    }

    /// Whether it gives values to the world: by printing them, or as the program's result.
    pub fn is_output(&self, block: BlockId) -> bool {
        matches!(self.kind(block), BlockKind::Print(_))
            || (self.is_return(block) && self.routine_of(block) == self.main)
    }

    /// Whether it uses up input.
    pub fn reads_input(&self, block: BlockId) -> bool {
        matches!(self.kind(block), BlockKind::Read(_))
            || self.evaluated(block).iter().any(|&term| self.terms.has_input(term))
    }

    /// The variable that it assigns, or the array that it stores in.
    pub fn defined(&self, block: BlockId) -> Option<Var> {
        match *self.kind(block) {
            BlockKind::Store(a, _) => Some(a),
            _ => self.assigned(block),
        }
    }

    /// The `x` of `x := a` and of `read x`.
    pub fn assigned(&self, block: BlockId) -> Option<Var> {
        match *self.kind(block) {
            BlockKind::Assign(x, _) | BlockKind::Read(x) => Some(x),
            _ => None,
        }
    }

    /// The variables in the expressions of a block, once for each time that they are written.
    pub fn reads(&self, block: BlockId) -> &[Var] {
        self.reads.of(block)
    }

    /// The terms that a block evaluates.
    pub fn evaluated(&self, block: BlockId) -> &[Term] {
        match self.kind(block) {
            BlockKind::Assign(_, term)
            | BlockKind::Assert(term)
            | BlockKind::Test(term)
            | BlockKind::Return(term) => std::slice::from_ref(term),
            BlockKind::Store(_, terms) => terms,
            BlockKind::Print(terms) => terms,
            BlockKind::Call(call) => &self.calls[*call].arguments,
            BlockKind::Skip | BlockKind::Read(_) | BlockKind::Jump | BlockKind::Broken => &[],
            BlockKind::Entry | BlockKind::Exit | BlockKind::CallReturn(_) => &[],
        }
    }

    /// The blocks of some phrases. A phrase such as `read x, y` has several.
    pub fn blocks_in(&self, phrases: Ids<PhraseId>) -> Ids<BlockId> {
        let before = |phrase: PhraseId| {
            BlockId::new(self.blocks.raw.partition_point(|block| block.phrase < phrase))
        };
        ids(before(phrases.range().start)..before(phrases.range().end))
    }

    pub fn blocks_of(&self, phrase: PhraseId) -> Ids<BlockId> {
        self.blocks_in(Ids::just(phrase))
    }

    /// The blocks of the phrase that `block` comes from.
    pub fn siblings(&self, block: BlockId) -> Ids<BlockId> {
        let phrase = self.blocks[block].phrase;
        self.blocks_of(phrase)
    }

    /// `None` for a broken block, an entry or an exit. A call has the clause that it stands in.
    pub fn clause<'a>(&self, syntax: &'a Syntax, block: BlockId) -> Option<&'a Clause> {
        let Block { phrase, clause, .. } = self.blocks[block];
        match self.kind(block) {
            BlockKind::Broken | BlockKind::Entry | BlockKind::Exit => None,
            _ => syntax.phrases[phrase].clauses().get(clause as usize),
        }
    }

    /// For a call or its return.
    pub fn written_call<'a>(&self, syntax: &'a Syntax, block: BlockId) -> Option<&'a syntax::Call> {
        let earlier = self.call_at(block)?.earlier;
        self.action(syntax, block)?.calls().get(earlier).copied()
    }

    pub fn action<'a>(&self, syntax: &'a Syntax, block: BlockId) -> Option<&'a Action> {
        self.clause(syntax, block).map(|clause| &clause.action)
    }

    /// Where a block is written, without its label. For one of `read x, y` that is its variable.
    pub fn span(&self, syntax: &Syntax, block: BlockId) -> Span {
        let phrase = &syntax.phrases[self.blocks[block].phrase];
        let is_inner = self.call_at(block).is_some_and(|call| call.value.is_some());
        let span = match self.written_call(syntax, block).filter(|_| is_inner) {
            Some(call) => Some(call.span),
            None => self.clause(syntax, block).map(|clause| clause.span),
        };
        span.map_or(phrase.span, |span| phrase.place(span))
    }

    /// Where a block names the variable that it assigns.
    pub fn target_span(&self, syntax: &Syntax, block: BlockId) -> Span {
        let phrase = &syntax.phrases[self.blocks[block].phrase];
        let target = self.action(syntax, block).and_then(Action::target);
        target.map_or(phrase.span, |name| phrase.place(name.span))
    }

    /// The same, with any index.
    pub fn assigned_span(&self, syntax: &Syntax, block: BlockId) -> Span {
        let phrase = &syntax.phrases[self.blocks[block].phrase];
        let target = self.action(syntax, block).and_then(Action::assigned);
        target.map_or(phrase.span, |target| phrase.place(target.span))
    }

    /// A block in the textbook's notation, however its file spells it.
    pub fn text(&self, syntax: &Syntax, block: BlockId) -> String {
        let phrase = &syntax.phrases[self.blocks[block].phrase];
        let terms = &self.terms;
        let call = |call: CallId| {
            let call = &self.calls[call];
            terms.call_text(&self.routines[call.callee].name, &call.all_arguments(syntax))
        };
        match self.kind(block) {
            BlockKind::Entry => format!("entry of {}", self.routines[self.routine_of(block)].name),
            BlockKind::Exit => format!("exit of {}", self.routines[self.routine_of(block)].name),
            BlockKind::Call(id) => format!("call {}", call(*id)),
            BlockKind::CallReturn(id) => format!("return from {}", call(*id)),
            BlockKind::Assign(_, a) if self.is_return(block) => {
                format!("return {}", terms.show(*a))
            }
            BlockKind::Assign(x, a) => format!("{} := {}", terms.name(*x), terms.show(*a)),
            BlockKind::Store(a, [index, value]) => {
                let cell = format!("{}[{}]", terms.name(*a), terms.show(*index));
                match value {
                    Term::Input => format!("read {cell}"),
                    _ => format!("{cell} := {}", terms.show(*value)),
                }
            }
            BlockKind::Skip => "skip".into(),
            BlockKind::Read(x) => format!("read {}", terms.name(*x)),
            BlockKind::Assert(b) if self.is_assumption(block) => {
                format!("assume {}", terms.show(*b))
            }
            BlockKind::Assert(b) => format!("assert {}", terms.show(*b)),
            BlockKind::Test(b) => terms.show(*b),
            BlockKind::Return(a) => format!("return {}", terms.show(*a)),
            BlockKind::Jump => match self.action(syntax, block) {
                Some(Action::Jump(Jump::Goto(to))) => format!("goto {}", to.name.text),
                _ => plain(&syntax.text()[self.span(syntax, block)]).to_lowercase(),
            },
            BlockKind::Print(values) => {
                let mut values = values.iter().map(|&value| terms.show(value));
                let items = match self.action(syntax, block) {
                    Some(Action::Print(items)) => &items[..],
                    _ => &[],
                };
                let shown = items.iter().filter_map(|item| match item {
                    Printed::Text(text) => Some(format!("\"{text}\"")),
                    Printed::Value(_) => values.next(),
                    Printed::Join => None,
                });
                format!("print {}", shown.collect::<Vec<_>>().join(", "))
            }
            BlockKind::Broken => {
                let words = shorten(&syntax.text()[phrase.span], 60);
                words.split_whitespace().collect::<Vec<_>>().join(" ")
            }
        }
    }
}
