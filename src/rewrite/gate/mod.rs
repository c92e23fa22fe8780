//! The one gate for every change of text. The new text is read back, and must be the program that
//! was intended, with each comment once.
//!
//! Only this module can make a [`Change`], and the command line and the server apply nothing else.

mod blocks;
mod comments;
mod graph;
mod plan;
mod scopes;
#[cfg(test)]
mod tests;

use std::cell::OnceCell;
use std::fmt;
use std::ops::Deref;
use std::rc::Rc;
use std::sync::Arc;

use super::planned::Planned;
use crate::diagnostic::Code;
use crate::limits;
use crate::snapshot::Snapshot;
use crate::syntax::{AmbiguousNotation, Syntax};
use crate::text::{Edit, apply, difference};
pub(super) use comments::allows_in_file;

/// What a change is meant to do. The gate refuses whatever it does beyond that.
#[derive(Clone, Copy)]
pub enum Intent<'a> {
    /// To lay out the whole file anew.
    Layout,
    /// To add comments, or to write inside them.
    Annotate,
    /// To give a variable, a procedure or a place another name, also in the comments.
    Rename,
    /// To label the blocks of the whole file anew. The edits make the claims follow.
    Relabel(&'a [Edit]),
    /// To carry out a pass's plan. The edits make the claims follow.
    Plan(&'a Planned<'a>, &'a [Edit]),
    /// To settle an `ambiguous-body`, so that the bodies have these ends, if they are known.
    SettleBody(Option<&'a [usize]>),
    /// To settle an `ambiguous-notation`. If one is given, its statement may change.
    SettleSign(Option<AmbiguousNotation>),
    /// To mend a mistake. What the program is can only be told after that.
    Repair,
}

/// Why a change is not made. It is shown to the user.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Refusal {
    HasErrors,
    /// The code of the warning, and its line.
    TwoReadings(Code, usize),
    TooLarge,
    /// The optimiser has come to its limit.
    Unsettled,
    /// No way was found to write it down.
    Unwritable,
    NewError,
    NewAmbiguity,
    OtherProgram,
    /// With the line of the comment.
    LostComment(usize),
    ExtraComment,
    WiderAllowance,
}

impl fmt::Display for Refusal {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let cause = match *self {
            Refusal::HasErrors => "the program has errors, so first mend those",
            Refusal::TwoReadings(code, line) => &format!(
                "line {line} has two readings (`{}`), so first write the one that you mean",
                code.name()
            ),
            Refusal::TooLarge => {
                &format!("the file would grow past its limit of {} MiB", limits::FILE_BYTES >> 20)
            }
            Refusal::Unsettled => &format!(
                "the optimiser has not settled at its limit of {} MiB of text, over all its rounds",
                limits::OPTIMIZER_BYTES >> 20
            ),
            Refusal::Unwritable => "this change cannot be made within the file's layout",
            Refusal::NewError => "the result would have an error",
            Refusal::NewAmbiguity => "the result would have two readings",
            Refusal::OtherProgram => "the result would be read as another program than is meant",
            Refusal::LostComment(line) => &format!("the comment on line {line} would be lost"),
            Refusal::ExtraComment => "the result would have a comment too many",
            Refusal::WiderAllowance => {
                "an `//@ allow:` for one line would come to hold for the whole file"
            }
        };
        f.write_str(cause)
    }
}

impl From<Refusal> for String {
    fn from(refusal: Refusal) -> String {
        refusal.to_string()
    }
}

/// A change that has passed the gate. It dereferences to its edits, which are in order and apart.
pub struct Change {
    old: Arc<Syntax>,
    new: Rc<Snapshot>,
    edits: OnceCell<Vec<Edit>>,
}

impl Change {
    /// Leaves the text as it is. A rewrite of the whole file starts from this.
    pub(super) fn none(snapshot: Snapshot) -> Change {
        Change { old: snapshot.syntax.clone(), new: Rc::new(snapshot), edits: OnceCell::new() }
    }

    /// Goes on with a change of this one's result.
    pub(super) fn extend(&mut self, next: Change) {
        debug_assert!(Arc::ptr_eq(&self.new.syntax, &next.old));
        (self.new, self.edits) = (next.new, OnceCell::new());
    }

    pub(super) fn result(&self) -> &Rc<Snapshot> {
        &self.new
    }

    /// The whole of the new text.
    pub fn text(&self) -> &str {
        self.new.text()
    }
}

impl Deref for Change {
    type Target = [Edit];

    fn deref(&self) -> &[Edit] {
        self.edits.get_or_init(|| difference(self.old.text(), self.text()))
    }
}

impl fmt::Debug for Change {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.deref().fmt(f)
    }
}

/// Checks what these edits do.
pub fn check(old: &Snapshot, edits: Vec<Edit>, intent: Intent) -> Result<Change, Refusal> {
    check_parsed(old, old.syntax.rewritten(&edits), edits, intent)
}

/// Checks a new text that has been parsed already. If `edits` do not give it, others are found.
pub(super) fn check_parsed(
    old: &Snapshot,
    new: Syntax,
    edits: Vec<Edit>,
    intent: Intent,
) -> Result<Change, Refusal> {
    match intent {
        Intent::Layout | Intent::Relabel(_) => has_one_reading(old)?,
        // A plan holds in each reading of a sign, but rests on the edges of one reading of a body.
        Intent::Plan(..) => has_clear_bodies(old)?,
        _ => {}
    }
    require(new.text().len() <= limits::FILE_BYTES, Refusal::TooLarge)?;
    let new = Snapshot::new(new, old.options());
    require(has_no_new_error(old, &new, intent), Refusal::NewError)?;
    require(graph::is_as_intended(old, &new, intent), Refusal::OtherProgram)?;
    keeps_ambiguities(old, &new, intent)?;
    comments::are_kept(&old.syntax, &new.syntax, &edits, intent)?;

    let are_apart = edits.is_sorted_by(|a, b| a.span.end() <= b.span.start());
    let are_all = are_apart && apply(old.text(), &edits) == new.text();
    let edits = if are_all { OnceCell::from(edits) } else { OnceCell::new() };
    Ok(Change { old: old.syntax.clone(), new: Rc::new(new), edits })
}

/// A file with two readings is not rewritten as a whole. With an `//@ allow:`, its author has said
/// that ours is the one that is meant.
pub(super) fn has_one_reading(snapshot: &Snapshot) -> Result<(), Refusal> {
    has_clear_bodies(snapshot)?;
    let first = snapshot.ambiguous.first().map(|found| found.span.start());
    first.map_or(Ok(()), |offset| Err(two_readings(snapshot, Code::AmbiguousNotation, offset)))
}

fn has_clear_bodies(snapshot: &Snapshot) -> Result<(), Refusal> {
    let first = ambiguous_bodies(snapshot).next();
    first.map_or(Ok(()), |offset| Err(two_readings(snapshot, Code::AmbiguousBody, offset)))
}

/// Where each `ambiguous-body` is that no directive allows.
fn ambiguous_bodies(snapshot: &Snapshot) -> impl Iterator<Item = usize> {
    let syntax = &snapshot.syntax;
    let spans = syntax.ambiguities().iter().map(|found| syntax.phrases[found.next].span);
    spans.filter(|&span| !snapshot.directives.allows(Code::AmbiguousBody, span)).map(|s| s.start())
}

fn two_readings(snapshot: &Snapshot, code: Code, offset: usize) -> Refusal {
    Refusal::TwoReadings(code, snapshot.syntax.lines().line(offset))
}

fn require(holds: bool, otherwise: Refusal) -> Result<(), Refusal> {
    if holds { Ok(()) } else { Err(otherwise) }
}

fn has_no_new_error(old: &Snapshot, new: &Snapshot, intent: Intent) -> bool {
    match intent {
        // Mending one error can bring others to light.
        Intent::Repair | Intent::SettleSign(_) if old.has_errors() => true,
        _ => {
            new.syntax.errors.len() <= old.syntax.errors.len()
                && new.cfg().duplicates.len() <= old.cfg().duplicates.len()
        }
    }
}

/// No reading is picked in silence, and no text that we lay out ourselves has two.
fn keeps_ambiguities(old: &Snapshot, new: &Snapshot, intent: Intent) -> Result<(), Refusal> {
    let (before, after) = (&old.ambiguous, &new.ambiguous);
    match intent {
        Intent::Repair | Intent::SettleSign(_) => Ok(()),
        _ if after.len() < before.len() => {
            Err(two_readings(old, Code::AmbiguousNotation, before[0].span.start()))
        }
        Intent::Layout | Intent::Relabel(_) | Intent::Plan(..) => require(
            after.len() == before.len() && has_clear_bodies(new).is_ok(),
            Refusal::NewAmbiguity,
        ),
        Intent::Annotate | Intent::Rename | Intent::SettleBody(_) => Ok(()),
    }
}
