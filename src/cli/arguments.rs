//! The commands and their flags. The doc comments here are the text of `--help`.

use std::ops::RangeInclusive;
use std::path::PathBuf;

use clap::builder::{PossibleValuesParser, RangedU64ValueParser, TypedValueParser};
use clap::{Args, Parser, Subcommand};

use super::conventions::Conventions;
use crate::analyses::{Description, REGISTRY};
use crate::dataflow::Side;
use crate::dataflow::trace::{Order, Solver};
use crate::limits;
use crate::rewrite::Pass;

const EXAMPLES: &str = "\
Examples:
  while-lsp check examples/live.while
  while-lsp analyze examples/live.while --analysis lv
  while-lsp trace examples/live.while --analysis lv --solver worklist
  while-lsp optimize examples/available.while --diff
  while-lsp run examples/factorial.while x=5
  while-lsp exercise --analysis lv --seed 7
  while-lsp grade submissions/ --format csv

A path of `-` is standard input, and a folder stands for the .while files under it.
Exit status: 0 if all is well, 1 for errors in the program, 2 for a wrong call or an unreadable file.";

/// Dataflow analysis for WHILE. Without a command it is a language server on standard input and
/// output.
#[derive(Parser)]
#[command(name = "while-lsp", version, after_help = EXAMPLES, args_conflicts_with_subcommands = true)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Option<Command>,
    /// Serve on standard input and output, which is the default
    #[arg(long)]
    stdio: bool,
    /// Editors pass this. It is not needed, as the server ends with its input.
    #[arg(long = "clientProcessId", hide = true)]
    client_process_id: Option<String>,
}

#[derive(Subcommand)]
pub enum Command {
    /// Report errors, dead assignments, redundant computations and wrong claims
    #[command(after_help = "Example:\n  while-lsp check examples/ --deny-warnings")]
    Check(Check),
    /// Print the entry, exit, kill and gen sets of each block
    #[command(
        after_help = "Example:\n  while-lsp analyze examples/live.while --analysis lv,ae --format markdown"
    )]
    Analyze(Analyze),
    /// Print the equation system of an analysis
    #[command(
        after_help = "Example:\n  while-lsp equations examples/live.while --analysis lv --bits"
    )]
    Equations(Equations),
    /// Print the fixpoint iteration, step by step
    #[command(
        after_help = "Example:\n  while-lsp trace examples/live.while --analysis lv --solver worklist --order flow"
    )]
    Trace(Trace),
    /// Print the flow graph, for Graphviz or Mermaid
    #[command(
        after_help = "Example:\n  while-lsp graph examples/live.while --analysis lv | dot -Tpdf -o graph.pdf"
    )]
    Graph(Graph),
    /// Apply the optimisations that the analyses license
    #[command(
        after_help = "Example:\n  while-lsp optimize examples/available.while --pass cse,dead --diff"
    )]
    Optimize(Optimize),
    /// Run a program; `read` takes integers from standard input
    #[command(after_help = "Example:\n  while-lsp run examples/factorial.while x=5 --trace")]
    Run(Run),
    /// Lay programs out, each in its own notation
    #[command(after_help = "Example:\n  while-lsp fmt submissions/ --write")]
    Fmt(Fmt),
    /// Print a quiz on a new program, or write one for each student of a class
    #[command(after_help = "Examples:\n  while-lsp exercise --analysis lv --seed 7\n  \
        while-lsp exercise --analysis ae --seed 1 --size 8 --count 30 --out sheets/")]
    Exercise(Exercise),
    /// Count the right, wrong and unanswered claims in each file
    #[command(
        after_help = "Example:\n  while-lsp grade submissions/ --against sheets/ --format csv"
    )]
    Grade(Grade),
}

#[derive(Args)]
pub struct Program {
    /// The program, or - for standard input
    pub file: PathBuf,
    #[command(flatten)]
    pub conventions: Conventions,
}

#[derive(Args)]
pub struct Programs {
    /// Files, folders, or - for standard input
    #[arg(required = true, value_name = "PATH")]
    pub paths: Vec<PathBuf>,
    #[command(flatten)]
    pub conventions: Conventions,
}

#[derive(Args)]
pub struct Check {
    #[command(flatten)]
    pub programs: Programs,
    #[arg(long, default_value = "text", value_parser = formats(&[Format::Text, Format::Json]))]
    pub format: Format,
    /// Exit with status 1 for warnings too
    #[arg(long)]
    pub deny_warnings: bool,
}

#[derive(Args)]
pub struct Analyze {
    #[command(flatten)]
    pub program: Program,
    #[arg(long, value_delimiter = ',', help = analyses("The analyses to show, or all [default: lv,ae,rd,vb,dv,cp]"))]
    pub analysis: Vec<String>,
    #[arg(long, default_value = "text", value_parser = formats(&[Format::Text, Format::Json, Format::Markdown, Format::Latex]))]
    pub format: Format,
}

#[derive(Args)]
pub struct System {
    #[arg(long, help = analyses("The analysis"))]
    pub analysis: String,
    /// The side of each block to solve for [default: where facts flow in]
    #[arg(long, value_parser = one_of(&Side::ALL, Side::name))]
    pub unknowns: Option<Side>,
}

#[derive(Args)]
pub struct Equations {
    #[command(flatten)]
    pub program: Program,
    #[command(flatten)]
    pub system: System,
    /// One unknown for each basic block
    #[arg(long)]
    pub basic_blocks: bool,
    /// Write sets as bit vectors
    #[arg(long)]
    pub bits: bool,
    #[arg(long, default_value = "text", value_parser = formats(&[Format::Text, Format::Markdown, Format::Latex]))]
    pub format: Format,
}

#[derive(Args)]
pub struct Trace {
    #[command(flatten)]
    pub program: Program,
    #[command(flatten)]
    pub system: System,
    #[arg(long, default_value = "kleene", value_parser = one_of(&Solver::ALL, Solver::name))]
    pub solver: Solver,
    /// The order of the labels: as in the text, or along the flow of facts
    #[arg(long, default_value = "text", value_parser = one_of(&Order::ALL, Order::name))]
    pub order: Order,
    #[arg(long, default_value = "text", value_parser = formats(&[Format::Text, Format::Json, Format::Markdown, Format::Latex]))]
    pub format: Format,
}

#[derive(Args)]
pub struct Graph {
    #[command(flatten)]
    pub program: Program,
    #[arg(long, help = analyses("Show this analysis's entry and exit sets"))]
    pub analysis: Option<String>,
    /// One node for each basic block
    #[arg(long)]
    pub basic_blocks: bool,
    #[arg(long, default_value = "dot", value_parser = formats(&[Format::Dot, Format::Mermaid]))]
    pub format: Format,
}

#[derive(Args)]
pub struct Optimize {
    #[command(flatten)]
    pub program: Program,
    /// The passes, which are repeated until nothing changes [default: fold,branch,cse,dead]
    #[arg(long, value_delimiter = ',', value_parser = one_of(&Pass::ALL, Pass::name))]
    pub pass: Vec<Pass>,
    /// Replace the file
    #[arg(long, conflicts_with = "diff")]
    pub write: bool,
    /// Show what changes instead of the whole program
    #[arg(long)]
    pub diff: bool,
}

#[derive(Args)]
pub struct Run {
    /// The program, or - for standard input
    pub file: PathBuf,
    /// The values that variables start with; a=3,1,2 fills an array
    #[arg(value_name = "x=5")]
    pub inputs: Vec<String>,
    /// Show each label and the store after it
    #[arg(long)]
    pub trace: bool,
    /// Choose the unknown values, such as those of rand(1, 6), by this number
    #[arg(long, value_name = "N", default_value_t = 0)]
    pub seed: u64,
    /// Stop a run that takes more steps than this
    #[arg(long, value_name = "N", default_value_t = limits::RUN_STEPS)]
    pub max_steps: u64,
    #[arg(long, default_value = "text", value_parser = formats(&[Format::Text, Format::Json]))]
    pub format: Format,
}

#[derive(Args)]
pub struct Fmt {
    /// Files, folders, or - for standard input
    #[arg(required = true, value_name = "PATH")]
    pub paths: Vec<PathBuf>,
    /// Replace the files
    #[arg(long, conflicts_with = "check")]
    pub write: bool,
    /// Only name the files that would change, and exit with status 1 if there are any
    #[arg(long)]
    pub check: bool,
}

#[derive(Args)]
pub struct Exercise {
    /// The analysis
    #[arg(long, ignore_case = true, value_parser = one_of(REGISTRY, |analysis| &analysis.key))]
    pub analysis: &'static Description,
    /// The same number gives the same sheet [default: a new one each time]
    #[arg(long, value_name = "N")]
    pub seed: Option<u64>,
    /// The number of blocks, from 6 to 14 [default: from 6 to 10, by the seed; 8 with --count]
    #[arg(long, value_name = "N", value_parser = within(limits::EXERCISE_BLOCKS))]
    pub size: Option<usize>,
    /// Fill in the answers
    #[arg(long)]
    pub answers: bool,
    /// Make this many sheets, all different and about equally hard
    #[arg(long, value_name = "N", requires = "out", value_parser = within(1..=limits::CLASS_SHEETS))]
    pub count: Option<usize>,
    /// Write the sheets into this folder; no file is overwritten
    #[arg(long, value_name = "DIR")]
    pub out: Option<PathBuf>,
}

#[derive(Args)]
pub struct Grade {
    #[command(flatten)]
    pub programs: Programs,
    /// Take the program, questions and conventions from this sheet, or by `sheet-id` from this folder
    #[arg(long, value_name = "ORIGINAL")]
    pub against: Option<PathBuf>,
    #[arg(long, default_value = "text", value_parser = formats(&[Format::Text, Format::Json, Format::Csv]))]
    pub format: Format,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Format {
    Text,
    Json,
    Markdown,
    Latex,
    Dot,
    Mermaid,
    Csv,
}

fn formats(offered: &'static [Format]) -> impl TypedValueParser<Value = Format> {
    one_of(offered, |format| {
        ["text", "json", "markdown", "latex", "dot", "mermaid", "csv"][format as usize]
    })
}

fn within(range: RangeInclusive<usize>) -> impl TypedValueParser<Value = usize> {
    RangedU64ValueParser::new().range(*range.start() as u64..=*range.end() as u64)
}

/// Clap cannot check these values, as the file may write more.
fn analyses(help: &str) -> String {
    let keys = Vec::from_iter(REGISTRY.iter().map(|analysis| &*analysis.key)).join(", ");
    format!("{help} [possible values: {keys}, or one that the file writes]")
}

/// Lets clap list and suggest the values of a type that knows nothing of clap.
fn one_of<T: Copy + Send + Sync>(
    values: &'static [T],
    name: fn(T) -> &'static str,
) -> impl TypedValueParser<Value = T> {
    let named = move |word: String| {
        values
            .iter()
            .copied()
            .find(|&value| name(value).eq_ignore_ascii_case(&word))
            .ok_or("no such value")
    };
    PossibleValuesParser::new(values.iter().map(|&value| name(value))).try_map(named)
}
