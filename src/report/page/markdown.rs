//! Markdown in which users' text stays text: `a*b*c` and `_x_` do not turn into emphasis.

use super::parts::{Part, Text};
use crate::text::printable;

pub(super) fn part(part: &Part) -> String {
    match part {
        Part::Heading(heading) => format!("### {}\n", escape(heading)),
        Part::Line(texts) => texts.iter().map(text).chain(["\n".into()]).collect(),
        Part::Table(rows) => table(rows.iter().map(|row| row.iter().map(text).collect())),
        Part::Equations(equations) => {
            let lines: String =
                equations.iter().map(|(left, right)| format!("{left} = {right}\n")).collect();
            format!("```text\n{lines}```\n")
        }
    }
}

fn text(text: &Text) -> String {
    match text {
        Text::Words(words) => escape(words),
        Text::Code(text) | Text::Formula(text) => code(text),
        Text::Changed(formula) => format!("**{}**\\*", code(formula)),
    }
}

/// The cells are Markdown already, and the first row is the header.
pub fn table(rows: impl Iterator<Item = Vec<String>>) -> String {
    let mut table = String::new();
    for (index, row) in rows.enumerate() {
        // Even inside code, a bar would end the cell.
        table.extend(
            row.iter().map(|cell| format!("| {} ", cell.replace('|', "\\|"))).chain(["|\n".into()]),
        );
        if index == 0 {
            table += &("|:--".repeat(row.len()) + "|\n");
        }
    }
    table
}

pub fn code(text: &str) -> String {
    // A backslash ahead of a bar would undo the escape that a table gives the bar.
    let text = printable(text).replace('\n', " ").replace("\\|", "\\\u{200b}|");
    let longest = text.split(|c| c != '`').map(str::len).max().unwrap_or(0);
    let (fence, space) = ("`".repeat(longest + 1), if longest > 0 { " " } else { "" });
    if text.is_empty() { text } else { format!("{fence}{space}{text}{space}{fence}") }
}

pub fn escape(words: &str) -> String {
    let escaped = |c: char| "\\`*_[]<>&~#$".contains(c).then_some('\\').into_iter().chain([c]);
    printable(words).chars().flat_map(escaped).collect()
}
