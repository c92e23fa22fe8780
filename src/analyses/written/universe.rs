//! The facts that rules can name in one program. Whatever their kind, they are handled as bits.

use std::sync::{Arc, OnceLock};

use crate::analyses::definitions::{Definition, DefinitionId};
use crate::analyses::facts::Fact;
use crate::analyses::program::Program;
use crate::cfg::{BlockId, ExprId, Var};
use crate::ids::{Id, IndexVec, ids};
use crate::lattice::{Bit, BitSet};
use crate::syntax::annotations::rules::tree::Kind;
use crate::text::braces;

pub type Facts = BitSet<Bit>;

pub fn bit(fact: impl Id) -> Bit {
    Bit::new(fact.index())
}

/// How many numbers the facts of a kind take.
pub fn count(program: &Program, kind: Kind) -> usize {
    match kind {
        Kind::Var => program.cfg.terms.variables().len(),
        Kind::AExp => program.cfg.terms.expressions().len(),
        Kind::Def => program.definitions().count(),
        Kind::Lab => program.cfg.blocks.len(),
    }
}

/// Each set is built when it is first asked for.
pub struct Universe {
    pub program: Arc<Program>,
    /// Whether Def has the pairs `(x,?)`.
    has_first_values: bool,
    all: [OnceLock<Facts>; 4],
    first_values: OnceLock<Facts>,
    definitions_of: OnceLock<IndexVec<Var, Facts>>,
    with_new_variable: OnceLock<Facts>,
}

impl Universe {
    pub fn new(program: Arc<Program>, has_first_values: bool) -> Universe {
        let (all, first_values, definitions_of, with_new_variable) = Default::default();
        Universe { program, has_first_values, all, first_values, definitions_of, with_new_variable }
    }

    pub fn all(&self, kind: Kind) -> &Facts {
        let full = || Facts::full(count(&self.program, kind));
        self.all[kind as usize].get_or_init(|| match kind {
            Kind::Var => self.program.variables().clone().cast(),
            Kind::AExp => self.program.expressions().clone().cast(),
            Kind::Def if !self.has_first_values => full().without(self.first_values()),
            Kind::Def | Kind::Lab => full(),
        })
    }

    /// A variable that the program does not have.
    pub fn new_variable(&self) -> Bit {
        Bit::new(count(&self.program, Kind::Var))
    }

    /// Var with that one. It is a set of another size.
    pub fn with_new_variable(&self) -> &Facts {
        self.with_new_variable.get_or_init(|| Facts::full(self.new_variable().index() + 1))
    }

    pub fn definition(&self, variable: Var, block: Option<BlockId>) -> Bit {
        bit(self.program.definitions().id(Definition { variable, block }))
    }

    pub fn first_values(&self) -> &Facts {
        self.first_values.get_or_init(|| {
            let each = self.program.variables().iter().map(|x| self.definition(x, None));
            Facts::empty(count(&self.program, Kind::Def)).with(each)
        })
    }

    /// The facts that name a variable.
    pub fn containing(&self, kind: Kind, x: Var) -> Facts {
        let of_variable = |x| {
            let own = ids(self.program.definitions().of(x)).skip((!self.has_first_values).into());
            Facts::of_ascending(count(&self.program, kind), &Vec::from_iter(own.map(bit)))
        };
        let of_each = || self.program.cfg.terms.variables().map(of_variable).collect();
        match kind {
            Kind::Var => self.all(kind).emptied().with([bit(x)]),
            Kind::AExp => self.program.expressions_with(x).clone().cast(),
            Kind::Def => self.definitions_of.get_or_init(of_each)[x].clone(),
            Kind::Lab => self.all(kind).emptied(),
        }
    }

    /// `{x, y}`, for a message.
    pub fn show(&self, kind: Kind, facts: &Facts) -> String {
        fn shown<F: Fact>(program: &Program, facts: &Facts) -> String {
            let sorted = program.sorted::<F>(&facts.clone().cast());
            braces(sorted.into_iter().map(|fact| fact.show(program)), 80)
        }
        let show = [shown::<Var>, shown::<ExprId>, shown::<DefinitionId>, shown::<BlockId>];
        show[kind as usize](&self.program, facts)
    }
}
