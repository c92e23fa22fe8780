//! An entry of the registry. It has no defaults, so that no analysis gets another's words.

use std::borrow::Cow;
use std::fmt;
use std::hash::{Hash, Hasher};

use super::budget::Budget;
use super::conventions::Convention;
use super::program::Program;
use super::solutions::{Outcome, Solutions};
use super::solved::Solved;
use crate::diagnostic::Diagnostic;
use crate::syntax::annotations::answer::Answers;
use crate::syntax::annotations::claim::Column;
use crate::syntax::annotations::vocabulary::Claimable;

pub struct Description {
    /// As in flags, settings and JSON.
    pub key: Cow<'static, str>,
    /// As in equations and claims: the key in capitals.
    pub symbol: Cow<'static, str>,
    /// For an analysis that a file writes, this is any text of the user's.
    pub title: Cow<'static, str>,
    /// What it says of a fact.
    pub adjective: Cow<'static, str>,
    /// What ι stands for.
    pub boundary: &'static str,
    pub conventions: &'static [&'static Convention],
    pub transfer: Transfer,
    pub answers: Answers,
    /// Whether an empty set is worth a hint.
    pub hints_when_empty: bool,
    /// The key of an analysis whose reasons are the same. A hover gives them only once.
    pub same_reasons_as: Option<&'static str>,
    pub solve: Solve,
}

pub enum Solve {
    BuiltIn(fn(&Solutions) -> &dyn Solved),
    Written(Box<dyn Written>),
}

/// An analysis that a file writes. Unlike a built-in one it may be wrong, or take too long.
pub trait Written: Send + Sync {
    /// What is wrong with it in any program. The numbers of this one help to find that.
    fn mistakes(&self, solutions: &Solutions) -> &[Diagnostic];

    fn budget(&self, program: &Program) -> Budget;

    fn solve(&self, solutions: &Solutions) -> Outcome;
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
    /// The same, as the rules in a file give it.
    Rules,
    Hidden,
}

impl Description {
    pub fn has_kill_and_gen(&self) -> bool {
        matches!(self.transfer, Transfer::KillAndGen { .. })
    }

    pub fn shows_function(&self) -> bool {
        matches!(self.transfer, Transfer::Function | Transfer::Rules)
    }

    pub fn written(&self) -> Option<&dyn Written> {
        match &self.solve {
            Solve::BuiltIn(_) => None,
            Solve::Written(written) => Some(&**written),
        }
    }

    pub fn solved<'a>(&self, solutions: &'a Solutions) -> &'a dyn Solved {
        match &self.solve {
            Solve::BuiltIn(solve) => solve(solutions),
            Solve::Written(own) => &*solutions.written(&self.key, || own.solve(solutions)).solved,
        }
    }

    /// Why it must not be shown. A built-in one always may be.
    pub fn objections<'a>(&'a self, solutions: &'a Solutions) -> &'a [Diagnostic] {
        match self.written() {
            None => &[],
            Some(own) if !own.mistakes(solutions).is_empty() => own.mistakes(solutions),
            Some(own) => solutions.written(&self.key, || own.solve(solutions)).refusal.as_slice(),
        }
    }

    pub fn claimable(&self) -> Claimable {
        Claimable {
            symbol: self.symbol.clone(),
            title: self.title.clone(),
            has_kill_and_gen: self.has_kill_and_gen(),
            answers: Some(self.answers),
        }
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
        out.write_str(&self.key)
    }
}
