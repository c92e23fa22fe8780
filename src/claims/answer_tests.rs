//! The ways in which students write a set or a state.

use super::Verdict::{self, Right, Unanswered, Unreadable, Wrong};
use super::tests::with_claims;
use super::{Marking, sheet};
use crate::analyses::REGISTRY;
use crate::testing::{analysis, for_programs, snapshot};
use crate::text::apply;

fn verdict(program: &str, cell: &str, answer: &str) -> Verdict {
    let snapshot = snapshot(&with_claims(program, &[&format!("{cell} = {answer}")]));
    Marking::of(&snapshot).unwrap().verdict(0)
}

/// The answers are divided by ` ¦ `, or by line breaks.
#[track_caller]
fn check(program: &str, cell: &str, expected: Verdict, answers: &str) {
    let answers = answers.lines().flat_map(|line| line.split(" ¦ ")).map(str::trim);
    let others = answers.map(|answer| (answer, verdict(program, cell, answer)));
    assert_eq!(Vec::from_iter(others.filter(|(_, verdict)| *verdict != expected)), []);
}

/// `x` and `y` are live at the exit of 2, and nothing is at that of 3.
const TWO: &str = "x := a; y := 2; print x + y";

#[test]
fn variables() {
    let right =
        "{x, y}; ¦ [x, y] ¦ (x, y) ¦ ? {x, y} ¦ {x, y}? ¦ {x y} ¦ {x, y}. ¦ x y ¦ x;y ¦ {x,y,}
        {x, y ¦ x, y} ¦ {x} {y} ¦ {x} ∪ {y} ¦ {{x}, {y}} ¦ <x, y> ¦ ⟨x, y⟩ ¦ x and y ¦ = {x, y}
        {\"x\", \"y\"} ¦ `{x, y}` ¦ ｛x，y｝ ¦ {x, y, x} ¦ {x, y} # not a ¦ {x, /* a, */ y}";
    check(TWO, "LV_exit(2)", Right, right);
    check(TWO, "LV_exit(2)", Right, r"\{x, y\} ¦ $\{x,y\}$ ¦ \{x\} \cup \{y\}");
    check(TWO, "LV_exit(2)", Right, "{x} U {y} ¦ {x}+{y} ¦ x & y ¦ x | y");
    check(TWO, "LV_exit(3)", Right, r"\emptyset ¦ \varnothing ¦ \{\}");
    check(
        TWO,
        "LV_exit(2)",
        Wrong,
        "{x, y, ?} ¦ xy ¦ x+y ¦ {x y a} ¦ x[y] ¦ none ¦ [] ¦ T ¦ {x, y} {a}",
    );
    let unreadable = "{x, y, ...} ¦ {x, y, …} ¦ {x, y} \\ {y} ¦ {x, y} ∩ {x} ¦ {x} or {y}
        x, y, not a ¦ {x, y, ∅} ¦ {x, y, #a} ¦ {x, y /* a} ¦ {x, y} - {y} ¦ {x} y is read";
    check(TWO, "LV_exit(2)", Unreadable, unreadable);
}

#[test]
fn the_empty_set_is_told_from_no_answer() {
    let right = "{} ¦ { } ¦ [] ¦ () ¦ {}; ¦ ? {} ¦ ∅ ¦ ∅. ¦ {∅} ¦ Ø ¦ none ¦ None; ¦ {none} ¦ empty
        empty set ¦ nothing ¦ the empty set ¦ null ¦ - ¦ — ¦ {-}";
    check(TWO, "LV_exit(3)", Right, right);
    check(TWO, "AE_entry(1)", Right, right);
    check(TWO, "RD_gen(3)", Right, right);
    check(TWO, "COPY_entry(1)", Right, right);
    check(TWO, "LV_exit(3)", Unanswered, "? ¦ ?? ¦ {?} ¦ ?.");
    check(TWO, "LV_exit(3)", Unreadable, "{ ¦ } ¦ , ¦ ; ¦ ⊥ ¦ ⊤");
}

#[test]
fn a_variable_may_be_named_like_a_word_of_the_answers() {
    let program = "none := 1; empty := none; T := empty; print T";
    check(program, "LV_exit(1)", Right, "none ¦ {none} ¦ [none];");
    check(program, "LV_exit(2)", Right, "{empty}");
    check(program, "LV_exit(3)", Right, "T ¦ {T}");
    check(program, "LV_exit(4)", Right, "{} ¦ empty ¦ nothing");
    check(program, "LV_exit(4)", Wrong, "none ¦ {none} ¦ {empty} ¦ T");
    check(program, "AE_exit(4)", Wrong, "{none}");
    check(program, "CP_entry(1)", Right, "T ¦ T=T ¦ {T ↦ T, none ↦ T}");
    check(program, "CP_exit(3)", Right, "T=1 none=1 empty=1");
    check("in := 1; is := 2", "CP_exit(2)", Right, "in=1 is=2 ¦ in is 1, is is 2");
}

#[test]
fn expressions() {
    let program = "x := (a + b) * c; y := -a; z := d[i] mod 2";
    let right = "[(a + b) * c; a + b; -a; d [i]; d[i] mod 2]
        {-a}, {(a+b)}, {((a+b)*c)}, {d[i]}, {d[i] % 2}.";
    check(program, "AE_exit(3)", Right, right);
    // A sign between two expressions is an operator.
    check(program, "AE_exit(2)", Wrong, "a+b (a+b)*c -a");
    check(program, "AE_exit(1)", Right, "a + b  (a + b) * c ¦ (a+b)*c a+b ¦ (a+b, (a+b)*c)");
    check(program, "AE_exit(1)", Wrong, "a+b, a+b*c ¦ a+b, (a+b) c ¦ b+a, (a+b)*c");
}

#[test]
fn definitions() {
    let right =
        "(a,?) (x,1) (y,2) ¦ (a,?)(x,1)(y,2) ¦ [(a, ?); (x, 1); (y, 2)]; ¦ <a,?>, <x,1>, <y,2>
        {[a,?], [x,1], [y,2]} ¦ x:1, y:2, a:? ¦ x 1 y 2 a ? ¦ {a,?,x,1,y,2} ¦ (x;1) (y 2) (a,?)
        {(a,?), (x,1), (y,2} ¦ ? {x=1, y=2, a=?} ¦ <(a,?), (x,1), (y,2)> ¦ <<a,?>, <x,1>, <y,2>>";
    check(TWO, "RD_exit(2)", Right, right);
    check(TWO, "RD_exit(2)", Wrong, "(a,?) (x,2) (y,1) ¦ (x,1) (y,2) ¦ (a,?) (x,?) (y,2)");
    check(
        TWO,
        "RD_exit(2)",
        Unreadable,
        "{a, x, y} ¦ (a) (x,1) (y,2) ¦ (a,?) (x,1,2) ¦ (a,?) (x) (1) (y,2)",
    );
}

#[test]
fn copies_and_labels() {
    let program = "x := a; y := x; skip";
    let right = "x=a y=x ¦ [x := a; y := x] ¦ (x,a) (y,x) ¦ {<x,a>, <y,x>} ¦ x -> a, y -> x.";
    check(program, "COPY_exit(2)", Right, right);
    check(program, "COPY_exit(1)", Right, "(x, a) ¦ {[x, a]} ¦ x == a ¦ x<-a");
    check(program, "COPY_exit(1)", Wrong, "a=x ¦ (a, x)");
    check(program, "COPY_exit(1)", Unreadable, "{x, a} ¦ [x, a] ¦ x a ¦ x + a");
    check(
        program,
        "DOM_exit(3)",
        Right,
        "1 2 3 ¦ [1; 2; 3]. ¦ (1) (2) (3) ¦ 1, 2 and 3 ¦ <1, 2, 3>",
    );
    check(program, "DOM_exit(3)", Wrong, "123 ¦ 1 2");
}

#[test]
fn states() {
    let program = "x := 2; y := n; z := -1; halt; skip";
    check(program, "CP_entry(1)", Right, "T ¦ top ¦ ⊤ ¦ {⊤} ¦ Top. ¦ {} ¦ none ¦ x=T y=T");
    check(program, "CP_entry(1)", Right, r"all top ¦ All ⊤ ¦ ⟙ ¦ x=\top ¦ \top");
    check(program, "CP_entry(1)", Unreadable, "-");
    let right = "[x ↦ 2, y ↦ T] ¦ x |-> 2 ¦ x=2; y=T ¦ x=2 y=⊤ ¦ y=⊤ x=2 ¦ {x: 2, y: top}; ¦ x => 2
        x := 2 ¦ x == 2 ¦ x → 2 ¦ (x, 2), (y, T) ¦ <x, 2> ¦ x 2 ¦ x is 2 and y is top ¦ x={2} ¦ x=(2)";
    check(program, "CP_exit(2)", Right, right);
    check(program, "CP_exit(2)", Wrong, "T ¦ ⊥ ¦ x=⊥ ¦ x=2; y=2 ¦ x=2 x=3 ¦ x=-2");
    check(
        program,
        "CP_exit(2)",
        Unreadable,
        "2 ¦ x ¦ x=2 y ¦ x=2 3 ¦ x={2, 3} ¦ x+2 ¦ x>2 ¦ x=2, T ¦ x=2, y=⊥",
    );
    check(program, "CP_exit(3)", Right, "x=2 z=-1 ¦ x -> 2 z -> -1 ¦ x=2 ∧ z=-1 ¦ x==2 && z==-1");
    check(program, "CP_exit(3)", Right, r"[x \mapsto 2, y \mapsto \top, z \to -1]");
    check(program, "CP_exit(3)", Unreadable, "x=2, z-1");
    check(
        program,
        "CP_entry(5)",
        Right,
        "⊥ ¦ {⊥} ¦ bot; ¦ _|_ ¦ unreachable ¦ not reachable ¦ ⟂ ¦ [x ↦ ⊥, y ↦ ⊥, z ↦ ⊥]",
    );
    check(program, "CP_entry(5)", Wrong, "T ¦ {} ¦ none");
}

const SIGNED: &str = "assume x >= 0; y := -2; z := 3";

#[test]
fn signs_and_parities() {
    let right = "x=0+ y=- z=+ ¦ y=- z=+ x=+0 ¦ [x ↦ {0, +}; y ↦ {-}; z ↦ {+}] ¦ (x,0+) (y,-) (z,+)
        x=>=0, y=<0, z=>0 ¦ x >= 0, y < 0, z > 0 ¦ x = zero or positive y = neg z = pos ¦ x:0+ z:+ y:-.
        x={zero, pos}, y=minus, z=plus ¦ x=0 or +, y=-, z=+ ¦ x=nonneg y=- z=+ ¦ <x=0+, z=+, y=->";
    check(SIGNED, "SIGN_exit(3)", Right, right);
    check(SIGNED, "SIGN_exit(3)", Wrong, "x=0 y=- z=+ ¦ x=0+ y=+ z=- ¦ x=0+ y=- z => 0");
    check(
        SIGNED,
        "PARITY_exit(3)",
        Right,
        "y even, z odd ¦ [y ↦ even; z ↦ {odd}] ¦ y is even z is odd ¦ y=E z=o ¦ x={even, odd} y=e z=O",
    );
    check(SIGNED, "PARITY_exit(3)", Wrong, "y={even, odd} z=odd");
}

#[test]
fn intervals() {
    let program = "assume i >= 0 and i < 20; j := 5";
    let right = "i=[0,19] j=5 ¦ [i ↦ [0, 19]; j ↦ [5]] ¦ i in [0;19], j in [5,5] ¦ i [0,19] j [5,5]
        (i, [0..19]) (j, 5)";
    check(program, "INTERVAL_exit(2)", Right, right);
    check(program, "INTERVAL_exit(2)", Wrong, "i=[0,20] j=5 ¦ top");
    check(program, "INTERVAL_exit(2)", Unreadable, "i={0,19} j=5 ¦ i=0,19 j=5 ¦ i=[0-19] j=5");
}

#[test]
fn open_ends_and_other_names_of_values() {
    let right = "i=[0,20) ¦ {i=(-1,20)} ¦ {i=[0,20[, n=T} ¦ i ∈ ]-1,19] ¦ i=0..19 ¦ i=[0...19] ¦ i=[0 19] ¦ i={0..19}";
    check("assume i >= 0 and i < 20; n := n", "INTERVAL_entry(2)", Right, right);
    check("assume i >= 0 and i < 20", "INTERVAL_exit(1)", Wrong, "i=[0,19) ¦ i=(0,20) ¦ i=[0,21)");
    check("i := 19", "INTERVAL_exit(1)", Right, "i=(18,20) ¦ i = + 19");
    check("i := 19", "INTERVAL_exit(1)", Unreadable, "i=[19,19) ¦ i=1 9");
    check("i := 19", "INTERVAL_exit(1)", Wrong, "i=[1 9]");
    check(
        "assume i < 0",
        "INTERVAL_exit(1)",
        Right,
        "i=(-∞,0) ¦ i=]-inf,0[ ¦ i=[- oo, - 1] ¦ i=-inf..-1",
    );
    check("assume i < 0", "INTERVAL_exit(1)", Right, r"i \in [-\infty, -1]");
    check(SIGNED, "SIGN_exit(1)", Right, "x=[0,+] ¦ x=0/+ ¦ x=non-negative");
    check(SIGNED, "CP_exit(3)", Right, "x=NAC y=-2 z=+3");
}

#[test]
fn the_values_of_a_written_domain() {
    let program = "//@ domain D: Z is n = 0; T is n > 0; none is n < 0\nx := 0; y := 1; z := -1";
    check(program, "D_entry(1)", Right, "⊤ ¦ top ¦ {}");
    let right = "x=Z y=T z=none ¦ (x=Z, y=T, z=none) ¦ [x |-> Z; y |-> T; z |-> none]. ¦ (x,Z) (y,T) (z,none)";
    check(program, "D_exit(3)", Right, right);
    check(program, "D_exit(3)", Wrong, "x=Z y=top z=none ¦ x=Z y=T ¦ x=Z y=T z=N");
}

#[test]
fn the_values_of_calls() {
    let program = "int f(int a, int b) { return a; }\nint main() { print(f(1, 2) + y); }";
    let blank = sheet::blank(&snapshot(program), analysis("lv")).unwrap();
    let open = apply(program, &[blank]);
    let fill = sheet::fill(&snapshot(&open), analysis("lv")).unwrap();
    let filled = apply(&open, &fill);
    assert!(filled.contains("{f(1,2), y}"), "{filled}");
    let retyped = snapshot(&filled.replace("{f(1,2), y}", "[y f(1, 2)];"));
    assert_eq!(Marking::of(&retyped).unwrap().grade().wrong, 0);
}

#[test]
fn other_brackets_and_separators_change_no_verdict() {
    let mut wrong = 0;
    for_programs(100, |_, text, random| {
        let analysis = random.pick(REGISTRY);
        let blank = apply(text, &[sheet::blank(&snapshot(text), analysis).unwrap()]);
        let mut edits = sheet::fill(&snapshot(&blank), analysis).unwrap();
        let answers = Vec::from_iter(edits.iter().map(|edit| edit.text.to_string()));
        let verdicts = |edits: &[_]| {
            let snapshot = snapshot(&apply(&blank, edits));
            let marking = Marking::of(&snapshot).unwrap();
            Vec::from_iter((0..answers.len()).map(|claim| marking.verdict(claim)))
        };
        // The answer to another question is often wrong.
        let swapped = edits.iter_mut().filter(|_| random.one_in(3));
        swapped.zip(answers.iter().rev()).for_each(|(edit, other)| edit.text = other.into());
        let expected = verdicts(&edits);
        wrong += Wrong.count(&expected);
        for edit in &mut edits {
            let Some(inside) = edit.text.strip_prefix('{').and_then(|t| t.strip_suffix('}')) else {
                continue;
            };
            let around = [("[", "]"), ("(", ")"), ("", ""), ("? {", "};"), ("{ ", " }.")];
            let ((open, close), gap) = (random.pick(&around), random.pick(&[";", ",", " ; ", " "]));
            // Only a separator keeps `a+b -c` apart.
            let gap = if inside.contains(", -") { "," } else { gap };
            edit.text = format!("{open}{}{close}", inside.replace(", ", gap));
        }
        assert_eq!(verdicts(&edits), expected, "{}", apply(&blank, &edits));
    });
    assert!(wrong > 50, "{wrong}");
}
