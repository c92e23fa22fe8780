//! Plan → edits. This is the one place that sees to separators, labels, brackets, indentation and
//! emptied bodies. Layout decides so much that the gate may refuse what it writes, and then it tries
//! again with more brackets.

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

use super::gate::{self, Change, Intent, Refusal};
use super::listing::Listing;
use super::plan::Plan;
use super::planned::Planned;
use super::polish::polish;
use super::{claims, declarations};
use crate::stop;
use crate::syntax::{Notation, Syntax};
use crate::text::{Edit, line_end, line_start, tidy};
pub(super) use calls::around_call;
use places::Places;
pub(super) use places::{can_precede, can_remove};
use statements::{Brackets, Writer};

/// If no way of writing the plan passes the gate, the error is that of the plainest way.
pub fn write(plan: &Plan) -> Result<Change, Refusal> {
    let places = Places::of(plan).ok_or(Refusal::Unwritable)?;
    let listing = Listing::of(&plan.snapshot.syntax).ok_or(Refusal::Unwritable)?;
    let attempt = |brackets| attempt(plan, &places, &listing, brackets);
    attempt(Brackets::WhereNeeded).or_else(|refusal| {
        let bracketed = attempt(Brackets::AroundChanges).or_else(|_| attempt(Brackets::Everywhere));
        bracketed.or(Err(refusal))
    })
}

fn attempt(
    plan: &Plan,
    places: &Places,
    listing: &Listing,
    brackets: Brackets,
) -> Result<Change, Refusal> {
    stop::check();
    let (edits, written) = Writer::write(plan, places, listing, brackets);
    let planned = Planned::new(plan, written);
    let renamed = Vec::from_iter(plan.replacements.values().cloned());
    let change = carry_out(&planned, listing, &edits, &renamed)?;

    let carried = claims::follow(plan.snapshot, change.result().cfg(), planned.kept());
    if carried.is_empty() {
        return Ok(change);
    }
    let edits = tidy(edits.into_iter().chain(carried.iter().map(|e| listing.moved(e))).collect());
    carry_out(&planned, listing, &edits, &tidy([renamed, carried].concat()))
}

/// What these edits of the bare text come to. `claims` has the edits of the original's comments.
fn carry_out(
    planned: &Planned,
    listing: &Listing,
    edits: &[Edit],
    claims: &[Edit],
) -> Result<Change, Refusal> {
    let (old, bare) = (planned.plan.snapshot, listing.bare().rewritten(edits));
    let finish = |bare| {
        let mut new = planned.numbered(listing, bare).ok_or(Refusal::Unwritable)?;
        let gaps = columns::restore(&old.syntax, &new);
        if !gaps.is_empty() {
            new = new.rewritten(&gaps);
        }
        let (new, edits) = (polish(&old.syntax, new), listing.as_original(edits));
        gate::check_parsed(old, new, edits, Intent::Plan(planned, claims))
    };
    let is_other_notation = bare.notation != old.syntax.notation;
    let change = match declarations::mend(listing.bare(), &bare) {
        Some(mended) => finish(mended).or_else(|refusal| finish(bare).or(Err(refusal))),
        None => finish(bare),
    };
    // What showed the notation is gone, and the rest of the text needs it.
    if change.is_err() && is_other_notation {
        let directive = notation_directive(listing.bare(), old.syntax.notation);
        if !edits.contains(&directive) {
            return carry_out(planned, listing, &[&[directive], edits].concat(), claims);
        }
    }
    change
}

fn notation_directive(syntax: &Syntax, notation: Notation) -> Edit {
    let line = format!("//@ notation: {}{}", notation.key(), syntax.code_style().line_ending);
    Edit::insert(line_start(syntax.text(), line_end(syntax.text(), 0)), line)
}
