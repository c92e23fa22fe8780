//! `bad-analysis`: an analysis in the file has a rule that is not monotone, or a line that is
//! unsound. Also the `limit-exceeded` of one that takes too long.

use super::Finding;
use crate::snapshot::Snapshot;

pub(super) fn check(snapshot: &Snapshot) -> Vec<Finding<'_>> {
    snapshot.objections().cloned().map(Finding::worded).collect()
}
