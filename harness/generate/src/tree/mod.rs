//! A sample as a syntax tree, and the ways to make it a little simpler.
//!
//! A simpler tree need not mean the same, nor even be valid: whoever asks will try it.

mod eopl;
mod plcc;
mod scheme;

use super::image::Sketch;
use konform_spec as spec;
use konform_spec::image::Image;
use konform_spec::language::{Language, Profile};
use konform_spec::scheme::laid_out;
use konform_spec::scheme::read::{Datum, read};
use std::collections::BTreeSet;
use std::fmt;
use std::sync::Arc;

/// A parsed sample. It displays as tidy source.
#[derive(Clone)]
pub enum Tree {
    /// With its language, if that is not spelt as usual.
    Eopl(spec::eopl::ast::Expr, Option<Arc<spec::eopl::Profile>>),
    Plcc(Vec<spec::plcc::ast::Program>),
    Scheme(Vec<Datum>),
    Image(Sketch),
}

impl Tree {
    /// Reads a program of `language`, or with none a heap image.
    pub fn parse(language: Option<&Language>, text: &str) -> Option<Self> {
        let Some(language) = language else {
            return Some(Tree::Image((&Image::parse(text).ok()?).into()));
        };
        match language.profile() {
            Profile::Eopl(profile) => {
                let dialect = (!profile.is_spelt_as_usual()).then(|| Arc::new(profile.clone()));
                Some(Tree::Eopl(spec::eopl::parse(profile, text).ok()?, dialect))
            }
            Profile::Plcc(profile) => {
                let parsed = spec::plcc::parse(profile, text);
                parsed.error.is_none().then_some(Tree::Plcc(parsed.programs))
            }
            Profile::Scheme(_) => read(text).ok().map(Tree::Scheme),
        }
    }

    /// The trees that differ from this one at `place`, or `None` past the last place. Place 0 is
    /// the whole text, and its expressions follow in the order written.
    pub fn simpler(&self, place: usize) -> Option<Vec<Self>> {
        fn all<T>(contents: Vec<T>, tree: fn(T) -> Tree) -> Vec<Tree> {
            contents.into_iter().map(tree).collect()
        }
        Some(match (self, place.checked_sub(1)) {
            (Tree::Eopl(expr, dialect), None) => {
                eopl::fair(eopl::with_fewer_parameters(expr), dialect)
            }
            (Tree::Plcc(programs), None) => all(plcc::simpler_files(programs), Tree::Plcc),
            (Tree::Scheme(forms), None) => all(scheme::simpler_bodies(forms), Tree::Scheme),
            (Tree::Image(sketch), None) => all(sketch.simpler(), Tree::Image),
            (Tree::Eopl(expr, dialect), Some(node)) => {
                eopl::fair(edits(expr, node, |it| vec![it])?, dialect)
            }
            (Tree::Plcc(programs), Some(node)) => {
                all(edits(programs, node, |it| plcc::roots(it))?, Tree::Plcc)
            }
            (Tree::Scheme(forms), Some(node)) => {
                all(edits(forms, node, |it| it.iter_mut().collect())?, Tree::Scheme)
            }
            (Tree::Image(_), Some(_)) => return None,
        })
    }
}

impl fmt::Display for Tree {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let lines: Vec<String> = match self {
            Tree::Eopl(expr, None) => return expr.fmt(out),
            // What the language cannot say becomes a syntax error, as it does in the usual spelling.
            Tree::Eopl(expr, Some(dialect)) => {
                vec![spec::eopl::translate_tree(dialect, expr.clone()).unwrap_or("…".into())]
            }
            Tree::Image(sketch) => return sketch.fmt(out),
            Tree::Plcc(programs) => programs.iter().map(ToString::to_string).collect(),
            Tree::Scheme(forms) => forms.iter().map(|form| laid_out(form, 0)).collect(),
        };
        out.write_str(&lines.join("\n"))
    }
}

/// An expression of any family.
trait Node: Clone + PartialEq {
    fn parts(&mut self) -> Vec<&mut Self>;

    fn variable(&self) -> Option<&str>;

    /// The plainest expressions of the family.
    fn constants() -> Vec<Self>;

    /// Simpler expressions that only this form has: with a binding less, say.
    fn rewrites(&self) -> Vec<Self>;

    /// Does `visit` to this expression and all those in it, the outer ones first.
    fn each(&mut self, visit: &mut impl FnMut(&mut Self)) {
        visit(self);
        self.parts().into_iter().for_each(|part| part.each(visit));
    }

    /// This expression with `value` in place of `name`, wherever that stands.
    fn substituted(&self, name: &str, value: &Self) -> Self {
        if self.variable() == Some(name) {
            return value.clone();
        }
        let mut copy = self.clone();
        copy.parts().into_iter().for_each(|part| *part = part.substituted(name, value));
        copy
    }
}

/// Copies of `whole` with something else for the expression that is `nth` in it.
fn edits<W: Clone, N: Node>(
    whole: &W,
    nth: usize,
    roots: fn(&mut W) -> Vec<&mut N>,
) -> Option<Vec<W>> {
    let mut copy = whole.clone();
    let (mut names, mut variables) = (BTreeSet::new(), Vec::new());
    for root in roots(&mut copy) {
        root.each(&mut |node| {
            let is_new = node.variable().is_some_and(|name| names.insert(name.to_owned()));
            variables.extend(is_new.then(|| node.clone()));
        });
    }
    let node = find(roots(&mut copy), nth)?;
    let mut replacements = N::constants();
    node.each(&mut |inner| {
        if inner.variable().is_none() {
            replacements.push(inner.clone());
        }
    });
    replacements.extend(node.rewrites());
    if !node.parts().is_empty() {
        replacements.extend(variables);
    }
    let edit = |replacement| {
        let mut copy = whole.clone();
        *find(roots(&mut copy), nth)? = replacement;
        Some(copy)
    };
    replacements.into_iter().map(edit).collect()
}

fn find<N: Node>(mut pending: Vec<&mut N>, nth: usize) -> Option<&mut N> {
    pending.reverse();
    for _ in 0..nth {
        let parts = pending.pop()?.parts();
        pending.extend(parts.into_iter().rev());
    }
    pending.pop()
}

/// Each list that has one of `items` less.
fn without_one<T: Clone>(items: &[T]) -> impl Iterator<Item = Vec<T>> {
    (0..items.len()).map(|gone| [&items[..gone], &items[gone + 1..]].concat())
}

/// A `let` with one binding less, whose variable is left to an outer binding or replaced by its
/// value. `make` puts the form together again.
fn with_fewer_bindings<N: Node>(
    bindings: &[(spec::syntax::Name, N)],
    body: &N,
    make: impl Fn(Vec<(spec::syntax::Name, N)>, N) -> N,
) -> Vec<N> {
    let mut simpler = Vec::new();
    for ((name, value), rest) in bindings.iter().zip(without_one(bindings)) {
        for body in [body.clone(), body.substituted(&name.text, value)] {
            simpler.push(if rest.is_empty() { body } else { make(rest.clone(), body) });
        }
    }
    simpler
}

/// Copies of `whole` in which every list of some length lacks the item at some place. `remove`
/// does that to one expression. Parameters and operands can only go together.
fn with_shorter_lists<W: Clone, N: Node>(
    whole: &W,
    roots: fn(&mut W) -> Vec<&mut N>,
    remove: fn(&mut N, Gap),
) -> Vec<W> {
    let gaps = (1..=3).flat_map(|length| (0..length).map(move |place| Gap { length, place }));
    let shorten = |gap| {
        let mut copy = whole.clone();
        roots(&mut copy).into_iter().for_each(|root| root.each(&mut |node| remove(node, gap)));
        copy
    };
    gaps.map(shorten).collect()
}

/// One place in the lists of one length.
#[derive(Clone, Copy)]
struct Gap {
    length: usize,
    place: usize,
}

impl Gap {
    fn cut<T>(self, items: &mut Vec<T>) {
        if items.len() == self.length {
            items.remove(self.place);
        }
    }
}
