//! Why a fact holds, or does not: the blocks that settle it, and shortest paths to them.
//!
//! Walk from a point against the flow of facts. Each path ends at the first block that generates or
//! kills the fact, or at the boundary. A may-analysis has the fact if some path ends in its favour,
//! and a must-analysis if all do. Where a block generates the fact only if another holds, the walk
//! can go on with that other.

use std::hash::Hash;

use rustc_hash::FxHashSet;
use smallvec::{SmallVec, smallvec};

use super::flow::{Direction, Flow, Side};
use super::framework::Analysis;
use super::kill_gen::KillGen;
use super::verdict::{Verdict, verdict};
use crate::cfg::BlockId;

/// Where one of those paths ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Origin<F = ()> {
    /// `None` for the boundary.
    pub block: Option<BlockId>,
    /// Whether the fact holds along this path.
    pub holds: bool,
    /// The fact that the walk has come to.
    pub fact: F,
    visit: usize,
}

/// A block that turns one fact into another, in the direction in which facts flow.
pub struct Turn<F> {
    pub block: BlockId,
    pub from: F,
    pub to: F,
}

/// The nearest blocks on one side of a block that kill or generate a fact whatever else holds.
pub fn origins<A: KillGen>(analysis: &A, block: BlockId, side: Side, fact: A::Fact) -> Search<'_> {
    let at_boundary = KillGen::boundary(analysis).contains(fact);
    Search::new(analysis.flow(), block, side, at_boundary, move |block| {
        verdict(analysis, block, fact).settled
    })
}

/// The same, but it goes on through what the fact depends on. One premise is enough for a fact, so
/// one path in its favour shows that a may-analysis has it.
pub fn derivations<A: KillGen>(
    analysis: &A,
    block: BlockId,
    side: Side,
    fact: A::Fact,
) -> Search<'_, A::Fact> {
    let boundary = KillGen::boundary(analysis);
    let verdict = |block, fact| verdict(analysis, block, fact);
    Search::of(fact, analysis.flow(), (block, side), move |fact| boundary.contains(fact), verdict)
}

/// A breadth-first search, which goes only as far as it is asked to.
pub struct Search<'a, F = ()> {
    flow: Flow<'a>,
    verdict: Box<dyn Fn(BlockId, F) -> Verdict<F> + 'a>,
    at_boundary: Box<dyn Fn(F) -> bool + 'a>,
    visits: Vec<Visit<F>>,
    seen: FxHashSet<(BlockId, F)>,
    next: usize,
    /// The search starts on the far side of its first block, which therefore has no say.
    skips_first: bool,
    /// What the boundary was last found to say.
    met_boundary: Option<bool>,
    reach: usize,
}

/// A block, and the fact that is asked about where facts flow out of it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Visit<F> {
    block: BlockId,
    fact: F,
    /// The visit from which it was met.
    parent: usize,
}

impl<'a> Search<'a> {
    /// `settles` says what a block makes of the fact, and gives `None` if it lets it pass.
    pub fn new(
        flow: Flow<'a>,
        block: BlockId,
        side: Side,
        at_boundary: bool,
        settles: impl Fn(BlockId) -> Option<bool> + 'a,
    ) -> Search<'a> {
        let verdict = move |block, ()| Verdict { settled: settles(block), premises: Vec::new() };
        Search::of((), flow, (block, side), move |()| at_boundary, verdict)
    }
}

impl<'a, F: Copy + Ord + Hash> Search<'a, F> {
    fn of(
        fact: F,
        flow: Flow<'a>,
        (block, side): (BlockId, Side),
        at_boundary: impl Fn(F) -> bool + 'a,
        verdict: impl Fn(BlockId, F) -> Verdict<F> + 'a,
    ) -> Search<'a, F> {
        let skips_first = side == flow.direction.inflow();
        Search {
            flow,
            verdict: Box::new(verdict),
            at_boundary: Box::new(at_boundary),
            visits: vec![Visit { block, fact, parent: 0 }],
            seen: (!skips_first).then_some((block, fact)).into_iter().collect(),
            next: 0,
            skips_first,
            met_boundary: None,
            reach: usize::MAX,
        }
    }

    /// Gives up after so many blocks.
    pub fn within(self, reach: usize) -> Search<'a, F> {
        Search { reach, ..self }
    }

    /// Whether every origin has been found.
    pub fn is_complete(&self) -> bool {
        self.next == self.visits.len()
    }

    /// The blocks that have had their say.
    pub fn visited(&self) -> impl Iterator<Item = BlockId> {
        self.visits[..self.next].iter().skip(self.skips_first.into()).map(|visit| visit.block)
    }

    /// The blocks between the start of the search and an origin, both included, in program order.
    pub fn path(&self, origin: Origin<F>) -> Vec<BlockId> {
        self.in_program_order(self.back_from(origin).map(|visit| visit.block))
    }

    /// The blocks on that path where the fact changes, in program order.
    pub fn turns(&self, origin: Origin<F>) -> Vec<Turn<F>> {
        let mut fact = origin.fact;
        self.in_program_order(self.back_from(origin).filter_map(|visit| {
            let from = std::mem::replace(&mut fact, visit.fact);
            (from != visit.fact).then_some(Turn { block: visit.block, from, to: visit.fact })
        }))
    }

    /// With the flow of facts.
    fn back_from(&self, origin: Origin<F>) -> impl Iterator<Item = Visit<F>> {
        let parent = |&visit: &usize| (visit > 0).then(|| self.visits[visit].parent);
        std::iter::successors(Some(origin.visit), parent).map(|visit| self.visits[visit])
    }

    fn in_program_order<T>(&self, with_the_flow: impl Iterator<Item = T>) -> Vec<T> {
        let mut items: Vec<T> = with_the_flow.collect();
        if self.flow.direction == Direction::Backward {
            items.reverse();
        }
        items
    }

    /// Goes on from a visit with these facts. The boundary is an origin if it says something new.
    fn go_on(&mut self, visit: usize, facts: &[F]) -> Option<Origin<F>> {
        let (block, known) = (self.visits[visit].block, self.visits.len());
        for source in self.flow.sources(block) {
            let unseen = facts.iter().filter(|&&fact| self.seen.insert((source, fact)));
            self.visits.extend(unseen.map(|&fact| Visit { block: source, fact, parent: visit }));
        }
        // Of two paths that are as short, the one that comes first in the text is found.
        self.visits[known..].sort_unstable();

        if !self.flow.is_extremal(block) {
            return None;
        }
        let (holds, fact) = facts.iter().map(|&fact| ((self.at_boundary)(fact), fact)).max()?;
        (self.met_boundary < Some(holds)).then(|| {
            self.met_boundary = Some(holds);
            Origin { block: None, holds, fact, visit }
        })
    }
}

impl<F: Copy + Ord + Hash> Iterator for Search<'_, F> {
    type Item = Origin<F>;

    fn next(&mut self) -> Option<Origin<F>> {
        while !self.is_complete() && self.next < self.reach {
            let (visit, Visit { block, fact, .. }) = (self.next, self.visits[self.next]);
            self.next += 1;
            let facts: SmallVec<[F; 2]> = if visit == 0 && self.skips_first {
                smallvec![fact]
            } else {
                match (self.verdict)(block, fact) {
                    Verdict { settled: Some(holds), premises } if holds || premises.is_empty() => {
                        return Some(Origin { block: Some(block), holds, fact, visit });
                    }
                    Verdict { settled, premises } => {
                        settled.is_none().then_some(fact).into_iter().chain(premises).collect()
                    }
                }
            };
            if let Some(boundary) = self.go_on(visit, &facts) {
                return Some(boundary);
            }
        }
        None
    }
}
