//! Rules that are not monotone, lines that are unsound, and analyses that take too long.

use expect_test::expect;

use super::model;
use crate::analyses::REGISTRY;
use crate::claims::{Marking, Verdict};
use crate::diagnostic::Code;
use crate::limits;
use crate::testing::{check_lints, snapshot};

fn objections(text: &str) -> Vec<String> {
    let snapshot = snapshot(text);
    assert_eq!(snapshot.directives.problems, []);
    let all = Vec::from_iter(
        snapshot.objections().map(|own| format!("{}: {}", &text[own.span], own.message)),
    );
    assert_eq!(snapshot.analyses().any(|analysis| analysis.written().is_some()), all.is_empty());
    all
}

fn of_rule(over: &str, rule: &str) -> Vec<String> {
    objections(&format!("//@ analysis A: forward, union over {over}\n//@ {rule}"))
}

fn of_lines(lines: &str) -> Vec<String> {
    objections(&format!("//@ domain D: Z is n = 0; N is n != 0\n//@ {lines}"))
}

#[test]
fn a_rule_that_is_not_monotone_is_shown_by_two_sets() {
    check_lints(
        "//@ analysis A: forward, union over Var\n//@ x := a -> if x in S then S \\ {x} else S ∪ {x}",
        expect![[r#"
            bad-analysis at `x := a -> if x in S then S \ {x} else S ∪ {x}`: this rule is not monotone: at `x := y`, S = ∅ gives {x}, but the larger S = {x} gives ∅
        "#]],
    );
    let cases = [
        ("Var", r"any -> Var \ S"),
        ("Var", r"call a -> reads \ S"),
        ("Var", r"test b -> if S = vars(b) then S else {}"),
        ("Var", r"x[i] := a -> if vars(i) ⊆ S and not vars(a) ⊆ S then S ∪ {x} else S"),
        ("Var", r"x := a -> if input and x in S then {} else S"),
        ("Var", r"x := a -> if not removable and not input then Var \ S else S"),
        ("Var", r"x := a -> if random then Var \ S else S"),
        ("Def", r"any -> (if Def ⊆ {(_,?)} then Def else S) \ S"),
        ("AExp", r"assert b -> if exprs(b) ∩ S = {} then AExp else S"),
        ("Def", r"read x -> if (x,l) in S then {} else S"),
        ("Lab", r"print a -> if S ⊆ {l} then Lab else S"),
    ];
    for (over, rule) in cases {
        let [objection] = &of_rule(over, rule)[..] else { panic!("{rule}") };
        assert!(
            objection.starts_with(&format!("{rule}: this rule is not monotone")),
            "{objection}"
        );
    }
}

#[test]
fn a_monotone_rule_passes_whatever_its_form() {
    let rules = [
        r"any -> Var \ (Var \ S)",
        r"x := a -> if x in S then S else S ∪ {x}",
        r"x := a -> if not vars(a) ⊆ S then S \ {x} else S ∪ {x}",
        r"x := a -> if x in vars(a) and not x in reads then Var \ S else S",
    ];
    assert_eq!(rules.map(|rule| of_rule("Var", rule).len()), [0; 4]);
}

#[test]
fn a_rule_that_the_samples_miss_is_caught_when_it_goes_wrong_in_the_program() {
    // No sample asserts without a variable.
    let rules = "//@ analysis A: forward, union over Var\n//@ read x -> S ∪ {x}\n\
                 //@ assert b -> if reads = {} then Var \\ S else S\n";
    assert_eq!(objections(rules), [""; 0]);
    let [objection] =
        &objections(&format!("{rules}while x > 0 do assert true; read x; read x od; x := 1"))[..]
    else {
        panic!()
    };
    assert!(
        objection.ends_with("at 2, S = ∅ gives {x}, but the larger S = {x} gives ∅"),
        "{objection}"
    );
}

#[test]
fn an_unsound_line_is_shown_by_numbers() {
    assert_eq!(of_lines("N + N = N"), ["N + N = N: `N + N = N` is wrong: 1 + -1 is 0"]);
    assert_eq!(of_lines("N / N = N"), ["N / N = N: `N / N = N` is wrong: 1 / 2 is 0"]);
    assert_eq!(of_lines("_ * N = N"), ["_ * N = N: `_ * N = N` is wrong: 0 * 1 is 0"]);
    assert_eq!(of_lines("N - N = N; N % N = Z").len(), 2);
    // A division by zero has no result that could be wrong.
    assert_eq!(of_lines("Z / _ = Z; Z % _ = Z; N * N = N; N + N = top"), [""; 0]);
    let [large] =
        &objections("//@ domain D: SMALL is n < 1000; POS is n > 0; SMALL + SMALL = SMALL")[..]
    else {
        panic!()
    };
    assert!(large.ends_with("1 + 999 is 1000"), "{large}");
}

#[test]
fn lines_that_overlap_must_be_monotone() {
    assert_eq!(
        of_lines("N * Z = top; _ * Z = Z"),
        [
            "N * Z = top: these lines are not monotone: `N * Z` gives `⊤`, but the larger `⊤ * Z` gives `Z`"
        ]
    );
    assert_eq!(
        of_lines("⊤ * Z = Z; Z * Z = Z"),
        [
            "⊤ * Z = Z: these lines are not monotone: `N * Z` gives `⊤`, but the larger `⊤ * Z` gives `Z`"
        ]
    );
    // A whole row of a slide's table.
    assert_eq!(
        of_lines("Z + ⊤ = ⊤; Z + Z = Z; Z + N = N; ⊤ * Z = Z; Z * Z = Z; N * Z = Z"),
        [""; 0]
    );
}

#[test]
fn claims_on_an_analysis_with_a_mistake_are_not_marked() {
    let claims = "x := 0\n//@ ZERO_exit(1) = {x=Z}\n//@ ZERO_entry(1) = ?";
    let grade = |extra: &str| {
        let snapshot = snapshot(&format!("{claims}{}\n//@ {extra}", model("zero")));
        let (grade, problems) =
            (Marking::of(&snapshot).unwrap().grade(), crate::lints::diagnostics(&snapshot, &[], 9));
        (grade.right, grade.unanswered, Vec::from_iter(problems.iter().map(|own| own.code)))
    };
    assert_eq!(grade(""), (1, 1, vec![]));
    assert_eq!(grade("N + N = N"), (0, 1, vec![Code::BadAnalysis]));
    assert_eq!(grade("N + N ="), (0, 1, vec![Code::BadDirective]));
}

#[test]
fn an_analysis_that_takes_too_long_is_refused() {
    // Each round takes the secret one variable further.
    let chain = |n: usize| {
        let steps: String = (0..n).map(|i| format!("x{i} := x{};\n", i + 1)).collect();
        format!("read x{n}; while x0 > 0 do\n{steps}skip od")
    };
    let others: String =
        (1..limits::WRITTEN_ANALYSES).map(|i| format!("\n//@ domain D{i}: Z is n = 0")).collect();
    let codes = |n| {
        let snapshot = snapshot(&(chain(n) + &model("tainted-variables") + &others));
        (
            Vec::from_iter(snapshot.objections().map(|own| own.code)),
            snapshot.named("secret").is_some(),
        )
    };
    assert_eq!(codes(20), (vec![], true));
    assert_eq!(codes(400), (vec![Code::LimitExceeded], false));
}

#[test]
fn claims_that_take_too_long_are_not_marked() {
    let rules =
        format!("//@ analysis A: forward, union over Var\n//@ any -> S{}\n", " ∪ reads".repeat(98));
    let text = rules + &"skip;\n".repeat(64) + &"//@ A_entry(1) = {}\n".repeat(500);
    let snapshot = snapshot(&text);
    let marking = Marking::of(&snapshot).unwrap();
    // Each may apply 197 operations to 64 blocks.
    let marked = limits::CLAIM_STEPS / (197 * 64);
    assert_eq!(
        [marked - 1, marked].map(|claim| marking.verdict(claim)),
        [Verdict::Right, Verdict::Wrong]
    );
    assert!(marking.explain(marked, 0).message.starts_with("this claim is not marked"));
}

#[test]
fn an_analysis_with_a_built_in_name_takes_that_name_but_not_the_findings() {
    // This `LV` has every variable everywhere, and this `DOM` is on values.
    let text = "//@ analysis LV: forward, union over Var\n//@ start -> Var\n\
                //@ domain dom: Z is n = 0\n\
                x := 0; x := 1; print x\n//@ LV_exit(1) = {x}\n//@ DOM_exit(1) = {x=Z}";
    let snapshot = snapshot(text);
    assert_eq!(snapshot.analyses().count(), REGISTRY.len());
    assert!(["lv", "dom"].iter().all(|key| snapshot.named(key).unwrap().written().is_some()));
    assert_eq!(Marking::of(&snapshot).unwrap().grade().right, 2);
    check_lints(
        text,
        expect![[r#"
        dead-assignment at `x := 0`: this value of `x` is overwritten at 2 before it is read
          `x := 1`: overwritten at 2
    "#]],
    );
}

#[test]
fn a_broken_analysis_does_not_fall_back_on_the_built_in_one_of_its_name() {
    assert!(snapshot("//@ analysis LV: sideways\nskip").named("lv").is_none());
}

#[test]
fn a_line_is_tried_on_the_numbers_of_the_program() {
    let domain = "//@ domain D: S is n % 323 != 0; B is n % 323 = 0\n//@ S * S = S\n";
    let on = |program: &str| objections(&format!("{domain}{program}"));
    let wrong = ["S * S = S: `S * S = S` is wrong: 17 * 19 is 323"];
    assert_eq!(on("x := 17 * 19"), wrong);
    assert_eq!(on("if ? then (x := 17) else (x := 2); y := x * 19"), wrong);
    assert_eq!(on("x := 8 + 9; y := x + 2; z := x * y"), wrong);
    assert_eq!(on("f(a) { return (a + 9) * (a + 11); }\nmain() { return f(8) + f(1); }"), wrong);
    assert_eq!(on("x := 2 * 3"), [""; 0]);

    // There are too many numbers to try each pair, but the program's own operations are all tried.
    let many: String = (0..1_000).map(|n| format!("y := {};\n", 323 * n + 1)).collect();
    assert_eq!(on(&format!("{many}x := (8 + 9) * (9 + 10)")), wrong);
}
