//! The *signs* that a variable may have. Under `signs: sets` a value is any set of them, and under
//! `signs: flat` it is one sign or ⊤.
//!
//! ```text
//!          ⊤                     ⊤
//!       ╱  │  ╲               ╱  │  ╲
//!     -0   -+   0+           -   0   +
//!      │ ╳    ╳ │
//!      -   0    +
//! ```

use std::borrow::Cow::Borrowed;

use num_bigint::{BigInt, Sign};

use super::analysis::Values;
use super::conventions::TESTS;
use super::domain::Domain;
use super::words::{Words, element};
use crate::analyses::conventions::Flag;
use crate::analyses::{Convention, Description, Solve, Transfer};
use crate::lattice::{Flat, Lattice, Top, join_all};
use crate::syntax::Operator;
use crate::syntax::annotations::answer::{Answers, Piece};
use crate::syntax::annotations::convention::{Choice, Form};

/// For each of `SIGNS`, whether it is in the set. At least one is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Signs([bool; 3]);

const SIGNS: [(Sign, char); 3] = [(Sign::Minus, '-'), (Sign::NoSign, '0'), (Sign::Plus, '+')];

/// The signs that a result may have. The row is the left operand's sign, and the column the right's.
#[rustfmt::skip]
fn table(operator: Operator) -> [[&'static str; 3]; 3] {
    match operator {
        //                         -      0     +
        Operator::Add =>       [["-",   "-", "-0+"],  // -
                                ["-",   "0", "+"  ],  // 0
                                ["-0+", "+", "+"  ]], // +

        Operator::Subtract =>  [["-0+", "-", "-"  ],
                                ["+",   "0", "-"  ],
                                ["+",   "+", "-0+"]],

        Operator::Multiply =>  [["+",   "0", "-"  ],
                                ["0",   "0", "0"  ],
                                ["-",   "0", "+"  ]],

        // 1 / 2 is 0, and 1 / 0 is nothing at all.
        Operator::Divide =>    [["0+",  "",  "-0" ],
                                ["0",   "",  "0"  ],
                                ["-0",  "",  "0+" ]],

        Operator::Remainder => [["-0",  "",  "-0" ],
                                ["0",   "",  "0"  ],
                                ["0+",  "",  "0+" ]],

        // Python rounds down: -1 // 2 is -1, and -1 % 2 is 1.
        Operator::FloorDivide => [["0+", "", "-" ],
                                  ["0",  "", "0" ],
                                  ["-",  "", "0+"]],

        Operator::Modulo =>    [["-0",  "",  "0+" ],
                                ["0",   "",  "0"  ],
                                ["-0",  "",  "0+" ]],

        _ => [["-0+"; 3]; 3],
    }
}

impl Lattice for Signs {
    fn join(&mut self, other: &Signs) -> bool {
        let union = Signs([0, 1, 2].map(|sign| self.0[sign] || other.0[sign]));
        std::mem::replace(self, union) != union
    }
}

impl Top for Signs {
    const TOP: Signs = Signs([true; 3]);
}

impl Domain for Signs {
    fn of(n: &BigInt) -> Signs {
        Signs::just(n.sign())
    }

    fn contains(&self, n: &BigInt) -> bool {
        self.members().any(|sign| sign == n.sign())
    }

    fn apply(operator: Operator, left: &Signs, right: &Signs) -> Option<Signs> {
        let pairs = left.members().flat_map(|s| right.members().map(move |t| (s, t)));
        join_all(pairs.filter_map(|(s, t)| Signs::written(table(operator)[s as usize][t as usize])))
    }

    /// A comparison holds or not by the sign of the difference.
    fn refine(&self, comparison: Operator, other: &Signs) -> Option<Signs> {
        let fits = |difference| {
            comparison.compare(&BigInt::new(difference, vec![1]), &BigInt::ZERO) == Some(true)
        };
        let may_hold = |own: &Signs| {
            let difference = Signs::apply(Operator::Subtract, own, other);
            difference.is_some_and(|signs| signs.members().any(fits))
        };
        join_all(self.members().map(Signs::just).filter(may_hold))
    }
}

impl Signs {
    fn just(sign: Sign) -> Signs {
        Signs(SIGNS.map(|(other, _)| other == sign))
    }

    /// `None` for the empty set.
    fn written(signs: &str) -> Option<Signs> {
        Some(Signs(SIGNS.map(|(_, sign)| signs.contains(sign)))).filter(|set| set.0.contains(&true))
    }

    fn members(self) -> impl Iterator<Item = Sign> {
        SIGNS.into_iter().map(|(sign, _)| sign).filter(move |&sign| self.0[sign as usize])
    }
}

pub type FlatSign = Flat<Sign>;

/// It computes as the sets do, and a result with several signs is ⊤.
impl Domain for FlatSign {
    fn of(n: &BigInt) -> FlatSign {
        Flat::Just(n.sign())
    }

    fn contains(&self, n: &BigInt) -> bool {
        as_set(self).contains(n)
    }

    fn apply(operator: Operator, left: &FlatSign, right: &FlatSign) -> Option<FlatSign> {
        flattened(Signs::apply(operator, &as_set(left), &as_set(right))?)
    }

    fn refine(&self, comparison: Operator, other: &FlatSign) -> Option<FlatSign> {
        flattened(as_set(self).refine(comparison, &as_set(other))?)
    }

    fn between(low: &FlatSign, high: &FlatSign) -> Option<FlatSign> {
        flattened(Signs::between(&as_set(low), &as_set(high))?)
    }
}

fn as_set(sign: &FlatSign) -> Signs {
    sign.clone().known().map_or(Signs::TOP, Signs::just)
}

fn flattened(signs: Signs) -> Option<FlatSign> {
    join_all(signs.members().map(Flat::Just))
}

static LATTICE: Convention = Convention {
    form: Form { name: "signs", words: &["sets", "flat"], list: None },
    flag: Some(Flag {
        value_name: "LATTICE",
        help: "Whether two different signs join to a set of both, or to ⊤: sets or flat",
    }),
    names_default: true,
    spell_out: |choice, _| choice.to_string(),
};

pub static DESCRIPTION: Description = Description {
    key: Borrowed("sign"),
    symbol: Borrowed("SIGN"),
    title: Borrowed("signs"),
    adjective: Borrowed("sign"),
    boundary: "what holds at the start of the program",
    conventions: &[&TESTS, &LATTICE],
    transfer: Transfer::Function,
    answers: Answers { example: "{x=+, y=-0, z=top}", are_states: true, element: element::<Signs> },
    hints_when_empty: false,
    same_reasons_as: None,
    solve: Solve::BuiltIn(|solutions| match solutions.choices.get(&LATTICE) {
        Choice::Word("flat") => solutions.of::<Values<FlatSign>>(),
        _ => solutions.of::<Values<Signs>>(),
    }),
};

/// What each set is called.
const NAMES: [(&str, &[&str]); 6] = [
    ("-", &["negative", "neg", "minus", "<0"]),
    ("0", &["zero"]),
    ("+", &["positive", "pos", "plus", ">0"]),
    ("-0", &["zero or negative", "<=0", "≤0", "nonpos", "nonpositive", "non-positive"]),
    ("0+", &["zero or positive", ">=0", "≥0", "nonneg", "nonnegative", "non-negative"]),
    ("-+", &["not zero", "!=0", "≠0", "nonzero", "non-zero", "±"]),
];

impl Words for Signs {
    const LATTICE: (&'static str, &'static str) =
        ("Var → ℘({-, 0, +})", "by ⊆ for each variable; a state with an empty set is ⊥");

    fn show(&self) -> String {
        let signs = self.members().map(|sign| SIGNS[sign as usize].1);
        if *self == Signs::TOP { "⊤".into() } else { signs.collect() }
    }

    /// `0+`, `{0, +}` or `pos`.
    fn read(piece: Piece) -> Option<Signs> {
        let signs = |word: &String| {
            let is_called =
                |names: &[&str]| names.iter().any(|name| name.replace(' ', "") == *word);
            let named = NAMES.iter().find(|(_, names)| is_called(names)).map(|own| own.0.into());
            named.or(word.chars().all(|c| "-0+".contains(c)).then(|| word.clone()))
        };
        Signs::written(&piece.alternatives().iter().map(signs).collect::<Option<String>>()?)
    }

    fn verb(&self) -> String {
        let name = NAMES.iter().find(|(signs, _)| *signs == self.show());
        name.map_or("may have any sign".into(), |(_, names)| format!("is {}", names[0]))
    }
}

impl Words for FlatSign {
    const LATTICE: (&'static str, &'static str) =
        ("Var → {-, 0, +, ⊤}", "flat for each variable, with a least state added");

    fn show(&self) -> String {
        as_set(self).show()
    }

    fn read(piece: Piece) -> Option<FlatSign> {
        let signs = Signs::read(piece)?;
        flattened(signs).filter(|flat| as_set(flat) == signs)
    }

    fn verb(&self) -> String {
        as_set(self).verb()
    }
}
