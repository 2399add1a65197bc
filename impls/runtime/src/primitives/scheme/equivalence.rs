//! `eqv?` and `equal?`. Data of any depth compares without recursion, and circular data in finite time.

use super::Outcome;
use crate::heap::Kind;
use crate::{Runtime, Value};
use rustc_hash::FxHashMap;

/// How many parts `equal?` compares before it starts to watch for cycles, which most data lacks.
const TRUSTED_PARTS: usize = 1 << 12;

/// After this many objects in a row that it has not met before, it trusts the data for a while again.
const NEW_IN_A_ROW: usize = 256;

impl Runtime<'_> {
    #[inline]
    pub(super) fn eqv(&mut self, left: Value, right: Value) -> Outcome<bool> {
        if left == right || !left.is(Kind::BigInteger) || !right.is(Kind::BigInteger) {
            return if left.is_real() { self.eqv_reals(left, right) } else { Ok(left == right) };
        }
        let digits = self.heap.items(left).len() + self.heap.items(right).len();
        self.work(digits)?;
        Ok(self.heap.as_integer(left) == self.heap.as_integer(right))
    }

    #[cold]
    fn eqv_reals(&mut self, left: Value, right: Value) -> Outcome<bool> {
        if !left.is(Kind::Fraction) || !right.is(Kind::Fraction) {
            let bits = |value| self.heap.as_float(value).map(f64::to_bits);
            return Ok(bits(left).is_some() && bits(left) == bits(right));
        }
        let [above, below] =
            [0, 1].map(|part| self.eqv(self.heap.item(left, part), self.heap.item(right, part)));
        Ok(above? && below?)
    }

    pub(super) fn equal(&mut self, left: Value, right: Value) -> Outcome<bool> {
        let mut pending = Vec::new();
        let mut assumed = Classes::default();
        let (mut next, mut trusted, mut new) = (Some((left, right)), TRUSTED_PARTS, 0);
        while let Some((left, right)) = next.take().or_else(|| pending.pop()) {
            if self.eqv(left, right)? {
                continue;
            }
            let kinds = [Kind::Pair, Kind::Vector, Kind::String, Kind::Bytevector];
            let are_alike = kinds.into_iter().any(|kind| left.is(kind) && right.is(kind))
                || (self.heap.is_variant(left) && self.has_type(right, self.heap.item(left, 0)));
            if !are_alike {
                return Ok(false);
            }
            let size = self.heap.items(left).len();
            if size != self.heap.items(right).len() {
                return Ok(false);
            }
            if trusted > 0 {
                trusted = trusted.saturating_sub(size);
            } else if !assumed.merge(left, right) {
                new = 0;
                continue;
            } else if new < NEW_IN_A_ROW {
                new += 1;
            } else {
                (trusted, new) = (TRUSTED_PARTS, 0);
            }
            for index in (0..size).rev() {
                let parts = (self.heap.item(left, index), self.heap.item(right, index));
                if parts.0 != parts.1 {
                    pending.extend(next.replace(parts));
                }
            }
            self.work(size)?;
        }
        Ok(true)
    }
}

/// Objects that are equal unless a difference turns up elsewhere, as a union-find forest.
#[derive(Default)]
struct Classes {
    parents: FxHashMap<Value, Value>,
}

impl Classes {
    /// Puts two objects in one class, and tells whether they were in two.
    fn merge(&mut self, left: Value, right: Value) -> bool {
        let (left, right) = (self.root(left), self.root(right));
        left != right && self.parents.insert(left, right).is_none()
    }

    fn root(&mut self, mut object: Value) -> Value {
        while let Some(&parent) = self.parents.get(&object) {
            let ancestor = self.parents.get(&parent).copied().unwrap_or(parent);
            self.parents.insert(object, ancestor);
            object = ancestor;
        }
        object
    }
}
