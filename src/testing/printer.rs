//! Writes a program as some course might, with every choice of notation made at random.

use std::collections::HashMap;

use super::Random;
use super::program::{Block, Expr, Program, Statement, Target};
use crate::syntax::LabelStyle;

/// The textbook's spelling comes first.
const SPELLINGS: [&[&str]; 18] = [
    &[":=", ":=", "=", "≔", "←", "<-"],
    &["read", "input"],
    &["print", "write", "output"],
    &["assert", "Assert"],
    &["or", "||", "|", "∨"],
    &["and", "&&", "&", "∧"],
    &["not", "!", "~", "¬"],
    &["=", "=="],
    &["!=", "<>", "≠"],
    &["<=", "≤"],
    &[">=", "≥"],
    &["-", "−", "–"],
    &["*", "×", "·", "∗"],
    &["%", "mod"],
    &["fi", "endif", "ﬁ"],
    &["od", "done", "endwhile", "endw"],
    &["skip", "skip", "nop"],
    &["elif", "elsif", "elseif"],
];

#[derive(Clone, Copy, PartialEq)]
enum Bodies {
    Layout,
    Brackets(&'static str, &'static str),
    Keywords,
    End,
    Colons,
}

#[derive(Default)]
struct Line {
    depth: usize,
    number: Option<usize>,
    code: String,
    tag: String,
}

struct Printer<'a> {
    program: &'a Program,
    random: &'a mut Random,
    spellings: HashMap<&'static str, &'static str>,
    is_upper_case: bool,
    bodies: Bodies,
    labels: Option<LabelStyle>,
    /// Between statements, and after the last of a body.
    semicolons: (bool, bool),
    /// What stands before and after the number of a line, in a listing.
    numbers: Option<(&'static str, &'static str)>,
    names_places: bool,
    lines: Vec<Line>,
}

pub fn print(program: &Program, random: &mut Random) -> String {
    use Bodies::*;
    use LabelStyle::*;
    let brackets = [Brackets("(", ")"), Brackets("{", "}"), Brackets("begin", "end")];
    let bodies = random.pick(&[[Layout, Layout, Colons], brackets, [Keywords, Keywords, End]]);
    let labels = random.pick(&[Caret, Braced, Raised, Bare, Boxed, Tag, Tag]);
    let numbers = random.pick(&[("", ":"), ("", ":"), ("", "."), ("", ")"), ("(", ")"), ("", "")]);
    let (labels, numbers) = random.pick(&[
        (None, None),
        (None, None),
        (Some(labels), None),
        (Some(labels), None),
        (None, Some(numbers)),
    ]);
    let mut printer = Printer {
        program,
        spellings: SPELLINGS.iter().map(|all| (all[0], random.pick(all))).collect(),
        is_upper_case: random.one_in(6),
        bodies: random.pick(&bodies),
        labels,
        numbers,
        names_places: (labels.is_none() && numbers.is_none()) || random.one_in(3),
        semicolons: random.pick(&[(true, false), (true, true), (false, false)]),
        lines: Vec::new(),
        random,
    };
    let wrapper = printer.random.pick(&["", "", "", "", "begin", "program p"]);
    printer.line(0, wrapper.into());
    printer.body(&program.body, usize::from(!wrapper.is_empty()));
    if printer.names_places && program.blocks.iter().any(|block| block.target() == Some(None)) {
        printer.line(0, "out:".into());
    }
    printer.line(0, if wrapper.is_empty() { "" } else { "end" }.into());
    printer.finish()
}

impl Printer<'_> {
    fn body(&mut self, body: &[Statement], depth: usize) {
        for (index, statement) in body.iter().enumerate() {
            match statement {
                Statement::Simple(l) if index > 0 && self.may_brace(*l) => {
                    let test = self.code(*l).split_once(' ').unwrap().1.to_owned();
                    self.block_line(depth, *l, format!("{{ {test} }}"));
                }
                _ => self.statement(statement, depth),
            }
            let is_wanted =
                if index + 1 < body.len() { self.semicolons.0 } else { self.semicolons.1 };
            let code = &mut self.lines.last_mut().unwrap().code;
            code.extend((is_wanted && !code.ends_with(';')).then_some(';'));
        }
    }

    fn statement(&mut self, statement: &Statement, depth: usize) {
        match statement {
            &Statement::Simple(l) => match self.program.blocks[l] {
                Block::Branch(_, target) => {
                    let code =
                        format!("{} {} {}", self.spell("if"), self.labelled(l), self.goto(target));
                    self.block_line(depth, l, code);
                }
                _ => self.block(depth, "", l, ""),
            },
            Statement::If(test, then, otherwise) => {
                self.arms(depth, "if", *test, then, otherwise);
                self.close(depth, "fi");
            }
            Statement::While(test, body) => {
                self.block(depth, "while", *test, "do");
                self.nested(body, depth);
                self.close(depth, "od");
            }
            Statement::For(first, body) => {
                self.for_head(depth, *first);
                self.nested(body, depth);
                self.close(depth, "od");
            }
            Statement::Repeat(body, test) => {
                self.line(depth, self.spell("repeat"));
                self.body(body, depth + 1);
                self.block(depth, "until", *test, "");
            }
            Statement::DoWhile(body, test) => {
                self.line(depth, self.spell("do"));
                match self.bodies {
                    Bodies::Brackets(..) => self.bracketed(body, depth),
                    _ => self.body(body, depth + 1),
                }
                self.block(depth, "while", *test, "");
                self.lines.last_mut().unwrap().code.push(';');
            }
        }
    }

    fn arms(
        &mut self,
        depth: usize,
        word: &'static str,
        test: usize,
        then: &[Statement],
        otherwise: &[Statement],
    ) {
        self.block(depth, word, test, "then");
        self.nested(then, depth);
        match otherwise {
            [] => {}
            [Statement::If(test, then, otherwise)] if !self.program.is_target(*test) => {
                self.arms(depth, "elif", *test, then, otherwise)
            }
            _ => {
                self.line(
                    depth,
                    self.spell("else") + if self.bodies == Bodies::Colons { ":" } else { "" },
                );
                self.nested(otherwise, depth);
            }
        }
    }

    fn for_head(&mut self, depth: usize, first: usize) {
        let [start, test, step] = [0, 1, 2].map(|n| self.code(first + n));
        let head = match &self.program.blocks[first..] {
            [Block::Assign(x, _), Block::Test(Expr::Binary(_, _, bound)), step, ..]
                if step.show(&mut String::from) == format!("{x} := {x} + 1")
                    && !self.is_like_c() =>
            {
                format!("{start} {} {}", self.spell("to"), bound.show(&mut |word| self.spell(word)))
            }
            _ => format!("({start}; {test}; {step})"),
        };
        self.block_line(
            depth,
            first,
            format!("{} {head}{}", self.spell("for"), self.after_test("do")),
        );
        self.lines.last_mut().unwrap().tag.clear();
    }

    fn nested(&mut self, body: &[Statement], depth: usize) {
        let is_single = self.is_like_c() && matches!(body, [Statement::Simple(_)]);
        match self.bodies {
            Bodies::Brackets(..) if !is_single || self.labels.is_some() => {
                self.bracketed(body, depth)
            }
            _ => self.body(body, depth + 1),
        }
    }

    fn bracketed(&mut self, body: &[Statement], depth: usize) {
        let Bodies::Brackets(open, close) = self.bodies else { return };
        let open = self.spell(open);
        self.lines.last_mut().unwrap().code += &format!(" {open}");
        self.body(body, depth + 1);
        self.line(depth, self.spell(close));
    }

    fn close(&mut self, depth: usize, keyword: &'static str) {
        match self.bodies {
            Bodies::Keywords => self.line(depth, self.spell(keyword)),
            Bodies::End => self.line(depth, self.spell("end")),
            Bodies::Layout | Bodies::Colons | Bodies::Brackets(..) => {}
        }
    }

    fn is_like_c(&self) -> bool {
        self.bodies == Bodies::Brackets("{", "}") && self.semicolons.1
    }

    /// Whether a block can be written as Hoare would.
    fn may_brace(&self, l: usize) -> bool {
        let assigns = |block: &Block| matches!(block, Block::Assign(_, Expr::Number(_)));
        matches!(self.program.blocks[l], Block::Assert(Expr::Binary(_, "<" | ">" | "!=", _)))
            && self.program.blocks.iter().any(assigns)
            && self.spell(":=") == ":="
            && self.labels.is_none()
    }

    fn block(&mut self, depth: usize, before: &'static str, l: usize, after: &'static str) {
        let code = match self.labelled(l) {
            code if self.is_like_c() && !before.is_empty() && !code.starts_with('[') => {
                format!("({code})")
            }
            code => code,
        };
        let after = if after.is_empty() { String::new() } else { self.after_test(after) };
        self.block_line(depth, l, format!("{} {code}{after}", self.spell(before)).trim().into());
    }

    fn after_test(&self, word: &'static str) -> String {
        match self.bodies {
            Bodies::Colons => ":".into(),
            _ if self.is_like_c() => String::new(),
            _ => format!(" {}", self.spell(word)),
        }
    }

    /// A line that starts with a block, and has what lets a jump find that.
    fn block_line(&mut self, depth: usize, l: usize, mut code: String) {
        let is_unlabelled = self.numbers.is_none() && code.to_lowercase().starts_with("for ");
        if self.program.is_target(l) && (self.names_places || is_unlabelled) {
            code = format!("L{l}: {code}");
        }
        let tag = if self.labels == Some(LabelStyle::Tag) {
            format!("  ({})", l + 1)
        } else {
            String::new()
        };
        self.lines.push(Line { depth, number: self.numbers.map(|_| l + 1), code, tag });
    }

    fn goto(&self, target: Target) -> String {
        let program = self.program;
        let name = match target {
            None if self.names_places => "out".into(),
            None => (program.blocks.len() + 1).to_string(),
            Some(l)
                if self.names_places || (self.numbers.is_none() && program.is_nameless(l + 1)) =>
            {
                format!("L{l}")
            }
            Some(l) => (l + 1).to_string(),
        };
        format!("{} {name}", self.spell("goto"))
    }

    fn labelled(&mut self, l: usize) -> String {
        match (self.labels, self.code(l)) {
            (Some(style), code) if style != LabelStyle::Tag => {
                format!("[{code}{}", style.close(l as u32 + 1))
            }
            (_, code) => code,
        }
    }

    fn code(&mut self, l: usize) -> String {
        let block = &self.program.blocks[l];
        if let Block::Goto(target) = block {
            return self.goto(*target);
        }
        // `x = y = 0` is refused.
        let has_two_equals = matches!(block, Block::Assign(..)) && self.spell(":=") == "=";
        let mut code = block.show(&mut |word| {
            if word == "=" && has_two_equals { "==".into() } else { self.spell(word) }
        });
        if let Block::Assign(x, Expr::Binary(left, "+", right)) = block
            && let (Expr::Variable(y), &Expr::Number(step)) = (&**left, &**right)
            && self.is_like_c()
            && x == y
        {
            let forms = [format!("{x} += {step}"), format!("{x}++"), format!("++{x}")];
            code = forms[if step == 1 { self.random.below(3) } else { 0 }].clone();
        }
        code
    }

    fn line(&mut self, depth: usize, code: String) {
        self.lines.extend((!code.is_empty()).then(|| Line { depth, code, ..Line::default() }));
    }

    fn spell(&self, word: &'static str) -> String {
        let own = self.spellings.get(word).unwrap_or(&word);
        if self.is_upper_case { own.to_uppercase() } else { own.to_string() }
    }

    fn finish(self) -> String {
        let Printer { random, lines, bodies, labels, numbers, semicolons, .. } = self;
        let (indent, ending) = (
            random.pick(&["  ", "    ", "\t", "\u{a0}"]),
            random.pick(&["\n", "\n", "\r\n", "\r"]),
        );
        // With no `;` in the file, `// remark` could be Python's division.
        let has_semicolon = lines
            .iter()
            .any(|line| line.code.contains(';') && !line.code.to_lowercase().contains("for ("));
        let slashes = if has_semicolon { "// remark" } else { "// a remark" };
        let comments: &[&str] = &[slashes, "# c", "-- c", "/* c */", "(* c *)", "{- c -}"];
        let has_comments = random.one_in(3);
        let may_join = !matches!(bodies, Bodies::Layout | Bodies::Colons)
            && labels != Some(LabelStyle::Tag)
            && numbers.is_none()
            && semicolons.0;
        let is_one_line = may_join && random.one_in(4);
        let mut text = String::from(if random.one_in(10) { "\u{feff}" } else { "" });
        let mut starts_line = true;
        for (index, Line { depth, number, code, tag }) in lines.iter().enumerate() {
            if let Some((before, after)) = numbers {
                let number =
                    number.map_or(String::new(), |number| format!("{before}{number}{after}"));
                text += &format!("{number:>5} ");
            }
            text += &if starts_line {
                indent.repeat(if is_one_line { 0 } else { *depth })
            } else {
                " ".into()
            };
            text += &(code.clone() + tag);
            let is_level = lines.get(index + 1).is_some_and(|next| next.depth == *depth);
            let joins =
                is_one_line || (may_join && is_level && code.ends_with(';') && random.one_in(6));
            let names_next = lines.get(index + 1).is_some_and(|next| {
                next.code.starts_with(['L', 'o']) && next.code.contains(": ") || next.code == "out:"
            });
            starts_line =
                !joins || code.starts_with("program") || (names_next && !code.ends_with(';'));
            if starts_line {
                if has_comments && random.one_in(3) {
                    text += random.pick(&[" ", ending]);
                    text += random.pick(comments);
                }
                text += ending;
            }
        }
        text
    }
}
