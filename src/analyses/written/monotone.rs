//! Looks for two sets that show a rule not to be monotone: S ⊆ S′, but φ(S) ⊈ φ(S′).

use std::sync::{Arc, LazyLock};

use rustc_hash::FxHashMap;

use super::rules::Applied;
use super::universe::Facts;
use crate::analyses::program::Program;
use crate::cfg::{BlockId, Cfg, Point};
use crate::diagnostic::{Code, Diagnostic};
use crate::syntax::Syntax;
use crate::syntax::annotations::rules::tree::SetRules;

/// Blocks of each kind, the simplest first.
const BLOCKS: [&str; 21] = [
    "x := y",
    "x := 1",
    "x := x + 1",
    "x := y + z",
    "x := (x + 1) * (y + z)",
    "x := input() + y",
    "x := rand(y, 9)",
    "x := p(y, z) + 1",
    "read x",
    "x[y] := z",
    "x[y + 1] := x[1] + z",
    "read x[y]",
    "print x",
    "print 1",
    "print x + y + z",
    "if x > 0 then skip",
    "if x + 1 > y + z then skip",
    "assert x > 0",
    "assert x + 1 > y + z",
    "call p(x + 1, y)",
    "skip",
];

/// Each of those in a program that has a few more facts of each kind, and then each by itself.
static SAMPLES: LazyLock<Vec<(&str, Arc<Program>, BlockId)>> = LazyLock::new(|| {
    let sample = |(block, has_more): (&'static str, bool)| {
        let x = if block.contains("x[") { "x[1]" } else { "x" };
        let more = if has_more { format!(";\n{x} := w + 1;\nw := {x} * 2") } else { String::new() };
        let procedure =
            if block.contains("p(") { "proc p(val u, val v) is return u end" } else { "" };
        let cfg = Cfg::new(&Syntax::parse(format!("{block}{more}\n{procedure}")));
        let first =
            cfg.ids().find(|&own| cfg.call_at(own).is_some() == block.starts_with("call"))?;
        Some((block.trim_end_matches(" then skip"), Arc::new(Program::new(cfg)), first))
    };
    let all = [true, false].into_iter().flat_map(|has_more| BLOCKS.map(|block| (block, has_more)));
    all.filter_map(sample).collect()
});

/// Tries each rule on those blocks, with every set of their first few facts.
pub fn check(rules: &Arc<SetRules>) -> Vec<Diagnostic> {
    const FACTS: usize = 6;
    let mut found: Vec<Diagnostic> = Vec::new();
    for (text, program, block) in SAMPLES.iter().filter(|_| !rules.is_kill_and_gen()) {
        let applied = Applied::new(rules.clone(), program.clone());
        let is_open = |span| found.iter().all(|known| known.span != span);
        let rule = applied.rule_of(*block);
        if !rule.is_some_and(|rule| !rule.set.is_kill_and_gen() && is_open(rule.span)) {
            continue;
        }
        // A set is a number here, with one bit for each fact.
        let facts = Vec::from_iter(applied.all().iter().take(FACTS));
        let set = |number: usize| {
            let members = facts.iter().enumerate().filter(|(place, _)| number >> place & 1 == 1);
            applied.all().emptied().with(members.map(|(_, &fact)| fact))
        };
        let results = Vec::from_iter((0..1 << facts.len()).map(|n| applied.apply(*block, &set(n))));
        let pairs = (0..results.len()).flat_map(|n| (0..facts.len()).map(move |f| [n, n | 1 << f]));
        let shrinks = pairs.filter(|&[small, large]| !is_subset(&results[small], &results[large]));
        if let Some(pair) = shrinks.min_by_key(|pair| pair[1].count_ones()) {
            found.extend(counterexample(&applied, *block, &format!("`{text}`"), pair.map(set)));
        }
    }
    found
}

/// Watches the solver, for a rule that the samples have let through. What flows into a point only
/// ever moves one way, so two turns at a point are two sets to compare.
#[derive(Default)]
pub struct Watch {
    latest: FxHashMap<Point, [Facts; 2]>,
    pub found: Option<Diagnostic>,
}

impl Watch {
    /// Gives what flows out.
    pub fn turn(
        &mut self,
        applied: &Applied,
        (point, block): (Point, BlockId),
        inflow: Facts,
    ) -> Facts {
        let outflow = applied.apply(block, &inflow);
        let now = [inflow, outflow.clone()];
        if let Some(before) = self.latest.insert(point, now.clone()) {
            let [small, large] =
                if is_subset(&before[0], &now[0]) { [before, now] } else { [now, before] };
            if !is_subset(&small[1], &large[1]) {
                let (label, [[small, _], [large, _]]) =
                    (applied.cfg().label(block), [small, large]);
                self.found = counterexample(applied, block, &label.to_string(), [small, large]);
            }
        }
        outflow
    }
}

fn is_subset(small: &Facts, large: &Facts) -> bool {
    small.clone().without(large).is_empty()
}

fn counterexample(
    applied: &Applied,
    block: BlockId,
    place: &str,
    pair: [Facts; 2],
) -> Option<Diagnostic> {
    let show = |facts: &Facts| applied.universe.show(applied.rules.over, facts);
    let [small, large] =
        pair.map(|set| format!("S = {} gives {}", show(&set), show(&applied.apply(block, &set))));
    let message = format!("this rule is not monotone: at {place}, {small}, but the larger {large}");
    let error = Diagnostic::new(Code::BadAnalysis, applied.rule_of(block)?.span, message);
    Some(error.help(
        "adding a fact to S must never take one out of the result, or the iteration may not end",
    ))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_sample_is_the_block_that_it_seems() {
        assert_eq!(SAMPLES.len(), 2 * BLOCKS.len());
        for (text, program, block) in SAMPLES.iter() {
            let cfg = &program.cfg;
            assert!(cfg.ids().all(|block| !cfg.is_broken(block)), "{text}");
            assert_eq!(cfg.reads_input(*block), text.contains("input") || text.contains("read"));
            assert_eq!(cfg.has_call(*block), text.contains("p("));
        }
    }
}
