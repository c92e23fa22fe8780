//! The transfer functions of an analysis whose rules, written in a file, are not kill and gen.

use super::{Formula, Formulas};
use crate::analyses::Sets;
use crate::cfg::BlockId;
use crate::dataflow::Analysis;
use crate::lattice::{Bit, BitSet};
use crate::report::Report;
use crate::syntax::annotations::rules::tree::{self, Comparison, SetOperator};
use crate::text::subscript;

type Set = tree::Set<BitSet<Bit>>;
type Condition = tree::Condition<BitSet<Bit>>;

impl Formulas<'_> {
    /// Each step applied to the result of the one before. `None` is the empty set.
    pub(super) fn by_rules(
        &mut self,
        sets: &dyn Sets,
        steps: &[(BlockId, Vec<Set>)],
        argument: Option<Formula>,
    ) -> Report<Formula> {
        let empty = sets.value(sets.bits(&self.instance.boundary()).emptied());
        let mut formula = argument.map_or_else(|| self.value(&empty), Ok)?;
        let steps = steps.iter().filter(|(_, own)| !own.iter().all(Set::is_inflow));
        for (index, (block, own)) in steps.enumerate() {
            // Writing a formula out for each S would double its length with each block.
            formula = if index > 0 && own.iter().any(|set| set.count(Set::is_inflow) > 1) {
                let label = subscript(self.instance.cfg().label(*block));
                Formula::atom(self.meter.pass(format!("φ{label}({})", formula.text))?)
            } else {
                own.iter().try_fold(formula, |inflow, set| self.set(sets, set, &inflow))?
            };
        }
        Ok(formula)
    }

    fn set(&mut self, sets: &dyn Sets, set: &Set, inflow: &Formula) -> Report<Formula> {
        Ok(match set {
            Set::Inflow => {
                self.meter.add(inflow.text.len())?;
                inflow.clone()
            }
            Set::Leaf(facts) => self.value(&sets.value(facts.clone()))?,
            Set::Operation(operator, sides) => {
                let sign = match (operator, self.bits.is_some()) {
                    (SetOperator::Union, false) => "∪ ",
                    (SetOperator::Intersection, false) => "∩ ",
                    (SetOperator::Difference, false) => "\\ ",
                    (SetOperator::Union, true) => "| ",
                    (SetOperator::Intersection, true) => "& ",
                    (SetOperator::Difference, true) => "& ~",
                };
                let [left, right] = self.both(sets, sides, inflow)?.map(Formula::operand);
                Formula::compound(format!("{left} {sign}{right}"))
            }
            Set::If(condition, branches) => {
                let condition = self.condition(sets, condition, inflow)?.text;
                let [yes, no] = self.both(sets, branches, inflow)?;
                let yes = if matches!(branches[0], Set::If(..)) { yes.operand() } else { yes.text };
                Formula::compound(format!("if {condition} then {yes} else {}", no.text))
            }
        })
    }

    fn both(
        &mut self,
        sets: &dyn Sets,
        [one, other]: &[Set; 2],
        inflow: &Formula,
    ) -> Report<[Formula; 2]> {
        Ok([self.set(sets, one, inflow)?, self.set(sets, other, inflow)?])
    }

    fn condition(
        &mut self,
        sets: &dyn Sets,
        condition: &Condition,
        inflow: &Formula,
    ) -> Report<Formula> {
        Ok(match condition {
            Condition::Compare(how, sides) => self.comparison(sets, (*how, true), sides, inflow)?,
            Condition::Not(operand) => match &**operand {
                Condition::Compare(how, sides) => {
                    self.comparison(sets, (*how, false), sides, inflow)?
                }
                _ => {
                    Formula::atom(format!("not ({})", self.condition(sets, operand, inflow)?.text))
                }
            },
            Condition::Block(property) => Formula::atom(property.name().into()),
            Condition::And(both) | Condition::Or(both) => {
                let word = if matches!(condition, Condition::And(_)) { "and" } else { "or" };
                let each = both.iter().map(|own| self.condition(sets, own, inflow));
                Formula::of(word, each.collect::<Report<_>>()?)
            }
        })
    }

    fn comparison(
        &mut self,
        sets: &dyn Sets,
        (how, holds): (Comparison, bool),
        sides: &[Set; 2],
        inflow: &Formula,
    ) -> Report<Formula> {
        let [left, right] = self.both(sets, sides, inflow)?.map(Formula::operand);
        let member = match &sides[0] {
            Set::Leaf(facts) if how == Comparison::Member && self.bits.is_none() => {
                facts.iter().next().filter(|_| facts.iter().nth(1).is_none())
            }
            _ => None,
        };
        Ok(Formula::atom(match (member.map(|fact| sets.show(self.instance.program, fact)), how) {
            (Some(fact), _) => format!("{fact} {} {right}", if holds { "∈" } else { "∉" }),
            (None, Comparison::Equal) => {
                format!("{left} {} {right}", if holds { "=" } else { "≠" })
            }
            (None, _) if holds => format!("{left} ⊆ {right}"),
            (None, _) => format!("not ({left} ⊆ {right})"),
        }))
    }
}
