//! Where each procedure ends. This is settled before any statement is nested, so that a mistake
//! inside a procedure stays there, and its `end` is taken for that of no `if` or loop.

use super::outline::Outline;
use super::survey::{Closing, unpaired_ends};
use crate::ids::ids;
use crate::syntax::lex::notation::Bodies;
use crate::syntax::phrase::{Closer, Opener, Phrase, PhraseId, Phrases, Role};

/// Which statements end at a closing keyword, the `end`s of procedures aside.
pub fn closing(phrases: &Phrases) -> Closing {
    Closing::around(phrases, &outlines(phrases, Bodies::Indentation))
}

/// In text order.
pub fn outlines(phrases: &Phrases, bodies: Bodies) -> Vec<Outline> {
    let heads = Vec::from_iter(phrases.indices().filter(|&p| phrases[p].role == Role::Head));
    if heads.is_empty() {
        return Vec::new();
    }
    if bodies == Bodies::OneStatement {
        // Every `end` has its `begin`, so only a missing one lets the layout decide.
        let mut outliner = Outliner::new(phrases, &heads, &[], false);
        let count = |role| phrases.iter().filter(|phrase| phrase.role == role).count() as isize;
        outliner.spare_ends = count(Role::Close(Closer::End)) - count(Role::Open(Opener::Begin));
        return outliner.all(&heads);
    }
    // What an `end` may close depends on the outlines in turn, so a first try has to show that.
    let first = Outliner::new(phrases, &heads, &[], false).all(&heads);
    let has_end = Closing::around(phrases, &first).has_end;
    match has_end || phrases.iter().any(|phrase| phrase.role == Role::Open(Opener::Program)) {
        true => Outliner::new(phrases, &heads, &first, has_end).all(&heads),
        false => first,
    }
}

struct Outliner<'a> {
    phrases: &'a Phrases,
    /// Each `if` and loop has a closing keyword, which may be `end`.
    has_end: bool,
    /// How many more `end`s the file has than it surely needs. Below 0, some are missing.
    spare_ends: isize,
    lacks_brace: bool,
}

impl<'a> Outliner<'a> {
    fn new(phrases: &'a Phrases, heads: &[PhraseId], tried: &[Outline], has_end: bool) -> Self {
        let mut this = Outliner { phrases, has_end, spare_ends: 0, lacks_brace: false };
        let needs_end = |&(head, bound): &(PhraseId, PhraseId)| {
            has_is(&phrases[head])
                && this.opener(head).is_none()
                && this.endp(head, bound).is_none()
        };
        let of_procedures = with_bounds(phrases, heads).filter(needs_end).count() as isize;
        let of_statements: isize = phrases.indices().map(|p| this.opens_statement(p)).sum();
        this.spare_ends = unpaired_ends(phrases, tried) - of_procedures - of_statements;
        this.lacks_brace =
            phrases.indices().map(|p| this.opens(p, Closer::Brace)).sum::<isize>() > 0;
        this
    }

    fn all(mut self, heads: &[PhraseId]) -> Vec<Outline> {
        with_bounds(self.phrases, heads).map(|(head, bound)| self.outline(head, bound)).collect()
    }

    /// `bound` is the next head, or the end of the file.
    fn outline(&mut self, head: PhraseId, bound: PhraseId) -> Outline {
        let phrases = self.phrases;
        let closed = |opener, closer: PhraseId| Outline {
            head,
            opener,
            closer: Some(closer),
            end: closer + 1,
            has_inner: false,
        };
        if let Some(endp) = self.endp(head, bound) {
            return closed(None, endp);
        }
        let (opener, line) = (self.opener(head), phrases[head].line);
        let start = opener.unwrap_or(head) + 1;
        let is_under = |p: &Phrase| !p.line.first || p.line.indent.narrow > line.margin.narrow;
        // Where the layout ends it.
        let outdent = ids(start..bound).find(|&p| !is_under(&phrases[p])).unwrap_or(bound);
        let has_brace = opener.is_some_and(|open| phrases[open].role == Role::Open(Opener::Brace));
        let wanted = if has_brace { Closer::Brace } else { Closer::End };
        let is_level = |p: PhraseId| phrases[p].line.indent.narrow >= line.indent.narrow;

        let is_short = if has_brace { self.lacks_brace } else { self.spare_ends < 0 };
        let is_foreign = |found: PhraseId| {
            let is_indented = phrases[start..outdent].iter().any(|phrase| phrase.line.first);
            let is_late = found > outdent && is_indented;
            // The count cannot miss an `end` as long as no `if` or loop is known to need one.
            let is_uncounted = !self.has_end && opener.is_none();
            is_short && (is_late || !is_level(found))
                || is_late
                    && is_uncounted
                    && ends_statement(&phrases[outdent..found], &phrases[found])
        };
        let is_bare = opener.is_none() && !has_is(&phrases[head]);
        let found = match is_bare {
            true => self.spare_end(start, outdent, bound),
            false => self.partner(start, bound, wanted).filter(|&p| !is_foreign(p)),
        };
        if let (Some(open), Some(close)) = (opener, found)
            && close < outdent
            && self.may_be_statement(head, open)
            && let Some(end) = self.spare_end(close + 1, outdent, bound)
        {
            return closed(None, end);
        }
        let is_closer = |&p: &PhraseId| p < bound && phrases[p].role == Role::Close(wanted);
        match found.or(Some(outdent).filter(is_closer).filter(|&p| is_level(p))) {
            Some(closer) => closed(opener, closer),
            None => {
                let has_inner = outdent == bound && phrases.get(bound).is_some_and(is_under);
                // A few letters there are most likely the start of its `begin` or `end`.
                let is_stub = |p: &Phrase| p.is_broken && p.span.len() < "begin".len();
                let end = outdent + usize::from(outdent < bound && is_stub(&phrases[outdent]));
                Outline { head, opener, closer: None, end, has_inner }
            }
        }
    }

    /// The `{` after a head, or the `begin` after its declarations.
    fn opener(&self, head: PhraseId) -> Option<PhraseId> {
        let phrases = self.phrases;
        let next = |is_passed: &dyn Fn(&Phrase) -> bool, opener| {
            let found = ids(head + 1..phrases.len_idx()).find(|&p| !is_passed(&phrases[p]));
            found.filter(|&p| phrases[p].role == Role::Open(opener))
        };
        let declares = |p: &Phrase| {
            let may_declare = p.declares || p.is_broken && !has_is(&phrases[head]);
            p.role.is_separator() || p.role == Role::Simple && may_declare
        };
        next(&|p| p.role.is_separator(), Opener::Brace).or_else(|| next(&declares, Opener::Begin))
    }

    /// Whether these brackets could be just the first statement of `is S end`.
    fn may_be_statement(&self, head: PhraseId, open: PhraseId) -> bool {
        let (head, line) = (&self.phrases[head], self.phrases[open].line);
        let is_set_in = match line.first {
            true => line.indent.narrow > head.line.margin.narrow,
            false => !self.phrases[open + 1].line.first,
        };
        is_set_in && (head.is_broken || has_is(head))
    }

    fn endp(&self, head: PhraseId, bound: PhraseId) -> Option<PhraseId> {
        ids(head..bound).find(|&p| self.phrases[p].role == Role::Close(Closer::Endp))
    }

    /// Takes an `end` that the procedure can do without, if both the count and the layout allow it.
    fn spare_end(
        &mut self,
        start: PhraseId,
        outdent: PhraseId,
        bound: PhraseId,
    ) -> Option<PhraseId> {
        let found = self.partner(start, bound.min(outdent + 1), Closer::End);
        found.filter(|_| self.spare_ends > 0).inspect(|_| self.spare_ends -= 1)
    }

    /// The first such closer that nothing from `start` on has opened.
    fn partner(&self, start: PhraseId, bound: PhraseId, closer: Closer) -> Option<PhraseId> {
        let mut depth = 0;
        ids(start..bound).find(|&p| {
            let is_it = depth == 0 && self.phrases[p].role == Role::Close(closer);
            depth = isize::max(depth + self.opens(p, closer), 0);
            is_it
        })
    }

    /// By how much a phrase raises the number of such closers that are awaited.
    fn opens(&self, phrase: PhraseId, closer: Closer) -> isize {
        match self.phrases[phrase].role {
            Role::Open(opener) => isize::from(opener.closer() == closer),
            Role::Close(own) if own == closer => -1,
            _ if closer == Closer::End => self.opens_statement(phrase),
            _ => 0,
        }
    }

    /// The same for the `end`s of `if`s and loops.
    fn opens_statement(&self, phrase: PhraseId) -> isize {
        match self.phrases[phrase].role {
            _ if !self.has_end => 0,
            Role::If => isize::from(!self.phrases[..phrase].last().is_some_and(Phrase::is_elif)),
            Role::While | Role::For => 1,
            Role::Close(Closer::Fi | Closer::Od) => -1,
            _ => 0,
        }
    }
}

/// Whether an `end` without a label lines up with an `if` or a loop among the phrases `before` it.
fn ends_statement(before: &Phrases, end: &Phrase) -> bool {
    let column = end.line.indent.narrow;
    let above = before.iter().rfind(|p| {
        let goes_on = matches!(p.role, Role::Then | Role::Do | Role::Else);
        p.line.first && p.line.indent.narrow <= column && !goes_on
    });
    end.span.len() == "end".len()
        && above.is_some_and(|p| {
            matches!(p.role, Role::If | Role::While | Role::For) && p.line.indent.narrow == column
        })
}

/// Each head with the next, or with the end of the file.
fn with_bounds(
    phrases: &Phrases,
    heads: &[PhraseId],
) -> impl Iterator<Item = (PhraseId, PhraseId)> {
    heads.iter().copied().zip(heads[1..].iter().copied().chain([phrases.len_idx()]))
}

pub fn has_is(head: &Phrase) -> bool {
    head.head().is_some_and(|head| head.has_is)
}
