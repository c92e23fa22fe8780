//! Checks the graph of a new text against what the change was to do.

use super::blocks::{Comparison, Names};
use super::{Intent, plan};
use crate::cfg::{BlockId, Edge, Node, Routine};
use crate::rewrite::body_ends;
use crate::snapshot::Snapshot;
use crate::syntax::{AmbiguousNotation, Sign, Syntax};

pub fn is_as_intended(old: &Snapshot, new: &Snapshot, intent: Intent) -> bool {
    let names = match intent {
        Intent::Plan(planned, _) => Names::Planned(planned.plan),
        Intent::Rename => Names::Paired(Default::default(), Default::default()),
        _ => Names::Same,
    };
    let (both, before, after) = (&mut Comparison { old, new, names }, old.cfg(), new.cfg());
    let same_edges = || before.graph.edges() == after.graph.edges();
    let same_labels = || before.ids().all(|block| before.label(block) == after.label(block));
    match intent {
        Intent::Repair => true,
        Intent::SettleSign(_) if old.has_errors() => true,
        Intent::Layout | Intent::Annotate | Intent::SettleSign(None) => {
            same_blocks(both) && same_edges() && same_labels()
        }
        // In a claim, a new name such as `empty` may be read as no variable at all.
        Intent::Rename => {
            let mentions = |own: &Snapshot| {
                Vec::from_iter(own.directives.claims.iter().map(|claim| claim.mentions().len()))
            };
            same_blocks(both) && same_edges() && same_labels() && mentions(old) == mentions(new)
        }
        Intent::Relabel(_) => same_blocks(both) && same_edges(),
        Intent::SettleBody(ends) => {
            statements(&old.syntax).eq(statements(&new.syntax))
                && ends.is_none_or(|ends| body_ends::of(&new.syntax, None) == ends)
        }
        Intent::SettleSign(Some(found)) => is_same_elsewhere(both, found),
        Intent::Plan(planned, _) => same_routines(both) && plan::is_as_planned(planned, both),
    }
}

/// The label and the tokens of each simple statement and test. To move the end of a body can give
/// them another routine or scope, so their blocks cannot be compared.
fn statements(syntax: &Syntax) -> impl Iterator<Item = (Option<u32>, Vec<&str>)> {
    let phrases = syntax.phrases.indices().filter(|&own| syntax.phrases[own].role.has_clauses());
    phrases.map(|own| {
        let tokens = syntax.tokens(own).into_iter().map(|token| &syntax.text()[token.span]);
        let label = syntax.written_label(own).filter(|_| syntax.phrases[own].has_block());
        (label.map(|(label, _)| label), tokens.collect())
    })
}

fn same_blocks(both: &mut Comparison) -> bool {
    let (before, after) = (both.old.cfg(), both.new.cfg());
    before.blocks.len() == after.blocks.len()
        && same_routines(both)
        && before.ids().all(|block| both.blocks(block, block))
}

/// Whether the same routine is the program, and each has the parameters that it had.
fn same_routines(both: &mut Comparison) -> bool {
    let (before, after) = (both.old.cfg(), both.new.cfg());
    let named_results = |own: &Routine| {
        let is_named = |x: &_| own.is_value_named || own.value != Some(*x);
        Vec::from_iter(own.results.iter().copied().filter(is_named))
    };
    (before.main, before.routines.len()) == (after.main, after.routines.len())
        && before.routines.iter().zip(&after.routines).all(|(old, new)| {
            both.variables(&old.parameters, &new.parameters)
                && both.variables(&named_results(old), &named_results(new))
        })
}

/// Whether only the statement with this sign has changed. It may have become a comment.
fn is_same_elsewhere(both: &mut Comparison, found: AmbiguousNotation) -> bool {
    let (old, before, after) = (both.old, both.old.cfg(), both.new.cfg());
    let own = before.blocks_in(old.syntax.phrases_in(found.statement));
    let Some(later) =
        (own.range().end.index() + after.blocks.len()).checked_sub(before.blocks.len())
    else {
        return false;
    };
    let moved = |block: BlockId| match block.index().checked_sub(own.range().end.index()) {
        Some(distance) => BlockId::new(later + distance),
        None => block,
    };
    let node = |node: Node| match node {
        Node::Block(block) if own.contains(block) && before.blocks.len() != after.blocks.len() => {
            None
        }
        Node::Block(block) => Some(Node::Block(moved(block))),
        _ => Some(node),
    };
    let keeps_edge = |edge: &Edge| match (node(edge.from), node(edge.to)) {
        (Some(from), Some(to)) => after.graph.outgoing(from).contains(&Edge { from, to, ..*edge }),
        _ => true,
    };
    let mut others = before.ids().filter(|&block| !own.contains(block));
    later >= own.range().start.index()
        && same_routines(both)
        && others.all(|block| both.blocks(block, moved(block)))
        // An assertion in braces takes the statement after it into its body.
        && (found.sign == Sign::Braces || before.graph.edges().iter().all(keeps_edge))
}
