//! A variable is *constant* at a point if it has the same value on every path to there.
//!
//! ```text
//!            ⊤              m op n = the result, or ⊤ if there is none, as in 1 / 0
//!        ╱   │   ╲          ⊤ op n = ⊤, even in 0 * x
//!   …  -1    0    1  …      m op ⊤ = ⊤
//! ```

use std::borrow::Cow::Borrowed;

use num_bigint::BigInt;

use super::analysis::Values;
use super::domain::Domain;
use super::words::{Reason, Words, element};
use crate::analyses::why::{arrows, broken, labels};
use crate::analyses::{Convention, Description, Solve, Transfer};
use crate::cfg::{BlockId, BlockKind, Var};
use crate::dataflow::witness::{self, Search};
use crate::dataflow::{Analysis, Direction, Side, Solution};
use crate::lattice::Flat;
use crate::limits;
use crate::syntax::annotations::answer::{Answers, Piece};
use crate::syntax::annotations::convention::Form;
use crate::syntax::annotations::words::integer;
use crate::syntax::{ExprKind, Operator};
use crate::text::shorten;

pub type ConstantPropagation = Values<Constant>;

pub type Constant = Flat<BigInt>;

impl Domain for Constant {
    const TOP_ABSORBS: bool = true;
    const TESTS: &'static Convention = &TESTS_IF_ASKED;

    fn of(n: &BigInt) -> Constant {
        within_limit(n.clone())
    }

    fn contains(&self, n: &BigInt) -> bool {
        !matches!(self, Flat::Just(m) if m != n)
    }

    fn apply(operator: Operator, left: &Constant, right: &Constant) -> Option<Constant> {
        let (Flat::Just(m), Flat::Just(n)) = (left, right) else { return Some(Flat::Top) };
        Some(operator.compute(m, n).map_or(Flat::Top, within_limit))
    }

    fn refine(&self, comparison: Operator, other: &Constant) -> Option<Constant> {
        match (self, other) {
            (Flat::Just(m), Flat::Just(n)) if comparison.compare(m, n) == Some(false) => None,
            (Flat::Top, _) if comparison == Operator::Equal => Some(other.clone()),
            _ => Some(self.clone()),
        }
    }
}

/// Squaring a number again and again would soon fill the memory.
fn within_limit(n: BigInt) -> Constant {
    if n.bits() <= limits::CONSTANT_BITS { Flat::Just(n) } else { Flat::Top }
}

/// The classical analysis learns nothing from tests, so here the default is the other one.
static TESTS_IF_ASKED: Convention = Convention {
    form: Form { name: "tests", words: &["ignore", "refine"], list: None },
    flag: None,
    names_default: false,
    spell_out: |choice, _| choice.to_string(),
};

pub static DESCRIPTION: Description = Description {
    key: Borrowed("cp"),
    symbol: Borrowed("CP"),
    title: Borrowed("constant propagation"),
    adjective: Borrowed("constant"),
    boundary: "what holds at the start of the program",
    conventions: &[&TESTS_IF_ASKED],
    transfer: Transfer::Hidden,
    answers: Answers { example: "{x=2, y=top}", are_states: true, element: element::<Constant> },
    hints_when_empty: false,
    same_reasons_as: None,
    solve: Solve::BuiltIn(|solutions| solutions.of::<ConstantPropagation>()),
};

impl Words for Constant {
    const LATTICE: (&'static str, &'static str) =
        ("Var → ℤ ∪ {⊤}", "flat for each variable, with a least state added");
    const REASON: Option<Reason<Constant>> = Some(reason);

    fn show(&self) -> String {
        self.clone().known().map_or("⊤".into(), |n| n.to_string())
    }

    /// "Not a constant" is the Dragon Book's ⊤.
    fn read(piece: Piece) -> Option<Constant> {
        match piece.expression().map(|expr| expr.kind) {
            Some(ExprKind::Number(n)) => Some(Flat::Just(n)),
            _ if ["nac", "notconstant"].contains(&&*piece.compact()) => Some(Flat::Top),
            _ => integer(piece.written()).map(Flat::Just),
        }
    }

    fn verb(&self) -> String {
        match self {
            Flat::Just(_) => format!("is {}", shorten(&self.show(), 40)),
            Flat::Top => "is not constant".into(),
        }
    }
}

fn reason(
    solution: &Solution<ConstantPropagation>,
    at: (BlockId, Side),
    x: Var,
    reach: usize,
) -> Option<String> {
    let cfg = solution.analysis.cfg();
    let assigns = |block| cfg.may_define(block).contains(x) && cfg.is_reachable(block);
    let mut search = witness::assignments(cfg, Direction::Forward, &[at], x, assigns).within(reach);
    if solution.of_variable(at, x) == Flat::Top {
        return why_not_constant(solution, search, x);
    }
    let at = labels(cfg, search.by_ref().filter_map(|origin| origin.block), "or");
    search.is_complete().then(|| format!("it gets that value at {at}, on every path"))
}

/// `assignments` are those to `x` that reach the point.
fn why_not_constant(
    solution: &Solution<ConstantPropagation>,
    mut assignments: Search<Var>,
    x: Var,
) -> Option<String> {
    let cfg = solution.analysis.cfg();
    let mut first: Option<(BlockId, BigInt)> = None;
    // An assignment in a loop is often ⊤ only because of the other reasons, so it comes last.
    let mut computed = None;
    while let Some(origin) = assignments.next() {
        let Some(source) = origin.block else {
            let path = arrows(cfg, &assignments.path(origin));
            return Some(format!("it has its unknown first value on the path start → {path}"));
        };
        let label = cfg.label(source);
        match (cfg.kind(source), solution.of_variable((source, Side::Exit), x), &first) {
            (BlockKind::Read(_), ..) => return Some(format!("it is read in at {label}")),
            (BlockKind::Assign(_, a), Flat::Top, _) => {
                let value = shorten(&cfg.terms.show(*a), 40).into_owned();
                computed.get_or_insert(format!(
                    "{label} assigns it `{value}`, which has no one known value"
                ));
            }
            (_, Flat::Just(n), Some((other, m))) if n != *m => {
                let other = cfg.label(*other);
                return Some(format!("it is {m} coming from {other}, but {n} coming from {label}"));
            }
            (_, Flat::Just(n), _) => _ = first.get_or_insert((source, n)),
            (_, Flat::Top, _) => return Some(broken(cfg, source)),
        }
    }
    computed
}
