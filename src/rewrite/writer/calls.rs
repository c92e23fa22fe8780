//! Turns `x := f(a)` into `call f(a)`.

use super::statements::Writer;
use crate::cfg::BlockId;
use crate::rewrite::erase;
use crate::snapshot::Snapshot;
use crate::syntax::{PhraseId, Role, Syntax};
use crate::text::{Edit, Span, tidy};

/// The text before and after the call in an assignment, if that call can stand in its place.
pub fn around_call(snapshot: &Snapshot, block: BlockId) -> Option<[Span; 2]> {
    let (syntax, cfg) = (&snapshot.syntax, snapshot.cfg());
    let is_wanted = cfg.has_call(block) && cfg.is_assignment(block) && !cfg.is_return(block);
    is_wanted.then(|| around(syntax, cfg.blocks[block].phrase))?
}

fn around(syntax: &Syntax, phrase: PhraseId) -> Option<[Span; 2]> {
    let phrase = &syntax.phrases[phrase];
    let [clause] = phrase.clauses() else { return None };
    let calls = clause.action.calls();
    let (whole, last) = (phrase.place(clause.span), calls.last()?.span);
    let call = phrase.place(last);
    let rest = [Span::new(whole.start(), call.start()), Span::new(call.end(), whole.end())];
    (phrase.role == Role::Simple
        && !clause.declares
        && calls.iter().all(|inner| last.contains(inner.span)))
    .then_some(rest)
}

impl Writer<'_> {
    pub(super) fn keep_call(&mut self, phrase: PhraseId) {
        let Some([before, after]) = around(self.syntax, phrase) else { return };
        let word =
            if self.places.says_call { self.code_style.in_own_case("call ") } else { "".into() };
        let mut edits = [before, after].map(|span| erase::exactly(self.syntax, span)).concat();
        edits.push(Edit::insert(before.end(), word));
        self.edits.extend(tidy(edits));
    }
}
