//! Drives tower-lsp's service, in place of its own loop. That one ends on bad JSON or a panic, lets
//! edits overtake each other, and outlives `exit`.

use std::io;
use std::panic::AssertUnwindSafe;
use std::process::ExitCode;
use std::time::Duration;

use futures::{FutureExt, SinkExt, StreamExt};
use serde_json::Value;
use tokio::task::JoinSet;
use tower_lsp::LspService;
use tower_lsp::jsonrpc::{Error, Id, Request, Response};
use tower_service::Service;

use super::server::Server;
use super::transport::{Outbox, frames, uris};
use super::{custom, internal_error, log, params};
use crate::limits;

/// How long each kind of unfinished work may delay the end of the process.
const GRACE: Duration = Duration::from_millis(200);

/// Serves until `exit` or the end of standard input.
pub fn serve() -> io::Result<ExitCode> {
    let runtime = tokio::runtime::Builder::new_multi_thread()
        .worker_threads(1)
        .thread_stack_size(limits::STACK_BYTES)
        .enable_time()
        .build()?;
    let outbox = Outbox::open()?;
    let was_shut_down = runtime.block_on(listen(&outbox));
    runtime.shutdown_timeout(GRACE);
    outbox.flush(5 * GRACE);
    Ok(ExitCode::from(u8::from(!was_shut_down)))
}

/// This has the main thread to itself, so it may block on reading.
async fn listen(outbox: &Outbox) -> bool {
    let service = LspService::build(|client| Server::new(client, outbox.clone()));
    let (mut service, socket) = custom::register(service).finish();
    let (mut our_requests, mut their_replies) = socket.split();
    let forwarder = outbox.clone();
    tokio::spawn(async move {
        while let Some(request) = our_requests.next().await {
            forwarder.send(&request);
        }
    });

    let (mut pending, mut was_shut_down) = (JoinSet::new(), false);
    while let Some(body) = frames::read(&mut io::stdin().lock()) {
        match decode(&body) {
            Err(rejection) => outbox.send(&rejection),
            Ok(Message::Reply(reply)) => _ = their_replies.send(reply).await,
            Ok(Message::Call(call)) if call.method() == "exit" => break,
            Ok(Message::Call(call)) => {
                was_shut_down |= call.method() == "shutdown";
                // Each handler runs here up to its first await. By then it has applied its edit or
                // picked its version, so these happen in the client's order.
                let mut handling = Box::pin(handle(&mut service, call, outbox.clone()));
                if handling.as_mut().now_or_never().is_none() {
                    pending.spawn(handling);
                }
            }
        }
        while pending.try_join_next().is_some() {}
    }
    _ = tokio::time::timeout(GRACE, pending.join_all()).await;
    was_shut_down
}

enum Message {
    /// A request or a notification.
    Call(Request),
    Reply(Response),
}

fn decode(body: &[u8]) -> Result<Message, Response> {
    let reject = |id: Id, error: Error, cause: serde_json::Error| {
        log(format!("{}: {cause}", error.message));
        Response::from_error(id, error)
    };
    let mut message = frames::parse(body).map_err(|e| reject(Id::Null, Error::parse_error(), e))?;
    let id = serde_json::from_value(message["id"].clone()).unwrap_or(Id::Null);
    uris::wrap_all(&mut message);
    match message.as_object_mut() {
        Some(members) if !members.contains_key("method") && members.contains_key("id") => {
            // A reply is never answered, however odd it is.
            let result = members.remove("result").ok_or_else(Error::internal_error);
            return Ok(Message::Reply(Response::from_parts(id, result)));
        }
        Some(members) => {
            let sent = members.remove("params").unwrap_or_default();
            let method = members.get("method").and_then(Value::as_str).unwrap_or_default();
            if let Some(params) = params::needed(method, sent) {
                members.insert("params".into(), params);
            }
        }
        None => {}
    }
    serde_json::from_value(message)
        .map(Message::Call)
        .map_err(|e| reject(id, Error::invalid_request(), e))
}

/// Every request gets one reply, even if its handler panics or its method starts with `$/`.
fn handle(
    service: &mut LspService<Server>,
    call: Request,
    outbox: Outbox,
) -> impl Future<Output = ()> + use<> {
    let id = call.id().cloned();
    let handling = AssertUnwindSafe(service.call(call)).catch_unwind();
    async move {
        let reply = match handling.await {
            Ok(Ok(Some(reply))) => Ok(reply),
            Ok(_) => Err(Error::method_not_found()),
            Err(_) => Err(internal_error()),
        };
        if let Some(id) = id {
            outbox.send(&reply.unwrap_or_else(|error| Response::from_error(id, error)));
        }
    }
}
