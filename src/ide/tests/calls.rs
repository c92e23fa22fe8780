//! Hints, hovers and the panel on procedures and calls.

use expect_test::expect;
use serde_json::json;

use super::{at_cursor, check_hover, with_hints};
use crate::dataflow::trace::Method;
use crate::ide::{Settings, hover, keys, panel};
use crate::testing::{analysis, snapshot};
use crate::text::subscript;

const CALLS: &str =
    "proc f(val z, res r) is\n  r := z * 42\nend;\ncall f(0, x);\ncall f(87, y);\nprint x + y";

#[test]
fn entries_exits_calls_and_returns_get_the_labels_that_they_lack() {
    let settings = Settings { hint_analyses: Vec::new(), ..Settings::default() };
    for hinted in [
        "proc p(res r) is‹(1)› r := 1‹(2)› end‹(3)›; call p(x)‹(4)›‹(↵5)›",
        "proc p(res r) is¹ [r := 1]² end³; [call p(x)]⁴₅",
        "proc p(res r) is¹ [r := 1]² end³; [call p(x)‹(↵5)›]⁴",
        "int f(int n)‹(1)› { return n‹(2)›; }‹(3)› x = f(f(1)‹(4)›‹(↵5)›)‹(6)›‹(↵7)› + 1‹(8)›;",
        "fun f(n) is¹ [return n]² end³; [x := f(1)‹(4)›‹(↵5)› + 1]⁶",
        "fun f(n) is¹ [return n]² end³; [x := f(1)‹(6)›]⁴₅",
        "main() { x = 1‹(1)›; }",
    ] {
        let text: String = hinted.split(['‹', '›']).step_by(2).collect();
        assert_eq!(with_hints(&text, &settings), hinted);
    }
}

#[test]
fn a_hint_has_the_names_of_its_own_routine() {
    let only = |key| Settings {
        hint_labels: false,
        hint_analyses: keys(&[analysis(key)]),
        ..Settings::default()
    };
    assert_eq!(
        with_hints(CALLS, &only("lv")),
        "proc f(val z, res r) is‹live {x, z}›\n  r := z * 42‹live {r, x}›\nend;‹live {r, x}›\n\
         call f(0, x);‹live {x}›\ncall f(87, y);‹live {x, y}›\nprint x + y‹live ∅›"
    );
    let last = |context| {
        let hinted = with_hints(&format!("//@ context: {context}\n{CALLS}"), &only("cp"));
        hinted.lines().last().unwrap().to_owned()
    };
    assert_eq!([last(0), last(1)], ["print x + y", "print x + y‹constant {x=0, y=3654}›"]);
}

#[test]
fn each_part_of_a_call_leads_to_its_own_block() {
    let heads = "proc p(val a, res r) is¹ r := a end³; fun f(n) is return n end;\n";
    for (marked, title) in [
        ("[$0call p(1, x)]⁷₈", "[call p(1, x)]⁷"),
        ("[call p($01, x)]⁷₈", "[call p(1, x)]⁷"),
        ("[call p(1, $0x)]⁷₈", "[return from p(1, x)]₈"),
        ("[call p(1, x)]⁷$0₈", "[return from p(1, x)]₈"),
        ("call $0p(1, x)", "proc p(val a, res r)\n\n[call p(1, x)]⁷"),
        ("$0x := f(f(y)) + z", "[x := f(f(y)) + z]¹¹"),
        ("x := $0f(f(y)) + z", "fun f(n)\n\n[call f(f(y))]⁹"),
        ("x := f(f($0y)) + z", "[call f(y)]⁷"),
        ("x := f(f(y)) + $0z", "[x := f(f(y)) + z]¹¹"),
        ("$0while f(y) > 0 do skip", "[f(y) > 0]⁹"),
        ("x := f(y); ($09)", "[x := f(y)]⁹"),
        ("proc $0q is skip end; call q", "proc q\n\n[entry of q]⁷"),
        ("proc q is skip $0end; call q", "[exit of q]⁹"),
        ("$0main() { skip; }", "main()"),
    ] {
        let (snapshot, offset) = at_cursor(&format!("//@ quiz\n{heads}{marked}"));
        let text = hover::hover(&snapshot, offset, &Settings::default()).unwrap().plain_text();
        let shown = text.trim_end_matches("\n\nThe sets are hidden during the quiz.");
        assert_eq!(shown, title, "{marked}");
    }
}

#[test]
fn a_hover_has_a_row_for_each_context_that_differs() {
    let marked = CALLS.replace("z *", "$0z *");
    check_hover(
        &marked,
        &[analysis("cp")],
        expect![[r#"
        [r := z * 42]²

        CP: z is not constant here: that is the join of its contexts, with 0 in [4] and 87 in [6]

                       entry                  exit
        constant (CP)  {r=⊤, x=⊤, y=⊤, z=⊤}   {r=⊤, x=⊤, y=⊤, z=⊤}
        · in [4]       {r=⊤, x=⊤, y=⊤, z=0}   {r=0, x=⊤, y=⊤, z=0}
        · in [6]       {r=⊤, x=0, y=⊤, z=87}  {r=3654, x=0, y=⊤, z=87}

        context: 1"#]],
    );
    check_hover(
        &format!("//@ context: 0\n{marked}"),
        &[analysis("cp")],
        expect![[r#"
        [r := z * 42]²

        CP: z is not constant here: calls join at 1, with 0 from the call at 4 and 87 from the call at 6

                       entry                 exit
        constant (CP)  {r=⊤, x=⊤, y=⊤, z=⊤}  {r=⊤, x=⊤, y=⊤, z=⊤}

        context: 0"#]],
    );
    let many = "proc f(val $0z) is print z end; f(1); f(2); f(3); f(4); f(5); f(6)";
    check_hover(
        many,
        &[analysis("lv"), analysis("cp")],
        expect![[r#"
        [entry of f]¹

        LV: z is live here: read at 2, by 1 → 2
        CP: z is not constant here: that is the join of its contexts, with 1 in [4], 2 in [6], 3 in [8], 4 in [10], 5 in [12] and 6 in [14]

                       entry  exit   kill  gen
        live (LV)      {z}    {z}    ∅     ∅
        constant (CP)  {z=⊤}  {z=⊤}
        · in [4]       {z=1}  {z=1}
        · in [6]       {z=2}  {z=2}
        · in [8]       {z=3}  {z=3}
        · in [10]      {z=4}  {z=4}
        · 2 more

        live-at-exit: none (auto: the program prints a variable); context: 1"#]],
    );
}

#[test]
fn the_panel_gets_procedures_and_the_values_of_each_context() {
    let text = "proc f(val z) is if z > 0 then skip end; call f(0); call f(5)";
    let (open, interval) = (snapshot(text), analysis("interval"));
    let graph = json!(panel::flow_graph(&open, Some(interval), |_| ()).unwrap());
    let procedure =
        |contexts| json!([{"name": "f", "head": "proc f(val z)", "contexts": contexts}]);
    assert_eq!(graph["procedures"], procedure(json!(["5", "7"])));
    assert_eq!(graph["interflow"], json!([[5, 1, 4, 6], [7, 1, 4, 8]]));
    let (test, call) = (&graph["blocks"][1], &graph["blocks"][4]);
    assert_eq!((&test["procedure"], &test["entry"]), (&json!(0), &json!("{z=[0,5]}")));
    assert_eq!(test["contexts"]["7"], json!({"entry": "{z=[5,5]}", "exit": "{z=[5,5]}"}));
    assert!(call["procedure"].is_null() && call["contexts"].is_null());
    let edges = graph["edges"].as_array().unwrap();
    let taken = edges.iter().find(|edge| edge["kind"] == "true").unwrap();
    assert_eq!((&taken["tells"], &taken["contexts"]), (&json!("z=[5,5]"), &json!({"5": "⊥"})));

    let trace = json!(panel::iteration(&open, interval, Method::default()).unwrap());
    let table = json!(panel::table(&open, interval).unwrap());
    assert_eq!(trace["points"][3], json!({"name": "2[7]", "label": 2, "context": "7"}));
    assert_eq!(trace["points"][8], json!({"name": "5", "label": 5, "context": ""}));
    assert_eq!(trace["initial"]["2[7]"], "⊥");
    assert_eq!(table["points"], trace["points"]);
    assert_eq!(table["rows"][3].as_array().unwrap()[..4], ["2", "z > 0", "[7]", "{z=[5,5]}"]);

    let quiz = snapshot(&format!("//@ quiz\n{text}"));
    let graph = json!(panel::flow_graph(&quiz, Some(interval), |_| ()).unwrap());
    assert_eq!(graph["procedures"], procedure(json!([])));
    assert!(!graph.to_string().contains("z=") && !graph.to_string().contains('⊥'));
}

#[test]
fn each_unknown_of_the_stepper_has_its_own_equation() {
    for text in [CALLS, "goto B; A: halt; B: x := 1; goto A"] {
        let trace =
            json!(panel::iteration(&snapshot(text), analysis("cp"), Method::default()).unwrap());
        for (name, equation) in trace["equations"].as_object().unwrap() {
            let (label, context) = name.split_at(1);
            let unknown = format!("CP{}{context} = ", subscript(label.parse().unwrap()));
            assert!(equation.as_str().unwrap().starts_with(&unknown), "{name}: {equation}");
        }
    }
}

#[test]
fn the_panel_refuses_more_contexts_than_it_could_show() {
    // 15³ contexts, and more, for each of 32 blocks.
    let calls = "call p; ".repeat(15);
    let text = |context| format!("//@ context: {context}\nproc p is {calls} end; call p");
    let graph =
        |context| panel::flow_graph(&snapshot(&text(context)), Some(analysis("lv")), |_| ());
    assert!(graph(1).is_ok());
    assert!([2, 3].into_iter().all(|k| graph(k).is_err_and(|why| why.contains("`context"))));
}
