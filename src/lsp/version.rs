//! One version of an open document.

use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};

use tower_lsp::lsp_types::{TextDocumentItem, Url};

use super::offers::Offers;
use super::positions::Text;
use crate::ide::Settings;
use crate::snapshot::Snapshot;
use crate::stop::Flag;

/// All that an answer depends on, which never changes.
pub struct Version {
    pub uri: Url,
    pub number: i32,
    pub text: Text,
    pub settings: Arc<Settings>,
    pub offers: Offers,
    /// Raised once the text has been edited or closed.
    pub outdated: Flag,
    snapshot: OnceLock<Arc<Snapshot>>,
    /// The newest snapshot of any version, which the next one is reparsed from.
    base: Arc<Mutex<Option<Arc<Snapshot>>>>,
}

impl Version {
    pub fn first(item: TextDocumentItem, settings: Arc<Settings>, offers: Offers) -> Version {
        Version {
            uri: item.uri,
            number: item.version,
            text: Text::new(&item.text, offers.encoding),
            settings,
            offers,
            outdated: Flag::default(),
            snapshot: OnceLock::new(),
            base: Arc::default(),
        }
    }

    /// A copy to make the next version from.
    pub fn next(&self) -> Version {
        Version {
            uri: self.uri.clone(),
            text: self.text.clone(),
            settings: self.settings.clone(),
            outdated: self.outdated.clone(),
            snapshot: OnceLock::new(),
            base: self.base.clone(),
            ..*self
        }
    }

    /// The snapshot that this version would be reparsed from.
    pub fn base(&self) -> Option<Arc<Snapshot>> {
        lock(&self.base).clone()
    }

    /// Parses when first asked, so a version that is overtaken in time costs nothing.
    pub fn snapshot(&self) -> &Snapshot {
        self.snapshot.get_or_init(|| {
            let (text, options) =
                (String::from(&self.text.rope), self.settings.conventions.clone());
            // If reparsing panics, the next version starts afresh.
            let base = lock(&self.base).take();
            let snapshot = Arc::new(match base {
                Some(base) => base.edited(text, options),
                None => Snapshot::parse(text, options),
            });
            *lock(&self.base) = Some(snapshot.clone());
            snapshot
        })
    }
}

/// What these locks guard is replaced in one step, so a panic cannot leave it half changed.
pub fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
