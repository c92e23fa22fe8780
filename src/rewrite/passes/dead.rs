//! `dead`: removes assignments whose variable is not live at their exit.

use crate::cfg::{BlockId, Var};
use crate::diagnostic::Code;
use crate::ids::Ids;
use crate::lints::{dead_assignment, unneeded};
use crate::rewrite::Plan;
use crate::snapshot::Snapshot;

pub fn remove(snapshot: &Snapshot, dead: impl IntoIterator<Item = (BlockId, Var)>) -> Plan<'_> {
    let mut plan = Plan::new(snapshot);
    for (block, x) in dead {
        plan.remove(block);
        plan.because(block, || {
            format!("removed, as `{}` is not live at its exit", snapshot.cfg().terms.name(x))
        });
    }
    plan
}

pub fn remove_all(snapshot: &Snapshot) -> Plan<'_> {
    remove(snapshot, unneeded::dying(snapshot))
}

/// Without those that die in turn, which other blocks may still read.
pub fn remove_among(snapshot: &Snapshot, blocks: Ids<BlockId>) -> Plan<'_> {
    let mut dead = dead_assignment::find(snapshot, blocks);
    dead.retain(|&(block, _)| !snapshot.allows(Code::DeadAssignment, block));
    remove(snapshot, dead)
}
