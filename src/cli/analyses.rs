//! What `--analysis` names. That can be told only once the file is read, which may write its own.

use indexmap::IndexSet;

use super::files::Source;
use super::{Failure, Outcome, terminal};
use crate::analyses::Description;
use crate::limits;
use crate::syntax::annotations::vocabulary::AnalysisId;
use crate::text::shorten;

/// Each just once. The key `all` counts only where `takes_all`.
pub fn named(source: &Source, keys: &[String], takes_all: bool) -> Outcome<IndexSet<AnalysisId>> {
    let (vocabulary, mut ids) = (source.snapshot.vocabulary(), IndexSet::new());
    for key in keys {
        match vocabulary.analysis(key) {
            Some(id) => _ = ids.insert(id),
            None if takes_all && key.eq_ignore_ascii_case("all") => {
                ids.extend(vocabulary.analyses.indices())
            }
            None => {
                // It may be one whose very name has a mistake.
                let problems = source.snapshot.directives.written.problems.iter();
                source.warn(problems.take(limits::DIAGNOSTICS).cloned().collect())?;
                let known = vocabulary.analyses.iter().map(|own| own.symbol.to_lowercase());
                let known = Vec::from_iter(known.chain(takes_all.then(|| "all".into()))).join(", ");
                return Err(terminal::refuse(format!(
                    "invalid value '{}' for '--analysis': it is neither built in nor written in {}\n  \
                     [possible values: {known}]",
                    shorten(key, 60),
                    source.name
                )));
            }
        }
    }
    Ok(ids)
}

/// One with a mistake has no results, as they would teach something false.
pub fn usable(source: &Source, ids: IndexSet<AnalysisId>) -> Outcome<Vec<&Description>> {
    let snapshot = &source.snapshot;
    let Some(&unusable) = ids.iter().find(|&&id| snapshot.analysis(id).is_none()) else {
        return Ok(ids.into_iter().filter_map(|id| snapshot.analysis(id)).collect());
    };
    source.warn(snapshot.objections().cloned().collect())?;
    let name = &snapshot.vocabulary().analyses[unusable].symbol;
    terminal::refuse(format!("the analysis `{name}` cannot be shown until its error is mended"));
    Err(Failure::Program)
}
