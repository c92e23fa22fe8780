//! Checks the graph of a rewritten text against the plan, edge by edge.
//!
//! From each block that stays, each edge must lead through the planned new statements to the block
//! that the old edge led to, once what goes is passed over.

use std::mem::discriminant;

use crate::cfg::{BlockId, Cfg, Edge, EdgeKind, Node};
use crate::ids::{IndexVec, index_vec};
use crate::rewrite::plan::{InsertionId, Plan};
use crate::syntax::Syntax;

/// What the writer meant a block of the new text to be.
#[derive(Clone, Copy)]
pub enum Meant {
    Kept(BlockId),
    /// A `skip` in the place of a block that goes, so that its body is not left empty.
    Skip(BlockId),
    Inserted(InsertionId),
}

/// By the blocks of the new text.
pub type Written = IndexVec<BlockId, Meant>;

/// Each block that stays, as it was and as it is.
pub fn kept(written: &Written) -> impl Iterator<Item = (BlockId, BlockId)> {
    written.iter_enumerated().filter_map(|(new, &meant)| match meant {
        Meant::Kept(old) => Some((old, new)),
        Meant::Skip(_) | Meant::Inserted(_) => None,
    })
}

pub fn is_as_planned(plan: &Plan, written: &Written, syntax: &Syntax, cfg: &Cfg) -> bool {
    if written.len() != cfg.blocks.len() {
        return false;
    }
    let (snapshot, old_cfg) = (plan.snapshot, plan.snapshot.cfg());
    let mut is_skip = index_vec![false; old_cfg.blocks.len()];
    for meant in written {
        if let Meant::Skip(old) = *meant {
            is_skip[old] = true;
        }
    }
    let reader = Reader { plan, written, cfg, is_skip };

    let label = |syntax: &Syntax, cfg: &Cfg, block: BlockId| {
        syntax.written_label(cfg.blocks[block].phrase).map(|(label, _)| label)
    };
    let is_right = |(new, &meant): (BlockId, &Meant)| match meant {
        Meant::Kept(old) => {
            plan.bypass(old).is_none()
                // A bare `input` changes its meaning with the last `output`.
                && old_cfg.reads_input(old) == cfg.reads_input(new)
                // So does `{x = 0}` with the last `:=`.
                && discriminant(old_cfg.kind(old)) == discriminant(cfg.kind(new))
                && label(&snapshot.syntax, old_cfg, old) == label(syntax, cfg, new)
                && reader.agree(old_cfg.graph.outgoing(Node::Block(old)), Node::Block(new))
        }
        Meant::Skip(old) => {
            let found = reader.ways(Node::Block(new));
            plan.bypass(old).is_some_and(|edge| found.eq([(EdgeKind::Next, reader.planned(edge))]))
        }
        Meant::Inserted(_) => true,
    };
    reader.agree(old_cfg.graph.outgoing(Node::Start), Node::Start)
        && written.iter_enumerated().all(is_right)
}

/// Whether each name that is hidden somewhere, before or after, still stands for its variable.
pub fn keeps_scopes(plan: &Plan, written: &Written, syntax: &Syntax, cfg: &Cfg) -> bool {
    fn names(cfg: &Cfg, block: BlockId) -> impl Iterator<Item = &str> {
        cfg.reads(block).iter().copied().chain(cfg.defined(block)).map(|x| cfg.terms.name(x))
    }
    let (before, after) = (&plan.snapshot.syntax.scopes, &syntax.scopes);
    let is_same = |(new, &meant): (BlockId, &Meant)| {
        names(cfg, new).all(|name| match meant {
            Meant::Kept(old) if before.is_shared(name) || after.is_inner(name) => {
                names(plan.snapshot.cfg(), old).any(|known| known == name)
            }
            _ => !after.is_inner(name),
        })
    };
    (before.is_empty() && after.is_empty()) || written.iter_enumerated().all(is_same)
}

/// The new statements along an edge, and the node of the old graph that comes after them. `None`
/// for an edge that goes round in a circle.
type Way = Option<(Vec<InsertionId>, Node)>;

struct Reader<'a> {
    plan: &'a Plan<'a>,
    written: &'a Written,
    cfg: &'a Cfg,
    /// By the blocks of the old text.
    is_skip: IndexVec<BlockId, bool>,
}

impl Reader<'_> {
    fn agree(&self, old: &[Edge], new: Node) -> bool {
        self.ways(new).eq(old.iter().map(|&edge| (edge.kind, self.planned(edge))))
    }

    fn planned(&self, mut edge: Edge) -> Way {
        let mut statements = Vec::new();
        for _ in 0..=self.is_skip.len() {
            statements.extend(self.plan.on_edges.get(&edge).into_iter().flatten());
            let block = edge.to.block().filter(|&block| !self.is_skip[block]);
            match block.and_then(|block| self.plan.bypass(block)) {
                Some(next) => edge = next,
                None => return Some((statements, edge.to)),
            }
        }
        None
    }

    fn ways(&self, new: Node) -> impl Iterator<Item = (EdgeKind, Way)> {
        self.cfg.graph.outgoing(new).iter().map(|&edge| (edge.kind, self.found(edge)))
    }

    fn found(&self, mut edge: Edge) -> Way {
        let mut statements = Vec::new();
        for _ in 0..=self.written.len() {
            let Some(block) = edge.to.block() else { return Some((statements, edge.to)) };
            match (self.written[block], self.cfg.graph.outgoing(edge.to)) {
                (Meant::Kept(old) | Meant::Skip(old), _) => {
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
