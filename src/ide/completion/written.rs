//! What may come next in a written analysis: in its head, in a domain, or at the start of a rule.

use super::rule::{Rule, keywords};
use super::{Category, Item};
use crate::syntax::annotations::rules::lines::Section;
use crate::syntax::annotations::rules::tokens::{Sign, Token, tokens};
use crate::syntax::annotations::rules::tree::Kind;
use crate::text::{Span, shorten};

const FRAMEWORK: [&[(&str, &str)]; 4] = [
    &[("forward", "facts flow along the edges"), ("backward", "facts flow against the edges")],
    &[
        ("union", "may: a fact holds if it does on some path"),
        ("intersection", "must: a fact holds if it does on every path"),
    ],
    &[("over", "the kind of fact comes next")],
    &[
        ("Var", "variables"),
        ("AExp", "arithmetic expressions"),
        ("Def", "definitions, such as (x,3)"),
        ("Lab", "labels"),
    ],
];

const PATTERNS: [(&str, &str); 9] = [
    ("start ->", "the set that the analysis starts with"),
    ("x := a ->", "an assignment"),
    ("x[i] := a ->", "a store in an array"),
    ("read x ->", "an input"),
    ("print a ->", "an output"),
    ("test b ->", "the test of a branch or a loop"),
    ("assert b ->", "an assertion"),
    ("call a ->", "a call of a procedure"),
    ("any ->", "any block that no earlier rule fits"),
];

const OPERATORS: [(&str, &str); 5] =
    [("+", "sum"), ("-", "difference"), ("*", "product"), ("/", "quotient"), ("%", "remainder")];

/// `before` is the line at the cursor, from its first word up to the one that is being typed.
pub fn items(text: &str, section: &Section, before: Span) -> Vec<Item> {
    let earlier = section.lines.iter().copied().take_while(|line| line.end() < before.start());
    let so_far = Section { is_domain: section.is_domain, lines: earlier.chain([before]).collect() };
    let (Ok(statements), Ok(all)) = (so_far.statements(text), section.statements(text)) else {
        return Vec::new();
    };
    let last = tokens(text, before).last();
    let in_remark =
        text[last.map_or(before.start(), |own| own.span.end())..before.end()].contains("//");
    let (Some(head), Some(statement), false) = (statements.first(), statements.last(), in_remark)
    else {
        return Vec::new();
    };
    let is_new = last.is_none_or(|last| last.sign == Sign::Semicolon);
    let in_head = statements.len() == 1 && !is_new;
    let statement = match (in_head, after_colon(head)) {
        (true, None) => return Vec::new(),
        (true, Some(rest)) => rest,
        (false, _) => statement,
    };
    if section.is_domain {
        let entry = if is_new { &[] } else { statement };
        let start = entry.first().map_or(before.end(), |first| first.span.start());
        return in_domain(text, entry, values(text, &all, start));
    }
    if in_head {
        let words = statement.iter().filter(|token| token.sign != Sign::Comma).count();
        return keywords(FRAMEWORK.get(words).unwrap_or(&&[][..]));
    }
    let kind = head.last().map(|last| &text[last.span]);
    let rule =
        Rule::of(text, statement, Kind::ALL.into_iter().find(|own| Some(own.name()) == kind));
    match rule {
        // Only a new line can go on with the rule before.
        Some(rule) if last.is_none() => rule.awaited().chain(keywords(&PATTERNS)).collect(),
        _ if is_new => keywords(&PATTERNS),
        Some(rule) => rule.items(),
        None => in_pattern(text, statement),
    }
}

fn after_colon(head: &[Token]) -> Option<&[Token]> {
    Some(&head[head.iter().position(|token| token.sign == Sign::Colon)? + 1..])
}

/// The arrow, once the pattern is whole. Its letters are the user's choice.
fn in_pattern(text: &str, pattern: &[Token]) -> Vec<Item> {
    let is_whole = match pattern {
        [only] => ["start", "any"].contains(&&text[only.span]),
        [.., before, last] => {
            last.sign == Sign::Word && matches!(before.sign, Sign::Word | Sign::Assign)
        }
        [] => false,
    };
    if is_whole { keywords(&[("->", "the set that flows out comes next")]) } else { Vec::new() }
}

/// Each with its condition, but for the entry that starts at `offset`, which is being typed.
fn values(text: &str, statements: &[Vec<Token>], offset: usize) -> Vec<Item> {
    let head = statements.first().and_then(|head| after_colon(head));
    let entries = head.into_iter().chain(statements.iter().skip(1).map(Vec::as_slice));
    let values = entries.filter_map(|entry| match entry {
        [name, is, ..] if text[is.span] == *"is" && name.span.start() != offset => {
            let meaning = shorten(&text[is.span.to(entry.last()?.span)], 60);
            Some(Item::explained(&text[name.span], Category::Value, &meaning))
        }
        _ => None,
    });
    values.collect()
}

fn in_domain(text: &str, entry: &[Token], mut values: Vec<Item>) -> Vec<Item> {
    let is = |token: &Token, word: &str| text[token.span] == *word;
    match entry {
        [_, second, rest @ ..] if is(second, "is") => match rest.last().map(|last| last.sign) {
            Some(Sign::Word | Sign::Close(_)) => {
                keywords(&[("and", "both conditions hold"), ("or", "either condition holds")])
            }
            None | Some(Sign::And | Sign::Or | Sign::Not | Sign::Open(_)) => {
                keywords(&[("n", "the number"), ("not", "the condition does not hold")])
            }
            Some(_) => keywords(&[("n", "the number")]),
        },
        [] | [_, _] if !values.is_empty() => {
            values.push(Item::explained("_", Category::Value, "any value"));
            values
        }
        [first] if is(first, "_") || values.iter().any(|value| is(first, &value.text)) => {
            keywords(&OPERATORS)
        }
        [_] => keywords(&[("is", "a condition on n comes next")]),
        [_, _, _] => keywords(&[("=", "the result comes next")]),
        [_, _, _, _] => {
            values.push(Item::explained("top", Category::Value, "⊤: it may be any number"));
            values
        }
        _ => Vec::new(),
    }
}
