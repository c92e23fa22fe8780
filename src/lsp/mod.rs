//! The language server: the only place that knows tower-lsp, tokio, dashmap and LSP positions.
//!
//! ```text
//! client → connection → service → server → a document's next version → publisher ─┐
//!                                    └───→ a request on one version ──────────────┴→ outbox → client
//! ```
//!
//! Edits are applied in order, as they are read. All computing is handed to `runtime`.

mod actions;
mod capabilities;
#[cfg(not(feature = "native"))]
mod client;
mod configuration;
mod connection;
mod custom;
mod diagnostics;
mod document;
mod features;
mod hovers;
mod offers;
mod params;
mod positions;
mod runtime;
mod server;
mod service;
mod settings;
#[cfg(feature = "native")]
mod stdio;
mod transport;
mod unknown_keys;
mod version;
mod work;
#[cfg(not(feature = "native"))]
mod worker;

#[cfg(not(feature = "native"))]
use client::Client;
#[cfg(feature = "native")]
use tower_lsp::Client;
use tower_lsp::jsonrpc::{Error, ErrorCode};

#[cfg(feature = "native")]
pub use stdio::serve;

/// LSP's `RequestFailed`, with a message for the user.
fn refusal(message: impl Into<String>) -> Error {
    Error { code: ErrorCode::ServerError(-32803), message: message.into().into(), data: None }
}

/// The reply to a request whose handler panicked. The panic itself is already on standard error.
fn internal_error() -> Error {
    runtime::log("a request failed with an internal error, and the server goes on");
    let message = "while-lsp failed on this request; its log has the cause";
    Error { message: message.into(), ..Error::internal_error() }
}
