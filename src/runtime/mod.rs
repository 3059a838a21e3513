//! The C runtime of runtime-c/, cut down to what one program uses.
//!
//! runtime-c/README.md says how its files must be written for that.

mod conditions;
mod parts;
mod prefix;
mod sources;
mod tables;

pub use prefix::apply_prefix;
pub use tables::{Shape, ShapeKind};

use crate::c::{File, Layout};
use crate::options::{Environment, Integers, Options};
use conditions::Conditions;
use parts::{Names, Part};
use sources::Source;

/// Nothing in it has been given the prefix yet, but for the names of files.
pub struct Runtime {
    /// Starts the program's file, or the header that its files share. It declares the tags.
    pub opening: String,
    /// Goes once into the main file, anywhere after `opening`. Empty under `Layout::Single`.
    pub tables: String,
    /// The runtime's own header and source, unless the layout is `Layout::Single`.
    pub files: Vec<File>,
    pub needs_libm: bool,
}

/// `program` is all the C that was generated, and `shapes` are its tags in the order wanted.
pub fn emit(program: &[&str], shapes: &[Shape], options: &Options, layout: Layout) -> Runtime {
    let separate = layout != Layout::Single;
    let mut roots: Names = program.iter().flat_map(|text| parts::names(text)).collect();
    let needs_libm = options.environment != Environment::Freestanding
        && ["m2c_real_sqrt", "m2c_real_pow"].iter().any(|name| roots.contains(name));
    roots.extend(public_functions(options.environment));
    roots.insert("M2C_FIRST_PROGRAM_TAG");
    if shapes.iter().any(|shape| shape.entry().is_some()) {
        // Nothing else may mention an entry, and C warns of an unused function.
        roots.insert("m2c_entries");
    }
    // Apart from its program, a hosted runtime is whole: the same file whatever the program is.
    let whole = separate && options.environment != Environment::Freestanding;
    let parts = select(&roots, options, separate, whole);
    let reached: Names = parts.iter().flat_map(|part| parts::names(&part.text)).collect();
    let wanted = |name: &str| reached.contains(name) || roots.contains(name);
    let tags = tables::tags(shapes);
    let tables = tables::tables(shapes, layout, wanted);
    let text = |files: &[Source]| {
        let within = |part: &&Part| files.iter().any(|file| file.name == part.file);
        parts.iter().filter(within).map(|part| format!("{}\n", part.text)).collect::<String>()
    };
    let (basics, headers) = (text(sources::BASICS), text(sources::HEADERS));
    let bodies = text(sources::BODIES);
    if !separate {
        let opening = [basics, tags, tables, headers, bodies].concat();
        return Runtime { opening, tables: String::new(), files: Vec::new(), needs_libm };
    }
    let stem = format!("{}runtime", options.prefix.as_deref().unwrap_or("m2c_"));
    let include = format!("#include \"{stem}.h\"\n\n");
    let guard = "#ifndef M2C_RUNTIME_H\n#define M2C_RUNTIME_H\n\n";
    let header = format!("{NOTICE}{guard}{basics}{headers}#endif\n");
    let source = format!("{NOTICE}#define M2C_RUNTIME_SOURCE\n{include}{}\n", bodies.trim_end());
    let files = vec![
        File { name: format!("{stem}.h"), text: header },
        File { name: format!("{stem}.c"), text: source },
    ];
    Runtime { opening: include + &tags, tables, files, needs_libm }
}

const NOTICE: &str = "/* The m2c runtime. Generated: do not edit. */\n";

/// What hand-written C may call, whether or not the program does.
fn public_functions(environment: Environment) -> &'static [&'static str] {
    match environment {
        Environment::Program => &[],
        Environment::Library => &["m2c_limit_stack"],
        Environment::Freestanding => {
            &["m2c_init", "m2c_limit_stack", "m2c_heap_used", "m2c_heap_peak"]
        }
    }
}

/// The parts that `roots` reach. Reaching a name can switch on code that tests `M2C_USES` of it,
/// which can reach more; so this repeats until nothing more is switched on.
fn select(roots: &Names, options: &Options, separate: bool, whole: bool) -> Vec<Part> {
    let mut conditions = Conditions::new(&[
        ("M2C_FREESTANDING", options.environment == Environment::Freestanding),
        ("M2C_LIBRARY", options.environment == Environment::Library),
        ("M2C_SMALL_INTEGERS", options.integers == Integers::Small),
        ("M2C_STATS", options.stats),
        ("M2C_SEPARATE", separate),
    ]);
    loop {
        let mut all = Vec::new();
        for source in [sources::BASICS, sources::HEADERS, sources::BODIES].concat() {
            all.extend(parts::split(source.name, &conditions.resolve(source.text)));
        }
        let kept = if whole { all } else { parts::reach(all, roots, tables::needs) };
        let mut reached: Names = kept.iter().flat_map(|part| parts::names(&part.text)).collect();
        reached.extend(roots);
        if !conditions.switch_on(|name| whole || reached.contains(name)) {
            return kept;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::process::Command;

    #[test]
    fn the_embedded_files_are_those_that_c_includes() {
        let c =
            [include_str!("../../runtime-c/runtime.h"), include_str!("../../runtime-c/runtime.c")];
        let included = c.iter().flat_map(|text| text.split('"').skip(1).step_by(2));
        let included: Vec<_> =
            included.filter(|name| !["options.h", "runtime.h"].contains(name)).collect();
        let embedded = [sources::BASICS, sources::HEADERS, sources::BODIES].concat();
        assert_eq!(included, embedded.iter().map(|source| source.name).collect::<Vec<_>>());
    }

    /// A part that leans on an include or a helper of some other part fails when emitted alone.
    #[test]
    fn each_function_compiles_with_only_what_it_reaches() {
        let lines = sources::HEADERS.iter().flat_map(|source| source.text.lines());
        let prototypes = lines.filter(|line| line.starts_with("M2C_API"));
        let functions: Names = prototypes.filter_map(parts::function_name).collect();
        assert!(functions.len() > 50);
        let folder = tempfile::tempdir().unwrap();
        let mut compile = Command::new("cc");
        compile.args(["-std=c99", "-pedantic", "-Wall", "-Wextra", "-Werror", "-S"]);
        let bare = Options {
            environment: Environment::Freestanding,
            integers: Integers::Small,
            ..Options::default()
        };
        for (place, options) in [("hosted", Options::default()), ("bare", bare)] {
            for function in &functions {
                let file = folder.path().join(format!("{place}-{function}.c"));
                let runtime = emit(&[function], &[], &options, Layout::Single);
                std::fs::write(&file, runtime.opening).unwrap();
                compile.arg(file);
            }
        }
        let output = compile.current_dir(&folder).output().unwrap();
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    }
}
