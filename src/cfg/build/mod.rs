//! Tree → graph: the textbook's `blocks`, `init`, `final` and `flow`, in one walk.

use std::sync::OnceLock;

use smallvec::SmallVec;

use super::earlier::Earlier;
use super::labels::assign_labels;
use super::{
    Block, BlockId, BlockKind, Cfg, Edge, EdgeKind, ExprId, Graph, Label, Node, Term, Terms, Var,
};
use crate::ids::{IndexVec, Lists};
use crate::lattice::BitSet;
use crate::syntax::{
    Action, AmbiguousNotation, Body, Destination, Expr, Jump, Landing, NamedPlace, PhraseId,
    Statement, StatementKind, Syntax, Target,
};

impl Cfg {
    pub fn new(syntax: &Syntax) -> Cfg {
        Cfg::cautious(syntax, &[])
    }

    /// The graph that holds in every reading of these statements: each reads the variables of all
    /// its readings, and nothing is known of its value.
    pub fn cautious(syntax: &Syntax, ambiguous: &[AmbiguousNotation]) -> Cfg {
        Cfg::build(syntax, ambiguous, None)
    }

    /// The same as `Cfg::new(new)`, but quicker if this is `Cfg::new(old)` and `new` was reparsed
    /// from `old`.
    pub fn edited(&self, old: &Syntax, new: &Syntax) -> Cfg {
        Cfg::build(new, &[], Some(Earlier::new(self, old, new)))
    }

    fn build(syntax: &Syntax, ambiguous: &[AmbiguousNotation], earlier: Option<Earlier>) -> Cfg {
        // Most blocks come with one more phrase: a `;`, a `then` or a `do`.
        let room = syntax.phrases.len() / 2;
        let mut builder = Builder {
            syntax,
            ambiguous,
            earlier,
            blocks: IndexVec::with_capacity(room),
            edges: Vec::with_capacity(2 * room),
            loose: SmallVec::new(),
            terms: Terms::with_capacity(room),
            reads: Lists::with_capacity(room, 3 * room),
            computed: Lists::with_capacity(room, 3 * room),
            written: Vec::new(),
            loops: Vec::new(),
            places: Vec::new(),
            gotos: Vec::new(),
        };
        let start = builder.edge(Node::Start, EdgeKind::Next);
        builder.loose.push(Loose::Edge(start));
        builder.body(syntax.program());
        builder.land_gotos();

        let Builder { mut blocks, edges, terms, reads, computed, written, .. } = builder;
        let graph = Graph::new(blocks.len(), &edges);
        let duplicates = assign_labels(syntax, &written, &mut blocks);
        let those = |wanted: &dyn Fn(&str) -> bool| {
            BitSet::empty(terms.variables().len())
                .with(terms.variables().filter(|&x| wanted(terms.name(x))))
        };
        Cfg {
            blocks,
            arrays: those(&|name| {
                syntax.arrays.get(&crate::syntax::Variable::global(name)).is_some()
            }),
            inner: those(&|name| syntax.scopes.is_inner(name)),
            graph,
            variables: BitSet::full(terms.variables().len()),
            terms,
            duplicates,
            reads,
            computed,
            short_basic_blocks: OnceLock::new(),
            loops: OnceLock::new(),
            reachable: OnceLock::new(),
            by_label: OnceLock::new(),
        }
    }
}

struct Builder<'a> {
    syntax: &'a Syntax,
    ambiguous: &'a [AmbiguousNotation],
    earlier: Option<Earlier<'a>>,
    blocks: IndexVec<BlockId, Block>,
    /// An edge leads to the end until something comes after it.
    edges: Vec<Edge>,
    /// What leads to whatever comes next: `final` of the statements so far.
    loose: SmallVec<[Loose; 4]>,
    /// Those that are still open.
    loops: Vec<Loop>,
    /// The node at each named place so far.
    places: Vec<Node>,
    /// The edges that are pointed at their places in the end.
    gotos: Vec<(usize, Landing)>,
    terms: Terms,
    reads: Lists<BlockId, Var>,
    computed: Lists<BlockId, ExprId>,
    /// The labels that the text gives.
    written: Vec<(BlockId, Label)>,
}

struct Loop {
    /// Where it starts each round.
    head: Node,
    breaks: Vec<Loose>,
    continues: Vec<Loose>,
}

impl Loop {
    const NEW: Loop = Loop { head: Node::End, breaks: Vec::new(), continues: Vec::new() };
}

/// What is still waiting for its block.
#[derive(Clone, Copy)]
enum Loose {
    Edge(usize),
    Place(usize),
    /// The start of the loop at this depth.
    Head(usize),
}

impl Builder<'_> {
    fn body(&mut self, body: &Body) {
        for statement in &body.statements {
            self.pass_places(statement.first, |_| true);
            self.statement(statement);
        }
    }

    /// The same for one inside a statement, with the places that are named at its end.
    fn inner(&mut self, owner: &Statement, body: &Body) {
        self.body(body);
        let syntax = self.syntax;
        if self.places.len() == syntax.marks.places.len() {
            return;
        }
        let last = body.statements.last().map(|last| last.last).or(body.start());
        let next = syntax.separators_after(last.unwrap_or(owner.first)).range().end;
        let header = syntax.phrases[body.keyword_else(&syntax.phrases).unwrap_or(owner.first)].line;
        let is_closed = !body.extent.is_open() || next <= owner.last;
        self.pass_places(next, |place| is_closed || place.is_under(header));
    }

    /// Comes to the places ahead of a phrase, as long as they are `wanted`.
    fn pass_places(&mut self, phrase: PhraseId, wanted: impl Fn(&NamedPlace) -> bool) {
        while let Some(place) = self.syntax.marks.places.get(self.places.len())
            && place.span.start() < self.syntax.gap_before(phrase).end()
            && wanted(place)
        {
            self.loose.push(Loose::Place(self.places.len()));
            self.places.push(Node::End);
        }
    }

    fn statement(&mut self, statement: &Statement) {
        match &statement.kind {
            StatementKind::Simple => self.simple(statement.first),
            StatementKind::Procedure(_) => {}
            StatementKind::Group(body) => self.inner(statement, body),
            StatementKind::If(then, otherwise) => {
                let [if_false, if_true] = self.test(statement.first, 0);
                self.loose.push(Loose::Edge(if_true));
                self.inner(statement, then);
                let after_then = std::mem::take(&mut self.loose);
                self.loose.push(Loose::Edge(if_false));
                if let Some(otherwise) = otherwise {
                    self.inner(statement, otherwise);
                }
                self.loose.extend(after_then);
            }
            StatementKind::While(body) | StatementKind::For(body) => {
                self.test_first(statement, body)
            }
            StatementKind::Repeat(body) => {
                self.open_loop();
                let Loop { head, breaks, .. } = self.close_loop(statement, body);
                self.pass_places(statement.last, |_| true);
                let again = usize::from(self.syntax.goes_round_if(statement) == Some(true));
                let edges = self.test(statement.last, 0);
                // If the body has no block, each round starts at the test.
                let test = self.edges[edges[again]].from;
                self.edges[edges[again]].to = if head == Node::End { test } else { head };
                self.loose.extend(breaks.into_iter().chain([Loose::Edge(edges[1 - again])]));
            }
        }
    }

    /// A `while` is a `for` that has only its test. The blocks of its head come before the body's.
    fn test_first(&mut self, statement: &Statement, body: &Body) {
        let (phrase, clauses) = (statement.first, self.syntax.phrases[statement.first].clauses());
        let test = clauses.iter().position(|clause| clause.action.is_loop_test()).unwrap_or(0);
        (0..test).for_each(|clause| self.clause(phrase, clause));

        self.open_loop();
        let has_test = clauses.get(test).is_none_or(|clause| clause.action.is_block());
        let edges = has_test.then(|| self.test(phrase, test));
        self.loose.extend(edges.map(|[_, if_true]| Loose::Edge(if_true)));

        let into_body = std::mem::take(&mut self.loose);
        let first_step = self.blocks.next_idx();
        (test + 1..clauses.len()).for_each(|clause| self.clause(phrase, clause));
        let has_steps = first_step < self.blocks.next_idx();
        let after_steps = std::mem::take(&mut self.loose);

        self.loose = into_body;
        let Loop { head, breaks, .. } = self.close_loop(statement, body);
        if has_steps {
            self.flow_to(Node::Block(first_step));
            self.loose = after_steps;
        }
        // If only the steps have blocks, each round starts at them.
        self.flow_to(if head == Node::End && has_steps { Node::Block(first_step) } else { head });
        self.loose
            .extend(breaks.into_iter().chain(edges.map(|[if_false, _]| Loose::Edge(if_false))));
    }

    fn open_loop(&mut self) {
        self.loose.push(Loose::Head(self.loops.len()));
        self.loops.push(Loop::NEW);
    }

    /// Adds the body. A `continue` leads where the end of that does. The head is the end of the
    /// program if no block has come since the loop was opened.
    fn close_loop(&mut self, owner: &Statement, body: &Body) -> Loop {
        self.inner(owner, body);
        let mut closed = self.loops.pop().unwrap_or(Loop::NEW);
        let depth = self.loops.len();
        self.loose.retain(|loose| !matches!(loose, Loose::Head(own) if *own == depth));
        self.loose.extend(closed.continues.drain(..));
        closed
    }

    /// Adds a test, and gives its false and its true edge.
    fn test(&mut self, phrase: PhraseId, clause: usize) -> [usize; 2] {
        let test = self.block(phrase, clause);
        [EdgeKind::False, EdgeKind::True].map(|kind| self.edge(test, kind))
    }

    fn simple(&mut self, phrase: PhraseId) {
        if self.syntax.phrases[phrase].is_plain {
            let next = self.step(phrase, 0);
            return self.loose.push(Loose::Edge(next));
        }
        // A broken phrase has no clause, but one block.
        for clause in 0..self.syntax.phrases[phrase].clauses().len().max(1) {
            self.clause(phrase, clause);
        }
    }

    fn clause(&mut self, phrase: PhraseId, clause: usize) {
        let action = self.syntax.phrases[phrase].clauses().get(clause).map(|own| &own.action);
        match action {
            Some(Action::Declare(..)) => {}
            Some(Action::Branch(_, destinations)) => {
                for (edge, destination) in
                    self.test(phrase, clause).into_iter().zip(&**destinations)
                {
                    self.lead(edge, phrase, destination.as_ref());
                }
            }
            _ => {
                let next = self.step(phrase, clause);
                match (action, self.loops.last_mut()) {
                    (Some(Action::Jump(Jump::Break)), Some(open)) => {
                        open.breaks.push(Loose::Edge(next))
                    }
                    (Some(Action::Jump(Jump::Continue)), Some(open)) => {
                        open.continues.push(Loose::Edge(next))
                    }
                    (Some(Action::Jump(Jump::Halt | Jump::Return) | Action::Return(_)), _) => {}
                    (Some(Action::Jump(Jump::Goto(place))), _) => {
                        self.lead(next, phrase, Some(place))
                    }
                    _ => self.loose.push(Loose::Edge(next)),
                }
            }
        }
    }

    /// Adds a block that has one way out, and gives that edge.
    fn step(&mut self, phrase: PhraseId, clause: usize) -> usize {
        let block = self.block(phrase, clause);
        self.edge(block, EdgeKind::Next)
    }

    /// An edge leads to whatever comes next, unless it has a destination.
    fn lead(&mut self, edge: usize, phrase: PhraseId, destination: Option<&Destination>) {
        let written = destination.map(|to| self.syntax.phrases[phrase].place(to.name.span));
        match written.and_then(|span| self.syntax.jumps.at(span.start())?.landing) {
            Some(landing) => self.gotos.push((edge, landing)),
            None => self.loose.push(Loose::Edge(edge)),
        }
    }

    fn land_gotos(&mut self) {
        for &(edge, landing) in &self.gotos {
            self.edges[edge].to = match landing {
                Landing::Place(index) => self.places.get(index).copied().unwrap_or(Node::End),
                Landing::Label(phrase) => {
                    let first = self.blocks.raw.partition_point(|block| block.phrase < phrase);
                    if first < self.blocks.len() { Node::Block(first.into()) } else { Node::End }
                }
                Landing::End => Node::End,
            };
        }
    }

    fn kind(&mut self, phrase: PhraseId, action: &Action) -> BlockKind {
        match action {
            Action::Skip | Action::Declare(..) | Action::NoTest => BlockKind::Skip,
            Action::Assign { target, value, .. } => self.assignment(phrase, target, Some(value)),
            Action::Read(target) => self.assignment(phrase, target, None),
            Action::Print(_) => {
                BlockKind::Print(action.expressions().map(|e| self.term(phrase, e)).collect())
            }
            Action::Assert(test) => BlockKind::Assert(self.term(phrase, test)),
            Action::Test(test) | Action::Branch(test, _) => {
                BlockKind::Test(self.term(phrase, test))
            }
            Action::Jump(_) => BlockKind::Jump,
            Action::Call(_) | Action::Head(_) => BlockKind::Broken,
            Action::Return(result) => BlockKind::Return(self.term(phrase, result)),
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
        self.terms.add(expr, &mut noting(&mut self.reads, &mut self.computed))
    }

    /// The kind of a block that the earlier graph has too.
    fn copied(&mut self, phrase: PhraseId, clause: usize) -> Option<BlockKind> {
        let earlier = self.earlier.as_mut().filter(|_| clause == 0)?;
        earlier.copy(phrase, &mut self.terms, &mut noting(&mut self.reads, &mut self.computed))
    }

    fn unknown(&mut self, expr: &Expr, signs: &[AmbiguousNotation]) -> Term {
        expr.variables(&mut |name, _| self.reads.push(self.terms.add_variable(name)));
        for name in signs.iter().flat_map(|sign| sign.other_names(self.syntax.text())) {
            self.reads.push(self.terms.add_variable(&name.text));
        }
        Term::Unknown
    }

    fn block(&mut self, phrase: PhraseId, clause: usize) -> Node {
        let block = self.blocks.next_idx();
        let kind = self.copied(phrase, clause).unwrap_or_else(|| {
            match self.syntax.phrases[phrase].clauses().get(clause) {
                Some(clause) => self.kind(phrase, &clause.action),
                None => BlockKind::Broken,
            }
        });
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
        for loose in self.loose.drain(..) {
            match loose {
                Loose::Edge(edge) => self.edges[edge].to = to,
                Loose::Head(depth) => self.loops[depth].head = to,
                Loose::Place(place) => self.places[place] = to,
            }
        }
    }
}

/// Notes each term among what the open block reads or computes.
fn noting(
    reads: &mut Lists<BlockId, Var>,
    computed: &mut Lists<BlockId, ExprId>,
) -> impl FnMut(Term) {
    |term| match term {
        Term::Variable(x) => reads.push(x),
        Term::Expression(e) => computed.push(e),
        _ => {}
    }
}
