//! Ends work that nobody waits for any more.
//!
//! A long loop calls `check`, which unwinds the stack to `unless`. So no function on the way has to
//! pass a flag down, or a failure up. What was being computed is simply not kept.

use std::cell::RefCell;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

/// Its copies are raised with it.
#[derive(Clone, Default)]
pub struct Flag(Arc<AtomicBool>);

impl Flag {
    pub fn raise(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    pub fn is_raised(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }
}

struct Stopped;

thread_local! {
    static FLAGS: RefCell<Vec<Flag>> = const { RefCell::new(Vec::new()) };
}

/// Does `work`, and gives `None` if one of the flags stopped it.
pub fn unless<T>(flags: Vec<Flag>, work: impl FnOnce() -> T) -> Option<T> {
    // WebAssembly cannot unwind. It has no other thread to raise a flag later, so this is enough.
    if flags.iter().any(Flag::is_raised) {
        return None;
    }
    let outer = FLAGS.replace(flags);
    let outcome = catch_unwind(AssertUnwindSafe(work));
    FLAGS.set(outer);
    match outcome {
        Ok(result) => Some(result),
        Err(cause) if cause.is::<Stopped>() => None,
        Err(panic) => resume_unwind(panic),
    }
}

/// Those of the present work, for a thread that helps with it.
pub fn flags() -> Vec<Flag> {
    FLAGS.with_borrow(Vec::clone)
}

pub fn check() {
    if FLAGS.with_borrow(|flags| flags.iter().any(Flag::is_raised)) {
        resume_unwind(Box::new(Stopped));
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::lints::diagnostics;
    use crate::rewrite::{Pass, optimize};
    use crate::testing::snapshot;

    #[test]
    fn stopped_work_gives_nothing_and_spoils_nothing() {
        let (snapshot, flag) = (snapshot("x := 1; x := 2; print x"), Flag::default());
        let stopped = |work: &dyn Fn()| {
            let flag = Flag::default();
            unless(vec![flag.clone()], || (flag.raise(), work())).is_none()
        };
        assert!(stopped(&|| drop(diagnostics(&snapshot, &[], 9))));
        assert!(stopped(&|| drop(optimize(&snapshot, &Pass::DEFAULT))));
        assert_eq!(unless(vec![flag], || diagnostics(&snapshot, &[], 9).len()), Some(1));
    }
}
