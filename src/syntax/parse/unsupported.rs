//! Recognises what other dialects have and this one lacks, so that the error can name it.

use super::grammar::Source;
use crate::diagnostic::{Code, Diagnostic};
use crate::syntax::Operator::{And, Greater, Multiply, Subtract};
use crate::syntax::lex::token::Kind;
use crate::text::Span;

#[derive(PartialEq, Eq)]
pub struct Construct {
    /// With its verb.
    name: &'static str,
    help: &'static str,
    /// Those that show it, where they are no variables. In any letter case.
    words: &'static [&'static str],
}

const DEFINE: Construct = Construct {
    name: "definitions with `define` or `func` are",
    help: "write `proc p(val x, res y) is … end`, or `int f(int x) { … }`",
    words: &["func", "define"],
};
const DEF: Construct =
    Construct { name: "Python's `def` is", help: "write `fun f(x) { … }`", words: &["def"] };
const RANGE: Construct = Construct {
    name: "`for … in`, as over Python's `range`, is",
    help: "write `for i := 0 to n - 1 do`",
    words: &["foreach"],
};
pub const EXCEPTIONS: Construct = Construct {
    name: "exceptions (`try`, `catch`, `throw`) are",
    help: "record the failure in a variable, and test it with `if`",
    words: &["try", "catch", "throw", "raise", "finally", "except"],
};
pub const POINTERS: Construct = Construct {
    name: "pointers are",
    help: "let an array stand for the memory, and an index for a pointer",
    words: &["alloc", "malloc", "new"],
};
const RECORDS: Construct = Construct {
    name: "records are",
    help: "use one variable for each field",
    words: &["struct", "record"],
};
const FRACTIONS: Construct = Construct {
    name: "floating point is",
    help: "numbers are integers, so scale them up",
    words: &["float", "double", "real"],
};
const STRINGS: Construct = Construct {
    name: "strings as values are",
    help: "variables hold integers, and text can only be printed",
    words: &["string", "char"],
};
const THREADS: Construct = Construct {
    name: "threads are",
    help: "write the statements one after the other",
    words: &["spawn", "thread", "fork", "par", "cobegin"],
};
const GUARDS: Construct = Construct {
    name: "guarded commands are",
    help: "write `if` or `while`, with the test `?` for a free choice",
    words: &[],
};
const QUANTIFIERS: Construct = Construct {
    name: "quantifiers are",
    help: "check it with a loop, or put it in a comment",
    words: &["forall", "exists", "∀", "∃"],
};
const SWITCH: Construct =
    Construct { name: "`switch` is", help: "write `if` and `elif`", words: &["switch", "case"] };
const MATRICES: Construct = Construct {
    name: "arrays of arrays are",
    help: "use one index, as in `a[i * n + j]`",
    words: &[],
};
const ANNOTATIONS: Construct = Construct {
    name: "a loop's invariant or variant is",
    help: "write `assert b` at the start of its body, or put it in a comment",
    words: &[],
};
const CONDITIONALS: Construct = Construct {
    name: "`?` and `:` in an expression are",
    help: "write `if` and `else`, with an assignment in each",
    words: &[],
};
pub const LISTS: Construct = Construct {
    name: "Python's lists are",
    help: "store in the cells one by one, as in `a[0] = 1`; for a random number, write `rand(1, 5)`",
    words: &[],
};
pub const LOOP_ELSE: Construct = Construct {
    name: "Python's `while … else` is",
    help: "put these statements after the loop; if it has a `break`, record that in a variable and test it",
    words: &[],
};
const WIDTHS: Construct =
    Construct { name: "widths, as in `write(x:4)`, are", help: "leave the width out", words: &[] };
const RANGES: Construct = Construct {
    name: "Pascal's `array[…] of` is",
    help: "write `a : integer[10]`, whose indices go from 0 to 9",
    words: &[],
};
pub const GUARDED_INPUT: Construct = Construct {
    name: "input on the right of `and` or `or` is",
    help: "read it into a variable first",
    words: &[],
};
pub const GUARDED_CALL: Construct = Construct {
    name: "a call on the right of `and` or `or` is",
    help: "store its value in a variable first, or use a second `if`",
    words: &[],
};
pub const ARRAY_ARGUMENTS: Construct = Construct {
    name: "arrays as arguments are",
    help: "use a global array, which every procedure sees",
    words: &[],
};
pub const REFERENCES: Construct = Construct {
    name: "`var` parameters are",
    help: "pass the value in as a `val` parameter, and back as a `res` parameter",
    words: &[],
};
pub const INNER_PROCEDURES: Construct = Construct {
    name: "procedures inside procedures are",
    help: "close the outer one first",
    words: &[],
};
pub const GUARDED_PROCEDURES: Construct = Construct {
    name: "procedures inside an `if` or a loop are",
    help: "define it ahead of that statement",
    words: &[],
};

const WITH_WORDS: [&Construct; 11] = [
    &DEFINE,
    &DEF,
    &RANGE,
    &EXCEPTIONS,
    &POINTERS,
    &RECORDS,
    &FRACTIONS,
    &STRINGS,
    &THREADS,
    &QUANTIFIERS,
    &SWITCH,
];

impl Construct {
    /// The one that this word shows.
    pub fn named(word: &str) -> Option<&'static Construct> {
        WITH_WORDS.into_iter().find(|own| own.words.iter().any(|w| w.eq_ignore_ascii_case(word)))
    }

    pub fn at(&self, span: Span) -> Diagnostic {
        Diagnostic::new(Code::UnsupportedConstruct, span, format!("{} not supported", self.name))
            .help(self.help)
    }
}

/// Looks for such a construct in a phrase that does not parse.
pub fn recognize(source: Source) -> Option<Diagnostic> {
    let found = |index| {
        Some(
            by_word(source, index)
                .or_else(|| by_sign(source, index))?
                .at(source.tokens[index].span),
        )
    };
    (0..source.tokens.len()).find_map(found)
}

fn by_word(Source { text, tokens }: Source, index: usize) -> Option<&'static Construct> {
    use Kind::*;
    let kind = |index: usize| tokens.get(index).map_or(Eof, |token| token.kind);
    let (word, before, next) =
        (&text[tokens[index].span], kind(index.wrapping_sub(1)), kind(index + 1));
    if tokens[0].kind == For && index == 2 && word == "in" {
        return Some(&RANGE);
    }
    // In any other place it may well be a variable.
    let stands_out = matches!(before, Eof | LeftBracket | Colon)
        || before.ends_operand()
        || matches!(next, Name | Number | LeftParen)
        || (before, next) == (LeftParen, RightParen);
    let is_variable = next.assigns() || matches!(next, Binary(_) | LeftBracket | Step(_));
    Construct::named(word).filter(|_| stands_out && !is_variable)
}

fn by_sign(Source { text, tokens }: Source, index: usize) -> Option<&'static Construct> {
    use Kind::*;
    let kind = |index: usize| tokens.get(index).map_or(Eof, |token| token.kind);
    let touches = |index: usize| {
        tokens.get(index + 1).is_some_and(|next| next.span.touches(tokens[index].span))
    };
    let (word, before) = (&text[tokens[index].span], kind(index.wrapping_sub(1)));
    let is_prefix = touches(index) && !before.ends_operand() && before != Binary(Multiply);

    Some(match [index, index + 1, index + 2].map(kind) {
        [Binary(Multiply | And), Name, _] if is_prefix && matches!(word, "*" | "&") => &POINTERS,
        [Binary(Subtract), Binary(Greater), Name] if touches(index) && touches(index + 1) => {
            &POINTERS
        }
        [Binary(Subtract), Binary(Greater), _] if touches(index) => &GUARDS,
        [Bad(_), ..] if word == "→" => &GUARDS,
        [_, Name | Is, _] if index == 0 && matches!(word, "where" | "inv" | "invariant") => {
            &ANNOTATIONS
        }
        [Colon, Number, _] if tokens[0].kind == Print => &WIDTHS,
        [Unknown, ..] if before.ends_operand() => &CONDITIONALS,
        [Name, LeftBracket, _] if word.eq_ignore_ascii_case("array") && text.contains("..") => {
            &RANGES
        }
        [Name, Dot, Name] if touches(index) && touches(index + 1) => &RECORDS,
        [Number, Dot, Number] => &FRACTIONS,
        [Assign | Equals | Binary(_), Text, _] | [Text, Binary(_), _] => &STRINGS,
        [RightBracket, LeftBracket, _] if touches(index) && tokens[0].kind != LeftBracket => {
            &MATRICES
        }
        [LeftBracket, Name | Number, Comma] if before == Name => &MATRICES,

        _ => return None,
    })
}
