//! Wherever one variable or one place is named: to highlight that, and to rename it.

use super::{cursor, places};
use crate::snapshot::Snapshot;
use crate::syntax::annotations::convention::Choice;
use crate::syntax::lex::token::{continues_name, keyword, plain, starts_name};
use crate::syntax::mentions::{self, Access};
use crate::syntax::{Landing, Name, Syntax};
use crate::text::{Edit, Span, shorten};

/// The name that a rename at `offset` would replace.
pub fn prepare(snapshot: &Snapshot, offset: usize) -> Option<Span> {
    match places::at(&snapshot.syntax, offset) {
        Some((span, landing)) => matches!(landing, Landing::Place(_)).then_some(span),
        None => cursor::name_at(snapshot, offset).map(|(name, _)| name.span),
    }
}

/// In text order, the directives included.
pub fn highlights(snapshot: &Snapshot, offset: usize) -> Vec<(Span, Access)> {
    if let Some((_, landing)) = places::at(&snapshot.syntax, offset) {
        let all = places::mentions(&snapshot.syntax, landing, true);
        return all.into_iter().map(|span| (span, Access::Other)).collect();
    }
    let Some((wanted, _)) = cursor::name_at(snapshot, offset) else { return Vec::new() };
    let same = cursor::names(snapshot).filter(|(name, _)| name.text == wanted.text);
    let mut places: Vec<_> = same.map(|(name, access)| (name.span, access)).collect();
    places.sort_by_key(|&(span, _)| span);
    places
}

/// The error is for the user.
pub fn rename(snapshot: &Snapshot, offset: usize, new: &str) -> Result<Vec<Edit>, String> {
    prepare(snapshot, offset).ok_or("there is no variable or named place here")?;
    let (new, shown) = (new.trim(), shorten(new.trim(), 40));
    if !new.starts_with(starts_name) || !new.chars().all(continues_name) {
        return Err(format!("`{shown}` is not a name: write a letter, then letters or digits"));
    }
    if keyword(&plain(new)).is_some() {
        return Err(format!("`{shown}` is a keyword"));
    }
    let spans = highlights(snapshot, offset).into_iter();
    let edits = Vec::from_iter(spans.map(|(span, _)| Edit::replace(span, new)));
    match cursor::name_at(snapshot, offset) {
        Some((old, _)) => check_variable(snapshot, &old, new)?,
        None => check_place(&snapshot.syntax, &edits, new)?,
    }
    // A word such as `brandom` is a name only where it cannot be anything else.
    let variables = |syntax: &Syntax| mentions::all(syntax).count();
    let renamed = snapshot.syntax.rewritten(&edits);
    if !snapshot.has_errors()
        && (!renamed.errors.is_empty() || variables(&renamed) != variables(&snapshot.syntax))
    {
        return Err(format!("`{shown}` would mean something else here"));
    }
    Ok(edits)
}

fn check_place(syntax: &Syntax, edits: &[Edit], new: &str) -> Result<(), String> {
    let mut alike = syntax.marks.places.iter().filter(|place| place.name.text == plain(new));
    match alike.any(|place| edits.iter().all(|edit| edit.span != place.name.span)) {
        true => Err(format!("`{}` is already the name of a place", shorten(new, 40))),
        false => Ok(()),
    }
}

fn check_variable(snapshot: &Snapshot, old: &Name, new: &str) -> Result<(), String> {
    let (meant, shown) = (plain(new), shorten(new, 40));
    if meant != old.text && cursor::names(snapshot).any(|(name, _)| name.text == meant) {
        let is_in_code = mentions::all(&snapshot.syntax).any(|(name, _)| name.text == meant);
        let role =
            if is_in_code { "a variable of this program" } else { "named in a `//@` comment" };
        return Err(format!("`{shown}` is already {role}"));
    }
    for stated in snapshot.directives.conventions.iter().chain(&snapshot.directives.repeated) {
        let stands_alone = matches!(&stated.names[..], [x] if x.text == old.text);
        if stands_alone && !matches!(stated.form.read(new), Some(Choice::Variables(_))) {
            return Err(format!(
                "`{shown}` would mean something else in `//@ {}:`",
                stated.form.name
            ));
        }
    }
    Ok(())
}
