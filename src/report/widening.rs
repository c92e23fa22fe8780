//! What ∇ and Δ do in a trace, in words.

use crate::analyses::{Instance, Value};
use crate::cfg::Point;
use crate::dataflow::trace::{Step, Trace};
use crate::dataflow::{Analysis, Jump, Phase};
use crate::text::shorten;

pub fn operator(phase: Phase) -> char {
    if phase == Phase::Ascending { '∇' } else { 'Δ' }
}

/// A sentence for each head at which the step has a jump.
pub fn of_step(instance: Instance, step: &Step<Value>) -> Vec<String> {
    let sentence = |(head, jump): &(Point, Jump<Value>)| {
        let (phase, label) = (step.phase?, instance.points().name(instance.cfg(), *head));
        Some(format!("{} at {label}: {}", operator(phase), changes(instance, phase, jump)?))
    };
    step.jumps.iter().filter_map(sentence).collect()
}

fn changes(instance: Instance, phase: Phase, jump: &Jump<Value>) -> Option<String> {
    const MOST: usize = 4;
    let states = instance.states()?;
    let plain = if phase == Phase::Ascending { &jump.new } else { &jump.old };
    let Some(variables) = states.differences(instance.program, plain, &jump.result) else {
        return Some("no run gets here after all".into());
    };
    let each = variables.iter().take(MOST).map(|&x| {
        let [old, new, result] = [&jump.old, &jump.new, &jump.result]
            .map(|state| shorten(&states.show_variable(state, x), 40).into_owned());
        let name = instance.cfg().terms.name(x);
        match phase {
            Phase::Ascending => format!("{name} grows from {old} to {new}, and jumps to {result}"),
            Phase::Descending => format!("{name} comes back from {old} to {result}"),
        }
    });
    let more = (variables.len() > MOST).then(|| format!("and {} more", variables.len() - MOST));
    Some(Vec::from_iter(each.chain(more)).join("; "))
}

/// What to say of a trace that does not end at the values of the table.
pub fn of_end(instance: Instance, trace: &Trace<Value>) -> Option<&'static str> {
    let last = &trace.steps.last()?.values;
    let differs = |point: Point| last[point] != instance.at(point, trace.unknowns);
    (instance.widening().is_some() && instance.points().ids().any(differs)).then_some(
        "These values are sound, but not the table's: what widening gives depends on the order. \
         The table has those of round-robin in flow order, for the entries.",
    )
}
