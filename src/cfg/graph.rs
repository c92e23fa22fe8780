//! A directed graph of blocks, between a hidden start and a hidden end. Nothing here assumes that
//! it is structured. Its nodes may also be the copies of blocks that `points.rs` makes.

use crate::ids::{Id, Ids, IndexVec, Lists, define_index_type, index_vec};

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
pub enum Node<B = BlockId> {
    Start,
    Block(B),
    End,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Edge<B = BlockId> {
    pub from: Node<B>,
    pub kind: EdgeKind,
    pub to: Node<B>,
}

/// A test has a false and a true edge, also where one of them ends the program.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum EdgeKind {
    Next,
    False,
    True,
    /// From a call to the entry of its procedure. This and the rest are only between points.
    Call,
    /// From a call to its return, for what the procedure cannot see.
    Round,
    /// From the exit of a procedure to the return of a call.
    Return,
    /// From a call to the end, if its procedure may end the program.
    Halt,
}

impl<B: Id> Node<B> {
    pub fn block(self) -> Option<B> {
        match self {
            Node::Block(block) => Some(block),
            Node::Start | Node::End => None,
        }
    }

    pub fn map<C>(self, convert: impl FnOnce(B) -> C) -> Node<C> {
        match self {
            Node::Start => Node::Start,
            Node::Block(block) => Node::Block(convert(block)),
            Node::End => Node::End,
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
            EdgeKind::Next | EdgeKind::Round | EdgeKind::Halt => None,
            EdgeKind::Call => Some("call"),
            EdgeKind::Return => Some("return"),
            EdgeKind::False => Some("false"),
            EdgeKind::True => Some("true"),
        }
    }
}

pub struct Graph<B = BlockId> {
    outgoing: Lists<Slot, Edge<B>>,
    incoming: Lists<Slot, Edge<B>>,
}

impl<B: Id> Graph<B> {
    /// The edges come in ascending order.
    pub fn new(blocks: usize, edges: &[Edge<B>]) -> Graph<B> {
        debug_assert!(edges.is_sorted());
        Graph {
            outgoing: Lists::grouped(blocks + 1, edges, |edge| edge.from.slot()),
            incoming: Lists::grouped(blocks + 1, edges, |edge| edge.to.slot()),
        }
    }

    pub fn blocks(&self) -> Ids<B> {
        Ids::below(self.outgoing.ids().len() - 1)
    }

    /// By their source, a test's false edge first.
    pub fn edges(&self) -> &[Edge<B>] {
        self.outgoing.items()
    }

    /// A test's false edge comes first.
    pub fn outgoing(&self, node: Node<B>) -> &[Edge<B>] {
        if node == Node::End { &[] } else { self.outgoing.of(node.slot()) }
    }

    /// In the text order of their sources.
    pub fn incoming(&self, node: Node<B>) -> &[Edge<B>] {
        if node == Node::Start { &[] } else { self.incoming.of(node.slot()) }
    }

    /// If both edges of a test lead to one block, that comes twice.
    pub fn successors(&self, block: B) -> impl Iterator<Item = B> {
        self.outgoing(Node::Block(block)).iter().filter_map(|edge| edge.to.block())
    }

    /// The textbook's `init`. `None` if there are no blocks.
    pub fn init(&self) -> Option<B> {
        self.outgoing(Node::Start).first()?.to.block()
    }

    /// The textbook's `final`, in text order.
    pub fn finals(&self) -> Vec<B> {
        let leaving = self.incoming(Node::End).iter();
        let mut finals: Vec<B> = leaving.filter_map(|edge| edge.from.block()).collect();
        finals.dedup();
        finals
    }

    /// Every block, each ahead of its successors, except along the edge that closes a loop. A
    /// loop's body comes before what follows the loop.
    pub fn reverse_postorder(&self) -> Vec<B> {
        let mut seen: IndexVec<B, bool> = index_vec![false; self.blocks().len()];
        let mut postorder = Vec::with_capacity(seen.len());
        // A path may be as long as the program, which is too deep for recursion.
        let mut path = Vec::new();
        let first = self.outgoing(Node::Start).iter().filter_map(|edge| edge.to.block());
        for root in first.chain(self.blocks()) {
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
    pub fn flow(&self) -> impl Iterator<Item = (B, EdgeKind, B)> {
        let between_blocks =
            |edge: &Edge<B>| Some((edge.from.block()?, edge.kind, edge.to.block()?));
        self.edges().iter().filter_map(between_blocks)
    }
}
