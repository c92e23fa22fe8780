//! One version of one program. It never changes, and solves each analysis when first asked to. The
//! editor and the command line both get their answers from here.

use std::sync::{Arc, OnceLock};

use smol_str::SmolStr;

use crate::analyses::sets::live_at_exit::{LIVE_AT_EXIT, live_at_end};
use crate::analyses::sets::uninitialized::Uninitialized;
use crate::analyses::{
    Choices, Description, Instance, Posed, Program, Registry, Solutions, VOCABULARY,
};
use crate::cfg::{BlockId, Cfg, Points, Var};
use crate::dataflow::Solution;
use crate::diagnostic::{Code, Diagnostic};
use crate::lattice::BitSet;
use crate::syntax::annotations::convention::Choice;
use crate::syntax::annotations::directive::Directives;
use crate::syntax::annotations::rules::WrittenAnalyses;
use crate::syntax::annotations::vocabulary::{AnalysisId, Vocabulary};
use crate::syntax::{Action, AmbiguousNotation, Statement, Syntax};
use crate::text::Span;

/// The conventions that come from outside the file.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Options {
    pub choices: Choices,
    /// A flag overrides the file's directive. An editor's setting does not.
    pub overrides_directives: bool,
}

pub struct Snapshot {
    pub syntax: Arc<Syntax>,
    pub directives: Arc<Directives>,
    pub program: Arc<Program>,
    /// Each `ambiguous-notation` that no directive allows, in text order.
    pub ambiguous: Vec<AmbiguousNotation>,
    registry: Arc<Registry>,
    solutions: Solutions,
    /// `None` if that is this snapshot itself.
    cautious: OnceLock<Option<Box<Snapshot>>>,
}

impl Snapshot {
    pub fn parse(text: impl Into<String>, options: Options) -> Snapshot {
        Snapshot::new(Syntax::parse(text), options)
    }

    /// Another version, for which only what differs from this one is parsed.
    pub fn edited(&self, text: String, options: Options) -> Snapshot {
        let syntax = self.syntax.reparse(text);
        Snapshot::with_cfg(self.cfg().edited(&self.syntax, &syntax), syntax, options)
    }

    pub fn new(syntax: Syntax, options: Options) -> Snapshot {
        Snapshot::with_cfg(Cfg::new(&syntax), syntax, options)
    }

    /// `cfg` is the graph of `syntax`.
    pub fn with_cfg(cfg: Cfg, syntax: Syntax, options: Options) -> Snapshot {
        let written = WrittenAnalyses::of(&syntax, &VOCABULARY);
        let registry = Arc::new(Registry::with(&written));
        let directives = Directives::of(&syntax, written, &registry.vocabulary);
        let mut stated = Choices::default();
        for convention in &directives.conventions {
            stated.set(convention.form, convention.choice.clone());
        }
        let choices = match options.overrides_directives {
            true => options.choices.or(stated),
            false => stated.or(options.choices),
        };
        let program = Arc::new(Program::new(cfg));
        let mut ambiguous = syntax.ambiguous_notations().to_vec();
        ambiguous.retain(|found| !directives.allows(Code::AmbiguousNotation, found.span));
        Snapshot {
            syntax: Arc::new(syntax),
            directives: Arc::new(directives),
            ambiguous,
            registry,
            solutions: Solutions::new(program.clone(), choices),
            program,
            cautious: OnceLock::new(),
        }
    }

    /// What findings and rewrites rest on: the same blocks, but taking no side on an ambiguous
    /// notation. So what they say is right whichever reading was meant.
    pub fn cautious(&self) -> &Snapshot {
        let make = || {
            let program = Arc::new(Program::new(Cfg::cautious(&self.syntax, &self.ambiguous)));
            Box::new(Snapshot { cautious: OnceLock::from(None), ..self.sharing_text(program) })
        };
        let other = self.cautious.get_or_init(|| (!self.ambiguous.is_empty()).then(make));
        other.as_deref().unwrap_or(self)
    }

    /// The same program, with the variables that are live at the end spelt out. If its conventions
    /// are carried over to a rewritten text, new variables are not among those.
    pub fn with_fixed_results(&self) -> Snapshot {
        self.sharing_text(self.program.clone())
    }

    fn sharing_text(&self, program: Arc<Program>) -> Snapshot {
        let live = self.live_at_end().iter().map(|x| self.program.name(x)).collect();
        let choices = self.choices().clone().with(&LIVE_AT_EXIT.form, Choice::Variables(live));
        Snapshot {
            syntax: self.syntax.clone(),
            directives: self.directives.clone(),
            ambiguous: self.ambiguous.clone(),
            registry: self.registry.clone(),
            solutions: Solutions::new(program.clone(), choices),
            program,
            cautious: OnceLock::new(),
        }
    }

    /// Those that give another text the conventions in force here.
    pub fn options(&self) -> Options {
        Options { choices: self.choices().clone(), overrides_directives: true }
    }

    /// The conventions in force.
    pub fn choices(&self) -> &Choices {
        &self.solutions.choices
    }

    pub fn text(&self) -> &str {
        self.syntax.text()
    }

    pub fn cfg(&self) -> &Cfg {
        &self.program.cfg
    }

    /// Its blocks in their contexts.
    pub fn points(&self) -> &Arc<Points> {
        self.solutions.points()
    }

    /// Where a block is written, without its label.
    pub fn span(&self, block: BlockId) -> Span {
        self.cfg().span(&self.syntax, block)
    }

    pub fn block_text(&self, block: BlockId) -> String {
        self.cfg().text(&self.syntax, block)
    }

    /// The statement that a block is, or is the test of.
    pub fn statement(&self, block: BlockId) -> Option<&Statement> {
        Some(self.syntax.place(self.cfg().blocks[block].phrase)?.statement())
    }

    /// Whether a block is written like `x += a`.
    pub fn is_update(&self, block: BlockId) -> bool {
        self.cfg().action(&self.syntax, block).is_some_and(Action::is_update)
    }

    /// Whether a finding on a block is silenced, and so is to be left alone: by a directive, or
    /// because the block has two readings.
    pub fn allows(&self, code: Code, block: BlockId) -> bool {
        let span = self.span(block);
        self.directives.allows(code, span) || self.is_ambiguous(span)
    }

    /// Whether some of this text is a statement with an `ambiguous-notation`.
    pub fn is_ambiguous(&self, span: Span) -> bool {
        let first = self.ambiguous.partition_point(|found| found.statement.end() <= span.start());
        self.ambiguous.get(first).is_some_and(|found| found.statement.start() < span.end())
    }

    /// Whether something keeps the text from being a program.
    pub fn has_errors(&self) -> bool {
        !self.syntax.errors.is_empty() || !self.cfg().duplicates.is_empty()
    }

    /// Whether findings and rewrites may be offered: the flow graph is no guess, and no quiz is on.
    pub fn may_advise(&self) -> bool {
        !self.directives.quiz && self.syntax.has_certain_flow()
    }

    pub fn live_at_end(&self) -> BitSet<Var> {
        live_at_end(&self.program, self.choices())
    }

    /// The variables under `//@ inputs:` have a value at the start.
    pub fn uninitialized(&self) -> Uninitialized {
        let listed = self.directives.inputs.iter().flatten().map(|name| &name.text);
        Uninitialized::new(self.program.clone(), &self.program.named(listed))
    }

    /// The first name that a choice lists, but that is no variable of the program.
    pub fn first_unknown(&self, choice: &Choice) -> Option<SmolStr> {
        choice.variables().iter().find(|name| self.cfg().terms.variable(name).is_none()).cloned()
    }

    /// For the findings and rewrites, which know their analysis.
    pub fn solution<A: Posed>(&self) -> &Solution<A> {
        self.solutions.of()
    }

    /// What its `//@` comments may name, with the analyses that it writes itself.
    pub fn vocabulary(&self) -> &Vocabulary {
        &self.registry.vocabulary
    }

    /// `None` for one of its own that has a mistake, or takes too long.
    pub fn analysis(&self, id: AnalysisId) -> Option<&Description> {
        self.registry.get(id, &self.solutions)
    }

    /// The same by its key, in any letter case.
    pub fn named(&self, key: &str) -> Option<&Description> {
        self.analysis(self.vocabulary().analysis(key)?)
    }

    /// All that can be shown: the built-in ones, and then its own.
    pub fn analyses(&self) -> impl Iterator<Item = &Description> {
        self.vocabulary().analyses.indices().filter_map(|id| self.analysis(id))
    }

    /// Why some of its own cannot be shown, although they can be read.
    pub fn objections(&self) -> impl Iterator<Item = &Diagnostic> {
        self.registry.objections(&self.solutions)
    }

    /// For what treats all analyses alike.
    pub fn instance<'a>(&'a self, analysis: &'a Description) -> Instance<'a> {
        Instance::new(analysis, &self.solutions)
    }
}
