//! All the places that name one variable: to highlight them, and to rename it.

use super::cursor;
use crate::snapshot::Snapshot;
use crate::syntax::annotations::convention::Choice;
use crate::syntax::lex::token::{continues_name, keyword, plain, starts_name};
use crate::syntax::mentions::{self, Access};
use crate::text::{Edit, Span, shorten};

/// The name that a rename at `offset` would replace.
pub fn prepare(snapshot: &Snapshot, offset: usize) -> Option<Span> {
    cursor::name_at(snapshot, offset).map(|(name, _)| name.span)
}

/// In text order, the directives included.
pub fn highlights(snapshot: &Snapshot, offset: usize) -> Vec<(Span, Access)> {
    let Some((wanted, _)) = cursor::name_at(snapshot, offset) else { return Vec::new() };
    let same = cursor::names(snapshot).filter(|(name, _)| name.text == wanted.text);
    let mut places: Vec<_> = same.map(|(name, access)| (name.span, access)).collect();
    places.sort_by_key(|&(span, _)| span);
    places
}

/// The error is for the user.
pub fn rename(snapshot: &Snapshot, offset: usize, new: &str) -> Result<Vec<Edit>, String> {
    let (old, _) = cursor::name_at(snapshot, offset).ok_or("there is no variable here")?;
    let (new, shown) = (new.trim(), shorten(new.trim(), 40));
    if !new.starts_with(starts_name) || !new.chars().all(continues_name) {
        return Err(format!("`{shown}` is not a name: write a letter, then letters or digits"));
    }
    let meant = plain(new);
    if keyword(&meant).is_some() {
        return Err(format!("`{shown}` is a keyword"));
    }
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
    let places = highlights(snapshot, offset).into_iter();
    Ok(places.map(|(span, _)| Edit::replace(span, new)).collect())
}
