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
    /// In the text order of their first blocks. One of more than `longest` is cut into pieces.
    pub fn new(graph: &Graph<B>, longest: usize) -> BasicBlocks<B> {
        BasicBlocks::in_order(graph, &Vec::from_iter(graph.blocks()), longest)
    }

    /// The same, numbered by where their first blocks stand in `order`.
    pub fn in_order(graph: &Graph<B>, order: &[B], longest: usize) -> BasicBlocks<B> {
        let count = graph.blocks().len();
        let mut members = Lists::with_capacity(count / 2, count);
        let mut owners = index_vec![BasicBlockId::new(0); count];
        let mut is_placed: IndexVec<B, bool> = index_vec![false; count];

        // A circle that nothing enters has no leader, so in the end any block may start one.
        let leaders = order.iter().copied().filter(|&block| is_leader(graph, block));
        for first in leaders.chain(graph.blocks()) {
            let (mut next, mut length) = (Some(first).filter(|&block| !is_placed[block]), 0);
            while let Some(block) = next {
                members.push(block);
                owners[block] = BasicBlockId::new(members.ids().len());
                (is_placed[block], length) = (true, length + 1);
                next = follower(graph, block).filter(|&block| !is_placed[block]);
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

/// The block that always comes after `block`, and after no other.
fn follower<B: Id>(graph: &Graph<B>, block: B) -> Option<B> {
    let [edge] = graph.outgoing(Node::Block(block)) else { return None };
    edge.to.block().filter(|&next| !is_leader(graph, next))
}

fn is_leader<B: Id>(graph: &Graph<B>, block: B) -> bool {
    let edges = graph.incoming(Node::Block(block));
    !matches!(edges, [Edge { from: Node::Block(_), kind: EdgeKind::Next, .. }])
}
