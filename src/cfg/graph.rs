//! A directed graph with a start and ends. Nothing here assumes that it is structured.

use std::ops::Range;
use std::sync::OnceLock;

/// A block's place in text order, from 0. Its label may be any number.
pub type BlockId = usize;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Edge {
    pub from: BlockId,
    pub branch: Branch,
    pub to: BlockId,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Branch {
    Next,
    False,
    True,
}

impl Branch {
    /// What an edge is marked with.
    pub fn name(self) -> Option<&'static str> {
        match self {
            Branch::Next => None,
            Branch::False => Some("false"),
            Branch::True => Some("true"),
        }
    }
}

pub struct Graph {
    /// `None` if there are no blocks.
    pub init: Option<BlockId>,
    /// In text order.
    pub finals: Vec<BlockId>,
    /// By their source, a test's false edge first.
    pub edges: Vec<Edge>,
    successors: Adjacency,
    predecessors: Adjacency,
    runs: OnceLock<Box<Runs>>,
}

/// The basic blocks, with the long ones cut, as the nodes of a smaller graph.
pub struct Runs {
    /// In text order.
    pub blocks: Vec<Range<BlockId>>,
    pub graph: Graph,
}

/// So that no label is far from the start of its run.
const LONGEST_RUN: usize = 64;

impl Graph {
    /// The graph starts at its first block.
    pub fn new(blocks: usize, mut edges: Vec<Edge>, mut finals: Vec<BlockId>) -> Graph {
        edges.sort_unstable();
        finals.sort_unstable();
        finals.dedup();
        Graph {
            init: (blocks > 0).then_some(0),
            finals,
            successors: Adjacency::new(blocks, edges.iter().map(|edge| (edge.from, edge.to))),
            predecessors: Adjacency::new(blocks, edges.iter().map(|edge| (edge.to, edge.from))),
            edges,
            runs: OnceLock::new(),
        }
    }

    pub fn len(&self) -> usize {
        self.successors.starts.len() - 1
    }

    /// A test's false edge comes first. If both its edges lead to one block, that comes twice.
    pub fn successors(&self, block: BlockId) -> &[BlockId] {
        self.successors.of(block)
    }

    /// In text order.
    pub fn predecessors(&self, block: BlockId) -> &[BlockId] {
        self.predecessors.of(block)
    }

    pub fn edges_from(&self, block: BlockId) -> &[Edge] {
        &self.edges[self.successors.range(block)]
    }

    pub fn is_final(&self, block: BlockId) -> bool {
        self.finals.binary_search(&block).is_ok()
    }

    /// The basic blocks: runs of blocks that are entered only at the first and left only at the
    /// last. A run longer than `longest` is cut.
    pub fn basic_blocks(&self, longest: usize) -> Vec<Range<BlockId>> {
        let mut runs: Vec<Range<BlockId>> = Vec::new();
        for block in 0..self.len() {
            match runs.last_mut() {
                Some(run) if run.len() < longest && self.falls_through(block - 1) => run.end += 1,
                _ => runs.push(block..block + 1),
            }
        }
        runs
    }

    pub fn runs(&self) -> &Runs {
        self.runs.get_or_init(|| {
            let blocks = self.basic_blocks(LONGEST_RUN);
            let mut run_of = vec![0; self.len()];
            blocks.iter().enumerate().for_each(|(index, run)| run_of[run.clone()].fill(index));
            let edges = (blocks.iter().flat_map(|run| self.edges_from(run.end - 1)))
                .map(|&edge| Edge { from: run_of[edge.from], to: run_of[edge.to], ..edge });
            let finals = self.finals.iter().map(|&block| run_of[block]);
            let graph = Graph::new(blocks.len(), edges.collect(), finals.collect());
            Box::new(Runs { blocks, graph })
        })
    }

    fn falls_through(&self, block: BlockId) -> bool {
        self.successors(block) == [block + 1]
            && self.predecessors(block + 1) == [block]
            && !self.is_final(block)
    }
}

/// The neighbours of all blocks, end to end.
struct Adjacency {
    starts: Vec<u32>,
    neighbours: Vec<BlockId>,
}

impl Adjacency {
    fn new(
        blocks: usize,
        pairs: impl DoubleEndedIterator<Item = (BlockId, BlockId)> + Clone,
    ) -> Adjacency {
        // A counting sort: find where each block's neighbours end, then fill in from the back.
        let mut starts = vec![0_u32; blocks + 1];
        pairs.clone().for_each(|(block, _)| starts[block] += 1);
        (1..=blocks).for_each(|block| starts[block] += starts[block - 1]);
        let mut neighbours = vec![0; starts[blocks] as usize];
        for (block, neighbour) in pairs.rev() {
            starts[block] -= 1;
            neighbours[starts[block] as usize] = neighbour;
        }
        Adjacency { starts, neighbours }
    }

    fn range(&self, block: BlockId) -> Range<usize> {
        self.starts[block] as usize..self.starts[block + 1] as usize
    }

    fn of(&self, block: BlockId) -> &[BlockId] {
        &self.neighbours[self.range(block)]
    }
}
