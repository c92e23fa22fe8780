//! Checks that a new text has each comment of the old one, once.
//!
//! What counts is a comment's words, and not the sign that starts it. So a claim on a block that is
//! gone may become a plain comment, and a remark may come to follow a directive.

use rustc_hash::FxHashMap;

use super::{Intent, Refusal, require};
use crate::syntax::Syntax;
use crate::syntax::annotations::directive::allows_on_line;
use crate::syntax::lex::Comment;
use crate::text::{Edit, apply};

/// `edits` are the whole change, unless `intent` has those of the comments.
pub fn are_kept(old: &Syntax, new: &Syntax, edits: &[Edit], intent: Intent) -> Result<(), Refusal> {
    let (rewording, may_add) = match intent {
        Intent::Layout | Intent::SettleBody(_) => (&[][..], false),
        Intent::Relabel(claims) | Intent::Plan(_, claims) => (claims, false),
        Intent::Rename => (edits, false),
        Intent::Annotate | Intent::SettleSign(_) | Intent::Repair => (edits, true),
    };
    let mut unmatched: FxHashMap<&str, usize> = FxHashMap::default();
    for comment in &new.comments {
        words(&new.text()[comment.span], comment)
            .for_each(|own| *unmatched.entry(own).or_default() += 1);
    }
    let mut repeatable = Vec::new();
    for comment in &old.comments {
        if matches!(intent, Intent::SettleSign(_) | Intent::Repair)
            && loses_sign(old, comment, edits)
        {
            continue;
        }
        for own in words(&reworded(old, comment, rewording), comment) {
            match unmatched.get_mut(own) {
                Some(count @ 1..) => *count -= 1,
                _ => return Err(Refusal::LostComment(old.lines().line(comment.span.start()))),
            }
        }
        // When the formatter splits a line, each part gets the `allow` of that line.
        if matches!(intent, Intent::Layout) && allows_on_line(old.text(), comment) {
            repeatable.extend(words(&old.text()[comment.span], comment));
        }
    }
    // A pass may take away what showed the notation, and then has to state it.
    let notation = format!("notation: {}", old.notation.key());
    repeatable.extend(matches!(intent, Intent::Plan(..)).then_some(&*notation));
    repeatable.into_iter().for_each(|own| _ = unmatched.remove(own));
    require(may_add || unmatched.values().all(|&count| count == 0), Refusal::ExtraComment)?;

    let [before, after] =
        [old, new].map(|own| own.comments.iter().filter(|c| allows_in_file(own, c)).count());
    require(after <= before || matches!(intent, Intent::Repair), Refusal::WiderAllowance)
}

pub fn allows_in_file(syntax: &Syntax, comment: &Comment) -> bool {
    comment.alone && allows_on_line(syntax.text(), &Comment { alone: false, ..*comment })
}

/// Whether the sign that starts a comment is respelt, as the `//` of `n // 2` is to divide. What
/// follows it is then code.
fn loses_sign(syntax: &Syntax, comment: &Comment, edits: &[Edit]) -> bool {
    let start = comment.span.start();
    let first = edits.get(edits.partition_point(|edit| edit.span.end() <= start));
    first.is_some_and(|Edit { span, .. }| {
        span.start() == start && syntax.text()[*span].chars().all(is_sign)
    })
}

fn is_sign(c: char) -> bool {
    c.is_whitespace() || "/@#%-".contains(c)
}

/// A comment after those of `edits` that lie inside it. The edits are in order.
fn reworded(syntax: &Syntax, comment: &Comment, edits: &[Edit]) -> String {
    let (span, start) = (comment.span, comment.span.start());
    // What is inserted at the edge of a comment is beside it, unless it goes on with its line.
    let is_inside = |edit: &&Edit| {
        span.contains(edit.span)
            && edit.span.end() > start
            && (edit.span.start() < span.end()
                || comment.to_line_end && !edit.text.starts_with(['\r', '\n']))
    };
    let later = &edits[edits.partition_point(|edit| edit.span.start() < start)..];
    let inside = later.iter().take_while(|edit| edit.span.start() <= span.end()).filter(is_inside);
    let inside = inside.map(|edit| Edit::replace(edit.span.relative_to(start), &edit.text));
    apply(&syntax.text()[span], &Vec::from_iter(inside))
}

/// A block comment whole, or the parts of a line's comment between its `//`s.
fn words<'a>(text: &'a str, comment: &Comment) -> impl Iterator<Item = &'a str> + use<'a> {
    let most = if comment.to_line_end { usize::MAX } else { 1 };
    let parts = text.trim_start_matches(is_sign).splitn(most, "//");
    parts.map(|part| part.trim_start_matches(is_sign).trim_end_matches([' ', '\t']))
}
