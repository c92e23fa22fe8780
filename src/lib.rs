//! A language server and command line for WHILE, the language in which program analysis is taught.
//!
//! Scripts and editors use the binary. `docs/architecture.md` is a map of the modules.

#![cfg_attr(
    not(feature = "native"),
    allow(dead_code, unused_imports, reason = "parts of the core serve only the command line")
)]

mod analyses;
mod cfg;
mod claims;
#[cfg(feature = "native")]
mod cli;
mod dataflow;
mod diagnostic;
mod exercise;
mod ide;
mod ids;
mod interpret;
#[cfg(any(test, feature = "fuzzing"))]
#[doc(hidden)]
pub mod invariants;
mod lattice;
mod limits;
mod lints;
#[cfg(any(feature = "native", feature = "wasm"))]
mod lsp;
mod report;
mod rewrite;
mod snapshot;
mod stop;
mod syntax;
#[cfg(test)]
mod testing;
mod text;

#[cfg(feature = "native")]
pub use cli::run;
