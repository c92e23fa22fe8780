//! Hovers and tooltips, and their links to the analyses that they leave out.

use serde::{Deserialize, Serialize};
use serde_json::json;
use tower_lsp::lsp_types::*;

use super::runtime;
use super::transport::uris;
use super::version::Version;
use crate::analyses::Description;
use crate::cfg::BlockId;
use crate::ide::{Settings, hover};

/// What is hovered. A link carries it to the client, which asks `while/hover` with it.
#[derive(Clone, Copy, Serialize, Deserialize)]
pub struct Place {
    position: Position,
    /// It is a hint of the block with this label, and not what is written at the position.
    #[serde(skip_serializing_if = "Option::is_none")]
    label: Option<u32>,
}

pub fn at(version: &Version, position: Position) -> Option<Hover> {
    answer(version, Place { position, label: None }, &version.settings)
}

pub fn tooltip(version: &Version, block: BlockId) -> InlayHintTooltip {
    let (snapshot, settings) = (version.snapshot(), &version.settings);
    let found = with_helper(version, settings, || hover::of_label(snapshot, block, settings));
    let position = version.text.position(found.span.start());
    markup(version, &found, Place { position, label: Some(snapshot.cfg().label(block)) }).into()
}

/// Where a link leads.
pub fn of_analysis(version: &Version, place: Place, analysis: &Description) -> Option<Hover> {
    let hover_analyses = Some(vec![analysis.key.to_string()]);
    answer(version, place, &Settings { hover_analyses, ..Settings::clone(&version.settings) })
}

fn answer(version: &Version, place: Place, settings: &Settings) -> Option<Hover> {
    let snapshot = version.snapshot();
    let found = with_helper(version, settings, || match place.label {
        Some(label) => Some(hover::of_label(snapshot, snapshot.cfg().labelled(label)?, settings)),
        None => hover::hover(snapshot, version.text.offset(place.position), settings),
    })?;
    let range = Some(version.text.range(found.span));
    Some(Hover { contents: HoverContents::Markup(markup(version, &found, place)), range })
}

/// For a large program, a second thread meanwhile solves a hover's analyses from the other end.
fn with_helper<T>(version: &Version, settings: &Settings, work: impl FnOnce() -> T) -> T {
    const LARGE: usize = 2_000;
    let snapshot = version.snapshot();
    let solve = || {
        for analysis in settings.hovered(snapshot).into_iter().rev() {
            snapshot.instance(analysis);
        }
    };
    let is_hidden = snapshot.directives.quiz || settings.is_stepping;
    let is_worth_it = snapshot.cfg().blocks.len() >= LARGE && !is_hidden;
    if is_worth_it { runtime::alongside(solve, work) } else { work() }
}

fn markup(version: &Version, hover: &hover::Hover, place: Place) -> MarkupContent {
    let (kind, value) = match (version.offers.markdown, version.offers.hover_links) {
        (true, true) => {
            let value = hover.markdown_with_links(|analysis| address(version, place, analysis));
            (MarkupKind::Markdown, value)
        }
        (true, false) => (MarkupKind::Markdown, hover.markdown()),
        (false, _) => (MarkupKind::PlainText, hover.plain_text()),
    };
    MarkupContent { kind, value }
}

/// A command link as VS Code reads it: the arguments are JSON, with every odd byte escaped.
fn address(version: &Version, place: Place, analysis: &Description) -> Option<String> {
    let mut params = json!(place);
    params["textDocument"] = json!({"uri": version.uri});
    params["analysis"] = json!(analysis.key);
    let arguments = uris::unwrap_all(json!([params]).to_string()).ok()?;
    let escaped = arguments.bytes().map(|byte| match byte.is_ascii_alphanumeric() {
        true => char::from(byte).to_string(),
        false => format!("%{byte:02X}"),
    });
    Some(format!("command:while.explain?{}", String::from_iter(escaped)))
}
