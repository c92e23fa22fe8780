//! Makes quizzes on new programs: it draws programs until one suits the analysis.

mod class;
mod dice;
mod draft;
mod judge;
#[cfg(test)]
mod tests;
mod theme;
mod variant;
mod writer;

pub use class::class;

use crate::analyses::Description;
use crate::analyses::sets::tainted_variables::TAINTED;
use crate::claims;
use crate::limits;
use crate::snapshot::{Options, Snapshot};
use crate::text::{apply, capitalized};
use dice::Dice;
use draft::Draft;
use judge::{Candidate, Effort};

/// After this many programs, the best so far has to do.
const ATTEMPTS: usize = 2_000;
/// The variants of one program that are judged.
const VARIANTS: usize = 3;

/// A quiz with a `?` for each entry and exit.
pub struct Sheet {
    /// It says how to make the sheet again, and can be a file's name.
    pub id: String,
    pub text: String,
    analysis: &'static Description,
    /// The part of the text that has the inputs and the statements.
    program: String,
    effort: Effort,
}

/// The same arguments give the same sheet on every machine. `size` is the number of blocks, and is
/// brought within its limits. Without it the seed picks one from 6 to 10.
pub fn sheet(analysis: &'static Description, seed: u64, size: Option<usize>) -> Sheet {
    let (theme, mut dice) = (theme::of(analysis), Dice::new(seed));
    // This is drawn in any case, so that to name the size that the seed picks changes nothing.
    let usual = dice.between(6, 10);
    let (fewest, most) = limits::EXERCISE_BLOCKS.into_inner();
    let size = size.unwrap_or(usual).clamp(fewest, most);

    let mut best = (usize::MAX, String::new(), Effort { facts: 0, rounds: 0 });
    // Gives how a program fares, if that is better than `shortfall`.
    let better = |draft: &Draft, shortfall: usize| {
        let program = with_directives(analysis, draft);
        let snapshot = Snapshot::parse(&*program, Options::default());
        let instance = snapshot.instance(analysis);
        let candidate = Candidate { theme, draft, snapshot: &snapshot, instance };
        let own = candidate.shortfall();
        (own < shortfall).then(|| (own, program, candidate.effort()))
    };
    let has_right_shape = |draft: &Draft| judge::has_right_shape(theme, draft);
    let drafts = std::iter::repeat_with(|| writer::draw(theme, size, &mut dice)).flatten();
    for draft in drafts.filter(has_right_shape).take(ATTEMPTS) {
        let mut found = better(&draft, best.0);
        if found.is_some() && size < theme.plenty_from {
            let variants = variant::variants(&draft, seed).filter(has_right_shape);
            found = variants.take(VARIANTS).find_map(|variant| better(&variant, best.0));
        }
        best = found.unwrap_or(best);
        if best.0 == 0 {
            break;
        }
    }

    let (_, program, effort) = best;
    let id = format!("{}-size{size}-seed{seed}", analysis.key);
    let example = format!("Write an answer like {}.", analysis.answers.example);
    let text = format!(
        "// {}. Replace each ? by the answer, and leave the rest as it is.\n// {}\n\
         //@ quiz\n//@ sheet-id: {id}\n{program}",
        capitalized(&analysis.title),
        theme.advice.unwrap_or(&example),
    );
    let questions = claims::sheet::blank(&Snapshot::parse(&*text, Options::default()), analysis);
    Sheet { id, text: apply(&text, questions.as_slice()), analysis, program, effort }
}

impl Sheet {
    /// Its text with the answers filled in.
    pub fn answered(&self) -> String {
        let snapshot = Snapshot::parse(&*self.text, Options::default());
        apply(&self.text, &claims::sheet::fill(&snapshot, self.analysis).unwrap_or_default())
    }

    /// Just the answers, which are the last paragraph of that.
    pub fn solution(&self) -> String {
        self.answered().rsplit("\n\n").next().unwrap_or_default().into()
    }
}

/// The conventions are written out, so that no setting in a student's editor changes the answers.
fn with_directives(analysis: &Description, draft: &Draft) -> String {
    let inputs = Vec::from_iter(draft.inputs.iter().map(char::to_string));
    let mut lines = String::new();
    for form in analysis.conventions.iter().map(|convention| &convention.form) {
        let choice = match (form.words[0], inputs.first()) {
            // Every program prints its result, and then this means `none`.
            ("auto", _) => "none",
            (_, Some(input)) if *form == TAINTED.form => input,
            (default, _) => default,
        };
        lines += &format!("//@ {}: {choice}\n", form.name);
    }
    if theme::of(analysis).lists_inputs && !inputs.is_empty() {
        lines += &format!("//@ inputs: {}\n", inputs.join(", "));
    }
    format!("{lines}\n{}", draft.text())
}
