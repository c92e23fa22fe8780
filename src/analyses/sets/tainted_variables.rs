//! A variable is *tainted* at a point if, on some path to there, its value is computed from input,
//! or from a variable that is tainted at the start. Tests taint nothing.
//!
//! ```text
//! φ([read x])(S) = S ∪ {x}
//! φ([x := a])(S) = (S \ {x}) ∪ ({x}, if a has a variable that is in S)
//! ```

use std::borrow::Cow::Borrowed;
use std::sync::Arc;

use super::reasons::{Ends, Path, Reasons};
use super::shortcuts;
use crate::analyses::Convention;
use crate::analyses::why::{Focus, Question};
use crate::analyses::{Choices, Description, Fact, Posed, Program, Solve, Transfer};
use crate::cfg::{BlockId, Cfg, CopyBack, Points, Term, Var};
use crate::dataflow::{Direction, Effect, KillGen, Link, Scopes, Side, Solution};
use crate::lattice::{BitSet, Combine, Members};
use crate::syntax::annotations::convention::{Form, List};
use crate::text::list;

pub struct TaintedVariables {
    program: Arc<Program>,
    at_start: BitSet<Var>,
}

impl KillGen for TaintedVariables {
    type Fact = Var;

    fn cfg(&self) -> &Cfg {
        &self.program.cfg
    }

    fn direction(&self) -> Direction {
        Direction::Forward
    }

    fn combine(&self) -> Combine {
        Combine::Union
    }

    fn universe(&self) -> &BitSet<Var> {
        self.program.variables()
    }

    fn boundary(&self) -> BitSet<Var> {
        self.at_start.clone()
    }

    fn effect(&self, block: BlockId, effect: &mut impl Effect<Var>) {
        let cfg = self.cfg();
        if cfg.is_assignment(block) {
            let is_tainted = effect.has_any(cfg.uses(block));
            effect.kill(Members::List(cfg.must_define(block)));
            effect.generate_if(is_tainted, cfg.may_define(block));
        } else {
            // Any other value comes from outside.
            effect.generate(cfg.may_define(block));
        }
    }

    fn scopes(&self) -> &Scopes<Var> {
        self.program.variable_scopes()
    }

    fn argument(&self, parameter: Var, a: Term) -> Option<Link<Var>> {
        let terms = &self.cfg().terms;
        let premises = (!terms.has_input(a)).then(|| terms.variables_in(a).collect());
        Some(Link { premises, fact: parameter })
    }

    fn result(&self, CopyBack { result, target }: CopyBack) -> Option<Link<Var>> {
        Some(Link::new(result, target))
    }
}

impl Posed for TaintedVariables {
    fn new(program: Arc<Program>, choices: &Choices) -> TaintedVariables {
        TaintedVariables { at_start: program.named(choices.get(&TAINTED).variables()), program }
    }

    fn solve(self, points: &Arc<Points>) -> Solution<Self> {
        shortcuts::tainted(self, points, shortcuts::ROUNDS)
    }
}

/// Which variables are tainted at the start. That is a matter of the program, not of the course, so
/// there is no flag or setting for it.
pub static TAINTED: Convention = Convention {
    form: Form { name: "tainted", words: &["none"], list: Some(List::Variables) },
    flag: None,
    names_default: true,
    spell_out: |choice, _| choice.to_string(),
};

pub static DESCRIPTION: Description = Description {
    key: Borrowed("taint"),
    symbol: Borrowed("TAINT"),
    title: Borrowed("tainted variables"),
    adjective: Borrowed("tainted"),
    boundary: "the variables that are tainted at the start of the program",
    conventions: &[&TAINTED],
    transfer: Transfer::Function,
    answers: Var::ANSWERS,
    hints_when_empty: false,
    same_reasons_as: None,
    solve: Solve::BuiltIn(|solutions| solutions.of::<TaintedVariables>()),
};

impl Reasons for TaintedVariables {
    const VERBS: [&'static str; 2] = ["is tainted", "is not tainted"];

    fn one_path(&self, path: &Path<Var>) -> String {
        let (cfg, quote) = (path.cfg, |x| self.program.quote(x));
        let source = if path.turns.is_empty() { "it".into() } else { quote(path.fact) };
        let targets = path
            .turns
            .iter()
            .map(|turn| format!("{} at {}", quote(turn.to), cfg.label(turn.block)));
        let onwards = match list(targets, "and then") {
            targets if targets.is_empty() => targets,
            targets => format!(" and goes into {targets}"),
        };
        match path.origin {
            Some(read) => {
                format!("{source} is read in at {}{onwards}{}", cfg.label(read), path.by())
            }
            None => {
                format!("{source} is tainted at the start{onwards}, by {}", path.whole())
            }
        }
    }

    fn every_path(&self, Ends { fact, at, meets_boundary, .. }: &Ends<Var>) -> String {
        match (at.is_empty(), meets_boundary) {
            _ if self.cfg().arrays.contains(*fact) => {
                "it is not tainted at the start, and nothing tainted is stored in it since".into()
            }
            (true, _) => "it is not tainted at the start, and nothing has assigned it since".into(),
            (false, false) => format!("it is last assigned at {at}, from nothing that is tainted"),
            (false, true) => {
                format!("it is not tainted at the start, and {at} assigns it nothing that is")
            }
        }
    }

    fn questions(_: &Solution<Self>, _: BlockId, focus: Focus) -> Vec<Question<Var>> {
        let assigned = focus.assigned.map(|x| Question::Here(Side::Exit, x));
        Vec::from_iter(assigned.or(focus.read.map(|x| Question::Here(Side::Entry, x))))
    }
}
