//! The command line: the only place that reads files and prints.

mod analyses;
mod arguments;
mod check;
mod conventions;
mod diff;
mod excerpt;
mod exercise;
mod files;
mod grade;
mod marks;
mod originals;
mod rewrite;
mod run;
mod show;
mod terminal;

use std::process::ExitCode;

use clap::Parser;

use crate::{limits, lsp};
use arguments::{Arguments, Command};

/// Does what the arguments of this process say, and gives its exit status.
pub fn run() -> ExitCode {
    let arguments = Arguments::parse();
    // Some systems give the main thread too little stack for the deepest program.
    match std::thread::Builder::new().stack_size(limits::STACK_BYTES).spawn(|| dispatch(arguments))
    {
        Ok(thread) => thread.join().unwrap_or(ExitCode::from(101)),
        Err(error) => {
            ExitCode::from(terminal::refuse(format!("cannot start a thread: {error}")) as u8)
        }
    }
}

fn dispatch(arguments: Arguments) -> ExitCode {
    let outcome = match arguments.command {
        None => match lsp::serve() {
            Ok(status) => return status,
            Err(error) => Err(terminal::refuse(format!("cannot start the server: {error}"))),
        },
        Some(Command::Check(arguments)) => check::check(arguments),
        Some(Command::Analyze(arguments)) => show::analyze(arguments),
        Some(Command::Equations(arguments)) => show::equations(arguments),
        Some(Command::Trace(arguments)) => show::trace(arguments),
        Some(Command::Graph(arguments)) => show::graph(arguments),
        Some(Command::Optimize(arguments)) => rewrite::optimize(arguments),
        Some(Command::Run(arguments)) => run::run(arguments),
        Some(Command::Fmt(arguments)) => rewrite::fmt(arguments),
        Some(Command::Exercise(arguments)) => exercise::exercise(arguments),
        Some(Command::Grade(arguments)) => grade::grade(arguments),
    };
    ExitCode::from(outcome.err().map_or(0, |failure| failure as u8))
}

/// Why a command fails, as its exit status. The cause has been printed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Failure {
    Program = 1,
    Call = 2,
}

type Outcome<T = ()> = Result<T, Failure>;

/// Goes through all the outcomes, so that one bad file does not stop the rest.
fn worst(outcomes: impl Iterator<Item = Outcome>) -> Outcome {
    outcomes.filter_map(Result::err).max().map_or(Ok(()), Err)
}
