//! Plan → edits. This is the one place that sees to separators, labels, brackets, indentation and
//! emptied bodies. Layout decides so much that what it writes is read back, and taken only if the
//! graph is the planned one.

mod additions;
mod bodies;
mod branches;
mod calls;
mod columns;
mod lists;
mod places;
mod statements;
#[cfg(test)]
mod style_tests;
#[cfg(test)]
mod tests;

use super::ambiguous_notation::keep_clear;
use super::listing::Listing;
use super::plan::Plan;
use super::planned::Planned;
use super::{claims, declarations};
use crate::cfg::Cfg;
use crate::snapshot::Snapshot;
use crate::stop;
use crate::syntax::Syntax;
use crate::text::{Edit, tidy};
pub(super) use calls::around_call;
use places::Places;
pub(super) use places::{can_precede, can_remove};
use statements::{Brackets, Writer};

pub struct Rewritten {
    pub edits: Vec<Edit>,
    pub syntax: Syntax,
    /// Its graph, if that has been built.
    pub cfg: Option<Cfg>,
}

impl Rewritten {
    pub fn by(old: &Syntax, edits: Vec<Edit>) -> Rewritten {
        Rewritten { syntax: old.rewritten(&edits), edits, cfg: None }
    }

    /// With no `ambiguous-notation` that is new. `None` if it has settled an old one in silence.
    pub fn keeping_clear(self, old: &Snapshot) -> Option<Rewritten> {
        let clear = match keep_clear(&old.syntax, &self.syntax) {
            Some(edits) => Rewritten::by(&old.syntax, edits),
            None => self,
        };
        (clear.syntax.ambiguous_notations().len() >= old.ambiguous.len()).then_some(clear)
    }
}

/// `None` if there is nothing to do, or no way to write it.
pub fn write(plan: &Plan) -> Option<Rewritten> {
    if plan.reasons.is_empty() {
        return None;
    }
    let (places, listing) = (Places::of(plan)?, Listing::of(&plan.snapshot.syntax)?);
    let attempts = [Brackets::WhereNeeded, Brackets::AroundChanges, Brackets::Everywhere];
    attempts.into_iter().find_map(|brackets| attempt(plan, &places, &listing, brackets))
}

fn attempt(
    plan: &Plan,
    places: &Places,
    listing: &Listing,
    brackets: Brackets,
) -> Option<Rewritten> {
    stop::check();
    let (mut edits, written) = Writer::write(plan, places, listing, brackets);
    let planned = Planned::new(plan, written);
    let (mut syntax, mut cfg) = carry_out(&planned, listing, &edits)?;

    let carried = claims::follow(plan.snapshot, &cfg, planned.kept());
    if !carried.is_empty() {
        edits = tidy(edits.into_iter().chain(carried.iter().map(|e| listing.moved(e))).collect());
        (syntax, cfg) = carry_out(&planned, listing, &edits)?;
    }
    // Gaps are no part of the graph.
    let gaps = columns::restore(&plan.snapshot.syntax, &syntax);
    if !gaps.is_empty() {
        syntax = syntax.rewritten(&gaps);
    }
    let edits = listing.edits_for(&syntax, edits);
    Rewritten { edits, syntax, cfg: Some(cfg) }.keeping_clear(plan.snapshot)
}

/// What these edits of the bare text come to, if that is what was planned.
fn carry_out(planned: &Planned, listing: &Listing, edits: &[Edit]) -> Option<(Syntax, Cfg)> {
    let (old, bare) = (&planned.plan.snapshot.syntax, listing.bare().rewritten(edits));
    let mended = declarations::mend(listing.bare(), &bare);
    [mended, Some(bare)].into_iter().flatten().find_map(|bare| {
        let new = planned.numbered(listing, bare)?;
        let cfg = Cfg::new(&new);
        let is_as_clear = new.errors.len() <= old.errors.len()
            && new.ambiguities().len() <= old.ambiguities().len();
        (is_as_clear && super::gate::plan::is_as_planned(planned, &new, &cfg)).then_some((new, cfg))
    })
}
