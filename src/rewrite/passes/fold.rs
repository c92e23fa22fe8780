//! `fold`: replaces a variable or an expression by its constant.

use num_bigint::BigInt;

use crate::analyses::values::constant_propagation::ConstantPropagation;
use crate::cfg::{BlockId, ExprId, Occurrence, Term};
use crate::ids::Ids;
use crate::rewrite::Plan;
use crate::rewrite::writer::can_remove;
use crate::snapshot::Snapshot;
use crate::text::shorten;

/// The largest parts of these blocks that are constant, and are not numbers already.
pub fn find(snapshot: &Snapshot, blocks: Ids<BlockId>) -> Vec<(Occurrence, BigInt)> {
    let (cfg, mut found) = (snapshot.cfg(), Vec::new());
    snapshot.solution::<ConstantPropagation>().replay(blocks, |block, state| {
        let Some(constants) = state.lifted() else { return };
        let is_number = |term| matches!(term, Term::Number(_));
        let is_on_numbers = |&e: &ExprId| cfg.terms.operands(Term::Expression(e)).all(is_number);
        // Most blocks have nothing that a constant could come from.
        if cfg.reads(block).iter().all(|&x| constants.is_top(x))
            && !cfg.computes(block).iter().any(is_on_numbers)
        {
            return;
        }
        cfg.walk(&snapshot.syntax, block, &mut |occurrence| {
            let may_fold = matches!(occurrence.term, Term::Variable(_) | Term::Expression(_))
                && !occurrence.is_implied;
            let value =
                may_fold.then(|| constants.value(&cfg.terms, occurrence.term)?.known()).flatten();
            let Some(value) = value else { return true };
            // Written as a negative number, a loop's step would turn its test round.
            if value >= BigInt::ZERO || !is_counting_step(snapshot, block) {
                found.push((occurrence, value));
            }
            false
        });
    });
    found
}

/// Whether it is the last of the three blocks in `for i := a to b step c`.
fn is_counting_step(snapshot: &Snapshot, block: BlockId) -> bool {
    !can_remove(snapshot, block) && snapshot.cfg().siblings(block).next_back() == Some(block)
}

pub fn fold(snapshot: &Snapshot, constants: Vec<(Occurrence, BigInt)>) -> Plan<'_> {
    let mut plan = Plan::new(snapshot);
    for (occurrence, value) in constants {
        let (term, value) = (|| snapshot.cfg().terms.show(occurrence.term), value.to_string());
        plan.replace(occurrence, &value);
        plan.because(occurrence.block, || {
            format!(
                "`{}` becomes {}, its value on every path",
                shorten(&term(), 60),
                shorten(&value, 40)
            )
        });
    }
    plan
}
