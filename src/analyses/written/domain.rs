//! A flat lattice of named sets of integers, as one more domain of the analysis of values.

use std::sync::Arc;

use num_bigint::BigInt;
use rustc_hash::FxHashMap;

use super::table::{self, Place};
use crate::analyses::budget::Budget;
use crate::analyses::values::analysis::Table;
use crate::analyses::values::domain::{Domain, Store};
use crate::analyses::values::words::Words;
use crate::cfg::{Operation, Term, Terms};
use crate::lattice::Flat;
use crate::syntax::Operator;
use crate::syntax::annotations::answer::Piece;
use crate::syntax::annotations::rules::tree::DomainRules;

pub type Named = Flat<Member>;

/// One of the values of a domain.
#[derive(Clone, Debug)]
pub struct Member {
    domain: Arc<DomainRules>,
    place: usize,
}

/// Only values of the same domain ever meet.
impl PartialEq for Member {
    fn eq(&self, other: &Member) -> bool {
        self.place == other.place
    }
}

/// This is what holds without any line. `Lines` has the rest.
impl Domain for Named {
    fn of(_: &BigInt) -> Named {
        Flat::Top
    }

    fn contains(&self, n: &BigInt) -> bool {
        let Flat::Just(Member { domain, place }) = self else { return true };
        table::fits(&domain.values[*place], n) != Some(false)
    }

    fn apply(_: Operator, _: &Named, _: &Named) -> Option<Named> {
        Some(Flat::Top)
    }

    /// Two of its sets may overlap, so nothing is ruled out.
    fn refine(&self, comparison: Operator, other: &Named) -> Option<Named> {
        Some(if comparison == Operator::Equal && *self == Flat::Top { other } else { self }.clone())
    }
}

impl Words for Named {
    const LATTICE: (&'static str, &'static str) =
        ("Var → {⊤}", "flat for each variable, with a least state added");

    fn show(&self) -> String {
        let Flat::Just(Member { domain, place }) = self else { return "⊤".into() };
        domain.values[*place].name.to_string()
    }

    fn read(_: Piece) -> Option<Named> {
        None
    }

    fn verb(&self) -> String {
        if *self == Flat::Top {
            "may be anything (⊤)".into()
        } else {
            format!("is `{}`", self.show())
        }
    }
}

/// A domain, with the value of each number of one program.
pub struct Lines {
    domain: Arc<DomainRules>,
    numbers: FxHashMap<BigInt, Place>,
}

impl Lines {
    pub fn new(domain: Arc<DomainRules>, terms: &Terms, budget: &mut Budget) -> Lines {
        let (size, truths) = (table::size(&domain), [0, 1].map(BigInt::from));
        let all = truths.iter().chain(terms.numbers());
        let paid = all.take_while(|n| budget.spend(size * (1 + n.bits() as usize / 64)));
        Lines { numbers: paid.map(|n| (n.clone(), table::of(&domain, n))).collect(), domain }
    }

    fn named(&self, place: Place) -> Named {
        place.map_or(Flat::Top, |place| Flat::Just(Member { domain: self.domain.clone(), place }))
    }

    fn place(&self, store: &Store<Named>, terms: &Terms, a: Term) -> Place {
        let (place, of) = (|a| self.place(store, terms, a), |n: &BigInt| *self.numbers.get(n)?);
        let apply = |operator, operands| table::line(&self.domain, operator, operands)?.result;
        match (a, terms.operation(a)) {
            (Term::Variable(x), _) => Some(store.get(x).known()?.place),
            (Term::Number(n), _) => of(terms.number(n)),
            (Term::Truth(truth), _) => of(&truth.into()),
            (_, Some(Operation::Negate(a))) => {
                apply(Operator::Subtract, [of(&BigInt::ZERO), place(a)])
            }
            (_, Some(Operation::Binary(operator, a, b))) => apply(operator, [place(a), place(b)]),
            (_, Some(Operation::Cell(array, _))) => place(array),
            (_, Some(Operation::Not(_) | Operation::Random(..)) | None) => None,
        }
    }
}

impl Table<Named> for Lines {
    fn value(&self, store: &Store<Named>, terms: &Terms, a: Term) -> Named {
        self.named(self.place(store, terms, a))
    }

    fn read(&self, word: &str) -> Option<Named> {
        let names = || self.domain.values.iter().map(|value| &value.name);
        let place = names().position(|name| name == word);
        let place = place.or_else(|| names().position(|name| name.eq_ignore_ascii_case(word)))?;
        Some(self.named(Some(place)))
    }

    fn lattice(&self) -> String {
        let names = self.domain.values.iter().map(|value| format!("{}, ", value.name));
        format!("Var → {{{}⊤}}", names.collect::<String>())
    }
}
