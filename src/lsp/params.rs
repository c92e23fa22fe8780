//! Cuts a message's parameters down to those that we use. tower-lsp refuses the whole message for
//! one member that it cannot read, even if that member is optional and means nothing to us.

use serde::de::DeserializeOwned;
use serde_json::{Value, json};
use tower_lsp::lsp_types::{CodeAction, InlayHint};

/// What tower-lsp is given in place of `sent`. A member that a handler reads must be listed here.
pub fn needed(method: &str, sent: Value) -> Option<Value> {
    let (document, context) = (&sent["textDocument"], &sent["context"]);
    let (uri, version) = (&document["uri"], read(&document["version"]).unwrap_or(0_i32));
    Some(match method {
        // `experimental` takes any JSON, so the offers reach `Offers::of` as they were sent.
        "initialize" => json!({
            "capabilities": {"experimental": sent["capabilities"]},
            "clientInfo": {"name": sent["clientInfo"]["name"].as_str().unwrap_or_default()},
            "initializationOptions": sent["initializationOptions"],
        }),
        "initialized" => json!({}),
        "while/analyses" => json!({"textDocument": {"uri": uri}}),
        "shutdown" => return None,
        "workspace/didChangeConfiguration" => json!({"settings": sent["settings"]}),
        "workspace/executeCommand" => {
            json!({"command": sent["command"], "arguments": sent["arguments"]})
        }
        "textDocument/didOpen" => json!({"textDocument": {
            "uri": uri, "version": version, "languageId": "", "text": document["text"],
        }}),
        "textDocument/didChange" => {
            let change = |change: &Value| json!({"range": change["range"], "text": change["text"]});
            let changes = sent["contentChanges"].as_array().into_iter().flatten().map(change);
            json!({
                "textDocument": {"uri": uri, "version": version},
                "contentChanges": Vec::from_iter(changes),
            })
        }
        "textDocument/codeAction" => {
            let kinds =
                |kinds: &Vec<Value>| Vec::from_iter(kinds.iter().filter_map(read::<String>));
            json!({"textDocument": {"uri": uri}, "range": sent["range"], "context": {
                "diagnostics": [],
                "only": context["only"].as_array().map(kinds),
                "triggerKind": read::<i32>(&context["triggerKind"]),
            }})
        }
        "textDocument/references" => json!({
            "textDocument": {"uri": uri},
            "position": sent["position"],
            "context": {"includeDeclaration": context["includeDeclaration"] == true},
        }),
        "textDocument/formatting" => json!({"textDocument": {"uri": uri}, "options": {
            "tabSize": read(&sent["options"]["tabSize"]).unwrap_or(2_u32),
            "insertSpaces": sent["options"]["insertSpaces"] != false,
        }}),
        "codeAction/resolve" => readable::<CodeAction>(json!({"title": sent["title"]}), &sent),
        "inlayHint/resolve" => {
            let least = json!({"position": sent["position"], "label": sent["label"]});
            readable::<InlayHint>(least, &sent)
        }
        _ if method.starts_with("textDocument/") => json!({
            "textDocument": {"uri": uri},
            "position": sent["position"],
            "range": sent["range"],
            "newName": sent["newName"],
        }),
        _ => sent,
    })
}

/// Reads a handler's parameters as tower-lsp does.
#[cfg(not(feature = "native"))]
pub fn typed<T: DeserializeOwned>(params: Value) -> tower_lsp::jsonrpc::Result<T> {
    use tower_lsp::jsonrpc::Error;
    T::deserialize(&params).map_err(|cause| Error::invalid_params(cause.to_string()))
}

/// What is resolved goes back to the client, so it keeps each member that a `T` can hold.
fn readable<T: DeserializeOwned>(least: Value, sent: &Value) -> Value {
    let mut kept = least.clone();
    for (name, member) in sent.as_object().into_iter().flatten() {
        let mut trial = least.clone();
        trial[name] = member.clone();
        if read::<T>(&trial).is_some() {
            kept[name] = member.clone();
        }
    }
    kept
}

fn read<T: DeserializeOwned>(value: &Value) -> Option<T> {
    T::deserialize(value).ok()
}
