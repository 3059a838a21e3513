//! The commands and their options. The comments here are the text of `--help`.

use super::report::Reporter;
use crate::compilation::check_prefix;
use crate::options::{Environment, Integers, Optimisation, Options};
use crate::source::Language;
use crate::toolchain::Target;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, Parser, Subcommand, ValueEnum, ValueHint};
use encoding_rs::Encoding;
use std::ffi::OsString;
use std::num::NonZeroUsize;
use std::path::PathBuf;

macro_rules! examples {
    ($($line:literal),+ $(,)?) => { concat!("Examples:", $("\n  ", $line),+) };
}

/// Compiles M, a postfix lambda language and Vitamin to portable C
#[derive(Parser)]
#[command(name = "m2c", version, args_override_self = true, after_help = concat!(
    examples![
        "m2c run hello.m                     compile it and run it",
        "m2c emit hello.m -o hello.c         write one self-contained C file",
        "m2c eval -e '(sum (range 1 101))'   interpret an expression",
    ],
    "\n\nExit status: 0 success, 1 a compile error, 2 wrong usage, 70 a run-time error",
))]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Subcommand)]
pub enum Command {
    /// Compile a program with the system's C compiler, and run it
    #[command(after_help = examples![
        "m2c run hello.m",
        "m2c run src/ -- input.txt --verbose",
        "m2c run game.m board.c -lm",
    ])]
    Run(Run),
    /// Compile a program to an executable or an object file
    #[command(after_help = examples![
        "m2c build hello.m -o hello",
        "m2c build src/ -o app -j 8 --cc 'ccache gcc'",
        "m2c build blink.m -c -Os --freestanding --ints small --target cortex-m0",
    ])]
    Build(Build),
    /// Write a program as C
    #[command(after_help = examples![
        "m2c emit hello.m -o hello.c",
        "m2c emit score.m --library -o score.c --header score.h",
        "m2c emit hello.m --check hello.c",
    ])]
    Emit(Emit),
    /// Interpret a program
    #[command(after_help = examples![
        "m2c eval hello.m",
        "m2c eval lists.m -e '(map inc [1 2 3])'",
        "m2c eval --lang postfix -e '6 7 *;'",
    ])]
    Eval(Eval),
    /// Report a program's errors and warnings
    #[command(after_help = examples!["m2c check src/", "m2c check main.vc --message-format json"])]
    Check(Program),
    /// Print a program in M after macro expansion
    #[command(after_help = examples!["m2c expand macros.m"])]
    Expand(Program),
    /// Evaluate what you type
    #[command(after_help = examples!["m2c repl", "m2c repl lists.m", "m2c repl --lang vitamin"])]
    Repl(Repl),
    /// Lay out M files in the standard way
    #[command(after_help = examples!["m2c fmt src/", "m2c fmt --check src/", "m2c fmt - < messy.m"])]
    Fmt(Fmt),
    /// Serve an editor, by the Language Server Protocol on standard input and output
    #[command(after_help = examples!["m2c lsp", "m2c lsp src/ lib/"])]
    Lsp(Lsp),
    /// Print a completion script for a shell
    #[command(after_help = examples![
        "m2c completions bash > ~/.local/share/bash-completion/completions/m2c",
        "m2c completions fish > ~/.config/fish/completions/m2c.fish",
    ])]
    Completions {
        /// The shell that is to read it
        shell: clap_complete::Shell,
    },
}

impl Command {
    pub fn reporter(&self) -> Reporter {
        match self {
            Command::Check(program) => Reporter::new(program.message_format).json_on_stdout(),
            Command::Run(Run { program, .. })
            | Command::Build(Build { program, .. })
            | Command::Emit(Emit { program, .. })
            | Command::Eval(Eval { program, .. })
            | Command::Expand(program) => Reporter::new(program.message_format),
            _ => Reporter::new(MessageFormat::Human),
        }
    }
}

#[derive(Args)]
pub struct Run {
    #[command(flatten)]
    pub program: Program,
    /// Arguments for the program
    #[arg(last = true, value_name = "ARG")]
    pub arguments: Vec<OsString>,
    #[command(flatten)]
    pub files: Files,
    #[command(flatten)]
    pub compiler: CCompiler,
}

#[derive(Args)]
pub struct Build {
    /// Where to write it [default: named after the first input]
    #[arg(short, long, value_name = "PROGRAM")]
    pub output: Option<PathBuf>,
    /// Make an object file
    #[arg(short = 'c')]
    pub object: bool,
    #[command(flatten)]
    pub program: Program,
    #[command(flatten)]
    pub files: Files,
    #[command(flatten)]
    pub compiler: CCompiler,
}

#[derive(Args)]
pub struct Emit {
    /// Where to write it [default: standard output]
    #[arg(short, long, value_name = "FILE.c", conflicts_with = "split")]
    pub output: Option<PathBuf>,
    /// Write nothing; fail with a diff if this file differs from what would be written
    #[arg(long, value_name = "FILE.c", conflicts_with = "output")]
    pub check: Option<PathBuf>,
    /// Accepted as by `build`; the C is the same for every target
    #[arg(long, value_name = "NAME", value_parser = Target::parse, hide = true)]
    pub target: Option<Target>,
    #[command(flatten)]
    pub program: Program,
    #[command(flatten)]
    pub files: Files,
}

#[derive(Args)]
pub struct Eval {
    /// Source text, run after the inputs
    #[arg(short = 'e', long = "expression", value_name = "TEXT", allow_hyphen_values = true)]
    pub texts: Vec<String>,
    #[command(flatten)]
    pub program: Program,
    /// Arguments for the program
    #[arg(last = true, value_name = "ARG")]
    pub arguments: Vec<OsString>,
}

#[derive(Args)]
pub struct Repl {
    /// Files to load first
    #[arg(value_name = "FILE")]
    pub files: Vec<PathBuf>,
    /// The language to type [default: that of the first file, or m]
    #[arg(long, value_parser = language())]
    pub lang: Option<Language>,
    #[command(flatten)]
    pub meaning: Meaning,
    #[command(flatten)]
    pub level: Level,
}

#[derive(Args)]
pub struct Fmt {
    /// M files or folders of them, rewritten in place; `-` filters standard input
    #[arg(value_name = "INPUT", required = true)]
    pub inputs: Vec<PathBuf>,
    /// Write nothing; fail with a diff if a file would change
    #[arg(long)]
    pub check: bool,
    #[command(flatten)]
    pub reading: Reading,
}

#[derive(Args)]
pub struct Lsp {
    /// Files and folders in which to look for M definitions, besides a document's own folder
    #[arg(value_name = "INPUT")]
    pub search: Vec<PathBuf>,
    /// The only transport; some editors pass it
    #[arg(long, hide = true)]
    pub stdio: bool,
    #[command(flatten)]
    pub meaning: Meaning,
}

/// What every command that compiles takes, so that one set of flags serves them all.
#[derive(Args)]
pub struct Program {
    /// Source files (.m, .pf, .vc), folders of them, or `-` for standard input; for `run` and
    /// `build`, also .c, .o and .a files
    #[arg(value_name = "INPUT")]
    pub inputs: Vec<PathBuf>,
    #[command(flatten)]
    pub reading: Reading,
    #[command(flatten)]
    pub meaning: Meaning,
    #[command(flatten)]
    pub level: Level,
    /// Add debug information; run-time errors then give file and line
    #[arg(short = 'g')]
    pub debug: bool,
    /// Have the program end by reporting its allocations
    #[arg(long)]
    pub stats: bool,
    /// Print the program after this pass; `list` names the passes
    #[arg(long, value_name = "PASS")]
    pub dump: Option<String>,
    /// How to print errors and warnings
    #[arg(long, value_name = "FORMAT", default_value = "human")]
    pub message_format: MessageFormat,
    /// Leave out `main`
    #[arg(long, help_heading = GENERATED)]
    pub library: bool,
    /// Leave out `main`, and use no C library
    #[arg(long, help_heading = GENERATED)]
    pub freestanding: bool,
    /// Replace `m2c_` in every external name and macro
    #[arg(long, value_name = "P", value_parser = check_prefix, help_heading = GENERATED)]
    pub prefix: Option<String>,
}

impl Program {
    pub fn options(&self) -> Options {
        let environment = match (self.freestanding, self.library) {
            (true, _) => Environment::Freestanding,
            (_, true) => Environment::Library,
            _ => Environment::Program,
        };
        Options {
            optimisation: self.level.optimisation,
            environment,
            debug: self.debug,
            stats: self.stats,
            prefix: self.prefix.clone(),
            ..self.meaning.options()
        }
    }
}

#[derive(Args)]
pub struct Reading {
    /// The sources' language, whatever their extensions
    #[arg(long, value_parser = language())]
    pub lang: Option<Language>,
    /// The encoding of sources that are neither UTF-8 nor UTF-16, such as windows-1252
    #[arg(long, value_name = "LABEL", value_parser = encoding)]
    pub encoding: Option<&'static Encoding>,
}

#[derive(Args)]
pub struct Meaning {
    /// Unbounded integers, or those of a pointer's width less one bit
    #[arg(long, default_value = "big", value_parser = one_of(&[("big", Integers::Big), ("small", Integers::Small)]))]
    pub ints: Integers,
    /// Have the prelude's names only as std.NAME
    #[arg(long)]
    pub no_prelude: bool,
}

impl Meaning {
    pub fn options(&self) -> Options {
        Options { integers: self.ints, prelude: !self.no_prelude, ..Options::default() }
    }
}

#[derive(Args)]
pub struct Level {
    /// Optimise not at all (-O0), for speed (-O2) or for size (-Os)
    #[arg(short = 'O', value_name = "LEVEL", default_value = "2", value_parser = one_of(LEVELS))]
    pub optimisation: Optimisation,
}

const LEVELS: &[(&str, Optimisation)] =
    &[("0", Optimisation::None), ("2", Optimisation::Speed), ("s", Optimisation::Size)];

const GENERATED: &str = "Generated C";

#[derive(Args)]
#[command(next_help_heading = GENERATED)]
pub struct Files {
    /// Also write a header that declares the exports
    #[arg(long, value_name = "FILE.h")]
    pub header: Option<PathBuf>,
    /// Put the runtime in the program's file, or in m2c_runtime.h and m2c_runtime.c beside it
    #[arg(long, default_value = "inline")]
    pub runtime: Runtime,
    /// Write one C file for each source file, and a shared header, into this folder
    #[arg(long, value_name = "DIR", value_hint = ValueHint::DirPath)]
    pub split: Option<PathBuf>,
    /// Also write the output's dependencies, for make or ninja
    #[arg(long, value_name = "FILE")]
    pub depfile: Option<PathBuf>,
}

#[derive(Args)]
#[command(next_help_heading = "C compiler")]
pub struct CCompiler {
    /// The C compiler, with any arguments [default: $CC, or the first of cc, gcc, clang, tcc]
    #[arg(long, value_name = "COMMAND")]
    pub cc: Option<String>,
    /// More flags for it [default: $CFLAGS]
    #[arg(long, value_name = "FLAGS", allow_hyphen_values = true)]
    pub cflags: Vec<String>,
    /// Cross-compile for cortex-m0, cortex-m4, rv32imac, atmega328p, or a Rust or GNU triple
    #[arg(long, value_name = "NAME", value_parser = Target::parse)]
    pub target: Option<Target>,
    /// Split the C by source file, and compile N files at once
    #[arg(short, long, value_name = "N")]
    pub jobs: Option<NonZeroUsize>,
    /// Link with this library
    #[arg(short = 'l', value_name = "NAME")]
    pub libraries: Vec<OsString>,
    /// Look for libraries here
    #[arg(short = 'L', value_name = "DIR", value_hint = ValueHint::DirPath)]
    pub library_folders: Vec<OsString>,
    /// Look for headers here
    #[arg(short = 'I', value_name = "DIR", value_hint = ValueHint::DirPath)]
    pub include_folders: Vec<OsString>,
    /// Define a C macro
    #[arg(short = 'D', value_name = "NAME[=VALUE]")]
    pub defines: Vec<OsString>,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum MessageFormat {
    Human,
    Json,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Runtime {
    Inline,
    Separate,
}

/// Keeps clap out of the types that the library exports.
fn one_of<T: Copy + Send + Sync>(
    choices: &'static [(&'static str, T)],
) -> impl TypedValueParser<Value = T> {
    PossibleValuesParser::new(choices.iter().map(|choice| choice.0)).try_map(|name| {
        choices.iter().find(|choice| choice.0 == name).map(|choice| choice.1).ok_or("no such value")
    })
}

fn language() -> impl TypedValueParser<Value = Language> {
    one_of(&Language::NAMES)
}

/// Takes the labels that browsers do, and the spellings that Python and iconv add to them.
fn encoding(label: &str) -> Result<&'static Encoding, &'static str> {
    let label = label.to_ascii_lowercase();
    let alias = match label.as_str() {
        "cp932" => "shift_jis",
        "cp936" => "gbk",
        "cp949" => "euc-kr",
        "cp950" => "big5",
        "macroman" | "mac-roman" | "mac_roman" => "macintosh",
        other => other,
    };
    [alias.to_owned(), label.replace('_', "-"), label.replace(['-', '_'], "")]
        .iter()
        .find_map(|label| Encoding::for_label_no_replacement(label.as_bytes()))
        .ok_or("no such encoding; some are windows-1252, latin2, koi8-r, shift_jis and gbk")
}
