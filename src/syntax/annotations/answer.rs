//! What follows the `=` of a claim. Each analysis says how one of its elements is written.

use super::words::{problem, split, trim, within};
use crate::diagnostic::Diagnostic;
use crate::syntax::lex::token::{Kind, continues_name, is_space, plain};
use crate::syntax::parse::grammar::{self, Source};
use crate::syntax::parse::{self, sorts};
use crate::syntax::{Expr, ExprKind, Name, lex};
use crate::text::{Span, shorten};

#[derive(Debug)]
pub enum Answer {
    Open,
    Unreadable,
    /// The state ⊥.
    Bottom,
    Set(Vec<Element>),
}

/// `(x,3)` is a variable and a label, and `x=2` a variable and a value.
pub type Element = Vec<Part>;

#[derive(Debug)]
pub enum Part {
    Variable(Name),
    /// A variable or an expression, whose inner spans count from the start of the `Span`.
    Term(Span, Expr),
    Label(u32, Span),
    /// What only its analysis can read.
    Value(Span),
}

/// How the answers on an analysis are written.
#[derive(Clone, Copy)]
pub struct Answers {
    pub example: &'static str,
    /// Whether they are states, which may be ⊥, rather than sets.
    pub are_states: bool,
    pub element: fn(Piece) -> Option<Element>,
}

/// Only an analysis knows what its elements may hold, so it is given one to read.
impl Answers {
    /// Whether they are like `(x,3)`, where 3 is a label.
    pub fn have_labels(self) -> bool {
        matches!(self.read("(x,3)")[..], [_, Part::Label(..)])
    }

    /// Whether `word` is a value, as `top` is.
    pub(super) fn have_value(self, word: &str) -> bool {
        let is_given = || matches!(self.read(&format!("x={word}"))[..], [_, Part::Value(_)]);
        self.are_states && (means_bottom(word) || is_given())
    }

    fn read(self, text: &str) -> Element {
        (self.element)(Piece { text, span: Span::new(0, text.len()) }).unwrap_or_default()
    }
}

impl Answer {
    pub fn parts(&self) -> impl Iterator<Item = &Part> {
        let elements = if let Answer::Set(elements) = self { &elements[..] } else { &[] };
        elements.iter().flatten()
    }
}

pub(super) fn means_empty(answer: &str) -> bool {
    ["∅", "ø", "empty"].contains(&answer.to_lowercase().as_str())
}

pub(super) fn means_bottom(answer: &str) -> bool {
    ["⊥", "bot", "bottom"].contains(&answer.to_lowercase().as_str())
}

/// What may stand between a variable and its value.
pub(super) const BINDERS: [&str; 7] = ["=", "∈", "↦", "→", "->", ":", ","];

pub(super) fn read(
    text: &str,
    span: Span,
    title: &str,
    answers: Option<Answers>,
) -> Result<Answer, Box<Diagnostic>> {
    if matches!(&text[span], "?" | "") {
        return Ok(Answer::Open);
    }
    // The mistake in its analysis has a diagnostic already.
    let Some(answers) = answers else { return Ok(Answer::Unreadable) };
    let inside = match &text[span] {
        word if means_empty(word) => return Ok(Answer::Set(Vec::new())),
        word if means_bottom(word) && answers.are_states => return Ok(Answer::Bottom),
        _ => within(text, span, '{', '}').unwrap_or(span),
    };
    let unreadable = |piece: Span| {
        problem(
            piece,
            format!("`{}` cannot be read as part of this answer", shorten(&text[piece], 40)),
        )
        .help(format!("an answer for {title} looks like `{}`", answers.example))
    };
    let mut elements = Vec::new();
    let (mut depth, mut start) = (0, inside.start());
    for (index, c) in text[inside].char_indices().chain([(inside.len(), ',')]) {
        depth += i32::from("([{".contains(c)) - i32::from(")]}".contains(c));
        if c == ',' && (depth == 0 || index == inside.len()) {
            let span = trim(text, Span::new(start, inside.start() + index));
            start = inside.start() + index + 1;
            if !span.is_empty() {
                elements
                    .push((answers.element)(Piece { text, span }).ok_or_else(|| unreadable(span))?);
            }
        }
    }
    Ok(Answer::Set(elements))
}

/// An element that is being read, or a part of one.
#[derive(Clone, Copy)]
pub struct Piece<'a> {
    /// The whole file.
    pub text: &'a str,
    pub span: Span,
}

impl<'a> Piece<'a> {
    pub fn written(self) -> &'a str {
        &self.text[self.span]
    }

    /// In lower case, without spaces, and with a plain `-` for a minus sign.
    pub fn compact(self) -> String {
        self.written().to_lowercase().replace(is_space, "").replace(['−', '–'], "-")
    }

    pub fn in_parentheses(self) -> Option<Piece<'a>> {
        Some(Piece { span: within(self.text, self.span, '(', ')')?, ..self })
    }

    /// The variable before the first `separator`, and what comes after that.
    pub fn pair(self, separator: &str) -> Option<(Name, Piece<'a>)> {
        // The name of a call's value may have the separator between its parentheses.
        let name_end = self.written().rfind(')').map_or(0, |end| end + 1);
        let skipped =
            Piece { span: Span::new(self.span.start(), self.span.start() + name_end), ..self };
        let from = skipped.call_value().map_or(self.span.start(), |name| name.span.end());
        let (first, second) = split(self.text, Span::new(from, self.span.end()), separator);
        let first = Span::new(self.span.start(), first.end());
        let piece = |span| Piece { span: trim(self.text, span), ..self };
        let name = piece(first).variable().or_else(|| piece(first).call_value())?;
        Some((name, piece(second?)))
    }

    /// `x = …`, with any sign that a course might have for `=`, or as the pair `(x, …)`.
    pub fn binding(self) -> Option<(Name, Piece<'a>)> {
        let inside = self.in_parentheses().unwrap_or(self);
        BINDERS.into_iter().find_map(|sign| inside.pair(sign))
    }

    pub fn variable(self) -> Option<Name> {
        let is_name = matches!(self.expression()?.kind, ExprKind::Variable(_));
        is_name.then(|| Name { span: self.span, text: plain(self.written()) })
    }

    /// `square(2)`, under which the value of that call is held.
    pub fn call_value(self) -> Option<Name> {
        let (procedure, rest) = self.written().split_once('(')?;
        let is_name = !procedure.is_empty() && procedure.chars().all(continues_name);
        let is_call = is_name && rest.trim_end_matches('\'').ends_with([')', '…']);
        let is_closed =
            rest.ends_with('…') || rest.matches(')').count() == rest.matches('(').count() + 1;
        (is_call && is_closed).then(|| Name { span: self.span, text: self.written().into() })
    }

    /// An arithmetic one.
    pub fn expression(self) -> Option<Expr> {
        let text = self.written();
        let mut tokens = lex::tokens(text);
        for token in tokens.iter_mut().filter(|token| token.kind.is_soft()) {
            token.kind = Kind::Name;
        }
        parse::check_limits(&tokens).ok()?;
        let expr = grammar::parse_expression(Source { text, tokens: &tokens }).ok()?;
        sorts::number(text, &expr).is_ok().then_some(expr)
    }
}
