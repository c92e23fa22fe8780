//! What in a folder may be a student's work, although it is no program.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use super::find::Contents;

/// Besides archives, these are what an editor or a mail program makes of a program.
const WORK: [&str; 8] = ["zip", "tar", "gz", "tgz", "7z", "rar", "txt", "rtf"];

pub fn among(contents: &Contents, root: &Path) -> Vec<PathBuf> {
    let programs = || contents.programs.keys();
    let with_programs: HashSet<&Path> = programs().flat_map(|path| path.ancestors()).collect();
    let homes: HashSet<&Path> = programs().filter_map(|path| path.parent()).collect();
    let is_stray = |path: &Path| {
        let folder = path.parent().unwrap_or(root);
        if with_programs.contains(path) || is_accessory(path, contents) {
            false
        } else if folder == root {
            true
        } else if path.is_dir() {
            // Beside a program it is taken for a part of that student's work.
            with_programs.contains(folder) && !homes.contains(folder)
        } else {
            let name = lowercase_name(path);
            let ending = name.rsplit('.').next().unwrap_or_default();
            name.contains(".while") || (with_programs.contains(folder) && WORK.contains(&ending))
        }
    };
    let mut strays = Vec::from_iter(contents.others.iter().filter(|path| is_stray(path)).cloned());
    strays.sort();
    strays
}

/// A file that comes with any folder, or the backup of a program that is there.
fn is_accessory(path: &Path, contents: &Contents) -> bool {
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    let original = [".bak", ".orig", ".rej", ":Zone.Identifier"]
        .iter()
        .find_map(|ending| name.strip_suffix(ending))
        .unwrap_or(name.trim_matches(['#', '~']));
    let name = lowercase_name(path);
    contents.programs.contains_key(&path.with_file_name(original))
        || (!path.is_dir() && (name.starts_with("readme") || name.ends_with(".csv")))
        || ["thumbs.db", "desktop.ini"].contains(&name.as_str())
}

fn lowercase_name(path: &Path) -> String {
    path.file_name().unwrap_or_default().to_string_lossy().to_lowercase()
}
