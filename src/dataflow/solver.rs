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

use std::sync::Arc;

use smallvec::SmallVec;

use super::flow::Side;
use super::framework::{Analysis, Widening};
use super::system::{Operand, System};
use super::widening::{self, Jump, Jumps, Widened};
use super::worklist::Worklist;
use crate::cfg::{BasicBlockId, BlockId, Edge, Node, Point, Points, Row};
use crate::ids::{Ids, IndexVec, index_vec};
use crate::lattice::{Lift, join_all};
use crate::stop;

/// The least solution of an analysis's equations, or with widening some values above that.
pub struct Solution<A: Analysis> {
    pub analysis: A,
    pub points: Arc<Points>,
    /// For a must-analysis ⊥ is a very large set, so it is not built until it is needed.
    pub(super) inflow: IndexVec<BasicBlockId, Lift<A::Value>>,
    pub(super) jumps: Jumps<A::Value>,
    /// A head of the first loop in which widening or narrowing has reached its limit on rounds.
    pub unsettled: Option<Point>,
}

/// It takes the points of a basic block, and what flows into them.
pub type Watch<'a, A> = dyn FnMut(&A, &[Point], &<A as Analysis>::Value) -> bool + 'a;

impl<A: Analysis> Solution<A> {
    pub fn of(analysis: A, points: &Arc<Points>) -> Solution<A> {
        Solution::watched(analysis, points, &mut |_, _, _| true)
    }

    /// Shows `goes_on` what it takes from W. If that says no, it stops short of a solution.
    pub fn watched(analysis: A, points: &Arc<Points>, goes_on: &mut Watch<A>) -> Solution<A> {
        if let Some(narrows) = analysis.widening().map(Widening::narrows) {
            return Solution::widened(analysis, points, narrows);
        }
        let (system, basic) = (System::of(&analysis, points), points.short_basic_blocks());
        let mut inflow: IndexVec<_, Lift<A::Value>> = index_vec![Lift::Bottom; basic.ids().len()];
        for (point, value) in system.at_boundary() {
            inflow[basic.around(point)].absorb(value);
        }

        // The end of a call needs two values, and the one that comes first waits here.
        let count = if analysis.cfg().calls.is_empty() { 0 } else { basic.ids().len() };
        let mut waiting: IndexVec<BasicBlockId, Option<A::Value>> = index_vec![None; count];
        let mut worklist = Worklist::of_all(system.flow, basic);
        while let Some(taken) = worklist.take(|id| inflow[id].lifted().is_none()) {
            stop::check();
            let (chain, value) = (basic.blocks(taken), inflow[taken].clone());
            let value = value.or_else(|| analysis.bottom());
            if !goes_on(&analysis, chain, &value) {
                break;
            }
            let outflow = system.outflow(chain, value);
            let (_, last) = system.flow.direction.ends(chain);
            for (edge, target) in system.flow.outlets(Node::Block(last)) {
                let Some(target) = target.block().map(|point| basic.around(point)) else {
                    continue;
                };
                let value = match system.operand(edge) {
                    Operand::Left { round, through } => {
                        waiting[taken] = Some(outflow.clone());
                        let both = [round, through].map(|own| &waiting[basic.around(own)]);
                        let [Some(round_value), Some(through_value)] = both else { continue };
                        let call = system.call(round);
                        analysis.calls().leave(call, round_value.clone(), through_value.clone())
                    }
                    _ => system.along(edge, |_| outflow.clone()),
                };
                if inflow[target].absorb(value) {
                    worklist.add(target);
                }
            }
        }
        Solution {
            analysis,
            points: points.clone(),
            inflow,
            jumps: Jumps::default(),
            unsettled: None,
        }
    }

    /// The same, with or without narrowing, whatever the analysis asks for.
    pub fn widened(analysis: A, points: &Arc<Points>, narrows: bool) -> Solution<A> {
        let Some(operators) = analysis.widening() else { return Solution::of(analysis, points) };
        let Widened { inflow, jumps, unsettled } =
            widening::solve(&analysis, points, operators, narrows);
        let inflow = inflow.into_iter().map(Lift::Lifted).collect();
        Solution { analysis, points: points.clone(), inflow, jumps, unsettled }
    }

    pub fn system(&self) -> System<'_, A> {
        System::of(&self.analysis, &self.points)
    }

    /// Each time that ∇ has gone beyond the join at a head.
    pub fn jumps(&self, head: Point) -> &[Jump<A::Value>] {
        self.jumps.get(&head).map_or(&[], Vec::as_slice)
    }

    /// The value on one side of a point. That of a block holds in all its contexts.
    pub fn at(&self, row: impl Into<Row>, side: Side) -> A::Value {
        let values = self.points.of(row).map(|point| self.at_point(point, side));
        join_all(values).unwrap_or_else(|| self.analysis.bottom())
    }

    fn at_point(&self, point: Point, side: Side) -> A::Value {
        let (analysis, direction) = (&self.analysis, self.analysis.direction());
        let basic = self.points.short_basic_blocks();
        let around = basic.around(point);
        let mut value = self.inflow[around].clone().or_else(|| analysis.bottom());
        let chain = direction.along(basic.blocks(around).iter().copied());
        for earlier in chain.take_while(|&other| other != point) {
            analysis.transfer_at(earlier, self.points.block(earlier), &mut value);
        }
        if side != direction.inflow() {
            analysis.transfer_at(point, self.points.block(point), &mut value);
        }
        value
    }

    /// What flows along an edge.
    pub fn along(&self, edge: Edge<Point>) -> A::Value {
        let outflow = self.analysis.direction().inflow().other();
        self.system().along(edge, |source| self.at(source, outflow))
    }

    /// Shows `visit` each of `blocks` with the value that flows into it, in the direction of the
    /// analysis. This is much quicker than asking for each.
    pub fn replay(&self, blocks: Ids<BlockId>, mut visit: impl FnMut(BlockId, &A::Value)) {
        let (system, direction) = (self.system(), self.analysis.direction());
        let (cfg, first) = (self.analysis.cfg(), |block| self.points.of(block).start());
        let follows = |next, block| {
            system.follows(first(next), first(block))
                && cfg.routine_of(next) == cfg.routine_of(block)
        };
        let mut show = |block, values: &[A::Value]| match values {
            [only] => visit(block, only),
            _ => join_all(values.iter().cloned()).iter().for_each(|all| visit(block, all)),
        };
        let mut blocks = direction.along(blocks).peekable();
        while let Some(mut block) = blocks.next() {
            let each = self.points.of(block).map(|point| self.at_point(point, direction.inflow()));
            let mut values: SmallVec<[A::Value; 1]> = each.collect();
            show(block, &values);
            while let Some(next) = blocks.next_if(|&next| follows(next, block)) {
                for (point, value) in self.points.of(block).zip(&mut values) {
                    self.analysis.transfer_at(point, block, value);
                }
                show(next, &values);
                block = next;
            }
        }
    }
}
