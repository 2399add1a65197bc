//! The parts of a syntax tree. Two trees are equal if they differ only in their places in the text.

use crate::diagnostic::Span;
use crate::limits::with_stack;
use std::{fmt, mem};

/// An expression of some family. Copying, comparing and dropping one are safe at any depth.
pub struct Node<K: Default> {
    /// Its form and parts.
    pub kind: Box<K>,
    /// Its text.
    pub span: Span,
}

impl<K: Default> Node<K> {
    /// An expression that no text gave.
    pub fn new(kind: K) -> Self {
        Self::at(Span::default(), kind)
    }

    /// An expression at a place in the text.
    pub fn at(span: Span, kind: K) -> Self {
        Self { kind: Box::new(kind), span }
    }
}

impl<K: Default + Clone> Clone for Node<K> {
    fn clone(&self) -> Self {
        with_stack(|| Self { kind: self.kind.clone(), span: self.span })
    }
}

impl<K: Default + PartialEq> PartialEq for Node<K> {
    fn eq(&self, other: &Self) -> bool {
        with_stack(|| self.kind == other.kind)
    }
}

impl<K: Default + Eq> Eq for Node<K> {}

impl<K: Default + fmt::Debug> fmt::Debug for Node<K> {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        with_stack(|| self.kind.fmt(formatter))
    }
}

impl<K: Default> Drop for Node<K> {
    fn drop(&mut self) {
        with_stack(|| drop(mem::take(&mut *self.kind)));
    }
}

/// A name where it is bound or used.
#[derive(Clone, Eq)]
pub struct Name {
    /// Its spelling.
    pub text: String,
    /// Its place.
    pub span: Span,
}

impl From<&str> for Name {
    fn from(text: &str) -> Self {
        Self { text: text.to_owned(), span: Span::default() }
    }
}

impl PartialEq for Name {
    fn eq(&self, other: &Self) -> bool {
        self.text == other.text
    }
}

impl fmt::Debug for Name {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        self.text.fmt(formatter)
    }
}
