//! The routines of a program: its procedures, and the statements outside all of them.

use rustc_hash::{FxHashMap, FxHashSet};
use smol_str::SmolStr;

use super::{Name, Parameter, PhraseId};
use crate::ids::{Ids, IndexVec, define_index_type, index_vec};

define_index_type! {
    /// The procedures count from 1, in text order.
    pub struct RoutineId = u32;
}

impl RoutineId {
    /// The statements outside all procedures.
    pub const OUTSIDE: RoutineId = RoutineId::from_raw_unchecked(0);
}

/// What a name stands for.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Variable {
    /// `None` for a global one.
    pub owner: Option<RoutineId>,
    pub name: SmolStr,
}

impl Variable {
    pub fn global(name: &str) -> Variable {
        Variable { owner: None, name: name.into() }
    }
}

pub struct Routines {
    /// `None` for what is outside.
    procedures: IndexVec<RoutineId, Option<Procedure>>,
    by_name: FxHashMap<SmolStr, RoutineId>,
    /// The one that is the program.
    pub main: RoutineId,
}

pub struct Procedure {
    /// With its span in the text.
    pub name: Name,
    /// From its head to the phrase that closes it.
    pub phrases: Ids<PhraseId>,
    /// With their spans in the text.
    pub parameters: Vec<Parameter>,
    /// Its parameters, and the variables that it declares.
    pub locals: FxHashSet<SmolStr>,
    /// The labels that are written for its entry and its exit.
    pub labels: [Option<u32>; 2],
    /// Whether it has blocks for its entry and its exit, which belong to its first and its last
    /// phrase. Only the program may lack them.
    pub has_entry_and_exit: bool,
    /// An error makes its flow a guess, so all its blocks count as broken.
    pub is_spoilt: bool,
    /// A broken statement names it, and so may call it with any arguments.
    pub is_named_in_error: bool,
}

impl Default for Routines {
    fn default() -> Routines {
        let by_name = FxHashMap::default();
        Routines { procedures: index_vec![None], by_name, main: RoutineId::OUTSIDE }
    }
}

impl Routines {
    pub fn ids(&self) -> Ids<RoutineId> {
        Ids::below(self.procedures.len())
    }

    pub fn has_procedures(&self) -> bool {
        self.procedures.len() > 1
    }

    pub fn procedure(&self, routine: RoutineId) -> Option<&Procedure> {
        self.procedures[routine].as_ref()
    }

    pub fn procedures(&self) -> impl Iterator<Item = (RoutineId, &Procedure)> {
        self.ids().filter_map(|routine| Some((routine, self.procedure(routine)?)))
    }

    pub fn named(&self, name: &str) -> Option<RoutineId> {
        self.by_name.get(name).copied()
    }

    /// The one that a phrase stands in.
    pub fn around(&self, phrase: PhraseId) -> RoutineId {
        let has_begun =
            |own: &Option<Procedure>| own.as_ref().is_none_or(|own| own.phrases.start() <= phrase);
        let last = RoutineId::new(self.procedures.raw.partition_point(has_begun) - 1);
        let is_inside = self.procedure(last).is_some_and(|own| own.phrases.contains(phrase));
        if is_inside { last } else { RoutineId::OUTSIDE }
    }

    /// What a name stands for in a routine.
    pub fn variable(&self, routine: RoutineId, name: &SmolStr) -> Variable {
        let is_local = self.procedure(routine).is_some_and(|own| own.locals.contains(name));
        Variable { owner: is_local.then_some(routine), name: name.clone() }
    }
}
