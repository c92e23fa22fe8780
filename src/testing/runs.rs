//! The interpreter as a judge.

use std::collections::BTreeMap;

use num_bigint::BigInt;

use super::Random;
use super::program::VARIABLES;
use crate::cfg::Var;
use crate::interpret::Machine;
use crate::snapshot::Snapshot;

const STEPS: u64 = 120;
/// A call takes four of them, and its body more.
const STEPS_WITH_PROCEDURES: u64 = 300;

pub struct Inputs {
    /// One for each of `VARIABLES`.
    pub store: [i64; 5],
    pub read: Vec<String>,
}

/// All that a rewrite must keep of a run that ends normally.
#[derive(Debug, PartialEq)]
pub struct Outcome {
    unread: usize,
    printed: Vec<String>,
    returned: Option<BigInt>,
    results: BTreeMap<String, Vec<BigInt>>,
}

impl Inputs {
    pub fn random(random: &mut Random) -> Inputs {
        let mut small = || random.below(9) as i64 - 3;
        Inputs {
            store: [(); 5].map(|()| small()),
            read: (0..20).map(|_| small().to_string()).collect(),
        }
    }

    pub fn machine<'a>(&self, snapshot: &'a Snapshot) -> Machine<'a> {
        let (cfg, mut machine) = (snapshot.cfg(), Machine::new(snapshot));
        machine.max_steps = if cfg.has_procedures() { STEPS_WITH_PROCEDURES } else { STEPS };
        let is_parameter = |x: &Var| cfg.routines[cfg.main].parameters.contains(x);
        for (name, n) in VARIABLES.into_iter().zip(self.store) {
            let parameter = cfg.terms.variable(name).filter(is_parameter);
            for x in cfg.terms.global(name).into_iter().chain(parameter) {
                machine.store[x] = Some(n.into());
            }
        }
        machine
    }

    /// Fails unless `rewritten` does what `original` does, if that ends normally. Says if it did.
    pub fn judge(&self, original: &Snapshot, rewritten: &Snapshot) -> bool {
        let Some(before) = finish(self.machine(original), &self.read, original) else {
            return false;
        };
        let mut machine = self.machine(rewritten);
        machine.max_steps *= 10;
        let mut after = finish(machine, &self.read, original)
            .unwrap_or_else(|| panic!("this fails:\n{}", rewritten.text()));
        // A variable that is gone from the text keeps the value that it came with.
        for (name, n) in VARIABLES.into_iter().zip(self.store) {
            if rewritten.cfg().terms.global(name).is_none() {
                after.results.entry(name.into()).and_modify(|value| value.push(n.into()));
            }
        }
        assert_eq!(after, before, "after rewriting to:\n{}", rewritten.text());
        true
    }
}

/// Runs to the end. The results are the variables that are live at the end of `original`.
pub fn finish(mut machine: Machine, read: &[String], original: &Snapshot) -> Option<Outcome> {
    let (mut input, mut printed) = (read.iter().cloned(), Vec::new());
    while machine.next.is_some() {
        // A rewrite may drop a choice, so the later ones depend only on what it must keep.
        machine.chance.seed((printed.len() + 100 * input.len()) as u64);
        printed.extend(machine.step(&mut input).ok()?);
    }
    let result = |x| {
        let (cfg, terms) = (original.cfg(), &machine.snapshot.cfg().terms);
        let (name, own) = match (cfg.terms.owner(x), cfg.terms.name(x)) {
            (None, name) => (name.to_owned(), terms.global(name)),
            (Some(owner), name) => (
                format!("{name} of {}", cfg.routines[owner].name),
                terms.variable_in(owner, name).filter(|&own| terms.owner(own).is_some()),
            ),
        };
        (name, own.map_or(Vec::new(), |x| contents(&machine, x)))
    };
    Some(Outcome {
        unread: input.len(),
        printed,
        returned: machine.result.clone(),
        results: original.live_at_end().iter().map(result).collect(),
    })
}

/// The value of a variable, or each index and value of an array's cells that are not 0.
pub fn contents(machine: &Machine, x: Var) -> Vec<BigInt> {
    let cells = machine.cells.iter().filter(|((array, _), n)| *array == x && **n != BigInt::ZERO);
    let cells = cells.flat_map(|((_, index), n)| [index, n]);
    machine.store[x].iter().chain(cells).cloned().collect()
}
