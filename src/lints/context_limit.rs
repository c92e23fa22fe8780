//! `limit-exceeded`: the call strings that are asked for would make too many points.

use super::Finding;
use crate::diagnostic::{Code, Diagnostic};
use crate::snapshot::Snapshot;

pub(super) fn check(snapshot: &Snapshot) -> Option<Finding<'_>> {
    let call = snapshot.cfg().calls.first()?;
    let error = Diagnostic::new(
        Code::LimitExceeded,
        snapshot.span(call.block),
        snapshot.points().refusal()?,
    );
    Some(Finding::worded(error.help("until then, the editor shows what holds under `context: 0`")))
}
