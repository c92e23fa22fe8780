//! Standard output and standard error. Users' text cannot steer the terminal from here, and colour
//! is used only where it is wanted.

use std::io::{ErrorKind, IsTerminal, Write, stderr, stdout};

use annotate_snippets::{Group, Level, Renderer};
use anstream::{AutoStream, ColorChoice};

use super::{Failure, Outcome};
use crate::text::printable;

#[derive(Clone, Copy)]
pub enum Stream {
    Out,
    Err,
}

pub fn print(text: &str) -> Outcome {
    write(Stream::Out, &printable(text))
}

/// Code must come out of a pipe exactly as it is, or `fmt > file` would change it.
pub fn print_code(text: &str) -> Outcome {
    if stdout().is_terminal() {
        print(&text.replace("\r\n", "\n").replace('\r', "\n"))
    } else {
        write(Stream::Out, text)
    }
}

/// JSON has escapes for what would otherwise have to be replaced.
pub fn print_json(json: &str) -> Outcome {
    if printable(json) == json {
        return write(Stream::Out, json);
    }
    let escape = |c: char| {
        if printable(c.encode_utf8(&mut [0; 4])).starts_with(c) {
            c.into()
        } else {
            format!("\\u{:04x}", c as u32)
        }
    };
    write(Stream::Out, &json.chars().map(escape).collect::<String>())
}

pub fn note(text: &str) {
    // There is nowhere left to report a failure to.
    let _ = write(Stream::Err, &printable(text));
}

/// Reports a wrong call or an unreadable file.
pub fn refuse(message: impl AsRef<str>) -> Failure {
    let _ = show(
        Stream::Err,
        Group::with_title(Level::ERROR.primary_title(printable(message.as_ref()))),
        "\n",
    );
    Failure::Call
}

/// The texts in `group` must be printable.
pub fn show(stream: Stream, group: Group, ending: &str) -> Outcome {
    let choice = match stream {
        Stream::Out => AutoStream::choice(&stdout()),
        Stream::Err => AutoStream::choice(&stderr()),
    };
    let renderer =
        if choice == ColorChoice::Never { Renderer::plain() } else { Renderer::styled() };
    write(stream, &(renderer.render(&[group]) + ending))
}

fn write(stream: Stream, text: &str) -> Outcome {
    let written = match stream {
        Stream::Out => stdout().write_all(text.as_bytes()).and_then(|()| stdout().flush()),
        Stream::Err => stderr().write_all(text.as_bytes()),
    };
    match (written, stream) {
        (Ok(()), _) | (_, Stream::Err) => Ok(()),
        // The reader has seen enough, as with `| head`.
        (Err(error), _) if error.kind() == ErrorKind::BrokenPipe => std::process::exit(0),
        (Err(error), _) => Err(refuse(format!("cannot write the output: {error}"))),
    }
}
