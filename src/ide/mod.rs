//! What an editor shows and offers. Byte offsets go in, and plain data comes out.

pub mod actions;
mod allow;
pub mod chains;
pub mod completion;
mod cursor;
pub mod hints;
pub mod hover;
pub mod outline;
pub mod panel;
pub mod rename;
pub mod semantic_tokens;
#[cfg(test)]
mod tests;

use crate::diagnostic::Code;
use crate::snapshot::Options;
use crate::syntax::annotations::claim::AnalysisName;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Settings {
    pub conventions: Options,
    pub hint_labels: bool,
    pub hint_analyses: Vec<AnalysisName>,
    /// In characters.
    pub hint_length: usize,
    pub hover_analyses: Vec<AnalysisName>,
    pub disabled: Vec<Code>,
}

impl Default for Settings {
    fn default() -> Settings {
        Settings {
            conventions: Options::default(),
            hint_labels: true,
            hint_analyses: vec![AnalysisName::Lv, AnalysisName::Ae],
            hint_length: 40,
            hover_analyses: AnalysisName::ALL.into(),
            disabled: Vec::new(),
        }
    }
}
