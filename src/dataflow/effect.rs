//! What a block does to a set. An analysis says it once, and that gives the transfer function, the
//! table's kill and gen, and the witnesses.

use std::collections::BTreeMap;

use crate::ids::Id;
use crate::lattice::{BitSet, Members};

/// Takes a block's kill and gen sets as they are named, so that they need not be built.
pub trait Effect<F> {
    /// What `has_any` found. Only `generate_if` can act on it, which keeps every rule monotone.
    type Condition;

    fn kill(&mut self, facts: Members<F>);

    fn generate(&mut self, facts: Members<F>);

    /// Whether the set has one of these facts, as it is now.
    fn has_any(&self, facts: Members<F>) -> Self::Condition;

    fn generate_if(&mut self, condition: Self::Condition, facts: Members<F>);
}

/// Applies them. Inlined into a rule, each is just a few operations on a word.
impl<F: Id> Effect<F> for BitSet<F> {
    type Condition = bool;

    #[inline(always)]
    fn kill(&mut self, facts: Members<F>) {
        facts.remove_from(self);
    }

    #[inline(always)]
    fn generate(&mut self, facts: Members<F>) {
        facts.add_to(self);
    }

    #[inline(always)]
    fn has_any(&self, facts: Members<F>) -> bool {
        facts.meets(self)
    }

    #[inline(always)]
    fn generate_if(&mut self, condition: bool, facts: Members<F>) {
        if condition {
            self.generate(facts);
        }
    }
}

/// φ(S) = (S \ killed) ∪ generated ∪ { f | S has one of premises(f) }.
pub struct Rule<F> {
    pub killed: BitSet<F>,
    pub generated: BitSet<F>,
    premises: BTreeMap<F, BitSet<F>>,
}

/// A condition on the set S that flows in.
pub enum Condition<F> {
    Always,
    HasAny(BitSet<F>),
}

impl<F: Id> Rule<F> {
    pub fn identity(universe: &BitSet<F>) -> Rule<F> {
        Rule {
            killed: universe.emptied(),
            generated: universe.emptied(),
            premises: BTreeMap::new(),
        }
    }

    pub fn cast<G: Id>(self) -> Rule<G> {
        let premises =
            self.premises.into_iter().map(|(fact, set)| (G::from_usize(fact.index()), set.cast()));
        Rule {
            killed: self.killed.cast(),
            generated: self.generated.cast(),
            premises: premises.collect(),
        }
    }

    /// Each set of premises, with the facts that one of them brings.
    pub fn conditional(&self) -> Vec<(&BitSet<F>, BitSet<F>)> {
        let mut groups: BTreeMap<Vec<F>, (&BitSet<F>, BitSet<F>)> = BTreeMap::new();
        for (&fact, premises) in
            self.premises.iter().filter(|&(&fact, _)| !self.generated.contains(fact))
        {
            let group = groups.entry(premises.iter().collect());
            group.or_insert((premises, premises.emptied())).1.insert(fact);
        }
        groups.into_values().collect()
    }
}

/// Writes them down. The effects of several blocks in turn give the rule for all of them.
impl<F: Id> Effect<F> for Rule<F> {
    type Condition = Condition<F>;

    fn kill(&mut self, facts: Members<F>) {
        facts.add_to(&mut self.killed);
        facts.remove_from(&mut self.generated);
        if !self.premises.is_empty() {
            for fact in facts.to_vec() {
                self.premises.remove(&fact);
            }
        }
    }

    fn generate(&mut self, facts: Members<F>) {
        facts.add_to(&mut self.generated);
    }

    fn has_any(&self, facts: Members<F>) -> Condition<F> {
        if facts.meets(&self.generated) {
            return Condition::Always;
        }
        // A fact is there if S had it and it has survived, or if S had one of its premises.
        let mut premises = self.killed.emptied();
        for fact in facts.to_vec() {
            premises.extend((!self.killed.contains(fact)).then_some(fact));
            if let Some(own) = self.premises.get(&fact) {
                premises.union(own);
            }
        }
        Condition::HasAny(premises)
    }

    fn generate_if(&mut self, condition: Condition<F>, facts: Members<F>) {
        match condition {
            Condition::Always => self.generate(facts),
            Condition::HasAny(premises) if premises.is_empty() => {}
            Condition::HasAny(premises) => {
                for fact in facts.to_vec() {
                    self.premises.entry(fact).or_insert(premises.emptied()).union(&premises);
                }
            }
        }
    }
}
