//! Solving on a lattice of infinite height, where plain iteration may never end.
//!
//! ```text
//! ascending:   in(l) := in(l) ∇ (what its equation gives)   at the head of each loop, until all is stable
//! descending:  in(l) := in(l) Δ (what its equation gives)   likewise
//! ```
//!
//! Every other block just takes what its equation gives. ∇ jumps ahead, and so ends above the least
//! solution. Δ comes part of the way back, and never passes it.
//!
//! Two things keep the result sharp. Only what has come *round* a loop is widened, and what comes
//! into it is joined, so an inner loop does not spoil the counter of an outer one. And each stage,
//! with its one outermost loop, has both phases before the next begins.

use rustc_hash::FxHashMap;

use super::framework::{Analysis, Widening};
use super::system::System;
use crate::cfg::{BasicBlockId, Edge, Point, Points};
use crate::ids::{IndexVec, index_vec};
use crate::lattice::Lattice;
use crate::{limits, stop};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Phase {
    Ascending,
    Descending,
}

/// What ∇ or Δ has done to the value at a head.
#[derive(Clone)]
pub struct Jump<V> {
    pub old: V,
    /// What the operator was given besides.
    pub new: V,
    pub result: V,
}

impl Phase {
    pub fn name(self) -> &'static str {
        ["widening", "narrowing"][self as usize]
    }

    /// One step at a head. `equation` evaluates its right-hand side, with only the edges that it is given.
    pub(super) fn at_head<V: Lattice>(
        self,
        points: &Points,
        widening: &dyn Widening<V>,
        old: &V,
        equation: impl Fn(&dyn Fn(Edge<Point>) -> bool) -> V,
    ) -> Jump<V> {
        let all = equation(&|_| true);
        if self == Phase::Descending {
            return Jump { result: widening.narrow(old, &all), old: old.clone(), new: all };
        }
        let old = old.clone().joined(&equation(&|edge| !points.comes_round(edge)));
        let new = old.clone().joined(&all);
        Jump { result: widening.widen(&old, &new), old, new }
    }
}

/// At each head, each time that ∇ has gone beyond the join.
pub(super) type Jumps<V> = FxHashMap<Point, Vec<Jump<V>>>;

pub(super) struct Widened<V> {
    /// What flows into each basic block.
    pub inflow: IndexVec<BasicBlockId, V>,
    pub jumps: Jumps<V>,
    /// A head of the first loop that has reached the limit on rounds.
    pub unsettled: Option<Point>,
}

/// Round-robin iteration in reverse postorder, which passes over what cannot have changed.
pub(super) fn solve<A: Analysis>(
    analysis: &A,
    points: &Points,
    widening: &dyn Widening<A::Value>,
    narrows: bool,
) -> Widened<A::Value> {
    let (system, basic) = (System::of(analysis, points), points.short_basic_blocks());
    let count = basic.ids().len();
    let mut iteration = Iteration {
        system: &system,
        widening,
        inflow: index_vec![analysis.bottom(); count],
        outflow: basic
            .ids()
            .map(|id| system.outflow(basic.blocks(id), analysis.bottom()))
            .collect(),
        is_stale: index_vec![true; count],
        jumps: Jumps::default(),
    };
    let mut unsettled = None;
    for stage in points.loops().stages() {
        if !iteration.settle(stage, narrows) {
            unsettled =
                unsettled.or(stage.iter().copied().find(|&own| points.loops().is_head(own)));
        }
    }
    Widened { inflow: iteration.inflow, jumps: iteration.jumps, unsettled }
}

struct Iteration<'a, A: Analysis> {
    system: &'a System<'a, A>,
    widening: &'a dyn Widening<A::Value>,
    inflow: IndexVec<BasicBlockId, A::Value>,
    outflow: IndexVec<BasicBlockId, A::Value>,
    is_stale: IndexVec<BasicBlockId, bool>,
    jumps: Jumps<A::Value>,
}

impl<A: Analysis> Iteration<'_, A> {
    /// Says whether both phases came to an end within the limit.
    fn settle(&mut self, stage: &[Point], narrows: bool) -> bool {
        let points = self.system.points;
        let basic = points.short_basic_blocks();
        let is_first = |&block: &Point| basic.blocks(basic.around(block))[0] == block;
        let firsts = Vec::from_iter(stage.iter().copied().filter(is_first));
        let heads = firsts.iter().copied().filter(|&block| points.loops().is_head(block));

        let mut is_settled = self.iterate(&firsts, Phase::Ascending);
        if !is_settled {
            for head in heads.clone() {
                let (old, result) = (self.inflow[basic.around(head)].clone(), self.widening.top());
                self.set(head, result.clone());
                self.jumps.entry(head).or_default().push(Jump { new: old.clone(), old, result });
            }
            self.iterate(&firsts, Phase::Ascending);
        }
        if narrows {
            heads.for_each(|head| self.is_stale[basic.around(head)] = true);
            // Each round is sound, so it need not go on to the end.
            is_settled &= self.iterate(&firsts, Phase::Descending);
        }
        is_settled
    }

    /// Says whether it came to an end within the limit.
    fn iterate(&mut self, blocks: &[Point], phase: Phase) -> bool {
        let basic = self.system.points.short_basic_blocks();
        (0..limits::WIDENING_ROUNDS).any(|_| {
            let mut is_stable = true;
            for &block in blocks {
                if std::mem::take(&mut self.is_stale[basic.around(block)]) {
                    self.evaluate(block, phase);
                    is_stable = false;
                }
            }
            is_stable
        })
    }

    fn evaluate(&mut self, block: Point, phase: Phase) {
        stop::check();
        let (system, points) = (self.system, self.system.points);
        let basic = points.short_basic_blocks();
        let outflow = |source| self.outflow[basic.around(source)].clone();
        if !points.loops().is_head(block) {
            return self.set(block, system.inflow(block, outflow));
        }
        let equation =
            |edges: &dyn Fn(Edge<Point>) -> bool| system.inflow_along(block, edges, outflow);
        let old = &self.inflow[basic.around(block)];
        let jump = phase.at_head(points, self.widening, old, equation);
        if phase == Phase::Ascending && jump.result != jump.new {
            self.jumps.entry(block).or_default().push(jump.clone());
        }
        self.set(block, jump.result);
    }

    fn set(&mut self, block: Point, inflow: A::Value) {
        let (system, basic) = (self.system, self.system.points.short_basic_blocks());
        let (id, blocks) = (basic.around(block), basic.blocks(basic.around(block)));
        if inflow == self.inflow[id] {
            return;
        }
        let outflow = system.outflow(blocks, inflow.clone());
        if outflow != self.outflow[id] {
            for target in system.flow.targets(blocks[blocks.len() - 1]) {
                self.is_stale[basic.around(target)] = true;
            }
        }
        (self.inflow[id], self.outflow[id]) = (inflow, outflow);
    }
}
