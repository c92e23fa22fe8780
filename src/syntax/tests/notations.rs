//! Which notation a file has, and how C, Python and Pascal are read. `tests/notations` has their judges.

use super::reads_as;
use crate::diagnostic::{Code, Diagnostic};
use crate::interpret::Machine;
use crate::invariants::{graph, reparse};
use crate::lints;
use crate::syntax::Notation::{self, C, Pascal, Python, Textbook};
use crate::syntax::Syntax;
use crate::testing::snapshot;
use crate::text::apply;

fn in_main(statements: &str) -> String {
    format!("int main() {{\n{statements}\n}}")
}

fn in_pascal(statements: &str) -> String {
    format!("program p;\nvar x, y, i : integer; p, q : boolean;\nbegin\n{statements}\nend.")
}

fn in_python(statements: &str) -> String {
    format!("if x > 0:\n  pass\n{statements}")
}

/// The lines of a run that reads nothing.
#[track_caller]
fn printed(text: &str) -> Vec<String> {
    let snapshot = snapshot(text);
    let (mut machine, mut lines) = (Machine::new(&snapshot), Vec::new());
    while machine.next.is_some() {
        lines.extend(machine.step(&mut std::iter::empty()).unwrap());
    }
    lines
}

#[track_caller]
fn only_message(text: &str) -> Diagnostic {
    let mut all = lints::about_reading(&snapshot(text), 9);
    assert_eq!(all.len(), 1, "{text:?} has {all:#?}");
    all.remove(0)
}

#[track_caller]
fn is_refused(text: &str, cause: &str) {
    let error = only_message(text);
    assert!(error.code.is_fatal() && error.message.contains(cause), "{text:?}: {error:?}");
}

/// It is the same program as `plain`, but its layout gets a warning.
#[track_caller]
fn misleads(text: &str, plain: &str) {
    assert_eq!(only_message(text).code, Code::AmbiguousBody);
    assert_eq!(graph(&snapshot(text)), graph(&snapshot(plain)), "for {text:?}");
}

const EXAMPLES: [(&str, Notation); 39] = [
    ("", Textbook),
    ("x := 1; y := x", Textbook),
    ("x = 1\ny = x", Textbook),
    ("read x; print x", Textbook),
    ("x = 1; y = x;", C),
    ("while (x) x--;", C),
    ("main() { output 1; }", C),
    ("#define N 3\nprint(N);", C),
    ("1: x = 1;\n2: if (x) goto 1;", C),
    ("[x = 1]^1; while [x > 0]^2 { [x--]^3; }", C),
    ("while (a) do x++; while (b);", C),
    ("x = 1; /* if a then y := 2: */ // od", C),
    ("x = 1;\nwhile\ny = 2;", C),
    ("int main() { if (x = 1) x++; }", C),
    // These are mixtures.
    ("x = 1; y := x;", Textbook),
    ("x = 1; if (x) then y = 2;", Textbook),
    ("x = 1; while (x) do x--;", Textbook),
    ("x = 1; if x > 0 { y = 2; }", Textbook),
    ("x = 1; if (x = 1) { y = 2; }", Textbook),
    ("1: x = 1;\n2: if x > 0 goto 1;", Textbook),
    ("while x > 0:\n  x := 1", Textbook),
    ("while x > 0:\n  x = 1; y = 2", Python),
    ("1: if x:\n2:   x = 1", Python),
    ("n = int(input())\nprint(n // 2);", Python),
    ("n = int( input() )\nprint(n % 2)", Python),
    ("n = input()\nn = int /* whole */ (n)", Python),
    ("#!/usr/bin/env python3\nx = -7; print(x % 3)", Python),
    ("x = -7\nprint(x % 3)", Textbook),
    ("begin case x of 1: writeln(1) end end.", Pascal),
    ("L: x = 1\ngoto L", Textbook),
    ("begin x := 1 end.", Pascal),
    ("BEGIN { don't } END\n. { the end }\n//@ LV_exit(1) = {}", Pascal),
    ("begin x := 1 end // end.", Textbook),
    ("begin while x > 0 do x := 1 od end.", Textbook),
    ("BEGIN WHILE x > 0 DO x := 1 END END.", Textbook),
    ("//@ notation: c\nx := 1", C),
    ("x = 1; y = x; //@ Notation = Textbook // as on the slides", Textbook),
    ("x = n // 2\n//@ notation: python\n//@ notation: c", Python),
    ("/*\n//@ notation: c\n*/ print \"//@ notation: c\"", Textbook),
];

#[test]
fn the_evidence_or_a_directive_decides() {
    for (text, notation) in EXAMPLES {
        assert_eq!(Syntax::parse(text).notation, notation, "{text:?}");
    }
    let error = lints::diagnostics(&snapshot("//@ notation: pascl\nskip"), &[], 9).remove(0);
    assert_eq!((error.code, &*error.fix.unwrap().text), (Code::BadDirective, "pascal"));
}

#[test]
fn an_edit_that_changes_the_notation_gives_what_parsing_does() {
    let shared = "{ x = n // 2\n% 3; -- y;\n}\n".repeat(9);
    for (old, _) in EXAMPLES {
        for (new, _) in EXAMPLES {
            reparse(old, new);
            reparse(&format!("{shared}{old}"), &format!("{shared}{new}"));
        }
    }
}

#[test]
fn an_edit_that_keeps_the_notation_stays_local() {
    let (c, pascal) = ("x = x + 1;\n".repeat(900), "x := x + 1;\n".repeat(900));
    for text in [
        in_main(&format!("{c}y = here;\n{c}")),
        in_python(&format!("{c}y = here\n{c}")),
        in_pascal(&format!("{pascal}y := here;\n{pascal}")),
    ] {
        assert!(Syntax::parse(&text).reparse(text.replace("here", "there +")).parsed < 120);
    }
}

#[test]
fn in_c_the_layout_ends_no_body() {
    reads_as(
        &in_main(
            "if (x > 5) { print(1); }\nprint(2);\n if (x > 3) { print(3); }\nelse { print(5); }",
        ),
        "if x > 5 then (print 1); print 2; if x > 3 then print 3 else print 5",
    );
    let plain = "if x then (print 1) else (print 2); print 3";
    misleads(&in_main("if (x) {\n  print(1);\n} else\n  print(2);\n  print(3);"), plain);
    reads_as(&in_main(" if (x)\n  print(1);\nelse\n  print(2);\n print(3);"), plain);
    reads_as(&in_main("if (x) {\n    print(1);\n} else {\n    print(2);\n}\n print(3);"), plain);
    reads_as("while (x)\n  x--;\n  L:\ngoto L;", "while x do (x--); L: goto L");
    is_refused(&in_main("if (x) { print(1); }\nprint(2);\nelse { print(5); }"), "has no `if`");
    is_refused(&in_main("if (x)\nprint(1); print(2);\nelse print(5);"), "has no `if`");
}

#[test]
fn a_finished_if_takes_no_else_in_any_notation() {
    reads_as(
        "if x > 5 { print 1 }\nprint 2\n if x > 3 { print 3 }\nelse { print 5 }",
        "if x > 5 then (print 1); print 2; if x > 3 then print 3 else print 5",
    );
}

#[test]
fn in_c_a_line_break_is_a_space() {
    let plain = "int f(int n) { return f(n - 1); } int main() { return 7; }";
    reads_as("int\nf\n(int n)\n{ return\n  f\n(n - 1); } int main() { return\n 7; }", plain);
    reads_as(&in_main("-- x; x\n--\n; {--x;} x -- ; --\ny;"), "x--; x--; x--; x--; y--");
    reads_as("x = 1; // joined \\ \nx = 2;\nx = 3; // last \\\n", "x := 1; x := 3");
    reads_as(&in_main("int end = 1; return\nend;"), "end := 1; return (end)");
}

#[test]
fn what_means_nothing_in_a_language_is_read_as_in_the_textbook() {
    reads_as(
        &in_main("x = 1\ny = x mod 2 -- a remark\n# so is this\n(* and this *) skip;"),
        "x := 1; y := x % 2; skip",
    );
    reads_as(
        "// a remark\nif x = 1:\n  y = x // the first one\n  y++ //@ allow: dead-assignment",
        "if x = 1 then (y := x; y++)",
    );
    reads_as(
        &in_pascal("# a remark\nif x < 1 and y < 2 then x += 1 /* c */\nprint x"),
        "if x < 1 and y < 2 then (x += 1); print x",
    );
}

#[test]
fn what_c_reads_in_another_way_is_named() {
    for (statements, cause) in [
        ("if (n = x) n++; if (n == 2) n++;", "`=` assigns"),
        ("while ((n = x) > 0) n++;", "`=` assigns"),
        ("x = !x == 1;", "negates only `x`"),
        ("if (~(x < 1)) x++;", "bits"),
        ("if (x < 1 | x > 2 && x > 3) x++;", "binds more tightly"),
        ("x = 010;", "stands for 8"),
        ("while (scanf(\"%d\", &n) == 1) n++;", "can only start a statement"),
        ("int y = 0x10;", "decimal digits"),
        ("x = 0x1F;", "decimal digits"),
        ("bool b = 5;", "`bool`"),
        ("bool b = true; b += 1;", "`bool`"),
        ("bool b; scanf(\"%d\", &b);", "`bool`"),
        ("printf(\"%s\", x);", "`%s`"),
        ("printf(\"%d %d\", x);", "for 2 numbers, not for 1"),
        (r#"printf("\\x\x41");"#, r"escape `\x`"),
        ("printf(x);", "starts with a format"),
        ("scanf(\"%d,%d\", &x, &y);", "other text"),
        ("scanf(\"%d\", &x, &y);", "for 1 number, not for 2"),
        ("#ifdef DEBUG\nprint(1);\n#endif", "`#ifdef`"),
        ("# if 0\nprint(1);\n# endif", "`#if`"),
        ("#define TWICE(x) x + x\nx = TWICE(1);", "`#define TWICE(x) x + x`"),
        ("#define N 3\nN = 4;", "made this name a number"),
        ("int mod = 5;", "`mod` is a keyword"),
        ("int skip;", "`skip` is a keyword"),
        ("int sum = 0, mod = 7;", "`mod` is a keyword"),
        ("int a, until = 1;", "`until` is a keyword"),
        ("#define N 010\nx = N;", "stands for 8"),
        ("while (x > 0);", "ends a body that has nothing in it"),
        ("scanf(\"%d\", x);", "needs the address"),
        ("x <<= 1;", "no shifts"),
        ("x = (int) y;", "no casts"),
        ("x = abs(y);", "no procedure is named `abs`"),
        ("cout << x;", "`cout` is not part"),
        ("typedef int number;", "`typedef` is not part"),
        ("int a[n];", "size of an array"),
    ] {
        is_refused(&in_main(statements), cause);
    }
    let arguments = only_message("int main(int argc, char *argv[]) { return 0; }");
    assert!(arguments.help.unwrap().contains("`int main()`"));
    is_refused("bool f(int n) { return n; } int main() { f(1); }", "`bool`");
    is_refused("int main() { f(2); } void f(bool b) {}", "`bool`");
    reads_as(
        &in_main("{ bool b = 1, c = b; b = x < 07; } { int b = 5; }"),
        "b := 1; c := b; b := x < 7; b := 5",
    );
}

#[test]
fn the_library_of_c() {
    reads_as(
        "#include <stdio.h>\n#define N 3 // cells\n#define M /* a\nb */ (-1)\nint a[N] = {N, M,};\n\
         int main() { scanf(\"%d %ld\", &x, &a[2]); printf(\"%d\\n\", x * N); printf(\"%d%% of %i\\n\", x, M); }",
        "main() { a[0] := 3; a[1] := -1; read x, a[2]; print x * 3; print x, \"% of \", -1 }",
    );
}

#[test]
fn what_python_reads_in_another_way_is_named() {
    for (statements, cause) in [
        ("while x:\n  if y:\n    x = 1\nelse:\n  x = 2", "`while … else`"),
        ("while x:\n  if y: break\n  x = 1\nelse: x = 2", "`while … else`"),
        ("y = x // 2 ** 2", "no powers"),
        ("y = 0 or 5", "may give the value of `0`"),
        ("print(x > 0 and y)", "may give the value of `y`"),
        ("a = [1, 5]", "lists"),
        ("a = [0] * 3", "lists"),
        ("print([1, 5])", "lists"),
        ("++x", "changes nothing"),
        ("n = int(input(\"n: \"))", "no prompt"),
        ("print(f\"x is {x}\")", "values put into it"),
        ("print(\"x is {}\".format(x))", "values put into it"),
        ("print(x, end=\" \")", "no `end=`"),
        ("if x in (1, 5): pass", "no operator `in`"),
        ("import math", "`import` is not part"),
        ("mod = 3", "`mod` is a keyword"),
        ("y = x -- 1", "two minus signs"),
        ("if x < 1 & y < 2: pass", "binds more tightly"),
        ("y = (x\n  // 2\n  + 1)", "read as a comment"),
        ("y = x\n- 1", "not a statement"),
    ] {
        is_refused(&in_python(statements), cause);
    }
    reads_as(
        "n = int(input())\nif n or (x and \\\n y):\n  y = (n\n    + 1)\n  print('a # b', n and x > 0)",
        "read n; if n or (x and y) then (y := n + 1; print \"a # b\", n and x > 0)",
    );
}

#[test]
fn python_rounds_down() {
    let text = in_python("x = -7\nx %= 3\nprint(x, -7 // 2, 7 // -2, 7 % -3, 9 // 2 == 4, -7 / 2)");
    assert_eq!(printed(&format!("x = 0\n{text}")), ["2 -4 -4 -2 1 -3"]);
}

#[test]
fn pascal_is_read_as_pascal() {
    assert_eq!(printed("procedure p; begin writeln(1) end; begin end."), [""; 0]);
    let plain = "if x > 0 then (write 1); write 2";
    misleads(&in_pascal("if x > 0 then\n  write(1);\n  write(2);"), plain);
    reads_as(&in_pascal("if x > 0 then write(1); write(2)"), plain);
    reads_as(&in_pascal("{ x := x + 1; } {x > 0} x := X div 2; writeln(x)"), "x := x / 2; print x");
    reads_as(
        "program p(input, output); const a = 1; b = 2; var Sum : longint; done : boolean;\n\
         procedure Add(n : integer); begin sum := SUM + N end; begin add(B) end.",
        "var Sum; a := 1; b := 2; proc Add(n) is Sum := Sum + n end; Add(b)",
    );
    reads_as(
        "procedure Go; begin x := 1 end; begin go; GO end.",
        "proc Go is x := 1 end; Go(); Go()",
    );
    reads_as(
        "var x; begin ? x; if odd x + 1 then ! x; while x # 0 do x := 0 end.",
        "read x; if (x + 1) % 2 != 0 then (print x); while x != 0 do x := 0",
    );
    reads_as(
        "function odd(n : integer) : integer; begin return n end; begin x := odd(1) end.",
        "fun odd(n) is return n end; x := odd(1)",
    );
}

#[test]
fn what_pascal_reads_in_another_way_is_named() {
    for (statements, cause) in [
        ("for i := 1 to x do x := x - 1", "bound once"),
        ("for i := 1 to 2 * X do begin y := 1; readln(x) end", "bound once"),
        ("for i := 1 to i + 1 do y := 1", "bound once"),
        ("for i := 1 to 3 do y := 1; writeln(i)", "no defined value"),
        ("writeln(x:4)", "widths"),
        ("x := x and 6", "bits"),
        ("if not x then y := 1", "bits"),
        ("if not x = 0 then y := 1", "negates only `x`"),
        ("p := p = q and q", "binds more tightly"),
        ("{$IFDEF DEBUG} x := 1 {$ENDIF}", "`{$ifdef}`"),
        ("(*$ifdef DEBUG*) x := 1 (*$endif*)", "`{$ifdef}`"),
        ("for i := 1 to 3 do ; x := 1", "ends a body that has nothing in it"),
        ("if x in [1, 3] then y := 1", "no operator `in`"),
        ("x := x shl 1", "no shifts"),
    ] {
        is_refused(&in_pascal(statements), cause);
    }
    let with_calls = "var n, i : integer; procedure less; begin n := n - 1 end;\nbegin for i := 1 to n do less() end.";
    is_refused(with_calls, "bound once");
    let counting = "procedure p; const n : integer = 0; begin n := n + 1 end; begin p end.";
    is_refused(counting, "for the next call");
    assert_eq!(printed(&counting.replace("n := n + 1", "writeln(n)")), ["0"]);
    is_refused("var a : array[1..9] of integer; begin end.", "`array[…] of`");
    for fine in [
        "for i := 1 to x do y := i; for i := x downto 1 do y := i; x := 1",
        "for i := 1 to 9 do if p then break; y := i",
    ] {
        assert_eq!(lints::about_reading(&snapshot(&in_pascal(fine)), 9), []);
    }
}

#[test]
fn words_in_braces_get_one_message_with_a_fix() {
    let plain = "read n; write n * n";
    for text in [
        "read n;  { read number }\nwrite n * n",
        "{ doubles a number }\nread n;\nwrite n * n",
        "read n; { read the\n number }\nwrite n * n",
        "read n; { step 1 }\nwrite n * n",
        "read n; { n is positive; so go on }\nwrite n * n",
        "{ squares } read n;\nwrite n * n",
        "{ Squares a number,\n  if there is one.\n}\nread n;\nwrite n * n",
        "read n; { don't stop if n <= 0 }\nwrite n * n",
    ] {
        is_refused(text, "braces are not comments here");
        reads_as(&apply(text, &[only_message(text).fix.unwrap()]), plain);
    }
    is_refused("if n > 0 then { only when it is positive }\n  write n\nend", "not comments");
    reads_as(
        "if n then { read n } else { write n }; { write n; } { n mod 2 = 0 }",
        "if n then read n else (write n); write n; assert n % 2 = 0",
    );
}

#[test]
fn the_fix_for_an_empty_statement_keeps_its_meaning() {
    for (text, fixed) in [
        ("if (x); else x = 1;", "if (x) { } else x = 1;"),
        ("begin while p do ; x := 1 end.", "begin while p do begin end; x := 1 end."),
    ] {
        assert_eq!(apply(text, &[only_message(text).fix.unwrap()]), fixed);
        assert_eq!(lints::about_reading(&snapshot(fixed), 9), []);
    }
}

#[test]
fn a_word_of_another_notation_says_why_the_file_lacks_that() {
    let text = in_main("if x > 0 { printf(\"%d\", x); }");
    let error = only_message(&text);
    assert_eq!(error.message, "`printf` is C's, but this file is not read as C");
    assert_eq!(&text.as_str()[error.related[0].0], "if x > 0");
    let error = only_message("begin writeln(1) end;");
    assert!(error.help.unwrap().starts_with("a Pascal program ends with `end.`"));
}

#[test]
fn a_long_chain_of_arms_is_named() {
    for (first, arm) in
        [("if x = 0 then skip", " elif x = 1 then skip"), ("if (x) x++;", " else if (y) y++;")]
    {
        assert_eq!(lints::about_reading(&snapshot(&format!("{first}{}", arm.repeat(255))), 9), []);
        is_refused(&format!("{first}{}", arm.repeat(256)), "a chain of `elif` or `else if`");
    }
}

fn codes(text: &str) -> Vec<Code> {
    lints::diagnostics(&snapshot(text), &[], 9).iter().map(|finding| finding.code).collect()
}

#[test]
fn a_global_of_a_c_program_starts_at_zero() {
    let text =
        "int g, h = 2;\nvoid f() { g += h; }\nint main() { print(g); f(); print(g + input()); }";
    assert_eq!(codes(text), []);
    assert_eq!(printed(&text.replace(" + input()", "")), ["0", "2"]);
    for input in ["int g; print(g + input());", "int g; int f() { print(g + input()); }"] {
        assert_eq!(codes(input), [Code::UninitializedVariable], "{input}");
    }
}

#[test]
fn each_round_of_a_loop_declares_its_variables_anew() {
    let body = "int a[2]; a[0] += 5; print(a[0]); if (n == 1) break; n++;";
    for round in [
        "while (n < 9) { @ }",
        "do { @ } while (n < 9);",
        "for (;;) { @ }",
        "for (;; n += 0) { if (n < 9) { @ } }",
    ] {
        let text = in_main(&format!("int n = 0; {}", round.replace('@', body)));
        assert_eq!(printed(&text), ["5", "5"], "{round}");
    }
    assert_eq!(printed("for i := 1 to 2 do int a[2]; a[0] += i; print a[0] od"), ["1", "2"]);
    // The declaration is passed only once here.
    assert_eq!(
        printed("for (i = 0; i < 1; i++) { int a[1]; while (a[0] < 3) a[0]++; print(a[0]); }"),
        ["3"]
    );

    let text = "for (i = 0; i < 2; i++) { int t; if (i == 0) t = 5; print(t); }";
    assert_eq!(codes(text), [Code::UninitializedVariable]);
    assert!(std::panic::catch_unwind(|| printed(text)).is_err());
    assert_eq!(
        codes("{ int t = 5; print(t); } { int t; print(t); }"),
        [Code::UninitializedVariable]
    );
}

#[test]
fn printf_and_write_put_no_spaces_in() {
    let c = in_main("printf(\"x=%d,%ld%%\\tof\\n\\\\n\", 1, 2); printf(\"\\n\"); print(1, 2);");
    assert_eq!(printed(&c), ["x=1,2%\tof\n\\n", "", "1 2"]);
    assert_eq!(printed("x = 7\nif x:\n  print()\n  print(int(-x / 2) * 2)"), ["", "-6"]);
    let pascal = in_pascal("readln; readln(); writeln('it''s \\', 1, 2); writeln; write(3)");
    assert_eq!(printed(&pascal), ["it's \\12", "", "3"]);
}
