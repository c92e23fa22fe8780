//! An analysis as a file writes it, once its words are checked.

use smol_str::SmolStr;

use crate::lattice::Combine;
use crate::syntax::{Expr, Operator};
use crate::text::Span;

/// The rules after `//@ analysis`.
#[derive(Debug)]
pub struct SetRules {
    pub is_forward: bool,
    pub combine: Combine,
    pub over: Kind,
    /// ι, which is ∅ unless it is written.
    pub start: Set,
    pub rules: Vec<Rule>,
}

/// A kind of fact.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Var,
    AExp,
    Def,
    Lab,
}

impl Kind {
    pub const ALL: [Kind; 4] = [Kind::Var, Kind::AExp, Kind::Def, Kind::Lab];

    pub fn name(self) -> &'static str {
        ["Var", "AExp", "Def", "Lab"][self as usize]
    }

    pub fn noun(self) -> &'static str {
        ["variable", "expression", "definition", "label"][self as usize]
    }
}

#[derive(Debug)]
pub struct Rule {
    pub span: Span,
    pub pattern: Pattern,
    /// The pattern with the user's letters: `y := e`.
    pub name: String,
    pub set: Set,
}

/// The blocks that a rule fits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Pattern {
    Assign,
    Store,
    Read,
    Print,
    Test,
    Assert,
    Call,
    Any,
}

/// Its leaves are the sets that do not depend on S: by name, or at one block as they are there.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Set<L = Leaf> {
    /// S.
    Inflow,
    Leaf(L),
    Operation(SetOperator, Box<[Set<L>; 2]>),
    If(Box<Condition<L>>, Box<[Set<L>; 2]>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SetOperator {
    Union,
    Intersection,
    Difference,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Condition<L = Leaf> {
    Compare(Comparison, [Set<L>; 2]),
    Block(Property),
    Not(Box<Condition<L>>),
    And(Box<[Condition<L>; 2]>),
    Or(Box<[Condition<L>; 2]>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Comparison {
    /// `x in T`, whose left side is the set `{x}`.
    Member,
    Equal,
    Subset,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Property {
    /// The block takes a number from the input.
    Input,
    /// It is an assignment that does nothing else.
    Removable,
    /// It takes a value of which nothing is known, as that of `rand(1, 6)`.
    Random,
}

impl Property {
    pub const ALL: [Property; 3] = [Property::Input, Property::Removable, Property::Random];

    pub fn name(self) -> &'static str {
        ["input", "removable", "random"][self as usize]
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Leaf {
    Empty(Kind),
    All(Kind),
    /// `{x}`.
    Target,
    /// `{l}`.
    Label,
    /// `{(x,l)}`.
    Definition,
    /// `{(x,?)}`.
    FirstValue,
    /// `{(_,?)}`.
    FirstValues,
    /// `vars(a)`, or for the whole block `reads`.
    Variables(Part),
    /// `exprs(a)`, or for the whole block `computes`.
    Expressions(Part),
    Containing(Kind),
    /// These two are the variables that the convention of that name lists.
    LiveAtExit,
    Tainted,
}

/// Some of the expressions of a block.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Part {
    Index,
    Value,
    Whole,
}

impl<L> Set<L> {
    /// Whether `is_it` holds of it, or of a set inside it.
    pub fn has(&self, is_it: &mut dyn FnMut(&Set<L>) -> bool) -> bool {
        is_it(self)
            || match self {
                Set::Inflow | Set::Leaf(_) => false,
                Set::Operation(_, both) => both.iter().any(|set| set.has(is_it)),
                Set::If(condition, both) => {
                    condition.has(is_it) || both.iter().any(|set| set.has(is_it))
                }
            }
    }

    /// How many of the sets in it `is_it` holds of.
    pub fn count(&self, is_it: impl Fn(&Set<L>) -> bool) -> usize {
        let mut count = 0;
        self.has(&mut |set| {
            count += usize::from(is_it(set));
            false
        });
        count
    }

    pub fn is_inflow(&self) -> bool {
        matches!(self, Set::Inflow)
    }

    pub fn depends_on_inflow(&self) -> bool {
        self.has(&mut Set::is_inflow)
    }

    /// Whether it has the form (S \ kill) ∪ gen at each block, in whatever order it is written.
    pub fn is_kill_and_gen(&self) -> bool {
        match self {
            Set::Inflow | Set::Leaf(_) => true,
            Set::If(condition, both) => {
                !condition.depends_on_inflow() && both.iter().all(Set::is_kill_and_gen)
            }
            Set::Operation(operator, both) => match &**both {
                [left, right] if !right.depends_on_inflow() => left.is_kill_and_gen(),
                [left, right] => {
                    *operator != SetOperator::Difference
                        && !left.depends_on_inflow()
                        && right.is_kill_and_gen()
                }
            },
        }
    }
}

impl<L> Condition<L> {
    fn has(&self, is_it: &mut dyn FnMut(&Set<L>) -> bool) -> bool {
        match self {
            Condition::Compare(_, both) => both.iter().any(|set| set.has(is_it)),
            Condition::Block(_) => false,
            Condition::Not(operand) => operand.has(is_it),
            Condition::And(both) | Condition::Or(both) => both.iter().any(|own| own.has(is_it)),
        }
    }

    pub fn depends_on_inflow(&self) -> bool {
        self.has(&mut Set::is_inflow)
    }
}

impl SetRules {
    pub fn is_kill_and_gen(&self) -> bool {
        self.rules.iter().all(|rule| rule.set.is_kill_and_gen())
    }

    pub fn mentions(&self, leaf: Leaf) -> bool {
        let mut sets = self.rules.iter().map(|rule| &rule.set).chain([&self.start]);
        sets.any(|set| set.has(&mut |set| *set == Set::Leaf(leaf)))
    }
}

/// The values and the lines after `//@ domain`.
#[derive(Debug)]
pub struct DomainRules {
    pub values: Vec<NamedSet>,
    pub lines: Vec<Line>,
}

/// `Z is n = 0`.
#[derive(Debug)]
pub struct NamedSet {
    pub name: SmolStr,
    pub condition: Expr,
}

/// `Z + N = N`. A value is given by its place in the domain, and `None` is ⊤.
#[derive(Debug)]
pub struct Line {
    pub span: Span,
    pub operator: Operator,
    pub operands: [Operand; 2],
    pub result: Option<usize>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operand {
    /// `_`.
    Any,
    Just(Option<usize>),
}

impl Operand {
    /// `None` if it stands for all numbers.
    pub fn value(self) -> Option<usize> {
        if let Operand::Just(value) = self { value } else { None }
    }
}

impl Line {
    pub fn fits(&self, operator: Operator, operands: [Operand; 2]) -> bool {
        let fits = |side: usize| [Operand::Any, operands[side]].contains(&self.operands[side]);
        self.operator == operator && fits(0) && fits(1)
    }
}
