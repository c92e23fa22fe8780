//! A student from another course may be right throughout, under that course's convention.

use smol_str::SmolStr;

use super::cell::Answered;
use crate::analyses::{Convention, Instance, Reader, Solutions};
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
        let other = Instance::new(instance.description, &solutions);
        // The claim is read again, as another convention may mean another lattice.
        answers.iter().all(|&Answered { index, cell, .. }| {
            let answer = &snapshot.directives.claims[index].answer;
            let claimed = other.solved.claimed(other.program, answer, snapshot.text());
            claimed.is_ok_and(|claimed| other.cell(cell.block, cell.column) == claimed)
        })
    };
    let candidates = |&convention: &&'static Convention| {
        // A default such as `auto` only stands for one of the other words, so it comes last.
        let words = convention.form.words.iter().rev().map(|word| Choice::Word(word));
        let lists = convention.form.takes_variables().then(|| lists(instance, answers)).flatten();
        let is_other = move |choice: &Choice| *choice != snapshot.choices().get(convention);
        let choices = words.chain(lists.into_iter().flatten()).filter(is_other);
        choices.map(move |choice| (convention, choice))
    };
    instance.description.conventions.iter().flat_map(candidates).find(fits)
}

/// A claim on where the boundary value flows in shows which list the student had in mind: its
/// variables, or all the others.
fn lists(instance: Instance, answers: &[Answered]) -> Option<[Choice; 2]> {
    let (flow, program) = (instance.flow(), instance.program);
    let at_boundary = answers.iter().find(|Answered { cell, .. }| {
        cell.side() == Some(flow.direction.inflow()) && flow.is_extremal(cell.block)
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
