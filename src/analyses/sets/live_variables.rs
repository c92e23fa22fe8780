//! A variable is *live* at a point if some path from there reads it before assigning it.
//!
//! ```text
//! kill([x := a]) = {x}        gen(B) = the variables that B reads
//! ```

use std::sync::Arc;

use crate::analyses::Program;
use crate::cfg::{BlockId, Cfg};
use crate::dataflow::{BitSet, Combine, Direction, Effect, KillGen};

pub struct LiveVariables {
    pub program: Arc<Program>,
    pub live_at_end: BitSet,
}

impl KillGen for LiveVariables {
    const DIRECTION: Direction = Direction::Backward;
    const COMBINE: Combine = Combine::Union;

    fn cfg(&self) -> &Cfg {
        &self.program.cfg
    }

    fn universe(&self) -> &BitSet {
        self.program.variables()
    }

    fn boundary(&self) -> BitSet {
        self.live_at_end.clone()
    }

    fn effect(&self, block: BlockId, effect: &mut impl Effect) {
        let cfg = &self.program.cfg;
        effect.kill(cfg.assigned(block));
        effect.generate(cfg.reads(block).iter().copied());
        if cfg.is_broken(block) {
            effect.generate_all(self.universe());
        }
    }
}
