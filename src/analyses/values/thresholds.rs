//! Where ∇ makes a growing bound jump to.

use std::collections::BTreeSet;

use super::bound::Bound;
use super::conventions::WIDENING;
use crate::analyses::Choices;
use crate::cfg::Cfg;
use crate::syntax::annotations::convention::Choice;

/// The bounds that ∇ may jump to. There are finitely many, so a bound cannot jump for ever.
#[derive(Clone)]
pub struct Thresholds(BTreeSet<Bound>);

impl Thresholds {
    pub fn of(cfg: &Cfg, choices: &Choices) -> Thresholds {
        let numbers = match choices.get(&WIDENING) {
            Choice::Word("constants") => cfg.terms.numbers().cloned().collect(),
            Choice::Numbers(numbers) => numbers,
            Choice::Word(_) | Choice::Variables(_) => Vec::new(),
        };
        let infinite = [Bound::MinusInfinity, Bound::PlusInfinity];
        Thresholds(numbers.into_iter().map(Bound::Finite).chain(infinite).collect())
    }

    pub fn contains(&self, bound: &Bound) -> bool {
        self.0.contains(bound)
    }

    /// The least one that is at least `bound`.
    pub fn above(&self, bound: &Bound) -> Bound {
        self.0.range(bound..).next().cloned().unwrap_or(Bound::PlusInfinity)
    }

    /// The greatest one that is at most `bound`.
    pub fn below(&self, bound: &Bound) -> Bound {
        self.0.range(..=bound).next_back().cloned().unwrap_or(Bound::MinusInfinity)
    }
}
