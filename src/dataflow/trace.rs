//! The solvers of the lectures, as they are done by hand: one unknown for each block, and every
//! step written down.

use std::collections::VecDeque;

use super::flow::Side;
use super::framework::Analysis;
use super::system::System;
use crate::cfg::{BlockId, Node};
use crate::ids::{IndexVec, index_vec};
use crate::lattice::Lattice;
use crate::limits;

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
    pub evaluated: Vec<BlockId>,
    /// The item that was taken from the worklist.
    pub taken: Option<Item>,
    /// These two are as the step leaves them.
    pub values: IndexVec<BlockId, V>,
    pub worklist: Option<Vec<Item>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Item {
    Block(BlockId),
    /// In the direction in which facts flow.
    Edge(BlockId, BlockId),
}

impl<V> Trace<V> {
    pub fn evaluations(&self) -> usize {
        self.steps.iter().map(|step| step.evaluated.len()).sum()
    }

    /// Each step, with the values from before it.
    pub fn transitions(&self) -> impl Iterator<Item = (&IndexVec<BlockId, V>, &Step<V>)> {
        [&self.start].into_iter().chain(&self.steps).map(|before| &before.values).zip(&self.steps)
    }
}

/// `None` if it would have more than `limits::TRACE_CELLS`.
pub fn trace<A: Analysis>(analysis: &A, method: Method) -> Option<Trace<A::Value>> {
    let flow = analysis.flow();
    let inflow = flow.direction.inflow();
    let unknowns =
        method.unknowns.filter(|_| method.solver != Solver::EdgeWorklist).unwrap_or(inflow);
    let graph = flow.graph;
    let mut order: Vec<BlockId> = graph.blocks().collect();
    if method.order == Order::Flow {
        order = flow.direction.along(graph.reverse_postorder().into_iter()).collect();
    }
    let mut rank = index_vec![0; order.len()];
    for (place, &block) in order.iter().enumerate() {
        rank[block] = place;
    }

    let values = index_vec![analysis.bottom(); order.len()];
    let mut tracer = Tracer {
        analysis,
        system: System::of(analysis),
        unknowns,
        order,
        rank,
        values,
        steps: Vec::new(),
        cells: 0,
    };
    match method.solver {
        Solver::Kleene => tracer.rounds(false),
        Solver::RoundRobin => tracer.rounds(true),
        Solver::Worklist => tracer.worklist(),
        Solver::EdgeWorklist => tracer.edge_worklist(),
    }?;
    let mut steps = tracer.steps.into_iter();
    Some(Trace { unknowns, start: steps.next()?, steps: steps.collect() })
}

struct Tracer<'a, A: Analysis> {
    analysis: &'a A,
    system: System<'a, A>,
    unknowns: Side,
    order: Vec<BlockId>,
    rank: IndexVec<BlockId, usize>,
    values: IndexVec<BlockId, A::Value>,
    steps: Vec<Step<A::Value>>,
    cells: usize,
}

impl<A: Analysis> Tracer<'_, A> {
    fn rounds(&mut self, in_place: bool) -> Option<()> {
        self.record(Vec::new(), None, None)?;
        loop {
            let before = self.values.clone();
            for &block in &self.order {
                self.values[block] =
                    self.right_hand_side(block, if in_place { &self.values } else { &before });
            }
            self.record(self.order.clone(), None, None)?;
            if self.values == before {
                return Some(());
            }
        }
    }

    fn worklist(&mut self) -> Option<()> {
        let mut queue: VecDeque<Item> =
            self.order.iter().map(|&block| Item::Block(block)).collect();
        self.record(Vec::new(), None, Some(&queue))?;
        while let Some(taken @ Item::Block(block)) = queue.pop_front() {
            let value = self.right_hand_side(block, &self.values);
            if value != self.values[block] {
                self.values[block] = value;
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

    fn edge_worklist(&mut self) -> Option<()> {
        let boundary = self.system.flow.boundary();
        for (block, value) in self.system.contributions(boundary, self.analysis.boundary()) {
            self.values[block].join(&value);
        }
        let mut list: VecDeque<Item> =
            self.order.iter().flat_map(|&from| self.edges(from)).collect();
        self.record(Vec::new(), None, Some(&list))?;
        while let Some(taken @ Item::Edge(from, to)) = list.pop_front() {
            let outflow = self.system.outflow(&[from], self.values[from].clone());
            let mut has_grown = false;
            for (target, value) in self.system.contributions(Node::Block(from), outflow) {
                has_grown |= target == to && self.values[to].join(&value);
            }
            if has_grown {
                for edge in self.edges(to).rev() {
                    list.push_front(edge);
                }
            }
            self.record(vec![to], Some(taken), Some(&list))?;
        }
        Some(())
    }

    /// Evaluates the equation of a block's unknown.
    fn right_hand_side(&self, block: BlockId, values: &IndexVec<BlockId, A::Value>) -> A::Value {
        let system = &self.system;
        if self.unknowns == system.flow.direction.inflow() {
            system.inflow(block, |source| system.outflow(&[source], values[source].clone()))
        } else {
            system.outflow(&[block], system.inflow(block, |source| values[source].clone()))
        }
    }

    /// The blocks whose unknowns depend on that of `block`, in the given order.
    fn targets(&self, block: BlockId) -> std::vec::IntoIter<BlockId> {
        let mut targets = Vec::from_iter(self.system.flow.targets(block));
        targets.sort_by_key(|&target| self.rank[target]);
        targets.dedup();
        targets.into_iter()
    }

    fn edges(&self, from: BlockId) -> impl DoubleEndedIterator<Item = Item> + use<A> {
        self.targets(from).map(move |to| Item::Edge(from, to))
    }

    fn record(
        &mut self,
        evaluated: Vec<BlockId>,
        taken: Option<Item>,
        worklist: Option<&VecDeque<Item>>,
    ) -> Option<()> {
        self.cells += self.values.len();
        let worklist = worklist.map(|list| list.iter().copied().collect());
        (self.cells <= limits::TRACE_CELLS).then(|| {
            self.steps.push(Step { evaluated, taken, values: self.values.clone(), worklist })
        })
    }
}
