//! The words that are keywords only where a variable could not stand: at the start of a statement
//! that does not assign them, or after a complete expression. The lexer takes them for names.

use super::token::{Kind, keyword, plain};

/// In any letter case.
pub const WORDS: [(&str, Kind); 34] = [
    ("for", Kind::For),
    ("to", Kind::To),
    ("upto", Kind::To),
    ("downto", Kind::DownTo),
    ("step", Kind::By),
    ("by", Kind::By),
    ("elif", Kind::Elif),
    ("elsif", Kind::Elif),
    ("elseif", Kind::Elif),
    ("goto", Kind::Goto),
    ("ifTrue", Kind::JumpIf(true)),
    ("ifFalse", Kind::JumpIf(false)),
    ("break", Kind::Break),
    ("continue", Kind::Continue),
    ("halt", Kind::Halt),
    ("return", Kind::Return),
    ("havoc", Kind::Havoc),
    ("proc", Kind::Proc),
    ("procedure", Kind::Proc),
    ("fun", Kind::Proc),
    ("function", Kind::Proc),
    ("void", Kind::Proc),
    ("endp", Kind::Endp),
    ("call", Kind::Call),
    ("nop", Kind::Skip),
    ("pass", Kind::Skip),
    ("endw", Kind::Od),
    ("endwh", Kind::Od),
    ("endfor", Kind::Od),
    ("bool", Kind::Var),
    ("boolean", Kind::Var),
    ("const", Kind::Var),
    // Courses on information flow write `low int x`.
    ("low", Kind::Var),
    ("high", Kind::Var),
];

pub fn word(spelling: &str) -> Option<Kind> {
    let spelling = Some(spelling).filter(|spelling| spelling.len() > 1).map(plain)?;
    WORDS.iter().find(|(word, _)| word.eq_ignore_ascii_case(&spelling)).map(|entry| entry.1)
}

/// Whether a word with `(` after it means something of its own, so that no procedure can have it
/// as its name.
pub fn is_built_in(name: &str) -> bool {
    use Kind::*;
    let is_free = |kind| matches!(kind, Binary(_) | To | DownTo | By | Proc | Call | Endp);
    match (keyword(name), word(name)) {
        (Some(kind), _) => !is_free(kind),
        (_, Some(kind)) => !is_free(kind) && kind != Var,
        _ => name.eq_ignore_ascii_case("rand"),
    }
}
