//! Makes room in a body that grows: with lines of its own, or with brackets.

use super::statements::{Brackets, Context, Writer};
use crate::rewrite::closers;
use crate::syntax::{Body, Extent, Statement, StatementKind};
use crate::text::{Edit, Span};

impl<'a> Writer<'a> {
    /// Writes one body of a statement, and gives the span of what is left of it.
    pub(super) fn body(
        &mut self,
        owner: &Statement,
        body: &Body,
        context: Context,
    ) -> Option<Span> {
        let (syntax, places) = (self.syntax, self.places);
        let appended = places.appended.get(&owner.first).map_or(&[][..], Vec::as_slice);
        let gains = !appended.is_empty()
            || body.statements.iter().any(|inner| places.before.contains_key(&inner.first));
        let is_inline =
            body.statements.first().is_some_and(|s| !syntax.phrases[s.first].line.first);
        let is_bare = !matches!(body.extent, Extent::Brackets(..));
        let is_single = body.extent == Extent::OneStatement;
        let multiplies =
            |inner| self.kept_body(inner).is_some_and(|kept| kept.statements.len() > 1);
        let is_opened = self.brackets == Brackets::WhereNeeded
            && (gains || (is_single && !is_inline && body.statements.iter().any(multiplies)))
            && is_bare
            && (!is_inline
                || self.follows_colon(body)
                || syntax.body_span(body).is_some_and(|span| self.has_lines(span)));

        let gets_brackets = body.extent.is_open()
            && !body.start().is_some_and(|start| syntax.is_elif(start))
            && match self.brackets {
                Brackets::WhereNeeded => {
                    is_inline
                        && !is_opened
                        && (gains || body.statements.iter().any(|s| self.splits(s)))
                }
                Brackets::AroundChanges => {
                    !appended.is_empty() || body.statements.iter().any(|inner| self.changes(inner))
                }
                Brackets::Everywhere => context.is_in_change,
            };
        let header = syntax.phrases[body.keyword_else(&syntax.phrases).unwrap_or(owner.first)].span;
        let margin = is_opened.then(|| self.margins.at(header.start()));
        if let Some(margin) = margin.as_deref().filter(|_| is_inline) {
            self.open(body, margin);
        }

        let first_edit = self.edits.len();
        let follows_header =
            self.is_on_header_line(body) && !gets_brackets && owner.head().is_some();
        let left = self.statements(body, Context { follows_header, ..context });
        self.append(body, left, appended, gets_brackets);
        let (left, last) = (left?, body.statements.last()?.last);
        if gets_brackets {
            let (open, close) =
                if is_single { self.code_style.body_brackets } else { self.code_style.brackets };
            self.edits.insert(first_edit, Edit::insert(left.start(), open));
            self.edits.extend(closers::close(syntax, (last, left.end()), close, None));
        } else if let Some(margin) = margin
            && let Some((open, close, has_own_line)) = self.brackets_for_lines(owner, body)
        {
            let gap = match has_own_line {
                true => format!("{}{margin}", self.code_style.line_ending),
                false => " ".into(),
            };
            let keyword =
                syntax.phrases[..body.start()?].iter().rfind(|own| !own.role.is_separator())?;
            self.edits.push(Edit::insert(keyword.span.end(), gap + open));
            self.edits.extend(closers::close(syntax, (last, left.end()), close, Some(&margin)));
        }
        Some(left)
    }

    /// Whether a statement gives way to several that stand on one line, without brackets.
    fn splits(&self, statement: &Statement) -> bool {
        self.kept_body(statement).is_some_and(|kept| {
            let is_bare = !matches!(kept.extent, Extent::Brackets(..));
            let is_inline = |inner: &Statement| !self.syntax.phrases[inner.first].line.first;
            match &kept.statements[..] {
                [only] => is_bare && self.splits(only),
                several => is_bare && several.iter().take(2).all(is_inline),
            }
        })
    }

    /// Moves a body from its header's line, which has this margin, to lines of its own.
    fn open(&mut self, body: &Body, margin: &str) {
        let (syntax, deeper) = (self.syntax, format!("{margin}{}", self.code_style.indent));
        for (index, statement) in body.statements.iter().enumerate() {
            let span = syntax.span(statement);
            let from = self.margins.at(span.start());
            self.margins.shift(span, &from, &deeper);
            if index == 0 || syntax.phrases[statement.first].line.first {
                self.margins.set(span.start(), &deeper);
            }
        }
        // The last of `fi fi` stays with its own `if`.
        if let Some(last) = body.statements.last().filter(|_| body.extent == Extent::Keyword)
            && let Some(closer) = syntax.phrases.get(syntax.separators_after(last.last).range().end)
        {
            self.margins.set(closer.span.start(), margin);
        }
    }

    /// Whether a body is Python's.
    fn follows_colon(&self, body: &Body) -> bool {
        let before = body.start().and_then(|start| self.syntax.phrases[..start].last());
        before.is_some_and(|before| self.syntax.text()[before.span].ends_with(':'))
    }

    /// The brackets for a body on lines of its own, and whether the first has a line to itself. C needs
    /// them, and an `else` gets those of the branch before it, if they are laid out as in C or Pascal.
    fn brackets_for_lines(
        &self,
        owner: &Statement,
        body: &Body,
    ) -> Option<(&'a str, &'a str, bool)> {
        let syntax = self.syntax;
        if let StatementKind::If(then, _) = &owner.kind
            && let Extent::Brackets(open, close) = then.extent
            && (syntax.phrases[close].line.first || syntax.word(close) == "}")
            && body.extent.is_open()
        {
            return Some((syntax.word(open), syntax.word(close), syntax.phrases[open].line.first));
        }
        let (open, close) = self.code_style.body_brackets;
        (body.extent == Extent::OneStatement).then_some((open.trim_end(), close, false))
    }
}
