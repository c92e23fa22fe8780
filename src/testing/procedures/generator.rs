//! Few names and one common expression, so that locals hide globals and every pass has work.

use super::{Call, Expr, Name, Procedure, Program, Statement, Value};
use crate::testing::Random;
use crate::testing::program::VARIABLES;

/// A parameter that nothing assigns, and that each recursive call makes smaller.
const DEPTH: Name = "n";

pub fn generate(random: &mut Random) -> Program {
    let names = &["p", "q", "f"][..random.pick(&[1, 1, 2, 2, 3])];
    let mut procedures = Vec::from_iter(names.iter().map(|name| head(name, random)));
    procedures.push(main_head(random));
    for own in 0..procedures.len() {
        let mut generator = Generator { procedures: &procedures, own, loops: 0, random };
        procedures[own].body = generator.whole_body();
    }
    Program { procedures }
}

fn head(name: Name, random: &mut Random) -> Procedure {
    let value = random.pick(&[Value::None, Value::None, Value::Returned, Value::Returned]);
    let value = if random.one_in(6) { Value::Named } else { value };
    let mut own = Procedure { name, value, declares_array: random.one_in(8), ..Default::default() };
    own.parameters.extend((!random.one_in(4)).then_some(DEPTH));
    own.results.extend((value == Value::Named).then_some("r"));
    for x in VARIABLES {
        match random.below(14) {
            0 | 1 => own.parameters.push(x),
            2..=4 if value == Value::None => own.results.push(x),
            2 if value == Value::Returned && random.one_in(2) => own.results.push(x),
            5..=7 => own.declared.push(x),
            _ => {}
        }
    }
    own
}

fn main_head(random: &mut Random) -> Procedure {
    let mut own = Procedure::default();
    if random.one_in(3) {
        own.name = "main";
        for x in VARIABLES {
            match random.below(10) {
                0 => own.parameters.push(x),
                1..=3 => own.declared.push(x),
                _ => {}
            }
        }
    }
    own
}

struct Generator<'a> {
    procedures: &'a [Procedure],
    /// The one whose body is being made.
    own: usize,
    loops: usize,
    random: &'a mut Random,
}

impl Generator<'_> {
    fn whole_body(&mut self) -> Vec<Statement> {
        let (own, mut body) = (&self.procedures[self.own], Vec::new());
        // Most locals get a value before they are read, so that most runs end normally.
        let mut unset = Vec::from_iter(own.results.iter().chain(&own.declared).copied());
        while let Some(&x) = unset.first() {
            let value = self.number(1);
            let value = if mentions(&value, &unset) { self.constant() } else { value };
            body.extend((!self.random.one_in(30)).then_some(Statement::Assign(x, value)));
            unset.remove(0);
        }
        body.extend(self.statements(2, 2));
        if self.is_main() {
            // The last procedure may call all the others.
            body.push(self.statement_with_call(self.own - 1, 0));
            body.extend(self.statements(2, 1));
        } else if own.parameters.contains(&DEPTH) && !self.random.one_in(3) {
            body.push(self.recursion());
            body.extend(self.statements(2, 0));
        }
        if own.value == Value::Returned || (self.is_main() && self.random.one_in(5)) {
            body.push(Statement::Return(Some(self.number_or_call(1))));
        }
        body
    }

    fn is_main(&self) -> bool {
        self.own + 1 == self.procedures.len()
    }

    fn statements(&mut self, most: usize, depth: usize) -> Vec<Statement> {
        (0..=self.random.below(most)).map(|_| self.statement(depth)).collect()
    }

    /// A body that may end with a jump.
    fn branch(&mut self, depth: usize) -> Vec<Statement> {
        let mut body = self.statements(2, depth - 1);
        let gives_value = self.procedures[self.own].value == Value::Returned;
        let jump = match self.random.below(16) {
            0 => Statement::Halt,
            1..=3 if gives_value => Statement::Return(Some(self.number_or_call(1))),
            1 | 2 if !self.is_main() => Statement::Return(None),
            4..=6 if self.loops > 0 => Statement::Break,
            _ => return body,
        };
        // Some leave a statement that nothing reaches.
        let place = body.len() - usize::from(self.random.one_in(3));
        body.insert(place, jump);
        body
    }

    fn statement(&mut self, depth: usize) -> Statement {
        let x = self.variable();
        match self.random.below(if depth == 0 { 16 } else { 21 }) {
            0 if self.random.one_in(2) => Statement::Read(x),
            0 => Statement::Assign(x, binary(Expr::Input, "+", self.number_or_call(0))),
            1..=3 => Statement::Print(self.number_or_call(1)),
            4 | 5 => Statement::Assign(x, self.constant()),
            6 | 7 => Statement::Assign(x, Expr::Variable(self.variable())),
            8 => Statement::Store(self.index(), self.number_or_call(1)),
            9..=11 if self.own > 0 => {
                let callee = self.random.below(self.own);
                self.statement_with_call(callee, 0)
            }
            9..=15 => Statement::Assign(x, self.number_or_call(2)),
            16 => self.alike_branches(),
            17 | 18 => {
                let (test, then) = (self.test(), self.branch(depth));
                let otherwise = (!self.random.one_in(3)).then(|| self.branch(depth));
                Statement::If(test, then, otherwise.unwrap_or_default())
            }
            _ => self.counting_loop(x, depth),
        }
    }

    /// Both compute one expression, and one of them again after what is often a call.
    fn alike_branches(&mut self) -> Statement {
        let common = binary(Expr::Variable(self.variable()), "*", Expr::Variable(self.variable()));
        let test = binary(Expr::Variable(self.variable()), "<", self.constant());
        let has_depth = self.procedures[self.own].parameters.contains(&DEPTH);
        let between = match self.own {
            _ if has_depth && self.random.one_in(2) => self.recursion(),
            0 => self.statement(0),
            own => self.statement_with_call(own - 1, 0),
        };
        let print = || Statement::Print(common.clone());
        Statement::If(test, vec![print(), between, print()], vec![print()])
    }

    fn counting_loop(&mut self, x: Name, depth: usize) -> Statement {
        self.loops += 1;
        let mut body = self.statements(2, depth - 1);
        self.loops -= 1;
        let bound = if self.random.one_in(2) { self.number_or_call(0) } else { Expr::Number(2) };
        if self.random.one_in(4) {
            return Statement::For(x, [self.number_or_call(0), bound], body);
        }
        body.push(Statement::Assign(x, binary(Expr::Variable(x), "+", Expr::Number(1))));
        match self.random.one_in(4) {
            true => Statement::Repeat(body, binary(Expr::Variable(x), ">", bound)),
            false => Statement::While(binary(Expr::Variable(x), "<", bound), body),
        }
    }

    /// Only this calls the procedure itself, or a later one.
    fn recursion(&mut self) -> Statement {
        let callee = self.own + self.random.below(self.procedures.len() - 1 - self.own);
        let mut then = vec![self.statement_with_call(callee, 1)];
        if self.random.one_in(2) {
            then.insert(self.random.below(2), self.statement(0));
        }
        Statement::If(binary(Expr::Variable(DEPTH), ">", Expr::Number(0)), then, Vec::new())
    }

    fn statement_with_call(&mut self, callee: usize, descent: i64) -> Statement {
        let mut call = self.call(callee, descent);
        match self.procedures[callee].value {
            Value::None => return Statement::Call(call),
            _ if self.random.one_in(4) => return Statement::Call(call),
            Value::Named => call.targets.clear(),
            Value::Returned if call.targets.is_empty() => {}
            // A call that sets an argument is never part of a larger expression.
            Value::Returned => return Statement::Assign(self.variable(), Expr::Call(call)),
        }
        let value = match self.random.below(3) {
            0 => binary(self.number(1), "+", Expr::Call(call)),
            1 => binary(Expr::Call(call), "-", self.number(1)),
            _ => Expr::Call(call),
        };
        match self.random.one_in(4) {
            true => Statement::Print(value),
            false => Statement::Assign(self.variable(), value),
        }
    }

    fn call(&mut self, callee: usize, descent: i64) -> Call {
        let head = &self.procedures[callee];
        let has_depth = self.procedures[self.own].parameters.contains(&DEPTH);
        let argument = |&x: &Name| match x {
            DEPTH if descent > 0 => binary(Expr::Variable(DEPTH), "-", Expr::Number(descent)),
            DEPTH if has_depth => Expr::Variable(DEPTH),
            DEPTH => Expr::Number(self.random.below(3) as i64),
            _ if self.random.one_in(3) => self.number_or_call(0),
            _ => self.number(1),
        };
        let values = head.parameters.iter().map(argument).collect();
        Call { callee, values, targets: head.results.iter().map(|_| self.variable()).collect() }
    }

    fn number_or_call(&mut self, depth: usize) -> Expr {
        let callee = self.random.below(self.own.max(1));
        let Procedure { value, results, .. } = &self.procedures[callee];
        let is_function =
            *value == Value::Named || (*value == Value::Returned && results.is_empty());
        if self.own == 0 || !is_function || !self.random.one_in(3) {
            return self.number(depth);
        }
        let mut call = self.call(callee, 0);
        call.targets.clear();
        match self.random.one_in(2) {
            true => Expr::Call(call),
            false => binary(self.number_or_call(depth.min(1)), "+", Expr::Call(call)),
        }
    }

    fn number(&mut self, depth: usize) -> Expr {
        match self.random.below(if depth == 0 { 4 } else { 13 }) {
            0..=2 => Expr::Variable(self.variable()),
            3 => self.constant(),
            4..=8 => binary(Expr::Variable("a"), "+", Expr::Variable("b")),
            9 => Expr::Cell(self.index().into()),
            _ => {
                let operator = self.random.pick(&["+", "+", "+", "-", "-", "-", "*", "*", "/"]);
                binary(self.number(depth - 1), operator, self.number(depth - 1))
            }
        }
    }

    fn test(&mut self) -> Expr {
        let operator = self.random.pick(&["=", "!=", "<", ">"]);
        let first = binary(self.number_or_call(1), operator, self.number(0));
        match self.random.below(8) {
            0 => binary(first, "and", binary(self.number(1), "<", self.constant())),
            // A constant decides it, whatever a call on the left does.
            1 => binary(first, "or", binary(Expr::Number(1), ">", Expr::Number(0))),
            _ => first,
        }
    }

    fn index(&mut self) -> Expr {
        Expr::Number(self.random.below(2) as i64)
    }

    fn constant(&mut self) -> Expr {
        Expr::Number(self.random.below(4) as i64)
    }

    fn variable(&mut self) -> Name {
        let own = &self.procedures[self.own];
        match own.value {
            Value::Named if self.random.one_in(4) => own.results[0],
            _ => self.random.pick(&VARIABLES),
        }
    }
}

fn binary(left: Expr, operator: &'static str, right: Expr) -> Expr {
    Expr::Binary(left.into(), operator, right.into())
}

fn mentions(expr: &Expr, names: &[Name]) -> bool {
    match expr {
        Expr::Variable(x) => names.contains(x),
        Expr::Binary(left, _, right) => mentions(left, names) || mentions(right, names),
        _ => false,
    }
}
