//! Expressions as they are written. Their spans count from the start of their phrase.

use num_bigint::BigInt;
use num_integer::Integer;
use smol_str::SmolStr;

use super::Name;
use crate::text::Span;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Expr {
    pub span: Span,
    pub kind: ExprKind,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum ExprKind {
    Variable(SmolStr),
    Number(BigInt),
    Truth(bool),
    Parenthesized(Box<Expr>),
    /// It has no text of its own, like the value of `x` that `x += 1` reads.
    Implied(Box<Expr>),
    Negate(Box<Expr>),
    Not(Box<Expr>),
    Binary(Operator, Box<[Expr; 2]>),
    /// `a[i]`: the variable, and the index.
    Cell(Box<[Expr; 2]>),
    /// The next number that is read in.
    Input,
    /// `rand(a, b)` or `[a, b]`.
    Random(Box<[Expr; 2]>),
    /// `?`: any value.
    Unknown,
    Call(Box<Call>),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Call {
    /// From the name to the closing parenthesis.
    pub span: Span,
    pub name: Name,
    pub arguments: Vec<Expr>,
}

impl Expr {
    pub fn binary(left: Expr, operator: Operator, right: Expr) -> Expr {
        Expr {
            span: left.span.cover(right.span),
            kind: ExprKind::Binary(operator, Box::new([left, right])),
        }
    }

    pub fn cell(array: Expr, index: Expr, span: Span) -> Expr {
        Expr { span, kind: ExprKind::Cell(Box::new([array, index])) }
    }

    pub fn implied(self) -> Expr {
        Expr { span: self.span, kind: ExprKind::Implied(Box::new(self)) }
    }

    pub fn unparenthesized(&self) -> &Expr {
        match &self.kind {
            ExprKind::Parenthesized(inner) | ExprKind::Implied(inner) => inner.unparenthesized(),
            _ => self,
        }
    }

    /// Whether it is a truth value by its form, rather than a number.
    pub fn is_truth(&self) -> bool {
        match &self.unparenthesized().kind {
            ExprKind::Truth(_) | ExprKind::Not(_) => true,
            ExprKind::Binary(operator, _) => !operator.is_arithmetic(),
            _ => false,
        }
    }

    pub fn operands(&self) -> &[Expr] {
        match &self.kind {
            ExprKind::Variable(_) | ExprKind::Number(_) | ExprKind::Truth(_) => &[],
            ExprKind::Input | ExprKind::Unknown => &[],
            ExprKind::Parenthesized(inner)
            | ExprKind::Implied(inner)
            | ExprKind::Negate(inner)
            | ExprKind::Not(inner) => std::slice::from_ref(inner),
            ExprKind::Binary(_, operands)
            | ExprKind::Cell(operands)
            | ExprKind::Random(operands) => &operands[..],
            ExprKind::Call(call) => &call.arguments,
        }
    }

    /// The first expression in this one, or this one itself, that is `wanted`.
    pub fn find(&self, wanted: fn(&ExprKind) -> bool) -> Option<&Expr> {
        let inner = || self.operands().iter().find_map(|operand| operand.find(wanted));
        wanted(&self.kind).then_some(self).or_else(inner)
    }

    /// Shows `visit` each name in it, and where that stands.
    pub fn variables(&self, visit: &mut impl FnMut(&SmolStr, Span)) {
        self.walk(&mut |expr| {
            if let ExprKind::Variable(name) = &expr.kind {
                visit(name, expr.span);
            }
        });
    }

    /// Visits this expression, which `visit` may change, and then all those that are in it.
    pub fn walk_mut(&mut self, visit: &mut impl FnMut(&mut Expr)) {
        use ExprKind::*;
        visit(self);
        match &mut self.kind {
            Variable(_) | Number(_) | Truth(_) | Input | Unknown => {}
            Parenthesized(inner) | Implied(inner) | Negate(inner) | Not(inner) => {
                inner.walk_mut(visit)
            }
            Call(call) => call.arguments.iter_mut().for_each(|e| e.walk_mut(visit)),
            Binary(_, both) | Cell(both) | Random(both) => {
                both.iter_mut().for_each(|e| e.walk_mut(visit))
            }
        }
    }

    /// Visits this expression and then all those in it.
    pub fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Expr)) {
        visit(self);
        self.operands().iter().for_each(|operand| operand.walk(visit));
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Operator {
    Or,
    And,
    Equal,
    Unequal,
    Less,
    AtMost,
    Greater,
    AtLeast,
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
    /// Python's `//`, which rounds down.
    FloorDivide,
    /// Python's `%`, which has the sign of the divisor.
    Modulo,
}

/// How tightly an operator binds, loosest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Level {
    Or = 1,
    And,
    Not,
    Comparison,
    Sum,
    Product,
    Negation,
    Atom,
}

impl Operator {
    pub fn level(self) -> Level {
        use Operator::*;
        match self {
            Or => Level::Or,
            And => Level::And,
            Equal | Unequal | Less | AtMost | Greater | AtLeast => Level::Comparison,
            Add | Subtract => Level::Sum,
            Multiply | Divide | Remainder | FloorDivide | Modulo => Level::Product,
        }
    }

    pub fn is_arithmetic(self) -> bool {
        self.level() >= Level::Sum
    }

    /// `None` for a division by zero, and for an operator that is not arithmetic.
    pub fn compute(self, a: &BigInt, b: &BigInt) -> Option<BigInt> {
        match self {
            Operator::Add => Some(a + b),
            Operator::Subtract => Some(a - b),
            Operator::Multiply => Some(a * b),
            // Both round toward zero.
            Operator::Divide if *b != BigInt::ZERO => Some(a / b),
            Operator::Remainder if *b != BigInt::ZERO => Some(a % b),
            Operator::FloorDivide if *b != BigInt::ZERO => Some(a.div_floor(b)),
            Operator::Modulo if *b != BigInt::ZERO => Some(a.mod_floor(b)),
            _ => None,
        }
    }

    /// `None` for an operator that is not a comparison.
    pub fn compare(self, a: &BigInt, b: &BigInt) -> Option<bool> {
        match self {
            Operator::Equal => Some(a == b),
            Operator::Unequal => Some(a != b),
            Operator::Less => Some(a < b),
            Operator::AtMost => Some(a <= b),
            Operator::Greater => Some(a > b),
            Operator::AtLeast => Some(a >= b),
            _ => None,
        }
    }

    /// The comparison that holds when this one does not: `>=` for `<`.
    pub fn negated(self) -> Operator {
        match self {
            Operator::Equal => Operator::Unequal,
            Operator::Unequal => Operator::Equal,
            Operator::Less => Operator::AtLeast,
            Operator::AtMost => Operator::Greater,
            Operator::Greater => Operator::AtMost,
            Operator::AtLeast => Operator::Less,
            other => other,
        }
    }

    /// The same comparison, read from right to left: `>` for `<`.
    pub fn mirrored(self) -> Operator {
        match self {
            Operator::Less => Operator::Greater,
            Operator::AtMost => Operator::AtLeast,
            Operator::Greater => Operator::Less,
            Operator::AtLeast => Operator::AtMost,
            other => other,
        }
    }

    pub fn divides(self) -> bool {
        use Operator::*;
        matches!(self, Divide | Remainder | FloorDivide | Modulo)
    }

    /// The operator that Python has in its place.
    pub fn rounding_down(self) -> Operator {
        match self {
            Operator::Divide => Operator::FloorDivide,
            Operator::Remainder => Operator::Modulo,
            other => other,
        }
    }

    pub fn spelling(self) -> &'static str {
        match self {
            Operator::Or => "or",
            Operator::And => "and",
            Operator::Equal => "=",
            Operator::Unequal => "!=",
            Operator::Less => "<",
            Operator::AtMost => "<=",
            Operator::Greater => ">",
            Operator::AtLeast => ">=",
            Operator::Add => "+",
            Operator::Subtract => "-",
            Operator::Multiply => "*",
            Operator::Divide => "/",
            Operator::Remainder | Operator::Modulo => "%",
            Operator::FloorDivide => "//",
        }
    }
}
