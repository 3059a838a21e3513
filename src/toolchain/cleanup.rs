//! What must not outlive m2c: child processes and temporary files.
//!
//! Each is made under one lock and entered in one list. Dropping its `Guard` undoes it, and so does
//! a signal, which keeps the lock until the process has ended so that nothing more is made.

use super::signals;
use std::collections::BTreeMap;
use std::hash::{BuildHasher, Hash};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, Once, PoisonError};
use std::{fs, io};

pub enum Undo {
    /// A process, or with a negative id a process group. Only a signal undoes this.
    Stop(i32),
    RemoveFile(PathBuf),
    /// With all that it holds.
    RemoveFolder(PathBuf),
    RemoveEmptyFolder(PathBuf),
    Rename {
        from: PathBuf,
        to: PathBuf,
    },
}

struct Pending {
    made: u64,
    steps: BTreeMap<u64, Undo>,
}

fn pending() -> MutexGuard<'static, Pending> {
    static PENDING: Mutex<Pending> = Mutex::new(Pending { made: 0, steps: BTreeMap::new() });
    PENDING.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Guards sort in the order they were made.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub struct Guard(u64);

impl Guard {
    /// `make` does something, and says how to undo it.
    pub fn new<T>(make: impl FnOnce() -> io::Result<(T, Undo)>) -> io::Result<(T, Guard)> {
        static WATCHING: Once = Once::new();
        WATCHING.call_once(|| signals::watch(interrupted));
        let mut pending = pending();
        let (made, undo) = make()?;
        pending.made += 1;
        let id = pending.made;
        pending.steps.insert(id, undo);
        Ok((made, Guard(id)))
    }

    /// Makes it last.
    pub fn keep(self) {
        pending().steps.remove(&self.0);
    }
}

impl Drop for Guard {
    fn drop(&mut self) {
        let mut pending = pending();
        if let Some(step) = pending.steps.remove(&self.0) {
            undo(&step);
        }
    }
}

/// Does something that a signal must not cut in two. It may not make or drop a `Guard`.
pub fn uninterrupted<T>(action: impl FnOnce() -> T) -> T {
    let _held = pending();
    action()
}

fn undo(step: &Undo) {
    // There is nobody left to tell of a failure here.
    let _ = match step {
        Undo::Stop(_) => Ok(()),
        Undo::RemoveFile(path) => fs::remove_file(path),
        Undo::RemoveFolder(path) => fs::remove_dir_all(path),
        Undo::RemoveEmptyFolder(path) => fs::remove_dir(path),
        Undo::Rename { from, to } => fs::rename(from, to),
    };
}

fn interrupted(signal: i32) {
    let pending = pending();
    let children = pending.steps.values().filter_map(|step| match step {
        Undo::Stop(id) => Some(*id),
        _ => None,
    });
    signals::stop(&children.collect::<Vec<_>>(), signal);
    pending.steps.values().rev().for_each(undo);
    signals::end_by(signal)
}

/// A private temporary folder.
pub struct Scratch {
    path: PathBuf,
    _guard: Guard,
}

impl Scratch {
    /// The same `job` gets the same path when that is free, since ccache hashes a source's path.
    pub fn new(job: impl Hash) -> io::Result<Scratch> {
        let hash = rustc_hash::FxBuildHasher.hash_one(job) as u32;
        let parent = std::path::absolute(std::env::temp_dir())?;
        let mut builder = fs::DirBuilder::new();
        #[cfg(unix)]
        std::os::unix::fs::DirBuilderExt::mode(&mut builder, 0o700);
        let mut attempt = 0;
        loop {
            let path = parent.join(format!("m2c-{hash:08x}-{attempt}"));
            match Guard::new(|| Ok((builder.create(&path)?, Undo::RemoveFolder(path.clone())))) {
                Err(error) if error.kind() == io::ErrorKind::AlreadyExists => attempt += 1,
                made => return made.map(|((), _guard)| Scratch { path, _guard }),
            }
        }
    }

    pub fn path(&self) -> &Path {
        &self.path
    }
}
