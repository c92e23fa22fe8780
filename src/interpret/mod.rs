//! The meaning of a program: it is run one block at a time. Every analysis and every rewrite is
//! tested against this.

mod evaluate;
#[cfg(test)]
mod tests;

use num_bigint::BigInt;

use crate::cfg::{BlockId, BlockKind, EdgeKind, Node, Var};
use crate::ids::{IndexVec, index_vec};
use crate::limits;
use crate::snapshot::Snapshot;
use crate::syntax::{Action, Printed};
use crate::text::{Span, shorten, thousands};
use evaluate::{Cause, Undefined};

#[derive(Clone)]
pub struct Machine<'a> {
    pub snapshot: &'a Snapshot,
    /// `None` until a variable has a value.
    pub store: IndexVec<Var, Option<BigInt>>,
    /// `None` once the program has ended.
    pub next: Option<BlockId>,
    pub steps: u64,
    pub max_steps: u64,
}

/// What ends a run early.
#[derive(Debug, PartialEq, Eq)]
pub struct Failure {
    pub span: Span,
    pub message: String,
    pub help: Option<String>,
}

/// The next word of the input, if there is one.
pub type Input<'a> = &'a mut dyn Iterator<Item = String>;

impl<'a> Machine<'a> {
    pub fn new(snapshot: &'a Snapshot) -> Machine<'a> {
        let cfg = snapshot.cfg();
        let store = index_vec![None; cfg.terms.variables().len()];
        Machine { snapshot, store, next: cfg.graph.init(), steps: 0, max_steps: limits::RUN_STEPS }
    }

    /// Runs the next block, and gives the line that it prints, if any.
    pub fn step(&mut self, input: Input) -> Result<Option<String>, Failure> {
        let Some(block) = self.next else { return Ok(None) };
        let snapshot = self.snapshot;
        let fail = |message: String, help: Option<&str>| Failure {
            span: snapshot.span(block),
            message,
            help: help.map(Into::into),
        };
        if self.steps == self.max_steps {
            let message = format!(
                "the program has not ended at the limit of {} steps",
                thousands(self.steps as usize)
            );
            return Err(fail(message, Some("it may loop for ever; if not, raise `--max-steps`")));
        }

        let (mut branch, mut printed) = (EdgeKind::Next, None);
        match *snapshot.cfg().kind(block) {
            BlockKind::Skip => {}
            BlockKind::Assign(x, a) => {
                self.store[x] = Some(self.value(a).map_err(|e| self.explain(block, e))?)
            }
            BlockKind::Read(x) => {
                let word = input.next().ok_or_else(|| {
                    fail(
                        "there is no input left to read".into(),
                        Some("give integers on standard input"),
                    )
                })?;
                self.store[x] = Some(integer(&word).map_err(|message| fail(message, None))?);
            }
            BlockKind::Print(_) => {
                printed = Some(self.line(block).map_err(|e| self.explain(block, e))?)
            }
            BlockKind::Test(b) => {
                branch = if self.truth(b).map_err(|e| self.explain(block, e))? {
                    EdgeKind::True
                } else {
                    EdgeKind::False
                };
            }
            BlockKind::Assert(b) if self.truth(b).map_err(|e| self.explain(block, e))? => {}
            BlockKind::Assert(_) => return Err(fail("this assertion fails".into(), None)),
            BlockKind::Broken => {
                return Err(fail("this statement has a syntax error".into(), None));
            }
        }
        self.steps += 1;
        let edges = snapshot.cfg().graph.outgoing(Node::Block(block));
        self.next = edges.iter().find(|edge| edge.kind == branch).and_then(|edge| edge.to.block());
        Ok(printed)
    }

    fn line(&self, block: BlockId) -> Result<String, Undefined> {
        let cfg = self.snapshot.cfg();
        let mut values = cfg.evaluated(block).iter();
        let mut words = Vec::new();
        if let Some(Action::Print(items)) = cfg.action(&self.snapshot.syntax, block) {
            for item in items {
                match item {
                    Printed::Text(text) => words.push(unescape(text)),
                    Printed::Value(_) => words.extend(
                        values.next().map(|&a| self.value(a)).transpose()?.map(|n| n.to_string()),
                    ),
                }
            }
        }
        Ok(words.join(" "))
    }

    fn explain(&self, block: BlockId, Undefined(term, cause): Undefined) -> Failure {
        let cfg = self.snapshot.cfg();
        let (message, help) = match cause {
            Cause::Unassigned => {
                let name = cfg.terms.show(term);
                let help = format!("assign it first, or give it one at the start: `{name}=5`");
                (format!("`{name}` has no value"), Some(help))
            }
            Cause::DivisionByZero => ("division by zero".into(), None),
            Cause::TooLarge => (too_large(), None),
        };
        let occurrence = cfg.occurrences(&self.snapshot.syntax, block, term).first().copied();
        Failure {
            span: occurrence.map_or(self.snapshot.span(block), |occurrence| occurrence.span),
            message,
            help,
        }
    }
}

/// A backslash escapes a quote or a backslash, and stands for itself before anything else.
fn unescape(text: &str) -> String {
    let mut characters = text.chars().peekable();
    std::iter::from_fn(|| match characters.next()? {
        '\\' => characters.next_if(|c| matches!(c, '"' | '\\')).or(Some('\\')),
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
