//! What the programs for each analysis are made of, and what they are to teach.
//!
//! Statements are patterns, with `|` between them. One that is listed twice is taken twice as often.
//!
//! | letter | stands for |
//! |---|---|
//! | `X` | a variable that gets a new value |
//! | `U` | a variable that has a value, and is updated; the same one throughout the statement |
//! | `V` | any other variable that has a value |
//! | `C` | a small number |
//! | `E`, `F` | the two expressions that the program computes again and again |
//! | `K` | an input that is in `E` but not in `F`, so that assigning it kills just one of them |

use crate::analyses::Description;
use crate::diagnostic::Code;

pub struct Theme {
    /// How an answer is written. It names none of the program's variables, so it gives nothing away.
    pub advice: Option<&'static str>,
    /// Whether it may say which variables are inputs. They are those that are live at the start.
    pub lists_inputs: bool,
    /// The statements ahead of the loop, and those in and after it.
    pub before: &'static str,
    pub later: &'static str,
    pub tests: &'static str,
    pub prints: &'static str,
    /// Each is the start of a counter, the loop's test and the step, with `;` between them. Without
    /// a start, the counter is an input.
    pub loops: &'static str,
    /// From this size on, a program has an `if`. A smaller one may have one.
    pub branches_from: usize,
    /// From this size on, there are so many programs that two seeds hardly ever draw the same.
    pub plenty_from: usize,
    /// The one finding that the program may have.
    pub finding: Option<Code>,
    pub lesson: Lesson,
    /// The most facts in one answer, for a program of up to ten blocks.
    pub largest: usize,
    /// The rounds that must change something.
    pub rounds: usize,
}

/// What makes a program worth analysing, besides its rounds.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Lesson {
    None,
    /// It has the theme's finding.
    Finding,
    /// Something holds at a test, whichever way that goes.
    FactAtTest,
    /// An assignment in the loop computes a value of which something is known.
    ValueInLoop,
}

pub fn of(analysis: &Description) -> &'static Theme {
    match &*analysis.key {
        "lv" | "dv" => &LIVENESS,
        "slv" => &STRONG_LIVENESS,
        "rd" => &DEFINITIONS,
        "ae" => &AVAILABLE,
        "vb" => &VERY_BUSY,
        "copy" => &COPIES,
        "taint" => &TAINT,
        "dom" => &DOMINATORS,
        "cp" => &CONSTANTS,
        "sign" => &SIGNS,
        "parity" => &PARITY,
        "interval" => &INTERVALS,
        _ => &PLAIN,
    }
}

/// It serves an analysis that has no theme of its own.
const PLAIN: Theme = Theme {
    advice: None,
    lists_inputs: true,
    before: "X := 0|X := 1|X := C|read X|read X|X := V + C|X := C * V|X := V + V",
    later: "U := U + V|U := U + V|U := U * V|U := U - V|U := U * C|U := U + C\
        |X := V + V|X := V * V|X := V - V|X := V + C|X := C * V|X := V",
    tests: "V > V|V < V|V > C|V > 0|V = V|V % 2 = 0",
    prints: "print V|print V|print V + V|print V * V",
    loops: ";n > 0;n := n - 1|;n > 1;n := n / 2|read n;n > 0;n := n - 1|i := 0;i < n;i := i + 1\
        |i := 1;i <= n;i := i + 1|i := 1;i < 10;i := i + 1|i := 1;i < n;i := i * 2",
    branches_from: 9,
    plenty_from: 8,
    finding: None,
    lesson: Lesson::None,
    largest: 4,
    rounds: 2,
};

const VARIABLES: Option<&str> = Some("Write a set of variables like {p, q}, and {} for none.");

static LIVENESS: Theme =
    Theme { advice: VARIABLES, lists_inputs: false, finding: Some(Code::DeadAssignment), ..PLAIN };

static STRONG_LIVENESS: Theme = Theme {
    advice: VARIABLES,
    lists_inputs: false,
    later: "U := U + V|U := U + V|U := U * V|U := U - V|U := U + C|U := U * C|X := V + C",
    prints: "print U",
    finding: Some(Code::FaintAssignment),
    lesson: Lesson::Finding,
    ..PLAIN
};

static DEFINITIONS: Theme = Theme {
    advice: Some("Write a set like {(p,3), (q,?)}, where ? is the value at the start."),
    loops: ";n > 0;n := n - 1|;n > 1;n := n / 2|read n;n > 0;n := n - 1|i := 1;i < 10;i := i + 1",
    largest: 6,
    ..PLAIN
};

static AVAILABLE: Theme = Theme {
    advice: Some("Write a set of expressions like {p+q, p*2}, and {} for none."),
    before: "X := E|X := E|X := F",
    later: "X := E|X := F|X := F|U := U + V|U := F + U|K := K + 1|K := K - C|K := K + V\
        |K := V|K := F",
    tests: "V > E|V < F|E > C|V > V",
    prints: "print V|print V + V|print V, E|print V, F",
    loops: ";n > 0;n := n - 1|;n > F;n := n - 1|i := 0;i < F;i := i + 1|i := 1;i < n;i := i + 1",
    finding: Some(Code::RedundantComputation),
    lesson: Lesson::Finding,
    largest: 3,
    ..PLAIN
};

static VERY_BUSY: Theme = Theme {
    before: "X := E|X := F|X := 0|read K|K := K + 1",
    prints: "print V, E|print V, E|print V, F|print V",
    lesson: Lesson::FactAtTest,
    ..AVAILABLE
};

static COPIES: Theme = Theme {
    advice: Some("Write a set of copies like {p=q, r=q}, and {} for none. Copies do not chain."),
    before: "X := V|X := V|X := a|X := b|read X|X := V + C",
    later: "X := V|X := V|X := V|X := a|U := U + V|U := U * C|X := V + V",
    plenty_from: 10,
    lesson: Lesson::FactAtTest,
    largest: 3,
    ..PLAIN
};

static TAINT: Theme = Theme {
    advice: Some("`read` taints its variable. Write a set like {p, q}, and {} for none."),
    before: "read X|read X|X := 0|X := 1|X := V + C|X := C * V",
    later: "U := U + V|U := U * V|X := V + V|X := C * V|X := V + C|X := V|X := C|read X",
    loops: "i := 0;i < 10;i := i + 1|n := 8;n > 0;n := n - 1|;n > 0;n := n - 1\
        |read n;n > 0;n := n - 1",
    plenty_from: 10,
    ..PLAIN
};

static DOMINATORS: Theme = Theme {
    advice: Some("Write a set of labels like {20, 21}, and {} for none."),
    branches_from: 6,
    largest: 6,
    // What comes round a `while` has passed its test, so it takes no dominator away.
    rounds: 1,
    ..PLAIN
};

static CONSTANTS: Theme = Theme {
    advice: Some("Write a state like {p=2, q=top}. A variable that you leave out is top."),
    before: "X := C|X := C|X := 1|X := V + C|X := C * V",
    later: "X := V + C|X := V - 1|X := V + 1|X := C * V|X := V + V|X := V * V|X := V - V\
        |U := U + V|U := U * V|X := C",
    lesson: Lesson::ValueInLoop,
    ..PLAIN
};

static SIGNS: Theme = Theme {
    advice: Some(
        "Write a state like {p=+, q=-0}, with the signs that each variable may have.\n\
         // A variable that you leave out is top, and bot is the state that no run gets to.",
    ),
    before: "X := 0|X := 1|X := C|X := -1|X := -C|X := -C * V",
    later: "U := U + V|U := U - V|U := U * V|U := -U|U := U - C|X := V * V|X := V - V|X := -V\
        |X := V + C|X := -C * V",
    tests: "V > 0|V < 0|V >= 0|V = 0|V > V",
    loops: ";n > 0;n := n - 1|read n;n > 0;n := n - 1|;n < 0;n := n + 1|i := 0;i < n;i := i + 1\
        |i := 1;i <= n;i := i + 1",
    ..CONSTANTS
};

static PARITY: Theme = Theme {
    advice: Some("Write a state like {p=even, q=odd}. A variable that you leave out is top."),
    before: "X := 0|X := 1|X := C|X := C|X := 2 * V|X := V + C",
    later: "U := U + V|U := U + C|U := U * V|U := U * C|X := 2 * V|X := 2 * V + 1|X := V + V\
        |X := V * V|X := V + 1",
    tests: "V > V|V < V|V > C",
    loops: ";n > 0;n := n - 1|i := 0;i < n;i := i + 2|i := 1;i < n;i := i + 2\
        |i := 0;i < 10;i := i + 1|i := 1;i < n;i := i * 2",
    ..CONSTANTS
};

static INTERVALS: Theme = Theme {
    advice: Some(
        "Write a state like {p=[0,9], q=[1,+inf]}. A variable that you leave out is top.\n\
         // Widen at the loop's test until nothing changes, and then narrow.",
    ),
    before: "X := 0|X := 1|X := C|X := 10|X := V + C",
    later: "U := U + V|U := U + C|U := U - 1|X := V + C|X := V - C|X := 2 * V|X := V + V\
        |X := 10 - V|X := V",
    tests: "V > C|V < C|V <= C|V < V",
    loops: "i := 0;i < 10;i := i + 1|i := 1;i <= 8;i := i + 1|i := 0;i < 20;i := i + 2\
        |i := 1;i < 100;i := i + 1|n := 10;n > 0;n := n - 1|n := 12;n >= 3;n := n - 3",
    ..CONSTANTS
};
