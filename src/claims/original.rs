//! Marks a sheet that was handed in against the teacher's, from which all but the answers is taken.

use rustc_hash::FxHashSet;

use super::cell::{Cell, cell_of};
use super::marking::{Marking, Verdict};
use crate::snapshot::Snapshot;
use crate::syntax::annotations::claim::Claim;

/// Each cell that `original` has a claim on is one question, whether that is open or not. `copy`
/// must have the same program. `None` if the two together are past the limit of a file.
pub fn verdicts(original: &Snapshot, copy: &Snapshot) -> Option<Vec<Verdict>> {
    // The answers go on top of the original, where none can be read as a rule of an analysis.
    let mut text = String::new();
    for claim in &copy.directives.claims {
        text.extend([&copy.text()[claim.span], "\n"]);
    }
    let answers_end = text.len();
    let is_answer = |claim: &Claim| claim.span.start() < answers_end;
    let both = Snapshot::parse(text + "\n" + original.text(), original.options());

    let questions = both.directives.claims.iter().filter(|claim| !is_answer(claim));
    let questions = FxHashSet::from_iter(questions.filter_map(|claim| cell(&both, claim)));
    let is_asked = |claim: &Claim| cell(&both, claim).is_some_and(|cell| questions.contains(&cell));
    let marking = Marking::of_some(&both, |claim| is_answer(claim) && is_asked(claim))?;
    Some(marking.verdicts(is_asked))
}

/// A claim that is on no cell of a table, and so could never be answered.
pub fn unanswerable(original: &Snapshot) -> Option<&Claim> {
    original.directives.claims.iter().find(|claim| cell(original, claim).is_none())
}

fn cell<'a>(snapshot: &'a Snapshot, claim: &Claim) -> Option<Cell<'a>> {
    cell_of(snapshot, claim, claim.subject?).ok()?
}
