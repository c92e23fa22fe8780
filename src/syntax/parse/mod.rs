//! Text → phrases: runs the lexer, the splitter and the grammar, from the start or from a phrase.

mod clause_end;
pub mod differences;
mod errors;
mod evidence;
pub mod grammar;
mod habits;
mod heads;
mod inner_words;
mod leading_words;
mod library;
mod marks;
pub mod procedure_errors;
mod progress;
pub mod sorts;
mod spelling;
pub mod splitter;
mod steps;
pub mod unsupported;

use std::sync::Arc;

use rustc_hash::FxHashMap;
use smallvec::smallvec;

use crate::diagnostic::{Code, Diagnostic};
use crate::limits;
use crate::syntax::clause::{Action, Clause, Clauses};
use crate::syntax::lex::notation::Notation;
use crate::syntax::lex::token::{Kind, Token};
use crate::syntax::lex::{Comment, Lexer, Script, label_at, split_label};
use crate::syntax::phrase::{Content, Phrase, Role};
use crate::text::{Edit, Span, thousands};
use grammar::Source;
use splitter::Splitter;

/// How many statements are remembered.
const KNOWN: usize = 1 << 16;

pub struct Reader<'a> {
    text: &'a str,
    splitter: Splitter<'a>,
    /// Statements that have been parsed. A text can have millions of them only if they repeat.
    known: FxHashMap<(&'a str, Kind), Arc<Content>>,
}

impl<'a> Reader<'a> {
    pub fn new(script: Script<'a>, from: Option<&Phrase>) -> Reader<'a> {
        let splitter = Splitter::new(script, from);
        Reader { text: script.text, splitter, known: FxHashMap::default() }
    }

    /// The tokens of the next phrase, which is not parsed.
    fn tokens(mut self) -> Vec<Token> {
        self.splitter.advance();
        self.splitter.tokens
    }

    /// The comments that were passed, and perhaps a few after the last phrase.
    pub fn comments(self) -> Vec<Comment> {
        self.splitter.lexer.comments
    }
}

impl Iterator for Reader<'_> {
    type Item = Phrase;

    fn next(&mut self) -> Option<Phrase> {
        let role = self.splitter.advance()?;
        let (notation, evidence) = (self.splitter.notation, self.splitter.evidence(role));
        let tokens = &mut self.splitter.tokens;
        let (span, line) = (tokens.first()?.span.to(tokens.last()?.span), tokens[0].line);
        // Only its first token can depend on what stands around it.
        let key = (&self.text[span], tokens[0].kind);
        let may_repeat = role == Role::Simple && self.splitter.meant.is_none();
        if may_repeat && let Some(content) = self.known.get(&key) {
            return Some(Phrase {
                evidence,
                ..Phrase::new(span, line, role, Some(content.clone()))
            });
        }
        for token in tokens.iter_mut() {
            token.span = token.span.relative_to(span.start());
        }
        let source = Source { text: &self.text[span], tokens };
        let parsed = match (role, self.splitter.meant) {
            (_, Some(meant)) => {
                Some(Err(spelling::misspelling(source.text, tokens[0].span, meant).into()))
            }
            _ if role == Role::Head || tokens[0].kind == Kind::Proc => Some(head(role, source)),
            _ if role.has_clauses() => Some(clauses(notation, role, source)),
            (Role::Open(_) | Role::Close(_), _) => check_keyword_label(source).err().map(Err),
            (Role::Tag, _) => check_label(source.text, tokens[1].span).err().map(Err),
            (Role::LineNumber, _) => {
                check_label(source.text, span.relative_to(span.start())).err().map(Err)
            }
            _ => None,
        };
        let content =
            parsed.map(|parsed| Arc::new(parsed.map_or_else(Content::Error, Content::Clauses)));
        if may_repeat && self.known.len() < KNOWN {
            self.known.extend(content.clone().map(|content| (key, content)));
        }
        Some(Phrase { evidence, ..Phrase::new(span, line, role, content) })
    }
}

/// The tokens of the phrase with this span. `read` are the phrases of the text as they were read.
pub fn tokens(script: Script, read: &[Phrase], span: Span) -> Vec<Token> {
    let first = read.get(read.partition_point(|phrase| phrase.span.start() < span.start()));
    match first {
        Some(first) if first.span == span => Reader::new(script, Some(first)).tokens(),
        // The context has made an assertion of several phrases.
        Some(first) if !span.is_empty() => {
            let mut lexer = Lexer::resume(script, span.start(), first.line);
            let named = |token: Token| Token {
                kind: if token.kind.is_soft() { Kind::Name } else { token.kind },
                ..token
            };
            let all = std::iter::repeat_with(|| lexer.token()).map(named);
            all.take_while(|token| token.span.start() < span.end()).collect()
        }
        _ => Vec::new(),
    }
}

/// Parses a phrase again, from tokens that the whole file has told more of.
pub fn again(Script { text, notation }: Script, phrase: &Phrase, mut tokens: Vec<Token>) -> Phrase {
    for token in &mut tokens {
        token.span = token.span.relative_to(phrase.span.start());
    }
    let parsed =
        clauses(notation, phrase.role, Source { text: &text[phrase.span], tokens: &tokens });
    let content = Some(Arc::new(parsed.map_or_else(Content::Error, Content::Clauses)));
    Phrase::new(phrase.span, phrase.line, phrase.role, content)
}

fn clauses(notation: Notation, role: Role, source: Source) -> Result<Clauses, Box<Diagnostic>> {
    check_limits(source.tokens)?;
    differences::in_tokens(notation, source)?;
    let parse = match role {
        Role::Simple => grammar::parse_simple,
        Role::For => grammar::parse_for,
        _ => grammar::parse_test,
    };
    let mut clauses = parse(source).map_err(|stuck| errors::explain(source, stuck))?;
    library::apply_formats(notation, source, &mut clauses)?;
    if let Some(error) = steps::recognize(source) {
        return Err(error.into());
    }
    let calls = Vec::from_iter(clauses.iter().flat_map(|clause| clause.action.calls()));
    if let Some(call) = calls.get(limits::CALLS) {
        return Err(exceeded(call.span, "a statement", limits::CALLS, "calls"));
    }
    for clause in &clauses {
        differences::in_action(notation, source, &clause.action)?;
        sorts::check(source, &clause.action)?;
        if let Some(brackets) = clause.brackets {
            let mut labels = brackets.label.into_iter().chain(brackets.return_label);
            labels.try_for_each(|label| check_label(source.text, label))?;
            if let Some(second) = brackets.return_label.filter(|_| calls.is_empty()) {
                return Err(second_label(second));
            }
        }
        for destination in
            clause.action.destinations().filter(|destination| destination.name.is_number())
        {
            check_label(source.text, destination.name.span)?;
        }
    }
    Ok(clauses)
}

/// Of a procedure, or as a simple statement of a C prototype.
fn head(role: Role, source: Source) -> Result<Clauses, Box<Diagnostic>> {
    let parse = if role == Role::Head { grammar::parse_head } else { grammar::parse_prototype };
    let head = parse(source).map_err(|stuck| procedure_errors::bad_head(source, stuck))?;
    procedure_errors::check_head(&head)?;
    check_keyword_label(source)?;
    let span = Span::new(0, source.text.len());
    Ok(smallvec![Clause::new(Action::Head(head.into()), span)])
}

/// That of `is¹` or `end⁸`.
fn check_keyword_label(Source { text, tokens }: Source) -> Result<(), Box<Diagnostic>> {
    let last = tokens.last().filter(|last| last.kind == Kind::Superscript);
    match last.map(|last| split_label(text, last.span)) {
        Some((_, Some(second))) => Err(second_label(second)),
        Some((label, None)) => check_label(text, label),
        None => Ok(()),
    }
}

fn second_label(span: Span) -> Box<Diagnostic> {
    Diagnostic::syntax(span, "this second label has no block of its own")
        .help("remove it")
        .fix(Edit::delete(span))
        .into()
}

fn check_label(text: &str, label: Span) -> Result<(), Box<Diagnostic>> {
    label_at(text, label).map(drop).ok_or_else(|| exceeded(label, "a label", 9, "digits"))
}

/// These limits bound the depth of every recursion over an expression.
pub fn check_limits(tokens: &[Token]) -> Result<(), Box<Diagnostic>> {
    let (mut depth, mut operators) = (0, 0);
    let mut may_assign = !matches!(
        tokens.first().map(|t| t.kind),
        Some(
            Kind::LeftBrace
                | Kind::If
                | Kind::Elif
                | Kind::JumpIf(_)
                | Kind::While
                | Kind::Until
                | Kind::Assert
        )
    );
    // The outermost square brackets may be those of a label.
    let mut brackets = 0;
    for (index, &Token { kind, span, .. }) in tokens.iter().enumerate() {
        match kind {
            Kind::LeftBracket if index > 0 => brackets += 1,
            Kind::RightBracket => brackets = usize::saturating_sub(brackets, 1),
            Kind::Assign | Kind::Equals if may_assign => may_assign = false,
            Kind::LeftParen => depth += 1,
            Kind::RightParen => depth = usize::saturating_sub(depth, 1),
            Kind::Binary(_) | Kind::Update(_) | Kind::Equals | Kind::Not | Kind::Odd => {
                operators += 1
            }
            Kind::Comma if depth + brackets == 0 => (operators, may_assign) = (0, true),
            Kind::Number if span.len() > limits::DIGITS => {
                return Err(exceeded(span, "a number", limits::DIGITS, "digits"));
            }
            _ => {}
        }
        if depth + brackets.saturating_sub(1) > limits::NESTING {
            return Err(exceeded(span, "an expression", limits::NESTING, "levels of nesting"));
        }
        if operators > limits::OPERATORS {
            return Err(exceeded(span, "an expression", limits::OPERATORS, "operators"));
        }
    }
    Ok(())
}

pub fn exceeded(span: Span, what: &str, limit: usize, unit: &str) -> Box<Diagnostic> {
    let message = format!("{what} can have at most {} {unit}", thousands(limit));
    Diagnostic::new(Code::LimitExceeded, span, message).into()
}
