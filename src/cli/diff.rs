//! The difference between a file and its new text, as a patch for `git apply` and `patch -p0`.

use std::path::{Path, PathBuf};
use std::time::Duration;
use std::{env, fs};

use similar::TextDiff;

use super::files::Source;
use super::{Outcome, terminal};

pub fn print(source: &Source, new: &str) -> Outcome {
    let (old, encoding) = (source.snapshot.text(), source.encoding);
    if old == new {
        return Ok(());
    }
    let located = source.path.as_deref().and_then(locate);
    let name = located.as_ref().map_or(source.name.clone(), |(path, _)| spell(path));
    let header = format!("--- {name}\n+++ {name}\n");

    if encoding.is_utf16() {
        terminal::note(&format!(
            "note: {} is in UTF-16, which `git apply` and `patch` cannot change, so this difference is for reading only; `--write` changes the file\n",
            source.name
        ));
    } else if let Some((_, Some(folder))) = &located
        && !terminal::is_on_screen()
    {
        terminal::note(&format!(
            "note: {} is outside the current folder, so apply this patch in {}\n",
            source.name,
            usable(&folder.to_string_lossy())
        ));
    }

    if encoding.is_utf16() || terminal::is_on_screen() {
        let hunks = hunks(&terminal::with_line_feeds(old), &terminal::with_line_feeds(new));
        return terminal::print_code(&(header + &hunks));
    }
    // The tools compare bytes, so the lines must be just as they are in the file.
    let hunks = encoding
        .encode_part(&hunks(&encoding.with_mark(old), &encoding.with_mark(new)))
        .map_err(|error| terminal::refuse(format!("cannot patch {}: {error}", source.name)))?;
    terminal::print_bytes(&[header.as_bytes(), &hunks].concat())
}

fn hunks(old: &str, new: &str) -> String {
    // For the tools only LF ends a line, but `similar` would end one at CR too.
    let [old, new] = [old, new].map(|text| Vec::from_iter(text.split_inclusive('\n')));
    // Past the timeout the difference is still right, only coarser.
    let difference = TextDiff::configure().timeout(Duration::from_secs(1)).diff_slices(&old, &new);
    let mut text = String::new();
    for hunk in difference.unified_diff().iter_hunks() {
        text += &format!("{}\n", hunk.header());
        for line in hunk.iter_changes() {
            text += &format!("{}{}", line.tag(), line.value());
            if !text.ends_with('\n') {
                text += "\n\\ No newline at end of file\n";
            }
        }
    }
    text
}

/// The way down to a file, and the folder where that starts if it is not the current one. The
/// tools follow no link, no `..` and no absolute path.
fn locate(path: &Path) -> Option<(PathBuf, Option<PathBuf>)> {
    let file = fs::canonicalize(path).ok()?;
    let here = env::current_dir().and_then(fs::canonicalize).ok()?;
    let start = here.ancestors().find(|folder| file.starts_with(folder)).or(file.parent())?;
    Some((file.strip_prefix(start).ok()?.into(), (start != here).then(|| start.into())))
}

/// Windows gives a canonical path as `\\?\C:\…` or `\\?\UNC\server\…`, which `cd` refuses.
fn usable(folder: &str) -> String {
    match folder.strip_prefix(r"\\?\UNC\") {
        Some(shared) => format!(r"\\{shared}"),
        None => folder.strip_prefix(r"\\?\").unwrap_or(folder).into(),
    }
}

/// A path as both tools read it.
fn spell(path: &Path) -> String {
    let mut parts = Vec::from_iter(path.iter().map(|part| part.as_encoded_bytes()));
    // `git apply` drops the first folder, and `patch -p0` does not.
    if parts.len() > 1 {
        parts.insert(0, b".");
    }
    let bytes = parts.join(&b'/');
    match str::from_utf8(&bytes) {
        Ok(name) if needs_quotes(name) => quote(&bytes),
        // A name ends at its first space, unless a tab marks its end.
        Ok(name) if name.contains(' ') => format!("{name}\t"),
        Ok(name) => name.into(),
        Err(_) => quote(&bytes),
    }
}

fn needs_quotes(name: &str) -> bool {
    name.trim() != name || name.contains(|c: char| c == '"' || c == '\\' || c.is_control())
}

/// As a string in C.
fn quote(bytes: &[u8]) -> String {
    let escape = |&byte: &u8| match byte {
        b'"' | b'\\' => format!("\\{}", char::from(byte)),
        b' '..=b'~' => char::from(byte).into(),
        _ => format!("\\{byte:03o}"),
    };
    format!("\"{}\"", bytes.iter().map(escape).collect::<String>())
}

#[test]
fn a_folder_is_named_as_a_shell_takes_it() {
    assert_eq!(usable(r"\\?\C:\course"), r"C:\course");
    assert_eq!(usable(r"\\?\UNC\server\course"), r"\\server\course");
    assert_eq!(usable("/home/course"), "/home/course");
}
