//! A widened result is only one solution, so a claim may be sharper and still be true. It is proved
//! by induction: assume the claims, solve for the rest, and see that each claim holds again whenever
//! a run comes to it. Those that do not are dropped, and the others are tried again without them.

use rustc_hash::FxHashMap;

use super::cell::{Answered, Cell};
use crate::analyses::{Instance, States, Value};
use crate::cfg::{BlockId, Cfg, Edge, Point};
use crate::dataflow::{Analysis, Calls, Direction, Side, Solution, Widening};
use crate::lattice::{Lattice, join_all};
use crate::limits;

pub enum Induction {
    Holds,
    /// With what the equations give there, even if the claim is assumed.
    Fails(Value),
}

/// For each claim that says more than the solution does, by its index. Some are missing if that
/// takes too many attempts.
pub fn prove(instance: Instance, answers: &[Answered]) -> FxHashMap<usize, Induction> {
    let mut outcomes = FxHashMap::default();
    let Some(states) = instance.states() else { return outcomes };
    let ours = |cell: Cell| instance.at(cell.row, cell.side().unwrap_or(Side::Entry));
    let mut open = Vec::from_iter(answers.iter().filter(|a| !ours(a.cell).is_below(a.claimed)));

    for _ in 0..(limits::PROOF_BLOCKS / instance.points().ids().len().max(1)).max(2) {
        if open.is_empty() {
            break;
        }
        let mut assumed = FxHashMap::default();
        for &&Answered { cell, claimed, .. } in &open {
            for point in instance.points().of(cell.row) {
                let known = assumed.entry((point, cell.side())).or_insert_with(|| ours(cell));
                *known = states.meet(known, claimed);
            }
        }
        let solution =
            Solution::widened(Assuming { instance, states, assumed }, instance.points(), true);
        let tried = open.len();
        open.retain(|answer| {
            let arriving = states.meet(&arriving(&solution, answer.cell), &ours(answer.cell));
            let holds = arriving.is_below(answer.claimed);
            outcomes.extend((!holds).then_some((answer.index, Induction::Fails(arriving))));
            holds
        });
        if open.len() == tried {
            outcomes.extend(open.drain(..).map(|answer| (answer.index, Induction::Holds)));
        }
    }
    outcomes
}

/// What comes to a cell, before its own claim is assumed.
fn arriving(solution: &Solution<Assuming>, cell: Cell) -> Value {
    let analysis = &solution.analysis;
    let each = solution.points.of(cell.row).map(|point| {
        let mut value = solution.system().inflow(point, |l| solution.at(l, Side::Exit));
        if cell.side() == Some(Side::Exit) {
            analysis.assume(point, Side::Entry, &mut value);
            analysis.transfer(cell.block, &mut value);
        }
        value
    });
    join_all(each).unwrap_or_else(|| analysis.bottom())
}

/// A forward analysis, in which no state is more than is claimed.
struct Assuming<'a> {
    instance: Instance<'a>,
    states: &'a dyn States,
    assumed: FxHashMap<(Point, Option<Side>), Value>,
}

impl Assuming<'_> {
    fn assume(&self, point: Point, side: Side, value: &mut Value) {
        if let Some(claimed) = self.assumed.get(&(point, Some(side))) {
            *value = self.states.meet(value, claimed);
        }
    }
}

impl Analysis for Assuming<'_> {
    type Value = Value;

    fn cfg(&self) -> &Cfg {
        self.instance.cfg()
    }

    fn direction(&self) -> Direction {
        Direction::Forward
    }

    fn bottom(&self) -> Value {
        self.instance.bottom()
    }

    fn boundary(&self) -> Value {
        self.instance.boundary()
    }

    fn transfer(&self, block: BlockId, value: &mut Value) {
        self.instance.transfer(block, value);
    }

    fn transfer_at(&self, point: Point, block: BlockId, value: &mut Value) {
        self.assume(point, Side::Entry, value);
        self.transfer(block, value);
        self.assume(point, Side::Exit, value);
    }

    fn calls(&self) -> &dyn Calls<Value> {
        self.instance.calls()
    }

    fn edge(&self, edge: Edge, value: &mut Value) {
        self.instance.edge(edge, value);
    }

    fn widening(&self) -> Option<&dyn Widening<Value>> {
        self.instance.widening()
    }
}
