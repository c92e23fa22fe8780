//! `faint`: removes assignments whose variable is not strongly live at their exit. That takes in the
//! dead ones, which might otherwise read a variable that no longer gets a value.

use std::collections::BTreeSet;

use super::dead;
use crate::analyses::chains;
use crate::cfg::{BlockId, Var};
use crate::lints::unneeded;
use crate::rewrite::Plan;
use crate::snapshot::Snapshot;

pub fn remove_all(snapshot: &Snapshot) -> Plan<'_> {
    let mut faint = unneeded::all(snapshot);
    faint.retain(|&(block, _)| snapshot.cfg().is_removable(block));
    faint.extend(dead::with_calls(snapshot));
    faint.sort_unstable();
    remove(snapshot, faint)
}

/// One faint assignment, and for the same reason all that its value goes into.
pub fn remove_from(snapshot: &Snapshot, block: BlockId) -> Plan<'_> {
    let cfg = snapshot.cfg();
    let (mut found, mut waiting) = (BTreeSet::new(), vec![block]);
    while let Some(block) = waiting.pop() {
        // It has to stay, and so has all that it reads.
        if !cfg.is_removable(block) {
            return Plan::new(snapshot);
        }
        if let Some(x) = cfg.defined(block)
            && found.insert((block, x))
        {
            waiting.extend(chains::reads(cfg, &[Some(block)], x));
        }
    }
    remove(snapshot, found)
}

fn remove(snapshot: &Snapshot, faint: impl IntoIterator<Item = (BlockId, Var)>) -> Plan<'_> {
    let mut plan = Plan::new(snapshot);
    for (block, x) in faint {
        let name = snapshot.cfg().terms.name(x);
        plan.remove(block);
        let outcome = dead::outcome(snapshot, block);
        plan.because(block, || format!("{outcome}, as `{name}` is not strongly live at its exit"));
    }
    plan
}
