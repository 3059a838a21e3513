//! `--prefix`.

use super::parts::name_ranges;
use crate::options::Options;

/// Replaces `m2c_` at the start of each identifier, and `M2C_` in capitals, but for the names that
/// `is_verbatim`: those that the user chose.
pub fn apply_prefix(text: String, options: &Options, is_verbatim: impl Fn(&str) -> bool) -> String {
    let Some(prefix) = &options.prefix else { return text };
    let capitals = prefix.to_ascii_uppercase();
    let mut renamed = String::with_capacity(text.len());
    let mut copied = 0;
    for name in name_ranges(&text).filter(|name| !is_verbatim(&text[name.clone()])) {
        renamed.push_str(&text[copied..name.start]);
        renamed.push_str(if text[name.start..].starts_with('m') { prefix } else { &capitals });
        copied = name.start + "m2c_".len();
    }
    renamed + &text[copied..]
}
