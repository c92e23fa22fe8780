//! A block *dominates* a point if every path from the start to there passes through it.
//!
//! ```text
//! kill(Bˡ) = ∅        gen(Bˡ) = {l}
//! ```

use std::borrow::Cow::Borrowed;
use std::sync::Arc;

use super::reasons::{Ends, Path, Reasons};
use crate::analyses::why::{Focus, Question};
use crate::analyses::{Choices, Description, Fact, Posed, Program, Solve, Transfer};
use crate::cfg::{BlockId, Cfg};
use crate::dataflow::{Direction, Effect, KillGen, Scopes, Solution};
use crate::lattice::{BitSet, Combine, Members};

pub struct Dominators {
    program: Arc<Program>,
    blocks: BitSet<BlockId>,
}

impl KillGen for Dominators {
    type Fact = BlockId;

    fn cfg(&self) -> &Cfg {
        &self.program.cfg
    }

    fn direction(&self) -> Direction {
        Direction::Forward
    }

    fn combine(&self) -> Combine {
        Combine::Intersection
    }

    fn universe(&self) -> &BitSet<BlockId> {
        &self.blocks
    }

    fn boundary(&self) -> BitSet<BlockId> {
        self.universe().emptied()
    }

    fn effect(&self, block: BlockId, effect: &mut impl Effect<BlockId>) {
        effect.generate(Members::One(block));
    }

    fn scopes(&self) -> &Scopes<BlockId> {
        let cfg = self.cfg();
        self.program.once(|| Scopes::new(cfg, cfg.blocks.len(), |_| Members::List(&[])))
    }
}

impl Posed for Dominators {
    fn new(program: Arc<Program>, _: &Choices) -> Dominators {
        Dominators { blocks: BitSet::full(program.cfg.blocks.len()), program }
    }
}

pub static DESCRIPTION: Description = Description {
    key: Borrowed("dom"),
    symbol: Borrowed("DOM"),
    title: Borrowed("dominators"),
    adjective: Borrowed("dominators"),
    boundary: "what holds at the start of the program",
    conventions: &[],
    transfer: Transfer::KillAndGen {
        kills: "kills nothing",
        generates: "generates its own label",
        of_store: None,
    },
    answers: BlockId::ANSWERS,
    hints_when_empty: false,
    same_reasons_as: None,
    solve: Solve::BuiltIn(|solutions| solutions.of::<Dominators>()),
};

impl Reasons for Dominators {
    const VERBS: [&'static str; 2] = ["is a dominator", "is not a dominator"];

    fn one_path(&self, path: &Path<BlockId>) -> String {
        format!("the path {} gets there without it", path.whole())
    }

    fn every_path(&self, Ends { at, .. }: &Ends<BlockId>) -> String {
        format!("every path from the start passes through {at}")
    }

    /// It says nothing of variables or expressions.
    fn questions(_: &Solution<Self>, _: BlockId, _: Focus) -> Vec<Question<BlockId>> {
        Vec::new()
    }
}
