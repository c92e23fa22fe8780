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
//!
//! An `l` is a *point*: a block in one context. Where facts come back from a procedure, one operand
//! is made of two values: what has gone round the procedure, and what has come through it.

use super::flow::{Direction, Flow};
use super::framework::Analysis;
use crate::cfg::{Call, Edge, EdgeKind, Node, Point, Points};
use crate::lattice::Lattice;
use crate::syntax::RoutineId;

/// What flows into a point along one edge.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operand {
    /// ι.
    Boundary,
    /// `out` of a point.
    Outflow(Point),
    /// ψ of that, on the true or the false edge of a test.
    Branch(Point, EdgeKind),
    /// What a call or its return gives its procedure.
    Entered(Point),
    /// What is made of `out` at the call's other block, and at the procedure's far end.
    Left { round: Point, through: Point },
    /// ι for a procedure that is called from outside.
    Outside(RoutineId),
    /// What goes round this call if its procedure ends the program.
    Halted(Point),
}

impl Operand {
    /// The points whose `out` it is made of.
    pub fn sources(self) -> impl Iterator<Item = Point> {
        let both = match self {
            Operand::Boundary | Operand::Outside(_) | Operand::Halted(_) => [None, None],
            Operand::Outflow(source) | Operand::Branch(source, _) | Operand::Entered(source) => {
                [Some(source), None]
            }
            Operand::Left { round, through } => [Some(round), Some(through)],
        };
        both.into_iter().flatten()
    }
}

pub struct System<'a, A> {
    analysis: &'a A,
    pub points: &'a Points,
    pub flow: Flow<'a>,
}

impl<'a, A: Analysis> System<'a, A> {
    pub fn of(analysis: &'a A, points: &'a Points) -> System<'a, A> {
        let flow = Flow { graph: &points.graph, direction: analysis.direction() };
        System { analysis, points, flow }
    }

    /// The operand that an edge stands for. The two edges at the end of a call stand for the same.
    #[inline]
    pub fn operand(&self, edge: Edge<Point>) -> Operand {
        let (source, target) = self.flow.direction.ends(&[edge.from, edge.to]);
        let (into, out) = self.flow.direction.crossings();
        let along = |kind| self.flow.inlets(target).find(|inlet| inlet.0.kind == kind)?.1.block();
        match (source.block(), target.block(), edge.kind) {
            (None, Some(call), EdgeKind::Halt) => Operand::Halted(call),
            (None, Some(end), kind) if kind == into => {
                Operand::Outside(self.analysis.cfg().routine_of(self.points.block(end)))
            }
            (None, ..) => Operand::Boundary,
            (Some(source), _, EdgeKind::Next) => Operand::Outflow(source),
            (Some(test), _, EdgeKind::False | EdgeKind::True) => Operand::Branch(test, edge.kind),
            (Some(source), _, kind) if kind == into => Operand::Entered(source),
            (Some(source), ..) => Operand::Left {
                round: along(EdgeKind::Round).unwrap_or(source),
                through: along(out).unwrap_or(source),
            },
        }
    }

    /// What `in(point)` joins, as an equation is written: ι first, then in text order, and each
    /// just once.
    pub fn written_operands(&self, point: Point) -> Vec<Operand> {
        let written = |(edge, _)| match self.operand(edge) {
            Operand::Branch(test, _) if !self.analysis.edges_tell() => Operand::Outflow(test),
            operand => operand,
        };
        let mut operands = Vec::from_iter(self.flow.inlets(Node::Block(point)).map(written));
        operands.sort_by_cached_key(|operand| operand.sources().next());
        operands.dedup();
        operands
    }

    /// Whether the equation is just `in(point) = out(source)`.
    pub fn follows(&self, point: Point, source: Point) -> bool {
        let mut inlets = self.flow.inlets(Node::Block(point));
        let is_source = |(edge, from): (Edge<Point>, _)| {
            edge.kind == EdgeKind::Next && from == Node::Block(source)
        };
        inlets.len() == 1 && inlets.all(is_source)
    }

    /// `in(point)`, given `out` of the other points.
    pub fn inflow(&self, point: Point, outflow: impl FnMut(Point) -> A::Value) -> A::Value {
        self.inflow_along(point, &|_| true, outflow)
    }

    /// The same, with only some of its operands.
    pub fn inflow_along(
        &self,
        point: Point,
        edges: &dyn Fn(Edge<Point>) -> bool,
        mut outflow: impl FnMut(Point) -> A::Value,
    ) -> A::Value {
        let (mut joined, mut has_left) = (self.analysis.bottom(), false);
        for (edge, _) in self.flow.inlets(Node::Block(point)).filter(|&(edge, _)| edges(edge)) {
            let is_left = matches!(self.operand(edge), Operand::Left { .. });
            if !(is_left && std::mem::replace(&mut has_left, true)) {
                joined.join(&self.along(edge, &mut outflow));
            }
        }
        joined
    }

    /// The value of an edge's operand, given `out` of its sources.
    #[inline]
    pub fn along(&self, edge: Edge<Point>, mut outflow: impl FnMut(Point) -> A::Value) -> A::Value {
        let analysis = self.analysis;
        let told = |mut value| {
            if edge.kind != EdgeKind::Next {
                analysis.edge(self.points.between_blocks(edge), &mut value);
            }
            value
        };
        match self.operand(edge) {
            Operand::Boundary => told(analysis.boundary()),
            Operand::Outflow(source) => outflow(source),
            Operand::Branch(test, _) => told(outflow(test)),
            Operand::Entered(source) => {
                let mut value = outflow(source);
                analysis.calls().enter(self.call(source), &mut value);
                value
            }
            Operand::Left { round, through } => {
                analysis.calls().leave(self.call(round), outflow(round), outflow(through))
            }
            Operand::Outside(routine) => analysis.calls().outside(routine),
            Operand::Halted(call) => analysis.calls().halted(self.call(call)),
        }
    }

    /// For the point of a call or of its return.
    pub fn call(&self, point: Point) -> &'a Call {
        self.analysis.cfg().call_at(self.points.block(point)).expect("only a call has such an edge")
    }

    /// `out` of a chain of points, given what flows into it.
    #[inline]
    pub fn outflow(&self, points: &[Point], mut value: A::Value) -> A::Value {
        for &point in self.flow.direction.along(points.iter()) {
            self.analysis.transfer_at(point, self.points.block(point), &mut value);
        }
        value
    }

    /// Each point that the boundary value flows into, with what arrives there.
    pub fn at_boundary(&self) -> impl Iterator<Item = (Point, A::Value)> {
        self.flow.outlets(self.flow.boundary()).filter_map(|(edge, target)| {
            Some((target.block()?, self.along(edge, |_| self.analysis.bottom())))
        })
    }

    /// The node that facts come from along an edge.
    pub fn source(&self, edge: Edge<Point>) -> Node<Point> {
        if self.flow.direction == Direction::Forward { edge.from } else { edge.to }
    }
}
