//! The solver's worklist. Any order gives the same solution, and this one gives it soon.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::flow::{Flow, reverse_postorder};
use crate::cfg::{BasicBlockId, BasicBlocks};
use crate::ids::{IndexVec, index_vec};

/// Hands out the waiting basic block that comes first in reverse postorder, so that a loop settles
/// before what follows it is looked at.
pub struct Worklist<'a> {
    flow: Flow<'a>,
    basic: &'a BasicBlocks,
    order: Vec<BasicBlockId>,
    rank: IndexVec<BasicBlockId, usize>,
    is_waiting: IndexVec<BasicBlockId, bool>,
    /// The ranks from here on have not had their first turn.
    fresh: usize,
    /// The rank after the loops that have been entered. Everything in them gets a first turn before
    /// anything gets a second, or each inner loop would start the outer ones over.
    after_loops: usize,
    again: BinaryHeap<Reverse<usize>>,
}

impl<'a> Worklist<'a> {
    pub fn of_all(flow: Flow<'a>, basic: &'a BasicBlocks) -> Worklist<'a> {
        let roots = flow.extremal().into_iter().map(|block| basic.around(block));
        let order = reverse_postorder(basic.ids(), roots, |source| {
            let (_, last) = flow.direction.ends(basic.blocks(source));
            flow.targets(last).map(|block| basic.around(block))
        });
        let (mut rank, is_waiting) = (index_vec![0; order.len()], index_vec![true; order.len()]);
        for (place, &id) in order.iter().enumerate() {
            rank[id] = place;
        }
        let again = BinaryHeap::new();
        Worklist { flow, basic, order, rank, is_waiting, fresh: 0, after_loops: 0, again }
    }

    pub fn add(&mut self, id: BasicBlockId) {
        if !std::mem::replace(&mut self.is_waiting[id], true) {
            self.again.push(Reverse(self.rank[id]));
        }
    }

    pub fn take(&mut self) -> Option<BasicBlockId> {
        let id = if self.fresh >= self.after_loops
            && let Some(Reverse(rank)) = self.again.pop()
        {
            self.order[rank]
        } else {
            let id = *self.order.get(self.fresh)?;
            self.fresh += 1;
            let (first, _) = self.flow.direction.ends(self.basic.blocks(id));
            for source in self.flow.sources(first) {
                self.after_loops = self.after_loops.max(self.rank[self.basic.around(source)] + 1);
            }
            id
        };
        self.is_waiting[id] = false;
        Some(id)
    }
}
