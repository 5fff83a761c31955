//! Files and folders that appear whole or not at all.

use std::fs::{self, File, Permissions};
use std::io;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

use super::stored::INCOMING;

/// Every draft of the process. Drafts are made, moved and removed only under this lock.
static UNFINISHED: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());

/// A hidden file or folder that is being written. It is removed when it is dropped, and when a
/// signal ends the command.
#[derive(Debug)]
pub(crate) struct Draft(PathBuf);

impl Draft {
    /// An empty file beside `target`, with the permissions that `target` has, if it exists.
    pub fn file(target: &Path) -> io::Result<(Self, File)> {
        let permissions = permissions_of(target)?;
        let (draft, file) = Self::make(&folder_of(target)?, |path| File::create_new(path))?;
        // Some file systems have no permissions to set.
        permissions.map(|permissions| file.set_permissions(permissions));
        Ok((draft, file))
    }

    /// An empty folder inside the folder `target`, or beside it if that does not exist yet. Fill it
    /// without `create_dir_all`, which would bring it back after a signal.
    pub fn folder(target: &Path) -> io::Result<Self> {
        let home = if target.is_dir() { target.into() } else { folder_of(target)? };
        Self::make(&home, |path| fs::create_dir(path)).map(|(draft, ())| draft)
    }

    pub fn path(&self) -> &Path {
        &self.0
    }

    /// Takes the name `target`.
    pub fn rename(self, target: &Path) -> io::Result<()> {
        let _unfinished = unfinished();
        fs::rename(self.path(), target)
    }

    /// Moves the files of this draft into the folder `target`, and removes its `obsolete` ones. The
    /// folder itself stays, since a shell may stand in it, and each file keeps its permissions.
    /// Nothing changes unless all old files can be written.
    ///
    /// One rename, to [`INCOMING`], makes all the new files count at once. So a kill leaves either
    /// the old result or the new one, and never a mix.
    pub fn move_into(self, target: &Path, obsolete: &[String]) -> io::Result<()> {
        for name in names_in(self.path())?.iter().chain(obsolete) {
            let old = permissions_of(&target.join(name));
            let old = old.map_err(|why| io::Error::new(why.kind(), format!("{name}: {why}")))?;
            old.map(|permissions| fs::set_permissions(self.0.join(name), permissions));
        }
        let _unfinished = unfinished();
        obsolete.iter().try_for_each(|name| fs::remove_file(target.join(name)))?;
        fs::rename(self.path(), target.join(INCOMING))?;
        move_incoming(target)
    }

    /// Removes every draft and calls `end`, which ends the process. No other thread gets to
    /// begin or finish a draft meanwhile.
    pub fn abandon_all(end: impl FnOnce()) {
        let unfinished = unfinished();
        unfinished.iter().for_each(|path| remove(path));
        end();
    }

    fn make<T>(home: &Path, create: fn(&Path) -> io::Result<T>) -> io::Result<(Self, T)> {
        let mut unfinished = unfinished();
        let (made, name) = tempfile::Builder::new()
            .prefix(".fiberplan-")
            .disable_cleanup(true)
            .make_in(home, create)?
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

/// Writes `file` to the disk, so that a crash cannot leave its new name on an empty file.
pub(crate) fn sync(file: &File) -> io::Result<()> {
    use io::ErrorKind::{InvalidInput, Unsupported};
    match file.sync_all() {
        // Some file systems cannot sync, which is no reason to lose the plan.
        Err(error) if matches!(error.kind(), InvalidInput | Unsupported) => Ok(()),
        synced => synced,
    }
}

pub(super) fn names_in(folder: &Path) -> io::Result<Vec<String>> {
    fs::read_dir(folder)?.map(|entry| Ok(entry?.file_name().to_string_lossy().into())).collect()
}

/// Moves what is in the [`INCOMING`] of `folder` into place, if there is any.
pub(super) fn move_incoming(folder: &Path) -> io::Result<()> {
    let incoming = folder.join(INCOMING);
    if !incoming.exists() {
        return Ok(());
    }
    for name in names_in(&incoming)? {
        fs::rename(incoming.join(&name), folder.join(&name))?;
    }
    fs::remove_dir(incoming)
}

/// Those of the file at `path`, if there is one. Fails if it is read-only, or locked by a program.
fn permissions_of(path: &Path) -> io::Result<Option<Permissions>> {
    match File::options().write(true).open(path) {
        Ok(old) => Ok(Some(old.metadata()?.permissions())),
        Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(None),
        Err(error) => Err(error),
    }
}

fn folder_of(path: &Path) -> io::Result<PathBuf> {
    let path = std::path::absolute(path)?;
    Ok(path.parent().unwrap_or(&path).into())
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

    fn folder_with(file: &str, target: &Path) -> Draft {
        let draft = Draft::folder(target).unwrap();
        fs::write(draft.path().join(file), "").unwrap();
        draft
    }

    #[test]
    fn new_files_take_the_place_of_old_ones() {
        let home = tempfile::tempdir().unwrap();
        let target = home.path().join("result");
        folder_with("old", &target).rename(&target).unwrap();
        folder_with("new", &target).move_into(&target, &["old".into()]).unwrap();
        assert_eq!(
            [home.path(), &target].map(|path| names_in(path).unwrap()),
            [["result"], ["new"]]
        );
    }

    #[test]
    fn a_draft_that_is_dropped_or_fails_leaves_nothing() {
        let home = tempfile::tempdir().unwrap();
        let target = home.path().join("result");
        fs::write(&target, "mine").unwrap();
        drop((Draft::file(&target).unwrap(), folder_with("a", &target)));
        folder_with("a", &target).rename(&target).unwrap_err();
        assert_eq!(names_in(home.path()).unwrap(), ["result"]);
        assert_eq!(fs::read_to_string(&target).unwrap(), "mine");
    }
}
