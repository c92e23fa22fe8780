//! The analyses of one file: the built-in ones, and then those that it writes itself. One that
//! has the name of a built-in one takes its place, so that a new built-in name breaks no stored file.

use std::borrow::Cow;
use std::collections::BTreeMap;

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
    own: BTreeMap<AnalysisId, Option<Description>>,
}

impl Registry {
    pub fn with(written: &WrittenAnalyses) -> Registry {
        let (mut vocabulary, mut own) = (Cow::Borrowed(&*VOCABULARY), BTreeMap::new());
        for analysis in &written.named {
            let description = describe(analysis, written.named.len());
            let unreadable = || Claimable {
                symbol: analysis.symbol.clone().into(),
                title: analysis.symbol.clone().into(),
                has_kill_and_gen: true,
                answers: None,
            };
            let claimable = description.as_ref().map_or_else(unreadable, Description::claimable);
            let id = match vocabulary.analysis(&analysis.symbol) {
                Some(built_in) => {
                    vocabulary.to_mut().analyses[built_in] = claimable;
                    built_in
                }
                None => vocabulary.to_mut().analyses.push(claimable),
            };
            own.insert(id, description);
        }
        Registry { vocabulary, own }
    }

    /// `None` if it cannot be read, or there is an objection to it.
    pub fn get(&self, id: AnalysisId, solutions: &Solutions) -> Option<&Description> {
        match self.own.get(&id) {
            None => Some(REGISTRY[id.index()]),
            Some(own) => own.as_ref().filter(|own| own.objections(solutions).is_empty()),
        }
    }

    /// To those of its own that can be read.
    pub fn objections<'a>(
        &'a self,
        solutions: &'a Solutions,
    ) -> impl Iterator<Item = &'a Diagnostic> {
        self.own.values().flatten().flat_map(|own| own.objections(solutions))
    }
}
