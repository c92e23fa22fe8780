//! The entry in the registry for an analysis that a file writes.

use std::sync::{Arc, OnceLock};

use super::domain::{Lines, Named};
use super::general::General;
use super::kill_and_gen::KillAndGen;
use super::monotone::{self, Watch};
use super::rules::Applied;
use super::{table_checks, universe};
use crate::analyses::budget::Budget;
use crate::analyses::definitions::DefinitionId;
use crate::analyses::description::{Description, Solve, Transfer, Written};
use crate::analyses::sets::live_at_exit::LIVE_AT_EXIT;
use crate::analyses::sets::tainted_variables::TAINTED;
use crate::analyses::solutions::{Outcome, Solutions};
use crate::analyses::values::analysis::Values;
use crate::analyses::{Convention, Fact, Program};
use crate::cfg::{BlockId, ExprId, Point, Var};
use crate::dataflow::{self, Analysis, Solution};
use crate::diagnostic::Diagnostic;
use crate::syntax::annotations::answer::{Answers, Part};
use crate::syntax::annotations::rules::tree::{Kind, Leaf, SetRules};
use crate::syntax::annotations::rules::{Rules, WrittenAnalysis};
use crate::text::Span;

/// `None` if it cannot be read. Its file writes so many `analyses`.
pub fn describe(analysis: &WrittenAnalysis, analyses: usize) -> Option<Description> {
    let (rules, symbol) = (analysis.rules.clone()?, &analysis.symbol);
    let (conventions, transfer, answers) = match &rules {
        Rules::Sets(rules) => {
            let answers = [Var::ANSWERS, ExprId::ANSWERS, DefinitionId::ANSWERS, BlockId::ANSWERS];
            let transfer = if rules.is_kill_and_gen() { KILL_AND_GEN } else { Transfer::Rules };
            (conventions(rules), transfer, answers[rules.over as usize])
        }
        Rules::Domain(_) => (&[][..], Transfer::Function, STATES),
    };
    Some(Description {
        key: symbol.to_ascii_lowercase().into(),
        symbol: symbol.clone().into(),
        title: analysis.title.as_ref().unwrap_or(symbol).clone().into(),
        adjective: symbol.clone().into(),
        boundary: match rules {
            Rules::Sets(_) => "the set that the rule `start` gives",
            Rules::Domain(_) => "what holds at the start of the program",
        },
        conventions,
        transfer,
        answers,
        hints_when_empty: !answers.are_states,
        same_reasons_as: None,
        solve: Solve::Written(Box::new(InFile {
            name: analysis.name,
            rules,
            analyses,
            mistakes: OnceLock::new(),
        })),
    })
}

const KILL_AND_GEN: Transfer = Transfer::KillAndGen {
    kills: "kills what its rule takes out of S",
    generates: "generates what its rule puts in",
    of_store: None,
};

/// Whether a word is a value is found when the claim is marked.
const STATES: Answers = Answers {
    example: "{x=NAME, y=top}",
    are_states: true,
    element: |piece| {
        let (name, value) = piece.binding()?;
        Some(vec![Part::Variable(name), Part::Value(value.span)])
    },
};

fn conventions(rules: &SetRules) -> &'static [&'static Convention] {
    static BOTH: [&Convention; 2] = [&LIVE_AT_EXIT, &TAINTED];
    let [has_first, has_second] = [Leaf::LiveAtExit, Leaf::Tainted].map(|own| rules.mentions(own));
    &BOTH[usize::from(!has_first)..1 + usize::from(has_second)]
}

struct InFile {
    name: Span,
    rules: Rules,
    analyses: usize,
    mistakes: OnceLock<Vec<Diagnostic>>,
}

impl Written for InFile {
    fn mistakes(&self, solutions: &Solutions) -> &[Diagnostic] {
        self.mistakes.get_or_init(|| match &self.rules {
            Rules::Sets(rules) => monotone::check(rules),
            Rules::Domain(domain) => {
                let mut budget = self.budget(&solutions.program);
                let mut found = table_checks::check(domain, solutions, &mut budget);
                found.extend(budget.refusal(self.name));
                found
            }
        })
    }

    fn budget(&self, program: &Program) -> Budget {
        let (size, kind) = match &self.rules {
            Rules::Sets(rules) => {
                let sizes = rules.rules.iter().map(|rule| &rule.set).chain([&rules.start]);
                (sizes.map(|set| set.count(|_| true)).max().unwrap_or(1), rules.over)
            }
            Rules::Domain(domain) => (4 + domain.lines.len() / 8, Kind::Var),
        };
        Budget::new(self.analyses, size, universe::count(program, kind))
    }

    fn solve(&self, solutions: &Solutions) -> Outcome {
        let (program, mut budget) = (&solutions.program, self.budget(&solutions.program));
        match &self.rules {
            Rules::Sets(rules) => {
                let solve = match rules.over {
                    Kind::Var => Self::on_sets::<Var>,
                    Kind::AExp => Self::on_sets::<ExprId>,
                    Kind::Def => Self::on_sets::<DefinitionId>,
                    Kind::Lab => Self::on_sets::<BlockId>,
                };
                solve(self, Applied::new(rules.clone(), program.clone()), solutions, budget)
            }
            Rules::Domain(domain) => {
                let lines = Lines::new(domain.clone(), &program.cfg.terms, &mut budget);
                let analysis = Values::<Named>::by_table(program.clone(), Arc::new(lines));
                let solved = within(analysis, solutions, &mut budget, &mut |_, _, _| true);
                Outcome { solved: Box::new(solved), refusal: budget.refusal(self.name) }
            }
        }
    }
}

impl InFile {
    fn on_sets<F: Fact>(
        &self,
        applied: Applied,
        solutions: &Solutions,
        mut budget: Budget,
    ) -> Outcome {
        let (points, is_kill_and_gen) = (solutions.points(), applied.rules.is_kill_and_gen());
        let analysis = KillAndGen::<F>::new(applied, &solutions.choices);
        if is_kill_and_gen {
            let solved = within(analysis, solutions, &mut budget, &mut |_, _, _| true);
            return Outcome { solved: Box::new(solved), refusal: budget.refusal(self.name) };
        }
        let (general, mut watch) =
            (General { base: analysis, unit: budget.unit() }, Watch::default());
        let solved = within(general, solutions, &mut budget, &mut |analysis, chain, inflow| {
            let mut facts = inflow.facts.clone().cast();
            analysis.direction().along(chain.iter()).all(|&point| {
                facts = watch.turn(analysis.applied(), (point, points.block(point)), facts.clone());
                watch.found.is_none()
            })
        });
        Outcome { solved: Box::new(solved), refusal: watch.found.or(budget.refusal(self.name)) }
    }
}

/// Solves for as long as the budget lasts, and `goes_on` agrees.
fn within<A: Analysis>(
    analysis: A,
    solutions: &Solutions,
    budget: &mut Budget,
    goes_on: &mut dataflow::Watch<A>,
) -> Solution<A> {
    let points = solutions.points();
    Solution::watched(analysis, points, &mut |analysis, chain: &[Point], inflow| {
        budget.spend_on(analysis.cfg(), chain.iter().map(|&point| points.block(point)))
            && goes_on(analysis, chain, inflow)
    })
}
