//! Bodies in C and Pascal: a group or one statement, however the text is laid out. The layout only
//! decides whether a reader would be misled, and so whether there is a warning.

use super::bodies::is_indented;
use super::{AmbiguityKind, Nester, NestingError};
use crate::syntax::phrase::{PhraseId, Role};
use crate::syntax::tree::{Body, Extent, StatementKind};

impl Nester<'_> {
    /// An `else` belongs to the `if` whose body it directly follows.
    pub(super) fn one_statement_conditional(&mut self, header: PhraseId) -> StatementKind {
        self.open_ifs.push(header);
        let then = self.one_statement(header, header);
        self.open_ifs.pop();
        if self.skip_separators() != Some(Role::Else) {
            return StatementKind::If(then, None);
        }
        let word = self.bump();
        let (line, indent) =
            (self.phrases[word].line, |p: PhraseId| self.phrases[p].line.indent.narrow);
        let is_under =
            |&outer: &PhraseId| indent(outer) <= indent(word) && indent(word) < indent(header);
        if line.first && self.open_ifs.iter().any(is_under) {
            self.ambiguity(AmbiguityKind::OuterElse, header, word);
        }
        let otherwise = match self.phrases[word].is_elif() {
            true => self.later_arms(),
            false => self.one_statement(word, header),
        };
        StatementKind::If(then, Some(otherwise))
    }

    /// The body of `header`, which is the test or the `else` of the statement that starts at `start`.
    pub(super) fn one_statement(&mut self, header: PhraseId, start: PhraseId) -> Box<Body> {
        let body = match self.role() {
            Some(Role::Open(_)) => self.group(),
            Some(role) if role.starts_statement() => {
                Box::new(Body { statements: vec![self.statement()], extent: Extent::OneStatement })
            }
            _ => {
                self.error(NestingError::NoBody(self.last));
                return Box::default();
            }
        };
        if let Some(kind) = self.misleading_layout(header, start, &body) {
            self.ambiguity(kind, header, self.next);
        }
        body
    }

    /// How the statement after a body is indented as if it were part of it.
    fn misleading_layout(
        &mut self,
        header: PhraseId,
        start: PhraseId,
        body: &Body,
    ) -> Option<AmbiguityKind> {
        let next = self.next_statement().filter(|next| next.first)?;
        let [header, start] = [header, start].map(|phrase| self.phrases[phrase].line);
        let first = self.phrases[body.statements.first()?.first].line;
        let is_under = is_indented(next, header) && is_indented(next, start);
        match body.extent {
            Extent::OneStatement => (is_under && (first.first || header.opening))
                .then_some(AmbiguityKind::AfterOneStatement),
            _ => (is_under && first.first && first.indent == next.indent)
                .then_some(AmbiguityKind::AfterCloser),
        }
    }
}
