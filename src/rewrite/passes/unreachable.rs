//! `unreachable`: removes what no path from the start leads to. A test stays if a jump leads into one
//! of its bodies.

use crate::cfg::{BlockId, BlockKind};
use crate::diagnostic::Code;
use crate::ids::Ids;
use crate::rewrite::Plan;
use crate::rewrite::writer::can_remove;
use crate::snapshot::Snapshot;
use crate::syntax::{Body, StatementKind};

pub fn remove_among(snapshot: &Snapshot, among: Ids<BlockId>) -> Plan<'_> {
    let mut plan = Plan::new(snapshot);
    if !among.clone().all(|block| snapshot.cfg().is_reachable(block)) {
        remove_in(&mut plan, snapshot.syntax.program(), &among, false);
    }
    plan
}

fn remove_in(plan: &mut Plan, body: &Body, among: &Ids<BlockId>, is_nested: bool) {
    let (snapshot, cfg) = (plan.snapshot, plan.snapshot.cfg());
    let goes = |block| {
        among.contains(block)
            && !cfg.is_reachable(block)
            && !snapshot.allows(Code::Unreachable, block)
    };
    for (index, statement) in body.statements.iter().enumerate() {
        let blocks = cfg.blocks_in(statement.phrases());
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
            for block in statement.head().into_iter().flat_map(|head| cfg.blocks_of(head)) {
                let is_needed = is_compound && matches!(cfg.kind(block), BlockKind::Test(_));
                if goes(block) && !is_needed && can_remove(snapshot, block) {
                    remove(plan, block);
                }
            }
            statement.bodies().for_each(|inner| remove_in(plan, inner, among, true));
        }
    }
}

fn remove(plan: &mut Plan, block: BlockId) {
    plan.remove(block);
    plan.because(block, || "removed, as no path from the start leads to it".into());
}
