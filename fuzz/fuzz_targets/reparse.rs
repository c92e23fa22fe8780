//! The input is a program with an edit in it: `before$removed$inserted$after`.

#![no_main]

libfuzzer_sys::fuzz_target!(|text: &str| {
    let mut parts = text.splitn(4, '$');
    let [before, removed, inserted, after] = [(); 4].map(|()| parts.next().unwrap_or_default());
    let (old, new) = ([before, removed, after].concat(), [before, inserted, after].concat());
    while_lsp::invariants::reparse(&old, &new);
    while_lsp::invariants::reparse(&new, &old);
});
