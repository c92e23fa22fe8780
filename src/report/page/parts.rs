//! What a page is made of.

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

pub fn plain(text: &Text) -> String {
    match text {
        Text::Words(text) | Text::Code(text) | Text::Formula(text) => text.replace('\t', " "),
        Text::Changed(text) => format!("{text}*"),
    }
}
