//! Our diagnostics, in the terms of the protocol.

use serde::Serialize;
use tower_lsp::lsp_types::*;

use super::transport::Outbox;
use super::version::Version;
use crate::diagnostic::{self as ours, Severity};
use crate::{limits, lints};

const SOURCE: &str = "while";

pub fn of(version: &Version) -> Vec<Diagnostic> {
    let found =
        lints::diagnostics(version.snapshot(), &version.settings.disabled, limits::DIAGNOSTICS);
    let fades = found.iter().filter_map(|diagnostic| fade(version, diagnostic));
    let converted = found.iter().map(|diagnostic| convert(version, diagnostic));
    converted.chain(fades).take(limits::DIAGNOSTICS).collect()
}

pub fn convert(version: &Version, diagnostic: &ours::Diagnostic) -> Diagnostic {
    let Version { uri, text, offers, .. } = version;
    let related = diagnostic.related.iter().map(|(span, message)| DiagnosticRelatedInformation {
        location: Location::new(uri.clone(), text.range(*span)),
        message: message.clone(),
    });
    let is_faded = offers.fading && diagnostic.faded == Some(diagnostic.span);
    let has_related = offers.related_information && !diagnostic.related.is_empty();
    Diagnostic {
        range: text.range(diagnostic.span),
        severity: Some(match diagnostic.code.severity() {
            Severity::Error => DiagnosticSeverity::ERROR,
            Severity::Warning => DiagnosticSeverity::WARNING,
            Severity::Information => DiagnosticSeverity::INFORMATION,
        }),
        code: Some(NumberOrString::String(diagnostic.code.name().into())),
        source: Some(SOURCE.into()),
        message: diagnostic.full_message(),
        related_information: has_related.then(|| related.collect()),
        tags: is_faded.then(|| vec![DiagnosticTag::UNNECESSARY]),
        ..Diagnostic::default()
    }
}

/// An editor fades only a diagnostic's own range, so a branch never taken needs a hint of its own.
fn fade(version: &Version, diagnostic: &ours::Diagnostic) -> Option<Diagnostic> {
    let span = diagnostic.faded.filter(|&span| span != diagnostic.span && version.offers.fading)?;
    let hint = ours::Diagnostic {
        faded: Some(span),
        ..ours::Diagnostic::new(diagnostic.code, span, "this never runs")
    };
    Some(Diagnostic { severity: Some(DiagnosticSeverity::HINT), ..convert(version, &hint) })
}

/// Stands in for the findings after a panic, as none at all would look like a correct program.
pub fn failure() -> Diagnostic {
    Diagnostic {
        severity: Some(DiagnosticSeverity::ERROR),
        source: Some(SOURCE.into()),
        message: "while-lsp failed on this text, so it has not been checked; its log has the cause"
            .into(),
        ..Diagnostic::default()
    }
}

pub fn send(outbox: &Outbox, uri: Url, diagnostics: Vec<Diagnostic>, version: Option<i32>) {
    #[derive(Serialize)]
    struct Notification {
        jsonrpc: &'static str,
        method: &'static str,
        params: PublishDiagnosticsParams,
    }
    outbox.send(&Notification {
        jsonrpc: "2.0",
        method: "textDocument/publishDiagnostics",
        params: PublishDiagnosticsParams { uri, diagnostics, version },
    });
}
