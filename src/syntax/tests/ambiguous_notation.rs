use super::reads_as;
use crate::diagnostic::Code;
use crate::ide::Settings;
use crate::ide::actions::actions;
use crate::lints;
use crate::rewrite::gate::Refusal;
use crate::rewrite::{self, Pass, optimize};
use crate::testing::snapshot;
use crate::text::{Span, apply};

/// A text, the program as we read it, and the program as its author may have meant it.
const AMBIGUOUS: [(&str, &str, &str); 25] = [
    ("repeat i++ until i # n", "repeat i++ until i != 0", "repeat i++ until i != n"),
    ("% squares\nd := 1 % init", "d := 1 % init", "d := 1"),
    ("% squares\nd := 1 % d = 1", "d := 1 % d = 1", "d := 1"),
    ("odd = n // 2 == 4", "odd := n", "odd := n / 2 = 4"),
    ("y = 1; {x = 0}; z := 2", "y := 1; assert x = 0; z := 2", "y := 1; x := 0; z := 2"),
    ("x := 1\n--init", "x := 1; init := init - 1", "x := 1"),
    ("n = n // 2", "n := n", "n := n / 2"),
    ("n = n //2;", "n := n", "n := n / 2"),
    ("m := (a + b) // 2 # halve", "m := a + b", "m := (a + b) / 2"),
    ("d := n // 10 % 10", "d := n", "d := n / 10 % 10"),
    ("q := a // (b + 1)", "q := a", "q := a / (b + 1)"),
    ("read size; q := a // size", "read size; q := a", "read size; q := a / size"),
    ("mean = total // count", "mean := total", "mean := total / count"),
    ("n = n // 2; k = 1", "n := n", "n := n / 2; k := 1"),
    ("x := a // 2\n  + 1", "x := a + 1", "x := a / 2 + 1"),
    ("print n // 2", "print n", "print n / 2"),
    ("while i < n // 2\ndo skip", "while i < n do skip", "while i < n / 2 do skip"),
    ("x := 10\n% x\ny := 2", "x := 10; y := 2", "x := 10 % x; y := 2"),
    ("if a > 9 // c;d\r  % b\rthen skip", "if a > 9 then skip", "if a > 9 % b then skip"),
    ("if a:\n  a = 3 // start", "if a:\n  a = 3 // (start)", "if a:\n  a = 3"),
    ("% demo\nint y = x\n% result\nprint(y);", "y := x % result; print y", "y := x; print y"),
    ("x := 1-- init", "x := 1 - (-init)", "x := 1"),
    ("x := (a + b)(2)", "[x := a + b]^2", "x := (a + b) * 2"),
    ("x := (a + b)((* 1 *) 2)", "[x := a + b]^2", "x := (a + b) * 2"),
    ("skip;\nprint a * (b + 1)(7)", "skip; [print a * (b + 1)]^7", "skip; print a * (b + 1) * 7"),
];

/// The formatter lays this out as it is read, as it does every body.
const BODY: (&str, &str, &str) = (
    "while x > 0 do { x = 0 } y := 1",
    "while x > 0 do (x := 0); y := 1",
    "while x > 0 do (assert x = 0; y := 1)",
);

#[test]
fn each_sign_is_reported_with_a_fix_for_each_reading() {
    for (text, ours, theirs) in AMBIGUOUS.into_iter().chain([BODY]) {
        let snapshot = snapshot(text);
        let warnings = lints::about_reading(&snapshot, 9);
        assert_eq!(warnings.len(), 1, "{text:?}");
        let warning = &warnings[0];
        assert_eq!(warning.code, Code::AmbiguousNotation, "{text:?}");
        let statement = Span::empty(snapshot.ambiguous[0].statement.start());
        for place in [warning.span, statement] {
            let [keep, change] = &actions(&snapshot, place, &Settings::default(), false)[..] else {
                panic!("{text:?} does not have two fixes")
            };
            assert!(!keep.is_preferred && !change.is_preferred);
            reads_as(&apply(text, &(keep.edits)().unwrap()), ours);
            reads_as(&apply(text, &(change.edits)().unwrap()), theirs);
        }
    }
}

#[test]
fn a_sign_with_one_reading_is_left_in_peace() {
    for (text, plain) in [
        ("n = n; // 2", "n := n"),
        ("i := 0 // counter", "i := 0"),
        ("i = 0 // counter", "i := 0"),
        ("x := 1 // d1\ny := x // d2", "x := 1; y := x"),
        ("i := 0 // c", "i := 0"),
        ("y := a + b // redundant", "y := a + b"),
        ("y := x // x is 2 here", "y := x"),
        ("y := x // y = 2", "y := x"),
        ("y := x\n// 2", "y := x"),
        ("[y := x]^1 // 2", "y := x"),
        ("read x // 2", "read x"),
        ("assert i > 0 # n", "assert i > 0"),
        ("while (i) # n\n  skip", "while i do skip"),
        ("x := i # n", "x := i"),
        ("print(x) // 120", "print x"),
        ("% the last digit\nd := n % 10", "d := n % 10"),
        ("x := 10\n% init\ny := 2", "x := 10; y := 2"),
        ("x := a %\n  b", "x := a % b"),
        ("x := (a\n  % b)", "x := a % b"),
        ("x := a /*\n% b\n*/", "x := a"),
        ("x := (a + b) (2)", "[x := a + b]^2"),
        ("skip (1)\nx := (a + b)(2)", "skip; x := a + b"),
        ("x := (a)(1)\ny := (b)(2)", "x := a; y := b"),
        ("read(x)(2)", "[read x]^2"),
        ("//@ allow: ambiguous-notation\nn = n // 2", "n := n"),
    ] {
        reads_as(text, plain);
    }
}

#[test]
fn no_rewrite_settles_it() {
    for (text, ..) in AMBIGUOUS {
        // With these values, and nothing live at the end, every pass would have work to do.
        let notation = snapshot(text).syntax.notation.key();
        let directives = format!("//@ live-at-exit: none\n//@ notation: {notation}");
        let text = format!("{directives}\nn := 8\na := 1\nb := a;\n{text}");
        let before = snapshot(&text);
        let refusals = [optimize(&before, &Pass::ALL).err(), rewrite::format(&before, "  ").err()];
        for refusal in refusals {
            assert!(matches!(refusal, Some(Refusal::TwoReadings(Code::AmbiguousNotation, _))));
        }
        let allowed = snapshot(&format!("//@ allow: ambiguous-notation\n{text}"));
        let formatted = snapshot(rewrite::format(&allowed, "  ").unwrap().text());
        let signs = formatted.syntax.ambiguous_notations();
        assert_eq!(signs.len(), before.ambiguous.len(), "{}", formatted.text());
    }
}

#[test]
fn findings_elsewhere_hold_in_both_readings() {
    let codes = lints::diagnostics(&snapshot("k = 2\nn = 8 // k\nif n > 5 then print n"), &[], 9);
    assert_eq!(Vec::from_iter(codes.iter().map(|found| found.code)), [Code::AmbiguousNotation]);
}

#[test]
fn no_rewrite_brings_one_about() {
    let text = "print n; // 2\nx := 1";
    assert_eq!(optimize(&snapshot(text), &[Pass::Dead]).unwrap().change.text(), "print n; // 2\n");
    let labelled = snapshot("[x := n]^1 // 2\n[skip]^2");
    let found = actions(&labelled, Span::empty(0), &Settings::default(), true);
    let remove = found.iter().find(|action| action.title == "Remove labels").unwrap();
    assert_eq!(apply(labelled.text(), &(remove.edits)().unwrap()), "x := n # 2\nskip");
}
