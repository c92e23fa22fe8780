//! Programs on which something is easily quadratic. Each is made from its number of blocks.

use crate::programs::{Language, MARK, tidy};

pub type Shape = fn(usize) -> String;

/// With a `MARK` in front, to be edited.
pub fn awkward() -> Vec<(&'static str, String)> {
    let constants = lines(5_000, |i| format!("c{i} := {i};\nif a < c{i} then\n  a := a + c{i};\n"));
    let one_line = lines(10_000, |i| format!("a{0} := a{0} + a{1}; ", i % 40, i % 37));
    let shapes = [
        ("20,000 distinct variables", distinct_variables(20_000)),
        ("5,000 known constants, each in a test", constants),
        ("2,000 constants that a loop loses one by one", lost_constants(4_000)),
        ("990 such constants, with the findings of intervals", lost_constants(1_980)),
        ("200 nested loops, 10,000 blocks", nested_loops(10_000)),
        ("a listing of 10,000 lines, with jumps all over", listing(10_000)),
        ("5,000 loops of jumps, each overlapping the next", overlapping_loops(10_000)),
        ("10,000 blocks on one line", one_line),
        ("10,000 statements, all dead", all_dead(10_000)),
        ("10,000 statements, all broken", lines(10_000, |i| format!("x := {i} +;\n"))),
    ];
    shapes.map(|(name, text)| (name, format!("v0 := {MARK};\n{text}"))).into()
}

pub fn for_intervals() -> [(&'static str, Shape); 4] {
    [
        ("an ordinary program", |blocks| tidy(blocks, Language::While)),
        ("counting loops, each with new variables", counting_loops),
        ("a listing, with jumps all over", listing),
        ("loops of jumps, each overlapping the next", overlapping_loops),
    ]
}

/// Two loops deep, and every variable has bounds.
fn counting_loops(blocks: usize) -> String {
    lines(blocks / 8, |k| {
        let inner = format!("while j{k} < i{k} do (s{k} := s{k} + j{k}; j{k}++)");
        format!("i{k} := 0; s{k} := 0;\nwhile i{k} < {k} + 9 do (j{k} := 0; {inner}; i{k}++);\n")
    })
}

/// Nothing is printed, so the last assignment is dead, and then the one before it.
pub fn distinct_variables(blocks: usize) -> String {
    lines(blocks, |i| format!("x{} := x{i} + {};\n", i + 1, i % 7))
}

pub fn all_dead(blocks: usize) -> String {
    lines(blocks, |i| format!("x := {i};\n"))
}

/// Each time round the loop, one more constant becomes ⊤.
pub fn lost_constants(blocks: usize) -> String {
    lines(blocks / 2, |i| format!("c{i} := 0;\n"))
        + "while a > 0 do\n"
        + &lines(blocks / 2, |i| format!("  c{i} := c{};\n", i + 1))
}

/// Each test is decided only when the branch before it has been dropped.
pub fn chained_tests(blocks: usize) -> String {
    let link = |i| format!("if x{i} > 0 then x{0} := 1 else x{0} := 0;\n", i + 1);
    format!("x0 := 1;\n{}print x{}\n", lines(blocks / 3, link), blocks / 3)
}

fn nested_loops(blocks: usize) -> String {
    lines(blocks / 50, |i| {
        let margin = " ".repeat(i);
        let body = lines(49, |j| format!("{margin} a{0} := a{0} + a{1};\n", (i + j) % 40, j % 37));
        format!("{margin}while a{} < {i} do\n{body}", i % 40)
    })
}

fn listing(blocks: usize) -> String {
    lines(blocks, |i| match (i + 2, i % 40, i % 37) {
        (line, x, y) if i % 6 == 0 => {
            format!("{line}: if a{x} < a{y} goto {}\n", i * 7_919 % blocks + 2)
        }
        (line, x, y) => format!("{line}: a{x} := a{x} + a{y}\n"),
    })
}

/// Each variable is live in all of them.
fn overlapping_loops(blocks: usize) -> String {
    let link =
        |i: usize| format!("L{i}: x{i} := x{} + 1\nif c goto L{}\n", i + 1, i.saturating_sub(1));
    lines(blocks / 2, link) + "print x0\n"
}

fn lines(count: usize, line: impl Fn(usize) -> String) -> String {
    (0..count).map(line).collect()
}
