//! Bit-vector analyses: those whose values are sets, with φₗ(S) = (S \ killₗ) ∪ genₗ. What a
//! block generates may depend on S.

use smallvec::{SmallVec, smallvec};

use super::effect::{Effect, Rule};
use super::flow::Direction;
use super::framework::{Analysis, Calls};
use super::scopes::Scopes;
use crate::cfg::{BlockId, Cfg, CopyBack, Term, Var};
use crate::ids::Id;
use crate::lattice::{BitSet, Combine, Members, Subset};
use crate::syntax::RoutineId;

/// Whatever implements this is an `Analysis`.
pub trait KillGen: Sized {
    type Fact: Id;

    fn cfg(&self) -> &Cfg;

    fn direction(&self) -> Direction;

    fn combine(&self) -> Combine;

    /// Every fact that there is.
    fn universe(&self) -> &BitSet<Self::Fact>;

    fn boundary(&self) -> BitSet<Self::Fact>;

    /// Tells `effect` what a block kills, and after that what it generates.
    fn effect(&self, block: BlockId, effect: &mut impl Effect<Self::Fact>);

    /// Which variables its facts are about. This and the next six are asked only across calls.
    fn scopes(&self) -> &Scopes<Self::Fact>;

    /// What a forward analysis learns of a parameter from its argument. The block of the call has
    /// read the arguments, so a backward one has nothing to add.
    fn argument(&self, _parameter: Var, _argument: Term) -> Option<Link<Self::Fact>> {
        None
    }

    /// What crosses over when a result is copied back.
    fn result(&self, _copy: CopyBack) -> Option<Link<Self::Fact>> {
        None
    }

    /// What else it does to a set that a return gives `x` a new value.
    fn overwrite(&self, x: Var, effect: &mut impl Effect<Self::Fact>) {
        effect.kill(self.scopes().about(x));
    }

    /// What it does to the facts on their way round a call that the procedure may assign one of
    /// their variables, as the `g` of `g + l`.
    fn spoil(&self, facts: &BitSet<Self::Fact>, effect: &mut impl Effect<Self::Fact>) {
        effect.kill(Members::Set(facts));
    }

    /// What holds of a procedure's variables before they have a value, or after they are gone.
    fn of_new_variables(&self) -> Option<&BitSet<Self::Fact>> {
        None
    }

    /// ι for a procedure that is called from outside the program.
    fn outside(&self, routine: RoutineId) -> BitSet<Self::Fact> {
        let new = of_new_call(self, routine, &self.cfg().routines[routine].parameters);
        self.boundary().without(&self.scopes().local).with(new)
    }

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

    fn calls(&self) -> &dyn Calls<Self::Value> {
        self
    }
}

/// A fact on one side of a call or a return that follows from facts on the other.
pub struct Link<F> {
    /// One of them is enough. `None` if it needs none.
    pub premises: Option<SmallVec<[F; 2]>>,
    pub fact: F,
}

impl<F> Link<F> {
    pub fn new(premise: F, fact: F) -> Link<F> {
        Link { premises: Some(smallvec![premise]), fact }
    }
}

/// What holds of a procedure's variables in a new call, except for the `bound` ones.
pub fn of_new_call<A: KillGen>(analysis: &A, routine: RoutineId, bound: &[Var]) -> Vec<A::Fact> {
    let Some(new) = analysis.of_new_variables() else { return Vec::new() };
    let scopes = analysis.scopes();
    let is_bound = |fact| bound.iter().any(|&x| scopes.about(x).contains(fact));
    let own = scopes.of_routine(routine).iter().copied();
    own.filter(|&fact| new.contains(fact) && !is_bound(fact)).collect()
}
