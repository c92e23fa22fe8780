//! Where in the tree a plan's changes to the graph would have to be written. This is a proposal:
//! the tree does not show all the flow, and reading back has the last word.

use std::collections::{BTreeMap, BTreeSet};

use crate::cfg::{BlockId, Edge, EdgeKind};
use crate::rewrite::plan::{InsertionId, Plan};
use crate::syntax::{Body, PhraseId, StatementKind};

/// Statements are named by their first phrase.
#[derive(Default)]
pub struct Places<'a> {
    pub removed: BTreeSet<PhraseId>,
    /// Statements that give way to one of their bodies.
    pub unwrapped: BTreeMap<PhraseId, &'a Body>,
    /// New statements ahead of a statement, and at the end of a loop's body.
    pub before: BTreeMap<PhraseId, Vec<InsertionId>>,
    pub appended: BTreeMap<PhraseId, Vec<InsertionId>>,
}

impl<'a> Places<'a> {
    /// `None` if something has no place.
    pub fn of(plan: &Plan<'a>) -> Option<Places<'a>> {
        let (snapshot, mut places) = (plan.snapshot, Places::default());
        for &block in &plan.removed {
            places.removed.insert(snapshot.statement(block)?.first);
        }
        for (&test, &kind) in &plan.decided {
            let statement = snapshot.statement(test)?;
            match statement.body_when(kind == EdgeKind::True) {
                Some(body) => _ = places.unwrapped.insert(statement.first, body),
                None => _ = places.removed.insert(statement.first),
            }
        }
        for (&Edge { from, to, .. }, insertions) in &plan.on_edges {
            let statement = snapshot.statement(to.block()?)?;
            let is_inside =
                |block: BlockId| statement.phrases().contains(snapshot.cfg().blocks[block].phrase);
            let ends_body = match statement.kind {
                StatementKind::While(_) => from.block().is_some_and(is_inside),
                StatementKind::Repeat(_) => true,
                _ => false,
            };
            // One statement in the text lies on all the edges that come by its place.
            let place = if ends_body { &mut places.appended } else { &mut places.before };
            place.insert(statement.first, insertions.clone());
        }
        Some(places)
    }
}
