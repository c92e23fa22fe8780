//! Looks for runs that break claims on states. The runs are seeded, so a file always gets the same.

use std::collections::{BTreeMap, BTreeSet};

use fastrand::Rng;
use num_bigint::BigInt;
use rustc_hash::{FxHashMap, FxHashSet};

use super::cell::Answered;
use crate::analyses::States;
use crate::cfg::{BlockId, BlockKind, Row, Var};
use crate::dataflow::Side;
use crate::interpret::Machine;
use crate::snapshot::Snapshot;
use crate::syntax::annotations::words::{integer, stretches};
use crate::text::{list_all, shorten};
use crate::{limits, stop};

const RUNS: u64 = 300;

#[derive(Default)]
pub struct Counterexamples {
    /// By the index of the claim: "the run with `n=3` gets there with `i` = 4".
    pub found: FxHashMap<usize, String>,
    /// The program has just one run, which has been followed to its end. So the other claims are true.
    pub is_exhaustive: bool,
}

pub fn search(snapshot: &Snapshot, states: &dyn States, answers: &[Answered]) -> Counterexamples {
    let mut claims: FxHashMap<_, Vec<_>> = FxHashMap::default();
    for answer in answers {
        let claim = (answer, states.below_top(answer.claimed));
        claims.entry((answer.cell.block, answer.cell.side())).or_default().push(claim);
    }
    let mut search = Search { states, claims, outcome: Counterexamples::default() };
    let (numbers, mut steps) = (promising(snapshot, answers), limits::COUNTEREXAMPLE_STEPS);
    for seed in 0..RUNS {
        if search.outcome.is_exhaustive || search.outcome.found.len() == answers.len() {
            break;
        }
        let mut run = Run::new(snapshot, &numbers, seed);
        // A long loop may be what breaks a claim, but an endless one must leave steps for the others.
        run.machine.max_steps = steps / if seed == 0 { 2 } else { 20 };
        search.follow(&mut run);
        steps = steps.saturating_sub(run.machine.weighted_steps() + run.machine.store.len() as u64);
        if steps == 0 {
            break;
        }
    }
    search.outcome
}

/// Small numbers, those of the program and the claims, and their neighbours. The smallest come first.
fn promising(snapshot: &Snapshot, answers: &[Answered]) -> Vec<BigInt> {
    let text = snapshot.text();
    let spans = answers.iter().map(|answer| snapshot.directives.claims[answer.index].answer_span);
    let claimed = spans.flat_map(|span| stretches(text, span, |c| c.is_ascii_digit()));
    let written = claimed.filter_map(|span| integer(&text[span]));
    let all = written.chain(snapshot.cfg().terms.numbers().cloned()).chain([1.into(), 4.into()]);
    let near = BTreeSet::from_iter(all.flat_map(|n| [&n - 1, &n + 1, -&n - 1, -&n + 1, -&n, n]));
    let mut numbers = Vec::from_iter(near);
    numbers.sort_by_cached_key(|n: &BigInt| (n.magnitude().clone(), *n < BigInt::ZERO));
    numbers
}

/// With the variables that it says something of, unless it is ⊥.
type Claim<'a> = (&'a Answered<'a>, Option<Vec<Var>>);

struct Search<'a> {
    states: &'a dyn States,
    claims: FxHashMap<(BlockId, Option<Side>), Vec<Claim<'a>>>,
    outcome: Counterexamples,
}

impl Search<'_> {
    fn follow(&mut self, run: &mut Run) {
        let mut looks_at_start = false;
        while let Some(block) = run.machine.next {
            stop::check();
            looks_at_start |= self.check(run, block, Side::Entry);
            // These change nothing, but the step leads on into another frame.
            let leaves = matches!(
                run.machine.snapshot.cfg().kind(block),
                BlockKind::Call(_) | BlockKind::Exit | BlockKind::Jump
            );
            looks_at_start |= leaves && self.check(run, block, Side::Exit);
            if !run.step(block) {
                return;
            }
            looks_at_start |= !leaves && self.check(run, block, Side::Exit);
        }
        self.outcome.is_exhaustive = !looks_at_start && run.choices(None).is_empty();
    }

    /// Says whether a claim here is on a variable that still has its first value.
    fn check(&mut self, run: &Run, block: BlockId, side: Side) -> bool {
        let mut looks_at_start = false;
        for (answer, variables) in self.claims.get(&(block, Some(side))).into_iter().flatten() {
            if !run.is_at(answer.cell.row) {
                continue;
            }
            let all = variables.iter().flatten().copied();
            looks_at_start |= all.clone().any(|x| !run.assigned.contains(&x) || !run.has_value(x));
            let mut with_values = all.filter(|&x| run.has_value(x));
            let broken =
                with_values.find(|&x| !self.states.contains(answer.claimed, x, &run.value(x)));
            if broken.is_some() || variables.is_none() {
                self.outcome.found.entry(answer.index).or_insert_with(|| run.describe(broken));
            }
        }
        looks_at_start
    }
}

/// A run that keeps what it takes to repeat it.
struct Run<'a> {
    machine: Machine<'a>,
    seed: u64,
    numbers: &'a [BigInt],
    chooser: Rng,
    assigned: FxHashSet<Var>,
    /// The first values that it has looked at.
    start: BTreeMap<Var, BigInt>,
    input: Vec<String>,
}

impl<'a> Run<'a> {
    fn new(snapshot: &'a Snapshot, numbers: &'a [BigInt], seed: u64) -> Run<'a> {
        let mut machine = Machine::new(snapshot);
        let mut chooser = Rng::with_seed(seed);
        machine.chance.seed(seed);
        for x in snapshot.cfg().terms.variables().filter(|&x| is_input(snapshot, x)) {
            let n = choose(numbers, seed, &mut chooser);
            match snapshot.cfg().arrays.contains(x) {
                true => _ = machine.cells.insert((x, BigInt::ZERO), n),
                false => machine.store[x] = Some(n),
            }
        }
        let (assigned, start, input) = Default::default();
        Run { machine, seed, numbers, chooser, assigned, start, input }
    }

    /// Whether its latest calls are those of a row's context.
    fn is_at(&self, row: Row) -> bool {
        let (cfg, points) = (self.machine.snapshot.cfg(), self.machine.snapshot.points());
        let Row::At(point) = row else { return true };
        let calls = self.machine.frames.iter().rev().map(|frame| cfg.label(frame.call.block));
        calls.take(points.length).eq(points.context(cfg, point).iter().rev().copied())
    }

    fn has_value(&self, x: Var) -> bool {
        self.machine.store[x].is_some() || self.machine.snapshot.cfg().arrays.contains(x)
    }

    /// For an array, that of its first cell.
    fn value(&self, x: Var) -> BigInt {
        let cell = || self.machine.cells.get(&(x, BigInt::ZERO));
        self.machine.store[x].as_ref().or_else(cell).cloned().unwrap_or_default()
    }

    /// Says whether the run goes on.
    fn step(&mut self, block: BlockId) -> bool {
        let cfg = self.machine.snapshot.cfg();
        for &x in
            cfg.reads(block).iter().chain(&cfg.defined(block).filter(|&x| cfg.arrays.contains(x)))
        {
            if !self.assigned.contains(&x)
                && !self.start.contains_key(&x)
                && is_input(self.machine.snapshot, x)
            {
                self.start.insert(x, self.value(x));
            }
        }
        let mut input = std::iter::repeat_with(|| {
            let word = choose(self.numbers, self.seed, &mut self.chooser).to_string();
            self.input.push(word.clone());
            word
        });
        let goes_on = self.machine.step(&mut input).is_ok();
        self.assigned.extend(cfg.assigned(block));
        self.assigned.extend(self.machine.next.iter().flat_map(|&next| cfg.bound(next)));
        // Steps with huge numbers take too long.
        goes_on && cfg.assigned(block).is_none_or(|x| self.value(x).bits() <= limits::BOUND_BITS)
    }

    /// What `while-lsp run` has to be given to repeat it so far, and to show `x`.
    fn choices(&self, x: Option<Var>) -> Vec<String> {
        let mut start = self.start.clone();
        if let Some(x) =
            x.filter(|&x| !self.assigned.contains(&x) && is_input(self.machine.snapshot, x))
        {
            start.entry(x).or_insert_with(|| self.value(x));
        }
        let terms = &self.machine.snapshot.cfg().terms;
        let given = start.iter().map(|(&x, n)| format!("{}={n}", terms.name(x)));
        let quoted = |words: Vec<String>| {
            (!words.is_empty()).then(|| format!("`{}`", shorten(&words.join(" "), 80)))
        };
        let input = quoted(self.input.clone()).map(|input| format!("the input {input}"));
        let has_drawn = self.machine.chance != Rng::with_seed(self.seed);
        let seed = has_drawn.then(|| format!("`--seed {}`", self.seed));
        [quoted(given.collect()), input, seed].into_iter().flatten().collect()
    }

    /// A quiz is told no number, since that of an input too may be the answer.
    fn describe(&self, x: Option<Var>) -> String {
        let snapshot = self.machine.snapshot;
        let value = x.map_or(String::new(), |x| match snapshot.cfg().terms.name(x) {
            name if snapshot.directives.quiz => format!(" with another value of `{name}`"),
            name => format!(" with `{name}` = {}", shorten(&self.value(x).to_string(), 40)),
        });
        match self.choices(x) {
            _ if snapshot.directives.quiz => format!("a run gets there{value}"),
            choices if choices.is_empty() => format!("every run gets there{value}"),
            choices => format!("the run with {} gets there{value}", list_all(choices, "and")),
        }
    }
}

/// Whether `while-lsp run` can give it a value at the start.
fn is_input(snapshot: &Snapshot, x: Var) -> bool {
    let terms = &snapshot.cfg().terms;
    terms.variable(terms.name(x)) == Some(x) && !terms.is_call_value(x)
}

/// Early runs take small numbers, as those make the plainest examples.
fn choose(numbers: &[BigInt], seed: u64, chooser: &mut Rng) -> BigInt {
    let count = numbers.len().min(1 + seed as usize) as u32;
    numbers[chooser.u32(..count) as usize].clone()
}
