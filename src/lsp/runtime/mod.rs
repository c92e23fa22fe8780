//! All that the handlers ask of the place where they run: tasks, timers, computing and a log.

mod threads;

pub use threads::{alongside, compute, log, sleep, spawn};
