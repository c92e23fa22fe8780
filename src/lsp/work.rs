//! Has a request's work done in its turn, and stops it when nobody waits for it any more.

use std::sync::Arc;

use tokio::sync::Semaphore;
use tower_lsp::jsonrpc::{Error, Result};

use super::version::Version;
use super::{internal_error, runtime};
use crate::limits;
use crate::stop::{self, Flag};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Work {
    /// It only looks, as a hover does. Its answer is of use even after an edit.
    Quick,
    /// It makes a report, which says what version it is on.
    Report,
    /// It makes edits, which are of no use after another.
    Edits,
}

/// However many requests wait for one document, the others get their share of the processor. Quick
/// work has turns of its own, so that it never waits for an optimisation.
pub struct Turns {
    quick: Arc<Semaphore>,
    slow: Arc<Semaphore>,
}

impl Default for Turns {
    fn default() -> Turns {
        Turns { quick: Arc::new(Semaphore::new(2)), slow: Arc::new(Semaphore::new(2)) }
    }
}

/// tower-lsp cancels a request by dropping its future.
struct RaisedOnDrop(Flag);

impl Drop for RaisedOnDrop {
    fn drop(&mut self) {
        self.0.raise();
    }
}

pub async fn run<T: Send + 'static>(
    version: Arc<Version>,
    turns: &Turns,
    kind: Work,
    work: impl FnOnce(&Version) -> T + Send + 'static,
) -> Result<T> {
    let cancelled = RaisedOnDrop(Flag::default());
    let mut flags = vec![cancelled.0.clone()];
    // On a small file it is done so soon that stopping would only make the answer a matter of luck.
    if kind == Work::Edits && version.text.rope.len_bytes() > limits::EAGER_BYTES {
        flags.push(version.outdated.clone());
    }
    let turns = if kind == Work::Quick { &turns.quick } else { &turns.slow };
    let turn = turns.clone().acquire_owned().await;
    let working = runtime::compute(move || {
        let _turn = turn;
        stop::unless(flags, || work(&version))
    });
    working.await.ok_or_else(internal_error)?.ok_or_else(Error::content_modified)
}

/// What long work does between its slices.
pub struct Pause([Flag; 2]);

impl Pause {
    /// Lets other messages in, and fails if one has cancelled the work or edited the text.
    pub async fn take(&self) -> Result<()> {
        runtime::pause().await;
        let stopped =
            || Error { message: "the program has changed".into(), ..Error::content_modified() };
        if self.0.iter().any(Flag::is_raised) { Err(stopped()) } else { Ok(()) }
    }
}

/// For work that may take any time, and so must be stopped even where there is only one thread.
pub async fn in_slices<T: Send + 'static>(
    version: Arc<Version>,
    turns: &Turns,
    work: impl AsyncFnOnce(&Version, Pause) -> Result<T> + Send + 'static,
) -> Result<T> {
    let cancelled = RaisedOnDrop(Flag::default());
    let pause = Pause([cancelled.0.clone(), version.outdated.clone()]);
    let turn = turns.slow.clone().acquire_owned().await;
    let working = runtime::compute_in_slices(async move || {
        let _turn = turn;
        work(&version, pause).await
    });
    working.await.ok_or_else(internal_error)?
}
