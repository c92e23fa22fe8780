//! Tree → graph: the textbook's `blocks`, `init`, `final` and `flow`, in one walk.

use std::sync::OnceLock;

use rustc_hash::FxHashMap;

use super::{Block, BlockId, BlockKind, Branch, Cfg, Edge, ExprId, Graph, Label, Term, Terms, Var};
use crate::syntax::{Action, Body, Expr, Statement, StatementKind, Syntax};

impl Cfg {
    pub fn new(syntax: &Syntax) -> Cfg {
        let room = syntax.phrases.len() / 2;
        let mut builder = Builder {
            syntax,
            blocks: Vec::with_capacity(room),
            edges: Vec::with_capacity(room),
            loose: Vec::new(),
            terms: Terms::default(),
            reads: Vec::new(),
            computed: Vec::new(),
        };
        builder.body(syntax.program());
        let Builder { mut blocks, edges, loose, terms, reads, computed, .. } = builder;
        let finals = loose.into_iter().map(|(block, _)| block).collect();
        let graph = Graph::new(blocks.len(), edges, finals);
        let duplicates = assign_labels(syntax, &mut blocks);
        Cfg { blocks, graph, terms, duplicates, reads, computed, by_label: OnceLock::new() }
    }
}

struct Builder<'a> {
    syntax: &'a Syntax,
    blocks: Vec<Block>,
    edges: Vec<Edge>,
    /// The edges that lead to whatever comes next: `final` of the statements so far.
    loose: Vec<(BlockId, Branch)>,
    terms: Terms,
    reads: Vec<Var>,
    computed: Vec<ExprId>,
}

impl Builder<'_> {
    fn body(&mut self, body: &Body) {
        body.statements.iter().for_each(|statement| self.statement(statement));
    }

    fn statement(&mut self, statement: &Statement) {
        let init = self.blocks.len();
        match &statement.kind {
            StatementKind::Simple => self.phrase(statement.first),
            StatementKind::Group(body) => self.body(body),
            StatementKind::If(then, otherwise) => {
                let test = self.test(statement.first, Branch::True);
                self.body(then);
                let after_then = std::mem::replace(&mut self.loose, vec![(test, Branch::False)]);
                otherwise.iter().for_each(|body| self.body(body));
                self.loose.extend(after_then);
            }
            StatementKind::While(body) => {
                let test = self.test(statement.first, Branch::True);
                self.body(body);
                self.flow_to(test);
                self.loose.push((test, Branch::False));
            }
            StatementKind::Repeat(body) => {
                self.body(body);
                let test = self.test(statement.last, Branch::False);
                self.flow_to(init);
                self.loose.push((test, Branch::True));
            }
        }
    }

    /// Adds a test, and goes on along one of its edges.
    fn test(&mut self, phrase: usize, branch: Branch) -> BlockId {
        let test = self.blocks.len();
        self.phrase(phrase);
        self.loose.clear();
        self.loose.push((test, branch));
        test
    }

    fn phrase(&mut self, phrase: usize) {
        let kind = match self.syntax.phrases[phrase].action() {
            None => BlockKind::Broken,
            Some(Action::Declare(_)) => return,
            Some(Action::Skip) => BlockKind::Skip,
            Some(Action::Assign { target, value, .. }) => {
                BlockKind::Assign(self.terms.add_variable(&target.text), self.term(value))
            }
            Some(Action::Assert(test)) => BlockKind::Assert(self.term(test)),
            Some(Action::Test(test)) => BlockKind::Test(self.term(test)),
            Some(print @ Action::Print(_)) => {
                BlockKind::Print(print.expressions().map(|e| self.term(e)).collect())
            }
            Some(Action::Read(names)) => {
                for name in names {
                    let x = self.terms.add_variable(&name.text);
                    self.block(phrase, BlockKind::Read(x));
                }
                return;
            }
        };
        self.block(phrase, kind);
    }

    fn term(&mut self, expr: &Expr) -> Term {
        self.terms.add(expr, &mut |term| match term {
            Term::Variable(x) => self.reads.push(x),
            Term::Expression(e) => self.computed.push(e),
            _ => {}
        })
    }

    fn block(&mut self, phrase: usize, kind: BlockKind) {
        let block = self.blocks.len();
        let (reads, computed) =
            self.blocks.last().map_or((0, 0), |last| (last.reads.end, last.computed.end));
        let (reads, computed) =
            (reads..self.reads.len() as u32, computed..self.computed.len() as u32);
        self.blocks.push(Block { label: 0, kind, phrase, reads, computed });
        self.flow_to(block);
        self.loose.push((block, Branch::Next));
    }

    fn flow_to(&mut self, to: BlockId) {
        self.edges.extend(self.loose.drain(..).map(|(from, branch)| Edge { from, branch, to }));
    }
}

/// Blocks keep their written labels, and the rest take the smallest unused ones in text order.
fn assign_labels(syntax: &Syntax, blocks: &mut [Block]) -> Vec<(BlockId, BlockId)> {
    let mut owners: FxHashMap<Label, BlockId> = FxHashMap::default();
    let (mut duplicates, mut unlabelled) = (Vec::new(), Vec::with_capacity(blocks.len()));
    for block in 0..blocks.len() {
        let phrase = blocks[block].phrase;
        let is_first = block == 0 || blocks[block - 1].phrase != phrase;
        match is_first.then(|| syntax.written_label(phrase)).flatten() {
            Some((label, _)) if !owners.contains_key(&label) => {
                owners.insert(label, block);
                blocks[block].label = label;
            }
            taken => {
                duplicates.extend(taken.map(|(label, _)| (owners[&label], block)));
                unlabelled.push(block);
            }
        }
    }
    let unused = (1..).filter(|label| !owners.contains_key(label));
    unlabelled.into_iter().zip(unused).for_each(|(block, label)| blocks[block].label = label);
    duplicates
}
