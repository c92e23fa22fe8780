//! From the names and calls in a routine's text to its variables.

use rustc_hash::FxHashMap;
use smol_str::SmolStr;

use super::{Term, Terms, Var};
use crate::syntax::{Expr, ExprKind, RoutineId, Routines};
use crate::text::{Span, shorten};

/// What the names and calls in an expression stand for.
pub(super) struct Scope<'a> {
    routines: &'a Routines,
    routine: RoutineId,
    /// The names that this routine has used so far.
    known: FxHashMap<SmolStr, Var>,
    /// The variable that holds the value of each call, by where that stands in its phrase.
    pub values: FxHashMap<Span, Var>,
}

impl Scope<'_> {
    pub fn new(routines: &Routines) -> Scope<'_> {
        let (known, values) = Default::default();
        Scope { routines, routine: RoutineId::OUTSIDE, known, values }
    }

    pub fn routine(&self) -> RoutineId {
        self.routine
    }

    pub fn move_to(&mut self, routine: RoutineId) {
        self.routine = routine;
        // Clearing a large table costs as much as filling it.
        self.known.clear();
        self.known.shrink_to(16);
    }

    /// For a name or a call.
    pub fn term(&mut self, expr: &Expr, terms: &mut Terms) -> Term {
        let variable = match &expr.kind {
            ExprKind::Variable(name) => Some(self.variable(name, terms)),
            ExprKind::Call(call) => self.values.get(&call.span).copied(),
            _ => None,
        };
        variable.map_or(Term::Unknown, Term::Variable)
    }

    pub fn variable(&mut self, name: &SmolStr, terms: &mut Terms) -> Var {
        if let Some(&x) = self.known.get(name) {
            return x;
        }
        let x = terms.add_variable(&self.routines.variable(self.routine, name));
        self.known.insert(name.clone(), x);
        x
    }
}

/// The name that the value of a call is held under: its text, with no more spaces than it needs.
pub fn value_name(call: &str) -> String {
    const LONGEST: usize = 80;
    let mut name = String::with_capacity(call.len());
    for word in call.split_whitespace() {
        let is_wordy = |c: char| c.is_alphanumeric() || c == '_';
        let would_merge = name.ends_with(is_wordy) && word.starts_with(is_wordy)
            || name.ends_with('-') && word.starts_with('-');
        name.extend([if would_merge { " " } else { "" }, word]);
    }
    if name.len() <= LONGEST { name } else { shorten(&name, LONGEST).into() }
}
