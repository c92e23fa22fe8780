//! The server uses only what a client offers. The files are what real editors send.

use serde_json::{Value, json};

use crate::client::{Client, PROGRAM, REQUESTS, URI, VS_CODE, at, whole};
use crate::command::each;

#[test]
fn each_client_gets_only_what_it_offers() {
    for offered in [
        VS_CODE,
        include_str!("capabilities/neovim-0.11.4.json"),
        include_str!("capabilities/emacs-28.2-eglot-1.9.json"),
        include_str!("capabilities/emacs-30.1.json"),
        "{}",
    ] {
        let mut client = Client::start(offered, Value::Null);
        let offered: Value = serde_json::from_str(offered).unwrap();
        let offers = |path: &str| offered.pointer(path).is_some_and(|flag| flag != false);

        let found = client.open(PROGRAM)[0].take();
        let publishing = |flag| offers(&format!("/textDocument/publishDiagnostics/{flag}"));
        assert_eq!(found["tags"].is_array(), publishing("tagSupport"));
        assert_eq!(found["relatedInformation"].is_array(), publishing("relatedInformation"));

        let [hover, _, actions, _, _, _, _, rename, _, symbols, ..] =
            REQUESTS.map(|method| client.request(method, whole()));
        let format = offered.pointer("/textDocument/hover/contentFormat/0");
        assert_eq!(hover["contents"]["kind"], *format.unwrap_or(&json!("plaintext")));
        assert_eq!(
            hover["contents"]["value"].as_str().unwrap().contains('`'),
            hover["contents"]["kind"] == "markdown"
        );
        assert_eq!(
            actions[0]["kind"].is_string(),
            offers("/textDocument/codeAction/codeActionLiteralSupport")
        );
        assert_eq!(rename["changes"].is_null(), offers("/workspace/workspaceEdit/documentChanges"));
        assert_eq!(
            symbols[0]["location"].is_null(),
            offers("/textDocument/documentSymbol/hierarchicalDocumentSymbolSupport")
        );

        let settings = json!({"while": {"liveAtExit": "all"}});
        client.notify("workspace/didChangeConfiguration", json!({"settings": settings}));
        client.published();
        client.request("shutdown", Value::Null);
        for request in client.unread.iter().filter(|message| !message["id"].is_null()) {
            assert!(offers(match request["method"].as_str().unwrap() {
                "workspace/configuration" => "/workspace/configuration",
                "workspace/inlayHint/refresh" => "/workspace/inlayHint/refreshSupport",
                "client/registerCapability" =>
                    "/workspace/didChangeConfiguration/dynamicRegistration",
                other => panic!("unexpected request {other}"),
            }));
        }
    }
}

#[test]
fn helix_gets_the_spaces_between_hints_as_text() {
    let mut client = Client::spawn(&[]);
    client.request("initialize", json!({"clientInfo": {"name": "helix"}}));
    client.open("z := y * y");
    let hints = client.request("textDocument/inlayHint", whole());
    assert_eq!(each(&hints, "label"), [" (1)", " live {y, z}", " available {y*y}"]);
    assert_eq!(each(&hints, "paddingLeft"), [false; 3]);
}

#[test]
fn a_client_that_knows_only_commands_can_apply_a_fix() {
    let mut client = Client::start(r#"{"workspace": {"applyEdit": true}}"#, Value::Null);
    client.open(PROGRAM);
    let command = client.action(0, 0, "Remove dead assignment");
    assert_eq!(client.capabilities["executeCommandProvider"]["commands"][0], command["command"]);
    client.request("workspace/executeCommand", command.clone());
    assert_eq!(client.next("workspace/applyEdit")["params"]["edit"], command["arguments"][0]);
}

#[test]
fn a_client_that_can_apply_no_edit_is_offered_none() {
    let mut client = Client::start("{}", Value::Null);
    client.open(PROGRAM);
    assert_eq!(client.request("textDocument/codeAction", whole()), json!([]));
}

#[test]
fn what_cannot_be_read_of_an_offer_is_ignored_and_the_rest_counts() {
    let mut client = Client::spawn(&[]);
    let params = json!({
        "processId": "self", "clientInfo": {}, "locale": 7, "trace": "compact", "rootPath": [],
        "rootUri": "file://host@ssl/DavWWWRoot/x", "workspaceFolders": [{"uri": 1}],
        "initializationOptions": {"liveAtExit": "none"},
        "capabilities": {
            "window": true,
            "general": {"positionEncodings": [8, "utf-8"]},
            "workspace": {"workspaceEdit": {"resourceOperations": ["copy"], "documentChanges": true}},
            "textDocument": {
                "hover": {"contentFormat": ["asciidoc", "markdown", "plaintext"]},
                "semanticTokens": {"requests": {"range": {}}},
                "foldingRange": {"rangeLimit": -1, "foldingRangeKind": {"valueSet": ["arm"]}},
            },
        },
    });
    assert_eq!(client.request("initialize", params)["capabilities"]["positionEncoding"], "utf-8");
    assert_eq!(client.open("x := 1")[0]["code"], "dead-assignment");
    assert_eq!(client.request("textDocument/hover", at(0, 0))["contents"]["kind"], "markdown");
    assert!(client.request("textDocument/rename", at(0, 0))["documentChanges"].is_array());
}

#[test]
fn a_client_may_offer_nothing_at_all() {
    for params in
        [json!({"capabilities": null}), json!({"capabilities": []}), json!({}), json!(null)]
    {
        let mut client = Client::spawn(&[]);
        client.request("initialize", params);
        client.open(PROGRAM);
        assert_eq!(client.request("textDocument/hover", at(0, 0))["contents"]["kind"], "plaintext");
    }
}

#[test]
fn optional_parts_that_cannot_be_read_change_no_answer() {
    let mut client = Client::vs_code();
    client.notify("$/setTrace", json!({"value": "compact"}));
    client.notify("workspace/didChangeWorkspaceFolders", json!({"event": {"added": [{}]}}));
    client.notify("textDocument/didOpen", json!({"textDocument": {"uri": URI, "text": "skip"}}));
    client.change(2, json!([{"text": PROGRAM, "rangeLength": -1}]));
    let mut odd = whole();
    odd["workDoneToken"] = json!({});
    odd["partialResultToken"] = json!(0.5);
    odd["options"] = json!({"tabSize": null, "rulers": [80]});
    odd["context"] = json!({
        "diagnostics": [{"severity": "error"}], "triggerKind": "manual", "only": 1,
        "triggerCharacter": 64, "includeDeclaration": true,
    });
    for method in REQUESTS {
        let expected = client.request(method, whole());
        assert!(!expected.is_null(), "{method}");
        assert_eq!(client.request(method, odd.clone()), expected, "{method}");
    }

    let mut hint = client.request("textDocument/inlayHint", whole())[0].take();
    hint["kind"] = "label".into();
    let resolved = client.request("inlayHint/resolve", hint);
    assert!(resolved["tooltip"].is_object() && resolved["paddingLeft"] == true, "{resolved}");
}
