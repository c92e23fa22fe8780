//! An expression is *very busy* at a point if every path from there computes it before assigning
//! any of its variables.
//!
//! ```text
//! kill([x := a]) = the expressions with x        gen(B) = the expressions of B
//! ```

use std::borrow::Cow::Borrowed;
use std::sync::Arc;

use super::reasons::{Ends, Path, Reasons};
use crate::analyses::why::{Focus, Question};
use crate::analyses::{Choices, Description, Fact, Posed, Program, Solve, Transfer};
use crate::cfg::{BlockId, Cfg, ExprId};
use crate::dataflow::{Direction, Effect, KillGen, Scopes, Solution};
use crate::lattice::{BitSet, Combine, Members};

pub struct VeryBusyExpressions {
    program: Arc<Program>,
}

impl KillGen for VeryBusyExpressions {
    type Fact = ExprId;

    fn cfg(&self) -> &Cfg {
        &self.program.cfg
    }

    fn direction(&self) -> Direction {
        Direction::Backward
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
        effect.kill(self.program.changed_by(block));
        effect.generate(Members::List(self.cfg().computes(block)));
    }

    fn scopes(&self) -> &Scopes<ExprId> {
        self.program.expression_scopes()
    }
}

impl Posed for VeryBusyExpressions {
    fn new(program: Arc<Program>, _: &Choices) -> VeryBusyExpressions {
        VeryBusyExpressions { program }
    }
}

pub static DESCRIPTION: Description = Description {
    key: Borrowed("vb"),
    symbol: Borrowed("VB"),
    title: Borrowed("very busy expressions"),
    adjective: Borrowed("very busy"),
    boundary: "what holds at the end of the program",
    conventions: &[],
    transfer: Transfer::KillAndGen {
        kills: "kills the program's expressions that have the variable that it assigns",
        generates: "generates the expressions that it computes",
        of_store: None,
    },
    answers: ExprId::ANSWERS,
    hints_when_empty: false,
    same_reasons_as: None,
    solve: Solve::BuiltIn(|solutions| solutions.of::<VeryBusyExpressions>()),
};

impl Reasons for VeryBusyExpressions {
    const VERBS: [&'static str; 2] = ["is very busy", "is not very busy"];

    fn one_path(&self, path: &Path<ExprId>) -> String {
        match path.origin {
            Some(block) => path.assignment(block),
            None => format!("it is not computed on the path {}", path.whole()),
        }
    }

    fn every_path(&self, Ends { at, .. }: &Ends<ExprId>) -> String {
        format!("every path computes it, at {at}, before changing any of its variables")
    }

    fn questions(_: &Solution<Self>, _: BlockId, focus: Focus) -> Vec<Question<ExprId>> {
        Vec::from_iter(focus.expression.map(Question::After))
    }
}
