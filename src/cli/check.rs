//! `check`.

use serde::Serialize;

use super::arguments::{Check, Format};
use super::files::{self, Source, Unreadable};
use super::terminal::{self, Stream};
use super::{Failure, Outcome, excerpt, worst};
use crate::claims::Marking;
use crate::diagnostic::{Diagnostic, Severity};
use crate::text::{count, list};
use crate::{limits, lints};

pub fn check(Check { programs, format, deny_warnings }: Check) -> Outcome {
    let (mut records, mut severities, mut files) = (Vec::new(), Vec::new(), 0);
    let (mut right, mut unanswered) = (0, 0);
    let read =
        worst(files::find(&programs.paths).read(programs.conventions.options()).map(|source| {
            let source = source.map_err(Unreadable::report)?;
            files += 1;
            if let Some(marking) = Marking::of(&source.snapshot) {
                let grade = marking.grade();
                (right, unanswered) = (right + grade.right, unanswered + grade.unanswered);
            }
            for diagnostic in lints::diagnostics(&source.snapshot, &[], limits::PRINTED_DIAGNOSTICS)
            {
                severities.push(diagnostic.code.severity());
                match format {
                    Format::Json => records.push(record(&source, &diagnostic)),
                    _ => excerpt::diagnostic(
                        Stream::Out,
                        &source.name,
                        &source.snapshot.syntax,
                        &diagnostic,
                    )?,
                }
            }
            Ok(())
        }));

    if format == Format::Json {
        terminal::print_json(&format!("[{}]\n", records.join(",\n ")))?;
    } else if files > 0 {
        terminal::note(&format!("{} in {}\n", summary(&severities), count(files, "file")));
        if right + unanswered > 0 {
            terminal::note(&format!(
                "{} right, and {unanswered} unanswered\n",
                count(right, "claim")
            ));
        }
    }
    let fails = severities.contains(&Severity::Error)
        || (deny_warnings && severities.contains(&Severity::Warning));
    read.and(if fails { Err(Failure::Program) } else { Ok(()) })
}

fn summary(severities: &[Severity]) -> String {
    let nouns = [
        (Severity::Error, "error"),
        (Severity::Warning, "warning"),
        (Severity::Information, "remark"),
    ];
    let counts = nouns.map(|(severity, noun)| {
        (severities.iter().filter(|&&other| other == severity).count(), noun)
    });
    if severities.is_empty() {
        "no findings".into()
    } else {
        list(counts.iter().filter(|(n, _)| *n > 0).map(|&(n, noun)| count(n, noun)), "and")
    }
}

fn record(source: &Source, diagnostic: &Diagnostic) -> String {
    #[derive(Serialize)]
    #[serde(rename_all = "camelCase")]
    struct Record<'a> {
        file: &'a str,
        code: &'a str,
        severity: &'a str,
        message: &'a str,
        #[serde(skip_serializing_if = "Option::is_none")]
        help: &'a Option<String>,
        line: usize,
        column: usize,
        end_line: usize,
        end_column: usize,
    }
    let (lines, Diagnostic { code, span, message, help, .. }) =
        (source.snapshot.syntax.lines(), diagnostic);
    let record = Record {
        file: &source.name,
        code: code.name(),
        severity: code.severity().name(),
        message,
        help,
        line: lines.line(span.start()),
        column: lines.column(span.start()),
        end_line: lines.line(span.end()),
        end_column: lines.column(span.end()),
    };
    serde_json::to_string(&record).unwrap_or_default()
}
