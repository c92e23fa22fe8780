//! What a name stands for in Pascal, where its letter case does not matter.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};
use smol_str::{SmolStr, StrExt};

use super::Context;
use crate::syntax::clause::Clauses;
use crate::syntax::lex::token::Kind;
use crate::syntax::phrase::Content;
use crate::syntax::{Action, Call, Clause, Name, Phrase, Role, parse};
use crate::text::Span;

impl Context<'_> {
    pub(super) fn pascal(&mut self) {
        let heads = self.phrases.iter().filter(|phrase| phrase.role == Role::Head);
        let procedures: FxHashSet<SmolStr> = heads
            .filter_map(Phrase::head)
            .map(|head| head.name.text.to_lowercase_smolstr())
            .collect();
        if procedures.contains("odd") {
            self.own_odd();
        }
        self.bare_calls(&procedures);
        self.further_constants();
        self.first_spellings();
    }

    /// A program may define a function `odd` of its own.
    fn own_odd(&mut self) {
        for index in 0..self.phrases.len() {
            let mut tokens = self.tokens(&self.phrases[index]);
            let respelt = tokens.iter_mut().filter(|token| token.kind == Kind::Odd);
            if respelt.map(|token| token.kind = Kind::Name).count() > 0 {
                self.phrases.to_mut()[index] =
                    parse::again(self.script, &self.phrases[index], tokens);
            }
        }
    }

    /// The name of a procedure, in lower case among `procedures`, is a call without arguments.
    fn bare_calls(&mut self, procedures: &FxHashSet<SmolStr>) {
        for index in 0..self.phrases.len() {
            let phrase = &self.phrases[index];
            let (span, word) = (Span::new(0, phrase.span.len()), &self.text[phrase.span]);
            if phrase.is_broken
                && phrase.role == Role::Simple
                && procedures.contains(&word.to_lowercase_smolstr())
            {
                let call =
                    Call { span, name: Name { span, text: word.into() }, arguments: Vec::new() };
                self.change(index, |clauses| clauses.push(Clause::new(Action::Call(call), span)));
            }
        }
    }

    /// In `const a = 1; b = 2;` the second is a declaration too.
    fn further_constants(&mut self) {
        let mut is_in_list = false;
        for index in 0..self.phrases.len() {
            let phrase = &self.phrases[index];
            let has_equals = |action: &Action| matches!(action, Action::Assign { operator, .. } if self.text[phrase.place(*operator)] == *"=");
            if phrase.role != Role::Semicolon {
                is_in_list = (is_in_list || phrase.declares)
                    && phrase.role == Role::Simple
                    && phrase.actions().any(has_equals);
                if is_in_list && !phrase.declares {
                    self.change(index, |clauses| clauses[0].declares = true);
                }
            }
        }
    }

    /// Each name is known by the spelling that it has first.
    fn first_spellings(&mut self) {
        let mut spellings: FxHashMap<SmolStr, SmolStr> = FxHashMap::default();
        let mut first = |name: &SmolStr| {
            spellings.entry(name.to_lowercase_smolstr()).or_insert_with(|| name.clone()).clone()
        };
        for index in 0..self.phrases.len() {
            let mut differs = false;
            for action in self.phrases[index].actions() {
                if let Action::Head(head) = action {
                    differs |= first(&head.name.text) != head.name.text;
                }
                action.variables(&mut |name, _| differs |= first(name) != *name);
                differs |=
                    action.calls().iter().any(|call| first(&call.name.text) != call.name.text);
            }
            if differs {
                self.change(index, |clauses| {
                    for clause in clauses {
                        clause.action.rename(&mut |name, _| *name = first(name));
                        clause.action.rename_procedures(&mut |name| *name = first(name));
                    }
                });
            }
        }
    }

    fn change(&mut self, index: usize, change: impl FnOnce(&mut Clauses)) {
        let Phrase { span, line, role, .. } = self.phrases[index];
        let mut clauses = Clauses::from(self.phrases[index].clauses().to_vec());
        change(&mut clauses);
        self.phrases.to_mut()[index] =
            Phrase::new(span, line, role, Some(Arc::new(Content::Clauses(clauses))));
    }
}
