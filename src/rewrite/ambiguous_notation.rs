//! Settles an `ambiguous-notation`, one way for each of its readings.

use rustc_hash::FxHashSet;

use super::gate::Intent;
use crate::syntax::lex::token::is_space;
use crate::syntax::{AmbiguousNotation, Role, Sign, Syntax};
use crate::text::{Edit, Span};

/// The title of each reading, and the edits that make it the only one. Ours comes first.
pub fn readings(
    syntax: &Syntax,
    found: AmbiguousNotation,
) -> [(String, Vec<Edit>, Intent<'static>); 2] {
    let (ours, theirs) = match found.sign {
        Sign::Slashes => ("Keep this as a comment", "Divide, with `/`"),
        Sign::Percent => ("Keep this as a remainder", "Make this a comment"),
        Sign::PercentComment => ("Keep this as a comment", "Take the remainder, with `mod`"),
        Sign::Division => ("Keep this as a division", "Make this a comment"),
        Sign::Hash => ("Keep this as a comment", "Compare, with `!=`"),
        Sign::Dashes => ("Keep these as two minus signs", "Make this a comment"),
        Sign::Braces if is_assertion(syntax, found) => {
            ("Keep this as an assertion", "Make this an assignment")
        }
        Sign::Braces => ("Keep this as an assignment", "Make this an assertion"),
        Sign::Step => ("Keep this as counting down", "Make this a comment"),
        Sign::Tag => ("Keep this as a label", "Multiply by this number"),
    };
    let other = found.other_reading(syntax.text());
    // The file's own sign for equality may be the `=` that is in question.
    let other = match found.sign {
        Sign::Braces if is_assertion(syntax, found) => Edit::replace(found.span, ":="),
        Sign::Braces => other,
        _ => Edit { text: syntax.code_style().respell(&other.text), ..other },
    };
    // A test that is just a number gets its `!= 0` spelt out.
    let changed = (found.sign == Sign::Hash).then_some(found);
    [
        (ours.into(), our_reading(syntax, found), Intent::SettleSign(changed)),
        (theirs.into(), vec![other], Intent::SettleSign(Some(found))),
    ]
}

fn is_assertion(syntax: &Syntax, found: AmbiguousNotation) -> bool {
    syntax.phrases[found.phrase].is_braced_assertion()
}

fn our_reading(syntax: &Syntax, found: AmbiguousNotation) -> Vec<Edit> {
    let (text, span, phrase) = (syntax.text(), found.span, &syntax.phrases[found.phrase]);
    let spaces = text[span.end()..].len() - text[span.end()..].trim_start_matches(is_space).len();
    let with_spaces = Span::new(span.start(), span.end() + spaces);
    match found.sign {
        Sign::Slashes | Sign::PercentComment => {
            let is_ended = syntax
                .phrases
                .get(found.phrase + 1)
                .is_some_and(|next| matches!(next.role, Role::Semicolon | Role::Else));
            let ends_here = phrase.role == Role::Simple && phrase.span.end() <= span.start();
            if syntax.code_style().semicolons && ends_here && !is_ended {
                vec![Edit::insert(phrase.span.end(), ";")]
            } else {
                vec![Edit::replace(span, "#")]
            }
        }
        Sign::Percent => vec![Edit::replace(span, "mod").spaced(text)],
        Sign::Division => {
            vec![Edit::insert(with_spaces.end(), "("), Edit::insert(phrase.span.end(), ")")]
        }
        Sign::Hash => vec![Edit::insert(phrase.span.end(), syntax.code_style().respell(" != 0"))],
        Sign::Dashes => vec![Edit::replace(with_spaces, " - -")],
        Sign::Braces if is_assertion(syntax, found) => vec![Edit::replace(span, "==")],
        Sign::Braces => vec![Edit::replace(span, ":=")],
        Sign::Step => vec![Edit::insert(phrase.span.end(), ";")],
        Sign::Tag => vec![Edit::insert(span.start(), " ")],
    }
}

/// A rewrite can leave a sign ambiguous that was not, as when it takes the `;` out of
/// `x := n; // 2`. This gives the edits of `new` that say what is meant.
pub(super) fn keep_clear(old: &Syntax, new: &Syntax) -> Vec<Edit> {
    if new.ambiguous_notations().len() <= old.ambiguous_notations().len() {
        return Vec::new();
    }
    let written = |syntax: &Syntax, found: &AmbiguousNotation| -> String {
        syntax.text()[syntax.phrases[found.phrase].span].into()
    };
    let known: FxHashSet<String> =
        old.ambiguous_notations().iter().map(|found| written(old, found)).collect();
    let mut arisen = new.ambiguous_notations().to_vec();
    arisen.retain(|found| !known.contains(&written(new, found)));
    let mut edits = Vec::from_iter(arisen.iter().flat_map(|&found| our_reading(new, found)));
    edits.sort_by_cached_key(|edit| edit.span);
    edits.dedup();
    edits
}
