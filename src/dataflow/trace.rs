//! An iteration as it is done by hand: one unknown for each point, and every step written down.

use super::flow::Side;
use super::widening::{Jump, Phase};
use crate::cfg::Point;
use crate::ids::IndexVec;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Solver {
    /// Each round is computed from the round before.
    #[default]
    Kleene,
    /// Each round updates in place.
    RoundRobin,
    /// A first-in first-out queue of blocks.
    Worklist,
    /// A stack of edges.
    EdgeWorklist,
}

impl Solver {
    pub const ALL: [Solver; 4] =
        [Solver::Kleene, Solver::RoundRobin, Solver::Worklist, Solver::EdgeWorklist];

    pub fn name(self) -> &'static str {
        ["kleene", "round-robin", "worklist", "edge-worklist"][self as usize]
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Order {
    #[default]
    Text,
    /// Reverse postorder for a forward analysis, and postorder for a backward one.
    Flow,
}

impl Order {
    pub const ALL: [Order; 2] = [Order::Text, Order::Flow];

    pub fn name(self) -> &'static str {
        ["text", "flow"][self as usize]
    }
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Method {
    pub solver: Solver,
    pub order: Order,
    /// By default, and for `EdgeWorklist` always, the side where facts flow in.
    pub unknowns: Option<Side>,
}

pub struct Trace<V> {
    pub unknowns: Side,
    /// What there is before the first step.
    pub start: Step<V>,
    pub steps: Vec<Step<V>>,
}

pub struct Step<V> {
    /// The blocks whose unknowns were computed.
    pub evaluated: Vec<Point>,
    /// The item that was taken from the worklist.
    pub taken: Option<Item>,
    /// These two are as the step leaves them.
    pub values: IndexVec<Point, V>,
    pub worklist: Option<Vec<Item>>,
    /// `None` for an analysis without widening.
    pub phase: Option<Phase>,
    /// Where ∇ went beyond the join, or Δ changed a value.
    pub jumps: Vec<(Point, Jump<V>)>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Item {
    Block(Point),
    /// In the direction in which facts flow.
    Edge(Point, Point),
}

impl<V> Trace<V> {
    pub fn evaluations(&self) -> usize {
        self.steps.iter().map(|step| step.evaluated.len()).sum()
    }

    /// Each step, with the values from before it.
    pub fn transitions(&self) -> impl Iterator<Item = (&IndexVec<Point, V>, &Step<V>)> {
        [&self.start].into_iter().chain(&self.steps).map(|before| &before.values).zip(&self.steps)
    }
}
