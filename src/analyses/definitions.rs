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
    /// Only for the blocks that assign or store.
    by_block: IndexVec<BlockId, DefinitionId>,
}

impl Definitions {
    pub fn new(cfg: &Cfg) -> Definitions {
        let mut assigning: IndexVec<Var, _> = index_vec![Vec::new(); cfg.terms.variables().len()];
        for block in cfg.ids() {
            if let Some(x) = cfg.defined(block) {
                assigning[x].push(block);
            }
        }
        let (mut all, mut by_variable) = (IndexVec::new(), IndexVec::new());
        let mut by_block = index_vec![DefinitionId::new(0); cfg.blocks.len()];
        for (variable, blocks) in assigning.iter_enumerated() {
            let unknown = all.push(Definition { variable, block: None });
            for &block in blocks {
                by_block[block] = all.push(Definition { variable, block: Some(block) });
            }
            by_variable.push(unknown..all.next_idx());
        }
        Definitions { all, by_variable, by_block }
    }

    pub fn count(&self) -> usize {
        self.all.len()
    }

    /// `(x,?)`, and then every `(x,l)`.
    pub fn of(&self, x: Var) -> Range<DefinitionId> {
        self.by_variable[x].clone()
    }

    pub fn id(&self, Definition { variable, block }: Definition) -> DefinitionId {
        block.map_or(self.of(variable).start, |block| self.by_block[block])
    }

    pub fn get(&self, id: DefinitionId) -> Definition {
        self.all[id]
    }
}
