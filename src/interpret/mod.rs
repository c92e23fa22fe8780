//! The meaning of a program: it is run one block at a time. Every analysis and every rewrite is
//! tested against this.

mod evaluate;
mod frames;
#[cfg(test)]
mod tests;
mod work;

use std::collections::BTreeMap;

use fastrand::Rng;
use num_bigint::BigInt;

use crate::cfg::{BlockId, BlockKind, EdgeKind, Node, Term, Var};
use crate::ids::{IndexVec, index_vec};
use crate::lattice::BitSet;
use crate::limits;
use crate::snapshot::Snapshot;
use crate::syntax::{Action, Notation, Printed};
use crate::text::{Span, count, shorten, thousands};
use evaluate::{Cause, Undefined};
use frames::Frame;

#[derive(Clone)]
pub struct Machine<'a> {
    pub snapshot: &'a Snapshot,
    /// `None` until a variable has a value.
    pub store: IndexVec<Var, Option<BigInt>>,
    /// By array and index. All the other cells hold 0.
    pub cells: BTreeMap<(Var, BigInt), BigInt>,
    /// The calls that have not returned, the newest last.
    pub frames: Vec<Frame<'a>>,
    /// How many values they keep.
    saved: usize,
    /// For each variable that a return has left with no value, the result that had none.
    emptied: IndexVec<Var, Option<Var>>,
    /// `None` once the program has ended.
    pub next: Option<BlockId>,
    /// What a `return` has ended it with.
    pub result: Option<BigInt>,
    /// It chooses the unknown values.
    pub chance: Rng,
    pub steps: u64,
    /// In the units of `work.rs`.
    work: u64,
    pub max_steps: u64,
}

/// What ends a run early.
#[derive(Debug, PartialEq, Eq)]
pub struct Failure {
    pub span: Span,
    pub message: String,
    pub help: Option<String>,
    pub lacks: Option<Lack>,
}

/// What the user could have given, so that a run would go on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Lack {
    Value(Var),
    Input,
}

/// The next word of the input, if there is one.
pub type Input<'a> = &'a mut dyn Iterator<Item = String>;

impl<'a> Machine<'a> {
    pub fn new(snapshot: &'a Snapshot) -> Machine<'a> {
        let cfg = snapshot.cfg();
        let store =
            cfg.terms.variables().map(|x| cfg.zeroed.contains(x).then_some(BigInt::ZERO)).collect();
        Machine {
            snapshot,
            store,
            cells: BTreeMap::new(),
            frames: Vec::new(),
            emptied: index_vec![None; cfg.terms.variables().len()],
            saved: 0,
            result: None,
            chance: Rng::with_seed(0),
            next: cfg.graph.init(),
            steps: 0,
            work: 0,
            max_steps: limits::RUN_STEPS,
        }
    }

    /// Gives a variable its value at the start. An array is filled from index 0.
    pub fn give(&mut self, x: Var, mut values: Vec<BigInt>) -> Result<(), String> {
        let cfg = self.snapshot.cfg();
        let (name, given) = (cfg.terms.name(x), count(values.len(), "value"));
        if !cfg.arrays.contains(x) {
            if values.len() > 1 {
                return Err(format!("`{name}` is no array, but is given {given}"));
            }
            self.store[x] = values.pop();
            return Ok(());
        }
        for (index, value) in values.into_iter().enumerate() {
            let too_many =
                |_| format!("`{name}` has {}, but is given {given}", count(index, "cell"));
            self.cells.insert(self.cell(x, index.into()).map_err(too_many)?, value);
        }
        Ok(())
    }

    /// The variables that can be named at the next block, or after the end.
    pub fn visible(&self) -> BitSet<Var> {
        let cfg = self.snapshot.cfg();
        match self.next {
            Some(next) => cfg.visible(cfg.routine_of(next)),
            None => cfg.visible(cfg.main).without(&cfg.call_values()),
        }
    }

    /// Runs the next block, and gives the line that it prints, if any.
    pub fn step(&mut self, input: Input) -> Result<Option<String>, Failure> {
        let Some(block) = self.next else { return Ok(None) };
        let snapshot = self.snapshot;
        let fail = |message: String, help: Option<&str>| Failure {
            span: snapshot.span(block),
            message,
            help: help.map(Into::into),
            lacks: None,
        };
        if self.is_at_limit() {
            let most = thousands(self.max_steps as usize);
            let mut message = format!("the program has not ended at the limit of {most} steps");
            if self.steps < self.max_steps {
                message += ", where a step with large numbers or many operations counts as several";
            }
            return Err(fail(message, Some("it may loop for ever; if not, raise `--max-steps`")));
        }

        if self.cells.len() > limits::RUN_CELLS {
            let most = thousands(limits::RUN_CELLS);
            return Err(fail(format!("the arrays are past their limit of {most} cells"), None));
        }
        if snapshot.cfg().is_broken(block) {
            return Err(fail("this statement has a syntax error".into(), None));
        }

        let (next, printed) = self.execute(block, input).map_err(|e| self.explain(block, e))?;
        self.steps += 1;
        self.next = next;
        match next {
            Some(next) => {
                snapshot.cfg().declared_between(block, next).iter().for_each(|&x| self.renew(x))
            }
            None => self.end(),
        }
        Ok(printed)
    }

    /// After a `halt` in a procedure, the store is the program's own again.
    fn end(&mut self) {
        while !self.frames.is_empty() {
            self.pop_frame();
        }
        let cfg = self.snapshot.cfg();
        if let Some(value) = cfg.routines[cfg.main].value.filter(|_| self.result.is_none()) {
            self.result = self.store[value].clone();
        }
    }

    /// Gives the next block, and the line that is printed.
    fn execute(
        &mut self,
        block: BlockId,
        input: Input,
    ) -> Result<(Option<BlockId>, Option<String>), Undefined> {
        let cfg = self.snapshot.cfg();
        let along = |kind: EdgeKind| {
            let mut edges = cfg.graph.outgoing(Node::Block(block)).iter();
            edges.find(|edge| edge.kind == kind).and_then(|edge| edge.to.block())
        };
        match *cfg.kind(block) {
            BlockKind::Entry | BlockKind::CallReturn(_) => {}
            BlockKind::Call(call) => return Ok((Some(self.enter(&cfg.calls[call], input)?), None)),
            BlockKind::Exit => return Ok((self.leave(), None)),
            BlockKind::Skip | BlockKind::Jump | BlockKind::Broken => {}
            BlockKind::Return(a) => self.result = Some(self.value(a, input)?),
            BlockKind::Assign(x, a) => self.store[x] = Some(self.value(a, input)?),
            BlockKind::Read(x) => self.store[x] = Some(self.value(Term::Input, input)?),
            BlockKind::Store(array, [index, a]) => {
                let place = self.value(index, input)?;
                let cell = self.cell(array, place).map_err(|cause| Undefined(index, cause))?;
                let value = self.value(a, input)?;
                self.cells.insert(cell, value);
            }
            BlockKind::Print(_) => {
                return Ok((along(EdgeKind::Next), Some(self.line(block, input)?)));
            }
            BlockKind::Test(b) if self.truth(b, input)? => {
                return Ok((along(EdgeKind::True), None));
            }
            BlockKind::Test(_) => return Ok((along(EdgeKind::False), None)),
            BlockKind::Assert(b) if self.truth(b, input)? => {}
            BlockKind::Assert(b) => return Err(Undefined(b, Cause::Refuted)),
        }
        Ok((along(EdgeKind::Next), None))
    }

    fn line(&mut self, block: BlockId, input: Input) -> Result<String, Undefined> {
        let cfg = self.snapshot.cfg();
        let mut values = cfg.evaluated(block).iter();
        let (mut line, mut separator) = (String::new(), "");
        let syntax = &self.snapshot.syntax;
        let Some(Action::Print(items)) = cfg.action(syntax, block) else { return Ok(line) };
        for item in items {
            line += if *item == Printed::Join { "" } else { separator };
            separator = " ";
            match item {
                Printed::Join => separator = "",
                Printed::Text(text) => {
                    self.work += 1 + text.len() as u64 / 16;
                    line += &unescape(text, syntax.notation);
                }
                Printed::Value(_) => {
                    let value = values.next().map(|&a| self.value(a, input)).transpose()?;
                    self.work += value.as_ref().map_or(0, work::conversion);
                    line.extend(value.map(|n| n.to_string()));
                }
            }
        }
        Ok(line)
    }

    fn explain(&self, block: BlockId, Undefined(term, cause): Undefined) -> Failure {
        let cfg = self.snapshot.cfg();
        let mut lacks = matches!(cause, Cause::NoInput).then_some(Lack::Input);
        let (message, help) = match cause {
            Cause::Unassigned => {
                let name = cfg.terms.show(term);
                let help = match term {
                    Term::Variable(x) if let Some(result) = self.emptied[x] => {
                        match cfg.terms.name(result) {
                            _ if cfg.is_returned(result) => {
                                "the procedure has come to its end without a `return`".into()
                            }
                            own => format!(
                                "it is copied from `{own}`, which its procedure has not assigned"
                            ),
                        }
                    }
                    Term::Variable(x)
                        if cfg.terms.variable(&name) != Some(x) || cfg.temporaries.contains(x) =>
                    {
                        "assign it first".into()
                    }
                    _ => {
                        lacks = cfg.terms.variable(&name).map(Lack::Value);
                        format!("assign it first, or give it one at the start: `{name}=5`")
                    }
                };
                (format!("`{name}` has no value"), Some(help))
            }
            Cause::DivisionByZero => ("division by zero".into(), None),
            Cause::TooLarge => (too_large(), None),
            Cause::OutOfBounds(array, size, index) => {
                let (name, index) =
                    (cfg.terms.name(array), shorten(&index.to_string(), 40).into_owned());
                let help =
                    format!("`{name}` is declared with the size {size}, and its first index is 0");
                (format!("the index {index} is outside `{name}`"), Some(help))
            }
            Cause::Refuted => {
                let (message, help) = match cfg.is_assumption(block) {
                    true => (
                        "the inputs of this run are outside this assumption",
                        Some("run it with other inputs".into()),
                    ),
                    false => ("this assertion fails", None),
                };
                return Failure {
                    span: self.snapshot.span(block),
                    message: message.into(),
                    help,
                    lacks,
                };
            }
            Cause::TooDeep => {
                let message = match self.frames.len() == limits::RUN_FRAMES {
                    true => format!(
                        "calls are nested past the limit of {}",
                        thousands(limits::RUN_FRAMES)
                    ),
                    false => format!(
                        "the calls that have not returned keep more than the limit of {} values",
                        thousands(limits::RUN_SAVED)
                    ),
                };
                let help = Some("the recursion may never end: check its base case".into());
                return Failure { span: self.snapshot.span(block), message, help, lacks };
            }
            Cause::NoChoice => ("the first bound is greater than the second".into(), None),
            Cause::NoInput => (
                "there is no input left to read".into(),
                Some("give integers on standard input".into()),
            ),
            Cause::BadInput(message) => (message, None),
        };
        let occurrence = cfg.occurrences(&self.snapshot.syntax, block, term).first().copied();
        Failure {
            span: occurrence.map_or(self.snapshot.span(block), |occurrence| occurrence.span),
            message,
            help,
            lacks,
        }
    }
}

/// A backslash escapes a quote or a backslash. C and Python have `\n` and `\t` too. Before anything
/// else it stands for itself.
pub fn unescape(text: &str, notation: Notation) -> String {
    let has_more = matches!(notation, Notation::C | Notation::Python);
    let mut characters = text.chars().peekable();
    let escaped = |c| match c {
        '"' | '\\' => Ok(c),
        '\'' if has_more => Ok(c),
        'n' if has_more => Ok('\n'),
        't' if has_more => Ok('\t'),
        _ => Err(c),
    };
    std::iter::from_fn(|| match characters.next()? {
        '\\' => characters.next_if_map(escaped).or(Some('\\')),
        c => Some(c),
    })
    .collect()
}

/// Reads an integer as a user types it.
pub fn integer(word: &str) -> Result<BigInt, String> {
    let digits = word.strip_prefix(['-', '+']).unwrap_or(word);
    // Parsing takes quadratic time, and each digit is worth more than three bits.
    if digits.len() as u64 > limits::RUN_BITS / 3 {
        return Err(too_large());
    }
    match word.parse::<BigInt>() {
        Ok(n) if n.bits() > limits::RUN_BITS => Err(too_large()),
        Ok(n) if digits.bytes().all(|digit| digit.is_ascii_digit()) => Ok(n),
        _ => Err(format!("the input `{}` is not an integer", shorten(word, 40))),
    }
}

fn too_large() -> String {
    format!("this number is past the limit of {} bits", thousands(limits::RUN_BITS as usize))
}
