//! The variables `x` for which `(x,?)` reaches a point. It is the part of reaching definitions
//! that `uninitialized-variable` needs, with a bit for each variable instead of each assignment.

use std::sync::Arc;

use crate::analyses::Program;
use crate::cfg::{BlockId, Cfg, Var};
use crate::dataflow::{Direction, Effect, KillGen};
use crate::lattice::{BitSet, Combine};

pub struct Uninitialized {
    pub program: Arc<Program>,
    /// The variables that have a value at the start.
    pub inputs: BitSet<Var>,
}

impl KillGen for Uninitialized {
    type Fact = Var;

    fn cfg(&self) -> &Cfg {
        &self.program.cfg
    }

    fn direction(&self) -> Direction {
        Direction::Forward
    }

    fn combine(&self) -> Combine {
        Combine::Union
    }

    fn universe(&self) -> &BitSet<Var> {
        self.program.variables()
    }

    fn boundary(&self) -> BitSet<Var> {
        // The cells of an array start at 0.
        self.universe().clone().without(&self.inputs).without(&self.cfg().arrays)
    }

    fn effect(&self, block: BlockId, effect: &mut impl Effect<Var>) {
        // A warning is only for what is sure to be missing on some path.
        effect.kill(self.cfg().may_define(block));
    }
}
