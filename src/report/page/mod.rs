//! A report's page, in each of its formats.

mod latex;
pub mod markdown;
mod parts;
mod terminal;

pub use parts::{Part, Text, plain, words};
pub use terminal::columns;

use super::meter::Report;
use crate::text::printable;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    Text,
    Markdown,
    Latex,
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
            Format::Text => printable(&terminal::part(part)?).into_owned(),
            Format::Markdown => markdown::part(part),
            Format::Latex => latex::part(part),
        };
    }
    Ok(page)
}
