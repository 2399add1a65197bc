//! The types of phrases. Only a grammar gives them a meaning.

/// A type such as `int` or `fn(A int)`. Those of a program's phrases hold no variables.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Type {
    /// A capital letter of a rule, by its place in [`VARIABLES`].
    Variable(usize),
    Named(&'static str, Vec<Type>),
}

const VARIABLES: [&str; 4] = ["T", "A", "B", "C"];

/// What a rule's variables stand for, so far.
#[derive(Clone, Default)]
pub(super) struct Solution([Option<Type>; VARIABLES.len()]);

impl Type {
    pub const INT: Type = Type::Named("int", Vec::new());
    pub const PROGRAM: Type = Type::Named("program", Vec::new());

    /// Reads a grammar's text.
    pub fn read(text: &'static str) -> Self {
        Self::read_from(&mut text.trim())
    }

    fn read_from(text: &mut &'static str) -> Self {
        let (name, rest) = text.split_at(text.find(['(', ')', ' ']).unwrap_or(text.len()));
        assert!(!name.is_empty(), "a grammar lacks a type before `{rest}`");
        *text = rest;
        let mut arguments = Vec::new();
        if rest.starts_with('(') {
            while !text.starts_with(')') {
                *text = &text[1..];
                arguments.push(Self::read_from(text));
            }
            *text = &text[1..];
        }
        let variable = VARIABLES.iter().position(|&variable| variable == name);
        variable.map_or(Type::Named(name, arguments), Type::Variable)
    }

    /// Whether both have the same name and number of arguments.
    pub fn has_shape_of(&self, other: &Type) -> bool {
        matches!((self, other), (Type::Named(a, these), Type::Named(b, those))
            if these.len() == those.len() && a.len() == b.len() && a.bytes().eq(b.bytes()))
    }

    /// Whether a rule for this type serves whatever `other` may stand for: `list(A)` covers
    /// `list(int)`, but not the other way round.
    pub fn covers(&self, other: &Type) -> bool {
        match (self, other) {
            (Type::Variable(_), _) => true,
            (Type::Named(_, these), Type::Named(_, those)) if self.has_shape_of(other) => {
                these.iter().zip(those).all(|(this, that)| this.covers(that))
            }
            _ => false,
        }
    }

    /// Whether `test` holds for each named type in this one.
    pub fn everywhere(&self, test: &impl Fn(&Type) -> bool) -> bool {
        match self {
            Type::Variable(_) => true,
            Type::Named(_, parts) => test(self) && parts.iter().all(|part| part.everywhere(test)),
        }
    }
}

impl Solution {
    /// Extends the solution so that `pattern` is `actual`, if it can. A variable stands only for
    /// a type that has the shape of one of `values`.
    pub fn unify(&mut self, pattern: &Type, actual: &Type, values: &[(usize, Type)]) -> bool {
        match (pattern, actual) {
            (Type::Variable(variable), _) => match &self.0[*variable] {
                Some(known) => known == actual,
                None => {
                    let is_value = values.iter().any(|(_, value)| value.has_shape_of(actual));
                    self.0[*variable] = is_value.then(|| actual.clone());
                    is_value
                }
            },
            (Type::Named(_, patterns), Type::Named(_, parts)) if pattern.has_shape_of(actual) => {
                patterns.iter().zip(parts).all(|(pattern, part)| self.unify(pattern, part, values))
            }
            _ => false,
        }
    }

    /// The type that `pattern` stands for. `choose` settles each variable that is still open.
    pub fn apply(&mut self, pattern: &Type, choose: &mut impl FnMut() -> Type) -> Type {
        match pattern {
            Type::Variable(variable) => self.0[*variable].get_or_insert_with(choose).clone(),
            Type::Named(name, parts) => {
                Type::Named(name, parts.iter().map(|part| self.apply(part, choose)).collect())
            }
        }
    }
}
