//! Writing files so that a failure or a signal loses nothing.
//!
//! A file is written under a temporary name beside its place, and renamed once every output of the
//! command is ready. A device or a pipe cannot be replaced, so it is written as it is.

use super::inputs::STANDARD_STREAM;
use super::report::{Failure, print};
use crate::source::Language;
use crate::toolchain::cleanup::{Guard, Undo, uninterrupted};
use std::collections::BTreeMap;
use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

/// As many links as Linux follows.
const MOST_LINKS: usize = 40;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    /// Left alone, with its time stamp, if it would not change.
    Text,
    Object,
    Executable,
}

/// Outputs that are ready but not yet in place. Dropping this undoes all that it has done.
#[derive(Default)]
pub struct Outputs {
    /// Removed once the rest is in place.
    pub obsolete: Vec<PathBuf>,
    renames: Vec<(PathBuf, PathBuf)>,
    streams: Vec<(PathBuf, Vec<u8>)>,
    temporary: Vec<Guard>,
    /// What is in place already, and is undone unless the command succeeds.
    provisional: Vec<Guard>,
}

impl Outputs {
    pub fn add(
        &mut self,
        path: &Path,
        contents: impl AsRef<[u8]>,
        kind: Kind,
    ) -> Result<(), Failure> {
        self.stage(path, contents.as_ref(), kind)
            .map_err(|error| Failure::writing(path.display(), &error))
    }

    /// Makes a folder, and those above it, if they are not there.
    pub fn add_folder(&mut self, folder: &Path) -> Result<(), Failure> {
        let missing =
            folder.ancestors().take_while(|above| !above.as_os_str().is_empty() && !above.exists());
        for folder in missing.collect::<Vec<_>>().into_iter().rev() {
            match Guard::new(|| {
                Ok((fs::create_dir(folder)?, Undo::RemoveEmptyFolder(folder.into())))
            }) {
                Ok(((), guard)) => self.provisional.push(guard),
                Err(_) if folder.is_dir() => {}
                Err(error) => return Err(Failure::writing(folder.display(), &error)),
            }
        }
        Ok(())
    }

    /// Puts the files so far in place for a C compiler to read, but keeps the old ones to put back.
    pub fn place_provisionally(&mut self) -> Result<(), Failure> {
        for (new, place) in std::mem::take(&mut self.renames) {
            self.swap(&new, &place).map_err(|error| Failure::writing(place.display(), &error))?;
        }
        Ok(())
    }

    pub fn commit(mut self) -> Result<(), Failure> {
        for (path, contents) in &self.streams {
            write_stream(path, contents)?;
        }
        uninterrupted(|| {
            self.renames.iter().try_for_each(|(new, place)| {
                fs::rename(new, place).map_err(|error| Failure::writing(place.display(), &error))
            })
        })?;
        self.provisional.drain(..).for_each(Guard::keep);
        self.obsolete.iter().try_for_each(|path| {
            fs::remove_file(path).map_err(|error| Failure::writing(path.display(), &error))
        })
    }

    fn stage(&mut self, path: &Path, contents: &[u8], kind: Kind) -> io::Result<()> {
        let Some(place) = replaceable(path)? else {
            self.streams.push((path.into(), contents.into()));
            return Ok(());
        };
        let old = place.metadata().ok();
        let same_size = old.as_ref().is_some_and(|old| old.len() == contents.len() as u64);
        if kind == Kind::Text && same_size && fs::read(&place).is_ok_and(|old| old == contents) {
            return Ok(());
        }
        refuse_read_only(&place)?;
        let (mut file, new) = self.create_beside(&place, kind)?;
        file.write_all(contents)?;
        if let Some(old) = old.filter(|_| kind != Kind::Executable) {
            file.set_permissions(old.permissions())?;
        }
        self.renames.push((new, place));
        Ok(())
    }

    fn create_beside(&mut self, place: &Path, kind: Kind) -> io::Result<(File, PathBuf)> {
        let mut options = File::options();
        options.write(true).create_new(true);
        #[cfg(unix)]
        std::os::unix::fs::OpenOptionsExt::mode(
            &mut options,
            if kind == Kind::Executable { 0o777 } else { 0o666 },
        );
        let (made, guard) = Guard::new(|| {
            let made = tempfile::Builder::new()
                .prefix(".m2c-")
                .make_in(folder_of(place), |path| options.open(path));
            let (file, path) = made?.keep()?;
            Ok(((file, path.clone()), Undo::RemoveFile(path)))
        })?;
        self.temporary.push(guard);
        Ok(made)
    }

    fn swap(&mut self, new: &Path, place: &Path) -> io::Result<()> {
        let ((), guard) = if place.exists() {
            let (_, saved) = self.create_beside(place, Kind::Text)?;
            Guard::new(|| {
                Ok((fs::rename(place, &saved)?, Undo::Rename { from: saved, to: place.into() }))
            })?
        } else {
            Guard::new(|| Ok(((), Undo::RemoveFile(place.into()))))?
        };
        self.provisional.push(guard);
        uninterrupted(|| fs::rename(new, place))
    }
}

impl Drop for Outputs {
    fn drop(&mut self) {
        // Latest first: a saved file goes back before it is removed, and a folder empties before it goes.
        let mut guards: Vec<_> =
            self.temporary.drain(..).chain(self.provisional.drain(..)).collect();
        guards.sort();
        guards.into_iter().rev().for_each(drop);
    }
}

/// Refuses an output that is an input, some other source file, or another output.
pub fn refuse_clashes(outputs: &[PathBuf], inputs: &[PathBuf]) -> Result<(), Failure> {
    let refuse =
        |message: String| Err(Failure::usage(message, "choose another name for the output"));
    let inputs: BTreeMap<_, _> =
        inputs.iter().filter_map(|input| Some((identity(input)?, input))).collect();
    let mut places = std::collections::BTreeSet::new();
    for output in outputs.iter().filter(|&output| output != Path::new(STANDARD_STREAM)) {
        let shown = output.display();
        if let Some(input) = identity(output).and_then(|identity| inputs.get(&identity)) {
            return refuse(format!(
                "the output {shown} would overwrite the input {}",
                input.display()
            ));
        }
        if Language::from_path(output).is_some() && output.is_file() {
            return refuse(format!("the output {shown} would overwrite a source file"));
        }
        if replaceable(output).is_ok_and(|place| place.is_some_and(|place| !places.insert(place))) {
            return refuse(format!("two outputs would both be written to {shown}"));
        }
    }
    Ok(())
}

/// Finds out before a long build that its output has nowhere to go.
pub fn check_place(path: &Path) -> Result<(), Failure> {
    replaceable(path).map(drop).map_err(|error| Failure::writing(path.display(), &error))
}

/// Whether it is a file, or will be one, rather than a stream.
pub fn is_file(path: &Path) -> bool {
    !matches!(replaceable(path), Ok(None))
}

pub fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// The file that a path leads to through any links, there or not; `None` for a stream.
fn replaceable(path: &Path) -> io::Result<Option<PathBuf>> {
    if path == Path::new(STANDARD_STREAM) {
        return Ok(None);
    }
    let mut path = path.to_owned();
    for _ in 0..MOST_LINKS {
        let named_as_folder = path.to_string_lossy().ends_with(std::path::is_separator);
        let name = path.file_name().filter(|_| !named_as_folder && !path.is_dir());
        let name = name.ok_or_else(|| io::Error::other("it is a folder (directory)"))?;
        let folder = folder_of(&path).canonicalize()?;
        // An open descriptor looks like a link, but what it leads to may be open for appending.
        if folder == Path::new("/dev/fd") || (folder.starts_with("/proc") && folder.ends_with("fd"))
        {
            return Ok(None);
        }
        path = folder.join(name);
        match path.symlink_metadata() {
            Ok(entry) if entry.is_symlink() => path = folder.join(path.read_link()?),
            Ok(entry) if !entry.is_file() => return Ok(None),
            _ => return Ok(Some(path)),
        }
    }
    Err(io::Error::other("too many levels of symbolic links"))
}

/// Renaming over a file needs no permission on it, so that is asked for here.
fn refuse_read_only(place: &Path) -> io::Result<()> {
    match File::options().write(true).open(place) {
        Err(error) if error.kind() == io::ErrorKind::PermissionDenied => Err(error),
        _ => Ok(()),
    }
}

fn write_stream(path: &Path, contents: &[u8]) -> Result<(), Failure> {
    if [STANDARD_STREAM, "/dev/stdout", "/dev/fd/1"].iter().any(|name| path == Path::new(name)) {
        return print(contents);
    }
    let written =
        File::options().append(true).open(path).and_then(|mut stream| stream.write_all(contents));
    written.map_err(|error| Failure::writing(path.display(), &error))
}

/// The same for every name of one regular file.
#[cfg(unix)]
fn identity(path: &Path) -> Option<(u64, u64)> {
    use std::os::unix::fs::MetadataExt;
    path.metadata().ok().filter(fs::Metadata::is_file).map(|file| (file.dev(), file.ino()))
}

#[cfg(not(unix))]
fn identity(path: &Path) -> Option<PathBuf> {
    path.canonicalize().ok()
}
