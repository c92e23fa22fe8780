//! Looks for numbers that show a line of a domain to be wrong, and for lines that are not monotone.

use indexmap::{IndexMap, IndexSet};
use num_bigint::BigInt;
use rustc_hash::FxBuildHasher;

use super::table::{self, Place};
use crate::analyses::Solutions;
use crate::analyses::budget::Budget;
use crate::analyses::values::constant_propagation::{Constant, ConstantPropagation};
use crate::analyses::values::domain::State;
use crate::cfg::{Operation, Term};
use crate::dataflow::Side;
use crate::diagnostic::{Code, Diagnostic};
use crate::limits;
use crate::syntax::annotations::rules::tree::{DomainRules, Line, Operand};
use crate::syntax::{ExprKind, Operator};

/// The operations of the program are paid for from `budget`.
pub fn check(domain: &DomainRules, solutions: &Solutions, budget: &mut Budget) -> Vec<Diagnostic> {
    let operations = constant_operations(solutions);
    let mut numbers = samples(domain);
    numbers.extend(solutions.program.cfg.terms.numbers().flat_map(|n| [n.clone(), -n]));
    numbers.extend(operations.iter().flatten().cloned());
    let mut search = Search::new(domain);

    // All lines are tried on the first numbers before any on later ones.
    let pairs = (0..numbers.len())
        .flat_map(|newest| (0..=newest).flat_map(move |other| [[other, newest], [newest, other]]));
    let mut steps = 0;
    for pair in pairs {
        if steps > limits::SOUNDNESS_STEPS || search.open.is_empty() {
            break;
        }
        steps += search.try_on(pair.map(|index| &numbers[index]));
    }
    for [a, b] in &operations {
        if search.open.is_empty() || !budget.spend(search.try_on([a, b])) {
            break;
        }
    }
    if search.found.is_empty() { Vec::from_iter(not_monotone(domain)) } else { search.found }
}

/// The operands of each operation that the program applies to constants, in any context.
fn constant_operations(solutions: &Solutions) -> IndexSet<[BigInt; 2]> {
    let (cfg, points) = (&solutions.program.cfg, solutions.points());
    let (constants, mut found) = (solutions.of::<ConstantPropagation>(), IndexSet::new());
    let mut add = |block, state: &State<Constant>| {
        let Some(store) = state.lifted() else { return };
        let value = |term| store.value(&cfg.terms, term)?.known();
        found.extend(cfg.computes(block).iter().filter_map(|&e| {
            match cfg.terms.operation(Term::Expression(e))? {
                Operation::Binary(_, left, right) => {
                    let right = value(right)?;
                    Some([value(left)?, right])
                }
                Operation::Negate(operand) => Some([BigInt::ZERO, value(operand)?]),
                _ => None,
            }
        }));
    };
    constants.replay(cfg.ids(), |block, state| match points.only(block) {
        Some(_) => add(block, state),
        None => points.of(block).for_each(|point| add(block, &constants.at(point, Side::Entry))),
    });
    found
}

/// Small ones, those around the numbers in the conditions, and a few large ones: 0, 1, -1, 2, …
fn samples(domain: &DomainRules) -> IndexSet<BigInt> {
    let mut written = Vec::new();
    for value in &domain.values {
        value.condition.walk(&mut |expr| {
            if let ExprKind::Number(n) = &expr.kind {
                written.push(n.clone());
            }
        });
    }
    let near = written.iter().flat_map(|n| [n.clone(), n - 1, n + 1, n / 2, n * 2]);
    let all = (0..=3)
        .map(BigInt::from)
        .chain(near)
        .chain((4..=12).chain([100, 101, 1_000_001]).map(BigInt::from));
    all.flat_map(|n| [n.clone(), -n]).collect()
}

struct Search<'a> {
    domain: &'a DomainRules,
    /// The steps of asking each value about one number.
    size: usize,
    /// The lines that no numbers have broken yet.
    open: Vec<&'a Line>,
    found: Vec<Diagnostic>,
    /// For each number so far, whether each value has it.
    fitting: IndexMap<BigInt, Vec<Option<bool>>, FxBuildHasher>,
}

impl<'a> Search<'a> {
    fn new(domain: &'a DomainRules) -> Search<'a> {
        let (size, open) = (table::size(domain), domain.lines.iter().collect());
        Search { domain, size, open, found: Vec::new(), fitting: IndexMap::default() }
    }

    /// Tries the open lines on two operands, and gives the steps that this took.
    fn try_on(&mut self, [a, b]: [&BigInt; 2]) -> usize {
        let (known, mut open) = (self.fitting.len(), std::mem::take(&mut self.open));
        let (operands, mut steps) = ([a, b].map(|n| self.index(n)), 1 + open.len() / 16);
        open.retain(|line| {
            let fits = |side: usize| {
                let value = line.operands[side].value();
                value.is_none_or(|own| self.fitting[operands[side]][own] == Some(true))
            };
            let Some(claimed) = line.result.filter(|_| fits(0) && fits(1)) else { return true };
            let Some(result) = line.operator.compute(a, b) else { return true };
            steps += 1;
            let index = self.index(&result);
            let is_wrong = self.fitting[index][claimed] == Some(false);
            self.found.extend(is_wrong.then(|| unsound(self.domain, line, [a, b, &result])));
            !is_wrong
        });
        self.open = open;
        let words = 1 + (a.bits() + b.bits()) as usize / 128;
        words * (steps + self.size * (self.fitting.len() - known))
    }

    /// Where a number is in `fitting`.
    fn index(&mut self, n: &BigInt) -> usize {
        self.fitting.get_index_of(n).unwrap_or_else(|| {
            let fits = self.domain.values.iter().map(|value| table::fits(value, n)).collect();
            self.fitting.insert_full(n.clone(), fits).0
        })
    }
}

fn unsound(domain: &DomainRules, line: &Line, [a, b, result]: [&BigInt; 3]) -> Diagnostic {
    let [left, right] = line.operands.map(|operand| match operand {
        Operand::Any => "_",
        Operand::Just(value) => name(domain, value),
    });
    let (sign, claimed) = (line.operator.spelling(), name(domain, line.result));
    let message =
        format!("`{left} {sign} {right} = {claimed}` is wrong: {a} {sign} {b} is {result}");
    let has_remainder = line.result.is_some_and(|own| {
        let is_remainder =
            |kind: &ExprKind| matches!(kind, ExprKind::Binary(Operator::Remainder, _));
        domain.values[own].condition.find(is_remainder).is_some()
    });
    let advice = match has_remainder && *result < BigInt::ZERO {
        true => "mind that `%` keeps the sign of the number, so -1 % 2 is -1",
        false => "without this line the result is ⊤, which is always safe",
    };
    Diagnostic::new(Code::BadAnalysis, line.span, message)
        .help(format!("{result} is not in `{claimed}`; {advice}"))
}

/// Where an operand rises to ⊤, the result must stay as it is, or rise to ⊤ too.
fn not_monotone(domain: &DomainRules) -> Option<Diagnostic> {
    let values = || (0..domain.values.len()).map(Some);
    let rising = values().chain([None]).flat_map(|other| {
        values().flat_map(move |own| [[[own, other], [None, other]], [[other, own], [other, None]]])
    });
    let has_top = |line: &&Line| line.operands.iter().any(|own| own.value().is_none());
    let operators =
        IndexSet::<_>::from_iter(domain.lines.iter().filter(has_top).map(|line| line.operator));
    let mut cases =
        operators.into_iter().flat_map(|operator| rising.clone().map(move |pair| (operator, pair)));
    cases.find_map(|(operator, [low, high])| {
        let general = table::line(domain, operator, high).filter(|line| line.result.is_some())?;
        let special = table::line(domain, operator, low);
        let result =
            Some(special.and_then(|line| line.result)).filter(|&own| own != general.result)?;
        let [low, high] = [(low, result), (high, general.result)].map(|([left, right], result)| {
            let [left, right, result] = [left, right, result].map(|own| name(domain, own));
            format!("`{left} {} {right}` gives `{result}`", operator.spelling())
        });
        let message = format!("these lines are not monotone: {low}, but the larger {high}");
        let error = Diagnostic::new(Code::BadAnalysis, special.unwrap_or(general).span, message);
        Some(match special {
            Some(_) => error
                .help("give both the same result, or remove one")
                .related(general.span, "the other line"),
            None => error.help("write `_` in place of `⊤`, so that the line fits every value"),
        })
    })
}

fn name(domain: &DomainRules, place: Place) -> &str {
    place.map_or("⊤", |own| &domain.values[own].name)
}
