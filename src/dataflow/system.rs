//! The equations of an analysis. Solving, tracing, printing and marking all take them from here.
//!
//! ```text
//! in(l)  = ⊔ { ψₑ(out(l′)) | facts flow along the edge e from l′ to l }
//! out(l) = φₗ(in(l))
//! ```
//!
//! `in` is a block's entry for a forward analysis, and its exit for a backward one. ψₑ is what the
//! edge tells, which for most analyses is nothing. The graph's hidden start, or for a backward
//! analysis its hidden end, is an `l′` too, whose `out` is the boundary value ι.

use super::flow::Flow;
use super::framework::Analysis;
use crate::cfg::{BlockId, Edge, EdgeKind, Node};
use crate::lattice::Lattice;

/// What flows into a block along one edge.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operand {
    /// ι.
    Boundary,
    /// `out` of a block.
    Outflow(BlockId),
    /// ψ of that, on the true or the false edge of a test.
    Branch(BlockId, EdgeKind),
}

impl Operand {
    /// `None` for ι.
    pub fn source(self) -> Option<BlockId> {
        match self {
            Operand::Boundary => None,
            Operand::Outflow(source) | Operand::Branch(source, _) => Some(source),
        }
    }
}

pub struct System<'a, A> {
    analysis: &'a A,
    pub flow: Flow<'a>,
}

impl<'a, A: Analysis> System<'a, A> {
    pub fn of(analysis: &'a A) -> System<'a, A> {
        System { analysis, flow: analysis.flow() }
    }

    /// What `in(block)` joins.
    fn operands(
        &self,
        block: BlockId,
    ) -> impl ExactSizeIterator<Item = (Edge, Operand)> + use<'a, A> {
        let edges_tell = self.analysis.edges_tell();
        self.flow.inlets(Node::Block(block)).map(move |(edge, source)| match source.block() {
            None => (edge, Operand::Boundary),
            Some(test) if edges_tell && edge.kind != EdgeKind::Next => {
                (edge, Operand::Branch(test, edge.kind))
            }
            Some(source) => (edge, Operand::Outflow(source)),
        })
    }

    /// The same as an equation is written: ι first, then in text order, and each just once.
    pub fn written_operands(&self, block: BlockId) -> Vec<Operand> {
        let mut operands: Vec<Operand> = self.operands(block).map(|(_, operand)| operand).collect();
        operands.sort_by_key(|operand| operand.source());
        operands.dedup();
        operands
    }

    /// Whether the equation is just `in(block) = out(source)`.
    pub fn follows(&self, block: BlockId, source: BlockId) -> bool {
        let mut operands = self.operands(block);
        let is_source = |(edge, operand): (Edge, _)| {
            edge.kind == EdgeKind::Next && operand == Operand::Outflow(source)
        };
        operands.len() == 1 && operands.all(is_source)
    }

    /// `in(block)`, given `out` of the other blocks.
    pub fn inflow(&self, block: BlockId, outflow: impl FnMut(BlockId) -> A::Value) -> A::Value {
        self.inflow_along(block, &|_| true, outflow)
    }

    /// The same, with only some of its operands.
    pub fn inflow_along(
        &self,
        block: BlockId,
        edges: &dyn Fn(Edge) -> bool,
        mut outflow: impl FnMut(BlockId) -> A::Value,
    ) -> A::Value {
        let mut joined = self.analysis.bottom();
        for (edge, operand) in self.operands(block).filter(|&(edge, _)| edges(edge)) {
            let value = operand.source().map_or_else(|| self.analysis.boundary(), &mut outflow);
            joined.join(&self.carried(edge, value));
        }
        joined
    }

    /// `out` of a chain of blocks, given what flows into it.
    #[inline]
    pub fn outflow(&self, blocks: &[BlockId], mut value: A::Value) -> A::Value {
        for &block in self.flow.direction.along(blocks.iter()) {
            self.analysis.transfer(block, &mut value);
        }
        value
    }

    /// The equations seen from the other side: given `out(source)`, each block in whose `in` it is
    /// an operand, with what arrives there.
    pub fn contributions(
        &self,
        source: Node,
        outflow: A::Value,
    ) -> impl Iterator<Item = (BlockId, A::Value)> {
        let outlets = self.flow.outlets(source);
        let copies = std::iter::repeat_n(outflow, outlets.len());
        outlets.zip(copies).filter_map(|((edge, target), value)| {
            Some((target.block()?, self.carried(edge, value)))
        })
    }

    /// ψ.
    pub fn carried(&self, edge: Edge, mut value: A::Value) -> A::Value {
        if edge.kind != EdgeKind::Next {
            self.analysis.edge(edge, &mut value);
        }
        value
    }
}
