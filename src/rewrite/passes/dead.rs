//! `dead`: removes assignments whose variable is not live at their exit.

use crate::cfg::{BlockId, Var};
use crate::lints::unneeded;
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
