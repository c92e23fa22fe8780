//! A variable is *dead* at a point if no path from there reads it before assigning it. This is the
//! complement of liveness, posed as a must-analysis.
//!
//! ```text
//! kill(B) = the variables that B reads        gen([x := a]) = {x}, unless a has x in it
//! ```

use std::borrow::Cow::Borrowed;
use std::sync::Arc;

use super::live_at_exit::{LIVE_AT_EXIT, live_at_end};
use super::live_variables::{on_variable, why_copied_back, why_dead, why_live};
use super::liveness;
use super::reasons::{Ends, Path, Reasons};
use crate::analyses::why::{Focus, Question};
use crate::analyses::{Choices, Description, Fact, Posed, Program, Solve, Transfer};
use crate::cfg::{BlockId, Cfg, CopyBack, Var};
use crate::dataflow::{Direction, Effect, KillGen, Link, Scopes, Solution};
use crate::lattice::{BitSet, Combine, Members};
use crate::syntax::RoutineId;

pub struct DeadVariables {
    program: Arc<Program>,
    live_at_end: BitSet<Var>,
}

impl KillGen for DeadVariables {
    type Fact = Var;

    fn cfg(&self) -> &Cfg {
        &self.program.cfg
    }

    fn direction(&self) -> Direction {
        Direction::Backward
    }

    fn combine(&self) -> Combine {
        Combine::Intersection
    }

    fn universe(&self) -> &BitSet<Var> {
        self.program.variables()
    }

    fn boundary(&self) -> BitSet<Var> {
        self.universe().clone().without(&self.live_at_end)
    }

    fn effect(&self, block: BlockId, effect: &mut impl Effect<Var>) {
        let uses = self.cfg().uses(block);
        effect.kill(uses);
        for &x in self.cfg().must_define(block).iter().filter(|&&x| !uses.contains(x)) {
            effect.generate(Members::One(x));
        }
    }

    fn scopes(&self) -> &Scopes<Var> {
        self.program.variable_scopes()
    }

    fn result(&self, copy: CopyBack) -> Option<Link<Var>> {
        liveness::result(copy)
    }

    fn overwrite(&self, x: Var, effect: &mut impl Effect<Var>) {
        effect.generate(Members::One(x));
    }

    fn of_new_variables(&self) -> Option<&BitSet<Var>> {
        Some(self.universe())
    }

    fn outside(&self, routine: RoutineId) -> BitSet<Var> {
        self.universe().clone().without(&liveness::live_outside(self.cfg(), routine))
    }
}

impl Posed for DeadVariables {
    fn new(program: Arc<Program>, choices: &Choices) -> DeadVariables {
        DeadVariables { live_at_end: live_at_end(&program, choices), program }
    }
}

pub static DESCRIPTION: Description = Description {
    key: Borrowed("dv"),
    symbol: Borrowed("DV"),
    title: Borrowed("dead variables"),
    adjective: Borrowed("dead"),
    boundary: "the variables that are not live at the end of the program",
    conventions: &[&LIVE_AT_EXIT],
    transfer: Transfer::KillAndGen {
        kills: "kills the variables that it reads",
        generates: "generates the variable that it assigns, unless it reads it too",
        of_store: Some([
            "kills the variables that it reads",
            "generates nothing, as it changes only one cell",
        ]),
    },
    answers: Var::ANSWERS,
    hints_when_empty: false,
    same_reasons_as: Some("lv"),
    solve: Solve::BuiltIn(|solutions| solutions.of::<DeadVariables>()),
};

impl Reasons for DeadVariables {
    const VERBS: [&'static str; 2] = ["is dead", "is not dead"];

    fn one_path(&self, path: &Path<Var>) -> String {
        match &path.turns[..] {
            [] => why_live(path),
            _ => why_copied_back(path),
        }
    }

    fn every_path(&self, ends: &Ends<Var>) -> String {
        why_dead(ends)
    }

    fn questions(solution: &Solution<Self>, block: BlockId, focus: Focus) -> Vec<Question<Var>> {
        // What is read is plainly not dead before that, so only the last is of interest.
        Vec::from_iter(on_variable(solution.analysis.cfg(), block, focus).pop())
    }
}
