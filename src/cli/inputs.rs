//! Sorts the paths on the command line into sources and what goes to the C compiler.

use super::report::Failure;
use crate::diagnostic::Diagnostic;
use crate::source::{self, Language, SourceFile};
use encoding_rs::Encoding;
use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

pub const STANDARD_STREAM: &str = "-";

#[derive(Default)]
pub struct Inputs {
    /// In order, each file once.
    pub sources: Vec<Source>,
    pub c_files: Vec<PathBuf>,
    /// Objects and libraries.
    pub linked: Vec<PathBuf>,
    seen: BTreeSet<PathBuf>,
}

pub struct Source {
    pub path: PathBuf,
    pub language: Language,
    /// Whether it was found in a folder rather than named.
    pub found: bool,
}

impl Source {
    pub fn is_standard_input(&self) -> bool {
        self.path == Path::new(STANDARD_STREAM)
    }

    pub fn name(&self) -> String {
        if self.is_standard_input() { "<stdin>".into() } else { self.path.display().to_string() }
    }

    pub fn read(&self, legacy: Option<&'static Encoding>) -> Result<SourceFile, Diagnostic> {
        if self.is_standard_input() {
            return source::read_stream(
                &self.name(),
                std::io::stdin().lock(),
                self.language,
                legacy,
            );
        }
        source::read(&self.path, Some(self.language), legacy)
    }
}

impl Inputs {
    pub fn gather(paths: &[PathBuf], language: Option<Language>) -> Result<Inputs, Failure> {
        let mut inputs = Inputs::default();
        for path in paths {
            if path.is_dir() && path != Path::new(STANDARD_STREAM) {
                inputs.add_folder(path, language)?;
            } else if inputs.is_new(path) {
                inputs.add_file(path, language)?;
            }
        }
        Ok(inputs)
    }

    /// For the commands that run no C compiler.
    pub fn sources_only(self) -> Result<Inputs, Failure> {
        match self.native().next() {
            Some(path) => Err(Failure::usage(
                format!("{} is not a source file", path.display()),
                "only `m2c run` and `m2c build` take C files, objects and libraries",
            )),
            None => Ok(()),
        }?;
        Ok(self)
    }

    pub fn native(&self) -> impl Iterator<Item = &PathBuf> {
        self.c_files.iter().chain(&self.linked)
    }

    fn is_new(&mut self, path: &Path) -> bool {
        self.seen.insert(path.canonicalize().unwrap_or_else(|_| path.into()))
    }

    fn add_file(&mut self, path: &Path, language: Option<Language>) -> Result<(), Failure> {
        let extension =
            path.extension().map(|extension| extension.to_string_lossy().to_lowercase());
        match (extension.as_deref(), language.or(Language::from_path(path))) {
            (Some("c"), _) => self.c_files.push(native_path(path)?),
            (Some("o" | "a" | "so" | "dylib"), _) => self.linked.push(native_path(path)?),
            (Some(_), None) if path.exists() => {
                return Err(Failure::usage(
                    format!("cannot tell the language of {} from its extension", path.display()),
                    "sources end in .m, .pf or .vc; give --lang for any other, and put a program's own arguments after `--`",
                ));
            }
            (_, language) => {
                let language = language.unwrap_or(Language::M);
                self.sources.push(Source { path: path.into(), language, found: false });
            }
        }
        Ok(())
    }

    fn add_folder(&mut self, folder: &Path, chosen: Option<Language>) -> Result<(), Failure> {
        let files = source::sources_below(folder)?;
        if files.is_empty() {
            let message = format!("the folder {} holds no source files", folder.display());
            return Err(Diagnostic::error(None, message)
                .with_hint("sources end in .m, .pf or .vc")
                .into());
        }
        for (path, own) in files {
            // Here the extension is what makes a file a source, so only a dialect can override it.
            let language = chosen.filter(|chosen| chosen.is_m() && own.is_m()).unwrap_or(own);
            if self.is_new(&path) {
                self.sources.push(Source { path, language, found: true });
            }
        }
        Ok(())
    }
}

/// A path that is there, spelt so that a C compiler cannot take it for an option.
fn native_path(path: &Path) -> Result<PathBuf, Diagnostic> {
    path.metadata().map_err(|error| {
        Diagnostic::from_io(format_args!("cannot read {}", path.display()), &error)
    })?;
    let misleading = matches!(path.as_os_str().as_encoded_bytes().first(), Some(b'-' | b'@'));
    Ok(if misleading { Path::new(".").join(path) } else { path.into() })
}
