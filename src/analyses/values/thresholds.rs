//! Where ∇ makes a growing bound jump to, and whether Δ follows.

use std::collections::BTreeSet;

use super::analysis::{State, Store, Values};
use super::bound::Bound;
use super::domain::Domain;
use crate::analyses::conventions::Flag;
use crate::analyses::{Choices, Convention};
use crate::cfg::Cfg;
use crate::dataflow::Widening;
use crate::lattice::Lift;
use crate::syntax::annotations::convention::{Choice, Form, List};

pub static WIDENING: Convention = Convention {
    form: Form { name: "widening", words: &["infinity", "constants"], list: Some(List::Numbers) },
    flag: Some(Flag {
        value_name: "THRESHOLDS",
        help: "Where a growing bound jumps to: infinity, constants, or a list such as 0,1,10",
    }),
    names_default: true,
    spell_out: |choice, _| choice.to_string(),
};

pub static NARROWING: Convention = Convention {
    form: Form { name: "narrowing", words: &["on", "off"], list: None },
    flag: Some(Flag {
        value_name: "PHASE",
        help: "Whether a descending phase follows the widening: on or off",
    }),
    names_default: true,
    spell_out: |choice, _| choice.to_string(),
};

/// The bounds that ∇ may jump to. There are finitely many, so a bound cannot jump for ever.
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

/// Variable by variable.
impl<D: Domain> Widening<State<D>> for Values<D> {
    fn widen(&self, old: &State<D>, new: &State<D>) -> State<D> {
        let (Lift::Lifted(old), Lift::Lifted(grown)) = (old, new) else { return new.clone() };
        Lift::Lifted(old.pointwise(grown, |old, new| old.widen(new, &self.thresholds)))
    }

    fn narrow(&self, old: &State<D>, new: &State<D>) -> State<D> {
        let (Lift::Lifted(old), Lift::Lifted(new)) = (old, new) else { return Lift::Bottom };
        Lift::Lifted(old.pointwise(new, |old, new| old.narrow(new, &self.thresholds)))
    }

    fn narrows(&self) -> bool {
        self.narrows
    }

    fn top(&self) -> State<D> {
        Lift::Lifted(Store::top())
    }
}
