//! A variable is *strongly live* at a point if some path from there needs its value: for output, a
//! test or the result, or to compute a variable that is strongly live. The others are *faint*.
//!
//! ```text
//! φ([x := a])(S) = (S \ {x}) ∪ (the variables of a, if x ∈ S)        other blocks are as in LV
//! ```

use std::borrow::Cow::Borrowed;
use std::sync::{Arc, OnceLock};

use super::live_at_exit::{LIVE_AT_EXIT, live_at_end};
use super::live_variables::{live_at_boundary, not_live, on_variable, why_dead, why_live};
use super::liveness;
use super::reasons::{Ends, Path, Reasons};
use super::shortcuts;
use crate::analyses::why::{Focus, Question, labels};
use crate::analyses::{Choices, Description, Fact, Posed, Program, Solve, Transfer};
use crate::cfg::{BlockId, Cfg, CopyBack, Points, Var};
use crate::dataflow::{Direction, Effect, KillGen, Link, Scopes, Solution};
use crate::lattice::{BitSet, Combine, Members};
use crate::syntax::RoutineId;
use crate::text::list;

pub struct StronglyLiveVariables {
    program: Arc<Program>,
    live_at_end: BitSet<Var>,
    /// The assignments that count as needed in any case.
    kept: Option<BitSet<BlockId>>,
    unneeded: OnceLock<Vec<(BlockId, Var)>>,
}

impl KillGen for StronglyLiveVariables {
    type Fact = Var;

    fn cfg(&self) -> &Cfg {
        &self.program.cfg
    }

    fn direction(&self) -> Direction {
        Direction::Backward
    }

    fn combine(&self) -> Combine {
        Combine::Union
    }

    fn universe(&self) -> &BitSet<Var> {
        self.program.variables()
    }

    fn boundary(&self) -> BitSet<Var> {
        self.live_at_end.clone()
    }

    fn effect(&self, block: BlockId, effect: &mut impl Effect<Var>) {
        let cfg = self.cfg();
        let is_needed = effect.has_any(cfg.may_define(block));
        effect.kill(Members::List(cfg.must_define(block)));
        if cfg.is_removable(block) && !self.kept.as_ref().is_some_and(|kept| kept.contains(block)) {
            effect.generate_if(is_needed, cfg.uses(block));
        } else {
            effect.generate(cfg.uses(block));
        }
    }

    fn scopes(&self) -> &Scopes<Var> {
        self.program.variable_scopes()
    }

    fn result(&self, copy: CopyBack) -> Option<Link<Var>> {
        liveness::result(copy)
    }

    fn outside(&self, routine: RoutineId) -> BitSet<Var> {
        liveness::live_outside(self.cfg(), routine)
    }
}

impl Posed for StronglyLiveVariables {
    fn new(program: Arc<Program>, choices: &Choices) -> StronglyLiveVariables {
        let live_at_end = live_at_end(&program, choices);
        StronglyLiveVariables { program, live_at_end, kept: None, unneeded: OnceLock::new() }
    }

    fn solve(self, points: &Arc<Points>) -> Solution<Self> {
        shortcuts::strongly_live(self, points, shortcuts::ROUNDS)
    }
}

impl Solution<StronglyLiveVariables> {
    /// The assignments whose variable is not strongly live at their exit, in text order.
    pub fn unneeded(&self) -> &[(BlockId, Var)] {
        self.analysis.unneeded.get_or_init(|| not_live(self, self.analysis.cfg().ids()))
    }

    /// The solution if some assignments stay, and so need what they read.
    pub fn keeping(&self, kept: BitSet<BlockId>) -> Solution<StronglyLiveVariables> {
        let (program, live_at_end) =
            (self.analysis.program.clone(), self.analysis.live_at_end.clone());
        let (kept, unneeded) = (Some(kept), OnceLock::new());
        Solution::of(StronglyLiveVariables { program, live_at_end, kept, unneeded }, &self.points)
    }
}

pub static DESCRIPTION: Description = Description {
    key: Borrowed("slv"),
    symbol: Borrowed("SLV"),
    title: Borrowed("strongly live variables"),
    adjective: Borrowed("strongly live"),
    boundary: "the variables that are live at the end of the program",
    conventions: &[&LIVE_AT_EXIT],
    transfer: Transfer::Function,
    answers: Var::ANSWERS,
    hints_when_empty: true,
    same_reasons_as: None,
    solve: Solve::BuiltIn(|solutions| solutions.of::<StronglyLiveVariables>()),
};

impl Reasons for StronglyLiveVariables {
    const VERBS: [&'static str; 2] = ["is strongly live", "is faint"];

    fn one_path(&self, path: &Path<Var>) -> String {
        if path.turns.is_empty() {
            return why_live(path);
        }
        let cfg = path.cfg;
        let targets = path
            .turns
            .iter()
            .map(|turn| format!("{} at {}", self.program.quote(turn.from), cfg.label(turn.block)));
        let need = match path.origin {
            Some(read) => format!("is read at {}{}", cfg.label(read), path.by()),
            None => live_at_boundary(path),
        };
        format!("it goes into {}, which {need}", list(targets, "and then"))
    }

    fn every_path(&self, ends: &Ends<Var>) -> String {
        if ends.conditional.is_empty() {
            return why_dead(ends);
        }
        let reads = labels(self.cfg(), ends.conditional.iter().copied(), "and");
        format!("it is read only at {reads}, to compute values that nothing needs")
    }

    fn questions(solution: &Solution<Self>, block: BlockId, focus: Focus) -> Vec<Question<Var>> {
        on_variable(solution.analysis.cfg(), block, focus)
    }
}
