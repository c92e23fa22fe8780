//! A way to the least solution for programs on which the iteration would take very many rounds.
//!
//! A fact that the least solution has at some block may be added there at any time: the iteration
//! still ends at that solution, only sooner.

use std::cell::{Cell, LazyCell};

use std::sync::Arc;

use super::{Analysis, Calls, Direction, Solution};
use crate::cfg::{BlockId, Cfg, Edge, Points};

impl<A: Analysis> Solution<A> {
    /// The same as `of`. If that goes through the program more than `rounds` times, `find` is asked
    /// for a function that adds to the value that flows into a block what is known of it.
    pub fn with_shortcut<K: Fn(BlockId, &mut A::Value)>(
        analysis: A,
        points: &Arc<Points>,
        rounds: usize,
        find: impl FnOnce(&A) -> Option<K>,
    ) -> Solution<A> {
        let patience = Cell::new(rounds * analysis.cfg().blocks.len());
        // What is known of the whole graph need not hold of a part of it.
        let known = LazyCell::new(|| points.possible.is_none().then(|| find(&analysis)).flatten());
        let add_known = |block, value: &mut A::Value| match patience.get() {
            0 => known.iter().for_each(|add| add(block, value)),
            left => patience.set(left - 1),
        };
        let Solution { points, inflow, jumps, unsettled, .. } =
            Solution::of(Helped { analysis: &analysis, add_known }, points);
        drop(known);
        Solution { analysis, points, inflow, jumps, unsettled }
    }
}

struct Helped<'a, A, F> {
    analysis: &'a A,
    add_known: F,
}

impl<A: Analysis, F: Fn(BlockId, &mut A::Value)> Analysis for Helped<'_, A, F> {
    type Value = A::Value;

    fn cfg(&self) -> &Cfg {
        self.analysis.cfg()
    }

    fn direction(&self) -> Direction {
        self.analysis.direction()
    }

    fn bottom(&self) -> A::Value {
        self.analysis.bottom()
    }

    fn boundary(&self) -> A::Value {
        self.analysis.boundary()
    }

    fn transfer(&self, block: BlockId, value: &mut A::Value) {
        (self.add_known)(block, value);
        self.analysis.transfer(block, value);
    }

    fn edge(&self, edge: Edge, value: &mut A::Value) {
        self.analysis.edge(edge, value);
    }

    fn calls(&self) -> &dyn Calls<A::Value> {
        self.analysis.calls()
    }
}
