//! A definition `(x,l)` *reaches* a point if, on some path to there, `l` is the last block that
//! assigns `x`. `(x,?)` stands for the value that `x` has at the start.
//!
//! ```text
//! kill([x := a]ˡ) = {(x,?)} ∪ {(x,l′) | l′ assigns x}        gen([x := a]ˡ) = {(x,l)}
//! kill([a[i] := e]ˡ) = ∅                                     gen([a[i] := e]ˡ) = {(a,l)}
//! ```
//!
//! The entry of a procedure defines its parameters, and the return of a call its targets.

use std::borrow::Cow::Borrowed;
use std::sync::Arc;

use super::reasons::{Ends, Path, Reasons};
use crate::analyses::chains;
use crate::analyses::conventions::{Convention, Flag};
use crate::analyses::definitions::{Definition, DefinitionId};
use crate::analyses::why::{Focus, Question, labels};
use crate::analyses::{Choices, Description, Fact, Posed, Program, Solve, Transfer};
use crate::cfg::{BlockId, Cfg, Var};
use crate::dataflow::{Direction, Effect, KillGen, Scopes, Side, Solution};
use crate::lattice::{BitSet, Combine, Members};
use crate::syntax::annotations::convention::{Choice, Form};
use crate::text::shorten;

pub struct ReachingDefinitions {
    program: Arc<Program>,
    /// Each `(x,?)`, unless the convention does without them.
    at_start: BitSet<DefinitionId>,
    all: BitSet<DefinitionId>,
}

impl KillGen for ReachingDefinitions {
    type Fact = DefinitionId;

    fn cfg(&self) -> &Cfg {
        &self.program.cfg
    }

    fn direction(&self) -> Direction {
        Direction::Forward
    }

    fn combine(&self) -> Combine {
        Combine::Union
    }

    fn universe(&self) -> &BitSet<DefinitionId> {
        &self.all
    }

    fn boundary(&self) -> BitSet<DefinitionId> {
        self.at_start.clone()
    }

    fn effect(&self, block: BlockId, effect: &mut impl Effect<DefinitionId>) {
        let definitions = self.program.definitions();
        let bound = self.cfg().bound(block);
        for &variable in self.cfg().must_define(block).iter().chain(&bound) {
            let of_variable = definitions.of(variable);
            let first = of_variable.start + usize::from(self.at_start.is_empty());
            effect.kill(Members::Between(first, of_variable.end));
        }
        for variable in self.cfg().defined(block).into_iter().chain(bound) {
            let definition = Definition { variable, block: Some(block) };
            effect.generate(Members::One(definitions.id(definition)));
        }
    }

    fn scopes(&self) -> &Scopes<DefinitionId> {
        let definitions = self.program.definitions();
        let about = |x| Members::Between(definitions.of(x).start, definitions.of(x).end);
        self.program.once(|| Scopes::new(self.cfg(), definitions.count(), about))
    }

    /// The block of the return does that, as the definition has its label.
    fn overwrite(&self, _: Var, _: &mut impl Effect<DefinitionId>) {}

    fn of_new_variables(&self) -> Option<&BitSet<DefinitionId>> {
        Some(&self.at_start)
    }
}

impl Posed for ReachingDefinitions {
    fn new(program: Arc<Program>, choices: &Choices) -> ReachingDefinitions {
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

pub static DESCRIPTION: Description = Description {
    key: Borrowed("rd"),
    symbol: Borrowed("RD"),
    title: Borrowed("reaching definitions"),
    adjective: Borrowed("reaching"),
    boundary: "what holds at the start of the program",
    conventions: &[&RD_ENTRY],
    transfer: Transfer::KillAndGen {
        kills: "kills every definition of the variable that it assigns",
        generates: "generates its own definition, if it assigns a variable",
        of_store: Some([
            "kills nothing, as it changes only one cell",
            "generates its own definition of the array",
        ]),
    },
    answers: DefinitionId::ANSWERS,
    hints_when_empty: false,
    same_reasons_as: None,
    solve: Solve::BuiltIn(|solutions| solutions.of::<ReachingDefinitions>()),
};

/// Which definitions reach the start of the program.
static RD_ENTRY: Convention = Convention {
    form: Form { name: "rd-entry", words: &["unknown", "empty"], list: None },
    flag: Some(Flag {
        value_name: "START",
        help: "Whether reaching definitions start with (x,?) for each variable: unknown or empty",
    }),
    names_default: true,
    spell_out: |choice, _| choice.to_string(),
};

impl Reasons for ReachingDefinitions {
    const VERBS: [&'static str; 2] = ["reaches", "does not reach"];
    const AFTER: &'static str = "the exit of";

    fn one_path(&self, path: &Path<DefinitionId>) -> String {
        let x = self.name(path.fact);
        match path.origin {
            Some(block) => format!("assigned at {}{}", path.cfg.label(block), path.by()),
            None if self.is_array(path.fact) => {
                format!(
                    "a store changes only one cell of `{x}`, so the others keep their first values"
                )
            }
            None => format!("`{x}` is not yet assigned on the path {}", path.whole()),
        }
    }

    fn every_path(&self, Ends { fact, at, meets_boundary, .. }: &Ends<DefinitionId>) -> String {
        let x = self.name(*fact);
        match (at.is_empty(), meets_boundary) {
            _ if self.is_array(*fact) => "no path leads from that store to here".into(),
            (true, _) => format!("no assignment to `{x}` comes before"),
            (false, false) => format!("the last assignment to `{x}` is at {at}"),
            (false, true) => format!("the last assignment to `{x}`, if any, is at {at}"),
        }
    }

    fn questions(
        solution: &Solution<Self>,
        block: BlockId,
        focus: Focus,
    ) -> Vec<Question<DefinitionId>> {
        let ReachingDefinitions { program, all, .. } = &solution.analysis;
        if let Some(x) = focus.assigned {
            return vec![Question::Told(reads_reached(&program.cfg, block, x))];
        }
        let Some(variable) = focus.read else { return Vec::new() };
        chains::definitions(&program.cfg, block, variable)
            .into_iter()
            .map(|block| program.definitions().id(Definition { variable, block }))
            .filter(|&id| all.contains(id))
            .map(|id| Question::Here(Side::Entry, id))
            .collect()
    }
}

impl ReachingDefinitions {
    fn is_array(&self, id: DefinitionId) -> bool {
        self.cfg().arrays.contains(self.program.definitions().get(id).variable)
    }

    fn name(&self, id: DefinitionId) -> &str {
        self.cfg().terms.name(self.program.definitions().get(id).variable)
    }
}

fn reads_reached(cfg: &Cfg, block: BlockId, x: Var) -> String {
    let definition = format!("`({},{})`", shorten(cfg.terms.name(x), 60), cfg.label(block));
    match &chains::reads(cfg, &[Some(block)], x)[..] {
        [] => format!("{definition} reaches no read"),
        reads => {
            let noun = if reads.len() == 1 { "read" } else { "reads" };
            format!(
                "{definition} reaches the {noun} at {}",
                labels(cfg, reads.iter().copied(), "and")
            )
        }
    }
}
