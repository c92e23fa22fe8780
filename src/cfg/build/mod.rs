//! Tree → graph: the textbook's `blocks`, `init`, `final` and `flow`, in one walk.

mod calls;
mod declarations;
mod kinds;

pub(super) use declarations::Declared;

use std::sync::OnceLock;

use smallvec::SmallVec;

use super::earlier::Earlier;
use super::labels::assign_labels;
use super::scope::Scope;
use super::{
    Block, BlockId, BlockKind, Call, CallId, Cfg, Edge, EdgeKind, ExprId, Graph, Label, Node,
    Routine, Terms, Var,
};
use crate::ids::{IndexVec, Lists};
use crate::lattice::BitSet;
use crate::syntax::{
    Action, AmbiguousNotation, Body, Destination, Extent, Jump, Landing, NamedPlace, PhraseId,
    RoutineId, Statement, StatementKind, Syntax, Variable,
};

impl Cfg {
    pub fn new(syntax: &Syntax) -> Cfg {
        Cfg::cautious(syntax, &[])
    }

    /// The graph that holds in every reading of these statements: each reads the variables of all
    /// its readings, and nothing is known of its value.
    pub fn cautious(syntax: &Syntax, ambiguous: &[AmbiguousNotation]) -> Cfg {
        Cfg::build(syntax, ambiguous, None, false)
    }

    /// For a text that is half rewritten, whose `goto`s may have no targets yet. That spoils no
    /// procedure here, so it has the blocks that it will have in the end.
    pub fn of_draft(syntax: &Syntax) -> Cfg {
        Cfg::build(syntax, &[], None, true)
    }

    /// The same as `Cfg::new(new)`, but quicker if this is `Cfg::new(old)` and `new` was reparsed
    /// from `old`.
    pub fn edited(&self, old: &Syntax, new: &Syntax) -> Cfg {
        // With procedures, a declaration elsewhere can change what a name stands for.
        let is_plain = !self.has_procedures() && !new.routines.has_procedures();
        Cfg::build(new, &[], is_plain.then(|| Earlier::new(self, old, new)), false)
    }

    fn build(
        syntax: &Syntax,
        ambiguous: &[AmbiguousNotation],
        earlier: Option<Earlier>,
        is_draft: bool,
    ) -> Cfg {
        // Most blocks come with one more phrase: a `;`, a `then` or a `do`.
        let room = syntax.phrases.len() / 2;
        let mut builder = Builder {
            syntax,
            ambiguous,
            earlier,
            is_draft,
            blocks: IndexVec::with_capacity(room),
            edges: Vec::with_capacity(2 * room),
            loose: SmallVec::new(),
            terms: Terms::with_capacity(syntax.routines.main, room),
            reads: Lists::with_capacity(room, 3 * room),
            computed: Lists::with_capacity(room, 3 * room),
            written: Vec::new(),
            loops: Vec::new(),
            places: Vec::new(),
            gotos: Vec::new(),
            declared: Vec::new(),
            scope: Scope::new(&syntax.routines),
            routines: IndexVec::new(),
            calls: IndexVec::new(),
            returns: None,
            main: Node::End,
            labelled: None,
        };
        builder.declare_routines();
        builder.go_on_from(Node::Start);
        builder.body(syntax.program());
        builder.flow_to(builder.main);
        builder.land_gotos();
        let declared = builder.declared_on_edges();

        let Builder { mut blocks, edges, terms, reads, computed, written, .. } = builder;
        let (mut routines, calls) = (builder.routines, builder.calls);
        for x in terms.variables() {
            if let Some(owner) = terms.owner(x) {
                routines[owner].locals.push(x);
            }
        }
        for (id, procedure) in syntax.routines.procedures() {
            let names = procedure.locals.iter().map(|name| name.as_str());
            let value = routines[id].value.map(|value| terms.name(value));
            routines[id].hidden =
                names.chain(value).filter_map(|name| terms.global(name)).collect();
        }
        let graph = Graph::new(blocks.len(), &edges);
        let duplicates = assign_labels(syntax, &written, &mut blocks);
        let those = |wanted: &dyn Fn(Var) -> bool| {
            BitSet::empty(terms.variables().len()).with(terms.variables().filter(|&x| wanted(x)))
        };
        let inner = those(&|x| syntax.scopes.is_inner(terms.name(x)));
        let mut cfg = Cfg {
            blocks,
            arrays: those(&|x| syntax.arrays.get(terms.meaning(x)).is_some()),
            temporaries: inner.clone().with(declared.values().flatten().copied()),
            inner,
            zeroed: BitSet::empty(terms.variables().len())
                .with(declarations::zeroed(syntax, &terms)),
            declared,
            globals: those(&|x| terms.owner(x).is_none()),
            routines,
            calls,
            main: syntax.routines.main,
            graph,
            variables: BitSet::full(terms.variables().len()),
            terms,
            duplicates,
            reads,
            computed,
            points: Default::default(),
            reachable: OnceLock::new(),
            by_label: OnceLock::new(),
            changed_globals: OnceLock::new(),
        };
        cfg.link_routines();
        cfg
    }
}

struct Builder<'a> {
    syntax: &'a Syntax,
    ambiguous: &'a [AmbiguousNotation],
    earlier: Option<Earlier<'a>>,
    is_draft: bool,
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
    /// Each edge that passes a declaration in a loop, with the variable.
    declared: Vec<(usize, Variable)>,
    terms: Terms,
    reads: Lists<BlockId, Var>,
    computed: Lists<BlockId, ExprId>,
    /// The labels that the text gives.
    written: Vec<(BlockId, Label)>,
    /// The latest phrase whose label has been given to a block.
    labelled: Option<PhraseId>,
    scope: Scope<'a>,
    routines: IndexVec<RoutineId, Routine>,
    calls: IndexVec<CallId, Call>,
    /// What leads to the exit of the open procedure. `None` if a `return` ends the program.
    returns: Option<Vec<Loose>>,
    /// Where the program starts, if it is a procedure.
    main: Node,
}

struct Loop {
    /// Where it starts each round.
    head: Node,
    breaks: Vec<Loose>,
    continues: Vec<Loose>,
    /// The variables that are declared ahead of its first block.
    declared: Vec<Variable>,
}

impl Loop {
    const NEW: Loop =
        Loop { head: Node::End, breaks: Vec::new(), continues: Vec::new(), declared: Vec::new() };
}

/// What is still waiting for its block.
#[derive(Clone, Copy)]
enum Loose {
    Edge(usize),
    Place(usize),
    /// The start of the loop at this depth.
    Head(usize),
    /// The start of the procedure that is the program.
    Main,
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
        self.pass_places(next, |place| {
            is_closed || body.extent == Extent::Layout && place.is_under(header)
        });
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
            StatementKind::Procedure(body) => self.procedure(statement, body),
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
                let Loop { head, breaks, declared, .. } = self.close_loop(statement, body);
                self.pass_places(statement.last, |_| true);
                let again = usize::from(self.syntax.goes_round_if(statement) == Some(true));
                // If the body has no block, each round starts at the test.
                let test = Node::Block(self.blocks.next_idx());
                let edges = self.test(statement.last, 0);
                self.edges[edges[again]].to = if head == Node::End { test } else { head };
                self.declared.extend(declared.into_iter().map(|x| (edges[again], x)));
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
        let Loop { head, breaks, declared, .. } = self.close_loop(statement, body);
        if has_steps {
            self.flow_to(Node::Block(first_step));
            self.loose = after_steps;
        }
        self.declare_on_the_way(&declared);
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
        if self.syntax.phrases[phrase].has_call {
            self.calls(phrase, clause);
        }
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
            Some(Action::Declare(name, _)) => self.declare(phrase, name),
            Some(Action::Head(_)) => {}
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
                    (Some(Action::Jump(Jump::Halt)), _) => {}
                    (Some(Action::Jump(Jump::Return)), _) => self.leave(next),
                    (Some(Action::Return(_)), _) => {
                        let block = self.blocks.last_idx();
                        self.blocks[block].is_return = true;
                        self.leave(next);
                    }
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
        if self.syntax.phrases[phrase].has_call
            && let Some(after_call) = self.calls(phrase, clause)
        {
            return after_call;
        }
        let block = self.block(phrase, clause);
        self.edge(block, EdgeKind::Next)
    }

    /// An edge leads to the exit of the open procedure, or else to the end.
    fn leave(&mut self, edge: usize) {
        if let Some(returns) = &mut self.returns {
            returns.push(Loose::Edge(edge));
        }
    }

    fn go_on_from(&mut self, node: Node) {
        let next = self.edge(node, EdgeKind::Next);
        self.loose.push(Loose::Edge(next));
    }

    /// An edge leads to whatever comes next, unless it has a destination.
    fn lead(&mut self, edge: usize, phrase: PhraseId, destination: Option<&Destination>) {
        let written = destination.map(|to| self.syntax.phrases[phrase].place(to.name.span));
        match written.and_then(|span| self.syntax.jumps.at(span.start())?.landing) {
            Some(Landing::End) => self.leave(edge),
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

    fn block(&mut self, phrase: PhraseId, clause: usize) -> Node {
        let kind = self.copied(phrase, clause).unwrap_or_else(|| {
            match self.syntax.phrases[phrase].clauses().get(clause) {
                Some(clause) => self.kind(phrase, &clause.action),
                None => BlockKind::Broken,
            }
        });
        self.take_label(phrase);
        Node::Block(self.push(phrase, clause, kind))
    }

    /// The next block gets the label that is written for a phrase, unless an earlier one has it.
    fn take_label(&mut self, phrase: PhraseId) -> bool {
        let is_first = self.labelled.replace(phrase) != Some(phrase);
        let label = is_first.then(|| self.syntax.written_label(phrase)).flatten();
        self.written.extend(label.map(|(label, _)| (self.blocks.next_idx(), label)));
        is_first
    }

    fn push(&mut self, phrase: PhraseId, clause: usize, kind: BlockKind) -> BlockId {
        let own = || &self.syntax.phrases[phrase].clauses()[clause];
        let is_assumption = matches!(kind, BlockKind::Assert(_)) && own().is_assumed;
        let is_first_value = matches!(kind, BlockKind::Store(..)) && own().action.is_first_value();
        let (clause, routine) = (clause as u32, self.scope.routine());
        let block = Block {
            label: 0,
            kind,
            routine,
            phrase,
            clause,
            is_return: false,
            is_assumption,
            is_first_value,
        };
        let block = self.blocks.push(block);
        self.reads.close();
        self.computed.close();
        self.flow_to(Node::Block(block));
        block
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
                Loose::Main => self.main = to,
                Loose::Place(place) => self.places[place] = to,
            }
        }
    }
}
