//! Where the file's author declares each variable once, ahead of its uses, so does the text after a
//! rewrite. In a procedure, that is also what keeps a variable local.

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::FxHashSet;
use smol_str::SmolStr;

use super::{closers, erase};
use crate::syntax::lex::token::{Kind, Token};
use crate::syntax::mentions::{self, Access};
use crate::syntax::{
    Action, PhraseId, Role, RoutineId, Routines, Statement, StatementKind, Syntax, Variable, word,
};
use crate::text::{Edit, Span, indentation, tidy};

#[derive(Clone, Copy)]
pub struct Mention {
    pub span: Span,
    pub phrase: PhraseId,
    pub declares: bool,
    assigns: bool,
}

/// The procedure that a variable belongs to, if any, and its name as it is written.
type Key = (Option<RoutineId>, SmolStr);

/// Those of each variable, in text order.
pub type Mentions = BTreeMap<Key, Vec<Mention>>;

/// `owners` say which names are local. They are those from before the rewrite.
pub fn mentions(syntax: &Syntax, owners: &Routines) -> Mentions {
    let mut all = Mentions::new();
    for phrase in syntax.phrases.indices() {
        let routine = syntax.routines.around(phrase);
        let is_declaration = declares(syntax, phrase);
        for (name, access) in mentions::in_phrase(syntax, phrase) {
            let (declares, assigns) =
                (is_declaration && access != Access::Read, access == Access::Write);
            let written = owners.variable(routine, syntax.scopes.written(&name.text));
            all.entry((written.owner, written.name)).or_default().push(Mention {
                span: name.span,
                phrase,
                declares,
                assigns,
            });
        }
    }
    all
}

/// The names that are declared again inside brackets, where an earlier declaration would be hidden.
pub fn repeated(syntax: &Syntax) -> FxHashSet<SmolStr> {
    let (mut seen, mut repeated, mut depth) = (FxHashSet::default(), FxHashSet::default(), 0_usize);
    for phrase in &syntax.phrases {
        match phrase.role {
            Role::Open(_) => depth += 1,
            Role::Close(_) => depth = depth.saturating_sub(1),
            _ => {}
        }
        let declaring = phrase.clauses().iter().filter(|clause| clause.declares);
        for name in declaring.filter_map(|clause| clause.action.target()) {
            if !seen.insert(&name.text) && (depth > 0 || phrase.role == Role::For) {
                repeated.insert(name.text.clone());
            }
        }
    }
    repeated
}

/// Whether a phrase is like `var x, y` or `int x = 1`.
pub fn declares(syntax: &Syntax, phrase: PhraseId) -> bool {
    let mut clauses = syntax.phrases[phrase].clauses().iter();
    clauses.any(|clause| clause.declares && !matches!(clause.action, Action::Head(_)))
}

/// Whether it declares a plain integer, so that one more could be declared like that.
fn is_model(syntax: &Syntax, phrase: PhraseId) -> bool {
    let is_special = |token: Token| word(&syntax.text()[token.span]) == Some(Kind::Var);
    declares(syntax, phrase)
        && are_arrays(syntax, phrase).any(|is_array| !is_array)
        && !syntax.tokens(phrase).into_iter().any(is_special)
}

/// For each name that a declaration has.
fn are_arrays(syntax: &Syntax, phrase: PhraseId) -> impl Iterator<Item = bool> {
    let variable = move |name| syntax.routines.variable(syntax.routines.around(phrase), name);
    let names = syntax.phrases[phrase].actions().filter_map(Action::target);
    names.map(move |name| syntax.arrays.get(&variable(&name.text)).is_some())
}

/// `new` with its declarations put in order, or `None` if they are as good as those of `old`.
pub fn mend(old: &Syntax, new: &Syntax) -> Option<Syntax> {
    let models = Vec::from_iter(old.phrases.indices().filter(|&phrase| is_model(old, phrase)));
    let model = *models.first().filter(|_| old.routines.ids().len() == new.routines.ids().len())?;
    let (before, after) = (mentions(old, &old.routines), mentions(new, &old.routines));
    let count = |all: &[Mention]| all.iter().filter(|mention| mention.declares).count();
    let declares_all = before.iter().all(|((owner, _), all)| {
        owner.is_some() || count(all) > 0 || !all.iter().any(|mention| mention.assigns)
    });
    let mut declaring = FxHashSet::from_iter(models.iter().map(|&own| old.routines.around(own)));
    declaring.remove(&RoutineId::OUTSIDE);

    let (mut surplus, mut missing) = (BTreeSet::new(), Vec::new());
    let is_plain = |(owner, name): &Key| {
        old.arrays.get(&Variable { owner: *owner, name: name.clone() }).is_none()
            && !old.scopes.is_shared(name)
    };
    for (key, now) in after.iter().filter(|(key, _)| is_plain(key)) {
        let routine = new.routines.around(now[0].phrase);
        let is_wanted = match before.get(key) {
            None if key.0.is_some() => false,
            None => declares_all || declaring.contains(&routine),
            Some(then) if count(now) > count(then) => count(then) > 0,
            Some(then) if is_in_order(old, then) && !is_in_order(new, now) => true,
            Some(_) => continue,
        };
        let stays = is_wanted && now[0].declares && covers(new, now[0].phrase, now);
        let declarations = now.iter().filter(|mention| mention.declares).skip(stays.into());
        surplus.extend(declarations.map(|mention| (mention.phrase, mention.span)));
        // A new variable serves just one routine.
        let is_global = key.0.is_none() && before.contains_key(key);
        let home = if is_global { RoutineId::OUTSIDE } else { routine };
        missing.extend((is_wanted && !stays).then_some((key, home)));
    }
    if surplus.is_empty() && missing.is_empty() {
        return None;
    }

    let phrases = BTreeSet::from_iter(surplus.iter().map(|&(phrase, _)| phrase));
    let undeclare =
        |&phrase: &PhraseId| undeclare(new, phrase, |span| surplus.contains(&(phrase, span)));
    let stripped = new.rewritten(&tidy(phrases.iter().flat_map(undeclare).collect()));
    if stripped.routines.ids().len() != old.routines.ids().len() {
        return None;
    }
    let (left, form) = (mentions(&stripped, &old.routines), Form::of(old, model));
    let mut lists: BTreeMap<RoutineId, Vec<PhraseId>> = BTreeMap::new();
    for phrase in stripped.phrases.indices() {
        if stripped.phrases[phrase].is_declaration()
            && is_model(&stripped, phrase)
            && are_arrays(&stripped, phrase).all(|is_array| !is_array)
        {
            lists.entry(stripped.routines.around(phrase)).or_default().push(phrase);
        }
    }
    let declare = |(key, home): (&Key, RoutineId)| {
        let lists = lists.get(&home).map_or(&[][..], Vec::as_slice);
        declare(&stripped, (home, lists), &form, &key.1, left.get(key)?)
    };
    Some(stripped.rewritten(&tidy(missing.into_iter().filter_map(declare).flatten().collect())))
}

/// The last phrase that sees what a phrase declares: the end of its body, or of its own `for` loop.
fn scope_end(syntax: &Syntax, phrase: PhraseId) -> Option<PhraseId> {
    let place = syntax.place(phrase)?;
    match syntax.phrases[phrase].role {
        Role::For => Some(place.statement().last),
        _ => Some(place.body.statements.last()?.last),
    }
}

/// Whether a declaration here would be ahead of all these mentions, and around them.
fn covers(syntax: &Syntax, phrase: PhraseId, all: &[Mention]) -> bool {
    all.first().is_some_and(|first| phrase <= first.phrase)
        && all.last().map(|last| last.phrase) <= scope_end(syntax, phrase)
}

/// Whether a variable is declared wherever it is used, and never twice in one body.
fn is_in_order(syntax: &Syntax, all: &[Mention]) -> bool {
    let mut scopes: Vec<Option<PhraseId>> = Vec::new();
    all.iter().all(|mention| {
        scopes.retain(|&end| Some(mention.phrase) <= end);
        if !mention.declares {
            return !scopes.is_empty();
        }
        let end = scope_end(syntax, mention.phrase);
        let is_new = !scopes.contains(&end);
        scopes.push(end);
        is_new
    })
}

/// Takes some names out of a declaration. One with a value becomes a plain assignment.
fn undeclare(syntax: &Syntax, phrase: PhraseId, goes: impl Fn(Span) -> bool) -> Vec<Edit> {
    let tokens = syntax.tokens(phrase);
    let own = &syntax.phrases[phrase];
    if own.role == Role::For {
        return undeclare_counters(syntax, phrase, goes);
    }
    let Some(start) = tokens.iter().position(|token| token.kind == Kind::Name) else {
        return Vec::new();
    };
    let keyword = tokens.iter().find(|token| token.kind != Kind::LeftBracket);
    let (keyword, rest) = (keyword.unwrap_or(&tokens[start]).span, &tokens[start..]);
    if own.has_block() && own.clauses().len() > 1 {
        return split(syntax, phrase, Span::new(keyword.start(), rest[0].span.start()), goes);
    }
    let cut = |start, end| erase::exactly(syntax, Span::new(start, end));
    // An item is `x` or `x : int`.
    let list = rest.split(|token| token.kind.assigns()).next().unwrap_or_default();
    let items = Vec::from_iter(
        list.split(|token| token.kind == Kind::Comma).filter(|item| !item.is_empty()),
    );
    let end = |item: &[Token]| item[item.len() - 1].span.end();
    let Some(first_kept) = items.iter().position(|item| !goes(item[0].span)) else {
        return match items[..] {
            [item] if list.len() < rest.len() => {
                [cut(keyword.start(), item[0].span.start()), cut(item[0].span.end(), end(item))]
                    .concat()
            }
            _ => erase::phrases(syntax, &[vec![phrase], syntax.semicolons_after(phrase)].concat()),
        };
    };
    let mut edits = cut(items[0][0].span.start(), items[first_kept][0].span.start());
    let mut has_type = items[first_kept].len() > 1;
    for pair in items[first_kept..].windows(2) {
        let (before, item) = (pair[0], pair[1]);
        if goes(item[0].span) {
            // In `x, y : int` the type is that of `x` too.
            let last = if has_type { end(item) } else { item[0].span.end() };
            edits.extend(cut(end(before), last));
            has_type |= item.len() > 1;
        } else {
            has_type = item.len() > 1;
        }
    }
    edits
}

/// The head of a `for` has room for one declaration, so its type goes for all names or for none.
fn undeclare_counters(syntax: &Syntax, phrase: PhraseId, goes: impl Fn(Span) -> bool) -> Vec<Edit> {
    let (own, tokens) = (&syntax.phrases[phrase], syntax.tokens(phrase));
    let declaring = own.clauses().iter().filter(|clause| clause.declares);
    let mut names = declaring.filter_map(|clause| clause.action.target());
    let all_go = names.all(|name| goes(own.place(name.span)));
    let types = tokens.windows(2).filter(|pair| all_go && pair[0].kind == Kind::Var);
    let cut = |pair: &[Token]| Span::new(pair[0].span.start(), pair[1].span.start());
    types.flat_map(|pair| erase::exactly(syntax, cut(pair))).collect()
}

/// Takes some names out of a list with values, which becomes several statements. `keyword` is all
/// that stands ahead of the first name.
fn split(
    syntax: &Syntax,
    phrase: PhraseId,
    keyword: Span,
    goes: impl Fn(Span) -> bool,
) -> Vec<Edit> {
    let (text, own, tokens) = (syntax.text(), &syntax.phrases[phrase], syntax.tokens(phrase));
    let cut = |start, end| erase::exactly(syntax, Span::new(start, end));
    let words = tokens.iter().filter(|token| keyword.contains(token.span));
    let words = String::from_iter(words.flat_map(|token| [&text[token.span], " "]));
    // Where the latest item that stays ends, and whether that is still declared.
    let (mut edits, mut latest) = (Vec::new(), None);
    // The values in `a[2] = {4, 5}` are clauses too, but lie inside the one that declares `a`.
    let items = || own.clauses().iter().filter(|clause| clause.declares);
    for clause in items() {
        let Some(name) = clause.action.target().map(|name| own.place(name.span)) else { continue };
        let (item, declares) = (own.place(clause.span), !goes(name));
        match clause.action {
            _ if declares => {}
            // Of `x : int = 1`, the type goes.
            Action::Assign { operator, .. } => {
                let ahead = tokens.partition_point(|token| token.span < own.place(operator));
                let end = tokens[..ahead].last().map_or(name.end(), |token| token.span.end());
                edits.extend(cut(name.end(), end));
            }
            _ => continue,
        }
        let Some((end, was_declaring)) = latest.replace((item.end(), declares)) else {
            edits.extend(cut(if declares { keyword.end() } else { keyword.start() }, item.start()));
            continue;
        };
        let is_listed = declares && was_declaring;
        let (gap, separator) = (Span::new(end, item.start()), if is_listed { "," } else { ";" });
        match syntax.comments_in(gap) {
            [] => edits.push(Edit::replace(gap, format!("{separator} "))),
            _ => edits.extend(erase::replace(syntax, gap, separator)),
        }
        edits.extend((declares && !is_listed).then(|| Edit::insert(item.start(), &words)));
    }
    if let (Some((end, _)), Some(last)) = (latest, items().next_back()) {
        edits.extend(cut(end, own.place(last.span).end()));
    }
    edits
}

/// What stands before and after the name in a declaration: `var ` and ` : int`.
struct Form {
    before: String,
    after: String,
}

impl Form {
    fn of(syntax: &Syntax, phrase: PhraseId) -> Form {
        let (text, tokens) = (syntax.text(), syntax.tokens(phrase));
        let keyword = tokens.iter().find(|token| token.kind == Kind::Var);
        let typed = tokens.windows(3).find(|three| three[1].kind == Kind::Colon);
        let after = typed.map_or(String::new(), |three| {
            let gap = if three[0].span.touches(three[1].span) { "" } else { " " };
            format!("{gap}: {}", &text[three[2].span])
        });
        let before = keyword.map_or(String::new(), |keyword| format!("{} ", &text[keyword.span]));
        Form { before, after }
    }
}

/// Declares a variable with the others, or else where it first gets a value, or else ahead of that.
/// `lists` are the declarations without a value in the routine that is its `home`.
fn declare(
    syntax: &Syntax,
    (home, lists): (RoutineId, &[PhraseId]),
    form: &Form,
    name: &str,
    all: &[Mention],
) -> Option<Vec<Edit>> {
    let (text, first) = (syntax.text(), all.first()?);
    let separator = |phrase: PhraseId| {
        let start = syntax.phrases[phrase].span.start();
        match syntax.phrases[phrase].line.first {
            true => format!("{}{}", syntax.code_style().line_ending, indentation(text, start)),
            false => " ".into(),
        }
    };
    let semicolon = if syntax.code_style().semicolons { ";" } else { "" };
    let declaration = format!("{}{name}{}{semicolon}", form.before, form.after);

    let earlier = &lists[..lists.partition_point(|&list| list < first.phrase)];
    if let Some(&list) = earlier.iter().rfind(|&&list| covers(syntax, list, all)) {
        let phrase = &syntax.phrases[list];
        let names = Vec::from_iter(phrase.actions().filter_map(Action::target));
        let has_own_line =
            syntax.phrases.get(syntax.separators_after(list).range().end)?.line.first;
        return Some(vec![match names[..] {
            [_] if phrase.line.first && has_own_line => Edit::insert(
                closers::end_of_statement(syntax, list),
                separator(list) + &declaration,
            ),
            _ => Edit::insert(phrase.place(names.last()?.span).end(), format!(", {name}")),
        }]);
    }
    let phrase = &syntax.phrases[first.phrase];
    let is_plain = matches!(phrase.clauses(), [only]
        if phrase.place(only.span).start() == first.span.start() && !only.action.is_update());
    let is_at_home = syntax.routines.around(first.phrase) == home;
    if first.assigns && is_plain && is_at_home && covers(syntax, first.phrase, all) {
        let (start, end) = (first.span.start(), first.span.end());
        return Some(vec![Edit::insert(start, &form.before), Edit::insert(end, &form.after)]);
    }
    let is_around_all = |statement: &Statement| match statement.kind {
        StatementKind::Group(_) => all.iter().all(|mention| mention.phrase <= statement.last),
        StatementKind::Procedure(_) => is_at_home,
        _ => false,
    };
    let mut path = syntax.program().path_to(first.phrase).map(|place| place.statement());
    let outermost = path.find(|statement| !is_around_all(statement))?.first;
    Some(vec![Edit::insert(
        syntax.phrases[outermost].span.start(),
        declaration + &separator(outermost),
    )])
}
