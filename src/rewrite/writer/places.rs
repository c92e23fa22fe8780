//! Where in the tree a plan's changes to the graph would have to be written. This is a proposal:
//! the tree does not show all the flow, and reading back has the last word.

use std::collections::{BTreeMap, BTreeSet};

use crate::cfg::{BlockId, Edge, EdgeKind};
use crate::rewrite::declarations::{self, Mention};
use crate::rewrite::plan::{InsertionId, Plan};
use crate::syntax::{Body, PhraseId, StatementKind};

/// Statements are named by their first phrase.
#[derive(Default)]
pub struct Places<'a> {
    pub removed: BTreeSet<PhraseId>,
    /// Those like `int x = 1` that lose only their value, as the variable is still used.
    pub declared: BTreeSet<PhraseId>,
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
        places.removed =
            plan.removed.iter().map(|block| snapshot.cfg().blocks[block].phrase).collect();
        places.declared = still_declared(plan, &places.removed);
        places.removed.retain(|phrase| !places.declared.contains(phrase));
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

/// The declarations among `removed` whose variable is used later, before it is declared again.
fn still_declared(plan: &Plan, removed: &BTreeSet<PhraseId>) -> BTreeSet<PhraseId> {
    let (syntax, mut needed) = (&plan.snapshot.syntax, BTreeSet::new());
    if !removed.iter().any(|&phrase| declarations::declares(syntax, phrase)) {
        return needed;
    }
    let goes = |mention: &Mention| {
        removed.contains(&mention.phrase) || plan.replacements.contains_key(&mention.span.start())
    };
    for all in declarations::mentions(syntax).values() {
        for scope in all.chunk_by(|_, next| !next.declares) {
            if scope[0].declares && removed.contains(&scope[0].phrase) && !scope.iter().all(goes) {
                needed.insert(scope[0].phrase);
            }
        }
    }
    needed
}
