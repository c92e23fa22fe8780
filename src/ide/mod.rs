//! What an editor shows and offers. Byte offsets go in, and plain data comes out.

pub mod actions;
mod allow;
pub mod chains;
pub mod completion;
mod cursor;
pub mod hints;
pub mod hover;
mod labels;
pub mod outline;
pub mod panel;
mod places;
pub mod procedures;
pub mod rename;
pub mod semantic_tokens;
pub mod signature;
#[cfg(test)]
mod tests;
mod variables;

use indexmap::IndexSet;

use crate::analyses::sets::{available_expressions, live_variables};
use crate::analyses::{Description, classical};
use crate::diagnostic::Code;
use crate::snapshot::{Options, Snapshot};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Settings {
    pub conventions: Options,
    pub hint_labels: bool,
    /// These and those of the hover are keys, as an analysis may be written in just some files.
    pub hint_analyses: Vec<String>,
    /// In characters.
    pub hint_length: usize,
    pub hover_analyses: Vec<String>,
    pub disabled: Vec<Code>,
}

impl Default for Settings {
    fn default() -> Settings {
        Settings {
            conventions: Options::default(),
            hint_labels: true,
            hint_analyses: keys(&HINTED),
            hint_length: 40,
            hover_analyses: keys(classical()),
            disabled: Vec::new(),
        }
    }
}

static HINTED: [&Description; 2] =
    [&live_variables::DESCRIPTION, &available_expressions::DESCRIPTION];

fn keys(analyses: &[&Description]) -> Vec<String> {
    analyses.iter().map(|analysis| analysis.key.to_string()).collect()
}

impl Settings {
    /// The analyses of the hints. Unless others were asked for, the file's own come first.
    pub fn hinted<'a>(&self, snapshot: &'a Snapshot) -> Vec<&'a Description> {
        chosen(snapshot, &self.hint_analyses, &HINTED)
            .unwrap_or_else(|| own(snapshot).chain(HINTED).collect())
    }

    /// The analyses of a hover. Unless others were asked for, it can explain all that a hint shows.
    pub fn hovered<'a>(&self, snapshot: &'a Snapshot) -> Vec<&'a Description> {
        chosen(snapshot, &self.hover_analyses, classical()).unwrap_or_else(|| {
            let hinted = self.hinted(snapshot).into_iter().filter(|own| !classical().contains(own));
            let all = hinted.chain(own(snapshot)).chain(classical().iter().copied());
            IndexSet::<_>::from_iter(all).into_iter().collect()
        })
    }
}

fn own(snapshot: &Snapshot) -> impl Iterator<Item = &Description> {
    snapshot.analyses().filter(|analysis| analysis.written().is_some())
}

/// `None` if they are the default ones, or all were picked for other files.
fn chosen<'a>(
    snapshot: &'a Snapshot,
    picked: &[String],
    default: &[&Description],
) -> Option<Vec<&'a Description>> {
    let is_known = |key: &String| snapshot.vocabulary().analysis(key).is_some();
    let counts = picked != keys(default) && (picked.is_empty() || picked.iter().any(is_known));
    counts.then(|| picked.iter().filter_map(|key| snapshot.named(key)).collect())
}
