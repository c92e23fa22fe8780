//! Settles an `ambiguous-notation`, one way for each of its readings.

use rustc_hash::FxHashSet;

use crate::syntax::lex::token::is_space;
use crate::syntax::{AmbiguousNotation, Role, Sign, Syntax};
use crate::text::{Edit, Span, apply, difference, line_end, line_start};

/// The title of each reading, and the edits that make it the only one. Ours comes first.
pub fn readings(syntax: &Syntax, found: AmbiguousNotation) -> [(String, Vec<Edit>); 2] {
    let (ours, theirs) = match found.sign {
        Sign::Slashes => ("Keep this as a comment", "Divide, with `/`"),
        Sign::Percent => ("Keep this as a remainder", "Make this line a comment"),
        Sign::PercentComment => ("Keep this as a comment", "Take the remainder, with `mod`"),
        Sign::Hash => ("Keep this as a comment", "Compare, with `!=`"),
        Sign::Dashes => ("Keep these as two minus signs", "Make this a comment"),
        Sign::Input => ("Keep `input` as a variable", "Read a number at each `input`"),
        Sign::Braces => ("Keep this as an assignment", "Make this an assertion"),
        Sign::Step => ("Keep this as counting down", "Make this a comment"),
        Sign::Tag => ("Keep this as a label", "Multiply by this number"),
    };
    // A file has `input` in one sense only.
    let is_alike = |other: &&AmbiguousNotation| {
        **other == found || (other.sign, found.sign) == (Sign::Input, Sign::Input)
    };
    let respelt = syntax.ambiguous_notations().iter().filter(is_alike).map(|found| {
        let other = found.other_reading(syntax.text());
        // The file's own sign for equality may be the `=` that is in question.
        match found.sign {
            Sign::Braces => other,
            _ => Edit { text: syntax.code_style().respell(&other.text), ..other },
        }
    });
    [(ours.into(), our_reading(syntax, found)), (theirs.into(), respelt.collect())]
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
        Sign::Percent => {
            let tokens = syntax.tokens(found.phrase);
            let before = tokens.iter().rfind(|token| token.span.end() <= span.start());
            let end = before.map_or(span.start(), |token| token.span.end());
            vec![Edit::insert(end, " %"), Edit::delete(with_spaces)]
        }
        Sign::Hash => vec![Edit::insert(phrase.span.end(), syntax.code_style().respell(" != 0"))],
        Sign::Dashes => vec![Edit::replace(with_spaces, " - -")],
        Sign::Input => {
            let line = format!("//@ inputs: {}{}", &text[span], syntax.code_style().line_ending);
            vec![Edit::insert(line_start(text, line_end(text, 0)), line)]
        }
        Sign::Braces => vec![Edit::replace(span, ":=")],
        Sign::Step => vec![Edit::insert(phrase.span.end(), ";")],
        Sign::Tag => vec![Edit::insert(span.start(), " ")],
    }
}

/// A rewrite can leave a sign ambiguous that was not, as when it takes the `;` out of
/// `x := n; // 2`. This gives edits of `old` that say what is meant too, or `None` if there is no need.
pub(super) fn keep_clear(old: &Syntax, new: &Syntax) -> Option<Vec<Edit>> {
    let written = |syntax: &Syntax, found: &AmbiguousNotation| -> String {
        syntax.text()[syntax.phrases[found.phrase].span].into()
    };
    let known: FxHashSet<String> =
        old.ambiguous_notations().iter().map(|found| written(old, found)).collect();
    let mut arisen = new.ambiguous_notations().to_vec();
    arisen.retain(|found| !known.contains(&written(new, found)));
    if arisen.is_empty() {
        return None;
    }
    let mut edits = Vec::from_iter(arisen.iter().flat_map(|&found| our_reading(new, found)));
    edits.sort_by_cached_key(|edit| edit.span);
    edits.dedup();
    Some(difference(old.text(), &apply(new.text(), &edits)))
}
