//! Takes out a test that is decided, and the branch that it never takes.

use super::statements::{Brackets, Context, Writer};
use crate::ids::ids;
use crate::rewrite::erase;
use crate::syntax::{Body, Extent, PhraseId, Role, Statement, StatementKind};
use crate::text::{Edit, Span};

impl Writer<'_> {
    /// Leaves only `body` of a statement, as deep as the statement was.
    pub(super) fn unwrap(&mut self, statement: &Statement, body: &Body, context: Context) -> Span {
        let (syntax, span) = (self.syntax, self.syntax.span(statement));
        let (Some(first), Some(last)) = (body.statements.first(), body.statements.last()) else {
            return span;
        };
        // After `else`, `if true then (…)` leaves `else (…)`: the body stays just as it is.
        let brackets = match body.extent {
            Extent::Brackets(open, close) if context.follows_header || self.redeclares(body) => {
                Some((open, close))
            }
            _ => None,
        };
        let (start, end) = brackets.unwrap_or((first.first, last.last));
        let from = self.deleted.len();
        self.delete(ids(statement.first..start));
        if end < statement.last {
            self.delete(ids(end + 1..statement.last + 1));
        }
        let (inner, outer) =
            (syntax.semicolons_after(end), syntax.semicolons_after(statement.last));
        let mut kept = Vec::from_iter(self.tags(ids(start..end + 1)));
        kept.extend(&inner);
        kept.sort_unstable();
        let deleted = self.deleted.split_off(from);
        self.deleted.extend(deleted.into_iter().filter(|p| kept.binary_search(p).is_err()));
        if self.has_lines(span) && !self.redeclares(body) {
            self.outdent(statement, body, end, context);
        }

        if syntax.is_elif(first.first) && self.kept_body(first).is_none() {
            let word = self.code_style.in_own_case("if");
            self.edits.push(Edit::replace(syntax.first_word(first.first), word));
        }
        let follows_header = context.follows_header && self.is_on_header_line(body);
        let left = self.statements(body, Context { follows_header, ..context }).unwrap_or(span);
        let left =
            brackets.map_or(left, |_| syntax.phrases[start].span.to(syntax.phrases[end].span));
        if end < statement.last {
            let next = syntax.phrases.get(statement.last + 1);
            let is_followed =
                next.is_some_and(|next| next.role.starts_statement() && !next.line.first);
            if inner.is_empty() && (is_followed || !outer.is_empty()) {
                self.edits.push(Edit::insert(left.end(), ";"));
            }
            self.deleted.extend(outer);
        }
        left
    }

    /// Whether a body declares a name that is declared elsewhere too, and so needs its brackets.
    fn redeclares(&self, body: &Body) -> bool {
        let phrases = body.statements.iter().map(|statement| &self.syntax.phrases[statement.first]);
        let declaring =
            phrases.flat_map(|phrase| phrase.clauses()).filter(|clause| clause.declares);
        declaring.filter_map(|clause| clause.action.target()).any(|name| {
            self.syntax.scopes.is_shared(&name.text) || self.places.redeclared.contains(&name.text)
        })
    }

    /// Moves the lines of the body that is kept, which ends with `end`, and the comments after it.
    fn outdent(&mut self, statement: &Statement, body: &Body, end: PhraseId, context: Context) {
        let (phrases, span) = (&self.syntax.phrases, self.syntax.span(statement));
        let (margin, end) = (self.margins.at(span.start()), phrases[end].span.end());
        self.margins.level(Span::new(end, span.end()), &margin);
        let starts = || body.statements.iter().map(|inner| inner.first);
        if let Some(first) = starts().next().filter(|_| !context.follows_header) {
            let leader = starts().find(|&start| phrases[start].line.first).unwrap_or(first);
            let from = self.margins.at(phrases[leader].span.start());
            self.margins.shift(Span::new(phrases[first - 1].span.end(), end), &from, &margin);
        }
    }

    /// Whether a body is one statement, without brackets and on the line of its header.
    pub(super) fn is_on_header_line(&self, body: &Body) -> bool {
        !matches!(body.extent, Extent::Brackets(..))
            && matches!(&body.statements[..], [only] if !self.syntax.phrases[only.first].line.first)
    }

    /// Writes an `else`, which may start a chain of `else if`. An arm that is never taken goes with
    /// its `else`, so that the chain stays one. `then` is what is left of the first branch.
    pub(super) fn arms(
        &mut self,
        statement: &Statement,
        otherwise: &Body,
        then: Option<Span>,
        context: Context,
    ) -> Option<Span> {
        let phrases = &self.syntax.phrases;
        let (first_else, mut body) = (otherwise.keyword_else(phrases), otherwise);
        while let Some(arm) = self.chained(body) {
            if self.vanishes(arm) {
                return self.drop_last_arms(first_else?, statement, then);
            }
            match (&arm.kind, self.kept_body(arm)) {
                (StatementKind::If(_, Some(next)), Some(kept)) if std::ptr::eq(kept, &**next) => {
                    if has_closer(arm) && !self.syntax.is_elif(arm.first) {
                        self.deleted.push(arm.last);
                        self.deleted.extend(self.syntax.semicolons_after(arm.last));
                    }
                    body = next;
                }
                _ => break,
            }
        }
        if let Some((from, to)) = first_else.zip(body.keyword_else(phrases)) {
            // Of `} else if … {` and the next `} else`, it is the first line that goes.
            let closes = |word: PhraseId| {
                let before = &phrases[word - 1];
                matches!(before.role, Role::Close(_))
                    && before.line.first
                    && !phrases[word].line.first
            };
            let back = usize::from(
                closes(from) && closes(to) && phrases[from - 1].role == phrases[to - 1].role,
            );
            self.delete(ids(from - back..to - back));
        }
        match body.statements.first().filter(|arm| self.syntax.is_elif(arm.first)) {
            Some(arm) if self.kept_body(arm).is_some() => self.last_arm(arm, context),
            _ => self.body(statement, body, context),
        }
    }

    /// Turns an `elif` that is always taken into `else`.
    fn last_arm(&mut self, arm: &Statement, context: Context) -> Option<Span> {
        let (syntax, mut bodies) = (self.syntax, arm.bodies());
        let (then, word) = (bodies.next()?, self.code_style.in_own_case("else"));
        self.edits.extend(erase::replace(syntax, syntax.phrases[arm.first].span, &word));
        let rest =
            ids(arm.first + 1..then.start()?).filter(|&p| syntax.phrases[p].role != Role::Colon);
        self.deleted.extend(rest.chain(syntax.tag_of(arm.first)));
        let left = self.body(arm, then, context);
        match bodies.next() {
            Some(later) => self.drop_last_arms(later.keyword_else(&syntax.phrases)?, arm, left),
            None if then.extent.is_open() => left,
            None => Some(syntax.phrases[arm.last].span),
        }
    }

    /// The `if` of an `else if`.
    fn chained<'b>(&self, otherwise: &'b Body) -> Option<&'b Statement> {
        let is_chained = |arm: &&Statement| {
            self.syntax.is_elif(arm.first)
                || (self.brackets == Brackets::WhereNeeded && self.is_on_header_line(otherwise))
        };
        let arm = otherwise.statements.first().filter(is_chained);
        arm.filter(|arm| matches!(arm.kind, StatementKind::If(..)))
    }

    /// Takes out an `else` and all that follows it in `owner` but a `fi`. Gives where that now ends.
    fn drop_last_arms(
        &mut self,
        word: PhraseId,
        owner: &Statement,
        then: Option<Span>,
    ) -> Option<Span> {
        let syntax = self.syntax;
        if has_closer(owner) {
            self.delete(ids(word..owner.last));
            return Some(syntax.phrases[owner.last].span);
        }
        let before = syntax.phrases[..word].iter().rfind(|phrase| phrase.role != Role::Tag)?;
        let end = if matches!(before.role, Role::Close(_)) { before.span } else { then? };
        let semicolons = syntax.semicolons_after(owner.last);
        let is_ended = before.role == Role::Semicolon || self.code_style.terminators;
        if !semicolons.is_empty() && !is_ended {
            self.edits.push(Edit::insert(end.end(), ";"));
        }
        self.delete(ids(word..owner.last + 1));
        self.deleted.extend(semicolons);
        Some(end)
    }
}

/// Whether an `if` ends with a `fi` or an `end`.
fn has_closer(conditional: &Statement) -> bool {
    conditional.bodies().next().is_some_and(|then| then.extent == Extent::Keyword)
}
