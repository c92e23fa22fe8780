//! As WebAssembly: the part of tower-lsp's `Client` that we use. Its own comes only with its service.

use std::sync::{Arc, Mutex};

use futures::channel::oneshot;
use rustc_hash::FxHashMap;
use serde_json::{Value, json};
use tower_lsp::jsonrpc::{Error, Id, Request, Response, Result};
use tower_lsp::lsp_types::{ConfigurationItem, MessageType, Registration, WorkspaceEdit};

use super::params::typed;
use super::transport::Outbox;
use super::version::lock;

#[derive(Clone)]
pub struct Client {
    outbox: Outbox,
    requests: Arc<Mutex<Requests>>,
}

#[derive(Default)]
struct Requests {
    sent: i64,
    unanswered: FxHashMap<Id, oneshot::Sender<Result<Value>>>,
}

impl Client {
    pub fn new(outbox: Outbox) -> Client {
        Client { outbox, requests: Arc::default() }
    }

    pub async fn show_message(&self, kind: MessageType, message: String) {
        let params = json!({"type": kind, "message": message});
        self.outbox.send(&Request::build("window/showMessage").params(params).finish());
    }

    pub async fn register_capability(&self, registrations: Vec<Registration>) -> Result<Value> {
        self.request("client/registerCapability", json!({"registrations": registrations})).await
    }

    pub async fn configuration(&self, items: Vec<ConfigurationItem>) -> Result<Vec<Value>> {
        typed(self.request("workspace/configuration", json!({"items": items})).await?)
    }

    pub async fn inlay_hint_refresh(&self) -> Result<Value> {
        self.request("workspace/inlayHint/refresh", Value::Null).await
    }

    pub async fn apply_edit(&self, edit: WorkspaceEdit) -> Result<Value> {
        self.request("workspace/applyEdit", json!({"edit": edit})).await
    }

    pub fn take_reply(&self, reply: Response) {
        let (id, result) = reply.into_parts();
        if let Some(asker) = lock(&self.requests).unanswered.remove(&id) {
            _ = asker.send(result);
        }
    }

    async fn request(&self, method: &'static str, params: Value) -> Result<Value> {
        let (asker, answer) = oneshot::channel();
        let id = lock(&self.requests).add(asker);
        self.outbox.send(&Request::build(method).id(id).params(params).finish());
        answer.await.unwrap_or_else(|_| Err(Error::internal_error()))
    }
}

impl Requests {
    fn add(&mut self, asker: oneshot::Sender<Result<Value>>) -> Id {
        let id = Id::Number(self.sent);
        self.sent += 1;
        self.unanswered.insert(id.clone(), asker);
        id
    }
}
