//! What each word of a written analysis is. A word is known by its place and its spelling, so a
//! rule keeps its colours while it is being typed.

use super::Class;
use crate::syntax::annotations::rules::lines::Section;
use crate::syntax::annotations::rules::rule::{FUNCTIONS, PATTERNS, SETS};
use crate::syntax::annotations::rules::tokens::{Sign, Token, tokens};
use crate::syntax::annotations::rules::tree::{Kind, Property};
use crate::text::Span;

/// Where in its statement a word stands.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Place {
    Directive,
    Name,
    /// `forward, union over Var`.
    Framework,
    Start,
    Inside,
    /// After the `is` of a value.
    Condition,
}

/// Those of a `//@` comment of `section`, in which `line` follows the `//@`.
pub fn classify(
    text: &str,
    section: &Section,
    comment: Span,
    line: Span,
) -> impl Iterator<Item = (Span, Class)> {
    let mut place = if line == section.lines[0] { Place::Directive } else { Place::Start };
    let words = tokens(text, line).filter_map(move |token| {
        let class = class(text, token, place, section.is_domain);
        place = match (place, token.sign) {
            (_, Sign::Semicolon) => Place::Start,
            (Place::Directive, _) => Place::Name,
            (Place::Name, Sign::Colon) if section.is_domain => Place::Start,
            (Place::Name, Sign::Colon) => Place::Framework,
            (Place::Start, _) => Place::Inside,
            (Place::Inside, _) if section.is_domain && text[token.span] == *"is" => {
                Place::Condition
            }
            _ => place,
        };
        Some((token.span, class?))
    });
    let remark = std::iter::once_with(move || {
        let end = tokens(text, line).last().map_or(line.start(), |last| last.span.end());
        let start = end + text[end..line.end()].find("//")?;
        Some((Span::new(start, line.end()), Class::Comment))
    });
    let opener = Span::new(comment.start(), comment.start() + "//@".len());
    [(opener, Class::Directive)].into_iter().chain(words).chain(remark.flatten())
}

fn class(text: &str, Token { sign, span }: Token, place: Place, in_domain: bool) -> Option<Class> {
    let word = &text[span];
    let is_given = || {
        let names = SETS.map(|(name, _)| name).into_iter().chain(FUNCTIONS);
        names.chain(Property::ALL.map(Property::name)).any(|name| name == word)
    };
    Some(match (sign, place) {
        (Sign::Colon | Sign::Comma | Sign::Semicolon | Sign::Open(_) | Sign::Close(_), _) => {
            return None;
        }
        (Sign::Title, _) => Class::Text,
        (Sign::Word, Place::Directive) => Class::Keyword,
        (Sign::Word, Place::Name) => Class::Procedure,
        (Sign::Word, Place::Condition) if word == "n" => Class::Letter,
        (Sign::Word, Place::Condition) if word.starts_with(char::is_numeric) => Class::Number,
        (Sign::Word, Place::Condition) => Class::Keyword,
        (Sign::Word, Place::Inside) if in_domain && word == "is" => Class::Keyword,
        (Sign::Word, _) if in_domain => Class::Value,
        (Sign::Word, _) if Kind::ALL.map(Kind::name).contains(&word) => Class::Kind,
        (Sign::Word, Place::Framework) => Class::Keyword,
        (Sign::Word, Place::Start) if PATTERNS.iter().any(|row| row.0 == word) => Class::Keyword,
        (Sign::Word, _) if word == "S" => Class::Variable,
        (Sign::Word, _) if is_given() => Class::Procedure,
        (Sign::Word, _) => Class::Letter,
        _ if word.starts_with(char::is_alphabetic) => Class::Keyword,
        _ => Class::Operator,
    })
}
