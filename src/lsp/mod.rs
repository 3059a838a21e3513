//! The language server.

pub fn serve(_options: &crate::options::Options) -> Result<(), String> {
    Err("`lsp` is not built yet".into())
}
