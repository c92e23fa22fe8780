//! An analysis that a document writes, through the protocol.

use serde_json::{Value, json};

use crate::client::{Client, URI, VS_CODE, at, range, whole};
use crate::command::each;

const DA: &str = "\
//@ analysis DA \"definitely assigned\": forward, intersection over Var
//@   x := a -> S ∪ {x}
//@   read x -> S ∪ {x}
read n;
y := n;
print y";

/// Replaces the set in the rule for `read x`.
fn rewrite(client: &mut Client, version: usize, set: &str) -> Vec<Value> {
    client.change(version, json!([{"range": range((2, 16), (2, 99)), "text": set}]));
    each(&client.published()["diagnostics"], "code")
}

fn about(analysis: &str) -> Value {
    let mut params = at(0, 0);
    params["analysis"] = analysis.into();
    params
}

fn hints(client: &mut Client) -> String {
    json!(each(&client.request("textDocument/inlayHint", whole()), "label")).to_string()
}

/// The warnings that have come so far.
fn warnings(client: &mut Client) -> Vec<String> {
    let shown = client.unread.extract_if(.., |message| message["method"] == "window/showMessage");
    shown.map(|message| message["params"]["message"].as_str().unwrap().into()).collect()
}

#[test]
fn every_answer_follows_the_rules_as_they_are_edited() {
    let mut client = Client::vs_code();
    client.open(DA);
    for (version, rule, set) in [(2, "S", "{y}"), (3, "S ∪ {x}", "{n, y}")] {
        assert_eq!(rewrite(&mut client, version, rule), [""; 0]);
        assert!(hints(&mut client).contains(&format!("DA {set}")));
        let hover = client.hover(4, 2);
        assert!(hover.lines().any(|row| row.contains("DA") && row.contains(set)), "{hover}");

        let graph = client.request("while/flowGraph", about("da"));
        assert_eq!(
            [&graph["version"], &graph["blocks"][1]["exit"]],
            [&json!(version), &json!(set)]
        );
        assert_eq!(client.request("while/table", about("da"))["rows"][1][3], set);
        let export = client.request("while/export", about("da"));
        assert!(export["text"].as_str().unwrap().contains(set));
        let trace = client.request("while/trace", about("da"));
        let changes = each(&trace["steps"], "changed");
        let last = changes.iter().rev().chain([&trace["initial"]]).find_map(|own| own.get("3"));
        assert_eq!(last.unwrap(), set);
    }
}

#[test]
fn one_with_an_error_is_declared_but_not_listed_or_shown() {
    let mut client = Client::vs_code();
    client.open(DA);
    let built_in = client.request("while/analyses", json!({}))["analyses"].take();
    let declared = json!([{"key": "da", "symbol": "DA", "title": "Definitely assigned"}]);
    let listed = client.request("while/analyses", at(0, 0));
    let (own, others) = listed["analyses"].as_array().unwrap().split_last().unwrap();
    assert_eq!((&json!(others), &listed["declared"]), (&built_in, &declared));
    assert_eq!([&own["key"], &own["written"]], [&json!("da"), &json!(true)]);

    for (version, rule, code) in [(2, "S ∪", "bad-directive"), (3, "Var \\ S", "bad-analysis")] {
        assert_eq!(rewrite(&mut client, version, rule), [code]);
        let listed = client.request("while/analyses", at(0, 0));
        let notation = json!({"key": "textbook", "title": "Textbook"});
        assert_eq!(
            listed,
            json!({"analyses": built_in, "declared": declared, "notation": notation})
        );
        assert!(!hints(&mut client).contains("DA") && !client.hover(4, 2).contains("DA"));
        for method in ["while/flowGraph", "while/trace", "while/table", "while/export"] {
            let error = client.error(method, about("da"));
            assert_eq!(error["code"], -32803);
            assert!(error["message"].as_str().unwrap().contains("DA"), "{error}");
        }
    }

    client.change(4, json!([{"text": "skip"}]));
    assert_eq!(client.request("while/analyses", at(0, 0))["declared"], json!([]));
    assert_eq!(client.error("while/table", about("da"))["code"], -32602);
}

#[test]
fn an_answer_sheet_is_inserted_and_filled_in_by_the_present_rules() {
    let mut client = Client::vs_code();
    client.open(DA);
    let inserted = |action: Value| {
        let edits = each(&action["edit"]["documentChanges"][0]["edits"], "newText");
        String::from_iter(edits.iter().map(|text| text.as_str().unwrap()))
    };
    let sheet = inserted(client.action(4, 0, "Insert an answer sheet for definitely assigned"));
    assert!(sheet.contains("//@ DA_exit(2)"), "{sheet}");

    client.change(2, json!([{"text": format!("{DA}\n//@ DA_exit(2) = ?")}]));
    client.published();
    for (version, rule, set) in [(3, "S", "{y}"), (4, "S ∪ {x}", "{n, y}")] {
        rewrite(&mut client, version, rule);
        let filled = client.action(6, 0, "Fill in the answers for definitely assigned");
        assert_eq!(inserted(filled), set);
    }
}

#[test]
fn a_snippet_has_fields_only_for_a_client_that_knows_them() {
    for (capabilities, start) in [(VS_CODE, "//@ domain ${1:MINE} "), ("{}", "//@ domain MINE ")] {
        let mut client = Client::start(capabilities, Value::Null);
        client.open("");
        let items = client.request("textDocument/completion", at(0, 0));
        let item = items.as_array().unwrap().iter().find(|own| own["label"] == "domain").unwrap();
        assert!(item["textEdit"]["newText"].as_str().unwrap().starts_with(start), "{item}");
        assert_eq!(item["insertTextFormat"] == 2, start.contains('$'));
    }
}

#[test]
fn a_misspelt_key_is_reported_once_when_a_document_is_shown() {
    let picked = json!({"analyses": ["lv", "aee", "da"]});
    let mut client = Client::start(VS_CODE, json!({"inlayHints": picked, "hover": picked}));
    client.request("while/analyses", json!({}));
    assert_eq!(warnings(&mut client), [""; 0]);
    client.open(DA);
    let [warning] = &warnings(&mut client)[..] else { panic!("there is not just one") };
    assert!(warning.starts_with("The setting while.inlayHints.analyses has \"aee\", but no"));
    rewrite(&mut client, 2, "S");
    assert_eq!(warnings(&mut client), [""; 0]);

    let settings = json!({"while": {"hover": {"analyses": ["lvv"]}}});
    client.notify("workspace/didChangeConfiguration", json!({"settings": settings}));
    let warning = client.next("window/showMessage")["params"].take();
    assert!(warning["message"].as_str().unwrap().contains("while.hover.analyses has \"lvv\""));
    assert_eq!(warning["type"], 2);
}

#[test]
fn a_key_that_some_document_writes_or_wrote_is_not_reported() {
    let mut client = Client::start(VS_CODE, json!({"inlayHints": {"analyses": ["da"]}}));
    // Both are open before either has its settings, and the one that writes it has an error.
    client.open_as("file:///other.while", "skip");
    client.open_as(URI, &DA.replace('∪', "+"));
    client.published();
    client.published();
    client.notify("textDocument/didClose", json!({"textDocument": {"uri": URI}}));
    client.published();
    client.open("skip");
    assert_eq!(warnings(&mut client), [""; 0]);
}
