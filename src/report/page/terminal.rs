//! A page as plain text.

use unicode_width::UnicodeWidthStr;

use super::parts::{Part, plain};
use crate::report::meter::{Meter, Report};

pub fn part(part: &Part) -> Report {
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
