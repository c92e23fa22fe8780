//! A program as it is drawn, and what can be told of it without solving anything.

/// The variables that count a loop. The second also bounds the first.
pub const COUNTERS: [char; 2] = ['i', 'n'];

pub struct Draft {
    /// In the order of their labels.
    pub blocks: Vec<Block>,
    /// The variables that it may read before it assigns them.
    pub inputs: Vec<char>,
}

pub struct Block {
    pub kind: Kind,
    pub text: String,
    /// How many bodies it is in.
    pub depth: usize,
    pub follows_else: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Statement,
    If,
    While,
}

impl Block {
    /// What it assigns, and what it evaluates. Either may be empty.
    pub fn sides(&self) -> (&str, &str) {
        let read = self.text.strip_prefix("read ").map(|target| (target, ""));
        self.text.split_once(" := ").or(read).unwrap_or(("", &self.text))
    }

    pub fn target(&self) -> Option<char> {
        self.sides().0.chars().next()
    }

    /// Every variable has a name of one letter.
    pub fn reads(&self) -> impl Iterator<Item = char> {
        let words = self.sides().1.split(|c: char| !c.is_ascii_alphabetic());
        words.filter(|word| word.len() == 1).flat_map(str::chars)
    }

    fn uses(&self, x: char) -> bool {
        self.reads().any(|read| read == x)
    }
}

impl Draft {
    /// Laid out as `fmt` would, with a label on each block. Bodies end at `fi` and `od`, so that a
    /// sheet keeps its meaning if a mail or an upload form drops its indentation.
    pub fn text(&self) -> String {
        let (mut text, mut closers) = (String::new(), Vec::new());
        for (index, block) in self.blocks.iter().enumerate() {
            while closers.len() > block.depth {
                let closer = closers.pop().unwrap_or_default();
                text += &format!("\n{}{closer}", "  ".repeat(closers.len()));
            }
            if block.follows_else {
                text += &format!("\n{}else\n", "  ".repeat(block.depth - 1));
            } else if let Some(previous) = self.blocks[..index].last() {
                text += if previous.kind == Kind::Statement { ";\n" } else { "\n" };
            }
            let (opening, closing, closer) = match block.kind {
                Kind::Statement => ("", "", None),
                Kind::If => ("if ", " then", Some("fi")),
                Kind::While => ("while ", " do", Some("od")),
            };
            closers.extend(closer);
            let indentation = "  ".repeat(block.depth);
            text += &format!("{indentation}{opening}[{}]^{}{closing}", block.text, index + 1);
        }
        // The last block is the `print`, which is in no body.
        text + "\n"
    }

    pub fn conditionals(&self) -> usize {
        self.blocks.iter().filter(|block| block.kind == Kind::If).count()
    }

    /// The places of the loop's blocks, without its test and its step.
    pub fn body(&self) -> std::ops::Range<usize> {
        let first = self.blocks.iter().take_while(|block| block.kind != Kind::While).count() + 1;
        let length = self.blocks.iter().skip(first).take_while(|block| block.depth > 0).count();
        first..first + length.saturating_sub(1)
    }

    /// Whether a value that one round computes is used by the next.
    pub fn carries_a_value(&self) -> bool {
        let body = &self.blocks[self.body()];
        (0..body.len()).any(|here| {
            body[here].reads().any(|x| assigns(&body[here..], x) && !assigns(&body[..here], x))
        })
    }

    /// Whether what comes after the loop's step reads something that its body assigns.
    pub fn uses_its_loop(&self) -> bool {
        let after = self.blocks.iter().skip(self.body().end + 1);
        after.flat_map(Block::reads).any(|x| assigns(&self.blocks[self.body()], x))
    }

    /// Whether it has none of the oddities that give a random program away.
    pub fn is_tidy(&self) -> bool {
        let blocks = &self.blocks;
        let (before, later) = blocks.split_at(self.body().start);
        let body = &blocks[self.body()];
        let is_read = |x| blocks.iter().any(|block| block.uses(x));
        let is_read_first = |&x: &char| {
            let first = blocks.iter().find(|block| block.uses(x) || block.target() == Some(x));
            first.is_some_and(|block| block.uses(x))
        };
        let stays_zero = |block: &Block| {
            block.sides().1 == "0" && !block.target().is_some_and(|x| assigns(later, x))
        };
        // Such a product soon has thousands of digits.
        let explodes = |block: &Block| {
            block.text.contains('*') && block.reads().filter(|&x| assigns(body, x)).count() > 1
        };
        blocks.iter().filter_map(Block::target).all(is_read)
            && self.inputs.iter().all(is_read_first)
            && !before.iter().any(stays_zero)
            && !body.iter().any(explodes)
            && !has_twins(before)
            && !has_twins(later)
            && !blocks.windows(2).any(|pair| stutters(&pair[0], &pair[1]))
    }
}

fn assigns(blocks: &[Block], x: char) -> bool {
    blocks.iter().any(|block| block.target() == Some(x))
}

fn has_twins(blocks: &[Block]) -> bool {
    (0..blocks.len()).any(|here| blocks[..here].iter().any(|block| block.text == blocks[here].text))
}

/// Whether the second of two statements in a row has the same target as the first, works out the
/// same value, or copies it back.
fn stutters(first: &Block, second: &Block) -> bool {
    let ((target, value), (next_target, next_value)) = (first.sides(), second.sides());
    let is_in_row = first.depth == second.depth && !second.follows_else;
    is_in_row
        && (target == next_target
            || (value == next_value && first.reads().count() > 0)
            || (target, value) == (next_value, next_target))
}
