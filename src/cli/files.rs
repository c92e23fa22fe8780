//! Files as people save them, in any of the encodings that their editors pick.

use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use walkdir::WalkDir;

use super::terminal::{self, Stream};
use super::{Failure, Outcome, excerpt};
use crate::diagnostic::Diagnostic;
use crate::snapshot::{Options, Snapshot};
use crate::{limits, lints};

pub struct Source {
    pub name: String,
    pub snapshot: Snapshot,
    /// `None` for standard input.
    path: Option<PathBuf>,
    encoding: &'static Encoding,
    has_mark: bool,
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
    paths.iter().flat_map(|path| expand(path)).map(move |path| read(&path?, options.clone()))
}

fn expand(path: &Path) -> Vec<Result<PathBuf, Unreadable>> {
    if !path.is_dir() || path == "-" {
        return vec![Ok(path.into())];
    }
    let is_program = |path: &Path| {
        path.extension().is_some_and(|end| end.eq_ignore_ascii_case("while")) && !path.is_dir()
    };
    let found =
        WalkDir::new(path).sort_by_file_name().into_iter().filter_map(|entry| match entry {
            Ok(entry) if !is_program(entry.path()) => None,
            // Opening a named pipe would wait for ever.
            Ok(entry) if entry.path().exists() && !entry.path().is_file() => {
                Some(Err(unreadable(entry.path(), "it is not a regular file")))
            }
            Ok(entry) => Some(Ok(entry.into_path())),
            Err(error) => Some(Err(unreadable(
                error.path().unwrap_or(path),
                error.io_error().map_or(error.to_string(), io::Error::to_string),
            ))),
        });
    let found: Vec<_> = found.collect();
    if found.is_empty() {
        vec![Err(unreadable(path, "there is no .while file in this folder"))]
    } else {
        found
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

    let (encoding, mark) = Encoding::for_bom(&bytes).unwrap_or_else(|| (guess_encoding(&bytes), 0));
    let (text, is_malformed) = encoding.decode_without_bom_handling(&bytes[mark..]);
    if text.contains('\0') {
        return Err(unreadable(path, "it is a binary file, not text"));
    }
    if is_malformed && text.len() <= limits::FILE_BYTES {
        return Err(unreadable(
            path,
            format!("it starts as {}, but does not go on so", encoding.name()),
        ));
    }
    let snapshot = Snapshot::parse(text, options);
    Ok(Source {
        name: name(path),
        snapshot,
        path: (path != "-").then(|| path.into()),
        encoding,
        has_mark: mark > 0,
    })
}

/// For a file without a byte-order mark. In UTF-16 most of a program's characters have a zero byte.
fn guess_encoding(bytes: &[u8]) -> &'static Encoding {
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

/// Reads a file for a command that needs a program without errors.
pub fn read_program(path: &Path, options: Options) -> Outcome<Source> {
    let flags = options.choices.clone();
    let source = read(path, options).map_err(Unreadable::report)?.without_errors()?;
    source.warn(lints::about_directives(&source.snapshot, limits::DIAGNOSTICS))?;
    for (form, choice) in flags.iter() {
        if let Some(name) = source.snapshot.first_unknown(choice) {
            terminal::note(&format!(
                "warning: `--{}` names `{name}`, which is not a variable of this program\n",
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
        let replace = || -> io::Result<()> {
            // Replacing a link would cut it off from its file.
            let path = fs::canonicalize(path)?;
            let metadata = fs::metadata(&path)?;
            if metadata.permissions().readonly() || !metadata.is_file() {
                return Err(io::Error::other("it is read-only, or not a regular file"));
            }
            let mut new = tempfile::NamedTempFile::new_in(path.parent().unwrap_or(&path))?;
            new.write_all(&self.encode(text)?)?;
            new.as_file().set_permissions(metadata.permissions())?;
            new.as_file().sync_all()?;
            new.persist(&path).map(drop).map_err(|failed| failed.error)
        };
        replace().map_err(|error| terminal::refuse(format!("cannot write {}: {error}", self.name)))
    }

    fn encode(&self, text: &str) -> io::Result<Vec<u8>> {
        let text = format!("{}{text}", if self.has_mark { "\u{feff}" } else { "" });
        // encoding_rs reads UTF-16, but does not write it.
        if self.encoding == UTF_16LE || self.encoding == UTF_16BE {
            let bytes = if self.encoding == UTF_16LE { u16::to_le_bytes } else { u16::to_be_bytes };
            return Ok(text.encode_utf16().flat_map(bytes).collect());
        }
        match self.encoding.encode(&text) {
            (bytes, _, false) => Ok(bytes.into_owned()),
            (_, encoding, true) => {
                Err(io::Error::other(format!("the new text does not fit {}", encoding.name())))
            }
        }
    }
}

fn name(path: &Path) -> String {
    if path == "-" { "<stdin>".into() } else { path.display().to_string() }
}

fn unreadable(path: &Path, cause: impl Into<String>) -> Unreadable {
    Unreadable { name: name(path), cause: cause.into() }
}
