//! Where the code names its variables.

use super::lex::token::{Kind, plain};
use super::{Action, ExprKind, Name, Passing, PhraseId, Syntax};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Access {
    Read,
    Write,
    /// In a declaration, a head, a directive or a broken statement.
    Other,
}

/// The variables in one phrase, with their places in the text. The `x` of `x += 1` comes once.
pub fn in_phrase(syntax: &Syntax, index: PhraseId) -> Vec<(Name, Access)> {
    let phrase = &syntax.phrases[index];
    if phrase.error().is_some() {
        let tokens = syntax.tokens(index);
        let kind = |at: usize| tokens.get(at).map(|token| token.kind);
        let variable = |at: usize| {
            let name = Name { span: tokens[at].span, text: plain(&syntax.text()[tokens[at].span]) };
            let is_procedure = matches!(kind(at.wrapping_sub(1)), Some(Kind::Call | Kind::Proc))
                || kind(at + 1) == Some(Kind::LeftParen)
                    && syntax.routines.named(&name.text).is_some();
            (!is_procedure).then_some((name, Access::Other))
        };
        let names = (0..tokens.len()).filter(|&at| kind(at) == Some(Kind::Name));
        return names.filter_map(variable).collect();
    }
    let parameters = phrase.head().into_iter().flat_map(|head| &head.parameters);
    let mut mentions = Vec::from_iter(parameters.map(|own| (own.name.clone(), Access::Other)));
    for action in phrase.actions() {
        let access = if action.is_block() { Access::Write } else { Access::Other };
        mentions.extend(action.target().map(|name| (name.clone(), access)));
        for expression in action.expressions() {
            expression.variables(&mut |text, span| {
                mentions.push((Name { span, text: text.clone() }, Access::Read))
            });
        }
    }
    if phrase.has_call {
        // A `res` argument comes twice, and is kept as the first.
        let results = phrase.actions().flat_map(|action| results(syntax, action));
        mentions.splice(0..0, results.map(|name| (name, Access::Write)));
    }
    mentions.sort_by_cached_key(|(name, _)| name.span);
    mentions.dedup_by_key(|(name, _)| name.span);
    mentions.iter_mut().for_each(|(name, _)| name.span = phrase.place(name.span));
    mentions
}

/// The arguments that the calls in an action copy their results to.
fn results(syntax: &Syntax, action: &Action) -> Vec<Name> {
    let mut found = Vec::new();
    for call in action.calls() {
        let callee =
            syntax.routines.named(&call.name.text).and_then(|r| syntax.routines.procedure(r));
        for (argument, own) in call.arguments.iter().zip(callee.iter().flat_map(|p| &p.parameters))
        {
            if let (ExprKind::Variable(text), false) =
                (&argument.kind, own.passing == Passing::Value)
            {
                found.push(Name { span: argument.span, text: text.clone() });
            }
        }
    }
    found
}

pub fn all(syntax: &Syntax) -> impl Iterator<Item = (Name, Access)> {
    syntax.phrases.indices().flat_map(|index| in_phrase(syntax, index))
}
