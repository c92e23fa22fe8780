//! Writes a program as some course might, with every choice of notation made at random.

use std::collections::HashMap;

use super::Random;
use super::program::{Block, Expr, Program, Statement};
use crate::syntax::LabelStyle;

/// The textbook's spelling comes first.
const SPELLINGS: [&[&str]; 17] = [
    &[":=", ":=", "=", "≔", "←", "<-"],
    &["read", "input"],
    &["print", "write", "output"],
    &["assert", "assume"],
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
];

#[derive(Clone, Copy, PartialEq)]
enum Bodies {
    Layout,
    Brackets(&'static str, &'static str),
    Keywords,
    End,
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
    /// The depth, the code and the tag of each line.
    lines: Vec<(usize, String, String)>,
}

pub fn print(program: &Program, random: &mut Random) -> String {
    use Bodies::*;
    use LabelStyle::*;
    let brackets = [Brackets("(", ")"), Brackets("{", "}"), Brackets("begin", "end")];
    let bodies = random.pick(&[[Layout, Layout, Layout], brackets, [Keywords, Keywords, End]]);
    let labels = random.pick(&[Caret, Braced, Raised, Bare, Boxed, Tag, Tag]);
    let mut printer = Printer {
        program,
        spellings: SPELLINGS.iter().map(|all| (all[0], random.pick(all))).collect(),
        is_upper_case: random.one_in(6),
        bodies: random.pick(&bodies),
        labels: random.one_in(2).then_some(labels),
        semicolons: random.pick(&[(true, false), (true, true), (false, false)]),
        lines: Vec::new(),
        random,
    };
    let wrapper = printer.random.pick(&["", "", "", "", "begin", "program p"]);
    printer.line(0, wrapper.into());
    printer.body(&program.body, usize::from(!wrapper.is_empty()));
    printer.line(0, if wrapper.is_empty() { "" } else { "end" }.into());
    printer.finish()
}

impl Printer<'_> {
    fn body(&mut self, body: &[Statement], depth: usize) {
        for (index, statement) in body.iter().enumerate() {
            self.statement(statement, depth);
            let is_wanted =
                if index + 1 < body.len() { self.semicolons.0 } else { self.semicolons.1 };
            let (_, code, _) = self.lines.last_mut().unwrap();
            code.extend((is_wanted && !code.ends_with(';')).then_some(';'));
        }
    }

    fn statement(&mut self, statement: &Statement, depth: usize) {
        match statement {
            Statement::Simple(block) => self.block(depth, "", *block, ""),
            Statement::If(test, then, otherwise) => {
                self.block(depth, "if", *test, "then");
                self.nested(then, depth);
                if !otherwise.is_empty() {
                    self.line(depth, self.spell("else"));
                    self.nested(otherwise, depth);
                }
                self.close(depth, "fi");
            }
            Statement::While(test, body) => {
                self.block(depth, "while", *test, "do");
                self.nested(body, depth);
                self.close(depth, "od");
            }
            Statement::Repeat(body, test) => {
                self.line(depth, self.spell("repeat"));
                self.body(body, depth + 1);
                self.block(depth, "until", *test, "");
            }
        }
    }

    fn nested(&mut self, body: &[Statement], depth: usize) {
        let Bodies::Brackets(open, close) = self.bodies else { return self.body(body, depth + 1) };
        let open = self.spell(open);
        self.lines.last_mut().unwrap().1 += &format!(" {open}");
        self.body(body, depth + 1);
        self.line(depth, self.spell(close));
    }

    fn close(&mut self, depth: usize, keyword: &'static str) {
        match self.bodies {
            Bodies::Keywords => self.line(depth, self.spell(keyword)),
            Bodies::End => self.line(depth, self.spell("end")),
            Bodies::Layout | Bodies::Brackets(..) => {}
        }
    }

    fn block(&mut self, depth: usize, before: &'static str, index: usize, after: &'static str) {
        let (block, label) = (&self.program.blocks[index], index as u32 + 1);
        let is_like_c = self.bodies == Bodies::Brackets("{", "}") && self.semicolons.1;
        // `x = y = 0` is refused.
        let has_two_equals = matches!(block, Block::Assign(..)) && self.spell(":=") == "=";
        let mut code = block.show(&mut |word| {
            if word == "=" && has_two_equals { "==".into() } else { self.spell(word) }
        });
        if let Block::Assign(x, Expr::Binary(left, "+", right)) = block
            && let (Expr::Variable(y), &Expr::Number(step)) = (&**left, &**right)
            && is_like_c
            && x == y
        {
            let forms = [format!("{x} += {step}"), format!("{x}++"), format!("++{x}")];
            code = forms[if step == 1 { self.random.below(3) } else { 0 }].clone();
        }
        code = match self.labels {
            Some(style) if style != LabelStyle::Tag => format!("[{code}{}", style.close(label)),
            _ if is_like_c && !before.is_empty() => format!("({code})"),
            _ => code,
        };
        let after = if is_like_c { "" } else { after };
        self.line(
            depth,
            format!("{} {code} {}", self.spell(before), self.spell(after)).trim().into(),
        );
        if self.labels == Some(LabelStyle::Tag) {
            self.lines.last_mut().unwrap().2 = format!("  ({label})");
        }
    }

    fn line(&mut self, depth: usize, code: String) {
        self.lines.extend((!code.is_empty()).then(|| (depth, code, String::new())));
    }

    fn spell(&self, word: &'static str) -> String {
        let own = self.spellings.get(word).unwrap_or(&word);
        if self.is_upper_case { own.to_uppercase() } else { own.to_string() }
    }

    fn finish(self) -> String {
        let Printer { random, lines, bodies, labels, semicolons, .. } = self;
        let (indent, ending) = (
            random.pick(&["  ", "    ", "\t", "\u{a0}"]),
            random.pick(&["\n", "\n", "\r\n", "\r"]),
        );
        // With no `;` in the file, `// remark` could be Python's division.
        let has_semicolon = lines.iter().any(|(_, code, _)| code.contains(';'));
        let slashes = if has_semicolon { "// remark" } else { "// a remark" };
        let comments: &[&str] = &[slashes, "# c", "-- c", "/* c */", "(* c *)", "{- c -}"];
        let has_comments = random.one_in(3);
        let may_join = bodies != Bodies::Layout && labels != Some(LabelStyle::Tag) && semicolons.0;
        let is_one_line = may_join && random.one_in(4);
        let mut text = String::from(if random.one_in(10) { "\u{feff}" } else { "" });
        let mut starts_line = true;
        for (index, (depth, code, tag)) in lines.iter().enumerate() {
            text += &if starts_line {
                indent.repeat(if is_one_line { 0 } else { *depth })
            } else {
                " ".into()
            };
            text += &(code.clone() + tag);
            let is_level = lines.get(index + 1).is_some_and(|next| next.0 == *depth);
            let joins =
                is_one_line || (may_join && is_level && code.ends_with(';') && random.one_in(6));
            starts_line = !joins || code.starts_with("program");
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
