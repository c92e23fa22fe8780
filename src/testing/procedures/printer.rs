//! Writes a program with procedures in one of the courses' notations.

use super::{CELLS, Call, Expr, Name, Procedure, Program, Statement, Value};
use crate::syntax::LabelStyle;
use crate::testing::Random;
use crate::testing::program::ARRAY;
use crate::text::subscript;

#[derive(Clone, Copy, PartialEq)]
enum Style {
    /// `proc p(val x, res y) is … end`, with parentheses around bodies.
    Textbook,
    /// `proc p(x) … endp`, with `fi` and `od`.
    Keywords,
    /// `procedure p(x : int)`, its declarations, and `begin … end`.
    Pascal,
    /// `int p(int x) { … }`.
    C,
    /// `p(x) { var y; … }`, with one of the words for a procedure or with none.
    Braces(&'static str),
}

#[derive(Clone, Copy, PartialEq)]
enum Labels {
    None,
    Carets,
    Raised,
    Lines,
}

struct Printer<'a> {
    program: &'a Program,
    style: Style,
    labels: Labels,
    says_call: bool,
    last_label: u32,
    depth: usize,
    lines: Vec<String>,
}

pub fn print(program: &Program, random: &mut Random) -> String {
    use Style::*;
    let braces = Braces(random.pick(&["", "", "fun ", "function ", "proc "]));
    let style = random.pick(&[Textbook, Textbook, Keywords, Pascal, C, C, braces, braces]);
    let labels = match style {
        Textbook => random.pick(&[Labels::None, Labels::Carets, Labels::Raised]),
        Keywords | C if random.one_in(4) => Labels::Lines,
        _ => Labels::None,
    };
    let says_call = style == Textbook || (style != C && random.one_in(2));
    let lines = Vec::new();
    let mut printer = Printer { program, style, labels, says_call, last_label: 0, depth: 0, lines };

    let mut order = Vec::from_iter(&program.procedures);
    let is_wrapped = style == Textbook && random.one_in(2);
    if !is_wrapped && random.one_in(5) {
        order.rotate_right(1);
    }
    if is_wrapped {
        printer.open("begin".into());
    }
    for procedure in order {
        match procedure.name {
            "" => printer.statements(&procedure.body),
            _ => printer.procedure(procedure, random),
        }
        printer.separate();
    }
    if is_wrapped {
        printer.close("end");
    }
    let numbered = |(line, number): (&String, u32)| match labels {
        Labels::Lines => format!("{number:>3}: {line}\n"),
        _ => format!("{line}\n"),
    };
    printer.lines.iter().zip(1..).map(numbered).collect()
}

impl Printer<'_> {
    fn procedure(&mut self, own: &Procedure, random: &mut Random) {
        let head = self.head(own);
        let has_labels = own.name != "main";
        let closer = match self.style {
            Style::Textbook => {
                let label = if has_labels { self.label() } else { String::new() };
                self.open(format!("{head} is{label}"));
                "end"
            }
            Style::Keywords | Style::Pascal => {
                self.open(head);
                if self.style == Style::Pascal { "end" } else { "endp" }
            }
            Style::C | Style::Braces(_) => {
                let is = if self.style == Style::Braces("proc ") { " is" } else { "" };
                self.open(format!("{head}{is} {{"));
                "}"
            }
        };
        let rest = self.declarations(own, random);
        if self.style == Style::Pascal {
            self.close("begin");
            self.depth += 1;
        }
        self.statements(rest);
        let label = if has_labels { self.label() } else { String::new() };
        self.close(&format!("{closer}{label}"));
    }

    fn head(&self, own: &Procedure) -> String {
        let typed = |x: &Name| match self.style {
            Style::C => format!("int {x}"),
            Style::Pascal => format!("{x} : int"),
            _ => x.to_string(),
        };
        let list = |word: &str, names: &[Name]| {
            let names = Vec::from_iter(names.iter().map(typed));
            (!names.is_empty()).then(|| format!("{word}{}", names.join(", ")))
        };
        let values = list(if self.style == Style::Textbook { "val " } else { "" }, &own.parameters);
        let (results, returns) = match own.value {
            Value::Named => (None, format!(" returns ({} : int)", own.results[0])),
            _ => (list("res ", &own.results), String::new()),
        };
        let list = Vec::from_iter(values.into_iter().chain(results)).join(", ");
        let word = match self.style {
            Style::Textbook if list.is_empty() && returns.is_empty() => {
                return format!("proc {}", own.name);
            }
            Style::Textbook | Style::Keywords => "proc ",
            Style::Pascal => "procedure ",
            Style::C | Style::Braces(_) if own.value == Value::Named => "proc ",
            Style::C if own.value == Value::None => "void ",
            Style::C => "int ",
            Style::Braces(word) => word,
        };
        format!("{word}{}({list}){returns}", own.name)
    }

    /// Gives the statements that are left, as a declaration may take the first one in.
    fn declarations<'b>(&mut self, own: &'b Procedure, random: &mut Random) -> &'b [Statement] {
        let (mut rest, mut names) = (&own.body[..], &own.declared[..]);
        if own.declares_array {
            self.line(format!("int {ARRAY}[{CELLS}];"));
        }
        while self.style == Style::C
            && let ([Statement::Assign(x, value), _, ..], [first, ..]) = (rest, names)
            && x == first
            && !names.iter().any(|name| self.expr(value).contains(name))
            && !random.one_in(4)
        {
            self.line(format!("int {x} = {};", self.expr(value)));
            (rest, names) = (&rest[1..], &names[1..]);
        }
        if !names.is_empty() {
            let names = names.join(", ");
            self.line(match self.style {
                Style::C => format!("int {names};"),
                Style::Pascal => format!("var {names} : int;"),
                _ => format!("var {names};"),
            });
        }
        rest
    }

    fn statements(&mut self, body: &[Statement]) {
        for (index, statement) in body.iter().enumerate() {
            self.statement(statement);
            if index + 1 < body.len() || self.has_braces() {
                self.separate();
            }
        }
    }

    fn statement(&mut self, statement: &Statement) {
        let sign = if self.has_braces() { "=" } else { ":=" };
        let code = match statement {
            Statement::Assign(x, a) => format!("{x} {sign} {}", self.expr(a)),
            Statement::Store(i, a) => format!("{ARRAY}[{}] {sign} {}", self.expr(i), self.expr(a)),
            Statement::Read(x) => format!("read {x}"),
            Statement::Print(a) if self.style == Style::C => format!("print({})", self.expr(a)),
            Statement::Print(a) if self.has_braces() => format!("output {}", self.expr(a)),
            Statement::Print(a) => format!("print {}", self.expr(a)),
            Statement::Break => "break".into(),
            Statement::Return(None) => "return".into(),
            Statement::Return(Some(a)) => format!("return {}", self.expr(a)),
            Statement::Halt => "halt".into(),
            Statement::Call(call) => return self.call_statement(call),
            Statement::If(test, then, otherwise) => {
                let head = self.header("if", test, "then");
                self.nested(head, then);
                if !otherwise.is_empty() {
                    self.nested("else".into(), otherwise);
                }
                return self.end_with("fi");
            }
            Statement::While(test, body) => {
                let head = self.header("while", test, "do");
                self.nested(head, body);
                return self.end_with("od");
            }
            Statement::For(x, bounds, body) => {
                let [first, last] = bounds.each_ref().map(|bound| self.expr(bound));
                let head = match self.has_braces() {
                    true => format!("for ({x} = {first}; {x} <= {last}; {x}++)"),
                    false => format!("for {x} := {first} to {last} do"),
                };
                self.nested(head, body);
                return self.end_with("od");
            }
            Statement::Repeat(body, test) => {
                self.open("repeat".into());
                self.statements(body);
                let test = self.labelled(self.expr(test));
                return self.close(&format!("until {test}"));
            }
        };
        let code = self.labelled(code);
        self.line(code);
    }

    fn call_statement(&mut self, call: &Call) {
        let code = match self.call(call) {
            code if self.style == Style::Textbook && code.ends_with("()") && code.len() == 3 => {
                format!("call {}", &code[..1])
            }
            code if self.says_call => format!("call {code}"),
            code => code,
        };
        let code = self.labelled(code);
        self.last_label += 1;
        self.line(match self.labels {
            Labels::Carets => format!("{code}_{}", self.last_label),
            Labels::Raised => code + &subscript(self.last_label),
            Labels::None | Labels::Lines => code,
        });
    }

    fn header(&mut self, word: &str, test: &Expr, after: &str) -> String {
        match self.has_braces() {
            true => format!("{word} ({})", self.expr(test)),
            false => format!("{word} {} {after}", self.labelled(self.expr(test))),
        }
    }

    fn nested(&mut self, head: String, body: &[Statement]) {
        let (open, close) = match self.style {
            Style::Textbook => (" (", ")"),
            Style::Keywords => ("", ""),
            Style::Pascal => (" begin", "end"),
            Style::C | Style::Braces(_) => (" {", "}"),
        };
        self.open(head + open);
        self.statements(body);
        self.close(close);
    }

    fn end_with(&mut self, keyword: &str) {
        if self.style == Style::Keywords {
            self.line(keyword.into());
        }
    }

    fn expr(&self, expr: &Expr) -> String {
        let operand = |operand: &Expr| match operand {
            Expr::Binary(..) => format!("({})", self.expr(operand)),
            _ => self.expr(operand),
        };
        match expr {
            Expr::Variable(x) => x.to_string(),
            Expr::Number(n) => n.to_string(),
            Expr::Binary(left, operator, right) => {
                let operator = match *operator {
                    "=" if self.has_braces() => "==",
                    "and" if self.has_braces() => "&&",
                    "or" if self.has_braces() => "||",
                    operator => operator,
                };
                format!("{} {operator} {}", operand(left), operand(right))
            }
            Expr::Cell(index) => format!("{ARRAY}[{}]", self.expr(index)),
            Expr::Input if self.style == Style::Braces("") => "input".into(),
            Expr::Input => "input()".into(),
            Expr::Call(call) => self.call(call),
        }
    }

    fn call(&self, call: &Call) -> String {
        let values = call.values.iter().map(|value| self.expr(value));
        let all = Vec::from_iter(values.chain(call.targets.iter().map(|x| x.to_string())));
        format!("{}({})", self.program.procedures[call.callee].name, all.join(", "))
    }

    fn labelled(&mut self, code: String) -> String {
        match self.label() {
            label if label.is_empty() => code,
            label => format!("[{code}]{label}"),
        }
    }

    fn label(&mut self) -> String {
        self.last_label += 1;
        match self.labels {
            Labels::Carets => format!("^{}", self.last_label),
            Labels::Raised => LabelStyle::Raised.spell(self.last_label),
            Labels::None | Labels::Lines => String::new(),
        }
    }

    fn has_braces(&self) -> bool {
        matches!(self.style, Style::C | Style::Braces(_))
    }

    fn separate(&mut self) {
        let last = self.lines.last_mut().unwrap();
        last.extend((!last.ends_with([';', '}'])).then_some(';'));
    }

    fn open(&mut self, code: String) {
        self.line(code);
        self.depth += 1;
    }

    fn close(&mut self, code: &str) {
        self.depth -= 1;
        self.line(code.into());
    }

    fn line(&mut self, code: String) {
        self.lines.extend((!code.is_empty()).then(|| "  ".repeat(self.depth) + &code));
    }
}
