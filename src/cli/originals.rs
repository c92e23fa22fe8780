//! What `grade --against` names: the teacher's sheets, and who has handed each in.

use std::fs;
use std::path::{Path, PathBuf};

use indexmap::IndexMap;

use super::files::{self, Found, Source, Unreadable};
use super::{Outcome, marks, terminal, worst};
use crate::claims::{Verdict, change};
use crate::snapshot::Options;
use crate::text::list;
use crate::{limits, lints};

pub enum Originals {
    /// Every file is held against it, whatever its id.
    One(Box<Source>),
    Folder {
        path: PathBuf,
        by_id: IndexMap<String, Original>,
    },
}

pub struct Original {
    source: Source,
    /// The names of the files that carry its id.
    copies: Vec<String>,
}

impl Originals {
    /// With a mistake in any of them nothing is marked, as students would be blamed for it.
    pub fn read(path: &Path, options: &Options) -> Outcome<Originals> {
        let mut sources = Vec::new();
        worst(files::find(&[path.into()]).read(options.clone()).map(|source| {
            let source = source.map_err(Unreadable::report)?;
            marks::check_original(&source).map_err(|cause| refuse(&source, &cause))?;
            // The marks rest on how it is read, and on its directives.
            source.warn(lints::about_reading(&source.snapshot, 1))?;
            source.warn(lints::about_directives(&source.snapshot, limits::DIAGNOSTICS))?;
            sources.push(source);
            Ok(())
        }))?;
        if !path.is_dir()
            && let Some(source) = sources.pop()
        {
            return Ok(Originals::One(source.into()));
        }

        let mut by_id = IndexMap::<String, Original>::new();
        worst(sources.into_iter().map(|source| {
            let Some(id) = source.snapshot.directives.sheet_id.clone() else {
                let cause = "in a folder, each needs a line like `//@ sheet-id: week-3`, \
                             which the students' copies have too";
                return Err(refuse(&source, cause));
            };
            if let Some(first) = by_id.get(&id) {
                return Err(refuse(&source, &format!("{} has its id `{id}`", first.source.name)));
            }
            by_id.insert(id, Original { source, copies: Vec::new() });
            Ok(())
        }))?;
        Ok(Originals::Folder { path: path.into(), by_id })
    }

    pub fn are_in_folder(&self) -> bool {
        matches!(self, Originals::Folder { .. })
    }

    /// In `grade . --against sheets` each original would pass for a sheet that was handed in. So
    /// they are marked only if one of the `paths` names them.
    pub fn leave_out_of(&self, found: &mut Found, paths: &[PathBuf]) {
        let Originals::Folder { path, .. } = self else { return };
        let Ok(folder) = fs::canonicalize(path) else { return };
        let is_inside = |path: &Path| fs::canonicalize(path).is_ok_and(|p| p.starts_with(&folder));
        if !paths.iter().any(|path| is_inside(path)) {
            found.retain(|path| !is_inside(path));
        }
    }

    /// A sheet counts as handed in even if it cannot be marked.
    pub fn mark(&mut self, source: &Source) -> Result<Vec<Verdict>, String> {
        let by_id = match self {
            Originals::One(original) => return marks::against(original, source),
            Originals::Folder { by_id, .. } => by_id,
        };
        let id = source.snapshot.directives.sheet_id.as_ref();
        if let Some(original) = id.and_then(|id| by_id.get_mut(id)) {
            original.copies.push(source.name.clone());
            return marks::against(&original.source, source);
        }
        let mut error = match id {
            Some(id) => format!("no original has the id `{id}`"),
            None => "it has no `//@ sheet-id:` line".into(),
        };
        // Only a hint: sheets with one program may differ in their questions.
        let is_alike = |original: &&Original| {
            !source.snapshot.has_errors()
                && change::find(&original.source.snapshot, &source.snapshot).is_none()
        };
        if let Some(alike) = by_id.values().find(is_alike) {
            error += &format!("; its program is that of {}", alike.source.name);
        }
        Err(error)
    }

    /// That is as it should be if students share a sheet, and else one has another's file.
    pub fn warn_of_repeats(&self) {
        for (id, Original { copies, .. }) in self.with_ids().filter(|(_, own)| own.copies.len() > 1)
        {
            terminal::warn(format!("{} are the same sheet, `{id}`", list(copies, "and")));
        }
    }

    pub fn not_handed_in(&self) -> impl Iterator<Item = &Source> {
        self.with_ids().filter(|(_, own)| own.copies.is_empty()).map(|(_, own)| &own.source)
    }

    fn with_ids(&self) -> impl Iterator<Item = (&String, &Original)> {
        let by_id = if let Originals::Folder { by_id, .. } = self { Some(by_id) } else { None };
        by_id.into_iter().flatten()
    }
}

fn refuse(source: &Source, cause: &str) -> super::Failure {
    terminal::refuse(format!("{} cannot be an original: {cause}", source.name))
}
