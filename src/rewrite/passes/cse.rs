//! `cse`: replaces a redundant computation by a variable that holds its value. If none does on
//! every path, a new one is made to.

use std::collections::BTreeMap;

use rustc_hash::FxHashSet;

use crate::analyses::sets::available_expressions::AvailableExpressions;
use crate::analyses::sets::held_values::HeldValues;
use crate::cfg::{BlockId, BlockKind, ExprId, Occurrence, Term, Var};
use crate::dataflow::Side;
use crate::diagnostic::Code;
use crate::lints::redundant_computation;
use crate::rewrite::Plan;
use crate::snapshot::Snapshot;
use crate::syntax::lex::token::keyword;
use crate::text::shorten;

/// A variable that holds `e` at the entry of `block`, by preference the one that it assigns.
pub fn holder(snapshot: &Snapshot, block: BlockId, e: ExprId) -> Option<Var> {
    let (cfg, solution) = (snapshot.cfg(), snapshot.solution::<HeldValues>());
    let held = solution.at(block, Side::Entry);
    // `x := read` would not mean a variable called `read`.
    let usable =
        solution.analysis.holders(e, &held).filter(|&x| keyword(cfg.terms.name(x)).is_none());
    usable.min_by_key(|&x| cfg.assigned(block) != Some(x))
}

/// Whether a block only gives `holder` the value that it already has.
pub fn is_needless(snapshot: &Snapshot, occurrence: Occurrence, holder: Var) -> bool {
    *snapshot.cfg().kind(occurrence.block) == BlockKind::Assign(holder, occurrence.term)
}

pub fn reuse_all(snapshot: &Snapshot) -> Plan<'_> {
    let mut redundant = redundant_computation::find(snapshot, snapshot.cfg().ids());
    redundant.retain(|(occurrence, _)| {
        !snapshot.directives.allows(Code::RedundantComputation, occurrence.span)
    });
    reuse(snapshot, redundant)
}

pub fn reuse(snapshot: &Snapshot, redundant: Vec<(Occurrence, ExprId)>) -> Plan<'_> {
    let (cfg, mut plan) = (snapshot.cfg(), Plan::new(snapshot));
    let show = |e| shorten(&cfg.terms.show(Term::Expression(e)), 60).into_owned();
    let mut unheld: BTreeMap<ExprId, Vec<Occurrence>> = BTreeMap::new();
    for (occurrence, e) in redundant {
        let Some(x) = holder(snapshot, occurrence.block, e) else {
            unheld.entry(e).or_default().push(occurrence);
            continue;
        };
        let name = cfg.terms.name(x);
        if is_needless(snapshot, occurrence, x) {
            plan.remove(occurrence.block);
            plan.because(
                occurrence.block,
                format!("removed, as `{name}` already holds `{}`", show(e)),
            );
        } else {
            plan.replace(occurrence, name);
            plan.because(
                occurrence.block,
                format!("`{}` becomes `{name}`, which holds it on every path", show(e)),
            );
        }
    }

    for (e, uses) in unheld {
        let sources = sources(snapshot, e, &uses);
        let computations: Vec<Vec<Occurrence>> = sources
            .iter()
            .map(|&source| cfg.occurrences(&snapshot.syntax, source, Term::Expression(e)))
            .collect();
        let all = || computations.iter().flatten().chain(&uses);
        // One expression inside another has to wait for the next round.
        if !all().all(|&occurrence| plan.is_free(occurrence)) {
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
            plan.because(
                occurrence.block,
                format!("`{}` is available, and is kept in the new variable `{name}`", show(e)),
            );
        }
    }
    plan
}

/// The blocks whose value of `e` the `uses` get: on each path to them, the last that computes it
/// without having it available.
fn sources(snapshot: &Snapshot, e: ExprId, uses: &[Occurrence]) -> Vec<BlockId> {
    let cfg = snapshot.cfg();
    let mut stack: Vec<BlockId> = uses.iter().map(|occurrence| occurrence.block).collect();
    let mut seen: FxHashSet<BlockId> = stack.iter().copied().collect();
    let mut sources = Vec::new();
    while let Some(block) = stack.pop() {
        for earlier in cfg.graph.predecessors(block).filter(|&earlier| seen.insert(earlier)) {
            let is_source = cfg.computes(earlier).contains(&e)
                && !snapshot
                    .solution::<AvailableExpressions>()
                    .at(earlier, Side::Entry)
                    .contains(e);
            if is_source { &mut sources } else { &mut stack }.push(earlier);
        }
    }
    sources.sort_unstable();
    sources
}
