//! Which names are arrays: those that have an index, or are declared with a size.

use num_bigint::BigInt;
use rustc_hash::FxHashMap;
use smol_str::SmolStr;

use super::clause::Shape;
use super::{Action, Expr, ExprKind, Phrase, PhraseId, RoutineId, Syntax, Variable};
use crate::diagnostic::Diagnostic;
use crate::text::{Span, shorten};

#[derive(Default)]
pub struct Arrays {
    found: FxHashMap<Variable, Array>,
    pub clashes: Vec<Clash>,
}

pub struct Array {
    /// `None` if it has no bounds.
    pub size: Option<BigInt>,
    first: Span,
}

/// The first place where the name of an array stands for a number.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Clash {
    pub phrase: PhraseId,
    /// `None` for a global one.
    pub owner: Option<RoutineId>,
    as_number: Span,
    as_array: Span,
}

impl Arrays {
    pub(super) fn of(syntax: &Syntax) -> Arrays {
        let mut found: FxHashMap<Variable, Array> = FxHashMap::default();
        // Most programs have no square brackets at all.
        if !syntax.text().contains('[') {
            return Arrays::default();
        }
        let variable =
            |phrase, name: &SmolStr| syntax.routines.variable(syntax.routines.around(phrase), name);
        for (index, phrase) in syntax.phrases.iter_enumerated() {
            names(phrase, &mut |name, first, shape| {
                if let Shape::Array(size) = shape {
                    let array =
                        found.entry(variable(index, name)).or_insert(Array { size: None, first });
                    array.size = array.size.take().max(size.clone());
                }
            });
        }
        let (mut waiting, mut clashes) = (FxHashMap::from_iter(&found), Vec::new());
        for (index, phrase) in syntax.phrases.iter_enumerated().filter(|_| !found.is_empty()) {
            names(phrase, &mut |name, as_number, shape| {
                if *shape == Shape::Plain
                    && let Some((own, array)) = waiting.remove_entry(&variable(index, name))
                {
                    let (owner, as_array) = (own.owner, array.first);
                    clashes.push(Clash { phrase: index, owner, as_number, as_array });
                }
            });
        }
        Arrays { found, clashes }
    }

    pub fn is_empty(&self) -> bool {
        self.found.is_empty()
    }

    pub fn get(&self, variable: &Variable) -> Option<&Array> {
        self.found.get(variable)
    }
}

/// Shows `visit` each name in a phrase, with what it is used as. `var a` may declare an array too.
fn names(phrase: &Phrase, visit: &mut impl FnMut(&SmolStr, Span, &Shape)) {
    let mut visit = |name: &SmolStr, span, shape: &Shape| visit(name, phrase.place(span), shape);
    for action in phrase.actions() {
        if let Action::Declare(name, shape @ Shape::Array(_)) = action {
            visit(&name.text, name.span, shape);
        }
        if let Some(target) = action.assigned() {
            let shape = if target.index.is_some() { Shape::Array(None) } else { Shape::Plain };
            visit(&target.name.text, target.name.span, &shape);
        }
        for expr in action.expressions() {
            names_in(expr, &Shape::Plain, &mut visit);
        }
    }
}

fn names_in(expr: &Expr, shape: &Shape, visit: &mut impl FnMut(&SmolStr, Span, &Shape)) {
    match &expr.kind {
        ExprKind::Variable(name) => visit(name, expr.span, shape),
        ExprKind::Cell(parts) => {
            names_in(&parts[0], &Shape::Array(None), visit);
            names_in(&parts[1], &Shape::Plain, visit);
        }
        _ => expr.operands().iter().for_each(|operand| names_in(operand, shape, visit)),
    }
}

impl Clash {
    pub fn explain(self, text: &str) -> Diagnostic {
        let name = shorten(&text[self.as_number], 40);
        Diagnostic::syntax(
            self.as_number,
            format!("`{name}` is an array, but stands for a number here"),
        )
        .help(format!("give it an index, as in `{name}[0]`, or use another name"))
        .related(self.as_array, "it is an array here")
    }
}
