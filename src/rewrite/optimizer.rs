//! Repeats passes until none has anything left to do.

use std::rc::Rc;

use super::passes::branch;
use super::{Pass, Plan, write};
use crate::snapshot::Snapshot;
use crate::{limits, stop};

/// These only take away.
const REMOVING: [Pass; 4] = [Pass::Fold, Pass::Branch, Pass::Dead, Pass::Faint];

/// Dropping one branch can decide the next, and so on. After so many rounds of that, the rest of
/// such a chain is found at once.
const BRANCH_ROUNDS: usize = 8;

pub struct Optimized {
    pub text: String,
    /// What each pass did and why, in order. Labels are those of the program at that moment.
    pub changes: Vec<(Pass, String)>,
}

/// The error names the limit that stopped it.
pub fn optimize(original: &Snapshot, passes: &[Pass]) -> Result<Optimized, String> {
    let mut optimizer = Optimizer {
        snapshot: Rc::new(original.with_fixed_results()),
        removing: passes.iter().copied().filter(|pass| REMOVING.contains(pass)).collect(),
        idle: Vec::new(),
        changes: Vec::new(),
        branch_rounds: 0,
        bytes: 0,
    };
    optimizer.settle(passes)?;
    Ok(Optimized { text: optimizer.snapshot.text().into(), changes: optimizer.changes })
}

struct Optimizer {
    snapshot: Rc<Snapshot>,
    removing: Vec<Pass>,
    /// The passes that have nothing to do on this snapshot.
    idle: Vec<Pass>,
    changes: Vec<(Pass, String)>,
    branch_rounds: usize,
    /// All the text that it has gone through.
    bytes: usize,
}

impl Optimizer {
    fn settle(&mut self, passes: &[Pass]) -> Result<(), String> {
        let mut turns = passes.iter().cycle();
        while self.has_work(passes)
            && let Some(&pass) = turns.next()
        {
            if !self.idle.contains(&pass) {
                self.run(pass)?;
            }
        }
        Ok(())
    }

    fn has_work(&self, passes: &[Pass]) -> bool {
        passes.iter().any(|pass| !self.idle.contains(pass))
    }

    fn run(&mut self, pass: Pass) -> Result<(), String> {
        stop::check();
        let snapshot = self.snapshot.clone();
        self.bytes += snapshot.text().len();
        if self.bytes > limits::OPTIMIZER_BYTES {
            return Err(format!(
                "the optimiser has not settled at its limit of {} MiB of text, over all its rounds",
                limits::OPTIMIZER_BYTES >> 20
            ));
        }
        if pass == Pass::Branch
            && self.branch_rounds >= BRANCH_ROUNDS
            && self.carry_out(pass, branch::drop_all(snapshot.cautious()))
        {
            return Ok(());
        }
        let plan = pass.plan(snapshot.cautious());
        // A new variable would be needless if it served code that is about to go.
        if plan.has_new_variables() && self.has_work(&self.removing) {
            drop(plan);
            drop(snapshot);
            self.settle(&self.removing.clone())?;
            return self.run(pass);
        }
        if !self.carry_out(pass, plan) {
            self.idle.push(pass);
        }
        Ok(())
    }

    /// Says whether the program changed.
    fn carry_out(&mut self, pass: Pass, plan: Plan) -> bool {
        let Some(rewritten) = write(&plan) else { return false };
        self.changes.extend(plan.reasons.into_iter().map(|reason| (pass, reason)));
        self.snapshot = Rc::new(Snapshot::new(rewritten.syntax, self.snapshot.options()));
        self.branch_rounds += usize::from(pass == Pass::Branch);
        self.idle.clear();
        true
    }
}
