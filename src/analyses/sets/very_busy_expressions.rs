//! An expression is *very busy* at a point if every path from there computes it before assigning
//! any of its variables.
//!
//! ```text
//! kill([x := a]) = the expressions with x        gen(B) = the expressions of B
//! ```

use std::sync::Arc;

use crate::analyses::Program;
use crate::cfg::{BlockId, Cfg};
use crate::dataflow::{BitSet, Combine, Direction, Effect, KillGen};

pub struct VeryBusyExpressions {
    pub program: Arc<Program>,
}

impl KillGen for VeryBusyExpressions {
    const DIRECTION: Direction = Direction::Backward;
    const COMBINE: Combine = Combine::Intersection;

    fn cfg(&self) -> &Cfg {
        &self.program.cfg
    }

    fn universe(&self) -> &BitSet {
        self.program.expressions()
    }

    fn boundary(&self) -> BitSet {
        self.program.no_expressions().clone()
    }

    fn effect(&self, block: BlockId, effect: &mut impl Effect) {
        effect.kill_all(self.program.changed_by(block));
        effect.generate(self.program.cfg.computed(block).iter().copied());
    }
}
