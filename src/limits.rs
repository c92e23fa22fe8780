//! Every limit, in one place. `docs/limits.md` lists them for users.

pub const FILE_BYTES: usize = 16 << 20;
/// Of statements, and of the parentheses in one expression.
pub const NESTING: usize = 256;
pub const OPERATORS: usize = 1_000;
/// In one statement or test.
pub const CALLS: usize = 1_000;
pub const DIGITS: usize = 1_000;
/// Constant propagation gives ⊤ for a wider value.
pub const CONSTANT_BITS: u64 = 1_024;
/// An interval gives up a wider bound. Every number that can be written is narrower.
pub const BOUND_BITS: u64 = 4_096;
/// In one phase of one outermost loop. Then its heads are widened to ⊤, or its narrowing stops.
pub const WIDENING_ROUNDS: usize = 200;
/// The longest call string.
pub const CONTEXT: usize = 3;
/// The copies of blocks that contexts may add to a program.
pub const CONTEXT_POINTS: usize = 200_000;
/// In a larger program a hover does not solve again, to say what another `context` would give.
pub const COMPARED_POINTS: usize = 5_000;
/// Rounds times points, of removing dead assignments again and again where there is no SSA form,
/// to tell the faint ones from them. Any program gets the rounds that follow.
pub const DYING_POINTS: usize = 1_000_000;
pub const DYING_ROUNDS: usize = 16;
/// The analyses that one file writes itself.
pub const WRITTEN_ANALYSES: usize = 32;
/// The words and signs of one of those, and of one of its rules.
pub const ANALYSIS_TOKENS: usize = 2_000;
pub const RULE_TOKENS: usize = 200;
/// Of its name, and of the name of one of its values.
pub const NAME_CHARACTERS: usize = 24;
pub const TITLE_CHARACTERS: usize = 60;
pub const DOMAIN_VALUES: usize = 32;
/// Of a number in the condition of such a value.
pub const CONDITION_DIGITS: usize = 18;
/// Of solving all those analyses.
pub const RULE_STEPS: usize = 20_000_000;
/// Of marking the claims on them.
pub const CLAIM_STEPS: usize = 5_000_000;
/// Of looking for numbers that show a line of a domain to be wrong.
pub const SOUNDNESS_STEPS: usize = 200_000;
/// The blocks that a reason may look at, where each takes applying such rules again.
pub const RULE_WITNESS_BLOCKS: usize = 500;
/// The interpreter stops at a wider value.
pub const RUN_BITS: u64 = 65_536;
/// Of all the arrays of a run.
pub const RUN_CELLS: usize = 1_000_000;
/// A run takes an unknown value from between this and its negative.
pub const RUN_ANY: i32 = 100;
/// The calls of a run that have not returned, and the variables and cells that they keep.
pub const RUN_FRAMES: usize = 100_000;
pub const RUN_SAVED: usize = 5_000_000;
pub const RUN_STEPS: u64 = 10_000_000;
/// The work that a run may do for each step that it may take. A unit is one operation on small numbers.
pub const RUN_WORK_PER_STEP: u64 = 16;
/// An editor gets this many of a run's first steps and printed lines, and a tenth as many last lines.
pub const RUN_SHOWN: usize = 1_000;
/// The variables of a store that it gets.
pub const RUN_VARIABLES: usize = 100;
/// A run goes on for this long once nothing reads its output.
pub const UNREAD_RUN_SECONDS: u64 = 2;
/// Sent to an editor, for one file.
pub const DIAGNOSTICS: usize = 1_000;
/// Printed by `check`, for one file.
pub const PRINTED_DIAGNOSTICS: usize = 100_000;
/// The changes that `optimize` gives a reason for.
pub const REASONS: usize = 100_000;
/// The related places of one diagnostic.
pub const RELATED: usize = 8;
/// The blocks that the searches for witnesses may visit, for all the diagnostics of a file.
pub const WITNESS_BLOCKS: usize = 50_000;
/// Blocks times attempts, to show that the claims on an analysis are inductive.
pub const PROOF_BLOCKS: usize = 100_000;
/// Of all the runs that look for a counterexample to the claims on an analysis.
pub const COUNTEREXAMPLE_STEPS: u64 = 200_000;
/// The φ-functions of the SSA form, and the versions that statements with errors may define.
pub const SSA_VERSIONS: usize = 4_000_000;
/// Of a table, a system of equations, or all that a run prints.
pub const OUTPUT_BYTES: usize = 64 << 20;
/// Unknowns times steps.
pub const TRACE_CELLS: usize = 250_000;
pub const GRAPH_BLOCKS: usize = 5_000;
/// Mermaid's own `maxEdges` and `maxTextSize`, unless it is configured otherwise.
pub const MERMAID_EDGES: usize = 500;
pub const MERMAID_CHARACTERS: usize = 50_000;
/// Laying out more than this would keep the editor's panel waiting.
pub const PANEL_BLOCKS: usize = 500;
/// Four for each of those.
pub const PANEL_QUESTIONS: usize = 2_000;
/// The same blocks, once for each of their contexts.
pub const PANEL_POINTS: usize = 5_000;
/// The blocks that one request for inlay hints covers.
pub const HINTED_BLOCKS: usize = 5_000;
/// In one list of references, highlights, symbols or completions.
pub const LISTED: usize = 10_000;
pub const SEMANTIC_TOKENS: usize = 250_000;
/// Up to this size, tooltips and the edits of actions are worked out before they are asked for.
pub const EAGER_BYTES: usize = 8 << 10;
/// The bytes that one call of the optimiser may rewrite, over all its rounds.
pub const OPTIMIZER_BYTES: usize = 128 << 20;
pub const SHEET_ID_CHARACTERS: usize = 64;
/// The blocks of an exercise's program.
pub const EXERCISE_BLOCKS: std::ops::RangeInclusive<usize> = 6..=14;
/// The sheets of one class.
pub const CLASS_SHEETS: usize = 1_000;
/// How often the search of one folder may follow symbolic links that it has followed before.
pub const REPEATED_LINKS: usize = 1_000;
/// Room for the deepest recursion that the limits above allow, even in a debug build.
pub const STACK_BYTES: usize = 64 << 20;
