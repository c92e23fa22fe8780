//! Tree → graph: the textbook's `blocks`, `init`, `final` and `flow`, in one walk.

use std::sync::OnceLock;

use rustc_hash::FxHashMap;

use super::{
    Block, BlockId, BlockKind, Cfg, Edge, EdgeKind, ExprId, Graph, Label, Node, Term, Terms, Var,
};
use crate::ids::{IndexVec, Lists, index_vec};
use crate::lattice::BitSet;
use crate::syntax::{
    Action, AmbiguousNotation, Body, Expr, ExprKind, PhraseId, Statement, StatementKind, Syntax,
    Target,
};

impl Cfg {
    pub fn new(syntax: &Syntax) -> Cfg {
        Cfg::cautious(syntax, &[])
    }

    /// The graph that holds in every reading of these statements: each reads the variables of all
    /// its readings, and nothing is known of its value.
    pub fn cautious(syntax: &Syntax, ambiguous: &[AmbiguousNotation]) -> Cfg {
        // Most blocks come with one more phrase: a `;`, a `then` or a `do`.
        let room = syntax.phrases.len() / 2;
        let mut builder = Builder {
            syntax,
            ambiguous,
            blocks: IndexVec::with_capacity(room),
            edges: Vec::with_capacity(2 * room),
            loose: Vec::new(),
            terms: Terms::with_capacity(room),
            reads: Lists::with_capacity(room, 3 * room),
            computed: Lists::with_capacity(room, 3 * room),
            written: Vec::new(),
        };
        let start = builder.edge(Node::Start, EdgeKind::Next);
        builder.loose.push(start);
        builder.body(syntax.program());

        let Builder { mut blocks, edges, terms, reads, computed, written, .. } = builder;
        let graph = Graph::new(blocks.len(), &edges);
        let duplicates = assign_labels(&written, &mut blocks);
        let arrays = terms.variables().filter(|&x| syntax.arrays.get(terms.name(x)).is_some());
        Cfg {
            blocks,
            arrays: BitSet::empty(terms.variables().len()).with(arrays),
            graph,
            variables: BitSet::full(terms.variables().len()),
            terms,
            duplicates,
            reads,
            computed,
            short_basic_blocks: OnceLock::new(),
            by_label: OnceLock::new(),
        }
    }
}

struct Builder<'a> {
    syntax: &'a Syntax,
    ambiguous: &'a [AmbiguousNotation],
    blocks: IndexVec<BlockId, Block>,
    /// An edge leads to the end until something comes after it.
    edges: Vec<Edge>,
    /// Which of them lead to whatever comes next: `final` of the statements so far.
    loose: Vec<usize>,
    terms: Terms,
    reads: Lists<BlockId, Var>,
    computed: Lists<BlockId, ExprId>,
    /// The labels that the text gives.
    written: Vec<(BlockId, Label)>,
}

impl Builder<'_> {
    fn body(&mut self, body: &Body) {
        for statement in &body.statements {
            self.statement(statement);
        }
    }

    fn statement(&mut self, statement: &Statement) {
        let init = Node::Block(self.blocks.next_idx());
        match &statement.kind {
            StatementKind::Simple => self.simple(statement.first),
            StatementKind::Group(body) => self.body(body),
            StatementKind::If(then, otherwise) => {
                let (if_true, if_false) = self.test(statement.first);
                self.loose.push(if_true);
                self.body(then);
                let after_then = std::mem::replace(&mut self.loose, vec![if_false]);
                if let Some(otherwise) = otherwise {
                    self.body(otherwise);
                }
                self.loose.extend(after_then);
            }
            StatementKind::While(body) => {
                let (if_true, if_false) = self.test(statement.first);
                self.loose.push(if_true);
                self.body(body);
                self.flow_to(init);
                self.loose.push(if_false);
            }
            StatementKind::Repeat(body) => {
                self.body(body);
                let (if_true, if_false) = self.test(statement.last);
                self.edges[if_false].to = init;
                self.loose.push(if_true);
            }
        }
    }

    /// Adds a test, and gives its true and its false edge.
    fn test(&mut self, phrase: PhraseId) -> (usize, usize) {
        let test = self.block(phrase, 0);
        let if_false = self.edge(test, EdgeKind::False);
        (self.edge(test, EdgeKind::True), if_false)
    }

    fn simple(&mut self, phrase: PhraseId) {
        if self.syntax.phrases[phrase].error().is_some() {
            self.step(phrase, 0);
        }
        for (clause, action) in self.syntax.phrases[phrase].actions().enumerate() {
            if action.is_block() {
                self.step(phrase, clause);
            }
        }
    }

    /// Adds a block that has one way out.
    fn step(&mut self, phrase: PhraseId, clause: usize) {
        let block = self.block(phrase, clause);
        let next = self.edge(block, EdgeKind::Next);
        self.loose.push(next);
    }

    fn kind(&mut self, phrase: PhraseId, action: &Action) -> BlockKind {
        match action {
            Action::Skip | Action::Declare(..) => BlockKind::Skip,
            Action::Assign { target, value, .. } => self.assignment(phrase, target, Some(value)),
            Action::Read(target) => self.assignment(phrase, target, None),
            Action::Print(_) => {
                BlockKind::Print(action.expressions().map(|e| self.term(phrase, e)).collect())
            }
            Action::Assert(test) => BlockKind::Assert(self.term(phrase, test)),
            Action::Test(test) => BlockKind::Test(self.term(phrase, test)),
        }
    }

    /// Without a `value` it reads one in.
    fn assignment(&mut self, phrase: PhraseId, target: &Target, value: Option<&Expr>) -> BlockKind {
        let x = self.terms.add_variable(&target.name.text);
        let index = target.index.as_ref().map(|index| self.term(phrase, index));
        match (index, value.map(|value| self.term(phrase, value))) {
            (Some(index), value) => BlockKind::Store(x, [index, value.unwrap_or(Term::Input)]),
            (None, Some(value)) => BlockKind::Assign(x, value),
            (None, None) => BlockKind::Read(x),
        }
    }

    fn term(&mut self, phrase: PhraseId, expr: &Expr) -> Term {
        let later =
            &self.ambiguous[self.ambiguous.partition_point(|found| found.phrase < phrase)..];
        let own = &later[..later.partition_point(|found| found.phrase == phrase)];
        if !own.is_empty() {
            return self.unknown(expr, own);
        }
        self.terms.add(expr, &mut |term| match term {
            Term::Variable(x) => self.reads.push(x),
            Term::Expression(e) => self.computed.push(e),
            _ => {}
        })
    }

    fn unknown(&mut self, expr: &Expr, signs: &[AmbiguousNotation]) -> Term {
        expr.walk(&mut |inner| {
            if let ExprKind::Variable(name) = &inner.kind {
                self.reads.push(self.terms.add_variable(name));
            }
        });
        for name in signs.iter().flat_map(|sign| sign.other_names(self.syntax.text())) {
            self.reads.push(self.terms.add_variable(&name.text));
        }
        Term::Unknown
    }

    fn block(&mut self, phrase: PhraseId, clause: usize) -> Node {
        let block = self.blocks.next_idx();
        let kind = match self.syntax.phrases[phrase].clauses().get(clause) {
            Some(clause) => self.kind(phrase, &clause.action),
            None => BlockKind::Broken,
        };
        if self.blocks.last().is_none_or(|last| last.phrase != phrase) {
            self.written.extend(self.syntax.written_label(phrase).map(|(label, _)| (block, label)));
        }
        self.blocks.push(Block { label: 0, kind, phrase, clause: clause as u32 });
        self.reads.close();
        self.computed.close();
        self.flow_to(Node::Block(block));
        Node::Block(block)
    }

    fn edge(&mut self, from: Node, kind: EdgeKind) -> usize {
        self.edges.push(Edge { from, kind, to: Node::End });
        self.edges.len() - 1
    }

    fn flow_to(&mut self, to: Node) {
        for edge in self.loose.drain(..) {
            self.edges[edge].to = to;
        }
    }
}

/// Blocks keep their written labels, and the rest take the smallest unused ones in text order.
fn assign_labels(
    written: &[(BlockId, Label)],
    blocks: &mut IndexVec<BlockId, Block>,
) -> Vec<(BlockId, BlockId)> {
    let mut owners: FxHashMap<Label, BlockId> = FxHashMap::default();
    let mut is_labelled: IndexVec<BlockId, bool> = index_vec![false; blocks.len()];
    let mut duplicates = Vec::new();
    for &(block, label) in written {
        match *owners.entry(label).or_insert(block) {
            owner if owner == block => (blocks[block].label, is_labelled[block]) = (label, true),
            owner => duplicates.push((owner, block)),
        }
    }
    let unlabelled = is_labelled.indices().filter(|&block| !is_labelled[block]);
    let unused = (1..).filter(|label| !owners.contains_key(label));
    for (block, label) in unlabelled.zip(unused) {
        blocks[block].label = label;
    }
    duplicates
}
