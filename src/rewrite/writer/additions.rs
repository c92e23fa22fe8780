//! Writes new statements as the file's author would: with its separators, labels and indentation.

use super::statements::{Brackets, Writer};
use crate::rewrite::plan::InsertionId;
use crate::rewrite::planned::Meant;
use crate::rewrite::{closers, gotos};
use crate::syntax::{Body, Extent, LabelStyle, Statement};
use crate::text::{Edit, Span};

impl Writer<'_> {
    pub(super) fn insert_before(&mut self, statement: &Statement, insertion: InsertionId) {
        let (text, code_style) = (&self.plan.insertions[insertion].text, self.code_style);
        let start = self.syntax.phrases[statement.first].span.start();
        let new = if self.margins.starts_line(statement.first) {
            let line = self.line(text, code_style.semicolons);
            format!("{line}{}{}", code_style.line_ending, self.margins.at(start))
        } else {
            format!("{}; ", self.labelled(text))
        };
        self.edits.push(Edit::insert(start, new));
        self.written.push(Meant::Inserted(insertion));
    }

    pub(super) fn append(
        &mut self,
        body: &Body,
        left: Option<Span>,
        insertions: &[InsertionId],
        gets_brackets: bool,
    ) {
        if insertions.is_empty() {
            return;
        }
        let (syntax, code_style) = (self.syntax, self.code_style);
        self.written.extend(insertions.iter().copied().map(Meant::Inserted));
        let texts: Vec<&String> =
            insertions.iter().map(|&id| &self.plan.insertions[id].text).collect();
        let last = body.statements.iter().rfind(|statement| !self.vanishes(statement));
        let (Some(last), Some(left)) = (last.or(body.statements.first()), left) else {
            if let Extent::Brackets(open, _) = body.extent {
                let new: Vec<String> = texts.iter().map(|text| self.labelled(text)).collect();
                let new = format!(
                    " {}{} ",
                    new.join("; "),
                    if code_style.terminators { ";" } else { "" }
                );
                self.edits.push(Edit::insert(syntax.phrases[open].span.end(), new));
            }
            return;
        };

        let is_terminated = !syntax.semicolons_after(last.last).is_empty();
        // In C no `;` follows a `}`.
        let ends_with_brace =
            code_style.terminators && !is_terminated && syntax.word(last.last) == "}";
        let next = syntax.separators_after(last.last).range().end;
        let has_own_lines = self.margins.starts_line(last.first)
            && (next == syntax.phrases.len() || self.margins.starts_line(next));
        if has_own_lines && !gets_brackets && self.brackets == Brackets::WhereNeeded {
            if code_style.semicolons && !is_terminated && !ends_with_brace {
                self.edits.push(Edit::insert(left.end(), ";"));
            }
            let end = closers::end_of_statement(syntax, last.last);
            let margin = self.margins.at(syntax.phrases[last.first].span.start());
            for (index, text) in texts.iter().enumerate() {
                let is_followed = code_style.semicolons && index + 1 < texts.len();
                let line = self.line(text, is_terminated || ends_with_brace || is_followed);
                self.edits
                    .push(Edit::insert(end, format!("{}{margin}{line}", code_style.line_ending)));
            }
            return;
        }

        // A tag labels the last block on its line, which is about to be another one.
        let last_block = last.phrases().rfind(|&phrase| syntax.phrases[phrase].has_block());
        if let Some(phrase) = last_block
            && let Some(tag) = syntax.tag_of(phrase)
        {
            self.edits.extend(
                gotos::bracket(
                    syntax,
                    phrase,
                    LabelStyle::Caret,
                    syntax.written_label(phrase).map_or(0, |(label, _)| label),
                )
                .into_iter()
                .rev(),
            );
            self.deleted.push(tag);
        }
        for text in texts {
            let text = self.labelled(text);
            let new = if ends_with_brace { format!(" {text};") } else { format!("; {text}") };
            self.edits.push(Edit::insert(left.end(), new));
        }
    }

    /// A new statement that has a line to itself.
    fn line(&mut self, text: &str, is_terminated: bool) -> String {
        let terminator = if is_terminated { ";" } else { "" };
        if self.code_style.labels != Some(LabelStyle::Tag) {
            return self.labelled(text) + terminator;
        }
        self.last_label += 1;
        format!("{text}{terminator}    {}", LabelStyle::Tag.spell(self.last_label))
    }

    /// In a file with labels, a new statement gets one that leaves the others as they are.
    fn labelled(&mut self, text: &str) -> String {
        let Some(style) = self.code_style.labels else { return text.into() };
        self.last_label += 1;
        format!("[{text}{}", style.close(self.last_label))
    }
}
