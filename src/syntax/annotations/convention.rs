//! How a convention, such as `live-at-exit: none`, is written. What it means is up to the analyses.

use std::collections::BTreeSet;
use std::fmt;

use num_bigint::BigInt;
use smol_str::SmolStr;

use super::words::{integer, names};
use crate::text::{Span, list};

/// What a convention is called, and what it may be set to.
#[derive(Debug, PartialEq, Eq)]
pub struct Form {
    pub name: &'static str,
    /// The first is the default.
    pub words: &'static [&'static str],
    /// What may be listed in place of a word.
    pub list: Option<List>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum List {
    /// Then `none` is among the words.
    Variables,
    Numbers,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Choice {
    Word(&'static str),
    Variables(Vec<SmolStr>),
    /// At least one, in ascending order.
    Numbers(Vec<BigInt>),
}

impl Form {
    pub fn default(&self) -> Choice {
        Choice::Word(self.words[0])
    }

    pub fn read(&self, text: &str) -> Option<Choice> {
        let word = text.trim().to_lowercase();
        let word = if word == "∅" { "none" } else { &word };
        if let Some(known) = self.words.iter().find(|&&known| known == word) {
            return Some(Choice::Word(known));
        }
        match self.list.filter(|_| !word.is_empty())? {
            List::Variables => {
                let names = names(text, Span::new(0, text.len()))?;
                Some(Choice::Variables(names.into_iter().map(|name| name.text).collect()))
            }
            List::Numbers => {
                let inside = word.strip_prefix('{').and_then(|rest| rest.strip_suffix('}'));
                let numbers = inside.unwrap_or(word).split(',').map(|n| integer(n.trim()));
                Some(Choice::Numbers(Vec::from_iter(numbers.collect::<Option<BTreeSet<_>>>()?)))
            }
        }
    }

    pub fn takes_variables(&self) -> bool {
        self.list == Some(List::Variables)
    }

    /// All that it may be set to, each between two of `quote`.
    pub fn alternatives(&self, quote: char) -> String {
        let words = self.words.iter().map(|word| format!("{quote}{word}{quote}"));
        let (kind, example) = match self.list {
            None => return list(words, "or"),
            Some(List::Variables) => ("variables", "x, y"),
            Some(List::Numbers) => ("numbers", "0, 1, 10"),
        };
        format!("{}, or {kind} such as {quote}{example}{quote}", Vec::from_iter(words).join(", "))
    }
}

impl Choice {
    /// The variables that it lists. A word lists none.
    pub fn variables(&self) -> &[SmolStr] {
        match self {
            Choice::Word(_) | Choice::Numbers(_) => &[],
            Choice::Variables(names) => names,
        }
    }
}

impl fmt::Display for Choice {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Choice::Word(word) => out.write_str(word),
            Choice::Variables(names) if names.is_empty() => out.write_str("none"),
            Choice::Variables(names) => out.write_str(&names.join(", ")),
            Choice::Numbers(numbers) => {
                out.write_str(&Vec::from_iter(numbers.iter().map(BigInt::to_string)).join(", "))
            }
        }
    }
}
