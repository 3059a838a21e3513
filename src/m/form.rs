//! The special forms: their names, and how each is written.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    Fn,
    Ap,
    Def,
    Defs,
    Macro,
    MacroOfAll,
    Symbol,
    Impure,
    Extern,
    Export,
    If,
    Cond,
    And,
    Or,
    Let,
    Letrec,
    Defn,
    List,
    Do,
    Quote,
    Data,
    Match,
    Inline,
    Inert,
    Process,
}

/// Who can use a form without `std.`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Tier {
    Language,
    /// Not under `--no-prelude`.
    Prelude,
    /// Only the prelude's own text.
    Bundled,
}

const FORMS: [(Form, &str, Tier, &str); 25] = [
    (Form::Fn, "fn", Tier::Language, "(fn x body) or (fn [x y] body)"),
    (Form::Ap, "ap", Tier::Language, "(ap function argument…)"),
    (Form::Def, "def", Tier::Language, "(def name value)"),
    (Form::Defs, "defs", Tier::Language, "(defs definition…)"),
    (Form::Macro, "macro", Tier::Language, "(macro name function)"),
    (Form::MacroOfAll, "macro*", Tier::Language, "(macro* name function)"),
    (Form::Symbol, "symbol", Tier::Language, "(symbol name)"),
    (Form::Impure, "impure", Tier::Language, "(impure value)"),
    (
        Form::Extern,
        "extern",
        Tier::Language,
        "(extern name \"c_name\" [type…] result \"header.h\")",
    ),
    (Form::Export, "export", Tier::Language, "(export name \"c_name\" [type…] result)"),
    (Form::If, "if", Tier::Prelude, "(if condition then else)"),
    (Form::Cond, "cond", Tier::Prelude, "(cond [condition value]… [else value])"),
    (Form::And, "and", Tier::Prelude, "(and condition…)"),
    (Form::Or, "or", Tier::Prelude, "(or condition…)"),
    (Form::Let, "let", Tier::Prelude, "(let [name value name value…] body)"),
    (Form::Letrec, "letrec", Tier::Prelude, "(letrec [name (fn …) name (fn …)…] body)"),
    (Form::Defn, "defn", Tier::Prelude, "(defn name [parameter…] body)"),
    (Form::List, "list", Tier::Prelude, "(list item…)"),
    (Form::Do, "do", Tier::Prelude, "(do [name process] process…)"),
    (Form::Quote, "quote", Tier::Prelude, "(quote expression)"),
    (Form::Data, "data", Tier::Prelude, "(data type constant (constructor field…)…)"),
    (Form::Match, "match", Tier::Prelude, "(match value [pattern body]…)"),
    (Form::Inline, "%inline", Tier::Bundled, "(%inline name [parameter…] body)"),
    (Form::Inert, "%inert", Tier::Bundled, "(%inert type constant (constructor field…)…)"),
    (Form::Process, "%process", Tier::Bundled, "(%process effects)"),
];

impl Form {
    pub fn named(name: &str) -> Option<Form> {
        FORMS.iter().find(|entry| entry.1 == name).map(|entry| entry.0)
    }

    pub fn all() -> impl Iterator<Item = Form> {
        FORMS.iter().map(|entry| entry.0)
    }

    pub fn name(self) -> &'static str {
        FORMS[self as usize].1
    }

    pub fn tier(self) -> Tier {
        FORMS[self as usize].2
    }

    pub fn usage(self) -> &'static str {
        FORMS[self as usize].3
    }

    /// Whether at top level it defines names rather than stands for a value to print.
    pub fn declares(self) -> bool {
        use Form::*;
        matches!(self, Def | Defs | Macro | MacroOfAll | Defn | Data | Extern | Inline | Inert)
    }
}
