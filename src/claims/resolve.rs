//! A claim as it is written → a cell of the table, and a value of the analysis.

use super::{Cell, column_of};
use crate::analyses::{Constant, Definition, Store, Value};
use crate::cfg::{BlockId, Label, Term, Var};
use crate::dataflow::Fact;
use crate::diagnostic::{Code, Diagnostic};
use crate::lattice::{Flat, Lift};
use crate::snapshot::Snapshot;
use crate::syntax::annotations::claim::{AnalysisName, Answer, Claim, Element};
use crate::syntax::{Expr, Name};
use crate::text::{Span, shorten};

type Resolved<T> = Result<T, Box<Diagnostic>>;

/// `None` for a claim that has no readable answer.
pub(super) fn resolve(snapshot: &Snapshot, claim: &Claim) -> Resolved<Option<(Cell, Value)>> {
    let Some(subject) = claim.subject else { return Ok(None) };
    let block = block(snapshot, subject.label, subject.label_span)?;
    let instance = snapshot.instance(subject.analysis);
    let value = match (&claim.answer, instance.universe()) {
        (Answer::Open | Answer::Unreadable, _) => None,
        (Answer::Bottom, _) => Some(Value::State(Lift::Bottom)),
        (Answer::Set(elements), None) => {
            Some(Value::State(Lift::Lifted(constants(snapshot, elements)?)))
        }
        (Answer::Set(elements), Some(universe)) => {
            let facts = elements.iter().map(|element| fact(snapshot, subject.analysis, element));
            instance.subset(universe.emptied().with(facts.collect::<Resolved<Vec<_>>>()?))
        }
    };
    Ok(value.map(|value| {
        (Cell { analysis: subject.analysis, block, column: column_of(subject) }, value)
    }))
}

/// A variable that is left out is ⊤.
fn constants(snapshot: &Snapshot, elements: &[Element]) -> Resolved<Store<Constant>> {
    let (mut constants, mut seen) = (Store::top(), snapshot.program.variables().emptied());
    for element in elements {
        let Element::Constant(name, value) = element else { continue };
        let (x, value) = (variable(snapshot, name)?, value.clone().map_or(Flat::Top, Flat::Just));
        if seen.contains(x) && constants.get(x) != value {
            return Err(unknown(name.span, format!("this claim gives `{}` two values", name.text)));
        }
        seen.insert(x);
        constants.set(x, value);
    }
    Ok(constants)
}

fn fact(snapshot: &Snapshot, analysis: AnalysisName, element: &Element) -> Resolved<Fact> {
    let cfg = snapshot.cfg();
    let definition =
        |variable, block| snapshot.program.definitions().fact(Definition { variable, block });
    match element {
        Element::Term(span, expr) => term(snapshot, analysis, *span, expr),
        Element::Constant(name, _) => variable(snapshot, name),
        Element::Definition(name, None) => Ok(definition(variable(snapshot, name)?, None)),
        Element::Definition(name, Some((label, span))) => {
            let (variable, block) = (variable(snapshot, name)?, block(snapshot, *label, *span)?);
            if cfg.assigned(block) != Some(variable) {
                let message = format!(
                    "`({0},{label})` is not a definition: {label} does not assign `{0}`",
                    name.text
                );
                return Err(unknown(name.span.to(*span), message));
            }
            Ok(definition(variable, Some(block)))
        }
    }
}

fn term(snapshot: &Snapshot, analysis: AnalysisName, span: Span, expr: &Expr) -> Resolved<Fact> {
    let written = shorten(&snapshot.text()[span], 60);
    match (snapshot.cfg().terms.find(expr), matches!(analysis, AnalysisName::Ae | AnalysisName::Vb))
    {
        (Some(Term::Variable(fact)), false) | (Some(Term::Expression(fact)), true) => Ok(fact),
        (_, false) => Err(unknown(span, format!("`{written}` is not a variable of this program"))),
        (_, true) => {
            let help = match expr.unparenthesized().operands() {
                [] => "only what has an operator counts as an expression",
                _ => "expressions are compared as they are written: `a + b` is not `b + a`",
            };
            Err(unknown(span, format!("`{written}` is not an expression of this program"))
                .help(help)
                .into())
        }
    }
}

fn variable(snapshot: &Snapshot, name: &Name) -> Resolved<Var> {
    let message = || format!("`{}` is not a variable of this program", shorten(&name.text, 60));
    snapshot.cfg().terms.variable(&name.text).ok_or_else(|| unknown(name.span, message()))
}

fn block(snapshot: &Snapshot, label: Label, span: Span) -> Resolved<BlockId> {
    snapshot
        .cfg()
        .labelled(label)
        .ok_or_else(|| unknown(span, format!("no block has the label {label}")))
}

fn unknown(span: Span, message: String) -> Box<Diagnostic> {
    Diagnostic::new(Code::WrongClaim, span, message).into()
}
