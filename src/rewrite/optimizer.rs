//! Repeats passes until none has anything left to do.

use std::rc::Rc;

use super::gate::{self, Change, Refusal};
use super::passes::branch;
use super::{Pass, Plan, write};
use crate::cfg::BlockId;
use crate::ids::{Ids, ids};
use crate::snapshot::Snapshot;
use crate::{limits, stop};

/// These only take away.
const REMOVING: [Pass; 5] = [Pass::Fold, Pass::Branch, Pass::Dead, Pass::Faint, Pass::Unreachable];

/// Dropping one branch can decide the next, and so on. After so many rounds of that, or so many
/// rewritten bytes, the whole of such a chain is found at once.
const BRANCH_ROUNDS: usize = 8;
const BRANCH_BYTES: usize = 1 << 20;

/// So much text may be tried in vain, in search of the changes that can be written.
const REFUSED_BYTES: usize = 4 << 20;

pub struct Optimized {
    pub change: Change,
    /// What each pass did and why, in order. Labels are those of the program at that moment.
    pub changes: Vec<(Pass, String)>,
    /// How many more there are, past the limit on reasons.
    pub unexplained: usize,
    /// The passes that had more to do, and why that could not be written.
    pub refused: Vec<(Pass, Refusal)>,
}

pub fn optimize(original: &Snapshot, passes: &[Pass]) -> Result<Optimized, Refusal> {
    gate::has_one_reading(original)?;
    let mut optimizer = Optimizer {
        change: Change::none(original.with_fixed_results()),
        refused: Vec::new(),
        removing: passes.iter().copied().filter(|pass| REMOVING.contains(pass)).collect(),
        idle: Vec::new(),
        changes: Vec::new(),
        unexplained: 0,
        branch_rounds: 0,
        bytes: 0,
        refused_bytes: 0,
    };
    optimizer.settle(passes)?;
    let Optimizer { change, changes, unexplained, refused, .. } = optimizer;
    Ok(Optimized { change, changes, unexplained, refused })
}

struct Optimizer {
    /// From the original to the latest text.
    change: Change,
    /// What the gate has refused of the latest text.
    refused: Vec<(Pass, Refusal)>,
    removing: Vec<Pass>,
    /// The passes that have nothing to do on this snapshot.
    idle: Vec<Pass>,
    changes: Vec<(Pass, String)>,
    unexplained: usize,
    branch_rounds: usize,
    /// All the text that it has rewritten.
    bytes: usize,
    refused_bytes: usize,
}

impl Optimizer {
    fn settle(&mut self, passes: &[Pass]) -> Result<(), Refusal> {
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

    fn run(&mut self, pass: Pass) -> Result<(), Refusal> {
        stop::check();
        let snapshot = self.change.result().clone();
        if self.bytes > limits::OPTIMIZER_BYTES {
            return Err(Refusal::Unsettled);
        }
        let plan = pass.plan(&snapshot, snapshot.cfg().ids());
        let is_slow = self.branch_rounds >= BRANCH_ROUNDS
            || self.bytes + snapshot.text().len() > BRANCH_BYTES;
        if pass == Pass::Branch
            && is_slow
            && !plan.reasons.is_empty()
            && self.carry_out(pass, branch::drop_all(&snapshot))
        {
            return Ok(());
        }
        // A new variable would be needless if it served code that is about to go.
        if plan.has_new_variables() && self.has_work(&self.removing) {
            self.settle(&self.removing.clone())?;
            if !Rc::ptr_eq(&snapshot, self.change.result()) {
                drop(plan);
                drop(snapshot);
                return self.run(pass);
            }
        }
        if !self.carry_out_some(pass, plan, snapshot.cfg().ids()) {
            self.idle.push(pass);
        }
        Ok(())
    }

    /// One change that cannot be written should not hold up the others. So if the plan for these
    /// blocks is refused, that for each half of them is tried.
    fn carry_out_some(&mut self, pass: Pass, plan: Plan, blocks: Ids<BlockId>) -> bool {
        let snapshot = plan.snapshot;
        if plan.is_empty() {
            return false;
        }
        if self.carry_out(pass, plan) {
            return true;
        }
        self.refused_bytes += snapshot.text().len();
        let (range, middle) = (blocks.range(), blocks.start() + blocks.len() / 2);
        [ids(range.start..middle), ids(middle..range.end)].into_iter().any(|half| {
            blocks.len() > 1
                && self.refused_bytes < REFUSED_BYTES
                && self.carry_out_some(pass, pass.plan(snapshot, half.clone()), half)
        })
    }

    /// Says whether the program changed.
    fn carry_out(&mut self, pass: Pass, plan: Plan) -> bool {
        let change = match write(&plan) {
            Ok(change) => change,
            Err(refusal) => {
                if self.refused.iter().all(|&(known, _)| known != pass) {
                    self.refused.push((pass, refusal));
                }
                return false;
            }
        };
        self.changes.extend(plan.reasons.into_iter().map(|reason| (pass, reason)));
        self.unexplained += plan.unexplained + self.changes.len().saturating_sub(limits::REASONS);
        self.changes.truncate(limits::REASONS);
        self.bytes += self.change.text().len();
        self.change.extend(change);
        self.branch_rounds += usize::from(pass == Pass::Branch);
        self.idle.clear();
        self.refused.clear();
        true
    }
}
