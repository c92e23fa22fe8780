//! What keeps a text from being a program: the parser's errors, and `duplicate-label`.

use super::Finding;
use crate::cfg::{BlockId, BlockKind};
use crate::diagnostic::{Code, Diagnostic};
use crate::snapshot::Snapshot;
use crate::syntax::LabelStyle;
use crate::text::{Edit, Span, subscript};

pub(super) fn check(snapshot: &Snapshot) -> Vec<Finding<'_>> {
    let syntax = &snapshot.syntax;
    let errors = syntax.errors.iter().map(|error| {
        let span = error.phrase().map_or(Span::empty(0), |phrase| syntax.phrases[phrase].span);
        Finding::new(Code::SyntaxError, span, move |_| error.explain(syntax))
    });
    let duplicates =
        snapshot.cfg().duplicates.iter().map(|&(first, second)| duplicate(snapshot, first, second));
    errors.chain(duplicates).collect()
}

/// Where a block's label is written. `None` if it is the number of an entry's or an exit's line.
fn written(snapshot: &Snapshot, block: BlockId) -> Option<Span> {
    let (cfg, syntax) = (snapshot.cfg(), &snapshot.syntax);
    let procedure = syntax.routines.procedure(cfg.routine_of(block));
    match cfg.kind(block) {
        BlockKind::Entry => procedure?.label_spans[0],
        BlockKind::Exit => procedure?.label_spans[1],
        BlockKind::CallReturn(_) => Some(syntax.return_label(cfg.blocks[block].phrase)?.1),
        _ => Some(syntax.written_label(cfg.blocks[block].phrase)?.1),
    }
}

fn duplicate(snapshot: &Snapshot, first: BlockId, second: BlockId) -> Finding<'_> {
    let [original, span] =
        [first, second].map(|b| written(snapshot, b).unwrap_or(snapshot.span(b)));
    Finding::new(Code::DuplicateLabel, span, move |_| {
        let (label, free) = (snapshot.cfg().label(first), snapshot.cfg().label(second));
        let error =
            Diagnostic::new(Code::DuplicateLabel, span, format!("the label {label} is used twice"))
                .help(format!("give this block a label of its own, such as {free}"))
                .related(original, "first used here");
        let spelling = &snapshot.text()[span];
        let mended = match snapshot.cfg().kind(second) {
            _ if written(snapshot, second).is_none() => return error,
            BlockKind::CallReturn(_) if spelling.starts_with('_') => format!("_{{{free}}}"),
            BlockKind::CallReturn(_) => subscript(free),
            _ => LabelStyle::of(spelling).spell(free),
        };
        error.fix(Edit::replace(span, mended))
    })
}
