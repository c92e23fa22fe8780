//! Which computations may end a run. In `n != 0 and a / n > 1` the left side keeps the right one
//! from failing, so no pass may move `a / n` out of it.

use std::cell::OnceCell;

use num_bigint::BigInt;

use crate::analyses::sets::uninitialized::Uninitialized;
use crate::cfg::{BlockId, ExprId, Operation, Term, Terms};
use crate::dataflow::{Side, Solution};
use crate::lattice::BitSet;
use crate::snapshot::Snapshot;

/// What it needs of the whole program is found when first asked for.
pub struct Failures<'a> {
    snapshot: &'a Snapshot,
    uninitialized: OnceCell<Solution<Uninitialized>>,
    guarded: OnceCell<BitSet<ExprId>>,
}

impl<'a> Failures<'a> {
    pub fn new(snapshot: &'a Snapshot) -> Failures<'a> {
        Failures { snapshot, uninitialized: OnceCell::new(), guarded: OnceCell::new() }
    }

    /// Whether computing `e` at the entry of `block` may fail.
    pub fn may_fail(&self, e: ExprId, block: BlockId) -> bool {
        let (terms, term) = (&self.snapshot.cfg().terms, Term::Expression(e));
        is_partial(terms, term) || {
            let solve = || Solution::of(self.snapshot.uninitialized(), self.snapshot.points());
            let uninitialized = self.uninitialized.get_or_init(solve).at(block, Side::Entry);
            terms.variables_in(term).any(|x| uninitialized.contains(x))
        }
    }

    /// Whether `e` is on the right of an `and` or an `or` anywhere in the program.
    pub fn is_ever_guarded(&self, e: ExprId) -> bool {
        let (cfg, syntax) = (self.snapshot.cfg(), &self.snapshot.syntax);
        let find = || {
            let mut guarded = self.snapshot.program.expressions().emptied();
            for block in cfg.ids() {
                cfg.walk(syntax, block, &mut |occurrence| match occurrence.term {
                    Term::Expression(e) if occurrence.is_guarded => {
                        guarded.insert(e);
                        true
                    }
                    term => matches!(term, Term::Compound(_)),
                });
            }
            guarded
        };
        self.guarded.get_or_init(find).contains(e)
    }
}

/// Whether it has no value for some values of its variables.
fn is_partial(terms: &Terms, term: Term) -> bool {
    let is_nonzero = |term| matches!(term, Term::Number(n) if *terms.number(n) != BigInt::ZERO);
    match terms.operation(term) {
        Some(Operation::Binary(operator, _, right)) if operator.divides() && !is_nonzero(right) => {
            true
        }
        Some(Operation::Cell(..)) => true,
        _ => terms.operands(term).any(|operand| is_partial(terms, operand)),
    }
}
