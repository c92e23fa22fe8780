//! What a call does to a set. Facts on global variables go through the procedure, and those on the
//! caller's own go round it. The procedure's own variables are new in each call.
//!
//! ```text
//!        call ──────── into ───────▶ entry
//!          │ around                    ┆
//!        return ◀────── out ──────── exit          for a backward analysis, the other way
//! ```

use smallvec::SmallVec;

use super::effect::{Effect, Rule};
use super::flow::Direction;
use super::framework::Calls;
use super::kill_gen::{KillGen, Link, of_new_call};
use crate::cfg::{Call, Var};
use crate::lattice::{BitSet, Combine, Members, Subset};
use crate::syntax::RoutineId;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Way {
    Into,
    Around,
    Out,
}

/// Tells `effect` what becomes of a set on one of its ways.
pub fn call_effect<A: KillGen>(
    analysis: &A,
    call: &Call,
    way: Way,
    effect: &mut impl Effect<A::Fact>,
) {
    let (cfg, scopes) = (analysis.cfg(), analysis.scopes());
    let is_forward = analysis.direction() == Direction::Forward;
    let is_return = way != Way::Around && is_forward == (way == Way::Out);
    // The variables that get their values here, and what follows from that.
    let (bound, links): (SmallVec<[Var; 4]>, SmallVec<[_; 4]>) = match way {
        _ if is_return => call.copies().map(|copy| (copy.result, analysis.result(copy))).unzip(),
        Way::Into => cfg.passed(call).map(|(x, a)| (x, analysis.argument(x, a))).unzip(),
        Way::Around | Way::Out => Default::default(),
    };
    // In a recursion both sides have the same variables, so all is asked before anything changes.
    let ask =
        |link: Link<_>| (link.premises.map(|own| effect.has_any(Members::List(&own))), link.fact);
    let links = SmallVec::<[_; 4]>::from_iter(links.into_iter().flatten().map(ask));

    if is_return || way == Way::Around {
        call.copies().for_each(|copy| analysis.overwrite(copy.target, effect));
    }
    if way == Way::Around {
        effect.kill(Members::Set(&scopes.global));
        analysis.spoil(scopes.changed_by(cfg, call.callee), effect);
    } else {
        effect.kill(Members::Set(&scopes.local));
    }
    if way == Way::Into {
        effect.generate(Members::List(&of_new_call(analysis, call.callee, &bound)));
    }
    for (condition, fact) in links {
        match condition {
            Some(condition) => effect.generate_if(condition, Members::One(fact)),
            None => effect.generate(Members::One(fact)),
        }
    }
}

/// The same, written down.
pub fn call_rule<A: KillGen>(analysis: &A, call: &Call, way: Way) -> Rule<A::Fact> {
    let mut rule = Rule::identity(analysis.universe());
    call_effect(analysis, call, way, &mut rule);
    rule
}

impl<A: KillGen> Calls<Subset<A::Fact>> for A {
    fn enter(&self, call: &Call, value: &mut Subset<A::Fact>) {
        call_effect(self, call, Way::Into, &mut value.facts);
    }

    fn leave(
        &self,
        call: &Call,
        mut round: Subset<A::Fact>,
        mut through: Subset<A::Fact>,
    ) -> Subset<A::Fact> {
        call_effect(self, call, Way::Around, &mut round.facts);
        call_effect(self, call, Way::Out, &mut through.facts);
        through.facts.union(&round.facts);
        through
    }

    fn outside(&self, routine: RoutineId) -> Subset<A::Fact> {
        Subset { facts: KillGen::outside(self, routine), combine: self.combine() }
    }

    fn halted(&self, _: &Call) -> Subset<A::Fact> {
        let (mut facts, local): (BitSet<_>, _) = (self.boundary(), &self.scopes().local);
        // Of the other facts it must say nothing, which is to be ⊥.
        match self.combine() {
            Combine::Union => facts.intersect(local),
            Combine::Intersection => facts.union(&self.universe().clone().without(local)),
        };
        Subset { facts, combine: self.combine() }
    }
}
