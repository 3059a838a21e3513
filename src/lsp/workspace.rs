//! The documents that the editor has open, laid over the files on disk.

use super::protocol;
use crate::source::{self, Language, SourceFile};
use serde_json::Value;
use std::path::{Path, PathBuf};
use std::sync::Arc;

#[derive(Clone)]
pub struct Document {
    pub uri: String,
    pub version: Value,
    pub file: Arc<SourceFile>,
    pub crlf: bool,
    /// As it was opened; a comment in the text may name another dialect.
    language: Language,
}

#[derive(Clone)]
pub struct Workspace {
    /// The one that changed last comes first.
    pub documents: Vec<Document>,
    search: Vec<PathBuf>,
}

impl Workspace {
    pub fn new(search: &[PathBuf]) -> Workspace {
        let search = search.iter().filter_map(|path| std::path::absolute(path).ok()).collect();
        Workspace { documents: Vec::new(), search }
    }

    pub fn document(&self, uri: &str) -> Option<&Document> {
        self.documents.iter().find(|document| document.uri == uri)
    }

    /// `about` is the protocol's description of the document.
    pub fn update(&mut self, uri: &str, about: &Value, text: &Value) {
        let Some(text) = text.as_str() else { return };
        let language = (self.document(uri).map(|known| known.language))
            .or(about["languageId"].as_str().and_then(Language::from_name))
            .or(Language::from_path(Path::new(uri)))
            .unwrap_or(Language::M);
        let path = protocol::path(uri);
        let name = path.as_deref().map_or(uri.into(), Path::to_string_lossy);
        let mut file = SourceFile::from_text(name, language, text);
        file.path = path;
        let (version, crlf) = (about["version"].clone(), text.contains("\r\n"));
        self.close(uri);
        let document = Document { uri: uri.into(), version, file: Arc::new(file), crlf, language };
        self.documents.insert(0, document);
    }

    pub fn close(&mut self, uri: &str) {
        self.documents.retain(|document| document.uri != uri);
    }

    pub fn open_files(&self) -> impl Iterator<Item = &Arc<SourceFile>> {
        self.documents.iter().map(|document| &document.file)
    }

    /// As the editor spells it, if it has the file open.
    pub fn uri(&self, file: &SourceFile) -> Option<String> {
        let open = self.documents.iter().find(|document| document.file.name == file.name);
        open.map(|document| document.uri.clone()).or(file.path.as_deref().map(protocol::uri))
    }

    /// The other M files whose definitions this one may use: those in its folder, and then those
    /// on the search path.
    pub fn neighbours(&self, file: &SourceFile) -> Vec<Arc<SourceFile>> {
        let folder = file.path.as_deref().and_then(Path::parent);
        let listed = folder.and_then(|folder| folder.read_dir().ok()).into_iter().flatten();
        let unsaved = self.open_files().filter_map(|open| open.path.clone());
        let mut paths: Vec<_> = listed.flatten().map(|entry| entry.path()).collect();
        paths.extend(unsaved.filter(|path| path.parent() == folder));
        paths.retain(|path| path.file_name().is_some_and(|name| !source::is_hidden(name)));
        paths.sort();
        for path in &self.search {
            let below = source::sources_below(path).unwrap_or(vec![(path.clone(), Language::M)]);
            paths.extend(below.into_iter().map(|(path, _)| path));
        }
        let mut seen: std::collections::BTreeSet<_> = file.path.iter().cloned().collect();
        paths.retain(|path| {
            Language::from_path(path) == Some(Language::M) && seen.insert(path.clone())
        });
        paths.iter().filter_map(|path| self.read(path)).collect()
    }

    fn read(&self, path: &Path) -> Option<Arc<SourceFile>> {
        let saved = || path.is_file().then(|| source::read(path, None, None).ok()).flatten();
        let open = self.open_files().find(|file| file.path.as_deref() == Some(path));
        open.cloned().or_else(|| saved().map(Arc::new))
    }
}
