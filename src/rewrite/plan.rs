//! What a rewrite wants done, in terms of statements and expressions rather than of text.

use std::cell::OnceCell;
use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::FxHashSet;
use smol_str::SmolStr;

use super::writer::{Brackets, Writer, shape};
use super::{claims, erase};
use crate::cfg::{BlockId, BlockKind, Occurrence};
use crate::snapshot::Snapshot;
use crate::syntax::{Notation, PhraseId, Statement, StatementKind, Syntax, mentions};
use crate::text::{Edit, Span, apply, is_line_break, shorten, tidy};

/// Statements are named by their first phrase.
pub struct Plan<'a> {
    pub(super) snapshot: &'a Snapshot,
    /// Of expressions and names, by where they start.
    pub(super) replacements: BTreeMap<usize, Edit>,
    pub(super) removed: BTreeSet<PhraseId>,
    /// Statements that give way to their first or second body.
    pub(super) unwrapped: BTreeMap<PhraseId, usize>,
    /// New statements ahead of a statement, and at the end of a loop's body.
    pub(super) before: BTreeMap<PhraseId, Vec<String>>,
    pub(super) appended: BTreeMap<PhraseId, Vec<String>>,
    pub(super) reasons: Vec<String>,
    notation: OnceCell<Notation>,
    names: OnceCell<FxHashSet<SmolStr>>,
    temporaries: usize,
}

pub struct Rewritten {
    pub edits: Vec<Edit>,
    pub syntax: Syntax,
}

impl<'a> Plan<'a> {
    pub(super) fn new(snapshot: &'a Snapshot) -> Plan<'a> {
        Plan {
            snapshot,
            replacements: BTreeMap::new(),
            removed: BTreeSet::new(),
            unwrapped: BTreeMap::new(),
            before: BTreeMap::new(),
            appended: BTreeMap::new(),
            reasons: Vec::new(),
            notation: OnceCell::new(),
            names: OnceCell::new(),
            temporaries: 0,
        }
    }

    /// Carries the plan out. Layout decides so much that the result is read back, and taken only if
    /// its statements nest as planned. `None` if there is nothing to do, or no way to write it.
    pub fn write(&self) -> Option<Rewritten> {
        if self.reasons.is_empty() {
            return None;
        }
        let old = &self.snapshot.syntax;
        [Brackets::WhereNeeded, Brackets::AroundChanges, Brackets::Everywhere].into_iter().find_map(
            |brackets| {
                let (edits, planned) = Writer::write(self, brackets);
                let syntax = old.reparse(apply(old.text(), &edits));
                let is_as_clear = syntax.errors.len() <= old.errors.len()
                    && syntax.ambiguities().len() <= old.ambiguities().len();
                let kept = shape::align(&syntax, &planned).filter(|_| is_as_clear)?;
                let carried = claims::follow(self.snapshot, &syntax, &kept);
                if carried.is_empty() {
                    return Some(Rewritten { edits, syntax });
                }
                let edits = tidy([edits, carried].concat());
                Some(Rewritten { syntax: old.reparse(apply(old.text(), &edits)), edits })
            },
        )
    }

    pub(super) fn notation(&self) -> &Notation {
        self.notation.get_or_init(|| Notation::of(&self.snapshot.syntax))
    }

    /// The statement that a block is, or is the test of.
    pub(super) fn statement(&self, block: BlockId) -> Option<&'a Statement> {
        Some(self.snapshot.syntax.place(self.snapshot.cfg().blocks[block].phrase)?.statement())
    }

    pub(super) fn remove(&mut self, block: BlockId) {
        self.removed.extend(self.statement(block).map(|statement| statement.first));
    }

    /// Whether no other change has a hand on this text.
    pub(super) fn is_free(&self, Occurrence { span, block, .. }: Occurrence) -> bool {
        let last = self.replacements.range(..span.end()).next_back();
        last.is_none_or(|(_, edit)| edit.span.end() <= span.start())
            && !self.removed.contains(&self.snapshot.cfg().blocks[block].phrase)
    }

    pub(super) fn rename(&mut self, span: Span, name: &str) {
        self.replacements.insert(span.start(), Edit::replace(span, name));
    }

    /// Puts a name or a number in the place of an occurrence, with just the parentheses it needs.
    pub(super) fn replace(&mut self, occurrence: Occurrence, atom: &str) {
        let (snapshot, Occurrence { block, span, outer, parent, .. }) = (self.snapshot, occurrence);
        let edit = match parent {
            None if self.is_whole_update(occurrence) => {
                let target = &snapshot.text()[snapshot.cfg().target_span(&snapshot.syntax, block)];
                Edit::replace(span, format!("{target} {} {atom}", self.notation().respell(":=")))
            }
            // These parentheses are those of `print(…)`.
            None if matches!(snapshot.cfg().kind(block), BlockKind::Print(_)) => {
                Edit::replace(span, atom)
            }
            Some(parent) if parent.is_arithmetic() && atom.starts_with('-') => {
                Edit::replace(outer, format!("({atom})"))
            }
            _ => Edit::replace(outer, atom),
        };
        self.replacements.insert(edit.span.start(), edit);
    }

    /// The `x + a` of `x += a` has no text of its own.
    fn is_whole_update(&self, occurrence: Occurrence) -> bool {
        occurrence.parent.is_none() && self.snapshot.is_update(occurrence.block)
    }

    /// Makes `name` hold the value of an occurrence whenever its block is reached.
    pub(super) fn save(&mut self, name: &str, occurrence: Occurrence, block: BlockId) {
        let (syntax, notation) = (&self.snapshot.syntax, self.notation());
        let written = &syntax.text()[occurrence.span];
        let is_plain =
            erase::pieces(syntax, occurrence.span).len() == 1 && !written.contains(is_line_break);
        let value = if is_plain && !self.is_whole_update(occurrence) {
            written.into()
        } else {
            notation.respell(&self.snapshot.cfg().terms.show(occurrence.term))
        };
        let assignment = format!("{name} {} {value}", notation.respell(":="));

        let Some(statement) = self.statement(block) else { return };
        // The test of a loop is also reached from the end of the body, and `until` from nowhere else.
        if matches!(statement.kind, StatementKind::While(_) | StatementKind::Repeat(_)) {
            self.appended.entry(statement.first).or_default().push(assignment.clone());
        }
        if !matches!(statement.kind, StatementKind::Repeat(_)) {
            self.before.entry(statement.first).or_default().push(assignment);
        }
    }

    /// `t`, `t1`, `t2` and so on: the next that nothing in the file goes by.
    pub(super) fn new_variable(&mut self) -> String {
        let snapshot = self.snapshot;
        let taken = self.names.get_or_init(|| {
            let listed = snapshot.choices().iter().flat_map(|(_, choice)| choice.variables());
            let named = mentions::all(&snapshot.syntax)
                .map(|(name, _)| name)
                .chain(snapshot.directives.mentions());
            named.map(|name| name.text).chain(listed.cloned()).collect()
        });
        loop {
            let name =
                if self.temporaries == 0 { "t".into() } else { format!("t{}", self.temporaries) };
            self.temporaries += 1;
            if !taken.contains(name.as_str()) {
                return name;
            }
        }
    }

    /// Records why `block` changes. A plan without a reason does nothing.
    pub(super) fn because(&mut self, block: BlockId, reason: String) {
        let (label, text) = (self.snapshot.cfg().label(block), self.snapshot.block_text(block));
        self.reasons.push(format!("[{}]^{label}: {reason}", shorten(&text, 60)));
    }
}
