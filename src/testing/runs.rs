//! The interpreter as a judge.

use std::collections::BTreeMap;

use num_bigint::BigInt;

use super::Random;
use super::program::VARIABLES;
use crate::cfg::Var;
use crate::interpret::Machine;
use crate::snapshot::Snapshot;

const STEPS: u64 = 120;

pub struct Inputs {
    /// One for each of `VARIABLES`.
    store: [i64; 5],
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
        let mut machine = Machine::new(snapshot);
        machine.max_steps = STEPS;
        for (name, n) in VARIABLES.into_iter().zip(self.store) {
            if let Some(x) = snapshot.cfg().terms.variable(name) {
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
        machine.max_steps = 10 * STEPS;
        let mut after = finish(machine, &self.read, original).expect("the rewritten program fails");
        // A variable that is gone from the text keeps the value that it came with.
        for (name, n) in VARIABLES.into_iter().zip(self.store) {
            after
                .results
                .entry(name.into())
                .and_modify(|value| value.extend(value.is_empty().then(|| n.into())));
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
        let name = original.cfg().terms.name(x);
        let own = machine.snapshot.cfg().terms.variable(name);
        (name.to_owned(), own.map_or(Vec::new(), |x| contents(&machine, x)))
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
