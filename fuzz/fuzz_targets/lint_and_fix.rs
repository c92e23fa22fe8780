//! The input is a program. The cursor is at its `$`, or else in its middle.

#![no_main]

libfuzzer_sys::fuzz_target!(|text: &str| {
    let cursor = text.find('$').unwrap_or(text.len() / 2);
    while_lsp::invariants::lint_and_fix(&text.replacen('$', "", 1), cursor);
});
