//! The variables that a run needs values for, and the values that the user has typed.

use std::collections::BTreeMap;

use serde::Serialize;

use crate::cfg::Var;
use crate::dataflow::{Side, Solution};
use crate::interpret::{Machine, integer};
use crate::lattice::BitSet;
use crate::limits;
use crate::snapshot::Snapshot;

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Input {
    name: String,
    is_array: bool,
}

pub fn words(typed: &str) -> impl Iterator<Item = &str> {
    typed.split(|c: char| c == ',' || c.is_whitespace()).filter(|word| !word.is_empty())
}

/// A name that the program no longer has is left over from before an edit, and is ignored.
pub fn give(machine: &mut Machine, typed: &BTreeMap<String, String>) -> Result<(), (Var, String)> {
    for (name, text) in typed {
        let Some(x) = machine.snapshot.cfg().terms.variable(name) else { continue };
        let values = words(text).map(integer).collect::<Result<_, _>>();
        values.and_then(|values| machine.give(x, values)).map_err(|complaint| (x, complaint))?;
    }
    Ok(())
}

/// By name. Each value that was typed is among them, so that none has an effect unseen.
pub fn asked_for(
    snapshot: &Snapshot,
    typed: &BTreeMap<String, String>,
    lacking: Option<Var>,
) -> Vec<Input> {
    let cfg = snapshot.cfg();
    let nameable = cfg.visible(cfg.main).without(&cfg.call_values());
    // Those that are read first are the live ones, which a quiz may ask for.
    let mut needed = if snapshot.directives.quiz { nameable.clone() } else { read_first(snapshot) };
    needed.intersect(&nameable.without(&cfg.zeroed).without(&cfg.temporaries));
    let filled = typed.iter().filter(|(_, text)| words(text).next().is_some());
    let filled = filled.filter_map(|(name, _)| cfg.terms.variable(name));
    let all = needed.emptied().with(needed.iter().take(limits::RUN_VARIABLES).chain(filled));
    let input = |x| Input { name: cfg.terms.name(x).into(), is_array: cfg.arrays.contains(x) };
    let mut inputs = Vec::from_iter(all.with(lacking).iter().map(input));
    inputs.sort_by(|one, other| one.name.cmp(&other.name));
    inputs
}

/// Those that the file calls inputs, and those that some path reads before it assigns them. An
/// array's other cells are never all assigned.
fn read_first(snapshot: &Snapshot) -> BitSet<Var> {
    let cfg = snapshot.cfg();
    let listed = snapshot.directives.inputs.iter().flatten().map(|name| &name.text);
    let parameters = cfg.routines[cfg.main].parameters.iter().copied();
    let mut found = snapshot.program.named(listed).with(parameters);
    let unassigned = Solution::of(snapshot.uninitialized(), snapshot.points());
    for block in cfg.ids().filter(|&block| cfg.is_reachable(block)) {
        for &x in cfg.reads(block) {
            if !found.contains(x)
                && (cfg.arrays.contains(x) || unassigned.at(block, Side::Entry).contains(x))
            {
                found.insert(x);
            }
        }
    }
    found
}
