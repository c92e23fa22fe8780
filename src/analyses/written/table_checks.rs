//! Looks for numbers that show a line of a domain to be wrong, and for lines that are not monotone.

use indexmap::IndexSet;
use num_bigint::BigInt;
use rustc_hash::FxHashMap;

use super::table::{self, Place};
use crate::diagnostic::{Code, Diagnostic};
use crate::limits;

use crate::syntax::annotations::rules::tree::{DomainRules, Line, Operand};
use crate::syntax::{ExprKind, Operator};

pub fn check(domain: &DomainRules) -> Vec<Diagnostic> {
    let unsound = unsound_lines(domain);
    if unsound.is_empty() { Vec::from_iter(not_monotone(domain)) } else { unsound }
}

/// Small ones, those around the numbers in the conditions, and a few large ones: 0, 1, -1, 2, …
fn samples(domain: &DomainRules) -> Vec<BigInt> {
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
    IndexSet::<BigInt>::from_iter(all.flat_map(|n| [n.clone(), -n])).into_iter().collect()
}

/// Tries all lines on the first samples before any on later ones, until the steps are used up.
fn unsound_lines(domain: &DomainRules) -> Vec<Diagnostic> {
    let (samples, size) = (samples(domain), table::size(domain));
    // For a number, whether each value has it.
    let values =
        |n: &BigInt| Vec::from_iter(domain.values.iter().map(|value| table::fits(value, n)));
    let (mut of_samples, mut of_results) = (Vec::new(), FxHashMap::default());
    let (mut open, mut found) = (Vec::from_iter(&domain.lines), Vec::new());
    let mut steps = 0;
    for newest in 0..samples.len() {
        of_samples.push(values(&samples[newest]));
        for pair in (0..=newest).flat_map(|other| [[other, newest], [newest, other]]) {
            if steps > limits::SOUNDNESS_STEPS || open.is_empty() {
                return found;
            }
            steps += 1 + open.len() / 16;
            open.retain(|line| {
                let fits = |side: usize| {
                    line.operands[side]
                        .value()
                        .is_none_or(|own| of_samples[pair[side]][own] == Some(true))
                };
                let Some(claimed) = line.result.filter(|_| fits(0) && fits(1)) else { return true };
                let [a, b] = pair.map(|index| &samples[index]);
                let Some(result) = line.operator.compute(a, b) else { return true };
                let is_new = !of_results.contains_key(&result);
                steps += if is_new { size } else { 1 };
                let is_wrong = of_results.entry(result.clone()).or_insert_with_key(values)[claimed]
                    == Some(false);
                found.extend(is_wrong.then(|| unsound(domain, line, [a, b, &result])));
                !is_wrong
            });
        }
    }
    found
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
