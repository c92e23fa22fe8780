//! The last step of a rewrite. Code that has moved or gone can give what is beside it a new meaning.

use super::ambiguous_notation::keep_clear;
use super::gate::allows_in_file;
use crate::syntax::Syntax;
use crate::syntax::annotations::directive::allows_on_line;
use crate::syntax::lex::Comment;
use crate::text::{Edit, Span};

/// `new`, with no sign that has become ambiguous, and no `allow` that has come to hold for more.
pub fn polish(old: &Syntax, new: Syntax) -> Syntax {
    [lone_allowances, keep_clear].into_iter().fold(new, |new, step| match &step(old, &new)[..] {
        [] => new,
        edits => new.rewritten(edits),
    })
}

/// Alone on its line, the `allow` of a statement that is gone would hold for the whole file. So it
/// becomes a plain comment.
fn lone_allowances(old: &Syntax, new: &Syntax) -> Vec<Edit> {
    let is_widened = |(before, after): &(&Comment, &Comment)| {
        allows_on_line(old.text(), before) && allows_in_file(new, after)
    };
    let plain = |(_, comment): (_, &Comment)| {
        Edit::replace(Span::new(0, "//@".len()).after(comment.span.start()), "//")
    };
    // A rewrite keeps the comments in their order.
    let pairs = old.comments.iter().zip(&new.comments);
    pairs
        .filter(|_| old.comments.len() == new.comments.len())
        .filter(is_widened)
        .map(plain)
        .collect()
}
