//! Takes some blocks out of a phrase that keeps the rest, as of `int x = 1, y = 2`.

use super::places::Trim;
use super::statements::Writer;
use crate::rewrite::erase;
use crate::syntax::{Action, Clause, PhraseId};
use crate::text::Span;

impl Writer<'_> {
    /// `trims` has one for each clause of the phrase.
    pub(super) fn trim(&mut self, index: PhraseId, trims: &[Trim]) {
        let (syntax, phrase) = (self.syntax, &self.syntax.phrases[index]);
        let items = Vec::from_iter(phrase.clauses().iter().zip(trims.iter().copied()));
        // The values in `a[2] = {4, 5}` lie inside the item that declares `a`.
        let mut outer = items.clone();
        outer.dedup_by(|inner, before| before.0.span.contains(inner.0.span) && before.0.declares);
        // The head of a `for` has a list on each side of its test.
        let lists = outer.split(|(clause, _)| clause.action.is_loop_test());
        let mut cuts = Vec::from_iter(lists.flat_map(cuts));
        // A label goes with the last block.
        if !items.iter().any(|(clause, trim)| clause.action.is_block() && *trim == Trim::Stays) {
            self.deleted.extend(syntax.tag_of(index));
            if let Some(brackets) = phrase.brackets() {
                let (open, close) = (brackets.span.start(), brackets.span.end() - 1);
                cuts.push(Span::new(open, open + 1));
                cuts.push(Span::new(close, brackets.with_label().end()));
            }
        }
        for cut in cuts {
            self.edits.extend(erase::snugly(syntax, phrase.place(cut)));
        }
    }
}

/// The text to take out of a list. An item goes with a comma beside it.
fn cuts(items: &[(&Clause, Trim)]) -> Vec<Span> {
    let first_kept = items.iter().position(|&(_, trim)| trim != Trim::Goes);
    let span = |index: usize| items[index].0.span;
    let cut = |(index, &(clause, trim)): (usize, &(&Clause, Trim))| match (trim, &clause.action) {
        (Trim::LosesValue, Action::Assign { operator, .. }) => Some(operator.to(clause.span)),
        (Trim::Goes, _) if first_kept.is_some_and(|kept| index < kept) => {
            Some(Span::new(clause.span.start(), span(index + 1).start()))
        }
        (Trim::Goes, _) if index > 0 => Some(Span::new(span(index - 1).end(), clause.span.end())),
        (Trim::Goes, _) => Some(clause.span),
        _ => None,
    };
    items.iter().enumerate().filter_map(cut).collect()
}
