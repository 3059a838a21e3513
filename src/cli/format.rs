//! `m2c fmt`. A file keeps its encoding, its byte-order mark and its kind of line end.

use super::Status;
use super::arguments::Fmt;
use super::emit::diff;
use super::inputs::{Inputs, Source};
use super::output::{Kind, Outputs};
use super::report::{Failure, Reporter, print};
use crate::diagnostic::Diagnostic;
use crate::source::{SourceMap, Span};

pub fn format(arguments: &Fmt, reporter: Reporter) -> Status {
    let inputs = Inputs::gather(&arguments.inputs, arguments.reading.lang)?.sources_only()?;
    if let Some(other) =
        inputs.sources.iter().find(|source| !source.found && !source.language.is_m())
    {
        let message = format!("`m2c fmt` takes only M, and {} is not", other.name());
        return Err(Failure::usage(message, "in a folder, it passes over the other languages"));
    }
    let mut status = 0;
    for source in inputs.sources.iter().filter(|source| source.language.is_m()) {
        match format_one(source, arguments, reporter) {
            Ok(()) => {}
            Err(failure) => status = reporter.fail(failure),
        }
    }
    Ok(status)
}

fn format_one(source: &Source, arguments: &Fmt, reporter: Reporter) -> Result<(), Failure> {
    let mut sources = SourceMap::default();
    let id = sources.add(source.read(arguments.reading.encoding)?);
    let file = sources.file(id);
    let refuse = |diagnostics: &[Diagnostic]| {
        reporter.report(&sources, diagnostics).and(Err(Failure::Reported))
    };
    let text = match crate::format::format(id, file) {
        Ok(text) => text,
        Err(diagnostics) => return refuse(&diagnostics),
    };
    if text == *file.text && (arguments.check || !source.is_standard_input()) {
        return Ok(());
    }
    if arguments.check {
        return print(diff(&file.name, &file.text, &text)).and(Err(Failure::Reported));
    }
    if let Some(&offset) = file.undecodable.first() {
        let place = Span::new(id, offset as usize, offset as usize + 1);
        let error =
            Diagnostic::error(place, "formatting would lose these bytes, which cannot be decoded");
        return refuse(&[error.with_hint("name the file's encoding with --encoding")]);
    }
    let unwritable = || {
        Diagnostic::error(
            None,
            format!("{} cannot be written back in its encoding; save it as UTF-8", file.name),
        )
    };
    let mut outputs = Outputs::default();
    outputs.add(&source.path, file.saved_as.encode(&text).ok_or_else(unwritable)?, Kind::Text)?;
    outputs.commit()
}
