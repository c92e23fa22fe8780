//! The claims of a quiz as questions, which are answered on the flow graph.

use serde::Serialize;

use super::cell::{Cell, cell_of};
use super::marking::{Grade, Marking, Verdict};
use crate::cfg::Label;
use crate::diagnostic::Diagnostic;
use crate::limits;
use crate::snapshot::Snapshot;
use crate::syntax::Notation;
use crate::syntax::annotations::answer::Answer;
use crate::syntax::annotations::claim::Claim;
use crate::text::{Edit, Span, is_line_break};

#[derive(Serialize)]
pub struct Quiz {
    questions: Vec<Question>,
    /// As `grade` counts. `None` while the program has errors.
    count: Option<Grade>,
}

#[derive(Serialize)]
struct Question {
    /// The place of its claim among all claims.
    index: usize,
    name: String,
    label: Label,
    column: &'static str,
    /// As it is written, or empty for `?`.
    answer: String,
    verdict: Option<&'static str>,
    message: Option<String>,
}

/// It says no more than the diagnostics and the ticks do.
pub fn quiz(snapshot: &Snapshot) -> Quiz {
    let marking = Marking::of(snapshot);
    let question = |(index, claim): (usize, &Claim)| {
        let cell = cell(snapshot, claim)?;
        let (verdict, remark) = marking.as_ref().map(|own| judge(own, index)).unzip();
        Some(Question {
            index,
            name: cell.name(snapshot),
            label: snapshot.cfg().label(cell.block),
            column: cell.column.name(),
            answer: match claim.answer {
                Answer::Open => String::new(),
                _ => snapshot.text()[claim.answer_span].into(),
            },
            verdict,
            message: remark.flatten().map(|Diagnostic { message, help, .. }| match help {
                Some(help) => format!("{message}; {help}"),
                None => message,
            }),
        })
    };
    let claims = snapshot.directives.claims.iter().enumerate();
    Quiz {
        questions: claims.filter_map(question).take(limits::PANEL_QUESTIONS).collect(),
        count: marking.as_ref().map(Marking::grade),
    }
}

fn cell<'a>(snapshot: &'a Snapshot, claim: &Claim) -> Option<Cell<'a>> {
    cell_of(snapshot, claim, claim.subject?).ok()?
}

fn judge(marking: &Marking, index: usize) -> (&'static str, Option<Diagnostic>) {
    let directives = &marking.snapshot.directives;
    let is_on_it = |problem: &&Diagnostic| problem.span.touches(directives.claims[index].span);
    match marking.verdict(index) {
        Verdict::Unanswered => ("unanswered", None),
        Verdict::Right => ("right", None),
        Verdict::Wrong => ("wrong", Some(marking.explain(index, limits::PANEL_POINTS))),
        Verdict::Unreadable => ("unreadable", directives.problems.iter().find(is_on_it).cloned()),
    }
}

/// Writes what was typed into a claim, if that is still the question called `name`.
pub fn answer(snapshot: &Snapshot, index: usize, name: &str, typed: &str) -> Result<Edit, String> {
    let is_asked = |claim: &&Claim| cell(snapshot, claim).is_some_and(|c| c.name(snapshot) == name);
    let claim = snapshot.directives.claims.get(index).filter(is_asked);
    let claim = claim.ok_or("the questions have changed: type the answer again")?;
    // The rest of another line would be part of the program.
    let typed = typed.replace(|c: char| c.is_control() || is_line_break(c), " ");
    // After `//` a remark would be outside the answer, where the next edit does not replace it. In
    // Python it divides, as long as brackets are around it.
    let typed = match snapshot.syntax.notation {
        Notation::Python if typed.contains("//") && !typed.trim_start().starts_with('{') => {
            format!("{{{}}}", typed.trim())
        }
        Notation::Python => typed,
        _ => typed.replace("//", " #"),
    };
    let typed = Some(typed.trim()).filter(|typed| !typed.is_empty()).unwrap_or("?");
    let head = &snapshot.text()[Span::new(claim.span.start(), claim.answer_span.start())];
    let gap = match head.contains('=') {
        false => " = ",
        true if claim.answer_span.is_empty() && head.ends_with('=') => " ",
        true => "",
    };
    Ok(Edit::replace(claim.answer_span, format!("{gap}{typed}")))
}
