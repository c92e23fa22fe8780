//! The available expressions that are written more than once. It is the part of that analysis that
//! `redundant-computation` needs: the first time that a path comes to an expression's only
//! occurrence, it has not computed it. Nor is one ever available that no block generates, such as the
//! `i + 1` of `i := i + 1`. Most expressions are of these two kinds, so the sets are small.
//!
//! Unlike the textbook's analysis, it generates nothing on the right side of an `and` or an `or`,
//! which a run may skip.

use std::sync::Arc;

use crate::analyses::containing::Containing;
use crate::analyses::{Choices, Posed, Program};
use crate::cfg::{BlockId, Cfg, ExprId, Term};
use crate::dataflow::{Direction, Effect, KillGen, Scopes};
use crate::ids::{IndexVec, define_index_type, index_vec};
use crate::lattice::{BitSet, Combine, Members};

define_index_type! {
    /// An expression's number among the repeated ones.
    pub struct Repeated = u32;
}

pub struct RepeatedExpressions {
    program: Arc<Program>,
    facts: IndexVec<ExprId, Option<Repeated>>,
    containing: Containing<Repeated>,
}

impl RepeatedExpressions {
    /// `None` if `e` is written only once, or never generated.
    pub fn fact(&self, e: ExprId) -> Option<Repeated> {
        self.facts[e]
    }
}

impl KillGen for RepeatedExpressions {
    type Fact = Repeated;

    fn cfg(&self) -> &Cfg {
        &self.program.cfg
    }

    fn direction(&self) -> Direction {
        Direction::Forward
    }

    fn combine(&self) -> Combine {
        Combine::Intersection
    }

    fn universe(&self) -> &BitSet<Repeated> {
        &self.containing.all
    }

    fn boundary(&self) -> BitSet<Repeated> {
        self.universe().emptied()
    }

    fn effect(&self, block: BlockId, effect: &mut impl Effect<Repeated>) {
        let changed = self.containing.changed_by(self.cfg(), block);
        effect.kill(changed);
        self.cfg().surely_computes(block, &mut |e| {
            if let Some(fact) = self.fact(e).filter(|&fact| !changed.contains(fact)) {
                effect.generate(Members::One(fact));
            }
        });
    }

    fn scopes(&self) -> &Scopes<Repeated> {
        self.containing.scopes(self.cfg())
    }
}

impl Posed for RepeatedExpressions {
    fn new(program: Arc<Program>, _: &Choices) -> RepeatedExpressions {
        let cfg = &program.cfg;
        let mut repeated: IndexVec<Repeated, ExprId> = IndexVec::new();
        let facts: IndexVec<ExprId, _> = repeated_and_generated(cfg)
            .iter_enumerated()
            .map(|(e, &is_fact)| is_fact.then(|| repeated.push(e)))
            .collect();
        let containing = Containing::new(&cfg.terms, repeated.len(), |e| facts[e]);
        RepeatedExpressions { program, facts, containing }
    }
}

/// For each expression, whether it is written twice, and some block computes it without changing it.
fn repeated_and_generated(cfg: &Cfg) -> IndexVec<ExprId, bool> {
    let count = cfg.terms.expressions().len();
    let mut occurrences: IndexVec<ExprId, u32> = index_vec![0; count];
    for &e in cfg.ids().flat_map(|block| cfg.computes(block)) {
        occurrences[e] += 1;
    }
    let mut is_generated = index_vec![false; count];
    // The latest block to compute it changes it. Operands come first, and are repeated too.
    let mut is_changed: IndexVec<ExprId, bool> = index_vec![false; count];
    for block in cfg.ids() {
        for &e in cfg.computes(block).iter().filter(|&&e| occurrences[e] > 1) {
            is_changed[e] = cfg.terms.operands(Term::Expression(e)).any(|operand| match operand {
                Term::Variable(x) => cfg.may_define(block).contains(x),
                Term::Expression(inner) => is_changed[inner],
                _ => false,
            });
            is_generated[e] |= !is_changed[e];
        }
    }
    is_generated
}

#[cfg(test)]
mod tests {
    use super::RepeatedExpressions;
    use crate::analyses::sets::available_expressions::AvailableExpressions;
    use crate::cfg::Term;
    use crate::dataflow::Side;
    use crate::testing::{for_programs, snapshot};

    #[test]
    fn it_agrees_with_available_expressions_on_all_that_no_run_skips() {
        let mut redundant = 0;
        for_programs(500, |_, text, _| {
            let snapshot = snapshot(text);
            let all = snapshot.solution::<AvailableExpressions>();
            let repeated = snapshot.solution::<RepeatedExpressions>();
            let mut guarded = Vec::new();
            for block in snapshot.cfg().ids() {
                snapshot.cfg().walk(&snapshot.syntax, block, &mut |occurrence| {
                    guarded.extend(occurrence.is_guarded.then_some(occurrence.term));
                    true
                });
            }
            for block in snapshot.cfg().ids().filter(|&block| snapshot.cfg().is_reachable(block)) {
                for &e in snapshot.cfg().computes(block) {
                    let is_available = all.at(block, Side::Entry).contains(e);
                    let fact = repeated.analysis.fact(e);
                    let is_found =
                        fact.is_some_and(|f| repeated.at(block, Side::Entry).contains(f));
                    let may_be_skipped = guarded.contains(&Term::Expression(e));
                    assert!(is_found == is_available || (is_available && may_be_skipped), "{text}");
                    redundant += usize::from(is_available);
                }
            }
        });
        assert!(redundant > 100, "{redundant}");
    }
}
