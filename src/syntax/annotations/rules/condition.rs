//! Checks the condition of an `if` in a rule.

use super::errors::{Checked, quote, refuse};
use super::grammar::{Form, Node};
use super::rule::{Scope, operator};
use super::tokens::Sign;
use super::tree::{Comparison, Condition, Kind, Property};

impl Scope<'_> {
    pub(super) fn condition(&self, node: &Node) -> Checked<Condition> {
        let both = |[left, right]: &[Node; 2]| {
            Checked::Ok(Box::new([self.condition(left)?, self.condition(right)?]))
        };
        let property = Property::ALL.into_iter().find(|own| own.name() == &self.text[node.span]);
        match &node.form {
            Form::Word if let Some(property) = property => {
                self.at_block(node.span).map(|()| Condition::Block(property))
            }
            Form::Not(operand) => Ok(Condition::Not(self.condition(operand)?.into())),
            Form::Binary(Sign::And, sides) => both(sides).map(Condition::And),
            Form::Binary(Sign::Or, sides) => both(sides).map(Condition::Or),
            Form::Binary(sign, sides) if operator(*sign).is_none() => self.comparison(*sign, sides),
            _ => refuse(
                node.span,
                format!("{} is not a condition", quote(self.text, node.span)),
                "a condition is written like `x in S`, `vars(a) ⊆ S` or `S ∩ reads = {}`",
            ),
        }
    }

    /// Its sides may have another kind of fact than S has, as in `x in vars(a)`.
    fn comparison(&self, sign: Sign, [left, right]: &[Node; 2]) -> Checked<Condition> {
        let comparison = match sign {
            Sign::In | Sign::NotIn => Comparison::Member,
            Sign::Subset => Comparison::Subset,
            _ => Comparison::Equal,
        };
        let kind = match self.has_inflow(left) || self.has_inflow(right) {
            true => self.over,
            false => self.kind_of(left).or(self.kind_of(right)).unwrap_or(self.over),
        };
        let left = match comparison {
            Comparison::Member => self.fact(left, kind)?,
            Comparison::Equal | Comparison::Subset => self.set(left, kind)?,
        };
        let condition = Condition::Compare(comparison, [left, self.set(right, kind)?]);
        let is_negated = matches!(sign, Sign::NotIn | Sign::Unequal);
        Ok(if is_negated { Condition::Not(condition.into()) } else { condition })
    }

    /// The kind of the first part of a set or a fact that can have only one.
    fn kind_of(&self, node: &Node) -> Option<Kind> {
        match &node.form {
            Form::Word if self.text[node.span] == *"l" => Some(Kind::Lab),
            Form::Word if self.letter(node.span).is_some() => Some(Kind::Var),
            Form::Word => self.named(node.span).ok().map(|(kind, _)| kind),
            Form::Applied(function, letter) => {
                self.applied(*function, *letter, self.over).ok().map(|(kind, _)| kind)
            }
            Form::Pair(..) => Some(Kind::Def),
            _ => members(node).iter().find_map(|member| self.kind_of(member)),
        }
    }

    fn has_inflow(&self, node: &Node) -> bool {
        self.text[node.span] == *"S" || members(node).iter().any(|member| self.has_inflow(member))
    }
}

/// The sets or facts that a set is made of.
fn members(node: &Node) -> &[Node] {
    match &node.form {
        Form::Braces(members) => members,
        Form::Binary(_, sides) => &sides[..],
        Form::If(parts) => &parts[1..],
        Form::Word | Form::Applied(..) | Form::Pair(..) | Form::Not(_) => &[],
    }
}
