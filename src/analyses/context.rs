//! How far calls are told apart. It is a convention of every analysis.

use super::conventions::{Choices, Convention, Flag};
use crate::syntax::annotations::convention::Form;

pub static CONTEXT: Convention = Convention {
    form: Form { name: "context", words: &["1", "0", "2", "3"], list: None },
    flag: Some(Flag {
        value_name: "LENGTH",
        help: "How many calls a call string keeps, from 0 to 3: 0 merges all calls of a procedure",
    }),
    names_default: true,
    spell_out: |choice, _| choice.to_string(),
};

/// The longest call string.
pub fn length(choices: &Choices) -> usize {
    choices.get(&CONTEXT).to_string().parse().unwrap_or(1)
}
