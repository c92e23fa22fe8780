//! The programs under a folder.

use std::io;
use std::path::{Path, PathBuf};

use walkdir::WalkDir;

use super::{Unreadable, unreadable};

pub fn expand(path: &Path) -> Vec<Result<PathBuf, Unreadable>> {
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
