//! The names that the analyses bring to the `//@` comments. The syntax knows none of its own.

use super::answer::Answers;
use super::convention::Form;
use crate::ids::{IndexVec, define_index_type};

define_index_type! {
    /// An analysis's place in a `Vocabulary`.
    pub struct AnalysisId = u32;
}

pub struct Vocabulary {
    pub conventions: Vec<&'static Form>,
    pub analyses: IndexVec<AnalysisId, Claimable>,
}

/// What it takes to read a claim on an analysis.
pub struct Claimable {
    pub symbol: &'static str,
    pub title: &'static str,
    pub has_kill_and_gen: bool,
    pub answers: Answers,
}

/// The directives that belong to no analysis.
pub(super) const GENERAL: [&str; 3] = ["inputs", "allow", "quiz"];

impl Vocabulary {
    pub fn directives(&self) -> impl Iterator<Item = &'static str> {
        self.conventions.iter().map(|form| form.name).chain(GENERAL)
    }

    pub fn convention(&self, name: &str) -> Option<&'static Form> {
        self.conventions.iter().copied().find(|form| form.name == name)
    }

    /// In any letter case.
    pub fn analysis(&self, name: &str) -> Option<AnalysisId> {
        self.analyses.position(|analysis| analysis.symbol.eq_ignore_ascii_case(name))
    }
}

/// Whether a name may also be a plain word that starts a remark. Then it takes more than the name
/// to show that a directive was meant.
pub(super) fn may_be_prose(name: &str) -> bool {
    name.len() > 2 && !name.contains('-')
}
