//! Reads programs from files, and writes them back.

mod encoding;
mod find;
mod replace;

use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use super::terminal::{self, Stream};
use super::{Failure, Outcome, excerpt};
use crate::diagnostic::Diagnostic;
use crate::snapshot::{Options, Snapshot};
use crate::{limits, lints};
use encoding::Encoding;

pub struct Source {
    pub name: String,
    pub snapshot: Snapshot,
    /// `None` for standard input.
    pub path: Option<PathBuf>,
    pub encoding: Encoding,
}

pub struct Unreadable {
    pub name: String,
    pub cause: String,
}

impl Unreadable {
    pub fn report(self) -> Failure {
        terminal::refuse(format!("cannot read {}: {}", self.name, self.cause))
    }
}

/// The programs that some paths stand for, one at a time. A folder's come in order of their names.
pub fn read_all(
    paths: &[PathBuf],
    options: Options,
) -> impl Iterator<Item = Result<Source, Unreadable>> {
    paths.iter().flat_map(|path| find::expand(path)).map(move |path| read(&path?, options.clone()))
}

fn read(path: &Path, options: Options) -> Result<Source, Unreadable> {
    // Whatever the encoding, this many bytes are past the limit, and the parser will say so.
    const ENOUGH: u64 = 2 * limits::FILE_BYTES as u64 + 8;
    if path.is_dir() && path != "-" {
        return Err(unreadable(path, "it is a folder, and this command takes one file"));
    }
    let mut bytes = Vec::new();
    let read = if path == "-" {
        io::stdin().take(ENOUGH).read_to_end(&mut bytes)
    } else {
        File::open(path).and_then(|file| file.take(ENOUGH).read_to_end(&mut bytes))
    };
    read.map_err(|error| unreadable(path, error.to_string()))?;

    let (text, encoding) = encoding::decode(&bytes).map_err(|cause| unreadable(path, cause))?;
    let snapshot = Snapshot::parse(text, options);
    Ok(Source { name: name(path), snapshot, path: (path != "-").then(|| path.into()), encoding })
}

/// Reads a file for a command that needs a program without errors.
pub fn read_program(path: &Path, options: Options) -> Outcome<Source> {
    let flags = options.choices.clone();
    let source = read(path, options).map_err(Unreadable::report)?.without_errors()?;
    source.warn(lints::about_directives(&source.snapshot, limits::DIAGNOSTICS))?;
    for (form, choice) in flags.iter() {
        if let Some(name) = source.snapshot.first_unknown(choice) {
            terminal::warn(format!(
                "`--{}` names `{name}`, which is not a variable of this program",
                form.name
            ));
        }
    }
    Ok(source)
}

impl Source {
    /// Prints the errors, or any ambiguous bodies: no reading is picked in silence.
    pub fn without_errors(self) -> Outcome<Source> {
        self.warn(lints::about_reading(&self.snapshot, limits::DIAGNOSTICS))?;
        if self.snapshot.has_errors() { Err(Failure::Program) } else { Ok(self) }
    }

    /// Prints them on standard error.
    pub fn warn(&self, diagnostics: Vec<Diagnostic>) -> Outcome {
        diagnostics.iter().try_for_each(|diagnostic| {
            excerpt::diagnostic(Stream::Err, &self.name, &self.snapshot.syntax, diagnostic)
        })
    }

    /// Replaces the file in one step, in its own encoding and with its own permissions.
    pub fn write(&self, text: &str) -> Outcome {
        let Some(path) = &self.path else {
            return Err(terminal::refuse("`--write` needs a file, not standard input"));
        };
        if text == self.snapshot.text() {
            return Ok(());
        }
        self.encoding
            .encode(text)
            .and_then(|bytes| replace::replace(path, &bytes))
            .map_err(|error| terminal::refuse(format!("cannot write {}: {error}", self.name)))
    }
}

fn name(path: &Path) -> String {
    if path == "-" { "<stdin>".into() } else { path.display().to_string() }
}

fn unreadable(path: &Path, cause: impl Into<String>) -> Unreadable {
    Unreadable { name: name(path), cause: cause.into() }
}
