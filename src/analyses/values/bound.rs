//! The ends of an interval: the integers, with -∞ and +∞.

use std::cmp::Ordering;
use std::fmt;
use std::ops::{Add, Div, Mul, Neg};

use Bound::{Finite, MinusInfinity, PlusInfinity};
use num_bigint::BigInt;

use crate::limits;
use crate::syntax::annotations::words::integer;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Bound {
    MinusInfinity,
    Finite(BigInt),
    PlusInfinity,
}

impl Bound {
    pub const ZERO: Bound = Finite(BigInt::ZERO);

    pub fn of(n: i32) -> Bound {
        Finite(n.into())
    }

    /// As a lower bound, within the limit. Squaring again and again would soon fill the memory.
    pub fn rounded_down(self) -> Bound {
        match self {
            Finite(n) if n.bits() <= limits::BOUND_BITS => Finite(n),
            Finite(n) if n > BigInt::ZERO => Finite((BigInt::from(1) << limits::BOUND_BITS) - 1),
            Finite(_) => MinusInfinity,
            infinite => infinite,
        }
    }

    pub fn rounded_up(self) -> Bound {
        -(-self).rounded_down()
    }

    /// `7`, `-inf` or `+∞`, in lower case.
    pub fn read(word: &str) -> Option<Bound> {
        let is_infinite =
            |word| matches!(word, "∞" | "inf" | "infty" | "\\infty" | "infinity" | "oo");
        match word.strip_prefix('-') {
            Some(rest) if is_infinite(rest) => Some(MinusInfinity),
            _ if is_infinite(word.strip_prefix('+').unwrap_or(word)) => Some(PlusInfinity),
            _ => integer(word).map(Finite),
        }
    }

    /// The product of two bounds, of which one is infinite.
    fn infinite_product(&self, other: &Bound) -> Bound {
        match [self, other].map(|bound| bound.cmp(&Bound::ZERO)) {
            // An infinite bound is no member: each member times 0 is 0.
            [Ordering::Equal, _] | [_, Ordering::Equal] => Bound::ZERO,
            [one, other] if one == other => PlusInfinity,
            _ => MinusInfinity,
        }
    }
}

impl Neg for Bound {
    type Output = Bound;

    fn neg(self) -> Bound {
        match self {
            MinusInfinity => PlusInfinity,
            Finite(n) => Finite(-n),
            PlusInfinity => MinusInfinity,
        }
    }
}

/// Lower bounds are added to lower ones, and upper to upper, so -∞ never meets +∞.
impl Add for &Bound {
    type Output = Bound;

    fn add(self, other: &Bound) -> Bound {
        match (self, other) {
            (Finite(m), Finite(n)) => Finite(m + n),
            (Finite(_), infinite) | (infinite, _) => infinite.clone(),
        }
    }
}

impl Mul for &Bound {
    type Output = Bound;

    fn mul(self, other: &Bound) -> Bound {
        match (self, other) {
            (Finite(m), Finite(n)) => Finite(m * n),
            _ => self.infinite_product(other),
        }
    }
}

/// By a bound that is not 0. It rounds toward zero, so a large enough divisor gives 0.
impl Div for &Bound {
    type Output = Bound;

    fn div(self, divisor: &Bound) -> Bound {
        match (self, divisor) {
            (Finite(m), Finite(n)) => Finite(m.checked_div(n).unwrap_or_default()),
            (_, Finite(_)) => self.infinite_product(divisor),
            _ => Bound::ZERO,
        }
    }
}

impl fmt::Display for Bound {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            MinusInfinity => out.write_str("-∞"),
            Finite(n) => n.fmt(out),
            PlusInfinity => out.write_str("+∞"),
        }
    }
}
