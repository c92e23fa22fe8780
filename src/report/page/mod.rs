//! What a report is made of, and how that looks as text. `markdown` and `latex` show the same.

mod latex;
pub mod markdown;

use unicode_width::UnicodeWidthStr;

use super::{Meter, Report};
use crate::text::printable;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    Text,
    Markdown,
    Latex,
}

pub enum Part {
    Heading(String),
    Line(Vec<Text>),
    /// The first row is the header.
    Table(Vec<Vec<Text>>),
    /// The two sides of each.
    Equations(Vec<(String, String)>),
}

#[derive(Clone)]
pub enum Text {
    Words(String),
    /// A piece of the program.
    Code(String),
    /// Sets, unknowns and equations, in Unicode.
    Formula(String),
    /// A formula that stands out, as a value that has just changed.
    Changed(String),
}

pub fn words(text: impl ToString) -> Text {
    Text::Words(text.to_string())
}

pub fn render(parts: &[Part], format: Format) -> Report {
    let mut page = String::new();
    for (index, part) in parts.iter().enumerate() {
        let goes_on = matches!(
            (index.checked_sub(1).map(|before| &parts[before]), part),
            (Some(Part::Line(_) | Part::Heading(_)), Part::Line(_))
        );
        page += if index == 0 || (goes_on && format == Format::Text) { "" } else { "\n" };
        page += &match format {
            Format::Text => printable(&text(part)?).into_owned(),
            Format::Markdown => markdown::part(part),
            Format::Latex => latex::part(part),
        };
    }
    Ok(page)
}

fn text(part: &Part) -> Report {
    Ok(match part {
        Part::Heading(heading) => format!("{heading}\n"),
        Part::Line(texts) => texts.iter().map(plain).chain(["\n".into()]).collect(),
        Part::Equations(equations) => {
            equations.iter().map(|(left, right)| format!("{left} = {right}\n")).collect()
        }
        Part::Table(rows) => {
            let mut rows: Vec<Vec<String>> =
                rows.iter().map(|row| row.iter().map(plain).collect()).collect();
            let rule = widths(&rows).into_iter().map(|width| "─".repeat(width)).collect();
            rows.insert(1, rule);
            Meter::default().add(rows.len() * widths(&rows).iter().sum::<usize>())?;
            columns(&rows)
        }
    })
}

pub fn plain(text: &Text) -> String {
    match text {
        Text::Words(text) | Text::Code(text) | Text::Formula(text) => text.replace('\t', " "),
        Text::Changed(text) => format!("{text}*"),
    }
}

/// One very long cell does not push the rest of every row out of sight.
fn widths(rows: &[Vec<String>]) -> Vec<usize> {
    const WIDEST: usize = 100;
    let width = |column: usize| {
        rows.iter().filter_map(|row| row.get(column)).map(|cell| cell.width().min(WIDEST)).max()
    };
    (0..).map_while(width).collect()
}

/// Lines cells up, with two spaces between them.
pub fn columns(rows: &[Vec<String>]) -> String {
    let widths = widths(rows);
    let line = |row: &Vec<String>| {
        let cells = row.iter().zip(&widths).map(|(cell, width)| {
            cell.clone() + &" ".repeat(width.saturating_sub(cell.width()) + 2)
        });
        cells.collect::<String>().trim_end().to_owned() + "\n"
    };
    rows.iter().map(line).collect()
}
