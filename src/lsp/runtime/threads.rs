//! In a process, on tokio's threads.

use std::fmt::Display;
use std::io::Write;
use std::thread;

use futures::FutureExt;
pub use tokio::time::sleep;

use crate::stop;

pub fn spawn(task: impl Future<Output: Send> + Send + 'static) {
    tokio::spawn(task);
}

/// Has `work` done, whether or not the result is awaited. That is `None` after a panic.
pub fn compute<T: Send + 'static>(
    work: impl FnOnce() -> T + Send + 'static,
) -> impl Future<Output = Option<T>> {
    tokio::task::spawn_blocking(work).map(Result::ok)
}

/// The same, for work that awaits nothing but `pause`.
pub fn compute_in_slices<T: Send + 'static>(
    work: impl AsyncFnOnce() -> T + Send + 'static,
) -> impl Future<Output = Option<T>> {
    compute(|| work().now_or_never()).map(Option::flatten)
}

/// Messages are taken in on another thread, so there is nothing to wait for.
pub async fn pause() {}

/// Does `work`, while another thread does `help`, which only saves it time.
pub fn alongside<T>(help: impl FnOnce() + Send, work: impl FnOnce() -> T) -> T {
    let flags = stop::flags();
    thread::scope(|scope| {
        _ = thread::Builder::new().spawn_scoped(scope, || stop::unless(flags, help));
        work()
    })
}

pub fn log(message: impl Display) {
    // Unlike `eprintln!`, this does not panic when nobody listens.
    let _ = writeln!(std::io::stderr(), "while-lsp: {message}");
}
