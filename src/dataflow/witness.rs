//! Why a fact holds, or does not: the blocks that settle it, and shortest paths to them.
//!
//! Walk from a point against the flow of facts. Each path ends at the first block that generates or
//! kills the fact, or at the boundary. A may-analysis has the fact if some path ends in its favour,
//! and a must-analysis if all do.

use rustc_hash::FxHashSet;

use super::effect::Effect;
use super::flow::{Direction, Flow, Side};
use super::framework::Analysis;
use super::kill_gen::KillGen;
use crate::cfg::BlockId;
use crate::ids::Id;
use crate::lattice::Members;

/// Where one of those paths ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Origin {
    /// `None` for the boundary.
    pub block: Option<BlockId>,
    /// Whether the fact holds along this path.
    pub holds: bool,
    visit: usize,
}

/// What `block` makes of `fact`. `None` if it lets it pass.
fn verdict<A: KillGen>(analysis: &A, block: BlockId, fact: A::Fact) -> Option<bool> {
    let mut probe = Probe { fact, verdict: None };
    analysis.effect(block, &mut probe);
    probe.verdict
}

/// The origins of a fact's presence or absence on one side of a block, nearest first.
pub fn origins<A: KillGen>(analysis: &A, block: BlockId, side: Side, fact: A::Fact) -> Search<'_> {
    let at_boundary = KillGen::boundary(analysis).contains(fact);
    Search::new(analysis.flow(), block, side, at_boundary, move |block| {
        verdict(analysis, block, fact)
    })
}

/// A breadth-first search, which goes only as far as it is asked to.
pub struct Search<'a> {
    flow: Flow<'a>,
    verdict: Box<dyn Fn(BlockId) -> Option<bool> + 'a>,
    at_boundary: bool,
    /// Each block that was met, and the visit from which it was.
    visits: Vec<(BlockId, usize)>,
    seen: FxHashSet<BlockId>,
    next: usize,
    /// The search starts on the far side of its first block, which therefore has no say.
    skips_first: bool,
    has_met_boundary: bool,
    reach: usize,
}

impl<'a> Search<'a> {
    pub fn new(
        flow: Flow<'a>,
        block: BlockId,
        side: Side,
        at_boundary: bool,
        verdict: impl Fn(BlockId) -> Option<bool> + 'a,
    ) -> Search<'a> {
        let skips_first = side == flow.direction.inflow();
        Search {
            flow,
            verdict: Box::new(verdict),
            at_boundary,
            visits: vec![(block, 0)],
            seen: (!skips_first).then_some(block).into_iter().collect(),
            next: 0,
            skips_first,
            has_met_boundary: false,
            reach: usize::MAX,
        }
    }

    /// Gives up after so many blocks.
    pub fn within(self, reach: usize) -> Search<'a> {
        Search { reach, ..self }
    }

    /// Whether every origin has been found.
    pub fn is_complete(&self) -> bool {
        self.next == self.visits.len()
    }

    /// The blocks between the start of the search and an origin, both included, in program order.
    pub fn path(&self, origin: Origin) -> Vec<BlockId> {
        let visits = std::iter::successors(Some(origin.visit), |&visit| {
            (visit > 0).then(|| self.visits[visit].1)
        });
        let mut path: Vec<BlockId> = visits.map(|visit| self.visits[visit].0).collect();
        if self.flow.direction == Direction::Backward {
            path.reverse();
        }
        path
    }
}

impl Iterator for Search<'_> {
    type Item = Origin;

    fn next(&mut self) -> Option<Origin> {
        while !self.is_complete() && self.next < self.reach {
            let (visit, (block, _)) = (self.next, self.visits[self.next]);
            self.next += 1;
            if !(visit == 0 && self.skips_first)
                && let Some(holds) = (self.verdict)(block)
            {
                return Some(Origin { block: Some(block), holds, visit });
            }
            let (sources, known) = (self.flow.sources(block), self.visits.len());
            let unseen = sources.filter(|&source| self.seen.insert(source));
            self.visits.extend(unseen.map(|source| (source, visit)));
            // Of two paths that are as short, the one that comes first in the text is found.
            self.visits[known..].sort_unstable();
            if self.flow.is_extremal(block) && !std::mem::replace(&mut self.has_met_boundary, true)
            {
                return Some(Origin { block: None, holds: self.at_boundary, visit });
            }
        }
        None
    }
}

/// Follows one fact through a block's effect.
struct Probe<F> {
    fact: F,
    verdict: Option<bool>,
}

impl<F: Id> Effect<F> for Probe<F> {
    fn kill(&mut self, facts: Members<F>) {
        if facts.contains(self.fact) {
            self.verdict = Some(false);
        }
    }

    fn generate(&mut self, facts: Members<F>) {
        if facts.contains(self.fact) {
            self.verdict = Some(true);
        }
    }
}
