//! What the client offers, read once into flags. What cannot be read is not offered.

use serde_json::{Value, json};

use super::positions::Encoding;

#[derive(Clone, Copy, Debug, Default)]
pub struct Offers {
    pub encoding: Encoding,
    pub markdown: bool,
    pub hover_links: bool,
    pub fading: bool,
    pub related_information: bool,
    pub versioned_edits: bool,
    pub applies_edits: bool,
    pub action_literals: bool,
    pub preferred_actions: bool,
    pub disabled_actions: bool,
    pub resolves_actions: bool,
    pub resolves_tooltips: bool,
    pub refreshes_hints: bool,
    /// Helix draws the padding of all the hints at one place before the first, and none between.
    pub pads_hints: bool,
    pub prepares_renames: bool,
    pub symbol_trees: bool,
    pub parameter_offsets: bool,
    pub snippets: bool,
    pub folding_limit: Option<u64>,
    pub gives_configuration: bool,
    pub registers_configuration: bool,
}

impl Offers {
    pub fn of(capabilities: &Value, client: &str) -> Offers {
        let get = |path: &str| path.split('.').fold(capabilities, |value, key| &value[key]);
        let is_on = |path: &str| get(path) == true;
        let lists =
            |path: &str, item: Value| get(path).as_array().is_some_and(|l| l.contains(&item));
        // In the order of the client's liking.
        let mut formats = get("textDocument.hover.contentFormat").as_array().into_iter().flatten();
        let format = formats.find(|&format| format == "markdown" || format == "plaintext");
        Offers {
            encoding: match lists("general.positionEncodings", json!("utf-8")) {
                true => Encoding::Utf8,
                false => Encoding::Utf16,
            },
            markdown: format.is_some_and(|format| format == "markdown"),
            hover_links: is_on("experimental.hoverLinks"),
            fading: lists("textDocument.publishDiagnostics.tagSupport.valueSet", json!(1)),
            related_information: is_on("textDocument.publishDiagnostics.relatedInformation"),
            versioned_edits: is_on("workspace.workspaceEdit.documentChanges"),
            applies_edits: is_on("workspace.applyEdit"),
            action_literals: get("textDocument.codeAction.codeActionLiteralSupport").is_object(),
            preferred_actions: is_on("textDocument.codeAction.isPreferredSupport"),
            disabled_actions: is_on("textDocument.codeAction.disabledSupport"),
            resolves_actions: is_on("textDocument.codeAction.dataSupport")
                && lists("textDocument.codeAction.resolveSupport.properties", json!("edit")),
            resolves_tooltips: lists(
                "textDocument.inlayHint.resolveSupport.properties",
                json!("tooltip"),
            ),
            refreshes_hints: is_on("workspace.inlayHint.refreshSupport"),
            pads_hints: client != "helix",
            prepares_renames: is_on("textDocument.rename.prepareSupport"),
            symbol_trees: is_on("textDocument.documentSymbol.hierarchicalDocumentSymbolSupport"),
            parameter_offsets: is_on(
                "textDocument.signatureHelp.signatureInformation.parameterInformation.labelOffsetSupport",
            ),
            snippets: is_on("textDocument.completion.completionItem.snippetSupport"),
            folding_limit: get("textDocument.foldingRange.rangeLimit").as_u64(),
            gives_configuration: is_on("workspace.configuration"),
            registers_configuration: is_on("workspace.didChangeConfiguration.dynamicRegistration"),
        }
    }
}
