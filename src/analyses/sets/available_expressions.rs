//! An expression is *available* at a point if every path to there has computed it, and has not
//! assigned any of its variables since.
//!
//! ```text
//! kill([x := a]) = the expressions with x        gen(B) = the expressions of B \ kill(B)
//! ```

use std::sync::Arc;

use crate::analyses::Program;
use crate::cfg::{BlockId, Cfg};
use crate::dataflow::{BitSet, Combine, Direction, Effect, KillGen};

pub struct AvailableExpressions {
    pub program: Arc<Program>,
}

impl KillGen for AvailableExpressions {
    const DIRECTION: Direction = Direction::Forward;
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
        let changed = self.program.changed_by(block);
        effect.kill_all(changed);
        effect.generate(
            self.program.cfg.computed(block).iter().copied().filter(|&e| !changed.contains(e)),
        );
    }
}
