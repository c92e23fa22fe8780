//! The notation of a file: the language whose rules it is read by.
//!
//! A file in C, Python or Pascal means what it means in that language, or gets an error that names
//! the difference. Text that has no meaning in that language is read as in the textbook's notation.

use super::token::Kind;
use crate::syntax::Operator;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Notation {
    #[default]
    Textbook,
    C,
    Python,
    Pascal,
}

/// All that the lexer, the splitter and the nesting have to know of a notation.
pub struct Rules {
    /// As the directive and JSON spell it.
    pub key: &'static str,
    /// As editors and messages show it.
    pub title: &'static str,
    pub bodies: Bodies,
    pub line_break: LineBreak,
    /// The signs that always start a comment. Others start one only where they cannot be code.
    pub comments: &'static [&'static str],
    /// The signs that are read before those that all notations share.
    pub signs: &'static [(&'static str, Kind)],
    /// The words and signs that start a statement in this notation only.
    pub statements: &'static [(&'static str, Kind)],
    /// The words that are operators in this notation only.
    pub operators: &'static [(&'static str, Kind)],
    pub has_single_quotes: bool,
    pub has_backslash_escapes: bool,
}

/// What ends a body that has neither brackets nor a closing keyword.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Bodies {
    OneStatement,
    Indentation,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum LineBreak {
    /// It ends a statement only where the next word could not go on with it.
    Space,
    /// It ends a statement, unless the next line starts with an operator.
    MayEndStatement,
    /// It ends a statement, unless a bracket is open.
    EndsStatement,
}

const TEXTBOOK: Rules = Rules {
    key: "textbook",
    title: "Textbook",
    bodies: Bodies::Indentation,
    line_break: LineBreak::MayEndStatement,
    comments: &["//", "#", "--", "/*", "{-"],
    signs: &[],
    statements: &[],
    operators: &[],
    has_single_quotes: false,
    has_backslash_escapes: true,
};

const C: Rules = Rules {
    key: "c",
    title: "C",
    bodies: Bodies::OneStatement,
    line_break: LineBreak::Space,
    comments: &["//", "#", "/*"],
    statements: &[("printf", Kind::Print), ("scanf", Kind::Read)],
    ..TEXTBOOK
};

const PYTHON: Rules = Rules {
    key: "python",
    title: "Python",
    line_break: LineBreak::EndsStatement,
    comments: &["#"],
    signs: &[
        ("//=", Kind::Update(Operator::FloorDivide)),
        ("//", Kind::Binary(Operator::FloorDivide)),
        ("%=", Kind::Update(Operator::Modulo)),
        ("%", Kind::Binary(Operator::Modulo)),
    ],
    has_single_quotes: true,
    ..TEXTBOOK
};

/// With what PL/0 adds: `? x`, `! e`, `odd e`, and `#` for "is not equal to".
const PASCAL: Rules = Rules {
    key: "pascal",
    title: "Pascal",
    bodies: Bodies::OneStatement,
    line_break: LineBreak::Space,
    comments: &["{", "(*", "//"],
    signs: &[("#", Kind::Binary(Operator::Unequal))],
    statements: &[
        ("writeln", Kind::Print),
        ("readln", Kind::Read),
        ("!", Kind::Print),
        ("?", Kind::Read),
    ],
    operators: &[("div", Kind::Binary(Operator::Divide)), ("odd", Kind::Odd)],
    has_single_quotes: true,
    has_backslash_escapes: false,
};

impl Notation {
    pub const ALL: [Notation; 4] =
        [Notation::Textbook, Notation::C, Notation::Python, Notation::Pascal];

    pub fn rules(self) -> &'static Rules {
        match self {
            Notation::Textbook => &TEXTBOOK,
            Notation::C => &C,
            Notation::Python => &PYTHON,
            Notation::Pascal => &PASCAL,
        }
    }

    pub fn key(self) -> &'static str {
        self.rules().key
    }

    /// In any letter case.
    pub fn named(key: &str) -> Option<Notation> {
        Notation::ALL.into_iter().find(|notation| notation.key().eq_ignore_ascii_case(key))
    }

    /// The one in which this word starts a statement, as `printf` does in C.
    pub fn with_statement(word: &str) -> Option<Notation> {
        let is_it = |own: &(&str, Kind)| own.0.eq_ignore_ascii_case(word);
        Notation::ALL.into_iter().find(|notation| notation.rules().statements.iter().any(is_it))
    }

    /// Whether spaces and line breaks between its tokens mean nothing.
    pub fn is_free_form(self) -> bool {
        self.rules().line_break == LineBreak::Space
    }
}
