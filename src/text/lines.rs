//! Lines end at LF, CRLF or CR, and nowhere else.

use ropey::Rope;

/// Turns byte offsets into the lines and columns that people count, from 1.
pub struct Lines(Rope);

impl Lines {
    pub fn new(text: &str) -> Lines {
        Lines(Rope::from_str(text))
    }

    pub fn line(&self, offset: usize) -> usize {
        self.0.byte_to_line(offset) + 1
    }

    /// In characters.
    pub fn column(&self, offset: usize) -> usize {
        self.0.byte_to_char(offset) - self.0.line_to_char(self.0.byte_to_line(offset)) + 1
    }

    /// Where a line starts.
    pub fn offset(&self, line: usize) -> usize {
        self.0.line_to_byte(line - 1)
    }

    /// Where the line of `offset` starts, in logarithmic time however long the line is.
    pub fn start(&self, offset: usize) -> usize {
        self.0.line_to_byte(self.0.byte_to_line(offset))
    }
}

pub fn is_line_break(c: char) -> bool {
    c == '\n' || c == '\r'
}

/// The start of the line that holds `offset`, after any byte-order mark.
pub fn line_start(text: &str, offset: usize) -> usize {
    match memchr::memrchr2(b'\n', b'\r', &text.as_bytes()[..offset]) {
        Some(line_break) => line_break + 1,
        None if text[..offset].starts_with('\u{feff}') => '\u{feff}'.len_utf8(),
        None => 0,
    }
}

/// The end of the line that holds `offset`, before its line break.
pub fn line_end(text: &str, offset: usize) -> usize {
    memchr::memchr2(b'\n', b'\r', &text.as_bytes()[offset..]).map_or(text.len(), |n| offset + n)
}

/// The start of the line after that of `offset`, or the end of the text.
pub fn next_line(text: &str, offset: usize) -> usize {
    let end = line_end(text, offset);
    if text[end..].starts_with("\r\n") { end + 2 } else { text.len().min(end + 1) }
}

/// The white space that begins the line of `offset`.
pub fn indentation(text: &str, offset: usize) -> &str {
    let line = &text[line_start(text, offset)..];
    &line[..line.find(|c: char| !c.is_whitespace() || is_line_break(c)).unwrap_or(line.len())]
}

/// The line break that the text uses.
pub fn line_ending(text: &str) -> &'static str {
    match &text[line_end(text, 0)..next_line(text, 0)] {
        "\r\n" => "\r\n",
        "\r" => "\r",
        _ => "\n",
    }
}
