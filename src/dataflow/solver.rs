//! The worklist algorithm.
//!
//! ```text
//! in(l) := ⊥ for each l, joined with ι where l is extremal;  W := all labels
//! while W is not empty:
//!     take an l from W
//!     for each l′ that facts flow to from l:
//!         if φₗ(in(l)) ⋢ in(l′):  in(l′) := in(l′) ⊔ φₗ(in(l));  add l′ to W
//! ```
//!
//! A label comes back to W only when its value has grown. If the lattice has finite height, that
//! cannot go on for ever. If not, `widening.rs` takes over.
//!
//! To save memory, an `l` here is a whole basic block. The value at one of its blocks is found by
//! going through it again.

use super::flow::{Direction, Side};
use super::framework::{Analysis, Widening};
use super::system::System;
use super::widening::{self, Jump, Jumps};
use super::worklist::Worklist;
use crate::cfg::{BasicBlockId, BlockId, Edge, Node};
use crate::ids::{Ids, IndexVec, index_vec};
use crate::lattice::Lift;
use crate::stop;

/// The least solution of an analysis's equations, or with widening some values above that.
pub struct Solution<A: Analysis> {
    pub analysis: A,
    /// For a must-analysis ⊥ is a very large set, so it is not built until it is needed.
    pub(super) inflow: IndexVec<BasicBlockId, Lift<A::Value>>,
    pub(super) jumps: Jumps<A::Value>,
}

impl<A: Analysis> Solution<A> {
    pub fn of(analysis: A) -> Solution<A> {
        if let Some(narrows) = analysis.widening().map(Widening::narrows) {
            return Solution::widened(analysis, narrows);
        }
        let (system, basic) = (System::of(&analysis), analysis.cfg().short_basic_blocks());
        let mut inflow: IndexVec<_, Lift<A::Value>> = index_vec![Lift::Bottom; basic.ids().len()];
        for (block, value) in system.contributions(system.flow.boundary(), analysis.boundary()) {
            inflow[basic.around(block)].absorb(value);
        }

        let mut worklist = Worklist::of_all(system.flow, basic);
        while let Some(taken) = worklist.take(|id| inflow[id].lifted().is_none()) {
            stop::check();
            let (blocks, value) = (basic.blocks(taken), inflow[taken].clone());
            let outflow = system.outflow(blocks, value.or_else(|| analysis.bottom()));
            let (_, last) = system.flow.direction.ends(blocks);
            for (block, value) in system.contributions(Node::Block(last), outflow) {
                let target = basic.around(block);
                if inflow[target].absorb(value) {
                    worklist.add(target);
                }
            }
        }
        Solution { analysis, inflow, jumps: Jumps::default() }
    }

    /// The same, with or without narrowing, whatever the analysis asks for.
    pub fn widened(analysis: A, narrows: bool) -> Solution<A> {
        let Some(operators) = analysis.widening() else { return Solution::of(analysis) };
        let (inflow, jumps) = widening::solve(&analysis, operators, narrows);
        Solution { inflow: inflow.into_iter().map(Lift::Lifted).collect(), jumps, analysis }
    }

    /// Each time that ∇ has gone beyond the join at a head.
    pub fn jumps(&self, head: BlockId) -> &[Jump<A::Value>] {
        self.jumps.get(&head).map_or(&[], Vec::as_slice)
    }

    /// The value on one side of a block.
    pub fn at(&self, block: BlockId, side: Side) -> A::Value {
        let (analysis, direction) = (&self.analysis, self.analysis.direction());
        let basic = analysis.cfg().short_basic_blocks();
        let around = basic.around(block);
        let mut value = self.inflow[around].clone().or_else(|| analysis.bottom());
        let blocks = direction.along(basic.blocks(around).iter().copied());
        for earlier in blocks.take_while(|&other| other != block) {
            analysis.transfer(earlier, &mut value);
        }
        if side != direction.inflow() {
            analysis.transfer(block, &mut value);
        }
        value
    }

    /// What flows along an edge.
    pub fn along(&self, edge: Edge) -> A::Value {
        let (analysis, direction) = (&self.analysis, self.analysis.direction());
        let source = if direction == Direction::Forward { edge.from } else { edge.to };
        let outflow = source.block().map(|block| self.at(block, direction.inflow().other()));
        System::of(analysis).carried(edge, outflow.unwrap_or_else(|| analysis.boundary()))
    }

    /// Shows `visit` each of `blocks` with the value that flows into it, in the direction of the
    /// analysis. This is much quicker than asking for each.
    pub fn replay(&self, blocks: Ids<BlockId>, mut visit: impl FnMut(BlockId, &A::Value)) {
        let (system, direction) = (System::of(&self.analysis), self.analysis.direction());
        let mut blocks = direction.along(blocks).peekable();
        while let Some(mut block) = blocks.next() {
            let mut value = self.at(block, direction.inflow());
            visit(block, &value);
            while let Some(next) = blocks.next_if(|&next| system.follows(next, block)) {
                self.analysis.transfer(block, &mut value);
                visit(next, &value);
                block = next;
            }
        }
    }
}
