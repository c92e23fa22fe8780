//! The solver's worklist. Any order gives the same solution, and this one gives it soon.
//!
//! The first time through a loop, its head has a turn before the body and another after it. That
//! carries facts out of nested loops in one go, and a second time through carries them in.

use std::collections::BTreeSet;
use std::ops::Range;

use super::flow::Flow;
use crate::cfg::{BasicBlockId, BasicBlocks, Graph, Node, Point};
use crate::ids::{IndexVec, index_vec};

/// Hands out the waiting basic block that facts come to first, so that a loop settles before what
/// follows it is looked at.
pub struct Worklist {
    /// The turns of the first time through.
    order: Vec<BasicBlockId>,
    /// From a basic block's first turn to its last.
    turns: IndexVec<BasicBlockId, Range<usize>>,
    is_waiting: IndexVec<BasicBlockId, bool>,
    /// The turns from here on have not been had.
    fresh: usize,
    /// The turn after the loops that have been entered. They are gone through to the end before
    /// anything starts again, or each inner loop would start the outer ones over.
    after_loops: usize,
    again: BTreeSet<usize>,
    /// The latest of those turns to be had, and whether they are being had from the last to the first.
    latest: usize,
    goes_back: bool,
    passed_over: Vec<BasicBlockId>,
}

impl Worklist {
    /// `basic` is in reverse postorder.
    pub fn of_all(flow: Flow, basic: &BasicBlocks<Point>) -> Worklist {
        let order =
            Vec::from_iter(flow.direction.along(heads_twice(flow.graph, basic).into_iter()));
        let mut turns: IndexVec<_, Range<usize>> = index_vec![order.len()..0; basic.ids().len()];
        for (turn, &id) in order.iter().enumerate() {
            turns[id] = turns[id].start.min(turn)..turn + 1;
        }
        let is_waiting = index_vec![true; basic.ids().len()];
        Worklist {
            order,
            turns,
            is_waiting,
            fresh: 0,
            after_loops: 0,
            again: BTreeSet::new(),
            latest: 0,
            goes_back: false,
            passed_over: Vec::new(),
        }
    }

    pub fn add(&mut self, id: BasicBlockId) {
        if !std::mem::replace(&mut self.is_waiting[id], true) {
            self.again.insert(self.turns[id].start);
        }
    }

    /// Passes over those that nothing has flowed into yet, as ⊥ may be a very large set. Each is
    /// added again when something does, or else has its turn at the very end.
    pub fn take(&mut self, is_bottom: impl Fn(BasicBlockId) -> bool) -> Option<BasicBlockId> {
        while let Some(id) = self.next() {
            if !std::mem::replace(&mut self.is_waiting[id], false) {
                continue;
            }
            if !is_bottom(id) {
                return Some(id);
            }
            self.passed_over.push(id);
        }
        std::iter::from_fn(|| self.passed_over.pop()).find(|&id| is_bottom(id))
    }

    fn next(&mut self) -> Option<BasicBlockId> {
        if self.fresh >= self.after_loops
            && let Some(turn) = self.next_again()
        {
            return Some(self.order[turn]);
        }
        let id = *self.order.get(self.fresh)?;
        self.fresh += 1;
        self.after_loops = self.after_loops.max(self.turns[id].end);
        Some(id)
    }

    /// Sweeps to and fro, as a lift does. Where jumps make loops overlap, facts have far to go against
    /// the order, and going back for each alone would take quadratic time.
    fn next_again(&mut self) -> Option<usize> {
        let earlier = self.again.range(..self.latest).next_back().copied();
        let later = self.again.range(self.latest..).next().copied();
        let turn = if self.goes_back { earlier.or(later) } else { later.or(earlier) }?;
        self.again.remove(&turn);
        (self.latest, self.goes_back) = (turn, turn < self.latest);
        Some(turn)
    }
}

/// Each basic block in its order, and the head of each loop once more after the loop's body.
fn heads_twice(graph: &Graph<Point>, basic: &BasicBlocks<Point>) -> Vec<BasicBlockId> {
    let mut order = Vec::with_capacity(basic.ids().len());
    // The loops that are open, each with the last basic block that leads back to its head.
    let mut open = Vec::new();
    for id in basic.ids() {
        order.push(id);
        let edges = graph.incoming(Node::Block(basic.blocks(id)[0])).iter();
        let sources = edges.filter_map(|edge| Some(basic.around(edge.from.block()?)));
        open.extend(sources.max().filter(|&last| last >= id).map(|last| (id, last)));
        while let Some((head, _)) = open.pop_if(|&mut (_, last)| last <= id) {
            order.push(head);
        }
    }
    order
}
