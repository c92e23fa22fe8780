//! Writes new statements as the file's author would: with its separators, labels and indentation.

use super::read_back::Meant;
use super::statements::{Brackets, Writer};
use crate::rewrite::labels;
use crate::rewrite::plan::InsertionId;
use crate::syntax::{Body, Extent, LabelStyle, Statement};
use crate::text::{Edit, Span, indentation, line_end};

impl Writer<'_> {
    pub(super) fn insert_before(&mut self, statement: &Statement, insertion: InsertionId) {
        let text = &self.plan.insertions[insertion];
        let phrase = &self.syntax.phrases[statement.first];
        let notation = self.plan.notation();
        let new = if phrase.line.first {
            let line = self.line(text, notation.semicolons);
            format!(
                "{line}{}{}",
                notation.line_ending,
                indentation(self.syntax.text(), phrase.span.start())
            )
        } else {
            format!("{}; ", self.labelled(text))
        };
        self.edits.push(Edit::insert(phrase.span.start(), new));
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
        let (syntax, notation) = (self.syntax, self.plan.notation());
        self.written.extend(insertions.iter().copied().map(Meant::Inserted));
        let texts: Vec<&String> = insertions.iter().map(|&id| &self.plan.insertions[id]).collect();
        let (Some(last), Some(left)) = (
            body.statements
                .iter()
                .rfind(|statement| !self.vanishes(statement))
                .or(body.statements.first()),
            left,
        ) else {
            if let Extent::Brackets(open, _) = body.extent {
                let new: Vec<String> = texts.iter().map(|text| self.labelled(text)).collect();
                self.edits.push(Edit::insert(
                    syntax.phrases[open].span.end(),
                    format!(" {} ", new.join("; ")),
                ));
            }
            return;
        };

        let ending = self.separators_after(last).last().unwrap_or(last.last);
        let has_own_lines = syntax.phrases[last.first].line.first
            && syntax.phrases.get(ending + 1).is_none_or(|next| next.line.first);
        if has_own_lines && !gets_brackets && self.brackets == Brackets::WhereNeeded {
            let is_terminated = !self.semicolons_after(last).is_empty();
            if notation.semicolons && !is_terminated {
                self.edits.push(Edit::insert(left.end(), ";"));
            }
            let mut end = syntax.phrases[ending].span.end();
            while let Some(comment) =
                syntax.comments_in(Span::new(end, line_end(syntax.text(), end))).last()
            {
                end = comment.span.end();
            }
            let margin = indentation(syntax.text(), syntax.phrases[last.first].span.start());
            for (index, text) in texts.iter().enumerate() {
                let line = self
                    .line(text, is_terminated || (notation.semicolons && index + 1 < texts.len()));
                self.edits
                    .push(Edit::insert(end, format!("{}{margin}{line}", notation.line_ending)));
            }
            return;
        }

        // A tag labels the last block on its line, which is about to be another one.
        let last_block = last.phrases().rfind(|&phrase| syntax.phrases[phrase].has_block());
        if let Some(phrase) = last_block
            && let Some(tag) = syntax.tag_of(phrase)
        {
            self.edits.extend(
                labels::bracket(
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
            let new = format!("; {}", self.labelled(text));
            self.edits.push(Edit::insert(left.end(), new));
        }
    }

    /// A new statement that has a line to itself.
    fn line(&mut self, text: &str, is_terminated: bool) -> String {
        let terminator = if is_terminated { ";" } else { "" };
        if self.plan.notation().labels != Some(LabelStyle::Tag) {
            return self.labelled(text) + terminator;
        }
        self.last_label += 1;
        format!("{text}{terminator}    {}", LabelStyle::Tag.spell(self.last_label))
    }

    /// In a file with labels, a new statement gets one that leaves the others as they are.
    fn labelled(&mut self, text: &str) -> String {
        let Some(style) = self.plan.notation().labels else { return text.into() };
        self.last_label += 1;
        format!("[{text}{}", style.close(self.last_label))
    }
}
