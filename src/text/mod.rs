//! Plain text, before it is read as a program: spans, lines and edits.

mod edit;
mod lines;
mod span;
mod words;

pub use edit::{Edit, applied, apply, changed_span, difference, tidy};
pub use lines::{Lines, indentation, is_line_break, line_end, line_ending, line_start, next_line};
pub use span::Span;
pub use words::{
    braces, capitalized, count, list, list_all, nearest, printable, shorten, subscript, thousands,
};
