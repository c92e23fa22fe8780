//! `run`.

use std::io::{BufRead, IsTerminal, stdin};
use std::time::Instant;

use indexmap::IndexMap;
use num_bigint::BigInt;
use serde_json::json;

use super::arguments::{Format, Run};
use super::files::{self, Source};
use super::show::too_large;
use super::{Failure, Outcome, excerpt, terminal};
use crate::cfg::BlockId;
use crate::interpret::{Machine, integer};
use crate::limits;
use crate::report::{Meter, TooLarge};
use crate::snapshot::Options;
use crate::syntax::lex::token::{continues_name, plain};

pub fn run(Run { file, inputs, trace, seed, max_steps, format }: Run) -> Outcome {
    let inputs: Vec<(String, Vec<BigInt>)> =
        inputs.iter().map(|input| binding(input)).collect::<Outcome<_>>()?;
    let source = files::read_program(&file, Options::default())?;
    let (snapshot, cfg) = (&source.snapshot, source.snapshot.cfg());
    let mut machine = Machine::new(snapshot);
    machine.max_steps = max_steps;
    machine.chance.seed(seed);
    let mut log = Log {
        source: &source,
        is_json: format == Format::Json,
        unused: Vec::new(),
        output: Vec::new(),
        trace: Vec::new(),
        meter: Meter::default(),
    };
    for (name, values) in inputs {
        match cfg.terms.variable(&name) {
            Some(x) => machine.give(x, values).map_err(terminal::refuse)?,
            None => {
                terminal::note(&format!("note: the program has no variable `{name}`\n"));
                let values = Vec::from_iter(values.iter().map(BigInt::to_string));
                log.unused.push((name, values.join(",")));
            }
        }
    }

    let lines = stdin().lock().split(b'\n').map_while(Result::ok);
    let mut input = lines.flat_map(|line| {
        String::from_utf8_lossy(&line).split_whitespace().map(String::from).collect::<Vec<_>>()
    });
    let is_interactive = stdin().is_terminal();
    let (mut failure, mut closed_at) = (None, None);
    while let (Some(block), None) = (machine.next, &failure) {
        // After `| head` only the exit status is wanted, and nobody waits long for that.
        if terminal::is_closed()
            && closed_at.get_or_insert_with(Instant::now).elapsed().as_secs()
                >= limits::UNREAD_RUN_SECONDS
        {
            let message = format!(
                "the program has not ended at the limit of {} seconds after its output was closed",
                limits::UNREAD_RUN_SECONDS
            );
            return Err(too_large(&source, TooLarge(message)));
        }
        if is_interactive && cfg.reads_input(block) {
            terminal::note(&format!("{}? ", cfg.defined(block).map_or("", |x| cfg.terms.name(x))));
        }
        match machine.step(&mut input) {
            Ok(printed) => {
                trace.then(|| log.step(block, &machine)).transpose()?;
                printed.map(|line| log.printed(line)).transpose()?;
            }
            Err(cause) => failure = Some(cause),
        }
    }

    if log.is_json {
        let mut result = format!(
            "{{\"output\": [{}], \"store\": {}, \"steps\": {}",
            log.output.join(", "),
            json!(log.store(&machine)),
            machine.steps
        );
        result.extend(machine.result.iter().map(|n| format!(", \"result\": \"{n}\"")));
        result.extend(trace.then(|| format!(",\n \"trace\": [{}]", log.trace.join(",\n  "))));
        result.extend(failure.iter().map(|cause| format!(",\n \"error\": {}", json!({"message": cause.message, "line": snapshot.syntax.lines().line(cause.span.start())}))));
        terminal::print_json(&(result + "}\n"))?;
    } else if let Some(result) = &machine.result {
        terminal::print(&format!("{result}\n"))?;
    } else if failure.is_none() && !cfg.ids().any(|block| cfg.is_output(block)) {
        // The result of a program that prints nothing is its store.
        terminal::print(
            &log.store(&machine)
                .iter()
                .map(|(name, value)| format!("{name} = {value}\n"))
                .collect::<String>(),
        )?;
    }
    failure.map_or(Ok(()), |cause| {
        excerpt::failure(&source.name, &snapshot.syntax, &cause).and(Err(Failure::Program))
    })
}

/// `x=5` or `a=3,1,2`.
fn binding(argument: &str) -> Outcome<(String, Vec<BigInt>)> {
    let parts = argument
        .split_once('=')
        .filter(|(name, _)| !name.is_empty() && name.chars().all(continues_name));
    let (name, value) = parts.ok_or_else(|| {
        terminal::refuse(format!("`{argument}` is not an input: write it like `x=5`"))
    })?;
    let values = value.split(',').map(integer).collect::<Result<_, _>>();
    Ok((plain(name).into(), values.map_err(terminal::refuse)?))
}

/// Prints text as it comes, and keeps JSON for the end.
struct Log<'a> {
    source: &'a Source,
    is_json: bool,
    /// Inputs that the program does not name. They keep their values, as in any store.
    unused: Vec<(String, String)>,
    output: Vec<String>,
    trace: Vec<String>,
    meter: Meter,
}

impl Log<'_> {
    fn printed(&mut self, line: String) -> Outcome {
        self.measure(&line)?;
        if self.is_json {
            self.output.push(json!(line).to_string());
            return Ok(());
        }
        terminal::print(&(line + "\n"))
    }

    fn step(&mut self, block: BlockId, machine: &Machine) -> Outcome {
        let snapshot = &self.source.snapshot;
        let (label, store) = (snapshot.cfg().label(block), self.store(machine));
        if self.is_json {
            let step = json!({"label": label, "store": store}).to_string();
            return self.measure(&step).map(|()| self.trace.push(step));
        }
        let store: Vec<String> =
            store.iter().map(|(name, value)| format!("{name}={value}")).collect();
        self.printed(format!(
            "{label:>4}: {:<24} {{{}}}",
            snapshot.block_text(block),
            store.join(", ")
        ))
    }

    fn measure(&mut self, line: &str) -> Outcome {
        // Keeping a line costs more than its characters.
        self.meter
            .add(line.len() + if self.is_json { size_of::<String>() } else { 1 })
            .map_err(|limit| too_large(self.source, limit))
    }

    /// By name. An array is shown as those of its cells that have been given a value. Only what
    /// can be named at the next block is shown.
    fn store(&self, machine: &Machine) -> IndexMap<String, String> {
        let cfg = self.source.snapshot.cfg();
        let name = |x| cfg.terms.name(x);
        let shown = machine.visible();
        let mut all =
            Vec::from_iter(self.unused.iter().map(|(name, value)| (&**name, None, value.clone())));
        for (x, value) in machine.store.iter_enumerated().filter(|&(x, _)| shown.contains(x)) {
            all.extend(value.as_ref().map(|value| (name(x), None, value.to_string())));
        }
        let cells = machine.cells.iter().filter(|((a, _), _)| shown.contains(*a));
        all.extend(cells.map(|((a, i), value)| (name(*a), Some(i), value.to_string())));
        all.sort_by_key(|&(name, index, _)| (name, index));
        let entry = |(name, index, value): (&str, Option<&BigInt>, String)| {
            (index.map_or(name.into(), |index| format!("{name}[{index}]")), value)
        };
        all.into_iter().map(entry).collect()
    }
}
