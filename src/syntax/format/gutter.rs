//! What starts each line of the output: its number, the names of places, and its indentation.

use unicode_width::UnicodeWidthStr;

use crate::syntax::Syntax;
use crate::text::Span;

#[derive(Default)]
pub struct OutputLine<'a> {
    pub number: Option<String>,
    /// The names of places that start it.
    pub places: String,
    pub depth: usize,
    pub code: String,
    pub tag: Option<String>,
    /// The comments that end the line.
    pub remarks: Vec<&'a str>,
    pub has_block: bool,
    /// The `allow` of a line that this one is split off from.
    pub allowance: Option<Span>,
}

impl OutputLine<'_> {
    /// Whether it has nothing but comments, if even those.
    pub fn is_blank(&self) -> bool {
        self.code.is_empty() && self.number.is_none() && self.places.is_empty()
    }
}

pub struct Gutter<'a> {
    indent: &'a str,
    /// The width of the widest number, with a space after it.
    numbers: usize,
    /// If the names of places hang in the margin: the width of that.
    places: Option<usize>,
}

impl<'a> Gutter<'a> {
    /// The names of places hang in the margin if they do in the source.
    pub fn new(lines: &mut Vec<OutputLine>, syntax: &Syntax, indent: &'a str) -> Gutter<'a> {
        set_apart_first_place(lines);
        let numbers =
            lines.iter().filter_map(|line| line.number.as_ref()).map(|n| n.width() + 1).max();
        let with_code = lines.iter().filter(|line| !line.code.is_empty() && line.depth == 0);
        let places = with_code.map(|line| line.places.width()).max().unwrap_or(0);
        let hangs = lines.iter().any(|line| line.depth == 0 && !line.places.is_empty());
        let places = syntax
            .marks
            .margin
            .filter(|_| hangs)
            .map(|_| places.max(indent.replace('\t', "    ").len()));
        Gutter { indent, numbers: numbers.unwrap_or(0), places }
    }

    /// All that comes before the code of a line.
    pub fn start(&self, line: &OutputLine) -> String {
        let number = line.number.as_ref().map_or(String::new(), |number| format!("{number} "));
        let number = " ".repeat(self.numbers - number.width()) + &number;
        let indentation = self.indent.repeat(line.depth);
        match self.places {
            None => number + &indentation + &line.places,
            Some(width) if line.depth == 0 => {
                number + &line.places + &" ".repeat(width.saturating_sub(line.places.width()))
            }
            // In the margin it would no longer show which body it is in.
            Some(width) => number + &" ".repeat(width) + &indentation + &line.places,
        }
    }
}

/// Without a line at the outermost level that has no name, nothing would show where the margin is.
fn set_apart_first_place(lines: &mut Vec<OutputLine>) {
    let code = || lines.iter().filter(|line| !line.code.is_empty());
    let is_unclear = code().any(|line| line.depth > 0)
        && code().all(|line| line.depth > 0 || !line.places.is_empty());
    if let Some(first) = lines.iter().position(|line| !line.code.is_empty()).filter(|_| is_unclear)
    {
        let places = std::mem::take(&mut lines[first].places);
        lines.insert(first, OutputLine { places, ..OutputLine::default() });
    }
}
