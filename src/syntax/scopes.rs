//! A declaration inside brackets hides an outer variable of its name, until the bracket closes. The
//! inner one is then known as `x'`, so that no later step has to think of scopes. A procedure has
//! its own variables, and one of them is renamed only if that procedure uses the global one too.

use std::cell::LazyCell;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;
use smol_str::SmolStr;

use super::clause::Clauses;
use super::phrase::{Content, Phrase, PhraseId};
use super::{
    Body, ExprKind, Extent, Procedure, RoutineId, Statement, StatementKind, Syntax, mentions,
};
use crate::text::Span;

#[derive(Default)]
pub struct Scopes {
    /// Each name such as `x'`, with how it is written.
    inner: FxHashMap<SmolStr, SmolStr>,
    hidden: FxHashSet<SmolStr>,
}

#[derive(Default)]
pub(super) struct Resolved {
    pub scopes: Scopes,
    /// The phrases that have inner variables, with these renamed.
    pub renamed: Vec<(PhraseId, Phrase)>,
    /// Those of each procedure, after that renaming.
    pub locals: Vec<(RoutineId, FxHashSet<SmolStr>)>,
}

impl Scopes {
    pub(super) fn of(syntax: &Syntax) -> Resolved {
        if !syntax.phrases.iter().any(|phrase| phrase.declares) {
            // A parameter is local all through its procedure, so it hides nothing there.
            let parameters = |(routine, procedure): (_, &Procedure)| {
                let head = syntax.phrases[procedure.head()].head();
                let all = head.into_iter().flat_map(|head| &head.parameters);
                (routine, all.map(|parameter| parameter.name.text.clone()).collect())
            };
            let locals = syntax.routines.procedures().map(parameters).collect();
            return Resolved { locals, ..Resolved::default() };
        }
        let mut resolver = Resolver {
            syntax,
            bindings: FxHashMap::default(),
            open: Vec::new(),
            depths: Vec::new(),
            frame: None,
            locals: Vec::new(),
        };
        resolver.body(syntax.program());
        resolver.depths.sort_by_cached_key(|&(phrase, ..)| phrase);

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
        let meant = |&(name, depth): &(&SmolStr, usize)| match depth {
            0 => name.clone(),
            _ => names.get(&(name.clone(), depth)).unwrap_or(name).clone(),
        };
        let locals =
            resolver.locals.iter().map(|(own, all)| (*own, all.iter().map(meant).collect()));
        Resolved { locals: locals.collect(), scopes, renamed }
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
    bindings: Bindings<'a>,
    /// The brackets that are open, each with the names that it has declared.
    open: Vec<(PhraseId, Vec<&'a SmolStr>)>,
    /// Each mention of an inner variable, with how many others that hides.
    depths: Vec<(PhraseId, Span, usize)>,
    /// That of the present procedure.
    frame: Option<Frame<'a>>,
    /// The variables of each procedure, with how many others they hide.
    locals: Vec<(RoutineId, Vec<(&'a SmolStr, usize)>)>,
}

type Bindings<'a> = FxHashMap<&'a SmolStr, SmallVec<[PhraseId; 2]>>;

#[derive(Default)]
struct Frame<'a> {
    bindings: Bindings<'a>,
    /// For each name that it uses as a global one, how many variables outside have that name.
    globals: FxHashMap<&'a SmolStr, usize>,
    /// Each mention of a local variable, with how many other local ones that hides.
    mentions: SmallVec<[(PhraseId, Span, &'a SmolStr, usize); 32]>,
    /// Likewise each declaration.
    declared: SmallVec<[(&'a SmolStr, usize); 8]>,
}

impl<'a> Resolver<'a> {
    fn procedure(&mut self, head: PhraseId, body: &Body) {
        let syntax = self.syntax;
        let parameters = syntax.phrases[head].head().map_or(&[][..], |own| &own.parameters);
        let is_whole = self.is_whole_program();
        self.frame = (!is_whole).then(Frame::default);
        self.locals.push((syntax.routines.around(head), Vec::new()));
        self.within(head, |this| {
            for name in parameters.iter().map(|parameter| &parameter.name) {
                this.declare(head, &name.text);
                this.mention(head, &name.text, name.span);
            }
            body.statements.iter().for_each(|statement| this.statement(statement));
        });
        let Some(Frame { globals, mentions, declared, .. }) = self.frame.take() else { return };
        let all = |name, depth| depth + globals.get(name).unwrap_or(&0);
        let depths =
            mentions.into_iter().map(|(at, span, name, depth)| (at, span, all(name, depth)));
        self.depths.extend(depths.filter(|&(.., depth)| depth > 0));
        if let Some((_, locals)) = self.locals.last_mut() {
            locals.extend(declared.into_iter().map(|(name, depth)| (name, all(name, depth))));
        }
    }

    /// Whether the file is one procedure that runs once. Its names then read as they would without it.
    fn is_whole_program(&self) -> bool {
        let Syntax { routines, phrases, .. } = self.syntax;
        routines.ids().len() == 2
            && routines.outside(self.syntax).all(|phrase| phrase.content.is_none())
            && !phrases.iter().any(|phrase| phrase.has_call)
    }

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
            StatementKind::Procedure(ref body) => self.procedure(statement.first, body),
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
            self.own_bindings().entry(name).or_default().pop();
        }
    }

    /// Those that a declaration here adds to.
    fn own_bindings(&mut self) -> &mut Bindings<'a> {
        self.frame.as_mut().map_or(&mut self.bindings, |frame| &mut frame.bindings)
    }

    fn phrase(&mut self, index: PhraseId) {
        let syntax = self.syntax;
        for clause in syntax.phrases[index].clauses() {
            // In `int x = x + 1` the value is that of the outer `x`.
            for expr in clause.action.expressions() {
                expr.walk(&mut |inner| {
                    if let ExprKind::Variable(name) = &inner.kind {
                        self.mention(index, name, inner.span);
                    }
                });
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
    fn declare(&mut self, phrase: PhraseId, name: &'a SmolStr) {
        let Some(&(open, _)) = self.open.last() else { return };
        let bindings = self.own_bindings().entry(name).or_default();
        let is_new = bindings.last().is_none_or(|&outer| outer < open);
        bindings.extend(is_new.then_some(phrase));
        let variable = (name, bindings.len() - 1);
        if let Some((_, declared)) = self.open.last_mut() {
            declared.extend(is_new.then_some(name));
        }
        let is_local = self.syntax.routines.around(phrase) != RoutineId::OUTSIDE;
        match (&mut self.frame, self.locals.last_mut()) {
            (Some(frame), _) => frame.declared.push(variable),
            (None, Some((_, locals))) if is_local => locals.push(variable),
            _ => {}
        }
    }

    fn mention(&mut self, phrase: PhraseId, name: &'a SmolStr, span: Span) {
        if let Some(frame) = &mut self.frame
            && let Some(depth) = frame.bindings.get(name).and_then(|own| own.len().checked_sub(1))
        {
            return frame.mentions.push((phrase, span, name, depth));
        }
        let bindings = self.bindings.entry(name).or_default();
        match bindings.len() {
            0 => bindings.push(phrase),
            1 => {}
            count => self.depths.push((phrase, span, count - 1)),
        }
        if let Some(frame) = &mut self.frame {
            frame.globals.insert(name, bindings.len());
        }
    }
}
