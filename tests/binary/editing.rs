//! Text synchronisation, positions, and the diagnostics that follow.

use serde_json::{Value, json};

use crate::client::{Client, PROGRAM, REQUESTS, URI, at, range, whole};
use crate::command::each;

#[test]
fn columns_are_in_the_encoding_that_was_agreed() {
    let utf8 = r#"{"general": {"positionEncodings": ["utf-16", "utf-8"]}}"#;
    for (capabilities, encoding, column) in [("{}", "utf-16", 7), (utf8, "utf-8", 10)] {
        let mut client = Client::start(capabilities, Value::Null);
        assert_eq!(client.capabilities["positionEncoding"], encoding);
        let found = client.open("/*😀¬*/x := 1; print a");
        assert_eq!(found[0]["range"], range((0, column), (0, column + 6)));
        client.change(2, json!([{"range": range((0, column), (0, column + 1)), "text": "a"}]));
        assert_eq!(client.published()["diagnostics"], json!([]));
    }
}

#[test]
fn only_lf_crlf_and_cr_end_a_line_and_edits_keep_them() {
    for ending in ["\n", "\r\n", "\r"] {
        let mut client = Client::vs_code();
        let text = "\u{feff}// \u{c} \u{2028}\nprint a+b;\nprint a+b".replace('\n', ending);
        assert_eq!(client.open(&text)[0]["range"], range((2, 6), (2, 9)));
        let action = client.action(2, 6, "Keep `a + b` in a new variable");
        let edit = &action["edit"]["documentChanges"][0]["edits"][0];
        assert_eq!(
            *edit,
            json!({"range": range((1, 0), (1, 0)), "newText": format!("t := a+b;{ending}")})
        );
    }
}

#[test]
fn removing_the_first_line_keeps_the_byte_order_mark() {
    let mut client = Client::vs_code();
    client.open(&format!("\u{feff}{PROGRAM}"));
    let action = client.action(0, 1, "Remove dead assignment");
    assert_eq!(action["edit"]["documentChanges"][0]["edits"][0]["range"], range((0, 1), (1, 0)));
}

#[test]
fn positions_outside_the_text_are_clamped() {
    let mut client = Client::vs_code();
    client.open("x := 1; // 😀\nprint y");
    for method in REQUESTS.into_iter().filter(|&method| method != "textDocument/rename") {
        for (line, character) in [(0, 12), (0, 500), (500, 0), (u32::MAX, u32::MAX)] {
            let mut params = at(line, character);
            params["range"]["end"] = json!({"line": 0, "character": 0});
            client.request(method, params);
        }
    }
    client.change(2, json!([{"range": range((9, 9), (1, 6)), "text": "x"}]));
    assert_eq!(client.published()["diagnostics"], json!([]));
}

#[test]
fn the_changes_of_one_notification_are_applied_in_order() {
    let mut client = Client::vs_code();
    client.open("skip");
    let (swap, insert) = (range((0, 0), (0, 1)), range((0, 0), (0, 0)));
    let changes = [json!({"text": "y := 1; print a"}), json!({"range": swap, "text": "z"})];
    client.change(2, json!([changes[0], changes[1], {"range": insert, "text": "\n"}]));
    let found = client.published()["diagnostics"][0].take();
    assert_eq!(
        found["message"].as_str().unwrap().lines().next(),
        Some("this value of `z` is never read")
    );
    assert_eq!(found["range"], range((1, 0), (1, 6)));
}

#[test]
fn a_burst_of_changes_ends_with_the_last_text_and_never_flickers() {
    let mut client = Client::vs_code();
    client.open("x := 1; print a\n");
    let mut requests = Vec::new();
    for line in 1..=1_000 {
        let change =
            json!([{"range": range((line, 0), (line, 0)), "text": format!("print {line}\n")}]);
        client.change(line as usize + 1, change);
        requests.extend(
            (line % 100 == 0).then(|| (line, client.ask("textDocument/hover", at(line, 0)))),
        );
    }
    let mut version = 1;
    while version < 1_001 {
        let published = client.published();
        assert!(published["version"].as_u64().unwrap() > version);
        assert_eq!(each(&published["diagnostics"], "code"), ["dead-assignment"]);
        version = published["version"].as_u64().unwrap();
    }
    for (line, id) in requests {
        assert!(client.reply_to(id).to_string().contains(&format!("[print {line}]")));
    }
}

#[test]
fn closing_clears_the_diagnostics_for_good_and_reopening_brings_them_back() {
    let mut client = Client::vs_code();
    client.open(PROGRAM);
    client.change(2, json!([{"text": "x := 1;\n".repeat(3_000)}]));
    client.notify("textDocument/didClose", at(0, 0));
    while client.published()["diagnostics"] != json!([]) {}
    assert_eq!(each(&client.open(PROGRAM), "code"), ["dead-assignment"]);
    client.send(json!({"method": "exit"}));
    client.end();
    assert!(client.unread.iter().all(|message| message["params"]["uri"] != URI));
}

#[test]
fn any_uri_works_and_comes_back_as_it_was_sent() {
    for uri in [
        "untitled:Untitled-1",
        "file:///a b/ü[1].while",
        "file:///c%3A/a%20b.while",
        "file://host@ssl/DavWWWRoot/x/a.while",
        "file://wsl$:80/a.while",
        "file://HOST/x/../C|/a+b&c=%.while#1",
        "/no/scheme.while",
        "while-lsp:?uri=a",
        "",
    ] {
        for capabilities in ["{}", crate::client::VS_CODE] {
            let mut client = Client::start(capabilities, Value::Null);
            client.open_as(uri, PROGRAM);
            assert_eq!(client.published()["uri"], uri);
            for method in REQUESTS {
                let mut params = whole();
                params["textDocument"]["uri"] = uri.into();
                let result = client.request(method, params).to_string();
                assert_ne!(result, "null", "{method}");
                assert!(
                    method != "textDocument/rename" || result.contains(&json!(uri).to_string())
                );
            }
        }
    }
}

#[test]
fn a_fix_comes_from_the_present_text() {
    let mut client = Client::vs_code();
    let old = client.open(PROGRAM);
    client.change(2, json!([{"text": format!("print a;\n{PROGRAM}")}]));
    let mut params = at(0, 0);
    params["context"] = json!({"diagnostics": old, "only": ["quickfix"]});
    assert_eq!(client.request("textDocument/codeAction", params), json!([]));
    let change = client.action(1, 0, "Remove dead assignment")["edit"]["documentChanges"][0].take();
    assert_eq!(change["textDocument"], json!({"uri": URI, "version": 2}));
    assert_eq!(change["edits"], json!([{"range": range((1, 0), (2, 0)), "newText": ""}]));
}

#[test]
fn another_spelling_of_a_uri_finds_its_document_unless_both_are_open() {
    let (mut client, other) = (Client::vs_code(), "file://localhost/a.while");
    client.open_as(other, "print first");
    assert!(client.hover(0, 0).contains("[print first]"));
    client.open_as(URI, "print second");
    assert!(client.hover(0, 0).contains("[print second]"));
    let mut params = at(0, 0);
    params["textDocument"]["uri"] = other.into();
    assert!(client.request("textDocument/hover", params).to_string().contains("[print first]"));
}

#[test]
fn an_odd_uri_survives_the_way_to_the_client_and_back() {
    let uri = "file://host@ssl/a b.while";
    let mut params = at(0, 0);
    params["textDocument"]["uri"] = uri.into();

    let mut client = Client::vs_code();
    client.open_as(uri, &format!("{PROGRAM}{}", "\nprint a".repeat(2_000)));
    let related = client.published()["diagnostics"][0]["relatedInformation"].take();
    assert_eq!(related[0]["location"]["uri"], uri);
    let action = client.request("textDocument/codeAction", params.clone())[0].take();
    let edit = client.request("codeAction/resolve", action)["edit"].take();
    assert_eq!(edit["documentChanges"][0]["textDocument"]["uri"], uri);

    let mut client = Client::start(r#"{"workspace": {"applyEdit": true}}"#, Value::Null);
    client.open_as(uri, PROGRAM);
    let command = client.request("textDocument/codeAction", params)[0].take();
    client.request("workspace/executeCommand", command);
    assert!(client.next("workspace/applyEdit")["params"]["edit"]["changes"][uri].is_array());
}
