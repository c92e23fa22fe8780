//! A student from another course may be right throughout, under that course's convention.

use smol_str::SmolStr;

use super::cell::Answered;
use crate::analyses::{Convention, Instance, Reader, Solutions};
use crate::cfg::Row;
use crate::dataflow::Analysis;
use crate::snapshot::Snapshot;
use crate::syntax::annotations::convention::Choice;

/// A choice under which all the claims on an analysis would be right.
pub fn find(
    snapshot: &Snapshot,
    instance: Instance,
    answers: &[Answered],
) -> Option<(&'static Convention, Choice)> {
    let fits = |(convention, choice): &(&'static Convention, Choice)| {
        let choices = snapshot.choices().clone().with(&convention.form, choice.clone());
        let solutions = Solutions::new(snapshot.program.clone(), choices);
        if !instance.description.objections(&solutions).is_empty() {
            return false;
        }
        let other = Instance::new(instance.description, &solutions);
        // The claim is read again, as another convention may mean another lattice.
        answers.iter().all(|&Answered { index, cell, .. }| {
            let claim = &snapshot.directives.claims[index];
            let names = other.seen_at(cell.block).names();
            let claimed = other.solved.claimed(names, &claim.answer, snapshot.text());
            // Under another `context`, a block has other points.
            let labels = |context: &Vec<(u32, _)>| Vec::from_iter(context.iter().map(|own| own.0));
            let row = match claim.context.as_ref().map(labels) {
                Some(context) => {
                    other.points().find(other.cfg(), cell.block, &context).map(Row::At)
                }
                None => Some(Row::Joined(cell.block)),
            };
            row.zip(claimed.ok())
                .is_some_and(|(row, claimed)| other.cell(row, cell.column) == claimed)
        })
    };
    let candidates = |convention: &'static Convention| {
        // A default such as `auto` only stands for one of the other words, so it comes last.
        let words = convention.form.words.iter().rev().map(|word| Choice::Word(word));
        let lists = convention.form.takes_variables().then(|| lists(instance, answers)).flatten();
        let is_other = move |choice: &Choice| *choice != snapshot.choices().get(convention);
        let choices = words.chain(lists.into_iter().flatten()).filter(is_other);
        choices.map(move |choice| (convention, choice))
    };
    instance.all_conventions().flat_map(candidates).find(fits)
}

/// A claim on where the boundary value flows in shows which list the student had in mind: its
/// variables, or all the others.
fn lists(instance: Instance, answers: &[Answered]) -> Option<[Choice; 2]> {
    let (flow, program) = (instance.system().flow, instance.program);
    let at_boundary = answers.iter().find(|Answered { cell, .. }| {
        let is_extremal = instance.points().of(cell.row).any(|point| flow.is_extremal(point));
        cell.side() == Some(flow.direction.inflow()) && is_extremal
    })?;
    let names: Vec<SmolStr> =
        instance.elements(at_boundary.claimed, Reader::Table)?.map(Into::into).collect();
    let claimed = program.named(&names);
    let others = program.variables().clone().without(&claimed);
    Some([claimed, others].map(|variables| {
        let names =
            program.sorted(&variables).into_iter().map(|x| program.cfg.terms.name(x).into());
        Choice::Variables(names.collect())
    }))
}
