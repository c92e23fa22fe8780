//! `analyze`, `equations`, `trace` and `graph`.

use indexmap::IndexSet;

use super::arguments::{Analyze, Equations, Format, Graph, Program, Trace};
use super::files::{self, Source};
use super::terminal::{self, Stream};
use super::{Failure, Outcome, excerpt};
use crate::analyses::classical;
use crate::dataflow::Analysis;
use crate::dataflow::trace::{Method, Solver};
use crate::diagnostic::{Code, Diagnostic};
use crate::report::graph::Drawing;
use crate::report::{self, Report, TooLarge, equations, table, trace};
use crate::snapshot::Snapshot;
use crate::text::Span;

pub fn analyze(Analyze { program, analysis, format }: Analyze) -> Outcome {
    let asked = if analysis.is_empty() { classical().into() } else { analysis.concat() };
    let analyses = Vec::from_iter(IndexSet::<_>::from_iter(asked));
    show(&program, format, |snapshot| match page(format) {
        Some(format) => table::page(snapshot, &analyses, format),
        None => table::json(snapshot, &analyses),
    })
}

pub fn equations(Equations { program, system, basic_blocks, bits, format }: Equations) -> Outcome {
    if bits && system.analysis.answers.are_states {
        return Err(terminal::refuse(format!(
            "`--bits` needs an analysis on sets, and {} is not one",
            system.analysis.title
        )));
    }
    let style = equations::Style { unknowns: system.unknowns, basic_blocks, bits };
    show(&program, format, |snapshot| {
        equations::page(
            snapshot,
            system.analysis,
            style,
            page(format).unwrap_or(report::Format::Text),
        )
    })
}

pub fn trace(Trace { program, system, solver, order, format }: Trace) -> Outcome {
    let method = Method { solver, order, unknowns: system.unknowns };
    show(&program, format, |snapshot| {
        let inflow = snapshot.instance(system.analysis).direction().inflow();
        if solver == Solver::EdgeWorklist && system.unknowns == Some(inflow.other()) {
            terminal::note(&format!(
                "note: `edge-worklist` always solves for the side where facts flow in, here the {}\n",
                inflow.name()
            ));
        }
        match page(format) {
            Some(format) => trace::page(snapshot, system.analysis, method, format),
            None => trace::json(snapshot, system.analysis, method),
        }
    })
}

pub fn graph(Graph { program, analysis, basic_blocks, format }: Graph) -> Outcome {
    show(&program, format, |snapshot| {
        let drawing = Drawing::new(snapshot, analysis, basic_blocks)?;
        if format != Format::Mermaid {
            return Ok(drawing.dot());
        }
        let excesses = drawing.past_mermaid_limits();
        excesses.iter().for_each(terminal::warn);
        if !excesses.is_empty() {
            let smaller = if basic_blocks { "" } else { ", or merge blocks with `--basic-blocks`" };
            terminal::note(&format!("help: draw it with Graphviz, from `--format dot`{smaller}\n"));
        }
        Ok(drawing.mermaid())
    })
}

fn show(program: &Program, format: Format, report: impl FnOnce(&Snapshot) -> Report) -> Outcome {
    let source = files::read_program(&program.file, program.conventions.options())?;
    let report = report(&source.snapshot).map_err(|limit| too_large(&source, limit))?;
    if format == Format::Json { terminal::print_json(&report) } else { terminal::print(&report) }
}

pub fn too_large(source: &Source, TooLarge(message): TooLarge) -> Failure {
    let diagnostic = Diagnostic::new(Code::LimitExceeded, Span::empty(0), message);
    excerpt::diagnostic(Stream::Err, &source.name, &source.snapshot.syntax, &diagnostic)
        .err()
        .unwrap_or(Failure::Program)
}

/// `None` for JSON.
fn page(format: Format) -> Option<report::Format> {
    match format {
        Format::Json => None,
        Format::Markdown => Some(report::Format::Markdown),
        Format::Latex => Some(report::Format::Latex),
        _ => Some(report::Format::Text),
    }
}
