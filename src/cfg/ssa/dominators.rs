//! The dominator tree, which says where φ-functions go and in which order to number the versions.

use petgraph::algo::dominators;
use petgraph::graph::{DiGraph, NodeIndex};

use crate::cfg::{BasicBlockId, BasicBlocks, BlockId, Cfg, Node};

/// Its nodes are the basic blocks, and after them the start and the end.
pub struct Dominators {
    basic: BasicBlocks,
    pub children: Vec<Vec<usize>>,
    /// For each node, the joins at which it ceases to dominate.
    pub frontier: Vec<Vec<usize>>,
}

impl Dominators {
    /// `None` if the frontiers have more than `room` members.
    pub fn of(cfg: &Cfg, mut room: usize) -> Option<Dominators> {
        let basic = BasicBlocks::in_order(&cfg.graph, &cfg.graph.reverse_postorder(), usize::MAX);
        let lists = vec![Vec::new(); basic.ids().len() + 2];
        let mut tree = Dominators { basic, children: lists.clone(), frontier: lists };
        let mut graph = DiGraph::<(), ()>::new();
        tree.nodes().for_each(|_| _ = graph.add_node(()));
        for from in tree.nodes() {
            for edge in cfg.graph.outgoing(tree.ends(from).1) {
                graph.add_edge(NodeIndex::new(from), NodeIndex::new(tree.node(edge.to)), ());
            }
        }
        let found = dominators::simple_fast(&graph, NodeIndex::new(tree.node(Node::Start)));
        let parent = |node| found.immediate_dominator(NodeIndex::new(node)).map(NodeIndex::index);
        let parents = Vec::from_iter(tree.nodes().map(parent));

        for node in tree.nodes() {
            let Some(parent) = parents[node] else { continue };
            tree.children[parent].push(node);
            for edge in cfg.graph.incoming(tree.ends(node).0) {
                let mut runner = Some(tree.node(edge.from));
                while let Some(before) = runner.filter(|&before| before != parent)
                    && tree.frontier[before].last() != Some(&node)
                {
                    room = room.checked_sub(1)?;
                    tree.frontier[before].push(node);
                    runner = parents[before];
                }
            }
        }
        Some(tree)
    }

    pub fn nodes(&self) -> std::ops::Range<usize> {
        0..self.children.len()
    }

    pub fn node(&self, node: Node) -> usize {
        match node {
            Node::Block(block) => self.basic.around(block).index(),
            Node::Start => self.basic.ids().len(),
            Node::End => self.basic.ids().len() + 1,
        }
    }

    pub fn blocks(&self, node: usize) -> &[BlockId] {
        if node < self.basic.ids().len() { self.basic.blocks(BasicBlockId::new(node)) } else { &[] }
    }

    /// Where a node of the tree is entered, and where it is left.
    pub fn ends(&self, node: usize) -> (Node, Node) {
        match (self.blocks(node).first(), self.blocks(node).last()) {
            (Some(&first), Some(&last)) => (Node::Block(first), Node::Block(last)),
            _ if node == self.node(Node::Start) => (Node::Start, Node::Start),
            _ => (Node::End, Node::End),
        }
    }
}
