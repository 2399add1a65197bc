//! Closures and environments.
//!
//! An environment is a chain of ribs. A closure's record has the shape of a rib, with its captured
//! values for variables, so it serves as the outermost rib of each call without being copied.

use crate::heap::Kind;
use crate::{Field, Heap, Value, Word, word_types};
use konform_spec::core::{Address, Id, LambdaId};
use konform_spec::observation::ObjectKind;

word_types! {
    /// The variables in scope, innermost rib first.
    pub struct Env;
    /// A lambda with the values of its free variables.
    pub struct Closure;
}

impl Env {
    /// The environment of a top-level form.
    pub const EMPTY: Env = Env(Word::NOTHING);
}

impl Closure {
    /// Its code.
    #[inline(always)]
    pub fn lambda(self) -> LambdaId {
        LambdaId::at(self.0.variant() as usize)
    }

    /// The environment whose one rib is its captured values.
    #[inline(always)]
    pub fn env(self) -> Env {
        Env(self.0)
    }

    /// Another procedure of the same `LetRec`. It shares this one's record, so nothing is allocated.
    #[inline(always)]
    pub fn sibling(self, lambda: LambdaId) -> Closure {
        Closure(self.0.with_variant(lambda.index() as u32))
    }

    /// The closure that a value is, if it is one.
    #[inline(always)]
    pub fn of(value: Value) -> Option<Closure> {
        value.is(Kind::Closure).then_some(Closure(value.0))
    }
}

impl From<Closure> for Value {
    #[inline(always)]
    fn from(closure: Closure) -> Value {
        Value(closure.0)
    }
}

impl Heap {
    /// Makes the closure of a `Proc`.
    #[inline]
    pub fn new_closure(&mut self, lambda: LambdaId, captured: &[Value]) -> Closure {
        self.new_closures(lambda, 1, captured)
    }

    /// Makes the `count` closures of a `LetRec` and gives the first. The rest are its siblings.
    #[inline]
    pub fn new_closures(&mut self, first: LambdaId, count: usize, captured: &[Value]) -> Closure {
        self.allocated[ObjectKind::Closures] += count as u64;
        Closure(self.new_rib(Kind::Closure, first.index() as u32, count.to_word(), captured))
    }

    /// The value at `index` in a closure's capture list.
    #[inline(always)]
    pub fn captured(&self, closure: Closure, index: u32) -> Value {
        self.lookup(closure.env(), Address { depth: 0, index })
    }

    /// `env` with a new innermost rib.
    #[inline(always)]
    pub fn extend(&mut self, env: Env, values: &[Value]) -> Env {
        Env(self.new_rib(Kind::Internal, 0, env.0, values))
    }

    /// The value of a `Local`.
    #[inline(always)]
    pub fn lookup(&self, env: Env, address: Address) -> Value {
        Value(self.field(self.rib(env, address.depth), 1 + address.index as usize))
    }

    /// The value of a `Sibling`.
    #[inline(always)]
    pub fn lookup_sibling(&self, env: Env, depth: u32, lambda: LambdaId) -> Value {
        Closure(self.rib(env, depth)).sibling(lambda).into()
    }

    #[inline(always)]
    fn rib(&self, env: Env, depth: u32) -> Word {
        (0..depth).fold(env.0, |rib, _| self.field(rib, 0))
    }

    #[inline(always)]
    fn new_rib(&mut self, kind: Kind, variant: u32, link: Word, values: &[Value]) -> Word {
        let (rib, room) = self.reserve(kind, variant, 1 + values.len());
        room[0] = link;
        room[1..].iter_mut().zip(values).for_each(|(place, value)| *place = value.0);
        rib
    }
}
