//! The variables `x` for which `(x,?)` reaches a point. It is the part of reaching definitions
//! that `uninitialized-variable` needs, with a bit for each variable instead of each assignment.

use std::sync::Arc;

use crate::analyses::Program;
use crate::cfg::{BlockId, Cfg};
use crate::dataflow::{BitSet, Combine, Direction, Effect, KillGen};

pub struct Uninitialized {
    pub program: Arc<Program>,
    /// The variables that have a value at the start.
    pub inputs: BitSet,
}

impl KillGen for Uninitialized {
    const DIRECTION: Direction = Direction::Forward;
    const COMBINE: Combine = Combine::Union;

    fn cfg(&self) -> &Cfg {
        &self.program.cfg
    }

    fn universe(&self) -> &BitSet {
        self.program.variables()
    }

    fn boundary(&self) -> BitSet {
        self.universe().clone().without(&self.inputs)
    }

    fn effect(&self, block: BlockId, effect: &mut impl Effect) {
        let cfg = &self.program.cfg;
        effect.kill(cfg.assigned(block));
        if cfg.is_broken(block) {
            effect.kill_all(self.universe());
        }
    }
}
