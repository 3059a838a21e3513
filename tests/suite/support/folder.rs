//! A temporary folder to run commands in.

use super::{Job, M2C, entries, path_with_m2c};
use std::ffi::OsStr;
use std::path::{Path, PathBuf};

/// Removed, with all it holds, when dropped.
pub struct Folder(tempfile::TempDir);

impl Folder {
    pub fn new() -> Folder {
        Folder(tempfile::Builder::new().prefix("m2c-test-").tempdir().unwrap())
    }

    /// A folder that holds these files.
    pub fn with(files: &[(&str, &str)]) -> Folder {
        let folder = Folder::new();
        for (name, text) in files {
            folder.write(name, text);
        }
        folder
    }

    pub fn path(&self) -> &Path {
        self.0.path()
    }

    pub fn join(&self, name: impl AsRef<Path>) -> PathBuf {
        self.path().join(name)
    }

    /// Writes a file, and makes the folders above it.
    pub fn write(&self, name: impl AsRef<Path>, contents: impl AsRef<[u8]>) -> PathBuf {
        let path = self.join(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(&path, contents).unwrap();
        path
    }

    /// Writes a shell script that can be run.
    pub fn script(&self, name: impl AsRef<Path>, commands: &str) -> PathBuf {
        // A file that this process has had open for writing may still be "busy" in a fork of it.
        let path = self.join(name);
        let copy = self
            .command("sh")
            .args(["-c", "mkdir -p \"${0%/*}\" && cat >\"$0\" && chmod +x \"$0\""]);
        copy.arg(&path).stdin(format!("#!/bin/sh\n{commands}\n")).run().success();
        path
    }

    pub fn read(&self, name: impl AsRef<Path>) -> String {
        let path = self.join(name);
        std::fs::read_to_string(&path).unwrap_or_else(|e| panic!("{}: {e}", path.display()))
    }

    /// Copies a file, or a folder and all below it, to `name`.
    pub fn copy(&self, from: &Path, name: impl AsRef<Path>) {
        if from.is_dir() {
            for entry in entries(from) {
                self.copy(&entry, name.as_ref().join(entry.file_name().unwrap()));
            }
        } else {
            std::fs::copy(from, self.write(name, "")).unwrap();
        }
    }

    /// The names at its top level, sorted.
    pub fn names(&self) -> Vec<String> {
        let name = |path: &PathBuf| path.file_name().unwrap().to_string_lossy().into_owned();
        entries(self.path()).iter().map(name).collect()
    }

    /// m2c, to be run in this folder.
    pub fn m2c(&self, arguments: impl IntoIterator<Item: AsRef<OsStr>>) -> Job {
        self.command(M2C).args(arguments)
    }

    /// A line for bash, with m2c on the `PATH`, to be run in this folder.
    pub fn shell(&self, line: &str) -> Job {
        self.command("bash").args(["-c", line]).env("PATH", path_with_m2c())
    }

    /// A tool on the `PATH`, or a program given by an absolute path, to be run in this folder.
    pub fn command(&self, program: impl AsRef<OsStr>) -> Job {
        Job::new(program).current_dir(self.path())
    }
}
