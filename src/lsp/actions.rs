//! Code actions, in the terms of the protocol. They come from the present text, never from the
//! diagnostics that the client sends along, which may be of an older version.

use serde::{Deserialize, Serialize};
use serde_json::json;
use tower_lsp::jsonrpc::{Error, Result};
use tower_lsp::lsp_types::*;

use super::diagnostics;
use super::version::Version;
use crate::ide::actions::{Action, Kind, actions};
use crate::limits;
use crate::rewrite::gate::Change;

pub const KINDS: [(Kind, CodeActionKind); 3] = [
    (Kind::QuickFix, CodeActionKind::QUICKFIX),
    (Kind::Rewrite, CodeActionKind::REFACTOR_REWRITE),
    (Kind::AnswerSheet, CodeActionKind::new("source.answerSheet")),
];

/// For a client that knows only commands. Its argument is the edit.
pub const APPLY: &str = "while.applyEdit";

/// What finds an action again when its edits are asked for.
#[derive(Serialize, Deserialize)]
pub struct Ticket {
    pub uri: Url,
    version: i32,
    range: Range,
    index: usize,
}

pub fn list(version: &Version, params: CodeActionParams) -> Vec<CodeActionOrCommand> {
    let Version { uri, offers, .. } = version;
    if !offers.action_literals && !offers.applies_edits {
        return Vec::new();
    }
    let (snapshot, range) = (version.snapshot(), params.range);
    // An editor asks by itself at each move of the cursor, to show a light bulb.
    let was_asked = params.context.trigger_kind != Some(CodeActionTriggerKind::AUTOMATIC);
    // In a small file it costs nothing to see which actions would change anything.
    let is_lazy = offers.resolves_actions && snapshot.text().len() > limits::EAGER_BYTES;
    let is_wanted = |kind: &CodeActionKind| {
        let includes = |only: &CodeActionKind| {
            let rest = kind.as_str().strip_prefix(only.as_str());
            only.as_str().is_empty() || rest.is_some_and(|r| r.is_empty() || r.starts_with('.'))
        };
        params.context.only.as_ref().is_none_or(|only| only.iter().any(includes))
    };

    let convert = |(index, action): (usize, Action)| {
        let (_, kind) = KINDS.into_iter().find(|(k, kind)| *k == action.kind && is_wanted(kind))?;
        let (edit, disabled) = match (!is_lazy).then(|| (action.edits)()) {
            None => (None, None),
            Some(Ok(change)) if change.is_empty() => return None,
            Some(Ok(change)) => (Some(workspace_edit(version, &change)), None),
            // A refused action stays in the menu if the client can tell why, at once or when chosen.
            Some(Err(reason)) if offers.disabled_actions => {
                (None, Some(CodeActionDisabled { reason }))
            }
            Some(Err(_)) if offers.resolves_actions => (None, None),
            Some(Err(_)) => return None,
        };
        let is_unresolved = edit.is_none() && disabled.is_none();
        if !offers.action_literals {
            return Some(Command::new(action.title, APPLY.into(), Some(vec![json!(edit?)])).into());
        }
        let ticket = Ticket { uri: uri.clone(), version: version.number, range, index };
        Some(CodeActionOrCommand::CodeAction(CodeAction {
            title: action.title,
            kind: Some(kind),
            diagnostics: action.fixes.map(|fixed| vec![diagnostics::convert(version, &fixed)]),
            is_preferred: (action.is_preferred && offers.preferred_actions).then_some(true),
            data: is_unresolved.then(|| json!(ticket)),
            disabled,
            edit,
            ..CodeAction::default()
        }))
    };
    let found = actions(snapshot, version.text.span(range), &version.settings, was_asked);
    found.into_iter().enumerate().filter_map(convert).collect()
}

/// An action that turns out to change nothing is no error. It comes with a message for the user.
pub fn resolve(
    version: &Version,
    ticket: Ticket,
    asked: CodeAction,
) -> Result<(CodeAction, Option<String>)> {
    let found =
        actions(version.snapshot(), version.text.span(ticket.range), &version.settings, true);
    let action = found
        .get(ticket.index)
        .filter(|action| ticket.version == version.number && action.title == asked.title)
        .ok_or_else(Error::content_modified)?;
    let (edit, cause) = match (action.edits)() {
        Ok(change) if !change.is_empty() => (workspace_edit(version, &change), None),
        Ok(_) => (WorkspaceEdit::default(), Some("there is nothing to change".into())),
        Err(cause) => (WorkspaceEdit::default(), Some(cause)),
    };
    let message = cause.map(|cause| format!("{}: {cause}.", asked.title));
    // With its ticket and no changes, a client might resolve it again and again.
    Ok((CodeAction { edit: Some(edit), data: None, ..asked }, message))
}

/// Where the client can, it checks that the document is still at this version.
pub fn workspace_edit(version: &Version, change: &Change) -> WorkspaceEdit {
    let (uri, edits) = (version.uri.clone(), version.text.edits(change));
    if !version.offers.versioned_edits {
        return WorkspaceEdit::new([(uri, edits)].into());
    }
    let edit = TextDocumentEdit {
        text_document: OptionalVersionedTextDocumentIdentifier::new(uri, version.number),
        edits: edits.into_iter().map(OneOf::Left).collect(),
    };
    WorkspaceEdit {
        document_changes: Some(DocumentChanges::Edits(vec![edit])),
        ..Default::default()
    }
}
