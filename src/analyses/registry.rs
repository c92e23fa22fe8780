//! The analyses of one file: the built-in ones, and then those that it writes itself.

use std::borrow::Cow;

use super::description::Description;
use super::solutions::Solutions;
use super::written::describe::describe;
use super::{REGISTRY, VOCABULARY};
use crate::diagnostic::Diagnostic;
use crate::syntax::annotations::rules::WrittenAnalyses;
use crate::syntax::annotations::vocabulary::{AnalysisId, Claimable, Vocabulary};

pub struct Registry {
    pub vocabulary: Cow<'static, Vocabulary>,
    /// `None` for one that cannot be read.
    own: Vec<Option<Description>>,
}

impl Registry {
    pub fn with(written: &WrittenAnalyses) -> Registry {
        let (mut vocabulary, mut own) = (Cow::Borrowed(&*VOCABULARY), Vec::new());
        for analysis in &written.named {
            let description = describe(analysis, written.named.len());
            let unreadable = || Claimable {
                symbol: analysis.symbol.clone().into(),
                title: analysis.symbol.clone().into(),
                has_kill_and_gen: true,
                answers: None,
            };
            let claimable = description.as_ref().map_or_else(unreadable, Description::claimable);
            vocabulary.to_mut().analyses.push(claimable);
            own.push(description);
        }
        Registry { vocabulary, own }
    }

    /// `None` if it cannot be read, or there is an objection to it.
    pub fn get(&self, id: AnalysisId, solutions: &Solutions) -> Option<&Description> {
        match id.index().checked_sub(REGISTRY.len()) {
            None => Some(REGISTRY[id.index()]),
            Some(own) => self.own[own].as_ref().filter(|own| own.objections(solutions).is_empty()),
        }
    }

    /// To those of its own that can be read.
    pub fn objections<'a>(
        &'a self,
        solutions: &'a Solutions,
    ) -> impl Iterator<Item = &'a Diagnostic> {
        self.own.iter().flatten().flat_map(|own| own.objections(solutions))
    }
}
