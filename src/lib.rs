//! A language server and command line for WHILE, the language in which program analysis is taught.
//!
//! Scripts and editors use the binary. `docs/architecture.md` is a map of the modules.

mod analyses;
mod cfg;
mod claims;
mod cli;
mod dataflow;
mod diagnostic;
mod ide;
mod ids;
mod interpret;
#[cfg(any(test, feature = "fuzzing"))]
#[doc(hidden)]
pub mod invariants;
mod lattice;
mod limits;
mod lints;
mod lsp;
mod report;
mod rewrite;
mod snapshot;
mod syntax;
#[cfg(test)]
mod testing;
mod text;

pub use cli::run;
