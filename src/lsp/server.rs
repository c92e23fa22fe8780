//! The handlers. A notification has done its work before its first await, and a request has picked
//! its version by then.

use std::sync::Arc;

use dashmap::DashMap;
use serde::de::DeserializeOwned;
use serde_json::Value;
use tower_lsp::LanguageServer;
use tower_lsp::jsonrpc::{Error, Result};
use tower_lsp::lsp_types::*;

use super::capabilities;
use super::configuration::Configuration;
use super::document::Document;
use super::offers::Offers;
use super::transport::{Outbox, uris};
use super::version::Version;
use super::work::{self, Work};
use super::{Client, actions, diagnostics, features, hovers, refusal, runtime};
use crate::ide::{chains, rename};
use crate::rewrite::format;
use crate::rewrite::gate::Refusal;

pub struct Server {
    client: Client,
    outbox: Outbox,
    documents: Arc<DashMap<Url, Arc<Document>>>,
    configuration: Arc<Configuration>,
}

impl Server {
    pub fn new(client: Client, outbox: Outbox) -> Server {
        let documents = Arc::new(DashMap::new());
        let configuration = Configuration::new(client.clone(), documents.clone());
        Server { client, outbox, documents, configuration }
    }

    /// Runs `work` on the present version of a document. `None` if it is not open.
    pub async fn run<T: Send + 'static>(
        &self,
        kind: Work,
        uri: &Url,
        work: impl FnOnce(&Version) -> T + Send + 'static,
    ) -> Result<Option<T>> {
        let Some(document) = self.document(uri) else { return Ok(None) };
        work::run(document.latest(), &document.turns, kind, work).await.map(Some)
    }

    pub async fn on<T: Send + 'static>(
        &self,
        uri: &Url,
        work: impl FnOnce(&Version) -> T + Send + 'static,
    ) -> Result<Option<T>> {
        self.run(Work::Quick, uri, work).await
    }

    async fn at<T: Send + 'static>(
        &self,
        TextDocumentPositionParams { text_document, position }: TextDocumentPositionParams,
        work: impl FnOnce(&Version, Position) -> T + Send + 'static,
    ) -> Result<Option<T>> {
        self.on(&text_document.uri, move |version| work(version, position)).await
    }

    /// Never the map's guard, which held across an await would be a deadlock.
    pub fn document(&self, uri: &Url) -> Option<Arc<Document>> {
        let respelt = || {
            let mut open = self.documents.iter();
            open.find(|open| uris::are_alike(open.key(), uri)).map(|open| open.clone())
        };
        self.documents.get(uri).map(|document| document.clone()).or_else(respelt)
    }
}

#[tower_lsp::async_trait]
impl LanguageServer for Server {
    async fn initialize(&self, params: InitializeParams) -> Result<InitializeResult> {
        let client = params.client_info.map(|client| client.name).unwrap_or_default();
        let offers = Offers::of(&params.capabilities.experimental.unwrap_or_default(), &client);
        self.configuration.initialize(offers, params.initialization_options.unwrap_or_default());
        let (name, version) = (env!("CARGO_PKG_NAME"), env!("CARGO_PKG_VERSION"));
        Ok(InitializeResult {
            capabilities: capabilities::of_server(offers),
            server_info: Some(ServerInfo { name: name.into(), version: Some(version.into()) }),
        })
    }

    async fn initialized(&self, _: InitializedParams) {
        self.configuration.start();
    }

    async fn shutdown(&self) -> Result<()> {
        Ok(())
    }

    async fn did_change_configuration(&self, params: DidChangeConfigurationParams) {
        self.configuration.changed(params.settings);
    }

    async fn did_open(&self, params: DidOpenTextDocumentParams) {
        self.configuration.open(params.text_document, self.outbox.clone());
    }

    async fn did_change(&self, params: DidChangeTextDocumentParams) {
        let Some(document) = self.document(&params.text_document.uri) else { return };
        document.edit(|version| {
            version.number = params.text_document.version;
            params.content_changes.iter().for_each(|change| version.text.apply(change));
        });
    }

    async fn did_close(&self, params: DidCloseTextDocumentParams) {
        let Some(document) = self.document(&params.text_document.uri) else { return };
        let uri = document.latest().uri.clone();
        self.documents.remove(&uri);
        self.configuration.forget(&uri);
        document.close();
        diagnostics::send(&self.outbox, uri, Vec::new(), None);
    }

    async fn hover(&self, params: HoverParams) -> Result<Option<Hover>> {
        self.at(params.text_document_position_params, hovers::at).await.map(Option::flatten)
    }

    async fn inlay_hint(&self, params: InlayHintParams) -> Result<Option<Vec<InlayHint>>> {
        let found = self.on(&params.text_document.uri, move |version| {
            (features::hints(version, params.range), version.uri.clone(), version.settings.clone())
        });
        let Some((hints, uri, settings)) = found.await? else { return Ok(None) };
        self.configuration.sent_hints(uri, settings);
        Ok(Some(hints))
    }

    async fn inlay_hint_resolve(&self, hint: InlayHint) -> Result<InlayHint> {
        let Some(ticket) = ticket::<features::HintTicket>(&hint.data) else { return Ok(hint) };
        let (uri, asked) = (ticket.uri.clone(), hint.clone());
        let resolved = self.on(&uri, |version| features::resolve_hint(version, ticket, asked));
        Ok(resolved.await?.unwrap_or(hint))
    }

    async fn code_action(&self, params: CodeActionParams) -> Result<Option<CodeActionResponse>> {
        let uri = params.text_document.uri.clone();
        self.run(Work::Edits, &uri, |version| actions::list(version, params)).await
    }

    async fn code_action_resolve(&self, action: CodeAction) -> Result<CodeAction> {
        let Some(ticket) = ticket::<actions::Ticket>(&action.data) else { return Ok(action) };
        let uri = ticket.uri.clone();
        let resolved = self
            .run(Work::Edits, &uri, |version| actions::resolve(version, ticket, action))
            .await?;
        let (action, message) = resolved.ok_or_else(Error::content_modified)??;
        if let Some(message) = message {
            self.client.show_message(MessageType::INFO, message).await;
        }
        Ok(action)
    }

    async fn execute_command(&self, params: ExecuteCommandParams) -> Result<Option<Value>> {
        let edit = ticket(&params.arguments.into_iter().next())
            .filter(|_| {
                params.command == actions::APPLY && self.configuration.offers().applies_edits
            })
            .ok_or_else(|| Error::invalid_params("there is no such command for this client"))?;
        let client = self.client.clone();
        runtime::spawn(async move { client.apply_edit(edit).await });
        Ok(None)
    }

    async fn goto_definition(
        &self,
        params: GotoDefinitionParams,
    ) -> Result<Option<GotoDefinitionResponse>> {
        self.at(params.text_document_position_params, |version, position| {
            let found = chains::go_to_definition(version.snapshot(), version.text.offset(position));
            features::locations(version, found).into()
        })
        .await
    }

    async fn references(&self, params: ReferenceParams) -> Result<Option<Vec<Location>>> {
        self.at(params.text_document_position, move |version, position| {
            let (offset, with_definitions) =
                (version.text.offset(position), params.context.include_declaration);
            let found = chains::find_references(version.snapshot(), offset, with_definitions);
            features::locations(version, found)
        })
        .await
    }

    async fn document_highlight(
        &self,
        params: DocumentHighlightParams,
    ) -> Result<Option<Vec<DocumentHighlight>>> {
        self.at(params.text_document_position_params, features::highlights).await
    }

    async fn prepare_rename(
        &self,
        params: TextDocumentPositionParams,
    ) -> Result<Option<PrepareRenameResponse>> {
        let prepared = self.at(params, |version, position| {
            let name = rename::prepare(version.snapshot(), version.text.offset(position))?;
            Some(PrepareRenameResponse::Range(version.text.range(name)))
        });
        prepared.await.map(Option::flatten)
    }

    async fn rename(&self, params: RenameParams) -> Result<Option<WorkspaceEdit>> {
        let renamed = self.at(params.text_document_position, move |version, position| {
            let offset = version.text.offset(position);
            let change = rename::rename(version.snapshot(), offset, &params.new_name);
            change.map(|change| actions::workspace_edit(version, &change)).map_err(refusal)
        });
        renamed.await?.transpose()
    }

    async fn completion(&self, params: CompletionParams) -> Result<Option<CompletionResponse>> {
        self.at(params.text_document_position, features::completions).await
    }

    async fn signature_help(&self, params: SignatureHelpParams) -> Result<Option<SignatureHelp>> {
        let at = params.text_document_position_params;
        self.at(at, features::signature_help).await.map(Option::flatten)
    }

    async fn document_symbol(
        &self,
        params: DocumentSymbolParams,
    ) -> Result<Option<DocumentSymbolResponse>> {
        self.on(&params.text_document.uri, features::symbols).await
    }

    async fn folding_range(&self, params: FoldingRangeParams) -> Result<Option<Vec<FoldingRange>>> {
        self.on(&params.text_document.uri, features::folds).await
    }

    async fn semantic_tokens_full(
        &self,
        params: SemanticTokensParams,
    ) -> Result<Option<SemanticTokensResult>> {
        self.on(&params.text_document.uri, |version| {
            features::semantic_tokens(version, None).into()
        })
        .await
    }

    async fn semantic_tokens_range(
        &self,
        params: SemanticTokensRangeParams,
    ) -> Result<Option<SemanticTokensRangeResult>> {
        let range = Some(params.range);
        let tokens = move |version: &Version| features::semantic_tokens(version, range).into();
        self.on(&params.text_document.uri, tokens).await
    }

    async fn formatting(&self, params: DocumentFormattingParams) -> Result<Option<Vec<TextEdit>>> {
        let FormattingOptions { tab_size, insert_spaces, .. } = params.options;
        let indent =
            if insert_spaces { " ".repeat(tab_size.clamp(1, 8) as usize) } else { "\t".into() };
        let formatting = self.run(Work::Edits, &params.text_document.uri, move |version| {
            format(version.snapshot(), &indent).map(|change| version.text.edits(&change))
        });
        match formatting.await? {
            Some(Ok(edits)) => Ok(Some(edits)),
            // The errors are on the screen already, and many editors format at each save.
            None | Some(Err(Refusal::HasErrors)) => Ok(None),
            Some(Err(refusal)) => {
                let message = format!("The program is not formatted: {refusal}.");
                self.client.show_message(MessageType::WARNING, message).await;
                Ok(Some(Vec::new()))
            }
        }
    }
}

/// What we gave the client to hand back.
fn ticket<T: DeserializeOwned>(data: &Option<Value>) -> Option<T> {
    T::deserialize(data.as_ref()?).ok()
}
