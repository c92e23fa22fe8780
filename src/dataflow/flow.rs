//! A graph, seen in the direction in which an analysis's facts flow.

use crate::cfg::{Edge, EdgeKind, Graph, Node, Point};
use crate::ids::Id;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    Forward,
    Backward,
}

/// A side of a block, in program order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Side {
    Entry,
    Exit,
}

impl Direction {
    /// Takes what is in program order from the front for a forward analysis, else from the back.
    pub fn along<I: DoubleEndedIterator>(self, mut items: I) -> impl Iterator<Item = I::Item> {
        std::iter::from_fn(move || match self {
            Direction::Forward => items.next(),
            Direction::Backward => items.next_back(),
        })
    }

    /// The first and the last of some blocks, as facts flow through them.
    pub fn ends<B: Copy>(self, blocks: &[B]) -> (B, B) {
        let (first, last) = (blocks[0], blocks[blocks.len() - 1]);
        match self {
            Direction::Forward => (first, last),
            Direction::Backward => (last, first),
        }
    }

    /// The kinds of edge along which facts flow into a procedure, and out of it.
    pub fn crossings(self) -> (EdgeKind, EdgeKind) {
        self.ends(&[EdgeKind::Call, EdgeKind::Return])
    }

    /// The side where facts flow in.
    pub fn inflow(self) -> Side {
        match self {
            Direction::Forward => Side::Entry,
            Direction::Backward => Side::Exit,
        }
    }
}

impl Side {
    pub const ALL: [Side; 2] = [Side::Entry, Side::Exit];

    pub fn other(self) -> Side {
        match self {
            Side::Entry => Side::Exit,
            Side::Exit => Side::Entry,
        }
    }

    pub fn name(self) -> &'static str {
        match self {
            Side::Entry => "entry",
            Side::Exit => "exit",
        }
    }
}

#[derive(Clone, Copy)]
pub struct Flow<'a, B = Point> {
    pub graph: &'a Graph<B>,
    pub direction: Direction,
}

impl<'a, B: Id> Flow<'a, B> {
    /// The node that the boundary value flows out of.
    pub fn boundary(self) -> Node<B> {
        match self.direction {
            Direction::Forward => Node::Start,
            Direction::Backward => Node::End,
        }
    }

    /// The edges along which facts flow into `node`, each with the node at its other end.
    pub fn inlets(
        self,
        node: Node<B>,
    ) -> impl ExactSizeIterator<Item = (Edge<B>, Node<B>)> + use<'a, B> {
        self.edges(node, self.direction == Direction::Backward)
    }

    /// The edges along which facts flow out of `node`, each with the node at its other end.
    pub fn outlets(
        self,
        node: Node<B>,
    ) -> impl ExactSizeIterator<Item = (Edge<B>, Node<B>)> + use<'a, B> {
        self.edges(node, self.direction == Direction::Forward)
    }

    fn edges(
        self,
        node: Node<B>,
        outgoing: bool,
    ) -> impl ExactSizeIterator<Item = (Edge<B>, Node<B>)> + use<'a, B> {
        let edges = if outgoing { self.graph.outgoing(node) } else { self.graph.incoming(node) };
        edges.iter().map(move |&edge| (edge, if outgoing { edge.to } else { edge.from }))
    }

    /// The blocks that facts flow to from `block`.
    pub fn targets(self, block: B) -> impl Iterator<Item = B> + use<'a, B> {
        self.outlets(Node::Block(block)).filter_map(|(_, target)| target.block())
    }

    /// The blocks that facts flow from to `block`.
    pub fn sources(self, block: B) -> impl Iterator<Item = B> + use<'a, B> {
        self.inlets(Node::Block(block)).filter_map(|(_, source)| source.block())
    }

    /// The blocks that the boundary value flows into, in text order.
    pub fn extremal(self) -> Vec<B> {
        let mut blocks =
            Vec::from_iter(self.outlets(self.boundary()).filter_map(|to| to.1.block()));
        blocks.sort_unstable();
        blocks.dedup();
        blocks
    }

    pub fn is_extremal(self, block: B) -> bool {
        self.inlets(Node::Block(block)).any(|(_, source)| source == self.boundary())
    }
}
