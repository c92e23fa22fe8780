//! Answer sheets: a blank claim for each cell of an analysis's table, and its answers.

use rustc_hash::FxHashSet;

use super::cell::{Cell, column_of};
use crate::analyses::{Description, claimed};
use crate::limits;
use crate::snapshot::Snapshot;
use crate::syntax::annotations::answer::Answer;
use crate::syntax::annotations::claim::{Claim, Column};
use crate::text::{Edit, is_line_break, line_ending};

/// Adds a `?` claim at the end of the file for each entry and exit that has no claim yet.
pub fn blank(snapshot: &Snapshot, analysis: &'static Description) -> Option<Edit> {
    let (text, cfg) = (snapshot.text(), snapshot.cfg());
    let subjects = snapshot.directives.claims.iter().filter_map(|claim| claim.subject);
    let taken: FxHashSet<_> = subjects
        .filter(|s| claimed(s.analysis) == analysis)
        .map(|s| (s.label, column_of(snapshot, s)))
        .collect();
    let cells = cfg.ids().flat_map(|block| {
        [Column::Entry, Column::Exit].map(|column| Cell { analysis, block, column })
    });
    let ending = line_ending(text);
    let lines: String = cells
        .filter(|cell| !taken.contains(&(cfg.label(cell.block), cell.column)))
        .map(|cell| format!("//@ {} = ?{ending}", cell.name(snapshot)))
        .collect();
    let gap = ending.repeat(if text.ends_with(is_line_break) { 1 } else { 2 });
    (!lines.is_empty()).then(|| Edit::insert(text.len(), gap + &lines))
}

pub fn has_open(snapshot: &Snapshot, analysis: &'static Description) -> bool {
    let is_on =
        |claim: &&Claim| claim.subject.is_some_and(|subject| claimed(subject.analysis) == analysis);
    snapshot.directives.claims.iter().filter(is_on).any(is_open)
}

fn is_open(claim: &Claim) -> bool {
    matches!(claim.answer, Answer::Open)
}

/// Answers every `?` of an analysis. `None` if the file would grow past its limit.
pub fn fill(snapshot: &Snapshot, analysis: &'static Description) -> Option<Vec<Edit>> {
    let instance = snapshot.instance(analysis);
    let answer = |claim: &Claim| {
        let subject = claim.subject.filter(|subject| claimed(subject.analysis) == analysis)?;
        let value =
            instance.cell(snapshot.cfg().labelled(subject.label)?, column_of(snapshot, subject))?;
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
