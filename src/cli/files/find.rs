//! The programs under a folder.

use std::collections::{BTreeMap, HashSet, VecDeque};
use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use std::{fs, io};

use walkdir::WalkDir;

use crate::cli::terminal;
use crate::limits;
use crate::text::{count, thousands};

/// What is under a folder, apart from what is hidden.
#[derive(Default)]
pub struct Contents {
    /// In order of their paths, each with the reason if it cannot be read.
    pub programs: BTreeMap<PathBuf, Option<String>>,
    /// The folders, and the files that are no programs.
    pub others: Vec<PathBuf>,
}

/// Warns of each symbolic link that it does not follow.
pub fn search(root: &Path) -> Contents {
    let mut contents = Contents::default();
    // The nearest links come first, so that a tangle further down cannot crowd them out.
    let mut links = VecDeque::from(contents.walk(root));
    let (mut seen, mut repeats, mut left_out) = (HashSet::new(), 0, Vec::new());
    while let Some(link) = links.pop_front() {
        // Links can lead to links, so there can be countless ways to the same one.
        let is_repeat = !seen.insert(real_place(&link));
        if is_repeat && repeats == limits::REPEATED_LINKS {
            left_out.push(link);
        } else if !leads_back(&link, root) {
            repeats += usize::from(is_repeat);
            links.extend(contents.walk(&link));
        } else if !is_repeat {
            terminal::warn(format!(
                "the link {} is not followed: it leads back to a folder that it is in",
                link.display()
            ));
        }
    }
    if let Some(first) = left_out.first() {
        terminal::warn(format!(
            "links are followed again at most {} times, which leaves out {}; the first is {}",
            thousands(limits::REPEATED_LINKS),
            count(left_out.len(), "path"),
            first.display()
        ));
    }
    contents
}

impl Contents {
    /// Takes in what is under a folder, and gives the links to folders that it finds there.
    fn walk(&mut self, folder: &Path) -> Vec<PathBuf> {
        let mut links = Vec::new();
        let entries = WalkDir::new(folder).min_depth(1).sort_by_file_name().into_iter();
        for entry in entries.filter_entry(|entry| !is_hidden(entry.file_name())) {
            let (is_link, path) = match entry {
                Ok(entry) => (entry.path_is_symlink(), entry.into_path()),
                Err(error) => {
                    let cause = error.io_error().map_or(error.to_string(), io::Error::to_string);
                    self.programs.insert(error.path().unwrap_or(folder).into(), Some(cause));
                    continue;
                }
            };
            let is_program = path.extension().is_some_and(|end| end.eq_ignore_ascii_case("while"));
            match fs::metadata(&path) {
                Ok(target) if target.is_dir() => {
                    links.extend(is_link.then(|| path.clone()));
                    self.others.push(path);
                }
                // Opening a named pipe would wait for ever.
                Ok(target) if is_program && !target.is_file() => {
                    self.programs.insert(path, Some("it is not a regular file".into()));
                }
                _ if is_program => _ = self.programs.insert(path, None),
                Err(error) if is_link => {
                    terminal::warn(format!("the link {} is not followed: {error}", path.display()));
                }
                _ => self.others.push(path),
            }
        }
        links
    }
}

/// What editors, archivers and systems leave in a folder, and do not mean to be seen.
fn is_hidden(name: &OsStr) -> bool {
    const FOLDERS: [&str; 5] =
        ["__MACOSX", "$RECYCLE.BIN", "System Volume Information", "lost+found", "@eaDir"];
    let name = name.to_string_lossy();
    name.starts_with('.')
        || name.starts_with("~$")
        || FOLDERS.iter().any(|folder| name.eq_ignore_ascii_case(folder))
}

/// Where a link itself is, whichever other links lead there.
fn real_place(link: &Path) -> PathBuf {
    let folder = link.parent().and_then(|folder| fs::canonicalize(folder).ok());
    folder.zip(link.file_name()).map_or(link.into(), |(folder, name)| folder.join(name))
}

/// Whether a link's target is, or holds, one of the folders on the way from `root` to the link.
fn leads_back(link: &Path, root: &Path) -> bool {
    let way = link.ancestors().skip(1).take_while(|folder| folder.starts_with(root));
    fs::canonicalize(link).is_ok_and(|target| {
        way.flat_map(fs::canonicalize).any(|folder| folder.starts_with(&target))
    })
}
