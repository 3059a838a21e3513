//! The settings that change what a compilation means or writes.

/// How hard m2c, and then the C compiler, optimise.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Optimisation {
    /// `-O0`: only the passes that C needs.
    None,
    /// `-O2`
    #[default]
    Speed,
    /// `-Os`
    Size,
}

/// The range of integers.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Integers {
    /// Unbounded.
    #[default]
    Big,
    /// A pointer's width less one bit; anything past that is a run-time error.
    Small,
}

/// What surrounds the generated C.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Environment {
    /// A program with its own `main`.
    #[default]
    Program,
    /// `--library`: no `main`, but a C library.
    Library,
    /// `--freestanding`: neither.
    Freestanding,
}

/// Settings for one compilation. Start from `Options::default()`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    pub optimisation: Optimisation,
    pub integers: Integers,
    pub environment: Environment,
    /// Whether prelude names are there without `std.`.
    pub prelude: bool,
    /// `-g`: `#line` directives, and file and line in run-time errors.
    pub debug: bool,
    /// `--stats`: the program ends by reporting its allocations.
    pub stats: bool,
    /// Replaces `m2c_` in every external name and macro.
    pub prefix: Option<String>,
}

impl Default for Options {
    fn default() -> Self {
        Options {
            optimisation: Optimisation::default(),
            integers: Integers::default(),
            environment: Environment::default(),
            prelude: true,
            debug: false,
            stats: false,
            prefix: None,
        }
    }
}
