//! Reads what follows `//@ domain NAME:`.

use super::errors::{self, Checked, quote, refuse, unknown_word};
use super::grammar::{self, Entry};
use super::tokens::Token;
use super::tree::{DomainRules, Line, NamedSet, Operand};
use crate::diagnostic::{Code, Diagnostic};
use crate::limits;
use crate::syntax::annotations::answer::means_bottom;
use crate::syntax::annotations::words::problem;
use crate::syntax::lex::token::Kind;
use crate::syntax::parse::grammar::{Source, parse_expression};
use crate::syntax::parse::sorts;
use crate::syntax::{Expr, ExprKind, lex};
use crate::text::{Span, shorten};

/// A line may name a value that is written after it.
pub fn read(text: &str, name: Span, statements: &[Vec<Token>]) -> (DomainRules, Vec<Diagnostic>) {
    let (mut values, mut lines, mut problems) = (Vec::new(), Vec::new(), Vec::new());
    // With those whose conditions cannot be read, so that one mistake gives one error.
    let mut names = Vec::new();
    for tokens in statements {
        match grammar::entry(tokens) {
            Ok(Entry::Value(name, is, condition)) => {
                match value(text, &mut names, name, is, condition) {
                    Ok(value) => values.push(value),
                    Err(problem) => problems.push(*problem),
                }
            }
            Ok(Entry::Line(words, operator)) => lines.push((words, operator)),
            Err(stuck) => problems.push(errors::in_domain(text, tokens, stuck)),
        }
    }
    if names.is_empty() && problems.is_empty() {
        problems
            .push(problem(name, "this domain has no values").help("write one like `Z is n = 0`"));
    }
    let line = |([left, right, result], operator): ([Span; 3], _)| {
        let place = |word| place(text, &names, word);
        let operand = |word: Span| match &text[word] {
            "_" => Ok(Operand::Any),
            _ => place(word).map(Operand::Just),
        };
        let operands = [operand(left)?, operand(right)?];
        Ok(Line { span: left.to(result), operator, operands, result: place(result)? })
    };
    let lines = lines.into_iter().map(line);
    let lines = lines.filter_map(|line: Checked<_>| line.map_err(|own| problems.push(*own)).ok());
    (DomainRules { values, lines: lines.collect() }, problems)
}

/// The lines for which an earlier one always gives another result.
pub fn unused(domain: &DomainRules) -> Vec<Diagnostic> {
    let each = domain.lines.iter().filter_map(|line| {
        let first = domain.lines.iter().find(|first| first.fits(line.operator, line.operands))?;
        (first.result != line.result).then(|| {
            problem(line.span, "this line never applies: an earlier one fits the same operands")
                .help("remove one of them; `_` fits every value, and `⊤` only itself")
                .related(first.span, "the line that applies")
        })
    });
    each.collect()
}

fn is_any(word: &str) -> bool {
    ["_", "⊤"].contains(&word) || word.eq_ignore_ascii_case("top")
}

fn place(text: &str, names: &[&str], word: Span) -> Checked<Option<usize>> {
    match names.iter().position(|&name| *name == text[word]) {
        None if !is_any(&text[word]) => {
            Err(unknown_word(text, word, "a value of this domain", &[names, &["_"]].concat())
                .into())
        }
        found => Ok(found),
    }
}

fn value<'a>(
    text: &'a str,
    names: &mut Vec<&'a str>,
    name: Span,
    is: Span,
    condition: Option<Span>,
) -> Checked<NamedSet> {
    let (word, quoted) = (&text[name], quote(text, name));
    if !text[is].eq_ignore_ascii_case("is") {
        names.extend(
            (!names.contains(&word) && names.len() < limits::DOMAIN_VALUES).then_some(word),
        );
        let message =
            format!("expected `is`, or one of `+ - * / %`, but found {}", quote(text, is));
        return refuse(is, message, errors::IN_DOMAIN);
    }
    let cause = match word {
        _ if is_any(word) || means_bottom(word) => Some("is in every domain already"),
        _ if !word.starts_with(char::is_alphabetic) => Some("does not start with a letter"),
        _ if word.chars().count() > limits::NAME_CHARACTERS => Some("is too long for a name"),
        _ if names.contains(&word) => Some("is already a value of this domain"),
        _ => None,
    };
    if let Some(cause) = cause {
        return refuse(name, format!("{quoted} {cause}"), "choose another name");
    }
    if names.len() == limits::DOMAIN_VALUES {
        let message = format!("a domain can have at most {} values", limits::DOMAIN_VALUES);
        return Err(Diagnostic::new(Code::LimitExceeded, name, message).into());
    }
    names.push(word);

    let Some(span) = condition else {
        return refuse(is, "expected a condition on `n` after `is`", "write it like `Z is n = 0`");
    };
    let in_place = |error: Box<Diagnostic>| Diagnostic {
        code: Code::BadDirective,
        ..error.map_spans(|own| own.after(span.start()))
    };
    Ok(NamedSet { name: word.into(), condition: on_n(&text[span]).map_err(in_place)? })
}

/// A test as a program would write it, whose only variable is `n`.
fn on_n(text: &str) -> Checked<Expr> {
    const HELP: &str = "write it like `n > 0` or `n % 2 = 0`";
    let (whole, mut tokens) = (Span::new(0, text.len()), lex::tokens(text));
    for token in tokens.iter_mut().filter(|token| token.kind.is_soft()) {
        token.kind = Kind::Name;
    }
    if let Some(long) = tokens
        .iter()
        .find(|own| own.kind == Kind::Number && own.span.len() > limits::CONDITION_DIGITS)
    {
        let message = format!("a number here can have at most {} digits", limits::CONDITION_DIGITS);
        return Err(problem(long.span, message).into());
    }
    // The lexer of programs would take the `--1` of `n--1` for a comment.
    let end = tokens.last().map_or(0, |token| token.span.end());
    let (source, rest) = (Source { text, tokens: &tokens }, Span::new(end, text.len()));
    let test = match parse_expression(source) {
        Ok(test) if rest.is_empty() => test,
        Ok(_) => {
            return refuse(
                rest,
                format!("{} is no part of a condition", quote(text, rest)),
                "a remark starts with `//`",
            );
        }
        Err(stuck) => {
            let (span, message) = match (tokens.get(stuck), tokens.last()) {
                (Some(found), _) => (
                    found.span,
                    format!("{} cannot stand here in a condition", quote(text, found.span)),
                ),
                (None, last) => {
                    (last.map_or(whole, |last| last.span), "this condition is not finished".into())
                }
            };
            return refuse(span, message, HELP);
        }
    };
    let foreign = test.find(|kind| match kind {
        ExprKind::Variable(name) => name != "n",
        ExprKind::Cell(_) | ExprKind::Input | ExprKind::Random(_) | ExprKind::Unknown => true,
        _ => false,
    });
    if let Some(Expr { span, .. }) = foreign {
        return refuse(
            *span,
            format!("a condition can speak only of `n`, not of {}", quote(text, *span)),
            HELP,
        );
    }
    if !test.is_truth() {
        return refuse(
            whole,
            format!("`{}` is a number, not a condition", shorten(text, 40)),
            HELP,
        );
    }
    sorts::truth(source, &test).map(|()| test)
}
