//! Where a plan says that each edge is to lead, once what goes is passed over.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::cfg::{BlockId, Cfg, Edge, EdgeKind, Node};
use crate::ids::{IndexVec, index_vec};
use crate::rewrite::gotos;
use crate::rewrite::listing::{Listing, Wish};
use crate::rewrite::plan::{InsertionId, Plan};
use crate::syntax::Syntax;

/// What the writer meant a block of the new text to be.
#[derive(Clone, Copy)]
pub enum Meant {
    Kept(BlockId),
    /// In the place of a block that goes: a `skip`, so that its body is not left empty, or the `goto`
    /// that is left of a test.
    StandIn(BlockId),
    Inserted(InsertionId),
}

impl Meant {
    fn old(self) -> Option<BlockId> {
        match self {
            Meant::Kept(old) | Meant::StandIn(old) => Some(old),
            Meant::Inserted(_) => None,
        }
    }
}

/// By the blocks of the new text.
pub type Written = IndexVec<BlockId, Meant>;

/// The new statements along an edge, and the node of the old graph that comes after them. `None`
/// for an edge that goes round in a circle.
pub type Way = Option<(Vec<InsertionId>, Node)>;

pub struct Planned<'a> {
    pub plan: &'a Plan<'a>,
    pub written: Written,
    /// By the blocks of the old text.
    has_stand_in: IndexVec<BlockId, bool>,
}

impl<'a> Planned<'a> {
    pub fn new(plan: &'a Plan<'a>, written: Written) -> Planned<'a> {
        let mut has_stand_in = index_vec![false; plan.snapshot.cfg().blocks.len()];
        for meant in &written {
            if let Meant::StandIn(old) = *meant {
                has_stand_in[old] = true;
            }
        }
        Planned { plan, written, has_stand_in }
    }

    /// Each block that stays, as it was and as it is.
    pub fn kept(&self) -> impl Iterator<Item = (BlockId, BlockId)> {
        self.written.iter_enumerated().filter_map(|(new, &meant)| match meant {
            Meant::Kept(old) => Some((old, new)),
            Meant::StandIn(_) | Meant::Inserted(_) => None,
        })
    }

    pub fn way(&self, mut edge: Edge) -> Way {
        let mut statements = Vec::new();
        for _ in 0..=self.has_stand_in.len() {
            statements.extend(self.plan.on_edges.get(&edge).into_iter().flatten());
            let block = edge.to.block().filter(|&block| !self.has_stand_in[block]);
            match block.and_then(|block| self.plan.bypass(block)) {
                Some(next) => edge = next,
                None => return Some((statements, edge.to)),
            }
        }
        None
    }

    /// Gives a rewritten bare text the numbers of its lines, and its `goto`s the labels to go to.
    pub fn numbered(&self, listing: &Listing, bare: Syntax) -> Option<Syntax> {
        let (snapshot, edges) = (self.plan.snapshot, self.edges_to_labels());
        if snapshot.syntax.marks.numbers.is_empty() {
            return gotos::retarget(bare, &edges);
        }
        let targets = FxHashSet::from_iter(edges.iter().filter_map(|edge| edge.to.block()));
        let (cfg, is_full) = (Cfg::of_draft(&bare), listing.is_full());
        let numbered = listing.numbered(bare, |phrase| {
            let block = cfg.blocks_of(phrase).next()?;
            let old = self.written.get(block)?.old().map(|old| snapshot.cfg().blocks[old].phrase);
            match old {
                _ if targets.contains(&block) => Some(Wish::Any(old)),
                Some(old) => Some(Wish::AsBefore(old)),
                None => is_full.then_some(Wish::Any(None)),
            }
        });
        gotos::retarget(numbered, &edges)
    }

    /// The edges of the new graph that are written like `goto 7`.
    fn edges_to_labels(&self) -> Vec<Edge> {
        let (syntax, cfg) = (&self.plan.snapshot.syntax, self.plan.snapshot.cfg());
        if !syntax.jumps.has_labels() {
            return Vec::new();
        }
        let pairs = || self.written.iter_enumerated().filter_map(|(new, m)| Some((m.old()?, new)));
        let now = FxHashMap::from_iter(pairs());
        // New statements are written just ahead of the block that they are for.
        let target = |edge: Edge| match self.way(edge)? {
            (new, Node::Block(old)) => {
                Some(Node::Block(now.get(&old)?.index().checked_sub(new.len())?.into()))
            }
            (_, end) => Some(end),
        };
        let mut edges = Vec::new();
        for (old, new) in pairs() {
            let decided = self.plan.decided.get(&old);
            for &edge in cfg.graph.outgoing(Node::Block(old)) {
                let kind = match decided {
                    None if !self.has_stand_in[old] => edge.kind,
                    Some(&taken) if taken == edge.kind => EdgeKind::Next,
                    _ => continue,
                };
                if gotos::names_label(syntax, cfg, edge) {
                    edges.extend(target(edge).map(|to| Edge { from: Node::Block(new), kind, to }));
                }
            }
        }
        edges
    }
}
