//! `wrong-claim`: a claim that differs from the solution.

use std::rc::Rc;

use super::Finding;
use crate::claims::{Marking, Verdict};
use crate::diagnostic::Code;
use crate::snapshot::Snapshot;

pub(super) fn check(snapshot: &Snapshot) -> Vec<Finding<'_>> {
    let Some(marking) = Marking::of(snapshot).map(Rc::new) else { return Vec::new() };
    let claims = snapshot.directives.claims.iter().enumerate();
    let wrong = claims.filter(|&(index, _)| marking.verdict(index) == Verdict::Wrong);
    wrong
        .map(|(index, claim)| {
            let marking = marking.clone();
            Finding::new(Code::WrongClaim, claim.span, move |reach| marking.explain(index, reach))
        })
        .collect()
}
