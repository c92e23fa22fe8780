//! Goes through the statements, and takes out those that go.

use super::places::Places;
use crate::cfg::{BlockId, Label};
use crate::ids::Ids;
use crate::rewrite::listing::Listing;
use crate::rewrite::margins::Margins;
use crate::rewrite::plan::Plan;
use crate::rewrite::planned::{Meant, Written};
use crate::rewrite::{erase, gotos};
use crate::syntax::{
    Body, CodeStyle, LabelStyle, Phrase, PhraseId, Role, RoutineId, Statement, StatementKind,
    Syntax,
};
use crate::text::{Edit, Span};

/// Which of the bodies that end by their layout get brackets.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Brackets {
    /// Those that the file's author would give them to.
    WhereNeeded,
    AroundChanges,
    /// Every one in a statement of the program that changes.
    Everywhere,
}

/// Where a statement stands.
#[derive(Clone, Copy, Default)]
pub(super) struct Context {
    /// A statement around it changes.
    pub is_in_change: bool,
    /// It is all of a body without brackets, and on the line of that body's header.
    pub follows_header: bool,
}

pub struct Writer<'a> {
    pub(super) plan: &'a Plan<'a>,
    pub(super) places: &'a Places<'a>,
    /// Without the numbers of its lines.
    pub(super) syntax: &'a Syntax,
    pub(super) code_style: &'a CodeStyle,
    pub(super) brackets: Brackets,
    pub(super) edits: Vec<Edit>,
    /// The phrases to delete.
    pub(super) deleted: Vec<PhraseId>,
    pub(super) margins: Margins<'a>,
    pub(super) written: Written,
    pub(super) last_label: Label,
}

impl<'a> Writer<'a> {
    pub fn write(
        plan: &'a Plan<'a>,
        places: &'a Places<'a>,
        listing: &'a Listing<'a>,
        brackets: Brackets,
    ) -> (Vec<Edit>, Written) {
        let (original, syntax) = (&plan.snapshot.syntax, listing.bare());
        let labels = plan.snapshot.cfg().blocks.iter().map(|block| block.label);
        let numbers = original.marks.numbers.iter().map(|number| number.value);
        let last_label = labels.chain(numbers).max().unwrap_or(0);
        let mut writer = Writer {
            plan,
            places,
            syntax,
            code_style: syntax.code_style(),
            brackets,
            edits: Vec::new(),
            deleted: Vec::new(),
            margins: Margins::new(syntax),
            written: Written::new(),
            last_label,
        };
        writer.statements(original.program(), Context::default());

        let Writer { mut edits, mut deleted, margins, written, .. } = writer;
        deleted.sort_unstable();
        deleted.dedup();
        edits.extend(erase::phrases(syntax, &deleted));
        for edit in plan.replacements.values().map(|edit| listing.moved(edit)) {
            edits.extend(erase::replace(syntax, edit.span, &edit.text));
        }
        let edits = erase::close_gaps(syntax, margins.with(edits));
        (edits.into_iter().map(|edit| edit.spaced(syntax.text())).collect(), written)
    }

    /// Writes the statements of a body, and gives the span of what is left of them.
    pub(super) fn statements(&mut self, body: &Body, context: Context) -> Option<Span> {
        let gone: Vec<bool> =
            body.statements.iter().map(|statement| self.vanishes(statement)).collect();
        let skip = self.leaves_skip(body, &gone);
        let last_kept = gone.iter().rposition(|gone| !gone).max(skip).unwrap_or(0);
        let mut left: Option<Span> = None;
        for (index, statement) in body.statements.iter().enumerate() {
            if gone[index] && Some(index) != skip {
                self.delete(statement.phrases());
                self.deleted.extend(self.syntax.semicolons_after(statement.last));
                continue;
            }
            let span = if gone[index] {
                self.skip(statement)
            } else {
                let is_in_change = context.is_in_change
                    || (self.brackets == Brackets::Everywhere && self.changes(statement));
                self.statement(statement, Context { is_in_change, ..context })
            };
            left = Some(left.unwrap_or(span).to(span));
        }
        // Where `;` separates statements, the one that is now the last does without.
        let last = body.statements.last()?.last;
        if last_kept + 1 < gone.len()
            && !self.code_style.terminators
            && self.syntax.semicolons_after(last).is_empty()
            && self.is_closed_after(last)
            && self
                .syntax
                .marks
                .places_in(
                    self.syntax.phrases[body.statements[last_kept].last]
                        .span
                        .to(self.syntax.phrases[last].span),
                )
                .is_empty()
        {
            self.deleted.extend(self.syntax.semicolons_after(body.statements[last_kept].last));
        }
        left
    }

    /// Which of the statements that go has to leave a `skip` behind, if one has.
    fn leaves_skip(&self, body: &Body, gone: &[bool]) -> Option<usize> {
        let original = &self.plan.snapshot.syntax;
        let (first_gone, last) = (gone.iter().position(|&gone| gone)?, body.statements.last()?);
        let is_nested = !std::ptr::eq(body, original.program());
        // A jump to the end of a body needs something to land on.
        let end = gone.iter().rposition(|gone| !gone).map_or(0, |kept| kept + 1);
        if let Some(first) = body.statements.get(end).filter(|_| is_nested) {
            let rest = original.gap_before(first.first).to(original.span(last));
            if original
                .jumps
                .landing_in(rest)
                .iter()
                .any(|&(_, goto)| !rest.contains(Span::empty(goto)))
            {
                return Some(gone.len() - 1);
            }
        }
        let mut kept = body.statements.iter().zip(gone).filter(|(_, gone)| !**gone);
        // With no statement outside the procedures, one of them would become the program.
        let is_procedure = |own: &Statement| matches!(own.kind, StatementKind::Procedure(_));
        if original.routines.main == RoutineId::OUTSIDE && body.statements.iter().any(is_procedure)
        {
            let counts =
                |own: &Phrase| own.has_block() && !(own.declares && own.role == Role::Simple);
            let is_left = kept.any(|(own, _)| {
                !is_procedure(own) && original.phrases[own.phrases().range()].iter().any(counts)
            });
            return (!is_left).then_some(first_gone);
        }
        // Pascal's declarations stand ahead of its `begin`, and so do not fill what follows that.
        let procedure = original.routines.procedure(original.routines.around(last.first));
        if let Some(opener) = procedure.and_then(|own| own.opener)
            && (body.statements[0].first..last.first).contains(&opener)
        {
            return kept.all(|(own, _)| own.first < opener).then_some(gone.len() - 1);
        }
        // A body is never empty, and braces that are all of one are no assertion.
        let is_needed = match (kept.next(), kept.next()) {
            (Some((only, _)), None) => {
                is_nested && original.phrases[only.first].is_braced_assertion()
            }
            (first, _) => first.is_none(),
        };
        is_needed.then_some(first_gone)
    }

    fn statement(&mut self, statement: &Statement, context: Context) -> Span {
        let (places, syntax) = (self.places, self.syntax);
        if let Some(body) = self.kept_body(statement) {
            return self.unwrap(statement, body, context);
        }
        if let Some(&test) = places.jumps.get(&statement.first) {
            return self.jump(statement, test);
        }
        for &insertion in places.before.get(&statement.first).into_iter().flatten() {
            self.insert_before(statement, insertion);
        }
        let span = syntax.span(statement);
        if let Some(trims) = places.trimmed.get(&statement.first) {
            self.trim(statement.first, trims);
        }
        if places.called.contains(&statement.first) {
            self.keep_call(statement.first);
        }
        let is_tested_last = matches!(statement.kind, StatementKind::Repeat(_));
        if !is_tested_last {
            self.keep_blocks(statement);
        }
        let ends = self.ends(statement);
        self.written.extend(ends.map(|[entry, _]| Meant::Kept(entry)));
        let mut left = None;
        for (position, body) in statement.bodies().enumerate() {
            left = match position {
                0 => self.body(statement, body, context),
                _ => self.arms(statement, body, left, context),
            };
        }
        if is_tested_last {
            self.keep_blocks(statement);
        }
        self.written.extend(ends.map(|[_, exit]| Meant::Kept(exit)));
        // Without a closer of its own, it ends where its last body now does.
        let last = statement.bodies().last().and_then(|body| body.statements.last());
        let is_open = last.is_some_and(|last| last.last == statement.last);
        span.to(left.filter(|_| is_open).unwrap_or(span))
    }

    fn keep_blocks(&mut self, statement: &Statement) {
        let kept = self.own_blocks(statement).filter(|&block| !self.plan.removed.contains(block));
        self.written.extend(kept.map(Meant::Kept));
    }

    /// The entry and the exit of a procedure.
    fn ends(&self, statement: &Statement) -> Option<[BlockId; 2]> {
        let StatementKind::Procedure(_) = statement.kind else { return None };
        let snapshot = self.plan.snapshot;
        snapshot.cfg().routines[snapshot.syntax.routines.around(statement.first)].ends
    }

    /// Without those of its bodies.
    fn own_blocks(&self, statement: &Statement) -> Ids<BlockId> {
        statement.head().map_or(Ids::below(0), |head| self.plan.snapshot.cfg().blocks_of(head))
    }

    /// Turns a statement into `skip`. A simple one keeps its label.
    fn skip(&mut self, statement: &Statement) -> Span {
        let (syntax, span) = (self.syntax, self.syntax.span(statement));
        let (phrase, mut skip) =
            (&syntax.phrases[statement.first], self.code_style.respell("skip"));
        let code = match (&statement.kind, phrase.clauses()) {
            (StatementKind::Group(body), _) => {
                self.statements(body, Context { is_in_change: true, follows_header: false });
                return span;
            }
            (StatementKind::Simple, [clause]) if clause.action.test().is_none() => {
                let return_label = syntax.return_label(statement.first);
                self.edits.extend(return_label.map(|(_, span)| Edit::delete(span)));
                phrase.place(clause.span)
            }
            _ => {
                let tags = self.tags(statement.phrases());
                self.deleted.extend(tags.filter(|&tag| tag > statement.last));
                self.level_comments(span);
                if self.code_style.terminators && syntax.semicolons_after(statement.last).is_empty()
                {
                    skip.push(';');
                }
                span
            }
        };
        self.edits.extend(erase::replace(syntax, code, &skip));
        let all = self.plan.snapshot.cfg().blocks_in(statement.phrases());
        self.written.extend(self.own_blocks(statement).chain(all).take(1).map(Meant::StandIn));
        span
    }

    /// Turns `if b goto L` into `goto L`, which keeps the label.
    fn jump(&mut self, statement: &Statement, test: BlockId) -> Span {
        let (syntax, phrase) = (self.syntax, &self.syntax.phrases[statement.first]);
        let taken = self.plan.bypass(test);
        if let Some(to) =
            taken.and_then(|edge| gotos::destination(syntax, self.plan.snapshot.cfg(), edge))
        {
            let mut code = erase::copy(syntax, phrase.place(to.jump));
            if let Some((label, span)) = syntax
                .attached_label(statement.first)
                .filter(|_| phrase.brackets().is_some_and(|b| b.label.is_some()))
            {
                code = format!("[{code}{}", LabelStyle::of(&syntax.text()[span]).close(label));
            }
            self.edits.extend(erase::replace(syntax, phrase.span, &code));
        }
        self.written.push(Meant::StandIn(test));
        phrase.span
    }

    pub(super) fn delete(&mut self, phrases: Ids<PhraseId>) {
        if let [first, .., last] = &self.syntax.phrases[phrases.range()].raw {
            self.level_comments(first.span.to(last.span));
        }
        self.deleted.extend(self.tags(phrases.clone()).chain(phrases));
    }

    /// The comments in code that goes are left behind, as deep as that code started.
    fn level_comments(&mut self, span: Span) {
        let after = Span::new(span.end(), span.end() + 2);
        if !self.syntax.comments_in(span.cover(after)).is_empty() && self.has_lines(span) {
            self.margins.level(span, &self.margins.at(span.start()));
        }
    }

    pub(super) fn has_lines(&self, span: Span) -> bool {
        memchr::memchr2(b'\n', b'\r', self.syntax.text()[span].as_bytes()).is_some()
    }

    /// The tags of the blocks in these phrases, which may stand after them.
    pub(super) fn tags(&self, phrases: Ids<PhraseId>) -> impl Iterator<Item = PhraseId> + use<'a> {
        let syntax = self.syntax;
        phrases
            .filter(move |&phrase| syntax.phrases[phrase].has_block())
            .filter_map(move |phrase| syntax.tag_of(phrase))
    }

    /// Whether no further statement comes straight after this phrase.
    fn is_closed_after(&self, last: PhraseId) -> bool {
        let next = self.syntax.separators_after(last).range().end;
        self.syntax.phrases.get(next).is_none_or(|next| !next.role.starts_statement())
    }

    pub(super) fn kept_body(&self, statement: &Statement) -> Option<&'a Body> {
        self.places.unwrapped.get(&statement.first).copied()
    }

    pub(super) fn vanishes(&self, statement: &Statement) -> bool {
        let all_vanish = |body: &Body| {
            !body.statements.is_empty() && body.statements.iter().all(|inner| self.vanishes(inner))
        };
        match &statement.kind {
            StatementKind::Group(body) => all_vanish(body),
            StatementKind::Procedure(_) => false,
            _ if self.places.removed.contains(&statement.first) => true,
            _ => self.kept_body(statement).is_some_and(all_vanish),
        }
    }

    /// Whether statements come or go anywhere in this one.
    pub(super) fn changes(&self, statement: &Statement) -> bool {
        let (places, phrases) = (self.places, statement.phrases().range());
        places.removed.range(phrases.clone()).next().is_some()
            || places.unwrapped.range(phrases.clone()).next().is_some()
            || [&places.before, &places.appended]
                .iter()
                .any(|added| added.range(phrases.clone()).next().is_some())
    }
}
