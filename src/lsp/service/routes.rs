//! As WebAssembly: the handler of each method. `tests/routes.rs` checks that none is left out.

use serde::Serialize;
use serde_json::Value;
use tower_lsp::LanguageServer;
use tower_lsp::jsonrpc::{Error, Result};
use tower_lsp::lsp_types::InitializeParams;

use crate::lsp::custom;
use crate::lsp::params::typed;
use crate::lsp::server::Server;

pub async fn request(server: &Server, method: &str, params: Value) -> Result<Value> {
    match method {
        "initialize" => json(server.initialize(initialize_params(params)).await),
        "shutdown" => json(server.shutdown().await),
        "workspace/executeCommand" => json(server.execute_command(typed(params)?).await),
        "inlayHint/resolve" => json(server.inlay_hint_resolve(typed(params)?).await),
        "codeAction/resolve" => json(server.code_action_resolve(typed(params)?).await),
        "textDocument/hover" => json(server.hover(typed(params)?).await),
        "textDocument/inlayHint" => json(server.inlay_hint(typed(params)?).await),
        "textDocument/codeAction" => json(server.code_action(typed(params)?).await),
        "textDocument/definition" => json(server.goto_definition(typed(params)?).await),
        "textDocument/references" => json(server.references(typed(params)?).await),
        "textDocument/documentHighlight" => json(server.document_highlight(typed(params)?).await),
        "textDocument/prepareRename" => json(server.prepare_rename(typed(params)?).await),
        "textDocument/rename" => json(server.rename(typed(params)?).await),
        "textDocument/completion" => json(server.completion(typed(params)?).await),
        "textDocument/signatureHelp" => json(server.signature_help(typed(params)?).await),
        "textDocument/documentSymbol" => json(server.document_symbol(typed(params)?).await),
        "textDocument/foldingRange" => json(server.folding_range(typed(params)?).await),
        "textDocument/formatting" => json(server.formatting(typed(params)?).await),
        "textDocument/semanticTokens/full" => {
            json(server.semantic_tokens_full(typed(params)?).await)
        }
        "textDocument/semanticTokens/range" => {
            json(server.semantic_tokens_range(typed(params)?).await)
        }
        _ => custom::request(server, method, params).await,
    }
}

pub async fn notification(server: &Server, method: &str, params: Value) -> Result<()> {
    match method {
        "initialized" => server.initialized(typed(params)?).await,
        "workspace/didChangeConfiguration" => server.did_change_configuration(typed(params)?).await,
        "textDocument/didOpen" => server.did_open(typed(params)?).await,
        "textDocument/didChange" => server.did_change(typed(params)?).await,
        "textDocument/didClose" => server.did_close(typed(params)?).await,
        _ => return Err(Error::method_not_found()),
    }
    Ok(())
}

/// `params::needed` leaves just these two members. To read the type whole takes much code.
fn initialize_params(mut params: Value) -> InitializeParams {
    let mut read = InitializeParams::default();
    read.capabilities.experimental = Some(params["capabilities"]["experimental"].take());
    read.initialization_options = Some(params["initializationOptions"].take());
    read
}

fn json(result: Result<impl Serialize>) -> Result<Value> {
    serde_json::to_value(result?).map_err(|_| Error::internal_error())
}
