//! The continuations, each a lambda with the values that it captured.
//!
//! A Rust closure would keep those values where neither the collector nor the heap limit sees
//! them. So `continuations!` does what a compiler does with a lambda: the body becomes a function,
//! and the captured values become a record in the heap, marked with that function's number.

use crate::apply::Earlier;
use crate::control::Handlers;
use crate::{Answer, Interpreter, Outcome};
use konform_runtime::{Cont, Env, Field, Heap, Member, Value, Word, word_types};
use konform_spec::core::{ExprId, ExprList};

/// Turns each `fn name(captured…) = |cps, value| body;` into a constructor `name(heap, captured…)`
/// and an entry of `functions`, with `k.name(heap)` to see what `k` captured if it is that lambda.
/// The last captured value must be an [`Enclosing`].
macro_rules! continuations {
    ($(
        $(#[$doc:meta])*
        fn $name:ident($($captured:ident: $type:ty),+) = |$cps:ident, $value:pat_param| $body:expr;
    )*) => {
        $(
            $(#[$doc])*
            #[inline]
            pub(crate) fn $name(heap: &mut Heap, $($captured: $type),+) -> K {
                let (.., enclosing) = ($($captured,)+);
                let fields = [enclosing.handlers(heap).to_word(), $($captured.to_word()),+];
                K(heap.new_record($name::NUMBER, fields))
            }
        )*

        impl K {$(
            #[inline]
            pub(crate) fn $name(self, heap: &Heap) -> Option<($($type,)+)> {
                (self.0.variant() == $name::NUMBER).then(|| {
                    let [_handlers, $($captured),+] = heap.fields(self.0);
                    ($(<$type>::from_word($captured),)+)
                })
            }
        )*}

        const fn functions<const TRACED: bool>() -> &'static [Function<TRACED>] {
            &[$(|$cps, this, $value| {
                let [_handlers, $($captured),+] = $cps.rt.heap.fields(this.0);
                $(let $captured = <$type>::from_word($captured);)+
                $body
            }),*]
        }

        continuations!(@number 0, $($name)*);
    };
    (@number $number:expr, $name:ident $($later:ident)*) => {
        mod $name {
            pub const NUMBER: u32 = $number;
        }
        continuations!(@number $number + 1, $($later)*);
    };
    (@number $number:expr,) => {};
}

continuations! {
    /// Takes the value of a test, and evaluates the branch that it chooses.
    fn if_cont(then: ExprId, otherwise: ExprId, env: Env, k: K) = |cps, test| {
        cps.value_of(if test.is_true() { then } else { otherwise }, env, k)
    };

    /// Drops a value, and evaluates the rest of a sequence.
    fn seq_cont(rest: ExprList, env: Env, k: K) = |cps, _| cps.value_of_sequence(rest, env, k);

    /// Takes the value of an operand, and evaluates those after it.
    fn operand_cont(form: ExprId, earlier: Earlier, rest: ExprList, env: Env, k: K) = |cps, value| {
        cps.line_up(value);
        cps.value_of_operands(form, earlier, rest, env, k)
    };

    /// Takes the value of the last operand, and applies the form. It captures no environment, so a
    /// recursion through that operand does not keep each caller's variables alive.
    fn last_operand_cont(form: ExprId, earlier: Earlier, k: K) = |cps, value| {
        cps.line_up(value);
        cps.apply_form(form, earlier, Env::EMPTY, k)
    };

    /// Takes the value of a `try`'s body, and leaves its handlers behind (`try.return`).
    fn try_cont(k: K, _inside: Handlers) = |cps, value| cps.apply(k, value);

    /// Takes a value, and passes it on after `count` ticks, of which there is at least one.
    fn tick_cont(count: u64, k: K) = |cps, value| cps.pay_tick(count, k, value);

    /// Takes a mutex, and goes on once this thread has closed it.
    fn wait_cont(site: ExprId, k: K) = |cps, mutex| cps.wait(site, mutex, k);

    /// Takes a finished group, and evaluates `body` with its results (`group.finish`).
    fn group_cont(body: ExprId, env: Env, k: K) = |cps, group| {
        cps.values.clear();
        cps.values.extend(cps.rt.group_results(group));
        cps.value_of_body(body, env, k)
    };

    /// Starts a thread, when the scheduler first calls it.
    fn start_cont(exp: ExprId, env: Env, k: K) = |cps, _| cps.value_of(exp, env, k);

    /// Takes the value of a thread of a group, and ends that thread (`group.store`).
    fn member_cont(member: Member, _inside: Handlers) = |cps, value| {
        cps.rt.finish_member(member, value);
        Ok(Outcome::TurnOver)
    };

    /// Takes the value of any other thread, and ends it (`thread.end`).
    fn end_cont(_inside: Handlers) = |cps, value| {
        cps.rt.finish(value);
        Ok(Outcome::TurnOver)
    };
}

word_types! {
    /// A continuation. It never changes, so capturing it copies one word, and it can be applied
    /// any number of times (`letcc.reenter`).
    pub(crate) struct K;
}

/// The code of a lambda. It is given the continuation itself, to find its captured values in.
type Function<const TRACED: bool> = fn(&mut Interpreter<TRACED>, K, Value) -> Answer;

impl K {
    /// The function that applying this continuation calls.
    pub(crate) fn function<const TRACED: bool>(self) -> Function<TRACED> {
        functions()[self.0.variant() as usize]
    }

    /// How many ticks this continuation begins with, and what follows them. Of all the rules,
    /// only `tick.merge` needs to look inside a lambda like this.
    pub(crate) fn split_ticks(self, heap: &Heap) -> (u64, K) {
        self.tick_cont(heap).unwrap_or((0, self))
    }
}

/// What a new continuation gets its handlers from. Most have those of the `k` that they go on with.
pub(crate) trait Enclosing {
    /// Where a raise goes, in place of a value.
    fn handlers(self, heap: &Heap) -> Handlers;
}

impl Enclosing for K {
    fn handlers(self, heap: &Heap) -> Handlers {
        let [handlers]: [Word; 1] = heap.fields(self.0);
        Handlers::from_word(handlers)
    }
}

impl Enclosing for Handlers {
    fn handlers(self, _: &Heap) -> Handlers {
        self
    }
}

impl From<K> for Cont {
    fn from(k: K) -> Cont {
        Cont::from_word(k.0)
    }
}

impl From<Cont> for K {
    fn from(cont: Cont) -> K {
        K(cont.to_word())
    }
}
