//! The head of the procedure whose arguments are being typed. It goes by the tokens alone, as such
//! a call cannot be read yet.

use super::procedures::{self, ShownHead};
use crate::syntax::lex::token::Kind;
use crate::syntax::{Passing, Role, RoutineId, Syntax};

pub struct Signature {
    pub head: ShownHead,
    /// What each parameter asks of its argument.
    pub remarks: Vec<&'static str>,
    /// How many arguments stand before the cursor's. There may be too many.
    pub active: usize,
}

pub fn help(syntax: &Syntax, offset: usize) -> Option<Signature> {
    let (routine, active) = open_call(syntax, offset)?;
    let procedure = syntax.routines.procedure(routine)?;
    let remark = |passing| match passing {
        Passing::Value => "Passed by value: give any expression.",
        Passing::Result => "Copied back on return: give a variable.",
        Passing::Returned => "Copied back on return: give a variable, or use the call's value.",
    };
    let remarks = procedure.parameters.iter().map(|own| remark(own.passing)).collect();
    Some(Signature { head: ShownHead::of(syntax, procedure), remarks, active })
}

/// The innermost call whose parenthesis is open at `offset`, and its commas up to there.
fn open_call(syntax: &Syntax, offset: usize) -> Option<(RoutineId, usize)> {
    let index = syntax.phrase_after(offset).index().checked_sub(1)?.into();
    let names = procedures::in_phrase(syntax, index);
    let phrase = &syntax.phrases[index];
    if names.is_empty() || phrase.role == Role::Head || phrase.head().is_some() {
        return None;
    }
    let mut open: Vec<(Option<RoutineId>, usize)> = Vec::new();
    let mut callee = None;
    for token in syntax.tokens(index).into_iter().take_while(|token| token.span.start() < offset) {
        match token.kind {
            Kind::LeftParen => open.push((callee, 0)),
            Kind::LeftBracket => open.push((None, 0)),
            Kind::RightParen | Kind::RightBracket => _ = open.pop(),
            Kind::Comma => open.last_mut().into_iter().for_each(|(_, commas)| *commas += 1),
            _ => {}
        }
        callee = names.binary_search_by_key(&token.span, |name| name.0).ok().map(|at| names[at].1);
    }
    open.into_iter().rev().find_map(|(callee, commas)| Some((callee?, commas)))
}
