//! Which variables are live at the end of the program. All kinds of liveness share this convention.

use crate::analyses::Program;
use crate::analyses::conventions::{Choices, Convention, Flag};
use crate::cfg::{Cfg, Var};
use crate::lattice::BitSet;
use crate::syntax::RoutineId;
use crate::syntax::annotations::convention::{Choice, Form, List};

pub static LIVE_AT_EXIT: Convention = Convention {
    form: Form {
        name: "live-at-exit",
        words: &["auto", "all", "none"],
        list: Some(List::Variables),
    },
    flag: Some(Flag {
        value_name: "VARIABLES",
        help: "The variables that are live at the end: auto, all, none, or a list such as x,y",
    }),
    names_default: true,
    spell_out: |choice, cfg| match choice {
        Choice::Word("auto") if prints_variables(cfg) => {
            "none (auto: the program prints a variable)".into()
        }
        Choice::Word("auto") if !has_main(cfg) => {
            let name = &cfg.routines[cfg.main].name;
            format!("the global variables (auto: {name} prints no variable, and is not main)")
        }
        Choice::Word("auto") => "all (auto: the program prints no variable)".into(),
        _ => choice.to_string(),
    },
};

pub fn live_at_end(program: &Program, choices: &Choices) -> BitSet<Var> {
    let (cfg, choice) = (&program.cfg, choices.get(&LIVE_AT_EXIT));
    // Where the text breaks off in the middle of a statement, anything may yet be read.
    let breaks_off = cfg.ids().next_back().is_some_and(|last| cfg.is_broken(last));
    let is_all = match choice {
        Choice::Word("auto") => !prints_variables(cfg),
        _ => choice == Choice::Word("all"),
    };
    let live = if breaks_off {
        program.variables().clone()
    } else if is_all {
        let mut own = cfg.globals.clone();
        if has_main(cfg) || choice == Choice::Word("all") {
            own.extend(cfg.routines[cfg.main].locals.iter().copied());
        }
        own.without(&cfg.inner).without(&cfg.call_values())
    } else {
        program.named(choice.variables())
    };
    live.with(cfg.routines[cfg.main].results.iter().copied())
}

/// Whether the program is `main` or the statements outside all procedures. Any other procedure
/// stands in for a program, and its caller could not see its local variables.
fn has_main(cfg: &Cfg) -> bool {
    cfg.main == RoutineId::OUTSIDE || cfg.routines[cfg.main].name == "main"
}

fn prints_variables(cfg: &Cfg) -> bool {
    cfg.ids().any(|block| cfg.is_output(block) && !cfg.reads(block).is_empty())
}
