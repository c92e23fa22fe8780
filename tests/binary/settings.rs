use std::time::Duration;

use serde_json::{Value, json};

use crate::client::{Client, PROGRAM, URI, VS_CODE, whole};
use crate::command::each;

fn send(client: &mut Client, section: Value) {
    client.notify("workspace/didChangeConfiguration", json!({"settings": {"while": section}}));
}

/// A client that can be asked for its settings, and whose answers the test gives.
fn asked_client() -> Client {
    let mut client = Client::vs_code();
    client.is_silent = true;
    client
}

/// The id of the next question about a document's settings, or for `null` the workspace's.
fn question(client: &mut Client, scope: impl Into<Value>) -> Value {
    let scope = scope.into();
    let mut asked = client.take(|message| {
        message["method"] == "workspace/configuration"
            && message["params"]["items"][0]["scopeUri"] == scope
    });
    assert_eq!(asked["params"]["items"][0]["section"], "while");
    asked["id"].take()
}

fn answer(client: &mut Client, scope: impl Into<Value>, section: Value) {
    let id = question(client, scope);
    client.send(json!({"id": id, "result": [section]}));
}

/// The codes that are next published for a document.
fn codes(client: &mut Client, uri: &str) -> Vec<Value> {
    each(&client.take(|message| message["params"]["uri"] == uri)["params"]["diagnostics"], "code")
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
fn hints_that_cross_with_a_changed_setting_are_refreshed_once_more() {
    const REFRESH: &str = "workspace/inlayHint/refresh";
    let hinted = |analysis| json!({"inlayHints": {"labels": false, "analyses": [analysis]}});
    let mut client = Client::start(VS_CODE, hinted("lv"));
    client.open("x := 1");
    let crossing = client.ask("textDocument/inlayHint", whole());
    send(&mut client, hinted("rd"));
    assert_eq!(each(&client.reply_to(crossing)["result"], "label"), ["live {x}"]);
    client.next(REFRESH);
    client.next(REFRESH);

    // Hints that are up to date bring no refresh, or the two sides would never stop.
    let hints = client.request("textDocument/inlayHint", whole());
    assert_eq!(each(&hints, "label"), ["reaching {(x,1)}"]);
    std::thread::sleep(Duration::from_secs(2));
    client.request("shutdown", Value::Null);
    assert!(client.unread.iter().all(|message| message["method"] != REFRESH));
}

#[test]
fn a_directive_overrides_a_setting() {
    let mut client = Client::start("{}", json!({"while": {"liveAtExit": "none"}}));
    assert_eq!(client.open("//@ live-at-exit: all\nx := 1"), json!([]));
}

#[test]
fn settings_are_asked_for_and_a_late_answer_does_not_undo_a_newer_one() {
    let mut client = asked_client();
    client.open_as(URI, PROGRAM);
    let first = question(&mut client, URI);
    client.notify("workspace/didChangeConfiguration", json!({"settings": null}));
    answer(&mut client, URI, json!({"diagnostics.disable": ["dead-assignment"]}));
    while client.published()["diagnostics"] != json!([]) {}
    client.send(json!({"id": first, "result": [{}]}));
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
    let mut client = asked_client();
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

#[test]
fn each_folder_has_its_own_settings_and_shows_no_finding_of_another() {
    let (mut client, [a, b]) = (asked_client(), ["file:///a/p.while", "file://b@ssl/p.while"]);
    answer(&mut client, Value::Null, json!({"liveAtExit": "none"}));
    for (uri, section, expected) in
        [(a, json!({"liveAtExit": "none"}), &["dead-assignment"][..]), (b, json!({}), &[])]
    {
        client.open_as(uri, "x := 1");
        answer(&mut client, uri, section);
        assert_eq!(codes(&mut client, uri), expected);
    }

    // What is pushed is right for one of them only.
    send(&mut client, json!({"liveAtExit": "all"}));
    answer(&mut client, a, json!({"liveAtExit": "all"}));
    answer(&mut client, b, json!({"liveAtExit": "none"}));
    assert_eq!(codes(&mut client, a), [""; 0]);
    assert_eq!(codes(&mut client, b), ["dead-assignment"]);

    client.notify("workspace/didChangeConfiguration", json!({"settings": null}));
    answer(&mut client, a, json!({"liveAtExit": "none"}));
    assert_eq!(codes(&mut client, a), ["dead-assignment"]);
}

#[test]
fn a_client_that_fails_to_answer_still_gets_findings() {
    let mut client = asked_client();
    client.open_as(URI, "x := 1");
    let id = question(&mut client, URI);
    client.send(json!({"id": id, "error": {"code": -32601, "message": "no such method"}}));
    assert_eq!(codes(&mut client, URI), [""; 0]);

    send(&mut client, json!({"liveAtExit": "none"}));
    assert_eq!(codes(&mut client, URI), ["dead-assignment"]);
}

#[test]
fn empty_settings_undo_what_was_pushed_but_not_the_initialization_options() {
    let ours = [
        json!({}),
        json!([]),
        json!({"while": {}}),
        json!({"while": []}),
        json!({"while": null}),
        json!({"inlayHints": {}}),
        json!({"while.liveAtExit": null}),
    ];
    for capabilities in ["{}", VS_CODE] {
        let mut client = Client::start(capabilities, json!({"inlayHints": {"labels": false}}));
        client.open("x := 1");
        for empty in &ours {
            send(&mut client, json!({"liveAtExit": "none"}));
            assert_eq!(codes(&mut client, URI), ["dead-assignment"]);
            client.notify("workspace/didChangeConfiguration", json!({"settings": empty}));
            assert_eq!(codes(&mut client, URI), [""; 0], "{empty}");
        }
        assert_eq!(each(&client.request("textDocument/inlayHint", whole()), "label"), ["live {x}"]);
    }
}

#[test]
fn a_client_that_cannot_be_asked_keeps_its_settings_until_it_sends_others() {
    let mut client = Client::start("{}", Value::Null);
    send(&mut client, json!({"liveAtExit": "none"}));
    for settings in [Value::Null, json!({"python": {}})] {
        client.notify("workspace/didChangeConfiguration", json!({"settings": settings}));
    }
    assert_eq!(each(&client.open("x := 1"), "code"), ["dead-assignment"]);
}

#[test]
fn the_conventions_of_values_are_settings_but_none_makes_constants_refine() {
    let settings =
        json!({"tests": "refine", "signs": "flat", "widening": [10, -1], "narrowing": "off"});
    let mut client = Client::start("{}", settings);
    client.open("if x = 3 then print x");
    let mut table = |analysis: &str| {
        client.request("while/table", json!({"textDocument": {"uri": URI}, "analysis": analysis}))
    };
    assert_eq!(table("sign")["heading"], "Signs, tests: refine, signs: flat");
    let intervals = table("interval");
    assert_eq!(intervals["heading"], "Intervals, tests: refine, widening: -1, 10, narrowing: off");
    assert_eq!([&intervals["rows"][1][2], &table("cp")["rows"][1][2]], ["{x=[3,3]}", "{x=⊤}"]);
}

#[test]
fn the_length_of_call_strings_is_a_setting_as_a_word_or_a_number() {
    for (context, last) in [(json!("0"), "{x=⊤}"), (json!(0), "{x=⊤}"), (json!(2), "{x=2}")] {
        let mut client = Client::start("{}", json!({"context": context}));
        client.open("fun f(n) { return n } proc p(val n) is x := f(n) end; p(1); p(2)");
        let params = json!({"textDocument": {"uri": URI}, "analysis": "cp"});
        assert_eq!(each(&client.request("while/flowGraph", params)["blocks"], "exit")[11], last);
    }
}
