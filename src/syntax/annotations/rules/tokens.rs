//! The words and signs of the rules.

use crate::syntax::Operator;
use crate::syntax::lex::token::is_space;
use crate::text::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sign {
    /// Also a number, `_`, `?` and `⊤`.
    Word,
    /// With its quotes, of which the second may be missing.
    Title,
    Arrow,
    Assign,
    Colon,
    Comma,
    Semicolon,
    Open(char),
    Close(char),
    Empty,
    Union,
    Intersect,
    Minus,
    In,
    NotIn,
    Equal,
    Unequal,
    Subset,
    Not,
    And,
    Or,
    If,
    Then,
    Else,
    /// `-` is a `Minus`.
    Arithmetic(Operator),
    Other,
}

#[derive(Clone, Copy, Debug)]
pub struct Token {
    pub sign: Sign,
    pub span: Span,
}

pub const KEYWORDS: [(&str, Sign); 11] = [
    ("union", Sign::Union),
    ("intersect", Sign::Intersect),
    ("minus", Sign::Minus),
    ("in", Sign::In),
    ("subset", Sign::Subset),
    ("not", Sign::Not),
    ("and", Sign::And),
    ("or", Sign::Or),
    ("if", Sign::If),
    ("then", Sign::Then),
    ("else", Sign::Else),
];

/// Each comes before those that it starts with.
const SPELLINGS: [(&[&str], Sign); 27] = [
    (&["live-at-exit", "?", "⊤"], Sign::Word),
    (&["->", "→", "=>", "⇒", "↦"], Sign::Arrow),
    (&[":=", "≔"], Sign::Assign),
    (&[":"], Sign::Colon),
    (&[","], Sign::Comma),
    (&[";"], Sign::Semicolon),
    (&["("], Sign::Open('(')),
    (&[")"], Sign::Close(')')),
    (&["{"], Sign::Open('{')),
    (&["}"], Sign::Close('}')),
    (&["["], Sign::Open('[')),
    (&["]"], Sign::Close(']')),
    (&["∅", "Ø", "ø"], Sign::Empty),
    (&["∪", "⋃"], Sign::Union),
    (&["∩", "⋂"], Sign::Intersect),
    (&["\\", "∖", "-", "−"], Sign::Minus),
    (&["∈"], Sign::In),
    (&["∉"], Sign::NotIn),
    (&["==", "="], Sign::Equal),
    (&["!=", "≠", "<>"], Sign::Unequal),
    (&["⊆"], Sign::Subset),
    (&["¬"], Sign::Not),
    (&["∧"], Sign::And),
    (&["∨"], Sign::Or),
    (&["+"], Sign::Arithmetic(Operator::Add)),
    (&["*", "×", "·"], Sign::Arithmetic(Operator::Multiply)),
    (&["%"], Sign::Arithmetic(Operator::Remainder)),
];

pub fn is_of_word(c: char) -> bool {
    c.is_alphanumeric() || c == '_' || c == '\''
}

/// Those of a line, up to any remark.
pub fn tokens(text: &str, line: Span) -> impl Iterator<Item = Token> {
    let mut rest = &text[line];
    std::iter::from_fn(move || {
        rest = rest.trim_start_matches(is_space);
        let (sign, length) = first(rest)?;
        let start = line.end() - rest.len();
        rest = &rest[length..];
        Some(Token { sign, span: Span::new(start, start + length) })
    })
}

fn first(rest: &str) -> Option<(Sign, usize)> {
    let first = rest.chars().next().filter(|_| !rest.starts_with("//"))?;
    let spelt = SPELLINGS.iter().find_map(|&(spellings, sign)| {
        Some((sign, spellings.iter().find(|&spelling| rest.starts_with(spelling))?.len()))
    });
    Some(spelt.unwrap_or_else(|| match first {
        '/' => (Sign::Arithmetic(Operator::Divide), 1),
        '"' => (Sign::Title, rest[1..].find('"').map_or(rest.len(), |length| length + 2)),
        _ if is_of_word(first) => {
            let word = rest.split(|c| !is_of_word(c)).next().unwrap_or(rest);
            let keyword = KEYWORDS.iter().find(|&&(keyword, _)| keyword == word);
            (keyword.map_or(Sign::Word, |&(_, sign)| sign), word.len())
        }
        _ => (Sign::Other, first.len_utf8()),
    }))
}
