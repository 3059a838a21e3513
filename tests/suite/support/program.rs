//! The test programs in tests/programs/AREA/.
//!
//! A program is `NAME.m`, `NAME.pf`, `NAME.vc` or a folder `NAME/`. Beside it are `NAME.out` (its
//! exact standard output) and, if it needs them, `NAME.err` (each line must occur in standard
//! error), `NAME.status`, `NAME.in`, and `NAME.args` and `NAME.flags` (one a line).

use super::{Folder, Job, Outcome, entries, root};
use std::path::{Path, PathBuf};

pub struct Program {
    /// `AREA/NAME`
    pub name: String,
    /// The source file, or the folder of them.
    pub path: PathBuf,
    pub flags: Vec<String>,
    pub arguments: Vec<String>,
    pub stdin: Vec<u8>,
    pub stdout: String,
    pub errors: Vec<String>,
    pub status: i32,
}

/// All of them, or those whose name holds the text of `M2C_ONLY`.
pub fn programs() -> Vec<Program> {
    let only = std::env::var("M2C_ONLY").unwrap_or_default();
    let is_source = |path: &PathBuf| {
        path.is_dir() || path.extension().is_some_and(|e| e == "m" || e == "pf" || e == "vc")
    };
    let areas = entries(&root().join("tests/programs"));
    let paths = areas.iter().filter(|area| area.is_dir()).flat_map(|area| entries(area));
    let programs: Vec<_> =
        paths.filter(is_source).map(Program::read).filter(|p| p.name.contains(&only)).collect();
    assert!(!programs.is_empty(), "no test program matches M2C_ONLY={only}");
    programs
}

impl Program {
    fn read(path: PathBuf) -> Program {
        let beside = |extension| std::fs::read(path.with_extension(extension)).ok();
        let text = |extension| beside(extension).map(|bytes| String::from_utf8(bytes).unwrap());
        let lines =
            |extension| text(extension).unwrap_or_default().lines().map(From::from).collect();
        let stem = |path: &Path| path.file_stem().unwrap().to_string_lossy().into_owned();
        let name = format!("{}/{}", stem(path.parent().unwrap()), stem(&path));
        Program {
            flags: lines("flags"),
            arguments: lines("args"),
            stdin: beside("in").unwrap_or_default(),
            stdout: text("out").unwrap_or_else(|| panic!("{name} has no .out file")),
            errors: lines("err"),
            status: text("status").map_or(0, |status| status.trim().parse().unwrap()),
            name,
            path,
        }
    }

    /// `m2c COMMAND… FLAGS SOURCE`, in a folder that this copies the source to. So messages name
    /// it as `NAME.m`, and the files that it writes are gone afterwards.
    pub fn m2c(&self, folder: &Folder, command: &[&str]) -> Job {
        let source = self.path.file_name().unwrap();
        folder.copy(&self.path, source);
        folder.m2c(command).args(&self.flags).arg(source)
    }

    /// Runs it with its arguments and input. The job is its executable, or ends in `--`.
    pub fn run(&self, job: Job) -> Outcome {
        job.args(&self.arguments).stdin(self.stdin.clone()).run()
    }

    /// Requires the expected status, errors and output.
    #[track_caller]
    pub fn check(&self, outcome: Outcome) -> Outcome {
        let errors: Vec<_> = self.errors.iter().map(String::as_str).collect();
        outcome.fails(self.status, &errors).prints(&self.stdout)
    }
}
