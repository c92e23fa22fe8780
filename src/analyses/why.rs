//! Why an analysis has a fact at a point, or lacks it, in a sentence with a shortest witness.
//! Code is marked with backticks, which no name or expression can hold.

use num_bigint::BigInt;

use super::{Instance, Value};
use crate::cfg::{BlockId, BlockKind, Cfg, Var};
use crate::dataflow::witness::{Origin, Search};
use crate::dataflow::{Analysis, Combine, Fact, Side};
use crate::syntax::annotations::claim::AnalysisName::{self, *};
use crate::text::{list, shorten};

impl Instance<'_> {
    /// `place` is how the sentence names the point, such as "here". For constant propagation the
    /// fact is a variable. The search gives up after `reach` blocks.
    pub fn why(self, block: BlockId, side: Side, fact: Fact, place: &str, reach: usize) -> String {
        let subject = format!("`{}`", shorten(&self.program.show(self.kind(), fact), 60));
        let (claim, reason) = match self.at(block, side) {
            Value::Set(subset) => {
                let holds = subset.contains(fact);
                let search = self.origins(block, side, fact).map(|search| search.within(reach));
                // One path shows that a may-fact holds, or that a must-fact does not.
                let reason = if holds == (subset.combine == Combine::Union) {
                    search.and_then(|search| self.one_path(search, fact, holds))
                } else {
                    search.and_then(|search| self.every_path(search, fact))
                };
                (predicate(self.name, holds).into(), reason)
            }
            Value::State(_) => {
                let value = self.constant(block, side, fact);
                let claim = value.as_ref().map_or("is not constant".into(), |n| {
                    format!("is {}", shorten(&n.to_string(), 40))
                });
                (claim, self.why_constant(block, side, fact, value.is_some(), reach))
            }
        };
        format!(
            "{subject} {claim} {place}{}",
            reason.map_or(String::new(), |reason| format!(": {reason}"))
        )
    }

    fn one_path(self, mut search: Search, fact: Fact, holds: bool) -> Option<String> {
        let cfg = &self.program.cfg;
        let origin = search.find(|origin| origin.holds == holds)?;
        let path = search.path(origin);
        let Some(block) = origin.block else {
            let path = arrows(cfg, &path);
            return Some(match self.name {
                Ae => format!("it is not yet computed on the path start → {path}"),
                Vb => format!("it is not computed on the path {path} → end"),
                Rd => format!(
                    "`{}` is not yet assigned on the path start → {path}",
                    cfg.terms.name(self.program.definitions().get(fact).variable)
                ),
                _ => format!("it is live at the end of the program, by {path} → end"),
            });
        };
        let label = cfg.label(block);
        let event = match (self.name, cfg.assigned(block)) {
            _ if cfg.is_broken(block) => format!("{label} has an error, and could do anything"),
            (Ae | Vb, Some(x)) => format!("{label} assigns `{}`", cfg.terms.name(x)),
            (Rd, _) => format!("assigned at {label}"),
            _ => format!("read at {label}"),
        };
        Some(if path.len() > 1 { format!("{event}, by {}", arrows(cfg, &path)) } else { event })
    }

    fn every_path(self, mut search: Search, fact: Fact) -> Option<String> {
        let cfg = &self.program.cfg;
        let origins: Vec<Origin> = search.by_ref().collect();
        let meets_boundary = origins.iter().any(|origin| origin.block.is_none());
        let at = labels(cfg, origins.iter().filter_map(|origin| origin.block), "or");
        let assigned = || cfg.terms.name(self.program.definitions().get(fact).variable);
        search.is_complete().then(|| match (self.name, at.is_empty(), meets_boundary) {
            (Ae, ..) => format!(
                "every path computes it, last at {at}, and changes none of its variables since"
            ),
            (Vb, ..) => {
                format!("every path computes it, at {at}, before changing any of its variables")
            }
            (Rd, true, _) => format!("no assignment to `{}` comes before", assigned()),
            (Rd, false, false) => format!("the last assignment to `{}` is at {at}", assigned()),
            (Rd, false, true) => {
                format!("the last assignment to `{}`, if any, is at {at}", assigned())
            }
            (_, true, _) => "it is never read again".into(),
            (_, false, false) => format!("it is overwritten at {at} before any read"),
            (_, false, true) => {
                format!("it is overwritten at {at}, or the program ends, before any read")
            }
        })
    }

    fn constant(self, block: BlockId, side: Side, x: Var) -> Option<BigInt> {
        let Value::State(state) = self.at(block, side) else { return None };
        state.lifted()?.get(x).known()
    }

    fn why_constant(
        self,
        block: BlockId,
        side: Side,
        x: Var,
        is_constant: bool,
        reach: usize,
    ) -> Option<String> {
        let cfg = &self.program.cfg;
        let assigns =
            |block| (cfg.assigned(block) == Some(x) || cfg.is_broken(block)).then_some(true);
        let mut search = Search::new(self.flow(), block, side, false, assigns).within(reach);
        if is_constant {
            let at = labels(cfg, search.by_ref().filter_map(|origin| origin.block), "or");
            return search
                .is_complete()
                .then(|| format!("it gets that value at {at}, on every path"));
        }
        let mut first: Option<(BlockId, BigInt)> = None;
        // An assignment in a loop is often ⊤ only because of the other reasons, so it comes last.
        let mut computed = None;
        while let Some(origin) = search.next() {
            let Some(source) = origin.block else {
                return Some(format!(
                    "it has its unknown first value on the path start → {}",
                    arrows(cfg, &search.path(origin))
                ));
            };
            let label = cfg.label(source);
            match (cfg.kind(source), self.constant(source, Side::Exit, x), &first) {
                (BlockKind::Read(_), ..) => return Some(format!("it is read in at {label}")),
                (BlockKind::Assign(_, a), None, _) => {
                    let value = shorten(&cfg.terms.show(*a), 40).into_owned();
                    computed.get_or_insert(format!(
                        "{label} assigns it `{value}`, which has no one known value"
                    ));
                }
                (_, Some(n), Some((other, m))) if n != *m => {
                    return Some(format!(
                        "it is {m} coming from {}, but {n} coming from {label}",
                        cfg.label(*other)
                    ));
                }
                (_, Some(n), _) => _ = first.get_or_insert((source, n)),
                (_, None, _) => {
                    return Some(format!("{label} has an error, and could do anything"));
                }
            }
        }
        computed
    }
}

fn predicate(analysis: AnalysisName, holds: bool) -> &'static str {
    let (yes, no) = match analysis {
        Lv => ("is live", "is not live"),
        Ae => ("is available", "is not available"),
        Rd => ("reaches", "does not reach"),
        Vb => ("is very busy", "is not very busy"),
        Dv => ("is dead", "is not dead"),
        Cp => ("is constant", "is not constant"),
    };
    if holds { yes } else { no }
}

/// `3, 5 and 8`.
pub fn labels(cfg: &Cfg, blocks: impl IntoIterator<Item = BlockId>, conjunction: &str) -> String {
    let mut labels: Vec<_> = blocks.into_iter().map(|block| cfg.label(block)).collect();
    labels.sort_unstable();
    list(labels, conjunction)
}

/// `3 → 4 → 5`, without the middle of a long path.
pub fn arrows(cfg: &Cfg, path: &[BlockId]) -> String {
    const END: usize = 5;
    let join = |blocks: &[BlockId]| {
        blocks.iter().map(|&b| cfg.label(b).to_string()).collect::<Vec<_>>().join(" → ")
    };
    if path.len() > 2 * END + 1 {
        format!("{} → … → {}", join(&path[..END]), join(&path[path.len() - END..]))
    } else {
        join(path)
    }
}
