//! A flag for each convention of the analyses that asks for one.

use clap::{Arg, ArgMatches, Args, Command, Error, FromArgMatches};

use crate::analyses::{Choices, conventions};
use crate::snapshot::Options;
use crate::syntax::annotations::convention::{Choice, List};

#[derive(Default)]
pub struct Conventions(Choices);

impl Conventions {
    pub fn options(&self) -> Options {
        Options { choices: self.0.clone(), overrides_directives: true }
    }
}

impl Args for Conventions {
    fn augment_args(command: Command) -> Command {
        command.args(conventions().into_iter().filter_map(|convention| {
            let (form, flag) = (&convention.form, convention.flag.as_ref()?);
            let read = |text: &str| {
                form.read(text).ok_or_else(|| format!("write {}", form.alternatives('`')))
            };
            let argument = Arg::new(form.name).long(form.name).value_parser(read);
            // A list of numbers may start with a minus sign.
            let argument = argument.allow_hyphen_values(form.list == Some(List::Numbers));
            Some(argument.value_name(flag.value_name).help(flag.help))
        }))
    }

    fn augment_args_for_update(command: Command) -> Command {
        Conventions::augment_args(command)
    }
}

impl FromArgMatches for Conventions {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Conventions, Error> {
        let mut flags = Conventions::default();
        flags.update_from_arg_matches(matches).map(|()| flags)
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), Error> {
        for convention in conventions().into_iter().filter(|convention| convention.flag.is_some()) {
            if let Some(choice) = matches.get_one::<Choice>(convention.form.name) {
                self.0.set(&convention.form, choice.clone());
            }
        }
        Ok(())
    }
}
