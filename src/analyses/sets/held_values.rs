//! Which variable *holds* which expression: on every path it was assigned the expression, and
//! neither has changed since. That `a + b` is available does not say this: after
//! `t := a + b; t := 0` it is available, and nothing holds it.

use std::sync::Arc;

use super::equalities::Equalities;
use crate::analyses::{Choices, Posed, Program};
use crate::cfg::{BlockId, Cfg, ExprId, Term, Var};
use crate::dataflow::{Direction, Effect, KillGen, Scopes};
use crate::ids::define_index_type;
use crate::lattice::{BitSet, Combine, Subset};

define_index_type! {
    /// The fact that a variable holds an expression.
    pub struct Holding = u32;
}

pub struct HeldValues {
    program: Arc<Program>,
    equalities: Equalities<Holding>,
}

impl KillGen for HeldValues {
    type Fact = Holding;

    fn cfg(&self) -> &Cfg {
        &self.program.cfg
    }

    fn direction(&self) -> Direction {
        Direction::Forward
    }

    fn combine(&self) -> Combine {
        Combine::Intersection
    }

    fn universe(&self) -> &BitSet<Holding> {
        &self.equalities.all
    }

    fn boundary(&self) -> BitSet<Holding> {
        self.universe().emptied()
    }

    fn effect(&self, block: BlockId, effect: &mut impl Effect<Holding>) {
        self.equalities.effect(self.cfg(), block, effect);
    }

    fn scopes(&self) -> &Scopes<Holding> {
        self.equalities.scopes(self.cfg())
    }
}

impl Posed for HeldValues {
    fn new(program: Arc<Program>, _: &Choices) -> HeldValues {
        let equalities = Equalities::new(&program.cfg, |t| matches!(t, Term::Expression(_)));
        HeldValues { program, equalities }
    }
}

impl HeldValues {
    /// Whether `x` holds `e` where `held` is the value of this analysis.
    pub fn holds(&self, x: Var, e: ExprId, held: &Subset<Holding>) -> bool {
        self.equalities.find(x, Term::Expression(e)).is_some_and(|fact| held.contains(fact))
    }

    /// The first variable that holds `e` there, and that `is_usable`.
    pub fn holder(
        &self,
        e: ExprId,
        held: &Subset<Holding>,
        is_usable: impl Fn(Var) -> bool,
    ) -> Option<Var> {
        let facts = self.equalities.equal_to(Term::Expression(e), &held.facts);
        facts.iter().map(|fact| self.equalities.sides(fact).0).find(|&x| is_usable(x))
    }
}
