//! Programs with analyses of their own: some as a course would have them, and some meant to be slow.

use crate::programs::{Language, MARK, tidy};
use crate::shapes::distinct_variables;

const MODELS: [&str; 10] = [
    "definite-assignment",
    "strongly-live-variables",
    "zero",
    "live-variables",
    "available-expressions",
    "reaching-definitions",
    "very-busy-expressions",
    "tainted-variables",
    "dominators",
    "post-dominators",
];

/// The lines of a file in `examples/analyses` that define its analysis.
fn model(name: &str) -> String {
    let path = format!("{}/examples/analyses/{name}.while", env!("CARGO_MANIFEST_DIR"));
    let text = std::fs::read_to_string(path).unwrap();
    let lines = text.lines().skip_while(|line| !line.starts_with("//@"));
    lines.take_while(|line| !line.is_empty()).map(|line| format!("\n{line}")).collect()
}

/// As many as a file may have, each with the longest rules that are not kill and gen.
fn longest_rules(over: &str, leaf: &str) -> String {
    let set = format!("S{}", format!(" ∪ S ∩ {leaf}").repeat(48));
    let patterns =
        ["x := a", "x[i] := a", "read x", "print a", "test b", "assert b", "call a", "any"];
    let rules = patterns.map(|pattern| format!("\n//@ {pattern} -> {set}")).concat();
    (0..32).map(|n| format!("\n//@ analysis A{n}: forward, union over {over}{rules}")).collect()
}

/// Their lines are right, so that no counterexample ends the search.
fn largest_domains() -> String {
    let condition = |n: usize| format!("n * n{} >= -{}", " + n * n * 7".repeat(12), 1_000 * n);
    let values: String = (0..16).map(|n| format!("\n//@ V{n} is {}", condition(n))).collect();
    let lines: String = (0..120).map(|n| format!("\n//@ V{} * _ = V0", n % 16)).collect();
    (0..32).map(|n| format!("\n//@ domain D{n}:{values}{lines}")).collect()
}

pub fn all() -> Vec<(&'static str, String)> {
    let (small, large) = (tidy(100, Language::While), tidy(10_000, Language::While));
    let ten = MODELS.map(model).concat();
    let chain: String = (0..10_000).map(|n| format!("x{n} := x{};\n", n + 1)).collect();
    let chain = format!("v0 := {MARK}; read x10000; while x0 > 0 do\n{chain}skip od");
    let distinct = format!("v0 := {MARK};\n{}", distinct_variables(20_000));
    vec![
        ("100 blocks, all ten examples", small.clone() + &ten),
        ("10,000 blocks, no analysis", large.clone()),
        ("10,000 blocks, definite assignment", large.clone() + &model(MODELS[0])),
        ("10,000 blocks, strongly live variables", large.clone() + &model(MODELS[1])),
        ("10,000 blocks, zero analysis", large.clone() + &model(MODELS[2])),
        ("10,000 blocks, all ten examples", large + &ten),
        ("taint that a loop passes along 10,000 variables", chain + &model(MODELS[7])),
        ("100 blocks, the 32 largest domains", small.clone() + &largest_domains()),
        ("100 blocks, the 32 longest analyses", small + &longest_rules("AExp", "computes")),
        ("20,000 variables, the 32 longest analyses", distinct + &longest_rules("Var", "reads")),
    ]
}
