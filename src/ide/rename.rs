//! Wherever one variable, procedure or place is named: to highlight that, and to rename it.

use rustc_hash::FxHashSet;

use super::variables::{self, Mention};
use super::{places, procedures};
use crate::rewrite::gate::{self, Change, Intent, Refusal};
use crate::snapshot::Snapshot;
use crate::syntax::annotations::convention::Choice;
use crate::syntax::lex::token::{continues_name, keyword, plain, starts_name};
use crate::syntax::mentions::{self, Access};
use crate::syntax::{Landing, RoutineId, Syntax, Variable};
use crate::text::{Edit, Span, shorten};

/// The name that a rename at `offset` would replace.
pub fn prepare(snapshot: &Snapshot, offset: usize) -> Option<Span> {
    match places::at(&snapshot.syntax, offset) {
        Some((span, landing)) => matches!(landing, Landing::Place(_)).then_some(span),
        None => (procedures::at(&snapshot.syntax, offset).map(|(span, _)| span))
            .or_else(|| Some(variables::at(snapshot, offset)?.span)),
    }
}

/// In text order, the directives included.
pub fn highlights(snapshot: &Snapshot, offset: usize) -> Vec<(Span, Access)> {
    if let Some((_, landing)) = places::at(&snapshot.syntax, offset) {
        let all = places::mentions(&snapshot.syntax, landing, true);
        return all.into_iter().map(|span| (span, Access::Other)).collect();
    }
    if let Some((_, routine)) = procedures::at(&snapshot.syntax, offset) {
        let all = procedures::mentions(&snapshot.syntax, routine);
        let mut all = Vec::from_iter(all.chain(procedures::in_claims(snapshot, routine)));
        all.sort_unstable();
        return all.into_iter().map(|span| (span, Access::Other)).collect();
    }
    let Some(wanted) = variables::at(snapshot, offset) else { return Vec::new() };
    let same = variables::all(snapshot).filter(|mention| mention.variable == wanted.variable);
    let mut places: Vec<_> = same.map(|mention| (mention.span, mention.access)).collect();
    places.sort_by_cached_key(|&(span, _)| span);
    places
}

/// The error is for the user.
pub fn rename(snapshot: &Snapshot, offset: usize, new: &str) -> Result<Change, String> {
    let syntax = &snapshot.syntax;
    prepare(snapshot, offset).ok_or(match syntax.routines.has_procedures() {
        true => "there is no variable, procedure or named place here",
        false => "there is no variable or named place here",
    })?;
    let (new, shown) = (new.trim(), shorten(new.trim(), 40));
    if !new.starts_with(starts_name) || !new.chars().all(continues_name) {
        return Err(format!("`{shown}` is not a name: write a letter, then letters or digits"));
    }
    if keyword(&plain(new)).is_some() {
        return Err(format!("`{shown}` is a keyword"));
    }
    let spans = highlights(snapshot, offset).into_iter();
    let edits = Vec::from_iter(spans.map(|(span, _)| Edit::replace(span, new)));
    let procedure = procedures::at(syntax, offset).map(|(_, routine)| routine);
    match (procedure, variables::at(snapshot, offset)) {
        (Some(routine), _) if syntax.routines.named(&plain(new)).is_some_and(|r| r != routine) => {
            return Err(format!("`{shown}` is already the name of a procedure"));
        }
        (Some(_), _) => {}
        (None, Some(old)) => check_variable(snapshot, &old.variable, new)?,
        (None, None) => check_place(syntax, &edits, offset, new)?,
    }
    // A word such as `brandom` is a name only where it cannot be anything else.
    let variables = |syntax: &Syntax| mentions::all(syntax).count();
    let renamed = syntax.rewritten(&edits);
    let is_lost = procedure.is_some() && renamed.routines.named(&plain(new)) != procedure;
    let misread = format!("`{shown}` would mean something else here");
    if is_lost || (!snapshot.has_errors() && variables(&renamed) != variables(syntax)) {
        return Err(misread);
    }
    if renamed.routines.main != syntax.routines.main {
        return Err(
            "another procedure would then be the program, which is `main` or else the last".into(),
        );
    }
    gate::check(snapshot, edits, Intent::Rename).map_err(|refusal| match refusal {
        Refusal::NewError | Refusal::OtherProgram => misread,
        _ => refusal.into(),
    })
}

fn check_place(syntax: &Syntax, edits: &[Edit], offset: usize, new: &str) -> Result<(), String> {
    let is_near = |span: Span| syntax.routine_at(span.start()) == syntax.routine_at(offset);
    let places = syntax.marks.places.iter();
    let mut alike =
        places.filter(|place| place.name.text == plain(new) && is_near(place.name.span));
    match alike.any(|place| edits.iter().all(|edit| edit.span != place.name.span)) {
        true => Err(format!("`{}` is already the name of a place", shorten(new, 40))),
        false => Ok(()),
    }
}

fn check_variable(snapshot: &Snapshot, old: &Variable, new: &str) -> Result<(), String> {
    let (syntax, meant, shown) = (&snapshot.syntax, plain(new), shorten(new, 40));
    let own = variables::all(snapshot).filter(|mention| mention.variable == *old);
    let users = FxHashSet::from_iter(own.map(|mention| mention.routine));
    for (routine, procedure) in syntax.routines.procedures() {
        if users.contains(&routine) && syntax.phrases[procedure.head()].is_broken {
            return Err(
                "mend the procedure's head first: it tells which variables are local".into()
            );
        }
    }
    // A local variable may have the name of a global one that its procedure does not use.
    let clashes = |other: &Mention| {
        other.variable.name == meant
            && other.variable != *old
            && (other.variable.owner == old.owner || users.contains(&other.routine))
    };
    if let Some(other) = variables::all(snapshot).find(clashes) {
        return Err(format!("`{shown}` is already {}", role(syntax, &other, old)));
    }
    for stated in snapshot.directives.conventions.iter().chain(&snapshot.directives.repeated) {
        let stands_alone = matches!(&stated.names[..], [x] if syntax.routines.variable(syntax.routines.main, &x.text) == *old);
        if stands_alone && !matches!(stated.form.read(new), Some(Choice::Variables(_))) {
            return Err(format!(
                "`{shown}` would mean something else in `//@ {}:`",
                stated.form.name
            ));
        }
    }
    Ok(())
}

/// What a variable is, as one says to those who would give its name to `old`.
fn role(syntax: &Syntax, other: &Mention, old: &Variable) -> String {
    let name = |routine: RoutineId| {
        let name = syntax.routines.procedure(routine).map_or("", |own| &own.name.text);
        shorten(name, 40).into_owned()
    };
    let is_in_code = variables::in_code(syntax).any(|mention| mention.variable == other.variable);
    match (other.variable.owner, old.owner) {
        _ if !is_in_code => "named in a `//@` comment".into(),
        (Some(owner), _) if variables::is_parameter(syntax, &other.variable) => {
            format!("a parameter of `{}`", name(owner))
        }
        (Some(owner), _) => format!("a variable of `{}`", name(owner)),
        (None, Some(user)) => format!("a global variable that `{}` uses", name(user)),
        (None, None) => "a variable of this program".into(),
    }
}
