//! `dead`: removes assignments whose variable is not live at their exit.

use crate::analyses::sets::live_variables::LiveVariables;
use crate::cfg::{BlockId, BlockKind, Var};
use crate::dataflow::{Analysis, Side, System};
use crate::diagnostic::Code;
use crate::ids::{IndexVec, index_vec};
use crate::rewrite::Plan;
use crate::snapshot::Snapshot;

pub fn remove(snapshot: &Snapshot, dead: impl IntoIterator<Item = (BlockId, Var)>) -> Plan<'_> {
    let mut plan = Plan::new(snapshot);
    for (block, x) in dead {
        plan.remove(block);
        plan.because(
            block,
            format!("removed, as `{}` is not live at its exit", snapshot.cfg().terms.name(x)),
        );
    }
    plan
}

/// Sweeps from the last block to the first. What a removed block reads does not count, so a chain
/// of assignments that die in turn goes at once. Back edges take the solution from before, which
/// errs on the safe side; the next round sees to the rest.
pub fn remove_all(snapshot: &Snapshot) -> Plan<'_> {
    let (cfg, solution) = (snapshot.cfg(), snapshot.solution::<LiveVariables>());
    let (analysis, system) = (&solution.analysis, System::of(&solution.analysis));
    let mut live_at_entry: IndexVec<BlockId, _> = index_vec![analysis.bottom(); cfg.blocks.len()];
    let mut dead = Vec::new();
    for block in cfg.ids().rev() {
        let mut live = system.inflow(block, |next| {
            if next > block { live_at_entry[next].clone() } else { solution.at(next, Side::Entry) }
        });
        match *cfg.kind(block) {
            BlockKind::Assign(x, _)
                if !live.contains(x)
                    && !snapshot.directives.allows(Code::DeadAssignment, snapshot.span(block)) =>
            {
                dead.push((block, x));
            }
            _ => analysis.transfer(block, &mut live),
        }
        live_at_entry[block] = live;
    }
    remove(snapshot, dead.into_iter().rev())
}
