//! The solver's worklist. Any order gives the same solution, and this one gives it soon.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::flow::{Direction, Flow};
use crate::cfg::{BasicBlockId, BasicBlocks};
use crate::ids::{IndexVec, index_vec};

/// Hands out the waiting basic block that facts come to first, so that a loop settles before what
/// follows it is looked at.
pub struct Worklist<'a> {
    flow: Flow<'a>,
    basic: &'a BasicBlocks,
    is_waiting: IndexVec<BasicBlockId, bool>,
    /// The ranks from here on have not had their first turn.
    fresh: usize,
    /// The rank after the loops that have been entered. Everything in them gets a first turn before
    /// anything gets a second, or each inner loop would start the outer ones over.
    after_loops: usize,
    again: BinaryHeap<Reverse<usize>>,
    passed_over: Vec<BasicBlockId>,
}

impl<'a> Worklist<'a> {
    /// `basic` is in reverse postorder.
    pub fn of_all(flow: Flow<'a>, basic: &'a BasicBlocks) -> Worklist<'a> {
        let is_waiting = index_vec![true; basic.ids().len()];
        let (again, passed_over) = (BinaryHeap::new(), Vec::new());
        Worklist { flow, basic, is_waiting, fresh: 0, after_loops: 0, again, passed_over }
    }

    pub fn add(&mut self, id: BasicBlockId) {
        if !std::mem::replace(&mut self.is_waiting[id], true) {
            self.again.push(Reverse(self.rank(id.index())));
        }
    }

    /// Passes over those that nothing has flowed into yet, as ⊥ may be a very large set. Each is
    /// added again when something does, or else has its turn at the very end.
    pub fn take(&mut self, is_bottom: impl Fn(BasicBlockId) -> bool) -> Option<BasicBlockId> {
        while let Some(id) = self.next() {
            if !is_bottom(id) {
                return Some(id);
            }
            self.passed_over.push(id);
        }
        std::iter::from_fn(|| self.passed_over.pop()).find(|&id| is_bottom(id))
    }

    fn next(&mut self) -> Option<BasicBlockId> {
        let id = if self.fresh >= self.after_loops
            && let Some(Reverse(rank)) = self.again.pop()
        {
            BasicBlockId::new(self.rank(rank))
        } else if self.fresh < self.is_waiting.len() {
            let id = BasicBlockId::new(self.rank(self.fresh));
            self.fresh += 1;
            let (first, _) = self.flow.direction.ends(self.basic.blocks(id));
            for source in self.flow.sources(first) {
                let rank = self.rank(self.basic.around(source).index());
                self.after_loops = self.after_loops.max(rank + 1);
            }
            id
        } else {
            return None;
        };
        self.is_waiting[id] = false;
        Some(id)
    }

    /// A basic block's place along the flow of facts, from its number. It is its own inverse.
    fn rank(&self, number: usize) -> usize {
        match self.flow.direction {
            Direction::Forward => number,
            Direction::Backward => self.is_waiting.len() - 1 - number,
        }
    }
}
