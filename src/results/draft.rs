//! Files and folders that appear whole or not at all.

use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

/// Every draft of the process. Drafts are made, moved and removed only under this lock.
static UNFINISHED: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());

/// A hidden file or folder that is being written. It is removed when it is dropped, and when a
/// signal ends the command.
#[derive(Debug)]
pub(crate) struct Draft(PathBuf);

impl Draft {
    /// An empty file beside `target`.
    pub fn file(target: &Path) -> io::Result<(Self, File)> {
        Self::make(target, |path| File::create_new(path))
    }

    /// An empty folder beside `target`. Fill it without `create_dir_all`, which would bring it
    /// back after a signal.
    pub fn folder(target: &Path) -> io::Result<Self> {
        Self::make(target, |path| fs::create_dir(path)).map(|(draft, ())| draft)
    }

    pub fn path(&self) -> &Path {
        &self.0
    }

    /// Takes the place of `target`. A folder that was there is removed with all that it holds.
    pub fn replace(self, target: &Path) -> io::Result<()> {
        if !(self.path().is_dir() && target.is_dir()) {
            let _unfinished = unfinished();
            return fs::rename(self.path(), target);
        }
        // No portable call swaps two folders, so the old one steps aside first.
        let bin = Self::folder(target)?;
        let old = bin.path().join("old");
        let mut unfinished = unfinished();
        fs::rename(target, &old)?;
        fs::rename(self.path(), target).inspect_err(|_| {
            if fs::rename(&old, target).is_err() {
                // It holds the only copy now.
                unfinished.retain(|path| *path != bin.0);
            }
        })
    }

    /// Removes every draft and calls `end`, which ends the process. No other thread gets to
    /// begin or finish a draft meanwhile.
    pub fn abandon_all(end: impl FnOnce()) {
        let unfinished = unfinished();
        unfinished.iter().for_each(|path| remove(path));
        end();
    }

    fn make<T>(target: &Path, create: fn(&Path) -> io::Result<T>) -> io::Result<(Self, T)> {
        let target = std::path::absolute(target)?;
        let mut unfinished = unfinished();
        let (made, name) = tempfile::Builder::new()
            .prefix(".fiberplan-")
            .disable_cleanup(true)
            .make_in(target.parent().unwrap_or(&target), create)?
            .into_parts();
        unfinished.push(name.to_path_buf());
        Ok((Self(name.to_path_buf()), made))
    }
}

impl Drop for Draft {
    fn drop(&mut self) {
        let mut unfinished = unfinished();
        unfinished.extract_if(.., |path| *path == self.0).for_each(|path| remove(&path));
    }
}

fn unfinished() -> MutexGuard<'static, Vec<PathBuf>> {
    UNFINISHED.lock().unwrap_or_else(PoisonError::into_inner)
}

fn remove(path: &Path) {
    // After a signal, another thread may still be adding files.
    const TRIES: usize = 100;
    if fs::remove_file(path).is_err() {
        let _ = (0..TRIES).find(|_| !path.exists() || fs::remove_dir_all(path).is_ok());
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn names(folder: &Path) -> Vec<std::ffi::OsString> {
        fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().file_name()).collect()
    }

    fn folder_with(file: &str, target: &Path) -> Draft {
        let draft = Draft::folder(target).unwrap();
        fs::write(draft.path().join(file), "").unwrap();
        draft
    }

    #[test]
    fn a_folder_replaces_the_old_one_whole() {
        let home = tempfile::tempdir().unwrap();
        let target = home.path().join("result");
        for file in ["first", "second"] {
            folder_with(file, &target).replace(&target).unwrap();
            assert_eq!([names(home.path()), names(&target)], [["result"], [file]]);
        }
    }

    #[test]
    fn a_draft_that_is_dropped_or_fails_leaves_nothing() {
        let home = tempfile::tempdir().unwrap();
        let target = home.path().join("result");
        fs::write(&target, "mine").unwrap();
        drop((Draft::file(&target).unwrap(), folder_with("a", &target)));
        folder_with("a", &target).replace(&target).unwrap_err();
        assert_eq!(names(home.path()), ["result"]);
        assert_eq!(fs::read_to_string(&target).unwrap(), "mine");
    }
}
