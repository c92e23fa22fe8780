//! Says what is wrong with a claim, and what kind of mistake it is.

use super::cell::{Cell, column};
use super::marking::{Mark, Marking};
use super::review::Cause;
use crate::analyses::{Instance, Transfer, Value};
use crate::cfg::{BlockKind, Row};
use crate::dataflow::{Analysis, Operand};
use crate::diagnostic::{Code, Diagnostic};
use crate::lattice::Combine;
use crate::syntax::annotations::claim::Column;
use crate::text::{shorten, subscript};

impl<'a> Marking<'a> {
    /// For a claim that is `Wrong`. Searches give up after `reach` blocks.
    pub fn explain(&self, index: usize, reach: usize) -> Diagnostic {
        let (snapshot, span) = (self.snapshot, self.snapshot.directives.claims[index].span);
        let error = |message: String| Diagnostic::new(Code::WrongClaim, span, message);
        let (cell, claimed) = match &self.marks[index] {
            Mark::Answered { cell, claimed, .. } => (*cell, claimed),
            Mark::Unknown(unknown) => return (**unknown).clone(),
            Mark::Unanswered | Mark::Unreadable => return error("this claim has no answer".into()),
        };
        let quiz = snapshot.directives.quiz;
        let widens = snapshot.instance(cell.analysis).widening().is_some();
        match self.soundness(index, cell, claimed) {
            Some(soundness) if widens => {
                let message = self.against_invariant(index, (cell, claimed), soundness, reach);
                self.with_cause(error(message), index, cell, reach)
            }
            soundness => {
                let wrong = self.against_least_solution(index, (cell, claimed), reach);
                let remark = soundness.filter(|_| !quiz).map(|soundness| soundness.remark());
                Diagnostic { help: wrong.help.clone().or(remark), ..wrong }
            }
        }
    }

    /// Adds the convention or the other mistake that would account for a wrong claim.
    fn with_cause(
        &self,
        wrong: Diagnostic,
        index: usize,
        cell: Cell<'a>,
        reach: usize,
    ) -> Diagnostic {
        let (snapshot, review) = (self.snapshot, self.review(cell.analysis));
        if let Some((convention, choice)) = &review.convention
            && !snapshot.directives.quiz
        {
            return wrong.help(format!(
                "it is the table's value under `{}: {choice}`",
                convention.form.name
            ));
        }
        match (!review.misfits.contains(&index)).then(|| review.cause(cell, reach)) {
            Some(Cause::Mistake(first, first_cell)) => wrong
                .help(format!(
                    "it follows from the mistake in `{}`: mend that first",
                    first_cell.name(snapshot)
                ))
                .related(
                    snapshot.directives.claims[first].span,
                    "the mistake that it follows from",
                ),
            _ => wrong,
        }
    }

    fn against_least_solution(
        &self,
        index: usize,
        (cell, claimed): (Cell<'a>, &Value),
        reach: usize,
    ) -> Diagnostic {
        let (snapshot, span) = (self.snapshot, self.snapshot.directives.claims[index].span);
        let error = |message: String| Diagnostic::new(Code::WrongClaim, span, message);
        let review = self.review(cell.analysis);
        let (instance, name, quiz) =
            (review.instance, cell.name(snapshot), snapshot.directives.quiz);
        let right = instance.cell(cell.row, cell.column);
        let difference = right.map_or(String::new(), |right| {
            instance.solved.difference(instance.program, &right, claimed)
        });
        // A quiz names equations, and never a member of a set.
        let detail =
            |subject: &str| if quiz { String::new() } else { format!(": {subject} {difference}") };

        let fits = !review.misfits.contains(&index);
        let cause = fits.then(|| review.cause(cell, reach));
        if let Some(Cause::Loop) = cause {
            let (least, bottom) = match instance.sets().map(|sets| sets.combine()) {
                Some(Combine::Intersection) => ("greatest", "the full set"),
                Some(Combine::Union) => ("least", "∅"),
                None => ("least", "⊥"),
            };
            let solve = if review.misfits.is_empty() {
                "the claims solve the equations, but are"
            } else {
                "this claim fits its equation, but is"
            };
            return error(format!(
                "{solve} not the {least} solution{}",
                detail(&format!("`{name}`"))
            ))
            .help(format!("around a loop a value can justify itself: start from {bottom} everywhere, and iterate"));
        }
        if let Some((convention, choice)) = review.convention.as_ref().filter(|_| !quiz) {
            let in_force = snapshot.choices().describe(convention, snapshot.cfg());
            let is_in_file = snapshot.directives.states(&convention.form);
            let convention = format!("{}: {choice}", convention.form.name);
            let help = match is_in_file {
                true => format!("start from the convention in force, which is {in_force}"),
                false => format!(
                    "if your course has that convention, write `//@ {convention}`; in force is {in_force}"
                ),
            };
            return error(format!(
                "`{name}` would be right under `{convention}`, but here it {difference}"
            ))
            .help(help);
        }
        match cause {
            Some(Cause::Mistake(first, first_cell)) => {
                let first_name = first_cell.name(snapshot);
                error(format!(
                    "`{name}` only follows from the mistake in `{first_name}`{}",
                    detail("it")
                ))
                .help(format!("mend `{first_name}` first"))
                .related(snapshot.directives.claims[first].span, "the mistake that it follows from")
            }
            Some(_) => {
                error(format!("`{name}` only follows from other wrong claims{}", detail("it")))
            }
            None if quiz => Diagnostic {
                help: self.reminder(instance, cell),
                ..error(format!("`{name}` {}", self.broken_equation(instance, cell)))
            },
            None => {
                let witness = self.witness(instance, cell, claimed, reach);
                error(format!(
                    "`{name}` {difference}{}",
                    witness.map_or(String::new(), |witness| format!(". {witness}"))
                ))
            }
        }
    }

    fn witness(
        &self,
        instance: Instance,
        cell: Cell,
        claimed: &Value,
        reach: usize,
    ) -> Option<String> {
        if let Some(side) = cell.side() {
            return instance.solved.why_not(instance.program, (cell.row, side), claimed, reach);
        }
        let block = shorten(&self.snapshot.block_text(cell.block), 60).replace('`', "'");
        Some(format!("`{block}` {}", self.rule(cell)?.1))
    }

    /// What the signs in a broken equation stand for, in words that hold for any program.
    fn reminder(&self, instance: Instance, cell: Cell) -> Option<String> {
        let Some(side) = cell.side() else {
            return self.rule(cell).map(|(subject, rule)| format!("{subject} {rule}"));
        };
        let is_inflow = side == instance.direction().inflow();
        let (system, point) = (instance.system(), instance.points().only(cell.row)?);
        let operands = system.written_operands(point);
        let is_at_call = |own: &Operand| matches!(own, Operand::Entered(_) | Operand::Left { .. });
        if is_inflow && operands.iter().any(is_at_call) {
            return Some(
                "global variables go through a procedure, and the caller's own go round it".into(),
            );
        }
        if is_inflow && operands.is_empty() {
            return Some("nothing flows into this block, so it keeps the value that the iteration starts from".into());
        }
        let conventions = instance.conventions().into_iter();
        let conventions: String =
            conventions.map(|convention| format!(", by {convention}")).collect();
        let has_boundary = is_inflow && operands.contains(&Operand::Boundary);
        has_boundary.then(|| format!("ι stands for {}{conventions}", cell.analysis.boundary))
    }

    fn broken_equation(&self, instance: Instance, cell: Cell) -> String {
        let (points, label) = (instance.points(), self.snapshot.cfg().label(cell.block));
        let inflow = instance.direction().inflow();
        let name = |row: Row, column| {
            Cell { block: points.block(row), row, column, ..cell }.name(self.snapshot)
        };
        let outflow = |point| name(Row::At(point), column(inflow.other()));
        let right = match (cell.side(), points.only(cell.row)) {
            (None, _) => {
                return format!("does not follow the definition of {}", cell.column.name());
            }
            (_, None) => return "is not the join of its values in all contexts".into(),
            (Some(side), Some(point)) if side == inflow => {
                let written = |operand| match operand {
                    Operand::Boundary | Operand::Outside(_) | Operand::Halted(_) => "ι".into(),
                    Operand::Outflow(source) => outflow(source),
                    Operand::Branch(test, kind) => {
                        let told =
                            instance.states().map(|own| own.condition(points.block(test), kind));
                        outflow(test) + &told.unwrap_or_default()
                    }
                    Operand::Entered(call) => format!("into({})", outflow(call)),
                    Operand::Left { round, through } => {
                        format!("back({}, {})", outflow(round), outflow(through))
                    }
                };
                let operands = instance.system().written_operands(point);
                let operands: Vec<String> = operands.into_iter().map(written).collect();
                match operands.is_empty() {
                    true => "⊥".into(),
                    false => operands.join(&format!(" {} ", instance.join_symbol())),
                }
            }
            _ if cell.analysis.has_kill_and_gen() => {
                format!("({} \\ kill({label})) ∪ gen({label})", name(cell.row, column(inflow)))
            }
            _ => {
                format!("φ{}({})", subscript(label), name(cell.row, column(inflow)))
            }
        };
        format!("breaks the equation `{} = {right}`", name(cell.row, cell.column))
    }

    /// The definition of a kill or gen set, and the kind of block that it is said of.
    fn rule(&self, cell: Cell) -> Option<(&'static str, &'static str)> {
        let Transfer::KillAndGen { kills, generates, of_store } = cell.analysis.transfer else {
            return None;
        };
        let is_store = matches!(self.snapshot.cfg().kind(cell.block), BlockKind::Store(..));
        let (subject, [kills, generates]) = match of_store.filter(|_| is_store) {
            Some(rules) => ("a store in an array", rules),
            None => ("a block", [kills, generates]),
        };
        Some((subject, if cell.column == Column::Kill { kills } else { generates }))
    }
}
