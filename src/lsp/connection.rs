//! Hands the client's messages to the service, in place of tower-lsp's own loop. That one ends on bad
//! JSON or a panic, lets edits overtake each other, and outlives `exit`.

use std::panic::AssertUnwindSafe;

use futures::FutureExt;
use futures::future::BoxFuture;
use serde_json::Value;
use tower_lsp::jsonrpc::{Error, Id, Request, Response};

use super::runtime::log;
use super::service::Service;
use super::transport::{Outbox, json, uris};
use super::{internal_error, params};

pub struct Connection {
    service: Service,
    outbox: Outbox,
    pub was_shut_down: bool,
}

/// What is left to do about a message.
pub enum Rest {
    Nothing,
    /// Its handler has begun, and goes on when this is spawned.
    Handling(BoxFuture<'static, ()>),
    Exit,
}

impl Connection {
    pub fn open(outbox: Outbox) -> Connection {
        Connection { service: Service::new(outbox.clone()), outbox, was_shut_down: false }
    }

    pub fn receive(&mut self, body: &[u8]) -> Rest {
        match decode(body) {
            Err(rejection) => self.outbox.send(&rejection),
            Ok(Message::Reply(reply)) => self.service.take_reply(reply),
            Ok(Message::Call(call)) if call.method() == "exit" => return Rest::Exit,
            Ok(Message::Call(call)) => {
                self.was_shut_down |= call.method() == "shutdown";
                // Each handler runs here up to its first await. By then it has applied its edit or
                // picked its version, so these happen in the client's order.
                let mut handling = handle(&mut self.service, call, self.outbox.clone()).boxed();
                if handling.as_mut().now_or_never().is_none() {
                    return Rest::Handling(handling);
                }
            }
        }
        Rest::Nothing
    }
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
    let mut message = json::parse(body).map_err(|e| reject(Id::Null, Error::parse_error(), e))?;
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
    service: &mut Service,
    call: Request,
    outbox: Outbox,
) -> impl Future<Output = ()> + use<> {
    let id = call.id().cloned();
    let handling = AssertUnwindSafe(service.call(call)).catch_unwind();
    async move {
        let reply = match handling.await {
            Ok(reply) => reply.ok_or_else(Error::method_not_found),
            Err(_) => Err(internal_error()),
        };
        if let Some(id) = id {
            outbox.send(&reply.unwrap_or_else(|error| Response::from_error(id, error)));
        }
    }
}
