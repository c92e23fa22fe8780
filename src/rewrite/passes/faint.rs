//! `faint`: removes assignments whose variable is not strongly live at their exit. That takes in the
//! dead ones, which might otherwise read a variable that no longer gets a value.

use std::collections::BTreeSet;

use super::dead;
use crate::analyses::chains;
use crate::cfg::{BlockId, BlockKind, Cfg, Var};
use crate::lints::unneeded;
use crate::rewrite::Plan;
use crate::snapshot::Snapshot;

pub fn remove_all(snapshot: &Snapshot) -> Plan<'_> {
    let mut faint = unneeded::all(snapshot);
    faint.extend(dead::with_calls(snapshot));
    faint.sort_unstable();
    remove(snapshot, faint)
}

/// One faint assignment, and for the same reason all that its value goes into.
pub fn remove_from(snapshot: &Snapshot, block: BlockId) -> Plan<'_> {
    let cfg = snapshot.cfg();
    let mut waiting = Vec::from_iter(cfg.defined(block).map(|x| (block, x)));
    let mut found = BTreeSet::from_iter(waiting.iter().copied());
    while let Some((block, x)) = waiting.pop() {
        for reader in chains::reads(cfg, &[Some(block)], x) {
            let fed = match cfg.defined(reader) {
                _ if *cfg.kind(reader) == BlockKind::Exit => targets(cfg, reader, x),
                Some(y) if cfg.is_removable(reader) => vec![(reader, y)],
                // It has to stay, and so has all that it reads.
                _ => return Plan::new(snapshot),
            };
            waiting.extend(fed.into_iter().filter(|&next| found.insert(next)));
        }
    }
    remove(snapshot, found.into_iter().filter(|&(block, _)| cfg.is_removable(block)))
}

/// Each return from a procedure, with the variable that it copies this result to.
fn targets(cfg: &Cfg, exit: BlockId, result: Var) -> Vec<(BlockId, Var)> {
    let calls = cfg.routines[cfg.routine_of(exit)].callers.iter().map(|&call| &cfg.calls[call]);
    let copies = calls.flat_map(|call| call.copies().map(|copy| (call.return_block(), copy)));
    copies.filter(|(_, copy)| copy.result == result).map(|(at, copy)| (at, copy.target)).collect()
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
