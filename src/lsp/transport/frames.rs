//! Bytes → the bodies of messages. Nothing that arrives can end the server.

use std::io::{BufRead, Read};

/// The body of the next frame, or `None` at the end of the input.
pub fn read(input: &mut impl BufRead) -> Option<Vec<u8>> {
    let mut length = None;
    loop {
        let mut line = Vec::new();
        input.read_until(b'\n', &mut line).ok().filter(|&read| read > 0)?;
        // After a frame with a wrong length, the next header starts in the middle of a line.
        let line = String::from_utf8_lossy(&line).to_ascii_lowercase();
        if let Some((_, number)) = line.rsplit_once("content-length:") {
            length = number.trim().parse::<u64>().ok();
        } else if let (Some(length), "") = (length, line.trim()) {
            let mut body = Vec::new();
            let read = input.take(length).read_to_end(&mut body).ok()?;
            return (read as u64 == length).then_some(body);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn reading_goes_on_after_a_frame_of_the_wrong_length() {
        let mut input = &b"Content-Length: 1\r\n\r\n[1]Content-Length: 2\r\n\r\n{}"[..];
        let bodies: Vec<_> = std::iter::from_fn(|| read(&mut input)).collect();
        assert_eq!(bodies, [&b"["[..], b"{}"]);
    }
}
