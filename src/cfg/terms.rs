//! Variables and expressions, numbered. Equal trees get equal numbers, so `a+b` is `(a + b)`.

use std::fmt::Write;

use num_bigint::BigInt;

use crate::ids::{Ids, IndexVec, Numbering, define_index_type, index_vec};
use crate::syntax::{Expr, ExprKind, Level, Operator, RoutineId, Variable};

define_index_type! {
    pub struct Var = u32;
}

define_index_type! {
    /// An arithmetic expression with an operator or an index: a member of the textbook's AExp.
    pub struct ExprId = u32;
}

define_index_type! {
    pub struct NumberId = u32;
}

define_index_type! {
    pub struct CompoundId = u32;
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Term {
    Variable(Var),
    Number(NumberId),
    Expression(ExprId),
    Truth(bool),
    /// Any other operation: a comparison, `not`, `and` or `or`, or one with an unknown value in it.
    Compound(CompoundId),
    /// The next number that is read in.
    Input,
    /// A value of which nothing is known, not even that it is the same twice.
    Unknown,
}

/// An operator with its operands.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Operation {
    Negate(Term),
    Not(Term),
    Binary(Operator, Term, Term),
    /// `a[i]`.
    Cell(Term, Term),
    /// `rand(a, b)`.
    Random(Term, Term),
}

impl Operation {
    pub fn is_arithmetic(self) -> bool {
        match self {
            Operation::Negate(_) | Operation::Cell(..) => true,
            Operation::Not(_) | Operation::Random(..) => false,
            Operation::Binary(operator, ..) => operator.is_arithmetic(),
        }
    }

    /// Whether its left side may decide it, as that of an `and` or an `or` may.
    pub fn may_stop_early(self) -> bool {
        matches!(self, Operation::Binary(Operator::And | Operator::Or, ..))
    }

    pub fn operands(self) -> impl Iterator<Item = Term> {
        match self {
            Operation::Negate(operand) | Operation::Not(operand) => [Some(operand), None],
            Operation::Binary(_, left, right)
            | Operation::Cell(left, right)
            | Operation::Random(left, right) => [Some(left), Some(right)],
        }
        .into_iter()
        .flatten()
    }
}

pub struct Terms {
    /// The routine that is the program.
    main: RoutineId,
    variables: Numbering<Var, Variable>,
    numbers: Numbering<NumberId, BigInt>,
    /// Each comes after those inside it.
    expressions: Numbering<ExprId, Operation>,
    compounds: IndexVec<CompoundId, Operation>,
}

impl Terms {
    pub(super) fn with_capacity(main: RoutineId, expressions: usize) -> Terms {
        Terms {
            main,
            variables: Numbering::with_capacity(0),
            numbers: Numbering::with_capacity(0),
            expressions: Numbering::with_capacity(expressions),
            compounds: IndexVec::new(),
        }
    }

    pub fn variables(&self) -> Ids<Var> {
        self.variables.ids()
    }

    pub fn expressions(&self) -> Ids<ExprId> {
        self.expressions.ids()
    }

    /// Each number that is written, once.
    pub fn numbers(&self) -> impl Iterator<Item = &BigInt> {
        self.numbers.ids().map(|n| self.number(n))
    }

    pub fn name(&self, x: Var) -> &str {
        &self.meaning(x).name
    }

    pub fn meaning(&self, x: Var) -> &Variable {
        self.variables.get(x)
    }

    /// `None` for a global variable.
    pub fn owner(&self, x: Var) -> Option<RoutineId> {
        self.meaning(x).owner
    }

    /// Whether it holds the value of a call, such as `square(2)`.
    pub fn is_call_value(&self, x: Var) -> bool {
        self.owner(x).is_some() && self.name(x).contains('(')
    }

    /// What a name stands for in the program itself.
    pub fn variable(&self, name: &str) -> Option<Var> {
        self.variable_in(self.main, name)
    }

    pub fn variable_in(&self, routine: RoutineId, name: &str) -> Option<Var> {
        let local = Variable { owner: Some(routine), name: name.into() };
        self.variables.find(&local).or_else(|| self.global(name))
    }

    /// `None` if no block names it.
    pub fn number_of(&self, variable: &Variable) -> Option<Var> {
        self.variables.find(variable)
    }

    pub fn global(&self, name: &str) -> Option<Var> {
        self.variables.find(&Variable::global(name))
    }

    pub fn number(&self, n: NumberId) -> &BigInt {
        self.numbers.get(n)
    }

    pub fn operation(&self, term: Term) -> Option<Operation> {
        match term {
            Term::Expression(e) => Some(*self.expressions.get(e)),
            Term::Compound(index) => Some(self.compounds[index]),
            Term::Variable(_) | Term::Number(_) | Term::Truth(_) | Term::Input | Term::Unknown => {
                None
            }
        }
    }

    pub fn operands(&self, term: Term) -> impl Iterator<Item = Term> + use<> {
        self.operation(term).into_iter().flat_map(Operation::operands)
    }

    /// From right to left, and as often as they are written.
    pub fn variables_in(&self, term: Term) -> impl Iterator<Item = Var> {
        let mut stack = vec![term];
        std::iter::from_fn(move || {
            loop {
                match stack.pop()? {
                    Term::Variable(x) => return Some(x),
                    term => stack.extend(self.operands(term)),
                }
            }
        })
    }

    pub fn has_variable(&self, term: Term) -> bool {
        matches!(term, Term::Variable(_))
            || self.operands(term).any(|operand| self.has_variable(operand))
    }

    pub fn has_input(&self, term: Term) -> bool {
        match term {
            Term::Compound(_) => self.operands(term).any(|operand| self.has_input(operand)),
            _ => term == Term::Input,
        }
    }

    /// The number, variable or expression that is written as `expr` in a routine, if there is one.
    pub fn find(&self, routine: RoutineId, expr: &Expr) -> Option<Term> {
        let find = |operand| self.find(routine, operand);
        let operation = match &expr.kind {
            ExprKind::Variable(name) => return self.variable_in(routine, name).map(Term::Variable),
            ExprKind::Number(n) => {
                return self.numbers.find(n).map(Term::Number);
            }
            ExprKind::Parenthesized(inner) | ExprKind::Implied(inner) => return find(inner),
            ExprKind::Truth(_) | ExprKind::Not(_) => return None,
            ExprKind::Input | ExprKind::Random(_) | ExprKind::Unknown | ExprKind::Call(_) => {
                return None;
            }
            ExprKind::Negate(operand) => Operation::Negate(find(operand)?),
            ExprKind::Cell(parts) => Operation::Cell(find(&parts[0])?, find(&parts[1])?),
            ExprKind::Binary(op, operands) => {
                let (left, right) = (find(&operands[0])?, find(&operands[1])?);
                // A claim has the textbook's signs, which in a Python file stand for Python's.
                let known = |op| self.expressions.find(&Operation::Binary(op, left, right));
                return known(*op).or_else(|| known(op.rounding_down())).map(Term::Expression);
            }
        };
        self.expressions.find(&operation).map(Term::Expression)
    }

    pub(super) fn add_variable(&mut self, variable: &Variable) -> Var {
        self.variables.add(variable.clone())
    }

    /// Tells `met` of every term in `expr`, operands first. `scope` gives those of names and calls.
    pub(super) fn add(
        &mut self,
        expr: &Expr,
        scope: &mut impl FnMut(&Expr, &mut Terms) -> Term,
        met: &mut impl FnMut(Term),
    ) -> Term {
        let term = match &expr.kind {
            ExprKind::Parenthesized(inner) | ExprKind::Implied(inner) => {
                return self.add(inner, scope, met);
            }
            ExprKind::Variable(_) | ExprKind::Call(_) => scope(expr, self),
            ExprKind::Truth(truth) => Term::Truth(*truth),
            ExprKind::Number(n) => Term::Number(self.numbers.find_or_add(n)),
            ExprKind::Negate(operand) => {
                let operation = Operation::Negate(self.add(operand, scope, met));
                self.add_operation(operation)
            }
            ExprKind::Input => Term::Input,
            ExprKind::Unknown => Term::Unknown,
            ExprKind::Random(bounds) => {
                let operation = Operation::Random(
                    self.add(&bounds[0], scope, met),
                    self.add(&bounds[1], scope, met),
                );
                self.add_operation(operation)
            }
            ExprKind::Cell(parts) => {
                let operation = Operation::Cell(
                    self.add(&parts[0], scope, met),
                    self.add(&parts[1], scope, met),
                );
                self.add_operation(operation)
            }
            ExprKind::Not(operand) => {
                let operation = Operation::Not(self.add(operand, scope, met));
                self.add_operation(operation)
            }
            ExprKind::Binary(operator, operands) => {
                let operation = Operation::Binary(
                    *operator,
                    self.add(&operands[0], scope, met),
                    self.add(&operands[1], scope, met),
                );
                self.add_operation(operation)
            }
        };
        met(term);
        term
    }

    fn add_operation(&mut self, operation: Operation) -> Term {
        let is_same_twice = |term| match term {
            Term::Variable(x) => !self.is_call_value(x),
            _ => matches!(term, Term::Number(_) | Term::Expression(_)),
        };
        if operation.is_arithmetic() && operation.operands().all(is_same_twice) {
            return Term::Expression(self.expressions.add(operation));
        }
        Term::Compound(self.compounds.push(operation))
    }

    /// With the fewest parentheses that keep its tree.
    pub fn show(&self, term: Term) -> String {
        let mut text = String::new();
        self.write(term, &mut text);
        text
    }

    /// `f(a, b + 1)`.
    pub fn call_text(&self, procedure: &str, arguments: &[Term]) -> String {
        let mut text = String::with_capacity(32) + procedure + "(";
        for (index, &argument) in arguments.iter().enumerate() {
            text.push_str(if index > 0 { ", " } else { "" });
            self.write(argument, &mut text);
        }
        text + ")"
    }

    fn write(&self, term: Term, text: &mut String) {
        let operand = |operand: Term, parenthesized: bool, text: &mut String| {
            text.push_str(if parenthesized { "(" } else { "" });
            self.write(operand, text);
            text.push_str(if parenthesized { ")" } else { "" });
        };
        // Writing to a string cannot fail.
        let _ = match (term, self.operation(term)) {
            (Term::Variable(x), _) => write!(text, "{}", self.name(x)),
            (Term::Number(n), _) => write!(text, "{}", self.number(n)),
            (Term::Truth(truth), _) => write!(text, "{truth}"),
            (Term::Input, _) => write!(text, "input()"),
            (_, Some(Operation::Negate(inner))) => {
                text.push('-');
                // `--x` could be taken for a comment.
                return operand(inner, self.level(inner) <= Level::Negation, text);
            }
            (_, Some(Operation::Not(inner))) => {
                text.push_str("not ");
                return operand(inner, self.level(inner) < Level::Not, text);
            }
            (_, Some(Operation::Binary(operator, left, right))) => {
                let is_chain =
                    operator.level() == Level::Comparison && self.level(left) == operator.level();
                operand(left, self.level(left) < operator.level() || is_chain, text);
                text.extend([" ", operator.spelling(), " "]);
                return operand(right, self.level(right) <= operator.level(), text);
            }
            (_, Some(Operation::Cell(array, index))) => {
                write!(text, "{}[{}]", self.show(array), self.show(index))
            }
            (_, Some(Operation::Random(low, high))) => {
                write!(text, "rand({}, {})", self.show(low), self.show(high))
            }
            (_, None) => write!(text, "?"),
        };
    }

    fn level(&self, term: Term) -> Level {
        match (term, self.operation(term)) {
            (Term::Number(n), _) if *self.number(n) < BigInt::ZERO => Level::Negation,
            (_, Some(Operation::Negate(_))) => Level::Negation,
            (_, Some(Operation::Not(_))) => Level::Not,
            (_, Some(Operation::Binary(operator, ..))) => operator.level(),
            (_, Some(Operation::Cell(..) | Operation::Random(..)) | None) => Level::Atom,
        }
    }
}

/// Carries the terms of an earlier graph over to a new one.
pub(super) struct Renumbering<'a> {
    old: &'a Terms,
    /// The new numbers of those that have been met.
    variables: IndexVec<Var, Option<Var>>,
    numbers: IndexVec<NumberId, Option<NumberId>>,
    expressions: IndexVec<ExprId, Option<ExprId>>,
}

impl<'a> Renumbering<'a> {
    pub fn of(old: &'a Terms) -> Renumbering<'a> {
        Renumbering {
            old,
            variables: index_vec![None; old.variables.ids().len()],
            numbers: index_vec![None; old.numbers.ids().len()],
            expressions: index_vec![None; old.expressions.ids().len()],
        }
    }

    pub fn variable(&mut self, x: Var, new: &mut Terms) -> Var {
        *self.variables[x].get_or_insert_with(|| new.add_variable(self.old.variables.get(x)))
    }

    /// Does what `Terms::add` would do with the expression that `term` came from.
    // Most terms have no operands, and for those a call would cost more than the work.
    #[inline(always)]
    pub fn term(&mut self, term: Term, new: &mut Terms, met: &mut impl FnMut(Term)) -> Term {
        let term = match term {
            Term::Variable(x) => Term::Variable(self.variable(x, new)),
            Term::Number(n) => {
                let add = || new.numbers.find_or_add(self.old.number(n));
                Term::Number(*self.numbers[n].get_or_insert_with(add))
            }
            Term::Expression(e) => {
                let operation = self.operation(self.old.expressions.get(e), new, met);
                let add = || new.expressions.add(operation);
                Term::Expression(*self.expressions[e].get_or_insert_with(add))
            }
            Term::Compound(index) => {
                let operation = self.operation(&self.old.compounds[index], new, met);
                Term::Compound(new.compounds.push(operation))
            }
            Term::Truth(_) | Term::Input | Term::Unknown => term,
        };
        met(term);
        term
    }

    fn operation(
        &mut self,
        old: &Operation,
        new: &mut Terms,
        met: &mut impl FnMut(Term),
    ) -> Operation {
        match *old {
            Operation::Negate(a) => Operation::Negate(self.term(a, new, met)),
            Operation::Not(b) => Operation::Not(self.term(b, new, met)),
            Operation::Binary(operator, a, b) => {
                Operation::Binary(operator, self.term(a, new, met), self.term(b, new, met))
            }
            Operation::Cell(a, i) => {
                Operation::Cell(self.term(a, new, met), self.term(i, new, met))
            }
            Operation::Random(a, b) => {
                Operation::Random(self.term(a, new, met), self.term(b, new, met))
            }
        }
    }
}
