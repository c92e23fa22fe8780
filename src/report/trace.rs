//! A solver's iteration, as a table with a row for each step.

use serde_json::json;

use super::meter::within_limit;
use super::names::{heading, subscripted};
use super::page::{Part, Text, render, words};
use super::{Format, Meter, Report, TooLarge, json, widening};
use crate::analyses::{Description, Instance, Value};
use crate::cfg::Point;
use crate::dataflow::Phase;
use crate::dataflow::trace::{Item, Method, Step, Trace};
use crate::dataflow::tracer::trace;
use crate::ids::IndexVec;
use crate::limits;
use crate::snapshot::Snapshot;
use crate::text::{count, thousands};

pub fn solve(instance: Instance, method: Method) -> Report<Trace<Value>> {
    let limit = thousands(limits::TRACE_CELLS);
    trace(&within_limit(instance)?, instance.points(), method).ok_or_else(|| {
        TooLarge(format!(
            "the trace would be past its limit of {limit} cells (unknowns times steps)"
        ))
    })
}

pub fn page(snapshot: &Snapshot, analysis: &Description, method: Method, format: Format) -> Report {
    let (instance, mut meter) = (snapshot.instance(analysis), Meter::default());
    let trace = solve(instance, method)?;
    let has_worklist = trace.start.worklist.is_some();
    let mut row = |number: usize,
                   before: &IndexVec<Point, Value>,
                   step: &Step<Value>|
     -> Report<Vec<Text>> {
        let mut row = vec![words(number)];
        row.extend(step.phase.map(|phase| words(if number == 0 { "" } else { phase.name() })));
        row.extend(
            has_worklist
                .then(|| words(step.taken.map_or(String::new(), |taken| item(instance, taken)))),
        );
        for ((point, old), new) in before.iter_enumerated().zip(&step.values) {
            let mut shown = meter.show(instance.seen_at(point), new)?;
            if let Some(phase) = step.phase.filter(|_| step.jumps.iter().any(|j| j.0 == point)) {
                shown = format!("{} {shown}", widening::operator(phase));
            }
            row.push(if old == new { Text::Formula(shown) } else { Text::Changed(shown) });
        }
        if let Some(worklist) = &step.worklist {
            row.push(words(
                meter.pass(
                    worklist
                        .iter()
                        .map(|&waiting| item(instance, waiting))
                        .collect::<Vec<_>>()
                        .join(" "),
                )?,
            ));
        }
        Ok(row)
    };

    let (unit, last) = if has_worklist { ("step", Some("worklist")) } else { ("round", None) };
    let first = [Some(unit), trace.start.phase.map(|_| "phase"), has_worklist.then_some("taken")];
    let unknowns = instance
        .points()
        .ids()
        .map(|point| Text::Formula(subscripted(&analysis.symbol, instance, point)));
    let mut table = vec![
        first.iter().flatten().map(words).chain(unknowns).chain(last.iter().map(words)).collect(),
    ];
    table.push(row(0, &trace.start.values, &trace.start)?);
    for (index, (before, step)) in trace.transitions().enumerate() {
        table.push(row(index + 1, before, step)?);
    }
    let how = format!(
        "solver: {}; order: {}; unknowns: at the {} of each block",
        method.solver.name(),
        method.order.name(),
        trace.unknowns.name()
    );
    let total = format!("{}; * marks a change", count(trace.evaluations(), "evaluation"));
    let mut parts = vec![Part::Heading(heading(instance)), Part::Line(vec![words(how)])];
    parts.extend([Part::Table(table), Part::Line(vec![words(total)])]);
    for (index, step) in trace.steps.iter().enumerate() {
        for sentence in widening::of_step(instance, step) {
            parts.push(Part::Line(vec![words(format!("{unit} {}, {sentence}", index + 1))]));
        }
    }
    parts.extend(widening::of_end(instance, &trace).map(|remark| Part::Line(vec![words(remark)])));
    render(&parts, format)
}

pub fn json(snapshot: &Snapshot, analysis: &Description, method: Method) -> Report {
    let (cfg, instance, mut meter) =
        (snapshot.cfg(), snapshot.instance(analysis), Meter::default());
    let trace = solve(instance, method)?;
    let mut values = |step: &Step<Value>| -> Report {
        let values = step
            .values
            .iter_enumerated()
            .map(|(point, value)| json::value(instance.seen_at(point), value, &mut meter))
            .collect::<Report<Vec<_>>>()?;
        Ok(json::object(
            instance.points().ids().map(|point| instance.points().name(cfg, point)).zip(values),
            ", ",
        ))
    };
    let labels = |item: Item| match item {
        Item::Block(block) => point_in_json(instance, block),
        Item::Edge(from, to) => json!([from, to].map(|point| point_in_json(instance, point))),
    };
    let list = |items: &mut dyn Iterator<Item = Item>| {
        json!(items.map(labels).collect::<Vec<_>>()).to_string()
    };
    let mut steps = Vec::new();
    for step in &trace.steps {
        let mut members =
            vec![("evaluated", list(&mut step.evaluated.iter().copied().map(Item::Block)))];
        members.extend(
            step.taken
                .filter(|taken| matches!(taken, Item::Edge(..)))
                .map(|edge| ("edge", labels(edge).to_string())),
        );
        if let Some(phase) = step.phase {
            let key = if phase == Phase::Ascending { "widened" } else { "narrowed" };
            members.push(("phase", json!(phase.name()).to_string()));
            members.push((key, list(&mut step.jumps.iter().map(|&(head, _)| Item::Block(head)))));
        }
        members.push(("values", values(step)?));
        members.extend(
            step.worklist
                .as_ref()
                .map(|worklist| ("worklist", list(&mut worklist.iter().copied()))),
        );
        steps.push(json::object(members, ", "));
    }
    let members = [
        ("initial", values(&trace.start)?),
        ("steps", format!("[{}]", steps.join(",\n  "))),
        ("evaluations", trace.evaluations().to_string()),
    ];
    Ok(json::object(members, ",\n ") + "\n")
}

/// The number `2`, or in a context the text `"2[9,4]"`.
pub fn point_in_json(instance: Instance, point: Point) -> serde_json::Value {
    let (cfg, points) = (&instance.program.cfg, instance.points());
    match points.context(cfg, point) {
        [] => json!(cfg.label(points.block(point))),
        _ => json!(points.name(cfg, point)),
    }
}

/// `2` or `(1,2)`.
pub fn item(instance: Instance, item: Item) -> String {
    let name = |point| instance.points().name(&instance.program.cfg, point);
    match item {
        Item::Block(point) => name(point),
        Item::Edge(from, to) => format!("({},{})", name(from), name(to)),
    }
}
