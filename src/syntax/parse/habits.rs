//! Recognises another language's way to write something that this one has, and says how it goes here.

use super::grammar::{Source, is_type};
use crate::diagnostic::Diagnostic;
use crate::syntax::Notation;
use crate::syntax::Operator::{AtLeast, AtMost, Greater, Less};
use crate::syntax::lex::token::Kind::{self, *};
use crate::text::{Edit, Span};

/// Words that start a statement or are called, in any letter case, and what to write for them.
const WORDS: [(&[&str], &str); 17] = [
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
    (&["long", "short", "signed", "unsigned"], "write `int`, which holds integers of any size"),
    (&["static"], "leave it out; a variable that has to keep its value can be global"),
    (&["typedef", "type"], "leave it out, and write `int` for the type"),
    (&["enum"], "write the numbers, or name each as in `const red = 0`"),
    (&["extern", "register", "volatile", "label", "global"], "leave it out"),
    (&["import", "uses", "using"], "leave it out: there are no libraries"),
    (&["cin", "cout"], "write `read x` and `print x`"),
    (&["φ", "ϕ", "phi"], "assign the variable at the end of each branch instead"),
];

/// For a phrase that does not parse.
pub fn recognize(source: Source) -> Option<Diagnostic> {
    (0..source.tokens.len()).find_map(|index| word(source, index).or_else(|| form(source, index)))
}

fn word(source: Source, index: usize) -> Option<Diagnostic> {
    let next = kind(source, index + 1);
    let may_start = index == 0 || kind(source, index - 1).ends_operand();
    let is_stream = is_shift(next, kind(source, index + 2));
    let is_no_variable =
        next == LeftParen || may_start && (is_stream || matches!(next, Eof | Name | Number | Var));
    // The notation may have it as a keyword, as C has `printf`.
    let is_foreign = kind(source, index) == Name && is_no_variable;
    is_foreign.then(|| named(source.text, source.tokens[index].span))?
}

/// For a word that is known to be no variable.
pub fn named(text: &str, span: Span) -> Option<Diagnostic> {
    let spelling = &text[span];
    let is_it = |word: &&str| word.eq_ignore_ascii_case(spelling);
    let (_, help) = WORDS.iter().find(|(words, _)| words.iter().any(is_it))?;
    let message = match Notation::with_statement(spelling) {
        Some(_) => format!("`{spelling}` can only start a statement"),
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
        [first, second, _] if is_shift(first, second) => shifts(span(2)),
        [operand, Name, next] if operand.ends_operand() && next != Eof && !next.assigns() => {
            operator(text, tokens[index + 1].span).filter(|_| tokens[0].kind != For)?
        }
        [Name, LeftParen, Text] if text[span(1)] == *"input" => {
            Diagnostic::syntax(tokens[index + 2].span, "`input` takes no prompt here")
                .help("print the text first, and then write `input()`")
                .fix(Edit::delete(tokens[index + 2].span))
        }
        [Name, Text, _] if text[span(1)] == *"f" => formats(span(2)),
        [Text, Dot, Name] => formats(span(3)),
        [Comma, Name, Equals] if matches!(&text[tokens[index + 1].span], "end" | "sep") => {
            let word = tokens[index + 1].span;
            Diagnostic::syntax(word, format!("`print` has no `{}=` here", &text[word]))
                .help("it puts spaces between its items, and ends its line")
        }
        [LeftParen, Name, RightParen]
            if is_type(&text[tokens[index + 1].span]) && kind(source, index + 3) != Eof =>
        {
            Diagnostic::syntax(span(3), "there are no casts")
                .help("remove it: every value is an integer")
                .fix(Edit::delete(span(3)))
        }
        [Text, Comma, Name] if text[tokens[0].span] == *"scanf" => {
            let name = tokens[index + 2].span;
            Diagnostic::syntax(name, "`scanf` needs the address of this variable")
                .help("write `&` ahead of it")
                .fix(Edit::insert(name.start(), "&"))
        }
        [Name, LeftParen, _] if index == 0 && is_stored_in(source) => {
            Diagnostic::syntax(tokens[1].span, "an index goes between square brackets")
                .help("write `a[i] := …`")
        }
        _ => return None,
    })
}

/// `<<` or `>>`, perhaps with a `=` after it.
fn is_shift(first: Kind, second: Kind) -> bool {
    matches!(
        (first, second),
        (Binary(Less), Binary(Less | AtMost)) | (Binary(Greater), Binary(Greater | AtLeast))
    )
}

fn shifts(span: Span) -> Diagnostic {
    Diagnostic::syntax(span, "there are no shifts").help("multiply or divide by a power of 2")
}

fn formats(span: Span) -> Diagnostic {
    Diagnostic::syntax(span, "a text cannot have values put into it")
        .help("list them, as in `print(\"x is\", x)`")
}

/// For a word between two operands, which may be an operator of Python or Pascal.
fn operator(text: &str, word: Span) -> Option<Diagnostic> {
    let help = match text[word].to_lowercase().as_str() {
        "shl" | "shr" => return Some(shifts(word)),
        "xor" => "to compare two tests, write `(a and not b) or (b and not a)`",
        "in" => "compare with each value, as in `x = 1 or x = 5`",
        _ => return None,
    };
    Some(Diagnostic::syntax(word, format!("there is no operator `{}`", &text[word])).help(help))
}

/// As in Fortran's and Ada's `a(i) := …`.
fn is_stored_in(source: Source) -> bool {
    source.tokens.windows(2).any(|pair| pair[0].kind == RightParen && pair[1].kind.assigns())
}

fn kind(source: Source, index: usize) -> Kind {
    source.tokens.get(index).map_or(Eof, |token| token.kind)
}
