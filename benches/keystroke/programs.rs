//! The programs that are timed. Each has one `MARK`: the operand that is edited.

use std::fmt::Write;

use fastrand::Rng;

pub const MARK: &str = "v1 + 77777";
const VARIABLES: usize = 40;

#[derive(Clone, Copy, PartialEq)]
pub enum Language {
    While,
    Python,
    C,
}

/// About `blocks` blocks in nested loops and branches, with few findings. The same in each language.
pub fn tidy(blocks: usize, language: Language) -> String {
    let mut writer = Writer { text: String::new(), random: Rng::with_seed(1), language, blocks: 0 };
    if language == Language::C {
        writer.text += "int input(void);\nvoid print(int);\nvoid program(void) {\n";
    }
    for v in 0..VARIABLES {
        let lines =
            [format!("read v{v};"), format!("v{v} = int(input())"), format!("int v{v} = input();")];
        writer.line(0, lines);
    }
    for half in [blocks / 2, blocks] {
        while writer.blocks < half - 1 {
            writer.statement(0, half - 1);
        }
        if half < blocks {
            writer.assign(0, 0, &format!("v0 * ({MARK})"));
        }
    }
    let all = Vec::from_iter((0..VARIABLES).map(|v| format!("v{v}"))).join(" + ");
    writer.line(0, [format!("print {all}"), format!("print({all})"), format!("print({all});\n}}")]);
    writer.text
}

/// The same program in Pascal, made from that in C.
pub fn tidy_pascal(blocks: usize) -> String {
    let translated = |line: &str| match line.trim_start().split(' ').next() {
        Some("while") => line.replace('{', "do begin"),
        Some("if") => line.replace('{', "then begin"),
        Some("else") => line.replace('{', "begin"),
        _ => line
            .replace("int v", "v")
            .replace(" = ", " := ")
            .replace('%', "mod")
            .replace('}', "end;"),
    };
    let lines = Vec::from_iter(tidy(blocks, Language::C).lines().skip(3).map(translated));
    format!("begin\n{}.", lines.join("\n").trim_end_matches(';'))
}

struct Writer {
    text: String,
    random: Rng,
    language: Language,
    blocks: usize,
}

impl Writer {
    fn statement(&mut self, depth: usize, until: usize) {
        let [x, y, z] = [(); 3].map(|()| self.random.usize(..VARIABLES));
        let (test, n) = (format!("v{x} < v{y}"), self.random.u32(2..1_000));
        let header = |word, keyword| {
            [
                format!("{word} {test} {keyword}"),
                format!("{word} {test}:"),
                format!("{word} ({test}) {{"),
            ]
        };
        match self.random.u32(if depth < 4 && self.blocks + 3 < until { 0..20 } else { 3..20 }) {
            0 => self.compound(depth, header("while", "do"), until),
            1 => self.compound(depth, header("if", "then"), until),
            2 => {
                self.compound(depth, header("if", "then"), until);
                self.blocks -= 1;
                self.compound(depth, ["else", "else:", "else {"].map(String::from), until);
            }
            3..9 => self.assign(depth, x, &format!("v{x} + v{y}")),
            9..14 => self.assign(depth, x, &format!("v{x} - v{y} * {n}")),
            14..18 => self.assign(depth, x, &format!("v{x} * v{y} + v{z}")),
            _ => self.assign(depth, x, &format!("(v{x} + v{y}) % {n}")),
        }
    }

    fn compound(&mut self, depth: usize, header: [String; 3], until: usize) {
        self.line(depth, header);
        for _ in 0..self.random.usize(2..7) {
            self.statement(depth + 1, until);
        }
        if self.language == Language::C {
            self.text += "}\n";
        }
    }

    fn assign(&mut self, depth: usize, x: usize, value: &str) {
        self.line(
            depth,
            [format!("v{x} := {value};"), format!("v{x} = {value}"), format!("v{x} = {value};")],
        );
    }

    fn line(&mut self, depth: usize, spellings: [String; 3]) {
        self.blocks += 1;
        writeln!(self.text, "{}{}", "    ".repeat(depth), spellings[self.language as usize])
            .unwrap();
    }
}
