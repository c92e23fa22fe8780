//! What a search can ask about: a fact of an analysis, or the value of a variable.

use super::Search;
use crate::cfg::{BlockId, Call, Cfg, Var};
use crate::dataflow::verdict::{Verdict, call_verdict, verdict};
use crate::dataflow::{Direction, KillGen, Side, Way};
use crate::lattice::BitSet;
use crate::syntax::RoutineId;

pub trait Question<F> {
    fn at_block(&self, block: BlockId, fact: F) -> Verdict<F>;

    fn at_call(&self, call: &Call, way: Way, fact: F) -> Verdict<F>;

    fn at_boundary(&self, fact: F) -> bool;

    fn outside(&self, routine: RoutineId, fact: F) -> bool;

    fn is_local(&self, fact: F) -> bool;

    /// If the way into a procedure settles a fact: whether that is by giving a variable a value.
    /// Otherwise it is because the procedure's variables begin or end there.
    fn is_set_by(&self, call: &Call, fact: F) -> bool;
}

/// The nearest blocks on one side of a block that kill or generate a fact whatever else holds.
pub fn origins<A: KillGen>(
    analysis: &A,
    block: BlockId,
    side: Side,
    fact: A::Fact,
) -> Search<'_, A::Fact> {
    let question = OnFact { analysis, boundary: analysis.boundary(), follows_premises: false };
    Search::new(analysis.cfg(), analysis.direction(), &[(block, side)], fact, question)
}

/// The same, but it goes on through what the fact depends on. One premise is enough for a fact, so
/// one path in its favour shows that a may-analysis has it.
pub fn derivations<A: KillGen>(
    analysis: &A,
    block: BlockId,
    side: Side,
    fact: A::Fact,
) -> Search<'_, A::Fact> {
    let question = OnFact { analysis, boundary: analysis.boundary(), follows_premises: true };
    Search::new(analysis.cfg(), analysis.direction(), &[(block, side)], fact, question)
}

/// The nearest blocks that `assign` a variable: those before the starts, or for `Backward` after.
pub fn assignments<'a>(
    cfg: &'a Cfg,
    direction: Direction,
    starts: &[(BlockId, Side)],
    x: Var,
    assigns: impl Fn(BlockId) -> bool + 'a,
) -> Search<'a, Var> {
    Search::new(cfg, direction, starts, x, OnVariable { cfg, assigns })
}

struct OnFact<'a, A: KillGen> {
    analysis: &'a A,
    boundary: BitSet<A::Fact>,
    follows_premises: bool,
}

impl<A: KillGen> OnFact<'_, A> {
    fn wanted(&self, verdict: Verdict<A::Fact>) -> Verdict<A::Fact> {
        if self.follows_premises { verdict } else { Verdict { premises: Vec::new(), ..verdict } }
    }
}

impl<A: KillGen> Question<A::Fact> for OnFact<'_, A> {
    fn at_block(&self, block: BlockId, fact: A::Fact) -> Verdict<A::Fact> {
        self.wanted(verdict(self.analysis, block, fact))
    }

    fn at_call(&self, call: &Call, way: Way, fact: A::Fact) -> Verdict<A::Fact> {
        self.wanted(call_verdict(self.analysis, call, way, fact))
    }

    fn at_boundary(&self, fact: A::Fact) -> bool {
        self.boundary.contains(fact)
    }

    fn outside(&self, routine: RoutineId, fact: A::Fact) -> bool {
        self.analysis.outside(routine).contains(fact)
    }

    fn is_local(&self, fact: A::Fact) -> bool {
        self.analysis.scopes().local.contains(fact)
    }

    fn is_set_by(&self, call: &Call, fact: A::Fact) -> bool {
        let mut links =
            self.analysis.cfg().passed(call).filter_map(|(x, a)| self.analysis.argument(x, a));
        !self.is_local(fact) || links.any(|link| link.fact == fact)
    }
}

struct OnVariable<'a, P> {
    cfg: &'a Cfg,
    assigns: P,
}

impl<P: Fn(BlockId) -> bool> Question<Var> for OnVariable<'_, P> {
    fn at_block(&self, block: BlockId, _: Var) -> Verdict<Var> {
        Verdict { settled: (self.assigns)(block).then_some(true), premises: Vec::new() }
    }

    fn at_call(&self, _: &Call, way: Way, x: Var) -> Verdict<Var> {
        let passes = self.is_local(x) == (way == Way::Around);
        Verdict { settled: (!passes).then_some(true), premises: Vec::new() }
    }

    fn at_boundary(&self, _: Var) -> bool {
        true
    }

    fn outside(&self, _: RoutineId, _: Var) -> bool {
        true
    }

    fn is_local(&self, x: Var) -> bool {
        self.cfg.terms.owner(x).is_some()
    }

    fn is_set_by(&self, _: &Call, _: Var) -> bool {
        false
    }
}
