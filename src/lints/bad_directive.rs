//! `bad-directive`: a `//@` comment that cannot be understood, or that names no variable of the
//! program.

use super::Finding;
use crate::diagnostic::{Code, Diagnostic};
use crate::snapshot::Snapshot;
use crate::syntax::Name;
use crate::syntax::annotations::directive::Stated;
use crate::text::{Edit, nearest, shorten};

pub(super) fn check(snapshot: &Snapshot) -> Vec<Finding<'_>> {
    let (directives, terms) = (&snapshot.directives, &snapshot.cfg().terms);
    let mut findings = Vec::from_iter(directives.problems.iter().cloned().map(Finding::worded));
    // A broken statement may be the one that has the variable.
    for stated in directives.conventions.iter().filter(|_| !snapshot.has_errors()) {
        for name in stated.names.iter().filter(|name| terms.variable(&name.text).is_none()) {
            findings.push(Finding::new(Code::BadDirective, name.span, move |_| {
                unknown(snapshot, stated, name)
            }));
        }
    }
    findings
}

fn unknown(snapshot: &Snapshot, stated: &Stated, name: &Name) -> Diagnostic {
    let terms = &snapshot.cfg().terms;
    let keywords = stated.form.words.iter().copied().filter(|_| stated.names.len() == 1);
    let variables = terms.variables().take(1_000).map(|x| terms.name(x));
    let message = format!("`{}` is not a variable of this program", shorten(&name.text, 40));
    let problem = Diagnostic::new(Code::BadDirective, name.span, message);
    match nearest(&name.text, variables.chain(keywords)) {
        Some(meant) => {
            problem.help(format!("did you mean `{meant}`?")).fix(Edit::replace(name.span, meant))
        }
        None => problem,
    }
}
