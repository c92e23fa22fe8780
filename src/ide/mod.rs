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
pub mod run;
pub mod semantic_tokens;
pub mod signature;
#[cfg(test)]
mod tests;
mod variables;

use crate::analyses::Description;
use crate::analyses::sets::{available_expressions, live_variables};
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
    /// Without them, a hover explains what the hints show.
    pub hover_analyses: Option<Vec<String>>,
    pub disabled: Vec<Code>,
    /// An iteration is being stepped through, and nothing may show where it ends.
    pub is_stepping: bool,
}

impl Default for Settings {
    fn default() -> Settings {
        Settings {
            conventions: Options::default(),
            hint_labels: true,
            hint_analyses: keys(&HINTED),
            hint_length: 40,
            hover_analyses: None,
            disabled: Vec::new(),
            is_stepping: false,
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
        let picked = Some(&self.hint_analyses).filter(|&picked| *picked != keys(&HINTED));
        picked.and_then(|picked| chosen(snapshot, picked)).unwrap_or_else(|| usual(snapshot))
    }

    /// The analyses of a hover. One who has turned the hints off still wants some.
    pub fn hovered<'a>(&self, snapshot: &'a Snapshot) -> Vec<&'a Description> {
        let picked = self.hover_analyses.as_ref().and_then(|picked| chosen(snapshot, picked));
        picked.unwrap_or_else(|| match self.hint_analyses.is_empty() {
            true => usual(snapshot),
            false => self.hinted(snapshot),
        })
    }
}

fn usual(snapshot: &Snapshot) -> Vec<&Description> {
    let own = snapshot.analyses().filter(|analysis| analysis.written().is_some());
    let by_key = HINTED.iter().filter_map(|analysis| snapshot.named(&analysis.key));
    own.chain(by_key.filter(|analysis| analysis.written().is_none())).collect()
}

/// `None` if all were picked for other files.
fn chosen<'a>(snapshot: &'a Snapshot, picked: &[String]) -> Option<Vec<&'a Description>> {
    let is_known = |key: &String| snapshot.vocabulary().analysis(key).is_some();
    let counts = picked.is_empty() || picked.iter().any(is_known);
    counts.then(|| picked.iter().filter_map(|key| snapshot.named(key)).collect())
}
