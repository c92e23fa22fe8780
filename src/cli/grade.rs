//! `grade`.

use serde::Serialize;

use super::arguments::{Format, Grade};
use super::files::{self, Source, Unreadable};
use super::{Failure, Outcome, terminal, worst};
use crate::claims::{self, Marking};
use crate::lints;
use crate::report::columns;
use crate::text::{Span, printable};

#[derive(Serialize)]
struct Row {
    file: String,
    right: usize,
    wrong: usize,
    unanswered: usize,
    /// Why the file has no marks.
    error: Option<String>,
}

pub fn grade(Grade { programs, format }: Grade) -> Outcome {
    let found = files::find(&programs.paths);
    for stray in &found.strays {
        let reason = if stray.is_dir() {
            "no .while file is found in it"
        } else {
            "its name does not end in .while"
        };
        terminal::warn(format!("{} has no row: {reason}", stray.display()));
    }
    let mut rows = Vec::new();
    let outcome = worst(found.read(programs.conventions.options()).map(|source| {
        let (file, marked) = match source {
            Ok(source) => {
                if !source.snapshot.has_errors() {
                    // The marks rest on one reading of each ambiguous body.
                    source.warn(lints::about_reading(&source.snapshot, 1))?;
                }
                (source.name.clone(), mark(&source).map_err(|error| (error, Failure::Program)))
            }
            Err(Unreadable { name, cause }) => {
                (name, Err((format!("cannot be read: {cause}"), Failure::Call)))
            }
        };
        let claims::Grade { right, wrong, unanswered } = marked.clone().unwrap_or_default();
        let (error, failure) = marked.err().unzip();
        rows.push(Row { file, right, wrong, unanswered, error });
        failure.or((wrong > 0).then_some(Failure::Program)).map_or(Ok(()), Err)
    }));

    let cells = |text: fn(&str) -> String| {
        let row = |row: &Row| {
            vec![
                text(&row.file),
                row.right.to_string(),
                row.wrong.to_string(),
                row.unanswered.to_string(),
                text(row.error.as_deref().unwrap_or_default()),
            ]
        };
        [["file", "right", "wrong", "unanswered", "error"].map(String::from).to_vec()]
            .into_iter()
            .chain(rows.iter().map(row))
            .collect::<Vec<_>>()
    };
    match format {
        Format::Json => {
            terminal::print_json(&(serde_json::to_string_pretty(&rows).unwrap_or_default() + "\n"))
        }
        Format::Csv => terminal::print(&csv(&cells(inert))),
        _ => terminal::print(&columns(&cells(|text| printable(text).replace(['\n', '\t'], " ")))),
    }
    .and(outcome)
}

fn mark(source: &Source) -> Result<claims::Grade, String> {
    let snapshot = &source.snapshot;
    let line = |span: Span| snapshot.syntax.lines().line(span.start());
    let Some(marking) = Marking::of(snapshot) else {
        let first = lints::about_reading(snapshot, 1).pop();
        return Err(first.map_or(String::new(), |error| {
            format!("line {}: {}", line(error.span), error.message)
        }));
    };
    // To count such claims as wrong would blame them for a mistake in the rules.
    let mut subjects = snapshot.directives.claims.iter().filter_map(|claim| claim.subject);
    let Some(unmarked) = subjects.find(|own| snapshot.analysis(own.analysis).is_none()) else {
        return Ok(marking.grade());
    };
    let name = &snapshot.vocabulary().analyses[unmarked.analysis].symbol;
    Err(format!(
        "line {}: the analysis `{name}` has an error, which `check` shows",
        line(unmarked.label_span)
    ))
}

/// A spreadsheet would run a cell that starts like a formula.
fn inert(text: &str) -> String {
    let is_formula =
        text.trim_start().starts_with(['=', '+', '-', '@']) || text.starts_with(['\t', '\r', '\n']);
    format!("{}{text}", if is_formula { "'" } else { "" })
}

fn csv(rows: &[Vec<String>]) -> String {
    // Quoting every text keeps a `;` in it from ending the cell where that is the separator.
    let mut writer =
        csv::WriterBuilder::new().quote_style(csv::QuoteStyle::NonNumeric).from_writer(Vec::new());
    let written = rows
        .iter()
        .try_for_each(|row| writer.write_record(row))
        .ok()
        .and_then(|()| writer.into_inner().ok());
    String::from_utf8_lossy(&written.unwrap_or_default()).into_owned()
}
