//! One version of one program. It never changes, and solves each analysis when first asked to. The
//! editor and the command line both get their answers from here.

use std::sync::Arc;

use smol_str::SmolStr;

use crate::analyses::sets::live_at_exit::live_at_end;
use crate::analyses::{Choices, Description, Instance, Posed, Program, Solutions, VOCABULARY};
use crate::cfg::{BlockId, Cfg, Occurrence, Var};
use crate::dataflow::Solution;
use crate::diagnostic::Code;
use crate::lattice::BitSet;
use crate::syntax::annotations::convention::Choice;
use crate::syntax::annotations::directive::Directives;
use crate::syntax::{Action, Statement, Syntax};
use crate::text::Span;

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
    solutions: Solutions,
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
        let directives = Directives::of(&syntax, &VOCABULARY);
        let mut stated = Choices::default();
        for convention in &directives.conventions {
            stated.set(convention.form, convention.choice.clone());
        }
        let choices = match options.overrides_directives {
            true => options.choices.or(stated),
            false => stated.or(options.choices),
        };
        let program = Arc::new(Program::new(Cfg::new(&syntax)));
        Snapshot {
            syntax,
            directives,
            solutions: Solutions::new(program.clone(), choices),
            program,
        }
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
        self.syntax.phrases[self.cfg().blocks[block].phrase].action().is_some_and(Action::is_update)
    }

    /// Whether an occurrence is the `x` of `x += a`, which is also the variable that is assigned.
    pub fn is_updated(&self, Occurrence { block, span, .. }: Occurrence) -> bool {
        self.is_update(block) && span == self.cfg().target_span(&self.syntax, block)
    }

    /// Whether a directive silences a finding on a block.
    pub fn allows(&self, code: Code, block: BlockId) -> bool {
        self.directives.allows(code, self.span(block))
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

    /// The first name that a choice lists, but that is no variable of the program.
    pub fn first_unknown(&self, choice: &Choice) -> Option<SmolStr> {
        choice.variables().iter().find(|name| self.cfg().terms.variable(name).is_none()).cloned()
    }

    /// For the findings and rewrites, which know their analysis.
    pub fn solution<A: Posed>(&self) -> &Solution<A> {
        self.solutions.of()
    }

    /// For what treats all analyses alike.
    pub fn instance<'a>(&'a self, analysis: &'a Description) -> Instance<'a> {
        Instance::new(analysis, &self.solutions)
    }
}
