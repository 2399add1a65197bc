//! What a series of programs depends on, besides its language and its seed.

use strum::VariantArray;

/// An edition of the grammars and the writer. Assignments keep their seeds for years, so what a
/// released version writes never changes: a rule that is added or dropped names the version in its
/// conditions, as `if v2` or `if not v2`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, VariantArray)]
pub enum Version {
    V1 = 1,
    V2 = 2,
}

impl Version {
    /// The one for new work.
    pub const NEWEST: Self = Self::V2;

    /// The version with this number.
    pub fn numbered(number: u64) -> Result<Self, String> {
        let found = Self::VARIANTS.iter().find(|version| version.number() == number);
        let newest = Self::NEWEST.number();
        found
            .copied()
            .ok_or(format!("this konform has generators 1 to {newest}; a newer one may have more"))
    }

    /// What assignments and flags call it.
    pub fn number(self) -> u64 {
        self as u64
    }
}

/// What programs may do that not every right interpreter can be asked.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Liberties {
    /// Rest on a quirk, or on what real Schemes disagree about.
    pub quirks: bool,
    /// Loop many times and recurse deeply.
    pub long: bool,
    /// Limit the heap.
    pub small_heap: bool,
    /// Set the time slice.
    pub slices: bool,
}

impl Liberties {
    /// For konform's own interpreters.
    pub const ALL: Self = Self { quirks: true, long: true, small_heap: true, slices: true };
    /// For any right interpreter.
    pub const NONE: Self = Self { quirks: false, long: false, small_heap: false, slices: false };
}
