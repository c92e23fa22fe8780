//! What the sets of one program are drawn from.

use std::sync::OnceLock;

use smol_str::SmolStr;

use super::{Definition, Definitions};
use crate::cfg::{BlockId, Cfg, Term, Var};
use crate::dataflow::{BitSet, Fact};
use crate::syntax::annotations::claim::AnalysisName;

/// A program's graph, with the sets that several analyses need, each built when first asked for.
pub struct Program {
    pub cfg: Cfg,
    variables: OnceLock<BitSet>,
    expressions: OnceLock<BitSet>,
    /// By variable.
    containing: OnceLock<Vec<BitSet>>,
    no_expressions: BitSet,
    definitions: OnceLock<Definitions>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FactKind {
    Variable,
    Expression,
    Definition,
}

impl FactKind {
    /// For constant propagation, what a state has a value for.
    pub fn of(analysis: AnalysisName) -> FactKind {
        match analysis {
            AnalysisName::Lv | AnalysisName::Dv | AnalysisName::Cp => FactKind::Variable,
            AnalysisName::Ae | AnalysisName::Vb => FactKind::Expression,
            AnalysisName::Rd => FactKind::Definition,
        }
    }
}

impl Program {
    pub fn new(cfg: Cfg) -> Program {
        let no_expressions = BitSet::empty(cfg.terms.expression_count());
        Program {
            cfg,
            variables: OnceLock::new(),
            expressions: OnceLock::new(),
            containing: OnceLock::new(),
            no_expressions,
            definitions: OnceLock::new(),
        }
    }

    /// Var: the variables of the program.
    pub fn variables(&self) -> &BitSet {
        self.variables.get_or_init(|| BitSet::full(self.cfg.terms.variable_count()))
    }

    /// Those of them that have one of these names.
    pub fn named<'a>(&self, names: impl IntoIterator<Item = &'a SmolStr>) -> BitSet {
        let known = names.into_iter().filter_map(|name| self.cfg.terms.variable(name));
        self.variables().emptied().with(known)
    }

    /// AExp: its arithmetic expressions.
    pub fn expressions(&self) -> &BitSet {
        self.expressions.get_or_init(|| BitSet::full(self.cfg.terms.expression_count()))
    }

    pub fn definitions(&self) -> &Definitions {
        self.definitions.get_or_init(|| Definitions::new(&self.cfg))
    }

    pub fn no_expressions(&self) -> &BitSet {
        &self.no_expressions
    }

    /// The expressions that have `x` in them.
    pub fn containing(&self, x: Var) -> &BitSet {
        let all = self.containing.get_or_init(|| {
            let terms = &self.cfg.terms;
            let mut containing = vec![Vec::new(); terms.variable_count()];
            let mut variables_of: Vec<BitSet> = Vec::with_capacity(terms.expression_count());
            for e in 0..terms.expression_count() {
                let mut variables = BitSet::empty(terms.variable_count());
                terms.operands(Term::Expression(e)).for_each(|operand| match operand {
                    Term::Variable(x) => variables.insert(x),
                    Term::Expression(inner) => _ = variables.union(&variables_of[inner]),
                    _ => {}
                });
                variables.iter().for_each(|x| containing[x].push(e));
                variables_of.push(variables);
            }
            containing
                .iter()
                .map(|facts| BitSet::of_ascending(terms.expression_count(), facts))
                .collect()
        });
        &all[x]
    }

    /// The expressions whose value a block may change.
    pub fn changed_by(&self, block: BlockId) -> &BitSet {
        match self.cfg.assigned(block) {
            Some(x) => self.containing(x),
            None if self.cfg.is_broken(block) => self.expressions(),
            None => &self.no_expressions,
        }
    }

    /// `x`, `a+b`, `(x,3)` or `(x,?)`: without spaces, so that a set's members stand apart.
    pub fn show(&self, kind: FactKind, fact: Fact) -> String {
        let cfg = &self.cfg;
        match kind {
            FactKind::Variable => cfg.terms.name(fact).into(),
            FactKind::Expression => {
                cfg.terms.show(Term::Expression(fact)).replace(' ', "").replace("--", "- -")
            }
            FactKind::Definition => match self.definitions().get(fact) {
                Definition { variable, block: None } => format!("({},?)", cfg.terms.name(variable)),
                Definition { variable, block: Some(l) } => {
                    format!("({},{})", cfg.terms.name(variable), cfg.label(l))
                }
            },
        }
    }

    /// In the order in which they are shown: variables by name, expressions as the program first
    /// computes them, and definitions by variable and then by label.
    pub fn sorted(&self, kind: FactKind, facts: &BitSet) -> Vec<Fact> {
        let cfg = &self.cfg;
        let mut facts: Vec<Fact> = facts.iter().collect();
        match kind {
            FactKind::Variable => facts.sort_by_key(|&x| cfg.terms.name(x)),
            FactKind::Expression => {}
            FactKind::Definition => facts.sort_by_cached_key(|&fact| {
                let Definition { variable, block } = self.definitions().get(fact);
                (cfg.terms.name(variable), block.map(|block| cfg.label(block)))
            }),
        }
        facts
    }
}
