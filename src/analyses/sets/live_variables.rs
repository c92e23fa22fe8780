//! A variable is *live* at a point if some path from there reads it before assigning it.
//!
//! ```text
//! kill([x := a]) = {x}        gen(B) = the variables that B reads
//! ```

use std::borrow::Cow::Borrowed;
use std::sync::Arc;

use super::live_at_exit::{LIVE_AT_EXIT, live_at_end};
use super::liveness;
use super::reasons::{Ends, Path, Reasons};
use crate::analyses::why::{Focus, Question};
use crate::analyses::{Choices, Description, Fact, Posed, Program, Solve, Transfer};
use crate::cfg::{BlockId, Cfg, CopyBack, Var};
use crate::dataflow::{Direction, Effect, KillGen, Link, Scopes, Side, Solution};
use crate::ids::Ids;
use crate::lattice::{BitSet, Combine, Members};
use crate::syntax::RoutineId;

pub struct LiveVariables {
    program: Arc<Program>,
    live_at_end: BitSet<Var>,
}

impl KillGen for LiveVariables {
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
        effect.kill(Members::List(self.cfg().must_define(block)));
        effect.generate(self.cfg().uses(block));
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

impl Posed for LiveVariables {
    fn new(program: Arc<Program>, choices: &Choices) -> LiveVariables {
        LiveVariables { live_at_end: live_at_end(&program, choices), program }
    }
}

/// The assignments whose variable some kind of liveness does not have at their exit.
pub fn not_live(
    liveness: &Solution<impl KillGen<Fact = Var>>,
    blocks: Ids<BlockId>,
) -> Vec<(BlockId, Var)> {
    let (cfg, mut found) = (liveness.analysis.cfg(), Vec::new());
    liveness.replay(blocks, |block, live_at_exit| {
        if let Some(x) = cfg.defined(block)
            && !live_at_exit.contains(x)
            && cfg.is_assignment(block)
            && !cfg.is_return(block)
            && cfg.is_reachable(block)
        {
            found.push((block, x));
        }
    });
    found.reverse();
    found
}

pub static DESCRIPTION: Description = Description {
    key: Borrowed("lv"),
    symbol: Borrowed("LV"),
    title: Borrowed("live variables"),
    adjective: Borrowed("live"),
    boundary: "the variables that are live at the end of the program",
    conventions: &[&LIVE_AT_EXIT],
    transfer: Transfer::KillAndGen {
        kills: "kills the variable that it assigns",
        generates: "generates the variables that it reads",
        of_store: Some([
            "kills nothing, as it changes only one cell",
            "generates the variables that its index and its value read",
        ]),
    },
    answers: Var::ANSWERS,
    hints_when_empty: true,
    same_reasons_as: None,
    solve: Solve::BuiltIn(|solutions| solutions.of::<LiveVariables>()),
};

impl Reasons for LiveVariables {
    const VERBS: [&'static str; 2] = ["is live", "is not live"];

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
        on_variable(solution.analysis.cfg(), block, focus)
    }
}

pub(super) fn why_live(path: &Path<Var>) -> String {
    match path.origin {
        Some(read) => format!("read at {}{}", path.cfg.label(read), path.by()),
        None => format!("it {}", live_at_boundary(path)),
    }
}

pub(super) fn live_at_boundary(path: &Path<Var>) -> String {
    match path.procedure() {
        Some(name) => format!("may be read by whatever calls `{name}` from outside{}", path.by()),
        None => format!("is live at the end of the program, by {} → end", path.arrows()),
    }
}

/// For a result of a procedure.
pub(super) fn why_copied_back(path: &Path<Var>) -> String {
    let need = match path.origin {
        Some(read) => format!("is read at {}{}", path.cfg.label(read), path.by()),
        None => live_at_boundary(path),
    };
    format!("it is copied back to `{}`, which {need}", path.cfg.terms.name(path.fact))
}

pub(super) fn why_dead(Ends { at, meets_boundary, ending, .. }: &Ends<Var>) -> String {
    match (at.is_empty(), meets_boundary) {
        (true, _) => "it is never read again".into(),
        (false, false) => format!("it is overwritten at {at} before any read"),
        (false, true) => format!("it is overwritten at {at}, or {ending}, before any read"),
    }
}

pub(super) fn on_variable(cfg: &Cfg, block: BlockId, focus: Focus) -> Vec<Question<Var>> {
    match (focus.assigned, focus.read) {
        (Some(x), _) => vec![Question::Here(Side::Exit, x)],
        // After `x := x + 1` it is another value that is live.
        (_, Some(x)) if cfg.assigned(block) == Some(x) => vec![Question::Here(Side::Entry, x)],
        (_, Some(x)) => vec![Question::Here(Side::Entry, x), Question::After(x)],
        (None, None) => Vec::new(),
    }
}
