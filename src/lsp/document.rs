//! An open document, and the publishing of its diagnostics.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{Arc, Mutex};

use tower_lsp::lsp_types::{Diagnostic, TextDocumentItem};

use super::offers::Offers;
use super::transport::Outbox;
use super::version::{Version, lock};
use super::work::Turns;
use super::{diagnostics, runtime};
use crate::ide::Settings;
use crate::stop;

pub struct Document {
    state: Mutex<State>,
    outbox: Outbox,
    on_shown: OnShown,
    pub turns: Turns,
}

/// Is given each version ahead of its diagnostics, on the thread that finds them.
pub type OnShown = Box<dyn Fn(&Version) + Send + Sync>;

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
        on_shown: OnShown,
    ) -> Arc<Document> {
        let latest = Arc::new(Version::first(item, settings, offers));
        let state = State { latest, is_publishing: false, is_open: true, is_held: true };
        Arc::new(Document { state: Mutex::new(state), outbox, on_shown, turns: Turns::default() })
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
            drop(runtime::compute(move || document.publish()));
        }
    }

    /// The same for a change to the text, which ends the work on the old one.
    pub fn edit(self: &Arc<Self>, change: impl FnOnce(&mut Version)) {
        self.update(|version| {
            std::mem::take(&mut version.outdated).raise();
            change(version);
        });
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
        let mut state = lock(&self.state);
        state.is_open = false;
        state.latest.outdated.raise();
    }

    /// Goes on until it has the diagnostics of a version that no newer one has overtaken.
    fn publish(&self) {
        loop {
            let version = self.latest();
            // Freeing a large snapshot takes time, so the old one is kept until the client is served.
            let previous = version.base();
            let find = || {
                stop::unless(vec![version.outdated.clone()], || {
                    (self.on_shown)(&version);
                    diagnostics::of(&version)
                })
            };
            let found: Option<Vec<Diagnostic>> = catch_unwind(AssertUnwindSafe(find))
                .unwrap_or_else(|_| Some(vec![diagnostics::failure()]));
            let state = lock(&self.state);
            if !state.is_open {
                return;
            }
            if let Some(found) = found
                && !state.is_held
                && Arc::ptr_eq(&state.latest, &version)
            {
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
