//! What we offer a client.

use tower_lsp::lsp_types::*;

use super::offers::Offers;
use super::positions::Encoding;
use super::{actions, features};

pub fn of_server(offers: Offers) -> ServerCapabilities {
    let sync = TextDocumentSyncOptions {
        open_close: Some(true),
        change: Some(TextDocumentSyncKind::INCREMENTAL),
        ..Default::default()
    };
    let code_actions = CodeActionOptions {
        code_action_kinds: Some(actions::KINDS.map(|(_, kind)| kind).into()),
        resolve_provider: Some(true),
        ..Default::default()
    };
    let semantic_tokens = SemanticTokensOptions {
        legend: features::legend(),
        range: Some(true),
        full: Some(SemanticTokensFullOptions::Bool(true)),
        ..Default::default()
    };
    let hints = InlayHintOptions { resolve_provider: Some(true), ..Default::default() };
    let rename = RenameOptions {
        prepare_provider: Some(true),
        work_done_progress_options: Default::default(),
    };
    ServerCapabilities {
        position_encoding: Some(match offers.encoding {
            Encoding::Utf8 => PositionEncodingKind::UTF8,
            Encoding::Utf16 => PositionEncodingKind::UTF16,
        }),
        text_document_sync: Some(sync.into()),
        hover_provider: Some(true.into()),
        inlay_hint_provider: Some(OneOf::Right(InlayHintServerCapabilities::Options(hints))),
        code_action_provider: Some(match offers.action_literals {
            true => code_actions.into(),
            false => true.into(),
        }),
        execute_command_provider: (!offers.action_literals && offers.applies_edits).then(|| {
            ExecuteCommandOptions { commands: vec![actions::APPLY.into()], ..Default::default() }
        }),
        definition_provider: Some(OneOf::Left(true)),
        references_provider: Some(OneOf::Left(true)),
        document_highlight_provider: Some(OneOf::Left(true)),
        rename_provider: Some(match offers.prepares_renames {
            true => OneOf::Right(rename),
            false => OneOf::Left(true),
        }),
        completion_provider: Some(CompletionOptions {
            trigger_characters: Some(vec!["@".into()]),
            ..Default::default()
        }),
        signature_help_provider: Some(SignatureHelpOptions {
            trigger_characters: Some(vec!["(".into(), ",".into()]),
            ..Default::default()
        }),
        document_symbol_provider: Some(OneOf::Left(true)),
        folding_range_provider: Some(true.into()),
        semantic_tokens_provider: Some(semantic_tokens.into()),
        document_formatting_provider: Some(OneOf::Left(true)),
        ..Default::default()
    }
}
