//! What each name means at one point of a walk over a program.

use rustc_hash::FxHashMap;

/// What happens when one form binds a name twice.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Duplicates {
    /// The name means the first.
    FirstWins,
    /// The name means the last.
    LastWins,
    /// It is a syntax error.
    Refused,
}

/// The meanings of the names in scope.
pub(crate) struct Scope<'n, T> {
    meanings: FxHashMap<&'n str, Vec<T>>,
    /// The names of each enclosing binding form, outermost first.
    ribs: Vec<Vec<&'n str>>,
    duplicates: Duplicates,
}

impl<'n, T> Scope<'n, T> {
    pub fn new(duplicates: Duplicates) -> Self {
        Self { meanings: FxHashMap::default(), ribs: Vec::new(), duplicates }
    }

    /// Brings the names of one form into scope.
    pub fn enter(&mut self, bindings: impl IntoIterator<Item = (&'n str, T)>) {
        let mut bindings: Vec<_> = bindings.into_iter().collect();
        if self.duplicates == Duplicates::FirstWins {
            bindings.reverse();
        }
        self.ribs.push(bindings.iter().map(|&(name, _)| name).collect());
        for (name, meaning) in bindings {
            self.meanings.entry(name).or_default().push(meaning);
        }
    }

    /// Undoes the latest `enter`.
    pub fn leave(&mut self) {
        for name in self.ribs.pop().into_iter().flatten() {
            self.meanings.entry(name).or_default().pop();
        }
    }

    /// A name's meaning, and then each meaning that it hides.
    pub fn meanings(&self, name: &str) -> impl Iterator<Item = &T> {
        self.meanings.get(name).into_iter().flat_map(|meanings| meanings.iter().rev())
    }
}
