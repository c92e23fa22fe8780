//! Which variables a pass may write the names of, wherever it likes.

use crate::cfg::{BlockId, Term, Var};
use crate::snapshot::Snapshot;
use crate::syntax::lex::token::keyword;

/// `x := read` would not mean a variable called `read`, nor `if tt` one called `tt`. A name that is
/// hidden somewhere may mean another variable there.
pub fn is_usable(snapshot: &Snapshot, x: Var) -> bool {
    let name = snapshot.cfg().terms.name(x);
    keyword(name).is_none()
        && !["tt", "ff", "brandom"].contains(&name)
        && !snapshot.syntax.scopes.is_shared(name)
}

/// Whether one block can name `x`. No name stands there for another routine's variable, for a global
/// one that a local one hides, or for the value of a call. A block that declares `x` makes a new
/// variable, and cannot name an earlier `x`.
pub fn is_usable_at(snapshot: &Snapshot, x: Var, block: BlockId) -> bool {
    let (cfg, routines) = (snapshot.cfg(), &snapshot.syntax.routines);
    let meaning = cfg.terms.meaning(x);
    let is_declared_here = cfg.defined(block) == Some(x)
        && cfg.clause(&snapshot.syntax, block).is_some_and(|clause| clause.declares);
    is_usable(snapshot, x)
        && !is_declared_here
        && routines.variable(cfg.routine_of(block), &meaning.name) == *meaning
}

/// Whether an expression means the same in each place where it could be written.
pub fn is_movable(snapshot: &Snapshot, term: Term) -> bool {
    let terms = &snapshot.cfg().terms;
    terms.variables_in(term).all(|x| !snapshot.syntax.scopes.is_shared(terms.name(x)))
}
