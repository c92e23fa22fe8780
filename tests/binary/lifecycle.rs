//! Nothing that a client sends ends the server, and `exit` does.

use serde_json::{Value, json};

use crate::client::{Client, PROGRAM, REQUESTS, URI, at};

#[test]
fn shutdown_takes_any_params_and_exit_ends_the_server_with_its_input_still_open() {
    for params in [None, Some(Value::Null), Some(json!({}))] {
        let mut client = Client::vs_code();
        for mut message in [json!({"id": "last", "method": "shutdown"}), json!({"method": "exit"})]
        {
            params.iter().for_each(|params| message["params"] = params.clone());
            client.send(message);
        }
        assert_eq!(client.reply_to("last").get("result"), Some(&Value::Null));
        assert_eq!(client.end(), (0, String::new()));
    }
}

#[test]
fn exit_alone_is_a_failure_and_so_is_a_closed_input() {
    let mut client = Client::vs_code();
    client.send(json!({"method": "exit"}));
    assert_eq!(client.end().0, 1);

    let mut client = Client::vs_code();
    drop(client.server.stdin.take());
    assert_eq!(client.end(), (1, String::new()));
}

#[test]
fn requests_outside_the_lifetime_are_refused() {
    let mut client = Client::spawn(&[]);
    assert_eq!(client.error("textDocument/hover", at(0, 0))["code"], -32002);
    client.request("initialize", json!({"capabilities": {}}));
    client.request("shutdown", Value::Null);
    assert_eq!(client.error("textDocument/hover", at(0, 0))["code"], -32600);
}

#[test]
fn bad_messages_get_an_error_and_the_server_goes_on() {
    let mut client = Client::vs_code();
    for (body, code) in [("{\"id\": 1, ", -32700), ("", -32700), ("[]", -32600), ("7", -32600)] {
        client.send_raw(body);
        assert_eq!(client.reply_to(Value::Null)["error"]["code"], code, "{body}");
    }
    client.send(json!({"id": 99, "result": "to nothing that was asked"}));
    client.notify("no/suchNotification", json!({}));
    client.notify("textDocument/didChange", json!({"textDocument": 1}));
    assert_eq!(client.error("no/suchRequest", json!({}))["code"], -32601);
    assert_eq!(client.error("$/noSuchRequest", json!({}))["code"], -32601);
    assert_eq!(client.error("textDocument/hover", json!({"position": 1}))["code"], -32602);
    assert_eq!(client.open(PROGRAM)[0]["code"], "dead-assignment");
}

#[test]
fn a_lone_surrogate_keeps_its_column() {
    let mut client = Client::vs_code();
    let document =
        json!({"uri": URI, "languageId": "while", "version": 1, "text": "/*?*/x := 1; print a"});
    let open = json!({"jsonrpc": "2.0", "method": "textDocument/didOpen", "params": {"textDocument": document}});
    client.send_raw(&open.to_string().replace('?', "\\ud83d"));
    assert_eq!(client.published()["diagnostics"][0]["range"]["start"]["character"], 5);
}

#[test]
fn a_document_that_was_never_opened_gets_an_empty_reply_or_a_refusal() {
    let mut client = Client::vs_code();
    client.change(2, json!([{"text": "skip"}]));
    for method in REQUESTS {
        match method.starts_with("while/") {
            true => assert_eq!(client.error(method, at(0, 0))["code"], -32803),
            false => assert_eq!(client.request(method, at(0, 0)), Value::Null),
        }
    }
}

#[test]
#[cfg(debug_assertions)]
fn a_panic_fails_one_request_only() {
    let mut client = Client::vs_code();
    assert_eq!(client.error("while/panic", at(0, 0))["code"], -32603);
    client.open(PROGRAM);
    assert_eq!(client.error("while/panic", at(0, 0))["code"], -32603);
    assert!(client.hover(1, 0).contains("is live"));
    client.send(json!({"method": "exit"}));
    assert_eq!(client.end().1.matches("panicked").count(), 2);
}

#[test]
fn every_cancelled_request_is_answered() {
    let mut client = Client::vs_code();
    client.open_as(URI, &"x := x + 1;\n".repeat(20_000));
    let ids = [(); 20].map(|()| client.ask("textDocument/semanticTokens/full", at(0, 0)));
    ids.iter().for_each(|id| client.notify("$/cancelRequest", json!({"id": id})));
    let replies = ids.map(|id| client.reply_to(id));
    assert!(replies.iter().all(|r| r["error"]["code"] == -32800 || r["result"].is_object()));
    assert!(replies.iter().any(|reply| reply["error"]["code"] == -32800));
}

#[test]
fn a_hover_does_not_wait_for_an_optimisation_and_an_edit_stops_that() {
    let mut client = Client::vs_code();
    client.open(&"x := 1; y := x + 1; print y;\n".repeat(10_000));
    let action = client.action(0, 0, "Optimise program");
    // With all solved, this hover takes a thousandth of the time of an optimisation.
    client.hover(0, 0);
    let ids = [(); 3].map(|()| client.ask("codeAction/resolve", action.clone()));
    assert!(client.hover(0, 0).contains("is live"));
    client.change(2, json!([{"text": "skip"}]));
    assert_eq!(ids.map(|id| client.reply_to(id)["error"]["code"].take()), [-32801; 3]);
}
