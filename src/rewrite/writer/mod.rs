//! Plan → edits. This is the one place that sees to separators, labels, brackets, indentation and
//! emptied bodies. Layout decides so much that what it writes is read back, and taken only if the
//! graph is the planned one.

mod additions;
mod bodies;
mod branches;
mod columns;
mod lists;
mod places;
mod read_back;
mod statements;
#[cfg(test)]
mod style_tests;
#[cfg(test)]
mod tests;

use super::ambiguous_notation::keep_clear;
use super::plan::Plan;
use super::{claims, declarations};
use crate::cfg::Cfg;
use crate::snapshot::Snapshot;
use crate::stop;
use crate::syntax::Syntax;
use crate::text::{Edit, difference, tidy};
use places::Places;
pub(super) use places::can_precede;
use statements::{Brackets, Writer};

pub struct Rewritten {
    pub edits: Vec<Edit>,
    pub syntax: Syntax,
    /// Its graph, if that has been built.
    pub cfg: Option<Cfg>,
}

impl Rewritten {
    pub fn by(old: &Syntax, edits: Vec<Edit>) -> Rewritten {
        Rewritten { syntax: old.rewritten(&edits), edits, cfg: None }
    }

    /// With no `ambiguous-notation` that is new. `None` if it has settled an old one in silence.
    pub fn keeping_clear(self, old: &Snapshot) -> Option<Rewritten> {
        let clear = match keep_clear(&old.syntax, &self.syntax) {
            Some(edits) => Rewritten::by(&old.syntax, edits),
            None => self,
        };
        (clear.syntax.ambiguous_notations().len() >= old.ambiguous.len()).then_some(clear)
    }
}

/// `None` if there is nothing to do, or no way to write it.
pub fn write(plan: &Plan) -> Option<Rewritten> {
    if plan.reasons.is_empty() {
        return None;
    }
    let places = Places::of(plan)?;
    let attempts = [Brackets::WhereNeeded, Brackets::AroundChanges, Brackets::Everywhere];
    attempts.into_iter().find_map(|brackets| attempt(plan, &places, brackets))
}

fn attempt(plan: &Plan, places: &Places, brackets: Brackets) -> Option<Rewritten> {
    stop::check();
    let old = &plan.snapshot.syntax;
    let (edits, written) = Writer::write(plan, places, brackets);
    let syntax = old.rewritten(&edits);
    let cfg = Cfg::new(&syntax);
    let is_as_clear = |new: &Syntax| {
        new.has_percent_comments == old.has_percent_comments
            && new.errors.len() <= old.errors.len()
            && new.ambiguities().len() <= old.ambiguities().len()
    };
    if !is_as_clear(&syntax) || !read_back::is_as_planned(plan, &written, &syntax, &cfg) {
        return None;
    }

    let carried = claims::follow(plan.snapshot, &cfg, read_back::kept(&written));
    let mut rewritten = match carried.is_empty() {
        true => Rewritten { edits, syntax, cfg: None },
        false => Rewritten::by(old, tidy([edits, carried].concat())),
    };
    if let Some(syntax) = declarations::mend(old, &rewritten.syntax)
        && let mended = Cfg::new(&syntax)
        && is_as_clear(&syntax)
        && mended.graph.edges() == cfg.graph.edges()
    {
        rewritten =
            Rewritten { edits: difference(old.text(), syntax.text()), syntax, cfg: Some(mended) };
    }
    let gaps = columns::restore(old, &rewritten.syntax);
    if !gaps.is_empty() {
        rewritten.syntax = rewritten.syntax.rewritten(&gaps);
        rewritten.edits = difference(old.text(), rewritten.syntax.text());
    }
    // Claims and gaps are no part of the graph.
    let cfg = rewritten.cfg.get_or_insert(cfg);
    if !read_back::keeps_scopes(plan, &written, &rewritten.syntax, cfg) {
        return None;
    }
    rewritten.keeping_clear(plan.snapshot)
}
