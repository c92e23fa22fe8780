//! The store between two steps of a run, beside what an analysis says of that place.

use indexmap::IndexMap;
use num_bigint::BigInt;
use rustc_hash::FxHashSet;
use serde::Serialize;

use crate::analyses::{Description, Instance, Reader, Value};
use crate::cfg::{BlockId, Label, Row, Var};
use crate::dataflow::Side;
use crate::interpret::Machine;
use crate::limits;
use crate::snapshot::Snapshot;
use crate::text::{braces, thousands};

/// The characters of a set, and of an array.
const LONGEST: usize = 400;

#[derive(Default, Serialize)]
pub struct Moments {
    points: Vec<Place>,
    moments: Vec<Moment>,
}

/// What is the same each time that a run comes by.
#[derive(Serialize)]
struct Place {
    /// With its context.
    name: Option<String>,
    label: Option<Label>,
    side: &'static str,
    set: Option<String>,
    variables: Vec<Variable>,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Variable {
    name: String,
    fact: Option<String>,
    /// By the next block.
    is_read: bool,
}

#[derive(Serialize)]
struct Moment {
    step: u64,
    point: usize,
    /// The number of lines so far.
    printed: usize,
    values: Vec<Option<String>>,
    /// The variables whose values the analysis rules out. A sound one leaves this empty.
    outside: Vec<usize>,
}

type Spot = Option<(Row, Side)>;

pub struct Recorder<'a> {
    instance: Option<Instance<'a>>,
    /// In the order of `moments.points`, each with its variables and the analysis's value.
    spots: IndexMap<Spot, (Vec<Var>, Option<Value>)>,
    /// The block that has just been run.
    pub latest: Option<BlockId>,
    pub moments: Moments,
}

impl<'a> Recorder<'a> {
    pub fn new(snapshot: &'a Snapshot, analysis: Option<&'a Description>) -> Recorder<'a> {
        let analysis = analysis.filter(|_| !snapshot.directives.quiz);
        Recorder {
            instance: analysis.map(|analysis| snapshot.instance(analysis)),
            spots: IndexMap::new(),
            latest: None,
            moments: Moments::default(),
        }
    }

    pub fn record(&mut self, machine: &Machine, printed: usize) {
        // A block that fails is no step.
        if self.moments.moments.last().is_some_and(|last| last.step == machine.steps) {
            return;
        }
        let spot = self.spot(machine);
        let point = self.spots.get_index_of(&spot).unwrap_or_else(|| self.add(machine, spot));
        let (variables, facts) = &self.spots[point];
        let states = self.instance.and_then(Instance::states).zip(facts.as_ref());
        let is_outside = |x: Var| {
            let both = states.zip(machine.store[x].as_ref());
            both.is_some_and(|((states, state), n)| !states.contains(state, x, n))
        };
        self.moments.moments.push(Moment {
            step: machine.steps,
            point,
            printed,
            values: variables.iter().map(|&x| value(machine, x)).collect(),
            outside: (0..variables.len()).filter(|&index| is_outside(variables[index])).collect(),
        });
    }

    /// The entry of the next block, or the exit of the last. After a `halt` in a procedure there is
    /// none, as the store is no longer that procedure's.
    fn spot(&self, machine: &Machine) -> Spot {
        let (cfg, points) = (machine.snapshot.cfg(), machine.snapshot.points());
        let (block, side) = match machine.next {
            Some(next) => (next, Side::Entry),
            None => (self.latest.filter(|&last| cfg.routine_of(last) == cfg.main)?, Side::Exit),
        };
        let newest = &machine.frames[machine.frames.len().saturating_sub(points.length)..];
        let context = Vec::from_iter(newest.iter().map(|frame| cfg.label(frame.call.block)));
        Some((points.find(cfg, block, &context).map_or(Row::Joined(block), Row::At), side))
    }

    fn add(&mut self, machine: &Machine, spot: Spot) -> usize {
        let (snapshot, cfg) = (machine.snapshot, machine.snapshot.cfg());
        let mut variables = Vec::from_iter(machine.visible().iter().take(limits::RUN_VARIABLES));
        variables.sort_by_key(|&x| cfg.terms.name(x));
        let facts = (self.instance.zip(spot))
            .map(|(instance, (row, side))| (instance.seen_at(row), instance.at(row, side)));
        let said = facts.as_ref().map(|(instance, value)| facts_on(*instance, value, &variables));
        let reads = machine.next.map_or(&[][..], |next| cfg.reads(next));
        let variable = |(index, &x): (usize, &Var)| Variable {
            name: cfg.terms.name(x).into(),
            fact: said.as_ref().and_then(|said| said[index].clone()),
            // That would be the gen set of live variables.
            is_read: reads.contains(&x) && !snapshot.directives.quiz,
        };
        self.moments.points.push(Place {
            name: spot.map(|(row, _)| snapshot.points().name(cfg, row)),
            label: spot.map(|(row, _)| cfg.label(snapshot.points().block(row))),
            side: spot.map_or(Side::Exit, |(_, side)| side).name(),
            set: facts.as_ref().map(|(instance, value)| instance.show_within(value, LONGEST)),
            variables: variables.iter().enumerate().map(variable).collect(),
        });
        self.spots.insert_full(spot, (variables, facts.map(|(_, value)| value))).0
    }
}

/// What a state, or a set of variables, says of each variable.
fn facts_on(instance: Instance, value: &Value, variables: &[Var]) -> Vec<Option<String>> {
    let (cfg, analysis) = (&instance.program.cfg, instance.description);
    let is_of_variables = instance.sets().is_some_and(|sets| sets.domain() == "Var");
    let members = is_of_variables.then(|| instance.elements(value, Reader::Table)).flatten();
    let members = members.map(FxHashSet::from_iter);
    let fact = |&x: &Var| {
        if let Some(states) = instance.states() {
            return (!cfg.arrays.contains(x)).then(|| states.show_variable(value, x));
        }
        let is_member = members.as_ref()?.contains(cfg.terms.name(x));
        Some(match (is_member, &*analysis.adjective) {
            (true, _) if analysis.written().is_some() => format!("∈ {}", analysis.symbol),
            (false, _) if analysis.written().is_some() => format!("∉ {}", analysis.symbol),
            (true, adjective) => adjective.into(),
            (false, "live") => "dead".into(),
            (false, "dead") => "live".into(),
            (false, adjective) => format!("not {adjective}"),
        })
    };
    variables.iter().map(fact).collect()
}

/// An array is shown as those of its cells that have been given a value.
fn value(machine: &Machine, x: Var) -> Option<String> {
    if !machine.snapshot.cfg().arrays.contains(x) {
        return machine.store[x].as_ref().map(show);
    }
    let start = (x, BigInt::ZERO);
    let is_own = |((array, _), _): &(&(Var, BigInt), &BigInt)| *array == x;
    let below = machine.cells.range(..&start).rev().take_while(is_own);
    let mut cells = Vec::from_iter(below.chain(machine.cells.range(&start..).take_while(is_own)));
    cells.sort_by_key(|&(cell, _)| cell);
    let cell = |((_, index), n): (&(Var, BigInt), &BigInt)| format!("{}↦{}", show(index), show(n));
    (!cells.is_empty()).then(|| braces(cells.into_iter().map(cell), LONGEST))
}

/// Writing out a huge number takes long, and nobody reads it.
pub fn show(n: &BigInt) -> String {
    if n.bits() <= 1_024 {
        return n.to_string();
    }
    let sign = if *n < BigInt::ZERO { "negative " } else { "" };
    format!("a {sign}number of {} bits", thousands(n.bits() as usize))
}
