//! Nests the statements of a procedure, within its outline.

use super::outline::{Outline, starting_at};
use super::outlines::has_is;
use super::{Awaited, Nester, NestingError};
use crate::syntax::phrase::{Closer, Role};
use crate::syntax::tree::{Body, Extent, StatementKind};

impl Nester<'_> {
    pub(super) fn procedure(&mut self) -> StatementKind {
        let head = self.bump();
        let Some(outline) = starting_at(&self.nesting.outlines, head) else {
            return StatementKind::Simple;
        };
        let around = (self.end, std::mem::take(&mut self.awaited), self.outermost.take());
        let body = self.procedure_body(outline);
        (self.end, self.awaited, self.outermost) = around;

        match outline.closer {
            Some(closer) => {
                let is_bare = outline.opener.is_none() && !has_is(&self.phrases[head]);
                if is_bare && self.phrases[closer].role == Role::Close(Closer::End) {
                    self.error(NestingError::NoKeyword(head));
                }
                self.bump();
            }
            None if outline.has_inner => self.error(NestingError::InnerProcedure(outline.end)),
            None => self.error(NestingError::Unfinished(head)),
        }
        self.separated = true;
        if self.outermost.is_none() {
            return StatementKind::Procedure(body);
        }
        self.error(NestingError::GuardedProcedure(head));
        StatementKind::Group(body)
    }

    fn procedure_body(&mut self, Outline { opener, closer, end, .. }: Outline) -> Box<Body> {
        let mut statements = Vec::new();
        if let Some(opener) = opener {
            self.end = opener;
            statements = self.sequence(Awaited::EndOfFile);
            self.bump();
        }
        let extent = match (opener, closer) {
            (Some(open), Some(close)) if statements.is_empty() => Extent::Brackets(open, close),
            (_, Some(_)) => Extent::Keyword,
            (_, None) => Extent::Layout,
        };
        self.end = closer.unwrap_or(end);
        let statements = super::joined(statements, self.sequence(Awaited::EndOfFile));
        Box::new(Body { statements, extent })
    }

    /// Whether a head is next that its layout puts after the `if` or loop that is still open.
    pub(super) fn is_at_outer_head(&self) -> bool {
        let (next, outermost) = (&self.phrases[self.next], self.outermost);
        next.role == Role::Head
            && next.line.first
            && outermost
                .is_some_and(|p| next.line.indent.narrow <= self.phrases[p].line.margin.narrow)
    }
}
