//! The `m2c` command.

/// With glibc's allocator, time grows faster than the program does, as the heap fragments.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> std::process::ExitCode {
    m2c::command_line()
}
