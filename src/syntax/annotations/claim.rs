//! Claims, such as `//@ LV_exit(3) = {x, y}`, read as students type them.

use num_bigint::BigInt;

use super::words::{misspelt, problem, split, trim, within};
use crate::diagnostic::Diagnostic;
use crate::syntax::lex::token::{Kind, label_number, plain};
use crate::syntax::parse::grammar::{self, Source};
use crate::syntax::parse::{self, sorts};
use crate::syntax::{Expr, ExprKind, Name, lex};
use crate::text::{Span, shorten};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum AnalysisName {
    Lv,
    Ae,
    Rd,
    Vb,
    Dv,
    Cp,
}

impl AnalysisName {
    pub const ALL: [AnalysisName; 6] = [Self::Lv, Self::Ae, Self::Rd, Self::Vb, Self::Dv, Self::Cp];

    /// As in flags, settings and JSON.
    pub fn key(self) -> &'static str {
        ["lv", "ae", "rd", "vb", "dv", "cp"][self as usize]
    }

    /// As in equations and claims.
    pub fn symbol(self) -> &'static str {
        ["LV", "AE", "RD", "VB", "DV", "CP"][self as usize]
    }

    /// What it says of a fact.
    pub fn adjective(self) -> &'static str {
        ["live", "available", "reaching", "very busy", "dead", "constant"][self as usize]
    }

    pub fn title(self) -> &'static str {
        match self {
            Self::Lv => "live variables",
            Self::Ae => "available expressions",
            Self::Rd => "reaching definitions",
            Self::Vb => "very busy expressions",
            Self::Dv => "dead variables",
            Self::Cp => "constant propagation",
        }
    }
}

impl std::str::FromStr for AnalysisName {
    type Err = String;

    fn from_str(word: &str) -> Result<Self, String> {
        let found = Self::ALL.into_iter().find(|name| name.key().eq_ignore_ascii_case(word.trim()));
        found.ok_or_else(|| "the analyses are lv, ae, rd, vb, dv and cp".into())
    }
}

/// A column of an analysis's table.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Column {
    Entry,
    Exit,
    Kill,
    Gen,
}

impl Column {
    pub const ALL: [Column; 4] = [Column::Entry, Column::Exit, Column::Kill, Column::Gen];

    pub fn name(self) -> &'static str {
        ["entry", "exit", "kill", "gen"][self as usize]
    }
}

#[derive(Debug)]
pub struct Claim {
    /// The whole comment.
    pub span: Span,
    /// `None` if even this cannot be read.
    pub subject: Option<Subject>,
    pub answer: Answer,
    pub answer_span: Span,
}

#[derive(Clone, Copy, Debug)]
pub struct Subject {
    pub analysis: AnalysisName,
    /// `None` for the side where facts flow in.
    pub column: Option<Column>,
    pub label: u32,
    pub label_span: Span,
}

#[derive(Debug)]
pub enum Answer {
    Open,
    Unreadable,
    /// The ⊥ of constant propagation.
    Bottom,
    Set(Vec<Element>),
}

#[derive(Debug)]
pub enum Element {
    /// A variable or an expression, whose inner spans count from the start of the `Span`.
    Term(Span, Expr),
    /// `(x,3)`, or without a label `(x,?)`.
    Definition(Name, Option<(u32, Span)>),
    /// `x=2`, or without a number `x=⊤`.
    Constant(Name, Option<BigInt>),
}

impl Claim {
    pub fn elements(&self) -> &[Element] {
        if let Answer::Set(elements) = &self.answer { elements } else { &[] }
    }

    pub fn mentions(&self) -> Vec<Name> {
        let mut names = Vec::new();
        for element in self.elements() {
            match element {
                Element::Definition(name, _) | Element::Constant(name, _) => {
                    names.push(name.clone())
                }
                Element::Term(base, term) => term.walk(&mut |expr| {
                    if let ExprKind::Variable(text) = &expr.kind {
                        names
                            .push(Name { span: expr.span.after(base.start()), text: text.clone() });
                    }
                }),
            }
        }
        names
    }

    /// The labels that it names, and where.
    pub fn labels(&self) -> impl Iterator<Item = (u32, Span)> {
        let inside = self.elements().iter().filter_map(|element| match element {
            Element::Definition(_, label) => *label,
            _ => None,
        });
        self.subject.map(|subject| (subject.label, subject.label_span)).into_iter().chain(inside)
    }
}

type Parsed<T> = Result<T, Box<Diagnostic>>;

pub(super) fn looks_like_one(content: &str) -> bool {
    let head = content.split('=').next().unwrap_or_default();
    let first_word = head.split(|c: char| !c.is_ascii_alphabetic()).next().unwrap_or_default();
    first_word.parse::<AnalysisName>().is_ok()
        || (content.contains('=') && head.contains(char::is_numeric))
}

/// Adds the claim even if it cannot be read, since it then still counts in a grade.
pub(super) fn parse(
    text: &str,
    comment: Span,
    content: Span,
    claims: &mut Vec<Claim>,
) -> Parsed<()> {
    let (head, answer_span) = split(text, content, "=");
    let answer_span = trim(text, answer_span.unwrap_or(Span::empty(content.end())));
    let mut claim = Claim { span: comment, subject: None, answer: Answer::Unreadable, answer_span };
    let outcome = subject(text, trim(text, head)).and_then(|subject| {
        claim.subject = Some(subject);
        if head == content {
            return Err(problem(content, "this claim has no `=`")
                .help("go on with `= {…}`, or `= ?` for now")
                .into());
        }
        claim.answer = answer(text, answer_span, subject.analysis)?;
        Ok(())
    });
    claims.push(claim);
    outcome
}

/// `LV_exit(3)`, `lv out 3`, `LV_3`.
fn subject(text: &str, head: Span) -> Parsed<Subject> {
    let runs = |wanted: fn(char) -> bool| {
        let pieces = text[head].split(move |c| !wanted(c)).filter(|piece| !piece.is_empty());
        pieces.scan(head.start(), |from, piece| {
            let start = *from + text[*from..].find(piece)?;
            *from = start + piece.len();
            Some(Span::new(start, *from))
        })
    };
    let shape =
        || problem(head, "this claim cannot be read").help("write it like `LV_exit(3) = {x, y}`");
    let words: Vec<Span> = runs(char::is_alphabetic).collect();
    let (name, column) = match words[..] {
        [word]
            if word.len() > 2
                && text[word].get(..2).is_some_and(|key| key.parse::<AnalysisName>().is_ok()) =>
        {
            (
                Span::new(word.start(), word.start() + 2),
                Some(Span::new(word.start() + 2, word.end())),
            )
        }
        [name] => (name, None),
        [column, name] if text[name].parse::<AnalysisName>().is_ok() => (name, Some(column)),
        [name, column] => (name, Some(column)),
        _ => return Err(shape().into()),
    };
    let symbols = AnalysisName::ALL.map(AnalysisName::symbol);
    let analysis = text[name].parse().map_err(|_| misspelt(text, name, "an analysis", symbols))?;
    let column = column.map(|word| match text[word].to_lowercase().as_str() {
        "entry" | "enter" | "in" => Ok(Column::Entry),
        "exit" | "out" => Ok(Column::Exit),
        "kill" | "gen" if analysis == AnalysisName::Cp => Err(Box::new(
            problem(word, "constant propagation has no kill and gen sets")
                .help("claim its `entry` or `exit`"),
        )),
        "kill" => Ok(Column::Kill),
        "gen" => Ok(Column::Gen),
        _ => {
            Err(misspelt(text, word, "a column of the table", Column::ALL.map(Column::name)).into())
        }
    });
    let [label_span] = runs(char::is_numeric).collect::<Vec<_>>()[..] else {
        return Err(shape().into());
    };
    let lowered = |c: char| {
        if ('₀'..='₉').contains(&c) {
            char::from(b'0' + (c as u32 - '₀' as u32) as u8)
        } else {
            c
        }
    };
    let label = label_number(&text[label_span].chars().map(lowered).collect::<String>())
        .ok_or_else(shape)?;
    Ok(Subject { analysis, column: column.transpose()?, label, label_span })
}

fn answer(text: &str, span: Span, analysis: AnalysisName) -> Parsed<Answer> {
    let inside = match text[span].to_lowercase().as_str() {
        "?" | "" => return Ok(Answer::Open),
        "∅" | "ø" | "empty" => return Ok(Answer::Set(Vec::new())),
        "⊥" | "bot" | "bottom" if analysis == AnalysisName::Cp => return Ok(Answer::Bottom),
        _ => within(text, span, '{', '}').unwrap_or(span),
    };
    let mut elements = Vec::new();
    let (mut depth, mut start) = (0, inside.start());
    for (index, c) in text[inside].char_indices().chain([(inside.len(), ',')]) {
        depth += i32::from(c == '(') - i32::from(c == ')');
        if c == ',' && (depth == 0 || index == inside.len()) {
            let piece = trim(text, Span::new(start, inside.start() + index));
            start = inside.start() + index + 1;
            if !piece.is_empty() {
                elements.push(
                    element(text, piece, analysis)
                        .ok_or_else(|| unreadable(text, piece, analysis))?,
                );
            }
        }
    }
    Ok(Answer::Set(elements))
}

fn unreadable(text: &str, piece: Span, analysis: AnalysisName) -> Diagnostic {
    let example = match analysis {
        AnalysisName::Lv | AnalysisName::Dv => "{x, y}",
        AnalysisName::Ae | AnalysisName::Vb => "{a + b, a * b}",
        AnalysisName::Rd => "{(x,3), (y,?)}",
        AnalysisName::Cp => "{x=2, y=top}",
    };
    problem(piece, format!("`{}` cannot be read as part of this answer", shorten(&text[piece], 40)))
        .help(format!("an answer for {} looks like `{example}`", analysis.title()))
}

fn element(text: &str, piece: Span, analysis: AnalysisName) -> Option<Element> {
    let pair = |inside: Span, separator: &str| {
        let (name, value) = split(text, inside, separator);
        let (name, value) = (trim(text, name), trim(text, value?));
        let is_name = matches!(term(text, name)?.kind, ExprKind::Variable(_));
        is_name.then(|| (Name { span: name, text: plain(&text[name]) }, value))
    };
    match analysis {
        AnalysisName::Rd => {
            let (name, label) = pair(within(text, piece, '(', ')')?, ",")?;
            let number =
                if &text[label] == "?" { None } else { Some((text[label].parse().ok()?, label)) };
            Some(Element::Definition(name, number))
        }
        AnalysisName::Cp => {
            let inside = within(text, piece, '(', ')').unwrap_or(piece);
            let (name, value) = ["=", "↦", "→", "->", ":", ","]
                .into_iter()
                .find_map(|arrow| pair(inside, arrow))?;
            if ["⊤", "top", "t"].contains(&text[value].to_lowercase().as_str()) {
                return Some(Element::Constant(name, None));
            }
            let ExprKind::Number(number) = term(text, value)?.kind else { return None };
            Some(Element::Constant(name, Some(number)))
        }
        _ => Some(Element::Term(piece, term(text, piece)?)),
    }
}

fn term(text: &str, span: Span) -> Option<Expr> {
    let text = &text[span];
    let mut tokens = lex::tokens(text);
    tokens
        .iter_mut()
        .filter(|token| token.kind.is_soft())
        .for_each(|token| token.kind = Kind::Name);
    parse::check_limits(&tokens).ok()?;
    let expr = grammar::parse_expression(Source { text, tokens: &tokens }).ok()?;
    sorts::number(text, &expr).is_ok().then_some(expr)
}
