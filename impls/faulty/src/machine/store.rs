//! The machine's memory: a pool for each kind of object, and a collector that marks and sweeps.
//!
//! Objects refer to each other by index, so neither tracing nor dropping them recurses.

use super::frame::Frame;
use super::groups::Group;
use super::threads::Mutex;
use crate::tree::scheme::Builtin;
use crate::tree::{Expr, Name};
use num_bigint::BigInt;
use std::hash::{Hash, Hasher};
use std::marker::PhantomData;
use std::ops::{Index, IndexMut};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Value {
    Integer(i64),
    /// An integer that does not fit in 64 bits.
    Big(Id<BigInt>),
    Boolean(bool),
    List(List),
    Pair(Id<[Cell; 2]>),
    Reference(Cell),
    Procedure(Id<Closure>),
    Continuation(Id<Frame>),
    Mutex(Id<Mutex>),
    Wrapped(Id<Wrapped>),
    /// A Scheme procedure whose last parameter takes the remaining operands.
    Variadic(Id<Closure>),
    Builtin(Builtin),
    /// A symbol, a string or a character, by its place among those of the program.
    Atom(u32),
    Unspecified,
    // No program gets hold of the rest.
    /// What a cell of a `letrec` holds until its turn comes, and a frame when it holds nothing.
    Nothing,
    /// An operand that passes this cell.
    Alias(Cell),
    /// An operand that has not been evaluated yet.
    Thunk(Id<Closure>),
    /// What the cell of a read-only parameter holds: another cell, with its operand.
    ReadOnly(Cell),
    Environment(Env),
    Frames(Cont),
    Group(Id<Group>),
}

pub type Cell = Id<Value>;
pub type List = Option<Id<Link>>;
pub type Env = Option<Id<Binding>>;
pub type Cont = Option<Id<Frame>>;

#[derive(Clone, Copy)]
pub struct Link {
    pub first: Value,
    pub rest: List,
}

/// A value of a kind that a derived form has made up.
pub struct Wrapped {
    pub kind: String,
    pub content: Value,
}

#[derive(Clone, Copy)]
pub struct Binding {
    pub name: Name,
    pub cell: Cell,
    pub is_letrec: bool,
    pub outer: Env,
}

#[derive(Clone, Copy)]
pub struct Closure {
    /// A `proc`, or a delayed operand.
    pub code: Expr,
    pub env: Env,
    /// Whether `env` already holds the parameters, which only a mistake brings about.
    pub holds_parameters: bool,
}

/// The place of an object in its pool.
pub struct Id<T>(u32, PhantomData<fn() -> T>);

impl<T> Clone for Id<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for Id<T> {}

impl<T> PartialEq for Id<T> {
    fn eq(&self, other: &Self) -> bool {
        self.0 == other.0
    }
}

impl<T> Eq for Id<T> {}

impl<T> Hash for Id<T> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.0.hash(state);
    }
}

impl<T> Id<T> {
    /// Its place in its pool. While no place is used again, later objects have higher ones.
    pub fn place(self) -> u32 {
        self.0
    }
}

pub struct Pool<T> {
    objects: Vec<T>,
    marks: Vec<bool>,
    free: Vec<u32>,
}

impl<T> Default for Pool<T> {
    fn default() -> Self {
        Self { objects: Vec::new(), marks: Vec::new(), free: Vec::new() }
    }
}

impl<T> Pool<T> {
    fn add(&mut self, object: T) -> Id<T> {
        let Some(place) = self.free.pop() else {
            self.objects.push(object);
            self.marks.push(false);
            return Id(self.objects.len() as u32 - 1, PhantomData);
        };
        self.objects[place as usize] = object;
        Id(place, PhantomData)
    }

    /// Marks an object, and gives it unless it was marked before.
    fn mark(&mut self, id: impl Into<Option<Id<T>>>) -> Option<&T> {
        let place = id.into()?.0 as usize;
        (!std::mem::replace(&mut self.marks[place], true)).then(|| &self.objects[place])
    }

    /// Frees what is not marked, and counts the rest.
    fn sweep(&mut self) -> usize {
        self.free.clear();
        let places = (0..).zip(&mut self.marks);
        self.free.extend(places.filter_map(|(at, mark)| (!std::mem::take(mark)).then_some(at)));
        self.objects.len() - self.free.len()
    }
}

/// A kind of object that the store has a pool for.
pub trait Stored: Sized {
    fn pool(store: &Store) -> &Pool<Self>;
    fn pool_mut(store: &mut Store) -> &mut Pool<Self>;
}

macro_rules! pools {
    ($($pool:ident: $object:ty,)*) => {
        #[derive(Default)]
        pub struct Store {
            $($pool: Pool<$object>,)*
            /// The words allocated since the last collection. An object counts as one.
            pub fresh: usize,
        }

        impl Store {
            fn sweep(&mut self) -> usize {
                0 $(+ self.$pool.sweep())*
            }

            /// Leaves what has been freed where it is, so that no two objects ever have one id.
            pub fn retire_free_places(&mut self) {
                $(self.$pool.free.clear();)*
            }
        }

        $(impl Stored for $object {
            fn pool(store: &Store) -> &Pool<Self> {
                &store.$pool
            }

            fn pool_mut(store: &mut Store) -> &mut Pool<Self> {
                &mut store.$pool
            }
        })*
    };
}

pools! {
    bigs: BigInt,
    links: Link,
    pairs: [Cell; 2],
    cells: Value,
    bindings: Binding,
    closures: Closure,
    frames: Frame,
    mutexes: Mutex,
    wrapped: Wrapped,
    groups: Group,
}

impl Store {
    pub fn add<T: Stored>(&mut self, object: T) -> Id<T> {
        self.fresh += 1;
        T::pool_mut(self).add(object)
    }

    pub fn cons(&mut self, first: Value, rest: List) -> List {
        Some(self.add(Link { first, rest }))
    }

    pub fn items(&self, list: List) -> impl Iterator<Item = Value> {
        std::iter::successors(list, |&link| self[link].rest).map(|link| self[link].first)
    }

    /// Frees what `grey` does not lead to, and gives the number of words still in use.
    pub fn collect(&mut self, mut grey: Vec<Value>) -> usize {
        let mut digits = 0;
        while let Some(value) = grey.pop() {
            if let Value::Big(big) = value {
                digits += self.bigs.mark(big).map_or(0, |big| big.bits() as usize / 64);
            }
            self.trace(value, &mut grey);
        }
        self.fresh = 0;
        self.sweep() + digits
    }

    fn trace(&mut self, value: Value, grey: &mut Vec<Value>) -> Option<()> {
        match value {
            Value::Integer(_) | Value::Big(_) | Value::Boolean(_) | Value::Nothing => {}
            Value::Builtin(_) | Value::Atom(_) | Value::Unspecified => {}
            Value::List(list) => {
                let link = self.links.mark(list)?;
                grey.extend([Value::List(link.rest), link.first]);
            }
            Value::Pair(pair) => grey.extend(self.pairs.mark(pair)?.map(Value::Alias)),
            Value::Reference(cell) | Value::Alias(cell) | Value::ReadOnly(cell) => {
                grey.push(*self.cells.mark(cell)?);
            }
            Value::Procedure(closure) | Value::Variadic(closure) | Value::Thunk(closure) => {
                grey.push(Value::Environment(self.closures.mark(closure)?.env));
            }
            Value::Environment(env) => {
                let binding = self.bindings.mark(env)?;
                grey.extend([Value::Environment(binding.outer), Value::Alias(binding.cell)]);
            }
            Value::Continuation(frame) => grey.push(Value::Frames(Some(frame))),
            Value::Frames(cont) => grey.extend(self.frames.mark(cont)?.roots()),
            Value::Mutex(mutex) => grey.extend(self.mutexes.mark(mutex)?.roots()),
            Value::Wrapped(wrapped) => grey.push(self.wrapped.mark(wrapped)?.content),
            Value::Group(group) => grey.extend(self.groups.mark(group)?.roots()),
        }
        Some(())
    }
}

impl<T: Stored> Index<Id<T>> for Store {
    type Output = T;

    fn index(&self, id: Id<T>) -> &T {
        &T::pool(self).objects[id.0 as usize]
    }
}

impl<T: Stored> IndexMut<Id<T>> for Store {
    fn index_mut(&mut self, id: Id<T>) -> &mut T {
        &mut T::pool_mut(self).objects[id.0 as usize]
    }
}
