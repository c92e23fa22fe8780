//! The one kind of finding that both the terminal and the editor show.

use crate::text::{Edit, Span};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    pub code: Code,
    pub span: Span,
    /// The cause, in plain words.
    pub message: String,
    /// The next step.
    pub help: Option<String>,
    pub related: Vec<(Span, String)>,
    /// Text that has no effect, which editors fade.
    pub faded: Option<Span>,
    /// The repair of a mistake, where there is just one. It is in the textbook's notation, and is
    /// respelt in the file's when it is offered.
    pub fix: Option<Edit>,
}

impl Diagnostic {
    pub fn new(code: Code, span: Span, message: impl Into<String>) -> Diagnostic {
        let message = message.into();
        Diagnostic { code, span, message, help: None, related: Vec::new(), faded: None, fix: None }
    }

    pub fn syntax(span: Span, message: impl Into<String>) -> Diagnostic {
        Diagnostic::new(Code::SyntaxError, span, message)
    }

    pub fn help(self, help: impl Into<String>) -> Diagnostic {
        Diagnostic { help: Some(help.into()), ..self }
    }

    pub fn fix(self, edit: Edit) -> Diagnostic {
        Diagnostic { fix: Some(edit), ..self }
    }

    pub fn related(mut self, span: Span, message: impl Into<String>) -> Diagnostic {
        self.related.push((span, message.into()));
        self
    }

    /// The cause and then the next step, for where there is room for one text only.
    pub fn full_message(&self) -> String {
        match &self.help {
            Some(help) => format!("{}\nhelp: {help}", self.message),
            None => self.message.clone(),
        }
    }

    pub fn map_spans(mut self, map: impl Fn(Span) -> Span) -> Diagnostic {
        let related = self.related.iter_mut().map(|(span, _)| span);
        let fixed = self.fix.iter_mut().map(|edit| &mut edit.span);
        for span in related.chain(fixed).chain(&mut self.faded).chain([&mut self.span]) {
            *span = map(*span);
        }
        self
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Code {
    SyntaxError,
    DuplicateLabel,
    UnsupportedConstruct,
    LimitExceeded,
    AmbiguousBody,
    BadDirective,
    DeadAssignment,
    RedundantComputation,
    UninitializedVariable,
    ConstantCondition,
    DivisionByZero,
    WrongClaim,
    FaintAssignment,
    TaintedOutput,
    AmbiguousNotation,
    UndefinedName,
    Unreachable,
    ImpossibleBranch,
    FailingAssertion,
    IndexOutOfBounds,
    BadAnalysis,
}

impl Code {
    pub const ALL: [Code; 21] = [
        Code::SyntaxError,
        Code::DuplicateLabel,
        Code::UnsupportedConstruct,
        Code::LimitExceeded,
        Code::AmbiguousBody,
        Code::BadDirective,
        Code::DeadAssignment,
        Code::RedundantComputation,
        Code::UninitializedVariable,
        Code::ConstantCondition,
        Code::DivisionByZero,
        Code::WrongClaim,
        Code::FaintAssignment,
        Code::TaintedOutput,
        Code::AmbiguousNotation,
        Code::UndefinedName,
        Code::Unreachable,
        Code::ImpossibleBranch,
        Code::FailingAssertion,
        Code::IndexOutOfBounds,
        Code::BadAnalysis,
    ];

    pub fn name(self) -> &'static str {
        match self {
            Code::SyntaxError => "syntax-error",
            Code::DuplicateLabel => "duplicate-label",
            Code::UnsupportedConstruct => "unsupported-construct",
            Code::LimitExceeded => "limit-exceeded",
            Code::AmbiguousBody => "ambiguous-body",
            Code::BadDirective => "bad-directive",
            Code::DeadAssignment => "dead-assignment",
            Code::RedundantComputation => "redundant-computation",
            Code::UninitializedVariable => "uninitialized-variable",
            Code::ConstantCondition => "constant-condition",
            Code::DivisionByZero => "division-by-zero",
            Code::WrongClaim => "wrong-claim",
            Code::FaintAssignment => "faint-assignment",
            Code::TaintedOutput => "tainted-output",
            Code::AmbiguousNotation => "ambiguous-notation",
            Code::UndefinedName => "undefined-name",
            Code::Unreachable => "unreachable-code",
            Code::ImpossibleBranch => "impossible-branch",
            Code::FailingAssertion => "failing-assertion",
            Code::IndexOutOfBounds => "index-out-of-bounds",
            Code::BadAnalysis => "bad-analysis",
        }
    }

    pub fn named(name: &str) -> Option<Code> {
        Code::ALL.into_iter().find(|code| code.name() == name)
    }

    /// Whether the text is no program while this is there. Such an error cannot be silenced.
    pub fn is_fatal(self) -> bool {
        use Code::*;
        matches!(
            self,
            SyntaxError | DuplicateLabel | UnsupportedConstruct | LimitExceeded | UndefinedName
        )
    }

    pub fn severity(self) -> Severity {
        match self {
            _ if self.is_fatal() => Severity::Error,
            Code::WrongClaim | Code::BadAnalysis => Severity::Error,
            Code::RedundantComputation | Code::FaintAssignment => Severity::Information,
            Code::ImpossibleBranch | Code::FailingAssertion => Severity::Information,
            _ => Severity::Warning,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Severity {
    Error,
    Warning,
    Information,
}

impl Severity {
    pub fn name(self) -> &'static str {
        match self {
            Severity::Error => "error",
            Severity::Warning => "warning",
            Severity::Information => "information",
        }
    }
}
