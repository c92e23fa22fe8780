//! Text as people save it, in any of the encodings that their editors pick.

use std::borrow::Cow;
use std::io;

use encoding_rs::{UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::limits;

#[derive(Clone, Copy)]
pub struct Encoding {
    kind: &'static encoding_rs::Encoding,
    /// Whether the file starts with a byte-order mark.
    has_mark: bool,
}

pub fn decode(bytes: &[u8]) -> Result<(Cow<'_, str>, Encoding), String> {
    let (kind, mark) = encoding_rs::Encoding::for_bom(bytes).unwrap_or_else(|| (guess(bytes), 0));
    let (text, is_malformed) = kind.decode_without_bom_handling(&bytes[mark..]);
    if text.contains('\0') {
        return Err("it is a binary file, not text".into());
    }
    if is_malformed && text.len() <= limits::FILE_BYTES {
        return Err(format!("it starts as {}, but does not go on so", kind.name()));
    }
    Ok((text, Encoding { kind, has_mark: mark > 0 }))
}

/// For a file without a byte-order mark. In UTF-16 most of a program's characters have a zero byte.
fn guess(bytes: &[u8]) -> &'static encoding_rs::Encoding {
    let has_zeros = |first: usize| {
        bytes.len().is_multiple_of(2)
            && bytes.iter().skip(first).step_by(2).filter(|&&byte| byte == 0).count() * 4
                > bytes.len()
    };
    match str::from_utf8(bytes) {
        _ if has_zeros(1) => UTF_16LE,
        _ if has_zeros(0) => UTF_16BE,
        Ok(_) => UTF_8,
        Err(_) => WINDOWS_1252,
    }
}

impl Encoding {
    pub fn is_utf16(self) -> bool {
        self.kind == UTF_16LE || self.kind == UTF_16BE
    }

    /// Windows-1252 stands in for every old encoding: it gives each byte back as it was.
    pub fn is_guess(self) -> bool {
        self.kind == WINDOWS_1252
    }

    /// The bytes of a whole file.
    pub fn encode(self, text: &str) -> io::Result<Vec<u8>> {
        self.encode_part(&self.with_mark(text))
    }

    pub fn with_mark(self, text: &str) -> String {
        format!("{}{text}", if self.has_mark { "\u{feff}" } else { "" })
    }

    pub fn encode_part(self, text: &str) -> io::Result<Vec<u8>> {
        // encoding_rs reads UTF-16, but does not write it.
        if self.is_utf16() {
            let bytes = if self.kind == UTF_16LE { u16::to_le_bytes } else { u16::to_be_bytes };
            return Ok(text.encode_utf16().flat_map(bytes).collect());
        }
        match self.kind.encode(text) {
            (bytes, _, false) => Ok(bytes.into_owned()),
            (_, kind, true) => {
                Err(io::Error::other(format!("the new text does not fit {}", kind.name())))
            }
        }
    }
}
