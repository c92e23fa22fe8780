use expect_test::expect;
use serde_json::json;

use super::equations::{Style, equations};
use super::graph::Drawing;
use super::{Format, table, trace};
use crate::analyses::Description;
use crate::dataflow::Side;
use crate::dataflow::trace::Method;
use crate::testing::{analysis, snapshot};

const LOOP: &str = "x := a+b; y := a*b; while y > a+b do (a := a+1; x := a+b)";
const AWKWARD: &str = r#"my_var := y₁ * a * b; print "a|b <i> 50% \\ \"q\"""#;

fn system(text: &str, analysis: &Description, style: Style) -> Vec<String> {
    let snapshot = snapshot(text);
    let equations = equations(snapshot.instance(analysis), style).unwrap();
    equations.into_iter().map(|(left, right)| format!("{left} = {right}")).collect()
}

#[test]
fn equations_are_as_a_lecture_writes_them() {
    let expected = [
        "AE₁ = ∅",
        "AE₂ = AE₁ ∪ {a+b}",
        "AE₃ = (AE₂ ∪ {a*b}) ∩ (AE₅ ∪ {a+b})",
        "AE₄ = AE₃ ∪ {a+b}",
        "AE₅ = AE₄ \\ {a+b, a*b, a+1}",
    ];
    assert_eq!(system(LOOP, analysis("ae"), Style::default()), expected);
}

#[test]
fn what_a_test_tells_is_on_its_edges() {
    let text = "while x < 5 do x := x + 1 od; if x > 0 and y then {} fi; assert x != 0; skip";
    let expected = [
        "SIGN₁ = {x=⊤, y=⊤} ⊔ SIGN₂[x ↦ x + 1]",
        "SIGN₂ = SIGN₁[x < 5]",
        "SIGN₃ = SIGN₁[x >= 5]",
        "SIGN₄ = SIGN₃[not (x > 0 and y)] ⊔ SIGN₃[x > 0 and y]",
        "SIGN₅ = SIGN₄[x != 0]",
    ];
    assert_eq!(system(text, analysis("sign"), Style::default()), expected);
    let ignoring = system(&format!("{text} //@ tests: ignore"), analysis("sign"), Style::default());
    assert_eq!(ignoring[3..], ["SIGN₄ = SIGN₃", "SIGN₅ = SIGN₄"]);
}

#[test]
fn what_flows_into_a_block_with_no_edge_is_bottom() {
    let (text, at_exit) =
        ("halt; x := a + b", Style { unknowns: Some(Side::Exit), ..Style::default() });
    assert_eq!(system(text, analysis("ae"), Style::default())[1], "AE₂ = ⊥");
    assert_eq!(system(text, analysis("ae"), at_exit)[1], "AE₂ = ⊥ ∪ {a+b}");
    assert_eq!(system(text, analysis("cp"), at_exit)[1], "CP₂ = ⊥[x ↦ a + b]");
}

#[test]
fn the_boundary_value_is_combined_with_what_flows_in() {
    let text = "while x > 0 do x := x - 1";
    assert_eq!(system(text, analysis("cp"), Style::default())[0], "CP₁ = {x=⊤} ⊔ CP₂[x ↦ x - 1]");
    assert_eq!(system(text, analysis("ae"), Style::default())[0], "AE₁ = ∅ ∩ (AE₂ \\ {x-1})");
}

#[test]
fn a_basic_block_composes_its_kill_and_gen() {
    let style = Style { basic_blocks: true, unknowns: Some(Side::Exit), ..Style::default() };
    let expected =
        ["AE₁ = {a+b, a*b}", "AE₃ = (AE₁ ∩ AE₄) ∪ {a+b}", "AE₄ = (AE₃ \\ {a+b, a*b, a+1}) ∪ {a+b}"];
    assert_eq!(system(LOOP, analysis("ae"), style), expected);
}

#[test]
fn bit_vectors() {
    let text = "read x; read y; if x < y then z := x else z := y\nprint z";
    let style = Style { bits: true, unknowns: Some(Side::Entry), ..Style::default() };
    assert_eq!(system(text, analysis("lv"), style)[3], "i₄ = 100 | (i₆ & ~001)");
}

#[test]
fn a_trace_too_large_to_read_names_its_limit() {
    let snapshot = snapshot(&"skip;\n".repeat(1_000).replacen("skip", "x := 1", 1));
    let refusal =
        trace::page(&snapshot, analysis("rd"), Method::default(), Format::Text).unwrap_err();
    assert!(refusal.0.contains("250,000 cells"));
}

#[test]
fn names_and_strings_stay_text_in_tables() {
    let page = |format| table::page(&snapshot(AWKWARD), &[analysis("lv")], format).unwrap();
    let (markdown, latex) = (page(Format::Markdown), page(Format::Latex));
    assert!(
        markdown.contains("`my_var := y₁ * a * b`") && markdown.contains(r#"`print "a\|b <i>"#)
    );
    assert!(latex.is_ascii() && !latex.contains(['%', '"']), "{latex}");
    assert!(latex.contains(r"\mathit{my\_var}") && latex.contains(r"\mathit{y}{}_{1}"));
}

#[test]
fn names_and_strings_stay_text_in_graphs() {
    let drawing = Drawing::new(&snapshot(AWKWARD), Some(analysis("lv")), false).unwrap();
    assert!(drawing.dot().contains("print &#34;a&#124;b &#60;i&#62; 50&#37;"));
    assert!(drawing.mermaid().contains("print #34;a#124;b #60;i#62; 50#37;"));
}

#[test]
fn a_test_has_a_true_and_a_false_edge() {
    let mermaid = Drawing::new(&snapshot(LOOP), None, true).unwrap().mermaid();
    let edges: Vec<&str> =
        mermaid.lines().filter(|line| line.contains("-->")).map(str::trim).collect();
    let expected =
        ["start --> n1", "n1 --> n3", "n3 -->|true| n4", "n3 -->|false| stop", "n4 --> n3"];
    assert_eq!(edges, expected);
}

const FAINT: &str = "t := s + i; s := t * 2; print i";

#[test]
fn a_table_without_kill_and_gen_shows_the_function() {
    let page = table::page(&snapshot(FAINT), &[analysis("slv"), analysis("taint")], Format::Text);
    expect![[r#"
        Strongly live variables, live-at-exit: none (auto: the program prints a variable)

        label  block       entry  exit  φ(S), where S is the exit
        ─────  ──────────  ─────  ────  ─────────────────────────────
        1      t := s + i  {i}    {i}   (S \ {t}) ∪ ({i, s} if t ∈ S)
        2      s := t * 2  {i}    {i}   (S \ {s}) ∪ ({t} if s ∈ S)
        3      print i     {i}    ∅     S ∪ {i}

        Tainted variables, tainted: none

        label  block       entry  exit  φ(S), where S is the entry
        ─────  ──────────  ─────  ────  ───────────────────────────────────
        1      t := s + i  ∅      ∅     (S \ {t}) ∪ ({t} if S ∩ {i, s} ≠ ∅)
        2      s := t * 2  ∅      ∅     (S \ {s}) ∪ ({s} if t ∈ S)
        3      print i     ∅      ∅     S
    "#]]
    .assert_eq(&page.unwrap());
}

#[test]
fn the_conditions_of_a_basic_block_are_on_what_flows_into_it() {
    let text = "while i < 9 do (t := s + i; s := t * 2)";
    let style = Style { basic_blocks: true, unknowns: Some(Side::Entry), ..Style::default() };
    assert_eq!(
        system(text, analysis("slv"), style)[1],
        "SLV₂ = (SLV₁ \\ {s, t}) ∪ ({i, s} if SLV₁ ∩ {s, t} ≠ ∅)"
    );
    let style = Style { bits: true, basic_blocks: false, ..style };
    assert_eq!(
        system(text, analysis("slv"), style)[2],
        "i₃ = (i₁ & ~010) | (001 if (i₁ & 010) ≠ 000)"
    );
}

#[test]
fn json_has_kill_and_gen_only_where_the_analysis_does() {
    let json = table::json(&snapshot("x := y"), &[analysis("slv"), analysis("copy")]).unwrap();
    let tables = &serde_json::from_str::<serde_json::Value>(&json).unwrap()["analyses"];
    assert_eq!(tables["slv"]["1"], json!({"entry": ["y"], "exit": ["x", "y"]}));
    assert_eq!(
        tables["copy"]["1"],
        json!({"entry": [], "exit": ["x = y"], "kill": ["x = y"], "gen": ["x = y"]})
    );
}
