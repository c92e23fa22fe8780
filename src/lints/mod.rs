//! The diagnostics, one to a file. Finding them is quick, and only those that are shown are put
//! into words.

mod ambiguous_body;
mod ambiguous_notation;
mod bad_analysis;
mod bad_directive;
#[cfg(test)]
mod call_tests;
pub mod constant_condition;
mod constants;
mod context_limit;
pub mod dead_assignment;
mod division_by_zero;
mod errors;
pub mod failing_assertion;
mod faint_assignment;
pub mod impossible_branch;
mod index_out_of_bounds;
mod intervals;
mod real_paths;
pub mod redundant_computation;
mod suspects;
mod tainted_output;
mod uninitialized_variable;
pub mod unneeded;
mod unreachable_code;
mod wrong_claim;

use crate::cfg::BlockId;
use crate::diagnostic::{Code, Diagnostic};
use crate::ids::Ids;
use crate::limits;
use crate::snapshot::Snapshot;
use crate::text::{Span, count, thousands};

type Check = for<'a> fn(&'a Snapshot, Ids<BlockId>) -> Vec<Finding<'a>>;

/// The checks that rest on an analysis.
const DATAFLOW: [(Code, Check); 11] = [
    (Code::Unreachable, unreachable_code::check),
    (Code::DeadAssignment, dead_assignment::check),
    (Code::FaintAssignment, faint_assignment::check),
    (Code::RedundantComputation, redundant_computation::check),
    (Code::UninitializedVariable, uninitialized_variable::check),
    (Code::ConstantCondition, constant_condition::check),
    (Code::DivisionByZero, division_by_zero::check),
    (Code::TaintedOutput, tainted_output::check),
    (Code::ImpossibleBranch, impossible_branch::check),
    (Code::FailingAssertion, failing_assertion::check),
    (Code::IndexOutOfBounds, index_out_of_bounds::check),
];

/// The codes that say how a program could be better, rather than what is wrong with its text.
pub fn advice() -> impl Iterator<Item = Code> {
    DATAFLOW.iter().map(|&(code, _)| code)
}

pub fn is_advice(code: Code) -> bool {
    advice().any(|advice| advice == code)
}

/// The first diagnostics in text order, errors before all others. If there are more than `most`,
/// the last one says how many.
pub fn diagnostics(snapshot: &Snapshot, disabled: &[Code], most: usize) -> Vec<Diagnostic> {
    let mut findings = findings(snapshot, snapshot.cfg().ids(), disabled);
    let reach = reach(findings.len());
    let mut rest = None;
    if findings.len() > most {
        findings.sort_by_cached_key(|finding| (finding.code.severity(), finding.span));
        let omitted = findings.split_off(most - 1);
        let message = format!(
            "{} not shown: the limit is {} for a file",
            count(omitted.len(), "more finding"),
            thousands(most)
        );
        rest = Some(Diagnostic::new(omitted[0].code, omitted[0].span, message));
    }
    let mut diagnostics: Vec<Diagnostic> =
        findings.iter().map(|finding| (finding.explain)(reach)).collect();
    diagnostics.sort_by_cached_key(|diagnostic| diagnostic.span.start());
    diagnostics.extend(rest);
    diagnostics
}

/// The diagnostics of the phrases that `span` touches, and of the directives there.
pub fn diagnostics_in(
    snapshot: &Snapshot,
    span: Span,
    disabled: &[Code],
    most: usize,
) -> Vec<Diagnostic> {
    let phrases = snapshot.syntax.phrases_in(span);
    let statements = snapshot.syntax.ambiguous_notations().iter().map(|found| found.statement);
    let around = (snapshot.syntax.phrases[phrases.range()].iter().map(|phrase| phrase.span))
        .chain(statements.filter(|statement| statement.touches(span)))
        .fold(span, Span::cover);
    // An error may be reported far from the phrase in which it was met.
    let is_near = |finding: &Finding| finding.code.is_fatal() || finding.span.touches(around);
    let findings: Vec<_> = findings(snapshot, snapshot.cfg().blocks_in(phrases), disabled)
        .into_iter()
        .filter(is_near)
        .collect();
    let explained = findings
        .iter()
        .take(limits::DIAGNOSTICS)
        .map(|finding| (finding.explain)(reach(findings.len())));
    explained.filter(|diagnostic| diagnostic.span.touches(around)).take(most).collect()
}

/// The errors that keep a text from being a program, or else the ambiguities in how it is read.
pub fn about_reading(snapshot: &Snapshot, most: usize) -> Vec<Diagnostic> {
    let mut findings = errors::check(snapshot);
    if findings.is_empty() {
        findings = ambiguous_body::check(snapshot);
        findings.extend(ambiguous_notation::check(snapshot));
        findings.retain(|finding| !snapshot.directives.allows(finding.code, finding.span));
    }
    findings.iter().take(most).map(|finding| (finding.explain)(0)).collect()
}

/// The directives that do not have the effect that their author meant.
pub fn about_directives(snapshot: &Snapshot, most: usize) -> Vec<Diagnostic> {
    let findings = bad_directive::check(snapshot);
    let shown =
        findings.iter().filter(|finding| !snapshot.directives.allows(finding.code, finding.span));
    shown.take(most).map(|finding| (finding.explain)(0)).collect()
}

/// A diagnostic that is not yet in words.
struct Finding<'a> {
    code: Code,
    span: Span,
    /// Takes the number of blocks that a search for witnesses may visit.
    explain: Box<dyn Fn(usize) -> Diagnostic + 'a>,
}

impl<'a> Finding<'a> {
    fn new(code: Code, span: Span, explain: impl Fn(usize) -> Diagnostic + 'a) -> Finding<'a> {
        Finding { code, span, explain: Box::new(explain) }
    }

    /// Says that a limit has stopped the check for `code`, so that silence is not taken for a pass.
    fn cut_short(code: Code, span: Span, cause: &str) -> Finding<'a> {
        let message = format!("the check for `{}` is incomplete: {cause}", code.name());
        let help = "some findings may be missing; those that are shown are right";
        Finding::worded(Diagnostic::new(code, span, message).help(help))
    }

    fn worded(diagnostic: Diagnostic) -> Finding<'a> {
        Finding::new(diagnostic.code, diagnostic.span, move |_| diagnostic.clone())
    }
}

fn findings<'a>(
    snapshot: &'a Snapshot,
    blocks: Ids<BlockId>,
    disabled: &[Code],
) -> Vec<Finding<'a>> {
    let mut findings = errors::check(snapshot);
    findings.extend(ambiguous_body::check(snapshot));
    findings.extend(ambiguous_notation::check(snapshot));
    findings.extend(bad_directive::check(snapshot));
    findings.extend(bad_analysis::check(snapshot));
    findings.extend(context_limit::check(snapshot));
    findings.extend(wrong_claim::check(snapshot));
    if snapshot.may_advise() {
        let enabled = DATAFLOW.iter().filter(|(code, _)| !disabled.contains(code));
        let advice = enabled.flat_map(|(_, check)| check(snapshot.cautious(), blocks.clone()));
        findings.extend(advice.filter(|finding| !snapshot.is_ambiguous(finding.span)));
    }
    findings.retain(|&Finding { code, span, .. }| {
        code.is_fatal() || !(disabled.contains(&code) || snapshot.directives.allows(code, span))
    });
    findings
}

/// The searches for witnesses share a budget, or many findings would take quadratic time.
fn reach(findings: usize) -> usize {
    (limits::WITNESS_BLOCKS / findings.max(1)).max(32)
}
