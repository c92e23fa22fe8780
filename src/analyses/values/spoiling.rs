//! Which other call has spoiled a value. Calls that share a context are joined at the entry of
//! their procedure, and each gets back what all have put in.

use std::cell::OnceCell;
use std::collections::VecDeque;

use rustc_hash::FxHashSet;

use super::analysis::Values;
use super::origins::{call_name, shown};
use super::step::Step;
use super::words::Words;
use crate::cfg::{BlockId, BlockKind, Edge, EdgeKind, Node, Point, Var};
use crate::dataflow::{Analysis, Operand, Side, Solution};
use crate::limits;
use crate::text::list;

/// The same analysis with other lengths of call strings, each solved when first asked for.
pub struct OtherLengths<'a, D: Words> {
    own: &'a Solution<Values<D>>,
    others: [OnceCell<Option<Solution<Values<D>>>>; limits::CONTEXT + 1],
}

impl<'a, D: Words> OtherLengths<'a, D> {
    pub fn of(own: &'a Solution<Values<D>>) -> OtherLengths<'a, D> {
        OtherLengths { own, others: Default::default() }
    }

    /// `None` if that would keep a hover waiting.
    fn with(&self, length: usize) -> Option<&Solution<Values<D>>> {
        let solve = || {
            let points = self.own.analysis.cfg().points(length);
            let is_small = !points.is_refused && points.ids().len() <= limits::COMPARED_POINTS;
            is_small.then(|| Solution::of(self.own.analysis.clone(), points))
        };
        self.others[length].get_or_init(solve).as_ref()
    }

    /// What a longer call string would make of a variable, or else what a shorter one would.
    pub fn remark(&self, at: (BlockId, Side), x: Var) -> Option<String> {
        let (cfg, length) = (self.own.analysis.cfg(), self.own.points.length);
        let is_large = self.own.points.ids().len() > limits::COMPARED_POINTS;
        if cfg.calls.len() < 2 || is_large || self.own.points.is_refused {
            return None;
        }
        let value = |solution: &Solution<Values<D>>| Some(solution.at(at.0, at.1).lifted()?.get(x));
        let own = value(self.own)?;
        let sharper = (length + 1..=limits::CONTEXT).find_map(|longer| {
            let other = value(self.with(longer)?)?;
            (other != own && other.is_below(&own)).then_some((longer, other))
        });
        if let Some((longer, sharp)) = sharper {
            let spoiled = spoiler(self.own, at, x)
                .map_or(String::new(), |cause| format!("It is spoiled by {cause}. "));
            return Some(format!("{spoiled}With `context: {longer}` it is {}", shown(&sharp)));
        }
        let shorter = self.with(length.checked_sub(1)?)?;
        let coarse = value(shorter).filter(|other| *other != own && own.is_below(other))?;
        let spoiled =
            spoiler(shorter, at, x).map_or(String::new(), |cause| format!(", spoiled by {cause}"));
        Some(format!("With `context: {}` it would be {}{spoiled}", length - 1, shown(&coarse)))
    }
}

/// Goes back through all that a value is computed from, up to the nearest entry at which another
/// call brings a value that the call on this way does not.
fn spoiler<D: Words>(
    solution: &Solution<Values<D>>,
    at: (BlockId, Side),
    x: Var,
) -> Option<String> {
    let (cfg, points, system) = (solution.analysis.cfg(), &solution.points, solution.system());
    let mut waiting = VecDeque::from_iter(points.of(at.0).map(|point| (Step::new(point, at.1), x)));
    let mut seen = FxHashSet::default();
    while let Some((step, x)) = waiting.pop_front().filter(|_| seen.len() < limits::WITNESS_BLOCKS)
    {
        let block = points.block(step.point);
        if !seen.insert((step.clone(), x)) {
            continue;
        }
        if step.side == Side::Exit {
            let (before, reads) = (step.to(step.point, Side::Entry), cfg.reads(block).iter());
            // A test may have told something of `x` by the others that it reads.
            if cfg.defined(block) == Some(x) || matches!(cfg.kind(block), BlockKind::Test(_)) {
                waiting.extend(reads.map(|&y| (before.clone(), y)));
            }
            waiting.extend((cfg.assigned(block) != Some(x)).then_some((before, x)));
            continue;
        }
        if let Some(cause) = step.call().and_then(|own| other_calls(solution, step.point, own, x)) {
            return Some(cause);
        }
        for &edge in points.graph.incoming(Node::Block(step.point)) {
            match system.operand(edge) {
                Operand::Outflow(source) | Operand::Branch(source, _) => {
                    waiting.push_back((step.to(source, Side::Exit), x));
                }
                Operand::Entered(call) => {
                    let passed = cfg.passed(system.call(call)).find(|&(own, _)| own == x);
                    let read = passed.into_iter().flat_map(|(_, a)| cfg.terms.variables_in(a));
                    let variables = read.chain(cfg.globals.contains(x).then_some(x));
                    if let Some(outside) = step.out_by(call) {
                        waiting.extend(variables.map(|y| (outside.clone(), y)));
                    }
                }
                Operand::Left { round, through } => {
                    let copy = system.call(round).copies().find(|copy| copy.target == x);
                    waiting.extend(match copy {
                        Some(copy) => step.in_by(round, through).zip(Some(copy.result)),
                        None if cfg.globals.contains(x) => step.in_by(round, through).zip(Some(x)),
                        None => Some((step.to(round, Side::Exit), x)),
                    });
                }
                Operand::Boundary | Operand::Outside(_) | Operand::Halted(_) => {}
            }
        }
    }
    None
}

/// "the call at 6, which comes to `f` with `z` = 87 and not 0".
fn other_calls<D: Words>(
    solution: &Solution<Values<D>>,
    entry: Point,
    own_call: Point,
    x: Var,
) -> Option<String> {
    let (cfg, points) = (solution.analysis.cfg(), &solution.points);
    let edges = points.graph.incoming(Node::Block(entry));
    let brought = |edge: &Edge<Point>| Some(solution.along(*edge).lifted()?.get(x));
    let is_own =
        |edge: &&Edge<Point>| edge.kind == EdgeKind::Call && edge.from == Node::Block(own_call);
    let own = brought(edges.iter().find(is_own)?)?;
    let others = edges.iter().filter_map(|edge| Some((edge.from.block()?, brought(edge)?)));
    let others = Vec::from_iter(others.filter(|(_, other)| !other.is_below(&own)).take(3));
    let (name, routine) =
        (cfg.terms.name(x), &cfg.routines[cfg.routine_of(points.block(entry))].name);
    let each = others.iter().map(|(call, value)| {
        format!("{}, where `{name}` is {}", call_name(cfg, points, *call), shown(value))
    });
    (!others.is_empty()).then(|| {
        let own = format!("{}, where it is {}", call_name(cfg, points, own_call), shown(&own));
        format!("{}: at the entry of `{routine}` that is joined with {own}", list(each, "and by"))
    })
}
