//! The identifiers that C, C++ and their libraries have taken.

use rustc_hash::FxHashSet;
use std::sync::LazyLock;

const KEYWORDS: &str = "alignas alignof and and_eq asm auto bitand bitor bool break case catch \
    char class co_await co_return co_yield compl concept const const_cast consteval constexpr \
    constinit continue decltype default delete do double dynamic_cast else enum explicit export \
    extern false float for friend goto if inline int long mutable namespace new noexcept not \
    not_eq nullptr operator or or_eq private protected public register reinterpret_cast requires \
    restrict return short signed sizeof static static_assert static_cast struct switch template \
    this thread_local throw true try typedef typeid typename typeof typeof_unqual union unsigned \
    using virtual void volatile while xor xor_eq";

/// Lower-case macros without parameters, of libraries and of compilers. Not even a local is safe.
const MACROS: &str = "cdecl complex d_fileno d_ino environ errno far i386 imaginary interface \
    linux math_errhandling mc68000 mips near noreturn pascal powerpc small sparc st_atime \
    st_birthtime st_ctime st_mtime stderr stdin stdout sun unix";
const MACRO_FAMILIES: &[&str] = &["sa_", "sched_", "si_", "sigev_"];

/// What the headers of ISO C and POSIX declare, with the common extensions.
const LIBRARY: &str = include_str!("libc.txt");
const LIBRARY_FAMILIES: &[&str] = &["posix_", "pthread_"];
/// Endings that make a variant of a library function, as in `sinf` and `getc_unlocked`.
const VARIANTS: &[&str] =
    &["_l", "_r", "_np", "_unlocked", "64", "f", "l", "f32", "f64", "f128", "f32x", "f64x"];

const STANDARD_HEADERS: &str = "assert complex ctype dirent errno fcntl fenv float inttypes \
    limits locale math poll pthread sched setjmp signal stdarg stdbool stddef stdint stdio \
    stdlib string strings sys/mman sys/resource sys/select sys/stat sys/time sys/types sys/wait \
    termios time unistd wchar wctype";

type Words = LazyLock<FxHashSet<&'static str>>;

pub fn is_keyword(name: &str) -> bool {
    static WORDS: Words = LazyLock::new(|| KEYWORDS.split_whitespace().collect());
    WORDS.contains(name)
}

/// Whether a local cannot have this name. Capitals are left to macros, and `_t` to types.
pub fn everywhere(name: &str) -> bool {
    static WORDS: Words = LazyLock::new(|| MACROS.split_whitespace().collect());
    is_keyword(name)
        || WORDS.contains(name)
        || name.starts_with(|first: char| first.is_ascii_uppercase())
        || name.ends_with("_t")
        || MACRO_FAMILIES.iter().any(|family| name.starts_with(family))
}

/// Whether a function cannot have this name.
pub fn at_file_scope(name: &str) -> bool {
    everywhere(name) || LIBRARY_FAMILIES.iter().any(|f| name.starts_with(f)) || in_library(name, 2)
}

fn in_library(name: &str, endings: u32) -> bool {
    static WORDS: Words = LazyLock::new(|| LIBRARY.split_whitespace().collect());
    let mut stems = VARIANTS.iter().filter_map(|ending| name.strip_suffix(ending));
    WORDS.contains(name) || endings > 0 && stems.any(|stem| in_library(stem, endings - 1))
}

/// Whether `at_file_scope` knows all that this header declares.
pub fn is_standard_header(header: &str) -> bool {
    let stem = header.strip_suffix(".h");
    STANDARD_HEADERS.split_whitespace().any(|standard| Some(standard) == stem)
}
