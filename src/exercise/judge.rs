//! Whether a drawn program makes a good exercise, and how hard that is.

use super::draft::Draft;
use super::theme::{Lesson, Theme};
use crate::analyses::{Instance, Reader, Value};
use crate::cfg::{BlockId, BlockKind, Cfg};
use crate::dataflow::trace::{Method, Order, Solver};
use crate::dataflow::{Side, tracer};
use crate::diagnostic::Code;
use crate::limits;
use crate::lints;
use crate::snapshot::Snapshot;

/// How much work it is to answer a sheet.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Effort {
    /// In all its answers together.
    pub facts: usize,
    /// Of round-robin in flow order, without those that change nothing.
    pub rounds: usize,
}

/// What can be told before a program is parsed. Most that are drawn fail here.
pub fn has_right_shape(theme: &Theme, draft: &Draft) -> bool {
    let size = draft.blocks.len();
    let conditionals = usize::from(size >= theme.branches_from)..=(size - 1) / 5;
    // A short loop may have no room to carry a value round beside the lesson.
    let may_idle = size <= 8 && draft.body().len() == 1 && theme.lesson != Lesson::None;
    // Nor has the shortest room for both a faint variable and a needed one.
    let may_be_faint = size == 6 && theme.finding == Some(Code::FaintAssignment);
    conditionals.contains(&draft.conditionals())
        && draft.is_tidy()
        && (draft.carries_a_value() || may_idle)
        && (draft.uses_its_loop() || may_be_faint)
}

pub struct Candidate<'a> {
    pub theme: &'a Theme,
    pub draft: &'a Draft,
    pub snapshot: &'a Snapshot,
    pub instance: Instance<'a>,
}

/// The most important first. That is also the order in which they are cheapest to tell.
const WISHES: [fn(&Candidate) -> bool; 5] = [
    |candidate| candidate.has_small_answers(),
    |candidate| candidate.has_varied_answers(),
    |candidate| candidate.takes_a_few_rounds(),
    |candidate| candidate.is_sensible(),
    |candidate| candidate.teaches_its_lesson(),
];

impl Candidate<'_> {
    /// The wishes from the first one that it fails, so 0 for a good exercise.
    pub fn shortfall(&self) -> usize {
        WISHES.iter().skip_while(|wish| wish(self)).count()
    }

    pub fn effort(&self) -> Effort {
        Effort { facts: self.answers().iter().map(Vec::len).sum(), rounds: self.rounds() }
    }

    fn cfg(&self) -> &Cfg {
        self.snapshot.cfg()
    }

    fn size(&self) -> usize {
        self.cfg().blocks.len()
    }

    fn tests(&self) -> impl Iterator<Item = BlockId> {
        self.cfg().ids().filter(|&block| matches!(self.cfg().kind(block), BlockKind::Test(_)))
    }

    /// The members of a set, or what a state says of the variables that are not ⊤.
    fn facts(&self, value: &Value) -> Vec<String> {
        self.instance.elements(value, Reader::Hint).into_iter().flatten().collect()
    }

    fn answers(&self) -> Vec<Vec<String>> {
        let values = self.instance.entries_and_exits(self.cfg().ids());
        values.iter().flatten().map(|value| self.facts(value)).collect()
    }

    fn rounds(&self) -> usize {
        let method = Method { solver: Solver::RoundRobin, order: Order::Flow, unknowns: None };
        tracer::trace(&self.instance, self.instance.points(), method).map_or(0, |trace| {
            trace.transitions().filter(|&(before, step)| *before != step.values).count()
        })
    }

    fn has_small_answers(&self) -> bool {
        let largest = self.theme.largest * self.size().max(10) / 10;
        self.answers().iter().all(|facts| facts.len() <= largest)
    }

    /// No one answer, such as the empty set, earns more than three fifths of the marks.
    fn has_varied_answers(&self) -> bool {
        let answers = self.answers();
        let times = |answer| answers.iter().filter(|&other| other == answer).count();
        let different = (0..answers.len()).filter(|&n| !answers[..n].contains(&answers[n]));
        different.count() >= if self.size() < 8 { 3 } else { 4 }
            && answers.iter().all(|answer| 5 * times(answer) <= 3 * answers.len())
    }

    fn takes_a_few_rounds(&self) -> bool {
        let most = if self.instance.solved.widening().is_some() { 5 } else { 3 };
        (self.theme.rounds..=most).contains(&self.rounds())
    }

    fn findings(&self) -> Vec<Code> {
        // With a `tainted` directive, that finding says only that the program prints its input.
        let found = lints::diagnostics(self.snapshot, &[Code::TaintedOutput], limits::DIAGNOSTICS);
        found.iter().map(|finding| finding.code).collect()
    }

    /// Nothing in it is needless or cannot happen, except a little of what the analysis is to find.
    fn is_sensible(&self) -> bool {
        let findings = self.findings();
        let most = if self.theme.finding == Some(Code::DeadAssignment) { 1 } else { 3 };
        // Parity, say, may see that a branch is never taken, where the findings do not.
        let is_reached = |block| {
            self.instance.elements(&self.instance.at(block, Side::Exit), Reader::Hint).is_some()
        };
        self.cfg().ids().all(is_reached)
            && findings.len() <= most
            && findings.iter().all(|&code| Some(code) == self.theme.finding)
    }

    fn teaches_its_lesson(&self) -> bool {
        match self.theme.lesson {
            Lesson::None => true,
            Lesson::Finding => !self.findings().is_empty(),
            Lesson::FactAtTest => {
                self.tests().any(|test| !self.facts(&self.instance.at(test, Side::Exit)).is_empty())
            }
            Lesson::ValueInLoop => {
                self.draft.body().any(|place| self.computes_known_value(BlockId::new(place)))
            }
        }
    }

    fn computes_known_value(&self, block: BlockId) -> bool {
        let after = self.instance.at(block, Side::Exit);
        let known = self.instance.states().and_then(|states| states.below_top(&after));
        !self.cfg().reads(block).is_empty()
            && self.cfg().assigned(block).zip(known).is_some_and(|(x, known)| known.contains(&x))
    }
}
