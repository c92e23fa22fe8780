//! The shape of the answers. What they say is tested beside `src/ide`.

use serde_json::{Value, json};

use crate::client::{Client, PROGRAM, at, range, whole};
use crate::command::{each, run};

#[test]
fn a_dead_assignment_is_faded_and_points_at_its_overwrite() {
    let found = Client::vs_code().open(PROGRAM)[0].take();
    assert_eq!((&found["severity"], &found["tags"]), (&json!(2), &json!([1])));
    assert_eq!(found["relatedInformation"][0]["location"]["range"], range((1, 0), (1, 10)));
}

#[test]
fn of_a_constant_condition_only_the_branch_is_faded() {
    let found = Client::vs_code().open("if 1 > 2 then skip");
    assert_eq!(each(&found, "range"), [range((0, 3), (0, 8)), range((0, 14), (0, 18))]);
    assert_eq!(each(&found, "tags"), [json!(null), json!([1])]);
}

#[test]
fn nothing_is_fixed_on_saving() {
    let mut client = Client::vs_code();
    client.open(PROGRAM);
    let mut params = whole();
    params["context"]["only"] = json!(["source.fixAll"]);
    assert_eq!(client.request("textDocument/codeAction", params), json!([]));
}

#[test]
fn in_a_large_file_edits_come_when_asked_for_and_only_for_the_same_version() {
    let mut client = Client::vs_code();
    client.open(&format!("{PROGRAM}{}", "\nprint a".repeat(2_000)));
    let action = client.action(0, 0, "Remove dead assignment");
    assert!(action["edit"].is_null());
    let resolved = client.request("codeAction/resolve", action.clone());
    assert_eq!(resolved["edit"]["documentChanges"][0]["edits"][0]["range"], range((0, 0), (1, 0)));
    client.change(2, json!([{"text": PROGRAM}]));
    assert_eq!(client.error("codeAction/resolve", action)["code"], -32801);
}

#[test]
fn an_action_that_turns_out_to_change_nothing_says_so_and_is_no_error() {
    let mut client = Client::vs_code();
    client.open(&"print a\n".repeat(2_000));
    for title in ["Optimise program", "Merge variables that do not interfere"] {
        let action = client.action(0, 0, title);
        let resolved = client.request("codeAction/resolve", action);
        assert_eq!([&resolved["edit"], &resolved["data"]], [&json!({}), &Value::Null]);
        let message = format!("{title}: there is nothing to change.");
        assert_eq!(
            client.next("window/showMessage")["params"],
            json!({"type": 3, "message": message})
        );
    }
}

#[test]
fn the_tooltip_of_a_label_hint_is_the_hover_of_its_block() {
    let mut client = Client::vs_code();
    client.open(PROGRAM);
    let hints = client.request("textDocument/inlayHint", at(1, 3));
    assert_eq!(each(&hints, "label"), ["(2)", "live {x}", "available {a+b}"]);
    let resolved = client.request("inlayHint/resolve", hints[0].clone());
    assert_eq!(resolved["tooltip"]["value"], client.hover(1, 2));
}

#[test]
fn a_completed_label_shows_its_block_and_sorts_as_a_number() {
    let mut client = Client::vs_code();
    client.open("[read x]^2; [print x]^10\n//@ LV_exit(1");
    let items = client.request("textDocument/completion", at(1, 13));
    assert_eq!(each(&items, "detail"), ["read x", "print x"]);
    assert_eq!(items[1]["textEdit"], json!({"range": range((1, 12), (1, 13)), "newText": "10"}));
    assert!(items[0]["sortText"].as_str() < items[1]["sortText"].as_str());
}

#[test]
fn semantic_tokens_are_relative_to_each_other() {
    let mut client = Client::vs_code();
    client.open("  x := 10\n# ¬");
    let types = client.capabilities["semanticTokensProvider"]["legend"]["tokenTypes"].take();
    let index = |name: &str| types.as_array().unwrap().iter().position(|t| t == name).unwrap();
    let expected = [
        [0, 2, 1, index("variable"), 1],
        [0, 2, 2, index("operator"), 0],
        [0, 3, 2, index("number"), 0],
        [1, 0, 3, index("comment"), 0],
    ];
    let tokens = client.request("textDocument/semanticTokens/full", whole());
    assert_eq!(tokens["data"], json!(expected.concat()));
}

#[test]
fn formatting_changes_nothing_and_says_why_while_there_are_two_readings() {
    let mut client = Client::vs_code();
    client.open("while a > 0 do a := 0; b := 1");
    assert_eq!(client.request("textDocument/formatting", whole()), json!([]));
    assert!(client.next("window/showMessage").to_string().contains("line 1 has two readings"));
}

#[test]
fn an_action_that_is_refused_says_why_in_the_way_that_the_client_can_show() {
    let optimise = |client: &mut Client| {
        client.open("k := 3;\nwhile k > 0 do print k; k := k - 1");
        let action = client.action(0, 0, "Optimise program");
        assert!(action["edit"].is_null());
        action
    };
    let disabled = optimise(&mut Client::vs_code());
    assert!(disabled["disabled"]["reason"].to_string().contains("line 2 has two readings"));

    let mut client = Client::start(include_str!("capabilities/neovim-0.11.4.json"), Value::Null);
    let action = optimise(&mut client);
    assert_eq!(client.request("codeAction/resolve", action)["edit"], json!({}));
    assert!(client.next("window/showMessage").to_string().contains("line 2 has two readings"));
}

const PROCEDURE: &str = "proc größe(val ä, res r) is\n  r := ä\nend;\ncall größe(1, y)";

#[test]
fn a_signature_places_its_parameters_as_the_client_can_read_them() {
    for (capabilities, labels) in [
        (include_str!("capabilities/vscode-1.139.1.json"), [json!([15, 16]), json!([22, 23])]),
        // Both offer UTF-8, but one would count offsets in bytes and the other in characters.
        (include_str!("capabilities/neovim-0.11.4.json"), [json!("ä"), json!("r")]),
        (include_str!("capabilities/emacs-30.1.json"), [json!("ä"), json!("r")]),
        ("{}", [json!("ä"), json!("r")]),
    ] {
        let mut client = Client::start(capabilities, Value::Null);
        client.open(PROCEDURE.trim_end_matches("y)"));
        let help = client.request("textDocument/signatureHelp", at(3, 99));
        assert_eq!(help["signatures"][0]["label"], "proc größe(val ä, res r)");
        assert_eq!(each(&help["signatures"][0]["parameters"], "label"), labels);
        assert_eq!(help["activeParameter"], 1);
        assert!(client.request("textDocument/signatureHelp", at(0, 13)).is_null());
    }
}

#[test]
fn a_procedure_holds_its_variables_in_the_outline() {
    let symbols = |mut client: Client| {
        client.open(PROCEDURE);
        client.request("textDocument/documentSymbol", whole())
    };
    let trees = symbols(Client::vs_code());
    assert_eq!(each(&trees, "name"), ["y", "größe"]);
    assert_eq!((&trees[1]["kind"], &trees[1]["range"]), (&json!(12), &range((0, 0), (2, 3))));
    assert_eq!(each(&trees[1]["children"], "name"), ["ä", "r"]);
    let flat = symbols(Client::start("{}", Value::Null));
    assert_eq!(each(&flat, "containerName")[1..], [json!(null), json!("größe"), json!("größe")]);
}

#[test]
fn a_refused_rename_says_why() {
    let mut client = Client::vs_code();
    client.open(PROGRAM);
    let mut params = at(0, 0);
    params["newName"] = "a".into();
    let error = client.error("textDocument/rename", params);
    assert_eq!(error["message"], "`a` is already a variable of this program");
}

#[test]
fn the_panel_gets_a_graph_a_trace_and_exports() {
    let (mut client, text) = (Client::vs_code(), "while x > 0 do x := x - 1");
    client.open(text);
    let graph = client.request("while/flowGraph", whole());
    assert_eq!(each(&graph["blocks"], "kind"), ["test", "statement"]);
    assert_eq!(each(&graph["blocks"], "exit"), ["{x}", "{x}"]);
    let edges = json!([{"from": 1, "to": 2, "kind": "true"}, {"from": 2, "to": 1, "kind": "next"}]);
    assert_eq!(
        [&graph["edges"], &graph["final"], &graph["version"]],
        [&edges, &json!([1]), &json!(1)]
    );

    let mut params = whole();
    params["solver"] = "worklist".into();
    let trace = client.request("while/trace", params.clone());
    let first = json!({"evaluated": [1], "edge": null, "changed": {"1": "{x}"}, "worklist": ["2"]});
    assert_eq!([&trace["steps"][0], &trace["evaluations"]], [&first, &json!(3)]);
    assert_eq!(trace["equations"]["2"], "LV₂ = LV₁ ∪ {x}");

    let export = client.request("while/export", params.clone());
    assert_eq!(export["text"], run("analyze - --analysis lv", text).stdout);
    params["solver"] = "oracle".into();
    assert_eq!(client.error("while/trace", params)["code"], -32602);
}

#[test]
fn the_table_comes_as_cells() {
    let mut client = Client::vs_code();
    client.open("x := a + b;\nprint x");
    let table = json!({
        "version": 1,
        "heading": "Live variables, live-at-exit: none (auto: the program prints a variable)",
        "columns": ["label", "block", "entry", "exit", "kill", "gen"],
        "rows": [
            ["1", "x := a + b", "{a, b}", "{x}", "{x}", "{a, b}"],
            ["2", "print x", "{x}", "∅", "∅", "{x}"],
        ],
    });
    assert_eq!(client.request("while/table", whole()), table);
}

#[test]
fn the_table_has_the_sets_of_the_graph_even_around_an_error() {
    let mut client = Client::vs_code();
    client.open("x := a + b;\ny := x +;\nwhile y > 0 do y := a + b");
    for analysis in each(&client.request("while/analyses", json!({}))["analyses"], "key") {
        let mut params = whole();
        params["analysis"] = analysis;
        let blocks = client.request("while/flowGraph", params.clone())["blocks"].take();
        let rows = client.request("while/table", params)["rows"].take();
        for (column, member) in [(1, "text"), (2, "entry"), (3, "exit")] {
            let cells = rows.as_array().unwrap().iter().map(|row| row[column].clone());
            assert_eq!(Vec::from_iter(cells), each(&blocks, member));
        }
    }
}

#[test]
fn every_listed_analysis_can_be_drawn_stepped_and_exported() {
    let mut client = Client::vs_code();
    client.open(PROGRAM);
    let listed = client.request("while/analyses", json!({}))["analyses"].take();
    assert_eq!(listed[0], json!({"key": "lv", "symbol": "LV", "title": "Live variables"}));
    for analysis in listed.as_array().unwrap() {
        let mut params = whole();
        params["analysis"] = analysis["key"].clone();
        (params["what"], params["format"]) = (json!("table"), json!("text"));
        let text = |value: &Value| value.as_str().unwrap().to_owned();
        assert!(client.request("while/flowGraph", params.clone())["blocks"][0]["exit"].is_string());
        let equation = text(&client.request("while/trace", params.clone())["equations"]["1"]);
        assert!(equation.starts_with(&text(&analysis["symbol"])), "{equation}");
        let table = text(&client.request("while/export", params)["text"]);
        assert!(table.starts_with(&text(&analysis["title"])), "{table}");
    }
}
