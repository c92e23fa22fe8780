//! Why a set has a fact, or lacks it, if the rules are not kill and gen. The search goes against the
//! flow for as long as that is only passed on, and so ends where a rule or a call decides it.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use super::kill_and_gen::VERBS;
use super::rules::Applied;
use crate::analyses::why;
use crate::cfg::{BlockId, Node, Point, Row};
use crate::dataflow::{Analysis, Direction, Operand, Side, Solution};
use crate::ids::Id;
use crate::lattice::Subset;

/// A side of a point, and where the search has come to it from.
type Trail = FxHashMap<(Point, Side), Option<(Point, Side)>>;

/// `claim` takes the verb.
pub fn explain<F: Id, A: Analysis<Value = Subset<F>>>(
    solution: &Solution<A>,
    applied: &Applied,
    (row, side): (Row, Side),
    fact: F,
    claim: impl Fn(&str) -> String,
    reach: usize,
) -> String {
    const MOST: usize = 3;
    let (analysis, points, system) = (&solution.analysis, &solution.points, solution.system());
    let (holds, inflow) = (solution.at(row, side).contains(fact), analysis.direction().inflow());
    // Whatever passes the fact on would give the opposite for this.
    let opposite = |mut value: Subset<F>| {
        if holds {
            value.facts.remove(fact)
        } else {
            value.facts.insert(fact)
        }
        value
    };
    let starts = points.of(row).filter(|&point| solution.at(point, side).contains(fact) == holds);
    let mut waiting = VecDeque::from_iter(starts.map(|point| ((point, side), None)));
    let (mut trail, mut found) = (Trail::default(), Vec::new());
    while found.len() <= MOST
        && trail.len() < 2 * reach
        && let Some((step @ (point, side), from)) = waiting.pop_front()
    {
        if trail.contains_key(&step) {
            continue;
        }
        trail.insert(step, from);
        let mut causes = Vec::new();
        if side != inflow {
            match system.outflow(&[point], opposite(solution.at(point, inflow))).contains(fact)
                == holds
            {
                true => causes.push(by_rule(applied, points.block(point), holds)),
                false => waiting.push_back(((point, inflow), Some(step))),
            }
        }
        for (edge, _) in system.flow.inlets(Node::Block(point)).filter(|_| side == inflow) {
            if solution.along(edge).contains(fact) != holds {
                continue;
            }
            let passes = |&source: &Point| {
                let outflow = |own| match solution.at(own, inflow.other()) {
                    value if own == source => opposite(value),
                    value => value,
                };
                system.along(edge, outflow).contains(fact) != holds
            };
            let operand = system.operand(edge);
            let sources = Vec::from_iter(operand.sources().filter(passes));
            causes.extend(sources.is_empty().then(|| by_edge(solution, operand, holds)));
            waiting.extend(sources.into_iter().map(|own| ((own, inflow.other()), Some(step))));
        }
        for cause in causes {
            if !found.iter().any(|(known, _)| *known == cause) {
                found.push((cause, step));
            }
        }
    }
    let path = |last: (Point, Side)| {
        let steps = std::iter::successors(Some(last), |step| trail[step]);
        let mut blocks = Vec::from_iter(steps.map(|(point, _)| points.block(point)));
        blocks.dedup();
        if analysis.direction() == Direction::Backward {
            blocks.reverse();
        }
        if blocks.len() > 1 {
            format!(", by {}", why::arrows(analysis.cfg(), &blocks))
        } else {
            String::new()
        }
    };
    let mut reasons =
        Vec::from_iter(found.iter().take(MOST).map(|(cause, step)| cause.clone() + &path(*step)));
    if !reasons.is_empty()
        && (found.len() > MOST || waiting.iter().any(|(step, _)| !trail.contains_key(step)))
    {
        reasons.push("…".into());
    }
    let reason = match reasons.is_empty() {
        true if waiting.is_empty() => {
            Some("the iteration starts so, and nothing that flows there changes it".into())
        }
        true => None,
        false => Some(reasons.join("; and ")),
    };
    why::sentence(claim(VERBS[usize::from(!holds)]), reason)
}

fn by_rule(applied: &Applied, block: BlockId, holds: bool) -> String {
    let (cfg, verb) = (applied.cfg(), if holds { "puts it in" } else { "leaves it out" });
    match applied.rule_of(block).filter(|_| !cfg.is_broken(block)) {
        Some(rule) => format!("the rule for `{}` {verb} at {}", rule.name, cfg.label(block)),
        None => why::broken(cfg, block),
    }
}

fn by_edge<A: Analysis>(solution: &Solution<A>, operand: Operand, holds: bool) -> String {
    let (cfg, verb) = (solution.analysis.cfg(), if holds { "has" } else { "lacks" });
    match operand {
        Operand::Entered(call) | Operand::Left { round: call, .. } => {
            let label = cfg.label(solution.system().call(call).block);
            format!("the call at {label} {}", if holds { "puts it in" } else { "leaves it out" })
        }
        Operand::Outside(routine) => {
            format!("a call of `{}` from outside {verb} it", cfg.routines[routine].name)
        }
        _ => format!("`start` {verb} it"),
    }
}
