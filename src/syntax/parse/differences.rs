//! Refuses what C, Python or Pascal would read in another way than we do, as far as one phrase shows it.

use super::grammar::Source;
use super::sorts::token_at;
use super::steps;
use super::unsupported::LISTS;
use crate::diagnostic::{Code, Diagnostic};
use crate::syntax::lex::token::{Kind, Token};
use crate::syntax::{Action, Expr, ExprKind, Level, Notation, Operator};
use crate::text::{Edit, Span, shorten};

type Checked = Result<(), Box<Diagnostic>>;

/// For a phrase that has not been parsed yet.
pub fn in_tokens(notation: Notation, source: Source) -> Checked {
    if notation == Notation::C
        && let Some(span) = steps::decrement_in_expression(source)
    {
        let error = Diagnostic::syntax(span, "`--` cannot be part of an expression");
        return Err(error.help("to count down, write `x--` as a statement of its own").into());
    }
    let mut before = None;
    for &token in source.tokens {
        let error = match notation {
            Notation::C | Notation::Python if token.kind == Kind::Text => {
                escape(source.text, token)
            }
            Notation::C => c_token(source.text, token),
            Notation::Python => python_token(source.text, before, token),
            Notation::Pascal | Notation::Textbook => return Ok(()),
        };
        error.map_or(Ok(()), Err)?;
        before = Some(token);
    }
    Ok(())
}

/// An escape that stands for a character which we would not print, as in `"\x41"`.
fn escape(text: &str, token: Token) -> Option<Diagnostic> {
    let mut characters = text[token.span].char_indices();
    while let Some((at, _)) = characters.find(|&(_, c)| c == '\\') {
        if characters.next().is_some_and(|(_, c)| "abfrvxuU01234567".contains(c)) {
            let span = Span::new(at, at + 2).after(token.span.start());
            let message = format!("the escape `{}` is not supported", &text[span]);
            let error = Diagnostic::new(Code::UnsupportedConstruct, span, message);
            return Some(
                error.help("a text can have `\\n` and `\\t`; write any other character as it is"),
            );
        }
    }
    None
}

pub fn c_token(text: &str, Token { kind, span, .. }: Token) -> Option<Diagnostic> {
    let digits = text[span].strip_prefix('0').filter(|_| kind == Kind::Number)?;
    let digits = digits.trim_start_matches('0');
    let octal = u128::from_str_radix(digits, 8).ok().filter(|&value| value >= 8)?;
    let message =
        format!("in C, `{}` is an octal number, and stands for {octal}", shorten(&text[span], 40));
    Some(
        Diagnostic::syntax(span, message)
            .help(format!("write `{octal}`, or `{digits}` if you mean that")),
    )
}

fn python_token(text: &str, before: Option<Token>, token: Token) -> Option<Diagnostic> {
    let gap =
        before.map_or(Span::default(), |before| Span::new(before.span.end(), token.span.start()));
    let comment = gap.end() - text[gap].trim_start().len();
    match (before.map(|before| before.kind), token.kind) {
        (Some(Kind::Equals), Kind::LeftBracket) => Some(LISTS.at(token.span)),
        (None, Kind::Step(_)) => {
            let message =
                format!("in Python, `{}` ahead of a variable changes nothing", &text[token.span]);
            Some(Diagnostic::syntax(token.span, message).help("write `x += 1` or `x -= 1`"))
        }
        _ if text[comment..gap.end()].starts_with(['%', '/'])
            && token.line.first
            && !text[comment..].starts_with("/*")
            && !text[comment..].starts_with("//@") =>
        {
            let message =
                "at the start of a line, this is read as a comment, but Python computes with it";
            Some(
                Diagnostic::syntax(Span::new(comment, comment + 1), message)
                    .help("move the sign to the end of the line above, or write `#`"),
            )
        }
        _ => None,
    }
}

pub fn in_action(notation: Notation, source: Source, action: &Action) -> Checked {
    if notation == Notation::Textbook {
        return Ok(());
    }
    let is_test = action.test().is_some();
    action.expressions().try_for_each(|expr| check(notation, source, expr, is_test))
}

/// `is_test` says that only the truth of `expr` matters, and not its value.
fn check(notation: Notation, source: Source, expr: &Expr, is_test: bool) -> Checked {
    let error = match (notation, &expr.kind) {
        (_, ExprKind::Implied(_)) => None,
        (_, ExprKind::Not(operand)) => negation(notation, source, expr, operand),
        (Notation::Python, ExprKind::Random(_)) if source.text[expr.span].starts_with('[') => {
            Some(LISTS.at(expr.span))
        }
        (_, ExprKind::Binary(operator, operands))
            if !operator.is_arithmetic() && is_written(operands) =>
        {
            let sign = token_at(source, operands[0].span.end());
            match notation {
                Notation::C => c_operator(source.text, sign, operands, is_test),
                Notation::Python => python_operator(source.text, sign, operands, is_test),
                _ => pascal_operator(source.text, sign, operands),
            }
        }
        _ => None,
    };
    error.map_or(Ok(()), Err)?;
    let is_test = match expr.kind {
        ExprKind::Not(_) => true,
        ExprKind::Parenthesized(_) | ExprKind::Binary(Operator::And | Operator::Or, _) => is_test,
        _ => false,
    };
    expr.operands().iter().try_for_each(|operand| check(notation, source, operand, is_test))
}

/// Whether the operator between these operands has a sign in the text. That of `odd x` has none.
fn is_written([left, _]: &[Expr; 2]) -> bool {
    !matches!(left.kind, ExprKind::Implied(_))
}

fn negation(
    notation: Notation,
    source: Source,
    whole: &Expr,
    operand: &Expr,
) -> Option<Diagnostic> {
    let sign = token_at(source, whole.span.start()).span;
    let (title, shown) = (notation.rules().title, shorten(&source.text[operand.span], 40));
    match (notation, &source.text[sign], &operand.kind) {
        (Notation::C | Notation::Python, "~", _) => {
            let word = if notation == Notation::C { "!" } else { "not " };
            let error = Diagnostic::syntax(sign, format!("in {title}, `~` works on bits"));
            Some(
                error
                    .help(format!("to negate a test, write `{}`", word.trim()))
                    .fix(Edit::replace(sign, word)),
            )
        }
        (Notation::C | Notation::Pascal, word, ExprKind::Binary(_, operands))
            if is_written(operands) =>
        {
            let first = shorten(&source.text[operands[0].span], 40);
            let (message, sign) = (
                format!("in {title}, this `{word}` negates only `{first}`"),
                if word == "!" { "!" } else { "not " },
            );
            let help = format!(
                "to negate all of it, write `{sign}({shown})`; else store `{sign}{first}` in a variable first"
            );
            Some(Diagnostic::syntax(whole.span, message).help(help))
        }
        _ => None,
    }
}

fn c_operator(text: &str, sign: Token, operands: &[Expr; 2], is_test: bool) -> Option<Diagnostic> {
    let is_and = |operand: &Expr| matches!(operand.kind, ExprKind::Binary(Operator::And, _));
    match &text[sign.span] {
        "=" => {
            let error =
                Diagnostic::syntax(sign.span, "in C, `=` assigns, also inside an expression")
                    .help("give each assignment a statement of its own; to compare, write `==`");
            Some(Diagnostic { fix: is_test.then(|| Edit::replace(sign.span, "==")), ..error })
        }
        "|" if operands.iter().any(is_and) => Some(
            Diagnostic::syntax(sign.span, "in C, `|` binds more tightly than `&&`")
                .help("write `||`, or add parentheses"),
        ),
        _ => None,
    }
}

fn python_operator(
    text: &str,
    sign: Token,
    [left, right]: &[Expr; 2],
    is_test: bool,
) -> Option<Diagnostic> {
    let is_open = |operand: &Expr| matches!(operand.kind, ExprKind::Binary(..) | ExprKind::Not(_));
    let spelling = &text[sign.span];
    let is_same = |operand: &Expr| {
        matches!(&operand.kind, ExprKind::Binary(_, inner)
            if text[inner[0].span.end()..].trim_start().starts_with(spelling))
    };
    let number = match spelling {
        "&" | "|" if is_open(left) && !is_same(left) || is_open(right) => {
            let word = if spelling == "&" { "and" } else { "or" };
            let message = format!("in Python, `{spelling}` binds more tightly than a comparison");
            let error = Diagnostic::syntax(sign.span, message).help(format!("write `{word}`"));
            return Some(error.fix(Edit::replace(sign.span, word).spaced(text)));
        }
        // The left side of `and` is its value only if it is 0.
        "and" if !is_test => [right].into_iter().find(|operand| !operand.is_truth())?,
        "or" if !is_test => [left, right].into_iter().find(|operand| !operand.is_truth())?,
        _ => return None,
    };
    let shown = shorten(&text[number.span], 40);
    let message = format!(
        "in Python, this `{spelling}` may give the value of `{shown}`, but here it gives 1 or 0"
    );
    Some(
        Diagnostic::syntax(sign.span, message)
            .help(format!("write `{shown} != 0`, or choose the value with `if`")),
    )
}

/// `p = q and r` is `p = (q and r)` in Pascal. With a comparison on both sides, or one of numbers, it
/// would not compile there, so our reading is the only one.
fn pascal_operator(text: &str, sign: Token, [left, right]: &[Expr; 2]) -> Option<Diagnostic> {
    /// If the part of `operand` that is next to the sign is a comparison: whether it may be one of truth values.
    fn compares_truths(operand: &Expr, side: usize) -> Option<bool> {
        let ExprKind::Binary(operator, sides) = &operand.kind else { return None };
        let may_be_truth = |side: &Expr| {
            side.is_truth()
                || matches!(side.unparenthesized().kind, ExprKind::Variable(_) | ExprKind::Call(_))
        };
        match operator {
            Operator::And | Operator::Or => compares_truths(&sides[side], side),
            Operator::Equal | Operator::Unequal => Some(sides.iter().all(may_be_truth)),
            _ => (operator.level() == Level::Comparison).then_some(false),
        }
    }
    let is_logical = matches!(sign.kind, Kind::Binary(Operator::And | Operator::Or));
    let differs = matches!(
        (compares_truths(left, 1), compares_truths(right, 0)),
        (Some(true), None) | (None, Some(true))
    );
    (is_logical && differs).then(|| {
        let message =
            format!("in Pascal, `{}` binds more tightly than a comparison", &text[sign.span]);
        Diagnostic::syntax(sign.span, message).help("put the comparison in parentheses")
    })
}
