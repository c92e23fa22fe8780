//! Random programs with procedures. Nothing here uses the parser, the graph or the interpreter,
//! which are tested against it.

pub mod evaluator;
mod generator;
mod printer;

pub use generator::generate;
pub use printer::print;

pub type Name = &'static str;

/// The size of `ARRAY` where a procedure declares its own.
const CELLS: usize = 3;

#[derive(Clone, Debug)]
pub enum Expr {
    Variable(Name),
    Number(i64),
    Binary(Box<Expr>, &'static str, Box<Expr>),
    /// Of `ARRAY`.
    Cell(Box<Expr>),
    Input,
    Call(Call),
}

#[derive(Clone, Debug)]
pub struct Call {
    /// A place in `Program::procedures`.
    pub callee: usize,
    pub values: Vec<Expr>,
    /// The variables that are given for its `results`.
    pub targets: Vec<Name>,
}

#[derive(Debug)]
pub enum Statement {
    Assign(Name, Expr),
    /// In `ARRAY`: the index and the value.
    Store(Expr, Expr),
    Read(Name),
    Print(Expr),
    Call(Call),
    /// An empty second body is a missing `else`.
    If(Expr, Vec<Statement>, Vec<Statement>),
    While(Expr, Vec<Statement>),
    Repeat(Vec<Statement>, Expr),
    /// With its first and its last value.
    For(Name, [Expr; 2], Vec<Statement>),
    Break,
    Return(Option<Expr>),
    Halt,
}

/// How a procedure gives a value to the expression that calls it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Value {
    #[default]
    None,
    /// By `return a`.
    Returned,
    /// In its only result, which is listed after `returns`.
    Named,
}

#[derive(Debug, Default)]
pub struct Procedure {
    /// Empty for the statements outside all procedures.
    pub name: Name,
    pub parameters: Vec<Name>,
    pub results: Vec<Name>,
    pub value: Value,
    pub declared: Vec<Name>,
    pub declares_array: bool,
    pub body: Vec<Statement>,
}

#[derive(Debug)]
pub struct Program {
    /// The last is the program itself.
    pub procedures: Vec<Procedure>,
}

impl Procedure {
    fn locals(&self) -> impl Iterator<Item = Name> {
        self.parameters.iter().chain(&self.results).chain(&self.declared).copied()
    }
}
