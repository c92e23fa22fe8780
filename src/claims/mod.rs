//! Marks a student's claims, and works out where the reasoning went wrong.

mod explain;
mod own_values;
mod resolve;
pub mod sheet;
#[cfg(test)]
mod tests;

use std::cell::OnceCell;

use rustc_hash::FxHashMap;

use crate::analyses::Value;
use crate::cfg::BlockId;
use crate::dataflow::Side;
use crate::diagnostic::Diagnostic;
use crate::snapshot::Snapshot;
use crate::syntax::annotations::claim::{AnalysisName, Answer, Column};
use explain::Review;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Verdict {
    Unanswered,
    Right,
    Wrong,
    /// It has a `bad-directive` warning, and counts as wrong in a grade.
    Unreadable,
}

/// A cell of an analysis's table.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
struct Cell {
    analysis: AnalysisName,
    block: BlockId,
    column: Column,
}

enum Mark {
    Unanswered,
    Unreadable,
    /// It names a label, a variable or an expression that the program lacks.
    Unknown(Box<Diagnostic>),
    Answered {
        cell: Cell,
        claimed: Value,
        is_right: bool,
    },
}

pub struct Marking<'a> {
    snapshot: &'a Snapshot,
    /// One for each claim.
    marks: Vec<Mark>,
    /// By analysis. Made only when a wrong claim has to be explained.
    reviews: [OnceCell<Review<'a>>; AnalysisName::ALL.len()],
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Grade {
    pub right: usize,
    pub wrong: usize,
    pub unanswered: usize,
}

impl<'a> Marking<'a> {
    /// `None` for a program with errors, which has no solution to compare with.
    pub fn of(snapshot: &'a Snapshot) -> Option<Marking<'a>> {
        let mark = |claim| match resolve::resolve(snapshot, claim) {
            Err(unknown) => Mark::Unknown(unknown),
            Ok(None) if matches!(claim.answer, Answer::Open) => Mark::Unanswered,
            Ok(None) => Mark::Unreadable,
            Ok(Some((cell, claimed))) => {
                let is_right =
                    snapshot.instance(cell.analysis).cell(cell.block, cell.column).as_ref()
                        == Some(&claimed);
                Mark::Answered { cell, claimed, is_right }
            }
        };
        let marks = || snapshot.directives.claims.iter().map(mark).collect();
        (!snapshot.has_errors()).then(|| Marking {
            snapshot,
            marks: marks(),
            reviews: Default::default(),
        })
    }

    pub fn verdict(&self, claim: usize) -> Verdict {
        match self.marks[claim] {
            Mark::Unanswered => Verdict::Unanswered,
            Mark::Unreadable => Verdict::Unreadable,
            Mark::Answered { is_right: true, .. } => Verdict::Right,
            Mark::Answered { is_right: false, .. } | Mark::Unknown(_) => Verdict::Wrong,
        }
    }

    /// Each cell counts once, and is wrong if any claim on it is: repeating a claim gains nothing.
    pub fn grade(&self) -> Grade {
        let mut cells = FxHashMap::default();
        for (index, claim) in self.snapshot.directives.claims.iter().enumerate() {
            let cell = claim
                .subject
                .map(|subject| (subject.analysis, column_of(subject), subject.label))
                .ok_or(index);
            let worst = cells.entry(cell).or_insert(Verdict::Unanswered);
            *worst = self.verdict(index).max(*worst);
        }
        let count = |verdicts: &[Verdict]| {
            cells.values().filter(|verdict| verdicts.contains(verdict)).count()
        };
        Grade {
            right: count(&[Verdict::Right]),
            wrong: count(&[Verdict::Wrong, Verdict::Unreadable]),
            unanswered: count(&[Verdict::Unanswered]),
        }
    }

    /// The answered claims on one analysis, each with its place among all claims.
    fn answers(&self, analysis: AnalysisName) -> impl Iterator<Item = (usize, Cell, &Value)> {
        self.marks.iter().enumerate().filter_map(move |(index, mark)| match mark {
            Mark::Answered { cell, claimed, .. } if cell.analysis == analysis => {
                Some((index, *cell, claimed))
            }
            _ => None,
        })
    }
}

/// A bare `LV_3` is about the side where facts flow in.
fn column_of(subject: crate::syntax::annotations::claim::Subject) -> Column {
    let is_backward =
        matches!(subject.analysis, AnalysisName::Lv | AnalysisName::Vb | AnalysisName::Dv);
    subject.column.unwrap_or(if is_backward { Column::Exit } else { Column::Entry })
}

fn column(side: Side) -> Column {
    match side {
        Side::Entry => Column::Entry,
        Side::Exit => Column::Exit,
    }
}

impl Cell {
    fn side(self) -> Option<Side> {
        [Side::Entry, Side::Exit].into_iter().find(|&side| column(side) == self.column)
    }

    /// `LV_exit(3)`.
    fn name(self, snapshot: &Snapshot) -> String {
        format!(
            "{}_{}({})",
            self.analysis.symbol(),
            self.column.name(),
            snapshot.cfg().label(self.block)
        )
    }
}
