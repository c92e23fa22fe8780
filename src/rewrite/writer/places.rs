//! Where in the tree a plan's changes to the graph would have to be written. This is a proposal:
//! the tree does not show all the flow, and reading back has the last word.

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::FxHashSet;
use smol_str::SmolStr;

use crate::cfg::{Block, BlockId, BlockKind, Edge, EdgeKind, Node};
use crate::rewrite::declarations::{self, Mention};
use crate::rewrite::gotos;
use crate::rewrite::plan::{InsertionId, Plan};
use crate::snapshot::Snapshot;
use crate::syntax::lex::token::Kind;
use crate::syntax::{Action, Body, PhraseId, Role, StatementKind, Syntax};
use crate::text::Span;

/// Statements are named by their first phrase.
#[derive(Default)]
pub struct Places<'a> {
    pub removed: BTreeSet<PhraseId>,
    /// Those that lose only a part, with what becomes of each clause.
    pub trimmed: BTreeMap<PhraseId, Vec<Trim>>,
    /// Assignments that give way to their calls, and whether those are written with `call`.
    pub called: BTreeSet<PhraseId>,
    pub says_call: bool,
    /// Statements that give way to one of their bodies.
    pub unwrapped: BTreeMap<PhraseId, &'a Body>,
    /// Conditional jumps that lose their test.
    pub jumps: BTreeMap<PhraseId, BlockId>,
    /// The names that are declared again inside brackets, if any statement gives way.
    pub redeclared: FxHashSet<SmolStr>,
    /// New statements ahead of a statement, and at the end of a loop's body.
    pub before: BTreeMap<PhraseId, Vec<InsertionId>>,
    pub appended: BTreeMap<PhraseId, Vec<InsertionId>>,
}

/// What becomes of one clause.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Trim {
    Stays,
    /// `int x = 1` becomes `int x`, as the variable is still used.
    LosesValue,
    Goes,
}

impl<'a> Places<'a> {
    /// `None` if something has no place.
    pub fn of(plan: &Plan<'a>) -> Option<Places<'a>> {
        let (snapshot, mut places) = (plan.snapshot, Places::default());
        places.remove_blocks(plan);
        places.says_call = !places.called.is_empty() && says_call(&snapshot.syntax);
        for (&test, &kind) in &plan.decided {
            let statement = snapshot.statement(test)?;
            let jumps =
                gotos::destination(&snapshot.syntax, snapshot.cfg(), plan.bypass(test)?).is_some();
            match statement.body_when(kind == EdgeKind::True) {
                Some(body) => _ = places.unwrapped.insert(statement.first, body),
                None if jumps => _ = places.jumps.insert(statement.first, test),
                None => _ = places.removed.insert(statement.first),
            }
        }
        places.removed.extend(&plan.dropped);
        if !places.unwrapped.is_empty() {
            places.redeclared = declarations::repeated(&snapshot.syntax);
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

    fn remove_blocks(&mut self, plan: &Plan) {
        let (syntax, cfg) = (&plan.snapshot.syntax, plan.snapshot.cfg());
        let needed = still_declared(plan);
        for block in plan.removed.iter() {
            let Block { phrase, clause, .. } = cfg.blocks[block];
            let follows_call = cfg.has_call(block) && cfg.call_at(block).is_none();
            if follows_call && !plan.removed.contains(block - 1) {
                self.called.insert(phrase);
                continue;
            }
            let count = syntax.phrases[phrase].clauses().len();
            let is_needed = needed.contains(&cfg.target_span(syntax, block));
            let trims = self.trimmed.entry(phrase).or_insert_with(|| vec![Trim::Stays; count]);
            trims[clause as usize] = if is_needed { Trim::LosesValue } else { Trim::Goes };
        }
        let all_go = |_: &PhraseId, trims: &mut Vec<Trim>| trims.iter().all(|&t| t == Trim::Goes);
        self.removed.extend(self.trimmed.extract_if(.., all_go).map(|(phrase, _)| phrase));
    }
}

/// Where blocks that go declare a variable that is used later, before it is declared again.
fn still_declared(plan: &Plan) -> BTreeSet<Span> {
    let (syntax, cfg) = (&plan.snapshot.syntax, plan.snapshot.cfg());
    let declares = |block| cfg.clause(syntax, block).is_some_and(|clause| clause.declares);
    if !plan.removed.iter().any(declares) {
        return BTreeSet::new();
    }
    let goes = |mention: &Mention| {
        let mut blocks = cfg.blocks_of(mention.phrase).filter(|&b| plan.removed.contains(b));
        blocks.any(|block| cfg.span(syntax, block).contains(mention.span))
            || plan.replacements.contains_key(&mention.span.start())
    };
    let mentions = declarations::mentions(syntax, &syntax.routines);
    let mut needed = BTreeSet::new();
    for ((_, name), all) in &mentions {
        // Where a name is hidden, each declaration has a say in what the others mean.
        let is_used = |scope: &[Mention]| syntax.scopes.is_shared(name) || !scope.iter().all(goes);
        let scopes = all.chunk_by(|_, next| !next.declares);
        needed.extend(
            scopes.filter(|scope| scope[0].declares && is_used(scope)).map(|scope| scope[0].span),
        );
    }
    needed
}

/// Whether a new statement can be written so that it runs just before a block, whichever way the
/// flow comes there.
pub fn can_precede(snapshot: &Snapshot, block: BlockId) -> bool {
    let (syntax, cfg) = (&snapshot.syntax, snapshot.cfg());
    let phrase = cfg.blocks[block].phrase;
    let is_jump = |edge: &Edge| {
        edge.from.block().is_some_and(|from| *cfg.kind(from) == BlockKind::Jump)
            || gotos::destination(syntax, cfg, *edge).is_some()
    };
    cfg.siblings(block).start() == block
        && match syntax.phrases[phrase].role {
            // A jump would pass by the end of the body.
            Role::While | Role::Until => {
                !cfg.graph.incoming(Node::Block(block)).iter().any(is_jump)
            }
            Role::For => {
                let mut so_far =
                    syntax.phrases[phrase].actions().take(cfg.blocks[block].clause as usize + 1);
                !so_far.any(Action::is_loop_test)
            }
            _ => !syntax.is_elif(phrase),
        }
}

/// Whether a block that is no test can be taken out of the text. Those of `for i := a to b` cannot.
pub fn can_remove(snapshot: &Snapshot, block: BlockId) -> bool {
    let (syntax, phrase) = (&snapshot.syntax, snapshot.cfg().blocks[block].phrase);
    syntax.phrases[phrase].role != Role::For
        || syntax.tokens(phrase).iter().any(|token| token.kind == Kind::Semicolon)
}

/// Whether calls are written with `call`: as the first one is, or else as the sign of assignment
/// suggests.
fn says_call(syntax: &Syntax) -> bool {
    let mut clauses = syntax.phrases.iter().flat_map(|phrase| phrase.clauses());
    let first = clauses.find_map(|clause| match &clause.action {
        Action::Call(call) => Some(call.name.span.start() > clause.span.start()),
        _ => None,
    });
    first.unwrap_or(syntax.code_style().assignment.trim() != "=")
}
