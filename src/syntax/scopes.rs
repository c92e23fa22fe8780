//! A declaration makes a new variable. Inside brackets it hides an outer variable of its name, until
//! the bracket closes. The second variable of a name is known as `x'`, so that no later step has to
//! think of scopes. A procedure has its own variables, and one of them is renamed only if that
//! procedure uses the global one too.

use std::cell::LazyCell;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;
use smol_str::SmolStr;

use super::clause::Clauses;
use super::phrase::{Content, Phrase, PhraseId};
use super::{
    Body, ExprKind, Extent, Name, Procedure, RoutineId, Statement, StatementKind, Syntax, mentions,
};
use crate::text::Span;

#[derive(Default)]
pub struct Scopes {
    /// Each name such as `x'`, with how it is written.
    inner: FxHashMap<SmolStr, SmolStr>,
    /// The written names that stand for several variables, with how many further names each has.
    hidden: FxHashMap<SmolStr, usize>,
    /// Where a declaration makes a new variable and gives it no value, in the text.
    unset: FxHashSet<Span>,
    /// Where a declaration makes a new variable that tables call by the name of an earlier one.
    reused: FxHashSet<Span>,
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
            numbered: Vec::new(),
            scopes: Scopes::default(),
            frame: None,
            locals: Vec::new(),
        };
        resolver.body(syntax.program());
        resolver.numbered.sort_by_cached_key(|&(phrase, ..)| phrase);

        let taken = LazyCell::new(|| {
            FxHashSet::from_iter(mentions::all(syntax).map(|(name, _)| name.text))
        });
        let (mut scopes, mut names) = (resolver.scopes, FxHashMap::default());
        let mut renamed = Vec::new();
        for own in resolver.numbered.chunk_by(|a, b| a.0 == b.0) {
            let phrase = &syntax.phrases[own[0].0];
            let numbered =
                FxHashMap::from_iter(own.iter().map(|&(_, span, number)| (span, number)));
            let mut clauses = Clauses::from(phrase.clauses().to_vec());
            for clause in &mut clauses {
                clause.action.rename(&mut |name, span| {
                    let Some(&number) = numbered.get(&span) else { return };
                    let new = names
                        .entry((name.clone(), number))
                        .or_insert_with(|| scopes.add(name, &taken));
                    *name = SmolStr::clone(new);
                });
            }
            let content = Some(Arc::new(Content::Clauses(clauses)));
            renamed.push((own[0].0, Phrase { content, ..*phrase }));
        }
        let meant = |&(name, number): &(&SmolStr, usize)| match number {
            0 => name.clone(),
            _ => names.get(&(name.clone(), number)).unwrap_or(name).clone(),
        };
        let locals =
            resolver.locals.iter().map(|(own, all)| (*own, all.iter().map(meant).collect()));
        Resolved { locals: locals.collect(), scopes, renamed }
    }

    fn add(&mut self, written: &SmolStr, taken: &FxHashSet<SmolStr>) -> SmolStr {
        let count = self.hidden.entry(written.clone()).or_default();
        let name = loop {
            *count += 1;
            let name = match *count {
                ..=3 => format!("{written}{}", "'".repeat(*count)),
                count => format!("{written}'{count}"),
            };
            if !taken.contains(name.as_str()) && !self.inner.contains_key(name.as_str()) {
                break SmolStr::from(name);
            }
        };
        self.inner.insert(name.clone(), written.clone());
        name
    }

    /// Whether the declaration of the name at `span` makes a new variable, which has no value yet.
    pub fn is_unset_at(&self, span: Span) -> bool {
        self.unset.contains(&span)
    }

    /// Whether the declaration of the name at `span` makes a new variable under an earlier one's name.
    pub fn is_reused_at(&self, span: Span) -> bool {
        self.reused.contains(&span)
    }

    pub fn is_empty(&self) -> bool {
        self.inner.is_empty()
    }

    pub fn is_inner(&self, name: &str) -> bool {
        self.inner.contains_key(name)
    }

    /// Whether its written name stands for another variable somewhere.
    pub fn is_shared(&self, name: &str) -> bool {
        self.is_inner(name) || self.hidden.contains_key(name)
    }

    pub fn written<'a>(&'a self, name: &'a SmolStr) -> &'a SmolStr {
        self.inner.get(name).unwrap_or(name)
    }
}

struct Resolver<'a> {
    syntax: &'a Syntax,
    bindings: Bindings<'a>,
    /// The brackets that are open, each with the names that it has declared.
    open: Vec<(PhraseId, Vec<&'a SmolStr>)>,
    /// Each mention of a variable that is not the first of its name, with its number among those.
    numbered: Vec<(PhraseId, Span, usize)>,
    /// All but the names of the inner variables, which are given at the end.
    scopes: Scopes,
    /// That of the present procedure.
    frame: Option<Frame<'a>>,
    /// The variables of each procedure, with their numbers.
    locals: Vec<(RoutineId, Vec<(&'a SmolStr, usize)>)>,
}

type Bindings<'a> = FxHashMap<&'a SmolStr, Namesakes>;

/// The variables of one name, numbered from 0.
#[derive(Default)]
struct Namesakes {
    /// Those in scope, the innermost last.
    visible: SmallVec<[Binding; 2]>,
    count: usize,
    /// The numbers of those that were declared with a value, and whose brackets have closed. Nothing
    /// can tell such a variable from the next one with a value, so two `for (int i = 0; …)` share `i`.
    reusable: Vec<usize>,
}

#[derive(Clone, Copy)]
struct Binding {
    /// The phrase that has introduced it.
    phrase: PhraseId,
    number: usize,
    has_value: bool,
}

impl Namesakes {
    /// Says whether the new variable has the number of an earlier one.
    fn open(&mut self, phrase: PhraseId, has_value: bool) -> bool {
        let reused = self.reusable.pop_if(|_| has_value);
        let number = reused.unwrap_or(self.count);
        self.count = self.count.max(number + 1);
        self.visible.push(Binding { phrase, number, has_value });
        reused.is_some()
    }

    fn close(&mut self) {
        let closed = self.visible.pop();
        self.reusable.extend(closed.filter(|own| own.has_value).map(|own| own.number));
    }

    /// The number of the variable that the name stands for. A name that is not declared stands for
    /// the first.
    fn mention(&mut self, phrase: PhraseId) -> usize {
        if self.visible.is_empty() {
            self.reusable.retain(|&number| number != 0);
            self.count = self.count.max(1);
            self.visible.push(Binding { phrase, number: 0, has_value: false });
        }
        self.innermost().unwrap_or(0)
    }

    fn innermost(&self) -> Option<usize> {
        self.visible.last().map(|own| own.number)
    }
}

#[derive(Default)]
struct Frame<'a> {
    bindings: Bindings<'a>,
    /// For each name that it uses as a global one, how many variables outside have that name.
    globals: FxHashMap<&'a SmolStr, usize>,
    /// Each mention of a local variable, with its number among the local ones of its name.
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
                this.declare(head, name, true);
                this.mention(head, &name.text, name.span);
            }
            body.statements.iter().for_each(|statement| this.statement(statement));
        });
        let Some(Frame { globals, mentions, declared, .. }) = self.frame.take() else { return };
        let all = |name, number| number + globals.get(name).unwrap_or(&0);
        let numbered =
            mentions.into_iter().map(|(at, span, name, number)| (at, span, all(name, number)));
        self.numbered.extend(numbered.filter(|&(.., number)| number > 0));
        if let Some((_, locals)) = self.locals.last_mut() {
            locals.extend(declared.into_iter().map(|(name, number)| (name, all(name, number))));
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
            self.own_bindings().entry(name).or_default().close();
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
                    self.declare(index, name, clause.action.is_block());
                }
                self.mention(index, &name.text, name.span);
            }
        }
    }

    /// It makes a new variable, unless these brackets have introduced the name already.
    fn declare(&mut self, phrase: PhraseId, name: &'a Name, has_value: bool) {
        let (name, span) = (&name.text, self.syntax.phrases[phrase].place(name.span));
        let open = self.open.last().map_or(PhraseId::default(), |&(open, _)| open);
        let namesakes = self.own_bindings().entry(name).or_default();
        let is_new = namesakes.visible.last().is_none_or(|outer| outer.phrase < open);
        let is_reused = is_new && namesakes.open(phrase, has_value);
        let variable = (name, namesakes.innermost().unwrap_or(0));
        self.scopes.reused.extend(is_reused.then_some(span));
        self.scopes.unset.extend((is_new && !has_value).then_some(span));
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
            && let Some(number) = frame.bindings.get(name).and_then(Namesakes::innermost)
        {
            return frame.mentions.push((phrase, span, name, number));
        }
        let namesakes = self.bindings.entry(name).or_default();
        let number = namesakes.mention(phrase);
        self.numbered.extend((number > 0).then_some((phrase, span, number)));
        if let Some(frame) = &mut self.frame {
            frame.globals.insert(name, namesakes.count);
        }
    }
}
