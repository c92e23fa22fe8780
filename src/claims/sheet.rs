//! Answer sheets: a blank claim for each cell of an analysis's table, and its answers.

use rustc_hash::FxHashSet;

use super::cell::{Cell, cell_of};
use crate::analyses::Description;
use crate::cfg::Row;
use crate::limits;
use crate::snapshot::Snapshot;
use crate::syntax::annotations::answer::Answer;
use crate::syntax::annotations::claim::{Claim, Column, Subject};
use crate::text::{Edit, is_line_break, line_ending};

/// Adds a `?` claim at the end of the file for each entry and exit that has no claim yet.
pub fn blank(snapshot: &Snapshot, analysis: &Description) -> Option<Edit> {
    let (text, points) = (snapshot.text(), snapshot.points());
    let claims = snapshot.directives.claims.iter();
    let taken = FxHashSet::from_iter(claims.filter_map(|claim| cell(snapshot, claim, analysis)));
    let cells = points.ids().flat_map(|point| {
        let (block, row) = (points.block(point), Row::At(point));
        [Column::Entry, Column::Exit].map(|column| Cell { analysis, block, row, column })
    });
    let ending = line_ending(text);
    let lines: String = cells
        .filter(|cell| !taken.contains(cell))
        .map(|cell| format!("//@ {} = ?{ending}", cell.name(snapshot)))
        .collect();
    let gap = ending.repeat(if text.ends_with(is_line_break) { 1 } else { 2 });
    (!lines.is_empty()).then(|| Edit::insert(text.len(), gap + &lines))
}

/// `None` if the claim is on another analysis, or on no cell at all.
fn cell<'a>(snapshot: &'a Snapshot, claim: &Claim, analysis: &Description) -> Option<Cell<'a>> {
    cell_of(snapshot, claim, subject_on(snapshot, claim, analysis)?).ok()?
}

fn subject_on(snapshot: &Snapshot, claim: &Claim, analysis: &Description) -> Option<Subject> {
    claim.subject.filter(|subject| snapshot.analysis(subject.analysis) == Some(analysis))
}

pub fn has_open(snapshot: &Snapshot, analysis: &Description) -> bool {
    let is_on = |claim: &&Claim| subject_on(snapshot, claim, analysis).is_some();
    snapshot.directives.claims.iter().filter(is_on).any(is_open)
}

fn is_open(claim: &Claim) -> bool {
    matches!(claim.answer, Answer::Open)
}

/// Answers every `?` of an analysis. `None` if the file would grow past its limit.
pub fn fill(snapshot: &Snapshot, analysis: &Description) -> Option<Vec<Edit>> {
    let instance = snapshot.instance(analysis);
    let answer = |claim: &Claim| {
        let Cell { row, column, .. } = cell(snapshot, claim, analysis)?;
        let (instance, value) = (instance.seen_at(row), instance.cell(row, column)?);
        let space = if claim.answer_span.is_empty() { " " } else { "" };
        Some(Edit::replace(claim.answer_span, format!("{space}{}", instance.show(&value))))
    };
    let mut size = snapshot.text().len();
    let fits = |edit: Edit| {
        size += edit.text.len();
        (size <= limits::FILE_BYTES).then_some(edit)
    };
    snapshot
        .directives
        .claims
        .iter()
        .filter(|claim| is_open(claim))
        .filter_map(answer)
        .map(fits)
        .collect()
}
