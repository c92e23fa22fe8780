//! The conventions that the analysis of values reads, whatever its domain.

use crate::analyses::conventions::{Convention, Flag};
use crate::syntax::annotations::convention::{Form, List};

pub static TESTS: Convention = Convention {
    form: Form { name: "tests", words: &["refine", "ignore"], list: None },
    flag: Some(Flag {
        value_name: "USE",
        help: "Whether the edges of a test tell anything of the values: refine or ignore",
    }),
    names_default: true,
    spell_out: |choice, _| choice.to_string(),
};

pub static WIDENING: Convention = Convention {
    form: Form { name: "widening", words: &["infinity", "constants"], list: Some(List::Numbers) },
    flag: Some(Flag {
        value_name: "THRESHOLDS",
        help: "Where a growing bound jumps to: infinity, constants, or a list such as 0,1,10",
    }),
    names_default: true,
    spell_out: |choice, _| choice.to_string(),
};

pub static NARROWING: Convention = Convention {
    form: Form { name: "narrowing", words: &["on", "off"], list: None },
    flag: Some(Flag {
        value_name: "PHASE",
        help: "Whether a descending phase follows the widening: on or off",
    }),
    names_default: true,
    spell_out: |choice, _| choice.to_string(),
};
