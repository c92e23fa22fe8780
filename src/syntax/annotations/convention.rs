//! How a convention, such as `live-at-exit: none`, is written. What it means is up to the analyses.

use std::fmt;

use smol_str::SmolStr;

use super::words::names;
use crate::text::{Span, list};

/// What a convention is called, and what it may be set to.
#[derive(Debug, PartialEq, Eq)]
pub struct Form {
    pub name: &'static str,
    /// The first is the default.
    pub words: &'static [&'static str],
    /// Whether a list of variables may stand in place of a word. Then `none` is among the words.
    pub takes_variables: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Choice {
    Word(&'static str),
    Variables(Vec<SmolStr>),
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
        if !self.takes_variables || word.is_empty() {
            return None;
        }
        let names = names(text, Span::new(0, text.len()))?;
        Some(Choice::Variables(names.into_iter().map(|name| name.text).collect()))
    }

    /// All that it may be set to, each between two of `quote`.
    pub fn alternatives(&self, quote: char) -> String {
        let words = self.words.iter().map(|word| format!("{quote}{word}{quote}"));
        if !self.takes_variables {
            return list(words, "or");
        }
        format!("{}, or variables such as {quote}x, y{quote}", Vec::from_iter(words).join(", "))
    }
}

impl Choice {
    /// The variables that it lists. A word lists none.
    pub fn variables(&self) -> &[SmolStr] {
        match self {
            Choice::Word(_) => &[],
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
        }
    }
}
