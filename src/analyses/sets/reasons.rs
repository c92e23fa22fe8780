//! Why a set has a fact, or lacks it. The search is the same for all analyses, and the words are
//! each one's own.

use crate::analyses::facts::Fact;
use crate::analyses::program::Program;
use crate::analyses::why::{self, Focus, Question};
use crate::cfg::{BlockId, Cfg};
use crate::dataflow::witness::{self, Origin, Turn};
use crate::dataflow::{Direction, KillGen, Side, Solution, verdict};
use crate::lattice::Combine;

pub trait Reasons: KillGen<Fact: Fact> + Sized {
    /// What is said of a fact that holds, and of one that does not.
    const VERBS: [&'static str; 2];

    /// What stands between a verb and the label of the block after which it holds.
    const AFTER: &'static str = "after";

    /// One path shows that a may-fact holds, or that a must-fact does not.
    fn one_path(&self, path: &Path<Self::Fact>) -> String;

    /// The opposite takes them all.
    fn every_path(&self, ends: &Ends<Self::Fact>) -> String;

    /// What is worth explaining to someone who points at a part of a block.
    fn questions(
        solution: &Solution<Self>,
        block: BlockId,
        focus: Focus,
    ) -> Vec<Question<Self::Fact>>;
}

/// A shortest path between a point and what settles a fact there.
pub struct Path<'a, F> {
    pub cfg: &'a Cfg,
    /// As it is at the origin.
    pub fact: F,
    /// The block that kills or generates the fact. `None` for the boundary.
    pub origin: Option<BlockId>,
    /// These two are in program order.
    pub turns: Vec<Turn<F>>,
    blocks: Vec<BlockId>,
}

impl<F> Path<'_, F> {
    /// `3 → 4 → 5`.
    pub fn arrows(&self) -> String {
        why::arrows(self.cfg, &self.blocks)
    }

    /// `, by 3 → 4 → 5`, unless the path is a single block.
    pub fn by(&self) -> String {
        if self.blocks.len() > 1 { format!(", by {}", self.arrows()) } else { String::new() }
    }

    /// ``3 assigns `x`, by 3 → 4``.
    pub fn assignment(&self, block: BlockId) -> String {
        let name = self.cfg.defined(block).map_or("", |x| self.cfg.terms.name(x));
        format!("{} assigns `{name}`{}", self.cfg.label(block), self.by())
    }
}

/// Where all the paths from a point end.
pub struct Ends<F> {
    pub fact: F,
    /// `3, 5 or 8`: the blocks that kill or generate the fact. Empty if there are none.
    pub at: String,
    pub meets_boundary: bool,
    /// The blocks on the way that would generate the fact, if another held. In text order.
    pub conditional: Vec<BlockId>,
}

/// `place` is how the sentence names the point. The search gives up after `reach` blocks.
pub fn explain<A: Reasons>(
    solution: &Solution<A>,
    program: &Program,
    (block, side): (BlockId, Side),
    fact: A::Fact,
    place: &str,
    reach: usize,
) -> String {
    let analysis = &solution.analysis;
    let holds = solution.at(block, side).contains(fact);
    let reason = if holds == (analysis.combine() == Combine::Union) {
        shortest_path(analysis, (block, side), fact, reach).map(|path| match path.origin {
            Some(block) if path.cfg.is_broken(block) => why::broken(path.cfg, block) + &path.by(),
            _ => analysis.one_path(&path),
        })
    } else {
        ends(analysis, (block, side), fact, reach).map(|ends| match analysis.direction() {
            // With no path at all, what is said of every path holds.
            _ if !ends.at.is_empty() || ends.meets_boundary => analysis.every_path(&ends),
            Direction::Forward => why::UNREACHABLE.into(),
            Direction::Backward => {
                "every path from there goes on for ever, and none settles it".into()
            }
        })
    };
    let [yes, no] = A::VERBS;
    why::sentence(
        format!("{} {} {place}", program.quote(fact), if holds { yes } else { no }),
        reason,
    )
}

/// For a may-fact that holds, or a must-fact that does not. `None` if it is out of reach.
pub fn shortest_path<A: KillGen>(
    analysis: &A,
    (block, side): (BlockId, Side),
    fact: A::Fact,
    reach: usize,
) -> Option<Path<'_, A::Fact>> {
    let mut search = witness::derivations(analysis, block, side, fact).within(reach);
    let origin = search.find(|origin| origin.holds == (analysis.combine() == Combine::Union))?;
    let (turns, blocks) = (search.turns(origin), search.path(origin));
    Some(Path { cfg: analysis.cfg(), fact: origin.fact, origin: origin.block, turns, blocks })
}

/// `None` if some are out of reach.
pub fn ends<A: KillGen>(
    analysis: &A,
    (block, side): (BlockId, Side),
    fact: A::Fact,
    reach: usize,
) -> Option<Ends<A::Fact>> {
    let mut search = witness::origins(analysis, block, side, fact).within(reach);
    let origins: Vec<Origin> = search.by_ref().collect();
    let at = why::labels(analysis.cfg(), origins.iter().filter_map(|origin| origin.block), "or");
    let meets_boundary = origins.iter().any(|origin| origin.block.is_none());
    let has_premises = |&block: &BlockId| !verdict(analysis, block, fact).premises.is_empty();
    let mut conditional: Vec<BlockId> = search.visited().filter(has_premises).collect();
    conditional.sort_unstable();
    search.is_complete().then_some(Ends { fact, at, meets_boundary, conditional })
}
