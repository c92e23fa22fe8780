//! Bit-vector analyses: those whose values are sets, with φₗ(S) = (S \ killₗ) ∪ genₗ. What a
//! block generates may depend on S.

use super::effect::{Effect, Rule};
use super::flow::Direction;
use super::framework::Analysis;
use crate::cfg::{BlockId, Cfg};
use crate::ids::Id;
use crate::lattice::{BitSet, Combine, Subset};

/// Whatever implements this is an `Analysis`.
pub trait KillGen {
    type Fact: Id;

    fn cfg(&self) -> &Cfg;

    fn direction(&self) -> Direction;

    fn combine(&self) -> Combine;

    /// Every fact that there is.
    fn universe(&self) -> &BitSet<Self::Fact>;

    fn boundary(&self) -> BitSet<Self::Fact>;

    /// Tells `effect` what a block kills, and after that what it generates.
    fn effect(&self, block: BlockId, effect: &mut impl Effect<Self::Fact>);

    /// The effect of a chain of blocks, written down.
    fn rule(&self, blocks: &[BlockId]) -> Rule<Self::Fact> {
        let mut rule = Rule::identity(self.universe());
        for &block in self.direction().along(blocks.iter()) {
            self.effect(block, &mut rule);
        }
        rule
    }
}

impl<A: KillGen> Analysis for A {
    type Value = Subset<A::Fact>;

    fn cfg(&self) -> &Cfg {
        KillGen::cfg(self)
    }

    fn direction(&self) -> Direction {
        KillGen::direction(self)
    }

    fn bottom(&self) -> Self::Value {
        let facts = match self.combine() {
            Combine::Union => self.universe().emptied(),
            Combine::Intersection => self.universe().clone(),
        };
        Subset { facts, combine: self.combine() }
    }

    fn boundary(&self) -> Self::Value {
        Subset { facts: KillGen::boundary(self), combine: self.combine() }
    }

    fn transfer(&self, block: BlockId, value: &mut Self::Value) {
        self.effect(block, &mut value.facts);
    }
}
