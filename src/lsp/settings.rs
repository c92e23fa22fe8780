//! JSON → `Settings`. A setting that cannot be read keeps its default, and spoils no other.

use serde_json::Value;

use crate::analyses::{REGISTRY, conventions};
use crate::diagnostic::Code;
use crate::ide::Settings;
use crate::lints;
use crate::syntax::annotations::convention::{Choice, Form, List};
use crate::syntax::annotations::rules::is_name;
use crate::text::{capitalized, list_all, shorten};

pub const SECTION: &str = "while";

/// Sets one setting, or gives `None` for a value that it cannot take.
type Setter = dyn Fn(&mut Settings, &Value) -> Option<()>;

struct Setting {
    name: String,
    /// What it takes, in words.
    wanted: String,
    set: Box<Setter>,
}

fn setting(
    name: &str,
    wanted: &str,
    set: impl Fn(&mut Settings, &Value) -> Option<()> + 'static,
) -> Setting {
    Setting { name: name.into(), wanted: wanted.into(), set: Box::new(set) }
}

fn all() -> impl Iterator<Item = Setting> {
    let keys = REGISTRY.iter().map(|analysis| format!("{:?}", analysis.key));
    let keys =
        &format!("a list out of {}, or of analyses that a file writes", list_all(keys, "and"));
    let flagged = conventions().into_iter().filter(|convention| convention.flag.is_some());
    flagged.map(|convention| for_convention(&convention.form)).chain([
        setting("inlayHints.labels", "true or false", |settings, value| {
            value.as_bool().map(|is_on| settings.hint_labels = is_on)
        }),
        setting("inlayHints.analyses", keys, |settings, value| {
            analyses(value).map(|analyses| settings.hint_analyses = analyses)
        }),
        setting("inlayHints.maxLength", "a whole number above 0", |settings, value| {
            let length = value.as_u64().filter(|&length| length > 0);
            length.map(|length| settings.hint_length = length.min(10_000) as usize)
        }),
        setting("hover.analyses", keys, |settings, value| {
            analyses(value).map(|analyses| settings.hover_analyses = Some(analyses))
        }),
        setting(
            "diagnostics.disable",
            r#"a list of codes, such as ["dead-assignment"]"#,
            |settings, value| list(value, Code::named).map(|codes| settings.disabled = codes),
        ),
        // It comes last, as it adds to the codes that are disabled.
        setting("stepping", "true or false", |settings, value| {
            settings.is_stepping = value.as_bool()?;
            let telling = lints::advice().chain([Code::WrongClaim]);
            settings.disabled.extend(telling.filter(|_| settings.is_stepping));
            Some(())
        }),
    ])
}

/// `live-at-exit` is the setting `liveAtExit`.
fn for_convention(form: &'static Form) -> Setting {
    let mut words = form.name.split('-').map(String::from);
    let name: String =
        words.next().into_iter().chain(words.map(|word| capitalized(&word))).collect();
    setting(&name, &form.alternatives('"'), move |settings, value| {
        let choice = match (value, form.list) {
            (Value::String(text), _) => form.read(text)?,
            (_, Some(List::Variables)) => Choice::Variables(list(value, |name| Some(name.into()))?),
            (_, Some(List::Numbers)) => form.read(value.to_string().trim_matches(['[', ']']))?,
            (Value::Number(number), None) => form.read(&number.to_string())?,
            (_, None) => return None,
        };
        // Editors send the defaults too, and those ask for nothing: `cp` has a default of its own.
        if choice != form.default() {
            settings.conventions.choices.set(form, choice);
        }
        Some(())
    })
}

/// Takes each setting from the last of `sources` that has it. The complaints are for the user.
pub fn read(sources: &[&Value]) -> (Settings, Vec<String>) {
    let (mut settings, mut complaints) = (Settings::default(), Vec::new());
    for Setting { name, wanted, set } in all() {
        if let Some(value) = sources.iter().rev().find_map(|source| find(source, &name))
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

/// Whether a notification carries our settings, which may be none at all. Otherwise it just says
/// that some have changed, or it is about another server's.
pub fn are_in(source: &Value) -> bool {
    let is_ours = |key: &String| {
        let head = key.split('.').next();
        head == Some(SECTION) || all().any(|setting| setting.name.split('.').next() == head)
    };
    match source {
        Value::Object(members) => members.is_empty() || members.keys().any(is_ours),
        // Lua's empty table.
        Value::Array(items) => items.is_empty(),
        _ => false,
    }
}

/// Clients nest the parts of a name or join them with dots, inside the section or without it.
fn find<'a>(source: &'a Value, name: &str) -> Option<&'a Value> {
    fn follow<'a>(value: &'a Value, path: &str) -> Option<&'a Value> {
        let nested = || path.split_once('.').and_then(|(head, rest)| follow(&value[head], rest));
        value.get(path).filter(|value| !value.is_null()).or_else(nested)
    }
    follow(source, &format!("{SECTION}.{name}")).or_else(|| follow(source, name))
}

/// Which of them a file has is found when it is shown.
fn analyses(value: &Value) -> Option<Vec<String>> {
    let listed = list(value, |key| is_name(key.trim()).then(|| key.trim().to_ascii_lowercase()))?;
    Some(indexmap::IndexSet::<_>::from_iter(listed).into_iter().collect())
}

fn list<T>(value: &Value, item: impl Fn(&str) -> Option<T>) -> Option<Vec<T>> {
    match value {
        Value::Object(members) if members.is_empty() => Some(Vec::new()),
        _ => value.as_array()?.iter().map(|word| item(word.as_str()?)).collect(),
    }
}
