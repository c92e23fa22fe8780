//! `copy`: reads `y` in place of `x` where the copy `x = y` is available. The copy itself is then
//! often dead.

use super::names::is_usable_at;
use crate::analyses::sets::available_copies::AvailableCopies;
use crate::cfg::{BlockId, BlockKind, Occurrence, Term, Var};
use crate::ids::Ids;
use crate::rewrite::Plan;
use crate::rewrite::writer::can_remove;
use crate::snapshot::Snapshot;

/// The reads of a copy in these blocks, each with its original.
pub fn find(snapshot: &Snapshot, blocks: Ids<BlockId>) -> Vec<(Occurrence, Var)> {
    let (cfg, solution) = (snapshot.cfg(), snapshot.solution::<AvailableCopies>());
    let mut found = Vec::new();
    solution.replay(blocks, |block, available| {
        cfg.walk(&snapshot.syntax, block, &mut |occurrence| {
            if let Term::Variable(x) = occurrence.term
                && let Some(y) = solution.analysis.original(x, available)
                && !occurrence.is_implied
                && cfg.is_reachable(block)
                && is_usable_at(snapshot, y, block)
            {
                found.push((occurrence, y));
            }
            true
        });
    });
    found
}

pub fn propagate(snapshot: &Snapshot, reads: Vec<(Occurrence, Var)>) -> Plan<'_> {
    let (cfg, mut plan) = (snapshot.cfg(), Plan::new(snapshot));
    for (occurrence @ Occurrence { block, term, .. }, original) in reads {
        let (x, y) = (cfg.terms.show(term), cfg.terms.name(original));
        if *cfg.kind(block) == BlockKind::Assign(original, term)
            && cfg.is_removable(block)
            && can_remove(snapshot, block)
        {
            plan.remove(block);
            plan.because(block, || format!("removed, as `{x}` is a copy of `{y}` on every path"));
        } else {
            plan.replace(occurrence, y);
            plan.because(block, || {
                format!("`{x}` becomes `{y}`, of which it is a copy on every path")
            });
        }
    }
    plan
}
