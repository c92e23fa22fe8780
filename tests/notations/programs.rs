//! Random programs in C, Python and Pascal, as lists of tokens. Each ends, and keeps its numbers small.

use fastrand::Rng;

use Language::*;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Language {
    C,
    Python,
    Pascal,
}

/// Many of these are words of WHILE too.
const NAMES: [&str; 14] =
    ["x", "y", "n", "sum", "done", "low", "high", "step", "call", "fun", "val", "res", "odd", "by"];
const MORE_NAMES_IN_C: [&str; 6] = ["end", "input", "output", "read", "is", "to"];
const COUNTERS: [&str; 4] = ["i", "j", "k", "m"];

pub const INPUT: &str = "7\n-3\n12\n0\n";

pub struct Program {
    pub language: Language,
    /// In Python, a line break with the indentation after it is one.
    pub tokens: Vec<String>,
    /// It may have something that we refuse, as we would read it in another way.
    pub is_tricky: bool,
    random: Rng,
    variables: Vec<&'static str>,
    depth: usize,
    loops: usize,
    places: usize,
    may_call: bool,
}

impl Program {
    pub fn new(language: Language, seed: u64) -> Program {
        let mut random = Rng::with_seed(seed);
        let more = if language == C { &MORE_NAMES_IN_C[..] } else { &[] };
        let mut variables = [&NAMES[..], more].concat();
        random.shuffle(&mut variables);
        variables.truncate(4);
        let (tokens, is_tricky) = (Vec::new(), seed % 3 == 2);
        let (depth, loops, places, may_call) = Default::default();
        let mut program = Program {
            language,
            tokens,
            is_tricky,
            random,
            variables,
            depth,
            loops,
            places,
            may_call,
        };
        match language {
            C => program.c(),
            Python => program.python(),
            Pascal => program.pascal(),
        }
        program
    }

    /// With one space between tokens, and so on as few lines as can be.
    pub fn plain(&self) -> String {
        let gap = |token: &String| if token.contains('\n') { "" } else { " " };
        self.tokens.iter().flat_map(|token| [token, gap(token)]).collect()
    }

    /// With spaces, line breaks and comments at random between its tokens.
    pub fn scattered(&mut self) -> String {
        let comments: &[&str] = match self.language {
            C => &[" /* c */", " /* if x then y := 1: */ ", " // 2\n", " // n % 2; }\n", " /*\n*/"],
            Pascal => &["{ c }", "{ x := 1; }", " (* don't od *) ", " // n\n", "{\n}", "{- 1}"],
            Python => return self.plain(),
        };
        let mut text = String::new();
        for (token, next) in self.tokens.iter().zip(self.tokens[1..].iter().chain([&String::new()]))
        {
            let is_bracket =
                |token: &str| ["(", ")", "[", "]", "{", "}", ";", ","].contains(&token);
            let may_touch = is_bracket(token) || is_bracket(next);
            text += token;
            text += &match self.random.u8(..8) {
                0..=2 => format!("\n{}", " ".repeat(self.random.usize(..7))),
                3 => comments[self.random.usize(..comments.len())].into(),
                4 | 5 if may_touch => String::new(),
                _ => " ".into(),
            };
        }
        text
    }

    fn c(&mut self) {
        let [a, b, c, d] = self.variables[..] else { unreachable!() };
        self.tokens.push("#include <stdio.h>\n#include <stdbool.h>\n#define N 3\n".into());
        self.put(&format!("int {a} , {b} = 2 ; int t [ N ] = {{ 4 , - 5 }} ;"));
        self.put(&format!("int f ( int {c} , int {d} ) {{ if ( {c} > {d} ) return"));
        self.sum(1);
        self.put(&format!("; return ( {c} - {d} ) ; }}"));
        self.put(&format!("int main ( void ) {{ int {c} , {d} ; bool p = true ; scanf ("));
        self.tokens.push("\"%d %d\"".into());
        self.put(&format!(", & {c} , & {d} ) ;"));
        self.may_call = true;
        self.statements(6);
        self.print_all();
        self.put("return 0 ; }");
    }

    fn python(&mut self) {
        for name in self.variables.clone() {
            self.line(&format!("{name} = int ( input ( ) )"));
        }
        self.line("p = True");
        self.line("if p : pass");
        self.statements(6);
        self.print_all();
    }

    fn pascal(&mut self) {
        let [a, b, c, d] = self.variables[..] else { unreachable!() };
        self.put("program demo ; const three = 3 ; four = 4 ;");
        self.put(&format!(
            "var {a} , {b} : longint ; {c} , {d} , i , j , k , m : longint ; p : boolean ;"
        ));
        self.put(&format!("procedure bump ( amount : longint ) ; var t : longint ; begin t := amount mod four ; {a} := {a} + t end ;"));
        self.put(&format!(
            "begin readln ( {a} ) ; read ( {b} , {c} ) ; {d} := three ; p := true ;"
        ));
        self.statements(6);
        self.print_all();
        self.put("end .");
    }

    fn print_all(&mut self) {
        self.variables.clone().into_iter().for_each(|name| {
            self.print(name);
            self.end_statement();
        });
    }

    fn statements(&mut self, most: usize) {
        for _ in 0..self.random.usize(1..=most) {
            self.statement();
            self.end_statement();
        }
    }

    /// Pascal has `;` between statements, where C has it in them.
    fn end_statement(&mut self) {
        self.put(self.spell("", "", ";"));
    }

    fn statement(&mut self) {
        let x = self.variable();
        match self.random.u8(..if self.depth < 3 { 12 } else { 6 }) {
            0..=2 => {
                self.line(&format!("{x} {} (", self.assign()));
                self.sum(2);
                if self.may_call && self.random.bool() {
                    self.put(&format!("+ f ( {x} , N )"));
                }
                self.put(&format!(") {} 1000 {}", self.spell("%", "%", "mod"), self.semicolon()));
            }
            3 => self.print(&x),
            4 => self.short_statement(&x),
            5 if self.is_tricky => self.tricky_statement(&x),
            5 => {
                self.line(&format!("p {} ", self.assign()));
                self.comparison();
                self.put(self.semicolon());
            }
            6..=8 => self.conditional("if"),
            _ => self.a_loop(),
        }
    }

    fn print(&mut self, x: &str) {
        self.line(self.spell("printf (", "print (", "writeln ("));
        self.tokens.push(self.spell("\"it's %d%%\\n\"", "'it is'", "'it''s '").into());
        self.put(&format!(", {x} ) {}", self.semicolon()));
    }

    fn short_statement(&mut self, x: &str) {
        let forms: &[&str] = match self.language {
            C => &[
                "@ ++ ;",
                "-- @ ;",
                "@ -- ;",
                "++ @ ;",
                "@ %= - 7 ;",
                "t [ 2 ] -- ;",
                "@ -= t [ 1 ] + t [ 2 ] ;",
                "{ int @ = 5 ; @ ++ ; }",
                "{ int u = @ ; } { int u [ 2 ] = { 1 } ; u [ 1 ] ++ ; @ += u [ 1 ] ; }",
            ],
            Python => {
                &["@ += 1", "@ //= - 2", "@ %= - 7", "@ -= 3 ; @ %= 5", "@ = - 7 % 3", "pass"]
            }
            Pascal => {
                &["bump ( @ )", "if odd ( three ) then @ := @ + 1 else begin end", "begin end"]
            }
        };
        let jumps: &[&str] = match self.language {
            _ if self.loops == 0 => &[],
            C => &["if ( @ > 5 ) break ;"],
            Python => &["if @ > 5 : break"],
            Pascal => &["if @ > 5 then break"],
        };
        let form = self.pick(&[forms, jumps].concat());
        // A variable named `odd` hides Pascal's function.
        let form = if form.contains("odd") && self.variables.contains(&"odd") {
            "begin end"
        } else {
            form
        };
        if self.language == C && self.random.u8(..6) == 0 {
            self.places += 1;
            let place = format!("L{}", self.places);
            self.put(&format!("{{ if ( {x} < 0 ) goto {place} ; while ( {x} > 9 ) {x} /= 2 ; {place} : {x} ++ ; }}"));
        } else if form.contains("} {") {
            self.put(&format!("{{ {} }}", form.replace('@', x)));
        } else {
            self.line(&form.replace('@', x));
        }
    }

    /// Each is good in its language, and would mean something else as plain WHILE.
    fn tricky_statement(&mut self, x: &str) {
        let forms: &[&str] = match self.language {
            C => &[
                "if ( @ = 3 ) @ ++ ;",
                "@ = ! @ == 1 ;",
                "@ = 010 ;",
                "{ p = 5 ; @ = p ; }",
                "if ( ~ ( @ < 1 ) ) @ = 1 ;",
                "@ = 1 < 2 | 2 < 1 && 2 < 1 ;",
                "{ bool q = @ ; @ = q ; }",
                "@ = 3 > 2 > 1 ;",
                "@ = @ ? 1 : 2 ;",
            ],
            Python => &[
                "@ = 0 or 5",
                "@ = @ and 5",
                "@ = @ // 2 ** 2",
                "++ @",
                "@ = [ 1 , 5 ] [ 0 ]",
                "@ = 5 -- 1",
                "if 1 < 2 & 2 < 3 : @ = 0",
                "if 3 > @ > 1 : @ = 0",
                "@ = 1 + ( not @ )",
            ],
            Pascal => &[
                "@ := @ and 6",
                "@ := not @",
                "if not @ = 0 then @ := 1",
                "p := p = false and p",
                "begin @ := 3 ; for m := 1 to @ do @ := @ - 1 end",
                "begin for m := 1 to 3 do @ := 1 ; @ := m end",
            ],
        };
        let form = self.pick(forms);
        self.line(&form.replace('@', x));
    }

    fn conditional(&mut self, word: &str) {
        self.line(&format!("{word} {}", self.spell("(", "", "")));
        self.test();
        self.put(self.spell(")", ":", "then"));
        self.body("");
        match self.random.u8(..4) {
            0 if self.language == Python => self.conditional("elif"),
            0 | 1 => {
                self.line(self.spell("else", "else :", "else"));
                self.body("");
            }
            _ => {}
        }
    }

    fn a_loop(&mut self) {
        let i = COUNTERS[self.loops];
        self.loops += 1;
        match (self.language, self.random.u8(..3)) {
            (C, 0) => {
                self.put(&format!("for ( int {i} = 0 ; {i} < N ; {i} ++ )"));
                self.body("");
            }
            (C, 1) => {
                self.put(&format!("for ( int {i} = 2 ; {i} ; -- {i} ) do"));
                self.body("");
                self.put("while ( 0 ) ;");
            }
            (C, _) => {
                self.put(&format!("{{ int {i} = 3 ; while ( {i} > 0 )"));
                self.body(&format!("{i} -- ;"));
                self.put("}");
            }
            (Python, choice) => {
                self.line(&format!("{i} = 3"));
                self.line(&format!("while {i} > 0 :"));
                self.body(&format!("{i} -= 1"));
                if self.is_tricky && choice == 0 {
                    self.line("else : pass");
                }
            }
            (Pascal, 0) => {
                let range = self.pick(&["1 to three", "four downto 2", "2 to 1"]);
                self.put(&format!("for {i} := {range} do"));
                self.body("");
            }
            (Pascal, 1) => {
                self.put(&format!("begin {i} := 0 ; repeat {i} := {i} + 1 ;"));
                self.depth += 1;
                self.statements(2);
                self.depth -= 1;
                self.put(&format!("until {i} = 2 end"));
            }
            (Pascal, _) => {
                self.put(&format!("begin {i} := 3 ; while {i} > 0 do"));
                self.body(&format!("{i} := {i} - 1"));
                self.put("end");
            }
        }
        self.loops -= 1;
    }

    /// `last` is a statement to end it with, if it is not empty.
    fn body(&mut self, last: &str) {
        self.depth += 1;
        if self.language != Python && last.is_empty() && self.random.bool() {
            self.statement();
        } else {
            self.put(self.spell("{", "", "begin"));
            self.statements(2);
            if !last.is_empty() {
                self.line(last);
            }
            self.put(self.spell("}", "", "end"));
        }
        self.depth -= 1;
    }

    fn test(&mut self) {
        for term in 0..self.random.u8(1..=3) {
            if term > 0 {
                let words = [self.spell("&&", "and", "and"), self.spell("||", "or", "or")];
                let word = self.pick(&words);
                self.put(word);
            }
            let (negates, is_bare) =
                (self.random.u8(..4) == 0, self.language != Pascal && self.random.bool());
            self.put(if negates { self.spell("!", "not", "not") } else { "" });
            if self.random.u8(..5) == 0 {
                self.put("p");
            } else if is_bare && !(negates && self.language == C) {
                self.comparison();
            } else {
                self.put("(");
                self.comparison();
                self.put(")");
            }
        }
    }

    fn comparison(&mut self) {
        self.sum(1);
        let signs =
            ["<", "<=", ">", ">=", self.spell("==", "==", "="), self.spell("!=", "!=", "<>")];
        let sign = self.pick(&signs);
        self.put(sign);
        self.sum(1);
    }

    /// It has no parentheses to show how it is meant, so that the judge tests the precedence.
    fn sum(&mut self, depth: usize) {
        for term in 0..self.random.u8(1..=3) {
            let sign = if term == 0 { self.pick(&["", "", "-"]) } else { self.pick(&["+", "-"]) };
            self.put(sign);
            let operand =
                if self.random.bool() { self.variable() } else { self.random.u8(..20).to_string() };
            if depth > 1 && self.random.u8(..4) == 0 {
                self.put("(");
                self.sum(depth - 1);
                self.put(")");
            } else {
                self.put(&operand);
            }
            for _ in 0..self.random.u8(..4).saturating_sub(1) {
                let signs = ["*", self.spell("/", "//", "div"), self.spell("%", "%", "mod")];
                let (sign, factor) =
                    (self.pick(&signs), self.pick(&["2", "3", "7", "( - 2 )", "( - 5 )"]));
                self.put(&format!("{sign} {factor}"));
            }
        }
    }

    fn variable(&mut self) -> String {
        let name = self.variables[self.random.usize(..self.variables.len())];
        if self.language == Pascal && self.random.u8(..4) == 0 {
            name.to_uppercase()
        } else {
            name.into()
        }
    }

    fn pick(&mut self, all: &[&'static str]) -> &'static str {
        all[self.random.usize(..all.len())]
    }

    fn spell(&self, c: &'static str, python: &'static str, pascal: &'static str) -> &'static str {
        [c, python, pascal][self.language as usize]
    }

    fn assign(&self) -> &'static str {
        self.spell("=", "=", ":=")
    }

    fn semicolon(&self) -> &'static str {
        self.spell(";", "", "")
    }

    /// Starts a statement.
    fn line(&mut self, tokens: &str) {
        if self.language == Python {
            self.tokens.push(format!("\n{}", "    ".repeat(self.depth)));
        }
        self.put(tokens);
    }

    fn put(&mut self, tokens: &str) {
        self.tokens.extend(tokens.split_whitespace().map(String::from));
    }
}

/// `WHILE_CASES` asks for more.
pub fn seeds(cases: u64) -> std::ops::Range<u64> {
    0..std::env::var("WHILE_CASES").map_or(cases, |cases| cases.parse().unwrap())
}
