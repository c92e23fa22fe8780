//! A definition `(x,l)` *reaches* a point if, on some path to there, `l` is the last block that
//! assigns `x`. `(x,?)` stands for the value that `x` has at the start.
//!
//! ```text
//! kill([x := a]ˡ) = {(x,?)} ∪ {(x,l′) | l′ assigns x}        gen([x := a]ˡ) = {(x,l)}
//! ```

use std::sync::Arc;

use crate::analyses::conventions::{Choices, Convention, Flag};
use crate::analyses::{Definition, Program};
use crate::cfg::{BlockId, Cfg};
use crate::dataflow::{BitSet, Combine, Direction, Effect, KillGen};
use crate::syntax::annotations::convention::{Choice, Form};

pub struct ReachingDefinitions {
    program: Arc<Program>,
    at_start: BitSet,
    all: BitSet,
}

impl KillGen for ReachingDefinitions {
    const DIRECTION: Direction = Direction::Forward;
    const COMBINE: Combine = Combine::Union;

    fn cfg(&self) -> &Cfg {
        &self.program.cfg
    }

    fn universe(&self) -> &BitSet {
        &self.all
    }

    fn boundary(&self) -> BitSet {
        self.at_start.clone()
    }

    fn effect(&self, block: BlockId, effect: &mut impl Effect) {
        let definitions = self.program.definitions();
        if let Some(x) = self.program.cfg.assigned(block) {
            effect.kill_range(definitions.of(x), &self.all);
            effect.generate([definitions.fact(Definition { variable: x, block: Some(block) })]);
        }
    }
}

impl ReachingDefinitions {
    pub fn new(program: Arc<Program>, choices: &Choices) -> ReachingDefinitions {
        let definitions = program.definitions();
        let unknown = program.variables().iter().map(|x| definitions.of(x).start);
        let unknown = BitSet::empty(definitions.count()).with(unknown);
        let all = BitSet::full(definitions.count());
        let (at_start, all) = match choices.get(&RD_ENTRY) {
            Choice::Word("empty") => (unknown.emptied(), all.without(&unknown)),
            _ => (unknown, all),
        };
        ReachingDefinitions { program, at_start, all }
    }
}

/// Which definitions reach the start of the program.
pub static RD_ENTRY: Convention = Convention {
    form: Form { name: "rd-entry", words: &["unknown", "empty"], takes_variables: false },
    flag: Some(Flag {
        value_name: "START",
        help: "Whether reaching definitions start with (x,?) for each variable: unknown or empty",
    }),
    spell_out: |choice, _| choice.to_string(),
};
