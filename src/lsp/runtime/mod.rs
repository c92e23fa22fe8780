//! All that the handlers ask of the place where they run: tasks, timers, computing and a log.

#[cfg(not(feature = "native"))]
mod event_loop;
#[cfg(feature = "native")]
mod threads;

#[cfg(not(feature = "native"))]
pub use event_loop::{alongside, compute, compute_in_slices, log, pause, post, sleep, spawn};
#[cfg(feature = "native")]
pub use threads::{alongside, compute, compute_in_slices, log, pause, sleep, spawn};
