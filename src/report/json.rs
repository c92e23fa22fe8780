//! The values of the analyses, as scripts get them.

use serde_json::json;

use super::{Meter, Report};
use crate::analyses::{FactKind, Instance, Value};
use crate::cfg::Term;

/// An array of strings, or `null` for the state ⊥. It is text already: a tree of JSON values would
/// take ten times the memory.
pub fn value(instance: Instance, value: &Value, meter: &mut Meter) -> Report {
    let mut quoted = |element: String| meter.pass(json!(element).to_string());
    let elements: Report<Vec<String>> = match (value, instance.elements(value)) {
        (_, None) => return Ok("null".into()),
        (Value::Set(set), _) if instance.kind() == FactKind::Expression => set
            .facts
            .iter()
            .map(|e| quoted(instance.program.cfg.terms.show(Term::Expression(e))))
            .collect(),
        (_, Some(elements)) => {
            elements.map(|element| quoted(element.replace('⊤', "top"))).collect()
        }
    };
    Ok(format!("[{}]", elements?.join(", ")))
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
