//! Recognises another language's way to write something that this one has, and says how it goes here.

use super::grammar::Source;
use crate::diagnostic::Diagnostic;
use crate::syntax::Notation;
use crate::syntax::Operator::{Greater, Less};
use crate::syntax::lex::token::Kind::{self, *};
use crate::text::{Edit, Span};

/// Words that start a statement or are called, in any letter case, and what to write for them.
const WORDS: [(&[&str], &str); 12] = [
    (&["enddo", "wend", "endloop"], "end a loop with `od`"),
    (&["go"], "write `goto` as one word"),
    (&["writeln", "println", "printf", "puts"], "write `print x`"),
    (&["readln", "scanf"], "write `read x`"),
    (
        &["exit", "stop", "quit", "abort"],
        "to end the program, write `halt`; to leave a procedure, write `return`",
    ),
    (&["entry"], "leave it out: the program starts at its first statement"),
    (&["null", "noop"], "write `skip`"),
    (&["random", "randint"], "write `rand(1, 6)` for a number from 1 to 6"),
    (&["loop", "forever"], "write `while true do`, and leave it with `break`"),
    (&["long", "short", "unsigned"], "write `int`, which holds integers of any size"),
    (&["static"], "leave it out; a variable that has to keep its value can be global"),
    (&["φ", "ϕ", "phi"], "assign the variable at the end of each branch instead"),
];

/// For a phrase that does not parse.
pub fn recognize(source: Source) -> Option<Diagnostic> {
    (0..source.tokens.len()).find_map(|index| word(source, index).or_else(|| form(source, index)))
}

fn word(source: Source, index: usize) -> Option<Diagnostic> {
    let next = kind(source, index + 1);
    let may_start = index == 0 || kind(source, index - 1).ends_operand();
    let is_no_variable = next == LeftParen || (may_start && matches!(next, Eof | Name | Var));
    // The notation may have it as a keyword, as C has `printf`.
    let is_foreign = kind(source, index) == Name && is_no_variable;
    is_foreign.then(|| named(source.text, source.tokens[index].span))?
}

/// For a word that is known to be no variable.
pub fn named(text: &str, span: Span) -> Option<Diagnostic> {
    let spelling = &text[span];
    let is_it = |word: &&str| word.eq_ignore_ascii_case(spelling);
    let (_, help) = WORDS.iter().find(|(words, _)| words.iter().any(is_it))?;
    let is_statement_of =
        |own: &Notation| own.rules().statements.iter().any(|(word, _)| is_it(word));
    let message = match Notation::ALL.into_iter().find(is_statement_of) {
        Some(own) => format!(
            "`{spelling}` can only start a statement, in a file that is read as {}",
            own.rules().title
        ),
        None => format!("`{spelling}` is not part of this language"),
    };
    Some(Diagnostic::syntax(span, message).help(*help))
}

fn form(source: Source, index: usize) -> Option<Diagnostic> {
    let Source { text, tokens } = source;
    let span = |count: usize| tokens[index].span.to(tokens[index + count - 1].span);
    let replace = |span: Span, message: &str, right: &str| {
        Diagnostic::syntax(span, message)
            .help(format!("write `{right}`"))
            .fix(Edit::replace(span, right))
    };
    Some(match [0, 1, 2].map(|n| kind(source, index + n)) {
        [If, False, Name | LeftParen] => {
            replace(span(2), "`ifFalse` has no space in it", "ifFalse")
        }
        [Name, Name | Number, _] if text[span(1)] == *"minus" => {
            replace(span(1), "`minus` is not a keyword", "-")
        }
        [Binary(a @ (Less | Greater)), Binary(b), _] if a == b => {
            Diagnostic::syntax(span(2), "there are no shifts")
                .help("multiply or divide by a power of 2")
        }
        [Name, LeftParen, _] if index == 0 && is_stored_in(source) => {
            Diagnostic::syntax(tokens[1].span, "an index goes between square brackets")
                .help("write `a[i] := …`")
        }
        _ => return None,
    })
}

/// As in Fortran's and Ada's `a(i) := …`.
fn is_stored_in(source: Source) -> bool {
    source.tokens.windows(2).any(|pair| pair[0].kind == RightParen && pair[1].kind.assigns())
}

fn kind(source: Source, index: usize) -> Kind {
    source.tokens.get(index).map_or(Eof, |token| token.kind)
}
