//! Each domain's operators, against brute force on small numbers.

use std::fmt::Debug;

use num_bigint::{BigInt, Sign};

use crate::analyses::values::bound::Bound;
use crate::analyses::values::constant_propagation::Constant;
use crate::analyses::values::domain::Domain;
use crate::analyses::values::intervals::Interval;
use crate::analyses::values::parity::Parity;
use crate::analyses::values::signs::{FlatSign, Signs};
use crate::lattice::{Flat, Lattice, Lift, Top, join_all};
use crate::syntax::Operator::{self, *};

const ARITHMETIC: [Operator; 7] = [Add, Subtract, Multiply, Divide, Remainder, FloorDivide, Modulo];
const COMPARISONS: [Operator; 6] = [Equal, Unequal, Less, AtMost, Greater, AtLeast];

/// What the numbers from `-most` to `most` make of an operator.
struct BruteForce {
    most: i64,
}

impl BruteForce {
    fn members<D: Domain>(&self, value: &D) -> Vec<BigInt> {
        (-self.most..=self.most).map(BigInt::from).filter(|n| value.contains(n)).collect()
    }

    /// The least value that contains what `results` gives for each pair of members.
    fn best<D: Domain>(
        &self,
        [left, right]: [&D; 2],
        results: impl Fn(&BigInt, &BigInt) -> Vec<BigInt>,
    ) -> Option<D> {
        let (left, right) = (self.members(left), self.members(right));
        let pairs = left.iter().flat_map(|m| right.iter().map(move |n| (m, n)));
        join_all(pairs.flat_map(|(m, n)| results(m, n)).map(|n| {
            assert!(D::of(&n).contains(&n));
            D::of(&n)
        }))
    }
}

/// Shows `judge` what each operation gives for each pair of values, and the best that it could.
fn compare<D: Domain + Debug>(
    values: &[D],
    judge: impl Fn(Option<Operator>, Option<D>, &dyn Fn(i64) -> Option<D>) -> bool,
) {
    for (a, b) in values.iter().flat_map(|a| values.iter().map(move |b| (a, b))) {
        let check = |operator, found: Option<D>, results: &dyn Fn(&BigInt, &BigInt) -> Vec<_>| {
            let best = |most| BruteForce { most }.best([a, b], results);
            let is_sound = best(9).is_none_or(|best| {
                found.as_ref().is_some_and(|found| best.joined(found) == *found)
            });
            assert!(is_sound, "{a:?} {operator:?} {b:?} is not {found:?}");
            assert!(judge(operator, found.clone(), &best), "{a:?} {operator:?} {b:?}: {found:?}");
        };
        for op in ARITHMETIC {
            check(Some(op), D::apply(op, a, b), &|m, n| Vec::from_iter(op.compute(m, n)));
        }
        for op in COMPARISONS {
            let holds =
                |m: &BigInt, n: &BigInt| (op.compare(m, n) == Some(true)).then(|| m.clone());
            check(Some(op), a.refine(op, b), &|m, n| Vec::from_iter(holds(m, n)));
        }
        // Its ends, and the numbers next to them and to 0, are of every kind that it has.
        let some = |m: &BigInt, n: &BigInt| {
            let near = [m.clone(), m + 1, n.clone(), BigInt::ZERO];
            near.into_iter().filter(|k| m <= k && k <= n).collect()
        };
        check(None, D::between(a, b), &some);
    }
}

fn is_best<D: Domain>(
    _: Option<Operator>,
    found: Option<D>,
    best: &dyn Fn(i64) -> Option<D>,
) -> bool {
    found == best(9)
}

#[test]
fn signs_are_sound_and_the_best() {
    let subsets = (1..8).map(|bits: i32| (-1..=1).filter(move |n| bits >> (n + 1) & 1 == 1));
    let sets = subsets.filter_map(|numbers| join_all(numbers.map(|n| Signs::of(&n.into()))));
    compare(&Vec::from_iter(sets), is_best);
    let flat = [Sign::Minus, Sign::NoSign, Sign::Plus].map(Flat::Just);
    compare(&[&flat[..], &[FlatSign::TOP]].concat(), is_best);
}

#[test]
fn parity_is_sound_and_the_best() {
    compare(&[Parity::Even, Parity::Odd, Parity::Any], is_best);
}

/// The textbook's `0 * ⊤` and `1 / 0` are ⊤, so it is only the tests that are the best.
#[test]
fn constants_are_sound() {
    let values = Vec::from_iter((-2..=2).map(|n| Constant::of(&n.into())).chain([Constant::TOP]));
    compare(&values, |operator, found, best| {
        operator.is_none_or(Operator::is_arithmetic) || found == best(9)
    });
}

#[test]
fn intervals_are_sound_and_but_for_remainders_the_best() {
    let finite = [-3, -1, 0, 1, 2].map(Bound::of);
    let bounds = [&[Bound::MinusInfinity], &finite[..], &[Bound::PlusInfinity]].concat();
    let pairs = bounds.iter().flat_map(|low| bounds.iter().map(move |high| (low, high)));
    let values = Vec::from_iter(pairs.filter_map(|(low, high)| Interval::TOP.within(low, high)));
    compare(&values, |operator, found, best| {
        let (Some(found), Some(near), Some(far)) = (&found, best(9), best(13)) else {
            return found.is_none() && best(9).is_none();
        };
        // A bound that moves when more numbers are tried is infinite.
        let (near, far) = (near.bounds(), far.bounds());
        let low = if near[0] == far[0] { near[0] } else { &Bound::MinusInfinity };
        let high = if near[1] == far[1] { near[1] } else { &Bound::PlusInfinity };
        matches!(operator, Some(Remainder | Modulo)) || found.bounds() == [low, high]
    });
    // The solver relies on this, and for `%` it does not follow from being the best.
    let below = values.iter().flat_map(|a| values.iter().map(move |b| (a, b)));
    for (smaller, larger) in below.filter(|(a, b)| a.is_below(b)) {
        for (other, operator) in
            values.iter().flat_map(|other| [(other, Remainder), (other, Modulo)])
        {
            let of = |a, b| Lift::from(Interval::apply(operator, a, b));
            assert!(of(smaller, other).is_below(&of(larger, other)));
            assert!(of(other, smaller).is_below(&of(other, larger)));
        }
    }
}
