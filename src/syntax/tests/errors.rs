use crate::diagnostic::{Code, Diagnostic};
use crate::ide::Settings;
use crate::ide::actions::actions;
use crate::lints;
use crate::testing::{for_programs, snapshot};
use crate::text::apply;

#[track_caller]
fn only_error(text: &str) -> Diagnostic {
    let mut all = lints::diagnostics(&snapshot(text), &[], usize::MAX);
    assert_eq!(all.len(), 1, "{text:?} has {all:#?}");
    all.remove(0)
}

#[test]
fn one_mistake_gives_one_error_at_the_mistake_and_its_fix() {
    // The text, where the error is, a part of its message, and the text after the fix.
    let slips = [
        ("while x > 0 x := 1", "while x > 0", "`do` is missing", "while x > 0 do x := 1"),
        ("IF x > 0\n  y := 1", "IF x > 0", "`then` is missing", "IF x > 0 THEN\n  y := 1"),
        ("if x > 0 do y := 1", "do", "goes with `then`", "if x > 0 then y := 1"),
        ("x : = 1", ": =", "no space", "x := 1"),
        ("y ← 2; x == 1", "==", "does not assign", "y ← 2; x ← 1"),
        ("whlie x > 0 do x := 1", "whlie", "not a keyword", "while x > 0 do x := 1"),
        ("if x > 0 thn y := 1", "thn", "not a keyword", "if x > 0 then y := 1"),
        ("y := a & b", "&", "does not work on bits", "y := a and b"),
        ("assert a < b < c", "a < b < c", "chained", "assert a < b and b < c"),
        ("x := (a + b;\ny := 1", "(", "never closed", "x := (a + b);\ny := 1"),
        ("x := 1 y := 2", "y", "`;` is missing", "x := 1; y := 2"),
        ("loop: goto lop; L: skip", "lop", "no place is named", "loop: goto loop; L: skip"),
        ("x;= 1", ";=", "does not assign", "x:= 1"),
        (
            "for i := 1 to n x := i",
            "for i := 1 to n",
            "`do` is missing",
            "for i := 1 to n do x := i",
        ),
        ("for (;;) {}", "{", "is missing", "for (;;) { skip}"),
        ("x := a div 2", "div", "not a keyword", "x := a / 2"),
        ("if tt then skip", "tt", "not a truth value", "if true then skip"),
        ("skip // @ LV_exit(1) = {}", "// @", "only a comment", "skip //@ LV_exit(1) = {}"),
        ("print(n // 2)", "//", "does not divide", "print(n / 2)"),
        ("while i < n // 2 do\n  i := 1", "//", "does not divide", "while i < n / 2 do\n  i := 1"),
        ("while i # n do skip", "#", "does not compare", "while i != n do skip"),
        ("L: if i # n goto L", "#", "does not compare", "L: if i != n goto L"),
        ("L: if False x goto L", "if False", "no space", "L: ifFalse x goto L"),
        ("% demo\nu := z % live: z", "%", "starts no comment", "% demo\nu := z // live: z"),
        ("t = minus c", "minus", "not a keyword", "t = - c"),
        ("x < -1", "< -", "no space", "x <-1"),
        ("if x /= 1 then skip", "/=", "does not compare", "if x != 1 then skip"),
        ("if x =< 1 then skip", "=<", "comes first", "if x <= 1 then skip"),
        ("[skip]¹; [skip]¹", "¹", "used twice", "[skip]¹; [skip]²"),
        (
            "while x > 0 do {\n  x := 1;\ny := 2",
            "{",
            "never closed",
            "while x > 0 do {\n  x := 1;\n}\ny := 2",
        ),
        (
            "if a > 0 then skip fi;\nif b > 0 then\n  skip",
            "if",
            "never closed",
            "if a > 0 then skip fi;\nif b > 0 then\n  skip\nfi",
        ),
        (
            "skip //@ alow: dead-assignment",
            "alow",
            "not a directive",
            "skip //@ allow: dead-assignment",
        ),
    ];
    for (text, place, cause, fixed) in slips {
        let (error, snapshot) = (only_error(text), snapshot(text));
        assert_eq!(&text[error.span], place, "in {text:?}");
        assert!(error.message.contains(cause) && error.help.is_some(), "{text:?}: {error:?}");
        let [fix] = &actions(&snapshot, error.span, &Settings::default(), false)[..] else {
            panic!("no single fix for {text:?}");
        };
        assert_eq!(apply(text, &(fix.edits)().unwrap()), fixed);
    }
}

#[test]
fn a_habit_from_another_language_is_told_what_to_write() {
    for (text, help) in [
        ("x := 1; 2: y := 2", "comes first on it"),
        ("[x := 1]\n2", "`[x := 1]^3`"),
        ("skip\n3: ;", "on the line of its block"),
        ("1: [x := 2]^2", "make them equal"),
        ("if x > 0 then break", "`halt`"),
        ("goto", "the name of a place"),
        ("ifFalse x", "`goto`"),
        ("goto L", "`L:`"),
        ("skip; goto 1", "`1:`"),
        ("1: skip\n2: goto 4", "or to 3 to end"),
        ("1: if x then goto 2\n2: else\n3:   skip", "has no statement"),
        ("L: skip; L: goto L", "a name of its own"),
        ("[x := 2]₁", "`[x := 1]^3`"),
        ("[x := 2]_1", "`[x := 1]^3`"),
        ("do { x = x - 1; }", "`do … while …`"),
        ("for i := 1 do skip", "`for i := 1 to n do`"),
        ("for (i = 0; i < 9) { skip; }", "`for (i = 0; i < n; i++)`"),
        ("if a:\n  skip\nwhile b:\n  skip\nelse:\n  skip", "after the loop"),
        ("if a:\n  while b:\n    skip\n  else:\n    skip", "after the loop"),
        ("if a:\n  skip\n  else:\n    skip", "as deep as its `if`"),
        ("writeln(n)", "`print x`"),
        ("ReadLn(n)", "`read x`"),
        ("exit(0)", "`halt`"),
        ("while x do\n  skip\nenddo", "`od`"),
        ("STOP", "`halt`"),
        ("ENTRY", "first statement"),
        ("x := random(1, 2)", "`rand(1, 6)`"),
        ("x := φ(a, b)", "each branch"),
        ("long x", "`int`"),
        ("a(1) := 3", "`a[i] := …`"),
        ("x := y << 2", "power of 2"),
        ("[x > 3]^1", "`assert x > 3`"),
        ("for i from 1 to n do skip", "`for i := 1 to n do`"),
        ("for i := 1 by 1 to n do skip", "`step 2` before"),
        ("1: if x goto 1\n2: else goto 1", "if that is not taken"),
        ("x := y ** 2", "`x * x`"),
        ("read x y", "comma"),
        ("[x, A]", "`var x, …`"),
        ("a[1] := 2; x := a + a", "`a[0]`"),
        ("int a[3]; a := 1", "`a[0]`"),
        ("int a[n]", "`int a[10]`"),
        ("int a[3] = 1", "start at 0"),
        ("x = y = 0", "one assignment for each"),
        ("x = (y = 0) || z", "`==` to compare"),
        ("if !x + 1 then skip", "`!(x + 1)`"),
        ("x := (a < b) + 1", "1 or 0"),
        ("x := input(y)", "`read x`"),
        ("x := rand(6)", "`rand(1, 6)`"),
        ("a[input()] += 1", "a variable first"),
    ] {
        let error = only_error(text);
        assert!(error.help.as_ref().unwrap().contains(help), "{text:?}: {error:?}");
    }
}

#[test]
fn a_step_inside_an_expression_is_never_read_as_two_signs() {
    let spaced = only_error("y = --x");
    assert!(spaced.message.contains("comment") && spaced.message.contains("minus"));
    for text in ["x := a --b", "print(-- x)", "[y := 1+−−x]^1"] {
        let error = only_error(text);
        assert_eq!((&error.message, &error.help), (&spaced.message, &spaced.help), "{text:?}");
        assert!(["--", "−−"].contains(&&text[error.span]), "{text:?}");
    }
    for text in [
        "n = 1; if (--n == 0) { print(7); } else { print(8); }",
        "while (n-- > 0) { print(n); }",
        "y=--x;",
        "y = --x;",
        "y = x--;",
        "y = a*--(x);",
        "y = n-- - 1;",
        "y = (n)-- -1;",
        "y = a---b;",
    ] {
        assert_eq!(only_error(text).message, "`--` cannot be part of an expression", "{text}");
        assert_eq!(only_error(&format!("z := 1; {text}")).message, spaced.message, "{text}");
    }
    for text in ["while (n++ < 9) { print(n); }", "y = ++x;", "y = x++ + 1;"] {
        assert_eq!(only_error(text).message, "`++` cannot be part of an expression");
    }
}

#[test]
fn square_brackets_around_too_much_are_one_mistake() {
    for text in [
        "[x := 1; y := 2]^1",
        "[x := 1\ny := 2\nz := 3]¹",
        "[(x := 1; y := 2)]^1",
        "[while x > 0 do\n  y := 1]^1",
    ] {
        let error = only_error(text);
        assert!(error.message.contains("just one") && &text[error.span] == text, "{error:?}");
    }
    let apart = snapshot("[x := 1;\n[skip]^2;\ny := 2]^3");
    assert_eq!(apart.syntax.errors.len(), 2);
}

#[test]
fn a_construct_of_another_dialect_is_named_once() {
    for (text, name) in [
        ("DEFINE F AS\n  b := a\nEND\nx := F(1)", "`define`"),
        ("p = malloc(4); q = malloc(8)", "pointers"),
        ("int A[9][9];\nA[1][2] := 2;\nx := A[i][j]", "arrays of arrays"),
        ("if x > 0 and input() > 0 then skip", "input on the right"),
        ("if x > 0 or input > 0 then output 1", "input on the right"),
        ("try:\n  x = 1\nexcept:\n  x = 2", "exceptions"),
        ("def f(x):\n  x = 1", "`def`"),
        ("for i in range(9):\n  x = i", "`range`"),
        ("p = &x; *p = 1; y = *p + 1", "pointers"),
        ("x = p->next", "pointers"),
        ("r.f := 1; x := r.f", "records"),
        ("float f; x : real; y = 1.5; z = (double) x", "floating point"),
        ("s := \"a\"", "strings"),
        ("; from a.c (line 1)\nx = 1\n; so is this", "start with `;`"),
        ("spawn x = 1", "threads"),
        ("invariant i >= 0", "invariant"),
        ("while (i < 9) where t is (9 - i); inv is (i >= 0) do i := i + 1 od", "invariant"),
        ("x = a > b ? a : b", "`?` and `:`"),
        ("f(p) { return (*p) + 1; }", "pointers"),
        ("x := (*p) + 1; y := (**q) (* a remark *)", "pointers"),
        ("x := (*p + 1)", "pointers"),
        ("do x > 0 -> x := x - 1 od", "guarded commands"),
        ("assert forall i. a[i] > 0", "quantifiers"),
        ("x := a[i, j]", "arrays of arrays"),
        ("try x := 1 / y catch x := 0", "exceptions"),
    ] {
        let error = only_error(text);
        assert_eq!(error.code, Code::UnsupportedConstruct, "{text:?}");
        assert!(error.message.contains(name), "{text:?}: {}", error.message);
    }
}

#[test]
fn a_test_in_the_place_of_a_statement_suggests_assert() {
    for text in ["if c then {x >= y} else x := 1", "while (c) {x >= y}"] {
        assert!(only_error(text).help.unwrap().contains("`assert x >= y`"));
    }
}

#[test]
fn a_half_typed_program_that_took_a_loops_end_has_no_dead_store() {
    // The `if` is still open, so `x := 1` may yet be read after it.
    let text = "program p\n  x := 1\n  if a > 0 then\n    while a > 0 do\n      a := a - 1\n    \
        end\n    x := 2\n    y :=";
    let findings = lints::diagnostics(&snapshot(text), &[], usize::MAX);
    assert_eq!(Vec::from_iter(findings.iter().map(|finding| finding.code)), [Code::SyntaxError]);
}

#[test]
fn a_half_typed_program_has_no_dead_store_that_the_whole_lacks() {
    for_programs(40, |_, text, _| {
        let findings = |text: &str| lints::diagnostics(&snapshot(text), &[], usize::MAX);
        let whole = findings(text);
        let is_broken = |&end: &usize| !snapshot(&text[..end]).syntax.errors.is_empty();
        for end in text.char_indices().map(|(end, _)| end).filter(is_broken) {
            for finding in findings(&text[..end]) {
                let is_true =
                    whole.iter().any(|f| (f.code, f.span) == (finding.code, finding.span));
                let is_false = finding.code == Code::DeadAssignment && !is_true;
                assert!(!is_false, "{finding:?} in:\n{}", &text[..end]);
            }
        }
    });
}
