use super::reads_as;
use crate::invariants::graph;

#[test]
fn statements() {
    reads_as("x = 1; x ≔ 2; x ← 3; int x = 4", "x := 1; x := 2; x := 3; x := 4");
    reads_as("x += a + b; x -= a - b; x *= 2", "x := x + (a + b); x := x - (a - b); x := x * 2");
    reads_as("read(x); input x, y; x := read", "read x; read x; read y; read x");
    reads_as("write(a); output a", "print a; print a");
    reads_as("var x, y; var z : nat; int w\nskip", "skip");
    reads_as("WHILE x > 0 Do SKIP", "while x > 0 do skip");
}

#[test]
fn an_assumption_keeps_its_word() {
    let snapshot =
        crate::testing::snapshot("x := 0; ASSUME [x > 0]^2; [assume x > 1]^3; assert assume");
    let blocks = Vec::from_iter(snapshot.cfg().ids().map(|block| snapshot.block_text(block)));
    assert_eq!(blocks[1..], ["assume x > 0", "assume x > 1", "assert assume"]);
    let mut machine = crate::interpret::Machine::new(&snapshot);
    let failure = [(); 2].map(|()| machine.step(&mut std::iter::empty()).err());
    assert!(
        matches!(&failure, [None, Some(own)] if own.message.contains("outside this assumption"))
    );
}

#[test]
fn wrappers() {
    reads_as("program p\n  var x : int;\nbegin\n  x := 1\nend", "x := 1");
    reads_as("program\nint x;\nx := 1;\nend", "x := 1");
    reads_as("begin { (x := 1) } end", "x := 1");
    reads_as("c = [x := 1]^1; [skip]^2", "x := 1; skip");
}

#[test]
fn soft_keywords_are_names_where_names_stand() {
    let snapshot = crate::testing::snapshot("output := input + end; input := output; write done");
    let blocks = snapshot.cfg().ids().map(|block| snapshot.block_text(block));
    assert_eq!(Vec::from_iter(blocks), ["output := input + end", "input := output", "print done"]);
}

#[test]
fn comments() {
    reads_as("x := /* a */ 1 (* b *) + {- c -} 2 -- d\n# e\n// f", "x := 1 + 2");
    reads_as("x := a--b", "x := a - (-b)");
    reads_as("x := a--(b); y := (--5); z := -(-c)", "x := a - (-b); y := -(-5); z := - -c");
    reads_as("// a\u{c}b\u{2028}c\nskip", "skip");
}

#[test]
fn labels() {
    let plain = "[skip]^3; [skip]^5; [skip]^12; [skip]^7; [skip]^8; [skip]^9";
    reads_as("[skip]^3; [skip]^{5}; [skip]¹²; [skip]7; [skip] [8];\nskip (9)", plain);
}

#[test]
fn a_comment_in_a_label_is_no_part_of_its_number() {
    let text = "[skip] [/* 1 */ 5]; [skip] [6 (* 1234567890 *)];\nskip (7 // 2\n)";
    let snapshot = crate::testing::snapshot(text);
    assert!(!snapshot.has_errors());
    assert_eq!(Vec::from_iter(snapshot.cfg().ids().map(|b| snapshot.cfg().label(b))), [5, 6, 7]);
}

#[test]
fn precedence() {
    reads_as("assert !a < b || c = d && true", "assert (not (a < b)) or ((c = d) and true)");
    reads_as("x := -a * b - c - d mod e", "x := (((-a) * b) - c) - (d % e)");
}

#[test]
fn text_from_a_pdf() {
    reads_as("if\u{a0}x ≠ 0 then ﬁb := 𝑥 – 1 ﬁ", "if x != 0 then fib := x - 1");
    reads_as("größe := y₁ + x’", "größe := y₁ + x'");
}

#[test]
fn steps_and_arrows() {
    reads_as("x++; ++x; x--; --x", "x := x + 1; x := x + 1; x := x - 1; x := x - 1");
    reads_as("y = a\n++x\ny = a\n--x;", "y := a; x := x + 1; y := a; x := x - 1");
    reads_as("x /= a + 1; x %= 2", "x := x / (a + 1); x := x % 2");
    reads_as("x <- -1; [y<-x]^2; if x <-1 then nop", "x := -1; y := x; if x < -1 then skip");
    reads_as("print--5; print--; [nop++]^3", "print - -5; print -= 1; nop += 1");
}

#[test]
fn declarations() {
    reads_as("int x = 1, y, z = x;\nvar u := 2, v := 3", "x := 1; z := x; u := 2; v := 3");
    reads_as("x : int\ny, z : bool; w : nat = 2; bool b; low int l", "w := 2");
    reads_as("const c = 4; const int d = 5; var int", "c := 4; d := 5");
}

#[test]
fn more_words_close_a_loop() {
    let plain = "while x > 0 do x := 1; y := 2 od; skip";
    for closer in ["endw", "ENDWH", "end while"] {
        reads_as(&format!("while x > 0 do x := 1; y := 2 {closer}; skip"), plain);
    }
}

#[test]
fn every_later_keyword_is_still_a_name() {
    for (word, _) in crate::syntax::WORDS {
        let text = format!(
            "read {word}\n{word} := {word} + 1\n[{word} = 2]^3 {word} *= {word}\n\
             while {word} > {word} do x :=\n  {word}\nprint {word}, -{word}"
        );
        let plain = crate::testing::snapshot(&text.replace(word, "v"));
        let (blocks, edges) = graph(&plain);
        let renamed = blocks.into_iter().map(|(label, block)| (label, block.replace('v', word)));
        let snapshot = crate::testing::snapshot(&text);
        assert!(!snapshot.has_errors(), "{text}");
        assert_eq!(graph(&snapshot), (renamed.collect(), edges));
    }
}

#[test]
fn truth_values_are_stored_and_numbers_are_tested() {
    let text =
        "b = x == y; b ← x = y; b := ¬ p ∨ q; b = (a < b) != true; while x - 1 do print x > 0";
    let snapshot = crate::testing::snapshot(text);
    let blocks = Vec::from_iter(snapshot.cfg().ids().map(|block| snapshot.block_text(block)));
    let meant = "b := x = y; b := x = y; b := not p or q; b := (a < b) != true; x - 1; print x > 0";
    assert_eq!(blocks.join("; "), meant);
}

#[test]
fn arrays() {
    reads_as(
        "a[i] = a [j + 1]; a[i]++; --a[0]; a[i--1] <- 2",
        "a[i] := a[j+1]; a[i] += 1; a[0] -= 1; a[i - -1] := 2",
    );
    reads_as(
        "read a[i], x; a[1] := read; [ready[0] := 1] [4]",
        "read a[i]; read x; read a[1]; ready[0] := 1",
    );
    reads_as("output[1] := 2; low[0] := input[1]", "output[1] = 2; low[0] = input[1]");
    let syntax = crate::syntax::Syntax::parse(
        "int a[2], x; int[3] b, c; d, e : int[4]; var f; f[1] := 0; bool[] g",
    );
    let size = |name| {
        Some(
            syntax
                .arrays
                .get(&crate::syntax::Variable::global(name))?
                .size
                .as_ref()
                .map_or(0, |n| n.try_into().unwrap()),
        )
    };
    let sizes = [Some(2), None, Some(3), Some(3), Some(4), Some(4), Some(0), Some(0)];
    assert_eq!(
        (["a", "x", "b", "c", "d", "e", "f", "g"].map(size), syntax.errors),
        (sizes, vec![])
    );
}

#[test]
fn unknown_values() {
    reads_as(
        "x := input(); y := READ() + 1; x = [a, b + 1]",
        "read x; y := input() + 1; x := rand(a, b + 1)",
    );
    reads_as(
        "havoc x, a[1]; c = [0, 1] * [-1, c]",
        "x := ?; a[1] := ?; c := rand(0, 1) * rand(-1, c)",
    );
    reads_as(
        "while * do skip\nif not brandom then skip\nif (*) then skip",
        "while ? do skip\nif not ? then skip\nif ? then skip",
    );
    assert_eq!(
        graph(&crate::testing::snapshot("read brandom; if brandom then skip")).0[1].1,
        "brandom"
    );
    reads_as("x := 1 (*) a comment *)", "x := 1");
}

#[test]
fn a_bare_input_is_read_in_only_where_it_is_no_variable() {
    for output in ["output", "print"] {
        let text = format!("a = input + 1; b = input; {output} a - b");
        reads_as(&text, "a := input() + 1; read b; print a - b");
    }
    reads_as("while (input) x := read + 1", "while input() do x := input() + 1");
    reads_as("read := 1; x := read", "read := 1; x := (read)");
    for variable in [
        "var input; a = input + input; output a",
        "a = input + input; input = 2; output a",
        "a = input[0] + input[1]; output a",
        "a = input + input; output a //@ inputs: b, input",
    ] {
        let snapshot = crate::testing::snapshot(variable);
        assert!(snapshot.cfg().terms.variable("input").is_some(), "{variable}");
        assert_eq!(crate::lints::about_reading(&snapshot, 1), [], "{variable}");
    }
}

#[test]
fn assertions_in_braces() {
    reads_as("{x = 0}\nx := x + 1\n{x = 1}", "assert x = 0; x := x + 1; assert x = 1");
    reads_as(
        "{true} skip {(x > 1) and y = 2}; { [-x = 1]^7 } assert [x = 1]^4",
        "assert true; skip; assert x > 1 and y = 2; [assert -x = 1]^7; [assert x = 1]^4",
    );
    let plain = "while x do (assert x = y; x := 1); skip";
    reads_as("while x do {x = y} x := 1 od; skip", plain);
    reads_as("while x do {x = y}\n  x := 1\nskip", plain);
    reads_as("while x do {x == y} x := 1\nskip", plain);
    reads_as("x = 1; {x >= y}", "x := 1; assert x >= y");
    // All of a body, or in C.
    reads_as(
        "y := 1; if y then {x = 0} else {x = 1}\nwhile y {y = 0}",
        "y := 1; if y then x := 0 else x := 1\nwhile y do y := 0",
    );
    reads_as("y = 1; {x = 0}", "y := 1; x := 0");
}

#[test]
fn a_percent_sign_starts_a_comment_where_it_cannot_be_a_remainder() {
    reads_as("% two steps\nx := 10 % the first\n% init\ny := x mod 2", "x := 10; y := x % 2");
    reads_as("x := 10\n% init\n  % if it is done\ny := 2", "x := 10; y := 2");
    reads_as(
        "%% steps\n[x := a % b]^1 % init\ny := x; % 2\nskip % x",
        "x := a mod b; y := x; skip",
    );
    reads_as("/* a\n% b c */ x := 10 % y", "x := 10 % y");
}

#[test]
fn a_declaration_in_brackets_hides_an_outer_variable() {
    reads_as(
        "int x = 1; if (n > 0) { int x = x + 1; print(x); } print(x);",
        "x := 1; if n > 0 then (x' := x + 1; print x'); print x",
    );
    reads_as(
        "x := x'; begin var x; x := 1; (var x; x := 2); x++ end",
        "x := x'; x'' := 1; x''' := 2; x''++",
    );
    reads_as(
        "i = 5; for (int i = 0; i < 2; i++) { a[i] = i; } print(i);",
        "i = 5; for (i' = 0; i' < 2; i'++) { a[i'] = i'; } print(i);",
    );
    reads_as("{ int t = 5; } { int t; print(t); }", "t := 5; print t'");
    reads_as("{ int t = 5; } int t; print(t);", "t := 5; print t'");
    reads_as("{ int a[2]; a[0] = 1; } { int a = 2; }", "a[0] := 1; a' := 2");
    reads_as(
        &"{ int t; print(t); }".repeat(5),
        "print t; print t'; print t''; print t'''; print t'4",
    );
    // Nothing can tell apart two that are declared with values.
    reads_as(
        "if (c) { int t = 1; } else { int t = 2; } print(t);",
        "if c then (t := 1) else (t := 2); print t",
    );
    reads_as("begin read x; int x = 1; var x; print x end", "read x; x := 1; print x");
}
