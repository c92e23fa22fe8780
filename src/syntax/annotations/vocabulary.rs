//! The names that the analyses bring to the `//@` comments. The syntax knows none of its own.

use std::borrow::Cow;

use super::answer::Answers;
use super::convention::Form;
use crate::ids::{IndexVec, define_index_type};

define_index_type! {
    /// An analysis's place in a `Vocabulary`.
    pub struct AnalysisId = u32;
}

#[derive(Clone)]
pub struct Vocabulary {
    pub conventions: Vec<&'static Form>,
    pub analyses: IndexVec<AnalysisId, Claimable>,
}

/// What it takes to read a claim on an analysis.
#[derive(Clone)]
pub struct Claimable {
    pub symbol: Cow<'static, str>,
    pub title: Cow<'static, str>,
    pub has_kill_and_gen: bool,
    /// `None` if it is written in the file, and cannot be read.
    pub answers: Option<Answers>,
}

/// The directives that belong to no analysis.
pub(super) const GENERAL: [&str; 5] = ["notation", "inputs", "allow", "quiz", "sheet-id"];

impl Vocabulary {
    pub fn directives(&self) -> impl Iterator<Item = &'static str> {
        self.conventions.iter().map(|form| form.name).chain(GENERAL).chain(["analysis", "domain"])
    }

    pub fn convention(&self, name: &str) -> Option<&'static Form> {
        self.conventions.iter().copied().find(|form| form.name == name)
    }

    /// In any letter case.
    pub fn analysis(&self, name: &str) -> Option<AnalysisId> {
        self.analyses.position(|analysis| analysis.symbol.eq_ignore_ascii_case(name))
    }

    /// The length of a name like `LV2` or `MY_LV` that a claim starts with. Its digits are no label.
    pub fn compound_name(&self, claim: &str) -> Option<usize> {
        let starts_with = |symbol: &&str| {
            claim.split_at_checked(symbol.len()).is_some_and(|(first, rest)| {
                first.eq_ignore_ascii_case(symbol)
                    && !rest.starts_with(|c: char| c.is_ascii_alphanumeric())
                    && rest.split('=').next().is_some_and(|head| head.contains(char::is_numeric))
            })
        };
        let symbols = self.analyses.iter().map(|analysis| &*analysis.symbol);
        let longest = symbols.filter(starts_with).max_by_key(|symbol| symbol.len())?;
        longest.contains(|c: char| !c.is_ascii_alphabetic()).then_some(longest.len())
    }
}

/// Whether a name may also be a plain word that starts a remark. Then it takes more than the name
/// to show that a directive was meant.
pub(super) fn may_be_prose(name: &str) -> bool {
    name.len() > 2 && !name.contains('-')
}
