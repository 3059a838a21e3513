//! Builds and runs firmware with the Makefile of examples/firmware.

use crate::support::{Folder, Job, M2C, Outcome, have, root};
use std::path::{Path, PathBuf};

pub struct Board {
    pub name: &'static str,
    /// The compiler and the emulator, each with its Debian packages.
    tools: [(&'static str, &'static str); 2],
    /// A heap that leaves a fair share of the RAM to the stack.
    pub roomy_heap: usize,
}

pub const CORTEX_M0: Board = Board {
    name: "cortex-m0",
    tools: [("arm-none-eabi-gcc", "gcc-arm-none-eabi"), ("qemu-system-arm", "qemu-system-arm")],
    roomy_heap: 10 << 10,
};

pub const RV32: Board = Board {
    name: "rv32imac",
    tools: [
        ("riscv64-unknown-elf-gcc", "gcc-riscv64-unknown-elf"),
        ("qemu-system-riscv32", "qemu-system-misc"),
    ],
    roomy_heap: 2 << 20,
};

pub const ATMEGA: Board = Board {
    name: "atmega328p",
    tools: [("avr-gcc", "gcc-avr avr-libc"), ("simavr", "simavr")],
    roomy_heap: 1024,
};

/// Those whose tools are installed.
pub fn boards() -> Vec<&'static Board> {
    [&CORTEX_M0, &RV32, &ATMEGA].into_iter().filter(|board| board.is_there()).collect()
}

pub fn firmware_folder() -> PathBuf {
    root().join("examples/firmware")
}

impl Board {
    pub fn is_there(&self) -> bool {
        self.tools.iter().all(|(tool, packages)| have(tool, packages))
    }

    /// Nothing is built until the image is run or measured.
    pub fn image(&'static self) -> Image {
        let folder = Folder::new();
        folder.copy(&firmware_folder().join("Makefile"), "Makefile");
        folder.copy(&firmware_folder().join("boards"), "boards");
        Image { board: self, folder, settings: Vec::new() }
    }
}

pub struct Image {
    board: &'static Board,
    folder: Folder,
    settings: Vec<String>,
}

impl Image {
    /// Sets a variable of the Makefile.
    pub fn set(mut self, variable: &str, value: impl std::fmt::Display) -> Image {
        self.settings.push(format!("{variable}={value}"));
        self
    }

    /// Writes a file, and sets a variable to its name.
    pub fn file(self, variable: &str, name: &str, contents: impl AsRef<[u8]>) -> Image {
        self.folder.write(name, contents);
        self.set(variable, name)
    }

    /// Copies a file or folder, and gives its name there.
    pub fn copy(&self, path: &Path) -> String {
        let name = path.file_name().unwrap().to_str().unwrap();
        self.folder.copy(path, name);
        name.to_owned()
    }

    pub fn make(&self, target: &str) -> Outcome {
        let board = format!("BOARD={}", self.board.name);
        let job = self.folder.command("make").args(["-s", "BUILD=build", &board, target]);
        job.args(&self.settings).env("M2C", M2C).run()
    }

    pub fn run(&self) -> Outcome {
        self.make("image").success();
        let emulator = Job::new(firmware_folder().join("boards/emulate"));
        emulator.arg(self.board.name).arg(self.folder.join("build/image.elf")).run()
    }

    /// Flash, and static RAM besides the heap.
    pub fn size(&self) -> (usize, usize) {
        let line = self.make("size").success().stdout;
        let (flash, ram) = line.trim().strip_prefix("flash=").unwrap().split_once(" ram=").unwrap();
        (flash.parse().unwrap(), ram.parse().unwrap())
    }
}
