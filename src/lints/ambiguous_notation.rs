//! `ambiguous-notation`: a sign that some courses would read in another way.

use super::Finding;
use crate::diagnostic::{Code, Diagnostic};
use crate::snapshot::Snapshot;
use crate::syntax::{AmbiguousNotation, Sign, Syntax};
use crate::text::{Span, line_end, shorten};

pub(super) fn check(snapshot: &Snapshot) -> Vec<Finding<'_>> {
    let finding = |&found: &AmbiguousNotation| {
        Finding::new(Code::AmbiguousNotation, found.span, move |_| explain(&snapshot.syntax, found))
    };
    snapshot.syntax.ambiguous_notations().iter().map(finding).collect()
}

fn explain(
    syntax: &Syntax,
    AmbiguousNotation { sign, span, phrase, .. }: AmbiguousNotation,
) -> Diagnostic {
    let text = syntax.text();
    let line = Span::new(span.start(), line_end(text, span.start()));
    let shown = shorten(text[line].trim_end(), 40);
    let (message, help) = match sign {
        Sign::Slashes => (
            format!("is `{shown}` a comment, or a division? It is read as a comment"),
            "to divide, write `/`, which rounds toward zero; for a comment, start it with `#`; for Python's rules, add `//@ notation: python`",
        ),
        Sign::Percent => (
            format!("is `{shown}` a comment, or a remainder? It is read as a remainder"),
            "for a comment, write `//`; for a remainder, write `mod`",
        ),
        Sign::PercentComment => (
            format!(
                "is `{shown}` a comment, or a remainder of the line above? It is read as a comment"
            ),
            "for a remainder, write `mod`; for a comment, start it with `#`",
        ),
        Sign::Division => (
            format!(
                "is `{shown}` a comment, or a division? This file is Python, so it is read as a division"
            ),
            "for a comment, write `#`; to divide, put the divisor in parentheses",
        ),
        Sign::Hash => (
            format!("is `{shown}` a comment, or a comparison? It is read as a comment"),
            "to compare, write `!=`; for a comment, end the test with `!= 0`",
        ),
        Sign::Dashes => (
            format!("is `{shown}` a comment, or two minus signs? It is read as two minus signs"),
            "for a comment, put a space before `--`; for arithmetic, write `- -`",
        ),
        Sign::Braces => (
            format!(
                "do these braces hold an assignment, or an assertion? It is read as {}",
                if syntax.phrases[phrase].is_braced_assertion() {
                    "an assertion"
                } else {
                    "an assignment"
                }
            ),
            "to assign, write `:=`; to assert, write `==`",
        ),
        Sign::Step => (
            format!("is `{shown}` a comment, or does it count down? It is read as counting down"),
            "for a comment, write `//`; to count down, end it with `;`",
        ),
        Sign::Tag => (
            format!("is `{}` a label, or a multiplication? It is read as a label", &text[span]),
            "to multiply, write `*`; for a label, put a space before it",
        ),
    };
    Diagnostic::new(Code::AmbiguousNotation, span, message).help(help)
}
