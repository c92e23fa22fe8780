//! Goes through the statements, and edits those that go or change.

use super::places::Places;
use super::read_back::{Meant, Written};
use crate::cfg::{BlockId, Label};
use crate::ids::{Ids, ids};
use crate::rewrite::erase;
use crate::rewrite::plan::{InsertionId, Plan};
use crate::syntax::{Body, Extent, PhraseId, Role, Statement, StatementKind, Syntax};
use crate::text::{Edit, Span, indentation, line_start, tidy};

/// Which of the bodies that end by their layout get brackets.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Brackets {
    /// One that starts on its header's line, and grows.
    WhereNeeded,
    AroundChanges,
    /// Every one in a statement of the program that changes.
    Everywhere,
}

pub struct Writer<'a> {
    pub(super) plan: &'a Plan<'a>,
    places: &'a Places<'a>,
    pub(super) syntax: &'a Syntax,
    pub(super) brackets: Brackets,
    pub(super) edits: Vec<Edit>,
    /// The phrases to delete.
    pub(super) deleted: Vec<PhraseId>,
    pub(super) written: Written,
    pub(super) last_label: Label,
}

impl<'a> Writer<'a> {
    pub fn write(
        plan: &'a Plan<'a>,
        places: &'a Places<'a>,
        brackets: Brackets,
    ) -> (Vec<Edit>, Written) {
        let syntax = &plan.snapshot.syntax;
        let last_label =
            plan.snapshot.cfg().blocks.iter().map(|block| block.label).max().unwrap_or(0);
        let mut writer = Writer {
            plan,
            places,
            syntax,
            brackets,
            edits: Vec::new(),
            deleted: Vec::new(),
            written: Written::new(),
            last_label,
        };
        writer.statements(syntax.program(), false);

        let Writer { mut edits, mut deleted, written, .. } = writer;
        deleted.sort_unstable();
        deleted.dedup();
        edits.extend(erase::phrases(syntax, &deleted));
        edits.extend(
            plan.replacements
                .values()
                .flat_map(|edit| erase::replace(syntax, edit.span, &edit.text)),
        );
        (tidy(edits).into_iter().map(|edit| edit.spaced(syntax.text())).collect(), written)
    }

    /// Writes the statements of a body, and gives the span of what is left of them.
    fn statements(&mut self, body: &Body, is_in_change: bool) -> Option<Span> {
        let gone: Vec<bool> =
            body.statements.iter().map(|statement| self.vanishes(statement)).collect();
        // A body that loses everything keeps one `skip`.
        let last_kept = gone.iter().rposition(|gone| !gone).unwrap_or(0);
        let mut left: Option<Span> = None;
        for (index, statement) in body.statements.iter().enumerate() {
            if gone[index] && index != last_kept {
                self.delete(statement.phrases());
                self.deleted.extend(self.semicolons_after(statement));
                continue;
            }
            let is_in_change = is_in_change || self.changes(statement);
            let span = if gone[index] {
                self.skip(statement)
            } else {
                self.statement(statement, is_in_change)
            };
            left = Some(left.unwrap_or(span).to(span));
        }
        // Where `;` separates statements, the one that is now the last does without.
        let last = body.statements.last()?;
        if last_kept + 1 < gone.len()
            && self.semicolons_after(last).is_empty()
            && self.is_closed_after(last)
        {
            self.deleted.extend(self.semicolons_after(&body.statements[last_kept]));
        }
        left
    }

    fn statement(&mut self, statement: &Statement, is_in_change: bool) -> Span {
        let (places, syntax) = (self.places, self.syntax);
        if let Some(body) = self.kept_body(statement) {
            return self.unwrap(statement, body, is_in_change);
        }
        for &insertion in places.before.get(&statement.first).into_iter().flatten() {
            self.insert_before(statement, insertion);
        }
        let is_tested_last = matches!(statement.kind, StatementKind::Repeat(_));
        if !is_tested_last {
            self.written.extend(self.own_blocks(statement).map(Meant::Kept));
        }
        let mut span = syntax.span(statement);
        for body in statement.bodies() {
            let left = self.body(
                body,
                places.appended.get(&statement.first).map_or(&[], Vec::as_slice),
                is_in_change,
            );
            if body.statements.last().is_some_and(|last| last.last == statement.last) {
                span = span.to(left.unwrap_or(span));
            }
        }
        if is_tested_last {
            self.written.extend(self.own_blocks(statement).map(Meant::Kept));
        }
        span
    }

    /// Without those of its bodies.
    fn own_blocks(&self, statement: &Statement) -> Ids<BlockId> {
        statement.head().map_or(Ids::below(0), |head| self.plan.snapshot.cfg().blocks_of(head))
    }

    fn body(&mut self, body: &Body, appended: &[InsertionId], is_in_change: bool) -> Option<Span> {
        let first_edit = self.edits.len();
        let left = self.statements(body, is_in_change);
        let grows = |statement: &Statement| {
            self.places.before.contains_key(&statement.first)
                || self.kept_body(statement).is_some_and(|kept| kept.statements.len() > 1)
        };
        let gets_brackets = body.extent == Extent::Layout
            && match self.brackets {
                Brackets::WhereNeeded => {
                    let is_inline = body
                        .statements
                        .first()
                        .is_some_and(|first| !self.syntax.phrases[first.first].line.first);
                    is_inline && (!appended.is_empty() || body.statements.iter().any(grows))
                }
                Brackets::AroundChanges => {
                    !appended.is_empty()
                        || body.statements.iter().any(|statement| self.changes(statement))
                }
                Brackets::Everywhere => is_in_change,
            };
        self.append(body, left, appended, gets_brackets);
        if let Some(left) = left.filter(|_| gets_brackets) {
            let (open, close) = self.plan.notation().brackets;
            self.edits.insert(first_edit, Edit::insert(left.start(), open));
            let space = if close == ")" { "" } else { " " };
            self.edits.push(Edit::insert(left.end(), format!("{space}{close}")));
        }
        left
    }

    /// Turns a statement into `skip`. A simple one keeps its label.
    fn skip(&mut self, statement: &Statement) -> Span {
        let (syntax, span) = (self.syntax, self.syntax.span(statement));
        let phrase = &syntax.phrases[statement.first];
        let code = match (&statement.kind, phrase.clause()) {
            (StatementKind::Group(body), _) => {
                self.statements(body, true);
                return span;
            }
            (StatementKind::Simple, Some(clause)) => phrase.place(clause.span),
            _ => {
                self.deleted
                    .extend(self.tags(statement.phrases()).filter(|&tag| tag > statement.last));
                span
            }
        };
        self.edits.extend(erase::replace(syntax, code, &self.plan.notation().respell("skip")));
        self.written.extend(self.own_blocks(statement).take(1).map(Meant::Skip));
        span
    }

    /// Leaves only `body` of a statement, as deep as the statement was.
    fn unwrap(&mut self, statement: &Statement, body: &Body, is_in_change: bool) -> Span {
        let (syntax, text, span) = (self.syntax, self.syntax.text(), self.syntax.span(statement));
        let (Some(first), Some(last)) = (body.statements.first(), body.statements.last()) else {
            return span;
        };
        let left = self.statements(body, is_in_change).unwrap_or(span);
        let kept: Vec<PhraseId> =
            self.tags(ids(first.first..last.last + 1)).chain(self.semicolons_after(last)).collect();
        let from = self.deleted.len();
        self.delete(ids(statement.first..first.first));
        if last.last < statement.last {
            self.delete(ids(last.last + 1..statement.last + 1));
            let (inner, outer) = (self.semicolons_after(last), self.semicolons_after(statement));
            let is_followed = syntax
                .phrases
                .get(statement.last + 1)
                .is_some_and(|next| next.role.starts_statement() && !next.line.first);
            if inner.is_empty() && (is_followed || !outer.is_empty()) {
                self.edits.push(Edit::insert(left.end(), ";"));
            }
            self.deleted.extend(outer);
        }
        let deleted = self.deleted.split_off(from);
        self.deleted.extend(deleted.into_iter().filter(|phrase| !kept.contains(phrase)));

        let leader = body
            .statements
            .iter()
            .map(|inner| &syntax.phrases[inner.first])
            .find(|phrase| phrase.line.first);
        if let Some(inner) = leader.map(|phrase| indentation(text, phrase.span.start()))
            && let Some(extra) = inner.strip_prefix(indentation(text, span.start()))
        {
            let code = syntax.phrases[first.first..=last.last]
                .iter()
                .filter(|phrase| phrase.line.first)
                .map(|phrase| phrase.span);
            let comments = syntax
                .comments_in(span)
                .iter()
                .filter(|comment| comment.alone)
                .map(|comment| comment.span);
            for start in code
                .chain(comments)
                .map(|span| line_start(text, span.start()))
                .filter(|&start| text[start..].starts_with(inner))
            {
                self.edits.push(Edit::delete(Span::new(
                    start + inner.len() - extra.len(),
                    start + inner.len(),
                )));
            }
        }
        left
    }

    fn delete(&mut self, phrases: Ids<PhraseId>) {
        self.deleted.extend(self.tags(phrases.clone()).chain(phrases));
    }

    /// The tags of the blocks in these phrases, which may stand after them.
    fn tags(&self, phrases: Ids<PhraseId>) -> impl Iterator<Item = PhraseId> + use<'a> {
        let syntax = self.syntax;
        phrases
            .filter(move |&phrase| syntax.phrases[phrase].has_block())
            .filter_map(move |phrase| syntax.tag_of(phrase))
    }

    pub(super) fn separators_after(
        &self,
        statement: &Statement,
    ) -> impl Iterator<Item = PhraseId> + use<'a> {
        let phrases = &self.syntax.phrases;
        ids(statement.last + 1..phrases.len_idx())
            .take_while(|&next| matches!(phrases[next].role, Role::Semicolon | Role::Tag))
    }

    pub(super) fn semicolons_after(&self, statement: &Statement) -> Vec<PhraseId> {
        self.separators_after(statement)
            .filter(|&next| self.syntax.phrases[next].role == Role::Semicolon)
            .collect()
    }

    /// Whether no further statement comes straight after this one.
    fn is_closed_after(&self, statement: &Statement) -> bool {
        let next = self.separators_after(statement).last().unwrap_or(statement.last) + 1;
        self.syntax.phrases.get(next).is_none_or(|next| !next.role.starts_statement())
    }

    fn kept_body(&self, statement: &Statement) -> Option<&'a Body> {
        self.places.unwrapped.get(&statement.first).copied()
    }

    pub(super) fn vanishes(&self, statement: &Statement) -> bool {
        match &statement.kind {
            StatementKind::Group(body) => {
                !body.statements.is_empty()
                    && body.statements.iter().all(|inner| self.vanishes(inner))
            }
            _ => self.places.removed.contains(&statement.first),
        }
    }

    /// Whether statements come or go anywhere in this one.
    fn changes(&self, statement: &Statement) -> bool {
        let (places, phrases) = (self.places, statement.phrases().range());
        places.removed.range(phrases.clone()).next().is_some()
            || places.unwrapped.range(phrases.clone()).next().is_some()
            || [&places.before, &places.appended]
                .iter()
                .any(|added| added.range(phrases.clone()).next().is_some())
    }
}
