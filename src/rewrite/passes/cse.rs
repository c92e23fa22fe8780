//! `cse`: replaces a redundant computation by a variable that holds its value. If none does on
//! every path, a new one is made to.

use std::collections::BTreeMap;

use super::failures::Failures;
use super::names::{is_movable, is_usable_at};
use super::sources::{Purpose, sources};
use crate::analyses::sets::held_values::{HeldValues, Holding};
use crate::cfg::{BlockId, BlockKind, ExprId, Occurrence, Term, Var};
use crate::dataflow::Side;
use crate::diagnostic::Code;
use crate::ids::{Ids, ids};
use crate::lattice::Subset;
use crate::lints::redundant_computation;
use crate::rewrite::Plan;
use crate::rewrite::writer::{can_precede, can_remove};
use crate::snapshot::Snapshot;
use crate::text::shorten;

/// A variable that holds `e` at the entry of `block`, by preference the one that it assigns.
pub fn holder(snapshot: &Snapshot, block: BlockId, e: ExprId) -> Option<Var> {
    holder_among(snapshot, block, e, &snapshot.solution::<HeldValues>().at(block, Side::Entry))
}

fn holder_among(
    snapshot: &Snapshot,
    block: BlockId,
    e: ExprId,
    held: &Subset<Holding>,
) -> Option<Var> {
    let (cfg, analysis) = (snapshot.cfg(), &snapshot.solution::<HeldValues>().analysis);
    let is_usable = |x: Var| is_usable_at(snapshot, x, block);
    let own = cfg.assigned(block).filter(|&x| is_usable(x) && analysis.holds(x, e, held));
    own.or_else(|| analysis.holder(e, held, is_usable))
}

/// Whether a block only gives `holder` the value that it already has.
pub fn is_needless(snapshot: &Snapshot, occurrence: Occurrence, holder: Var) -> bool {
    *snapshot.cfg().kind(occurrence.block) == BlockKind::Assign(holder, occurrence.term)
        && snapshot.cfg().is_removable(occurrence.block)
        && can_remove(snapshot, occurrence.block)
}

pub fn reuse_among(snapshot: &Snapshot, blocks: Ids<BlockId>) -> Plan<'_> {
    let mut redundant = redundant_computation::find(snapshot, blocks);
    redundant.retain(|(occurrence, _)| {
        !snapshot.directives.allows(Code::RedundantComputation, occurrence.span)
    });
    reuse(snapshot, redundant)
}

pub fn reuse(snapshot: &Snapshot, redundant: Vec<(Occurrence, ExprId)>) -> Plan<'_> {
    let (cfg, mut plan) = (snapshot.cfg(), Plan::new(snapshot));
    let show = |e| shorten(&cfg.terms.show(Term::Expression(e)), 60).into_owned();
    let mut unheld: BTreeMap<Purpose, Vec<Occurrence>> = BTreeMap::new();
    for (&(occurrence, e), holder) in redundant.iter().zip(holders(snapshot, &redundant)) {
        let Some(x) = holder else {
            unheld.entry((cfg.routine_of(occurrence.block), e)).or_default().push(occurrence);
            continue;
        };
        let name = cfg.terms.name(x);
        if is_needless(snapshot, occurrence, x) {
            plan.remove(occurrence.block);
            plan.because(occurrence.block, || {
                format!("removed, as `{name}` already holds `{}`", show(e))
            });
        } else {
            plan.replace(occurrence, name);
            plan.because(occurrence.block, || {
                format!("`{}` becomes `{name}`, which holds it on every path", show(e))
            });
        }
    }

    let (mut sources, failures) = (sources(snapshot, &mut unheld), Failures::new(snapshot));
    for (purpose @ (_, e), uses) in unheld {
        let computations: Vec<Vec<Occurrence>> =
            (sources.remove(&purpose).unwrap_or_default().iter())
                .map(|&source| cfg.occurrences(&snapshot.syntax, source, Term::Expression(e)))
                .collect();
        let all = || computations.iter().flatten().chain(&uses);
        // One expression inside another has to wait for the next round.
        let is_free = all().all(|&occurrence| plan.is_free(occurrence));
        let can_save = |here: &Vec<Occurrence>| {
            here.first().is_none_or(|&Occurrence { block, .. }| {
                let is_sure = here.iter().any(|occurrence| !occurrence.is_guarded);
                can_precede(snapshot, block) && (is_sure || !failures.may_fail(e, block))
            })
        };
        if !is_free
            || !is_movable(snapshot, Term::Expression(e))
            || !computations.iter().all(can_save)
        {
            continue;
        }
        let name = plan.new_variable();
        for &first in computations.iter().filter_map(|here| here.first()) {
            plan.save(&name, first, first.block);
        }
        for &occurrence in all() {
            plan.replace(occurrence, &name);
        }
        for occurrence in &uses {
            plan.because(occurrence.block, || {
                format!("`{}` is available, and is kept in the new variable `{name}`", show(e))
            });
        }
    }
    plan
}

/// The `holder` of each of these, which are in text order.
fn holders(snapshot: &Snapshot, redundant: &[(Occurrence, ExprId)]) -> Vec<Option<Var>> {
    let (Some(first), Some(last)) = (redundant.first(), redundant.last()) else {
        return Vec::new();
    };
    let (mut waiting, mut holders) = (redundant.iter().peekable(), Vec::new());
    snapshot.solution::<HeldValues>().replay(
        ids(first.0.block..last.0.block + 1),
        |block, held| {
            while let Some(&(_, e)) = waiting.next_if(|(occurrence, _)| occurrence.block == block) {
                holders.push(holder_among(snapshot, block, e, held));
            }
        },
    );
    holders
}
