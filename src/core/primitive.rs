//! The one description of each primitive.
//!
//! Primitive `text-rest` is `%text-rest` in the prelude and `m2c_text_rest` in C. Under
//! `--ints small`, one that `is_arithmetic` is `m2c_small_add` and so on.

use crate::options::Integers;

/// What a primitive takes or gives. Operands are never checked.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Any,
    Integer,
    /// A C `bool` at the C function.
    Boolean,
    Text,
    /// A C `double` at the C function.
    Real,
    Cell,
    /// `Cons` cells of native integers that end in `Nil`.
    IntegerList,
    TextList,
    IntegerOrFalse,
    TextOrFalse,
    RealOrFalse,
    /// `(left message)`, or `right` of a text, a list of texts or `Shape::ID`.
    Outcome,
    /// `Shape::ID`; the C function is `void`.
    Unit,
    /// It does not return.
    Never,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Effect {
    /// May be dropped if its result is unused.
    Pure,
    /// Pure with big integers; with small ones it may fail with `integer overflow`.
    Overflows,
    /// May fail, and does nothing else.
    Fails,
    /// Reads or writes cells.
    State,
    /// Input or output that bare metal has too. Macros may not use it.
    Console,
    /// Needs an operating system. Macros may not use it.
    System,
}

macro_rules! primitives {
    ($($(#[$doc:meta])* $variant:ident $name:literal ($($operand:ident)*) $result:ident $effect:ident;)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
        pub enum Primitive {
            $($(#[$doc])* $variant,)*
        }

        impl Primitive {
            pub const ALL: &[Primitive] = &[$(Primitive::$variant,)*];

            pub fn name(self) -> &'static str {
                match self { $(Primitive::$variant => $name,)* }
            }

            pub fn operands(self) -> &'static [Kind] {
                match self { $(Primitive::$variant => &[$(Kind::$operand,)*],)* }
            }

            pub fn result(self) -> Kind {
                match self { $(Primitive::$variant => Kind::$result,)* }
            }

            pub fn effect(self) -> Effect {
                match self { $(Primitive::$variant => Effect::$effect,)* }
            }
        }
    };
}

primitives! {
    Add "add" (Integer Integer) Integer Overflows;
    Sub "sub" (Integer Integer) Integer Overflows;
    Mul "mul" (Integer Integer) Integer Overflows;
    /// Rounds down. This and the next three fail with `division by zero`.
    Div "div" (Integer Integer) Integer Fails;
    Mod "mod" (Integer Integer) Integer Fails;
    /// Rounds towards zero.
    Quot "quot" (Integer Integer) Integer Fails;
    Rem "rem" (Integer Integer) Integer Fails;
    /// Fails with `negative exponent`.
    Pow "pow" (Integer Integer) Integer Fails;
    BitAnd "bit-and" (Integer Integer) Integer Pure;
    BitOr "bit-or" (Integer Integer) Integer Pure;
    BitXor "bit-xor" (Integer Integer) Integer Pure;
    /// This and the next fail with `negative shift`.
    ShiftLeft "shift-left" (Integer Integer) Integer Fails;
    ShiftRight "shift-right" (Integer Integer) Integer Fails;
    Eq "eq" (Integer Integer) Boolean Pure;
    Ne "ne" (Integer Integer) Boolean Pure;
    Lt "lt" (Integer Integer) Boolean Pure;
    Le "le" (Integer Integer) Boolean Pure;
    Gt "gt" (Integer Integer) Boolean Pure;
    Ge "ge" (Integer Integer) Boolean Pure;

    IsInteger "is-integer" (Any) Boolean Pure;
    IsText "is-text" (Any) Boolean Pure;
    IsReal "is-real" (Any) Boolean Pure;
    IsProcess "is-process" (Any) Boolean Pure;
    /// How many more arguments a lambda waits for, partly applied or not; 0 for anything else.
    Arity "arity" (Any) Integer Pure;
    /// Whether a value is the given integer of at most 15 bits.
    Identical "identical" (Any Any) Boolean Pure;

    Show "show" (Any) Text Pure;
    /// Fails with `cannot compare functions`, on processes too. It compares fields left to right
    /// and stops at the first difference.
    Equal "equal" (Any Any) Boolean Fails;
    /// Fails with the text as its message.
    Error "error" (Text) Never Fails;

    TextIsEmpty "text-is-empty" (Text) Boolean Pure;
    /// The first code point of a text that has one.
    TextFirst "text-first" (Text) Integer Overflows;
    /// All but the first code point of a text that has one, in constant time.
    TextRest "text-rest" (Text) Text Pure;
    /// In code points.
    TextLength "text-length" (Text) Integer Overflows;
    /// Fails with `not a code point`, on surrogates too.
    TextFromList "text-from-list" (IntegerList) Text Fails;
    TextConcat "text-concat" (TextList) Text Pure;
    TextAppend "text-append" (Text Text) Text Pure;
    /// Splits the first at each occurrence of the second; at an empty one, into code points.
    TextSplit "text-split" (Text Text) TextList Pure;
    /// Whether the second occurs in the first.
    TextContains "text-contains" (Text Text) Boolean Pure;
    /// -1, 0 or 1, by code points.
    TextCompare "text-compare" (Text Text) Integer Pure;
    /// Reads an optional `-` or `+` and decimal digits, and nothing else.
    ParseInteger "parse-integer" (Text) IntegerOrFalse Overflows;

    RealAdd "real-add" (Real Real) Real Pure;
    RealSub "real-sub" (Real Real) Real Pure;
    RealMul "real-mul" (Real Real) Real Pure;
    RealDiv "real-div" (Real Real) Real Pure;
    RealPow "real-pow" (Real Real) Real Pure;
    RealNeg "real-neg" (Real) Real Pure;
    RealSqrt "real-sqrt" (Real) Real Pure;
    RealEq "real-eq" (Real Real) Boolean Pure;
    RealLt "real-lt" (Real Real) Boolean Pure;
    RealLe "real-le" (Real Real) Boolean Pure;
    /// The nearest real, or an infinity.
    RealFromInteger "real-from-integer" (Integer) Real Pure;
    /// Fails with `not a finite number`.
    RealFloor "real-floor" (Real) Integer Fails;
    /// The shortest text that reads back, laid out as Python does; `show` gives the same.
    RealShow "real-show" (Real) Text Pure;
    /// Reads an optional sign, digits, an optional fraction and an optional exponent.
    ParseReal "parse-real" (Text) RealOrFalse Pure;

    CellNew "cell-new" (Any) Cell Pure;
    CellGet "cell-get" (Cell) Any State;
    CellSet "cell-set" (Cell Any) Unit State;
    /// As `CellSet`, for a real that has no box yet.
    CellSetReal "cell-set-real" (Cell Real) Unit State;

    /// Writes a text as it is, and anything else as `show` has it.
    Print "print" (Any) Unit Console;
    PrintText "print-text" (Text) Unit Console;
    PrintInteger "print-integer" (Integer) Unit Console;
    PrintNewline "print-newline" () Unit Console;
    /// `print` and a newline on standard error, after flushing standard output.
    PrintErrorLine "print-error-line" (Any) Unit Console;
    /// A line without its `\n` or `\r\n`. Bytes that are not UTF-8 become U+FFFD.
    ReadLine "read-line" () TextOrFalse Console;
    /// The same with its line end, but cut at the first break between code points from 4096 bytes on.
    ReadText "read-text" () TextOrFalse Console;
    /// Ends the program with the integer's low eight bits as its status.
    Exit "exit" (Integer) Never Console;
    Arguments "arguments" () TextList System;
    ReadFile "read-file" (Text) Outcome System;
    /// Takes the path, then the contents.
    WriteFile "write-file" (Text Text) Outcome System;
    /// The names in a folder, sorted, without `.` and `..`.
    ListDir "list-dir" (Text) Outcome System;
    /// Seconds since some fixed moment.
    Clock "clock" () Real System;
}

impl Primitive {
    pub fn named(name: &str) -> Option<Primitive> {
        Primitive::ALL.iter().copied().find(|primitive| primitive.name() == name)
    }

    /// Whether it takes two integers. With big integers, its C function is then told which of
    /// them to release, so that the fast path counts no references.
    pub fn is_arithmetic(self) -> bool {
        self.operands() == [Kind::Integer, Kind::Integer]
    }

    /// Whether it can raise an error that names the calling definition.
    pub fn can_fail(self, integers: Integers) -> bool {
        match self.effect() {
            Effect::Fails => true,
            Effect::Overflows => integers == Integers::Small,
            _ => false,
        }
    }

    /// Whether a call whose result is unused can be left out.
    pub fn is_removable(self, integers: Integers) -> bool {
        let inert = matches!(self.effect(), Effect::Pure | Effect::Overflows);
        self == Primitive::CellGet || inert && !self.can_fail(integers)
    }
}
