//! The values of the analyses, as scripts get them.

use serde_json::json;

use super::{Meter, Report};
use crate::analyses::{Instance, Reader, Value};

/// An array of strings, or `null` for the state ⊥. It is text already: a tree of JSON values would
/// take ten times the memory.
pub fn value(instance: Instance, value: &Value, meter: &mut Meter) -> Report {
    let Some(elements) = instance.elements(value, Reader::Json) else { return Ok("null".into()) };
    let quoted: Report<Vec<String>> =
        elements.map(|element| meter.pass(json!(element).to_string())).collect();
    Ok(format!("[{}]", quoted?.join(", ")))
}

/// From keys, and values that are JSON already.
pub fn object(
    members: impl IntoIterator<Item = (impl ToString, String)>,
    separator: &str,
) -> String {
    let members: Vec<String> = members
        .into_iter()
        .map(|(key, value)| format!("{}: {value}", json!(key.to_string())))
        .collect();
    format!("{{{}}}", members.join(separator))
}
