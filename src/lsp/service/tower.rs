//! In a process: tower-lsp's service.

use std::pin::Pin;

use futures::future::BoxFuture;
use futures::{FutureExt, Sink, SinkExt, StreamExt};
use tower_lsp::jsonrpc::{Request, Response};
use tower_lsp::{ExitedError, LspService};
use tower_service::Service as _;

use crate::lsp::server::Server;
use crate::lsp::transport::Outbox;
use crate::lsp::{custom, runtime};

pub struct Service {
    service: LspService<Server>,
    their_replies: Pin<Box<dyn Sink<Response, Error = ExitedError>>>,
}

impl Service {
    pub fn new(outbox: Outbox) -> Service {
        let service = LspService::build(|client| Server::new(client, outbox.clone()));
        let (service, socket) = custom::register(service).finish();
        let (mut our_requests, their_replies) = socket.split();
        runtime::spawn(async move {
            while let Some(request) = our_requests.next().await {
                outbox.send(&request);
            }
        });
        Service { service, their_replies: Box::pin(their_replies) }
    }

    pub fn call(&mut self, call: Request) -> BoxFuture<'static, Option<Response>> {
        self.service.call(call).map(|reply| reply.ok().flatten()).boxed()
    }

    pub fn take_reply(&mut self, reply: Response) {
        // This sink never has to wait.
        self.their_replies.send(reply).now_or_never();
    }
}
