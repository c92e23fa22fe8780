//! The four solvers of the lectures, which write a `Trace`.

use std::collections::VecDeque;

use rustc_hash::FxHashSet;

use super::flow::Side;
use super::framework::Analysis;
use super::system::System;
use super::trace::{Item, Method, Order, Solver, Step, Trace};
use super::widening::{Jump, Phase};
use crate::cfg::{Edge, Node, Point, Points};
use crate::ids::{IndexVec, index_vec};
use crate::lattice::Lattice;
use crate::limits;

/// `None` if it would have more than `limits::TRACE_CELLS`.
pub fn trace<A: Analysis>(
    analysis: &A,
    points: &Points,
    method: Method,
) -> Option<Trace<A::Value>> {
    let flow = System::of(analysis, points).flow;
    let inflow = flow.direction.inflow();
    let unknowns =
        method.unknowns.filter(|_| method.solver != Solver::EdgeWorklist).unwrap_or(inflow);
    let graph = flow.graph;
    let mut order: Vec<Point> = graph.blocks().collect();
    if method.order == Order::Flow {
        order = flow.direction.along(graph.reverse_postorder().into_iter()).collect();
    }
    let mut rank = index_vec![0; order.len()];
    for (place, &block) in order.iter().enumerate() {
        rank[block] = place;
    }

    let mut tracer = Tracer {
        analysis,
        system: System::of(analysis, points),
        solver: method.solver,
        unknowns,
        values: index_vec![analysis.bottom(); order.len()],
        stage: Vec::new(),
        order,
        rank,
        phase: None,
        jumps: Vec::new(),
        steps: Vec::new(),
        cells: 0,
    };
    tracer.solve()?;
    let mut steps = tracer.steps.into_iter();
    Some(Trace { unknowns, start: steps.next()?, steps: steps.collect() })
}

struct Tracer<'a, A: Analysis> {
    analysis: &'a A,
    system: System<'a, A>,
    solver: Solver,
    unknowns: Side,
    order: Vec<Point>,
    rank: IndexVec<Point, usize>,
    /// The blocks that are being solved for, in that order. Without widening they are all of them.
    stage: Vec<Point>,
    phase: Option<Phase>,
    values: IndexVec<Point, A::Value>,
    /// Those of the step that is being taken.
    jumps: Vec<(Point, Jump<A::Value>)>,
    steps: Vec<Step<A::Value>>,
    cells: usize,
}

impl<A: Analysis> Tracer<'_, A> {
    fn solve(&mut self) -> Option<()> {
        let Some(widening) = self.analysis.widening() else {
            self.stage = self.order.clone();
            return self.iterate(self.order.clone());
        };
        let loops = self.system.points.loops();
        for stage in loops.stages() {
            (self.stage, self.phase) = (stage.into(), Some(Phase::Ascending));
            self.stage.sort_by_cached_key(|&block| self.rank[block]);
            let earlier = self.steps.len();
            self.iterate(self.stage.clone())?;
            // Without a jump it is the least solution already.
            if widening.narrows() && self.steps[earlier..].iter().any(|s| !s.jumps.is_empty()) {
                self.phase = Some(Phase::Descending);
                self.iterate(self.stage.iter().copied().filter(|&l| loops.is_head(l)).collect())?;
            }
        }
        Some(())
    }

    /// A worklist starts with `waiting`, or with the edges into them.
    fn iterate(&mut self, waiting: Vec<Point>) -> Option<()> {
        match self.solver {
            Solver::Kleene => self.rounds(false),
            Solver::RoundRobin => self.rounds(true),
            Solver::Worklist => self.worklist(waiting),
            Solver::EdgeWorklist => self.edge_worklist(waiting),
        }
    }

    fn rounds(&mut self, in_place: bool) -> Option<()> {
        self.start(None)?;
        loop {
            let before = self.values.clone();
            for block in self.stage.clone() {
                self.update(block, (!in_place).then_some(&before), None);
            }
            self.record(self.stage.clone(), None, None)?;
            if self.values == before {
                return Some(());
            }
        }
    }

    fn worklist(&mut self, waiting: Vec<Point>) -> Option<()> {
        let mut queue: VecDeque<Item> = waiting.into_iter().map(Item::Block).collect();
        self.start(Some(&queue))?;
        while let Some(taken @ Item::Block(block)) = queue.pop_front() {
            if self.update(block, None, None) {
                let waiting: Vec<Item> = self
                    .targets(block)
                    .map(Item::Block)
                    .filter(|item| !queue.contains(item))
                    .collect();
                queue.extend(waiting);
            }
            self.record(vec![block], Some(taken), Some(&queue))?;
        }
        Some(())
    }

    fn edge_worklist(&mut self, waiting: Vec<Point>) -> Option<()> {
        for (block, value) in self.system.at_boundary() {
            self.values[block].join(&value);
        }
        let waiting = FxHashSet::from_iter(waiting);
        let mut list: VecDeque<Item> = (self.order.iter().flat_map(|&from| self.edges(from)))
            .filter(|edge| matches!(edge, Item::Edge(_, to) if waiting.contains(to)))
            .collect();
        self.start(Some(&list))?;
        while let Some(taken @ Item::Edge(from, to)) = list.pop_front() {
            // One edge can make a value grow, but it takes all of them to make it shrink.
            let source = Some(from).filter(|_| self.phase != Some(Phase::Descending));
            if self.update(to, None, source) {
                for edge in self.edges(to).rev() {
                    list.push_front(edge);
                }
            }
            self.record(vec![to], Some(taken), Some(&list))?;
        }
        Some(())
    }

    /// Gives a block's unknown its next value, from the current values or from `earlier` ones, and
    /// says whether that changed it. With a `source`, it only takes in what flows from there.
    fn update(
        &mut self,
        block: Point,
        earlier: Option<&IndexVec<Point, A::Value>>,
        source: Option<Point>,
    ) -> bool {
        let (analysis, values) = (self.analysis, earlier.unwrap_or(&self.values));
        let is_taken =
            |edge| source.is_none_or(|source| self.system.source(edge) == Node::Block(source));
        let equation = |edges: &dyn Fn(Edge<Point>) -> bool| {
            self.right_hand_side(block, values, &|edge| edges(edge) && is_taken(edge))
        };
        let value = match self.phase.zip(analysis.widening()) {
            Some((phase, widening)) if self.system.points.loops().is_head(block) => {
                let jump = phase.at_head(self.system.points, widening, &values[block], equation);
                let plain = if phase == Phase::Ascending { &jump.new } else { &jump.old };
                self.jumps.extend((jump.result != *plain).then(|| (block, jump.clone())));
                jump.result
            }
            _ if source.is_some() => equation(&|_| true).joined(&values[block]),
            _ => equation(&|_| true),
        };
        let has_changed = value != self.values[block];
        self.values[block] = value;
        has_changed
    }

    /// Evaluates the equation of a block's unknown, with the operands that come along `edges`.
    fn right_hand_side(
        &self,
        block: Point,
        values: &IndexVec<Point, A::Value>,
        edges: &dyn Fn(Edge<Point>) -> bool,
    ) -> A::Value {
        let (system, value) = (&self.system, |source: Point| values[source].clone());
        if self.unknowns == system.flow.direction.inflow() {
            system.inflow_along(block, edges, |source| system.outflow(&[source], value(source)))
        } else {
            system.outflow(&[block], system.inflow_along(block, edges, value))
        }
    }

    /// The blocks of the stage whose unknowns depend on that of `block`, in the given order.
    fn targets(&self, block: Point) -> std::vec::IntoIter<Point> {
        let mut targets = Vec::from_iter(self.system.flow.targets(block));
        targets.retain(|&target| {
            self.stage.binary_search_by_key(&self.rank[target], |&l| self.rank[l]).is_ok()
        });
        targets.sort_by_cached_key(|&target| self.rank[target]);
        targets.dedup();
        targets.into_iter()
    }

    fn edges(&self, from: Point) -> impl DoubleEndedIterator<Item = Item> + use<A> {
        self.targets(from).map(move |to| Item::Edge(from, to))
    }

    /// Writes down what there is before the very first step.
    fn start(&mut self, worklist: Option<&VecDeque<Item>>) -> Option<()> {
        if self.steps.is_empty() { self.record(Vec::new(), None, worklist) } else { Some(()) }
    }

    fn record(
        &mut self,
        evaluated: Vec<Point>,
        taken: Option<Item>,
        worklist: Option<&VecDeque<Item>>,
    ) -> Option<()> {
        self.cells += self.values.len();
        let worklist = worklist.map(|list| list.iter().copied().collect());
        let (values, phase) = (self.values.clone(), self.phase);
        let jumps = std::mem::take(&mut self.jumps);
        self.steps.push(Step { evaluated, taken, values, worklist, phase, jumps });
        (self.cells <= limits::TRACE_CELLS).then_some(())
    }
}
