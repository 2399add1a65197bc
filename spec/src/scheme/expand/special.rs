//! The forms that the expander knows by itself. The library's macros define the others.

/// A special form.
#[derive(
    Clone, Copy, Debug, PartialEq, Eq, strum::Display, strum::EnumString, strum::VariantNames,
)]
#[strum(serialize_all = "kebab-case")]
pub enum Special {
    Quote,
    Quasiquote,
    Lambda,
    If,
    #[strum(serialize = "set!")]
    Set,
    Begin,
    Define,
    DefineRecordType,
    DefineSyntax,
    LetSyntax,
    LetrecSyntax,
    SyntaxRules,
    SyntaxError,
    Let,
    #[strum(serialize = "let*")]
    LetStar,
    Letrec,
    #[strum(serialize = "letrec*")]
    LetrecStar,
    Do,
    And,
    Or,
    When,
    Unless,
    Cond,
    Case,
    Import,
    Include,
    DefineDatatype,
    Cases,
    DefineType,
    TypeCase,
    Match,
    Pmatch,
}

impl Special {
    /// Whether it is so well known that no program would call a procedure by its name.
    pub fn is_standard(self) -> bool {
        use Special::*;
        !matches!(self, Include | DefineDatatype | Cases | DefineType | TypeCase | Match | Pmatch)
    }

    /// How the form is written, for a message.
    pub fn usage(self) -> String {
        let operands = match self {
            Self::Quote | Self::Quasiquote => "datum",
            Self::Lambda => "(parameter ...) body ...",
            Self::If => "test consequent alternative)` or `(if test consequent",
            Self::Set => "name expression",
            Self::Begin | Self::And | Self::Or => "expression ...",
            Self::Define => "name expression)` or `(define (name parameter ...) body ...",
            Self::DefineRecordType => {
                "name (constructor field ...) predicate (field accessor modifier) ..."
            }
            Self::DefineSyntax => "name (syntax-rules ...)",
            Self::LetSyntax | Self::LetrecSyntax => "((name (syntax-rules ...)) ...) body ...",
            Self::SyntaxRules => "(literal ...) ((_ pattern ...) template) ...",
            Self::SyntaxError => "\"message\" datum ...",
            Self::Let | Self::LetStar | Self::Letrec | Self::LetrecStar => {
                "((name expression) ...) body ..."
            }
            Self::Do => "((name first next) ...) (test result ...) command ...",
            Self::When | Self::Unless => "test expression ...",
            Self::Cond => "(test expression ...) ... (else expression ...)",
            Self::Case => "key ((datum ...) expression ...) ... (else expression ...)",
            Self::Import => "(library name) ...",
            Self::Include => "\"file\" ...",
            Self::DefineDatatype => "name predicate (variant (field predicate) ...) ...",
            Self::DefineType => "Name (variant (field predicate) ...) ...",
            Self::Cases | Self::TypeCase => {
                "datatype value (variant (field ...) body ...) ... (else body ...)"
            }
            Self::Match | Self::Pmatch => "value (pattern body ...) ...",
        };
        format!("`({self} {operands})`")
    }
}
