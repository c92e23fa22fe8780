//! Where the code names its variables.

use super::lex::token::{Kind, plain};
use super::{Name, PhraseId, Syntax};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Access {
    Read,
    Write,
    /// In a declaration, a directive or a broken statement.
    Other,
}

/// The variables in one phrase, with their places in the text. The `x` of `x += 1` comes once.
pub fn in_phrase(syntax: &Syntax, index: PhraseId) -> Vec<(Name, Access)> {
    let phrase = &syntax.phrases[index];
    if phrase.error().is_some() {
        let names = syntax.tokens(index).into_iter().filter(|token| token.kind == Kind::Name);
        let name = |span| Name { span, text: plain(&syntax.text()[span]) };
        return names.map(|token| (name(token.span), Access::Other)).collect();
    }
    let mut mentions = Vec::new();
    for action in phrase.actions() {
        let access = if action.is_block() { Access::Write } else { Access::Other };
        mentions.extend(action.target().map(|name| (name.clone(), access)));
        for expression in action.expressions() {
            expression.variables(&mut |text, span| {
                mentions.push((Name { span, text: text.clone() }, Access::Read))
            });
        }
    }
    mentions.sort_by_key(|(name, _)| name.span);
    mentions.dedup_by_key(|(name, _)| name.span);
    mentions.iter_mut().for_each(|(name, _)| name.span = phrase.place(name.span));
    mentions
}

pub fn all(syntax: &Syntax) -> impl Iterator<Item = (Name, Access)> {
    syntax.phrases.indices().flat_map(|index| in_phrase(syntax, index))
}
