//! A whole analysis to start from.

use super::{Category, Item};
use crate::snapshot::Snapshot;

/// Each is a directive, what it is for, and what follows the analysis's name, in LSP's notation.
const SNIPPETS: [(&str, &str, &str); 2] = [
    (
        "analysis",
        "write your own analysis on sets",
        "\"${2:my analysis}\": ${3:forward}, ${4:intersection} over ${5:Var}\n\
         //@   start  -> {}\n\
         //@   x := a -> S ∪ {x}\n\
         //@   read x -> S ∪ {x}",
    ),
    (
        "domain",
        "write your own analysis of values",
        "\"${2:my values}\": Z is n = 0; N is n != 0\n\
         //@   Z + Z = Z;  Z + N = N;  N + Z = N\n\
         //@   Z * _ = Z;  _ * Z = Z;  N * N = N",
    ),
];

/// `opener` is what the line still lacks of `//@ `.
pub fn items(snapshot: &Snapshot, opener: &str) -> [Item; 2] {
    let names = ["MINE".to_owned()].into_iter().chain((2..).map(|n| format!("MINE{n}")));
    let mut free = names.filter(|name| snapshot.vocabulary().analysis(name).is_none());
    let name = free.next().unwrap_or_default();
    SNIPPETS.map(|(word, detail, rest)| Item {
        snippet: Some(format!("{opener}{word} ${{1:{name}}} {rest}")),
        ..Item::explained(word, Category::Directive, detail)
    })
}

/// For an editor that has no snippets: each field becomes its default.
pub fn filled_in(snippet: &str) -> String {
    let filled = snippet.split("${").enumerate().map(|(index, part)| match part.split_once(':') {
        Some((_, rest)) if index > 0 => rest.replacen('}', "", 1),
        _ => part.into(),
    });
    filled.collect()
}
