//! An expression is *available* at a point if every path to there has computed it, and has not
//! assigned any of its variables since.
//!
//! ```text
//! kill([x := a]) = the expressions with x        gen(B) = the expressions of B \ kill(B)
//! ```

use std::borrow::Cow::Borrowed;
use std::sync::Arc;

use super::reasons::{Ends, Path, Reasons};
use crate::analyses::why::{Focus, Question};
use crate::analyses::{Choices, Description, Fact, Posed, Program, Solve, Transfer};
use crate::cfg::{BlockId, Cfg, ExprId};
use crate::dataflow::{Direction, Effect, KillGen, Scopes, Side, Solution};
use crate::lattice::{BitSet, Combine, Members};

pub struct AvailableExpressions {
    program: Arc<Program>,
}

impl KillGen for AvailableExpressions {
    type Fact = ExprId;

    fn cfg(&self) -> &Cfg {
        &self.program.cfg
    }

    fn direction(&self) -> Direction {
        Direction::Forward
    }

    fn combine(&self) -> Combine {
        Combine::Intersection
    }

    fn universe(&self) -> &BitSet<ExprId> {
        self.program.expressions()
    }

    fn boundary(&self) -> BitSet<ExprId> {
        self.universe().emptied()
    }

    fn effect(&self, block: BlockId, effect: &mut impl Effect<ExprId>) {
        let changed = self.program.changed_by(block);
        effect.kill(changed);
        for &e in self.cfg().computes(block).iter().filter(|&&e| !changed.contains(e)) {
            effect.generate(Members::One(e));
        }
    }

    fn scopes(&self) -> &Scopes<ExprId> {
        self.program.expression_scopes()
    }
}

impl Posed for AvailableExpressions {
    fn new(program: Arc<Program>, _: &Choices) -> AvailableExpressions {
        AvailableExpressions { program }
    }
}

pub static DESCRIPTION: Description = Description {
    key: Borrowed("ae"),
    symbol: Borrowed("AE"),
    title: Borrowed("available expressions"),
    adjective: Borrowed("available"),
    boundary: "what holds at the start of the program",
    conventions: &[],
    transfer: Transfer::KillAndGen {
        kills: "kills the program's expressions that have the variable that it assigns",
        generates: "generates the expressions that it computes and does not kill",
        of_store: None,
    },
    answers: ExprId::ANSWERS,
    hints_when_empty: false,
    same_reasons_as: None,
    solve: Solve::BuiltIn(|solutions| solutions.of::<AvailableExpressions>()),
};

impl Reasons for AvailableExpressions {
    const VERBS: [&'static str; 2] = ["is available", "is not available"];

    fn one_path(&self, path: &Path<ExprId>) -> String {
        match path.origin {
            Some(block) => path.assignment(block),
            None => format!("it is not yet computed on the path {}", path.whole()),
        }
    }

    fn every_path(&self, Ends { at, .. }: &Ends<ExprId>) -> String {
        format!("every path computes it, last at {at}, and changes none of its variables since")
    }

    fn questions(_: &Solution<Self>, _: BlockId, focus: Focus) -> Vec<Question<ExprId>> {
        Vec::from_iter(focus.expression.map(|e| Question::Here(Side::Entry, e)))
    }
}
