//! `ambiguous-body`: the layout does not show where a body ends, and courses disagree.

use super::Finding;
use crate::diagnostic::{Code, Diagnostic};
use crate::snapshot::Snapshot;
use crate::syntax::{Ambiguity, AmbiguityKind, Notation, Role, Syntax};

pub(super) fn check(snapshot: &Snapshot) -> Vec<Finding<'_>> {
    let syntax = &snapshot.syntax;
    let finding = |&ambiguity: &Ambiguity| {
        Finding::new(Code::AmbiguousBody, syntax.phrases[ambiguity.next].span, move |_| {
            explain(syntax, ambiguity)
        })
    };
    syntax.ambiguities().iter().map(finding).collect()
}

fn explain(syntax: &Syntax, Ambiguity { kind, header, next }: Ambiguity) -> Diagnostic {
    let word = syntax.word(header);
    let outside =
        format!("is this statement part of the `{word}` before it? It is read as coming after it");
    let (message, help) = match kind {
        AmbiguityKind::SameLine | AmbiguityKind::NotIndented => (outside, "courses disagree, so put brackets around the body, or indent it on lines of its own"),
        AmbiguityKind::AfterCloser => (outside, "the body is closed before it: move the statement inside, or indent it less"),
        AmbiguityKind::AfterOneStatement if syntax.notation == Notation::Pascal => (outside, "in Pascal a body without `begin` and `end` is one statement: add them, or indent this one less"),
        AmbiguityKind::AfterOneStatement => (outside, "in C a body without braces is one statement: add braces, or indent this one less"),
        AmbiguityKind::AfterPlace => (outside, "the name above it is not indented, and so ends the body: indent both alike"),
        AmbiguityKind::BeforeCloser => (
            format!("is this statement part of the `{word}` before it? It is not indented, but is read as part of it"),
            "the body runs up to its closing keyword: move that up, or indent the statement",
        ),
        AmbiguityKind::OuterElse => (
            "which `if` does this `else` belong to? It stands under the outer one, but is read as the inner one's".into(),
            "close the inner `if` before it, or indent it",
        ),
        AmbiguityKind::TabWidth if syntax.phrases[next].role == Role::Else => {
            ("which `if` this `else` belongs to depends on the width of a tab, which is taken to be 4".into(), "indent with spaces only")
        }
        AmbiguityKind::TabWidth => {
            (format!("whether this is part of the `{word}` depends on the width of a tab, which is taken to be 4"), "indent with spaces only")
        }
    };
    Diagnostic::new(Code::AmbiguousBody, syntax.phrases[next].span, message)
        .help(help)
        .related(syntax.first_word(header), format!("the `{word}` in question"))
}
