//! The loops of any graph, also one of jumps with several ways into a loop.
//!
//! An edge *goes back* if it does not lead onward in reverse postorder, and the block that it leads
//! to is a *head*. Every cycle has such an edge, since it cannot lead onward all the way round.

use super::graph::{BlockId, Edge, Graph, Node};
use crate::ids::{Id, IndexVec, Lists, define_index_type, index_vec};

define_index_type! {
    struct StageId = u32;
}

pub struct Loops<B: Id = BlockId> {
    rank: IndexVec<B, usize>,
    is_head: IndexVec<B, bool>,
    stages: Lists<StageId, B>,
}

impl<B: Id> Loops<B> {
    pub fn of(graph: &Graph<B>) -> Loops<B> {
        let order = graph.reverse_postorder();
        let mut rank = index_vec![0; order.len()];
        for (place, &block) in order.iter().enumerate() {
            rank[block] = place;
        }
        let mut is_head = index_vec![false; order.len()];
        for (from, _, to) in graph.flow() {
            is_head[to] |= rank[to] <= rank[from];
        }

        // Kosaraju's algorithm: of the blocks that are left, those that lead to the first one are in
        // one outermost loop with it.
        let mut stage: IndexVec<B, Option<StageId>> = index_vec![None; order.len()];
        let (mut loops, mut waiting) = (0_usize, Vec::new());
        for &first in &order {
            loops += usize::from(stage[first].is_none() && is_head[first]);
            waiting.push(first);
            while let Some(block) = waiting.pop() {
                if stage[block].is_none() {
                    stage[block] = Some(StageId::new(loops.saturating_sub(1)));
                    let edges = graph.incoming(Node::Block(block)).iter();
                    waiting.extend(edges.filter_map(|edge| edge.from.block()));
                }
            }
        }
        let stage_of = |&block: &B| stage[block].unwrap_or(StageId::new(0));
        Loops { stages: Lists::grouped(loops.max(1), &order, stage_of), rank, is_head }
    }

    pub fn goes_back(&self, edge: Edge<B>) -> bool {
        let ends = edge.from.block().zip(edge.to.block());
        ends.is_some_and(|(from, to)| self.rank[to] <= self.rank[from])
    }

    pub fn is_head(&self, block: B) -> bool {
        self.is_head[block]
    }

    /// The blocks, cut into *stages*: each has one outermost loop, and what follows it up to the next.
    /// No edge leads to an earlier stage. The blocks of a stage are in reverse postorder.
    pub fn stages(&self) -> impl Iterator<Item = &[B]> {
        self.stages.ids().map(|stage| self.stages.of(stage))
    }
}
