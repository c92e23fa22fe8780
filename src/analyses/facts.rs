//! The kinds of fact that sets are made of: how each is shown, and how it is claimed.

use super::definitions::{Definition, DefinitionId};
use super::program::Program;
use crate::cfg::{BlockId, ExprId, Label, Term, Var, value_name};
use crate::diagnostic::{Code, Diagnostic};
use crate::ids::Id;
use crate::lattice::BitSet;
use crate::syntax::annotations::answer::{Answers, Element, Part, Piece};
use crate::syntax::{Name, RoutineId};
use crate::text::{Span, list, shorten};

/// The error says what a claim names that the program lacks.
pub type Resolved<T> = Result<T, Box<Diagnostic>>;

pub trait Fact: Id + Send + Sync {
    /// What a textbook calls the set of all of them.
    const DOMAIN: &'static str;

    const ANSWERS: Answers;

    /// Without spaces, so that a set's members stand apart.
    fn show(self, program: &Program) -> String;

    fn in_json(self, program: &Program) -> String {
        self.show(program)
    }

    /// Into the order in which they are shown.
    fn sort(facts: &mut [Self], program: &Program);

    /// The fact that an element names. `None` if `ANSWERS` could not have given that element.
    fn resolve(element: &[Part], names: Names, text: &str) -> Option<Resolved<Self>>;
}

/// A program, as one of its routines names its variables.
#[derive(Clone, Copy)]
pub struct Names<'a> {
    pub program: &'a Program,
    pub routine: RoutineId,
}

impl Names<'_> {
    /// The name may be that of a call's value, with any spaces.
    pub fn variable(self, name: &Name) -> Resolved<Var> {
        let terms = &self.program.cfg.terms;
        let named = |name: &str| terms.variable_in(self.routine, name);
        let found = named(&name.text).or_else(|| named(&value_name(&name.text)));
        found.ok_or_else(|| self.no_variable(name.span, &name.text))
    }

    /// Whether any routine has a variable of this name.
    fn is_known(self, name: &str) -> bool {
        let terms = &self.program.cfg.terms;
        self.program.cfg.has_procedures() && terms.variables().any(|x| terms.name(x) == name)
    }

    fn no_variable(self, span: Span, written: &str) -> Box<Diagnostic> {
        let place = match self.is_known(written) {
            true => "at this label: it is another procedure's",
            false => "of this program",
        };
        unknown(span, format!("`{}` is not a variable {place}", shorten(written, 60)))
    }
}

impl Program {
    pub fn sorted<F: Fact>(&self, facts: &BitSet<F>) -> Vec<F> {
        let mut facts: Vec<F> = facts.iter().collect();
        F::sort(&mut facts, self);
        facts
    }

    /// A fact as code in a sentence. No name or expression can hold a backtick.
    pub fn quote(&self, fact: impl Fact) -> String {
        format!("`{}`", shorten(&fact.show(self), 60))
    }

    pub fn quote_all<F: Fact>(&self, facts: &[F]) -> String {
        list(facts.iter().map(|&fact| self.quote(fact)), "and")
    }

    pub fn resolve_label(&self, label: Label, span: Span) -> Resolved<BlockId> {
        self.cfg
            .labelled(label)
            .ok_or_else(|| unknown(span, format!("no block has the label {label}")))
    }
}

pub fn unknown(span: Span, message: String) -> Box<Diagnostic> {
    Diagnostic::new(Code::WrongClaim, span, message).into()
}

fn variable(piece: Piece) -> Option<Element> {
    piece.call_value().map(|name| vec![Part::Variable(name)]).or_else(|| term(piece))
}

fn term(piece: Piece) -> Option<Element> {
    Some(vec![Part::Term(piece.span, piece.expression()?)])
}

impl Fact for Var {
    const DOMAIN: &'static str = "Var";
    const ANSWERS: Answers = Answers { example: "{x, y}", are_states: false, element: variable };

    fn show(self, program: &Program) -> String {
        program.cfg.terms.name(self).into()
    }

    fn sort(facts: &mut [Var], program: &Program) {
        // Names such as `x1`, `x2`, … come in long sorted runs, which only this sort makes use of.
        facts.sort_by_key(|&x| program.cfg.terms.name(x));
    }

    fn resolve(element: &[Part], names: Names, text: &str) -> Option<Resolved<Var>> {
        if let [Part::Variable(name)] = element {
            return Some(names.variable(name));
        }
        let [Part::Term(span, expr)] = element else { return None };
        Some(match names.program.cfg.terms.find(names.routine, expr) {
            Some(Term::Variable(x)) => Ok(x),
            _ => Err(names.no_variable(*span, &text[*span])),
        })
    }
}

impl Fact for ExprId {
    const DOMAIN: &'static str = "AExp";
    const ANSWERS: Answers =
        Answers { example: "{a + b, a * b}", are_states: false, element: term };

    fn show(self, program: &Program) -> String {
        self.in_json(program).replace(' ', "").replace("--", "- -")
    }

    fn in_json(self, program: &Program) -> String {
        program.cfg.terms.show(Term::Expression(self))
    }

    /// As the program first computes them, which is how they are numbered.
    fn sort(facts: &mut [ExprId], _: &Program) {
        facts.sort_unstable();
    }

    fn resolve(element: &[Part], names: Names, text: &str) -> Option<Resolved<ExprId>> {
        let [Part::Term(span, expr)] = element else { return None };
        if let Some(Term::Expression(e)) = names.program.cfg.terms.find(names.routine, expr) {
            return Some(Ok(e));
        }
        let mut foreign = None;
        expr.variables(&mut |name, _| {
            let terms = &names.program.cfg.terms;
            if terms.variable_in(names.routine, name).is_none() && names.is_known(name) {
                foreign.get_or_insert_with(|| names.no_variable(*span, name));
            }
        });
        if let Some(error) = foreign {
            return Some(Err(error));
        }
        let message =
            format!("`{}` is not an expression of this program", shorten(&text[*span], 60));
        let help = match expr.unparenthesized().operands() {
            [] => "only what has an operator counts as an expression",
            _ if names.program.cfg.has_procedures() => {
                "expressions are compared as they are written, with the names that hold at this label"
            }
            _ => "expressions are compared as they are written: `a + b` is not `b + a`",
        };
        Some(Err(unknown(*span, message).help(help).into()))
    }
}

impl Fact for BlockId {
    const DOMAIN: &'static str = "Lab";
    const ANSWERS: Answers = Answers {
        example: "{1, 2, 5}",
        are_states: false,
        element: |piece| Some(vec![Part::Label(piece.written().parse().ok()?, piece.span)]),
    };

    fn show(self, program: &Program) -> String {
        program.cfg.label(self).to_string()
    }

    fn sort(facts: &mut [BlockId], program: &Program) {
        facts.sort_by_cached_key(|&block| program.cfg.label(block));
    }

    fn resolve(element: &[Part], names: Names, _: &str) -> Option<Resolved<BlockId>> {
        let &[Part::Label(label, span)] = element else { return None };
        Some(names.program.resolve_label(label, span))
    }
}

impl Fact for DefinitionId {
    const DOMAIN: &'static str = "Def";
    const ANSWERS: Answers = Answers {
        example: "{(x,3), (y,?)}",
        are_states: false,
        element: |piece| {
            let (name, label) = piece.binding()?;
            Some(match label.written() {
                "?" => vec![Part::Variable(name)],
                digits => vec![Part::Variable(name), Part::Label(digits.parse().ok()?, label.span)],
            })
        },
    };

    fn show(self, program: &Program) -> String {
        let Definition { variable, block } = program.definitions().get(self);
        let label = block.map_or("?".into(), |block| program.cfg.label(block).to_string());
        format!("({},{label})", variable.show(program))
    }

    fn sort(facts: &mut [DefinitionId], program: &Program) {
        facts.sort_by_cached_key(|&id| {
            let Definition { variable, block } = program.definitions().get(id);
            (program.cfg.terms.name(variable), block.map(|block| program.cfg.label(block)))
        });
    }

    fn resolve(element: &[Part], names: Names, _: &str) -> Option<Resolved<DefinitionId>> {
        match element {
            [Part::Variable(name)] => Some(definition(names, name, None)),
            [Part::Variable(name), Part::Label(label, span)] => {
                Some(definition(names, name, Some((*label, *span))))
            }
            _ => None,
        }
    }
}

fn definition(names: Names, name: &Name, label: Option<(Label, Span)>) -> Resolved<DefinitionId> {
    let (program, variable) = (names.program, names.variable(name)?);
    let Some((label, span)) = label else {
        return Ok(program.definitions().id(Definition { variable, block: None }));
    };
    let block = program.resolve_label(label, span)?;
    if program.cfg.defined(block) != Some(variable) && !program.cfg.bound(block).contains(&variable)
    {
        let message = format!(
            "`({0},{label})` is not a definition: {label} does not assign `{0}`",
            name.text
        );
        return Err(unknown(name.span.to(span), message));
    }
    Ok(program.definitions().id(Definition { variable, block: Some(block) }))
}
