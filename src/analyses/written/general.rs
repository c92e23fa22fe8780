//! Rules whose result depends on S in another way than by kill and gen.

use super::changes;
use super::kill_and_gen::{KillAndGen, same};
use super::rules::Applied;
use crate::analyses::sets::analysis::OnSets;
use crate::analyses::why::{Focus, Question};
use crate::analyses::{Fact, Function, Program};
use crate::cfg::{BlockId, Call, Cfg, Row, Term};
use crate::dataflow::{Analysis, Calls, Direction, KillGen, Rule, Scopes, Side, Solution, Way};
use crate::lattice::{Bit, BitSet, Combine, Subset};
use crate::limits;
use crate::syntax::RoutineId;
use crate::syntax::annotations::rules::tree::Kind;

/// It has its own transfer functions. All else is as for kill and gen, but for one thing: what a
/// parameter or a target gets may depend on the variables of its value.
pub struct General<F> {
    pub base: KillAndGen<F>,
    /// The steps that applying a rule may take.
    pub unit: usize,
}

impl<F: Fact> General<F> {
    pub fn applied(&self) -> &Applied {
        &self.base.applied
    }

    fn follows_values(&self) -> bool {
        self.base.is_over(Kind::Var) && self.applied().rules.is_forward
    }
}

impl<F: Fact> Analysis for General<F> {
    type Value = Subset<F>;

    fn cfg(&self) -> &Cfg {
        self.applied().cfg()
    }

    fn direction(&self) -> Direction {
        Analysis::direction(&self.base)
    }

    fn bottom(&self) -> Subset<F> {
        self.base.bottom()
    }

    fn boundary(&self) -> Subset<F> {
        Analysis::boundary(&self.base)
    }

    fn transfer(&self, block: BlockId, value: &mut Subset<F>) {
        value.facts = self.applied().apply(block, &value.facts.clone().cast()).cast();
    }

    fn calls(&self) -> &dyn Calls<Subset<F>> {
        self
    }
}

/// `KillAndGen` binds as if the set had none of those variables. The rules are monotone, so with
/// some of them there can only be more.
impl<F: Fact> Calls<Subset<F>> for General<F> {
    fn enter(&self, call: &Call, value: &mut Subset<F>) {
        let before = value.clone();
        self.base.enter(call, value);
        for (x, a) in self.cfg().passed(call).filter(|_| self.follows_values()) {
            let holds =
                self.applied().keeps(x, a, self.base.starts_with(x), &|y| before.contains(same(y)));
            value.facts.extend(holds.then_some(same(x)));
        }
    }

    fn leave(&self, call: &Call, round: Subset<F>, through: Subset<F>) -> Subset<F> {
        let mut value = self.base.leave(call, round.clone(), through.clone());
        for copy in call.copies().filter(|_| self.follows_values()) {
            let (x, result) = (copy.target, Term::Variable(copy.result));
            let was =
                if self.cfg().globals.contains(x) { &through } else { &round }.contains(same(x));
            let holds = self.applied().keeps(x, result, was, &|y| through.contains(same(y)));
            value.facts.extend(holds.then_some(same(x)));
        }
        value
    }

    fn outside(&self, routine: RoutineId) -> Subset<F> {
        Calls::outside(&self.base, routine)
    }

    fn halted(&self, call: &Call) -> Subset<F> {
        self.base.halted(call)
    }
}

impl<F: Fact> OnSets for General<F> {
    type Fact = F;

    const AFTER: &'static str = "after";

    fn combine(&self) -> Combine {
        self.applied().rules.combine
    }

    fn universe(&self) -> &BitSet<F> {
        KillGen::universe(&self.base)
    }

    fn scopes(&self) -> &Scopes<F> {
        KillGen::scopes(&self.base)
    }

    fn function(&self, blocks: &[BlockId]) -> Function {
        let steps = |&block: &BlockId| {
            (block, self.applied().steps(block).map(|(set, place)| place.simplified(set)).collect())
        };
        Function::Steps(self.direction().along(blocks.iter()).map(steps).collect())
    }

    fn call_rule(&self, call: &Call, way: Way) -> Option<Rule<Bit>> {
        self.base.call_rule(call, way).filter(|_| !self.follows_values())
    }

    fn questions(solution: &Solution<Self>, block: BlockId, focus: Focus) -> Vec<Question<F>> {
        solution.analysis.base.questions(focus, || solution.at(block, Side::Entry).facts)
    }

    fn explain(
        solution: &Solution<Self>,
        program: &Program,
        at: (Row, Side),
        fact: F,
        place: &str,
        reach: usize,
    ) -> String {
        let claim = |verb: &str| format!("{} {verb} {place}", program.quote(fact));
        // Each block of this search takes applying the rules again.
        let reach = (reach / solution.analysis.unit).clamp(1, limits::RULE_WITNESS_BLOCKS);
        changes::explain(solution, solution.analysis.applied(), at, fact, claim, reach)
    }
}
