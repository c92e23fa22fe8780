//! `bad-directive`: a `//@` comment that cannot be understood, or that names no variable of the
//! program.

use super::Finding;
use crate::diagnostic::{Code, Diagnostic};
use crate::snapshot::Snapshot;
use crate::syntax::Name;
use crate::text::{Edit, nearest, shorten};

pub(super) fn check(snapshot: &Snapshot) -> Vec<Finding<'_>> {
    let (directives, terms) = (&snapshot.directives, &snapshot.cfg().terms);
    // A broken statement may be the one that has the variable.
    let outputs = directives
        .outputs
        .iter()
        .filter(|name| terms.variable(&name.text).is_none() && !snapshot.has_errors());
    let unknown = outputs
        .map(|name| Finding::new(Code::BadDirective, name.span, move |_| unknown(snapshot, name)));
    directives.problems.iter().cloned().map(Finding::worded).chain(unknown).collect()
}

fn unknown(snapshot: &Snapshot, name: &Name) -> Diagnostic {
    let terms = &snapshot.cfg().terms;
    let keywords =
        ["auto", "all", "none"].into_iter().filter(|_| snapshot.directives.outputs.len() == 1);
    let variables = (0..terms.variable_count().min(1_000)).map(|x| terms.name(x));
    let message = format!("`{}` is not a variable of this program", shorten(&name.text, 40));
    let problem = Diagnostic::new(Code::BadDirective, name.span, message);
    match nearest(&name.text, variables.chain(keywords)) {
        Some(meant) => {
            problem.help(format!("did you mean `{meant}`?")).fix(Edit::replace(name.span, meant))
        }
        None => problem,
    }
}
