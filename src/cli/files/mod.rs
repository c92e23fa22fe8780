//! Reads programs from files, and writes them back.

mod encoding;
mod find;
mod replace;
mod strays;

use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use super::terminal::{self, Stream};
use super::{Failure, Outcome, excerpt};
use crate::diagnostic::Diagnostic;
use crate::rewrite::gate::Change;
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

/// What the paths of a call stand for.
#[derive(Default)]
pub struct Found {
    /// A folder's come in order of their names.
    programs: Vec<Result<PathBuf, Unreadable>>,
    /// Files and folders that may be a student's work, but have no program.
    pub strays: Vec<PathBuf>,
}

pub fn find(paths: &[PathBuf]) -> Found {
    let mut found = Found::default();
    for path in paths {
        if !path.is_dir() || path == "-" {
            found.programs.push(Ok(path.clone()));
            continue;
        }
        let contents = find::search(path);
        found.strays.extend(strays::among(&contents, path));
        if contents.programs.is_empty() {
            found.programs.push(Err(unreadable(path, "there is no .while file in this folder")));
        }
        found.programs.extend(contents.programs.into_iter().map(|(path, cause)| match cause {
            Some(cause) => Err(unreadable(&path, cause)),
            None => Ok(path),
        }));
    }
    found
}

impl Found {
    /// Leaves out the programs and the strays that are not `wanted`.
    pub fn retain(&mut self, wanted: impl Fn(&Path) -> bool) {
        self.programs.retain(|program| program.as_deref().map_or(true, &wanted));
        self.strays.retain(|stray| wanted(stray));
    }

    /// One at a time, so that only one is in memory.
    pub fn read(self, options: Options) -> impl Iterator<Item = Result<Source, Unreadable>> {
        self.programs.into_iter().map(move |path| read(&path?, options.clone()))
    }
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
    read_program_if(path, options, |_| Ok(())).map(|(source, ())| source)
}

/// `check` comes before all that is said of the program, as a wrong call matters more.
pub fn read_program_if<T>(
    path: &Path,
    options: Options,
    check: impl FnOnce(&Source) -> Outcome<T>,
) -> Outcome<(Source, T)> {
    let flags = options.choices.clone();
    let source = read(path, options).map_err(Unreadable::report)?;
    let checked = check(&source)?;
    let source = source.without_errors()?;
    source.warn(lints::about_directives(&source.snapshot, limits::DIAGNOSTICS))?;
    for (form, choice) in flags.iter() {
        if let Some(name) = source.snapshot.first_unknown(choice) {
            terminal::warn(format!(
                "`--{}` names `{name}`, which is not a variable of this program",
                form.name
            ));
        }
    }
    Ok((source, checked))
}

impl Source {
    /// Prints the errors, or any ambiguities: no reading is picked in silence.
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
    pub fn write(&self, change: &Change) -> Outcome {
        let text = change.text();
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
