//! `optimize` and `fmt`.

use super::arguments::{Fmt, Optimize};
use super::files::{self, Source, Unreadable};
use super::show::too_large;
use super::{Failure, Outcome, diff, terminal, worst};
use crate::analyses::sets::live_at_exit::LIVE_AT_EXIT;
use crate::limits;
use crate::report::TooLarge;
use crate::rewrite::{self, Pass};
use crate::snapshot::Options;
use crate::syntax::format::format;
use crate::text::count;

pub fn optimize(Optimize { program, pass, write, diff }: Optimize) -> Outcome {
    let source = files::read_program(&program.file, program.conventions.options())?;
    if let Some(first) = source.snapshot.ambiguous.first().filter(|_| write) {
        let line = source.snapshot.syntax.lines().line(first.span.start());
        return Err(terminal::refuse(format!(
            "{} is left as it is: line {line} has two readings (`ambiguous-notation`), so first write the one that you mean",
            source.name
        )));
    }
    let passes = if pass.is_empty() { &Pass::DEFAULT[..] } else { &pass };
    let optimized = rewrite::optimize(&source.snapshot, passes)
        .map_err(|limit| too_large(&source, TooLarge(limit)))?;
    // A misspelt result would take with it all the code that computes the real one.
    if let Some(name) = source.snapshot.first_unknown(&source.snapshot.choices().get(&LIVE_AT_EXIT))
        && write
        && !optimized.changes.is_empty()
    {
        return Err(terminal::refuse(format!(
            "{} is left as it is: `{name}` is to be live at the end, but is not one of its variables",
            source.name
        )));
    }
    terminal::note(
        &optimized
            .changes
            .iter()
            .map(|(pass, reason)| format!("{}: {reason}\n", pass.name()))
            .collect::<String>(),
    );
    if optimized.unexplained > 0 {
        terminal::note(&format!("and {}\n", count(optimized.unexplained, "more change")));
    }
    if write {
        return source.write(&optimized.text);
    }
    if diff {
        return diff::print(&source, &optimized.text);
    }
    print_program(&source, &optimized.text)
}

pub fn fmt(Fmt { paths, write, check }: Fmt) -> Outcome {
    worst(files::find(&paths).read(Options::default()).map(|source| {
        let source = source.map_err(Unreadable::report)?.without_errors()?;
        let formatted = format(&source.snapshot.syntax, "  ")
            .filter(|formatted| formatted.len() <= limits::FILE_BYTES)
            .ok_or_else(|| {
                too_large(
                    &source,
                    TooLarge(format!(
                        "the formatted file would be past the limit of {} MiB",
                        limits::FILE_BYTES >> 20
                    )),
                )
            })?;
        match (write, check) {
            (true, _) => source.write(&formatted),
            (_, true) if formatted == source.snapshot.text() => Ok(()),
            (_, true) => terminal::print(&format!("{} is not formatted\n", source.name))
                .and(Err(Failure::Program)),
            _ => print_program(&source, &formatted),
        }
    }))
}

/// A program is printed in UTF-8, which spoils its letters if their encoding was guessed wrongly.
fn print_program(source: &Source, text: &str) -> Outcome {
    if source.encoding.is_guess() && !text.is_ascii() {
        terminal::warn(format!(
            "{} is not in UTF-8, so it is read as Windows-1252 and printed in UTF-8. \
             That garbles the letters of any other encoding: to keep them, use `--write` on the file or a copy",
            source.name
        ));
    }
    terminal::print_code(text)
}
