use serde_json::{Value, json};

use crate::client::{Client, PROGRAM, VS_CODE, whole};
use crate::command::each;

fn send(client: &mut Client, section: Value) {
    client.notify("workspace/didChangeConfiguration", json!({"settings": {"while": section}}));
}

#[test]
fn a_changed_setting_is_applied_with_no_keystroke() {
    let mut client = Client::start(VS_CODE, json!({"liveAtExit": "none"}));
    assert_eq!(each(&client.open("x := 1"), "code"), ["dead-assignment"]);
    send(
        &mut client,
        json!({"liveAtExit": "x", "inlayHints": {"labels": false, "analyses": ["rd"]}}),
    );
    assert_eq!(client.published()["diagnostics"], json!([]));
    client.next("workspace/inlayHint/refresh");
    let hints = client.request("textDocument/inlayHint", whole());
    assert_eq!(each(&hints, "label"), ["reaching {(x,1)}"]);
}

#[test]
fn a_directive_overrides_a_setting() {
    let mut client = Client::start("{}", json!({"while": {"liveAtExit": "none"}}));
    assert_eq!(client.open("//@ live-at-exit: all\nx := 1"), json!([]));
}

#[test]
fn settings_are_asked_for_and_a_late_answer_does_not_undo_a_newer_one() {
    let mut client = Client::vs_code();
    client.open(PROGRAM);
    let first = client.next("workspace/configuration");
    assert_eq!(first["params"]["items"][0]["section"], "while");
    client.notify("workspace/didChangeConfiguration", json!({"settings": null}));
    let second = client.next("workspace/configuration");
    client.send(
        json!({"id": second["id"], "result": [{"diagnostics.disable": ["dead-assignment"]}]}),
    );
    assert_eq!(client.published()["diagnostics"], json!([]));
    client.send(json!({"id": first["id"], "result": [{}]}));
    client.change(2, json!([{"text": PROGRAM}]));
    let published = client.published();
    assert_eq!([&published["version"], &published["diagnostics"]], [&json!(2), &json!([])]);
}

#[test]
fn a_wrong_setting_is_reported_once_and_its_default_used() {
    let wrong = json!({"inlayHints": {"labels": "yes", "analyses": []}});
    let mut client = Client::start(VS_CODE, wrong.clone());
    let message = client.next("window/showMessage")["params"]["message"].take();
    assert!(message.as_str().unwrap().contains("while.inlayHints.labels takes true or false"));
    send(&mut client, wrong);
    client.open("skip");
    assert_eq!(each(&client.request("textDocument/inlayHint", whole()), "label"), ["(1)"]);
    assert!(client.unread.iter().all(|message| message["method"] != "window/showMessage"));
}

#[test]
fn a_burst_of_our_requests_may_be_answered_late_cancelled_or_never() {
    let mut client = Client::vs_code();
    client.open(PROGRAM);
    (1..=300).for_each(|length| send(&mut client, json!({"inlayHints": {"maxLength": length}})));
    assert!(client.hover(1, 0).contains("is live"));
    for _ in 0..150 {
        let id = client.next("workspace/inlayHint/refresh")["id"].take();
        client.notify("$/cancelRequest", json!({"id": id}));
        client.send(json!({"id": id, "error": {"code": -32800, "message": "cancelled"}}));
    }
    client.request("shutdown", Value::Null);
    client.send(json!({"method": "exit"}));
    assert_eq!(client.end(), (0, String::new()));
}
