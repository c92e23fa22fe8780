//! The table of an analysis: entry, exit, kill and gen for each block.

use serde_json::json;

use super::formula::Formulas;
use super::names::heading;
use super::page::{Part, Text, plain, render, words};
use super::{Format, Meter, Report, edges, json};
use crate::analyses::{Description, Instance, Transfer, Value};
use crate::cfg::{BlockId, Label};
use crate::dataflow::Analysis;
use crate::ids::ids;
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
    let mut formulas = Formulas::new(instance, false);
    formulas.meter = std::mem::take(meter);
    let mut table = vec![header(instance)];
    let cfg = snapshot.cfg();
    let has_edges =
        instance.edges_tell() && cfg.graph.edges().iter().any(|&edge| cfg.test_of(edge).is_some());
    if has_edges {
        table[0].extend(["true edge", "false edge"].map(words));
    }
    for (block, cells) in rows(instance) {
        let text = formulas.meter.pass(snapshot.block_text(block))?;
        let mut row = vec![words(snapshot.cfg().label(block)), Text::Code(text)];
        for cell in &cells {
            row.push(Text::Formula(formulas.value(cell)?.text));
        }
        row.extend(formulas.function(block)?.map(Text::Formula));
        if has_edges {
            let mut branches = edges::branches(instance, block).into_iter();
            for edge in [branches.next(), branches.next()] {
                let told = edge.and_then(|(edge, _)| edges::told(instance, edge));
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
    if matches!(instance.description.transfer, Transfer::Function) {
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
        blocks.push(meter.pass(format!(
            "{{\"label\": {}, \"text\": {text}, \"line\": {line}}}",
            cfg.label(block)
        ))?);
    }
    let mut finals: Vec<Label> =
        cfg.graph.finals().into_iter().map(|block| cfg.label(block)).collect();
    let mut flow: Vec<[Label; 2]> =
        cfg.graph.flow().map(|(from, _, to)| [cfg.label(from), cfg.label(to)]).collect();
    finals.sort_unstable();
    flow.sort_unstable();
    flow.dedup();

    let mut tables = Vec::new();
    for &analysis in analyses {
        let instance = snapshot.instance(analysis);
        let mut table = Vec::new();
        for (block, cells) in rows(instance) {
            meter.add(r#"   "1": {"entry": [], "exit": [], "kill": [], "gen": []},"#.len())?;
            let cells = cells
                .iter()
                .map(|cell| json::value(instance, cell, &mut meter))
                .collect::<Report<Vec<_>>>()?;
            let mut members =
                Vec::from_iter(analysis.columns().iter().map(|c| c.name()).zip(cells));
            for (edge, value) in edges::branches(instance, block) {
                members
                    .extend(edge.kind.name().zip(Some(json::value(instance, &value, &mut meter)?)));
            }
            table.push((cfg.label(block), json::object(members, ", ")));
        }
        tables.push((analysis.key, json::object(table, ",\n   ")));
    }
    let members = [
        ("blocks", format!("[{}]", blocks.join(",\n  "))),
        ("init", json!(cfg.graph.init().map(|block| cfg.label(block))).to_string()),
        ("final", json!(finals).to_string()),
        ("flow", json!(flow).to_string()),
        ("analyses", json::object(tables, ",\n  ")),
    ];
    Ok(json::object(members, ",\n ") + "\n")
}

/// Each block with its cells, a stretch at a time, as the table may be given up long before its end.
fn rows(instance: Instance<'_>) -> impl Iterator<Item = (BlockId, Vec<Value>)> {
    const STRETCH: usize = 1_024;
    let (blocks, end) = (instance.program.cfg.ids(), instance.program.cfg.blocks.len_idx());
    let stretches =
        blocks.clone().step_by(STRETCH).map(move |first| ids(first..end).truncated(STRETCH));
    blocks.zip(stretches.flat_map(move |stretch| instance.entries_and_exits(stretch))).map(
        move |(block, sides)| {
            (
                block,
                sides
                    .into_iter()
                    .chain(instance.kill_and_gen(block).into_iter().flatten())
                    .collect(),
            )
        },
    )
}
