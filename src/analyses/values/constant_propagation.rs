//! A variable is *constant* at a point if it has the same value on every path to there.
//!
//! ```text
//!            ⊤              m op n = the result, or ⊤ if there is none, as in 1 / 0
//!        ╱   │   ╲          ⊤ op n = ⊤, even in 0 * x
//!   …  -1    0    1  …      m op ⊤ = ⊤
//! ```

use num_bigint::BigInt;

use super::domain::{Domain, Values};
use crate::lattice::Flat;
use crate::limits;
use crate::syntax::Operator;

pub type ConstantPropagation = Values<Constant>;

pub type Constant = Flat<BigInt>;

impl Domain for Constant {
    const TOP_ABSORBS: bool = true;

    fn of(n: &BigInt) -> Constant {
        within_limit(n.clone())
    }

    fn negated(self) -> Constant {
        self.known().map_or(Flat::Top, |n| Flat::Just(-n))
    }

    fn apply(operator: Operator, left: Constant, right: Constant) -> Constant {
        let (Flat::Just(m), Flat::Just(n)) = (left, right) else { return Flat::Top };
        operator.compute(&m, &n).map_or(Flat::Top, within_limit)
    }

    fn compare(operator: Operator, left: Constant, right: Constant) -> Option<bool> {
        operator.compare(&left.known()?, &right.known()?)
    }
}

/// Squaring a number again and again would soon fill the memory.
fn within_limit(n: BigInt) -> Constant {
    if n.bits() <= limits::CONSTANT_BITS { Flat::Just(n) } else { Flat::Top }
}
