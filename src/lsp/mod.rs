//! The language server: the only place that knows tower-lsp, tokio, dashmap and LSP positions.
//!
//! ```text
//! stdin → serve → server → a document's next version → publisher ─┐
//!                    └───→ a request on one version ──────────────┴→ outbox → stdout
//! ```
//!
//! One thread reads, and applies edits in order. All computing is on tokio's blocking threads.

mod actions;
mod capabilities;
mod configuration;
mod connection;
mod custom;
mod diagnostics;
mod document;
mod features;
mod offers;
mod params;
mod positions;
mod server;
mod settings;
mod transport;
mod version;
mod work;

use std::fmt::Display;
use std::io::Write;

use tower_lsp::jsonrpc::{Error, ErrorCode};

pub use connection::serve;

/// LSP's `RequestFailed`, with a message for the user.
fn refusal(message: impl Into<String>) -> Error {
    Error { code: ErrorCode::ServerError(-32803), message: message.into().into(), data: None }
}

/// The reply to a request whose handler panicked. The panic itself is already on standard error.
fn internal_error() -> Error {
    log("a request failed with an internal error, and the server goes on");
    let message = "while-lsp failed on this request; its log has the cause";
    Error { message: message.into(), ..Error::internal_error() }
}

fn log(message: impl Display) {
    // Unlike `eprintln!`, this does not panic when nobody listens.
    let _ = writeln!(std::io::stderr(), "while-lsp: {message}");
}
