//! Whether a wrong claim on a state is false, or only says less or more than the analysis does.

use super::cell::Cell;
use super::induction::Induction;
use super::marking::Marking;
use crate::analyses::Value;
use crate::dataflow::Side;
use crate::lattice::Lattice;
use crate::text::shorten;

pub enum Soundness<'a> {
    /// With the run that shows it.
    Unsound(&'a str),
    Coarser,
    /// It is true, and says more than the solution in some ways, but less in others.
    Incomparable,
    /// It is true and says more, but the equations do not bear it out.
    Sharper,
    /// The equations do not bear it out, and no run was found that breaks it.
    Unknown,
}

impl Marking<'_> {
    /// `None` for a claim on sets.
    pub(super) fn soundness(
        &self,
        index: usize,
        cell: Cell,
        claimed: &Value,
    ) -> Option<Soundness<'_>> {
        let instance = self.snapshot.instance(cell.analysis);
        instance.states()?;
        let ours = instance.cell(cell.row, cell.column)?;
        if ours.is_below(claimed) {
            return Some(Soundness::Coarser);
        }
        if let Some(Induction::Holds) = self.inductions.get(&index) {
            return Some(Soundness::Incomparable);
        }
        let runs = self.counterexamples(cell.analysis);
        Some(match runs.found.get(&index) {
            Some(run) => Soundness::Unsound(run),
            None if !runs.is_exhaustive => Soundness::Unknown,
            None if claimed.is_below(&ours) => Soundness::Sharper,
            None => Soundness::Incomparable,
        })
    }

    /// The message for a wrong claim on a widened result. A quiz names the variable, but says
    /// nothing of the table, which is hidden.
    pub(super) fn against_invariant(
        &self,
        index: usize,
        (cell, claimed): (Cell, &Value),
        soundness: Soundness,
        reach: usize,
    ) -> String {
        let (name, instance) = (cell.name(self.snapshot), self.snapshot.instance(cell.analysis));
        let (at, quiz) =
            ((cell.row, cell.side().unwrap_or(Side::Entry)), self.snapshot.directives.quiz);
        let table = if quiz { "the analysis" } else { "the table" };
        let detail = |detail: Option<String>| detail.map_or(String::new(), |d| format!(". {d}"));
        let first_difference = |one: &Value, other: &Value| {
            instance.states()?.differences(instance.program, one, other)?.first().copied()
        };
        // Joined with ours, the claim differs from ours just where it is coarser.
        let coarse = || {
            let ours = instance.seen_at(at.0).visible(&instance.at(at.0, at.1));
            let coarser = ours.clone().joined(claimed);
            if quiz {
                let x = instance.program.quote(first_difference(&ours, &coarser)?);
                return Some(format!("More is known of {x}"));
            }
            instance.solved.why_not(instance.program, at, &coarser, reach)
        };
        let broken = || {
            let Some(Induction::Fails(arriving)) = self.inductions.get(&index) else { return None };
            let given = match first_difference(&claimed.clone().joined(arriving), claimed) {
                Some(x) if quiz => format!("{} other values", instance.program.quote(x)),
                Some(x) => {
                    let value = instance.states()?.show_variable(arriving, x);
                    format!("{} the value {}", instance.program.quote(x), shorten(&value, 60))
                }
                None => "a state other than ⊥".into(),
            };
            Some(format!("Even if it is assumed, the equations give {given} there"))
        };
        match soundness {
            Soundness::Unsound(run) => format!("`{name}` is unsound: {run}"),
            Soundness::Coarser => {
                format!("`{name}` is sound but coarser than {table}{}", detail(coarse()))
            }
            Soundness::Incomparable => format!(
                "`{name}` is sound and in part sharper than {table}, but in part coarser{}",
                detail(coarse())
            ),
            Soundness::Sharper => format!(
                "`{name}` is sound and sharper than {table}, but not an inductive invariant{}",
                detail(broken())
            ),
            Soundness::Unknown => format!(
                "`{name}` is not shown to be sound, though no run was found that breaks it{}",
                detail(broken().or(Some("There are too many claims to try".into())))
            ),
        }
    }
}

impl Soundness<'_> {
    /// What to add where the solution is the least one, and so the only right answer.
    pub fn remark(&self) -> String {
        match self {
            Soundness::Unsound(run) => format!("it is unsound: {run}"),
            Soundness::Coarser => "it is sound, but coarser than the least solution".into(),
            Soundness::Incomparable | Soundness::Sharper => {
                "it is true of this program, but the analysis cannot show that".into()
            }
            Soundness::Unknown => {
                "no run was found that breaks it, but the analysis cannot show it".into()
            }
        }
    }
}
