//! Keeps each document's settings in step with the client's. A setting comes from the last of these
//! that has it: `initializationOptions`, what the client pushed, and what it answered when asked.

use std::sync::{Arc, Mutex};
use std::time::Duration;

use dashmap::DashMap;
use rustc_hash::{FxHashMap, FxHashSet};
use serde_json::{Value, json};
use tower_lsp::lsp_types::{ConfigurationItem, MessageType, Registration, TextDocumentItem, Url};

use super::document::{Document, OnShown};
use super::offers::Offers;
use super::transport::Outbox;
use super::unknown_keys::UnknownKeys;
use super::version::lock;
use super::{Client, runtime, settings};
use crate::ide::Settings;

/// How long a document's diagnostics wait for its settings. Only time shows that none will come.
const PATIENCE: Duration = Duration::from_secs(1);
/// How long a client may take to show the hints that it was sent.
const SHOWING_HINTS: Duration = Duration::from_secs(1);

/// Requests to the client are spawned, and never cancelled. A client may take its time or never
/// answer, and tower-lsp panics at the answer to a request that was given up.
pub struct Configuration {
    client: Client,
    documents: Arc<DashMap<Url, Arc<Document>>>,
    state: Mutex<State>,
    unknown_keys: UnknownKeys,
}

/// What the client is asked about: one document, or the whole workspace.
type Scope = Option<Url>;

#[derive(Default)]
struct State {
    offers: Offers,
    initial: Value,
    pushed: Value,
    /// The workspace's answer stands in for a document's until that comes.
    answers: FxHashMap<Scope, Value>,
    /// The number of each open question, so that a late answer cannot undo a newer one.
    questions: FxHashMap<Scope, u64>,
    asked: u64,
    /// The client has outlasted our patience, and is not waited for until it answers again.
    is_silent: bool,
    complaints: FxHashSet<String>,
}

impl Configuration {
    pub fn new(client: Client, documents: Arc<DashMap<Url, Arc<Document>>>) -> Arc<Configuration> {
        Arc::new(Configuration {
            client,
            documents,
            state: Mutex::default(),
            unknown_keys: UnknownKeys::default(),
        })
    }

    pub fn offers(&self) -> Offers {
        lock(&self.state).offers
    }

    pub fn initialize(&self, offers: Offers, initial: Value) {
        *lock(&self.state) = State { offers, initial, ..State::default() };
    }

    /// From here on the client may be spoken to.
    pub fn start(self: &Arc<Self>) {
        if self.offers().registers_configuration {
            let method = "workspace/didChangeConfiguration".to_owned();
            let registration = Registration { id: method.clone(), method, register_options: None };
            let client = self.client.clone();
            runtime::spawn(async move { client.register_capability(vec![registration]).await });
        }
        let state = &mut lock(&self.state);
        self.ask(state, None);
        self.apply(state, &None);
    }

    /// The settings cannot change meanwhile, so the document misses no change.
    pub fn open(self: &Arc<Self>, item: TextDocumentItem, outbox: Outbox) {
        let (state, uri) = (&mut lock(&self.state), item.uri.clone());
        let scope = Some(uri.clone());
        let (settings, check) = (self.read(state, &scope), self.key_check(outbox.clone()));
        let document = Document::held(item, settings, state.offers, outbox, check);
        self.documents.insert(uri, document.clone()).inspect(|replaced| replaced.close());
        self.ask(state, scope.clone());
        if !state.awaits(&scope) {
            document.release();
        }
    }

    fn key_check(self: &Arc<Self>, outbox: Outbox) -> OnShown {
        // The documents are ours, and must not keep us alive in turn.
        let this = Arc::downgrade(self);
        Box::new(move |shown| {
            let Some(this) = this.upgrade() else { return };
            let open = || this.within(&None).iter().map(|document| document.latest()).collect();
            for message in this.unknown_keys.complaints(shown, open) {
                let params = json!({"type": MessageType::WARNING, "message": message});
                outbox.send(
                    &json!({"jsonrpc": "2.0", "method": "window/showMessage", "params": params}),
                );
            }
        })
    }

    pub fn forget(&self, uri: &Url) {
        let (mut state, scope) = (lock(&self.state), Some(uri.clone()));
        state.answers.remove(&scope);
        state.questions.remove(&scope);
    }

    /// What is pushed is the same for every folder, so a client that can be asked is asked anyway.
    pub fn changed(self: &Arc<Self>, sent: Value) {
        let state = &mut lock(&self.state);
        let is_pushed = settings::are_in(&sent);
        if is_pushed {
            state.answers.clear();
            state.pushed = sent;
        } else if state.offers.gives_configuration {
            state.pushed = Value::Null;
        }
        self.ask(state, None);
        for document in self.within(&None) {
            let scope = Some(document.latest().uri.clone());
            self.ask(state, scope.clone());
            if state.awaits(&scope) {
                document.hold();
            }
        }
        if is_pushed {
            self.apply(state, &None);
        }
    }

    /// VS Code misses a refresh that comes while it waits for hints, and would keep the old ones. So
    /// once it has had time to show these, it is told again if their settings no longer hold.
    pub fn sent_hints(self: &Arc<Self>, uri: Url, settings: Arc<Settings>) {
        let this = self.clone();
        runtime::spawn(async move {
            runtime::sleep(SHOWING_HINTS).await;
            if this.within(&Some(uri)).iter().any(|open| open.latest().settings != settings) {
                this.refresh_hints(this.offers());
            }
        });
    }

    fn refresh_hints(&self, offers: Offers) {
        if offers.refreshes_hints {
            let client = self.client.clone();
            runtime::spawn(async move { client.inlay_hint_refresh().await });
        }
    }

    fn ask(self: &Arc<Self>, state: &mut State, scope: Scope) {
        if !state.offers.gives_configuration {
            return;
        }
        state.asked += 1;
        state.questions.insert(scope.clone(), state.asked);
        runtime::spawn(self.clone().take_answer(scope.clone(), state.asked));
        if state.awaits(&scope) {
            runtime::spawn(self.clone().lose_patience(scope, state.asked));
        }
    }

    async fn take_answer(self: Arc<Self>, scope: Scope, question: u64) {
        let section = Some(settings::SECTION.into());
        let item = ConfigurationItem { scope_uri: scope.clone(), section };
        let answer = self.client.configuration(vec![item]).await.into_iter().flatten().next();
        let state = &mut lock(&self.state);
        state.is_silent = false;
        if state.questions.get(&scope) != Some(&question) {
            return;
        }
        state.questions.remove(&scope);
        state.answers.extend(answer.map(|answer| (scope.clone(), answer)));
        self.apply(state, &scope);
        if scope.is_some() {
            self.within(&scope).iter().for_each(|document| document.release());
        }
    }

    async fn lose_patience(self: Arc<Self>, scope: Scope, question: u64) {
        runtime::sleep(PATIENCE).await;
        let mut state = lock(&self.state);
        if state.questions.get(&scope) == Some(&question) {
            state.is_silent = true;
            self.within(&None).iter().for_each(|document| document.release());
        }
    }

    fn apply(&self, state: &mut State, scope: &Scope) {
        // A wrong setting is reported even while no document is open.
        self.read(state, scope);
        let mut has_changed = false;
        for document in self.within(scope) {
            let latest = document.latest();
            let settings = self.read(state, &Some(latest.uri.clone()));
            if settings != latest.settings {
                document.update(|version| version.settings = settings);
                has_changed = true;
            }
        }
        if has_changed {
            self.refresh_hints(state.offers);
        }
    }

    /// Tells the user what is wrong with them, once.
    fn read(&self, state: &mut State, scope: &Scope) -> Arc<Settings> {
        let answer = state.answers.get(scope).or(state.answers.get(&None)).unwrap_or(&Value::Null);
        let (settings, complaints) = settings::read(&[&state.initial, &state.pushed, answer]);
        for complaint in complaints.into_iter().filter(|new| state.complaints.insert(new.clone())) {
            let client = self.client.clone();
            runtime::spawn(
                async move { client.show_message(MessageType::WARNING, complaint).await },
            );
        }
        Arc::new(settings)
    }

    fn within(&self, scope: &Scope) -> Vec<Arc<Document>> {
        match scope {
            Some(uri) => Vec::from_iter(self.documents.get(uri).map(|open| open.clone())),
            None => self.documents.iter().map(|open| open.clone()).collect(),
        }
    }
}

impl State {
    /// Whether a document's diagnostics should wait, as they may be made with the wrong settings.
    fn awaits(&self, scope: &Scope) -> bool {
        let is_unknown = self.questions.contains_key(scope) && !self.answers.contains_key(scope);
        scope.is_some() && is_unknown && !self.is_silent
    }
}
