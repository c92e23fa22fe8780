//! The marks of one file, or the reason why it has none.

use super::files::Source;
use crate::claims::{Marking, Verdict, change, original};
use crate::limits;
use crate::lints;
use crate::text::Span;

pub fn alone(source: &Source) -> Result<Vec<Verdict>, String> {
    let snapshot = &source.snapshot;
    let marking = Marking::of(snapshot).ok_or_else(|| first_error(source))?;
    // To count such claims as wrong would blame them for a mistake in the rules.
    let mut subjects = snapshot.directives.claims.iter().filter_map(|claim| claim.subject);
    let Some(unmarked) = subjects.find(|own| snapshot.analysis(own.analysis).is_none()) else {
        return Ok(marking.verdicts(|_| true));
    };
    let name = &snapshot.vocabulary().analyses[unmarked.analysis].symbol;
    let message = format!("the analysis `{name}` has an error, which `check` shows");
    Err(at(source, unmarked.label_span, &message))
}

pub fn against(original: &Source, source: &Source) -> Result<Vec<Verdict>, String> {
    if source.snapshot.has_errors() {
        return Err(first_error(source));
    }
    if let Some(change) = change::find(&original.snapshot, &source.snapshot) {
        let ids = [source, original].map(|own| own.snapshot.directives.sheet_id.as_ref());
        let message = match ids {
            [Some(id), Some(wanted)] if id != wanted => {
                return Err(format!("it has another program: it is sheet `{id}`, not `{wanted}`"));
            }
            _ => format!("the program is changed: {}", change.message),
        };
        return Err(change.span.map_or(message.clone(), |span| at(source, span, &message)));
    }
    original::verdicts(&original.snapshot, &source.snapshot).ok_or_else(|| {
        format!(
            "its claims and the original are past the limit of {} MiB",
            limits::FILE_BYTES >> 20
        )
    })
}

/// Fails with the reason why no sheet can be marked against this one.
pub fn check_original(source: &Source) -> Result<(), String> {
    alone(source)?;
    if let Some(claim) = original::unanswerable(&source.snapshot) {
        return Err(at(source, claim.span, "this question names no cell of a table"));
    }
    if source.snapshot.directives.claims.is_empty() {
        return Err("it has no questions, such as `//@ LV_exit(1) = ?`".into());
    }
    Ok(())
}

fn first_error(source: &Source) -> String {
    let first = lints::about_reading(&source.snapshot, 1).pop();
    first.map_or(String::new(), |error| at(source, error.span, &error.message))
}

fn at(source: &Source, span: Span, message: &str) -> String {
    format!("line {}: {message}", source.snapshot.syntax.lines().line(span.start()))
}
