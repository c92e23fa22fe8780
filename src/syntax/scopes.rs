//! A declaration inside brackets hides an outer variable of its name, until the bracket closes. The
//! inner one is then known as `x'`, so that no later step has to think of scopes.

use std::cell::LazyCell;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};
use smol_str::SmolStr;

use super::clause::Clauses;
use super::phrase::{Content, Phrase, PhraseId};
use super::{Body, Extent, Statement, StatementKind, Syntax, mentions};
use crate::text::Span;

#[derive(Default)]
pub struct Scopes {
    /// Each name such as `x'`, with how it is written.
    inner: FxHashMap<SmolStr, SmolStr>,
    hidden: FxHashSet<SmolStr>,
}

impl Scopes {
    /// Also gives the phrases that have inner variables, with these renamed.
    pub(super) fn of(syntax: &Syntax) -> (Scopes, Vec<(PhraseId, Phrase)>) {
        if !syntax.phrases.iter().any(|phrase| phrase.declares) {
            return Default::default();
        }
        let mut resolver = Resolver {
            syntax,
            bindings: FxHashMap::default(),
            open: Vec::new(),
            depths: Vec::new(),
        };
        resolver.body(syntax.program());

        let taken = LazyCell::new(|| {
            FxHashSet::from_iter(mentions::all(syntax).map(|(name, _)| name.text))
        });
        let (mut scopes, mut names) = (Scopes::default(), FxHashMap::default());
        let mut renamed = Vec::new();
        for own in resolver.depths.chunk_by(|a, b| a.0 == b.0) {
            let phrase = &syntax.phrases[own[0].0];
            let depths = FxHashMap::from_iter(own.iter().map(|&(_, span, depth)| (span, depth)));
            let mut clauses = Clauses::from(phrase.clauses().to_vec());
            for clause in &mut clauses {
                clause.action.rename(&mut |name, span| {
                    let Some(&depth) = depths.get(&span) else { return };
                    let new = names
                        .entry((name.clone(), depth))
                        .or_insert_with(|| scopes.add(name, &taken));
                    *name = SmolStr::clone(new);
                });
            }
            let content = Some(Arc::new(Content::Clauses(clauses)));
            renamed.push((own[0].0, Phrase { content, ..*phrase }));
        }
        (scopes, renamed)
    }

    fn add(&mut self, written: &SmolStr, taken: &FxHashSet<SmolStr>) -> SmolStr {
        let mut name = format!("{written}'");
        while taken.contains(name.as_str()) || self.inner.contains_key(name.as_str()) {
            name.push('\'');
        }
        self.inner.insert(name.as_str().into(), written.clone());
        self.hidden.insert(written.clone());
        name.into()
    }

    pub fn is_empty(&self) -> bool {
        self.inner.is_empty()
    }

    pub fn is_inner(&self, name: &str) -> bool {
        self.inner.contains_key(name)
    }

    /// Whether its written name stands for another variable somewhere.
    pub fn is_shared(&self, name: &str) -> bool {
        self.is_inner(name) || self.hidden.contains(name)
    }

    pub fn written<'a>(&'a self, name: &'a SmolStr) -> &'a SmolStr {
        self.inner.get(name).unwrap_or(name)
    }
}

struct Resolver<'a> {
    syntax: &'a Syntax,
    /// For each name, the phrases that have introduced the variables of that name, the innermost last.
    bindings: FxHashMap<SmolStr, Vec<PhraseId>>,
    /// The brackets that are open, each with the names that it has declared.
    open: Vec<(PhraseId, Vec<SmolStr>)>,
    /// Each mention of an inner variable, with how many others that hides.
    depths: Vec<(PhraseId, Span, usize)>,
}

impl Resolver<'_> {
    fn body(&mut self, body: &Body) {
        let statements = |this: &mut Self| body.statements.iter().for_each(|s| this.statement(s));
        match body.extent {
            Extent::Brackets(open, _) => self.within(open, statements),
            _ => statements(self),
        }
    }

    fn statement(&mut self, statement: &Statement) {
        let whole = |this: &mut Self| {
            this.phrase(statement.first);
            statement.bodies().for_each(|body| this.body(body));
        };
        match statement.kind {
            StatementKind::For(_) => self.within(statement.first, whole),
            _ => whole(self),
        }
        if let StatementKind::Repeat(_) = statement.kind {
            self.phrase(statement.last);
        }
    }

    fn within(&mut self, open: PhraseId, visit: impl FnOnce(&mut Self)) {
        self.open.push((open, Vec::new()));
        visit(self);
        for name in self.open.pop().into_iter().flat_map(|(_, names)| names) {
            self.bindings.entry(name).or_default().pop();
        }
    }

    fn phrase(&mut self, index: PhraseId) {
        for clause in self.syntax.phrases[index].clauses() {
            // In `int x = x + 1` the value is that of the outer `x`.
            for expr in clause.action.expressions() {
                expr.variables(&mut |name, span| self.mention(index, name, span));
            }
            if let Some(name) = clause.action.target() {
                if clause.declares {
                    self.declare(index, &name.text);
                }
                self.mention(index, &name.text, name.span);
            }
        }
    }

    /// It makes a variable of its own, unless these brackets have introduced the name already.
    fn declare(&mut self, phrase: PhraseId, name: &SmolStr) {
        let bindings = self.bindings.entry(name.clone()).or_default();
        if let Some((open, declared)) = self.open.last_mut()
            && bindings.last().is_none_or(|outer| outer < open)
        {
            bindings.push(phrase);
            declared.push(name.clone());
        }
    }

    fn mention(&mut self, phrase: PhraseId, name: &SmolStr, span: Span) {
        let bindings = self.bindings.entry(name.clone()).or_default();
        match bindings.len() {
            0 => bindings.push(phrase),
            1 => {}
            count => self.depths.push((phrase, span, count - 1)),
        }
    }
}
