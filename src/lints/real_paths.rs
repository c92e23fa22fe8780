//! Calls that share a context mix their facts. A warning that rests on one path is not given if
//! every such path returns to another call than it came from.

use crate::cfg::BlockId;
use crate::dataflow::{KillGen, Side, Solution, witness};
use crate::limits;

/// The searches for all the warnings of one kind share a budget.
pub struct RealPaths {
    reach: usize,
}

impl RealPaths {
    pub fn new() -> RealPaths {
        RealPaths { reach: limits::WITNESS_BLOCKS }
    }

    /// For a may-fact that holds at the entry of a block. It is false only if no real path has it.
    pub fn may_lead<A: KillGen>(
        &mut self,
        solution: &Solution<A>,
        block: BlockId,
        fact: A::Fact,
    ) -> bool {
        if solution.analysis.cfg().calls.len() < 2 || self.reach == 0 {
            return true;
        }
        let search = witness::derivations(&solution.analysis, block, Side::Entry, fact);
        let mut search = search.within(self.reach);
        let is_found = search.any(|origin| origin.holds);
        self.reach = self.reach.saturating_sub(search.visited().count() + 1);
        is_found || !search.is_complete()
    }
}
