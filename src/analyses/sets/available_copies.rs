//! A copy `x = y` is *available* at a point if every path to there has run `x := y`, and has
//! assigned neither variable since. Copies do not chain: `x = y` and `y = z` give no `x = z`.
//!
//! ```text
//! kill([x := a]) = the copies with x on either side        gen([x := y]) = {x = y}, unless y is x
//! ```

use std::borrow::Cow::Borrowed;
use std::sync::Arc;

use super::equalities::Equalities;
use super::reasons::{Ends, Path, Reasons};
use crate::analyses::facts::{Names, Resolved, unknown};
use crate::analyses::why::{Focus, Question};
use crate::analyses::{Choices, Description, Fact, Posed, Program, Solve, Transfer};
use crate::cfg::{BlockId, Cfg, Term, Var};
use crate::dataflow::{Direction, Effect, KillGen, Scopes, Side, Solution};
use crate::ids::{IndexVec, define_index_type, index_vec};
use crate::lattice::{BitSet, Combine, Subset};
use crate::syntax::Name;
use crate::syntax::annotations::answer::{Answers, Part};
use crate::text::shorten;

define_index_type! {
    /// One of the program's copies.
    pub struct CopyId = u32;
}

fn copies(program: &Program) -> &Arc<Equalities<CopyId>> {
    program.once(|| Arc::new(Equalities::new(&program.cfg, |t| matches!(t, Term::Variable(_)))))
}

pub struct AvailableCopies {
    program: Arc<Program>,
    copies: Arc<Equalities<CopyId>>,
    /// Those that have each variable on their left.
    into: IndexVec<Var, BitSet<CopyId>>,
}

impl KillGen for AvailableCopies {
    type Fact = CopyId;

    fn cfg(&self) -> &Cfg {
        &self.program.cfg
    }

    fn direction(&self) -> Direction {
        Direction::Forward
    }

    fn combine(&self) -> Combine {
        Combine::Intersection
    }

    fn universe(&self) -> &BitSet<CopyId> {
        &self.copies.all
    }

    fn boundary(&self) -> BitSet<CopyId> {
        self.universe().emptied()
    }

    fn effect(&self, block: BlockId, effect: &mut impl Effect<CopyId>) {
        self.copies.effect(self.cfg(), block, effect);
    }

    fn scopes(&self) -> &Scopes<CopyId> {
        self.copies.scopes(self.cfg())
    }
}

impl Posed for AvailableCopies {
    fn new(program: Arc<Program>, _: &Choices) -> AvailableCopies {
        let copies = copies(&program).clone();
        let mut into: IndexVec<Var, _> =
            index_vec![copies.all.emptied(); program.cfg.terms.variables().len()];
        for copy in copies.all.iter() {
            into[copies.sides(copy).0].insert(copy);
        }
        AvailableCopies { program, copies, into }
    }
}

impl AvailableCopies {
    /// The `y` for which `x = y` is among `available`.
    pub fn original(&self, x: Var, available: &Subset<CopyId>) -> Option<Var> {
        let copy = *self.copies_into(x, &available.facts).first()?;
        self.cfg().terms.variables_in(self.copies.sides(copy).1).next()
    }

    fn copies_into(&self, x: Var, among: &BitSet<CopyId>) -> Vec<CopyId> {
        let mut copies = self.into[x].clone();
        copies.intersect(among);
        copies.iter().collect()
    }
}

pub static DESCRIPTION: Description = Description {
    key: Borrowed("copy"),
    symbol: Borrowed("COPY"),
    title: Borrowed("available copies"),
    adjective: Borrowed("copies"),
    boundary: "what holds at the start of the program",
    conventions: &[],
    transfer: Transfer::KillAndGen {
        kills: "kills the copies that name the variable that it assigns",
        generates: "generates `x = y` if it is `x := y`, for two different variables",
        of_store: None,
    },
    answers: CopyId::ANSWERS,
    hints_when_empty: false,
    same_reasons_as: None,
    solve: Solve::BuiltIn(|solutions| solutions.of::<AvailableCopies>()),
};

impl Reasons for AvailableCopies {
    const VERBS: [&'static str; 2] = ["is available", "is not available"];

    fn one_path(&self, path: &Path<CopyId>) -> String {
        match path.origin {
            Some(block) => path.assignment(block),
            None => format!("it is not yet made on the path {}", path.whole()),
        }
    }

    fn every_path(&self, Ends { at, .. }: &Ends<CopyId>) -> String {
        format!("every path makes this copy, last at {at}, and assigns neither variable since")
    }

    fn questions(solution: &Solution<Self>, block: BlockId, focus: Focus) -> Vec<Question<CopyId>> {
        let analysis = &solution.analysis;
        let [entry, exit] = Side::ALL.map(|side| solution.at(block, side).facts);
        if let Some(x) = focus.assigned {
            // The copy that the block makes, and then those that it ends.
            let (made, ended) = (
                analysis.copies.naming(x, &exit),
                analysis.copies.naming(x, &entry).without(&exit),
            );
            return made
                .iter()
                .chain(ended.iter())
                .map(|copy| Question::Here(Side::Exit, copy))
                .collect();
        }
        let Some(x) = focus.read else { return Vec::new() };
        let mut asked = analysis.copies_into(x, &entry);
        if asked.is_empty() {
            asked = analysis.copies_into(x, analysis.universe());
        }
        asked.into_iter().map(|copy| Question::Here(Side::Entry, copy)).collect()
    }
}

impl Fact for CopyId {
    const DOMAIN: &'static str = "Copy";
    const ANSWERS: Answers = Answers {
        example: "{x=y, z=y}",
        are_states: false,
        element: |piece| {
            let (x, y) = piece.binding()?;
            Some(vec![Part::Variable(x), Part::Variable(y.variable()?)])
        },
    };

    fn show(self, program: &Program) -> String {
        self.in_json(program).replace(' ', "")
    }

    fn in_json(self, program: &Program) -> String {
        let (x, y) = copies(program).sides(self);
        format!("{} = {}", program.cfg.terms.name(x), program.cfg.terms.show(y))
    }

    fn sort(facts: &mut [CopyId], program: &Program) {
        facts.sort_by_cached_key(|copy| copy.in_json(program));
    }

    fn resolve(element: &[Part], names: Names, _: &str) -> Option<Resolved<CopyId>> {
        let [Part::Variable(x), Part::Variable(y)] = element else { return None };
        Some(copy_named(names, x, y))
    }
}

fn copy_named(names: Names, left: &Name, right: &Name) -> Resolved<CopyId> {
    let (x, y) = (names.variable(left)?, names.variable(right)?);
    copies(names.program).find(x, Term::Variable(y)).ok_or_else(|| {
        let (x, y) = (shorten(&left.text, 60), shorten(&right.text, 60));
        let message = format!("`{x} = {y}` is not a copy of this program");
        let help = "a copy `x = y` comes from a block `x := y`, with two different variables in this order";
        unknown(left.span.to(right.span), message).help(help).into()
    })
}
