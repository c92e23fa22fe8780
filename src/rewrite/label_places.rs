//! Where the label of each block is written, or could be.

use super::gotos::bracket;
use crate::cfg::{BlockId, BlockKind};
use crate::snapshot::Snapshot;
use crate::syntax::lex::{label_at, number_in};
use crate::syntax::{Action, LabelStyle, PhraseId, Role, Syntax};
use crate::text::{Edit, Span, subscript};

#[derive(Clone, Copy)]
pub enum LabelPlace {
    /// `[S]^3`, a tag, or the number of a line.
    Phrase(PhraseId),
    /// The `_5` of `[call p]^4_5`.
    Return(PhraseId),
    /// The label of an entry or an exit, which is empty if it is yet to be written.
    Border(Span),
}

/// In text order. A phrase has a place for one block: the others of `read x, y` have none, and nor
/// have those in the head of a `for`, or the calls in an expression.
pub fn all(snapshot: &Snapshot) -> impl Iterator<Item = (BlockId, LabelPlace)> {
    let cfg = snapshot.cfg();
    let starts_phrase = |&b: &BlockId| b == 0 || cfg.blocks[b - 1].phrase != cfg.blocks[b].phrase;
    cfg.ids().filter(starts_phrase).flat_map(|first| in_phrase(snapshot, first)).flatten()
}

fn in_phrase(snapshot: &Snapshot, first: BlockId) -> [Option<(BlockId, LabelPlace)>; 2] {
    let (syntax, cfg) = (&snapshot.syntax, snapshot.cfg());
    if matches!(cfg.kind(first), BlockKind::Entry | BlockKind::Exit) {
        return [border(snapshot, first).map(|span| (first, LabelPlace::Border(span))), None];
    }
    let (phrase, action) = (cfg.blocks[first].phrase, cfg.action(syntax, first));
    let (own, is_written) = (&syntax.phrases[phrase], syntax.written_label(phrase).is_some());
    if own.role == Role::For && !is_written {
        return [None, None];
    }
    let calls = action.filter(|_| own.has_call).map_or(0, |action| action.calls().len());
    let after_calls = first + 2 * calls;
    let labels_call =
        matches!(action, Some(Action::Call(_))) || syntax.return_label(phrase).is_some();
    if calls == 0 || !labels_call {
        return [Some((after_calls, LabelPlace::Phrase(phrase))), None];
    }
    // That of the return hangs on a raised one.
    let is_raised = |(_, span)| lowered(LabelStyle::of(&syntax.text()[span]), 0).is_some();
    let has_room = !is_written || syntax.attached_label(phrase).is_some_and(is_raised);
    let back = has_room.then_some((after_calls - 1, LabelPlace::Return(phrase)));
    [Some((after_calls - 2, LabelPlace::Phrase(phrase))), back]
}

/// Only the textbook's `is` and `end` are given a label that they do not have.
fn border(snapshot: &Snapshot, block: BlockId) -> Option<Span> {
    let (syntax, cfg) = (&snapshot.syntax, snapshot.cfg());
    let procedure = syntax.routines.procedure(cfg.routine_of(block))?;
    let side = usize::from(*cfg.kind(block) == BlockKind::Exit);
    let has_room = procedure.labels[side].is_none()
        && procedure.opener.is_none()
        && syntax.phrases[procedure.head()].head()?.has_is;
    let end = Span::empty(syntax.phrases[cfg.blocks[block].phrase].span.end());
    procedure.label_spans[side].or(has_room.then_some(end))
}

impl LabelPlace {
    /// Where its label stands, if it has one.
    pub fn written(self, syntax: &Syntax) -> Option<Span> {
        match self {
            LabelPlace::Phrase(phrase) => Some(syntax.written_label(phrase)?.1),
            LabelPlace::Return(phrase) => Some(syntax.return_label(phrase)?.1),
            LabelPlace::Border(span) => (!span.is_empty()).then_some(span),
        }
    }

    /// Puts another number in the label that it has, unless that is its number already.
    pub fn renumber(self, syntax: &Syntax, label: u32) -> Option<Edit> {
        let (text, written) = (syntax.text(), self.written(syntax)?);
        let span = number_in(text, written);
        let new = match self {
            LabelPlace::Return(_) if text[span].starts_with('_') => {
                let style =
                    if text[span].contains('{') { LabelStyle::Braced } else { LabelStyle::Caret };
                lowered(style, label)?
            }
            LabelPlace::Return(_) => subscript(label),
            _ => LabelStyle::of(&text[span]).spell(label),
        };
        (label_at(text, written) != Some(label)).then(|| Edit::replace(span, new))
    }

    /// Gives it a label. There is no such thing as a bare or a boxed one for a keyword or a return.
    pub fn write(self, syntax: &Syntax, style: LabelStyle, label: u32) -> Vec<Edit> {
        let is_raised = matches!(style, LabelStyle::Raised | LabelStyle::Braced);
        let raised = if is_raised { style } else { LabelStyle::Caret };
        match self {
            LabelPlace::Phrase(phrase) => {
                let is_call = |action: &Action| matches!(action, Action::Call(_));
                let is_call = syntax.phrases[phrase].actions().any(is_call);
                bracket(syntax, phrase, if is_call { raised } else { style }, label)
            }
            LabelPlace::Border(span) => vec![Edit::insert(span.end(), raised.spell(label))],
            LabelPlace::Return(phrase) => {
                let own = &syntax.phrases[phrase];
                let (end, style) = match (syntax.attached_label(phrase), own.brackets()) {
                    (Some((_, span)), _) => (span.end(), LabelStyle::of(&syntax.text()[span])),
                    (None, Some(brackets)) => (own.place(brackets.span).end(), raised),
                    (None, None) => (own.place(own.clauses()[0].span).end(), raised),
                };
                Vec::from_iter(lowered(style, label).map(|text| Edit::insert(end, text)))
            }
        }
    }
}

/// The label of a return, to follow one in this style.
fn lowered(style: LabelStyle, label: u32) -> Option<String> {
    match style {
        LabelStyle::Caret => Some(format!("_{label}")),
        LabelStyle::Braced => Some(format!("_{{{label}}}")),
        LabelStyle::Raised => Some(subscript(label)),
        LabelStyle::Bare | LabelStyle::Boxed | LabelStyle::Tag => None,
    }
}
