//! A program's definitions, numbered variable by variable. What an assignment kills is then one
//! stretch of the bit vector, however long the program is.

use std::ops::Range;

use crate::cfg::{BlockId, Cfg, Var};
use crate::dataflow::Fact;
use crate::ids::{IndexVec, index_vec};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Definition {
    pub variable: Var,
    /// `None` for `?`.
    pub block: Option<BlockId>,
}

pub struct Definitions {
    /// By variable, the fact `(x,?)`, which its `(x,l)` follow. Last comes the number of facts.
    starts: Vec<Fact>,
    /// By fact.
    blocks: Vec<Option<BlockId>>,
    /// By block, if it assigns.
    facts: IndexVec<BlockId, Fact>,
}

impl Definitions {
    pub fn new(cfg: &Cfg) -> Definitions {
        let mut by_variable = vec![vec![None]; cfg.terms.variable_count()];
        for block in cfg.ids() {
            if let Some(x) = cfg.assigned(block) {
                by_variable[x].push(Some(block));
            }
        }
        let (mut starts, mut blocks) = (vec![0], Vec::new());
        for definitions in by_variable {
            blocks.extend(definitions);
            starts.push(blocks.len());
        }
        let mut facts = index_vec![0; cfg.blocks.len()];
        for (fact, block) in blocks.iter().enumerate() {
            block.iter().for_each(|&block| facts[block] = fact);
        }
        Definitions { starts, blocks, facts }
    }

    pub fn count(&self) -> usize {
        self.blocks.len()
    }

    /// `(x,?)`, and then every `(x,l)`.
    pub fn of(&self, x: Var) -> Range<Fact> {
        self.starts[x]..self.starts[x + 1]
    }

    pub fn fact(&self, Definition { variable, block }: Definition) -> Fact {
        block.map_or(self.starts[variable], |block| self.facts[block])
    }

    pub fn get(&self, fact: Fact) -> Definition {
        let variable = self.starts.partition_point(|&start| start <= fact) - 1;
        Definition { variable, block: self.blocks[fact] }
    }
}
