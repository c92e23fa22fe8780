//! How sets are shown, claimed and compared, for every analysis that has them.

use super::analysis::OnSets;
use crate::analyses::facts::{Fact, Names, Resolved};
use crate::analyses::program::Program;
use crate::analyses::solved::{Elements, Family, Function, Reader, Sets, Solved};
use crate::analyses::value::Value;
use crate::analyses::why::{self, Focus, Question};
use crate::cfg::{BlockId, Call, Row};
use crate::dataflow::{Rule, Side, Solution, Way};
use crate::ids::Id;
use crate::lattice::{Bit, BitSet, Combine, Subset};
use crate::limits;
use crate::syntax::RoutineId;
use crate::syntax::annotations::answer::Answer;

fn facts<F: Fact>(value: &Value) -> &BitSet<F> {
    &value.get::<Subset<F>>().facts
}

/// What a claim lacks, and what it has too many.
fn compare<F: Fact>(program: &Program, right: &BitSet<F>, claimed: &BitSet<F>) -> [Vec<F>; 2] {
    [(right, claimed), (claimed, right)].map(|(a, b)| program.sorted(&a.clone().without(b)))
}

fn seen_from<A: OnSets>(
    analysis: &A,
    routine: RoutineId,
    facts: &BitSet<A::Fact>,
) -> BitSet<A::Fact> {
    let cfg = analysis.cfg();
    if cfg.has_procedures() {
        analysis.scopes().seen_from(cfg, routine, facts)
    } else {
        facts.clone()
    }
}

/// What a row shows.
fn seen_at<A: OnSets>(solution: &Solution<A>, (row, side): (Row, Side)) -> BitSet<A::Fact> {
    let routine = solution.analysis.cfg().routine_of(solution.points.block(row));
    seen_from(&solution.analysis, routine, &solution.at(row, side).facts)
}

impl<A: OnSets> Solved for Solution<A> {
    fn family(&self) -> Family<'_> {
        Family::Sets(self)
    }

    fn seen_from(&self, routine: RoutineId, value: &Value) -> Value {
        self.value(seen_from(&self.analysis, routine, facts(value)).cast())
    }

    fn with_unseen(&self, routine: RoutineId, shown: &Value, rest: &Value) -> Value {
        let mut all = facts(rest).clone().without(&seen_from(&self.analysis, routine, facts(rest)));
        all.union(facts(shown));
        self.value(all.cast())
    }

    fn elements<'a>(
        &self,
        Names { program, .. }: Names<'a>,
        value: &Value,
        reader: Reader,
    ) -> Option<Elements<'a>> {
        let show = if reader == Reader::Json { A::Fact::in_json } else { A::Fact::show };
        let sorted = program.sorted::<A::Fact>(facts(value));
        Some(Box::new(sorted.into_iter().map(move |fact| show(fact, program))))
    }

    fn claimed(&self, names: Names, answer: &Answer, text: &str) -> Resolved<Option<Value>> {
        let Answer::Set(elements) = answer else { return Ok(None) };
        let mut facts = self.analysis.universe().emptied();
        for element in elements {
            let Some(fact) = A::Fact::resolve(element, names, text) else { return Ok(None) };
            facts.insert(fact?);
        }
        Ok(Some(self.value(facts.cast())))
    }

    fn difference(&self, program: &Program, right: &Value, claimed: &Value) -> String {
        let [missing, extra] = compare::<A::Fact>(program, facts(right), facts(claimed));
        let differences = [("is missing", missing), ("should not have", extra)].into_iter();
        let differences = differences.filter(|(_, facts)| !facts.is_empty());
        Vec::from_iter(
            differences.map(|(verb, facts)| format!("{verb} {}", program.quote_all(&facts))),
        )
        .join(", and ")
    }

    fn why_not(
        &self,
        program: &Program,
        at: (Row, Side),
        claimed: &Value,
        reach: usize,
    ) -> Option<String> {
        let [missing, extra] = compare(program, &seen_at(self, at), facts(claimed));
        Some(A::explain(self, program, at, *missing.first().or(extra.first())?, "there", reach))
    }

    fn reasons(&self, program: &Program, block: BlockId, focus: Option<Focus>) -> Vec<String> {
        let questions = match focus {
            Some(focus) => A::questions(self, block, focus),
            None => program
                .sorted(&seen_at(self, (block.into(), Side::Exit)))
                .into_iter()
                .map(Question::After)
                .collect(),
        };
        let after = format!("{} {}", A::AFTER, program.cfg.label(block));
        why::answer(questions, &after, |side, fact, place| {
            A::explain(self, program, (block.into(), side), fact, place, limits::WITNESS_BLOCKS)
        })
    }
}

impl<A: OnSets> Sets for Solution<A> {
    fn combine(&self) -> Combine {
        self.analysis.combine()
    }

    fn domain(&self) -> &'static str {
        A::Fact::DOMAIN
    }

    fn order(&self, program: &Program) -> Vec<Bit> {
        let sorted = program.sorted(self.analysis.universe());
        sorted.into_iter().map(|fact| Bit::new(fact.index())).collect()
    }

    fn show(&self, program: &Program, bit: Bit) -> String {
        A::Fact::from_usize(bit.index()).show(program)
    }

    fn bits(&self, value: &Value) -> BitSet<Bit> {
        facts::<A::Fact>(value).clone().cast()
    }

    fn value(&self, bits: BitSet<Bit>) -> Value {
        Value::new(Subset::<A::Fact> { facts: bits.cast(), combine: self.combine() })
    }

    fn function(&self, blocks: &[BlockId]) -> Function {
        self.analysis.function(blocks)
    }

    fn of_routine(&self, routine: RoutineId) -> Vec<Bit> {
        self.analysis
            .scopes()
            .of_routine(routine)
            .iter()
            .map(|fact| Bit::new(fact.index()))
            .collect()
    }

    fn call_rule(&self, call: &Call, way: Way) -> Option<Rule<Bit>> {
        self.analysis.call_rule(call, way)
    }
}
