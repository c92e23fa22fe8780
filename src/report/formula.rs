//! Values and transfer functions as a lecture writes them: kill and gen are filled in, and empty
//! sets are dropped.

use super::{Meter, Report};
use crate::analyses::{Family, Instance, Sets, Transfer, Value};
use crate::cfg::{BlockId, EdgeKind};
use crate::dataflow::Analysis;
use crate::lattice::{Bit, BitSet, Combine};

#[derive(Clone)]
pub struct Formula {
    pub text: String,
    /// Whether it needs parentheses as an operand.
    is_compound: bool,
}

impl Formula {
    pub fn atom(text: String) -> Formula {
        Formula { text, is_compound: false }
    }

    fn compound(text: String) -> Formula {
        Formula { text, is_compound: true }
    }

    pub fn of(operator: &str, mut operands: Vec<Formula>) -> Formula {
        if operands.len() == 1 {
            return operands.swap_remove(0);
        }
        let operands: Vec<String> = operands.into_iter().map(Formula::operand).collect();
        Formula::compound(operands.join(&format!(" {operator} ")))
    }

    fn operand(self) -> String {
        if self.is_compound { format!("({})", self.text) } else { self.text }
    }
}

/// Writes the formulas of one analysis, and keeps count of their size.
pub struct Formulas<'a> {
    pub instance: Instance<'a>,
    /// If sets are written as bit vectors, what the bits stand for, from left to right.
    pub bits: Option<Vec<Bit>>,
    pub meter: Meter,
}

impl<'a> Formulas<'a> {
    pub fn new(instance: Instance<'a>, as_bits: bool) -> Formulas<'a> {
        let bits = instance.sets().filter(|_| as_bits).map(|sets| sets.order(instance.program));
        Formulas { instance, bits, meter: Meter::default() }
    }

    pub fn value(&mut self, value: &Value) -> Report<Formula> {
        let text = match (&self.bits, self.instance.sets()) {
            (Some(order), Some(sets)) if !order.is_empty() => {
                let bits = sets.bits(value);
                self.meter.pass(
                    order.iter().map(|&bit| if bits.contains(bit) { '1' } else { '0' }).collect(),
                )?
            }
            _ => self.meter.show(self.instance, value)?,
        };
        Ok(Formula::atom(text))
    }

    pub fn join_symbol(&self) -> &'static str {
        match self.bits.as_ref().and(self.instance.sets()).map(|sets| sets.combine()) {
            Some(Combine::Union) => "|",
            Some(Combine::Intersection) => "&",
            None => self.instance.join_symbol(),
        }
    }

    /// φ of a chain of blocks, applied to a formula or to the empty set.
    pub fn transfer(&mut self, blocks: &[BlockId], argument: Option<Formula>) -> Report<Formula> {
        let states = match self.instance.solved.family() {
            Family::Sets(sets) => return self.kill_and_gen(sets, blocks, argument),
            Family::States(states) => states,
        };
        let blocks = self.instance.direction().along(blocks.iter());
        let updates = self.meter.pass(blocks.map(|&block| states.update(block)).collect())?;
        let state = argument.unwrap_or(Formula::atom(String::new()));
        Ok(if updates.is_empty() { state } else { Formula::atom(state.operand() + &updates) })
    }

    /// ψ of an edge out of a test, applied to a formula.
    pub fn edge(&mut self, test: BlockId, kind: EdgeKind, argument: Formula) -> Report<Formula> {
        let Some(states) = self.instance.states() else { return Ok(argument) };
        Ok(Formula::atom(argument.operand() + &self.meter.pass(states.condition(test, kind))?))
    }

    fn kill_and_gen(
        &mut self,
        sets: &dyn Sets,
        blocks: &[BlockId],
        argument: Option<Formula>,
    ) -> Report<Formula> {
        let (rule, as_bits) = (sets.rule(blocks), self.bits.is_some());
        let Some(argument) = argument else { return self.value(&sets.value(rule.generated)) };
        let conditional: Report<Vec<Formula>> = (rule.conditional().into_iter())
            .map(|(premises, facts)| self.conditional(sets, argument.clone(), premises, facts))
            .collect();
        let mut survivors = argument;
        if !rule.killed.is_empty() {
            let killed = self.value(&sets.value(rule.killed))?.text;
            let minus = if as_bits { "& ~" } else { "\\ " };
            survivors = Formula::compound(format!("{} {minus}{killed}", survivors.operand()));
        }
        let mut parts = vec![survivors];
        if !rule.generated.is_empty() {
            parts.insert(usize::from(!as_bits), self.value(&sets.value(rule.generated))?);
        }
        parts.extend(conditional?);
        Ok(Formula::of(if as_bits { "|" } else { "∪" }, parts))
    }

    /// `{a} if x ∈ S`, which is empty otherwise.
    fn conditional(
        &mut self,
        sets: &dyn Sets,
        argument: Formula,
        premises: &BitSet<Bit>,
        facts: BitSet<Bit>,
    ) -> Report<Formula> {
        let argument = self.meter.pass(argument.operand())?;
        let mut set = |bits| Ok(self.value(&sets.value(bits))?.text);
        let (facts, all, none) = (set(facts)?, set(premises.clone())?, set(premises.emptied())?);
        let condition = match Vec::from_iter(premises.iter())[..] {
            _ if self.bits.is_some() => format!("({argument} & {all}) ≠ {none}"),
            [one] => format!("{} ∈ {argument}", sets.show(self.instance.program, one)),
            _ => format!("{argument} ∩ {all} ≠ {none}"),
        };
        Ok(Formula::compound(format!("{facts} if {condition}")))
    }

    /// φ(S) of one block, for an analysis whose table shows that.
    pub fn function(&mut self, block: BlockId) -> Report<Option<String>> {
        if !matches!(self.instance.description.transfer, Transfer::Function) {
            return Ok(None);
        }
        Ok(Some(self.transfer(&[block], Some(Formula::atom("S".into())))?.text))
    }
}
