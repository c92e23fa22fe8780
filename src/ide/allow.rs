//! Writes `//@ allow:` at the end of a finding's line, whatever is there already.

use crate::diagnostic::Code;
use crate::syntax::Syntax;
use crate::syntax::annotations::{directive, words};
use crate::text::{Edit, Span, indentation, line_end, line_ending};

pub fn on_line(syntax: &Syntax, code: Code, finding: Span) -> Edit {
    let (text, code) = (syntax.text(), code.name());
    let end = line_end(text, finding.end());
    let allow = format!("//@ allow: {code}");
    let last = syntax.comments_in(Span::new(finding.end(), end)).last();
    let Some(comment) = last.filter(|comment| comment.to_line_end || comment.span.end() > end)
    else {
        return Edit::replace(Span::new(text[..end].trim_end().len(), end), format!(" {allow}"));
    };

    let (start, spelling) = (comment.span.start(), &text[comment.span]);
    if directive::allows_on_line(text, comment) {
        let codes = spelling[2..].split("//").next().unwrap_or_default().trim_end();
        return Edit::insert(start + 2 + codes.len(), format!(", {code}"));
    }
    // A remark can follow a directive. Anything else has to move to the next line.
    let joint = match words::content(text, comment) {
        None if spelling.starts_with("//") => " ".into(),
        None if comment.to_line_end => " // ".into(),
        _ => format!("{}{}", line_ending(text), indentation(text, start)),
    };
    Edit::insert(start, allow + &joint)
}
