//! LSP positions ↔ byte offsets. A position that is not in the text is moved to the nearest that is.

use ropey::Rope;
use tower_lsp::lsp_types::{Position, Range, TextDocumentContentChangeEvent, TextEdit};

use crate::rewrite::gate::Change;
use crate::text::{Span, is_line_break};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Encoding {
    Utf8,
    #[default]
    Utf16,
}

/// A document's text. A copy shares all that it has in common with the original.
#[derive(Clone)]
pub struct Text {
    pub rope: Rope,
    encoding: Encoding,
}

impl Text {
    pub fn new(text: &str, encoding: Encoding) -> Text {
        Text { rope: Rope::from_str(text), encoding }
    }

    pub fn apply(&mut self, change: &TextDocumentContentChangeEvent) {
        let Some(range) = change.range else {
            return self.rope = Rope::from_str(&change.text);
        };
        let (start, end) = self.characters(range);
        self.rope.remove(start..end);
        self.rope.insert(start, &change.text);
    }

    pub fn offset(&self, position: Position) -> usize {
        self.rope.char_to_byte(self.character(position))
    }

    pub fn span(&self, range: Range) -> Span {
        let (start, end) = self.characters(range);
        Span::new(self.rope.char_to_byte(start), self.rope.char_to_byte(end))
    }

    pub fn position(&self, offset: usize) -> Position {
        let line = self.rope.byte_to_line(offset);
        let start = self.rope.line_to_byte(line);
        let character = match self.encoding {
            Encoding::Utf8 => offset - start,
            Encoding::Utf16 => self.rope.byte_slice(start..offset).len_utf16_cu(),
        };
        Position::new(line as u32, character as u32)
    }

    pub fn range(&self, span: Span) -> Range {
        Range::new(self.position(span.start()), self.position(span.end()))
    }

    pub fn edits(&self, change: &Change) -> Vec<TextEdit> {
        change.iter().map(|edit| TextEdit::new(self.range(edit.span), edit.text.clone())).collect()
    }

    fn characters(&self, range: Range) -> (usize, usize) {
        let (start, end) = (self.character(range.start), self.character(range.end));
        (start.min(end), start.max(end))
    }

    fn character(&self, Position { line, character }: Position) -> usize {
        let Some(text) = self.rope.get_line(line as usize) else { return self.rope.len_chars() };
        let column = match self.encoding {
            Encoding::Utf8 => text.byte_to_char(text.len_bytes().min(character as usize)),
            Encoding::Utf16 => text.utf16_cu_to_char(text.len_utf16_cu().min(character as usize)),
        };
        let ending = text.chars_at(text.len_chars()).reversed().take_while(|&c| is_line_break(c));
        self.rope.line_to_char(line as usize) + column.min(text.len_chars() - ending.count())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn positions_are_clamped() {
        // The emoji is bytes 1 to 5, the first line ends at 6, and the text at 9.
        for (encoding, inside, after) in [(Encoding::Utf16, 2, 3), (Encoding::Utf8, 3, 5)] {
            let text = Text::new("a😀b\r\nc", encoding);
            let offset = |line, character| text.offset(Position::new(line, character));
            assert_eq!([offset(0, inside), offset(0, after), offset(0, 99)], [1, 5, 6]);
            assert_eq!([offset(1, 0), offset(1, u32::MAX), offset(7, 0)], [8, 9, 9]);
            assert_eq!(text.position(5), Position::new(0, after));
        }
    }
}
