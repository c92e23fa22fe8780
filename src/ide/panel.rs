//! What the flow graph panel draws, as `docs/protocol.md` describes it. The errors are for the user.

use indexmap::IndexMap;
use serde::Serialize;

use super::procedures::ShownHead;
use crate::analyses::{Description, Instance, Value};
use crate::cfg::{BlockId, BlockKind, Edge, Label, Point, Row, context_key};
use crate::claims::questions::{self, Quiz};
use crate::dataflow::Side;
use crate::dataflow::trace::{Item, Method, Step};
use crate::ids::IndexVec;
use crate::limits;
use crate::lints::dead_assignment;
use crate::report::{self, Format, Meter, Report, TooLarge, equations};
use crate::snapshot::Snapshot;
use crate::text::{Span, shorten, thousands};

/// The characters of a block or a set. The panel shortens them further to fit.
const LONGEST: usize = 2_000;

/// `R` is a range in the terms of the protocol.
#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct FlowGraph<R> {
    quiz: bool,
    has_errors: bool,
    blocks: Vec<Node<R>>,
    edges: Vec<Arrow>,
    /// The edges that end the program.
    leaving: Vec<Arrow>,
    init: Option<Label>,
    r#final: Vec<Label>,
    #[serde(flatten)]
    calls: Option<Calls>,
    #[serde(flatten)]
    questions: Option<Quiz>,
}

#[derive(Serialize)]
struct Calls {
    procedures: Vec<Frame>,
    interflow: Vec<[Label; 4]>,
}

#[derive(Serialize)]
struct Frame {
    name: String,
    head: String,
    contexts: Vec<String>,
}

/// By call strings.
type ByContext<T> = IndexMap<String, T>;

#[derive(Serialize)]
struct Sides {
    entry: Option<String>,
    exit: Option<String>,
}

#[derive(Serialize)]
struct Node<R> {
    label: Label,
    text: String,
    kind: &'static str,
    dead: bool,
    range: R,
    #[serde(flatten)]
    joined: Sides,
    #[serde(skip_serializing_if = "Option::is_none")]
    procedure: Option<usize>,
    #[serde(skip_serializing_if = "IndexMap::is_empty")]
    contexts: ByContext<Sides>,
}

#[derive(Serialize)]
struct Arrow {
    from: Label,
    #[serde(skip_serializing_if = "Option::is_none")]
    to: Option<Label>,
    kind: &'static str,
    #[serde(skip_serializing_if = "Option::is_none")]
    tells: Option<String>,
    #[serde(skip_serializing_if = "IndexMap::is_empty")]
    contexts: ByContext<String>,
}

pub fn flow_graph<R>(
    snapshot: &Snapshot,
    analysis: Option<&Description>,
    range: impl Fn(Span) -> R,
) -> Result<FlowGraph<R>, String> {
    check_size(snapshot)?;
    let (cfg, quiz) = (snapshot.cfg(), snapshot.directives.quiz);
    let dead = match snapshot.may_advise() {
        true => dead_assignment::find(snapshot.cautious(), cfg.ids()),
        false => Vec::new(),
    };
    let instance = analysis.filter(|_| !quiz).map(|analysis| snapshot.instance(analysis));
    if instance.is_some() {
        check_contexts(snapshot)?;
    }
    let sides = |row: Row| {
        let set = |side| instance.map(|i| i.seen_at(row).show_within(&i.at(row, side), LONGEST));
        let [entry, exit] = Side::ALL.map(set);
        Sides { entry, exit }
    };
    let node = |block: BlockId| Node {
        label: cfg.label(block),
        text: shorten(&snapshot.block_text(block), LONGEST).into(),
        kind: match cfg.kind(block) {
            BlockKind::Test(_) => "test",
            BlockKind::Broken => "broken",
            _ => "statement",
        },
        dead: dead.iter().any(|&(other, _)| other == block),
        range: range(snapshot.span(block)),
        joined: sides(block.into()),
        procedure: cfg.routine_of(block).index().checked_sub(1),
        contexts: by_context(instance, block, |row| Some(sides(row))),
    };
    let told = |row, edge: Edge| {
        Some(shorten(&report::edges::told_at(instance?, row, edge)?, LONGEST).into())
    };
    let arrows = cfg.graph.edges().iter().filter_map(|&edge| {
        let from = edge.from.block()?;
        Some(Arrow {
            from: cfg.label(from),
            to: edge.to.block().map(|to| cfg.label(to)),
            kind: edge.kind.name().unwrap_or("next"),
            tells: told(from.into(), edge),
            contexts: by_context(instance, from, |row| told(row, edge)),
        })
    });
    let (edges, leaving) = arrows.partition(|arrow| arrow.to.is_some());
    Ok(FlowGraph {
        quiz,
        has_errors: snapshot.has_errors(),
        blocks: cfg.ids().map(node).collect(),
        edges,
        leaving,
        init: cfg.graph.init().map(|block| cfg.label(block)),
        r#final: cfg.graph.finals().into_iter().map(|block| cfg.label(block)).collect(),
        calls: cfg.has_procedures().then(|| calls(snapshot, instance)),
        questions: quiz.then(|| questions::quiz(snapshot)),
    })
}

/// Empty unless the block has several contexts.
fn by_context<T>(
    instance: Option<Instance>,
    block: BlockId,
    value: impl Fn(Row) -> Option<T>,
) -> ByContext<T> {
    let Some(instance) = instance.filter(|instance| instance.points().of(block).len() > 1) else {
        return ByContext::new();
    };
    let (cfg, points) = (&instance.program.cfg, instance.points());
    points.of(block).filter_map(|p| Some((points.key(cfg, p), value(p.into())?))).collect()
}

fn calls(snapshot: &Snapshot, instance: Option<Instance>) -> Calls {
    let (syntax, cfg) = (&snapshot.syntax, snapshot.cfg());
    let frames = syntax.routines.procedures().map(|(routine, own)| {
        let contexts = instance.map_or(&[][..], |instance| instance.points().contexts(routine));
        Frame {
            name: shorten(&own.name.text, LONGEST).into(),
            head: shorten(&ShownHead::of(syntax, own).text, LONGEST).into(),
            contexts: contexts.iter().map(|context| context_key(context)).collect(),
        }
    });
    let interflow = cfg.interflow().map(|blocks| blocks.map(|block| cfg.label(block)));
    Calls { procedures: frames.collect(), interflow: interflow.collect() }
}

#[derive(Serialize)]
struct NamedPoint {
    name: String,
    label: Label,
    context: String,
}

/// `None` without procedures, where each block is one point.
fn named_points(snapshot: &Snapshot) -> Option<Vec<NamedPoint>> {
    let (cfg, points) = (snapshot.cfg(), snapshot.points());
    let named = |point| NamedPoint {
        name: points.name(cfg, point),
        label: cfg.label(points.block(point)),
        context: points.key(cfg, point),
    };
    cfg.has_procedures().then(|| points.ids().map(named).collect())
}

#[derive(Serialize)]
pub struct Iteration {
    unknowns: &'static str,
    equations: IndexMap<String, String>,
    initial: IndexMap<String, String>,
    worklist: Option<Vec<String>>,
    steps: Vec<Change>,
    evaluations: usize,
    #[serde(skip_serializing_if = "Option::is_none")]
    remark: Option<&'static str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    points: Option<Vec<NamedPoint>>,
}

#[derive(Serialize)]
struct Change {
    evaluated: Vec<serde_json::Value>,
    edge: Option<[serde_json::Value; 2]>,
    changed: IndexMap<String, String>,
    worklist: Option<Vec<String>>,
    #[serde(flatten)]
    widening: Option<Widened>,
}

#[derive(Serialize)]
struct Widened {
    phase: &'static str,
    /// The heads at which ∇ or Δ made a difference.
    jumped: Vec<serde_json::Value>,
    notes: Vec<String>,
}

pub fn iteration(
    snapshot: &Snapshot,
    analysis: &Description,
    method: Method,
) -> Result<Iteration, String> {
    check_size(snapshot)?;
    check_quiz(snapshot)?;
    check_contexts(snapshot)?;
    let (cfg, instance) = (snapshot.cfg(), snapshot.instance(analysis));
    let trace = report::trace::solve(instance, method)?;
    let style = equations::Style { unknowns: Some(trace.unknowns), ..Default::default() };
    let equations = equations::equations(instance, style)?.into_iter();

    let mut meter = Meter::default();
    let points = snapshot.points();
    let in_json = |point| report::trace::point_in_json(instance, point);
    let mut changed = |before: Option<&IndexVec<Point, Value>>, step: &Step<Value>| {
        let changed = points.ids().filter(|&p| before.is_none_or(|old| old[p] != step.values[p]));
        let shown =
            |p| Ok((points.name(cfg, p), meter.show(instance.seen_at(p), &step.values[p])?));
        changed.map(shown).collect::<Report<IndexMap<_, _>>>()
    };
    let worklist = |step: &Step<Value>| {
        let items = step.worklist.as_ref()?.iter();
        Some(items.map(|&item| report::trace::item(instance, item)).collect())
    };
    let mut steps = Vec::new();
    for (before, step) in trace.transitions() {
        steps.push(Change {
            evaluated: step.evaluated.iter().copied().map(in_json).collect(),
            edge: match step.taken {
                Some(Item::Edge(from, to)) => Some([from, to].map(in_json)),
                _ => None,
            },
            changed: changed(Some(before), step)?,
            worklist: worklist(step),
            widening: step.phase.map(|phase| Widened {
                phase: phase.name(),
                jumped: step.jumps.iter().map(|&(head, _)| in_json(head)).collect(),
                notes: report::widening::of_step(instance, step),
            }),
        });
    }
    Ok(Iteration {
        unknowns: trace.unknowns.name(),
        equations: (points.ids().zip(equations))
            .map(|(point, (left, right))| (points.name(cfg, point), format!("{left} = {right}")))
            .collect(),
        initial: changed(None, &trace.start)?,
        worklist: worklist(&trace.start),
        steps,
        evaluations: trace.evaluations(),
        remark: report::widening::of_end(instance, &trace),
        points: named_points(snapshot),
    })
}

#[derive(Serialize)]
pub struct Table {
    heading: String,
    columns: Vec<String>,
    rows: Vec<Vec<String>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    points: Option<Vec<NamedPoint>>,
}

/// Unlike an export it is also for a program with errors, as the sets in the graph are.
pub fn table(snapshot: &Snapshot, analysis: &Description) -> Result<Table, String> {
    check_size(snapshot)?;
    check_quiz(snapshot)?;
    check_contexts(snapshot)?;
    let instance = snapshot.instance(analysis);
    let mut rows = (report::table::cells(snapshot, instance)?.into_iter())
        .map(|row| row.iter().map(|cell| shorten(cell, LONGEST).into()).collect());
    let columns = rows.next().unwrap_or_default();
    Ok(Table {
        heading: report::heading(instance),
        columns,
        rows: rows.collect(),
        points: named_points(snapshot),
    })
}

#[derive(Clone, Copy)]
pub enum Export {
    Table,
    Equations,
    Trace,
}

pub fn export(
    snapshot: &Snapshot,
    analysis: &Description,
    what: Export,
    method: Method,
    format: Format,
) -> Result<String, String> {
    check_quiz(snapshot)?;
    if snapshot.has_errors() {
        return Err("the program has errors: mend them first".into());
    }
    let style = equations::Style { unknowns: method.unknowns, ..Default::default() };
    Ok(match what {
        Export::Table => report::table::page(snapshot, &[analysis], format),
        Export::Equations => equations::page(snapshot, analysis, style, format),
        Export::Trace => report::trace::page(snapshot, analysis, method, format),
    }?)
}

fn check_size(snapshot: &Snapshot) -> Result<(), String> {
    let (blocks, limit) = (snapshot.cfg().blocks.len(), limits::PANEL_BLOCKS);
    // A text that is too large or too deep has no blocks at all.
    if let (0, Some(error)) = (blocks, snapshot.syntax.errors.first()) {
        return Err(error.explain(&snapshot.syntax).message);
    }
    if blocks > limit {
        let blocks = thousands(blocks);
        return Err(format!("this program has {blocks} blocks, and the panel's limit is {limit}"));
    }
    Ok(())
}

fn check_contexts(snapshot: &Snapshot) -> Result<(), String> {
    let points = snapshot.points();
    points.refusal().map_or(Ok(()), Err)?;
    if points.ids().len() > limits::PANEL_POINTS {
        let [own, limit] = [points.ids().len(), limits::PANEL_POINTS].map(thousands);
        return Err(format!(
            "in their contexts the blocks have {own} rows, and the panel's limit is {limit}: \
             choose a shorter `context`"
        ));
    }
    Ok(())
}

fn check_quiz(snapshot: &Snapshot) -> Result<(), String> {
    if snapshot.directives.quiz { Err("this would give the quiz away".into()) } else { Ok(()) }
}

impl From<TooLarge> for String {
    fn from(TooLarge(message): TooLarge) -> String {
        message
    }
}
