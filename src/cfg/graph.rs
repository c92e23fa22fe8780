//! A directed graph of blocks, between a hidden start and a hidden end. Nothing here assumes that
//! it is structured.

use crate::ids::{Ids, IndexVec, Lists, define_index_type, index_vec};

define_index_type! {
    /// A block's place in text order, from 0. Its label may be any number.
    pub struct BlockId = u32;
}

define_index_type! {
    /// Where a node's edges are kept. The start and the end share one, as edges only leave the
    /// start and only enter the end.
    struct Slot = u32;
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Node {
    Start,
    Block(BlockId),
    End,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Edge {
    pub from: Node,
    pub kind: EdgeKind,
    pub to: Node,
}

/// A test has a false and a true edge, also where one of them ends the program.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum EdgeKind {
    Next,
    False,
    True,
}

impl Node {
    pub fn block(self) -> Option<BlockId> {
        match self {
            Node::Block(block) => Some(block),
            Node::Start | Node::End => None,
        }
    }

    fn slot(self) -> Slot {
        Slot::new(self.block().map_or(0, |block| block.index() + 1))
    }
}

impl EdgeKind {
    /// What an edge is marked with.
    pub fn name(self) -> Option<&'static str> {
        match self {
            EdgeKind::Next => None,
            EdgeKind::False => Some("false"),
            EdgeKind::True => Some("true"),
        }
    }
}

pub struct Graph {
    outgoing: Lists<Slot, Edge>,
    incoming: Lists<Slot, Edge>,
}

impl Graph {
    /// The edges come in ascending order.
    pub fn new(blocks: usize, edges: &[Edge]) -> Graph {
        debug_assert!(edges.is_sorted());
        Graph {
            outgoing: Lists::grouped(blocks + 1, edges, |edge| edge.from.slot()),
            incoming: Lists::grouped(blocks + 1, edges, |edge| edge.to.slot()),
        }
    }

    pub fn blocks(&self) -> Ids<BlockId> {
        Ids::below(self.outgoing.ids().len() - 1)
    }

    /// By their source, a test's false edge first.
    pub fn edges(&self) -> &[Edge] {
        self.outgoing.items()
    }

    /// A test's false edge comes first.
    pub fn outgoing(&self, node: Node) -> &[Edge] {
        if node == Node::End { &[] } else { self.outgoing.of(node.slot()) }
    }

    /// In the text order of their sources.
    pub fn incoming(&self, node: Node) -> &[Edge] {
        if node == Node::Start { &[] } else { self.incoming.of(node.slot()) }
    }

    /// If both edges of a test lead to one block, that comes twice.
    pub fn successors(&self, block: BlockId) -> impl Iterator<Item = BlockId> {
        self.outgoing(Node::Block(block)).iter().filter_map(|edge| edge.to.block())
    }

    /// The textbook's `init`. `None` if there are no blocks.
    pub fn init(&self) -> Option<BlockId> {
        self.outgoing(Node::Start).first()?.to.block()
    }

    /// The textbook's `final`, in text order.
    pub fn finals(&self) -> Vec<BlockId> {
        let leaving = self.incoming(Node::End).iter();
        let mut finals: Vec<BlockId> = leaving.filter_map(|edge| edge.from.block()).collect();
        finals.dedup();
        finals
    }

    /// For each block, whether some path from the start leads to it.
    pub fn reachable(&self) -> IndexVec<BlockId, bool> {
        let (mut seen, mut waiting) =
            (index_vec![false; self.blocks().len()], Vec::from_iter(self.init()));
        while let Some(block) = waiting.pop() {
            if !std::mem::replace(&mut seen[block], true) {
                waiting.extend(self.successors(block));
            }
        }
        seen
    }

    /// Every block, each ahead of its successors, except along the edge that closes a loop. A
    /// loop's body comes before what follows the loop.
    pub fn reverse_postorder(&self) -> Vec<BlockId> {
        let mut seen: IndexVec<BlockId, bool> = index_vec![false; self.blocks().len()];
        let mut postorder = Vec::with_capacity(seen.len());
        // A path may be as long as the program, which is too deep for recursion.
        let mut path = Vec::new();
        for root in self.init().into_iter().chain(self.blocks()) {
            if !std::mem::replace(&mut seen[root], true) {
                path.push((root, self.successors(root)));
            }
            while let Some((block, rest)) = path.last_mut() {
                match rest.find(|&next| !seen[next]) {
                    Some(next) => {
                        seen[next] = true;
                        path.push((next, self.successors(next)));
                    }
                    None => {
                        postorder.push(*block);
                        path.pop();
                    }
                }
            }
        }
        postorder.reverse();
        postorder
    }

    /// The textbook's `flow`: the edges from a block to a block.
    pub fn flow(&self) -> impl Iterator<Item = (BlockId, EdgeKind, BlockId)> {
        let between_blocks = |edge: &Edge| Some((edge.from.block()?, edge.kind, edge.to.block()?));
        self.edges().iter().filter_map(between_blocks)
    }
}
