//! The tokens, and every way in which courses spell them.

use smol_str::SmolStr;
use unicode_normalization::UnicodeNormalization;

use crate::syntax::Operator::{self, *};
use crate::text::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Token {
    pub kind: Kind,
    pub span: Span,
    pub line: Line,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Kind {
    Name,
    Number,
    Text,
    /// `^3`, `^{3}` or `³`. That of a call goes on with `_4`, `_{4}` or `₄`.
    Superscript,
    Assign,
    /// `+=`, `-=` and the like.
    Update(Operator),
    /// The `++` or `--` of a statement. Only the splitter can tell it from two signs.
    Step(Operator),
    /// `=`, which assigns or compares.
    Equals,
    Binary(Operator),
    Not,
    /// Pascal's test for an odd number.
    Odd,
    True,
    False,
    Skip,
    If,
    Then,
    Else,
    While,
    Do,
    Repeat,
    Until,
    Begin,
    Program,
    Fi,
    Od,
    End,
    Done,
    Read,
    Print,
    Assert,
    Var,
    Havoc,
    Elif,
    For,
    To,
    DownTo,
    /// The `step` of a counting loop.
    By,
    Goto,
    /// `ifTrue` or `ifFalse`.
    JumpIf(bool),
    Break,
    Continue,
    Halt,
    Return,
    /// What starts a head: `proc`, `void`, or the `int` of `int f(`.
    Proc,
    Val,
    Res,
    Returns,
    Is,
    Endp,
    Call,
    /// The name of a place, where it is given or jumped to. It may be any word.
    Place,
    /// A bare `input`, in a file where that is no variable.
    Input,
    /// `?`, and the `*` or `brandom` that stands for it.
    Unknown,
    LeftParen,
    RightParen,
    LeftBrace,
    RightBrace,
    LeftBracket,
    RightBracket,
    Semicolon,
    Comma,
    Colon,
    Dot,
    Bad(LexError),
    Eof,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum LexError {
    Character,
    OpenComment,
    OpenText,
    /// ` --b`: a comment, or two minus signs?
    DoubleMinus,
}

impl Kind {
    /// A keyword that is a name when it is assigned to or used as an operand.
    pub fn is_soft(self) -> bool {
        use Kind::*;
        matches!(self, Read | Print | Assert | Var | End | Done)
    }

    /// Whether it can be no part of a simple statement or a test.
    pub fn ends_clause(self) -> bool {
        use Kind::*;
        matches!(self, If | Then | Else | While | Do | Repeat | Until | Begin | Program | Fi | Od)
            || matches!(self, Eof | LeftBrace | RightBrace)
    }

    pub fn jumps(self) -> bool {
        use Kind::*;
        matches!(self, Goto | JumpIf(_) | Break | Continue | Halt | Return)
    }

    pub fn assigns(self) -> bool {
        matches!(self, Kind::Assign | Kind::Update(_) | Kind::Equals)
    }

    pub fn ends_operand(self) -> bool {
        use Kind::*;
        matches!(self, Name | Number | Text | True | False | Skip | Superscript | Bad(_))
            || matches!(self, RightParen | RightBracket | Input | Unknown)
            || matches!(self, Break | Continue | Halt | Place)
    }
}

/// What the layout rule needs to know about the line of a token.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Line {
    /// The token is the first on its line.
    pub first: bool,
    /// Only `(` and `{` stand before the token.
    pub opening: bool,
    pub indent: Column,
    /// The indentation, measured after any `(` or `{` that begins the line.
    pub margin: Column,
}

/// A column with tab stops of 4, which count, and of 8, which the author may have had.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Column {
    pub narrow: u16,
    pub wide: u16,
}

impl Column {
    pub fn advance(self, text: &str) -> Column {
        let step = |column: u16, c: char, tab: u16| match c {
            '\t' => column.saturating_add(tab - column % tab),
            _ => column.saturating_add(u16::from(!is_invisible(c))),
        };
        text.chars().fold(self, |Column { narrow, wide }, c| Column {
            narrow: step(narrow, c, 4),
            wide: step(wide, c, 8),
        })
    }
}

/// Byte-order marks, soft hyphens, page breaks and the like, which come along with pasted text.
fn is_invisible(c: char) -> bool {
    matches!(c, '\u{feff}' | '\u{ad}' | '\u{200b}'..='\u{200f}' | '\u{2060}' | '\x0c' | '\x1a')
}

pub fn is_space(c: char) -> bool {
    c.is_whitespace() || is_invisible(c)
}

pub fn starts_name(c: char) -> bool {
    c == '_' || unicode_ident::is_xid_start(c)
}

pub fn continues_name(c: char) -> bool {
    matches!(c, '\'' | '’' | '′' | '₀'..='₉' | '\u{ad}')
        || (c != '·' && unicode_ident::is_xid_continue(c))
}

/// A word as it shows: ligatures and mathematical italics from a PDF become plain letters.
pub fn plain(word: &str) -> SmolStr {
    if word.is_ascii() {
        return word.into();
    }
    let mut letters = String::new();
    for c in word.chars().filter(|&c| !is_invisible(c)) {
        match c {
            'ﬀ'..='ﬆ' | '𝐀'..='𝟿' | 'ℎ' | 'Ａ'..='ｚ' => {
                letters.extend([c].into_iter().nfkc())
            }
            '’' | '′' => letters.push('\''),
            _ => letters.push(c),
        }
    }
    letters.nfc().collect()
}

/// In any letter case.
pub const KEYWORDS: [(&str, Kind); 31] = [
    ("skip", Kind::Skip),
    ("if", Kind::If),
    ("then", Kind::Then),
    ("else", Kind::Else),
    ("while", Kind::While),
    ("do", Kind::Do),
    ("repeat", Kind::Repeat),
    ("until", Kind::Until),
    ("begin", Kind::Begin),
    ("program", Kind::Program),
    ("fi", Kind::Fi),
    ("endif", Kind::Fi),
    ("od", Kind::Od),
    ("endwhile", Kind::Od),
    ("end", Kind::End),
    ("done", Kind::Done),
    ("read", Kind::Read),
    ("input", Kind::Read),
    ("print", Kind::Print),
    ("write", Kind::Print),
    ("output", Kind::Print),
    ("assert", Kind::Assert),
    ("assume", Kind::Assert),
    ("var", Kind::Var),
    ("int", Kind::Var),
    ("true", Kind::True),
    ("false", Kind::False),
    ("not", Kind::Not),
    ("and", Kind::Binary(And)),
    ("or", Kind::Binary(Or)),
    ("mod", Kind::Binary(Remainder)),
];

pub fn keyword(word: &str) -> Option<Kind> {
    // Most names are like `x` or `x1`.
    word.as_bytes().get(1).filter(|second| second.is_ascii_alphabetic())?;
    KEYWORDS.iter().find(|(spelling, _)| spelling.eq_ignore_ascii_case(word)).map(|entry| entry.1)
}

/// The symbol that starts with the characters `first` and `second`, and whether it takes both.
pub fn symbol(first: char, second: Option<char>) -> (Kind, bool) {
    let pair = match (first, second.unwrap_or(' ')) {
        (':' | '∶', '=') => Kind::Assign,
        ('+', '=') => Kind::Update(Add),
        ('-' | '−' | '–', '=') => Kind::Update(Subtract),
        ('*' | '∗', '=') => Kind::Update(Multiply),
        ('/', '=') => Kind::Update(Divide),
        ('%', '=') => Kind::Update(Remainder),
        ('=', '=') => Kind::Binary(Equal),
        ('!' | '\u{338}', '=') | ('<', '>') | ('=', '\u{338}') => Kind::Binary(Unequal),
        ('<', '=') => Kind::Binary(AtMost),
        ('>', '=') => Kind::Binary(AtLeast),
        ('&', '&') => Kind::Binary(And),
        ('|', '|') => Kind::Binary(Or),
        _ => return (single_symbol(first), false),
    };
    (pair, true)
}

fn single_symbol(c: char) -> Kind {
    match c {
        '≔' | '←' => Kind::Assign,
        '=' => Kind::Equals,
        '+' => Kind::Binary(Add),
        '-' | '−' | '–' | '‐' | '‑' => Kind::Binary(Subtract),
        '*' | '×' | '·' | '∗' | '⋅' | '⋆' => Kind::Binary(Multiply),
        '/' | '∕' => Kind::Binary(Divide),
        '%' => Kind::Binary(Remainder),
        '≠' => Kind::Binary(Unequal),
        '<' => Kind::Binary(Less),
        '≤' | '⩽' => Kind::Binary(AtMost),
        '>' => Kind::Binary(Greater),
        '≥' | '⩾' => Kind::Binary(AtLeast),
        '&' | '∧' => Kind::Binary(And),
        '|' | '∨' => Kind::Binary(Or),
        '!' | '~' | '¬' | '∼' => Kind::Not,
        '(' => Kind::LeftParen,
        ')' => Kind::RightParen,
        '{' => Kind::LeftBrace,
        '}' => Kind::RightBrace,
        '[' => Kind::LeftBracket,
        ']' => Kind::RightBracket,
        ';' => Kind::Semicolon,
        ',' => Kind::Comma,
        ':' => Kind::Colon,
        '.' => Kind::Dot,
        '?' => Kind::Unknown,
        _ => Kind::Bad(LexError::Character),
    }
}

pub const SUPERSCRIPTS: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];

pub fn is_subscript(c: char) -> bool {
    matches!(c, '₀'..='₉')
}

/// The number in a label, however it is spelt. `None` if it is too large.
pub fn label_number(spelling: &str) -> Option<u32> {
    let superscript = |c| SUPERSCRIPTS.iter().position(|&digit| digit == c).map(|n| n as u32);
    let subscript = |c| is_subscript(c).then(|| c as u32 - '₀' as u32);
    let digit = |c: char| c.to_digit(10).or_else(|| superscript(c)).or_else(|| subscript(c));
    let mut digits = spelling.chars().filter_map(digit);
    digits.try_fold(0, |n: u32, digit| (n < 100_000_000).then(|| n * 10 + digit))
}
