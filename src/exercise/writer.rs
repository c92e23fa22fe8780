//! Draws a program: some statements, a counting loop, perhaps more statements, and a `print`. Every
//! variable has a value when it is read, and the loop ends. Whether it is any good is judged later.

use super::dice::Dice;
use super::draft::{Block, COUNTERS, Draft, Kind};
use super::theme::Theme;

/// The variables that statements assign, in the order in which they come in.
const WORKING: [char; 4] = ['x', 'y', 'z', 'w'];
const INPUTS: [char; 5] = ['x', 'a', 'b', 'c', 'n'];

/// For `E`, `F` and `K` of a theme's patterns.
const SHARED: [[&str; 3]; 12] = [
    ["a + b", "a * c", "b"],
    ["a * b", "b + c", "a"],
    ["a - b", "2 * a", "b"],
    ["a + b", "b * b", "a"],
    ["b - a", "a + c", "b"],
    ["a * b", "b - 1", "a"],
    ["a + c", "a * b", "c"],
    ["b * c", "a + b", "c"],
    ["a - c", "b + c", "a"],
    ["a * a", "b + c", "a"],
    ["b + c", "a - b", "c"],
    ["2 * b", "a * c", "b"],
];

/// `None` if a pattern is drawn that no variable fits.
pub fn draw(theme: &Theme, size: usize, dice: &mut Dice) -> Option<Draft> {
    let shared = dice.pick(&SHARED)?;
    // A short program has no block to spare for each first value.
    let given = Vec::from_iter(dice.one_in(if size < 8 { 2 } else { 5 }).then_some(WORKING[0]));
    let mut writer = Writer {
        theme,
        dice,
        shared,
        working: &WORKING[..if size > 10 { 4 } else { 3 }],
        blocks: Vec::new(),
        depth: 0,
        follows_else: false,
        known: given.clone(),
        unread: given.clone(),
        zero: Vec::new(),
        inputs: given,
    };
    writer.program(size)?;
    let inputs = INPUTS.into_iter().filter(|x| writer.inputs.contains(x)).collect();
    Some(Draft { blocks: writer.blocks, inputs })
}

struct Writer<'a> {
    theme: &'a Theme,
    dice: &'a mut Dice,
    shared: [&'static str; 3],
    working: &'a [char],
    blocks: Vec<Block>,
    /// These two are the next block's.
    depth: usize,
    follows_else: bool,
    /// The variables that have a value on every path to here, and are worth reading.
    known: Vec<char>,
    /// Those whose last value has not been read yet, the newest last.
    unread: Vec<char>,
    /// Those that were last set to 0, which nobody would multiply with, or read at once.
    zero: Vec<char>,
    inputs: Vec<char>,
}

impl Writer<'_> {
    fn program(&mut self, size: usize) -> Option<()> {
        let counting = self.pattern(self.theme.loops)?;
        let (start, rest) = counting.split_once(';')?;
        let (test, step) = rest.split_once(';')?;
        // The test, the step and the `print` take three blocks.
        let free = size.checked_sub(3 + usize::from(!start.is_empty()))?;
        let before = self.dice.between(1, (free / 2 + 1).min(3));
        let after = self.dice.between(0, free / 2) * usize::from(self.dice.one_in(3));
        let inside = free.checked_sub(before + after).filter(|&inside| inside > 0)?;

        if start.starts_with("read") {
            self.statement(start)?;
        }
        self.sequence(before, self.theme.before)?;
        if start.contains(":=") {
            self.statement(start)?;
        }
        self.block(Kind::While, test)?;
        if test.contains('n') && !self.known.contains(&'n') {
            self.known.push('n');
        }
        self.body(|writer| {
            writer.sequence(inside, writer.theme.later)?;
            writer.statement(step)
        })?;
        self.zero.clear();
        self.known.retain(|x| !COUNTERS.contains(x));
        self.sequence(after, self.theme.later)?;
        let print = self.pattern(self.theme.prints)?;
        self.statement(print)
    }

    fn sequence(&mut self, mut blocks: usize, patterns: &'static str) -> Option<()> {
        while blocks > 0 {
            if blocks >= 2 && !self.blocks.is_empty() && self.depth < 2 && self.dice.one_in(3) {
                let arms = self.dice.between(1, (blocks - 1).min(3));
                self.conditional(arms, patterns)?;
                blocks -= arms;
            } else {
                let pattern = self.pattern(patterns)?;
                self.statement(pattern)?;
            }
            blocks -= 1;
        }
        Some(())
    }

    /// `blocks` are shared out among its arms.
    fn conditional(&mut self, blocks: usize, patterns: &'static str) -> Option<()> {
        let test = self.pattern(self.theme.tests)?;
        self.block(Kind::If, test)?;
        let otherwise = self.dice.between(blocks / 3, blocks - 1).max(usize::from(blocks == 2));
        let first = self.body(|writer| writer.sequence(blocks - otherwise, patterns))?;
        if otherwise > 0 {
            self.follows_else = true;
            let second = self.body(|writer| writer.sequence(otherwise, patterns))?;
            self.known = first.into_iter().filter(|x| second.contains(x)).collect();
        }
        Some(())
    }

    /// Gives the variables that are known at its end. After it they are not, as it may be left out.
    fn body(&mut self, write: impl FnOnce(&mut Self) -> Option<()>) -> Option<Vec<char>> {
        let known = self.known.clone();
        self.depth += 1;
        write(self)?;
        self.depth -= 1;
        Some(std::mem::replace(&mut self.known, known))
    }

    fn pattern(&mut self, patterns: &'static str) -> Option<&'static str> {
        self.dice.pick(&Vec::from_iter(patterns.split('|')))
    }

    fn statement(&mut self, pattern: &str) -> Option<()> {
        self.block(Kind::Statement, pattern)
    }

    fn block(&mut self, kind: Kind, pattern: &str) -> Option<()> {
        let follows_else = std::mem::take(&mut self.follows_else);
        let block = Block { kind, text: self.fill(pattern)?, depth: self.depth, follows_else };
        for x in block.reads() {
            self.unread.retain(|&other| other != x);
            self.inputs.extend((!self.known.contains(&x)).then_some(x));
        }
        if let Some(x) = block.target() {
            self.unread.retain(|&other| other != x);
            self.unread.extend(WORKING.contains(&x).then_some(x));
            self.zero.retain(|&other| other != x);
            self.zero.extend((block.sides().1 == "0").then_some(x));
            self.known.extend((!self.known.contains(&x)).then_some(x));
        }
        self.blocks.push(block);
        Some(())
    }

    /// No variable stands for two letters of a pattern.
    fn fill(&mut self, pattern: &str) -> Option<String> {
        let mut taken =
            if pattern.contains('*') || self.depth == 0 { self.zero.clone() } else { Vec::new() };
        let (mut text, mut updated) = (String::new(), None);
        let [first, second, killed] = self.shared;
        if pattern.contains('K') {
            taken.extend(killed.chars());
        }
        for letter in pattern.chars() {
            let x = match letter {
                'X' => self.target()?,
                'U' if let Some(x) = updated => x,
                'U' => *updated.insert(self.updated(&taken)?),
                'V' => self.operand(&taken, pattern.starts_with("print"))?,
                'C' => self.dice.pick(&['2', '2', '3', '3', '4', '5'])?,
                'E' | 'F' | 'K' => {
                    text += [first, second, killed]["EFK".find(letter)?];
                    continue;
                }
                _ => letter,
            };
            taken.push(x);
            text.push(x);
        }
        Some(text)
    }

    /// The next variable that has no value yet, or one whose value has been used.
    fn target(&mut self) -> Option<char> {
        let new = self.working.iter().copied().find(|x| !self.known.contains(x));
        let is_used = |x: &char| self.known.contains(x) && !self.unread.contains(x);
        let mut used = Vec::from_iter(self.working.iter().copied().filter(is_used));
        // In a body, a value from outside is still there for the paths that leave the body out.
        if self.depth > 0 {
            used.extend(self.unread.first());
        }
        if self.depth == 0 || self.dice.one_in(2) {
            new.or_else(|| self.dice.pick(&used))
        } else {
            self.dice.pick(&used).or(new)
        }
    }

    fn updated(&mut self, taken: &[char]) -> Option<char> {
        let is_free = |x: &char| self.known.contains(x) && !taken.contains(x);
        self.dice.pick(&Vec::from_iter(self.working.iter().copied().filter(is_free)))
    }

    /// A value that nothing has read yet is likeliest, so that few assignments are dead.
    fn operand(&mut self, taken: &[char], is_result: bool) -> Option<char> {
        let mut choices = self.known.clone();
        if is_result {
            choices.retain(|x| WORKING.contains(x));
        } else if choices.is_empty() {
            choices.push('a');
        }
        choices.retain(|x| !taken.contains(x));
        let unread = self.unread.iter().copied().rfind(|x| choices.contains(x));
        unread.filter(|_| !self.dice.one_in(3)).or_else(|| self.dice.pick(&choices))
    }
}
