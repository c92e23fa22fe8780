//! A variable is *dead* at a point if no path from there reads it before assigning it. This is the
//! complement of liveness, posed as a must-analysis.
//!
//! ```text
//! kill(B) = the variables that B reads        gen([x := a]) = {x}, unless a has x in it
//! ```

use std::sync::Arc;

use crate::analyses::Program;
use crate::cfg::{BlockId, Cfg};
use crate::dataflow::{BitSet, Combine, Direction, Effect, KillGen};

pub struct DeadVariables {
    pub program: Arc<Program>,
    pub live_at_end: BitSet,
}

impl KillGen for DeadVariables {
    const DIRECTION: Direction = Direction::Backward;
    const COMBINE: Combine = Combine::Intersection;

    fn cfg(&self) -> &Cfg {
        &self.program.cfg
    }

    fn universe(&self) -> &BitSet {
        self.program.variables()
    }

    fn boundary(&self) -> BitSet {
        self.universe().clone().without(&self.live_at_end)
    }

    fn effect(&self, block: BlockId, effect: &mut impl Effect) {
        let cfg = &self.program.cfg;
        effect.kill(cfg.reads(block).iter().copied());
        if cfg.is_broken(block) {
            effect.kill_all(self.universe());
        }
        effect.generate(cfg.assigned(block).filter(|x| !cfg.reads(block).contains(x)));
    }
}
