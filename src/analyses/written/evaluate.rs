//! What the right side of a rule comes to at one place.

use super::place::Place;
use super::universe::Facts;
use crate::syntax::annotations::rules::tree::{Comparison, Condition, Set, SetOperator};

impl Place<'_> {
    /// `inflow` is S.
    pub fn value(&self, set: &Set, inflow: &Facts) -> Facts {
        match set {
            Set::Inflow => inflow.clone(),
            Set::Leaf(leaf) => self.leaf(*leaf),
            Set::Operation(operator, sides) => {
                apply(*operator, self.value(&sides[0], inflow), &self.value(&sides[1], inflow))
            }
            Set::If(condition, branches) => {
                self.value(&branches[usize::from(!self.holds(condition, inflow))], inflow)
            }
        }
    }

    pub fn holds(&self, condition: &Condition, inflow: &Facts) -> bool {
        match condition {
            Condition::Compare(comparison, [left, right]) => {
                compare(*comparison, self.value(left, inflow), &self.value(right, inflow))
            }
            Condition::Block(property) => self.has(*property),
            Condition::Not(operand) => !self.holds(operand, inflow),
            Condition::And(both) => both.iter().all(|own| self.holds(own, inflow)),
            Condition::Or(both) => both.iter().any(|own| self.holds(own, inflow)),
        }
    }

    /// With all worked out that does not depend on S, as an equation shows it.
    pub fn simplified(&self, set: &Set) -> Set<Facts> {
        let both = |[left, right]: &[Set; 2]| [self.simplified(left), self.simplified(right)];
        match set {
            Set::Inflow => Set::Inflow,
            Set::Leaf(leaf) => Set::Leaf(self.leaf(*leaf)),
            Set::Operation(operator, sides) => match (*operator, both(sides)) {
                (_, [Set::Leaf(left), Set::Leaf(right)]) => {
                    Set::Leaf(apply(*operator, left, &right))
                }
                (SetOperator::Intersection, [_, empty]) if is_empty(&empty) => empty,
                (_, [left, empty]) if is_empty(&empty) => left,
                (SetOperator::Union, [empty, right]) if is_empty(&empty) => right,
                (_, [empty, _]) if is_empty(&empty) => empty,
                (_, sides) => Set::Operation(*operator, sides.into()),
            },
            Set::If(condition, branches) => match (self.decided(condition), both(branches)) {
                (Decided::Known(true), [branch, _]) | (Decided::Known(false), [_, branch]) => {
                    branch
                }
                (Decided::Open(_), [branch, same]) if branch == same => branch,
                (Decided::Open(condition), branches) => Set::If(condition.into(), branches.into()),
            },
        }
    }

    fn decided(&self, condition: &Condition) -> Decided {
        use Decided::{Known, Open};
        match condition {
            Condition::Compare(how, sides) => {
                match sides.each_ref().map(|set| self.simplified(set)) {
                    [Set::Leaf(left), Set::Leaf(right)] => Known(compare(*how, left, &right)),
                    [empty, _] if is_empty(&empty) && *how != Comparison::Equal => Known(true),
                    sides => Open(Condition::Compare(*how, sides)),
                }
            }
            Condition::Block(property) => Known(self.has(*property)),
            Condition::Not(operand) => match self.decided(operand) {
                Known(truth) => Known(!truth),
                Open(operand) => Open(Condition::Not(operand.into())),
            },
            Condition::And(both) | Condition::Or(both) => {
                let is_or = matches!(condition, Condition::Or(_));
                match both.each_ref().map(|own| self.decided(own)) {
                    [Known(truth), _] | [_, Known(truth)] if truth == is_or => Known(truth),
                    [Known(_), other] | [other, Known(_)] => other,
                    [Open(left), Open(right)] if is_or => Open(Condition::Or([left, right].into())),
                    [Open(left), Open(right)] => Open(Condition::And([left, right].into())),
                }
            }
        }
    }
}

enum Decided {
    Known(bool),
    Open(Condition<Facts>),
}

fn is_empty(set: &Set<Facts>) -> bool {
    matches!(set, Set::Leaf(facts) if facts.is_empty())
}

fn apply(operator: SetOperator, mut left: Facts, right: &Facts) -> Facts {
    match operator {
        SetOperator::Union => _ = left.union(right),
        SetOperator::Intersection => _ = left.intersect(right),
        SetOperator::Difference => left.subtract(right),
    }
    left
}

fn compare(comparison: Comparison, left: Facts, right: &Facts) -> bool {
    match comparison {
        Comparison::Equal => left == *right,
        Comparison::Member | Comparison::Subset => left.without(right).is_empty(),
    }
}
