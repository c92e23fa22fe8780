//! What it takes to show an analysis on sets. One with kill and gen has all of it already.

use super::reasons::{Reasons, explain};
use crate::analyses::facts::Fact;
use crate::analyses::program::Program;
use crate::analyses::solved::Function;
use crate::analyses::why::{Focus, Question};
use crate::cfg::{BlockId, Call, Row};
use crate::dataflow::{Analysis, KillGen, Rule, Scopes, Side, Solution, Way, call_rule};
use crate::lattice::{Bit, BitSet, Combine, Subset};

/// `KillGen` and `Reasons` say what each of these is.
pub trait OnSets: Analysis<Value = Subset<Self::Fact>> + Sized {
    type Fact: Fact;

    const AFTER: &'static str;

    fn combine(&self) -> Combine;

    fn universe(&self) -> &BitSet<Self::Fact>;

    fn scopes(&self) -> &Scopes<Self::Fact>;

    fn function(&self, blocks: &[BlockId]) -> Function;

    fn call_rule(&self, call: &Call, way: Way) -> Option<Rule<Bit>>;

    fn questions(
        solution: &Solution<Self>,
        block: BlockId,
        focus: Focus,
    ) -> Vec<Question<Self::Fact>>;

    fn explain(
        solution: &Solution<Self>,
        program: &Program,
        at: (Row, Side),
        fact: Self::Fact,
        place: &str,
        reach: usize,
    ) -> String;
}

impl<A: Reasons> OnSets for A {
    type Fact = <A as KillGen>::Fact;

    const AFTER: &'static str = <A as Reasons>::AFTER;

    fn combine(&self) -> Combine {
        KillGen::combine(self)
    }

    fn universe(&self) -> &BitSet<Self::Fact> {
        KillGen::universe(self)
    }

    fn scopes(&self) -> &Scopes<Self::Fact> {
        KillGen::scopes(self)
    }

    fn function(&self, blocks: &[BlockId]) -> Function {
        Function::Rule(self.rule(blocks).cast())
    }

    fn call_rule(&self, call: &Call, way: Way) -> Option<Rule<Bit>> {
        Some(call_rule(self, call, way).cast())
    }

    fn questions(
        solution: &Solution<A>,
        block: BlockId,
        focus: Focus,
    ) -> Vec<Question<Self::Fact>> {
        <A as Reasons>::questions(solution, block, focus)
    }

    fn explain(
        solution: &Solution<A>,
        program: &Program,
        at: (Row, Side),
        fact: Self::Fact,
        place: &str,
        reach: usize,
    ) -> String {
        explain(solution, program, at, fact, place, reach)
    }
}
