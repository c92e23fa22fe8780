//! Keeps the settings in step with the client's, which it may send or have to be asked for.

use std::sync::{Arc, Mutex};

use dashmap::DashMap;
use rustc_hash::FxHashSet;
use serde_json::Value;
use tower_lsp::Client;
use tower_lsp::lsp_types::{ConfigurationItem, MessageType, Registration, Url};

use super::document::Document;
use super::offers::Offers;
use super::settings;
use super::version::lock;
use crate::ide::Settings;

/// Requests to the client are spawned, and never cancelled. A client may take its time or never
/// answer, and tower-lsp panics at the answer to a request that was given up.
pub struct Configuration {
    client: Client,
    documents: Arc<DashMap<Url, Arc<Document>>>,
    state: Mutex<State>,
}

#[derive(Default)]
struct State {
    offers: Offers,
    initial: Value,
    settings: Arc<Settings>,
    complaints: FxHashSet<String>,
    /// Counts the changes, so that a late answer cannot undo a newer one.
    changes: u64,
}

impl Configuration {
    pub fn new(client: Client, documents: Arc<DashMap<Url, Arc<Document>>>) -> Arc<Configuration> {
        Arc::new(Configuration { client, documents, state: Mutex::default() })
    }

    pub fn offers(&self) -> Offers {
        lock(&self.state).offers
    }

    /// The settings cannot change while `work` runs, so a document that it opens misses no change.
    pub fn with_settings<T>(&self, work: impl FnOnce(Arc<Settings>, Offers) -> T) -> T {
        let state = lock(&self.state);
        work(state.settings.clone(), state.offers)
    }

    pub fn initialize(&self, offers: Offers, initial: Value) {
        let settings = Arc::new(settings::read(&[&initial]).0);
        *lock(&self.state) = State { offers, initial, settings, ..State::default() };
    }

    /// From here on the client may be spoken to.
    pub fn start(self: &Arc<Self>) {
        self.apply(&mut lock(&self.state), &Value::Null);
        if self.offers().registers_configuration {
            let method = "workspace/didChangeConfiguration".to_owned();
            let registration = Registration { id: method.clone(), method, register_options: None };
            let client = self.client.clone();
            tokio::spawn(async move { client.register_capability(vec![registration]).await });
        }
        self.changed(&Value::Null);
    }

    pub fn changed(self: &Arc<Self>, sent: &Value) {
        let mut state = lock(&self.state);
        state.changes += 1;
        if settings::are_in(sent) {
            self.apply(&mut state, sent);
        } else if state.offers.gives_configuration {
            tokio::spawn(self.clone().ask(state.changes));
        }
    }

    async fn ask(self: Arc<Self>, change: u64) {
        let item = ConfigurationItem { scope_uri: None, section: Some(settings::SECTION.into()) };
        if let Ok([section, ..]) = self.client.configuration(vec![item]).await.as_deref() {
            let mut state = lock(&self.state);
            if state.changes == change {
                self.apply(&mut state, section);
            }
        }
    }

    fn apply(&self, state: &mut State, workspace: &Value) {
        let (settings, complaints) = settings::read(&[&state.initial, workspace]);
        for complaint in complaints.into_iter().filter(|new| state.complaints.insert(new.clone())) {
            let client = self.client.clone();
            tokio::spawn(async move { client.show_message(MessageType::WARNING, complaint).await });
        }
        if settings == *state.settings {
            return;
        }
        state.settings = Arc::new(settings);
        for document in self.documents.iter() {
            document.update(|version| version.settings = state.settings.clone());
        }
        if state.offers.refreshes_hints {
            let client = self.client.clone();
            tokio::spawn(async move { client.inlay_hint_refresh().await });
        }
    }
}
