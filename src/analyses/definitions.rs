//! A program's definitions, numbered variable by variable. What an assignment kills is then one
//! stretch of the bit vector, however long the program is.

use std::ops::Range;

use crate::cfg::{BlockId, Cfg, Var};
use crate::ids::{IndexVec, define_index_type, index_vec};

define_index_type! {
    /// A member of the textbook's Def.
    pub struct DefinitionId = u32;
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Definition {
    pub variable: Var,
    /// `None` for `?`.
    pub block: Option<BlockId>,
}

pub struct Definitions {
    /// For each variable `(x,?)`, and then its `(x,l)` in text order.
    all: IndexVec<DefinitionId, Definition>,
    by_variable: IndexVec<Var, Range<DefinitionId>>,
}

impl Definitions {
    pub fn new(cfg: &Cfg) -> Definitions {
        let mut assigning: IndexVec<Var, _> = index_vec![Vec::new(); cfg.terms.variables().len()];
        for block in cfg.ids() {
            for x in cfg.defined(block).into_iter().chain(cfg.bound(block)) {
                if assigning[x].last() != Some(&block) {
                    assigning[x].push(block);
                }
            }
        }
        let (mut all, mut by_variable) = (IndexVec::new(), IndexVec::new());

        for (variable, blocks) in assigning.iter_enumerated() {
            let unknown = all.push(Definition { variable, block: None });
            for &block in blocks {
                all.push(Definition { variable, block: Some(block) });
            }
            by_variable.push(unknown..all.next_idx());
        }
        Definitions { all, by_variable }
    }

    pub fn count(&self) -> usize {
        self.all.len()
    }

    /// `(x,?)`, and then every `(x,l)`.
    pub fn of(&self, x: Var) -> Range<DefinitionId> {
        self.by_variable[x].clone()
    }

    pub fn id(&self, Definition { variable, block }: Definition) -> DefinitionId {
        let own = self.of(variable);
        own.start + self.all[own].raw.partition_point(|earlier| earlier.block < block)
    }

    pub fn get(&self, id: DefinitionId) -> Definition {
        self.all[id]
    }
}
