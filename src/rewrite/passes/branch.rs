//! `branch`: drops a branch or a loop that is never taken.

use crate::cfg::BlockId;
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
    /// Which of its bodies is all that it does.
    pub kept: Option<usize>,
}

impl Decided<'_> {
    pub fn title(self) -> &'static str {
        match (&self.statement.kind, self.kept) {
            (StatementKind::While(_), _) => "Drop the loop that is never entered",
            (StatementKind::Repeat(_), _) => "Drop the loop, and keep its body once",
            (StatementKind::If(_, None), Some(_)) => "Drop the test that is always true",
            _ => "Drop the branch that is never taken",
        }
    }
}

pub fn find(snapshot: &Snapshot, blocks: Ids<BlockId>) -> Vec<Decided<'_>> {
    let decide = |(test, truth): (BlockId, bool)| {
        let statement = snapshot.syntax.place(snapshot.cfg().blocks[test].phrase)?.statement();
        let kept = match (&statement.kind, truth) {
            (StatementKind::If(..) | StatementKind::Repeat(_), true) => 0,
            (StatementKind::If(..) | StatementKind::While(_), false) => 1,
            _ => return None,
        };
        let kept =
            statement.bodies().nth(kept).filter(|body| !body.statements.is_empty()).map(|_| kept);
        let is_allowed = snapshot.directives.allows(Code::ConstantCondition, snapshot.span(test));
        (!is_allowed).then_some(Decided { test, truth, statement, kept })
    };
    constant_condition::find(snapshot, blocks).into_iter().filter_map(decide).collect()
}

pub fn drop<'a>(snapshot: &'a Snapshot, mut decided: Vec<Decided>) -> Plan<'a> {
    let mut plan = Plan::new(snapshot);
    decided.sort_by_key(|decided| decided.statement.first);
    // One statement inside another has to wait for the next round.
    decided.dedup_by(|inner, outer| inner.statement.first <= outer.statement.last);
    for Decided { test, truth, statement, kept } in decided {
        let outcome = match kept {
            Some(body) => {
                plan.unwrapped.insert(statement.first, body);
                "only the statements that run are kept"
            }
            None => {
                plan.removed.insert(statement.first);
                "its statement is removed"
            }
        };
        plan.because(test, format!("always {truth}, so {outcome}"));
    }
    plan
}
