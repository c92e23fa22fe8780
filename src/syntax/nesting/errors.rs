//! What can be wrong between phrases, and how to say it.

use super::{Awaited, starting_at};
use crate::diagnostic::Diagnostic;
use crate::ids::ids;
use crate::limits;
use crate::syntax::lex::notation::Bodies;
use crate::syntax::parse::exceeded;
use crate::syntax::parse::unsupported::{GUARDED_PROCEDURES, INNER_PROCEDURES, LOOP_ELSE};
use crate::syntax::phrase::{Closer, Opener, Phrase, PhraseId, Role};
use crate::syntax::{Action, Extent, Notation, Syntax};
use crate::text::{Edit, Span, indentation, line_end, line_ending, shorten};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NestingError {
    NoSemicolon {
        after: PhraseId,
        next: PhraseId,
    },
    NoKeyword(PhraseId),
    WrongKeyword {
        header: PhraseId,
        found: PhraseId,
    },
    NoBody(PhraseId),
    Unclosed {
        opener: PhraseId,
        awaited: Awaited,
    },
    Stray(PhraseId),
    /// A `break` or `continue` outside all loops.
    NoLoop(PhraseId),
    /// The `else` of a loop.
    LoopElse(PhraseId),
    TooDeep(PhraseId),
    /// These three are at a head. Nothing closes its procedure.
    Unfinished(PhraseId),
    InnerProcedure(PhraseId),
    /// It stands in an `if` or a loop.
    GuardedProcedure(PhraseId),
}

impl NestingError {
    pub fn phrase(self) -> PhraseId {
        match self {
            NestingError::NoSemicolon { next: phrase, .. }
            | NestingError::WrongKeyword { found: phrase, .. }
            | NestingError::Unclosed { opener: phrase, .. }
            | NestingError::NoKeyword(phrase)
            | NestingError::NoBody(phrase)
            | NestingError::Stray(phrase)
            | NestingError::NoLoop(phrase)
            | NestingError::LoopElse(phrase)
            | NestingError::Unfinished(phrase)
            | NestingError::InnerProcedure(phrase)
            | NestingError::GuardedProcedure(phrase)
            | NestingError::TooDeep(phrase) => phrase,
        }
    }

    pub fn is_unsupported(self) -> bool {
        matches!(
            self,
            NestingError::InnerProcedure(_)
                | NestingError::GuardedProcedure(_)
                | NestingError::LoopElse(_)
        )
    }

    pub fn is_unclosed(self) -> bool {
        matches!(self, NestingError::Unclosed { .. } | NestingError::Unfinished(_))
    }

    /// Whether it leaves brackets or keywords unpaired, and so may cause further such errors.
    pub fn unbalances(self) -> bool {
        self.is_unclosed() || matches!(self, NestingError::Stray(_))
    }
}

pub fn explain(syntax: &Syntax, error: NestingError) -> Diagnostic {
    let span = |phrase: PhraseId| syntax.phrases[phrase].span;
    let keyword =
        |header: PhraseId| if syntax.phrases[header].role == Role::If { "then" } else { "do" };
    match error {
        NestingError::NoSemicolon { after, next } => {
            Diagnostic::syntax(syntax.first_word(next), "a `;` is missing before this statement")
                .help("put `;` or a line break between two statements")
                .fix(Edit::insert(span(after).end(), ";"))
        }
        NestingError::NoKeyword(head) if syntax.phrases[head].role == Role::Head => {
            Diagnostic::syntax(span(head), "`is` is missing after this head")
                .help("add `is`")
                .fix(Edit::insert(span(head).end(), " is"))
        }
        NestingError::Unfinished(head) => unfinished(syntax, head),
        NestingError::InnerProcedure(head) => INNER_PROCEDURES.at(span(head)),
        NestingError::GuardedProcedure(head) => GUARDED_PROCEDURES.at(span(head)),
        NestingError::NoKeyword(header) => {
            let keyword = keyword(header);
            Diagnostic::syntax(span(header), format!("`{keyword}` is missing after this test"))
                .help(format!("add `{keyword}`"))
                .fix(Edit::insert(span(header).end(), format!(" {keyword}")))
        }
        NestingError::WrongKeyword { header, found } => {
            let (first, wrong, right) = (syntax.word(header), syntax.word(found), keyword(header));
            Diagnostic::syntax(
                span(found),
                format!("`{first}` goes with `{right}`, not with `{wrong}`"),
            )
            .help(format!("write `{right}`"))
            .fix(Edit::replace(span(found), right))
        }
        NestingError::NoBody(before) if let Some(error) = empty_statement(syntax, before) => error,
        NestingError::NoBody(before) => {
            Diagnostic::syntax(span(before), "a statement is missing after this")
                .help("write `skip` for a body that does nothing")
                .fix(Edit::insert(span(before).end(), " skip"))
        }
        NestingError::Unclosed { opener, awaited } => unclosed(syntax, opener, awaited),
        NestingError::Stray(phrase) => stray(syntax, phrase),
        NestingError::NoLoop(phrase) => {
            let shown = shorten(&syntax.text()[span(phrase)], 40);
            Diagnostic::syntax(span(phrase), format!("`{shown}` is not inside a loop"))
                .help("to end the program, write `halt`; to jump, write `goto` and a place")
        }
        NestingError::LoopElse(word) => LOOP_ELSE.at(syntax.first_word(word)),
        NestingError::TooDeep(phrase) => too_deep(syntax, phrase),
    }
}

/// In C and Pascal, the `;` of `while (b);` is a body. It is as often a slip as it is meant.
fn empty_statement(syntax: &Syntax, before: PhraseId) -> Option<Diagnostic> {
    let semicolon = syntax.phrases.get(before + 1).filter(|next| next.role == Role::Semicolon)?;
    let (title, (open, close)) = (syntax.notation.rules().title, syntax.code_style().body_brackets);
    let message = format!("in {title}, this `;` ends a body that has nothing in it");
    let gap = Span::empty(syntax.phrases[before].span.end());
    let separator = if syntax.notation == Notation::Pascal { ";" } else { "" };
    let error = Diagnostic::syntax(semicolon.span, message)
        .help(format!("write `{open}{close}` if that is meant; else remove the `;`"))
        .fix(Edit::replace(gap.to(semicolon.span), format!(" {open}{close}{separator}")));
    syntax.notation.is_free_form().then_some(error)
}

fn too_deep(syntax: &Syntax, phrase: PhraseId) -> Diagnostic {
    let (span, before) = (syntax.first_word(phrase), &syntax.phrases.raw[..=phrase.index()]);
    let is_arm = |pair: &&[Phrase]| pair[0].role == Role::Else && pair[1].role == Role::If;
    let last_if = before.windows(2).rfind(|pair| pair[1].role == Role::If);
    let arms = before.windows(2).filter(is_arm).count();
    if last_if.as_ref().is_some_and(is_arm) && arms >= limits::NESTING / 2 {
        return exceeded(span, "a chain of `elif` or `else if`", limits::NESTING, "arms")
            .help("each arm is nested in the one before it, so split the chain in two");
    }
    *exceeded(span, "a program", limits::NESTING, "levels of nesting")
}

fn unfinished(syntax: &Syntax, head: PhraseId) -> Diagnostic {
    let (phrases, span) = (&syntax.phrases, syntax.phrases[head].span);
    let opener = starting_at(&syntax.nesting.outlines, head).and_then(|outline| outline.opener);
    let closer = match opener.map(|opener| phrases[opener].role) {
        Some(Role::Open(Opener::Brace)) => "}",
        None if phrases[head].head().is_some_and(|head| !head.has_is) => {
            return Diagnostic::syntax(span, "this procedure has no body that is closed")
                .help("write `is … end` or `{ … }` around its statements");
        }
        _ => "end",
    };
    let error = Diagnostic::syntax(span, "this procedure is never closed")
        .help(format!("add `{closer}` where it ends"));
    Diagnostic { fix: closer_by_layout(syntax, opener.unwrap_or(head), closer), ..error }
}

fn unclosed(syntax: &Syntax, opener: PhraseId, awaited: Awaited) -> Diagnostic {
    let spelt = |closer: Closer| {
        let example =
            syntax.phrases.iter().find(|p| p.role == Role::Close(closer) && p.content.is_none());
        example.map_or("end", |phrase| &syntax.text()[phrase.span])
    };
    let closer = match awaited {
        Awaited::Bracket(Closer::Paren) => ")",
        Awaited::Bracket(Closer::Brace) => "}",
        Awaited::Od => spelt(Closer::Od),
        Awaited::Fi => spelt(Closer::Fi),
        Awaited::Until => {
            return Diagnostic::syntax(syntax.first_word(opener), "this `repeat` has no `until`")
                .help("end the loop with `until` and a test");
        }
        _ => "end",
    };

    let wrong_closer = syntax.nesting.errors.iter().find_map(|&error| match error {
        NestingError::Stray(phrase) if phrase > opener => {
            Some(phrase).filter(|&phrase| matches!(syntax.phrases[phrase].role, Role::Close(_)))
        }
        _ => None,
    });
    if let Some(wrong) = wrong_closer {
        let span = syntax.phrases[wrong].span;
        let message = format!(
            "`{}` is closed by `{closer}`, not by `{}`",
            syntax.word(opener),
            syntax.word(wrong)
        );
        return Diagnostic::syntax(span, message)
            .help(format!("write `{closer}`"))
            .related(syntax.first_word(opener), "opened here")
            .fix(Edit::replace(span, closer));
    }

    let opener = inner_with_outdented_closer(syntax, opener).unwrap_or(opener);
    let help = match awaited {
        Awaited::Bracket(_) => format!("add `{closer}` where it ends"),
        _ => format!("add `{closer}` where it ends: this file closes its statements with keywords"),
    };
    let message = format!("this `{}` is never closed", syntax.word(opener));
    let error = Diagnostic::syntax(syntax.first_word(opener), message).help(help);
    Diagnostic { fix: closer_by_layout(syntax, opener, closer), ..error }
}

/// A statement inside `opener` that took a closer which, by its indentation, was not meant for it.
fn inner_with_outdented_closer(syntax: &Syntax, opener: PhraseId) -> Option<PhraseId> {
    let phrases = &syntax.phrases;
    let mut found = None;
    let mut consider = |open: PhraseId, close: PhraseId| {
        let (opening, closing) = (&phrases[open], &phrases[close]);
        let is_outdented =
            closing.line.first && closing.line.indent.narrow < opening.line.indent.narrow;
        if opening.role == phrases[opener].role
            && matches!(closing.role, Role::Close(_))
            && is_outdented
        {
            found = Some(open);
        }
    };
    syntax.place(opener)?.statement().walk(&mut |statement| {
        if !matches!(phrases[opener].role, Role::Open(_)) {
            consider(statement.first, statement.last);
        }
        for body in statement.bodies() {
            if let Extent::Brackets(open, close) = body.extent {
                consider(open, close);
            }
        }
    });
    found
}

/// Puts the closer where the indentation under `opener` ends, if the layout shows that.
fn closer_by_layout(syntax: &Syntax, opener: PhraseId, closer: &str) -> Option<Edit> {
    let (text, phrases) = (syntax.text(), &syntax.phrases);
    let is_bracket = matches!(phrases[opener].role, Role::Open(_));
    let indent = phrases[opener].line.indent.narrow;
    let ends_it = |&index: &PhraseId| {
        let phrase = &phrases[index];
        let goes_on = matches!(phrase.role, Role::Then | Role::Do | Role::Else) && !is_bracket;
        phrase.line.first && phrase.line.indent.narrow <= indent && !goes_on
    };
    let next = ids(opener + 1..phrases.len_idx()).find(ends_it).unwrap_or(phrases.len_idx());
    let last = phrases[next - 1].span.end();
    if phrases[opener + 1..next].iter().any(|phrase| phrase.line.first) {
        let margin = indentation(text, phrases[opener].span.start());
        let end = syntax
            .comments_in(Span::new(last, line_end(text, last)))
            .last()
            .map_or(last, |c| c.span.end());
        return Some(Edit::insert(end, format!("{}{margin}{closer}", line_ending(text))));
    }
    let is_one_statement =
        phrases[opener + 1..next].iter().filter(|p| p.role == Role::Simple).count() == 1;
    (is_one_statement && phrases[next - 1].role != Role::Tag).then(|| {
        Edit::insert(last, if closer == ")" { closer.into() } else { format!(" {closer}") })
    })
}

fn stray(syntax: &Syntax, phrase: PhraseId) -> Diagnostic {
    let phrases = &syntax.phrases;
    let (span, word) = (syntax.first_word(phrase), syntax.word(phrase));
    let after_semicolon =
        phrases[..phrase].last().is_some_and(|before| before.role == Role::Semicolon);
    let after_jump = phrases[..phrase]
        .last()
        .is_some_and(|before| before.actions().any(|action| matches!(action, Action::Branch(..))));
    let (partner, help) = match phrases[phrase].role {
        Role::Else if after_jump => {
            ("`if`", "remove it: what follows a conditional jump runs if that is not taken")
        }
        Role::Else if syntax.notation.rules().bodies == Bodies::OneStatement => {
            ("`if`", "the body of an `if` is one statement: group all that comes before the `else`")
        }
        Role::Else => ("`if`", "remove it, or indent it as deep as its `if`"),
        Role::Then if after_semicolon => ("`if`", "remove the `;` before it"),
        Role::Then => ("`if`", "write `if`, a test, and then `then`"),
        Role::Do => ("`while`", "write `while … do …`, or `do … while …` to test at the end"),
        Role::Colon => ("test before it", "remove it"),
        Role::Until => ("`repeat`", "start the loop with `repeat`"),
        Role::Close(Closer::Paren) => ("`(`", "remove it, or add the `(`"),
        Role::Close(Closer::Brace) => ("`{`", "remove it, or add the `{`"),
        Role::Close(Closer::Fi) => ("`if`", "remove it"),
        Role::Close(Closer::Od) => ("`while`", "remove it"),
        Role::Close(Closer::Endp) => ("`proc`", "remove it"),
        Role::Close(Closer::End) => ("`begin`, `if` or `while`", "remove it"),
        _ => {
            return Diagnostic::syntax(phrases[phrase].span, "a value is missing after `=`")
                .help("go on with a number, a variable or an expression");
        }
    };
    let error = Diagnostic::syntax(span, format!("this `{word}` has no {partner}")).help(help);
    match phrases[phrase].role {
        Role::Close(_) => error.fix(Edit::delete(phrases[phrase].span)),
        _ => error,
    }
}
