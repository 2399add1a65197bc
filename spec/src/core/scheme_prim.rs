//! The primitives that only Scheme has, by topic, each with its name and its number of operands.
//!
//! A name that starts with `%` is for the library's own use.

use std::ops::RangeInclusive;

/// No upper bound on the number of operands.
const ANY: usize = usize::MAX;

macro_rules! primitives {
    ($($(#[$doc:meta])* $topic:ident($group:ident) {
        $($(#[$what:meta])* $variant:ident $name:literal $arity:expr,)*
    })*) => {
        /// A primitive that only Scheme has.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum SchemePrim {
            $($(#[$doc])* $topic($group),)*
        }

        $(
            $(#[$doc])*
            #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
            pub enum $group {
                $(#[doc = concat!("`", $name, "`")] $(#[$what])* $variant,)*
            }
        )*

        impl SchemePrim {
            /// Every one of them.
            pub const ALL: &[SchemePrim] = &[$($(Self::$topic($group::$variant),)*)*];

            /// Its name in a program.
            pub fn name(self) -> &'static str {
                match self {
                    $($(Self::$topic($group::$variant) => $name,)*)*
                }
            }

            /// How many operands it takes.
            #[inline]
            pub fn arity(self) -> RangeInclusive<usize> {
                match self {
                    $($(Self::$topic($group::$variant) => $arity,)*)*
                }
            }
        }
    };
}

primitives! {
    /// On any value.
    Any(AnyPrim) {
        Eqv "eqv?" 2..=2,
        Equal "equal?" 2..=2,
        IsBoolean "boolean?" 1..=1,
        IsChar "char?" 1..=1,
        IsBytevector "%bytevector?" 1..=1,
        IsExactInteger "exact-integer?" 1..=1,
        IsProcedure "procedure?" 1..=1,
        IsString "string?" 1..=1,
        IsSymbol "symbol?" 1..=1,
        IsVector "vector?" 1..=1,
        Void "void" 0..=ANY,
        /// lists the values in a bundle, or the one value that is not a bundle.
        ValuesToList "%values->list" 1..=1,
        /// tells whether two of the core's continuations start at the very same frame.
        SameContinuation "%same-continuation?" 2..=2,
        /// reads from a string, a position and whether case is folded. It gives a list of the datum
        /// and the next two operands; or the empty list at the end; or a message.
        Read "%read" 3..=3,
    }

    /// On numbers, and most often on integers.
    Number(NumberPrim) {
        Divide "/" 1..=ANY,
        Quotient "quotient" 2..=2,
        Remainder "remainder" 2..=2,
        FloorQuotient "floor-quotient" 2..=2,
        Modulo "modulo" 2..=2,
        Abs "abs" 1..=1,
        Min "min" 1..=ANY,
        Max "max" 1..=ANY,
        Gcd "gcd" 0..=ANY,
        Lcm "lcm" 0..=ANY,
        Expt "expt" 2..=2,
        Sqrt "sqrt" 1..=1,
        ExactIntegerSqrt "exact-integer-sqrt" 1..=1,
        IsPositive "positive?" 1..=1,
        IsNegative "negative?" 1..=1,
        IsOdd "odd?" 1..=1,
        IsEven "even?" 1..=1,
        BitwiseAnd "bitwise-and" 0..=ANY,
        BitwiseIor "bitwise-ior" 0..=ANY,
        BitwiseXor "bitwise-xor" 0..=ANY,
        ToString "number->string" 1..=2,
        FromString "string->number" 1..=2,
    }

    /// What only fractions and floats make worth asking.
    Real(RealPrim) {
        IsNumber "number?" 1..=1,
        IsRational "rational?" 1..=1,
        IsInteger "integer?" 1..=1,
        IsFloat "flonum?" 1..=1,
        Inexact "inexact" 1..=1,
        Exact "%exact" 1..=1,
        Floor "%floor" 1..=1,
        Ceiling "%ceiling" 1..=1,
        Round "%round" 1..=1,
        Truncate "%truncate" 1..=1,
        Numerator "%numerator" 1..=1,
        Denominator "%denominator" 1..=1,
        Exp "exp" 1..=1,
        Log "log" 1..=2,
        Sin "sin" 1..=1,
        Cos "cos" 1..=1,
        Tan "tan" 1..=1,
        Asin "asin" 1..=1,
        Acos "acos" 1..=1,
        Atan "atan" 1..=2,
    }

    /// On pairs and lists.
    List(ListPrim) {
        SetCar "set-car!" 2..=2,
        SetCdr "set-cdr!" 2..=2,
        IsList "list?" 1..=1,
        Make "make-list" 1..=2,
        Length "length" 1..=1,
        Append "append" 0..=ANY,
        Reverse "reverse" 1..=1,
        Tail "list-tail" 2..=2,
        Ref "list-ref" 2..=2,
        Set "list-set!" 3..=3,
        Copy "list-copy" 1..=1,
        Memq "memq" 2..=2,
        Memv "memv" 2..=2,
        Member "%member" 2..=2,
        Assq "assq" 2..=2,
        Assv "assv" 2..=2,
        Assoc "%assoc" 2..=2,
    }

    /// The compositions of `car` and `cdr`, whose names spell out what they do.
    Path(PathPrim) {
        Caar "caar" 1..=1, Cadr "cadr" 1..=1, Cdar "cdar" 1..=1, Cddr "cddr" 1..=1,
        Caaar "caaar" 1..=1, Caadr "caadr" 1..=1, Cadar "cadar" 1..=1, Caddr "caddr" 1..=1,
        Cdaar "cdaar" 1..=1, Cdadr "cdadr" 1..=1, Cddar "cddar" 1..=1, Cdddr "cdddr" 1..=1,
        Caaaar "caaaar" 1..=1, Caaadr "caaadr" 1..=1, Caadar "caadar" 1..=1, Caaddr "caaddr" 1..=1,
        Cadaar "cadaar" 1..=1, Cadadr "cadadr" 1..=1, Caddar "caddar" 1..=1, Cadddr "cadddr" 1..=1,
        Cdaaar "cdaaar" 1..=1, Cdaadr "cdaadr" 1..=1, Cdadar "cdadar" 1..=1, Cdaddr "cdaddr" 1..=1,
        Cddaar "cddaar" 1..=1, Cddadr "cddadr" 1..=1, Cdddar "cdddar" 1..=1, Cddddr "cddddr" 1..=1,
    }

    /// On characters.
    Char(CharPrim) {
        ToInteger "char->integer" 1..=1,
        FromInteger "integer->char" 1..=1,
        Eq "char=?" 1..=ANY,
        Less "char<?" 1..=ANY,
        LessEq "char<=?" 1..=ANY,
        Greater "char>?" 1..=ANY,
        GreaterEq "char>=?" 1..=ANY,
        Upcase "char-upcase" 1..=1,
        Downcase "char-downcase" 1..=1,
        IsAlphabetic "char-alphabetic?" 1..=1,
        IsNumeric "char-numeric?" 1..=1,
        IsWhitespace "char-whitespace?" 1..=1,
        IsUpperCase "char-upper-case?" 1..=1,
        IsLowerCase "char-lower-case?" 1..=1,
        DigitValue "digit-value" 1..=1,
    }

    /// On strings and symbols.
    String(StringPrim) {
        New "string" 0..=ANY,
        Make "make-string" 1..=2,
        Length "string-length" 1..=1,
        Ref "string-ref" 2..=2,
        Set "string-set!" 3..=3,
        Substring "substring" 2..=3,
        Copy "string-copy" 1..=3,
        CopyInto "string-copy!" 3..=5,
        Fill "string-fill!" 2..=4,
        Append "string-append" 0..=ANY,
        ToList "string->list" 1..=3,
        FromList "list->string" 1..=1,
        Eq "string=?" 1..=ANY,
        Less "string<?" 1..=ANY,
        LessEq "string<=?" 1..=ANY,
        Greater "string>?" 1..=ANY,
        GreaterEq "string>=?" 1..=ANY,
        Upcase "string-upcase" 1..=1,
        Downcase "string-downcase" 1..=1,
        /// gives the upper case of the lower case, in which `ẞ`, `ß` and `SS` are alike.
        CommonCase "%common-case" 1..=1,
        ToSymbol "string->symbol" 1..=1,
        FromSymbol "symbol->string" 1..=1,
    }

    /// On vectors.
    Vector(VectorPrim) {
        New "vector" 0..=ANY,
        Make "make-vector" 1..=2,
        Length "vector-length" 1..=1,
        Ref "vector-ref" 2..=2,
        Set "vector-set!" 3..=3,
        Copy "vector-copy" 1..=3,
        CopyInto "vector-copy!" 3..=5,
        Fill "vector-fill!" 2..=4,
        Append "vector-append" 0..=ANY,
        ToList "vector->list" 1..=3,
        FromList "list->vector" 1..=1,
    }

    /// On bytevectors.
    Bytes(BytesPrim) {
        New "bytevector" 0..=ANY,
        Make "make-bytevector" 1..=2,
        Length "bytevector-length" 1..=1,
        Ref "bytevector-u8-ref" 2..=2,
        Set "bytevector-u8-set!" 3..=3,
        Copy "bytevector-copy" 1..=3,
        CopyInto "bytevector-copy!" 3..=5,
        Fill "bytevector-fill!" 2..=4,
        Append "bytevector-append" 0..=ANY,
        ToList "bytevector->u8-list" 1..=3,
        FromList "u8-list->bytevector" 1..=1,
        ToString "utf8->string" 1..=3,
        FromString "string->utf8" 1..=3,
    }

    /// On records.
    Record(RecordPrim) {
        /// makes a type unlike any other, from its name. Given the name of a datatype too, it makes
        /// a variant of that, whose records are compared and printed by their fields.
        NewType "%record-type" 1..=2,
        /// gives the name of a value's variant if it is of the named datatype, and otherwise false.
        Variant "%variant" 2..=2,
        /// takes a variant's record, how many fields it is taken to have, and the index of one.
        VariantField "%variant-field" 3..=3,
        /// makes a record from a type and the fields.
        New "%record" 1..=ANY,
        /// tells whether a value has a type.
        Is "%record?" 2..=2,
        /// takes the accessor's name, a type, a record and a field's index.
        Ref "%record-ref" 4..=4,
        /// takes the same as `%record-ref`, and then a value.
        Set "%record-set!" 5..=5,
    }

    /// Output to the transcript.
    Output(OutputPrim) {
        Display "display" 1..=1,
        Write "write" 1..=1,
        Newline "newline" 0..=0,
        WriteChar "write-char" 1..=1,
        WriteString "write-string" 1..=1,
        Printf "printf" 1..=ANY,
        Format "format" 1..=ANY,
    }

    /// What the library needs to report errors, and to let a program catch them.
    Error(ErrorPrim) {
        /// gives the place of the program's last call into the library.
        Site "%site" 0..=0,
        /// makes a place from `%site` the one where the library's errors are shown.
        RestoreSite "%restore-site!" 1..=1,
        /// gives a value's text for a message, cut short if it is long.
        Abridge "%abridge" 1..=1,
        /// is a `type` error, from a procedure's name, what it expected and what it got.
        WrongType "%wrong-type" 3..=3,
        /// is an `arity` error, from a procedure's name and the list of its operands.
        WrongArity "%wrong-arity" 2..=2,
        /// ends the run with an `unbound` error, from its message. Nothing can catch it.
        Unsupported "%unsupported" 1..=1,
        /// gives the last error as a list: its message, and then what else `%fail` needs.
        LastFault "%last-fault" 0..=0,
        /// ends the run with an error from `%last-fault`. Nothing can catch it.
        Fail "%fail" 1..=1,
        /// ends the run with an `uncaught` error, from its message. Nothing can catch it.
        Uncaught "%uncaught" 1..=1,
        /// ends the run without an error.
        Exit "%exit" 0..=0,
    }
}
