//! `branch`: drops a branch or a loop that is never taken.

use crate::analyses::Posed;
use crate::analyses::values::constant_propagation::ConstantPropagation;
use crate::analyses::values::sparse;
use crate::cfg::{BlockId, EdgeKind};
use crate::diagnostic::Code;
use crate::ids::Ids;
use crate::lints::constant_condition;
use crate::rewrite::Plan;
use crate::snapshot::Snapshot;
use crate::syntax::{Statement, StatementKind};

/// A statement whose test always comes out the same.
#[derive(Clone, Copy)]
pub struct Decided<'a> {
    pub test: BlockId,
    pub truth: bool,
    pub statement: &'a Statement,
}

impl Decided<'_> {
    pub fn title(self) -> &'static str {
        match (&self.statement.kind, self.statement.body_when(self.truth)) {
            (StatementKind::While(_), _) => "Drop the loop that is never entered",
            (StatementKind::Repeat(_), _) => "Drop the loop, and keep its body once",
            (StatementKind::If(_, None), Some(_)) => "Drop the test that is always true",
            _ => "Drop the branch that is never taken",
        }
    }
}

pub fn find(snapshot: &Snapshot, blocks: Ids<BlockId>) -> Vec<Decided<'_>> {
    droppable(snapshot, constant_condition::find(snapshot, blocks))
}

fn droppable(snapshot: &Snapshot, tests: Vec<(BlockId, bool)>) -> Vec<Decided<'_>> {
    let decide = |(test, truth): (BlockId, bool)| {
        let statement = snapshot.statement(test)?;
        let never_ends = matches!(
            (&statement.kind, truth),
            (StatementKind::While(_), true) | (StatementKind::Repeat(_), false)
        );
        let is_allowed = snapshot.allows(Code::ConstantCondition, test)
            || snapshot.is_ambiguous(snapshot.syntax.span(statement));
        (!never_ends && !is_allowed && !snapshot.cfg().reads_input(test)).then_some(Decided {
            test,
            truth,
            statement,
        })
    };
    tests.into_iter().filter_map(decide).collect()
}

pub fn drop<'a>(snapshot: &'a Snapshot, mut decided: Vec<Decided>) -> Plan<'a> {
    decided.sort_by_key(|decided| decided.statement.first);
    // One statement inside another has to wait for the next round.
    decided.dedup_by(|inner, outer| inner.statement.first <= outer.statement.last);
    plan(snapshot, decided)
}

/// Also those that are decided only once others are dropped.
pub fn drop_all(snapshot: &Snapshot) -> Plan<'_> {
    let constants = ConstantPropagation::new(snapshot.program.clone(), snapshot.choices());
    plan(snapshot, droppable(snapshot, sparse::decided_tests(&constants).unwrap_or_default()))
}

fn plan<'a>(snapshot: &'a Snapshot, decided: Vec<Decided>) -> Plan<'a> {
    let mut plan = Plan::new(snapshot);
    for Decided { test, truth, statement } in decided {
        plan.always_take(test, if truth { EdgeKind::True } else { EdgeKind::False });
        let outcome = match statement.body_when(truth) {
            Some(_) => "only the statements that run are kept",
            None => "its statement is removed",
        };
        plan.because(test, || format!("always {truth}, so {outcome}"));
    }
    plan
}
