//! Scheme: the part of R7RS-small that programs about control need.
//!
//! A text is [`read`] into data, expanded into a tree without macros, linked with the parts of the
//! library that it reaches, and emitted as terms of the core.

mod emit;
mod expand;
mod layout;
mod library;
mod link;
mod parts;
pub mod read;
mod subset;
#[cfg(test)]
mod tests;
mod tree;

pub use layout::laid_out;
pub use parts::{Folder, Part, Parts};
pub use read::ends_too_early;
pub use subset::{
    Profile, hides_a_value, is_unusual, leaves_a_line_open, shadows_keyword, strictly, translate,
};

use crate::core::Program;
use expand::Expander;
use link::{Extent, Linker};
use read::Reader;

/// The name of the library's procedure that stands for a continuation with its dynamic context.
pub const CONTINUATION: &str = "%continuation";

/// Lowers a whole program. The forms before a syntax error are kept, so that they can run.
pub fn lower(source: &str) -> Program {
    Profile::default().lower(source)
}

/// A program that grows, as one typed at a prompt does.
///
/// Later input may redefine any name or use any feature, so unlike [`lower`] it assumes nothing.
pub struct Session {
    expander: Expander,
    linker: Linker,
}

impl Session {
    /// A program with no forms.
    pub fn new() -> Self {
        Self::with_extent(Extent::Growing)
    }

    fn with_extent(extent: Extent) -> Self {
        let mut expander = Expander::new();
        expander.is_whole = extent == Extent::Whole;
        Self { expander, linker: Linker::new(extent) }
    }

    /// A whole program. It is expanded again if that has taught what some name means.
    fn whole(profile: &Profile, source: &str, parts: &Parts) -> Self {
        let mut taken = Vec::new();
        loop {
            let mut session = Self::with_extent(Extent::Whole).within(profile.clone());
            session.set_parts(parts.clone());
            session.expander.announce_names(&taken);
            session.extend(source, 0);
            let late = session.expander.defined_too_late();
            if late.is_empty() {
                return session;
            }
            taken.extend(late);
        }
    }

    /// Gives the files that the next text names.
    pub fn set_parts(&mut self, parts: Parts) {
        self.expander.files.parts = parts;
    }

    /// Adds the forms of `source` from the byte at `start` on, with places that count from the
    /// start of `source`. The program's `syntax_error` becomes that of the new text.
    ///
    /// Gives their number. They come last, after the library's definitions that they need.
    pub fn extend(&mut self, source: &str, start: usize) -> usize {
        self.expander.refuel(source.len() - start + self.expander.files.parts.bytes());
        let outcome = self.expander.program(Reader::starting_at(source, start));
        let forms = std::mem::take(&mut self.expander.files.forms);
        let linked = self.linker.add(&mut self.expander, &forms);
        let added = if linked.is_ok() { forms.len() } else { 0 };
        self.expander.builder.program.syntax_error = linked.and(outcome).err();
        added
    }

    /// The program so far. Its tables only grow, so the ids of earlier forms stay valid.
    pub fn program(&self) -> &Program {
        &self.expander.builder.program
    }

    pub(crate) fn program_mut(&mut self) -> &mut Program {
        &mut self.expander.builder.program
    }
}

impl Default for Session {
    fn default() -> Self {
        Self::new()
    }
}
