//! A compilation of the command line's inputs, whose diagnostics are printed after each step.

use super::arguments::Program;
use super::inputs::Inputs;
use super::progress::Progress;
use super::report::{Failure, Reporter, print};
use crate::compilation::Compilation;
use crate::source::{Language, SourceFile};
use crate::{c, core, pipeline};
use std::path::PathBuf;

pub struct Session<'a> {
    pub compilation: Compilation,
    pub inputs: Inputs,
    arguments: &'a Program,
    reporter: Reporter,
}

impl<'a> Session<'a> {
    /// Reads the sources. `texts` are those given on the command line itself.
    pub fn open(
        arguments: &'a Program,
        inputs: Inputs,
        texts: &[String],
        reporter: Reporter,
    ) -> Result<Session<'a>, Failure> {
        check_dump(arguments.dump.as_deref())?;
        if inputs.sources.is_empty() && texts.is_empty() {
            return Err(Failure::usage(
                "no source file was given",
                "name a .m, .pf or .vc file, a folder of them, or `-` for standard input",
            ));
        }
        let reading = &arguments.reading;
        let mut compilation = Compilation::new(arguments.options(), reading.encoding);
        for source in &inputs.sources {
            compilation.add(source.read(reading.encoding));
        }
        let language = reading.lang.unwrap_or(Language::M);
        for text in texts {
            compilation.add(Ok(SourceFile::from_text("<expression>", language, text)));
        }
        Ok(Session { compilation, inputs, arguments, reporter })
    }

    /// Runs a step with progress on a terminal, and then reports what it found.
    pub fn step<T>(
        &mut self,
        activity: &str,
        step: impl FnOnce(&mut Compilation) -> Option<T>,
    ) -> Result<T, Failure> {
        let progress = Progress::start(activity);
        let result = step(&mut self.compilation);
        drop(progress);
        let diagnostics = std::mem::take(&mut self.compilation.diagnostics);
        self.reporter.report(&self.compilation.sources, &diagnostics)?;
        result.ok_or(Failure::Reported)
    }

    /// Under `--dump`, the command ends here unless it has an output to write.
    pub fn front_end(&mut self, has_output: bool) -> Result<core::Program, Failure> {
        let program = self.step("checking", Compilation::front_end)?;
        let Some(pass) = &self.arguments.dump else { return Ok(program) };
        let skipped = || {
            Failure::usage(
                format!("the pass `{pass}` does not run with these options"),
                "leave out -O0 or -Os",
            )
        };
        print(
            pipeline::dump(program.clone(), &self.compilation.options, pass).ok_or_else(skipped)?,
        )?;
        if has_output { Ok(program) } else { Err(Failure::Finished) }
    }

    pub fn back_end(
        &mut self,
        program: core::Program,
        layout: c::Layout,
    ) -> Result<c::Output, Failure> {
        self.step("generating C", |compilation| compilation.back_end(program, layout))
    }

    /// Every file that the result is made from.
    pub fn dependencies(&self) -> Vec<PathBuf> {
        self.compilation.paths().into_iter().chain(self.inputs.native().cloned()).collect()
    }

    /// Those, and the file that standard input may have been read from.
    pub fn protected(&self) -> Vec<PathBuf> {
        let piped = self.inputs.sources.iter().any(|source| source.is_standard_input());
        self.dependencies().into_iter().chain(piped.then(|| "/dev/stdin".into())).collect()
    }
}

fn check_dump(pass: Option<&str>) -> Result<(), Failure> {
    let passes = pipeline::passes();
    match pass {
        Some("list") => {
            let width = passes.iter().map(|(name, _)| name.len()).max().unwrap_or(0);
            print(
                passes
                    .iter()
                    .map(|(name, job)| format!("{name:width$}  {job}\n"))
                    .collect::<String>(),
            )?;
            Err(Failure::Finished)
        }
        Some(pass) if passes.iter().all(|&(name, _)| name != pass) => {
            let names: Vec<_> = passes.iter().map(|&(name, _)| name).collect();
            Err(Failure::usage(
                format!("there is no pass called `{pass}`"),
                format!("the passes are {}", names.join(", ")),
            ))
        }
        _ => Ok(()),
    }
}
