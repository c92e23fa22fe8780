//! Marking against the teacher's sheet.

use super::tests::with_claims;
use super::{Grade, change, original};
use crate::syntax::format::format;
use crate::testing::{for_programs, for_programs_with_procedures, snapshot};

/// With nothing live at the end, `x` is live at the exit of 1, `y` at that of 2, and none at 3.
const PROGRAM: &str = "x := a + b; y := x * 2; print y";
const QUESTIONS: [&str; 4] =
    ["live-at-exit: none", "LV_exit(1) = ?", "LV_exit(2) = ?", "LV_exit(3) = ?"];

fn grade_on(program: &str, questions: &[&str], answers: &[&str]) -> (usize, usize, usize) {
    let [original, copy] = [questions, answers].map(|own| snapshot(&with_claims(program, own)));
    let Grade { right, wrong, unanswered } =
        Grade::of(&original::verdicts(&original, &copy).unwrap());
    (right, wrong, unanswered)
}

fn grade(answers: &[&str]) -> (usize, usize, usize) {
    grade_on(PROGRAM, &QUESTIONS, answers)
}

fn change(original: &str, copy: &str) -> Option<String> {
    let [original, copy] = [original, copy].map(snapshot);
    assert!(!original.has_errors() && !copy.has_errors(), "{}", copy.text());
    change::find(&original, &copy).map(|change| change.message)
}

#[test]
fn only_the_teachers_questions_count() {
    assert_eq!(grade(&[]), (0, 0, 3));
    assert_eq!(grade(&["lv out 2 = y", "LV_1 = {x}", "LV_exit(3) = {y}"]), (2, 1, 0));
    let added = ["LV_entry(2) = {x}", "LV_entry(3) = {}", "AE_exit(1) = {a+b}", "LV_exit(9) = {}"];
    assert_eq!(grade(&added), (0, 0, 3));
    assert_eq!(grade(&["LV_exot(1) = {x}", "LV_exit(2) = {y +}", "LV_exit(3) = {q}"]), (0, 2, 1));
}

#[test]
fn hedging_gains_nothing() {
    assert_eq!(grade(&["LV_exit(1) = {x}", "LV_out(1) = {}"]), (0, 1, 2));
    assert_eq!(grade(&["LV_1 = {}", "LV_exit(1) = {x}"]), (0, 1, 2));
    assert_eq!(grade(&["LV_exit(1) = {x}", "LV_exit(1) = {x}", "LV_exit(1) = ?"]), (1, 0, 2));
}

#[test]
fn the_answers_in_an_original_are_nobody_elses() {
    let key = ["LV_exit(1) = {x}", "LV_exit(2) = {a}", "LV_exit(2) = ?"];
    assert_eq!(grade_on(PROGRAM, &key, &[]), (0, 0, 2));
    assert_eq!(grade_on(PROGRAM, &key, &["LV_exit(2) = {y}"]), (1, 0, 1));
}

#[test]
fn the_conventions_are_the_originals_even_if_it_leaves_them_unsaid() {
    assert_eq!(grade(&["live-at-exit: x", "LV_exit(3) = {x}", "LV_exit(2) = {y}"]), (1, 1, 1));
    let answers = ["rd-entry: empty", "RD_entry(1) = {}"];
    assert_eq!(grade_on(PROGRAM, &["RD_entry(1) = ?"], &answers), (0, 1, 0));
}

#[test]
fn the_rules_are_the_originals() {
    let head = "analysis DA: forward, intersection over Var";
    let questions = [head, "start -> {}", "x := a -> S ∪ {x}", "DA_exit(1) = ?", "DA_exit(2) = ?"];
    let answers = ["DA_exit(1) = {}", "DA_exit(2) = {x, y}"];
    assert_eq!(grade_on(PROGRAM, &questions, &answers), (1, 1, 0));
    for rule in ["x := a -> {}", "x := a -> nonsense("] {
        let changed = [head, "start -> {}", rule, answers[0], answers[1]];
        assert_eq!(grade_on(PROGRAM, &questions, &changed), (1, 1, 0));
    }
}

#[test]
fn an_added_claim_proves_no_answer() {
    // The table has [0,+∞] for `i` at both places. [0,100] at the head is inductive. [0,99] in the
    // branch follows from that, but not from itself, as a round may leave the branch out.
    let program = "i := 0; while i != 100 do (if ? then (skip); i := i + 1)";
    let answers = ["INTERVAL_entry(2) = {i=[0,100]}", "INTERVAL_entry(4) = {i=[0,99]}"];
    let questions = ["INTERVAL_entry(2) = ?", "INTERVAL_entry(4) = ?"];
    assert_eq!(grade_on(program, &questions, &answers), (2, 0, 0));
    assert_eq!(grade_on(program, &questions[1..], &answers), (0, 1, 0));
}

#[test]
fn each_context_is_a_question_of_its_own() {
    let program = "proc p(val v) is^1 [print v]^2 end^3; [call p(1)]^4_5; [call p(2)]^6_7";
    let questions = ["CP_entry(2)[4] = ?", "CP_entry(2)[6] = ?"];
    let answers = ["context: 0", "CP_entry(2)[6] = {v=2}", "CP_entry(2) = {v=top}"];
    assert_eq!(grade_on(program, &questions, &answers), (1, 0, 1));
}

#[test]
fn layout_comments_and_notation_are_no_change() {
    let original = "[y := x]^1;\nwhile [y > 1]^2 do\n  [y := y - 1]^3;\n[print y]^4";
    for copy in [
        "y:=x;while y>1 do y:=(y-1) od;print y",
        "// Ann\r\ny = x; /* copy */\r\nwhile (y > 1) { y -= 1; }\r\nprint(y);",
    ] {
        assert_eq!(change(original, copy), None);
    }
    let is_kept = |text: &str| {
        let formatted = format(&snapshot(text).syntax, "\t").unwrap();
        assert_eq!(change(text, &formatted.replace('\n', "\r\n").replace("\r\r", "\r")), None);
    };
    for_programs(60, |_, text, _| is_kept(text));
    for_programs_with_procedures(30, |text, _| is_kept(text));
}

#[test]
fn a_change_is_named() {
    let looping = "while x > 0 do\n  x := x - 1;\n  y := x;\nprint y";
    let branching = "if [x > 0]^1 then [y := 1]^2 else [y := 2]^3";
    let calling = "proc p(val a, b) is t := a - b end; call p(1, 2); print t";
    for (original, copy, message) in [
        (
            PROGRAM,
            "x := b + a; y := x * 2; print y",
            "block 1 is `x := b + a`, but `x := a + b` in the original",
        ),
        (PROGRAM, "x := a + b; y := x * 2", "block 3, `print y`, is missing"),
        (
            PROGRAM,
            "x := a + b; y := x * 2; print y; skip",
            "block 4, `skip`, is not in the original",
        ),
        (
            PROGRAM,
            "[x := a + b]^2; [y := x * 2]^1; print y",
            "block 2 is `x := a + b`, but `y := x * 2` in the original",
        ),
        (
            PROGRAM,
            "[y := x * 2]^2; [x := a + b]^1; print y",
            "block 2 leads to 1, but to 3 in the original",
        ),
        (
            looping,
            &looping.replace("  y", "y"),
            "block 1 leads to 2 if true and 3 if false, but to 2 if true and 4 if false in the original",
        ),
        (
            branching,
            "if [x > 0]^1 then [y := 2]^3 else [y := 1]^2",
            "block 1 leads to 2 if false and 3 if true, but to 2 if true and 3 if false in the original",
        ),
        ("int a[3]; a[i] := 1", "int a[9]; a[i] := 1", "the original has the global `a[3]`"),
        (calling, &calling.replace("a, b", "b, a"), "the original has the procedure `p(a, b)`"),
        (
            calling,
            &calling.replace("is t", "is var t; t"),
            "the original does not have `t` local to `p`",
        ),
    ] {
        assert_eq!(change(original, copy).as_deref(), Some(message));
    }
}
