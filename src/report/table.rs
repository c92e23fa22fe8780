//! The table of an analysis: entry, exit, kill and gen for each block.

use serde_json::json;

use super::formula::Formulas;
use super::meter::within_limit;
use super::names::heading;
use super::page::{Part, Text, plain, render, words};
use super::{Format, Meter, Report, edges, json};
use crate::analyses::{Description, Instance, Value};
use crate::cfg::{BlockId, Cfg, EdgeKind, Label, Point, Row, show_context};
use crate::dataflow::Analysis;
use crate::ids::ids;
use crate::lattice::join_all;
use crate::snapshot::Snapshot;

pub fn page(snapshot: &Snapshot, analyses: &[&Description], format: Format) -> Report {
    // All the tables together have one limit.
    let (mut parts, mut meter) = (Vec::new(), Meter::default());
    for &analysis in analyses {
        let instance = snapshot.instance(analysis);
        let table = table(snapshot, instance, &mut meter)?;
        parts.extend([Part::Heading(heading(instance)), Part::Table(table)]);
    }
    render(&parts, format)
}

/// For a client that draws the table itself. The first row is the header.
pub fn cells(snapshot: &Snapshot, instance: Instance) -> Report<Vec<Vec<String>>> {
    let table = table(snapshot, instance, &mut Meter::default())?;
    Ok(table.iter().map(|row| row.iter().map(plain).collect()).collect())
}

fn table(snapshot: &Snapshot, instance: Instance, meter: &mut Meter) -> Report<Vec<Vec<Text>>> {
    let mut formulas = Formulas::new(within_limit(instance)?, false);
    formulas.meter = std::mem::take(meter);
    let mut table = vec![header(instance)];
    let cfg = snapshot.cfg();
    let has_edges =
        instance.edges_tell() && cfg.graph.edges().iter().any(|&edge| cfg.test_of(edge).is_some());
    if has_edges {
        table[0].extend(["true edge", "false edge"].map(words));
    }
    let (points, has_contexts) = (instance.points(), instance.points().has_contexts());
    if has_contexts {
        table[0].insert(2, words("context"));
    }
    for (point, sides) in rows(instance).flatten() {
        let block = points.block(point);
        let text = formulas.meter.pass(snapshot.block_text(block))?;
        let mut row = vec![words(snapshot.cfg().label(block)), Text::Code(text)];
        row.extend(has_contexts.then(|| Text::Formula(show_context(points.context(cfg, point)))));
        formulas.instance = instance.seen_at(block);
        let cells = with_kill_and_gen(instance, block, sides);
        for cell in &cells {
            row.push(Text::Formula(formulas.value(cell)?.text));
        }
        row.extend(formulas.function(block)?.map(Text::Formula));
        if has_edges {
            let mut branches = edges::branches(instance, point).into_iter();
            for edge in [branches.next(), branches.next()] {
                let told = edge.and_then(|(edge, _)| edges::told_at(instance, point.into(), edge));
                row.push(Text::Formula(formulas.meter.pass(told.unwrap_or_default())?));
            }
        }
        formulas.meter.add(size_of_val(&row[..]))?;
        table.push(row);
    }
    *meter = formulas.meter;
    Ok(table)
}

fn header(instance: Instance) -> Vec<Text> {
    let columns = instance.description.columns().iter().map(|column| column.name());
    let mut header: Vec<Text> = ["label", "block"].into_iter().chain(columns).map(words).collect();
    if instance.description.shows_function() {
        header
            .push(words(format!("φ(S), where S is the {}", instance.direction().inflow().name())));
    }
    header
}

pub fn json(snapshot: &Snapshot, analyses: &[&Description]) -> Report {
    let (cfg, mut meter) = (snapshot.cfg(), Meter::default());
    let mut blocks = Vec::new();
    for block in cfg.ids() {
        let (text, line) = (
            json!(snapshot.block_text(block)),
            snapshot.syntax.lines().line(snapshot.span(block).start()),
        );
        let procedure = match cfg.routines[cfg.routine_of(block)].name.as_str() {
            "" => String::new(),
            name => format!(", \"procedure\": {}", json!(name)),
        };
        blocks.push(meter.pass(format!(
            "{{\"label\": {}, \"text\": {text}, \"line\": {line}{procedure}}}",
            cfg.label(block)
        ))?);
    }
    let mut finals: Vec<Label> =
        cfg.graph.finals().into_iter().map(|block| cfg.label(block)).collect();
    finals.sort_unstable();

    let mut tables = Vec::new();
    for &analysis in analyses {
        let instance = within_limit(snapshot.instance(analysis))?;
        let mut table = Vec::new();
        for (block, contexts) in cfg.ids().zip(rows(instance)) {
            let side = |side: usize| join_all(contexts.iter().map(|(_, both)| both[side].clone()));
            let joined = [0, 1].map(|index| side(index).unwrap_or_else(|| instance.bottom()));
            let cells = with_kill_and_gen(instance, block, joined);
            let mut members = json_row(instance, block.into(), &cells, &mut meter)?;
            if !cfg.calls.is_empty() {
                let each = contexts.iter().map(|(point, sides)| {
                    let members = json_row(instance, Row::At(*point), sides, &mut meter)?;
                    Ok((instance.points().key(cfg, *point), json::object(members, ", ")))
                });
                members.push(("contexts", json::object(each.collect::<Report<Vec<_>>>()?, ", ")));
            }
            table.push((cfg.label(block), json::object(members, ", ")));
        }
        tables.push((&analysis.key, json::object(table, ",\n   ")));
    }
    let interflow = Vec::from_iter(cfg.interflow().map(|four| four.map(|block| cfg.label(block))));
    let mut members = vec![
        ("blocks", format!("[{}]", blocks.join(",\n  "))),
        ("init", json!(cfg.graph.init().map(|block| cfg.label(block))).to_string()),
        ("final", json!(finals).to_string()),
        ("flow", json!(flow(cfg)).to_string()),
        ("analyses", json::object(tables, ",\n  ")),
        ("notation", json!(snapshot.syntax.notation.key()).to_string()),
    ];
    if cfg.has_procedures() {
        members.insert(4, ("interflow", json!(interflow).to_string()));
    }
    Ok(json::object(members, ",\n ") + "\n")
}

/// As in the textbook, a call flows to its procedure and not to its return.
fn flow(cfg: &Cfg) -> Vec<[Label; 2]> {
    let points = cfg.points(0);
    let edges = points.graph.flow().filter(|&(_, kind, _)| kind != EdgeKind::Round);
    let labels = |(from, _, to)| [from, to].map(|point: Point| cfg.label(points.block(point)));
    let mut flow = Vec::from_iter(edges.map(labels));
    flow.sort_unstable();
    flow.dedup();
    flow
}

fn json_row(
    instance: Instance,
    row: Row,
    cells: &[Value],
    meter: &mut Meter,
) -> Report<Vec<(&'static str, String)>> {
    meter.add(r#"   "1": {"entry": [], "exit": [], "kill": [], "gen": []},"#.len())?;
    let (instance, branches) = (instance.seen_at(row), edges::branches(instance, row));
    let columns = instance.description.columns().iter().map(|column| column.name()).zip(cells);
    let branches = branches.iter().filter_map(|(edge, value)| Some((edge.kind.name()?, value)));
    let member = |(name, value)| Ok((name, json::value(instance, value, meter)?));
    columns.chain(branches).map(member).collect()
}

fn with_kill_and_gen(instance: Instance, block: BlockId, sides: [Value; 2]) -> Vec<Value> {
    sides.into_iter().chain(instance.kill_and_gen(block).into_iter().flatten()).collect()
}

/// For each block its points, a stretch at a time, as the table may be given up long before its end.
fn rows(instance: Instance<'_>) -> impl Iterator<Item = Vec<(Point, [Value; 2])>> {
    const STRETCH: usize = 1_024;
    let (blocks, end) = (instance.program.cfg.ids(), instance.program.cfg.blocks.len_idx());
    let stretches = blocks.step_by(STRETCH).map(move |first| ids(first..end).truncated(STRETCH));
    stretches.flat_map(move |stretch| instance.in_each_context(stretch))
}
