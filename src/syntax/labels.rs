//! The labels that a text gives its blocks: `[S]^3`, a tag `(3)`, or the number of a line.

use super::lex::token::{Kind, SUPERSCRIPTS};
use super::{LineNumber, PhraseId, Role, Syntax, lex};
use crate::ids::Ids;
use crate::text::Span;

impl Syntax {
    /// The label that is written for the first block in `phrase`, and where.
    pub fn written_label(&self, phrase: PhraseId) -> Option<(u32, Span)> {
        let number = || self.number_of(phrase).map(|number| (number.value, number.digits));
        self.attached_label(phrase).or_else(number)
    }

    /// The `5` of `[call p]^4_5`.
    pub fn return_label(&self, phrase: PhraseId) -> Option<(u32, Span)> {
        let holder = &self.phrases[phrase];
        let span = holder.place(holder.brackets()?.return_label?);
        Some((lex::label_at(self.text(), span)?, span))
    }

    /// The label that a head, a bracket or an `end` ends with, as in `is¹`.
    pub fn keyword_label(&self, phrase: PhraseId) -> Option<(u32, Span)> {
        let own = &self.phrases[phrase];
        let may_have = matches!(own.role, Role::Head | Role::Open(_) | Role::Close(_))
            && self.text()[own.span]
                .contains(|c: char| c == '^' || !c.is_ascii() && SUPERSCRIPTS.contains(&c));
        let last = may_have.then(|| self.tokens(phrase).pop())??;
        let (span, _) = lex::split_label(self.text(), last.span);
        (last.kind == Kind::Superscript).then(|| Some((lex::label_at(self.text(), span)?, span)))?
    }

    /// What labels the entry or the exit of a procedure at this phrase: its own label, or a tag
    /// that no block can have.
    pub(super) fn border_label(&self, phrase: PhraseId) -> Option<(u32, Span)> {
        self.keyword_label(phrase).or_else(|| {
            let tag = self.separators_after(phrase).find(|&p| self.phrases[p].role == Role::Tag)?;
            let mut back = self.phrases[..tag].iter().rev();
            back.find(|p| p.line.first || p.has_block()).filter(|p| !p.has_block())?;
            let span = self.phrases[tag].span;
            Some((lex::label_at(self.text(), span)?, span))
        })
    }

    /// Whether the label in a phrase is that of the entry or the exit of a procedure. A tag may come
    /// after its `end` and a `;`.
    pub(super) fn is_border_label(&self, phrase: PhraseId, label: Span) -> bool {
        let is_code = |&p: &PhraseId| self.phrases[p].role != Role::Semicolon;
        let before = Ids::below(phrase.index()).rfind(is_code);
        let procedure = before.and_then(|p| self.routines.procedure(self.routines.around(p)));
        procedure.is_some_and(|own| own.label_spans.contains(&Some(label)))
    }

    /// The number of the line that this phrase starts, if no block is on it.
    pub(super) fn border_number(&self, phrase: PhraseId) -> Option<u32> {
        let number = self.phrases[phrase].line.first.then(|| self.number_of(phrase))??;
        self.numbered(number).is_none().then_some(number.value)
    }

    /// One in brackets, or a tag.
    pub fn attached_label(&self, phrase: PhraseId) -> Option<(u32, Span)> {
        let holder = &self.phrases[phrase];
        let span = match holder.brackets().and_then(|brackets| brackets.label) {
            Some(label) => holder.place(label),
            None => self.phrases[self.tag_of(phrase)?].span,
        };
        Some((lex::label_at(self.text(), span)?, span))
    }

    /// The `(3)` that ends the line of the block in `phrase`.
    pub fn tag_of(&self, phrase: PhraseId) -> Option<PhraseId> {
        let mut rest =
            self.phrases[phrase + 1..].iter().take_while(|p| !p.line.first && !p.has_block());
        rest.position(|p| p.role == Role::Tag).map(|distance| phrase + 1 + distance)
    }

    /// The number of the line, if no block stands on it ahead of `phrase`.
    pub fn number_of(&self, phrase: PhraseId) -> Option<&LineNumber> {
        let phrases = &self.phrases;
        self.marks.numbers.first()?;
        let mut back = Ids::<PhraseId>::below(phrase.index() + 1).rev();
        let first =
            back.find(|&p| phrases[p].line.first || (p < phrase && phrases[p].has_block()))?;
        let is_first_block = first == phrase || !phrases[first].has_block();
        self.marks
            .numbers_in(self.gap_before(first))
            .last()
            .filter(|n| n.has_code && is_first_block)
    }

    /// The number of a line that `offset` is in.
    pub fn number_at(&self, offset: usize) -> Option<&LineNumber> {
        let earlier = self.marks.numbers_in(Span::new(0, offset + 1));
        earlier.last().filter(|number| offset <= number.span.end())
    }

    /// The phrase with the block that a number labels.
    pub fn numbered(&self, number: &LineNumber) -> Option<PhraseId> {
        let first = self.phrase_after(number.span.end());
        let mut line =
            self.phrases[first..].iter().enumerate().take_while(|(n, p)| *n == 0 || !p.line.first);
        line.position(|(_, phrase)| phrase.has_block())
            .map(|n| first + n)
            .filter(|_| number.has_code)
    }

    /// The number after the highest label, which a `goto` may name for the end of the program.
    pub fn end_label(&self) -> Option<u32> {
        let with_blocks = self.phrases.indices().filter(|&phrase| self.phrases[phrase].has_block());
        let attached = with_blocks.flat_map(|p| [self.attached_label(p), self.return_label(p)]);
        let borders = self.routines.procedures().flat_map(|(_, own)| own.labels);
        let attached = attached.flatten().map(|(label, _)| label).chain(borders.flatten());
        Some(attached.chain(self.marks.numbers.iter().map(|number| number.value)).max()? + 1)
    }

    /// The first phrase that starts at or after `offset`, or one past the last.
    pub fn phrase_after(&self, offset: usize) -> PhraseId {
        PhraseId::new(self.phrases.raw.partition_point(|phrase| phrase.span.start() < offset))
    }

    /// What lies between a phrase and the one before it.
    pub fn gap_before(&self, phrase: PhraseId) -> Span {
        let start = self.phrases[..phrase].last().map_or(0, |before| before.span.end());
        Span::new(start, self.phrases.get(phrase).map_or(self.text().len(), |p| p.span.start()))
    }
}
