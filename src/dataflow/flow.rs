//! A graph, seen in the direction in which an analysis's facts flow.

use std::ops::Range;

use crate::cfg::{BlockId, Graph};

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
    /// Counts up for a forward analysis, and down for a backward one.
    pub fn along(self, Range { start, end }: Range<usize>) -> impl Iterator<Item = usize> {
        (start..end).map(move |index| match self {
            Direction::Forward => index,
            Direction::Backward => start + end - 1 - index,
        })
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
pub struct Flow<'a> {
    pub graph: &'a Graph,
    pub direction: Direction,
}

impl<'a> Flow<'a> {
    pub fn reversed(self) -> Flow<'a> {
        let direction = match self.direction {
            Direction::Forward => Direction::Backward,
            Direction::Backward => Direction::Forward,
        };
        Flow { direction, ..self }
    }

    /// The blocks that facts flow to from `block`.
    pub fn targets(self, block: BlockId) -> &'a [BlockId] {
        match self.direction {
            Direction::Forward => self.graph.successors(block),
            Direction::Backward => self.graph.predecessors(block),
        }
    }

    /// The blocks that facts flow from to `block`.
    pub fn sources(self, block: BlockId) -> &'a [BlockId] {
        self.reversed().targets(block)
    }

    /// The blocks that the boundary value flows into, in text order.
    pub fn extremal(self) -> &'a [BlockId] {
        match self.direction {
            Direction::Forward => self.graph.init.as_slice(),
            Direction::Backward => &self.graph.finals,
        }
    }

    pub fn is_extremal(self, block: BlockId) -> bool {
        self.extremal().binary_search(&block).is_ok()
    }

    /// Every block, each ahead of those that it flows to, except along the edge that closes a loop.
    pub fn reverse_postorder(self) -> Vec<BlockId> {
        let mut seen = vec![false; self.graph.len()];
        let mut postorder = Vec::with_capacity(seen.len());
        // A path may be as long as the program, which is too deep for recursion.
        let mut path: Vec<(BlockId, std::slice::Iter<BlockId>)> = Vec::new();
        for root in self.extremal().iter().copied().chain(0..seen.len()) {
            if !std::mem::replace(&mut seen[root], true) {
                path.push((root, self.targets(root).iter()));
            }
            while let Some((block, targets)) = path.last_mut() {
                match targets.find(|&&target| !seen[target]) {
                    Some(&target) => {
                        seen[target] = true;
                        path.push((target, self.targets(target).iter()));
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
}
