//! Writes a program's tags, and the tables of runtime-c/shape.h that describe them.

use crate::c::Layout;
use crate::ir::MOST_ARGUMENTS;

/// A tag that is not built in.
#[derive(Clone, Debug)]
pub struct Shape {
    /// Its enumerator.
    pub tag: String,
    pub fields: usize,
    pub kind: ShapeKind,
}

/// An `entry` is the name of a C function, which the tables declare.
#[derive(Clone, Debug)]
pub enum ShapeKind {
    Selector { arms: u32, index: u32 },
    Data { name: String, arms: u32, index: u32 },
    Closure { arity: u32, entry: Option<String> },
    Process { entry: Option<String> },
}

impl Shape {
    /// With how many arguments it takes after the closure.
    pub(super) fn entry(&self) -> Option<(&str, usize)> {
        match &self.kind {
            ShapeKind::Closure { arity, entry } => {
                Some((entry.as_deref()?, MOST_ARGUMENTS.min(*arity as usize)))
            }
            ShapeKind::Process { entry } => Some((entry.as_deref()?, 0)),
            _ => None,
        }
    }
}

struct Column {
    name: &'static str,
    item_type: &'static str,
    /// The macro that holds the built-in tags' rows, then whatever else its text uses.
    needs: &'static [&'static str],
    row: fn(&Shape) -> String,
}

const COLUMNS: &[Column] = &[
    Column {
        name: "m2c_field_counts",
        item_type: "const m2c_half",
        needs: &["M2C_BUILT_IN_FIELD_COUNTS", "m2c_half", "M2C_FLASH"],
        row: |shape| shape.fields.to_string(),
    },
    Column {
        name: "m2c_kinds",
        item_type: "const unsigned char",
        needs: &["M2C_BUILT_IN_KINDS", "M2C_KIND_DATA", "M2C_FLASH"],
        row: |shape| match shape.kind {
            ShapeKind::Selector { .. } => "M2C_KIND_SELECTOR".into(),
            ShapeKind::Data { .. } => "M2C_KIND_DATA".into(),
            ShapeKind::Closure { arity, .. } => MOST_ARGUMENTS.min(arity as usize).to_string(),
            ShapeKind::Process { .. } => "M2C_KIND_PROCESS".into(),
        },
    },
    Column {
        name: "m2c_arities",
        item_type: "const m2c_half",
        needs: &["M2C_BUILT_IN_ARITIES", "m2c_half", "M2C_FLASH"],
        row: |shape| match shape.kind {
            ShapeKind::Selector { arms, .. } | ShapeKind::Data { arms, .. } => arms.to_string(),
            ShapeKind::Closure { arity, .. } => arity.to_string(),
            ShapeKind::Process { .. } => "0".into(),
        },
    },
    Column {
        name: "m2c_choices",
        item_type: "const m2c_half",
        needs: &["M2C_BUILT_IN_CHOICES", "m2c_half", "M2C_FLASH"],
        row: |shape| match shape.kind {
            ShapeKind::Selector { index, .. } | ShapeKind::Data { index, .. } => index.to_string(),
            _ => "0".into(),
        },
    },
    Column {
        name: "m2c_entries",
        item_type: "const m2c_entry",
        needs: &["M2C_BUILT_IN_NULLS", "m2c_entry", "m2c_value", "M2C_FLASH"],
        row: |shape| shape.entry().map_or("0".into(), |(entry, _)| format!("(m2c_entry){entry}")),
    },
    Column {
        name: "m2c_names",
        item_type: "const char *const",
        needs: &["M2C_BUILT_IN_NULLS", "M2C_STRING_AT", "M2C_FLASH"],
        row: |shape| match shape.kind {
            ShapeKind::Data { .. } => format!("M2C_STRING_AT(m2c_name_of_{})", shape.tag),
            _ => "0".into(),
        },
    },
];

/// The runtime's names that a table's text uses; none if `name` is no table.
pub fn needs(name: &str) -> &[&'static str] {
    COLUMNS.iter().find(|column| column.name == name).map_or(&[], |column| column.needs)
}

pub fn tags(shapes: &[Shape]) -> String {
    if shapes.is_empty() {
        return String::new();
    }
    let rows: String = shapes.iter().map(|shape| format!("    {},\n", shape.tag)).collect();
    format!("enum {{\n    M2C_LAST_BUILT_IN_TAG = M2C_FIRST_PROGRAM_TAG - 1,\n{rows}}};\n\n")
}

pub fn tables(shapes: &[Shape], layout: Layout, is_wanted: impl Fn(&str) -> bool) -> String {
    let mut text = String::new();
    for column in COLUMNS.iter().filter(|column| is_wanted(column.name)) {
        let before: String = match column.name {
            // The header of a split program declares its entries.
            "m2c_entries" if layout != Layout::Split => shapes.iter().filter_map(entry).collect(),
            "m2c_names" => shapes.iter().filter_map(name).collect(),
            _ => String::new(),
        };
        let linkage = if layout == Layout::Single { "static M2C_UNUSED " } else { "" };
        let Column { name, item_type, needs, row } = column;
        text += &format!("{before}{linkage}{item_type} {name}[] M2C_FLASH = {{\n");
        text += &format!("    {},\n", needs[0]);
        for shape in shapes {
            let row = row(shape);
            let is_named = row.starts_with('(') || row.ends_with(')');
            let label = if is_named { String::new() } else { format!(" /* {} */", shape.tag) };
            text += &format!("    {row},{label}\n");
        }
        text += "};\n\n";
    }
    text
}

fn entry(shape: &Shape) -> Option<String> {
    let (entry, arguments) = shape.entry()?;
    let parameters = vec!["m2c_value"; arguments + 1].join(", ");
    let head = format!("static m2c_value {entry}(");
    let gap = if head.len() + parameters.len() + ");".len() > 100 { "\n    " } else { "" };
    Some(format!("{head}{gap}{parameters});\n"))
}

fn name(shape: &Shape) -> Option<String> {
    let ShapeKind::Data { name, .. } = &shape.kind else { return None };
    let head = format!("static const char m2c_name_of_{}[] M2C_FLASH =", shape.tag);
    // A question mark could start a trigraph, and a long literal is not portable.
    let is_plain = |byte: u8| matches!(byte, b' '..=b'~') && !b"\"\\?".contains(&byte);
    if name.len() <= 80 && name.bytes().all(is_plain) {
        let gap = if head.len() + name.len() + " \"\";".len() > 100 { "\n    " } else { " " };
        return Some(format!("{head}{gap}\"{name}\";\n"));
    }
    let character = |&byte: &u8| match is_plain(byte) && byte != b'\'' {
        true => format!("'{}',", byte as char),
        false => format!("'\\{byte:o}',"),
    };
    let line = |bytes: &[u8]| bytes.iter().map(character).collect::<Vec<_>>().join(" ");
    let lines: String = name.as_bytes().chunks(12).map(|b| format!("    {}\n", line(b))).collect();
    Some(format!("{head} {{\n{lines}    0,\n}};\n"))
}
