//! Says what is wrong with a claim, and what kind of mistake it is.

use rustc_hash::{FxHashMap, FxHashSet};

use super::own_values::{OwnValues, expected};
use super::{Cell, Mark, Marking, column};
use crate::analyses::{
    Choices, DeadVariables, FactKind, Instance, LIVE_AT_EXIT, LiveVariables, RD_ENTRY,
    ReachingDefinitions, Value,
};
use crate::cfg::BlockId;
use crate::dataflow::witness::Search;
use crate::dataflow::{Analysis, BitSet, Combine, Fact, Operand, Side, Solution, System};
use crate::diagnostic::{Code, Diagnostic};
use crate::lattice::Lift;
use crate::syntax::annotations::claim::{AnalysisName, Column};
use crate::syntax::annotations::convention::Choice;
use crate::text::{list, shorten, subscript};

/// What the claims on one analysis come to, taken together.
pub(super) struct Review<'a> {
    instance: Instance<'a>,
    /// The claims, right or wrong, that do not fit their own equation.
    misfits: FxHashSet<usize>,
    /// The wrong ones among them, by block, the one nearest to where facts flow out last.
    mistakes: FxHashMap<BlockId, Vec<(usize, Cell)>>,
    /// A directive under which they would all be right.
    convention: Option<String>,
}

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
        let review =
            self.reviews[cell.analysis as usize].get_or_init(|| self.review(cell.analysis));
        let (instance, name, quiz) =
            (review.instance, cell.name(snapshot), snapshot.directives.quiz);
        let (difference, fact) = difference(instance, cell, claimed);
        // A quiz names equations, and never a member of a set.
        let detail =
            |subject: &str| if quiz { String::new() } else { format!(": {subject} {difference}") };

        let fits = !review.misfits.contains(&index);
        let cause = fits.then(|| review.cause(cell, reach));
        if let Some(Cause::Loop) = cause {
            let (least, bottom) = match instance.combine() {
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
        if let Some(convention) = review.convention.as_ref().filter(|_| !quiz) {
            let in_force = snapshot.convention(cell.analysis).unwrap_or_default();
            let is_in_file = match cell.analysis {
                AnalysisName::Rd => snapshot.directives.states(&RD_ENTRY.form),
                _ => snapshot.directives.states(&LIVE_AT_EXIT.form),
            };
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
                let witness = fact.map(|fact| self.witness(instance, cell, fact, reach));
                error(format!(
                    "`{name}` {difference}{}",
                    witness.map_or(String::new(), |witness| format!(". {witness}"))
                ))
            }
        }
    }

    fn review(&self, analysis: AnalysisName) -> Review<'a> {
        let instance = self.snapshot.instance(analysis);
        let mut claimed = FxHashMap::default();
        for (_, cell, value) in self.answers(analysis) {
            claimed.entry((cell.block, cell.column)).or_insert_with(|| value.clone());
        }
        let own = Solution::of(OwnValues { instance, claimed });
        let misfits: Vec<(usize, Cell)> = (self.answers(analysis))
            .filter(|&(_, cell, value)| expected(&own, cell).as_ref() != Some(value))
            .map(|(index, cell, _)| (index, cell))
            .collect();
        let mut mistakes: FxHashMap<BlockId, Vec<(usize, Cell)>> = FxHashMap::default();
        for &(index, cell) in
            misfits.iter().filter(|(index, _)| self.verdict(*index) != super::Verdict::Right)
        {
            mistakes.entry(cell.block).or_default().push((index, cell));
        }
        let outflow = instance.direction().inflow().other();
        mistakes
            .values_mut()
            .for_each(|here| here.sort_by_key(|(_, cell)| cell.side() == Some(outflow)));
        let misfits = misfits.into_iter().map(|(index, _)| index).collect();
        Review { instance, misfits, mistakes, convention: self.other_convention(analysis) }
    }

    fn other_convention(&self, analysis: AnalysisName) -> Option<String> {
        let (snapshot, program) = (self.snapshot, &self.snapshot.program);
        let fits = |other: Instance| {
            self.answers(analysis)
                .all(|(_, cell, value)| other.cell(cell.block, cell.column).as_ref() == Some(value))
        };
        if analysis == AnalysisName::Rd {
            let word = if snapshot.choices.get(&RD_ENTRY) == Choice::Word("empty") {
                "unknown"
            } else {
                "empty"
            };
            let choices = Choices::default().with(&RD_ENTRY.form, Choice::Word(word));
            let other = Solution::of(ReachingDefinitions::new(program.clone(), &choices));
            return fits(Instance::of_sets(analysis, program, &other))
                .then(|| format!("rd-entry: {word}"));
        }
        let fits_with = |live_at_end: &BitSet| {
            let (program, live_at_end) = (program.clone(), live_at_end.clone());
            match analysis {
                AnalysisName::Lv => fits(Instance::of_sets(
                    analysis,
                    &snapshot.program,
                    &Solution::of(LiveVariables { program, live_at_end }),
                )),
                AnalysisName::Dv => fits(Instance::of_sets(
                    analysis,
                    &snapshot.program,
                    &Solution::of(DeadVariables { program, live_at_end }),
                )),
                _ => false,
            }
        };
        // The claim on the exit of a final block shows which list the student had in mind.
        let all = program.variables();
        let listed = self.answers(analysis).find_map(|(_, cell, value)| match value {
            Value::Set(set)
                if cell.column == Column::Exit
                    && program.cfg.graph.finals().contains(&cell.block) =>
            {
                Some(if analysis == AnalysisName::Dv {
                    all.clone().without(&set.facts)
                } else {
                    set.facts.clone()
                })
            }
            _ => None,
        });
        let live = [all.emptied(), all.clone()].into_iter().chain(listed).find(fits_with)?;
        let names = || {
            program
                .sorted(FactKind::Variable, &live)
                .iter()
                .map(|&x| program.cfg.terms.name(x))
                .collect::<Vec<_>>()
                .join(", ")
        };
        Some(format!(
            "live-at-exit: {}",
            if live.is_empty() {
                "none".into()
            } else if live == *all {
                "all".into()
            } else {
                names()
            }
        ))
    }

    fn witness(&self, instance: Instance, cell: Cell, fact: Fact, reach: usize) -> String {
        if let Some(side) = cell.side() {
            return instance.why(cell.block, side, fact, "there", reach);
        }
        let rule = rule(cell);
        format!("`{}` {rule}", shorten(&self.snapshot.block_text(cell.block), 60).replace('`', "'"))
    }

    /// What the signs in a broken equation stand for, in words that hold for any program.
    fn reminder(&self, instance: Instance, cell: Cell) -> Option<String> {
        let Some(side) = cell.side() else { return Some(format!("a block {}", rule(cell))) };
        let boundary = match cell.analysis {
            AnalysisName::Lv => "the variables that are live at the end of the program",
            AnalysisName::Dv => "the variables that are not live at the end of the program",
            AnalysisName::Vb => "what holds at the end of the program",
            _ => "what holds at the start of the program",
        };
        let convention =
            self.snapshot.convention(cell.analysis).map_or(String::new(), |c| format!(", by {c}"));
        let has_boundary =
            side == instance.direction().inflow() && instance.flow().is_extremal(cell.block);
        has_boundary.then(|| format!("ι stands for {boundary}{convention}"))
    }

    fn broken_equation(&self, instance: Instance, cell: Cell) -> String {
        let (flow, label) = (instance.flow(), self.snapshot.cfg().label(cell.block));
        let inflow = flow.direction.inflow();
        let name = |block, column| Cell { block, column, ..cell }.name(self.snapshot);
        let right = match (cell.side(), instance.combine()) {
            (None, _) => {
                return format!("does not follow the definition of {}", cell.column.name());
            }
            (Some(side), combine) if side == inflow => {
                let written = |operand| match operand {
                    Operand::Boundary => "ι".into(),
                    Operand::Outflow(source) => name(source, column(inflow.other())),
                };
                let operands = System::of(&instance).written_operands(cell.block);
                let operands: Vec<String> = operands.into_iter().map(written).collect();
                operands.join(&format!(" {} ", combine.map_or("⊔", Combine::symbol)))
            }
            (Some(_), Some(_)) => {
                format!("({} \\ kill({label})) ∪ gen({label})", name(cell.block, column(inflow)))
            }
            (Some(_), None) => {
                format!("φ{}({})", subscript(label), name(cell.block, column(inflow)))
            }
        };
        format!("breaks the equation `{} = {right}`", name(cell.block, cell.column))
    }
}

/// The definition of a kill or gen set, as said of a block.
fn rule(cell: Cell) -> &'static str {
    match (cell.analysis, cell.column == Column::Kill) {
        (AnalysisName::Lv, true) => "kills the variable that it assigns",
        (AnalysisName::Lv, false) => "generates the variables that it reads",
        (AnalysisName::Dv, true) => "kills the variables that it reads",
        (AnalysisName::Dv, false) => {
            "generates the variable that it assigns, unless it reads it too"
        }
        (AnalysisName::Rd, true) => "kills every definition of the variable that it assigns",
        (AnalysisName::Rd, false) => "generates its own definition, if it assigns a variable",
        (_, true) => "kills the program's expressions that have the variable that it assigns",
        (AnalysisName::Ae, false) => "generates the expressions that it computes and does not kill",
        (_, false) => "generates the expressions that it computes",
    }
}

/// Why a claim that fits its equation is wrong.
enum Cause {
    Mistake(usize, Cell),
    /// No mistake leads to it, so it holds itself up around a loop.
    Loop,
    TooFar,
}

impl Review<'_> {
    fn cause(&self, cell: Cell, reach: usize) -> Cause {
        if self.mistakes.is_empty() {
            return Cause::Loop;
        }
        let side = cell.side().unwrap_or(Side::Entry);
        let is_mistaken = |block| self.mistakes.contains_key(&block).then_some(true);
        let mut search =
            Search::new(self.instance.flow(), cell.block, side, false, is_mistaken).within(reach);
        match search.find_map(|origin| self.mistakes.get(&origin.block?)?.last()) {
            Some(&(index, cell)) => Cause::Mistake(index, cell),
            None if search.is_complete() => Cause::Loop,
            None => Cause::TooFar,
        }
    }
}

/// How a claim differs from the solution, and one fact in which it does.
fn difference(instance: Instance, cell: Cell, claimed: &Value) -> (String, Option<Fact>) {
    let (program, kind) = (instance.program, instance.kind());
    let named = |facts: &[Fact]| {
        list(
            facts.iter().map(|&fact| format!("`{}`", shorten(&program.show(kind, fact), 60))),
            "and",
        )
    };
    match (instance.cell(cell.block, cell.column), claimed) {
        (Some(Value::Set(right)), Value::Set(claimed)) => {
            let missing = program.sorted(kind, &right.facts.clone().without(&claimed.facts));
            let extra = program.sorted(kind, &claimed.facts.clone().without(&right.facts));
            let lacks = (!missing.is_empty()).then(|| format!("is missing {}", named(&missing)));
            let has = (!extra.is_empty()).then(|| format!("should not have {}", named(&extra)));
            (
                lacks.into_iter().chain(has).collect::<Vec<_>>().join(", and "),
                missing.first().or(extra.first()).copied(),
            )
        }
        (Some(Value::State(Lift::Lifted(right))), Value::State(Lift::Lifted(claimed))) => {
            let differing = right
                .below_top()
                .chain(claimed.below_top())
                .filter(|&x| right.get(x) != claimed.get(x));
            let wrong = program.sorted(kind, &program.variables().emptied().with(differing));
            (format!("has the wrong value for {}", named(&wrong)), wrong.first().copied())
        }
        _ => ("is not ⊥: a path leads there, and tests are not taken into account".into(), None),
    }
}
