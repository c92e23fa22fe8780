//! A run in an editor, as `docs/protocol.md` describes it: what it asks for, what it prints, and the
//! store at each of its first steps.

mod inputs;
mod moments;
mod output;

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use crate::analyses::Description;
use crate::cfg::Var;
use crate::interpret::{Failure, Lack, Machine};
use crate::limits;
use crate::snapshot::Snapshot;
use crate::text::{Span, thousands};
use moments::{Moments, Recorder};
use output::Output;

/// What the user has typed.
#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub struct Given {
    /// By the names of variables.
    pub inputs: BTreeMap<String, String>,
    /// The numbers that `read` takes.
    pub read: String,
    pub seed: u64,
    pub max_steps: Option<u64>,
}

pub struct Run<'a> {
    machine: Machine<'a>,
    given: Given,
    unread: std::vec::IntoIter<String>,
    /// Why the inputs cannot be taken.
    complaint: Option<(Var, String)>,
    failure: Option<Failure>,
    output: Output,
    recorder: Recorder<'a>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
enum Status {
    Ended,
    Failed,
    /// For an input.
    Waiting,
    /// It has taken the steps that were asked for.
    Paused,
}

/// `R` is a range in the terms of the protocol.
#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Report<R> {
    inputs: Vec<inputs::Input>,
    reads_input: bool,
    is_random: bool,
    status: Status,
    message: Option<String>,
    range: Option<R>,
    /// The input that it waits for, unless that is a number to read.
    lacks: Option<String>,
    steps: u64,
    result: Option<String>,
    #[serde(flatten)]
    output: Output,
    #[serde(flatten)]
    moments: Moments,
}

impl<'a> Run<'a> {
    /// The error is for the user.
    pub fn start(
        snapshot: &'a Snapshot,
        analysis: Option<&'a Description>,
        given: Given,
    ) -> Result<Run<'a>, String> {
        if snapshot.has_errors() {
            return Err("the program has errors: mend them first".into());
        }
        let mut machine = Machine::new(snapshot);
        machine.chance.seed(given.seed);
        Ok(Run {
            complaint: inputs::give(&mut machine, &given.inputs).err(),
            unread: Vec::from_iter(inputs::words(&given.read).map(String::from)).into_iter(),
            recorder: Recorder::new(snapshot, analysis),
            failure: None,
            output: Output::default(),
            machine,
            given,
        })
    }

    /// Takes so few steps that nobody waits for them, and tells whether more are to be taken.
    pub fn go_on(&mut self) -> bool {
        const SLICE: u64 = 250;
        let end = self.machine.weighted_steps() + SLICE;
        while self.step() {
            if self.machine.weighted_steps() >= end {
                return true;
            }
        }
        false
    }

    fn step(&mut self) -> bool {
        let is_stuck =
            self.complaint.is_some() || self.failure.is_some() || self.machine.is_at_limit();
        let last = self.given.max_steps.unwrap_or(u64::MAX);
        let Some(block) = self.machine.next.filter(|_| !is_stuck && self.machine.steps < last)
        else {
            return false;
        };
        if self.machine.steps < limits::RUN_SHOWN as u64 {
            self.recorder.record(&self.machine, self.output.len());
        }
        match self.machine.step(&mut self.unread) {
            Ok(printed) => {
                self.output.extend(printed);
                self.recorder.latest = Some(block);
            }
            Err(failure) => self.failure = Some(failure),
        }
        true
    }

    pub fn report<R>(mut self, range: impl Fn(Span) -> R) -> Report<R> {
        self.recorder.record(&self.machine, self.output.len());
        let (snapshot, cfg) = (self.machine.snapshot, self.machine.snapshot.cfg());
        let lacks = match (&self.complaint, &self.failure) {
            (Some((x, _)), _) | (_, Some(Failure { lacks: Some(Lack::Value(x)), .. })) => Some(*x),
            _ => None,
        };
        let (status, message) = self.outcome();
        Report {
            inputs: inputs::asked_for(snapshot, &self.given.inputs, lacks),
            reads_input: cfg.ids().any(|block| cfg.reads_input(block)),
            is_random: self.machine.chance.get_seed() != self.given.seed,
            status,
            message,
            range: self.failure.map(|failure| range(failure.span)),
            lacks: lacks.map(|x| cfg.terms.name(x).into()),
            steps: self.machine.steps,
            result: self.machine.result.as_ref().map(moments::show),
            output: self.output,
            moments: self.recorder.moments,
        }
    }

    fn outcome(&self) -> (Status, Option<String>) {
        let (status, message) = match (&self.complaint, &self.failure) {
            (Some((_, complaint)), _) => (Status::Waiting, complaint.clone()),
            (_, Some(Failure { lacks: Some(Lack::Value(x)), .. })) => {
                let name = self.machine.snapshot.cfg().terms.name(*x);
                (Status::Waiting, format!("the variable `{name}` needs a value at the start"))
            }
            (_, Some(Failure { lacks: Some(Lack::Input), .. })) => {
                (Status::Waiting, "the program needs another number to read".into())
            }
            (_, Some(Failure { message, help: Some(help), .. })) => {
                (Status::Failed, format!("{message}: {help}"))
            }
            (_, Some(Failure { message, .. })) => (Status::Failed, message.clone()),
            _ if self.machine.next.is_none() => return (Status::Ended, None),
            _ if !self.machine.is_at_limit() => return (Status::Paused, None),
            _ => {
                let most = thousands(limits::RUN_STEPS as usize);
                let work = if self.machine.steps < limits::RUN_STEPS { "the work of " } else { "" };
                let message =
                    format!("it has not ended after {work}{most} steps, and may loop for ever");
                (Status::Failed, message)
            }
        };
        (status, Some(message))
    }
}
