//! The worklist solver. It keeps one value for each run, which is a basic block or a piece of a
//! long one, and finds the value at a label by going through its run again.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::ops::Range;

use super::{Analysis, Flow, Lattice, Side};
use crate::cfg::BlockId;

/// The least solution of an analysis's equations.
pub struct Solution<A: Analysis> {
    pub analysis: A,
    /// What flows into each of the graph's runs.
    inflow: Vec<A::Value>,
}

impl<A: Analysis> Solution<A> {
    pub fn of(analysis: A) -> Solution<A> {
        let runs = analysis.graph().runs();
        let flow = Flow { graph: &runs.graph, direction: analysis.direction() };

        // `None` stands for ⊥, which for a must-analysis is a very large set.
        let mut inflow: Vec<Option<A::Value>> = vec![None; runs.blocks.len()];
        let boundary = analysis.boundary();
        for &run in flow.extremal() {
            inflow[run] = Some(boundary.clone());
        }

        // A run comes back to the worklist only when its value has grown. The lattice has finite
        // height, so that cannot go on for ever.
        let mut worklist = Worklist::new(flow);
        while let Some(run) = worklist.pop() {
            let mut value = inflow[run].get_or_insert_with(|| analysis.bottom()).clone();
            for block in flow.direction.along(runs.blocks[run].clone()) {
                analysis.transfer(block, &mut value);
            }
            for &target in flow.targets(run) {
                let has_grown = match &mut inflow[target] {
                    Some(old) => old.join(&value),
                    bottom => bottom.replace(value.clone()).is_none(),
                };
                if has_grown {
                    worklist.push(target);
                }
            }
        }
        Solution { analysis, inflow: inflow.into_iter().flatten().collect() }
    }

    fn runs(&self) -> &[Range<BlockId>] {
        &self.analysis.graph().runs().blocks
    }

    /// The value on one side of a block.
    pub fn at(&self, block: BlockId, side: Side) -> A::Value {
        let direction = self.analysis.direction();
        let run = self.runs().partition_point(|run| run.end <= block);
        let mut value = self.inflow[run].clone();
        for earlier in direction.along(self.runs()[run].clone()).take_while(|&other| other != block)
        {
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
        let first = self.runs().partition_point(|run| run.end <= blocks.start);
        let runs = first..self.runs().partition_point(|run| run.start < blocks.end);
        for run in direction.along(runs) {
            let mut value = self.inflow[run].clone();
            let mut rest = direction.along(self.runs()[run].clone()).peekable();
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
struct Worklist<'a> {
    flow: Flow<'a>,
    order: Vec<usize>,
    rank: Vec<usize>,
    is_waiting: Vec<bool>,
    /// The ranks from here on have not had their first turn.
    fresh: usize,
    /// The rank after the loops that have been entered. All their runs get a first turn before any
    /// gets a second, or each inner loop would start the outer ones over.
    after_loops: usize,
    again: BinaryHeap<Reverse<usize>>,
}

impl Worklist<'_> {
    fn new(flow: Flow<'_>) -> Worklist<'_> {
        let order = flow.reverse_postorder();
        let (mut rank, is_waiting) = (vec![0; order.len()], vec![true; order.len()]);
        order.iter().enumerate().for_each(|(place, &run)| rank[run] = place);
        Worklist {
            flow,
            order,
            rank,
            is_waiting,
            fresh: 0,
            after_loops: 0,
            again: BinaryHeap::new(),
        }
    }

    fn push(&mut self, run: usize) {
        if !std::mem::replace(&mut self.is_waiting[run], true) {
            self.again.push(Reverse(self.rank[run]));
        }
    }

    fn pop(&mut self) -> Option<usize> {
        let run = if self.fresh >= self.after_loops
            && let Some(Reverse(rank)) = self.again.pop()
        {
            self.order[rank]
        } else {
            let run = *self.order.get(self.fresh)?;
            self.fresh += 1;
            let ends = self.flow.sources(run).iter().map(|&source| self.rank[source] + 1);
            self.after_loops = ends.fold(self.after_loops, usize::max);
            run
        };
        self.is_waiting[run] = false;
        Some(run)
    }
}
