//! What a language or a collector must have before a mistake can show in it.

use konform_runtime::Collector;
use konform_spec::core::AfterError;
use konform_spec::eopl::{self, Exercise, LetrecNames, Operator, Passing};
use konform_spec::language::{Language, Profile, Recursion};
use konform_spec::plcc::{self, Checks, Operands, Primitive};
use konform_spec::scheme;
use konform_spec::syntax::Duplicates;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Feature {
    Eopl,
    Plcc,
    Scheme,
    /// Scheme has one of these forms or procedures, which stand between spaces.
    Has(&'static str),
    /// A long loop must work. Most programs are too short to tell.
    LongRuns,
    /// A deep recursion must work.
    DeepRuns,
    /// A procedure can call itself.
    Recursion,
    InitialEnvironment,
    If,
    Let,
    ManyBindings,
    /// One form may bind a name twice.
    RepeatedNames,
    Procedures,
    ManyParameters,
    Letrec,
    ManyProcedures,
    Sequences,
    Lists,
    Division,
    /// Something by which a program can tell what was evaluated first.
    Effects,
    /// Operands are evaluated one after another.
    InOrder,
    /// Operands are evaluated before the call.
    Eager,
    /// Any way to change a cell.
    Store,
    Assignment,
    References,
    Pairs,
    ByValue,
    /// A bare variable passes its cell.
    ByReference,
    /// Operands are delayed, by name or by need.
    Lazy,
    ByName,
    ByNeed,
    /// Either `try` or `catch`.
    Handlers,
    Continuations,
    Callcc,
    Threads,
    Yield,
    Mutexes,
    /// From here to `ArrayLength` are forms of the exercises.
    Quotient,
    Greater,
    Less,
    Cond,
    LetStar,
    Unpack,
    Letproc,
    Setdynamic,
    Arrays,
    ArrayLength,
    Definitions,
    EarlyChecks,
    /// The next program runs after an error.
    Recovery,
    Groups,
    OpenGroups,
    Atomic,
    /// `set` on a `letrec` name takes effect.
    AssignableLetrec,
    Copying,
    Marking,
    /// Either copying or marking.
    Tracing,
    Counting,
}

impl Feature {
    pub(super) fn is_of(self, collector: Collector) -> bool {
        match collector {
            Collector::Copying => matches!(self, Self::Copying | Self::Tracing),
            Collector::MarkSweep => matches!(self, Self::Marking | Self::Tracing),
            Collector::Refcount => self == Self::Counting,
        }
    }

    pub(crate) fn is_in(self, language: &Language) -> bool {
        match (self, language.profile()) {
            // REF asks for no long run, but it is what courses turn into REFCONT, which does.
            (Self::LongRuns | Self::DeepRuns, Profile::Plcc(profile))
                if profile.passing == plcc::Passing::Reference =>
            {
                true
            }
            (Self::LongRuns, _) => language.recursion() >= Recursion::Tail,
            (Self::DeepRuns, _) => language.recursion() == Recursion::Deep,
            (_, Profile::Eopl(profile)) => self.is_in_eopl(profile),
            (_, Profile::Plcc(profile)) => self.is_in_plcc(profile),
            (_, Profile::Scheme(profile)) => self.is_in_scheme(profile),
        }
    }

    /// Scheme leaves the order of operands open, so it has no `Effects` to tell that by. Its
    /// mistakes in `let` and with continuations have names of their own.
    fn is_in_scheme(self, profile: &scheme::Profile) -> bool {
        match self {
            Self::Scheme | Self::InOrder | Self::Eager | Self::ByValue => true,
            Self::Has(names) => names.split(' ').any(|name| profile.has(name)),
            Self::Callcc => profile.has("call/cc") || profile.has("call-with-current-continuation"),
            Self::If => profile.has("if"),
            Self::Let => profile.has("let"),
            Self::Procedures | Self::ManyParameters => profile.has("lambda"),
            Self::Letrec | Self::ManyProcedures => profile.has("letrec"),
            Self::Recursion => profile.has("letrec") || profile.has("define"),
            Self::Sequences => profile.has("begin") && profile.has("set!"),
            Self::Lists => profile.has("list") && profile.has("cdr"),
            Self::Store | Self::Assignment => profile.has("set!"),
            _ => false,
        }
    }

    fn is_in_eopl(self, profile: &eopl::Profile) -> bool {
        use eopl::Form;
        let any = |features: &[Feature]| features.iter().any(|feature| feature.is_in_eopl(profile));
        match self {
            Self::Eopl | Self::InOrder => true,
            Self::InitialEnvironment => !profile.environment.is_empty(),
            Self::If => profile.admits(Form::If),
            Self::Let => profile.admits(Form::Let),
            Self::ManyBindings => profile.admits(Form::ManyBindings),
            Self::RepeatedNames => any(&[Self::ManyBindings, Self::ManyProcedures]),
            Self::Procedures => profile.admits(Form::Proc) && profile.admits(Form::Call),
            Self::ManyParameters => profile.admits(Form::ManyParameters),
            Self::Letrec | Self::Recursion => profile.admits(Form::Letrec),
            Self::ManyProcedures => profile.admits(Form::ManyProcedures),
            Self::Sequences => profile.admits(Form::Begin),
            Self::Lists => profile.admits(Form::List) || profile.admits(Form::Brackets),
            Self::Effects => any(&[Self::Store, Self::Handlers, Self::Continuations]),
            Self::Eager => profile.passing != Passing::Need,
            Self::Store => any(&[Self::Assignment, Self::References]),
            Self::Assignment => profile.admits(Form::Set),
            Self::References => profile.admits(Operator::SetRef),
            Self::Pairs => profile.admits(Form::Setright),
            Self::ByValue => profile.passing == Passing::Value,
            Self::ByReference => profile.passing != Passing::Value,
            Self::Lazy | Self::ByNeed => profile.passing == Passing::Need,
            Self::Handlers => profile.admits(Form::Try),
            Self::Continuations => {
                profile.admits(Form::Letcc) || profile.admits(Exercise::LetSlashCc)
            }
            Self::Quotient => profile.admits(Exercise::Quotient),
            Self::Greater => profile.admits(Exercise::IsGreater),
            Self::Less => profile.admits(Exercise::IsLess),
            Self::Cond => profile.admits(Exercise::Cond),
            Self::LetStar => profile.admits(Exercise::LetStar),
            Self::Unpack => profile.admits(Exercise::Unpack),
            Self::Letproc => profile.admits(Exercise::LetProc),
            Self::Setdynamic => profile.admits(Exercise::SetDynamic),
            Self::Arrays => profile.admits(Exercise::NewArray),
            Self::ArrayLength => profile.admits(Exercise::ArrayLength),
            Self::Threads => profile.is_concurrent(),
            Self::Yield => profile.admits(Operator::Yield),
            Self::Mutexes => profile.admits(Operator::Mutex),
            Self::AssignableLetrec => profile.letrec_names == LetrecNames::Assignable,
            _ => false,
        }
    }

    fn is_in_plcc(self, profile: &plcc::Profile) -> bool {
        use plcc::{Form, Passing};
        match self {
            Self::Plcc | Self::AssignableLetrec => true,
            Self::Eager => !profile.passing.is_lazy(),
            Self::Lazy => profile.passing.is_lazy(),
            Self::ByValue => profile.passing == Passing::Value,
            Self::ByReference => profile.passing != Passing::Value,
            Self::ByName => profile.passing == Passing::Name,
            Self::ByNeed => profile.passing == Passing::Need,
            Self::If => profile.admits(Form::If),
            Self::Let | Self::ManyBindings => profile.admits(Form::Let),
            Self::RepeatedNames => profile.duplicates != Duplicates::Refused,
            Self::Procedures | Self::ManyParameters => {
                profile.admits(Form::Proc) && profile.admits(Form::Call)
            }
            Self::Letrec | Self::Recursion | Self::ManyProcedures => profile.admits(Form::Letrec),
            Self::Sequences => profile.admits(Form::Block),
            Self::Division => profile.admits(Primitive::Divide),
            Self::Effects | Self::Store | Self::Assignment => profile.admits(Form::Set),
            Self::InOrder => !profile.is_concurrent(),
            Self::Handlers => profile.admits(Form::Catch),
            Self::Definitions => profile.admits(Form::Define),
            Self::EarlyChecks => profile.checks == Checks::BeforeOperands,
            Self::Recovery => profile.after_error != AfterError::Stop,
            Self::Groups => profile.is_concurrent(),
            Self::OpenGroups => profile.operands == Operands::OpenGroups,
            Self::Atomic => profile.admits(Form::Atomic),
            _ => false,
        }
    }
}
