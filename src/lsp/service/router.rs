//! As WebAssembly: the rules that tower-lsp keeps around the handlers. Calls count only between
//! `initialize` and `shutdown`, and a request is cancelled by dropping its future.

use std::sync::{Arc, Mutex};

use futures::FutureExt;
use futures::future::{self, AbortHandle, BoxFuture};
use rustc_hash::FxHashMap;
use serde::Deserialize;
use serde_json::Value;
use tower_lsp::jsonrpc::{Error, ErrorCode, Id, Request, Response, Result};

use super::routes;
use crate::lsp::client::Client;
use crate::lsp::server::Server;
use crate::lsp::transport::Outbox;
use crate::lsp::version::lock;

pub struct Service {
    server: Arc<Server>,
    client: Client,
    phase: Phase,
    unanswered: Arc<Mutex<FxHashMap<Id, AbortHandle>>>,
}

#[derive(Clone, Copy, PartialEq)]
enum Phase {
    Uninitialized,
    Serving,
    ShutDown,
}

impl Service {
    pub fn new(outbox: Outbox) -> Service {
        let client = Client::new(outbox.clone());
        let server = Arc::new(Server::new(client.clone(), outbox));
        Service { server, client, phase: Phase::Uninitialized, unanswered: Arc::default() }
    }

    pub fn call(&mut self, call: Request) -> BoxFuture<'static, Option<Response>> {
        let (method, id, params) = call.into_parts();
        let (method, params) = (method.into_owned(), params.unwrap_or_default());
        let Some(id) = id else {
            return self.notification(method, params).map(|()| None).boxed();
        };
        match self.admit(&id, &method) {
            Ok(()) => self.request(id, method, params).map(Some).boxed(),
            Err(error) => future::ready(Some(Response::from_error(id, error))).boxed(),
        }
    }

    pub fn take_reply(&mut self, reply: Response) {
        self.client.take_reply(reply);
    }

    /// Refuses a request that is out of turn, or moves on to the phase that it begins.
    fn admit(&mut self, id: &Id, method: &str) -> Result<()> {
        self.phase = match (self.phase, method) {
            _ if lock(&self.unanswered).contains_key(id) => return Err(Error::invalid_request()),
            (Phase::Uninitialized, "initialize") => Phase::Serving,
            (Phase::Uninitialized, _) => return Err(not_initialized()),
            (Phase::ShutDown, _) | (_, "initialize") => return Err(Error::invalid_request()),
            (Phase::Serving, "shutdown") => Phase::ShutDown,
            (Phase::Serving, _) => Phase::Serving,
        };
        Ok(())
    }

    fn request(
        &self,
        id: Id,
        method: String,
        params: Value,
    ) -> impl Future<Output = Response> + use<> {
        let (server, unanswered) = (self.server.clone(), self.unanswered.clone());
        let (handling, handle) =
            future::abortable(async move { routes::request(&server, &method, params).await });
        lock(&unanswered).insert(id.clone(), handle);
        handling.map(move |result| {
            lock(&unanswered).remove(&id);
            Response::from_parts(id, result.unwrap_or_else(|_| Err(Error::request_cancelled())))
        })
    }

    fn notification(&self, method: String, params: Value) -> impl Future<Output = ()> + use<> {
        if method == "$/cancelRequest"
            && let Ok(id) = Id::deserialize(&params["id"])
            && let Some(handle) = lock(&self.unanswered).get(&id)
        {
            handle.abort();
        }
        let (server, phase) = (self.server.clone(), self.phase);
        async move {
            if phase == Phase::Serving {
                // There is no reply in which to tell of an error.
                _ = routes::notification(&server, &method, params).await;
            }
        }
    }
}

/// LSP's `ServerNotInitialized`.
fn not_initialized() -> Error {
    let message = "Server not initialized".into();
    Error { code: ErrorCode::ServerError(-32002), message, data: None }
}
