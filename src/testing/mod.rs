//! What the tests of several layers share.

mod printer;
pub mod procedures;
pub mod program;
mod random;
mod rules;
mod runs;

pub use random::Random;
pub use rules::random_analysis;
pub use runs::{Inputs, contents, finish};

use expect_test::Expect;

use crate::analyses::{Description, REGISTRY};
use crate::lints;
use crate::snapshot::{Options, Snapshot};
use crate::text::{Edit, Span};
use program::Program;

/// Runs `check` on random programs, each in a notation of its own. `WHILE_CASES` asks for more.
pub fn for_programs(cases: u64, mut check: impl FnMut(&Program, &str, &mut Random)) {
    for seed in seeds(cases) {
        let mut random = Random::new(seed);
        let program = Program::random(&mut random);
        let case = Case(seed, printer::print(&program, &mut random));
        check(&program, &case.1, &mut random);
    }
}

/// The same for programs with procedures.
pub fn for_programs_with_procedures(cases: u64, mut check: impl FnMut(&str, &mut Random)) {
    for_trees_with_procedures(cases, |_, text, random| check(text, random));
}

pub fn for_trees_with_procedures(
    cases: u64,
    mut check: impl FnMut(&procedures::Program, &str, &mut Random),
) {
    for seed in seeds(cases) {
        let mut random = Random::new(seed);
        let program = procedures::generate(&mut random);
        let case = Case(seed, procedures::print(&program, &mut random));
        check(&program, &case.1, &mut random);
    }
}

pub fn seeds(cases: u64) -> std::ops::Range<u64> {
    0..std::env::var("WHILE_CASES").map_or(cases, |cases| cases.parse().unwrap())
}

/// Shows the program that a failing check was given.
struct Case(u64, String);

impl Drop for Case {
    fn drop(&mut self) {
        if std::thread::panicking() {
            println!("seed {}:\n{}", self.0, self.1.replace("\r\n", "\n").replace('\r', "\n"));
        }
    }
}

/// With some variables set at the start, so that intervals have bounds to work on.
pub fn with_bounded_start(text: &str) -> String {
    let bounded = format!("x := 0; y := rand(-1, 1); z := 0; a := rand(0, 2)\n{text}");
    if snapshot(&bounded).has_errors() { text.into() } else { bounded }
}

/// With directives that set the conventions of the analyses of values.
pub fn with_any_conventions(text: &str, random: &mut Random) -> String {
    let tests = random.pick(&["refine", "refine", "ignore"]);
    let widening = random.pick(&["infinity", "constants", "-2, 0, 1, 10"]);
    let narrowing = random.pick(&["on", "on", "off"]);
    format!("{text}\n//@ tests: {tests}\n//@ widening: {widening}\n//@ narrowing: {narrowing}")
}

/// A small edit, as often as not one that breaks the program.
pub fn random_edit(text: &str, random: &mut Random) -> Edit {
    const PIECES: [&str; 72] = [
        "x",
        "1",
        " ",
        "  ",
        "\t",
        "\n",
        "\r",
        ";",
        "(",
        ")",
        "{",
        "}",
        "[",
        "]",
        "^2",
        "²",
        "(3)",
        ":=",
        "=",
        "+",
        "-",
        "--",
        "*",
        "/",
        "/*",
        "*/",
        "(*",
        "//",
        "#",
        "\"",
        " if ",
        " then ",
        " else ",
        " fi",
        " while ",
        " do ",
        " od",
        " end",
        " begin ",
        "repeat ",
        " until ",
        "read ",
        "y := 1;",
        " for ",
        "whlie ",
        " goto ",
        "L1: ",
        "\n3: ",
        ":",
        " break",
        " elif ",
        " to ",
        "int x",
        "a[i]",
        "\n% ",
        "{x > 0}",
        "input",
        "?",
        ",",
        "return ",
        "<-",
        "proc ",
        " is ",
        "call ",
        "p(x)",
        "\nq() {",
        " res ",
        "_3",
        "₃",
        "😀",
        "\n//@ LV_exit(1) = {x}\n",
        " //@ allow: dead-assignment",
    ];
    let start = text.floor_char_boundary(random.below(text.len() + 1));
    let length = random.pick(&[0, 0, 0, 1, 2, 5, 30]);
    let inserted = if length > 0 && random.one_in(2) { "" } else { random.pick(&PIECES) };
    Edit::replace(Span::new(start, text.floor_char_boundary(start + length)), inserted)
}

pub fn analysis(key: &str) -> &'static Description {
    REGISTRY.iter().find(|analysis| analysis.key == key).unwrap()
}

pub fn snapshot(text: &str) -> Snapshot {
    Snapshot::parse(text, Options::default())
}

/// Compares the diagnostics of a program with a picture of them, one to a line.
pub fn check_lints(text: &str, expected: Expect) {
    let mut picture = String::new();
    for diagnostic in lints::diagnostics(&snapshot(text), &[], usize::MAX) {
        picture += &format!(
            "{} at `{}`: {}\n",
            diagnostic.code.name(),
            &text[diagnostic.span],
            diagnostic.message
        );
        for (span, message) in &diagnostic.related {
            picture += &format!("  `{}`: {message}\n", &text[*span]);
        }
        if let Some(faded) = diagnostic.faded.filter(|&faded| faded != diagnostic.span) {
            picture += &format!("  faded: `{}`\n", &text[faded]);
        }
    }
    expected.assert_eq(&picture);
}
