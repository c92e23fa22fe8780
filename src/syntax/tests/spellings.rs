use super::reads_as;

#[test]
fn statements() {
    reads_as("x = 1; x ≔ 2; x ← 3; int x = 4", "x := 1; x := 2; x := 3; x := 4");
    reads_as("x += a + b; x -= a - b; x *= 2", "x := x + (a + b); x := x - (a - b); x := x * 2");
    reads_as("read(x); input x, y; x := read", "read x; read x; read y; read x");
    reads_as("write(a); output a; assume a > 0", "print a; print a; assert a > 0");
    reads_as("var x, y; var z : nat; int w\nskip", "skip");
    reads_as("WHILE x > 0 Do SKIP", "while x > 0 do skip");
}

#[test]
fn wrappers() {
    reads_as("program p\n  var x : int;\nbegin\n  x := 1\nend", "x := 1");
    reads_as("program\nint x;\nx := 1;\nend", "x := 1");
    reads_as("begin { (x := 1) } end.", "x := 1");
    reads_as("c = [x := 1]^1; [skip]^2", "x := 1; skip");
}

#[test]
fn soft_keywords_are_names_where_names_stand() {
    let snapshot = crate::testing::snapshot("output := input + end; done := output; write done");
    let blocks = snapshot.cfg().ids().map(|block| snapshot.block_text(block));
    assert_eq!(Vec::from_iter(blocks), ["output := input + end", "done := output", "print done"]);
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
