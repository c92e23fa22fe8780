//! `exercise`.

use std::collections::HashSet;
use std::fs::{self, File};
use std::hash::{BuildHasher, RandomState};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use super::arguments::Exercise;
use super::{Outcome, terminal};
use crate::exercise::{self, Sheet};
use crate::text::count;

pub fn exercise(arguments: Exercise) -> Outcome {
    let Exercise { analysis, seed, size, answers, count: wanted, out } = arguments;
    let seed = seed.unwrap_or_else(|| {
        // Short enough to type again.
        let seed = RandomState::new().hash_one(()) % 1_000_000;
        terminal::note(&format!("`--seed {seed}` gives this again\n"));
        seed
    });
    let text = |sheet: &Sheet| if answers { sheet.answered() } else { sheet.text.clone() };
    let Some(folder) = out else {
        return terminal::print_code(&text(&exercise::sheet(analysis, seed, size)));
    };

    let sheets = match wanted {
        Some(wanted) => Vec::from_iter(exercise::class(analysis, seed, size).take(wanted)),
        None => vec![exercise::sheet(analysis, seed, size)],
    };
    let found = count(sheets.len(), "sheet");
    if wanted.is_some_and(|wanted| sheets.len() < wanted) {
        return Err(terminal::refuse(format!(
            "nothing is written: only {found} of this size are different and about equally hard, so give a larger `--size`"
        )));
    }
    let file = |sheet: &Sheet| (folder.join(format!("{}.while", sheet.id)), text(sheet));
    write_all(&folder, &Vec::from_iter(sheets.iter().map(file)))?;
    terminal::note(&format!("wrote {found} to {}\n", folder.display()));
    let solutions = HashSet::<_>::from_iter(sheets.iter().map(Sheet::solution)).len();
    if solutions < sheets.len() {
        terminal::warn(format!(
            "the programs all differ, but share {}; a larger `--size` gives more",
            count(solutions, "solution")
        ));
    }
    Ok(())
}

/// Writes all the files or none.
fn write_all(folder: &Path, files: &[(PathBuf, String)]) -> Outcome {
    // A link that leads nowhere takes up its name too.
    if let Some((taken, _)) = files.iter().find(|(path, _)| path.symlink_metadata().is_ok()) {
        return Err(terminal::refuse(format!(
            "nothing is written: {} already exists, so give another folder or another `--seed`",
            taken.display()
        )));
    }
    let refuse = |path: &Path, error: io::Error| {
        terminal::refuse(format!("nothing is written: cannot make {}: {error}", path.display()))
    };
    fs::create_dir_all(folder).map_err(|error| refuse(folder, error))?;
    let mut made = Vec::new();
    for (path, text) in files {
        let written = File::create_new(path).and_then(|mut file| {
            made.push(path);
            file.write_all(text.as_bytes())
        });
        if let Err(error) = written {
            made.iter().for_each(|path| _ = fs::remove_file(path));
            return Err(refuse(path, error));
        }
    }
    Ok(())
}
