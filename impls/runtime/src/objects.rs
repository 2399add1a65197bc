//! The values that are records: how each is made, counted and read.

use crate::heap::Kind;
use crate::{Cont, Field, Heap, Runtime, Stop, Value, Word};
use konform_spec::core::{ConstId, Constant, Id};
use konform_spec::limits::INTEGER_BITS;
use konform_spec::observation::{LimitKind, ObjectKind};
use konform_spec::scheme::read::Real;
use num_bigint::{BigInt, Sign};
use num_rational::BigRational;
use num_traits::ToPrimitive;
use std::ops::Range;

/// The variant of a pair, vector or string that is part of the program's text, and is not counted.
const QUOTED: u32 = 1;

/// The words of one pair, with its header.
pub(crate) const PAIR_WORDS: usize = 3;

/// The variant of a continuation that can be called like a procedure.
pub(crate) const CALLABLE: u32 = 1;

impl Heap {
    /// Makes a continuation into a value, in constant time.
    #[inline]
    pub fn new_continuation(&mut self, cont: impl Into<Cont>) -> Value {
        self.new_object(Kind::Continuation, [cont.into().to_word()])
    }

    /// Makes a cell.
    #[inline(always)]
    pub fn new_cell(&mut self, content: Value) -> Value {
        self.new_object(Kind::Cell, [content.0])
    }

    #[inline(always)]
    pub(crate) fn cons(&mut self, car: Value, cdr: Value) -> Value {
        self.new_object(Kind::Pair, [car.0, cdr.0])
    }

    /// The list of `items` that ends in `tail`.
    #[inline]
    pub(crate) fn new_list(&mut self, items: &[Value], tail: Value) -> Value {
        items.iter().rev().fold(tail, |rest, &item| self.cons(item, rest))
    }

    /// One value for any number of them.
    pub(crate) fn bundle(&mut self, values: &[Value]) -> Value {
        match values {
            &[only] => only,
            _ => Value(self.allocate_from(Kind::Values, 0, values.iter().map(|value| value.0))),
        }
    }

    /// The values that [`bundle`](Self::bundle) was given.
    pub(crate) fn unbundle(&self, value: Value) -> Vec<Value> {
        if value.is(Kind::Values) { self.items(value).collect() } else { vec![value] }
    }

    #[inline(always)]
    pub(crate) fn new_object<const N: usize>(&mut self, kind: Kind, fields: [Word; N]) -> Value {
        if let Some(counted) = counted_as(kind) {
            self.allocated[counted] += 1;
        }
        Value(self.allocate(kind, 0, fields))
    }

    /// Makes a vector, a string or a record.
    pub(crate) fn new_object_of(
        &mut self,
        kind: Kind,
        items: impl ExactSizeIterator<Item = Value>,
    ) -> Value {
        if let Some(counted) = counted_as(kind) {
            self.allocated[counted] += 1;
        }
        Value(self.allocate_from(kind, 0, items.map(|item| item.0)))
    }

    /// Makes a vector or a string of `len` items, from others or from stretches of them.
    pub(crate) fn new_copy(
        &mut self,
        kind: Kind,
        len: usize,
        parts: impl IntoIterator<Item = (Value, Option<Range<usize>>)>,
    ) -> Value {
        if let Some(counted) = counted_as(kind) {
            self.allocated[counted] += 1;
        }
        let (copy, mut filled) = (self.reserve(kind, 0, len).0, 0);
        for (part, stretch) in parts {
            let stretch = stretch.unwrap_or(0..self.field_count(part.0));
            self.fill_from(copy, filled, part.0, stretch.clone());
            filled += stretch.len();
        }
        Value(copy)
    }

    /// Makes an object that is unlike any other, and is not counted as one of the program's.
    pub(crate) fn new_token(&mut self, content: &[Value]) -> Value {
        Value(self.allocate_from(Kind::Vector, QUOTED, content.iter().map(|item| item.0)))
    }

    /// How many of the program's objects a record is, and of which kind.
    pub(crate) fn objects_in(&self, value: Value) -> Option<(ObjectKind, u64)> {
        match value.0.kind()? {
            Kind::Closure => Some((ObjectKind::Closures, u64::from_word(self.field(value.0, 0)))),
            Kind::Pair | Kind::Vector | Kind::String | Kind::Bytevector
                if value.0.variant() == QUOTED =>
            {
                None
            }
            kind => Some((counted_as(kind)?, 1)),
        }
    }

    /// One part of an object: a pair's car or cdr, a cell's content, a vector's element.
    #[inline(always)]
    pub(crate) fn item(&self, object: Value, index: usize) -> Value {
        Value(self.field(object.0, index))
    }

    #[inline(always)]
    pub(crate) fn set_item(&mut self, object: Value, index: usize, item: Value) {
        self.set_field(object.0, index, item.0);
    }

    /// Every part of an object. A string's are its characters.
    pub(crate) fn items(
        &self,
        object: Value,
    ) -> impl DoubleEndedIterator<Item = Value> + ExactSizeIterator {
        self.all_fields(object.0).iter().copied().map(Value)
    }

    /// The characters of a string.
    pub(crate) fn text(&self, string: Value) -> String {
        self.items(string).filter_map(Value::as_char).collect()
    }

    /// An integer of any size up to the limit. One that fits in a word is always kept in one.
    pub(crate) fn new_integer(&mut self, n: &BigInt) -> Result<Value, LimitKind> {
        if n.bits() > INTEGER_BITS {
            return Err(LimitKind::Heap);
        }
        self.check_room(n.iter_u32_digits().len())?;
        Ok(self.store_integer(n))
    }

    fn store_integer(&mut self, n: &BigInt) -> Value {
        n.to_i64().and_then(Value::small).unwrap_or_else(|| {
            let negative = u32::from(n.sign() == Sign::Minus);
            Value(self.allocate_from(
                Kind::BigInteger,
                negative,
                n.iter_u32_digits().map(Field::to_word),
            ))
        })
    }

    /// The integer that a value is, small or big.
    pub(crate) fn as_integer(&self, value: Value) -> Option<BigInt> {
        if !value.is(Kind::BigInteger) {
            return value.as_small().map(BigInt::from);
        }
        let sign = if value.0.variant() == 0 { Sign::Plus } else { Sign::Minus };
        Some(BigInt::new(
            sign,
            self.all_fields(value.0).iter().copied().map(u32::from_word).collect(),
        ))
    }

    /// A float. There is one NaN, whatever bits the host gives it.
    #[inline]
    pub(crate) fn new_float(&mut self, float: f64) -> Value {
        let bits = if float.is_nan() { f64::NAN } else { float }.to_bits();
        Value(self.allocate(Kind::Float, (bits >> 63) as u32, [Word::integer(bits as i64)]))
    }

    #[inline]
    pub(crate) fn as_float(&self, value: Value) -> Option<f64> {
        value.is(Kind::Float).then(|| {
            let magnitude = (self.field(value.0, 0).as_integer() & i64::MAX) as u64;
            f64::from_bits(u64::from(value.0.variant()) << 63 | magnitude)
        })
    }

    pub(crate) fn new_fraction(&mut self, above: Value, below: Value) -> Value {
        self.new_object(Kind::Fraction, [above.0, below.0])
    }

    pub(crate) fn store_real(&mut self, real: &Real) -> Value {
        match real {
            Real::Float(bits) => self.new_float(f64::from_bits(*bits)),
            Real::Fraction(fraction) => {
                let [above, below] =
                    [fraction.numer(), fraction.denom()].map(|part| self.store_integer(part));
                self.new_fraction(above, below)
            }
        }
    }

    /// The fraction or the float that a value is.
    pub(crate) fn as_real(&self, value: Value) -> Option<Real> {
        if !value.is(Kind::Fraction) {
            return self.as_float(value).map(Real::float);
        }
        let [above, below] = [0, 1].map(|part| self.as_integer(self.item(value, part)));
        Some(Real::Fraction(BigRational::new_raw(above?, below?).into()))
    }

    /// Whether a value is a record that `define-datatype` or `define-type` made a constructor for.
    /// Its type holds the datatype's name after its own.
    pub(crate) fn is_variant(&self, value: Value) -> bool {
        let of_type = value.is(Kind::Record).then(|| self.item(value, 0));
        of_type.is_some_and(|it| it.is(Kind::Vector) && self.items(it).len() > 1)
    }

    /// The value of the constant that follows those already `loaded`.
    pub(crate) fn load_constant(&mut self, constant: &Constant, loaded: &[Value]) -> Value {
        let part = |id: &ConstId| loaded[id.index()].0;
        match constant {
            Constant::Integer(n) => self.store_integer(n),
            Constant::Real(real) => self.store_real(real),
            Constant::Bytevector(bytes) => {
                let bytes = bytes.iter().map(|&byte| Word::integer(byte.into()));
                Value(self.allocate_from(Kind::Bytevector, QUOTED, bytes))
            }
            Constant::Boolean(truth) => Value::boolean(*truth),
            Constant::Char(c) => Value::char(*c),
            Constant::Symbol(symbol) => Value::symbol(*symbol),
            Constant::Null => Value::NULL,
            Constant::Unspecified => Value::UNSPECIFIED,
            Constant::Unassigned => Value::UNASSIGNED,
            Constant::Primitive(_) => Value::primitive(ConstId::at(loaded.len())),
            Constant::Pair(car, cdr) => {
                Value(self.allocate(Kind::Pair, QUOTED, [part(car), part(cdr)]))
            }
            Constant::Vector(items) => {
                Value(self.allocate_from(Kind::Vector, QUOTED, items.iter().map(part)))
            }
            Constant::String(text) => {
                let chars: Vec<Word> = text.chars().map(|c| Value::char(c).0).collect();
                Value(self.allocate_from(Kind::String, QUOTED, chars.into_iter()))
            }
        }
    }
}

impl Runtime<'_> {
    /// The cars of a chain of pairs, and what it ends in, which is a pair if it is circular.
    pub(crate) fn chain(&mut self, first: Value) -> Result<(Vec<Value>, Value), Stop> {
        let (heap, mut walk) = (&self.heap, Walk::along(first));
        let cars = std::iter::from_fn(|| walk.next(heap)).map(|pair| heap.item(pair, 0)).collect();
        self.work(walk.taken)?;
        Ok((cars, walk.rest))
    }
}

/// The steps that it costs to multiply or divide integers with these numbers of bits. Writing an
/// integer's digits, or reading them, costs about as much as squaring it.
pub(crate) fn product_work(one: u64, other: u64) -> usize {
    (one.max(other) / 64 * (one.min(other) / 64).isqrt()) as usize
}

/// A walk along a chain of pairs. It stops once it has been round a cycle, by Brent's method.
pub(crate) struct Walk {
    /// What has not been visited.
    pub rest: Value,
    /// How many pairs have been.
    pub taken: usize,
    landmark: Value,
}

impl Walk {
    pub fn along(first: Value) -> Self {
        Self { rest: first, taken: 0, landmark: Value::NULL }
    }

    pub fn next(&mut self, heap: &Heap) -> Option<Value> {
        let pair = Some(self.rest).filter(|&rest| rest.is(Kind::Pair) && rest != self.landmark)?;
        if self.taken.is_power_of_two() {
            self.landmark = pair;
        }
        (self.rest, self.taken) = (heap.item(pair, 1), self.taken + 1);
        Some(pair)
    }
}

#[inline(always)]
pub(crate) fn counted_as(kind: Kind) -> Option<ObjectKind> {
    match kind {
        Kind::Pair | Kind::MutablePair => Some(ObjectKind::Pairs),
        Kind::Cell => Some(ObjectKind::Cells),
        Kind::Continuation => Some(ObjectKind::Continuations),
        Kind::Mutex => Some(ObjectKind::Mutexes),
        Kind::Vector | Kind::Bytevector => Some(ObjectKind::Vectors),
        Kind::String => Some(ObjectKind::Strings),
        Kind::Record => Some(ObjectKind::Records),
        _ => None,
    }
}
