use expect_test::{Expect, expect};

use super::{Grade, Marking, sheet};
use crate::analyses::REGISTRY;
use crate::diagnostic::Code;
use crate::lints;
use crate::snapshot::Snapshot;
use crate::testing::{for_programs, snapshot};
use crate::text::apply;

/// `y` is live at the exits of 1 and 2, `x` at the exits of 2 and 3, and `a + b` is available after 1.
const STRAIGHT: &str = "y := a + b; x := 2; x := x + y; print x";
const LOOP: &str = "while x > 1 do (skip); x := x + 1; y := 0";

pub(super) fn with_claims(program: &str, claims: &[&str]) -> String {
    claims.iter().fold(program.into(), |text, claim| format!("{text}\n//@ {claim}"))
}

pub(super) fn grade(program: &str, claims: &[&str]) -> (usize, usize, usize) {
    let snapshot = snapshot(&with_claims(program, claims));
    let Grade { right, wrong, unanswered } = Marking::of(&snapshot).unwrap().grade();
    (right, wrong, unanswered)
}

fn check(program: &str, claims: &[&str], expected: Expect) {
    let diagnostics = lints::diagnostics(&snapshot(&with_claims(program, claims)), &[], usize::MAX);
    let on_claims =
        diagnostics.iter().filter(|d| matches!(d.code, Code::WrongClaim | Code::BadDirective));
    expected.assert_eq(&on_claims.map(|d| format!("{}\n", d.message)).collect::<String>());
}

#[test]
fn a_claim_on_python_has_its_operators() {
    let program = "if c:\n  x = n // 2 + n % 3\n//@ quiz";
    for answer in ["{n // 2, n % 3, n // 2 + n % 3} // all three", "n / 2, n mod 3, n/2 + n%3"] {
        assert_eq!(grade(program, &[&format!("AE_exit(2) = {answer}")]), (1, 0, 0), "{answer}");
    }
    let sheet = with_claims(program, &["AE_exit(2) = ?"]);
    for (typed, right) in [("n // 2, n % 3, n // 2 + n % 3", 1), ("n // 2", 0)] {
        let edit = super::questions::answer(&snapshot(&sheet), 0, "AE_exit(2)", typed).unwrap();
        assert_eq!(grade(&apply(&sheet, &[edit]), &[]), (right, 1 - right, 0), "{typed}");
    }
}

#[test]
fn claims_are_read_as_students_type_them() {
    for claim in [
        "LV_exit(2) = {x, y}",
        "lv_OUT(2)={y,x}",
        "LV_2 = { x , y }",
        "LV_enter(3) = {x, y}",
        "LV_exit(4) = ∅",
        "LV_kill(4) = {}",
        "AE_in(2) = {(a+b)}",
        "AE_2 = {a + b} // from 1",
        "VB_gen(3) = {x+y}",
        "RD_kill(2) = {(x,?), (x, 2), (x,3)}",
        "DV_exit(3) = {a, b, y}",
        "CP_exit(2) = {a=⊤, b=top, x=2, y=Top}",
    ] {
        assert_eq!(grade(STRAIGHT, &[claim]), (1, 0, 0), "{claim}");
    }
}

#[test]
fn a_mark_cannot_be_raised() {
    let right = "LV_exit(1) = {y}";
    assert_eq!(grade(STRAIGHT, &[right, right, "LV_exit(2) = ?"]), (1, 0, 1));
    assert_eq!(grade(STRAIGHT, &[right, "LV_exit(1) = {x}"]), (0, 1, 0));
    assert_eq!(grade(STRAIGHT, &["allow: wrong-claim", "LV_exit(1) = {x}"]), (0, 1, 0));
    assert_eq!(grade(STRAIGHT, &["LV_exit(1) = {y +}"]), (0, 1, 0));
}

#[test]
fn an_unknown_label_or_name_is_said_to_be_that() {
    check(
        STRAIGHT,
        &["LV_exit(9) = ∅", "LV_exit(1) = {q}", "AE_exit(1) = {b + a}", "RD_exit(1) = {(x,1)}"],
        expect![[r#"
            no block has the label 9
            `q` is not a variable of this program
            `b + a` is not an expression of this program
            `(x,1)` is not a definition: 1 does not assign `x`
        "#]],
    );
}

#[test]
fn the_first_mistake_is_told_from_those_that_follow() {
    check(
        STRAIGHT,
        &["LV_entry(3) = {x}", "LV_exit(2) = {x}", "LV_exit(1) = ∅"],
        expect![[r#"
            `LV_entry(3)` is missing `y`. `y` is live there: read at 3
            `LV_exit(2)` only follows from the mistake in `LV_entry(3)`: it is missing `y`
            `LV_exit(1)` only follows from the mistake in `LV_entry(3)`: it is missing `y`
        "#]],
    );
}

#[test]
fn a_solution_that_is_not_the_least() {
    check(
        LOOP,
        &["LV_1 = {x, y}", "LV_2 = {x, y}", "LV_3 = {x}", "LV_4 = {x, y}"],
        expect![[r#"
            the claims solve the equations, but are not the least solution: `LV_exit(1)` should not have `y`
            the claims solve the equations, but are not the least solution: `LV_exit(2)` should not have `y`
        "#]],
    );
    check(
        "x := a + b; while c > 0 do skip",
        &["AE_2 = ∅"],
        expect![[r#"
            the claims solve the equations, but are not the greatest solution: `AE_entry(2)` is missing `a+b`
        "#]],
    );
}

#[test]
fn claims_that_are_right_under_another_convention() {
    check(
        "x := 1; y := x",
        &["LV_exit(2) = ∅", "RD_exit(1) = {(x,1)}"],
        expect![[r#"
            `LV_exit(2)` would be right under `live-at-exit: none`, but here it is missing `x` and `y`
            `RD_exit(1)` would be right under `rd-entry: empty`, but here it is missing `(y,?)`
        "#]],
    );
}

#[test]
fn a_quiz_names_only_equations() {
    check(
        STRAIGHT,
        &["quiz", "LV_entry(3) = {x}", "LV_exit(2) = {x}", "AE_entry(2) = ∅"],
        expect![[r#"
            `LV_entry(3)` breaks the equation `LV_entry(3) = (LV_exit(3) \ kill(3)) ∪ gen(3)`
            `LV_exit(2)` only follows from the mistake in `LV_entry(3)`
            `AE_entry(2)` breaks the equation `AE_entry(2) = AE_exit(1)`
        "#]],
    );
}

#[test]
fn a_sheet_has_one_id() {
    let read = |lines: &str| {
        let snapshot = Snapshot::parse(format!("skip\n{lines}"), Default::default());
        (snapshot.directives.sheet_id.clone(), snapshot.directives.problems.len())
    };
    assert_eq!(read("//@ Sheet-ID: Übung_3.b // keep this line"), (Some("Übung_3.b".into()), 0));
    assert_eq!(read("//@ sheet-id: a\n//@ sheet-id: b"), (Some("a".into()), 1));
    assert_eq!(read("//@ sheet-id:"), (None, 1));
    assert_eq!(read("//@ sheet-id: week 3"), (None, 1));
    assert_eq!(read(&format!("//@ sheet-id: {}", "a".repeat(65))), (None, 1));
    // It takes no name from an analysis that a file writes, and is no line of one.
    let rules = "//@ analysis SHEET: forward, union over Var\n//@ sheet-id: lv-1";
    assert_eq!(read(rules), (Some("lv-1".into()), 0));
}

#[test]
fn a_filled_in_sheet_is_all_right() {
    for_programs(60, |program, text, random| {
        let (analysis, cells) = (random.pick(REGISTRY), 2 * program.blocks.len());
        let blank = apply(text, &[sheet::blank(&snapshot(text), analysis).unwrap()]);
        assert_eq!(grade(&blank, &[]), (0, 0, cells));
        assert_eq!(sheet::blank(&snapshot(&blank), analysis), None);
        let filled = apply(&blank, &sheet::fill(&snapshot(&blank), analysis).unwrap());
        assert_eq!(grade(&filled, &[]), (cells, 0, 0), "{filled}");
    });
}

#[test]
fn the_help_explains_signs_and_respects_the_sheet() {
    for (claims, help) in [
        (["quiz", "LV_gen(1) = {y}"], "a block generates the variables that it reads"),
        (["quiz", "LV_exit(4) = {x}"], "ι stands for the variables that are live at the end"),
        (["live-at-exit: none", "LV_exit(4) = {x}"], "start from the convention in force"),
    ] {
        let found = lints::diagnostics(&snapshot(&with_claims(STRAIGHT, &claims)), &[], 9);
        assert!(found[0].help.as_ref().unwrap().starts_with(help), "{found:?}");
    }
}

#[test]
fn a_store_in_an_array_is_not_said_to_assign_it() {
    let program = "A[i] := 2; read A[j]; print A[0]";
    check(
        program,
        &["LV_kill(1) = {A}", "LV_gen(1) = {A, i}", "RD_kill(2) = {(A,1)}", "DV_gen(1) = {A}"],
        expect![[r#"
            `LV_kill(1)` should not have `A`. `A[i] := 2` kills nothing, as it changes only one cell
            `LV_gen(1)` should not have `A`. `A[i] := 2` generates the variables that its index and its value read
            `RD_kill(2)` should not have `(A,1)`. `read A[j]` kills nothing, as it changes only one cell
            `DV_gen(1)` should not have `A`. `A[i] := 2` generates nothing, as it changes only one cell
        "#]],
    );
    let quiz = snapshot(&with_claims(program, &["quiz", "LV_kill(1) = {A}"]));
    let help = lints::diagnostics(&quiz, &[], 9).remove(0).help.unwrap();
    assert_eq!(help, "a store in an array kills nothing, as it changes only one cell");
}

#[test]
fn a_quiz_has_an_equation_for_a_block_that_nothing_flows_into() {
    let quiz = snapshot(&with_claims("halt; print a * b", &["quiz", "AE_entry(2) = ∅"]));
    let error = lints::diagnostics(&quiz, &[], 9).remove(0);
    assert_eq!(error.message, "`AE_entry(2)` breaks the equation `AE_entry(2) = ⊥`");
    assert!(error.help.unwrap().starts_with("nothing flows into this block"));
}

const COPYING: &str = "read a; b := a; c := b + h; print b";

#[test]
fn claims_on_longer_names_are_read_as_students_type_them() {
    for claim in [
        "SLV_exit(2) = {b}",
        "slv_2 = {b}",
        "SLVentry(2) = {a}",
        "COPY_exit(2) = {b = a}",
        "copy out 3 = {(b,a)}",
        "COPY_gen(2) = {b := a}",
        "TAINT_3 = {a, b}",
    ] {
        assert_eq!(grade(COPYING, &[claim]), (1, 0, 0), "{claim}");
    }
}

#[test]
fn a_remark_that_starts_with_the_name_of_an_analysis_is_no_claim() {
    assert_eq!(grade(COPYING, &["copy this down"]), (0, 0, 0));
    check(&format!("{COPYING}\n// @copy this down\n# @tainted input"), &[], expect![""]);
    check(
        &format!("{COPYING}\n// @tainted: h"),
        &[],
        expect![[r#"
        this is only a comment: a directive starts with `//@`
    "#]],
    );
}

#[test]
fn wrong_claims_on_copies_taint_and_strong_liveness() {
    check(
        COPYING,
        &[
            "COPY_exit(2) = {a = b}",
            "SLV_kill(2) = {b}",
            "SLV_entry(3) = {b, h}",
            "TAINT_entry(1) = {h}",
        ],
        expect![[r#"
            `a = b` is not a copy of this program
            strongly live variables have no kill and gen sets
            `SLV_entry(3)` should not have `h`. `h` is faint there: it is read only at 3, to compute values that nothing needs
            `TAINT_entry(1)` would be right under `tainted: h`, but here it should not have `h`
        "#]],
    );
    check(
        COPYING,
        &["quiz", "TAINT_exit(2) = {a}"],
        expect![[r#"
        `TAINT_exit(2)` breaks the equation `TAINT_exit(2) = φ₂(TAINT_entry(2))`
    "#]],
    );
}
