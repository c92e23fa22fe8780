//! A *basic block* is a chain of blocks that is entered only at the first and left only at the
//! last. It follows the edges, so its blocks need not stand together in the text.

use super::graph::{BlockId, Edge, EdgeKind, Graph, Node};
use crate::ids::{Id, Ids, IndexVec, Lists, define_index_type, index_vec};

define_index_type! {
    pub struct BasicBlockId = u32;
}

/// Each block is in exactly one of them.
pub struct BasicBlocks<B: Id = BlockId> {
    members: Lists<BasicBlockId, B>,
    owners: IndexVec<B, BasicBlockId>,
}

impl<B: Id> BasicBlocks<B> {
    /// Numbered by where their first blocks stand in `order`. One of more than `longest` is cut into
    /// pieces.
    pub fn in_order(graph: &Graph<B>, order: &[B], longest: usize) -> BasicBlocks<B> {
        BasicBlocks::cut(graph, order, longest, |_| false)
    }

    /// Like `in_order`, but a basic block also ends at each block that `is_last`.
    pub(super) fn cut(
        graph: &Graph<B>,
        order: &[B],
        longest: usize,
        is_last: impl Fn(B) -> bool,
    ) -> BasicBlocks<B> {
        let is_leader = |block| match graph.incoming(Node::Block(block)) {
            &[Edge { from: Node::Block(before), kind: EdgeKind::Next, .. }] => is_last(before),
            _ => true,
        };
        let follower = |block| match graph.outgoing(Node::Block(block)) {
            [edge] => edge.to.block().filter(|&next| !is_leader(next)),
            _ => None,
        };
        let count = graph.blocks().len();
        let mut members = Lists::with_capacity(count / 2, count);
        let mut owners = index_vec![BasicBlockId::new(0); count];
        let mut is_placed: IndexVec<B, bool> = index_vec![false; count];

        // A circle that nothing enters has no leader, so in the end any block may start one.
        let leaders = order.iter().copied().filter(|&block| is_leader(block));
        for first in leaders.chain(graph.blocks()) {
            let (mut next, mut length) = (Some(first).filter(|&block| !is_placed[block]), 0);
            while let Some(block) = next {
                members.push(block);
                owners[block] = BasicBlockId::new(members.ids().len());
                (is_placed[block], length) = (true, length + 1);
                next = follower(block).filter(|&block| !is_placed[block]);
                if next.is_none() || length == longest {
                    members.close();
                    length = 0;
                }
            }
        }
        BasicBlocks { members, owners }
    }

    pub fn ids(&self) -> Ids<BasicBlockId> {
        self.members.ids()
    }

    /// In the order in which they run. There is at least one.
    pub fn blocks(&self, basic: BasicBlockId) -> &[B] {
        self.members.of(basic)
    }

    /// The one that `block` is in.
    pub fn around(&self, block: B) -> BasicBlockId {
        self.owners[block]
    }
}
