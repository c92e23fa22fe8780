//! What a rewrite wants done, in terms of the graph: blocks go, tests are decided, and statements
//! come onto edges. How that is written is left to the writer, which may refuse.

use std::cell::OnceCell;
use std::collections::BTreeMap;

use rustc_hash::{FxHashMap, FxHashSet};
use smol_str::SmolStr;

use crate::cfg::{BlockId, Edge, EdgeKind, Node, Occurrence, Operation, Term, Var};
use crate::ids::{IndexVec, define_index_type};
use crate::lattice::BitSet;
use crate::snapshot::Snapshot;
use crate::syntax::{PhraseId, mentions};
use crate::text::{Edit, Span, is_line_break, shorten};
use crate::{limits, stop};

define_index_type! {
    /// One of a plan's new statements.
    pub struct InsertionId = u32;
}

/// A new statement, which assigns a new variable.
pub struct Insertion {
    pub name: SmolStr,
    pub value: Term,
    /// In the file's notation.
    pub text: String,
}

pub struct Plan<'a> {
    pub(super) snapshot: &'a Snapshot,
    /// Of expressions and names, by where they start.
    pub(super) replacements: BTreeMap<usize, Edit>,
    /// The names and numbers that take the place of a term in a block.
    pub(super) substitutes: FxHashMap<(BlockId, Term), Vec<String>>,
    /// Each variable that gives up its name, with the one whose name it takes.
    pub(super) merged: FxHashMap<Var, Var>,
    pub(super) removed: BitSet<BlockId>,
    /// Statements that go whole, with their tests. Nothing reaches them.
    pub(super) dropped: Vec<PhraseId>,
    /// Tests that give way to one of their edges.
    pub(super) decided: BTreeMap<BlockId, EdgeKind>,
    pub(super) insertions: IndexVec<InsertionId, Insertion>,
    /// Those that are to run on each edge, in order.
    pub(super) on_edges: BTreeMap<Edge, Vec<InsertionId>>,
    pub(super) reasons: Vec<String>,
    /// How many more changes there are, past the limit on reasons.
    pub(super) unexplained: usize,
    names: OnceCell<FxHashSet<SmolStr>>,
    temporaries: usize,
    pub(super) new_variables: FxHashSet<SmolStr>,
}

impl<'a> Plan<'a> {
    pub(super) fn new(snapshot: &'a Snapshot) -> Plan<'a> {
        Plan {
            snapshot,
            replacements: BTreeMap::new(),
            substitutes: FxHashMap::default(),
            merged: FxHashMap::default(),
            removed: BitSet::empty(snapshot.cfg().blocks.len()),
            dropped: Vec::new(),
            decided: BTreeMap::new(),
            insertions: IndexVec::new(),
            on_edges: BTreeMap::new(),
            reasons: Vec::new(),
            unexplained: 0,
            names: OnceCell::new(),
            temporaries: 0,
            new_variables: FxHashSet::default(),
        }
    }

    pub fn is_empty(&self) -> bool {
        self.reasons.is_empty()
    }

    /// For a block that is no test, or that nothing reaches.
    pub(super) fn remove(&mut self, block: BlockId) {
        self.removed.insert(block);
    }

    /// The test goes, and with it what only its other edge leads to.
    pub(super) fn always_take(&mut self, test: BlockId, edge: EdgeKind) {
        self.decided.insert(test, edge);
    }

    pub(super) fn insert(&mut self, statement: Insertion, edges: &[Edge]) {
        let insertion = self.insertions.push(statement);
        for &edge in edges {
            self.on_edges.entry(edge).or_default().push(insertion);
        }
    }

    /// For a block that goes, the edge by which the flow goes on.
    pub(super) fn bypass(&self, block: BlockId) -> Option<Edge> {
        let kind = if self.removed.contains(block) {
            EdgeKind::Next
        } else {
            *self.decided.get(&block)?
        };
        let edges = self.snapshot.cfg().graph.outgoing(Node::Block(block));
        edges.iter().copied().find(|edge| edge.kind == kind)
    }

    /// Whether no other change has a hand on this text.
    pub(super) fn is_free(&self, Occurrence { span, block, .. }: Occurrence) -> bool {
        let last = self.replacements.range(..span.end()).next_back();
        last.is_none_or(|(_, edit)| edit.span.end() <= span.start())
            && !self.removed.contains(block)
    }

    pub(super) fn rename(&mut self, span: Span, name: &str) {
        self.replacements.insert(span.start(), Edit::replace(span, name));
    }

    /// Puts a name or a number in the place of an occurrence, with just the parentheses it needs.
    pub(super) fn replace(&mut self, occurrence: Occurrence, atom: &str) {
        let (snapshot, Occurrence { block, span, outer, parent, .. }) = (self.snapshot, occurrence);
        let edit = match parent {
            None if self.is_whole_update(occurrence) => {
                let target = snapshot.cfg().assigned_span(&snapshot.syntax, block);
                let target = &snapshot.text()[target];
                Edit::replace(
                    span,
                    format!("{target}{}{atom}", snapshot.syntax.code_style().assignment),
                )
            }
            // These parentheses are those of `print(…)` or `if (…)`.
            None if snapshot.cfg().defined(block).is_none() => Edit::replace(span, atom),
            Some(Operation::Cell(..)) => Edit::replace(outer, atom),
            Some(parent) if parent.is_arithmetic() && atom.starts_with('-') => {
                Edit::replace(outer, format!("({atom})"))
            }
            _ => Edit::replace(outer, atom),
        };
        self.replacements.insert(edit.span.start(), edit);
        let atoms = self.substitutes.entry((block, occurrence.term)).or_default();
        if !atoms.iter().any(|known| known == atom) {
            atoms.push(atom.into());
        }
    }

    /// The `x + a` of `x += a` has no text of its own.
    fn is_whole_update(&self, occurrence: Occurrence) -> bool {
        let (snapshot, Occurrence { block, span, .. }) = (self.snapshot, occurrence);
        snapshot.is_update(block)
            && span.contains(snapshot.cfg().target_span(&snapshot.syntax, block))
    }

    /// Makes `name` hold the value of an occurrence whenever its block is reached.
    pub(super) fn save(&mut self, name: &str, occurrence: Occurrence, block: BlockId) {
        let (syntax, code_style) = (&self.snapshot.syntax, self.snapshot.syntax.code_style());
        let written = &syntax.text()[occurrence.span];
        let is_plain =
            syntax.comments_in(occurrence.span).is_empty() && !written.contains(is_line_break);
        let value = if is_plain && !self.is_whole_update(occurrence) {
            written.into()
        } else {
            code_style.respell(&self.snapshot.cfg().terms.show(occurrence.term))
        };
        let text = format!("{name}{}{value}", code_style.assignment);
        let assignment = Insertion { name: name.into(), value: occurrence.term, text };
        self.insert(assignment, self.snapshot.cfg().graph.incoming(Node::Block(block)));
    }

    /// `t`, `t1`, `t2` and so on: the next that nothing in the file goes by.
    pub(super) fn new_variable(&mut self) -> String {
        let snapshot = self.snapshot;
        let taken = self.names.get_or_init(|| {
            let listed = snapshot.choices().iter().flat_map(|(_, choice)| choice.variables());
            let named = mentions::all(&snapshot.syntax)
                .map(|(name, _)| name)
                .chain(snapshot.directives.mentions());
            let procedures = snapshot.syntax.routines.procedures();
            let heads = procedures.flat_map(|(_, own)| own.locals.iter().chain([&own.name.text]));
            named.map(|name| name.text).chain(listed.chain(heads).cloned()).collect()
        });
        loop {
            let name =
                if self.temporaries == 0 { "t".into() } else { format!("t{}", self.temporaries) };
            self.temporaries += 1;
            if !taken.contains(name.as_str()) {
                self.new_variables.insert(name.as_str().into());
                return name;
            }
        }
    }

    pub(super) fn has_new_variables(&self) -> bool {
        !self.new_variables.is_empty()
    }

    /// Records why `block` changes. A plan without a reason does nothing.
    pub(super) fn because(&mut self, block: BlockId, reason: impl FnOnce() -> String) {
        stop::check();
        if self.reasons.len() >= limits::REASONS {
            return self.unexplained += 1;
        }
        let (label, text) = (self.snapshot.cfg().label(block), self.snapshot.block_text(block));
        self.reasons.push(format!("[{}]^{label}: {}", shorten(&text, 60), reason()));
    }
}
