//! The requests that LSP lacks. `docs/protocol.md` describes them.

use serde::{Deserialize, Serialize};
use serde_json::{Value, json};
#[cfg(feature = "native")]
use tower_lsp::LspServiceBuilder;
use tower_lsp::jsonrpc::{Error, Result};
use tower_lsp::lsp_types::TextDocumentIdentifier;

use super::hovers::{self, Place};
use super::server::Server;
use super::version::Version;
use super::work::{self, Work};
use super::{internal_error, refusal, runtime};
use crate::analyses::{Description, REGISTRY};
use crate::claims::questions;
use crate::dataflow::Side;
use crate::dataflow::trace::{Method, Order, Solver};
use crate::exercise::{self, Sheet};
use crate::ide::panel::{self, Export};
use crate::ide::run::{self, Run};
use crate::report::Format;
use crate::rewrite::gate::{self, Intent};
use crate::snapshot::Snapshot;
use crate::text::{capitalized, list_all};

#[cfg(feature = "native")]
pub fn register(service: LspServiceBuilder<Server>) -> LspServiceBuilder<Server> {
    #[cfg(debug_assertions)]
    let service = service.custom_method("while/panic", panic);
    service
        .custom_method("while/analyses", analyses)
        .custom_method("while/flowGraph", flow_graph)
        .custom_method("while/trace", trace)
        .custom_method("while/table", table)
        .custom_method("while/export", export)
        .custom_method("while/hover", hover)
        .custom_method("while/run", run)
        .custom_method("while/answer", give_answer)
        .custom_method("while/exercise", new_exercise)
}

/// The same methods, for the router that stands in for tower-lsp's.
#[cfg(not(feature = "native"))]
pub async fn request(server: &Server, method: &str, params: Value) -> Result<Value> {
    use super::params::typed;
    match method {
        "while/analyses" => analyses(server, typed(params)?).await,
        "while/flowGraph" => flow_graph(server, typed(params)?).await,
        "while/trace" => trace(server, typed(params)?).await,
        "while/table" => table(server, typed(params)?).await,
        "while/export" => export(server, typed(params)?).await,
        "while/hover" => hover(server, typed(params)?).await,
        "while/run" => run(server, typed(params)?).await,
        "while/answer" => give_answer(server, typed(params)?).await,
        "while/exercise" => new_exercise(server, typed(params)?).await,
        _ => Err(Error { data: Some(method.into()), ..Error::method_not_found() }),
    }
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Params {
    text_document: TextDocumentIdentifier,
    analysis: Option<String>,
    solver: Option<String>,
    order: Option<String>,
    unknowns: Option<String>,
    what: Option<String>,
    format: Option<String>,
}

/// Those, and the ones that only one request has.
#[derive(Deserialize)]
struct With<T> {
    #[serde(flatten)]
    common: Params,
    #[serde(flatten)]
    own: T,
}

/// With a `textDocument` that is open, also those that it writes. `declared` has even the ones with
/// an error, so that a picker can keep them while their rules are being typed.
async fn analyses(server: &Server, params: Value) -> Result<Value> {
    fn listed<'a>(analyses: impl Iterator<Item = &'a Description>) -> Value {
        let each = analyses.map(|analysis| {
            let Description { key, symbol, title, .. } = analysis;
            let mut listed = json!({"key": key, "symbol": symbol, "title": capitalized(title)});
            if analysis.written().is_some() {
                listed["written"] = true.into();
            }
            listed
        });
        json!({"analyses": Vec::from_iter(each)})
    }
    let of_document = match TextDocumentIdentifier::deserialize(&params["textDocument"]) {
        Ok(document) => {
            let work = |version: &Version| {
                let mut listed = listed(version.snapshot().analyses());
                listed["declared"] = declared(version.snapshot());
                let notation = version.snapshot().syntax.notation.rules();
                listed["notation"] = json!({"key": notation.key, "title": notation.title});
                listed
            };
            server.run(Work::Report, &document.uri, work).await?
        }
        Err(_) => None,
    };
    Ok(of_document.unwrap_or_else(|| listed(REGISTRY.iter().copied())))
}

fn declared(snapshot: &Snapshot) -> Value {
    let each = snapshot.directives.written.named.iter().map(|own| {
        let title = capitalized(own.title.as_ref().unwrap_or(&own.symbol));
        json!({"key": own.symbol.to_ascii_lowercase(), "symbol": own.symbol, "title": title})
    });
    each.collect()
}

async fn flow_graph(server: &Server, params: Params) -> Result<Value> {
    answer(server, &params, move |version, analysis| {
        let range = |span| version.text.range(span);
        panel::flow_graph(version.snapshot(), analysis, range).map_err(refusal)
    })
    .await
}

async fn trace(server: &Server, params: Params) -> Result<Value> {
    required("analysis", params.analysis.as_ref())?;
    let method = params.method()?;
    answer(server, &params, move |version, analysis| {
        panel::iteration(version.snapshot(), required("analysis", analysis)?, method)
            .map_err(refusal)
    })
    .await
}

async fn table(server: &Server, params: Params) -> Result<Value> {
    required("analysis", params.analysis.as_ref())?;
    answer(server, &params, move |version, analysis| {
        panel::table(version.snapshot(), required("analysis", analysis)?).map_err(refusal)
    })
    .await
}

async fn export(server: &Server, params: Params) -> Result<Value> {
    required("analysis", params.analysis.as_ref())?;
    let method = params.method()?;
    let exports =
        [("table", Export::Table), ("equations", Export::Equations), ("trace", Export::Trace)];
    let formats =
        [("text", Format::Text), ("markdown", Format::Markdown), ("latex", Format::Latex)];
    let what = required("what", one_of("what", &params.what, &exports)?)?;
    let format = required("format", one_of("format", &params.format, &formats)?)?;
    answer(server, &params, move |version, analysis| {
        let analysis = required("analysis", analysis)?;
        let text =
            panel::export(version.snapshot(), analysis, what, method, format).map_err(refusal)?;
        Ok(json!({"text": text}))
    })
    .await
}

async fn hover(server: &Server, With { common, own }: With<Place>) -> Result<Value> {
    let found = server.on(&common.text_document.uri, move |version| {
        let analysis = required("analysis", analysis(version.snapshot(), &common.analysis)?)?;
        Ok(json!(hovers::of_analysis(version, own, analysis)))
    });
    found.await?.unwrap_or_else(|| Err(not_open()))
}

async fn run(server: &Server, With { common, own }: With<run::Given>) -> Result<Value> {
    let document = server.document(&common.text_document.uri).ok_or_else(not_open)?;
    let running =
        work::in_slices(document.latest(), &document.turns, async move |version, pause| {
            let analysis = analysis(version.snapshot(), &common.analysis)?;
            let mut run = Run::start(version.snapshot(), analysis, own).map_err(refusal)?;
            while run.go_on() {
                pause.take().await?;
            }
            Ok(versioned(version, run.report(|span| version.text.range(span))))
        });
    running.await
}

#[derive(Deserialize)]
struct Answer {
    question: usize,
    name: String,
    answer: String,
}

async fn give_answer(server: &Server, With { common, own }: With<Answer>) -> Result<Value> {
    answer(server, &common, move |version, _| {
        let edit = questions::answer(version.snapshot(), own.question, &own.name, &own.answer);
        let change =
            gate::check(version.snapshot(), vec![edit.map_err(refusal)?], Intent::Annotate);
        Ok(json!({"edit": version.text.edits(&change.map_err(refusal)?).first()}))
    })
    .await
}

#[derive(Deserialize)]
struct Wish {
    analysis: Option<String>,
    seed: u64,
}

async fn new_exercise(_: &Server, Wish { analysis, seed }: Wish) -> Result<Value> {
    let built_in = Vec::from_iter(REGISTRY.iter().map(|&own| (&*own.key, own)));
    let analysis = required("analysis", one_of("analysis", &analysis, &built_in)?)?;
    let sheet = runtime::compute(move || exercise::sheet(analysis, seed, None));
    let Sheet { id, text, .. } = sheet.await.ok_or_else(internal_error)?;
    Ok(json!({"name": format!("{id}.while"), "text": text}))
}

/// Lets the tests see what a panic does: on a document's thread if it is open, else in the handler.
#[cfg(debug_assertions)]
async fn panic(server: &Server, params: Params) -> Result<Value> {
    server.on(&params.text_document.uri, |_| -> () { panic!("as asked") }).await?;
    panic!("as asked")
}

/// Finds the analysis that is asked for, and adds the number of the version that was looked at.
async fn answer<T: Serialize>(
    server: &Server,
    params: &Params,
    work: impl FnOnce(&Version, Option<&Description>) -> Result<T> + Send + 'static,
) -> Result<Value> {
    let key = params.analysis.clone();
    let answer = server.run(Work::Report, &params.text_document.uri, move |version| {
        Ok(versioned(version, work(version, analysis(version.snapshot(), &key)?)?))
    });
    answer.await?.unwrap_or_else(|| Err(not_open()))
}

fn versioned(version: &Version, answer: impl Serialize) -> Value {
    let mut answer = json!(answer);
    answer["version"] = version.number.into();
    answer
}

fn not_open() -> Error {
    refusal("this document is not open")
}

fn analysis<'a>(snapshot: &'a Snapshot, key: &Option<String>) -> Result<Option<&'a Description>> {
    if let Some(key) = key
        && snapshot.vocabulary().analysis(key).is_some()
        && snapshot.named(key).is_none()
    {
        let name = key.to_uppercase();
        return Err(refusal(format!(
            "the analysis {name} cannot be shown until its error is mended"
        )));
    }
    one_of("analysis", key, &Vec::from_iter(snapshot.analyses().map(|own| (&*own.key, own))))
}

impl Params {
    fn method(&self) -> Result<Method> {
        let solver = one_of("solver", &self.solver, &Solver::ALL.map(|s| (s.name(), s)))?;
        let order = one_of("order", &self.order, &Order::ALL.map(|o| (o.name(), o)))?;
        let unknowns = one_of("unknowns", &self.unknowns, &Side::ALL.map(|s| (s.name(), s)))?;
        Ok(Method {
            solver: solver.unwrap_or_default(),
            order: order.unwrap_or_default(),
            unknowns,
        })
    }
}

fn one_of<T: Copy>(
    parameter: &str,
    word: &Option<String>,
    values: &[(&str, T)],
) -> Result<Option<T>> {
    let Some(word) = word else { return Ok(None) };
    let found = values.iter().find(|(name, _)| name == word).map(|&(_, value)| Some(value));
    let names = || list_all(values.iter().map(|(name, _)| name), "or");
    found.ok_or_else(|| Error::invalid_params(format!("`{parameter}` must be {}", names())))
}

fn required<T>(parameter: &str, value: Option<T>) -> Result<T> {
    value.ok_or_else(|| Error::invalid_params(format!("`{parameter}` is missing")))
}
