//! The worklist solver. It keeps one value for each basic block, and finds the value at a label by
//! going through the basic block again.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::ops::Range;

use super::{Analysis, Lattice, Side};
use crate::cfg::BlockId;

/// Longer basic blocks are cut, so that no label is far from a stored value.
const LONGEST_RUN: usize = 64;

/// The least solution of an analysis's equations.
pub struct Solution<A: Analysis> {
    pub analysis: A,
    /// The basic blocks, in text order.
    runs: Vec<Range<BlockId>>,
    /// What flows into each of them.
    inflow: Vec<A::Value>,
}

impl<A: Analysis> Solution<A> {
    pub fn of(analysis: A) -> Solution<A> {
        let flow = analysis.flow();
        let runs = flow.graph.basic_blocks(LONGEST_RUN);
        let mut run_of = vec![0; flow.graph.len()];
        runs.iter().enumerate().for_each(|(index, run)| run_of[run.clone()].fill(index));
        let mut worklist = Worklist::new(
            runs.len(),
            flow.reverse_postorder().into_iter().map(|block| run_of[block]),
        );

        // `None` stands for ⊥, which for a must-analysis is a very large set.
        let mut inflow: Vec<Option<A::Value>> = vec![None; runs.len()];
        let boundary = analysis.boundary();
        for &block in flow.extremal() {
            inflow[run_of[block]] = Some(boundary.clone());
        }

        // A run comes back to the worklist only when its value has grown. The lattice has finite
        // height, so that cannot go on for ever.
        while let Some(run) = worklist.pop() {
            let mut value = inflow[run].get_or_insert_with(|| analysis.bottom()).clone();
            let mut last = 0;
            for block in flow.direction.along(runs[run].clone()) {
                analysis.transfer(block, &mut value);
                last = block;
            }
            for target in flow.targets(last).iter().map(|&block| run_of[block]) {
                let has_grown = match &mut inflow[target] {
                    Some(old) => old.join(&value),
                    bottom => bottom.replace(value.clone()).is_none(),
                };
                if has_grown {
                    worklist.push(target);
                }
            }
        }
        Solution { analysis, runs, inflow: inflow.into_iter().flatten().collect() }
    }

    /// The value on one side of a block.
    pub fn at(&self, block: BlockId, side: Side) -> A::Value {
        let direction = self.analysis.direction();
        let run = self.runs.partition_point(|run| run.end <= block);
        let mut value = self.inflow[run].clone();
        for earlier in direction.along(self.runs[run].clone()).take_while(|&other| other != block) {
            self.analysis.transfer(earlier, &mut value);
        }
        if side != direction.inflow() {
            self.analysis.transfer(block, &mut value);
        }
        value
    }

    /// Shows `visit` each of `blocks` with the value that flows into it, in the direction of the
    /// analysis. This is much quicker than asking for each.
    pub fn replay(&self, blocks: Range<BlockId>, mut visit: impl FnMut(BlockId, &A::Value)) {
        let direction = self.analysis.direction();
        let first = self.runs.partition_point(|run| run.end <= blocks.start);
        let runs = first..self.runs.partition_point(|run| run.start < blocks.end);
        for run in direction.along(runs) {
            let mut value = self.inflow[run].clone();
            let mut rest = direction.along(self.runs[run].clone()).peekable();
            while let Some(block) = rest.next() {
                if blocks.contains(&block) {
                    visit(block, &value);
                }
                if rest.peek().is_some() {
                    self.analysis.transfer(block, &mut value);
                }
            }
        }
    }
}

/// Hands out the waiting run that comes first in reverse postorder, so that a loop settles before
/// what follows it is looked at. At first every run is waiting.
struct Worklist {
    order: Vec<usize>,
    rank: Vec<usize>,
    is_waiting: Vec<bool>,
    /// The ranks from here on have not had their first turn.
    fresh: usize,
    again: BinaryHeap<Reverse<usize>>,
}

impl Worklist {
    fn new(runs: usize, order: impl Iterator<Item = usize>) -> Worklist {
        let mut is_waiting = vec![false; runs];
        let order: Vec<usize> =
            order.filter(|&run| !std::mem::replace(&mut is_waiting[run], true)).collect();
        let mut rank = vec![0; runs];
        order.iter().enumerate().for_each(|(place, &run)| rank[run] = place);
        Worklist { order, rank, is_waiting, fresh: 0, again: BinaryHeap::new() }
    }

    fn push(&mut self, run: usize) {
        if !std::mem::replace(&mut self.is_waiting[run], true) {
            self.again.push(Reverse(self.rank[run]));
        }
    }

    fn pop(&mut self) -> Option<usize> {
        let Reverse(rank) = self.again.pop().unwrap_or_else(|| {
            self.fresh += 1;
            Reverse(self.fresh - 1)
        });
        let run = *self.order.get(rank)?;
        self.is_waiting[run] = false;
        Some(run)
    }
}
