use std::{env, error::Error, fs, path::PathBuf};

fn main() -> Result<(), Box<dyn Error>> {
    let sources = ["rules/dice.m", "rules/score.m"].map(m2c::Source::file);
    let mut options = m2c::Options::default();
    options.environment = m2c::Environment::Library;
    let compiled = m2c::compile(&sources, &options)?;

    for path in &compiled.dependencies {
        println!("cargo::rerun-if-changed={}", path.display());
    }
    for warning in &compiled.warnings {
        println!("cargo::warning={}", warning.message);
    }
    let c_file = PathBuf::from(env::var("OUT_DIR")?).join("scoring.c");
    fs::write(&c_file, compiled.c)?;
    cc::Build::new().file(c_file).compile("scoring");
    Ok(())
}
