//! Clauses: what a phrase says. `x := 1` has one, and `read x, y` has two. Their spans count from
//! the start of their phrase.

use num_bigint::BigInt;
use smallvec::SmallVec;
use smol_str::SmolStr;

use super::{Call, Expr, ExprKind, Name};
use crate::text::Span;

pub type Clauses = SmallVec<[Clause; 1]>;

/// One block, or the declaration of one variable.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Clause {
    pub action: Action,
    /// Without its label, and for a test without its keyword and outer parentheses. The only item of
    /// a list has the list's keyword too.
    pub span: Span,
    /// Those around a list are kept with its first item.
    pub brackets: Option<Brackets>,
    /// It is like `var x` or `int x = 1`.
    pub declares: bool,
    /// It is an assertion that is written `{ b }`.
    pub is_braced: bool,
    /// It is an assertion that is written with `assume`.
    pub is_assumed: bool,
}

impl Clause {
    pub fn new(action: Action, span: Span) -> Clause {
        Clause {
            action,
            span,
            brackets: None,
            declares: false,
            is_braced: false,
            is_assumed: false,
        }
    }
}

/// The brackets of `[S]^3`, and the label after them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Brackets {
    pub span: Span,
    pub label: Option<Span>,
    /// The `_5` of `[call p]^4_5`.
    pub return_label: Option<Span>,
}

impl Brackets {
    pub fn with_label(self) -> Span {
        self.span.to(self.return_label.or(self.label).unwrap_or(self.span))
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Action {
    /// For `x += a` the value is `x + a`, and spans the whole of `x += a`.
    Assign {
        target: Target,
        operator: Span,
        value: Expr,
    },
    Skip,
    Read(Target),
    Print(Vec<Printed>),
    Assert(Expr),
    Test(Expr),
    Declare(Name, Shape),
    Jump(Jump),
    /// A test that jumps, with where to if it is false, and if it is true.
    Branch(Expr, Box<[Option<Destination>; 2]>),
    Return(Expr),
    /// Where the test of a `for` is left out.
    NoTest,
    /// A call that is a statement of its own.
    Call(Call),
    /// Also a C prototype, which is a simple statement that does nothing and keeps no parameters.
    Head(Box<Head>),
}

/// What a procedure starts with.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Head {
    pub name: Name,
    pub parameters: Vec<Parameter>,
    /// It ends with `is`.
    pub has_is: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Parameter {
    pub name: Name,
    pub passing: Passing,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Passing {
    Value,
    /// `res`: it is copied back to its argument on return.
    Result,
    /// Listed after `returns`, and so after all others. A call either has an argument for each of
    /// these, as for `res`, or for none, and then the first is the value of the call.
    Returned,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Jump {
    Goto(Destination),
    Break,
    Continue,
    Halt,
    /// With no value.
    Return,
}

/// What a `goto` names.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Destination {
    /// From the `goto` on.
    pub jump: Span,
    /// The name, or the digits of a label.
    pub name: Name,
}

/// The `x` or `a[i]` that gets a value.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Target {
    pub span: Span,
    pub name: Name,
    pub index: Option<Box<Expr>>,
}

impl Target {
    /// The value that it has before.
    pub fn value(&self) -> Expr {
        let variable =
            Expr { span: self.name.span, kind: ExprKind::Variable(self.name.text.clone()) };
        match &self.index {
            Some(index) => Expr::cell(variable, Expr::clone(index), self.span),
            None => variable,
        }
    }
}

/// What a declaration says of its variable.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Shape {
    Plain,
    /// With its number of cells, if that is given.
    Array(Option<BigInt>),
    /// An array whose size has a name. The context puts the number in, or makes an error of it.
    SizedBy(Name),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Printed {
    /// As it is written between the quotes.
    Text(String),
    Value(Expr),
    /// No space is printed between the items on either side.
    Join,
}

impl Action {
    /// In the head of a `for`, this stands between what runs first and the step.
    pub fn is_loop_test(&self) -> bool {
        matches!(self, Action::Test(_) | Action::NoTest)
    }

    pub fn is_block(&self) -> bool {
        !matches!(self, Action::Declare(..) | Action::NoTest | Action::Head(_))
    }

    /// The expressions that it evaluates, in that order. For a call these are all its arguments.
    pub fn expressions(&self) -> impl Iterator<Item = &Expr> {
        let (one, many) = match self {
            Action::Assign { value: e, .. } | Action::Assert(e) | Action::Test(e) => {
                (Some(e), &[][..])
            }
            Action::Branch(e, _) | Action::Return(e) => (Some(e), &[][..]),
            Action::Print(items) => (None, &items[..]),
            Action::Skip
            | Action::Read(_)
            | Action::Declare(..)
            | Action::Jump(_)
            | Action::NoTest
            | Action::Call(_)
            | Action::Head(_) => (None, &[][..]),
        };
        let arguments = if let Action::Call(call) = self { &call.arguments[..] } else { &[] };
        let index = self.assigned().and_then(|target| target.index.as_deref());
        index.into_iter().chain(one).chain(arguments).chain(many.iter().filter_map(
            |item| match item {
                Printed::Value(value) => Some(value),
                Printed::Text(_) | Printed::Join => None,
            },
        ))
    }

    pub fn has_call(&self) -> bool {
        let is_call = |kind: &ExprKind| matches!(kind, ExprKind::Call(_));
        matches!(self, Action::Call(_)) || self.expressions().any(|e| e.find(is_call).is_some())
    }

    /// In the order in which they are made: from the left, each after those in its arguments.
    pub fn calls(&self) -> Vec<&Call> {
        fn add<'a>(expr: &'a Expr, calls: &mut Vec<&'a Call>) {
            expr.operands().iter().for_each(|operand| add(operand, calls));
            if let ExprKind::Call(call) = &expr.kind {
                calls.push(call);
            }
        }
        let mut calls = Vec::new();
        self.expressions().for_each(|expr| add(expr, &mut calls));
        if let Action::Call(call) = self {
            calls.push(call);
        }
        calls
    }

    /// The `goto`s in it.
    pub fn destinations(&self) -> impl Iterator<Item = &Destination> {
        let (one, two) = match self {
            Action::Jump(Jump::Goto(destination)) => (Some(destination), &[][..]),
            Action::Branch(_, destinations) => (None, &destinations[..]),
            _ => (None, &[][..]),
        };
        one.into_iter().chain(two.iter().rev().flatten())
    }

    /// The expression that it takes as a truth value.
    pub fn test(&self) -> Option<&Expr> {
        match self {
            Action::Assert(test) | Action::Test(test) | Action::Branch(test, _) => Some(test),
            _ => None,
        }
    }

    pub fn assigned(&self) -> Option<&Target> {
        match self {
            Action::Assign { target, .. } | Action::Read(target) => Some(target),
            _ => None,
        }
    }

    /// The variable that it assigns, stores in or declares.
    pub fn target(&self) -> Option<&Name> {
        match self {
            Action::Declare(name, _) => Some(name),
            _ => self.assigned().map(|target| &target.name),
        }
    }

    /// Shows `visit` the name of each variable in it, and where that stands.
    pub fn variables(&self, visit: &mut impl FnMut(&SmolStr, Span)) {
        let parameters = if let Action::Head(head) = self { &head.parameters[..] } else { &[] };
        let names = self.target().into_iter().chain(parameters.iter().map(|own| &own.name));
        names.for_each(|name| visit(&name.text, name.span));
        self.expressions().for_each(|expr| expr.variables(visit));
    }

    /// Shows `visit` the name of each variable in it, which it may change.
    pub fn rename(&mut self, visit: &mut impl FnMut(&mut SmolStr, Span)) {
        match self {
            Action::Assign { target: Target { name, .. }, .. }
            | Action::Read(Target { name, .. })
            | Action::Declare(name, _) => visit(&mut name.text, name.span),
            Action::Head(head) => {
                head.parameters.iter_mut().for_each(|own| visit(&mut own.name.text, own.name.span))
            }
            _ => {}
        }
        for expr in self.expressions_mut() {
            expr.walk_mut(&mut |part| {
                if let ExprKind::Variable(name) = &mut part.kind {
                    visit(name, part.span);
                }
            });
        }
    }

    /// Shows `visit` the name of each procedure that it defines or calls, which it may change.
    pub fn rename_procedures(&mut self, visit: &mut impl FnMut(&mut SmolStr)) {
        match self {
            Action::Head(head) => visit(&mut head.name.text),
            Action::Call(call) => visit(&mut call.name.text),
            _ => {}
        }
        for expr in self.expressions_mut() {
            expr.walk_mut(&mut |part| {
                if let ExprKind::Call(call) = &mut part.kind {
                    visit(&mut call.name.text);
                }
            });
        }
    }

    /// The expressions that it evaluates, to be changed.
    pub fn expressions_mut(&mut self) -> Vec<&mut Expr> {
        match self {
            Action::Assign { target, value, .. } => {
                target.index.as_deref_mut().into_iter().chain([value]).collect()
            }
            Action::Read(target) => target.index.as_deref_mut().into_iter().collect(),
            Action::Assert(e) | Action::Test(e) | Action::Branch(e, _) | Action::Return(e) => {
                vec![e]
            }
            Action::Print(items) => items
                .iter_mut()
                .filter_map(
                    |item| if let Printed::Value(value) = item { Some(value) } else { None },
                )
                .collect(),
            Action::Call(call) => call.arguments.iter_mut().collect(),
            Action::Skip
            | Action::Declare(..)
            | Action::Jump(_)
            | Action::NoTest
            | Action::Head(_) => Vec::new(),
        }
    }

    /// Whether it stores one of the values of `int a[2] = {1, 2}`.
    pub fn is_first_value(&self) -> bool {
        let index = self.assigned().and_then(|target| target.index.as_ref());
        index.is_some_and(|index| matches!(index.kind, ExprKind::Implied(_)))
    }

    /// Whether it is written like `x += a`.
    pub fn is_update(&self) -> bool {
        matches!(self, Action::Assign { operator, value, .. } if value.span.contains(*operator))
    }
}
