//! Messages → the client, in the order in which they are sent.

use std::sync::Arc;

use serde::Serialize;

use super::uris;
use crate::lsp::runtime::log;

#[derive(Clone)]
pub struct Outbox {
    deliver: Arc<dyn Fn(String) + Send + Sync>,
}

impl Outbox {
    /// `deliver` gets each message as JSON, and must not wait for the client.
    pub fn new(deliver: impl Fn(String) + Send + Sync + 'static) -> Outbox {
        Outbox { deliver: Arc::new(deliver) }
    }

    pub fn send(&self, message: &impl Serialize) {
        match serde_json::to_string(message).and_then(uris::unwrap_all) {
            Ok(json) => (self.deliver)(json),
            Err(error) => log(error),
        }
    }
}
