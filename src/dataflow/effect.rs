//! What a block does to a set. An analysis says it once, and that gives the transfer function, the
//! table's kill and gen, and the witnesses.

use crate::ids::Id;
use crate::lattice::{BitSet, Members};

/// Takes a block's kill and gen sets as they are named, so that they need not be built.
pub trait Effect<F> {
    fn kill(&mut self, facts: Members<F>);
    fn generate(&mut self, facts: Members<F>);
}

/// Applies them.
impl<F: Id> Effect<F> for BitSet<F> {
    fn kill(&mut self, facts: Members<F>) {
        facts.remove_from(self);
    }

    fn generate(&mut self, facts: Members<F>) {
        facts.add_to(self);
    }
}

/// φ(S) = (S \ killed) ∪ generated.
pub struct Rule<F> {
    pub killed: BitSet<F>,
    pub generated: BitSet<F>,
}

impl<F: Id> Rule<F> {
    pub fn identity(universe: &BitSet<F>) -> Rule<F> {
        Rule { killed: universe.emptied(), generated: universe.emptied() }
    }

    pub fn cast<G>(self) -> Rule<G> {
        Rule { killed: self.killed.cast(), generated: self.generated.cast() }
    }
}

/// Writes them down. The effects of several blocks in turn give the rule for all of them.
impl<F: Id> Effect<F> for Rule<F> {
    fn kill(&mut self, facts: Members<F>) {
        facts.add_to(&mut self.killed);
        facts.remove_from(&mut self.generated);
    }

    fn generate(&mut self, facts: Members<F>) {
        facts.add_to(&mut self.generated);
    }
}
