//! What the kinds of liveness share at calls.

use crate::cfg::{Cfg, CopyBack, Var};
use crate::dataflow::Link;
use crate::lattice::BitSet;
use crate::syntax::RoutineId;

/// A result is as live, or as dead, as the variable that it is copied to.
pub fn result(CopyBack { result, target }: CopyBack) -> Option<Link<Var>> {
    Some(Link::new(target, result))
}

/// An unknown caller may read any global variable, and any result.
pub fn live_outside(cfg: &Cfg, routine: RoutineId) -> BitSet<Var> {
    cfg.globals.clone().with(cfg.routines[routine].results.iter().copied())
}
