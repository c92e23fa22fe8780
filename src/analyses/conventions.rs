//! Courses differ, as in what is live at the end of a program. Each such point is a *convention*.

use crate::cfg::Cfg;
use crate::syntax::annotations::convention::{Choice, Form};

pub struct Convention {
    pub form: Form,
    /// With this it is also a flag and an editor's setting. Without, it is only a directive.
    pub flag: Option<Flag>,
    /// Whether a table's heading names it even when it is left at its default.
    pub names_default: bool,
    /// A choice as a table's heading gives it.
    pub spell_out: fn(&Choice, &Cfg) -> String,
}

/// For `--help`.
pub struct Flag {
    pub value_name: &'static str,
    pub help: &'static str,
}

/// Some conventions, each with what it is set to.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Choices(Vec<(&'static Form, Choice)>);

impl Choices {
    pub fn set(&mut self, form: &'static Form, choice: Choice) {
        self.0.retain(|&(other, _)| other.name != form.name);
        self.0.push((form, choice));
    }

    pub fn with(mut self, form: &'static Form, choice: Choice) -> Choices {
        self.set(form, choice);
        self
    }

    /// These, and for the other conventions those of `fallback`.
    pub fn or(self, fallback: Choices) -> Choices {
        self.0.into_iter().fold(fallback, |all, (form, choice)| all.with(form, choice))
    }

    pub fn iter(&self) -> impl Iterator<Item = &(&'static Form, Choice)> {
        self.0.iter()
    }

    /// `None` if nothing sets it. Two analyses may have different defaults for one name.
    pub fn chosen(&self, convention: &Convention) -> Option<&Choice> {
        self.iter().find(|(form, _)| form.name == convention.form.name).map(|(_, choice)| choice)
    }

    pub fn get(&self, convention: &Convention) -> Choice {
        self.chosen(convention).cloned().unwrap_or(convention.form.default())
    }

    /// `rd-entry: unknown`.
    pub fn describe(&self, convention: &Convention, cfg: &Cfg) -> String {
        format!("{}: {}", convention.form.name, (convention.spell_out)(&self.get(convention), cfg))
    }
}
