//! The input is a file with analyses of its own. If it has no `//@`, each line gets one, and a
//! program with every kind of block is added.

#![no_main]

const PROGRAM: &str = "proc p(val u, res r) is r := u + g; if r > 0 then call p(r - 1, r) fi end;
read x; while x < g + 1 do a[x] := x * 2; call p(x, y); assert y > 0; x := input + y od; print x";

libfuzzer_sys::fuzz_target!(|text: &str| {
    let file = match text.contains("//@") {
        true => text.to_owned(),
        false => text.lines().map(|line| format!("//@ {line}\n")).collect::<String>() + PROGRAM,
    };
    while_lsp::invariants::written_analyses(&file);
});
