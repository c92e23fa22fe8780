//! How long a run takes, in operations on small numbers. It is counted and not timed, so a run ends
//! at the same step on every machine.

use num_bigint::BigInt;

use super::Machine;
use crate::limits;
use crate::syntax::Operator;

/// A run that is given fewer steps may still do the work of so many, as one step can be a long one.
const FEWEST_STEPS: u64 = 10_000;

impl Machine<'_> {
    /// The steps so far, or more if they were much more work than usual ones.
    pub fn weighted_steps(&self) -> u64 {
        self.steps.max(self.work / limits::RUN_WORK_PER_STEP)
    }

    pub fn is_at_limit(&self) -> bool {
        self.steps >= self.max_steps || self.weighted_steps() >= self.max_steps.max(FEWEST_STEPS)
    }
}

/// Of making, copying, adding or comparing a number.
pub fn linear(n: &BigInt) -> u64 {
    1 + words(n) / 16
}

/// Of an operator, besides making its operands and its result.
pub fn operation(operator: Operator, m: &BigInt, n: &BigInt) -> u64 {
    if operator == Operator::Multiply || operator.divides() { product(m, n) } else { 0 }
}

/// Of reading or printing a number's digits, or of drawing it at random.
pub fn conversion(n: &BigInt) -> u64 {
    2 * product(n, n)
}

fn product(m: &BigInt, n: &BigInt) -> u64 {
    (words(m) * words(n) + 8 * (words(m) + words(n))) / 32
}

fn words(n: &BigInt) -> u64 {
    n.bits() / 64
}
