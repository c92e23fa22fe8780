//! Replaces a file in one step, so that it is whole whenever the process is killed. A new file
//! takes its place, so what cannot be carried over to that one is a reason to refuse.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::Path;

use tempfile::NamedTempFile;

pub fn replace(path: &Path, bytes: &[u8]) -> io::Result<()> {
    // Replacing a symbolic link would cut it off from its file.
    let path = fs::canonicalize(path)?;
    let metadata = fs::metadata(&path)?;
    if !metadata.is_file() {
        return Err(io::Error::other("it is not a regular file"));
    }
    if metadata.permissions().readonly() {
        return Err(io::Error::other("it is read-only"));
    }
    // Renaming needs only the folder's permission. Opening asks for the file's own.
    let old = File::options().read(true).write(true).open(&path)?;
    if system::links(&old)? > 1 {
        return Err(io::Error::other(
            "it has other names (hard links), which would keep the old text; work on a copy instead",
        ));
    }
    let mut new = NamedTempFile::new_in(path.parent().unwrap_or(&path)).map_err(|error| {
        io::Error::other(format!(
            "replacing it safely takes a new file in its folder, and none can be made there ({})",
            error.kind()
        ))
    })?;
    new.as_file_mut().write_all(bytes)?;
    system::keep_access(&old, new.as_file())?;
    new.as_file().set_permissions(metadata.permissions())?;
    new.as_file().sync_all()?;
    // Windows does not replace a file that is open.
    drop(old);
    new.persist(&path).map(drop).map_err(|failed| failed.error)
}

#[cfg(unix)]
mod system {
    use std::fs::File;
    use std::io;
    use std::os::unix::fs::{MetadataExt, fchown};

    use xattr::FileExt;

    pub fn links(file: &File) -> io::Result<u64> {
        Ok(file.metadata()?.nlink())
    }

    pub fn keep_access(old: &File, new: &File) -> io::Result<()> {
        let owner = |file: &File| file.metadata().map(|about| (about.uid(), about.gid()));
        let (user, group) = owner(old)?;
        if owner(new)? != (user, group) && fchown(new, Some(user), Some(group)).is_err() {
            return Err(io::Error::other(
                "it belongs to another user or group, and replacing it would change that; work on a copy instead",
            ));
        }

        // On Linux, this extended attribute lists who else may use the file. The new one may have
        // inherited it from the folder.
        const ACCESS_LIST: &str = "system.posix_acl_access";
        let _ = new.remove_xattr(ACCESS_LIST);
        // Not every file system has attributes, and some of them only the system may set.
        for name in old.list_xattr().into_iter().flatten() {
            if let Ok(Some(value)) = old.get_xattr(&name)
                && new.set_xattr(&name, &value).is_err()
                && name == ACCESS_LIST
            {
                return Err(io::Error::other("replacing it would change who may use it"));
            }
        }
        Ok(())
    }
}

#[cfg(windows)]
mod system {
    use std::fs::File;
    use std::io;

    pub fn links(file: &File) -> io::Result<u64> {
        Ok(winapi_util::file::information(file)?.number_of_links())
    }

    /// The new file has the access that its folder gives.
    pub fn keep_access(_: &File, _: &File) -> io::Result<()> {
        Ok(())
    }
}
