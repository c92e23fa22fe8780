//! The rules for where a body ends: at a closing keyword, with its brackets, or by its layout.

use super::{AmbiguityKind, Awaited, Nester, NestingError, Style, joined, survey};
use crate::syntax::lex::token::Line;
use crate::syntax::phrase::{PhraseId, Role};
use crate::syntax::tree::{Body, Extent, Statement, StatementKind};

impl Nester<'_> {
    /// The body runs to a keyword.
    pub(super) fn keyword_body(&mut self, awaited: Awaited) -> Box<Body> {
        let before = self.last;
        let statements = self.sequence(awaited);
        if statements.is_empty() && self.is_at(awaited) {
            self.error(NestingError::NoBody(before));
        }
        Box::new(Body { statements, extent: Extent::Keyword })
    }

    pub(super) fn body_up_to_else(&mut self, style: Style) -> Box<Body> {
        let mut statements = Vec::new();
        if matches!(self.role(), Some(Role::Open(_))) {
            let first = self.next;
            let group = self.group();
            self.skip_separators();
            if self.is_at(Awaited::Else) {
                return group;
            }
            statements.push(Statement {
                first,
                last: self.last,
                kind: StatementKind::Group(group),
            });
        } else if self.skip_separators() == Some(Role::Else) {
            self.error(NestingError::NoBody(self.last));
        }
        let statements = joined(statements, self.sequence(Awaited::Else));
        let is_c = style == Style::C
            && statements.len() == 1
            && survey::is_terminated(self.phrases, self.last);
        Box::new(Body {
            statements,
            extent: if is_c { Extent::OneStatement } else { Extent::Layout },
        })
    }

    /// The body is a group, or else its first statement and what is indented.
    pub(super) fn open_body(&mut self, header: PhraseId, style: Style) -> Box<Body> {
        let line = self.phrases[header].line;
        let keyword = self.last;
        match self.role() {
            Some(Role::Open(_)) => {
                let group = self.group();
                if self
                    .next_statement()
                    .is_some_and(|next| is_indented(next, line) && self.starts_line_since(keyword))
                {
                    self.ambiguity(AmbiguityKind::AfterCloser, header, self.next);
                }
                group
            }
            Some(role) if role.starts_statement() => self.layout_body(header, style),
            _ => {
                self.error(NestingError::NoBody(keyword));
                Box::default()
            }
        }
    }

    fn layout_body(&mut self, header: PhraseId, style: Style) -> Box<Body> {
        let line = self.phrases[header].line;
        let keyword = self.last;
        let first = self.phrases[self.next].line;
        let height = self.statements.len();
        self.push_statement();
        if style == Style::C && survey::is_terminated(self.phrases, self.last) {
            if self.next_statement().is_some_and(|next| next.first && is_indented(next, line)) {
                self.ambiguity(AmbiguityKind::AfterOneStatement, header, self.next);
            }
            let statements = self.statements.split_off(height);
            return Box::new(Body { statements, extent: Extent::OneStatement });
        }
        while let Some(next) = self.next_statement() {
            // In Python a body on its header's line takes all of that line.
            let is_inline = (style == Style::Python && !self.starts_line_since(keyword))
                // So does an assertion in braces take the statement that it stands in front of.
                || (!next.first && self.next == self.last + 1 && self.phrases[self.last].is_braced_assertion());
            let is_inside = is_inline || is_indented(next, line);
            if is_inside != (is_inline || next.indent.wide > line.margin.wide) {
                self.ambiguity(AmbiguityKind::TabWidth, header, self.next);
            }
            if !is_inside {
                if !self.starts_line_since(keyword) {
                    self.ambiguity(AmbiguityKind::SameLine, header, self.next);
                } else if first.first && !is_indented(first, line) {
                    self.ambiguity(AmbiguityKind::NotIndented, header, self.next);
                } else if first.first && is_indented(self.phrases[self.next].line, line) {
                    self.ambiguity(AmbiguityKind::AfterPlace, header, self.next);
                }
                break;
            }
            self.push_statement();
        }
        Box::new(Body { statements: self.statements.split_off(height), extent: Extent::Layout })
    }

    /// Whether the next phrase is on a later line than `phrase`.
    fn starts_line_since(&self, phrase: PhraseId) -> bool {
        self.line_start > phrase || self.phrases[self.next].line.first
    }

    /// The line of the next statement, if one follows.
    pub(super) fn next_statement(&mut self) -> Option<Line> {
        self.skip_separators()?
            .starts_statement()
            .then(|| self.marks.line_under_places(self.phrases, self.next))
    }
}

pub(super) fn is_indented(line: Line, header: Line) -> bool {
    line.indent.narrow > header.margin.narrow
}
