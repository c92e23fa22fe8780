//! Where the value of a variable comes from. The search goes back from a point for as long as the
//! value stays as it is, and so ends at assignments, tests, joins and widenings.

use std::collections::VecDeque;

use rustc_hash::FxHashSet;

use super::analysis::Values;
use super::domain::State;
use super::step::Step;
use super::words::Words;
use crate::analyses::why::broken;
use crate::cfg::{
    BlockKind, Cfg, Edge, EdgeKind, Node, Point, Points, Row, Term, Var, show_context,
};
use crate::dataflow::{Analysis, Jump, Operand, Side, Solution};
use crate::lattice::join_all;
use crate::limits::WIDENING_ROUNDS;
use crate::text::{list, shorten};

/// The characters of an expression or a value in a sentence.
const LONGEST: usize = 40;

/// For a point whose state is not ⊥. `None` if nothing is found within `reach` blocks.
pub fn of<D: Words>(
    solution: &Solution<Values<D>>,
    (row, side): (Row, Side),
    x: Var,
    reach: usize,
) -> Option<String> {
    const MOST: usize = 3;
    let cfg = solution.analysis.cfg();
    if cfg.arrays.contains(x) {
        return Some("one value stands for all its cells, and they may start with any".into());
    }
    let (points, value) = (&*solution.points, solution.of_variable((row, side), x));
    let own = |point| Some((point, solution.at(point, side).lifted()?.get(x)));
    let each = Vec::from_iter(points.of(row).filter_map(own));
    if each.iter().any(|(_, own)| *own != value) {
        let each = each.iter().map(|(point, own)| {
            format!("{} in {}", shown(own), show_context(points.context(cfg, *point)))
        });
        return Some(format!("that is the join of its contexts, with {}", list(each, "and")));
    }
    let waiting = each.iter().map(|&(point, _)| Step::new(point, side)).collect();
    let mut search = Search { solution, cfg, points, x, value, waiting, found: Vec::new() };
    let mut seen = FxHashSet::default();
    while search.found.len() <= MOST
        && seen.len() / 2 < reach
        && let Some(step) = search.waiting.pop_front()
    {
        match step.side {
            _ if !seen.insert(step.clone()) => {}
            Side::Exit => search.through(&step),
            Side::Entry => search.ahead_of(&step),
        }
    }
    let mut found = search.found;
    if found.len() > MOST || (!found.is_empty() && !search.waiting.is_empty()) {
        found.truncate(MOST);
        found.push("…".into());
    }
    (!found.is_empty()).then(|| found.join("; or "))
}

/// "the call at 4", with its context if it has several.
pub(super) fn call_name(cfg: &Cfg, points: &Points, call: Point) -> String {
    let block = points.block(call);
    match points.of(block).len() {
        1 => format!("the call at {}", cfg.label(block)),
        _ => format!(
            "the call at {} in {}",
            cfg.label(block),
            show_context(points.context(cfg, call))
        ),
    }
}

struct Search<'a, D: Words> {
    solution: &'a Solution<Values<D>>,
    cfg: &'a Cfg,
    points: &'a Points,
    x: Var,
    value: D,
    /// Points at which `x` has that value.
    waiting: VecDeque<Step>,
    found: Vec<String>,
}

impl<D: Words> Search<'_, D> {
    /// Several contexts may give the same reason.
    fn find(&mut self, reason: String) {
        if !self.found.contains(&reason) {
            self.found.push(reason);
        }
    }

    fn through(&mut self, step: &Step) {
        let (cfg, x, point) = (self.cfg, self.x, step.point);
        let block = self.points.block(point);
        let label = cfg.label(block);
        match *cfg.kind(block) {
            BlockKind::Read(y) if y == x => self.find(format!("it is read in at {label}")),
            BlockKind::Assign(y, a) if y == x => {
                let operands = self.operands(point, a, None);
                self.find(format!("{label} assigns it {}{operands}", self.quote(a)));
            }
            BlockKind::Broken => self.find(broken(cfg, block)),
            BlockKind::Assert(b) if self.is_changed(point) => {
                let (told, noun) = (self.told(point, b), cfg.assertion_noun(block));
                self.find(format!("the {noun} {} at {label} has held{told}", self.quote(b)));
            }
            _ => self.waiting.push_back(step.to(point, Side::Entry)),
        }
    }

    fn ahead_of(&mut self, step: &Step) {
        let (cfg, points, block) = (self.cfg, self.points, self.points.block(step.point));
        let edges = points.graph.incoming(Node::Block(step.point));
        if let [only] = edges {
            return self.along(step, *only);
        }
        // The two edges into a return bring one value.
        let edges = edges.iter().filter(|edge| edge.kind != EdgeKind::Round);
        let arrives = |&edge: &_| Some((edge, self.solution.along(edge).lifted()?.get(self.x)));
        let arriving: Vec<(Edge<Point>, D)> = edges.filter_map(arrives).collect();
        let label = cfg.label(block);
        let joined = |is_wanted: &dyn Fn(Edge<Point>) -> bool| {
            let wanted = arriving.iter().filter(|&&(edge, _)| is_wanted(edge));
            join_all(wanted.map(|(_, value)| value.clone())).is_some_and(|all| all == self.value)
        };
        // What comes into a loop may account for all of the value, whatever ∇ did on the way.
        if !joined(&|edge| !points.comes_round(edge)) {
            let left = || {
                format!("{} got that before narrowing, and Δ left it so", self.cycle(step.point))
            };
            if let Some(reason) =
                self.widened(step.point).or_else(|| (!joined(&|_| true)).then(left))
            {
                return self.find(reason);
            }
        }
        if arriving.iter().all(|(_, value)| *value == self.value) {
            return arriving.into_iter().for_each(|(edge, _)| self.along(step, edge));
        }
        let each = arriving.iter().map(|(edge, value)| {
            let is_twice = points.graph.outgoing(edge.from).iter().all(|out| out.to == edge.to);
            let label = |point| cfg.label(points.block(point));
            let source = match (edge.from.block(), edge.kind) {
                (None, EdgeKind::Call) => "outside".into(),
                (None, _) => "the start".into(),
                (Some(call), EdgeKind::Call) => call_name(cfg, points, call),
                (Some(test), kind) if is_twice && let Some(kind) = kind.name() => {
                    format!("the {kind} edge of {}", label(test))
                }
                (Some(source), _) => label(source).to_string(),
            };
            format!("{} from {source}", shown(value))
        });
        let what = if *cfg.kind(block) == BlockKind::Entry { "calls" } else { "paths" };
        self.find(format!("{what} join at {label}, with {}", list(each, "and")));
    }

    /// What a head is the head of.
    fn cycle(&self, head: Point) -> String {
        let block = self.points.block(head);
        match self.cfg.kind(block) {
            BlockKind::Entry | BlockKind::CallReturn(_) => {
                format!("the cycle of calls and returns at {}", self.cfg.label(block))
            }
            _ => format!("the loop at {}", self.cfg.label(block)),
        }
    }

    /// The last ∇ that made `x` jump at a head, and what Δ made of that.
    fn widened(&self, head: Point) -> Option<String> {
        let of_x = |jump: &Jump<State<D>>| {
            let [old, new, result] = [&jump.old, &jump.new, &jump.result].map(State::lifted);
            Some([old?, new?, result?].map(|store| store.get(self.x)))
        };
        let mut jumps = self.solution.jumps(head).iter().filter_map(of_x);
        let [old, new, result] = jumps.rfind(|[_, new, result]| new != result)?;
        let cycle = self.cycle(head);
        let cause = match old == new {
            true => format!("{cycle} had not settled in {WIDENING_ROUNDS} rounds"),
            false => {
                format!("round {cycle} it grew from {} to {}", shown(&old), shown(&new))
            }
        };
        let then = match self.value.is_below(&result) {
            _ if self.value == result => String::new(),
            true => format!(", and narrowing (Δ) brought it back to {}", shown(&self.value)),
            false => format!(", and later rounds joined that to {}", shown(&self.value)),
        };
        Some(format!("{cause}, so widening (∇) made it {}{then}", shown(&result)))
    }

    fn along(&mut self, step: &Step, edge: Edge<Point>) {
        let (cfg, x, system) = (self.cfg, self.x, self.solution.system());
        let label = |point| cfg.label(self.points.block(point));
        let callee = |call| &cfg.routines[system.call(call).callee].name;
        match system.operand(edge) {
            Operand::Boundary | Operand::Halted(_) => {
                self.find("it has its unknown first value, from the start".into());
            }
            Operand::Outside(routine) => {
                let name = &cfg.routines[routine].name;
                self.find(format!("`{name}` may be called from outside, with any values"));
            }
            Operand::Branch(test, kind)
                if let Some(b) = cfg.test_of(self.points.between_blocks(edge))
                    && self.is_changed(test) =>
            {
                let (truth, told) = (kind == EdgeKind::True, self.told(test, b));
                self.find(format!(
                    "the test {} at {} is {truth}{told}",
                    self.quote(b),
                    label(test)
                ));
            }
            Operand::Outflow(source) | Operand::Branch(source, _) => {
                self.waiting.push_back(step.to(source, Side::Exit));
            }
            Operand::Entered(call) => match cfg.passed(system.call(call)).find(|own| own.0 == x) {
                _ if step.out_by(call).is_none() => {}
                Some((_, a)) => {
                    let (name, operands) =
                        (call_name(cfg, self.points, call), self.operands(call, a, None));
                    self.find(format!("{name} passes it {}{operands}", self.quote(a)));
                }
                None if cfg.globals.contains(x) => self.waiting.extend(step.out_by(call)),
                None => {
                    self.find(format!("it has no value yet at the entry of `{}`", callee(call)))
                }
            },
            Operand::Left { round, through } => {
                match system.call(round).copies().find(|copy| copy.target == x) {
                    Some(copy) => self.find(format!(
                        "the call at {} gives it `{}`, as that is at the exit of `{}`",
                        label(round),
                        cfg.terms.name(copy.result),
                        callee(round)
                    )),
                    None if cfg.globals.contains(x) => {
                        self.waiting.extend(step.in_by(round, through));
                    }
                    None => self.waiting.push_back(step.to(round, Side::Exit)),
                }
            }
        }
    }

    /// Whether `x` has another value where it comes to this point.
    fn is_changed(&self, point: Point) -> bool {
        self.cfg.reads(self.points.block(point)).contains(&self.x)
            && self.solution.of_variable((point, Side::Entry), self.x) != self.value
    }

    /// What a test has started from.
    fn told(&self, test: Point, b: Term) -> String {
        let before = shown(&self.solution.of_variable((test, Side::Entry), self.x));
        format!("{}, and that leaves this much of {before}", self.operands(test, b, Some(self.x)))
    }

    fn operands(&self, point: Point, term: Term, except: Option<Var>) -> String {
        let state = self.solution.at(point, Side::Entry);
        let values = values_in(self.cfg, &state, term, |x, _| Some(x) != except);
        if values.is_empty() { values } else { format!(", where {values}") }
    }

    fn quote(&self, term: Term) -> String {
        format!("`{}`", shorten(&self.cfg.terms.show(term), LONGEST))
    }
}

/// `` `x` is odd and `y` is even ``, for the `wanted` variables of `term`.
pub fn values_in<D: Words>(
    cfg: &Cfg,
    state: &State<D>,
    term: Term,
    wanted: impl Fn(Var, &D) -> bool,
) -> String {
    let Some(store) = state.lifted() else { return String::new() };
    let variables = cfg.variables.emptied().with(cfg.terms.variables_in(term));
    let values = variables.iter().map(|x| (x, store.get(x))).filter(|(x, value)| wanted(*x, value));
    list(values.map(|(x, value)| format!("`{}` is {}", cfg.terms.name(x), shown(&value))), "and")
}

pub(super) fn shown(value: &impl Words) -> String {
    shorten(&value.show(), LONGEST).into()
}

/// Why the state at a point is ⊥: the nearest place that a run gets to, but not past.
pub fn of_bottom<D: Words>(
    solution: &Solution<Values<D>>,
    (row, side): (Row, Side),
    reach: usize,
) -> Option<String> {
    let (cfg, points) = (solution.analysis.cfg(), &solution.points);
    let into = |point| points.graph.incoming(Node::Block(point));
    let first = points.of(row).flat_map(|point| match side {
        Side::Entry => into(point),
        Side::Exit => points.graph.outgoing(Node::Block(point)),
    });
    let (mut waiting, mut seen) = (VecDeque::from_iter(first), FxHashSet::default());
    while let Some(edge) = waiting.pop_front().filter(|_| seen.len() < reach) {
        let Some(point) = edge.from.block().filter(|&point| seen.insert((point, edge.kind))) else {
            continue;
        };
        let (source, state) = (points.block(point), solution.at(point, Side::Entry));
        let label = cfg.label(source);
        if state.lifted().is_none() {
            // The calls that lead there are no cause of what a return lacks.
            waiting.extend(into(point).iter().filter(|_| edge.kind != EdgeKind::Return));
            continue;
        }
        let has_no_value = |&&a: &&Term| {
            state.lifted().is_some_and(|store| solution.analysis.value(store, a).is_none())
        };
        let term = match (cfg.call_at(source), edge.kind) {
            (_, EdgeKind::Return) => continue,
            (Some(call), _) => match call.arguments.iter().find(has_no_value) {
                Some(&argument) => argument,
                None => return Some(format!("the call at {label} never returns")),
            },
            (None, _) => *cfg.evaluated(source).last()?,
        };
        let text = shorten(&cfg.terms.show(term), LONGEST).into_owned();
        let cause = match cfg.kind(source) {
            BlockKind::Test(_) => {
                format!("the test `{text}` at {label} is never {}", edge.kind == EdgeKind::True)
            }
            BlockKind::Assert(_) => {
                format!("the {} `{text}` at {label} never holds", cfg.assertion_noun(source))
            }
            _ if matches!(term, Term::Expression(_)) => {
                return Some(format!("`{text}` at {label} always divides by zero"));
            }
            _ => format!("`{text}` at {label} has no value"),
        };
        let values = values_in(cfg, &state, term, |_, value| *value != D::TOP);
        return Some(if values.is_empty() { cause } else { format!("{cause}, as {values}") });
    }
    None
}
