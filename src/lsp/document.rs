//! An open document, and the publishing of its diagnostics.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{Arc, Mutex};

use tokio::sync::Semaphore;
use tower_lsp::lsp_types::{Diagnostic, TextDocumentItem};

use super::diagnostics;
use super::offers::Offers;
use super::transport::Outbox;
use super::version::{Version, lock};
use crate::ide::Settings;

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
    /// Its diagnostics wait for its settings.
    is_held: bool,
}

impl Document {
    /// Nothing is published for it until it is released.
    pub fn held(
        item: TextDocumentItem,
        settings: Arc<Settings>,
        offers: Offers,
        outbox: Outbox,
    ) -> Arc<Document> {
        let latest = Arc::new(Version::first(item, settings, offers));
        let state = State { latest, is_publishing: false, is_open: true, is_held: true };
        Arc::new(Document { state: Mutex::new(state), outbox, turns: Arc::new(Semaphore::new(2)) })
    }

    pub fn latest(&self) -> Arc<Version> {
        lock(&self.state).latest.clone()
    }

    /// Makes the next version, and sees to it that its diagnostics are published.
    pub fn update(self: &Arc<Self>, change: impl FnOnce(&mut Version)) {
        let mut state = lock(&self.state);
        let mut new = state.latest.next();
        change(&mut new);
        state.latest = Arc::new(new);
        if !state.is_held && !std::mem::replace(&mut state.is_publishing, true) {
            let document = self.clone();
            tokio::task::spawn_blocking(move || document.publish());
        }
    }

    pub fn hold(&self) {
        lock(&self.state).is_held = true;
    }

    pub fn release(self: &Arc<Self>) {
        let was_held = std::mem::take(&mut lock(&self.state).is_held);
        if was_held {
            self.update(|_| {});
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
            let previous = version.base();
            let found: Vec<Diagnostic> =
                catch_unwind(AssertUnwindSafe(|| diagnostics::of(&version)))
                    .unwrap_or_else(|_| vec![diagnostics::failure()]);
            let state = lock(&self.state);
            if !state.is_open {
                return;
            }
            if !state.is_held && Arc::ptr_eq(&state.latest, &version) {
                diagnostics::send(&self.outbox, version.uri.clone(), found, Some(version.number));
            }
            drop((state, previous));

            // Only now may an edit start another worker, which would bring a heap of its own.
            let mut state = lock(&self.state);
            if state.is_held || Arc::ptr_eq(&state.latest, &version) {
                return state.is_publishing = false;
            }
        }
    }
}
