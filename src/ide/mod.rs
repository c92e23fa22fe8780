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

use crate::analyses::sets::{available_expressions, live_variables};
use crate::analyses::{Description, classical};
use crate::diagnostic::Code;
use crate::snapshot::Options;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Settings {
    pub conventions: Options,
    pub hint_labels: bool,
    pub hint_analyses: Vec<&'static Description>,
    /// In characters.
    pub hint_length: usize,
    pub hover_analyses: Vec<&'static Description>,
    pub disabled: Vec<Code>,
}

impl Default for Settings {
    fn default() -> Settings {
        Settings {
            conventions: Options::default(),
            hint_labels: true,
            hint_analyses: vec![&live_variables::DESCRIPTION, &available_expressions::DESCRIPTION],
            hint_length: 40,
            hover_analyses: classical().into(),
            disabled: Vec::new(),
        }
    }
}

impl Settings {
    /// The analyses of a hover. Unless others were asked for, it can explain all that a hint shows.
    pub fn hovered(&self) -> Vec<&'static Description> {
        let is_default = self.hover_analyses == classical();
        let hinted =
            self.hint_analyses.iter().filter(|&hinted| is_default && !classical().contains(hinted));
        hinted.chain(&self.hover_analyses).copied().collect()
    }
}
