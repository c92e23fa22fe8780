//! Standard output and standard error. Users' text cannot steer the terminal from here, and colour
//! is used only where it is wanted.

use std::io::{ErrorKind, IsTerminal, Write, stderr, stdout};
use std::sync::atomic::{AtomicBool, Ordering};

use annotate_snippets::{Group, Level, Renderer};
use anstream::{AutoStream, ColorChoice};

use super::{Failure, Outcome};
use crate::text::printable;

#[derive(Clone, Copy)]
pub enum Stream {
    Out,
    Err,
}

static IS_CLOSED: AtomicBool = AtomicBool::new(false);

/// Whether the reader of standard output has seen enough, as with `| head`.
pub fn is_closed() -> bool {
    IS_CLOSED.load(Ordering::Relaxed)
}

pub fn print(text: &str) -> Outcome {
    write(Stream::Out, &printable(text))
}

/// Code must come out of a pipe exactly as it is, or `fmt > file` would change it.
pub fn print_code(text: &str) -> Outcome {
    if is_on_screen() { print(&with_line_feeds(text)) } else { write(Stream::Out, text) }
}

/// For a file or a pipe only: on a screen, the bytes could steer the terminal.
pub fn print_bytes(bytes: &[u8]) -> Outcome {
    write_out(stdout(), bytes)
}

pub fn is_on_screen() -> bool {
    stdout().is_terminal()
}

pub fn with_line_feeds(text: &str) -> String {
    text.replace("\r\n", "\n").replace('\r', "\n")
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
    let _ = write(Stream::Err, &printable(text));
}

pub fn warn(message: impl AsRef<str>) {
    let title = Level::WARNING.primary_title(printable(message.as_ref()));
    let _ = show(Stream::Err, Group::with_title(title), "\n");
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
    if choice == ColorChoice::Never {
        return write(stream, &(Renderer::plain().render(&[group]) + ending));
    }
    // anstream translates the colour for a Windows console.
    let text = Renderer::styled().render(&[group]) + ending;
    match stream {
        Stream::Out => write_out(anstream::stdout(), text.as_bytes()),
        Stream::Err => write_err(anstream::stderr(), text.as_bytes()),
    }
}

/// Past anstream, which would take escapes out of the text.
fn write(stream: Stream, text: &str) -> Outcome {
    match stream {
        Stream::Out => write_out(stdout(), text.as_bytes()),
        Stream::Err => write_err(stderr(), text.as_bytes()),
    }
}

fn write_out(mut out: impl Write, bytes: &[u8]) -> Outcome {
    if is_closed() {
        return Ok(());
    }
    match out.write_all(bytes).and_then(|()| out.flush()) {
        Ok(()) => Ok(()),
        // The command goes on unheard, to find its exit status.
        Err(error) if error.kind() == ErrorKind::BrokenPipe => {
            IS_CLOSED.store(true, Ordering::Relaxed);
            Ok(())
        }
        Err(error) => Err(refuse(format!("cannot write the output: {error}"))),
    }
}

fn write_err(mut err: impl Write, bytes: &[u8]) -> Outcome {
    // There is nowhere left to report a failure to.
    let _ = err.write_all(bytes);
    Ok(())
}
