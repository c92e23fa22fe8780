//! Why a fact holds, or does not: the blocks that settle it, and shortest paths to them.
//!
//! Walk from a point against the flow of facts. Each path ends at the first block that generates or
//! kills the fact, or at the boundary. A may-analysis has the fact if some path ends in its favour,
//! and a must-analysis if all do. Where a block generates the fact only if another holds, the walk
//! can go on with that other.
//!
//! A path that goes into a procedure leaves it by the same call, however deep the calls go.

mod calls;
mod questions;

use std::collections::VecDeque;
use std::hash::Hash;

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::{SmallVec, smallvec};

use super::flow::{Direction, Flow, Side};
use super::verdict::Verdict;
use crate::cfg::{BlockId, Cfg, Label, Points, PossibleFlow, Row};
use crate::syntax::RoutineId;
use calls::Frame;
use questions::Question;
pub use questions::{assignments, derivations, origins};

/// Where one of those paths ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Origin<F> {
    /// `None` for the boundary.
    pub block: Option<BlockId>,
    /// If the boundary is not the program's, the procedure at whose entry or exit the path ends.
    pub procedure: Option<RoutineId>,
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

/// A breadth-first search, which goes only as far as it is asked to.
pub struct Search<'a, F> {
    cfg: &'a Cfg,
    flow: Flow<'a, BlockId>,
    /// The part of the graph that the search keeps to. `None` for all of it.
    possible: Option<&'a PossibleFlow>,
    question: Box<dyn Question<F> + 'a>,
    visits: Vec<Visit<F>>,
    seen: FxHashSet<(BlockId, F, Stack)>,
    /// The calls that are known to have led to the start, and whether no others have.
    context: (&'a [Label], bool),
    next: usize,
    frames: Vec<Frame<F>>,
    frame_of: FxHashMap<(RoutineId, F), usize>,
    /// The origins that are yet to be handed out, and what tells all so far apart.
    found: VecDeque<Origin<F>>,
    known: FxHashSet<(Option<BlockId>, Option<RoutineId>, bool)>,
    reach: usize,
}

/// A block, and the fact that is asked about where facts flow out of it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Visit<F> {
    block: BlockId,
    fact: F,
    stack: Stack,
    from: From,
}

/// Which calls a path may leave its procedure by.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Stack {
    /// It has left so many procedures of the context that it started in.
    Left(usize),
    /// It has gone into this one by one of the calls of a frame.
    Frame(usize),
}

/// How the search has come to a visit.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum From {
    /// It starts there. If that is on the block's far side, the block has no say.
    Start {
        has_say: bool,
    },
    Visit(usize),
    /// From the first call that has led to this frame.
    Call(usize),
    /// From one block of a call to the other, through a frame whose last visit is the second.
    Body(usize, usize),
}

impl<'a, F: Copy + Ord + Hash> Search<'a, F> {
    fn new(
        cfg: &'a Cfg,
        direction: Direction,
        starts: &[(BlockId, Side)],
        fact: F,
        question: impl Question<F> + 'a,
    ) -> Search<'a, F> {
        let start = |&(block, side): &(BlockId, Side)| {
            let from = From::Start { has_say: side != direction.inflow() };
            Visit { block, fact, stack: Stack::Left(0), from }
        };
        let visits = Vec::from_iter(starts.iter().map(start));
        let with_say = visits.iter().filter(|visit| visit.has_say());
        Search {
            cfg,
            flow: Flow { graph: &cfg.graph, direction },
            possible: None,
            question: Box::new(question),
            seen: with_say.map(|visit| (visit.block, fact, visit.stack)).collect(),
            context: (&[], false),
            visits,
            next: 0,
            frames: Vec::new(),
            frame_of: FxHashMap::default(),
            found: VecDeque::new(),
            known: FxHashSet::default(),
            reach: usize::MAX,
        }
    }

    /// Gives up after so many blocks.
    pub fn within(self, reach: usize) -> Search<'a, F> {
        Search { reach, ..self }
    }

    /// Keeps to the edges that `points` have, and to the calls of a row's context.
    pub fn in_context(mut self, points: &'a Points, row: Row) -> Search<'a, F> {
        self.possible = points.possible.as_ref();
        self.flow.graph = self.possible.map_or(self.flow.graph, |possible| &possible.graph);
        let Row::At(point) = row else { return self };
        let context = points.context(self.cfg, point);
        Search { context: (context, context.len() < points.length && !points.is_refused), ..self }
    }

    /// Whether every origin has been found.
    pub fn is_complete(&self) -> bool {
        self.next == self.visits.len() && self.found.is_empty()
    }

    /// The blocks that have had their say. One in a procedure may come twice.
    pub fn visited(&self) -> impl Iterator<Item = BlockId> {
        self.visits[..self.next].iter().filter(|visit| visit.has_say()).map(|visit| visit.block)
    }

    /// The blocks between the start of the search and an origin, both included, in program order.
    pub fn path(&self, origin: Origin<F>) -> Vec<BlockId> {
        self.in_program_order(self.back_from(origin).into_iter().map(|visit| visit.block))
    }

    /// The blocks on that path where the fact changes, in program order.
    pub fn turns(&self, origin: Origin<F>) -> Vec<Turn<F>> {
        let mut fact = origin.fact;
        self.in_program_order(self.back_from(origin).into_iter().filter_map(|visit| {
            let from = std::mem::replace(&mut fact, visit.fact);
            (from != visit.fact).then_some(Turn { block: visit.block, from, to: visit.fact })
        }))
    }

    /// With the flow of facts. Calls within calls can double a path again and again, so a long one
    /// steps over them.
    fn back_from(&self, origin: Origin<F>) -> Vec<Visit<F>> {
        const LONG: usize = 1_000;
        let (mut path, mut calls, mut next) = (Vec::new(), Vec::new(), Some(origin.visit));
        while let Some(visit) = next.map(|index| self.visits[index]) {
            path.push(visit);
            next = match visit.from {
                From::Start { .. } => None,
                From::Visit(parent) => Some(parent),
                From::Call(first) => calls.pop().or(Some(first)),
                From::Body(call, _) if path.len() > LONG => Some(call),
                From::Body(call, last) => {
                    calls.push(call);
                    Some(last)
                }
            };
        }
        path
    }

    fn in_program_order<T>(&self, with_the_flow: impl Iterator<Item = T>) -> Vec<T> {
        let mut items: Vec<T> = with_the_flow.collect();
        if self.flow.direction == Direction::Backward {
            items.reverse();
        }
        items
    }

    fn add(&mut self, visit: Visit<F>) {
        if self.seen.insert((visit.block, visit.fact, visit.stack)) {
            self.visits.push(visit);
        }
    }

    /// An origin counts only if it says something new.
    fn find(&mut self, origin: Origin<F>) {
        let Origin { block, procedure, holds, .. } = origin;
        let is_outdone = block.is_none() && self.known.contains(&(block, procedure, true));
        if !is_outdone && self.known.insert((block, procedure, holds)) {
            self.found.push_back(origin);
        }
    }

    /// The facts to go on with after a verdict. There are none if it makes an origin.
    fn follow(&mut self, verdict: Verdict<F>, origin: Origin<F>) -> SmallVec<[F; 2]> {
        match verdict {
            Verdict { settled: Some(holds), premises } if holds || premises.is_empty() => {
                self.find(Origin { holds, ..origin });
                SmallVec::new()
            }
            Verdict { settled, premises } => {
                settled.is_none().then_some(origin.fact).into_iter().chain(premises).collect()
            }
        }
    }

    /// Goes on from a visit, with a fact that is asked about where facts flow into its block.
    fn go_on(&mut self, visit: usize, fact: F) {
        let Visit { block, stack, .. } = self.visits[visit];
        if self.cross(visit, fact) {
            return;
        }
        for source in self.flow.sources(block) {
            self.add(Visit { block: source, fact, stack, from: From::Visit(visit) });
        }
        if self.flow.is_extremal(block) {
            self.find(Origin { holds: self.question.at_boundary(fact), ..boundary(visit, fact) });
        }
    }
}

fn boundary<F>(visit: usize, fact: F) -> Origin<F> {
    Origin { block: None, procedure: None, holds: false, fact, visit }
}

impl<F> Visit<F> {
    fn has_say(&self) -> bool {
        self.from != From::Start { has_say: false }
    }
}

impl<F: Copy + Ord + Hash> Iterator for Search<'_, F> {
    type Item = Origin<F>;

    fn next(&mut self) -> Option<Origin<F>> {
        while self.found.is_empty() && self.next < self.visits.len().min(self.reach) {
            let (visit, own @ Visit { block, fact, .. }) = (self.next, self.visits[self.next]);
            self.next += 1;
            let facts = if own.has_say() {
                let origin = Origin { block: Some(block), ..boundary(visit, fact) };
                self.follow(self.question.at_block(block, fact), origin)
            } else {
                smallvec![fact]
            };
            let known = self.visits.len();
            facts.into_iter().for_each(|fact| self.go_on(visit, fact));
            // Of two paths that are as short, the one that comes first in the text is found.
            self.visits[known..].sort_unstable();
        }
        self.found.pop_front()
    }
}
