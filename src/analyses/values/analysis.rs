//! The analyses of values. They are one analysis, over different domains of abstract values.
//!
//! ```text
//! φ([x := a])(σ) = σ[x ↦ the value of a in σ]
//! φ([a[i] := e])(σ) = σ[a ↦ σ(a) ⊔ the value of e in σ], as one value stands for all the cells
//! φ([read x])(σ) = σ[x ↦ ⊤]
//! φ(B)(⊥)        = ⊥
//! ```

use std::marker::PhantomData;
use std::sync::Arc;

use super::domain::Domain;
use crate::analyses::Program;
use crate::cfg::{BlockId, BlockKind, Cfg, Var};
use crate::dataflow::{Analysis, Direction};
use crate::lattice::{Lift, Map};

/// σ: an abstract value for each variable.
pub type Store<D> = Map<Var, D>;

/// ⊥ says that no path has come here yet.
pub type State<D> = Lift<Store<D>>;

pub struct Values<D> {
    program: Arc<Program>,
    domain: PhantomData<D>,
}

impl<D> Values<D> {
    pub fn of(program: Arc<Program>) -> Values<D> {
        Values { program, domain: PhantomData }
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
        let (cfg, Lift::Lifted(store)) = (self.cfg(), state) else { return };
        match *cfg.kind(block) {
            BlockKind::Assign(x, a) => store.set(x, store.assigned_value(cfg, block, a)),
            BlockKind::Store(a, [_, e]) => {
                let mut cells = store.get(a);
                cells.join(&store.value(&cfg.terms, e));
                store.set(a, cells);
            }
            BlockKind::Read(x) => store.set(x, D::TOP),
            BlockKind::Broken => *store = Store::top(),
            BlockKind::Skip | BlockKind::Print(_) | BlockKind::Assert(_) | BlockKind::Test(_) => {}
            BlockKind::Jump | BlockKind::Return(_) => {}
        }
    }
}
