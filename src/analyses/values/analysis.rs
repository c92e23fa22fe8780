//! The analyses of values. They are one analysis, over different domains of abstract values.
//!
//! ```text
//! φ([x := a])(σ) = σ[x ↦ the value of a in σ]
//! φ([a[i] := e])(σ) = σ[a ↦ σ(a) ⊔ the value of e in σ], as one value stands for all the cells
//! φ([read x])(σ) = σ[x ↦ ⊤]
//! φ([assert b])(σ) = σ[b], as on the true edge of a test
//! φ(B)(⊥)        = ⊥
//! ```

use std::sync::Arc;

use super::conventions::NARROWING;
use super::domain::{Domain, State, Store};
use super::thresholds::Thresholds;
use crate::analyses::{Choices, Program};
use crate::cfg::{BlockId, BlockKind, Cfg, Edge, EdgeKind, Row, Term, Terms, Var};
use crate::dataflow::{Analysis, Calls, Direction, Side, Solution, Widening};
use crate::lattice::Lift;
use crate::syntax::annotations::convention::Choice;

#[derive(Clone)]
pub struct Values<D> {
    program: Arc<Program>,
    /// Whether tests tell anything.
    refines: bool,
    thresholds: Thresholds,
    narrows: bool,
    pub(super) table: Option<Arc<dyn Table<D>>>,
}

/// For a domain that a file writes, whose type cannot tell what its values and operators are.
pub trait Table<D>: Send + Sync {
    fn value(&self, store: &Store<D>, terms: &Terms, a: Term) -> D;

    /// The value of this name.
    fn read(&self, word: &str) -> Option<D>;

    /// The lattice of states, as a formula.
    fn lattice(&self) -> String;
}

impl<D: Domain> Values<D> {
    pub fn of(program: Arc<Program>, choices: &Choices) -> Values<D> {
        Values {
            refines: choices.get(D::TESTS) == Choice::Word("refine"),
            thresholds: Thresholds::of(&program.cfg, choices),
            narrows: choices.get(&NARROWING) == Choice::Word("on"),
            program,
            table: None,
        }
    }

    /// Its tests tell nothing.
    pub fn by_table(program: Arc<Program>, table: Arc<dyn Table<D>>) -> Values<D> {
        Values { refines: false, table: Some(table), ..Values::of(program, &Choices::default()) }
    }

    /// `None` if the expression has no value at all.
    pub(super) fn value(&self, store: &Store<D>, a: Term) -> Option<D> {
        match &self.table {
            Some(table) => Some(table.value(store, &self.cfg().terms, a)),
            None => store.value(&self.cfg().terms, a),
        }
    }
}

impl<D: Domain> Analysis for Values<D> {
    type Value = State<D>;

    fn cfg(&self) -> &Cfg {
        &self.program.cfg
    }

    fn direction(&self) -> Direction {
        Direction::Forward
    }

    fn bottom(&self) -> State<D> {
        Lift::Bottom
    }

    fn boundary(&self) -> State<D> {
        Lift::Lifted(Store::top())
    }

    fn transfer(&self, block: BlockId, state: &mut State<D>) {
        let (cfg, Lift::Lifted(store)) = (self.cfg(), &mut *state) else { return };
        match *cfg.kind(block) {
            BlockKind::Assign(x, a) if store.is_absorbed(cfg, block, a) => store.set(x, D::TOP),
            BlockKind::Assign(x, a) => match self.value(store, a) {
                Some(value) => store.set(x, value),
                None => *state = Lift::Bottom,
            },
            BlockKind::Store(a, [_, e]) => match self.value(store, e) {
                Some(value) => store.set(a, store.get(a).joined(&value)),
                None => *state = Lift::Bottom,
            },
            BlockKind::Assert(b) if self.refines => *state = state.assuming(&cfg.terms, b, true),
            BlockKind::Read(x) => store.set(x, D::TOP),
            BlockKind::Broken => *store = Store::top(),
            BlockKind::Skip | BlockKind::Print(_) | BlockKind::Assert(_) | BlockKind::Test(_) => {}
            BlockKind::Jump | BlockKind::Return(_) => {}
            BlockKind::Entry | BlockKind::Exit | BlockKind::Call(_) | BlockKind::CallReturn(_) => {}
        }
    }

    fn edges_tell(&self) -> bool {
        self.refines
    }

    fn edge(&self, edge: Edge, state: &mut State<D>) {
        if let Some(b) = self.cfg().test_of(edge).filter(|_| self.refines) {
            *state = state.assuming(&self.cfg().terms, b, edge.kind == EdgeKind::True);
        }
    }

    fn widening(&self) -> Option<&dyn Widening<State<D>>> {
        if D::HAS_INFINITE_HEIGHT { Some(self) } else { None }
    }

    fn calls(&self) -> &dyn Calls<State<D>> {
        self
    }
}

/// Variable by variable.
impl<D: Domain> Widening<State<D>> for Values<D> {
    fn widen(&self, old: &State<D>, new: &State<D>) -> State<D> {
        let (Lift::Lifted(old), Lift::Lifted(grown)) = (old, new) else { return new.clone() };
        Lift::Lifted(old.pointwise(grown, |old, new| old.widen(new, &self.thresholds)))
    }

    fn narrow(&self, old: &State<D>, new: &State<D>) -> State<D> {
        let (Lift::Lifted(old), Lift::Lifted(new)) = (old, new) else { return Lift::Bottom };
        Lift::Lifted(old.pointwise(new, |old, new| old.narrow(new, &self.thresholds)))
    }

    fn narrows(&self) -> bool {
        self.narrows
    }

    fn top(&self) -> State<D> {
        Lift::Lifted(Store::top())
    }
}

impl<D: Domain> Solution<Values<D>> {
    /// ⊤ where no path leads.
    pub fn of_variable(&self, (row, side): (impl Into<Row>, Side), x: Var) -> D {
        self.at(row, side).or_else(Store::top).get(x)
    }
}
