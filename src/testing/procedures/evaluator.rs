//! What a program with procedures means, by plain recursion over its tree.

use std::collections::BTreeMap;

use super::{CELLS, Call, Expr, Name, Procedure, Program, Statement, Value};
use crate::testing::program::VARIABLES;

/// How many statements a run may take.
const FUEL: usize = 150;

#[derive(Debug, Default, PartialEq)]
pub struct Run {
    pub printed: Vec<i64>,
    pub result: Option<i64>,
    /// The final value of each of `VARIABLES` that is global.
    pub globals: [Option<i64>; 5],
}

#[derive(Debug, PartialEq)]
pub enum Stop {
    Break,
    Return(Option<i64>),
    Halt,
    /// A variable has no value, or a divisor is 0.
    Failure,
    /// The run is too long, or a number too large, to tell.
    Limit,
}

#[derive(Default)]
struct Scope {
    variables: BTreeMap<Name, Option<i64>>,
    cells: Option<[i64; CELLS]>,
}

struct Evaluator<'a> {
    program: &'a Program,
    /// The global one, and then one for each call that has not returned.
    scopes: Vec<Scope>,
    input: &'a [i64],
    printed: Vec<i64>,
    fuel: usize,
}

/// `start` has a value for each of `VARIABLES`, as a global one and as a parameter of the program.
pub fn run(program: &Program, start: [i64; 5], input: &[i64]) -> Result<Run, Stop> {
    let variables = BTreeMap::from_iter(VARIABLES.into_iter().zip(start.map(Some)));
    let main = program.procedures.last().unwrap();
    let own = scope_of(main, main.parameters.iter().map(|x| variables[x].unwrap()));
    let scopes = vec![Scope { variables, cells: Some([0; CELLS]) }, own];
    let mut evaluator = Evaluator { program, scopes, input, printed: Vec::new(), fuel: FUEL };
    let result = match evaluator.body(&main.body) {
        Ok(()) | Err(Stop::Halt) => None,
        Err(Stop::Return(result)) => result,
        Err(stop) => return Err(stop),
    };
    let globals = VARIABLES.map(|x| evaluator.scopes[0].variables[x]);
    Ok(Run { printed: evaluator.printed, result, globals })
}

fn scope_of(procedure: &Procedure, values: impl Iterator<Item = i64>) -> Scope {
    let mut variables = BTreeMap::from_iter(procedure.locals().map(|x| (x, None)));
    variables.extend(procedure.parameters.iter().copied().zip(values.map(Some)));
    Scope { variables, cells: procedure.declares_array.then_some([0; CELLS]) }
}

impl Evaluator<'_> {
    fn body(&mut self, body: &[Statement]) -> Result<(), Stop> {
        body.iter().try_for_each(|statement| self.statement(statement))
    }

    fn statement(&mut self, statement: &Statement) -> Result<(), Stop> {
        self.fuel = self.fuel.checked_sub(1).ok_or(Stop::Limit)?;
        match statement {
            Statement::Assign(x, a) => *self.variable(x) = Some(self.whole(a)?),
            Statement::Read(x) => *self.variable(x) = Some(self.value(&Expr::Input)?),
            Statement::Store(index, a) => *self.cell(index)? = self.whole(a)?,
            Statement::Print(a) => {
                let value = self.whole(a)?;
                self.printed.push(value);
            }
            Statement::Call(call) => _ = self.call(call)?,
            Statement::If(test, then, otherwise) => {
                let is_true = self.whole(test)? != 0;
                self.body(if is_true { then } else { otherwise })?;
            }
            Statement::While(test, body) => while self.whole(test)? != 0 && self.round(body)? {},
            Statement::Repeat(body, test) => while self.round(body)? && self.whole(test)? == 0 {},
            Statement::For(x, [first, last], body) => {
                let with = |operator, right: Expr| {
                    Expr::Binary(Expr::Variable(x).into(), operator, right.into())
                };
                *self.variable(x) = Some(self.whole(first)?);
                while self.whole(&with("<=", last.clone()))? != 0 && self.round(body)? {
                    *self.variable(x) = Some(self.value(&with("+", Expr::Number(1)))?);
                }
            }
            Statement::Break => return Err(Stop::Break),
            Statement::Return(None) => return Err(Stop::Return(None)),
            Statement::Return(Some(a)) => return Err(Stop::Return(Some(self.whole(a)?))),
            Statement::Halt => return Err(Stop::Halt),
        }
        Ok(())
    }

    /// Says whether the loop goes on.
    fn round(&mut self, body: &[Statement]) -> Result<bool, Stop> {
        match self.body(body) {
            Err(Stop::Break) => Ok(false),
            other => other.map(|()| true),
        }
    }

    fn call(&mut self, call: &Call) -> Result<Option<i64>, Stop> {
        let callee = &self.program.procedures[call.callee];
        let arguments: Result<Vec<_>, _> = call.values.iter().map(|a| self.called(a)).collect();
        let values: Result<Vec<_>, _> = arguments?.iter().map(|a| self.value(a)).collect();
        self.scopes.push(scope_of(callee, values?.into_iter()));
        let returned = match self.body(&callee.body) {
            Ok(()) => None,
            Err(Stop::Return(value)) => value,
            Err(stop) => return Err(stop),
        };
        let own = self.scopes.pop().unwrap().variables;
        for (result, target) in callee.results.iter().zip(&call.targets) {
            *self.variable(target) = own[result];
        }
        Ok(if callee.value == Value::Named { own[callee.results[0]] } else { returned })
    }

    /// The calls in an expression come first, from the left.
    fn whole(&mut self, expr: &Expr) -> Result<i64, Stop> {
        let rest = self.called(expr)?;
        self.value(&rest)
    }

    /// Makes the calls, and puts their values in their places.
    fn called(&mut self, expr: &Expr) -> Result<Expr, Stop> {
        Ok(match expr {
            // No scope has a variable without a name, so it is reading this that fails.
            Expr::Call(call) => self.call(call)?.map_or(Expr::Variable(""), Expr::Number),
            Expr::Binary(left, operator, right) => {
                Expr::Binary(self.called(left)?.into(), operator, self.called(right)?.into())
            }
            _ => expr.clone(),
        })
    }

    fn value(&mut self, expr: &Expr) -> Result<i64, Stop> {
        match expr {
            Expr::Variable(x) => self.variable(x).ok_or(Stop::Failure),
            Expr::Number(n) => Ok(*n),
            Expr::Cell(index) => self.cell(index).copied(),
            Expr::Input => self.input.split_off_first().copied().ok_or(Stop::Failure),
            Expr::Call(_) => unreachable!("the calls have been made"),
            Expr::Binary(left, operator, right) => match (self.value(left)?, *operator) {
                (0, "and") => Ok(0),
                (m, "or") if m != 0 => Ok(1),
                (m, operator) => apply(m, operator, self.value(right)?),
            },
        }
    }

    fn variable(&mut self, x: Name) -> &mut Option<i64> {
        let own = self.scopes.len() - 1;
        let scope = if self.scopes[own].variables.contains_key(x) { own } else { 0 };
        self.scopes[scope].variables.entry(x).or_default()
    }

    fn cell(&mut self, index: &Expr) -> Result<&mut i64, Stop> {
        let (index, own) = (self.value(index)?, self.scopes.len() - 1);
        let scope = if self.scopes[own].cells.is_some() { own } else { 0 };
        Ok(&mut self.scopes[scope].cells.as_mut().unwrap()[index as usize])
    }
}

fn apply(m: i64, operator: &str, n: i64) -> Result<i64, Stop> {
    let value = match operator {
        "+" => m.checked_add(n),
        "-" => m.checked_sub(n),
        "*" => m.checked_mul(n),
        "/" if n == 0 => return Err(Stop::Failure),
        "/" => m.checked_div(n),
        "=" => Some((m == n).into()),
        "!=" => Some((m != n).into()),
        "<" => Some((m < n).into()),
        "<=" => Some((m <= n).into()),
        ">" => Some((m > n).into()),
        "and" | "or" => Some((n != 0).into()),
        _ => unreachable!("no random program has `{operator}`"),
    };
    value.ok_or(Stop::Limit)
}

#[test]
fn most_random_programs_end_normally() {
    let ends = |&seed: &u64| {
        let program = super::generate(&mut crate::testing::Random::new(seed));
        run(&program, [1, 2, -1, 0, 3], &[1; 20]).is_ok()
    };
    let count = (0..300).filter(ends).count();
    assert!(count > 200, "{count}");
}
