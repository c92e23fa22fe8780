//! A name as it is written: of a variable, a procedure or a place.

use smol_str::SmolStr;

use crate::text::Span;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Name {
    pub span: Span,
    pub text: SmolStr,
}

impl Name {
    /// What a `goto` names may be a label.
    pub fn is_number(&self) -> bool {
        self.text.starts_with(|c: char| c.is_ascii_digit())
    }
}
