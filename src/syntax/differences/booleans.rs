//! Where a declared type changes what C or Pascal computes. Our variables all hold integers.

use rustc_hash::FxHashMap;
use smol_str::SmolStr;

use crate::diagnostic::Diagnostic;
use crate::syntax::lex::token::{Kind, Token};
use crate::syntax::parse::grammar::is_type;
use crate::syntax::{
    Action, Expr, ExprKind, Notation, Operator, Phrase, PhraseId, RoutineId, Syntax, Variable,
};
use crate::text::{Span, shorten};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Type {
    Boolean,
    Integer,
}

/// C turns each number that goes into a `bool` into 1 or 0.
pub fn numbers_in_bools(syntax: &Syntax) -> Vec<(PhraseId, Diagnostic)> {
    if !syntax.text().contains("bool") {
        return Vec::new();
    }
    check_actions(syntax, |types, action| {
        let is_bool = |name| types.of_variable(types.routine, name) == Some(Type::Boolean);
        let mut stored = match action {
            Action::Read(target) if is_bool(&target.name.text) => {
                return Some(stored_number(types, target.span));
            }
            Action::Assign { target, value, .. } if is_bool(&target.name.text) => vec![value],
            Action::Return(value) if types.results.get(&types.routine) == Some(&Type::Boolean) => {
                vec![value]
            }
            _ => Vec::new(),
        };
        for call in action.calls() {
            let routine = syntax.routines.named(&call.name.text)?;
            let passed = syntax.routines.procedure(routine)?.parameters.iter().zip(&call.arguments);
            let of_bools = passed.filter(|(own, _)| {
                types.of_variable(routine, &own.name.text) == Some(Type::Boolean)
            });
            stored.extend(of_bools.map(|(_, argument)| argument));
        }
        let is_bit = |value: &Expr| matches!(&value.unparenthesized().kind, ExprKind::Number(n) if *n == 0.into() || *n == 1.into());
        let number =
            stored.iter().find(|value| types.of(value) != Some(Type::Boolean) && !is_bit(value))?;
        Some(stored_number(types, number.span))
    })
}

fn stored_number(types: &Types, span: Span) -> Diagnostic {
    let shown = shorten(&types.text[span], 40);
    Diagnostic::syntax(
        span,
        format!("in C, a `bool` would keep only 1 or 0 of `{shown}`, but here it keeps any number"),
    )
    .help("compare the number with 0 first, or declare an `int`")
}

/// On integers, Pascal's `and`, `or` and `not` work on the bits.
pub fn bits(syntax: &Syntax) -> Vec<(PhraseId, Diagnostic)> {
    check_actions(syntax, |types, action| {
        let mut found = None;
        let mut check = |part: &Expr| {
            let is_logical = matches!(
                part.kind,
                ExprKind::Not(_) | ExprKind::Binary(Operator::And | Operator::Or, _)
            );
            let number = part
                .operands()
                .iter()
                .find(|own| is_logical && types.of(own) == Some(Type::Integer));
            found = found.or(number.map(|own| own.span));
        };
        action.expressions().for_each(|expr| expr.walk(&mut check));
        let shown = shorten(&types.text[found?], 40);
        let message = format!(
            "`{shown}` is a number, so Pascal's `and`, `or` and `not` would work on its bits"
        );
        Some(
            Diagnostic::syntax(found?, message)
                .help(format!("to take it as a test, write `({shown} <> 0)`")),
        )
    })
}

/// Shows `check` each action with the types in force there, and keeps the first error of each phrase.
fn check_actions(
    syntax: &Syntax,
    check: impl Fn(&Types, &Action) -> Option<Diagnostic>,
) -> Vec<(PhraseId, Diagnostic)> {
    let (variables, results) = Default::default();
    let mut types = Types { syntax, variables, results, routine: RoutineId::OUTSIDE, text: "" };
    // A call may come ahead of its procedure.
    syntax.routines.procedures().for_each(|(_, own)| types.declare(own.head()));
    let check_phrase = |(index, phrase): (PhraseId, &Phrase)| {
        if phrase.declares {
            types.declare(index);
        }
        (types.routine, types.text) = (syntax.routines.around(index), &syntax.text()[phrase.span]);
        Some((index, phrase.actions().find_map(|action| check(&types, action))?))
    };
    syntax.phrases.iter_enumerated().filter_map(check_phrase).collect()
}

/// The types that have been declared up to some phrase.
struct Types<'a> {
    syntax: &'a Syntax,
    variables: FxHashMap<Variable, Type>,
    results: FxHashMap<RoutineId, Type>,
    /// These two are that phrase's.
    routine: RoutineId,
    text: &'a str,
}

impl Types<'_> {
    fn declare(&mut self, index: PhraseId) {
        let syntax = self.syntax;
        let (phrase, routine, tokens) =
            (&syntax.phrases[index], syntax.routines.around(index), syntax.tokens(index));
        let is_pascal = syntax.notation == Notation::Pascal;
        let written = |token: &&Token| {
            matches!(token.kind, Kind::Var | Kind::Name | Kind::Proc)
                && is_type(&syntax.text()[token.span])
        };
        let words = Vec::from_iter(tokens.iter().filter(written).map(|token| token.span));
        let named = |word: &Span| {
            if syntax.text()[*word].starts_with(['b', 'B']) { Type::Boolean } else { Type::Integer }
        };
        // C has the type ahead of the names, and Pascal has it after them.
        let of_name = |name: Span| {
            let after = words.partition_point(|word| *word < phrase.place(name));
            words.get(if is_pascal { after } else { after.wrapping_sub(1) }).map(named)
        };
        let parameters =
            phrase.head().into_iter().flat_map(|head| &head.parameters).map(|own| &own.name);
        let declared = phrase
            .clauses()
            .iter()
            .filter(|clause| clause.declares)
            .filter_map(|clause| clause.action.target());
        for name in parameters.chain(declared) {
            let variable = syntax.routines.variable(routine, &name.text);
            match of_name(name.span) {
                Some(own) => self.variables.insert(variable, own),
                None => self.variables.remove(&variable),
            };
        }
        let result = if is_pascal { tokens.last() } else { tokens.first() }
            .filter(|_| phrase.head().is_some());
        self.results.extend(result.filter(written).map(|word| (routine, named(&word.span))));
    }

    fn of_variable(&self, routine: RoutineId, name: &SmolStr) -> Option<Type> {
        self.variables.get(&self.syntax.routines.variable(routine, name)).copied()
    }

    /// `None` if no declaration tells.
    fn of(&self, expr: &Expr) -> Option<Type> {
        match &expr.unparenthesized().kind {
            _ if expr.is_truth() => Some(Type::Boolean),
            ExprKind::Variable(name) => self.of_variable(self.routine, name),
            ExprKind::Cell(parts) => self.of(&parts[0]),
            ExprKind::Call(call) => {
                self.results.get(&self.syntax.routines.named(&call.name.text)?).copied()
            }
            ExprKind::Unknown => None,
            _ => Some(Type::Integer),
        }
    }
}
