//! `dead`: removes assignments whose variable is not live at their exit. Of `x := f(a)` the call stays.

use crate::cfg::{BlockId, Var};
use crate::diagnostic::Code;
use crate::ids::Ids;
use crate::lints::{dead_assignment, unneeded};
use crate::rewrite::Plan;
use crate::rewrite::writer::around_call;
use crate::snapshot::Snapshot;

/// Whether an assignment can go once it is dead.
pub fn can_go(snapshot: &Snapshot, block: BlockId) -> bool {
    snapshot.cfg().is_removable(block) || around_call(snapshot, block).is_some()
}

pub fn remove(snapshot: &Snapshot, dead: impl IntoIterator<Item = (BlockId, Var)>) -> Plan<'_> {
    let (cfg, mut plan) = (snapshot.cfg(), Plan::new(snapshot));
    for (block, x) in dead.into_iter().filter(|&(block, _)| can_go(snapshot, block)) {
        let outcome = outcome(snapshot, block);
        plan.remove(block);
        plan.because(block, || {
            format!("{outcome}, as `{}` is not live at its exit", cfg.terms.name(x))
        });
    }
    plan
}

pub(super) fn outcome(snapshot: &Snapshot, block: BlockId) -> &'static str {
    if snapshot.cfg().has_call(block) { "only its call is kept" } else { "removed" }
}

pub fn remove_all(snapshot: &Snapshot) -> Plan<'_> {
    let mut dying = unneeded::dying(snapshot);
    dying.extend(with_calls(snapshot));
    dying.sort_unstable();
    remove(snapshot, dying)
}

/// The dead assignments that can give way to their calls. What they read dies in the next round.
pub(super) fn with_calls(snapshot: &Snapshot) -> Vec<(BlockId, Var)> {
    if snapshot.cfg().calls.is_empty() {
        return Vec::new();
    }
    let mut dead = dead_assignment::find(snapshot, snapshot.cfg().ids());
    dead.retain(|&(block, _)| {
        around_call(snapshot, block).is_some() && !snapshot.allows(Code::DeadAssignment, block)
    });
    dead
}

/// Without those that die in turn, which other blocks may still read.
pub fn remove_among(snapshot: &Snapshot, blocks: Ids<BlockId>) -> Plan<'_> {
    let mut dead = dead_assignment::find(snapshot, blocks);
    dead.retain(|&(block, _)| !snapshot.allows(Code::DeadAssignment, block));
    remove(snapshot, dead)
}
