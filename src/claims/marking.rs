//! Holds each claim against the solution.

use std::cell::OnceCell;

use rustc_hash::FxHashMap;
use serde::Serialize;

use super::cell::{Answered, Cell, cell_of, column_of};
use super::counterexample::{self, Counterexamples};
use super::induction::{self, Induction};
use super::review::Review;
use crate::analyses::{Description, Resolved, Value};
use crate::dataflow::Analysis;
use crate::diagnostic::{Code, Diagnostic};
use crate::lattice::Lattice;
use crate::limits;
use crate::snapshot::Snapshot;
use crate::syntax::annotations::answer::Answer;
use crate::syntax::annotations::claim::Claim;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Verdict {
    Unanswered,
    Right,
    Wrong,
    /// It or its analysis has a diagnostic of its own, and it counts as wrong in a grade.
    Unreadable,
}

impl Verdict {
    pub fn count(self, verdicts: &[Verdict]) -> usize {
        verdicts.iter().filter(|&&verdict| verdict == self).count()
    }
}

pub(super) enum Mark<'a> {
    Unanswered,
    Unreadable,
    /// It names a label, a variable or an expression that the program lacks.
    Unknown(Box<Diagnostic>),
    Answered {
        cell: Cell<'a>,
        claimed: Value,
        is_right: bool,
    },
}

pub struct Marking<'a> {
    pub(super) snapshot: &'a Snapshot,
    /// One for each claim.
    pub(super) marks: Vec<Mark<'a>>,
    /// By the index of the claim, for those that say more than a widened result.
    pub(super) inductions: FxHashMap<usize, Induction>,
    reviews: FxHashMap<&'a Description, (OnceCell<Review<'a>>, OnceCell<Counterexamples>)>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
pub struct Grade {
    pub right: usize,
    pub wrong: usize,
    pub unanswered: usize,
}

impl Grade {
    pub fn of(verdicts: &[Verdict]) -> Grade {
        Grade {
            right: Verdict::Right.count(verdicts),
            wrong: Verdict::Wrong.count(verdicts) + Verdict::Unreadable.count(verdicts),
            unanswered: Verdict::Unanswered.count(verdicts),
        }
    }
}

impl<'a> Marking<'a> {
    /// `None` for a program with errors, which has no solution to compare with.
    pub fn of(snapshot: &'a Snapshot) -> Option<Marking<'a>> {
        Marking::of_some(snapshot, |_| true)
    }

    /// The claims that do not count are taken as open, so they have no bearing on the others.
    pub(super) fn of_some(
        snapshot: &'a Snapshot,
        counts: impl Fn(&Claim) -> bool,
    ) -> Option<Marking<'a>> {
        let mut steps = 0;
        let mut mark = |claim| match resolve(snapshot, claim) {
            Ok(Some((cell, _))) if !is_affordable(snapshot, cell, &mut steps) => {
                let message =
                    "this claim is not marked: the claims on the file's own analyses take too long";
                Mark::Unknown(
                    Diagnostic::new(Code::WrongClaim, claim.span, message)
                        .help("claim fewer sets, or shorten the rules")
                        .into(),
                )
            }
            Err(unknown) => Mark::Unknown(unknown),
            Ok(None) if matches!(claim.answer, Answer::Open) => Mark::Unanswered,
            Ok(None) => Mark::Unreadable,
            Ok(Some((cell, claimed))) => {
                let is_right =
                    snapshot.instance(cell.analysis).cell(cell.row, cell.column).as_ref()
                        == Some(&claimed);
                Mark::Answered { cell, claimed, is_right }
            }
        };
        if snapshot.has_errors() || snapshot.points().is_refused {
            return None;
        }
        let claims = snapshot.directives.claims.iter();
        let marks = claims.map(|claim| if counts(claim) { mark(claim) } else { Mark::Unanswered });
        let mut marking = Marking {
            snapshot,
            marks: marks.collect(),
            inductions: FxHashMap::default(),
            reviews: snapshot.analyses().map(|analysis| (analysis, Default::default())).collect(),
        };
        snapshot.analyses().for_each(|analysis| marking.accept_invariants(analysis));
        Some(marking)
    }

    /// Where widening has found the solution, an inductive invariant that is sharper is right too.
    fn accept_invariants(&mut self, analysis: &'a Description) {
        let (mut wrong, snapshot) = (self.answered(analysis), self.snapshot);
        wrong.retain(|answer| !answer.is_right);
        if wrong.is_empty() || snapshot.instance(analysis).widening().is_none() {
            return;
        }
        let instance = snapshot.instance(analysis);
        for (index, induction) in induction::prove(instance, &wrong) {
            if let Mark::Answered { cell, claimed, is_right } = &mut self.marks[index] {
                let ours = instance.cell(cell.row, cell.column);
                *is_right = matches!(induction, Induction::Holds)
                    && ours.is_some_and(|ours| claimed.is_below(&ours));
            }
            self.inductions.insert(index, induction);
        }
    }

    /// Whether a claim is right although it is not the table's value.
    pub fn is_sharper(&self, claim: usize) -> bool {
        self.verdict(claim) == Verdict::Right && self.inductions.contains_key(&claim)
    }

    pub fn verdict(&self, claim: usize) -> Verdict {
        match self.marks[claim] {
            Mark::Unanswered => Verdict::Unanswered,
            Mark::Unreadable => Verdict::Unreadable,
            Mark::Answered { is_right: true, .. } => Verdict::Right,
            Mark::Answered { is_right: false, .. } | Mark::Unknown(_) => Verdict::Wrong,
        }
    }

    pub fn grade(&self) -> Grade {
        Grade::of(&self.verdicts(|_| true))
    }

    /// One for each cell, which is wrong if any claim on it is: repeating a claim gains nothing.
    pub fn verdicts(&self, counts: impl Fn(&Claim) -> bool) -> Vec<Verdict> {
        let mut cells = FxHashMap::default();
        let claims = self.snapshot.directives.claims.iter().enumerate();
        for (index, claim) in claims.filter(|(_, claim)| counts(claim)) {
            let cell = claim.subject.ok_or(index).map(|subject| {
                let row =
                    cell_of(self.snapshot, claim, subject).ok().flatten().map(|cell| cell.row);
                (subject.analysis, column_of(self.snapshot, subject), subject.label, row)
            });
            let worst = cells.entry(cell).or_insert(Verdict::Unanswered);
            *worst = self.verdict(index).max(*worst);
        }
        cells.into_values().collect()
    }

    /// What the claims on one analysis come to. It is made only when a wrong one is explained.
    pub(super) fn review(&self, analysis: &'a Description) -> &Review<'a> {
        let review = || Review::new(self.snapshot, analysis, &self.answered(analysis));
        self.reviews[analysis].0.get_or_init(review)
    }

    /// Likewise, for the wrong claims on states that are not known to be true.
    pub(super) fn counterexamples(&self, analysis: &Description) -> &Counterexamples {
        self.reviews[analysis].1.get_or_init(|| {
            let (instance, mut doubtful) =
                (self.snapshot.instance(analysis), self.answered(analysis));
            doubtful.retain(|&Answered { index, cell, claimed, .. }| {
                let ours = instance.cell(cell.row, cell.column);
                !ours.is_some_and(|ours| ours.is_below(claimed))
                    && !matches!(self.inductions.get(&index), Some(Induction::Holds))
            });
            let search = |states| counterexample::search(self.snapshot, states, &doubtful);
            instance.states().map(search).unwrap_or_default()
        })
    }

    fn answered(&self, analysis: &Description) -> Vec<Answered<'_>> {
        let answered = self.marks.iter().enumerate().filter_map(|(index, mark)| match *mark {
            Mark::Answered { cell, ref claimed, is_right } if cell.analysis == analysis => {
                Some(Answered { index, cell, claimed, is_right })
            }
            _ => None,
        });
        answered.collect()
    }
}

/// Counts the `steps` of claims on written analyses. For each, the rules are applied to its basic
/// block again, a few times over.
fn is_affordable(snapshot: &Snapshot, cell: Cell, steps: &mut usize) -> bool {
    let Some(written) = cell.analysis.written() else { return true };
    let (budget, points) = (written.budget(&snapshot.program), snapshot.points());
    let basic = points.short_basic_blocks();
    let mut replayed = points.of(cell.row).flat_map(|point| basic.blocks(basic.around(point)));
    replayed.all(|&point| {
        *steps = steps.saturating_add(budget.price(snapshot.cfg(), points.block(point)));
        *steps <= limits::CLAIM_STEPS
    })
}

/// A claim as it is written → a cell of the table, and a value. `None` if it has no readable answer.
fn resolve<'a>(snapshot: &'a Snapshot, claim: &Claim) -> Resolved<Option<(Cell<'a>, Value)>> {
    let Some(subject) = claim.subject else { return Ok(None) };
    let Some(cell) = cell_of(snapshot, claim, subject)? else { return Ok(None) };
    let instance = snapshot.instance(cell.analysis).seen_at(cell.row);
    let is_variable = |name| instance.names().variable(&name).is_ok();
    let answer = match (&claim.answer, &claim.literal) {
        (Answer::Set(_), Some(literal)) if claim.mentions().into_iter().all(is_variable) => literal,
        (answer, _) => answer,
    };
    let value = instance.solved.claimed(instance.names(), answer, snapshot.text())?;
    Ok(value.map(|value| (cell, value)))
}
