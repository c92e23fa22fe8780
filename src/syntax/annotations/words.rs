//! Taking a `//@` comment apart, and saying what is wrong with a word of it.

use num_bigint::BigInt;

use crate::diagnostic::{Code, Diagnostic};
use crate::limits;
use crate::syntax::lex::Comment;
use crate::syntax::lex::token::{Kind, is_space, label_number, plain};
use crate::syntax::{Name, lex};
use crate::text::{Edit, Span, nearest, shorten};

pub fn problem(span: Span, message: impl Into<String>) -> Diagnostic {
    Diagnostic::new(Code::BadDirective, span, message)
}

/// What follows the `//@` of a comment that is a directive.
pub fn content(text: &str, comment: &Comment) -> Option<Span> {
    let span = comment.span;
    text[span].starts_with("//@").then(|| trim(text, Span::new(span.start() + 3, span.end())))
}

/// The name of a directive.
pub fn first_word(text: &str, content: Span) -> Span {
    let length = text[content].find(|c: char| is_space(c) || c == ':' || c == '=');
    Span::new(content.start(), content.start() + length.unwrap_or(content.len()))
}

pub fn misspelt<'a>(
    text: &str,
    word: Span,
    what: &str,
    known: impl IntoIterator<Item = &'a str>,
) -> Diagnostic {
    let meant = nearest(&text[word], known).unwrap_or_default();
    if word.is_empty() {
        return problem(word, format!("{what} is missing here"))
            .help(format!("write one, such as `{meant}`"));
    }
    problem(word, format!("`{}` is not {what}", shorten(&text[word], 40)))
        .help(format!("did you mean `{meant}`?"))
        .fix(Edit::replace(word, meant))
}

/// `x, y`, with or without braces around it.
pub fn names(text: &str, list: Span) -> Option<Vec<Name>> {
    let mut names = Vec::new();
    for token in lex::tokens(&text[list]) {
        let span = token.span.after(list.start());
        match token.kind {
            Kind::Comma | Kind::LeftBrace | Kind::RightBrace => {}
            kind if kind == Kind::Name || kind.is_soft() => {
                names.push(Name { span, text: plain(&text[span]) })
            }
            _ => return None,
        }
    }
    Some(names)
}

/// The longest runs of the characters that are wanted.
pub fn stretches(text: &str, span: Span, wanted: fn(char) -> bool) -> impl Iterator<Item = Span> {
    let pieces = text[span].split(move |c| !wanted(c)).filter(|piece| !piece.is_empty());
    pieces.scan(span.start(), |from, piece| {
        let start = *from + text[*from..].find(piece)?;
        *from = start + piece.len();
        Some(Span::new(start, *from))
    })
}

/// `10`, `+10` or `-10`.
pub fn integer(word: &str) -> Option<BigInt> {
    let word = word.replace('−', "-");
    let digits = word.strip_prefix(['-', '+']).unwrap_or(&word);
    let is_number = digits.len() <= limits::DIGITS && digits.bytes().all(|c| c.is_ascii_digit());
    is_number.then(|| word.parse().ok())?
}

/// `3`, `³` or `₃`.
pub fn label(digits: &str) -> Option<u32> {
    let raised = |c: char| match c {
        '₀'..='₉' => char::from(b'0' + (c as u32 - '₀' as u32) as u8),
        _ => c,
    };
    label_number(&digits.chars().map(raised).collect::<String>())
}

pub fn trim(text: &str, span: Span) -> Span {
    let start = span.end() - text[span].trim_start_matches(is_space).len();
    Span::new(start, start + text[span].trim_matches(is_space).len())
}

/// What stands before the first `separator`, and after it.
pub fn split(text: &str, span: Span, separator: &str) -> (Span, Option<Span>) {
    match text[span].find(separator).map(|length| span.start() + length) {
        Some(at) => {
            (Span::new(span.start(), at), Some(Span::new(at + separator.len(), span.end())))
        }
        None => (span, None),
    }
}

pub fn within(text: &str, span: Span, open: char, close: char) -> Option<Span> {
    let inside = text[span].trim_end_matches(is_space).strip_prefix(open)?.strip_suffix(close)?;
    Some(Span::new(span.start() + 1, span.start() + 1 + inside.len()))
}
