//! Static single assignment form, after Cytron and others. Each definition of a variable is a
//! *version* of it, and where two versions meet, a φ-function makes a new one.
//!
//! ```text
//! x₁ := 0;  while x₂ = φ(x₁, x₃); x₂ < 9 do x₃ := x₂ + 1
//! ```
//!
//! Each read then has one version, so a value can be followed from its definition straight to its
//! uses. No table shows this form: it is for long chains of values, which the equations would follow
//! one link to a round.

mod build;
mod dominators;

use super::{BlockId, Cfg, Edge, Node, Var};
use crate::ids::{IndexVec, Lists, define_index_type, index_vec};
use crate::lattice::BitSet;
use crate::limits;
use build::Builder;
use dominators::Dominators;

define_index_type! {
    pub struct VersionId = u32;
}

#[derive(Clone, Copy)]
pub struct Version {
    pub variable: Var,
    pub origin: Origin,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Origin {
    Start,
    Block(BlockId),
    /// A φ-function at the entry of this node.
    Phi(Node),
    /// One just after a store, which joins what is stored with the array as it was.
    Merge,
}

/// The version that comes into a φ-function along one edge.
#[derive(Clone, Copy)]
pub struct Operand {
    pub edge: Edge,
    pub version: VersionId,
    pub phi: VersionId,
}

pub struct Ssa {
    pub versions: IndexVec<VersionId, Version>,
    /// The version of each variable at the end of the program, if that is ever reached.
    pub at_end: Vec<VersionId>,
    /// In the order of their edges.
    operands: Vec<Operand>,
    by_phi: Lists<VersionId, Operand>,
    by_version: Lists<VersionId, Operand>,
    reads: Lists<BlockId, (BlockId, VersionId)>,
    readers: Lists<VersionId, (BlockId, VersionId)>,
    defined: Lists<BlockId, (BlockId, VersionId)>,
}

impl Ssa {
    /// For some of the variables. `None` if it would be far larger than the program.
    pub fn of(cfg: &Cfg, variables: &BitSet<Var>) -> Option<Ssa> {
        // Its links do not lead through calls.
        if cfg.has_entries() {
            return None;
        }
        let broken = cfg.ids().filter(|&block| cfg.is_broken(block)).count();
        let room = limits::SSA_VERSIONS.checked_sub(broken * variables.iter().count())?;
        let tree = Dominators::of(cfg, room)?;
        let mut builder = Builder::new(cfg, variables, &tree);
        builder.place_phis(room)?;
        builder.rename();

        let Builder { versions, mut operands, reads, defined, at_end, .. } = builder;
        let (blocks, count) = (cfg.blocks.len(), versions.len());
        operands.sort_by_cached_key(|operand| operand.edge);
        Some(Ssa {
            by_phi: Lists::grouped(count, &operands, |operand| operand.phi),
            by_version: Lists::grouped(count, &operands, |operand| operand.version),
            readers: Lists::grouped(count, &reads, |&(_, version)| version),
            reads: Lists::grouped(blocks, &reads, |&(block, _)| block),
            defined: Lists::grouped(blocks, &defined, |&(block, _)| block),
            versions,
            at_end,
            operands,
        })
    }

    pub fn read_by(&self, block: BlockId) -> impl Iterator<Item = VersionId> {
        self.reads.of(block).iter().map(|&(_, version)| version)
    }

    pub fn defined_by(&self, block: BlockId) -> impl Iterator<Item = VersionId> {
        self.defined.of(block).iter().map(|&(_, version)| version)
    }

    pub fn readers(&self, version: VersionId) -> impl Iterator<Item = BlockId> {
        self.readers.of(version).iter().map(|&(block, _)| block)
    }

    /// Where a version goes into a φ-function.
    pub fn as_operand(&self, version: VersionId) -> &[Operand] {
        self.by_version.of(version)
    }

    pub fn operands_along(&self, edge: Edge) -> &[Operand] {
        let later = &self.operands[self.operands.partition_point(|operand| operand.edge < edge)..];
        &later[..later.partition_point(|operand| operand.edge == edge)]
    }

    /// The versions that one is computed from, by an assignment or a φ-function.
    pub fn sources(&self, cfg: &Cfg, version: VersionId) -> impl Iterator<Item = VersionId> {
        let assignment = match self.versions[version].origin {
            Origin::Block(block) if cfg.is_assignment(block) => Some(block),
            _ => None,
        };
        let operands = self.by_phi.of(version).iter().map(|operand| operand.version);
        operands.chain(assignment.into_iter().flat_map(|block| self.read_by(block)))
    }

    /// The versions that are computed from one.
    pub fn targets(&self, cfg: &Cfg, version: VersionId) -> impl Iterator<Item = VersionId> {
        let assignments = self.readers(version).filter(|&block| cfg.is_assignment(block));
        let phis = self.as_operand(version).iter().map(|operand| operand.phi);
        phis.chain(assignments.flat_map(|block| self.defined_by(block)))
    }

    /// Marks `first`, and all that can be reached from them by `next`.
    pub fn closure<I: Iterator<Item = VersionId>>(
        &self,
        first: impl IntoIterator<Item = VersionId>,
        next: impl Fn(VersionId) -> I,
    ) -> IndexVec<VersionId, bool> {
        let mut is_marked = index_vec![false; self.versions.len()];
        let mut waiting = Vec::from_iter(first);
        while let Some(version) = waiting.pop() {
            if !std::mem::replace(&mut is_marked[version], true) {
                waiting.extend(next(version));
            }
        }
        is_marked
    }
}
