//! URIs go out as they came in, because clients compare them as text. tower-lsp holds each in a
//! `Url`, which refuses some and respells others. Those travel through the server in a wrapper.

use serde_json::Value;
use tower_lsp::lsp_types::Url;

/// The client's URI follows, with every odd character escaped.
const WRAPPER: &str = "while-lsp:?uri=";

/// For a message from the client.
pub fn wrap_all(message: &mut Value) {
    replace_all(message, |uri| {
        let is_kept = Url::parse(uri).is_ok_and(|url| url.as_str() == uri);
        if is_kept && !uri.starts_with(WRAPPER) {
            return None;
        }
        Url::parse_with_params("while-lsp:", [("uri", uri)]).ok().map(String::from)
    });
}

/// For a message to the client. Most have no wrapper, and are not looked into.
pub fn unwrap_all(json: String) -> serde_json::Result<String> {
    if !json.contains(WRAPPER) {
        return Ok(json);
    }
    let mut message = serde_json::from_str(&json)?;
    replace_all(&mut message, unwrapped);
    Ok(message.to_string())
}

/// Whether two URIs differ at most in their spelling.
pub fn are_alike(one: &Url, other: &Url) -> bool {
    let normal = |uri: &Url| {
        unwrapped(uri.as_str()).and_then(|uri| Url::parse(&uri).ok()).unwrap_or(uri.clone())
    };
    normal(one) == normal(other)
}

fn unwrapped(uri: &str) -> Option<String> {
    let wrapper = Url::parse(uri).ok().filter(|_| uri.starts_with(WRAPPER))?;
    wrapper.query_pairs().next().map(|(_, uri)| uri.into())
}

fn replace_all(value: &mut Value, new: fn(&str) -> Option<String>) {
    match value {
        Value::Array(items) => items.iter_mut().for_each(|item| replace_all(item, new)),
        Value::Object(members) => {
            for (name, member) in members {
                match (name.as_str(), member) {
                    ("uri" | "scopeUri", Value::String(uri)) => {
                        *uri = new(uri).unwrap_or(std::mem::take(uri));
                    }
                    ("changes", Value::Object(changes)) => {
                        let by_uri = std::mem::take(changes).into_iter();
                        changes
                            .extend(by_uri.map(|(uri, edits)| (new(&uri).unwrap_or(uri), edits)));
                    }
                    (_, member) => replace_all(member, new),
                }
            }
        }
        _ => {}
    }
}
