//! Values and transfer functions as a lecture writes them: kill and gen are filled in, and empty
//! sets are dropped.

mod rules;

use super::{Meter, Report};
use crate::analyses::{Family, Function, Instance, Sets, Value};
use crate::cfg::{BlockId, Call, EdgeKind};
use crate::dataflow::{Analysis, Rule, Way};
use crate::lattice::{Bit, BitSet, Combine};
use crate::syntax::RoutineId;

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
            Family::Sets(sets) => {
                let routine = self.instance.cfg().routine_of(blocks[0]);
                return match sets.function(blocks) {
                    Function::Rule(rule) => self.kill_and_gen(sets, rule, [routine; 2], argument),
                    Function::Steps(steps) => {
                        self.instance = self.instance.seen_from(routine);
                        self.by_rules(sets, &steps, argument)
                    }
                };
            }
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

    /// What goes into a procedure.
    pub fn enter(&mut self, call: &Call, argument: Formula) -> Report<Formula> {
        if let Some(sets) = self.instance.sets()
            && let Some(rule) = sets.call_rule(call, Way::Into)
        {
            return self.kill_and_gen(sets, rule, [call.caller, call.callee], Some(argument));
        }
        let (cfg, terms) = (self.instance.cfg(), &self.instance.cfg().terms);
        let passed =
            cfg.passed(call).map(|(x, a)| format!("{} ↦ {}", terms.name(x), terms.show(a)));
        let text = application("call", &argument.text, passed.collect());
        self.meter.pass(text).map(Formula::atom)
    }

    /// What is made of the values that come round a procedure and through it.
    pub fn leave(&mut self, call: &Call, round: Formula, through: Formula) -> Report<Formula> {
        if let Some(sets) = self.instance.sets()
            && let [Some(around), Some(out)] =
                [Way::Around, Way::Out].map(|way| sets.call_rule(call, way))
        {
            let ways = [(around, call.caller, round), (out, call.callee, through)];
            let both = ways.map(|(rule, from, set)| {
                self.kill_and_gen(sets, rule, [from, call.caller], Some(set))
            });
            let union = if self.bits.is_some() { "|" } else { "∪" };
            return Ok(Formula::of(union, both.into_iter().collect::<Report<_>>()?));
        }
        let name = |x| self.instance.cfg().terms.name(x);
        let copies =
            call.copies().map(|copy| format!("{} ↦ {}", name(copy.target), name(copy.result)));
        let text =
            application("return", &format!("{}, {}", round.text, through.text), copies.collect());
        self.meter.pass(text).map(Formula::atom)
    }

    /// The argument is a set of the first routine, and the result one of the second.
    fn kill_and_gen(
        &mut self,
        sets: &dyn Sets,
        mut rule: Rule<Bit>,
        [from, to]: [RoutineId; 2],
        argument: Option<Formula>,
    ) -> Report<Formula> {
        let (as_bits, instance) = (self.bits.is_some(), self.instance);
        if !as_bits {
            let seen =
                |routine, bits| sets.bits(&instance.seen_from(routine).visible(&sets.value(bits)));
            (rule.killed, rule.generated) = (seen(from, rule.killed), seen(to, rule.generated));
        }
        let mut conditional = Vec::new();
        if let Some(argument) = &argument {
            for (premises, facts) in rule.conditional() {
                conditional.push(self.conditional(
                    sets,
                    argument.clone(),
                    premises,
                    facts,
                    [from, to],
                )?);
            }
        }
        self.instance = instance.seen_from(to);
        let Some(mut survivors) = argument else { return self.value(&sets.value(rule.generated)) };
        if !rule.killed.is_empty() {
            self.instance = instance.seen_from(from);
            let killed = self.value(&sets.value(rule.killed))?.text;
            let minus = if as_bits { "& ~" } else { "\\ " };
            survivors = Formula::compound(format!("{} {minus}{killed}", survivors.operand()));
        }
        self.instance = instance.seen_from(to);
        let mut parts = vec![survivors];
        if !rule.generated.is_empty() {
            parts.insert(usize::from(!as_bits), self.value(&sets.value(rule.generated))?);
        }
        parts.extend(conditional);
        Ok(Formula::of(if as_bits { "|" } else { "∪" }, parts))
    }

    /// `{a} if x ∈ S`, which is empty otherwise.
    fn conditional(
        &mut self,
        sets: &dyn Sets,
        argument: Formula,
        premises: &BitSet<Bit>,
        facts: BitSet<Bit>,
        [from, to]: [RoutineId; 2],
    ) -> Report<Formula> {
        let argument = self.meter.pass(argument.operand())?;
        let mut set = |routine, bits| {
            self.instance = self.instance.seen_from(routine);
            Ok(self.value(&sets.value(bits))?.text)
        };
        let (facts, all) = (set(to, facts)?, set(from, premises.clone())?);
        let none = set(from, premises.emptied())?;
        let condition = match Vec::from_iter(premises.iter())[..] {
            _ if self.bits.is_some() => format!("({argument} & {all}) ≠ {none}"),
            [one] => format!("{} ∈ {argument}", sets.show(self.instance.program, one)),
            _ => format!("{argument} ∩ {all} ≠ {none}"),
        };
        Ok(Formula::compound(format!("{facts} if {condition}")))
    }

    /// φ(S) of one block, for an analysis whose table shows that.
    pub fn function(&mut self, block: BlockId) -> Report<Option<String>> {
        if !self.instance.description.shows_function() {
            return Ok(None);
        }
        Ok(Some(self.transfer(&[block], Some(Formula::atom("S".into())))?.text))
    }
}

/// `call(σ; x ↦ a)`.
fn application(function: &str, states: &str, bindings: Vec<String>) -> String {
    let separator = if bindings.is_empty() { "" } else { "; " };
    format!("{function}({states}{separator}{})", bindings.join(", "))
}
