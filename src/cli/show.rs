//! `analyze`, `equations`, `trace` and `graph`.

use indexmap::IndexSet;

use super::arguments::{Analyze, Equations, Format, Graph, Program, Trace};
use super::files::{self, Source};
use super::terminal::{self, Stream};
use super::{Failure, Outcome, analyses, excerpt};
use crate::analyses::{Description, classical};
use crate::dataflow::Analysis;
use crate::dataflow::trace::{Method, Solver};
use crate::diagnostic::{Code, Diagnostic};
use crate::report::graph::Drawing;
use crate::report::{self, Report, TooLarge, equations, table, trace};
use crate::snapshot::Snapshot;
use crate::syntax::annotations::vocabulary::{AnalysisId, Claimable};
use crate::text::Span;

pub fn analyze(Analyze { program, analysis, format }: Analyze) -> Outcome {
    let usual = || classical().iter().map(|analysis| analysis.key.to_string()).collect();
    let keys = if analysis.is_empty() { usual() } else { analysis };
    let choose = |source: &Source| analyses::named(source, &keys, true);
    show(&program, format, choose, |snapshot, analyses| match page(format) {
        Some(format) => table::page(snapshot, analyses, format),
        None => table::json(snapshot, analyses),
    })
}

pub fn equations(Equations { program, system, basic_blocks, bits, format }: Equations) -> Outcome {
    let choose = |source: &Source| {
        let ids = analyses::named(source, &[system.analysis], false)?;
        let Claimable { title, answers, .. } = &source.snapshot.vocabulary().analyses[ids[0]];
        if bits && answers.is_some_and(|answers| answers.are_states) {
            let message = format!("`--bits` needs an analysis on sets, and {title} is not one");
            return Err(terminal::refuse(message));
        }
        Ok(ids)
    };
    let style = equations::Style { unknowns: system.unknowns, basic_blocks, bits };
    show(&program, format, choose, |snapshot, asked| {
        equations::page(snapshot, asked[0], style, page(format).unwrap_or(report::Format::Text))
    })
}

pub fn trace(Trace { program, system, solver, order, format }: Trace) -> Outcome {
    let method = Method { solver, order, unknowns: system.unknowns };
    let choose = |source: &Source| analyses::named(source, &[system.analysis], false);
    show(&program, format, choose, |snapshot, asked| {
        let inflow = snapshot.instance(asked[0]).direction().inflow();
        if solver == Solver::EdgeWorklist && system.unknowns == Some(inflow.other()) {
            terminal::note(&format!(
                "note: `edge-worklist` always solves for the side where facts flow in, here the {}\n",
                inflow.name()
            ));
        }
        match page(format) {
            Some(format) => trace::page(snapshot, asked[0], method, format),
            None => trace::json(snapshot, asked[0], method),
        }
    })
}

pub fn graph(Graph { program, analysis, basic_blocks, format }: Graph) -> Outcome {
    let choose = |source: &Source| analyses::named(source, analysis.as_slice(), false);
    show(&program, format, choose, |snapshot, asked| {
        let drawing = Drawing::new(snapshot, asked.first().copied(), basic_blocks)?;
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

fn show(
    program: &Program,
    format: Format,
    choose: impl FnOnce(&Source) -> Outcome<IndexSet<AnalysisId>>,
    report: impl FnOnce(&Snapshot, &[&Description]) -> Report,
) -> Outcome {
    let (source, ids) =
        files::read_program_if(&program.file, program.conventions.options(), choose)?;
    let report = report(&source.snapshot, &analyses::usable(&source, ids)?)
        .map_err(|limit| too_large(&source, limit))?;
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
