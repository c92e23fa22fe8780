//! Finds a misspelt key in the settings. What is not built in may be written in some file, so only
//! the documents can tell.

use std::sync::{Arc, Mutex};

use rustc_hash::FxHashSet;

use super::settings::SECTION;
use super::version::{Version, lock};
use crate::analyses::{REGISTRY, VOCABULARY};
use crate::text::list_all;

/// The keys that are not to be reported: a document has written them, or they have been already.
#[derive(Default)]
pub struct UnknownKeys(Mutex<FxHashSet<String>>);

impl UnknownKeys {
    /// What to tell the user, now that this version is shown. `open` gives those of all documents,
    /// as the one that writes a key may not have had its turn yet.
    pub fn complaints(&self, shown: &Version, open: impl Fn() -> Vec<Arc<Version>>) -> Vec<String> {
        self.learn(shown);
        let picked = [
            ("inlayHints.analyses", &shown.settings.hint_analyses[..]),
            ("hover.analyses", shown.settings.hover_analyses.as_deref().unwrap_or_default()),
        ];
        let is_unknown =
            |key: &String| VOCABULARY.analysis(key).is_none() && !lock(&self.0).contains(key);
        if picked.iter().any(|(_, keys)| keys.iter().any(is_unknown)) {
            open().iter().for_each(|version| self.learn(version));
        }
        let complaints = picked.into_iter().filter_map(|(name, keys)| {
            let is_new = |key: &&String| is_unknown(key) && lock(&self.0).insert((*key).clone());
            let new = Vec::from_iter(keys.iter().filter(is_new).map(|key| format!("{key:?}")));
            let built_in = REGISTRY.iter().map(|analysis| format!("{:?}", analysis.key));
            (!new.is_empty()).then(|| {
                format!(
                    "The setting {SECTION}.{name} has {}, but no such analysis is built in, or \
                     written in a file that has been opened. The built-in ones are {}.",
                    list_all(new.iter(), "and"),
                    list_all(built_in, "and"),
                )
            })
        });
        complaints.collect()
    }

    fn learn(&self, version: &Version) {
        let written = &version.snapshot().directives.written.named;
        lock(&self.0).extend(written.iter().map(|own| own.symbol.to_ascii_lowercase()));
    }
}
