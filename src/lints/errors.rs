//! What keeps a text from being a program: the parser's errors, and `duplicate-label`.

use super::Finding;
use crate::cfg::BlockId;
use crate::diagnostic::{Code, Diagnostic};
use crate::snapshot::Snapshot;
use crate::syntax::LabelStyle;
use crate::text::{Edit, Span};

pub(super) fn check(snapshot: &Snapshot) -> Vec<Finding<'_>> {
    let syntax = &snapshot.syntax;
    let errors = syntax.errors.iter().map(|error| {
        let span = error.phrase().map_or(Span::empty(0), |phrase| syntax.phrases[phrase].span);
        Finding::new(Code::SyntaxError, span, move |_| error.explain(syntax))
    });
    let duplicates = snapshot
        .cfg()
        .duplicates
        .iter()
        .filter_map(|&(first, second)| duplicate(snapshot, first, second));
    errors.chain(duplicates).collect()
}

fn duplicate(snapshot: &Snapshot, first: BlockId, second: BlockId) -> Option<Finding<'_>> {
    let cfg = snapshot.cfg();
    let written = |block: BlockId| snapshot.syntax.written_label(cfg.blocks[block].phrase);
    let ((label, original), (_, span)) = (written(first)?, written(second)?);
    Some(Finding::new(Code::DuplicateLabel, span, move |_| {
        let free = cfg.label(second);
        Diagnostic::new(Code::DuplicateLabel, span, format!("the label {label} is used twice"))
            .help(format!("give this block a label of its own, such as {free}"))
            .related(original, "first used here")
            .fix(Edit::replace(span, LabelStyle::of(&snapshot.text()[span]).spell(free)))
    }))
}
