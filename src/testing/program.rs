//! Random programs, with their flow graphs by the textbook's definitions. Nothing here uses the
//! parser or the graph builder, which are tested against it.

use std::collections::BTreeSet;

use super::Random;

pub const VARIABLES: [&str; 5] = ["a", "b", "x", "y", "z"];
pub const ARRAY: &str = "m";

#[derive(Clone, Debug)]
pub enum Expr {
    Variable(&'static str),
    Number(i64),
    Truth(bool),
    /// `-` or `not`.
    Prefix(&'static str, Box<Expr>),
    Binary(Box<Expr>, &'static str, Box<Expr>),
    /// Of `ARRAY`.
    Cell(Box<Expr>),
    Input,
    /// From 0 to this.
    Random(Box<Expr>),
    Unknown,
}

#[derive(Clone, Debug)]
pub enum Block {
    Assign(&'static str, Expr),
    /// In `ARRAY`: the index and the value.
    Store(Expr, Expr),
    Skip,
    Read(&'static str),
    Print(Expr),
    Assert(Expr),
    Test(Expr),
    Goto(Target),
    /// `if b goto L`.
    Branch(Expr, Target),
    Break,
    Continue,
    Halt,
    Return(Expr),
}

/// A block, or `None` for the end of the program.
pub type Target = Option<usize>;

/// The numbers are places in `Program::blocks`, which is in text order.
#[derive(Debug)]
pub enum Statement {
    Simple(usize),
    /// An empty second body is a missing `else`.
    If(usize, Vec<Statement>, Vec<Statement>),
    While(usize, Vec<Statement>),
    /// With the first of the three blocks of its head.
    For(usize, Vec<Statement>),
    Repeat(Vec<Statement>, usize),
    DoWhile(Vec<Statement>, usize),
}

#[derive(Debug, Default)]
pub struct Program {
    pub blocks: Vec<Block>,
    pub body: Vec<Statement>,
    /// Half of the programs keep to the statements of Nielson, Nielson and Hankin.
    pub has_jumps: bool,
    /// How many are open while it is made.
    loops: usize,
    /// The test and the step of each `for`, which have no place for a label or a name.
    nameless: Vec<usize>,
}

impl Program {
    pub fn random(random: &mut Random) -> Program {
        let mut program = Program { has_jumps: random.one_in(2), ..Program::default() };
        program.body = program.statements(random, if program.has_jumps { 8 } else { 6 }, 3);
        program.aim_jumps(random);
        program
    }

    /// At any block, so into loops and branches too. Most go forward, so that most runs end.
    fn aim_jumps(&mut self, random: &mut Random) {
        let count = self.blocks.len();
        for (l, block) in self.blocks.iter_mut().enumerate() {
            if let Block::Goto(target) | Block::Branch(_, target) = block {
                let forward = l + 1 + random.below(5);
                let wanted = if random.one_in(4) { random.below(count) } else { forward };
                *target = (wanted..count).find(|l| !self.nameless.contains(l));
            }
        }
    }

    fn jump(&self, random: &mut Random) -> Block {
        match random.below(12) {
            0..=3 if self.loops > 0 => random.pick(&[&Block::Break, &Block::Continue]).clone(),
            4 if random.one_in(2) => Block::Halt,
            4 => Block::Return(number(random, 1)),
            5 | 6 => Block::Goto(None),
            _ => Block::Branch(truth(random, 1), None),
        }
    }

    fn loop_body(&mut self, random: &mut Random, depth: usize) -> Vec<Statement> {
        self.loops += 1;
        let body = self.statements(random, 3, depth - 1);
        self.loops -= 1;
        body
    }

    fn statements(&mut self, random: &mut Random, most: usize, depth: usize) -> Vec<Statement> {
        (0..=random.below(most)).map(|_| self.statement(random, depth)).collect()
    }

    fn statement(&mut self, random: &mut Random, depth: usize) -> Statement {
        let x = random.pick(&VARIABLES);
        // Most loops count, so that most runs end.
        let counts = !random.one_in(4);
        let counter = |operator, n| binary(Expr::Variable(x), operator, Expr::Number(n));
        let count = |this: &mut Program| this.add(Block::Assign(x, counter("+", 1)));
        let block = match random.below(if depth == 0 { 14 } else { 20 }) {
            _ if self.has_jumps && random.one_in(6) => self.jump(random),
            0 => Block::Skip,
            1 => Block::Read(x),
            2 | 3 => Block::Print(number(random, 2)),
            4 if random.one_in(3) => Block::Assert(truth(random, 1)),
            4..=6 => Block::Assign(x, Expr::Number(random.below(5) as i64 - 1)),
            7 if random.one_in(2) => Block::Assign(x, truth(random, 1)),
            8 => Block::Store(index(random), number(random, 1)),
            10 if random.one_in(3) => Block::Assign(x, binary(Expr::Input, "+", number(random, 1))),
            9 => Block::Assign(x, number(random, 0)),
            7..=13 => Block::Assign(x, number(random, 2)),
            14..=16 => {
                let test = self.add(Block::Test(truth(random, 1)));
                let then = self.statements(random, 3, depth - 1);
                let has_else = !random.one_in(3);
                let otherwise = has_else.then(|| self.statements(random, 3, depth - 1));
                return Statement::If(test, then, otherwise.unwrap_or_default());
            }
            18 if self.has_jumps => {
                let first = self.add(Block::Assign(x, number(random, 0)));
                self.add(Block::Test(binary(Expr::Variable(x), "<=", number(random, 1))));
                match counts {
                    true => count(self),
                    false => self.add(Block::Assign(random.pick(&VARIABLES), number(random, 1))),
                };
                self.nameless.extend([first + 1, first + 2]);
                return Statement::For(first, self.loop_body(random, depth));
            }
            17 | 18 => {
                let test = if counts { counter("<", 3) } else { truth(random, 1) };
                let test = self.add(Block::Test(test));
                let mut body = self.loop_body(random, depth);
                body.extend(counts.then(|| Statement::Simple(count(self))));
                return Statement::While(test, body);
            }
            _ => {
                let (mut body, is_do) =
                    (self.loop_body(random, depth), self.has_jumps && random.one_in(2));
                body.extend(counts.then(|| Statement::Simple(count(self))));
                let test = if counts {
                    counter(if is_do { "<" } else { ">" }, 2)
                } else {
                    truth(random, 1)
                };
                let test = self.add(Block::Test(test));
                return if is_do {
                    Statement::DoWhile(body, test)
                } else {
                    Statement::Repeat(body, test)
                };
            }
        };
        Statement::Simple(self.add(block))
    }

    fn add(&mut self, block: Block) -> usize {
        self.blocks.push(block);
        self.blocks.len() - 1
    }

    pub fn is_nameless(&self, l: usize) -> bool {
        self.nameless.contains(&l)
    }

    pub fn is_target(&self, l: usize) -> bool {
        self.blocks.iter().any(|block| block.target() == Some(Some(l)))
    }

    pub fn finals(&self) -> BTreeSet<usize> {
        self.edges(&self.body, None, [None; 2])
            .into_iter()
            .filter(|e| e.1.is_none())
            .map(|e| e.0)
            .collect()
    }

    pub fn flow(&self) -> BTreeSet<(usize, usize)> {
        self.edges(&self.body, None, [None; 2])
            .into_iter()
            .filter_map(|(l, to)| Some((l, to?)))
            .collect()
    }

    /// `after` follows the body. `exits` are where a `break` and a `continue` lead.
    fn edges(&self, body: &[Statement], after: Target, exits: [Target; 2]) -> Vec<(usize, Target)> {
        let Some((first, rest)) = body.split_first() else { return Vec::new() };
        let next = init(rest).or(after);
        let in_loop = |body, then: usize| self.edges(body, Some(then), [next, Some(then)]);
        let own = match *first {
            Statement::Simple(l) => match self.blocks[l] {
                Block::Goto(target) => vec![(l, target)],
                Block::Branch(_, target) => vec![(l, target), (l, next)],
                Block::Break => vec![(l, exits[0])],
                Block::Continue => vec![(l, exits[1])],
                Block::Halt | Block::Return(_) => vec![(l, None)],
                _ => vec![(l, next)],
            },
            Statement::If(l, ref then, ref otherwise) => {
                let branch =
                    |body| [vec![(l, init(body).or(next))], self.edges(body, next, exits)].concat();
                [branch(then), branch(otherwise)].concat()
            }
            Statement::While(l, ref body)
            | Statement::Repeat(ref body, l)
            | Statement::DoWhile(ref body, l) => {
                [vec![(l, init(body)), (l, next)], in_loop(body, l)].concat()
            }
            Statement::For(l, ref body) => {
                let head = vec![
                    (l, Some(l + 1)),
                    (l + 1, init(body)),
                    (l + 1, next),
                    (l + 2, Some(l + 1)),
                ];
                [head, in_loop(body, l + 2)].concat()
            }
        };
        [own, self.edges(rest, after, exits)].concat()
    }
}

fn init(body: &[Statement]) -> Target {
    match body.first()? {
        Statement::Simple(l)
        | Statement::If(l, ..)
        | Statement::While(l, _)
        | Statement::For(l, _) => Some(*l),
        Statement::Repeat(body, _) | Statement::DoWhile(body, _) => init(body),
    }
}

fn binary(left: Expr, operator: &'static str, right: Expr) -> Expr {
    Expr::Binary(left.into(), operator, right.into())
}

fn number(random: &mut Random, depth: usize) -> Expr {
    let variable = |random: &mut Random| Expr::Variable(random.pick(&VARIABLES));
    match random.below(if depth == 0 { 4 } else { 12 }) {
        0..=2 => variable(random),
        3 => Expr::Number(random.below(6) as i64 - 1),
        // One expression is common, so that it is often available or very busy.
        4..=7 => binary(Expr::Variable("a"), "+", Expr::Variable("b")),
        11 if random.one_in(5) => {
            Expr::Random(if random.one_in(2) { Expr::Number(3) } else { variable(random) }.into())
        }
        10 if random.one_in(2) => Expr::Cell(index(random).into()),
        9 if random.one_in(4) => binary(Expr::Variable("a"), "/", Expr::Variable("b")),
        8 if random.one_in(3) => Expr::Prefix("-", variable(random).into()),
        _ => {
            let operator = random.pick(&["+", "+", "-", "-", "*", "*", "*", "/", "%"]);
            binary(number(random, depth - 1), operator, number(random, depth - 1))
        }
    }
}

/// There are few, so that a cell is often read twice, with or without a store in between.
fn index(random: &mut Random) -> Expr {
    if random.one_in(4) { number(random, 1) } else { Expr::Variable("a") }
}

fn truth(random: &mut Random, depth: usize) -> Expr {
    match random.below(if depth == 0 { 9 } else { 12 }) {
        0 => Expr::Truth(random.one_in(2)),
        2 if random.one_in(3) => Expr::Unknown,
        3 if depth > 0 && random.one_in(4) => {
            binary(binary(Expr::Input, ">", Expr::Number(0)), "and", truth(random, 0))
        }
        1 if depth > 0 => number(random, 1),
        1..=8 => {
            let operator = random.pick(&["=", "!=", "<", "<=", ">", ">="]);
            binary(number(random, 1), operator, number(random, 0))
        }
        10 if random.one_in(2) => {
            // Only the left side keeps the right one from dividing by zero.
            let quotient = binary(Expr::Variable("a"), "/", Expr::Variable("b"));
            let guard = binary(Expr::Variable("b"), "!=", Expr::Number(0));
            binary(guard, "and", binary(quotient, "<", number(random, 0)))
        }
        9 => Expr::Prefix("not", truth(random, 0).into()),
        _ => binary(truth(random, 0), random.pick(&["and", "or"]), truth(random, 0)),
    }
}

impl Expr {
    /// With the fewest parentheses. `spell` respells the operators and keywords.
    pub fn show(&self, spell: &mut impl FnMut(&'static str) -> String) -> String {
        let mut operand = |operand: &Expr, level: u8| match operand.show(spell) {
            shown if operand.level() < level => format!("({shown})"),
            shown => shown,
        };
        match self {
            Expr::Variable(x) => x.to_string(),
            Expr::Number(n) => n.to_string(),
            Expr::Input => format!("{}()", spell("input")),
            Expr::Random(high) => format!("{}(0, {})", spell("rand"), high.show(spell)),
            Expr::Unknown => "?".into(),
            Expr::Cell(index) => format!("{ARRAY}[{}]", index.show(spell)),
            Expr::Truth(truth) => spell(if *truth { "true" } else { "false" }),
            Expr::Prefix(operator, inner) => {
                let inner = operand(inner, self.level());
                format!("{}{}{inner}", spell(operator), if *operator == "not" { " " } else { "" })
            }
            Expr::Binary(left, operator, right) => {
                let (left, right) = (operand(left, self.level()), operand(right, self.level() + 1));
                format!("{left} {} {right}", spell(operator))
            }
        }
    }

    fn level(&self) -> u8 {
        match self {
            Expr::Binary(_, "or", _) => 1,
            Expr::Binary(_, "and", _) => 2,
            Expr::Prefix("not", _) => 3,
            Expr::Binary(_, "+" | "-", _) => 5,
            Expr::Binary(_, "*" | "/" | "%", _) => 6,
            Expr::Binary(..) => 4,
            _ => 7,
        }
    }

    /// This expression and all those in it.
    pub fn parts(&self) -> Vec<&Expr> {
        let inner = match self {
            Expr::Prefix(_, inner) | Expr::Random(inner) => inner.parts(),
            Expr::Cell(index) => [vec![&Expr::Variable(ARRAY)], index.parts()].concat(),
            Expr::Binary(left, _, right) => [left.parts(), right.parts()].concat(),
            _ => Vec::new(),
        };
        [vec![self], inner].concat()
    }

    pub fn is_arithmetic_operation(&self) -> bool {
        let is_unknown = |e: &&Expr| matches!(e, Expr::Input | Expr::Random(_) | Expr::Unknown);
        matches!(self, Expr::Prefix(..) | Expr::Binary(..) | Expr::Cell(_))
            && self.level() >= 5
            && !self.parts().iter().any(is_unknown)
    }
}

impl Block {
    /// Without where it jumps to.
    pub fn show(&self, spell: &mut impl FnMut(&'static str) -> String) -> String {
        match self {
            Block::Assign(x, a) => format!("{x} {} {}", spell(":="), a.show(spell)),
            Block::Store(i, a) => {
                format!("{ARRAY}[{}] {} {}", i.show(spell), spell(":="), a.show(spell))
            }
            Block::Skip => spell("skip"),
            Block::Read(x) => format!("{} {x}", spell("read")),
            Block::Print(a) => format!("{} {}", spell("print"), a.show(spell)),
            Block::Assert(b) => format!("{} {}", spell("assert"), b.show(spell)),
            Block::Test(b) | Block::Branch(b, _) => b.show(spell),
            Block::Goto(_) => spell("goto"),
            Block::Break => spell("break"),
            Block::Continue => spell("continue"),
            Block::Halt => spell("halt"),
            Block::Return(a) => format!("{} {}", spell("return"), a.show(spell)),
        }
    }

    pub fn target(&self) -> Option<Target> {
        if let Block::Goto(target) | Block::Branch(_, target) = self { Some(*target) } else { None }
    }

    pub fn assigned(&self) -> Option<&'static str> {
        if let Block::Assign(x, _) | Block::Read(x) = self { Some(x) } else { None }
    }

    /// The same, or the array that it stores in.
    pub fn defined(&self) -> Option<&'static str> {
        if let Block::Store(..) = self { Some(ARRAY) } else { self.assigned() }
    }

    /// All that it evaluates, with the parts of that.
    pub fn parts(&self) -> Vec<&Expr> {
        match self {
            Block::Assign(_, e) | Block::Print(e) | Block::Assert(e) | Block::Test(e) => e.parts(),
            Block::Store(i, a) => [i.parts(), a.parts()].concat(),
            Block::Branch(e, _) | Block::Return(e) => e.parts(),
            _ => Vec::new(),
        }
    }
}
