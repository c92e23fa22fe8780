//! `grade`.

use serde::Serialize;

use super::arguments::{Format, Grade};
use super::files::{self, Source, Unreadable};
use super::originals::Originals;
use super::{Failure, Outcome, marks, terminal, worst};
use crate::claims::{self, Verdict};
use crate::lints;
use crate::report::columns;
use crate::text::printable;

#[derive(Serialize)]
struct Row {
    file: String,
    right: usize,
    wrong: usize,
    unanswered: usize,
    /// Why the file has no marks.
    error: Option<String>,
    /// With a folder of originals, the id that the file carries, if any.
    #[serde(skip_serializing_if = "Option::is_none")]
    sheet: Option<Option<String>>,
    /// How many of the wrong answers could not be read.
    unreadable: usize,
}

pub fn grade(Grade { programs, against, format }: Grade) -> Outcome {
    let options = programs.conventions.options();
    let mut originals = against.map(|path| Originals::read(&path, &options)).transpose()?;
    let by_id = originals.as_ref().is_some_and(Originals::are_in_folder);
    let mut found = files::find(&programs.paths);
    if let Some(originals) = &originals {
        originals.leave_out_of(&mut found, &programs.paths);
    }
    for stray in &found.strays {
        let reason = if stray.is_dir() {
            "no .while file is found in it"
        } else {
            "its name does not end in .while"
        };
        terminal::warn(format!("{} has no row: {reason}", stray.display()));
    }

    let mut rows = Vec::new();
    let mut add = |file, id: Option<String>, marked: Result<Vec<Verdict>, (String, Failure)>| {
        let verdicts = marked.as_deref().unwrap_or_default();
        let claims::Grade { right, wrong, unanswered } = claims::Grade::of(verdicts);
        let (unreadable, sheet) = (Verdict::Unreadable.count(verdicts), by_id.then_some(id));
        let (error, failure) = marked.err().unzip();
        rows.push(Row { file, right, wrong, unanswered, error, sheet, unreadable });
        failure.or((wrong > 0).then_some(Failure::Program)).map_or(Ok(()), Err)
    };
    let id = |source: &Source| source.snapshot.directives.sheet_id.clone();
    let handed_in = worst(found.read(options).map(|source| match source {
        Ok(source) => {
            if !source.snapshot.has_errors() {
                // The marks rest on one reading of each ambiguous body.
                source.warn(lints::about_reading(&source.snapshot, 1))?;
            }
            let marked = match &mut originals {
                Some(originals) => originals.mark(&source),
                None => marks::alone(&source),
            };
            add(source.name.clone(), id(&source), marked.map_err(|error| (error, Failure::Program)))
        }
        Err(Unreadable { name, cause }) => {
            add(name, None, Err((format!("cannot be read: {cause}"), Failure::Call)))
        }
    }));
    originals.iter().for_each(Originals::warn_of_repeats);
    let missing = worst(originals.iter().flat_map(Originals::not_handed_in).map(|original| {
        let error = ("nobody handed this sheet in".into(), Failure::Program);
        add(original.name.clone(), id(original), Err(error))
    }));
    print(&rows, format, by_id).and(worst([handed_in, missing].into_iter()))
}

fn print(rows: &[Row], format: Format, has_ids: bool) -> Outcome {
    let cells = |text: fn(&str) -> String| {
        let row = |row: &Row| {
            let mut cells = vec![
                text(&row.file),
                row.right.to_string(),
                row.wrong.to_string(),
                row.unanswered.to_string(),
                text(row.error.as_deref().unwrap_or_default()),
            ];
            cells.extend(row.sheet.as_ref().map(|id| text(id.as_deref().unwrap_or_default())));
            cells.push(row.unreadable.to_string());
            cells
        };
        let heading = ["file", "right", "wrong", "unanswered", "error"].into_iter();
        let heading = heading.chain(has_ids.then_some("sheet")).chain(["unreadable"]);
        Vec::from_iter(
            [heading.map(String::from).collect()].into_iter().chain(rows.iter().map(row)),
        )
    };
    match format {
        Format::Json => {
            terminal::print_json(&(serde_json::to_string_pretty(&rows).unwrap_or_default() + "\n"))
        }
        Format::Csv => terminal::print(&csv(&cells(inert))),
        _ => {
            let mut cells = cells(|text| printable(text).replace(['\n', '\t'], " "));
            // An error is long, and would push the other columns off the screen.
            cells.iter_mut().for_each(|row| row[4..].reverse());
            terminal::print(&columns(&cells))
        }
    }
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
