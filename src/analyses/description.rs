//! An entry of the registry. It has no defaults, so that no analysis gets another's words.

use std::fmt;
use std::hash::{Hash, Hasher};

use super::conventions::Convention;
use super::solutions::Solutions;
use super::solved::Solved;
use crate::syntax::annotations::answer::Answers;
use crate::syntax::annotations::claim::Column;

pub struct Description {
    /// As in flags, settings and JSON.
    pub key: &'static str,
    /// As in equations and claims: the key in capitals.
    pub symbol: &'static str,
    pub title: &'static str,
    /// What it says of a fact.
    pub adjective: &'static str,
    /// What ι stands for.
    pub boundary: &'static str,
    pub conventions: &'static [&'static Convention],
    pub transfer: Transfer,
    pub answers: Answers,
    /// Whether an empty set is worth a hint.
    pub hints_when_empty: bool,
    /// The key of an analysis whose reasons are the same. A hover gives them only once.
    pub same_reasons_as: Option<&'static str>,
    pub solve: fn(&Solutions) -> &dyn Solved,
}

/// What a table shows of the transfer functions.
pub enum Transfer {
    /// With their definitions, as said of a block.
    KillAndGen {
        kills: &'static str,
        generates: &'static str,
        /// Both, as said of a store in an array, if they are others.
        of_store: Option<[&'static str; 2]>,
    },
    /// The function itself, as what a block generates depends on what flows in.
    Function,
    Hidden,
}

impl Description {
    pub fn has_kill_and_gen(&self) -> bool {
        matches!(self.transfer, Transfer::KillAndGen { .. })
    }

    /// Those that hold values, and so can be claimed.
    pub fn columns(&self) -> &'static [Column] {
        if self.has_kill_and_gen() { &Column::ALL } else { &[Column::Entry, Column::Exit] }
    }
}

impl PartialEq for Description {
    fn eq(&self, other: &Description) -> bool {
        self.key == other.key
    }
}

impl Eq for Description {}

impl Hash for Description {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        self.key.hash(hasher);
    }
}

impl fmt::Debug for Description {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(self.key)
    }
}
