//! JSON → `Settings`. A setting that cannot be read keeps its default, and spoils no other.

use serde_json::Value;

use crate::diagnostic::Code;
use crate::ide::Settings;
use crate::syntax::annotations::claim::AnalysisName;
use crate::syntax::annotations::directive::LiveAtExit;
use crate::text::shorten;

pub const SECTION: &str = "while";

/// Sets one setting, or gives `None` for a value that it cannot take.
type Setter = fn(&mut Settings, &Value) -> Option<()>;

/// The name of each setting, what it takes, and where it goes.
const SETTINGS: [(&str, &str, Setter); 7] = [
    ("liveAtExit", r#""auto", "all", "none", or variables such as "x, y""#, |settings, value| {
        live_at_exit(value).map(|live| settings.conventions.live_at_exit = Some(live))
    }),
    ("rdEntry", r#""unknown" or "empty""#, |settings, value| {
        value.as_str()?.parse().ok().map(|entry| settings.conventions.rd_entry = Some(entry))
    }),
    ("inlayHints.labels", "true or false", |settings, value| {
        value.as_bool().map(|is_on| settings.hint_labels = is_on)
    }),
    ("inlayHints.analyses", ANALYSES, |settings, value| {
        analyses(value).map(|analyses| settings.hint_analyses = analyses)
    }),
    ("inlayHints.maxLength", "a whole number above 0", |settings, value| {
        let length = value.as_u64().filter(|&length| length > 0);
        length.map(|length| settings.hint_length = length.min(10_000) as usize)
    }),
    ("hover.analyses", ANALYSES, |settings, value| {
        analyses(value).map(|analyses| settings.hover_analyses = analyses)
    }),
    (
        "diagnostics.disable",
        r#"a list of codes, such as ["dead-assignment"]"#,
        |settings, value| list(value, Code::named).map(|codes| settings.disabled = codes),
    ),
];

const ANALYSES: &str = r#"a list out of "lv", "ae", "rd", "vb", "dv" and "cp""#;

/// Takes each setting from the last of `sources` that has it. The complaints are for the user.
pub fn read(sources: &[&Value]) -> (Settings, Vec<String>) {
    let (mut settings, mut complaints) = (Settings::default(), Vec::new());
    for (name, wanted, set) in SETTINGS {
        if let Some(value) = sources.iter().rev().find_map(|source| find(source, name))
            && set(&mut settings, value).is_none()
        {
            let found = shorten(&value.to_string(), 60).into_owned();
            complaints.push(format!(
                "The setting {SECTION}.{name} takes {wanted}, not {found}. Its default is used."
            ));
        }
    }
    for group in ["inlayHints", "hover", "diagnostics"] {
        let found = sources.iter().find_map(|source| find(source, group));
        // Lua has just one empty table, for `{}` and `[]`.
        if found.is_some_and(|found| !found.is_object() && *found != Value::Array(Vec::new())) {
            complaints
                .push(format!("The setting {SECTION}.{group} takes an object, and is ignored."));
        }
    }
    (settings, complaints)
}

/// Whether a notification carries our settings, rather than just saying that some have changed.
pub fn are_in(source: &Value) -> bool {
    source[SECTION].is_object() || SETTINGS.iter().any(|(name, ..)| find(source, name).is_some())
}

/// Clients nest the parts of a name or join them with dots, inside the section or without it.
fn find<'a>(source: &'a Value, name: &str) -> Option<&'a Value> {
    fn follow<'a>(value: &'a Value, path: &str) -> Option<&'a Value> {
        let nested = || path.split_once('.').and_then(|(head, rest)| follow(&value[head], rest));
        value.get(path).filter(|value| !value.is_null()).or_else(nested)
    }
    follow(source, &format!("{SECTION}.{name}")).or_else(|| follow(source, name))
}

fn live_at_exit(value: &Value) -> Option<LiveAtExit> {
    match value.as_str() {
        Some(text) => text.parse().ok(),
        None => list(value, |name| Some(name.into())).map(LiveAtExit::Only),
    }
}

fn analyses(value: &Value) -> Option<Vec<AnalysisName>> {
    let listed: Vec<AnalysisName> = list(value, |name| name.parse().ok())?;
    Some(indexmap::IndexSet::<_>::from_iter(listed).into_iter().collect())
}

fn list<T>(value: &Value, item: impl Fn(&str) -> Option<T>) -> Option<Vec<T>> {
    match value {
        Value::Object(members) if members.is_empty() => Some(Vec::new()),
        _ => value.as_array()?.iter().map(|word| item(word.as_str()?)).collect(),
    }
}
