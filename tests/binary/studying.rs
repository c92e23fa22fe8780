//! What a student's editor asks for beyond LSP: a hover's links, stepping, runs and practice.

use serde_json::{Value, json};
use tower_lsp::lsp_types::Url;

use crate::client::{Client, at, range, whole};
use crate::command::run;

fn with(mut params: Value, more: Value) -> Value {
    params.as_object_mut().unwrap().extend(more.as_object().unwrap().clone());
    params
}

/// The arguments of the link to an analysis.
fn link(hover: &str, symbol: &str) -> Option<Value> {
    let escaped =
        hover.split_once(&format!("[{symbol}](command:while.explain?"))?.1.split(' ').next()?;
    let url = Url::parse(&format!("a:?{escaped}")).unwrap();
    Some(serde_json::from_str::<Value>(&url.query_pairs().next()?.0).unwrap()[0].take())
}

#[test]
fn a_hover_links_to_the_other_analyses_if_the_client_can_follow() {
    let mut plain = Client::vs_code();
    plain.open("x := 1; print x");
    assert!(!plain.hover(0, 2).contains("command:"));

    let mut client = Client::spawn(&[]);
    let hover = json!({"hover": {"contentFormat": ["markdown"]}});
    let capabilities = json!({"textDocument": hover, "experimental": {"hoverLinks": true}});
    client.request("initialize", json!({"capabilities": capabilities}));
    client.notify("initialized", json!({}));
    let document = json!({"textDocument": {"uri": "no uri) at all"}});
    client.open_as("no uri) at all", "x := 1; print x");
    let text = |hover: Value| hover["contents"]["value"].as_str().unwrap().to_owned();
    let first = text(client.request("textDocument/hover", with(at(0, 2), document.clone())));
    assert!(link(&first, "LV").is_none() && !first.contains("(x,1)"), "{first}");
    let params = link(&first, "RD").unwrap();
    assert_eq!(params["textDocument"], document["textDocument"]);
    let second = text(client.request("while/hover", params));
    assert!(second.contains("`{(x,1)}`") && link(&second, "LV").is_some(), "{second}");
}

#[test]
fn while_stepping_nothing_shows_the_solution() {
    let text = "x := 1; x := 2;\nassert x > 0;\nprint x\n//@ LV_exit(1) = {}\n//@ LV_exit(2) = {}";
    let shown = |is_stepping: bool| {
        let mut client = Client::start("{}", json!({"stepping": is_stepping}));
        let findings = client.open(text).as_array().unwrap().len();
        let hints = client.request("textDocument/inlayHint", whole()).to_string();
        let has_table = client.hover(0, 2).contains("entry");
        [
            findings > 0,
            hints.contains("live {x}"),
            hints.contains("proved"),
            hints.contains('✓'),
            has_table,
        ]
    };
    assert_eq!([shown(false), shown(true)], [[true; 5], [false; 5]]);
}

#[test]
fn a_run_gives_its_output_and_the_version() {
    let mut client = Client::vs_code();
    client.open("print n * 2; print 1 / 0");
    let run = client.request("while/run", with(at(0, 0), json!({"inputs": {"n": "21"}})));
    assert_eq!((&run["output"], &run["version"]), (&json!(["42"]), &json!(1)));
    assert_eq!((&run["status"], &run["range"]), (&json!("failed"), &range((0, 19), (0, 24))));
}

#[test]
fn an_endless_run_is_stopped_by_cancelling_or_by_an_edit() {
    let mut client = Client::vs_code();
    client.open("while true do skip");
    let endless = with(at(0, 0), json!({"maxSteps": null}));
    // More than the document has turns, so each must have given its own back.
    for _ in 0..3 {
        let id = client.ask("while/run", endless.clone());
        client.hover(0, 7);
        client.notify("$/cancelRequest", json!({"id": id}));
        assert_eq!(client.reply_to(id)["error"]["code"], -32800);
    }
    let id = client.ask("while/run", endless.clone());
    client.change(2, json!([{"text": "print 1"}]));
    assert_eq!(client.reply_to(id)["error"]["code"], -32801);
    assert_eq!(client.request("while/run", at(0, 0))["output"], json!(["1"]));
}

#[test]
fn an_answer_comes_back_as_an_edit() {
    let mut client = Client::vs_code();
    client.open("//@ quiz\nskip\n//@ LV_exit(1) = ?");
    let answer = json!({"question": 0, "name": "LV_exit(1)", "answer": "{}"});
    let edit = json!({"range": range((2, 17), (2, 18)), "newText": "{}"});
    let expected = json!({"version": 1, "edit": edit});
    assert_eq!(client.request("while/answer", with(at(0, 0), answer)), expected);
}

#[test]
fn an_exercise_is_that_of_the_command_line() {
    let mut client = Client::vs_code();
    let sheet = client.request("while/exercise", json!({"analysis": "ae", "seed": 7}));
    assert_eq!(sheet["text"], run("exercise --analysis ae --seed 7", "").stdout);
    let unknown = client.error("while/exercise", json!({"analysis": "mine", "seed": 7}));
    assert_eq!(unknown["code"], -32602);
}
