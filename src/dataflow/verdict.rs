//! What one block makes of one fact.

use super::across_calls::{Way, call_effect};
use super::effect::Effect;
use super::kill_gen::KillGen;
use crate::cfg::{BlockId, Call};
use crate::ids::Id;
use crate::lattice::Members;

pub struct Verdict<F> {
    /// Whether the block generates the fact or kills it. `None` if it lets it pass.
    pub settled: Option<bool>,
    /// If one of these flows in, the block generates the fact in any case.
    pub premises: Vec<F>,
}

/// For an effect that asks `has_any` before it changes the set.
pub fn verdict<A: KillGen>(analysis: &A, block: BlockId, fact: A::Fact) -> Verdict<A::Fact> {
    let mut probe = Probe { fact, verdict: Verdict { settled: None, premises: Vec::new() } };
    analysis.effect(block, &mut probe);
    probe.verdict
}

/// The same for one of the ways at a call.
pub fn call_verdict<A: KillGen>(
    analysis: &A,
    call: &Call,
    way: Way,
    fact: A::Fact,
) -> Verdict<A::Fact> {
    let mut probe = Probe { fact, verdict: Verdict { settled: None, premises: Vec::new() } };
    call_effect(analysis, call, way, &mut probe);
    probe.verdict
}

/// Follows one fact through a block's effect.
struct Probe<F> {
    fact: F,
    verdict: Verdict<F>,
}

impl<F: Id> Effect<F> for Probe<F> {
    type Condition = Vec<F>;

    fn kill(&mut self, facts: Members<F>) {
        if facts.contains(self.fact) {
            self.verdict = Verdict { settled: Some(false), premises: Vec::new() };
        }
    }

    fn generate(&mut self, facts: Members<F>) {
        if facts.contains(self.fact) {
            self.verdict.settled = Some(true);
        }
    }

    fn has_any(&self, facts: Members<F>) -> Vec<F> {
        facts.to_vec()
    }

    fn generate_if(&mut self, premises: Vec<F>, facts: Members<F>) {
        if facts.contains(self.fact) {
            self.verdict.premises.extend(premises);
        }
    }
}
