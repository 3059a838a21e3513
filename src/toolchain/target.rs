//! What `--target` names: a board, a Rust triple or a GNU triple.

use crate::diagnostic::{Diagnostic, nearest};
use std::env::consts::{ARCH, OS};
use std::path::PathBuf;

const SECTIONS: [&str; 2] = ["-ffunction-sections", "-fdata-sections"];

/// Name, GNU triple and flags. A section for each function lets the firmware's link drop it.
const BOARDS: [(&str, &str, &[&str]); 4] = [
    ("cortex-m0", "arm-none-eabi", &["-mcpu=cortex-m0", "-mthumb", SECTIONS[0], SECTIONS[1]]),
    ("cortex-m4", "arm-none-eabi", &["-mcpu=cortex-m4", "-mthumb", SECTIONS[0], SECTIONS[1]]),
    (
        "rv32imac",
        "riscv64-unknown-elf",
        &["-march=rv32imac", "-mabi=ilp32", SECTIONS[0], SECTIONS[1]],
    ),
    ("atmega328p", "avr", &["-mmcu=atmega328p", SECTIONS[0], SECTIONS[1]]),
];

/// Names under which one multilib compiler is shipped.
const BARE_RISC_V: [&str; 4] =
    ["riscv64-unknown-elf", "riscv32-unknown-elf", "riscv-none-elf", "riscv64-elf"];

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Target {
    name: String,
    /// What the cross compiler's name starts with.
    gnu_triple: String,
    /// If it is one, `cc` knows the flags for it.
    pub rust_triple: Option<String>,
    pub flags: &'static [&'static str],
}

impl Target {
    pub fn parse(name: &str) -> Result<Target, String> {
        let target = |gnu_triple: &str, rust_triple, flags| Target {
            name: name.into(),
            gnu_triple: gnu_triple.into(),
            rust_triple,
            flags,
        };
        if let Some(&(_, gnu_triple, flags)) = BOARDS.iter().find(|board| board.0 == name) {
            return Ok(target(gnu_triple, None, flags));
        }
        let parts: Vec<_> = name.split('-').collect();
        let is_word = |part: &&str| {
            !part.is_empty() && part.chars().all(|c| c.is_ascii_alphanumeric() || "_.".contains(c))
        };
        match parts[..] {
            ["avr"] | ["avr", "none"] => Ok(target("avr", None, &[])),
            ["riscv32", "unknown", "elf"] => Ok(target(BARE_RISC_V[0], None, BOARDS[2].2)),
            _ if parts.iter().all(is_word)
                && (parts.len() > 2 || name.ends_with("-elf") || name.starts_with("wasm")) =>
            {
                Ok(match gnu_triple_for_rust(&parts) {
                    Some(gnu_triple) => target(&gnu_triple, Some(name.into()), &[]),
                    None => target(name, None, &[]),
                })
            }
            _ => Err(unknown(name)),
        }
    }

    /// This machine's Rust triple, where it can be told from the constants.
    pub fn host_triple() -> Option<String> {
        let known = cfg!(all(target_os = "linux", target_env = "gnu"))
            && matches!(ARCH, "x86_64" | "aarch64");
        known.then(|| format!("{ARCH}-unknown-{OS}-gnu"))
    }

    pub fn is_host(&self) -> bool {
        let apple = cfg!(target_os = "macos") && self.name == format!("{ARCH}-apple-darwin");
        apple || (self.rust_triple.is_some() && self.rust_triple == Target::host_triple())
    }

    pub fn is_bare_metal(&self) -> bool {
        self.gnu_triple == "avr"
            || self.gnu_triple.contains("-none")
            || self.gnu_triple.ends_with("-elf")
    }

    pub fn clang_triple(&self) -> String {
        match self.name.as_str() {
            name if name.starts_with("rv32") || name.starts_with("riscv32") => {
                self.gnu_triple.replace("64", "32")
            }
            name if name.starts_with("thumb") || name.starts_with("armv") => name.into(),
            _ => self.gnu_triple.clone(),
        }
    }

    /// Never the host's compiler.
    pub fn find_compiler(&self) -> Result<PathBuf, Diagnostic> {
        let mut triples = vec![self.name.as_str(), &self.gnu_triple];
        if self.gnu_triple == BARE_RISC_V[0] {
            triples.extend(BARE_RISC_V);
        }
        triples.iter().find_map(|triple| which::which(format!("{triple}-gcc")).ok()).ok_or_else(
            || {
                let message = format!(
                    "no C compiler was found for {}: looked for {}-gcc",
                    self.name, self.gnu_triple
                );
                let install = self
                    .debian_packages()
                    .map_or(String::new(), |names| format!(" (Debian: apt install {names})"));
                Diagnostic::error(None, message)
                    .with_hint(format!("install it{install}, or name one with --cc, such as clang"))
            },
        )
    }

    fn debian_packages(&self) -> Option<String> {
        let triple = self.gnu_triple.replace('_', "-");
        match triple.as_str() {
            "avr" => Some("gcc-avr avr-libc".into()),
            "arm-none-eabi" | "riscv64-unknown-elf" => Some(format!("gcc-{triple}")),
            _ if triple.contains("-linux-gnu") => Some(format!("gcc-{triple}")),
            _ => triple.strip_suffix("-w64-mingw32").map(|arch| format!("gcc-mingw-w64-{arch}")),
        }
    }
}

/// `None` if the name is no Rust triple that a GNU compiler serves.
fn gnu_triple_for_rust(parts: &[&str]) -> Option<String> {
    let is_arm = |arch: &str| {
        arch.starts_with("thumbv") || arch.starts_with("armv") || arch.starts_with("armebv")
    };
    Some(match *parts {
        [arch, "none", _] if is_arm(arch) => "arm-none-eabi".into(),
        [arch, "unknown", "none", "elf"] if arch.starts_with("riscv") => BARE_RISC_V[0].into(),
        [arch, "pc", "windows", "gnu"] => format!("{arch}-w64-mingw32"),
        [arch, "unknown", "linux", abi] => {
            let arch = match arch {
                "riscv64gc" => "riscv64",
                "i586" => "i686",
                _ if is_arm(arch) => "arm",
                _ => arch,
            };
            format!("{arch}-linux-{abi}")
        }
        _ => return None,
    })
}

fn unknown(name: &str) -> String {
    let boards = BOARDS.map(|board| board.0);
    let guess =
        nearest(name, boards).map_or(String::new(), |board| format!("did you mean {board}? "));
    format!("{guess}a target is {}, or a triple such as aarch64-linux-gnu", boards.join(", "))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_lead_to_their_compiler_and_package() {
        for (name, gnu_triple, packages) in [
            ("cortex-m4", "arm-none-eabi", "gcc-arm-none-eabi"),
            ("arm-none-eabi", "arm-none-eabi", "gcc-arm-none-eabi"),
            ("thumbv7em-none-eabihf", "arm-none-eabi", "gcc-arm-none-eabi"),
            ("riscv32imc-unknown-none-elf", "riscv64-unknown-elf", "gcc-riscv64-unknown-elf"),
            ("avr-none", "avr", "gcc-avr avr-libc"),
            ("armv7-unknown-linux-gnueabihf", "arm-linux-gnueabihf", "gcc-arm-linux-gnueabihf"),
            ("riscv64gc-unknown-linux-gnu", "riscv64-linux-gnu", "gcc-riscv64-linux-gnu"),
            ("x86_64-linux-gnu", "x86_64-linux-gnu", "gcc-x86-64-linux-gnu"),
            ("x86_64-pc-windows-gnu", "x86_64-w64-mingw32", "gcc-mingw-w64-x86-64"),
        ] {
            let target = Target::parse(name).unwrap();
            assert_eq!(
                (&*target.gnu_triple, target.debian_packages().as_deref()),
                (gnu_triple, Some(packages))
            );
        }
    }

    #[test]
    fn a_misspelt_board_is_no_triple() {
        assert!(Target::parse("cortex-m9").unwrap_err().contains("did you mean cortex-m0"));
        assert!(Target::parse("../a-b-c").is_err());
    }
}
