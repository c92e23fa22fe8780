//! What phrases show of the notation of their file.

/// A set of the clues below.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Evidence(u16);

impl Evidence {
    pub const NONE: Evidence = Evidence(0);
    pub const SEMICOLON: Evidence = Evidence(1);
    /// `x = 1`, `int x`, `f(x) {` or a test in parentheses.
    pub const LIKE_C: Evidence = Evidence(1 << 1);
    /// `int f(`, `printf` or `#include`, which no course's WHILE has.
    pub const ONLY_C: Evidence = Evidence(1 << 2);
    pub const NOT_C: Evidence = Evidence(1 << 3);
    pub const NOT_PYTHON: Evidence = Evidence(1 << 4);
    pub const NOT_PASCAL: Evidence = Evidence(1 << 5);
    /// The `:` after a test, or `int(…)`.
    pub const LIKE_PYTHON: Evidence = Evidence(1 << 6);
    pub const SINGLE_EQUALS_IN_TEST: Evidence = Evidence(1 << 7);
    pub const DOUBLE_EQUALS: Evidence = Evidence(1 << 8);
    pub const END_WITH_DOT: Evidence = Evidence(1 << 9);
    /// Pascal's `case x of`, which has an `end` but no `begin`.
    pub const TAKES_END: Evidence = Evidence(1 << 10);

    pub fn and(self, other: Evidence) -> Evidence {
        Evidence(self.0 | other.0)
    }

    pub fn has(self, clue: Evidence) -> bool {
        self.0 & clue.0 != 0
    }
}
