//! The formatter: one statement on a line, bodies indented, one space around operators. It keeps
//! every token and comment as it is spelt, so the file stays in its own notation.

mod allowances;
mod gutter;
mod lines;
mod marks;

use unicode_width::UnicodeWidthStr;

use super::lex::Comment;
use super::lex::token::{Column, Kind, Token};
use super::{LineNumber, NamedPlace, Operator, PhraseId, Role, Sign, Syntax};
use crate::text::{Span, is_line_break, line_ending, line_start, next_line};
use allowances::Allowance;
use gutter::{Gutter, OutputLine};
use lines::{LineStarts, line_starts};

/// `None` for a program with errors, whose structure is only a guess.
pub fn format(syntax: &Syntax, indent: &str) -> Option<String> {
    if !syntax.errors.is_empty() {
        return None;
    }
    let mut printer = Printer {
        syntax,
        starts: line_starts(syntax),
        lines: Vec::new(),
        comments: &syntax.comments,
        numbers: &syntax.marks.numbers,
        places: &syntax.marks.places,
        allowances: allowances::all(syntax),
        carried: None,
        written: 0,
        margins: Vec::new(),
    };
    syntax.phrases.indices().for_each(|phrase| printer.phrase(phrase));
    printer.comments_before(syntax.text().len(), |printer, column| printer.level(column, 0));
    Some(printer.finish(indent))
}

struct Printer<'a> {
    syntax: &'a Syntax,
    starts: LineStarts,
    lines: Vec<OutputLine<'a>>,
    /// Those still to be printed.
    comments: &'a [Comment],
    numbers: &'a [LineNumber],
    places: &'a [NamedPlace],
    allowances: Vec<Allowance>,
    /// The latest of them that some line has taken along.
    carried: Option<Span>,
    /// How far the source has been printed.
    written: usize,
    /// For each depth down to the present one, how far the source indents the latest statement,
    /// keyword or bracket that started a line there.
    margins: Vec<u16>,
}

impl<'a> Printer<'a> {
    fn phrase(&mut self, index: PhraseId) {
        let (syntax, text) = (self.syntax, self.syntax.text());
        let phrase = &syntax.phrases[index];
        let follows_slashes = (self.comments.first().map(|comment| comment.span.start()))
            .is_some_and(|start| start < phrase.span.start() && sign_at(syntax, start).is_some());
        if phrase.role == Role::Semicolon && self.has_own_mark(index) {
            return self.empty_statement(index);
        }
        let is_open = |line: &OutputLine| !line.code.is_empty() && line.remarks.is_empty();
        if phrase.role.is_separator()
            && self.lines.last().is_some_and(is_open)
            && !text[self.written.min(phrase.span.start())..phrase.span.start()]
                .contains(is_line_break)
        {
            self.inline_comments(phrase.span.start());
        }
        match (phrase.role, self.lines.iter_mut().rfind(|line| !line.code.is_empty())) {
            (Role::Semicolon, Some(line)) if !follows_slashes => line.code.push(';'),
            (Role::Tag, Some(line)) if sign_at(syntax, phrase.span.start()).is_some() => {
                line.code.push_str(&text[phrase.span]);
                self.comments = &self.comments[syntax.comments_in(phrase.span).len()..];
            }
            (Role::Tag, _) => {
                let is_border = syntax.is_border_label(index, phrase.span);
                let is_owner =
                    |line: &&mut OutputLine| line.has_block || is_border && !line.code.is_empty();
                if let Some(line) = self.lines.iter_mut().rfind(is_owner) {
                    line.tag =
                        Some(syntax.tokens(index).iter().map(|token| &text[token.span]).collect());
                }
            }
            _ => return self.tokens(index, &syntax.tokens(index)),
        }
        if self.comments.first().is_none_or(|comment| comment.span.start() > phrase.span.start()) {
            self.written = phrase.span.end();
        }
    }

    fn tokens(&mut self, index: PhraseId, tokens: &[Token]) {
        let phrase = &self.syntax.phrases[index];
        let start = self.with_comments(index);
        self.comments_before(start, |printer, column| printer.depth_before(index, column));
        if let Some(depth) = self.starts[index] {
            self.margins.truncate(depth);
            self.margins.resize(depth + 1, phrase.line.indent.narrow);
            // If no number had more than a `;` after it, the file would no longer be a listing.
            let is_empty = |line: &&mut OutputLine| line.number.is_some() && line.code == ";";
            match self.lines.last_mut().filter(is_empty) {
                Some(line) if !phrase.line.first => line.depth = depth,
                _ => self.new_line(depth, start),
            }
        }
        for (position, token) in tokens.iter().enumerate() {
            let depth = self.depth() + if position == 0 { 0 } else { 2 };
            if position > 0 {
                self.comments_before(self.start_of_comments(token.span.start()), |_, _| depth);
            }
            let sign = sign_at(self.syntax, token.span.start());
            if self.lines.last().is_none_or(|line| !line.remarks.is_empty()) {
                self.lines.push(OutputLine { depth, ..OutputLine::default() });
            }
            if position == 0 {
                self.marks_of(index);
            }
            let follows_comment = self.inline_comments(token.span.start());
            let Some(line) = self.lines.last_mut() else { return };
            let is_spaced = match sign {
                Some(Sign::Dashes) => false,
                _ if sign_at(self.syntax, self.written.saturating_sub(1)) == Some(Sign::Dashes) => {
                    true
                }
                _ if position == 0 => phrase.role != Role::Colon,
                _ if follows_comment => !clings(token.kind),
                _ => is_spaced(&tokens[..=position]),
            };
            if !line.code.is_empty() && is_spaced {
                line.code.push(' ');
            }
            line.code.push_str(&self.syntax.text()[token.span]);
            line.has_block |= phrase.has_block();
            let allowance =
                allowances::of(&self.allowances, self.syntax, index, token.span.start());
            line.allowance = allowance.or(line.allowance);
            self.carried = allowance.or(self.carried);
            self.written = token.span.end();
        }
    }

    /// Where a phrase starts, with the comments that stay in front of it on its line.
    fn with_comments(&self, index: PhraseId) -> usize {
        let (syntax, phrase) = (self.syntax, &self.syntax.phrases[index]);
        let (start, gap) = (self.start_of_comments(phrase.span.start()), syntax.gap_before(index));
        let has_place = syntax.marks.places_in(gap).last().is_some_and(|place| place.has_code);
        let stays = match has_place {
            // After a name in the margin, a comment would indent the code.
            true => syntax.marks.margin.is_none(),
            // Where a line is split, a comment stays with the code ahead of it.
            false => phrase.line.first || self.starts[index].is_none(),
        };
        // One that is ahead of a number or a name cannot stay on the line, which those must start.
        let last_mark = self.last_mark(gap).unwrap_or(0);
        let first =
            syntax.comments_in(Span::new(start.max(last_mark), phrase.span.start())).first();
        // After a comment of several lines, the phrase would be indented as the last of those is.
        let fits =
            |&start: &usize| !syntax.text()[start..phrase.span.start()].contains(is_line_break);
        let start = first.map(|comment| comment.span.start());
        start.filter(|start| stays && fits(start)).unwrap_or(phrase.span.start())
    }

    /// Where the comments start that are still to be printed, and have the token at `offset` after
    /// them on their line. A line break after one of them could end the statement.
    fn start_of_comments(&self, offset: usize) -> usize {
        let ahead = &self.comments[..self.comments.partition_point(|c| c.span.start() < offset)];
        let mut start = offset;
        for comment in ahead.iter().rev() {
            if self.syntax.text()[comment.span.end()..start].contains(is_line_break) {
                break;
            }
            start = comment.span.start();
        }
        start
    }

    /// Prints the comments ahead of `offset` as part of the code, and says whether there were any.
    fn inline_comments(&mut self, offset: usize) -> bool {
        let count = self.comments.partition_point(|comment| comment.span.start() < offset);
        let Some(line) = self.lines.last_mut() else { return false };
        let (inline, rest) = self.comments.split_at(count);
        for comment in inline {
            if !line.code.is_empty() && !line.code.ends_with(['(', '[']) {
                line.code.push(' ');
            }
            line.code.push_str(&self.syntax.text()[comment.span]);
        }
        self.comments = rest;
        count > 0
    }

    fn depth(&self) -> usize {
        self.margins.len().saturating_sub(1)
    }

    /// The depth of a comment in this column that has a line of its own ahead of `next`.
    fn depth_before(&self, next: PhraseId, column: u16) -> usize {
        let phrases = &self.syntax.phrases;
        let Some(depth) = self.starts[next] else { return self.depth() };
        let is_level = phrases[next].line.first && column == phrases[next].line.indent.narrow;
        if !matches!(phrases[next].role, Role::Close(_) | Role::Until) {
            return if is_level { depth } else { self.level(column, depth) };
        }
        // Where nothing is indented, it belongs to the body, unless it heads an `else`.
        let is_set_off = self.margins.last().is_some_and(|&body| column < body)
            || phrases.get(next + 1).is_some_and(|after| after.role == Role::Else);
        if is_level && is_set_off { depth } else { self.level(column, depth + 1) }
    }

    /// A comment stays in each of the open bodies that it is indented under.
    fn level(&self, column: u16, least: usize) -> usize {
        (least..self.depth())
            .find(|&header| column <= self.margins[header])
            .unwrap_or(self.depth().max(least))
    }

    /// Prints what is on lines of its own ahead of `offset`, and the comments after code. `depth` is
    /// for the former, by their column in the source.
    fn comments_before(&mut self, offset: usize, depth: impl Fn(&Self, u16) -> usize) {
        let text = self.syntax.text();
        loop {
            let next = self.comments.first().map_or(offset, |comment| comment.span.start());
            self.lone_marks_before(next.min(offset), &depth);
            let [comment, rest @ ..] = self.comments else { return };
            if comment.span.start() >= offset {
                return;
            }
            let (start, last) = (comment.span.start(), self.lines.last());
            let is_here = last.is_some_and(|line| line.allowance == Some(comment.span));
            let is_taken = last.is_none_or(|line| {
                line.remarks.last().is_some_and(|remark| ends_line(remark) || line.is_blank())
            });
            if is_here || self.carried != Some(comment.span) {
                if comment.alone || is_taken || self.is_after_mark(start) {
                    let column = Column::default().advance(&text[line_start(text, start)..start]);
                    self.new_line(depth(self, column.narrow), start);
                }
                if let Some(line) = self.lines.last_mut() {
                    line.remarks.push(spelling(text, comment.span));
                    line.allowance = line.allowance.filter(|_| !is_here);
                }
            }
            (self.comments, self.written) = (rest, comment.span.end());
        }
    }

    /// Starts a line for what is at `offset`, after one blank line if the source has any there.
    fn new_line(&mut self, depth: usize, offset: usize) {
        let offset = self.first_mark(Span::new(self.written.min(offset), offset)).unwrap_or(offset);
        let gap = &self.syntax.text()[self.written.min(offset)..offset];
        let second_line = &gap[next_line(gap, 0)..];
        if !self.lines.is_empty() && second_line.contains(is_line_break) && gap.trim().is_empty() {
            self.lines.push(OutputLine::default());
        }
        self.lines.push(OutputLine { depth, ..OutputLine::default() });
    }

    fn finish(mut self, indent: &str) -> String {
        let text = self.syntax.text();
        let gutter = Gutter::new(&mut self.lines, self.syntax, indent);
        let width = |line: &OutputLine| {
            gutter.start(line).replace('\t', "    ").width() + line.code.width()
        };
        let tag_column = self
            .lines
            .iter()
            .filter(|line| line.tag.is_some())
            .map(width)
            .filter(|&w| w < 100)
            .max();

        let ending =
            line_ending(if text.trim().contains(is_line_break) { text.trim_start() } else { text });
        let mut output = String::from(if text.starts_with('\u{feff}') { "\u{feff}" } else { "" });
        let preamble = self.lines.iter().take_while(|line| line.is_blank()).count();
        for (index, line) in self.lines.iter().enumerate() {
            let mut parts: Vec<String> =
                [&line.code].into_iter().filter(|code| !code.is_empty()).cloned().collect();
            let padding = " ".repeat(tag_column.unwrap_or(0).saturating_sub(width(line)) + 3);
            parts.extend(line.tag.iter().map(|tag| format!("{padding}{tag}")));
            parts.extend(line.remarks.iter().map(|remark| remark.to_string()));
            parts.extend(line.allowance.map(|comment| spelling(text, comment).into()));
            let start = if index < preamble { String::new() } else { gutter.start(line) };
            output += if parts.is_empty() { start.trim_end() } else { &start };
            output += &parts.join(" ");
            output += ending;
        }
        output
    }
}

/// Only spaces and tabs are trimmed. What looks like another blank may be the last byte of a letter,
/// if the file's encoding was guessed wrongly.
fn spelling(text: &str, comment: Span) -> &str {
    text[comment].trim_end_matches([' ', '\t'])
}

/// An ambiguous sign stays as it is written: another space or line break would settle it in silence.
fn sign_at(syntax: &Syntax, offset: usize) -> Option<Sign> {
    let all = syntax.ambiguous_notations();
    let found = all.get(all.partition_point(|found| found.span.end() <= offset))?;
    (found.span.start() <= offset).then_some(found.sign)
}

/// Whether nothing more can follow this comment on the line where it starts.
fn ends_line(comment: &str) -> bool {
    let is_block = super::lex::comment_closer(comment).is_some() || comment.starts_with('{');
    !is_block || comment.contains(is_line_break)
}

/// Whether a token follows a comment with no space between them. With one, `--` would be a comment too.
fn clings(kind: Kind) -> bool {
    use Kind::*;
    matches!(kind, RightParen | RightBracket | Comma | Semicolon | Step(_))
}

/// Whether a space goes before the last of these tokens.
fn is_spaced(tokens: &[Token]) -> bool {
    use Kind::*;
    let [earlier @ .., before, token] = tokens else { return false };
    let minus = Binary(Operator::Subtract);
    let follows_sign =
        before.kind == minus && earlier.last().is_none_or(|t| !t.kind.ends_operand());
    match (before.kind, token.kind) {
        // The address in `scanf("%d", &x)`.
        (Binary(Operator::And), _) if earlier.last().is_some_and(|t| t.kind == Comma) => false,
        // `{-` would start a comment.
        (LeftBrace, first) => first == minus,
        (LeftParen | LeftBracket, _)
        | (_, RightParen | RightBracket | RightBrace | Comma | Semicolon | Superscript | Dot) => {
            false
        }
        (RightBracket, Number) | (Name, LeftParen) => false,
        (Else | Do | Repeat, Colon) => false,
        (Name | RightBracket, Step(_)) | (Step(_), Name) | (Name, LeftBracket) => false,
        // `print(x)` and `print (x)`, `!b` and `not b`: each as it was written.
        (Read | Print | Assert | Havoc | Return | Not, _) | (Var, LeftBracket) => {
            !before.span.touches(token.span)
        }
        // Two minus signs side by side could start a comment.
        _ if follows_sign => token.kind == minus,
        _ => true,
    }
}
