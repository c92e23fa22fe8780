//! `optimize` and `fmt`.

use super::arguments::{Fmt, Optimize};
use super::files::{self, Source, Unreadable};
use super::show::too_large;
use super::{Failure, Outcome, diff, terminal, worst};
use crate::analyses::sets::live_at_exit::LIVE_AT_EXIT;
use crate::report::TooLarge;
use crate::rewrite::gate::Refusal;
use crate::rewrite::{self, Pass};
use crate::snapshot::Options;
use crate::text::count;

pub fn optimize(Optimize { program, pass, write, diff }: Optimize) -> Outcome {
    let source = files::read_program(&program.file, program.conventions.options())?;
    let passes = if pass.is_empty() { &Pass::DEFAULT[..] } else { &pass };
    let optimized =
        rewrite::optimize(&source.snapshot, passes).map_err(|refusal| refuse(&source, refusal))?;
    // A misspelt result would take with it all the code that computes the real one.
    if let Some(name) = source.snapshot.first_unknown(&source.snapshot.choices().get(&LIVE_AT_EXIT))
        && write
        && !optimized.changes.is_empty()
    {
        let cause = format!("`{name}` is to be live at the end, but is not one of its variables");
        return Err(leave(&source, &cause));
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
    for (pass, refusal) in &optimized.refused {
        terminal::warn(format!("`{}` has more to do, but leaves it: {refusal}", pass.name()));
    }
    if write {
        return source.write(&optimized.change);
    }
    if diff {
        return diff::print(&source, optimized.change.text());
    }
    print_program(&source, optimized.change.text())
}

pub fn fmt(Fmt { paths, write, check }: Fmt) -> Outcome {
    worst(files::find(&paths).read(Options::default()).map(|source| {
        let source = source.map_err(Unreadable::report)?.without_errors()?;
        let formatted =
            rewrite::format(&source.snapshot, "  ").map_err(|refusal| refuse(&source, refusal))?;
        match (write, check) {
            (true, _) => source.write(&formatted),
            (_, true) if formatted.text() == source.snapshot.text() => Ok(()),
            (_, true) => terminal::print(&format!("{} is not formatted\n", source.name))
                .and(Err(Failure::Program)),
            _ => print_program(&source, formatted.text()),
        }
    }))
}

fn refuse(source: &Source, refusal: Refusal) -> Failure {
    match refusal {
        Refusal::TooLarge | Refusal::Unsettled => too_large(source, TooLarge(refusal.into())),
        _ => leave(source, &refusal.to_string()),
    }
}

fn leave(source: &Source, cause: &str) -> Failure {
    terminal::refuse(format!("{} is left as it is: {cause}", source.name))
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
