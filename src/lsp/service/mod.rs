//! Takes each of the client's calls to its handler, and each of its replies to the one who asked.
//!
//! That is tower-lsp's job. But its service holds code for every method of LSP, and would be a large
//! part of the playground's download. So as WebAssembly, a router for our methods stands in for it.

#[cfg(not(feature = "native"))]
mod router;
#[cfg(not(feature = "native"))]
mod routes;
#[cfg(feature = "native")]
mod tower;

#[cfg(not(feature = "native"))]
pub use router::Service;
#[cfg(feature = "native")]
pub use tower::Service;
