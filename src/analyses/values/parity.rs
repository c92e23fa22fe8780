//! The *parity* of a variable: whether it is even or odd.
//!
//! ```text
//!        ⊤
//!      ╱   ╲
//!   even   odd
//! ```

use std::borrow::Cow::Borrowed;

use num_bigint::BigInt;

use super::analysis::Values;
use super::conventions::TESTS;
use super::domain::Domain;
use super::words::{Words, element};
use crate::analyses::{Description, Solve, Transfer};
use crate::lattice::{Lattice, Top, join_all};
use crate::syntax::Operator;
use crate::syntax::annotations::answer::{Answers, Piece};
use Parity::{Any, Even, Odd};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Parity {
    Even,
    Odd,
    /// ⊤.
    Any,
}

/// The row is the left operand, and the column the right one.
#[rustfmt::skip]
fn table(operator: Operator) -> [[Parity; 3]; 3] {
    match operator {
        //                        even  odd   ⊤
        Operator::Add |
        Operator::Subtract =>  [[Even, Odd,  Any ],  // even
                                [Odd,  Even, Any ],  // odd
                                [Any,  Any,  Any ]], // ⊤

        Operator::Multiply =>  [[Even, Even, Even],
                                [Even, Odd,  Any ],
                                [Even, Any,  Any ]],

        // It takes off a multiple of the divisor.
        Operator::Modulo |
        Operator::Remainder => [[Even, Any,  Any ],
                                [Odd,  Any,  Any ],
                                [Any,  Any,  Any ]],

        // 4 / 2 is even, but 2 / 2 is odd.
        _ => [[Any; 3]; 3],
    }
}

impl Lattice for Parity {
    fn join(&mut self, other: &Parity) -> bool {
        let joined = if self == other { *self } else { Any };
        std::mem::replace(self, joined) != joined
    }
}

impl Top for Parity {
    const TOP: Parity = Any;
}

impl Domain for Parity {
    fn of(n: &BigInt) -> Parity {
        if n.magnitude().bit(0) { Odd } else { Even }
    }

    fn contains(&self, n: &BigInt) -> bool {
        *self == Any || *self == Parity::of(n)
    }

    fn apply(operator: Operator, left: &Parity, right: &Parity) -> Option<Parity> {
        Some(table(operator)[*left as usize][*right as usize])
    }

    /// Only `=` tells anything: there are even and odd numbers of every size.
    fn refine(&self, comparison: Operator, other: &Parity) -> Option<Parity> {
        match (comparison, *self, *other) {
            (Operator::Equal, Even, Odd) | (Operator::Equal, Odd, Even) => None,
            (Operator::Equal, Any, other) => Some(other),
            (_, own, _) => Some(own),
        }
    }
}

pub static DESCRIPTION: Description = Description {
    key: Borrowed("parity"),
    symbol: Borrowed("PARITY"),
    title: Borrowed("parity"),
    adjective: Borrowed("parity"),
    boundary: "what holds at the start of the program",
    conventions: &[&TESTS],
    transfer: Transfer::Function,
    answers: Answers {
        example: "{x=even, y=odd, z=top}",
        are_states: true,
        element: element::<Parity>,
    },
    hints_when_empty: false,
    same_reasons_as: None,
    solve: Solve::BuiltIn(|solutions| solutions.of::<Values<Parity>>()),
};

impl Words for Parity {
    const LATTICE: (&'static str, &'static str) =
        ("Var → {even, odd, ⊤}", "flat for each variable, with a least state added");

    fn show(&self) -> String {
        ["even", "odd", "⊤"][*self as usize].into()
    }

    fn read(piece: Piece) -> Option<Parity> {
        let parity = |word: &str| match word {
            "even" | "e" => Some(Even),
            "odd" | "o" => Some(Odd),
            _ => None,
        };
        join_all(piece.alternatives().iter().map(|word| parity(word)).collect::<Option<Vec<_>>>()?)
    }

    fn verb(&self) -> String {
        if *self == Any { "may be even or odd".into() } else { format!("is {}", self.show()) }
    }
}
