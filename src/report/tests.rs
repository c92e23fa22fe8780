use expect_test::expect;
use serde_json::json;

use super::equations::{Style, equations};
use super::graph::Drawing;
use super::{Format, table, trace};
use crate::analyses::Description;
use crate::dataflow::Side;
use crate::dataflow::trace::{Method, Solver};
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

#[test]
fn a_trace_shows_the_jump_and_the_way_back() {
    let snapshot = snapshot("i := 0; while i < 100 do (i := i + 1); print i");
    let method = Method { solver: Solver::RoundRobin, ..Method::default() };
    expect![[r#"
        Intervals, tests: refine, widening: infinity, narrowing: on
        solver: round-robin; order: text; unknowns: at the entry of each block

        round  phase      INTERVAL₁  INTERVAL₂       INTERVAL₃    INTERVAL₄
        ─────  ─────────  ─────────  ──────────────  ───────────  ──────────────
        0                 ⊥          ⊥               ⊥            ⊥
        1      widening   {i=⊤}*     {i=[0,0]}*      {i=[0,0]}*   ⊥
        2      widening   {i=⊤}      ∇ {i=[0,+∞]}*   {i=[0,99]}*  {i=[100,+∞]}*
        3      widening   {i=⊤}      {i=[0,+∞]}      {i=[0,99]}   {i=[100,+∞]}
        4      narrowing  {i=⊤}      Δ {i=[0,100]}*  {i=[0,99]}   {i=[100,100]}*
        5      narrowing  {i=⊤}      {i=[0,100]}     {i=[0,99]}   {i=[100,100]}

        20 evaluations; * marks a change
        round 2, ∇ at 2: i grows from [0,0] to [0,1], and jumps to [0,+∞]
        round 4, Δ at 2: i comes back from [0,+∞] to [0,100]
    "#]]
    .assert_eq(&trace::page(&snapshot, analysis("interval"), method, Format::Text).unwrap());
}

#[test]
fn a_table_and_a_graph_have_what_the_edges_tell() {
    let snapshot = snapshot("x := rand(0, 9); if x < 10 then while x != 0 do x := x - 1");
    let cells = table::cells(&snapshot, snapshot.instance(analysis("interval"))).unwrap();
    assert_eq!(cells[0][5..], ["true edge", "false edge"]);
    assert_eq!([&cells[2][5..], &cells[3][5..]], [["", "⊥"], ["x=[1,9]", "x=[0,0]"]]);
    let json: serde_json::Value =
        table::json(&snapshot, &[analysis("interval")]).unwrap().parse().unwrap();
    let state = ["x=[0,9]"];
    let row = json!({"entry": state, "exit": state, "true": state, "false": null});
    assert_eq!(json["analyses"]["interval"]["2"], row);
    let drawing = Drawing::new(&snapshot, Some(analysis("interval")), false).unwrap();
    assert!(drawing.dot().contains("n3 -> n4 [label=< true: x=&#91;1,9&#93;>];"));
    assert!(drawing.mermaid().contains("n2 -->|\"false: ⊥\"| stop"));
}

/// The call is at 4, and its return at 5.
const CALL: &str = "proc f(val z, res r) is r := z + g end; call f(a, x); print x";

#[test]
fn an_equation_says_what_goes_round_a_call_and_what_through_it() {
    let live = system(CALL, analysis("lv"), Style::default());
    assert_eq!(live[2], "LV₃[4] = (LV₅ \\ {x}) ∪ ({r} if x ∈ LV₅)");
    assert_eq!(live[3], "LV₄ = (LV₅ \\ {a, g, x}) ∪ (LV₁[4] \\ {r, z})");
    let constants = system(CALL, analysis("cp"), Style::default());
    assert_eq!(constants[0], "CP₁[4] = call(CP₄; z ↦ a)");
    assert_eq!(constants[4], "CP₅ = return(CP₄, CP₃[4]; x ↦ r)");
}

#[test]
fn equations_are_in_text_order_even_where_blocks_run_in_another() {
    let equations = system("for (i = 0; i < 9; i++) skip;", analysis("lv"), Style::default());
    let unknowns = Vec::from_iter(equations.iter().map(|own| own.split(' ').next().unwrap()));
    assert_eq!(unknowns, ["LV₁", "LV₂", "LV₃", "LV₄"]);
}

#[test]
fn json_has_each_context_and_their_join() {
    let snapshot = snapshot("proc p(val z) is skip end; call p(1); call p(2)");
    let json: serde_json::Value =
        serde_json::from_str(&table::json(&snapshot, &[analysis("cp")]).unwrap()).unwrap();
    let row = &json["analyses"]["cp"]["2"];
    assert_eq!(row["entry"], json!(["z=top"]));
    assert_eq!(row["contexts"]["6"], json!({"entry": ["z=2"], "exit": ["z=2"]}));
    assert_eq!(json["interflow"], json!([[4, 1, 3, 5], [6, 1, 3, 7]]));
    assert_eq!(json["flow"], json!([[1, 2], [2, 3], [3, 5], [3, 7], [4, 1], [5, 6], [6, 1]]));
}

#[test]
fn a_procedure_is_drawn_in_a_box_with_its_edges_set_apart() {
    let drawing = Drawing::new(&snapshot(CALL), None, true).unwrap();
    let (dot, mermaid) = (drawing.dot(), drawing.mermaid());
    let inside = dot.split("subgraph").nth(1).unwrap().split('}').next().unwrap();
    assert!(
        inside.contains("label=<f>") && inside.contains("n1 ") && !inside.contains("n4 "),
        "{dot}"
    );
    assert!(dot.contains("n4 -> n1 [label=\" call\", style=dashed"), "{dot}");
    for line in ["subgraph p1 [\"f\"]", "n4 ==>|call| n1", "n1 ==>|return| n5", "n4 -.-> n5"] {
        assert!(mermaid.contains(line), "{mermaid}");
    }
}
