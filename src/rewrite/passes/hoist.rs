//! `hoist`: computes an expression that both branches of a conditional compute once, ahead of it.
//!
//! It must be very busy after the test, so every run that ends would have computed it anyway,
//! unless the left side of an `and` or an `or` had kept it from that.

use std::collections::BTreeMap;

use rustc_hash::FxHashSet;

use super::calls;
use super::failures::Failures;
use super::names::is_movable;
use crate::analyses::sets::available_expressions::AvailableExpressions;
use crate::analyses::sets::very_busy_expressions::VeryBusyExpressions;
use crate::cfg::{BlockId, BlockKind, Edge, ExprId, Graph, Node, Occurrence, Term};
use crate::dataflow::Side;
use crate::ids::{Ids, ids};
use crate::rewrite::Plan;
use crate::rewrite::writer::can_precede;
use crate::snapshot::Snapshot;
use crate::syntax::{Body, StatementKind};
use crate::text::shorten;

#[derive(Clone)]
pub struct Hoistable {
    pub test: BlockId,
    pub expression: ExprId,
    /// In each branch, the occurrences that a value from before the test is still good for.
    pub branches: [Vec<Occurrence>; 2],
}

/// For the conditionals with these tests, from the outside in and the largest expression first.
pub fn find(snapshot: &Snapshot, tests: Ids<BlockId>) -> Vec<Hoistable> {
    let (cfg, mut found) = (snapshot.cfg(), Vec::new());
    let failures = Failures::new(snapshot);
    for test in tests
        .filter(|&block| matches!(cfg.kind(block), BlockKind::Test(_)) && cfg.is_reachable(block))
    {
        let Some(blocks) = branches_of(snapshot, test) else { continue };
        let busy = snapshot.solution::<VeryBusyExpressions>().at(test, Side::Exit).facts;
        let wanted =
            busy.without(&snapshot.solution::<AvailableExpressions>().at(test, Side::Exit).facts);
        if wanted.is_empty() || !can_precede(snapshot, test) {
            continue;
        }
        let computing = blocks.each_ref().map(|blocks| {
            let mut computing: BTreeMap<ExprId, Vec<BlockId>> = BTreeMap::new();
            for &block in blocks {
                for &e in cfg.computes(block).iter().filter(|&&e| wanted.contains(e)) {
                    computing.entry(e).or_default().push(block);
                }
            }
            computing.values_mut().for_each(Vec::dedup);
            computing
        });
        let in_both = computing[0].keys().rev().filter(|e| computing[1].contains_key(e));
        let is_safe = |e| {
            is_movable(snapshot, Term::Expression(e))
                && !(failures.is_ever_guarded(e) && failures.may_fail(e, test))
        };
        for &expression in
            in_both.filter(|&&e| cfg.terms.has_variable(Term::Expression(e)) && is_safe(e))
        {
            let branches = [0, 1].map(|side| {
                let stale = stale(snapshot, test, &blocks[side], expression);
                let fresh =
                    computing[side][&expression].iter().filter(|block| !stale.contains(block));
                fresh
                    .flat_map(|&block| {
                        cfg.occurrences(&snapshot.syntax, block, Term::Expression(expression))
                    })
                    .filter(|occurrence| !occurrence.is_implied)
                    .collect()
            });
            found.extend((!branches.iter().any(Vec::is_empty)).then_some(Hoistable {
                test,
                expression,
                branches,
            }));
        }
    }
    found
}

/// For the conditionals whose tests are among these blocks, and what the blocks themselves could
/// have hoisted out of the conditionals around them.
pub fn around(snapshot: &Snapshot, blocks: Ids<BlockId>) -> Vec<Hoistable> {
    let cfg = snapshot.cfg();
    let mut found = find(snapshot, blocks.clone());
    let Some(block) = cfg.blocks[blocks.range()].first() else { return found };
    for place in snapshot.syntax.program().path_to(block.phrase) {
        let header = place.statement().first;
        if header < block.phrase {
            let mut outer = find(snapshot, cfg.blocks_of(header));
            outer.retain(|h| h.branches.iter().flatten().any(|o| blocks.contains(o.block)));
            found.extend(outer);
        }
    }
    found
}

pub fn hoist(snapshot: &Snapshot, hoistable: Vec<Hoistable>) -> Plan<'_> {
    let mut plan = Plan::new(snapshot);
    for Hoistable { test, expression, mut branches } in hoistable {
        for branch in &mut branches {
            branch.retain(|&occurrence| plan.is_free(occurrence));
        }
        if branches.iter().any(Vec::is_empty) {
            continue;
        }
        let name = plan.new_variable();
        plan.save(&name, branches[0][0], test);
        for &occurrence in branches.iter().flatten() {
            plan.replace(occurrence, &name);
        }
        let shown = snapshot.cfg().terms.show(Term::Expression(expression));
        plan.because(test, || {
            format!(
                "`{}` is very busy, and is computed ahead of both branches, in `{name}`",
                shorten(&shown, 60)
            )
        });
    }
    plan
}

/// The blocks of both branches of a conditional, in ascending order.
fn branches_of(snapshot: &Snapshot, test: BlockId) -> Option<[Vec<BlockId>; 2]> {
    let graph = &snapshot.cfg().graph;
    match (&snapshot.statement(test)?.kind, graph.outgoing(Node::Block(test))) {
        (StatementKind::If(then, Some(otherwise)), _) => {
            Some([then, otherwise].map(|body| blocks_of(snapshot, body).collect()))
        }
        (StatementKind::Simple, &[if_false, if_true]) => {
            Some([if_false, if_true].map(|edge| straight_on(graph, edge)))
        }
        _ => None,
    }
}

/// A branch of a conditional jump goes as far as the next place where paths part or meet.
fn straight_on(graph: &Graph, edge: Edge) -> Vec<BlockId> {
    let only_way_to = |edge: Edge| edge.to.block().filter(|_| graph.incoming(edge.to).len() == 1);
    let next = |&block: &BlockId| match graph.outgoing(Node::Block(block)) {
        &[edge] => only_way_to(edge),
        _ => None,
    };
    let mut blocks = Vec::from_iter(std::iter::successors(only_way_to(edge), next));
    blocks.sort_unstable();
    blocks
}

fn blocks_of(snapshot: &Snapshot, body: &Body) -> Ids<BlockId> {
    let phrases = body
        .statements
        .first()
        .zip(body.statements.last())
        .map_or(Ids::below(0), |(first, last)| ids(first.first..last.last + 1));
    snapshot.cfg().blocks_in(phrases)
}

/// The blocks of a branch that the value of `e` from before `test` is not good for: a path to them
/// changes a variable of `e`, makes a call that may spoil the value, or comes into the branch some
/// other way.
fn stale(snapshot: &Snapshot, test: BlockId, branch: &[BlockId], e: ExprId) -> FxHashSet<BlockId> {
    let graph = &snapshot.cfg().graph;
    let is_inside = |block| branch.binary_search(&block).is_ok();
    let program = &snapshot.program;
    let spoils = |edge: &Edge| match edge.from.block() {
        Some(from) if is_inside(from) => {
            program.changed_by(from).contains(e) || calls::spoils(program, from, e)
        }
        from => from != Some(test),
    };
    let is_spoilt = |&block: &BlockId| graph.incoming(Node::Block(block)).iter().any(spoils);
    let mut stack: Vec<BlockId> = branch.iter().copied().filter(is_spoilt).collect();
    let mut stale = FxHashSet::from_iter(stack.iter().copied());
    while let Some(block) = stack.pop() {
        stack.extend(graph.successors(block).filter(|&next| is_inside(next) && stale.insert(next)));
    }
    stale
}
