//! The `m2c` command.

fn main() -> std::process::ExitCode {
    m2c::command_line()
}
