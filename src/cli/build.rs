//! `m2c build` and `m2c run`: generated C, through the C compiler.

use super::arguments::{Build, CCompiler, Files, Program, Run};
use super::emit::{Placed, layout, place};
use super::inputs::{Inputs, STANDARD_STREAM};
use super::output::{self, Kind, Outputs};
use super::progress::Progress;
use super::report::{Failure, Reporter, eprint};
use super::session::Session;
use super::{Status, split};
use crate::c;
use crate::diagnostic::Diagnostic;
use crate::options::Environment;
use crate::toolchain::cleanup::Scratch;
use crate::toolchain::{self, Built, Choice, Compiler, Target, Unit, process};
use std::collections::BTreeSet;
use std::ffi::OsString;
use std::path::{Path, PathBuf};

pub fn build(arguments: &Build, reporter: Reporter) -> Status {
    let Build { program, files, compiler, object, .. } = arguments;
    let job = Job::open(program, files, compiler, *object, reporter)?;
    let output = arguments
        .output
        .clone()
        .unwrap_or_else(|| default_output(program, &job.session.inputs, *object));
    job.make(Some(&output), arguments.output.is_some())?;
    Ok(0)
}

pub fn run(arguments: &Run, reporter: Reporter) -> Status {
    let Run { program, files, compiler, .. } = arguments;
    if compiler.target.as_ref().is_some_and(Target::is_bare_metal) {
        return Err(Failure::usage(
            "a program for that target cannot run here",
            "make an object file with `m2c build -c`",
        ));
    }
    if files.depfile.is_some() {
        return Err(Failure::usage("--depfile needs an output file", "use `m2c build`"));
    }
    let (scratch, executable) =
        Job::open(program, files, compiler, false, reporter)?.make(None, false)?;
    let status = process::run_in_foreground(
        std::process::Command::new(executable).args(&arguments.arguments),
    );
    drop(scratch);
    let status = status.map_err(|error| {
        Diagnostic::from_io("cannot run the compiled program", &error)
            .with_hint("it must be built for this machine, and TMPDIR must allow programs to run")
    })?;
    let code = toolchain::end_like(status);
    if status.code().is_none() {
        eprint(&format!("error: the program was ended by {status}\n"));
    }
    Ok(code)
}

/// Named after the first source, or the folder that it was found in.
fn default_output(program: &Program, inputs: &Inputs, object: bool) -> PathBuf {
    let first = program.inputs.iter().find(|&path| inputs.native().all(|native| native != path));
    let first = first.filter(|&path| path != Path::new(STANDARD_STREAM));
    let first = first.map(|path| {
        if path.is_dir() { path.canonicalize().unwrap_or(path.clone()) } else { path.clone() }
    });
    let stem = first.as_deref().and_then(Path::file_stem);
    let mut name = stem.unwrap_or(if object { "a" } else { "a.out" }.as_ref()).to_owned();
    name.push(if object { ".o" } else { std::env::consts::EXE_SUFFIX });
    // `m2c build app/` cannot write `app`.
    if Path::new(&name).is_dir() { Path::new(&name).join(&name) } else { name.into() }
}

struct Job<'a> {
    session: Session<'a>,
    files: &'a Files,
    compiler: &'a CCompiler,
    object: bool,
    reporter: Reporter,
}

impl<'a> Job<'a> {
    fn open(
        program: &'a Program,
        files: &'a Files,
        compiler: &'a CCompiler,
        object: bool,
        reporter: Reporter,
    ) -> Result<Job<'a>, Failure> {
        let inputs = Inputs::gather(&program.inputs, program.reading.lang)?;
        let session = Session::open(program, inputs, &[], reporter)?;
        Ok(Job { session, files, compiler, object, reporter })
    }

    /// Writes the outputs, and gives what was built, inside its temporary folder.
    fn make(
        mut self,
        output: Option<&Path>,
        output_is_named: bool,
    ) -> Result<(Scratch, PathBuf), Failure> {
        let program = self.session.front_end(output_is_named)?;
        let generated =
            self.session.back_end(program, layout(self.files, self.compiler.jobs.is_some()))?;
        let mut outputs = self.write_c(&generated, output)?;
        let sources = self.session.compilation.paths();
        let scratch =
            Scratch::new(sources.iter().map(|path| path.file_name()).collect::<BTreeSet<_>>());
        let scratch = scratch.map_err(|error| {
            Failure::writing(
                format_args!("in the temporary folder {}", std::env::temp_dir().display()),
                &error,
            )
        })?;
        let built = self.compile(&generated, scratch.path())?;
        if let Some(output) = output {
            let contents = std::fs::read(&built.path)
                .map_err(|error| Failure::writing(output.display(), &error))?;
            outputs.add(
                output,
                contents,
                if self.object { Kind::Object } else { Kind::Executable },
            )?;
            if let Some(path) = &self.files.depfile {
                let sources = [self.session.dependencies(), built.headers].concat();
                outputs.add(path, toolchain::depfile(&[output.into()], &sources), Kind::Text)?;
            }
        }
        outputs.commit()?;
        Ok((scratch, built.path))
    }

    /// Checks every output, and writes those that `--split` and `--header` ask for: the user's own
    /// C files may include them.
    fn write_c(&self, generated: &c::Output, output: Option<&Path>) -> Result<Outputs, Failure> {
        let mut outputs = Outputs::default();
        let mut texts = Placed::new();
        if let Some(folder) = &self.files.split {
            split::prepare(folder, generated, &mut outputs)?;
            texts = place(generated, &folder.join(c::SPLIT_MAIN));
        }
        texts.extend(self.files.header.clone().map(|path| (path, generated.header.as_str())));
        let later = output.into_iter().chain(self.files.depfile.as_deref());
        let paths: Vec<_> =
            texts.iter().map(|(path, _)| path.as_path()).chain(later).map(Path::to_owned).collect();
        output::refuse_clashes(&paths, &self.session.protected())?;
        paths.iter().try_for_each(|path| output::check_place(path))?;
        texts.iter().try_for_each(|(path, text)| outputs.add(path, text, Kind::Text))?;
        outputs.place_provisionally()?;
        Ok(outputs)
    }

    fn compile(&self, generated: &c::Output, scratch: &Path) -> Result<Built, Failure> {
        let progress = Progress::start("starting the C compiler");
        let CCompiler { cc, cflags, target, jobs, .. } = self.compiler;
        let choice = Choice { command: cc.as_deref(), flags: cflags, target: target.as_ref() };
        let build = toolchain::Build {
            compiler: &Compiler::find(&choice, &self.session.compilation.options, scratch)?,
            units: self.units(generated, scratch)?,
            link_inputs: self.link_inputs(generated),
            object: self.object,
            jobs: jobs.map_or(1, usize::from),
            track_headers: self.files.depfile.is_some(),
            scratch,
        };
        let built =
            build.run(&|activity| progress.say(activity)).map_err(|error| self.explain(error))?;
        drop(progress);
        self.reporter.compiler_warnings(&built.warnings)?;
        Ok(built)
    }

    /// Writes the generated C into `scratch`, and lists it with the user's C files.
    fn units(&self, generated: &c::Output, scratch: &Path) -> Result<Vec<Unit>, Failure> {
        let CCompiler { include_folders, defines, .. } = self.compiler;
        let mut common: Vec<_> = flags("-I", include_folders).chain(flags("-D", defines)).collect();
        common.extend(flags("-I", self.files.header.as_deref().map(output::folder_of)));
        let mut texts = place(generated, &scratch.join(c::SPLIT_MAIN));
        let mut own = common.clone();
        own.extend(flags("-I", self.header_folders(&texts)));
        if self.session.compilation.options.environment == Environment::Freestanding {
            own.push("-ffreestanding".into());
        }
        for (path, text) in &texts {
            std::fs::write(path, text).map_err(|error| Failure::writing(path.display(), &error))?;
        }
        texts.retain(|(path, _)| path.extension().is_some_and(|extension| extension == "c"));
        // The longest first, so that parallel jobs end together.
        texts.sort_by_key(|(_, text)| std::cmp::Reverse(text.len()));
        let generated = texts.into_iter().map(|(path, _)| Unit { path, flags: own.clone() });
        let given = self
            .session
            .inputs
            .c_files
            .iter()
            .map(|path| Unit { path: path.clone(), flags: common.clone() });
        Ok(generated.chain(given).collect())
    }

    /// An extern's header may lie beside an input or in the current folder. A folder is searched
    /// only if it holds one, so that its other files cannot hide the system's headers.
    fn header_folders(&self, texts: &Placed) -> BTreeSet<PathBuf> {
        let lines = texts.iter().flat_map(|(_, text)| text.lines());
        let headers: BTreeSet<_> =
            lines.filter_map(|line| line.strip_prefix("#include \"")?.split('"').next()).collect();
        let inputs = self.session.dependencies();
        let folders: BTreeSet<_> =
            inputs.iter().map(|path| output::folder_of(path)).chain([Path::new(".")]).collect();
        let holds_one = |folder: &&Path| headers.iter().any(|header| folder.join(header).is_file());
        folders.into_iter().filter(holds_one).map(Path::to_owned).collect()
    }

    fn link_inputs(&self, generated: &c::Output) -> Vec<OsString> {
        let mut inputs: Vec<_> = self.session.inputs.linked.iter().map(OsString::from).collect();
        if !self.object {
            inputs.extend(flags("-L", &self.compiler.library_folders));
            inputs.extend(flags("-l", &self.compiler.libraries));
            // The generated `main` runs the program on a thread, for the sake of a large stack.
            let has_main = self.session.compilation.options.environment == Environment::Program;
            inputs.extend((has_main && cfg!(unix)).then(|| "-pthread".into()));
            inputs.extend(generated.needs_libm.then(|| "-lm".into()));
        }
        inputs
    }

    fn explain(&self, mut error: toolchain::Error) -> toolchain::Error {
        let environment = self.session.compilation.options.environment;
        let bare_metal = self.compiler.target.as_ref().is_some_and(Target::is_bare_metal);
        if bare_metal && environment != Environment::Freestanding {
            error.diagnostic.hint =
                Some("a target with no operating system needs --freestanding".into());
        } else if environment != Environment::Program
            && !self.object
            && self.session.inputs.native().count() == 0
        {
            error.diagnostic.hint = Some("this C has no `main`: give a C file that has one, or make an object file with `m2c build -c`".into());
        }
        error
    }
}

fn flags(
    option: &str,
    values: impl IntoIterator<Item: AsRef<std::ffi::OsStr>>,
) -> impl Iterator<Item = OsString> {
    values.into_iter().map(move |value| OsString::from_iter([option.as_ref(), value.as_ref()]))
}
