//! An open document, its versions, and the publishing of their diagnostics.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};

use tokio::sync::Semaphore;
use tower_lsp::lsp_types::{Diagnostic, TextDocumentItem, Url};

use super::capabilities::Offers;
use super::diagnostics;
use super::positions::Text;
use super::transport::Outbox;
use crate::ide::Settings;
use crate::snapshot::Snapshot;

pub struct Document {
    state: Mutex<State>,
    outbox: Outbox,
    /// However many requests wait for one document, the others get their share of the processor.
    pub turns: Arc<Semaphore>,
}

struct State {
    latest: Arc<Version>,
    is_publishing: bool,
    is_open: bool,
}

/// All that an answer depends on. It never changes.
pub struct Version {
    pub uri: Url,
    pub number: i32,
    pub text: Text,
    pub settings: Arc<Settings>,
    pub offers: Offers,
    snapshot: OnceLock<Arc<Snapshot>>,
    /// The newest snapshot of any version, which the next one is reparsed from.
    base: Arc<Mutex<Option<Arc<Snapshot>>>>,
}

impl Version {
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

impl Document {
    pub fn open(
        item: TextDocumentItem,
        settings: Arc<Settings>,
        offers: Offers,
        outbox: Outbox,
    ) -> Arc<Document> {
        let latest = Arc::new(Version {
            uri: item.uri,
            number: item.version,
            text: Text::new(&item.text, offers.encoding),
            settings,
            offers,
            snapshot: OnceLock::new(),
            base: Arc::default(),
        });
        let state = Mutex::new(State { latest, is_publishing: false, is_open: true });
        let document = Arc::new(Document { state, outbox, turns: Arc::new(Semaphore::new(2)) });
        document.update(|_| {});
        document
    }

    pub fn latest(&self) -> Arc<Version> {
        lock(&self.state).latest.clone()
    }

    /// Makes the next version, and sees to it that its diagnostics are published.
    pub fn update(self: &Arc<Self>, change: impl FnOnce(&mut Version)) {
        let mut state = lock(&self.state);
        let old = &*state.latest;
        let mut new = Version {
            uri: old.uri.clone(),
            text: old.text.clone(),
            settings: old.settings.clone(),
            snapshot: OnceLock::new(),
            base: old.base.clone(),
            ..*old
        };
        change(&mut new);
        state.latest = Arc::new(new);
        if !std::mem::replace(&mut state.is_publishing, true) {
            let document = self.clone();
            tokio::task::spawn_blocking(move || document.publish());
        }
    }

    /// Nothing is published for it after this.
    pub fn close(&self) {
        lock(&self.state).is_open = false;
    }

    /// Goes on until it has the diagnostics of a version that no newer one has overtaken.
    fn publish(&self) {
        loop {
            let version = self.latest();
            // Freeing a large snapshot takes time, so the old one is kept until the client is served.
            let previous = lock(&version.base).clone();
            let found: Vec<Diagnostic> =
                catch_unwind(AssertUnwindSafe(|| diagnostics::of(&version)))
                    .unwrap_or_else(|_| vec![diagnostics::failure()]);
            let state = lock(&self.state);
            if !state.is_open {
                return;
            }
            if Arc::ptr_eq(&state.latest, &version) {
                diagnostics::send(&self.outbox, version.uri.clone(), found, Some(version.number));
            }
            drop((state, previous));

            // Only now may an edit start another worker, which would bring a heap of its own.
            let mut state = lock(&self.state);
            if Arc::ptr_eq(&state.latest, &version) {
                return state.is_publishing = false;
            }
        }
    }
}

/// What these locks guard is replaced in one step, so a panic cannot leave it half changed.
pub fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
