//! `unreachable`: removes what no path from the start leads to. A test stays if a jump leads into one
//! of its bodies. A procedure that only such code calls stays whole, as one that nothing calls does.

use rustc_hash::FxHashSet;

use crate::cfg::{BlockId, BlockKind};
use crate::diagnostic::Code;
use crate::ids::Ids;
use crate::rewrite::Plan;
use crate::rewrite::writer::can_remove;
use crate::snapshot::Snapshot;
use crate::syntax::{Body, StatementKind};

pub fn remove_among(snapshot: &Snapshot, among: Ids<BlockId>) -> Plan<'_> {
    let mut plan = Plan::new(snapshot);
    let cfg = snapshot.cfg();
    if among.clone().all(|block| cfg.is_reachable(block)) {
        return plan;
    }
    // A procedure that is called in an expression must have a `return a`.
    let reached = cfg.ids().filter(|&block| cfg.is_return(block) && cfg.is_reachable(block));
    let mut in_need =
        FxHashSet::from_iter(cfg.calls.iter().filter_map(|c| c.value.and(Some(c.callee))));
    reached.for_each(|block| _ = in_need.remove(&cfg.routine_of(block)));
    let goes = |block| {
        let is_needed = cfg.is_return(block) && in_need.contains(&cfg.routine_of(block));
        let stays =
            is_needed || cfg.is_reachable(block) || snapshot.allows(Code::Unreachable, block);
        among.contains(block) && !stays
    };
    remove_in(&mut plan, snapshot.syntax.program(), &goes, false);
    plan
}

fn remove_in(plan: &mut Plan, body: &Body, goes: &dyn Fn(BlockId) -> bool, is_nested: bool) {
    let (snapshot, cfg) = (plan.snapshot, plan.snapshot.cfg());
    for (index, statement) in body.statements.iter().enumerate() {
        let blocks = cfg.blocks_in(statement.phrases());
        let is_procedure = matches!(statement.kind, StatementKind::Procedure(_));
        if is_procedure && blocks.clone().next().is_some_and(|entry| !cfg.is_reachable(entry)) {
            continue;
        }
        // The `skip` that ends a body may be all that it has, or all that a jump can land on.
        let is_filler = is_nested
            && index + 1 == body.statements.len()
            && statement.kind == StatementKind::Simple
            && blocks.clone().all(|block| *cfg.kind(block) == BlockKind::Skip);
        let is_compound = statement.head().is_some() && statement.kind != StatementKind::Simple;
        if is_compound && blocks.clone().all(goes) {
            plan.dropped.push(statement.first);
            blocks.for_each(|block| remove(plan, block));
        } else if !is_filler {
            let own = Vec::from_iter(statement.head().into_iter().flat_map(|p| cfg.blocks_of(p)));
            // A block goes with the calls in its expressions, or not at all.
            for clause in own.chunk_by(|&a, &b| cfg.blocks[a].clause == cfg.blocks[b].clause) {
                let is_needed =
                    |block| is_compound && matches!(cfg.kind(block), BlockKind::Test(_));
                if clause.iter().all(|&b| goes(b) && !is_needed(b) && can_remove(snapshot, b)) {
                    clause.iter().for_each(|&block| remove(plan, block));
                }
            }
            statement.bodies().for_each(|inner| remove_in(plan, inner, goes, true));
        }
    }
}

fn remove(plan: &mut Plan, block: BlockId) {
    plan.remove(block);
    plan.because(block, || "removed, as no path from the start leads to it".into());
}
