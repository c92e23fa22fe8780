//! Where the value of a variable comes from. The search goes back from a point for as long as the
//! value stays as it is, and so ends at assignments, tests, joins and widenings.

use std::collections::VecDeque;

use rustc_hash::FxHashSet;

use super::analysis::Values;
use super::domain::State;
use super::words::Words;
use crate::analyses::why::broken;
use crate::cfg::{BlockId, BlockKind, Cfg, Edge, EdgeKind, Node, Term, Var};
use crate::dataflow::{Analysis, Jump, Side, Solution};
use crate::lattice::join_all;
use crate::limits::WIDENING_ROUNDS;
use crate::text::{list, shorten};

/// The characters of an expression or a value in a sentence.
const LONGEST: usize = 40;

/// For a point whose state is not ⊥. `None` if nothing is found within `reach` blocks.
pub fn of<D: Words>(
    solution: &Solution<Values<D>>,
    at: (BlockId, Side),
    x: Var,
    reach: usize,
) -> Option<String> {
    const MOST: usize = 3;
    let cfg = solution.analysis.cfg();
    if cfg.arrays.contains(x) {
        return Some("one value stands for all its cells, and they may start with any".into());
    }
    let value = solution.of_variable(at, x);
    let mut search = Search { solution, cfg, x, value, waiting: [at].into(), found: Vec::new() };
    let mut seen = FxHashSet::default();
    while search.found.len() <= MOST
        && seen.len() / 2 < reach
        && let Some((block, side)) = search.waiting.pop_front()
    {
        match side {
            _ if !seen.insert((block, side)) => {}
            Side::Exit => search.through(block),
            Side::Entry => search.ahead_of(block),
        }
    }
    let mut found = search.found;
    if found.len() > MOST || (!found.is_empty() && !search.waiting.is_empty()) {
        found.truncate(MOST);
        found.push("…".into());
    }
    (!found.is_empty()).then(|| found.join("; or "))
}

struct Search<'a, D: Words> {
    solution: &'a Solution<Values<D>>,
    cfg: &'a Cfg,
    x: Var,
    value: D,
    /// Points at which `x` has that value.
    waiting: VecDeque<(BlockId, Side)>,
    found: Vec<String>,
}

impl<D: Words> Search<'_, D> {
    fn through(&mut self, block: BlockId) {
        let (cfg, x, label) = (self.cfg, self.x, self.cfg.label(block));
        match *cfg.kind(block) {
            BlockKind::Read(y) if y == x => self.found.push(format!("it is read in at {label}")),
            BlockKind::Assign(y, a) if y == x => {
                let operands = self.operands(block, a, None);
                self.found.push(format!("{label} assigns it {}{operands}", self.quote(a)));
            }
            BlockKind::Broken => self.found.push(broken(cfg, block)),
            BlockKind::Assert(b) if self.is_changed(block) => {
                let told = self.told(block, b);
                self.found
                    .push(format!("the assertion {} at {label} has held{told}", self.quote(b)));
            }
            _ => self.waiting.push_back((block, Side::Entry)),
        }
    }

    fn ahead_of(&mut self, block: BlockId) {
        let edges = self.cfg.graph.incoming(Node::Block(block));
        if let [only] = edges {
            return self.along(*only);
        }
        let arrives = |&edge: &Edge| Some((edge, self.solution.along(edge).lifted()?.get(self.x)));
        let arriving: Vec<(Edge, D)> = edges.iter().filter_map(arrives).collect();
        let (label, loops) = (self.cfg.label(block), self.cfg.loops());
        let joined = |is_wanted: &dyn Fn(Edge) -> bool| {
            let wanted = arriving.iter().filter(|&&(edge, _)| is_wanted(edge));
            join_all(wanted.map(|(_, value)| value.clone())).is_some_and(|all| all == self.value)
        };
        // What comes into a loop may account for all of the value, whatever ∇ did on the way.
        if !joined(&|edge| !loops.goes_back(edge)) {
            let left =
                || format!("the loop at {label} got that before narrowing, and Δ left it so");
            if let Some(reason) = self.widened(block).or_else(|| (!joined(&|_| true)).then(left)) {
                return self.found.push(reason);
            }
        }
        if arriving.iter().all(|(_, value)| *value == self.value) {
            return arriving.into_iter().for_each(|(edge, _)| self.along(edge));
        }
        let each = arriving.iter().map(|(edge, value)| {
            let is_twice = self.cfg.graph.outgoing(edge.from).iter().all(|out| out.to == edge.to);
            let source = match (edge.from.block().map(|l| self.cfg.label(l)), edge.kind.name()) {
                (None, _) => "the start".into(),
                (Some(test), Some(kind)) if is_twice => format!("the {kind} edge of {test}"),
                (Some(label), _) => label.to_string(),
            };
            format!("{} from {source}", shown(value))
        });
        self.found.push(format!("paths join at {label}, with {}", list(each, "and")));
    }

    /// The last ∇ that made `x` jump at a head, and what Δ made of that.
    fn widened(&self, head: BlockId) -> Option<String> {
        let of_x = |jump: &Jump<State<D>>| {
            let [old, new, result] = [&jump.old, &jump.new, &jump.result].map(State::lifted);
            Some([old?, new?, result?].map(|store| store.get(self.x)))
        };
        let mut jumps = self.solution.jumps(head).iter().filter_map(of_x);
        let [old, new, result] = jumps.rfind(|[_, new, result]| new != result)?;
        let label = self.cfg.label(head);
        let cause = match old == new {
            true => format!("the loop at {label} had not settled in {WIDENING_ROUNDS} rounds"),
            false => {
                format!("round the loop at {label} it grew from {} to {}", shown(&old), shown(&new))
            }
        };
        let then = match self.value.is_below(&result) {
            _ if self.value == result => String::new(),
            true => format!(", and narrowing (Δ) brought it back to {}", shown(&self.value)),
            false => format!(", and later rounds joined that to {}", shown(&self.value)),
        };
        Some(format!("{cause}, so widening (∇) made it {}{then}", shown(&result)))
    }

    fn along(&mut self, edge: Edge) {
        let Some(source) = edge.from.block() else {
            return self.found.push("it has its unknown first value, from the start".into());
        };
        match self.cfg.test_of(edge) {
            Some(b) if self.is_changed(source) => {
                let (label, truth) = (self.cfg.label(source), edge.kind == EdgeKind::True);
                let told = self.told(source, b);
                self.found.push(format!("the test {} at {label} is {truth}{told}", self.quote(b)));
            }
            _ => self.waiting.push_back((source, Side::Exit)),
        }
    }

    /// Whether `x` has another value where it comes to this block.
    fn is_changed(&self, block: BlockId) -> bool {
        self.cfg.reads(block).contains(&self.x)
            && self.solution.of_variable((block, Side::Entry), self.x) != self.value
    }

    /// What a test has started from.
    fn told(&self, test: BlockId, b: Term) -> String {
        let before = shown(&self.solution.of_variable((test, Side::Entry), self.x));
        format!("{}, and that leaves this much of {before}", self.operands(test, b, Some(self.x)))
    }

    fn operands(&self, block: BlockId, term: Term, except: Option<Var>) -> String {
        let state = self.solution.at(block, Side::Entry);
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

fn shown(value: &impl Words) -> String {
    shorten(&value.show(), LONGEST).into()
}

/// Why the state at a point is ⊥: the nearest place that a run gets to, but not past.
pub fn of_bottom<D: Words>(
    solution: &Solution<Values<D>>,
    (block, side): (BlockId, Side),
    reach: usize,
) -> Option<String> {
    let cfg = solution.analysis.cfg();
    let into = |block| cfg.graph.incoming(Node::Block(block));
    let first =
        if side == Side::Entry { into(block) } else { cfg.graph.outgoing(Node::Block(block)) };
    let (mut waiting, mut seen) = (VecDeque::from_iter(first), FxHashSet::default());
    while let Some(edge) = waiting.pop_front().filter(|_| seen.len() < reach) {
        let Some(source) = edge.from.block().filter(|&source| seen.insert(source)) else {
            continue;
        };
        let (state, label) = (solution.at(source, Side::Entry), cfg.label(source));
        if state.lifted().is_none() {
            waiting.extend(into(source));
            continue;
        }
        let &term = cfg.evaluated(source).last()?;
        let text = shorten(&cfg.terms.show(term), LONGEST).into_owned();
        let cause = match cfg.kind(source) {
            BlockKind::Test(_) => {
                format!("the test `{text}` at {label} is never {}", edge.kind == EdgeKind::True)
            }
            BlockKind::Assert(_) => format!("the assertion `{text}` at {label} never holds"),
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
