//! A program that is typed at a prompt, one entry after another.

use super::{Language, Profile};
use crate::core::{ExprId, Notation, Program, Symbols};
use crate::lower::Builder;
use crate::{eopl, plcc, scheme};

/// The entries so far. Where [`has_definitions`](Self::has_definitions) holds, the program's tables
/// only grow, so that every id in a machine's heap stays valid.
pub struct GrowingProgram(Entries);

enum Entries {
    /// Each entry is a whole program, and only the last is kept.
    Eopl(Box<eopl::Profile>, Box<Program>),
    Plcc(plcc::Profile, Box<Builder>),
    Scheme(Box<scheme::Session>),
}

/// The forms that one entry adds.
pub struct Entry {
    /// Definitions from the library. Later entries rely on them, so they must run to their end.
    pub library: Vec<ExprId>,
    /// The forms that were typed.
    pub typed: Vec<ExprId>,
}

impl GrowingProgram {
    /// A program with no entries.
    pub fn new(language: &Language) -> Self {
        let notation = Notation::Brackets;
        Self(match language.profile().clone() {
            Profile::Eopl(profile) => Entries::Eopl(profile.into(), Program::new(notation).into()),
            Profile::Plcc(profile) => Entries::Plcc(profile, Builder::new(notation).into()),
            Profile::Scheme(profile) => {
                Entries::Scheme(scheme::Session::new().within(profile).into())
            }
        })
    }

    /// Whether an entry can leave anything behind for the next.
    pub fn has_definitions(&self) -> bool {
        !matches!(self.0, Entries::Eopl(..))
    }

    /// Lowers the entry that follows the byte `start` of `source`. The program's `syntax_error`
    /// becomes that of the entry.
    pub fn add(&mut self, source: &str, start: usize) -> Entry {
        let typed = match &mut self.0 {
            Entries::Eopl(profile, program) => {
                **program = eopl::lower_from(profile, source, start);
                program.forms.len()
            }
            Entries::Plcc(profile, builder) => {
                plcc::lower_into(builder, profile, source, start);
                builder.program.forms.len()
            }
            Entries::Scheme(session) => session.extend(source, start),
        };
        let mut library = std::mem::take(&mut self.program_mut().forms);
        let typed = library.split_off(library.len() - typed);
        Entry { library, typed }
    }

    /// Gives the other files that the next entry names, if it is in Scheme.
    pub fn set_parts(&mut self, parts: &scheme::Parts) {
        if let Entries::Scheme(session) = &mut self.0 {
            session.set_parts(parts.clone());
        }
    }

    /// Takes over the table of a run that has added symbols to this program's, so that a later
    /// entry which spells one of them means that one.
    pub fn adopt(&mut self, symbols: Symbols) {
        self.program_mut().symbols = symbols;
    }

    /// The tables that the entries' forms index.
    pub fn program(&self) -> &Program {
        match &self.0 {
            Entries::Eopl(_, program) => program,
            Entries::Plcc(_, builder) => &builder.program,
            Entries::Scheme(session) => session.program(),
        }
    }

    fn program_mut(&mut self) -> &mut Program {
        match &mut self.0 {
            Entries::Eopl(_, program) => program,
            Entries::Plcc(_, builder) => &mut builder.program,
            Entries::Scheme(session) => session.program_mut(),
        }
    }
}
