//! What a form does with its operands' values, and where they are kept until it has them all.

use crate::continuation::K;
use crate::{Answer, Interpreter};
use konform_runtime::{Callee, Env, Field, Heap, Ref, Value, word_types};
use konform_spec::core::{Expr, ExprId};

impl<const TRACED: bool> Interpreter<'_, '_, TRACED> {
    /// Applies `form` to the values in `earlier`, followed by those in `self.values`.
    pub(crate) fn apply_form(&mut self, form: ExprId, earlier: Earlier, env: Env, k: K) -> Answer {
        earlier.restore(&self.rt.heap, &mut self.values);
        match self.rt.program[form] {
            Expr::Let { body, .. } => self.value_of_body(body, env, k),
            Expr::Call(_) => self.apply_procedure(form, k),
            Expr::Prim { prim, .. } => {
                let result = self.rt.primitive(form, prim, &self.values)?;
                self.apply(k, result)
            }
            Expr::ThrowCc(_) => {
                // `throwcc.jump`: to drop the current continuation is just not to call it.
                let target = self.rt.continuation(form, self.values[0])?;
                self.apply(target.into(), self.values[1])
            }
            Expr::Raise { label, .. } => self.raise(form, label, k),
            _ => unreachable!("the form has no operands"),
        }
    }

    /// Calls the first value with the rest. The body gets the call's own continuation, so it is
    /// operands that make a continuation grow, and never calls.
    fn apply_procedure(&mut self, site: ExprId, k: K) -> Answer {
        let operator = self.values.remove(0);
        match self.rt.callee(site, operator, &mut self.values)? {
            Callee::Closure(closure) => {
                self.value_of_body(self.rt.program[closure.lambda()].body, closure.env(), k)
            }
            Callee::Primitive(result) => self.apply(k, result),
            Callee::Continuation(target, value) => self.apply(target.into(), value),
        }
    }

    /// Evaluates `body` in `env` with a new rib of the values that are lined up.
    #[inline]
    pub(crate) fn value_of_body(&mut self, body: ExprId, env: Env, k: K) -> Answer {
        let env = self.rt.heap.extend(env, &self.values);
        self.value_of(body, env, k)
    }

    /// Starts a new line of values with this one.
    #[inline]
    pub(crate) fn line_up(&mut self, value: Value) {
        self.values.clear();
        self.values.push(value);
    }
}

word_types! {
    /// The values of a form's earlier operands, in a list with the latest first. It only grows at
    /// the front, so each value is saved once, and a re-entered continuation finds it as it was.
    pub(crate) struct Earlier;
}

type Link = Ref<(Value, Earlier)>;

impl Earlier {
    /// The list of no values.
    pub(crate) fn none() -> Earlier {
        Earlier(None::<Link>.to_word())
    }

    /// This list with `values` added.
    #[inline]
    pub(crate) fn save(self, heap: &mut Heap, values: &[Value]) -> Earlier {
        values.iter().fold(self, |earlier, &value| Earlier(heap.store((value, earlier)).to_word()))
    }

    /// The values, latest first.
    #[inline]
    pub(crate) fn iter(mut self, heap: &Heap) -> impl Iterator<Item = Value> {
        std::iter::from_fn(move || {
            let (value, earlier) = heap.load(Option::<Link>::from_word(self.0)?);
            self = earlier;
            Some(value)
        })
    }

    /// Puts this list's values before `values`, in the order of their operands.
    #[inline]
    fn restore(self, heap: &Heap, values: &mut Vec<Value>) {
        if self == Earlier::none() {
            return;
        }
        values.reverse();
        values.extend(self.iter(heap));
        values.reverse();
    }
}
