//! The part of a graph that runs can take. `while true` has a false edge, which the textbook's
//! equations keep, but which is no reason to warn of anything.

use super::{BlockId, Cfg, Edge, Graph};
use crate::ids::IndexVec;

pub struct PossibleFlow {
    pub graph: Graph,
    is_reachable: IndexVec<BlockId, bool>,
}

impl PossibleFlow {
    /// The graph without the edges that are `never_taken`, and without those of the blocks that no
    /// other path leads to. `None` if that is the whole graph.
    pub fn of(cfg: &Cfg, never_taken: &[Edge]) -> Option<PossibleFlow> {
        if never_taken.is_empty() && cfg.ids().all(|block| cfg.is_reachable(block)) {
            return None;
        }
        debug_assert!(never_taken.is_sorted());
        let mut edges = cfg.graph.edges().to_vec();
        edges.retain(|edge| never_taken.binary_search(edge).is_err());
        let is_reachable = cfg.find_reachable(&Graph::new(cfg.blocks.len(), &edges));
        edges.retain(|edge| edge.from.block().is_none_or(|block| is_reachable[block]));
        Some(PossibleFlow { graph: Graph::new(cfg.blocks.len(), &edges), is_reachable })
    }

    pub fn reaches(&self, block: BlockId) -> bool {
        self.is_reachable[block]
    }
}
