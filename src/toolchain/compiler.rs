//! Which C compiler to run, and with what flags.
//!
//! A command that the user names is run as it is. Otherwise `which` finds a compiler, and `cc`
//! supplies the flags that its family and the target call for.

use super::Target;
use crate::diagnostic::Diagnostic;
use crate::options::{Optimisation, Options};
use std::ffi::{OsStr, OsString};
use std::path::{Path, PathBuf};
use std::process::Command;

const USUAL_NAMES: [&str; 4] = ["cc", "gcc", "clang", "tcc"];

/// A fused multiply-add would round differently from the interpreter.
const EXACT_REALS: &str = "-ffp-contract=off";

/// What the command line says. Where it is silent, the environment is asked.
pub struct Choice<'a> {
    pub command: Option<&'a str>,
    pub flags: &'a [String],
    pub target: Option<&'a Target>,
}

pub struct Compiler {
    program: PathBuf,
    arguments: Vec<OsString>,
    /// These come after the objects, where a linker wants its libraries.
    libraries: Vec<OsString>,
}

impl Compiler {
    /// `cc` may write a file into `scratch`, to ask the compiler what family it is of.
    pub fn find(
        choice: &Choice,
        options: &Options,
        scratch: &Path,
    ) -> Result<Compiler, Diagnostic> {
        // `$CC` is the host's compiler, so it does not stand in for a cross compiler.
        let from_environment = variable("CC").filter(|_| choice.target.is_none());
        let named = choice.command.map(|command| ("--cc", command));
        let (program, mut arguments) =
            match named.or(from_environment.as_deref().map(|command| ("CC", command))) {
                Some((origin, command)) => named_compiler(origin, command, choice.target, options)?,
                None => found_compiler(choice.target, options, scratch)?,
            };
        arguments.push(EXACT_REALS.into());
        let flags = match choice.flags {
            [] => words("CFLAGS", &variable("CFLAGS").unwrap_or_default())?,
            flags => words("--cflags", &flags.join(" "))?,
        };
        let is_library =
            |flag: &OsString| flag.len() > 2 && flag.as_encoded_bytes().starts_with(b"-l");
        let (mut libraries, flags): (Vec<_>, Vec<_>) = flags.into_iter().partition(is_library);
        arguments.extend(flags);
        libraries.extend(words("LDFLAGS", &variable("LDFLAGS").unwrap_or_default())?);
        Ok(Compiler { program, arguments, libraries })
    }

    pub fn command(&self) -> Command {
        let mut command = Command::new(&self.program);
        command.args(&self.arguments);
        command
    }

    pub fn link_command(&self, inputs: impl Iterator<Item = OsString>) -> Command {
        let mut command = self.command();
        // After `-x c++`, objects would be read as source.
        if self.arguments.iter().any(|flag| flag.as_encoded_bytes().starts_with(b"-x")) {
            command.args(["-x", "none"]);
        }
        command.args(inputs).args(&self.libraries);
        command
    }
}

type Invocation = (PathBuf, Vec<OsString>);

fn named_compiler(
    origin: &str,
    command: &str,
    target: Option<&Target>,
    options: &Options,
) -> Result<Invocation, Diagnostic> {
    let mut arguments = split_command(origin, command.trim())?;
    let name =
        PathBuf::from(if arguments.is_empty() { OsString::new() } else { arguments.remove(0) });
    let program = which::which(&name).map_err(|_| unusable(origin, &name))?;
    if let Some(target) = target {
        let is_clang = |word: &OsStr| {
            Path::new(word)
                .file_name()
                .is_some_and(|name| name.to_string_lossy().starts_with("clang"))
        };
        if is_clang(name.as_os_str()) || arguments.iter().any(|word| is_clang(word)) {
            arguments.push(format!("--target={}", target.clang_triple()).into());
        }
        arguments.extend(target.flags.iter().map(OsString::from));
    }
    arguments.extend(plain_flags(options));
    Ok((program, arguments))
}

/// Splits as a shell would, except that the path of a file may hold spaces without quotes.
fn split_command(origin: &str, command: &str) -> Result<Vec<OsString>, Diagnostic> {
    let ends =
        std::iter::once(command.len()).chain(command.rmatch_indices(' ').map(|(end, _)| end));
    let is_path = |&end: &usize| {
        let path = Path::new(&command[..end]);
        path.is_file() || (end == command.len() && path.is_dir())
    };
    match ends.into_iter().find(is_path) {
        Some(end) => Ok([vec![command[..end].into()], words(origin, &command[end..])?].concat()),
        None => words(origin, command),
    }
}

fn unusable(origin: &str, name: &Path) -> Diagnostic {
    let shown = name.display();
    if name.is_dir() {
        let message = format!("{origin} names the folder {shown}, not a C compiler");
        let inside = [name.into(), name.join("bin")]
            .into_iter()
            .flat_map(|folder: PathBuf| USUAL_NAMES.map(|name| folder.join(name)));
        let example = inside.into_iter().find(|path| path.is_file()).unwrap_or(name.join("gcc"));
        return Diagnostic::error(None, message)
            .with_hint(format!("name the program itself, such as {}", example.display()));
    }
    let fault = if name.is_file() { "is not executable" } else { "was not found" };
    let message = format!("the C compiler `{shown}`, named by {origin}, {fault}");
    let known =
        ["gcc", "g++", "clang", "tcc", "ccache", "distcc"].into_iter().find(|known| name == *known);
    let install = known.map_or("install it".into(), |package| {
        format!("install it (Debian: apt install {package})")
    });
    Diagnostic::error(None, message)
        .with_hint(format!("{install}, or leave {origin} out to have m2c look for one"))
}

fn found_compiler(
    target: Option<&Target>,
    options: &Options,
    scratch: &Path,
) -> Result<Invocation, Diagnostic> {
    let (program, triple) = match target.filter(|target| !target.is_host()) {
        Some(target) => (target.find_compiler()?, target.rust_triple.clone()),
        None => (host_compiler()?, Target::host_triple()),
    };
    let from_cc = triple.and_then(|triple| flags_from_cc(&program, &triple, options, scratch));
    let mut arguments = from_cc.unwrap_or_else(|| plain_flags(options));
    arguments.extend(target.iter().flat_map(|target| target.flags).map(OsString::from));
    Ok((program, arguments))
}

fn host_compiler() -> Result<PathBuf, Diagnostic> {
    USUAL_NAMES.iter().find_map(|name| which::which(name).ok()).ok_or_else(|| {
        Diagnostic::error(
            None,
            format!("no C compiler was found: looked for {}", USUAL_NAMES.join(", ")),
        )
        .with_hint(
            "install one (Debian: apt install gcc; macOS: xcode-select --install), or name one \
             with --cc; `m2c eval` needs none",
        )
    })
}

/// `None` if `cc` does not know the triple.
fn flags_from_cc(
    program: &Path,
    triple: &str,
    options: &Options,
    scratch: &Path,
) -> Option<Vec<OsString>> {
    let tool = cc::Build::new()
        .compiler(program)
        .target(triple)
        .host(Target::host_triple().as_deref().unwrap_or(triple))
        .opt_level_str(level(options))
        .debug(options.debug)
        .pic(false)
        .force_frame_pointer(false)
        .inherit_rustflags(false)
        .cargo_metadata(false)
        .cargo_warnings(false)
        .out_dir(scratch)
        .flag(EXACT_REALS)
        .try_get_compiler()
        .ok()?;
    // What follows our flag is from `$CFLAGS`, which `--cflags` may replace. Warnings are the
    // user's to ask for, since their own C files get these flags too.
    let command = tool.to_command();
    let own = command.get_args().take_while(|&flag| flag != EXACT_REALS);
    Some(own.filter(|&flag| flag != "-Wall" && flag != "-Wextra").map(OsString::from).collect())
}

fn plain_flags(options: &Options) -> Vec<OsString> {
    let debug = options.debug.then(|| "-g".into());
    std::iter::once(format!("-O{}", level(options)).into()).chain(debug).collect()
}

fn level(options: &Options) -> &'static str {
    match options.optimisation {
        Optimisation::None => "0",
        Optimisation::Speed => "2",
        Optimisation::Size => "s",
    }
}

/// An empty variable counts as unset.
fn variable(name: &str) -> Option<String> {
    std::env::var(name).ok().filter(|value| !value.trim().is_empty())
}

fn words(origin: &str, text: &str) -> Result<Vec<OsString>, Diagnostic> {
    let unclosed = || Diagnostic::error(None, format!("{origin} has an unclosed quote: {text}"));
    Ok(shlex::split(text).ok_or_else(unclosed)?.into_iter().map(OsString::from).collect())
}
