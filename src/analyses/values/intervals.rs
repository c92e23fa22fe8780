//! The *interval* that a variable lies in. The lattice has infinite height, so it needs ∇.
//!
//! ```text
//!               [-∞,+∞]                 [a,b] ⊔ [c,d] = [min(a,c), max(b,d)]
//!            ╱     ⋮     ╲              [a,b] + [c,d] = [a+c, b+d]
//!       [-∞,0]  [-1,1]  [0,+∞]          [a,b] - [c,d] = [a-d, b-c]
//!          ⋮    ╱    ╲    ⋮             [a,b] * [c,d] = [min(ac,ad,bc,bd), max(ac,ad,bc,bd)]
//!          [-1,0]    [0,1]
//!          ╱    ╲    ╱   ╲              [a,b] ∇ [c,d] = [if c < a then -∞ else a, if d > b then +∞ else b]
//!     [-1,-1]   [0,0]   [1,1]           [a,b] Δ [c,d] = [if a = -∞ then c else a, if b = +∞ then d else b]
//! ```

use std::borrow::Cow::Borrowed;
use std::cmp::Ordering;
use std::fmt;

use num_bigint::BigInt;

use super::analysis::Values;
use super::bound::Bound::{self, Finite, MinusInfinity, PlusInfinity};
use super::conventions::{NARROWING, TESTS, WIDENING};
use super::domain::Domain;
use super::thresholds::Thresholds;
use super::words::{Words, element};
use crate::analyses::{Description, Solve, Transfer};
use crate::lattice::{Lattice, Top, join_all};
use crate::syntax::Operator;
use crate::syntax::annotations::answer::{Answers, Piece};
use crate::text::shorten;

pub type Intervals = Values<Interval>;

/// It has at least one integer.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Interval {
    low: Bound,
    high: Bound,
}

impl Lattice for Interval {
    fn join(&mut self, other: &Interval) -> bool {
        let grows = other.low < self.low || self.high < other.high;
        self.low = (&self.low).min(&other.low).clone();
        self.high = (&self.high).max(&other.high).clone();
        grows
    }
}

impl Top for Interval {
    const TOP: Interval = Interval { low: MinusInfinity, high: PlusInfinity };
}

impl Domain for Interval {
    const HAS_INFINITE_HEIGHT: bool = true;

    fn of(n: &BigInt) -> Interval {
        Interval { low: Finite(n.clone()), high: Finite(n.clone()) }
    }

    fn contains(&self, n: &BigInt) -> bool {
        (&self.low..=&self.high).contains(&&Finite(n.clone()))
    }

    fn apply(operator: Operator, left: &Interval, right: &Interval) -> Option<Interval> {
        let by_parts = |divide: fn(&Interval, &Interval) -> Interval| {
            join_all(right.without_zero().map(|part| divide(left, &part)))
        };
        let Interval { low, high } = match operator {
            Operator::Add => left.plus(right),
            Operator::Subtract => left.plus(&right.negated()),
            Operator::Multiply => left.times(right),
            Operator::Divide => by_parts(Interval::divided)?,
            Operator::Remainder => by_parts(Interval::remainder)?,
            Operator::FloorDivide => by_parts(Interval::floor_divided)?,
            Operator::Modulo => by_parts(Interval::modulo)?,
            _ => Interval::TOP,
        };
        Some(Interval { low: low.rounded_down(), high: high.rounded_up() })
    }

    fn refine(&self, comparison: Operator, other: &Interval) -> Option<Interval> {
        let less = || self.within(&MinusInfinity, &(&other.high + &Bound::of(-1)));
        let greater = || self.within(&(&other.low + &Bound::of(1)), &PlusInfinity);
        match comparison {
            Operator::Less => less(),
            Operator::Greater => greater(),
            Operator::AtMost => self.within(&MinusInfinity, &other.high),
            Operator::AtLeast => self.within(&other.low, &PlusInfinity),
            Operator::Equal => self.within(&other.low, &other.high),
            // An interval has no holes, so `!=` can only trim a bound.
            _ => join_all(less().into_iter().chain(greater())),
        }
    }

    /// A bound that has moved jumps to the next threshold.
    fn widen(&self, new: &Interval, thresholds: &Thresholds) -> Interval {
        Interval {
            low: if new.low < self.low { thresholds.below(&new.low) } else { self.low.clone() },
            high: if new.high > self.high {
                thresholds.above(&new.high)
            } else {
                self.high.clone()
            },
        }
    }

    /// Only a bound that ∇ may have jumped to comes back.
    fn narrow(&self, new: &Interval, thresholds: &Thresholds) -> Interval {
        let low = if thresholds.contains(&self.low) { &new.low } else { &self.low };
        let high = if thresholds.contains(&self.high) { &new.high } else { &self.high };
        self.within(low, high).unwrap_or_else(|| self.clone())
    }
}

impl Interval {
    #[cfg(test)]
    pub fn bounds(&self) -> [&Bound; 2] {
        [&self.low, &self.high]
    }

    /// Its member, if it has just one.
    pub fn single(&self) -> Option<&BigInt> {
        match (&self.low, &self.high) {
            (Finite(low), Finite(high)) if low == high => Some(low),
            _ => None,
        }
    }

    /// ⊓. `None` if nothing is left.
    pub fn within(&self, low: &Bound, high: &Bound) -> Option<Interval> {
        let (low, high) = (low.max(&self.low).clone(), high.min(&self.high).clone());
        let has_member = low <= high && low != PlusInfinity && high != MinusInfinity;
        has_member.then_some(Interval { low, high })
    }

    fn negated(&self) -> Interval {
        Interval { low: -self.high.clone(), high: -self.low.clone() }
    }

    fn plus(&self, other: &Interval) -> Interval {
        Interval { low: &self.low + &other.low, high: &self.high + &other.high }
    }

    fn times(&self, other: &Interval) -> Interval {
        self.corners(other, |m, n| m * n)
    }

    /// By an interval that is all on one side of 0.
    fn divided(&self, divisor: &Interval) -> Interval {
        self.corners(divisor, |m, n| m / n)
    }

    /// Python's division, by an interval that is all on one side of 0.
    fn floor_divided(&self, divisor: &Interval) -> Interval {
        self.corners(divisor, |m, n| match (m.cmp(&Bound::ZERO), *n > Bound::ZERO) {
            (Ordering::Less, true) => &(&(m + &Bound::of(1)) / n) + &Bound::of(-1),
            (Ordering::Greater, false) => &(&(m + &Bound::of(-1)) / n) + &Bound::of(-1),
            _ => m / n,
        })
    }

    /// What a division leaves over, if its quotient is known.
    fn left_over(&self, divisor: &Interval, quotient: Interval) -> Option<Interval> {
        (quotient.low == quotient.high).then(|| self.plus(&quotient.times(divisor).negated()))
    }

    /// Python's remainder has the sign of the divisor, which is all on one side of 0, and is smaller.
    fn modulo(&self, divisor: &Interval) -> Interval {
        if divisor.low < Bound::ZERO {
            return self.negated().modulo(&divisor.negated()).negated();
        }
        let largest = &divisor.high + &Bound::of(-1);
        let high = if self.low < Bound::ZERO { largest } else { largest.min(self.high.clone()) };
        let range = Interval { low: Bound::ZERO, high };
        let exact = self.left_over(divisor, self.floor_divided(divisor));
        exact.and_then(|exact| exact.within(&range.low, &range.high)).unwrap_or(range)
    }

    /// A remainder has the sign of what is divided, and is smaller than the divisor, which is all on
    /// one side of 0.
    fn remainder(&self, divisor: &Interval) -> Interval {
        if let Some(exact) = self.left_over(divisor, self.divided(divisor)) {
            return exact;
        }
        let largest = &divisor.high.clone().max(-divisor.low.clone()) + &Bound::of(-1);
        Interval {
            low: self.low.clone().clamp(-largest.clone(), Bound::ZERO),
            high: self.high.clone().clamp(Bound::ZERO, largest),
        }
    }

    /// For an operator whose least and greatest results come from the bounds.
    fn corners(&self, other: &Interval, operator: fn(&Bound, &Bound) -> Bound) -> Interval {
        let (Interval { low: a, high: b }, Interval { low: c, high: d }) = (self, other);
        let mut results = [operator(a, c), operator(a, d), operator(b, c), operator(b, d)];
        results.sort_unstable();
        let [low, _, _, high] = results;
        Interval { low, high }
    }

    /// Its negative and its positive part.
    fn without_zero(&self) -> impl Iterator<Item = Interval> {
        let zero = Interval::of(&BigInt::ZERO);
        [Operator::Less, Operator::Greater]
            .map(|side| self.refine(side, &zero))
            .into_iter()
            .flatten()
    }
}

impl fmt::Display for Interval {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "[{},{}]", self.low, self.high)
    }
}

pub static DESCRIPTION: Description = Description {
    key: Borrowed("interval"),
    symbol: Borrowed("INTERVAL"),
    title: Borrowed("intervals"),
    adjective: Borrowed("interval"),
    boundary: "what holds at the start of the program",
    conventions: &[&TESTS, &WIDENING, &NARROWING],
    transfer: Transfer::Function,
    answers: Answers {
        example: "{x=[0,9], y=[1,+inf], z=top}",
        are_states: true,
        element: element::<Interval>,
    },
    hints_when_empty: false,
    same_reasons_as: None,
    solve: Solve::BuiltIn(|solutions| solutions.of::<Intervals>()),
};

impl Words for Interval {
    const LATTICE: (&'static str, &'static str) =
        ("Var → {[l,h] | -∞ ≤ l ≤ h ≤ +∞}", "by ⊆ for each variable, with a least state added");

    fn show(&self) -> String {
        if *self == Interval::TOP { "⊤".into() } else { self.to_string() }
    }

    fn in_json(&self) -> String {
        self.show().replace('∞', "inf")
    }

    /// `[0,9]`, `0..9`, `[0,10)`, `[0,10[`, `(-∞,9]`, or `9` for `[9,9]`.
    fn read(piece: Piece) -> Option<Interval> {
        let written = piece.written().to_lowercase().replace(['−', '–'], "-");
        // `{0..9}` is an interval, but `{0,9}` is two numbers.
        let brackets = if written.contains("..") { "[](){}" } else { "[]()" };
        let inside = written.trim_matches(|c| brackets.contains(c)).trim();
        let ends = ["...", "..", "…", ",", ";", " "].into_iter().find_map(|separator| {
            inside.split_once(separator).filter(|(low, _)| !["-", "+"].contains(low))
        });
        let (low, high) = ends.unwrap_or((&written, &written));
        let bound = |word: &str, is_open: bool, inwards: i32| {
            Some(match Bound::read(&word.replace(char::is_whitespace, ""))? {
                Finite(n) if is_open => Finite(n + inwards),
                bound => bound,
            })
        };
        let low = bound(low, written.starts_with(['(', ']']), 1)?;
        Interval::TOP.within(&low, &bound(high, written.ends_with([')', '[']), -1)?)
    }

    fn verb(&self) -> String {
        match *self == Interval::TOP {
            true => "may have any value".into(),
            false => format!("is in {}", shorten(&self.show(), 60)),
        }
    }
}
