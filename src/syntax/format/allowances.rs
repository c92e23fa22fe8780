//! An `//@ allow:` after code holds for its whole line. When the formatter splits that line, the
//! comment goes to each part that it can apply to.

use crate::diagnostic::Code;
use crate::syntax::annotations::directive;
use crate::syntax::{Action, ExprKind, PhraseId, Syntax};
use crate::text::{Span, line_start};

pub struct Allowance {
    /// From the start of its line to the comment.
    line: Span,
    pub comment: Span,
    codes: Vec<Code>,
}

/// In text order.
pub fn all(syntax: &Syntax) -> Vec<Allowance> {
    let text = syntax.text();
    let comments =
        syntax.comments.iter().filter(|comment| directive::allows_on_line(text, comment));
    let allowance = |comment: Span| {
        let list = text[comment][2..].split("//").next().unwrap_or_default();
        let codes = list.split([':', '=', ',', ' ', '\t']).filter_map(Code::named).collect();
        let line = Span::new(line_start(text, comment.start()), comment.start());
        Allowance { line, comment, codes }
    };
    comments.map(|comment| allowance(comment.span)).collect()
}

/// The comment on the line of `offset`, if it can silence something in `phrase`.
pub fn of(all: &[Allowance], syntax: &Syntax, phrase: PhraseId, offset: usize) -> Option<Span> {
    let allowance = all.get(all.partition_point(|allowance| allowance.line.end() < offset))?;
    let applies = |&code: &Code| {
        syntax.phrases[phrase].actions().any(|action| may_have(syntax, phrase, action, code))
    };
    (allowance.line.start() <= offset && allowance.codes.iter().any(applies))
        .then_some(allowance.comment)
}

/// Whether a statement or a test of this form can get such a finding at all.
fn may_have(syntax: &Syntax, phrase: PhraseId, action: &Action, code: Code) -> bool {
    let has = |wanted: fn(&ExprKind) -> bool| {
        action.expressions().any(|expression| expression.find(wanted).is_some())
    };
    let reads = || has(|kind| matches!(kind, ExprKind::Variable(_)));
    match code {
        Code::DeadAssignment | Code::FaintAssignment => matches!(action, Action::Assign { .. }),
        Code::ConstantCondition | Code::ImpossibleBranch => {
            matches!(action, Action::Test(_) | Action::Branch(..))
        }
        Code::FailingAssertion => matches!(action, Action::Assert(_)),
        Code::IndexOutOfBounds => {
            action.assigned().is_some_and(|target| target.index.is_some())
                || has(|kind| matches!(kind, ExprKind::Cell(_)))
        }
        Code::Unreachable => action.is_block(),
        Code::UninitializedVariable => reads(),
        Code::TaintedOutput => {
            matches!(action, Action::Print(_) | Action::Return(_))
                && (reads() || has(|kind| *kind == ExprKind::Input))
        }
        Code::DivisionByZero => has(|kind| matches!(kind, ExprKind::Binary(op, _) if op.divides())),
        Code::RedundantComputation => has(|kind| match kind {
            ExprKind::Binary(operator, _) => operator.is_arithmetic(),
            _ => matches!(kind, ExprKind::Negate(_) | ExprKind::Cell(_)),
        }),
        Code::AmbiguousNotation => {
            syntax.ambiguous_notations().binary_search_by_key(&phrase, |found| found.phrase).is_ok()
        }
        // The new layout settles this one, and the others are not about a statement.
        Code::AmbiguousBody | Code::BadDirective | Code::BadAnalysis | Code::WrongClaim => false,
        Code::SyntaxError
        | Code::DuplicateLabel
        | Code::UnsupportedConstruct
        | Code::UndefinedName
        | Code::LimitExceeded => false,
    }
}
