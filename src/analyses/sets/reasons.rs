//! Why a set has a fact, or lacks it. The search is the same for all analyses, and the words are
//! each one's own.

use crate::analyses::facts::Fact;
use crate::analyses::program::Program;
use crate::analyses::why::{self, Focus, Question};
use crate::cfg::{BlockId, Cfg, Row};
use crate::dataflow::witness::{self, Turn};
use crate::dataflow::{Direction, KillGen, Side, Solution, verdict};
use crate::lattice::Combine;
use crate::syntax::RoutineId;

pub trait Reasons: KillGen<Fact: Fact> + Sized {
    /// What is said of a fact that holds, and of one that does not.
    const VERBS: [&'static str; 2];

    /// What stands between a verb and the label of the block after which it holds.
    const AFTER: &'static str = "after";

    /// One path shows that a may-fact holds, or that a must-fact does not.
    fn one_path(&self, path: &Path<Self::Fact>) -> String;

    /// The opposite takes them all.
    fn every_path(&self, ends: &Ends<Self::Fact>) -> String;

    /// What is worth explaining to someone who points at a part of a block.
    fn questions(
        solution: &Solution<Self>,
        block: BlockId,
        focus: Focus,
    ) -> Vec<Question<Self::Fact>>;
}

/// A shortest path between a point and what settles a fact there.
pub struct Path<'a, F> {
    pub cfg: &'a Cfg,
    /// As it is at the origin.
    pub fact: F,
    /// The block that kills or generates the fact. `None` for the boundary.
    pub origin: Option<BlockId>,
    /// If that is not the program's, the procedure whose entry or exit it is.
    procedure: Option<RoutineId>,
    direction: Direction,
    /// These two are in program order.
    pub turns: Vec<Turn<F>>,
    blocks: Vec<BlockId>,
}

impl<F> Path<'_, F> {
    /// `3 → 4 → 5`.
    pub fn arrows(&self) -> String {
        why::arrows(self.cfg, &self.blocks)
    }

    /// `start → 3 → 4`, for a path that meets the boundary.
    pub fn whole(&self) -> String {
        let arrows = self.arrows();
        match (self.procedure(), self.direction) {
            (None, Direction::Forward) => format!("start → {arrows}"),
            (None, Direction::Backward) => format!("{arrows} → end"),
            (Some(name), Direction::Forward) => format!("{arrows} from the entry of `{name}`"),
            (Some(name), Direction::Backward) => format!("{arrows} to the exit of `{name}`"),
        }
    }

    pub fn procedure(&self) -> Option<&str> {
        self.procedure.map(|routine| self.cfg.routines[routine].name.as_str())
    }

    /// `, by 3 → 4 → 5`, unless the path is a single block.
    pub fn by(&self) -> String {
        if self.blocks.len() > 1 { format!(", by {}", self.arrows()) } else { String::new() }
    }

    /// ``3 assigns `x`, by 3 → 4``.
    pub fn assignment(&self, block: BlockId) -> String {
        if let Some(call) = self.cfg.call_at(block) {
            let label = self.cfg.label(call.block);
            return format!("the call at {label} may change one of its variables{}", self.by());
        }
        let name = self.cfg.defined(block).map_or("", |x| self.cfg.terms.name(x));
        format!("{} assigns `{name}`{}", self.cfg.label(block), self.by())
    }
}

/// Where all the paths from a point end.
pub struct Ends<F> {
    pub fact: F,
    /// `3, 5 or 8`: the blocks that kill or generate the fact. Empty if there are none.
    pub at: String,
    pub blocks: Vec<BlockId>,
    pub meets_boundary: bool,
    /// What happens at that boundary, for a backward analysis.
    pub ending: &'static str,
    /// The blocks on the way that would generate the fact, if another held. In text order.
    pub conditional: Vec<BlockId>,
}

/// `place` is how the sentence names the point. The search gives up after `reach` blocks.
pub fn explain<A: Reasons>(
    solution: &Solution<A>,
    program: &Program,
    (row, side): (Row, Side),
    fact: A::Fact,
    place: &str,
    reach: usize,
) -> String {
    let analysis = &solution.analysis;
    let holds = solution.at(row, side).contains(fact);
    let reason = if holds == (analysis.combine() == Combine::Union) {
        match shortest_path(solution, (row, side), fact, reach) {
            Ok(path) => Some(match path.origin {
                Some(block) if path.cfg.is_broken(block) => {
                    why::broken(path.cfg, block) + &path.by()
                }
                _ => analysis.one_path(&path),
            }),
            Err(NoPath::OutOfReach) => None,
            Err(NoPath::Unmatched) => Some(why::unmatched(&solution.points)),
        }
    } else {
        ends(solution, (row, side), fact, reach).map(|ends| match analysis.direction() {
            // With no path at all, what is said of every path holds.
            _ if !ends.at.is_empty() || ends.meets_boundary => analysis.every_path(&ends),
            Direction::Forward => why::UNREACHABLE.into(),
            Direction::Backward => {
                "every path from there goes on for ever, and none settles it".into()
            }
        })
    };
    let [yes, no] = A::VERBS;
    why::sentence(
        format!("{} {} {place}", program.quote(fact), if holds { yes } else { no }),
        reason,
    )
}

pub enum NoPath {
    OutOfReach,
    /// Calls that share a context have mixed their facts.
    Unmatched,
}

/// For a may-fact that holds, or a must-fact that does not.
pub fn shortest_path<A: KillGen>(
    solution: &Solution<A>,
    (row, side): (Row, Side),
    fact: A::Fact,
    reach: usize,
) -> Result<Path<'_, A::Fact>, NoPath> {
    let (analysis, points) = (&solution.analysis, &solution.points);
    let search = witness::derivations(analysis, points.block(row), side, fact);
    let mut search = search.in_context(points, row).within(reach);
    let Some(origin) = search.find(|origin| origin.holds == (analysis.combine() == Combine::Union))
    else {
        return Err(if search.is_complete() { NoPath::Unmatched } else { NoPath::OutOfReach });
    };
    let (turns, blocks) = (search.turns(origin), search.path(origin));
    let (cfg, direction, procedure) = (analysis.cfg(), analysis.direction(), origin.procedure);
    Ok(Path { cfg, fact: origin.fact, origin: origin.block, procedure, direction, turns, blocks })
}

/// `None` if some are out of reach.
pub fn ends<A: KillGen>(
    solution: &Solution<A>,
    (row, side): (Row, Side),
    fact: A::Fact,
    reach: usize,
) -> Option<Ends<A::Fact>> {
    let (analysis, points) = (&solution.analysis, &solution.points);
    let search = witness::origins(analysis, points.block(row), side, fact);
    let mut search = search.in_context(points, row).within(reach);
    let origins = Vec::from_iter(search.by_ref());
    let ending = why::ending(origins.iter().any(|origin| origin.procedure.is_some()));
    let blocks = Vec::from_iter(origins.iter().filter_map(|origin| origin.block));
    let at = why::labels(analysis.cfg(), blocks.iter().copied(), "or");
    let meets_boundary = origins.iter().any(|origin| origin.block.is_none());
    let has_premises = |&block: &BlockId| !verdict(analysis, block, fact).premises.is_empty();
    let mut conditional: Vec<BlockId> = search.visited().filter(has_premises).collect();
    conditional.sort_unstable();
    conditional.dedup();
    search.is_complete().then_some(Ends { fact, at, blocks, meets_boundary, ending, conditional })
}
