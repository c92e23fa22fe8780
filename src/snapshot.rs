//! One version of one program. It never changes, and solves each analysis when first asked to. The
//! editor and the command line both get their answers from here.

use std::sync::{Arc, OnceLock};
use std::thread;

use smol_str::SmolStr;

use crate::analyses::{
    self, AvailableExpressions, Choices, ConstantPropagation, DeadVariables, HeldValues, Instance,
    LIVE_AT_EXIT, LiveVariables, Program, RD_ENTRY, ReachingDefinitions, Store,
    VeryBusyExpressions,
};
use crate::cfg::{BlockId, Cfg, Term};
use crate::dataflow::{BitSet, Side, Solution};
use crate::syntax::annotations::claim::AnalysisName;
use crate::syntax::annotations::convention::Choice;
use crate::syntax::annotations::directive::Directives;
use crate::syntax::{Action, Syntax};
use crate::text::{Span, list, shorten};

/// The conventions that come from outside the file.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Options {
    pub choices: Choices,
    /// A flag overrides the file's directive. An editor's setting does not.
    pub overrides_directives: bool,
}

pub struct Snapshot {
    pub syntax: Syntax,
    pub directives: Directives,
    pub program: Arc<Program>,
    /// The conventions in force.
    pub choices: Choices,
    lv: OnceLock<Solution<LiveVariables>>,
    ae: OnceLock<Solution<AvailableExpressions>>,
    rd: OnceLock<Solution<ReachingDefinitions>>,
    vb: OnceLock<Solution<VeryBusyExpressions>>,
    dv: OnceLock<Solution<DeadVariables>>,
    cp: OnceLock<Solution<ConstantPropagation>>,
    held: OnceLock<Solution<HeldValues>>,
}

impl Snapshot {
    pub fn parse(text: impl Into<String>, options: Options) -> Snapshot {
        Snapshot::new(Syntax::parse(text), options)
    }

    /// Another version, for which only what differs from this one is parsed.
    pub fn edited(&self, text: String, options: Options) -> Snapshot {
        Snapshot::new(self.syntax.reparse(text), options)
    }

    pub fn new(syntax: Syntax, options: Options) -> Snapshot {
        let directives = Directives::of(&syntax, &analyses::vocabulary());
        let mut stated = Choices::default();
        for convention in &directives.conventions {
            stated.set(convention.form, convention.choice.clone());
        }
        let choices = match options.overrides_directives {
            true => options.choices.or(stated),
            false => stated.or(options.choices),
        };
        Snapshot {
            program: Arc::new(Program::new(Cfg::new(&syntax))),
            choices,
            syntax,
            directives,
            lv: OnceLock::new(),
            ae: OnceLock::new(),
            rd: OnceLock::new(),
            vb: OnceLock::new(),
            dv: OnceLock::new(),
            cp: OnceLock::new(),
            held: OnceLock::new(),
        }
    }

    pub fn text(&self) -> &str {
        self.syntax.text()
    }

    pub fn cfg(&self) -> &Cfg {
        &self.program.cfg
    }

    /// Where a block is written, without its label.
    pub fn span(&self, block: BlockId) -> Span {
        self.cfg().span(&self.syntax, block)
    }

    pub fn block_text(&self, block: BlockId) -> String {
        self.cfg().text(&self.syntax, block)
    }

    /// Whether a block is written like `x += a`.
    pub fn is_update(&self, block: BlockId) -> bool {
        self.syntax.phrases[self.cfg().blocks[block].phrase].action().is_some_and(Action::is_update)
    }

    /// Whether something keeps the text from being a program.
    pub fn has_errors(&self) -> bool {
        !self.syntax.errors.is_empty() || !self.cfg().duplicates.is_empty()
    }

    /// Whether findings and rewrites may be offered: the flow graph is no guess, and no quiz is on.
    pub fn may_advise(&self) -> bool {
        !self.directives.quiz && self.syntax.has_certain_flow()
    }

    /// ``: `x` is 1 here``, for the constants that `terms` read in `block`. Empty if there are none.
    pub fn because_of_constants(&self, block: BlockId, terms: &[Term]) -> String {
        let (all, constants) =
            (&self.cfg().terms, self.constants().at(block, Side::Entry).or_else(Store::top));
        let read = self
            .program
            .variables()
            .emptied()
            .with(terms.iter().flat_map(|&term| all.variables_in(term)));
        let known = read.iter().filter_map(|x| {
            Some(format!(
                "`{}` is {}",
                all.name(x),
                shorten(&constants.get(x).known()?.to_string(), 40)
            ))
        });
        Some(list(known, "and"))
            .filter(|known| !known.is_empty())
            .map_or(String::new(), |known| format!(": {known} here"))
    }

    pub fn live_at_end(&self) -> BitSet {
        analyses::live_at_end(&self.program, &self.choices)
    }

    /// The first name that a choice lists, but that is no variable of the program.
    pub fn first_unknown(&self, choice: &Choice) -> Option<SmolStr> {
        choice.variables().iter().find(|name| self.cfg().terms.variable(name).is_none()).cloned()
    }

    pub fn live(&self) -> &Solution<LiveVariables> {
        self.lv.get_or_init(|| {
            Solution::of(LiveVariables {
                program: self.program.clone(),
                live_at_end: self.live_at_end(),
            })
        })
    }

    pub fn available(&self) -> &Solution<AvailableExpressions> {
        self.ae.get_or_init(|| Solution::of(AvailableExpressions { program: self.program.clone() }))
    }

    pub fn reaching(&self) -> &Solution<ReachingDefinitions> {
        self.rd.get_or_init(|| {
            Solution::of(ReachingDefinitions::new(self.program.clone(), &self.choices))
        })
    }

    pub fn very_busy(&self) -> &Solution<VeryBusyExpressions> {
        self.vb.get_or_init(|| Solution::of(VeryBusyExpressions { program: self.program.clone() }))
    }

    pub fn dead(&self) -> &Solution<DeadVariables> {
        self.dv.get_or_init(|| {
            Solution::of(DeadVariables {
                program: self.program.clone(),
                live_at_end: self.live_at_end(),
            })
        })
    }

    pub fn constants(&self) -> &Solution<ConstantPropagation> {
        self.cp.get_or_init(|| Solution::of(ConstantPropagation::new(self.program.clone())))
    }

    pub fn held(&self) -> &Solution<HeldValues> {
        self.held.get_or_init(|| Solution::of(HeldValues::new(self.program.clone())))
    }

    pub fn instance(&self, name: AnalysisName) -> Instance<'_> {
        let program = &self.program;
        match name {
            AnalysisName::Lv => Instance::of_sets(name, program, self.live()),
            AnalysisName::Ae => Instance::of_sets(name, program, self.available()),
            AnalysisName::Rd => Instance::of_sets(name, program, self.reaching()),
            AnalysisName::Vb => Instance::of_sets(name, program, self.very_busy()),
            AnalysisName::Dv => Instance::of_sets(name, program, self.dead()),
            AnalysisName::Cp => Instance::of_constants(program, self.constants()),
        }
    }

    /// For a large program, a second thread solves them from the other end.
    pub fn instances(&self, names: &[AnalysisName]) -> Vec<Instance<'_>> {
        const LARGE: usize = 2_000;
        let instances = || names.iter().map(|&name| self.instance(name));
        thread::scope(|scope| {
            if self.cfg().blocks.len() >= LARGE {
                _ = thread::Builder::new().spawn_scoped(scope, || instances().rev().for_each(drop));
            }
            instances().collect()
        })
    }

    /// The convention that an analysis's boundary value follows, in words, if it has one.
    pub fn convention(&self, name: AnalysisName) -> Option<String> {
        let convention = match name {
            AnalysisName::Lv | AnalysisName::Dv => &LIVE_AT_EXIT,
            AnalysisName::Rd => &RD_ENTRY,
            AnalysisName::Ae | AnalysisName::Vb | AnalysisName::Cp => return None,
        };
        Some(self.choices.describe(convention, self.cfg()))
    }
}
