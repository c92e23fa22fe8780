//! In Pascal, `const n : integer = 0` in a procedure is a variable that keeps its value from one call
//! to the next. We set it at each call, so to assign it is refused.

use rustc_hash::FxHashSet;

use crate::diagnostic::Diagnostic;
use crate::syntax::{PhraseId, Syntax};
use crate::text::shorten;

pub fn check(syntax: &Syntax) -> Vec<(PhraseId, Diagnostic)> {
    let mut errors = Vec::new();
    for (_, procedure) in syntax.routines.procedures() {
        let mut constants = FxHashSet::default();
        for index in procedure.phrases.clone() {
            let phrase = &syntax.phrases[index];
            let mut targets = phrase.actions().filter_map(|action| action.target());
            if phrase.declares && syntax.word(index).eq_ignore_ascii_case("const") {
                constants.extend(targets.map(|name| &name.text));
            } else if let Some(name) = targets.find(|name| constants.contains(&name.text)) {
                let shown = shorten(&name.text, 40);
                let message =
                    format!("in Pascal, `{shown}` would keep this value for the next call");
                let help = "declare it as a global variable";
                errors.push((index, Diagnostic::syntax(name.span, message).help(help)));
            }
        }
    }
    errors
}
