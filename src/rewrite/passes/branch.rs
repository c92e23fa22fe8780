//! `branch`: drops a branch or a loop that is never taken.

use crate::analyses::Posed;
use crate::analyses::values::constant_propagation::ConstantPropagation;
use crate::analyses::values::sparse;
use crate::cfg::{BlockId, EdgeKind};
use crate::diagnostic::Code;
use crate::ids::Ids;
use crate::lints::{constant_condition, impossible_branch};
use crate::rewrite::Plan;
use crate::snapshot::Snapshot;
use crate::syntax::{Action, Jump, Statement, StatementKind, Syntax};
use crate::text::Span;

/// A statement whose test always comes out the same.
#[derive(Clone, Copy)]
pub struct Decided<'a> {
    pub test: BlockId,
    pub truth: bool,
    pub statement: &'a Statement,
    /// It is a conditional jump that is always taken.
    jumps: bool,
}

impl Decided<'_> {
    pub fn title(self) -> &'static str {
        match (&self.statement.kind, self.statement.body_when(self.truth)) {
            (StatementKind::Simple, _) if self.jumps => "Drop the test, and always jump",
            (StatementKind::Simple, _) => "Drop the jump that is never taken",
            (StatementKind::While(_), _) => "Drop the loop that is never entered",
            (StatementKind::Repeat(_), _) => "Drop the loop, and keep its body once",
            (StatementKind::If(_, None), Some(_)) => "Drop the test that is always true",
            _ => "Drop the branch that is never taken",
        }
    }
}

pub fn find(snapshot: &Snapshot, blocks: Ids<BlockId>) -> Vec<Decided<'_>> {
    droppable(snapshot, Code::ConstantCondition, constant_condition::find(snapshot, blocks))
}

/// Those that it takes intervals to decide. They have a fix, but the pass leaves them.
pub fn find_by_intervals(snapshot: &Snapshot, blocks: Ids<BlockId>) -> Vec<Decided<'_>> {
    droppable(snapshot, Code::ImpossibleBranch, impossible_branch::find(snapshot, blocks))
}

fn droppable(snapshot: &Snapshot, code: Code, tests: Vec<(BlockId, bool)>) -> Vec<Decided<'_>> {
    let (syntax, cfg) = (&snapshot.syntax, snapshot.cfg());
    let decide = |(test, truth): (BlockId, bool)| {
        let statement = snapshot.statement(test)?;
        let is_allowed =
            snapshot.allows(code, test) || snapshot.is_ambiguous(syntax.span(statement));
        let jumps = matches!(cfg.action(syntax, test),
            Some(Action::Branch(_, destinations)) if destinations[usize::from(truth)].is_some());
        let has_effect = cfg.reads_input(test) || cfg.has_call(test);
        (!is_allowed && !has_effect && can_drop(syntax, statement, truth)).then_some(Decided {
            test,
            truth,
            statement,
            jumps,
        })
    };
    tests.into_iter().filter_map(decide).collect()
}

/// Whether the statement can give way to the body that runs.
fn can_drop(syntax: &Syntax, statement: &Statement, truth: bool) -> bool {
    let leaves = |action: &Action| matches!(action, Action::Jump(Jump::Break | Jump::Continue));
    let is_needed = match statement.kind {
        _ if syntax.goes_round_if(statement) == Some(truth) => true,
        StatementKind::For(_) => true,
        StatementKind::Repeat(_) => {
            statement.phrases().flat_map(|phrase| syntax.phrases[phrase].actions()).any(leaves)
        }
        _ => false,
    };
    let (span, kept) = (syntax.span(statement), statement.body_when(truth));
    let kept = kept.and_then(|body| syntax.body_span(body));
    let goes = |at: usize| {
        let at = Span::new(at, at + 1);
        span.contains(at) && !kept.is_some_and(|kept| kept.contains(at))
    };
    // A jump may lead to what the test does not.
    let mut landings = syntax.jumps.landing_in(Span::new(span.start() + 1, span.end())).iter();
    !is_needed && !landings.any(|&(landing, source)| goes(landing) && !goes(source))
}

pub fn drop<'a>(snapshot: &'a Snapshot, mut decided: Vec<Decided>) -> Plan<'a> {
    decided.sort_by_cached_key(|decided| decided.statement.first);
    // One statement inside another has to wait for the next round.
    decided.dedup_by(|inner, outer| inner.statement.first <= outer.statement.last);
    plan(snapshot, decided)
}

/// Also those that are decided only once others are dropped.
pub fn drop_all(snapshot: &Snapshot) -> Plan<'_> {
    let constants = ConstantPropagation::new(snapshot.program.clone(), snapshot.choices());
    let decided = sparse::decided_tests(&constants).unwrap_or_default();
    plan(snapshot, droppable(snapshot, Code::ConstantCondition, decided))
}

fn plan<'a>(snapshot: &'a Snapshot, decided: Vec<Decided>) -> Plan<'a> {
    let mut plan = Plan::new(snapshot);
    for Decided { test, truth, statement, jumps } in decided {
        plan.always_take(test, if truth { EdgeKind::True } else { EdgeKind::False });
        let outcome = match statement.body_when(truth) {
            Some(_) => "only the statements that run are kept",
            None if jumps => "only its jump is kept",
            None => "its statement is removed",
        };
        plan.because(test, || format!("always {truth}, so {outcome}"));
    }
    plan
}
