//! Bit-vector analyses: those whose values are sets, with φₗ(S) = (S \ killₗ) ∪ genₗ.

use std::ops::Range;

use super::{Analysis, BitSet, Combine, Direction, Fact, Subset};
use crate::cfg::{BlockId, Cfg};

/// Whatever implements this is an `Analysis`.
pub trait KillGen {
    const DIRECTION: Direction;
    const COMBINE: Combine;

    fn cfg(&self) -> &Cfg;

    /// Every fact that there is.
    fn universe(&self) -> &BitSet;

    fn boundary(&self) -> BitSet;

    /// Tells `effect` what a block kills, and after that what it generates.
    fn effect(&self, block: BlockId, effect: &mut impl Effect);

    fn kill_and_gen(&self, block: BlockId) -> (BitSet, BitSet) {
        let mut sets = (self.universe().emptied(), self.universe().emptied());
        self.effect(block, &mut sets);
        sets
    }
}

impl<A: KillGen> Analysis for A {
    type Value = Subset;

    fn cfg(&self) -> &Cfg {
        KillGen::cfg(self)
    }

    fn direction(&self) -> Direction {
        A::DIRECTION
    }

    fn bottom(&self) -> Subset {
        let facts = match A::COMBINE {
            Combine::Union => self.universe().emptied(),
            Combine::Intersection => self.universe().clone(),
        };
        Subset { facts, combine: A::COMBINE }
    }

    fn boundary(&self) -> Subset {
        Subset { facts: KillGen::boundary(self), combine: A::COMBINE }
    }

    fn transfer(&self, block: BlockId, value: &mut Subset) {
        self.effect(block, &mut value.facts);
    }
}

/// Takes a block's kill and gen sets as they are named, so that they need not be built.
pub trait Effect {
    fn kill(&mut self, facts: impl IntoIterator<Item = Fact>);
    fn kill_all(&mut self, facts: &BitSet);
    /// The members of `universe` that lie in `range`.
    fn kill_range(&mut self, range: Range<Fact>, universe: &BitSet);
    fn generate(&mut self, facts: impl IntoIterator<Item = Fact>);
    fn generate_all(&mut self, facts: &BitSet);
}

/// Applies them.
impl Effect for BitSet {
    fn kill(&mut self, facts: impl IntoIterator<Item = Fact>) {
        facts.into_iter().for_each(|fact| self.remove(fact));
    }

    fn kill_all(&mut self, facts: &BitSet) {
        self.subtract(facts);
    }

    fn kill_range(&mut self, range: Range<Fact>, _: &BitSet) {
        self.remove_range(range);
    }

    fn generate(&mut self, facts: impl IntoIterator<Item = Fact>) {
        self.extend(facts);
    }

    fn generate_all(&mut self, facts: &BitSet) {
        self.union(facts);
    }
}

/// Writes them down, as kill and gen.
impl Effect for (BitSet, BitSet) {
    fn kill(&mut self, facts: impl IntoIterator<Item = Fact>) {
        self.0.extend(facts);
    }

    fn kill_all(&mut self, facts: &BitSet) {
        self.0.union(facts);
    }

    fn kill_range(&mut self, range: Range<Fact>, universe: &BitSet) {
        let mut others = universe.clone();
        others.remove_range(range);
        self.0.union(&universe.clone().without(&others));
    }

    fn generate(&mut self, facts: impl IntoIterator<Item = Fact>) {
        self.1.extend(facts);
    }

    fn generate_all(&mut self, facts: &BitSet) {
        self.1.union(facts);
    }
}
