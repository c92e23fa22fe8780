//! What follows the `=` of a claim. Each analysis says how one of its elements is written.

use super::answer_words::{BINDERS, Words};
use super::words::{problem, trim, within};
use crate::diagnostic::Diagnostic;
use crate::syntax::Notation;
use crate::syntax::lex::Script;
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
        matches!(self.read("x,3")[..], [_, Part::Label(..)])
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

/// The words for the empty set, or for the state that says nothing of any variable.
fn means_empty(answer: &str) -> bool {
    let words = ["empty", "empty set", "the empty set", "none", "nothing", "nil", "null"];
    is_one_of(answer, &["∅", "ø", "⌀", "φ", "ϕ", "emptyset", "varnothing"])
        || is_one_of(answer, &words)
}

pub fn means_top(answer: &str) -> bool {
    is_one_of(answer, &["⊤", "⟙", "top", "t"])
}

pub(super) fn means_bottom(answer: &str) -> bool {
    is_one_of(answer, &["⊥", "⟂", "⟘", "bot", "bottom", "_|_"])
}

/// In any letter case, and with or without the backslash of LaTeX.
fn is_one_of(answer: &str, words: &[&str]) -> bool {
    words.contains(&answer.trim_start_matches('\\').to_lowercase().as_str())
}

/// The answer, and its word-for-word reading where that is another: `none` may be a variable.
pub(super) fn read(
    text: &str,
    span: Span,
    title: &str,
    answers: Option<Answers>,
) -> Result<(Answer, Option<Answer>), Box<Diagnostic>> {
    let trimmed = without_leftovers(text, span);
    let words = Words::of(text, trimmed);
    let inside = words.inside().map_or("", |inside| &text[inside]);
    if trimmed.is_empty() || inside == "?" {
        return Ok((Answer::Open, None));
    }
    // The mistake in its analysis has a diagnostic already.
    let Some(answers) = answers else { return Ok((Answer::Unreadable, None)) };
    let unreadable = |piece: Span| {
        let message =
            format!("`{}` cannot be read as part of this answer", shorten(&text[piece], 40));
        problem(piece, message).help(match bottom(Piece { text, span: piece }) {
            Some(_) if answers.are_states => {
                "no variable is ⊥ on its own; if no run gets here, write `⊥` for the whole state"
                    .into()
            }
            _ => format!("an answer for {title} looks like `{}`", answers.example),
        })
    };
    if inside.is_empty() && !words.has_brackets() {
        return Err(unreadable(span).into());
    }
    if answers.are_states {
        let of_all = ["all ", "All "].iter().find_map(|all| inside.strip_prefix(all));
        let whole = of_all.unwrap_or(inside);
        if means_bottom(whole) || is_one_of(inside, &["unreachable", "not reachable"]) {
            return Ok((Answer::Bottom, None));
        } else if means_top(whole) {
            return Ok((Answer::Set(Vec::new()), None));
        } else if let Ok(listed) = elements(text, words.clone(), bottom)
            && !listed.is_empty()
        {
            return Ok((Answer::Bottom, Some(Answer::Set(listed))));
        }
    }
    let literal = elements(text, words, answers.element).map(Answer::Set);
    // Tables of kill and gen often have a dash in an empty cell. In a state it would be a sign.
    if means_empty(inside) || !answers.are_states && is_one_of(inside, &["-", "–", "—", "−"])
    {
        // Only in brackets may `empty` be a variable.
        let literal = literal.ok().filter(|_| !text[trimmed].eq_ignore_ascii_case("empty"));
        return Ok((Answer::Set(Vec::new()), literal));
    }
    Ok((literal.map_err(unreadable)?, None))
}

/// Without the `?` that was to be replaced, a second `=`, and a full stop.
fn without_leftovers(text: &str, span: Span) -> Span {
    let rest = text[span].trim_start_matches(|c| is_space(c) || "?=".contains(c));
    let start = span.end() - rest.len();
    let rest = rest.strip_suffix('.').unwrap_or(rest);
    let is_closed = |rest: &&str| rest.trim_end().ends_with(['}', ']', ')', '∅']);
    let rest = rest.strip_suffix('?').filter(is_closed).unwrap_or(rest);
    Span::new(start, start + rest.len())
}

/// An element is a word, or else two or three, like `x, 3` and `x is even`. The error is the word
/// that starts none.
fn elements(
    text: &str,
    mut words: Words,
    read: fn(Piece) -> Option<Element>,
) -> Result<Vec<Element>, Span> {
    let mut elements = Vec::new();
    while let Some(first) = words.next() {
        let joined = |words: &mut Words| {
            let span = first.to(words.adjoining()?);
            // `{x, y}` lists two variables, and is not the copy `(x, y)`.
            let is_pair = |element: &Element| {
                !matches!(element[..], [_, Part::Variable(_)]) || words.are_bracketed(span.start())
            };
            read(Piece { text, span }).filter(is_pair)
        };
        let element = read(Piece { text, span: first });
        let element = element.or_else(|| joined(&mut words)).or_else(|| joined(&mut words));
        elements.push(element.ok_or(first)?);
    }
    Ok(elements)
}

/// `x=⊥`. No variable is ⊥ on its own, so a state that lists only such elements is ⊥.
fn bottom(piece: Piece) -> Option<Element> {
    let (name, value) = piece.binding()?;
    means_bottom(value.written()).then(|| vec![Part::Variable(name), Part::Value(value.span)])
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

    /// The compact parts of a value that is written as a set, like `{zero, pos}` or `0 or +`.
    pub fn alternatives(self) -> Vec<String> {
        let compact = self.written().to_lowercase().replace(" or ", ",");
        let parts = compact
            .split(|c| "{[(,;/|)]}".contains(c))
            .map(|text| Piece { text, span: Span::new(0, text.len()) }.compact());
        parts.filter(|part| !part.is_empty()).collect()
    }

    /// A variable, and what it is given: `x = …` with any sign that a course might have for `=`,
    /// `x, …` or `x in …`.
    pub fn binding(self) -> Option<(Name, Piece<'a>)> {
        let name = Piece { span: Words::of(self.text, self.span).name()?, ..self };
        let rest = self.text[name.span.end()..self.span.end()].trim_start_matches(is_space);
        let after_sign = BINDERS.iter().find_map(|sign| rest.strip_prefix(sign));
        let after_word = || {
            let rest = rest.strip_prefix("is").or(rest.strip_prefix("in"));
            rest.filter(|rest| !rest.starts_with(continues_name))
        };
        let value = after_sign.or(rest.strip_prefix([',', ';', '，'])).or_else(after_word);
        // `x - 2` is a difference, and gives `x` no value.
        let value = value.or((!rest.starts_with(['+', '-', '−', '–'])).then_some(rest));
        let value = value.filter(|value| !value.is_empty())?;
        let span = trim(self.text, Span::new(self.span.end() - value.len(), self.span.end()));
        let name = name.variable().or_else(|| name.call_value())?;
        Some((name, Piece { span, ..self }.without_brackets()))
    }

    /// `{even}` is `even`, but `[0,9]` needs its brackets.
    fn without_brackets(self) -> Piece<'a> {
        let pairs = [('(', ')'), ('[', ']'), ('{', '}')].into_iter();
        let mut inside =
            pairs.filter_map(|(open, close)| within(self.text, self.span, open, close));
        let is_one_word =
            |inside: &Span| !self.text[*inside].contains(|c| is_space(c) || ",;.".contains(c));
        let inside = inside.next().map(|inside| trim(self.text, inside));
        Piece { span: inside.filter(is_one_word).unwrap_or(self.span), ..self }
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
        // Only a Python file leaves a `//` in an answer.
        let notation = if text.contains("//") { Notation::Python } else { Notation::Textbook };
        let mut tokens = lex::tokens_in(Script { text, notation });
        for token in tokens.iter_mut().filter(|token| token.kind.is_soft()) {
            token.kind = Kind::Name;
        }
        parse::check_limits(&tokens).ok()?;
        let expr = grammar::parse_expression(Source { text, tokens: &tokens }).ok()?;
        sorts::number(text, &expr).is_ok().then_some(expr)
    }
}
