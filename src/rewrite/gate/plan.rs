//! Checks the graph of a rewritten text against the plan, edge by edge.
//!
//! From each block that stays, each edge must lead through the planned new statements to the block
//! that the old edge led to, once what goes is passed over.

use super::blocks::Comparison;
use super::scopes;
use crate::cfg::{BlockId, BlockKind, Cfg, Edge, EdgeKind, Node};
use crate::rewrite::plan::Plan;
use crate::rewrite::planned::{Meant, Planned, Way};
use crate::syntax::Syntax;

pub fn is_as_planned(planned: &Planned, both: &mut Comparison) -> bool {
    let (plan, written) = (planned.plan, &planned.written);
    let (before, old_cfg) = (&plan.snapshot.syntax, plan.snapshot.cfg());
    let (syntax, cfg) = (&both.new.syntax, both.new.cfg());
    if written.len() != cfg.blocks.len() {
        return false;
    }
    let reader = Reader { planned, cfg };

    let label = |syntax: &Syntax, cfg: &Cfg, block: BlockId| {
        syntax.attached_label(cfg.blocks[block].phrase).map(|(label, _)| label)
    };
    let keeps_label = |old, new| match label(before, old_cfg, old) {
        None if before.jumps.has_labels() => true,
        own => own == label(syntax, cfg, new),
    };
    // It does not matter where a block leads that nothing reaches.
    let is_right = |(new, &meant): (BlockId, &Meant)| match meant {
        Meant::Kept(old) => {
            plan.bypass(old).is_none()
                && keeps_label(old, new)
                && (reader.agree(old_cfg.graph.outgoing(Node::Block(old)), Node::Block(new))
                    || !old_cfg.is_reachable(old))
        }
        Meant::StandIn(old) => {
            let found = reader.ways(Node::Block(new));
            plan.bypass(old).is_some_and(|edge| found.eq([(EdgeKind::Next, planned.way(edge))]))
                || !old_cfg.is_reachable(old)
        }
        Meant::Inserted(_) => true,
    };
    reader.agree(old_cfg.graph.outgoing(Node::Start), Node::Start)
        && written.iter_enumerated().all(is_right)
        && written.iter_enumerated().all(|(new, &meant)| says(plan, both, new, meant))
        && scopes::are_kept(plan, both.new, written)
}

/// Whether a block of the new text has the content that it was meant to have.
fn says(plan: &Plan, both: &mut Comparison, new: BlockId, meant: Meant) -> bool {
    let (before, after) = (both.old, both.new);
    match (meant, after.cfg().kind(new)) {
        // The plan's graph knows nothing of a statement with two readings, which stays as it is.
        (Meant::Kept(old), _) if before.is_ambiguous(before.span(old)) => {
            before.text()[before.span(old)] == after.text()[after.span(new)]
        }
        (Meant::Kept(old), _) => both.blocks(old, new),
        (Meant::StandIn(_), kind) => matches!(kind, BlockKind::Skip | BlockKind::Jump),
        (Meant::Inserted(id), &BlockKind::Assign(x, value)) => {
            let insertion = &plan.insertions[id];
            after.cfg().terms.name(x) == insertion.name && both.terms(None, insertion.value, value)
        }
        (Meant::Inserted(_), _) => false,
    }
}

struct Reader<'a> {
    planned: &'a Planned<'a>,
    cfg: &'a Cfg,
}

impl Reader<'_> {
    fn agree(&self, old: &[Edge], new: Node) -> bool {
        self.ways(new).eq(old.iter().map(|&edge| (edge.kind, self.planned.way(edge))))
    }

    fn ways(&self, new: Node) -> impl Iterator<Item = (EdgeKind, Way)> {
        self.cfg.graph.outgoing(new).iter().map(|&edge| (edge.kind, self.found(edge)))
    }

    fn found(&self, mut edge: Edge) -> Way {
        let mut statements = Vec::new();
        for _ in 0..=self.planned.written.len() {
            let Some(block) = edge.to.block() else { return Some((statements, edge.to)) };
            match (self.planned.written[block], self.cfg.graph.outgoing(edge.to)) {
                (Meant::Kept(old) | Meant::StandIn(old), _) => {
                    return Some((statements, Node::Block(old)));
                }
                (Meant::Inserted(insertion), &[next]) => {
                    statements.push(insertion);
                    edge = next;
                }
                (Meant::Inserted(_), _) => return None,
            }
        }
        None
    }
}
