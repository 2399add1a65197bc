//! What may be called, and with how many operands.

use crate::heap::Kind;
use crate::objects::CALLABLE;
use crate::stop::operands;
use crate::{Closure, Cont, Runtime, Stop, Value};
use konform_spec::core::{Constant, ExprId, Lambda, LambdaRole, Prim};
use konform_spec::diagnostic::{ErrorKind, Span};

/// What a `Call` comes to, once its operator and operands have passed their checks.
#[derive(Clone, Copy, Debug)]
pub enum Callee {
    /// Evaluate the closure's body, with a rib of the operands around its environment.
    Closure(Closure),
    /// The operator was a primitive, and this is its result.
    Primitive(Value),
    /// Give the value to this continuation in place of the current one.
    Continuation(Cont, Value),
}

impl Runtime<'_> {
    /// Checks a call. For a closure, it leaves exactly one value in `args` for each parameter.
    #[inline]
    pub fn callee(
        &mut self,
        site: ExprId,
        operator: Value,
        args: &mut Vec<Value>,
    ) -> Result<Callee, Stop> {
        match self.plain_callee(operator, args.len()) {
            Some(closure) => Ok(Callee::Closure(closure)),
            None => self.any_callee(site, operator, args),
        }
    }

    /// The operator, if it is a closure that can take `count` operands just as they are.
    #[inline(always)]
    pub fn plain_callee(&self, operator: Value, count: usize) -> Option<Closure> {
        Closure::of(operator).filter(|closure| {
            let lambda = &self.program[closure.lambda()];
            lambda.params.len() == count && !lambda.variadic && lambda.role != LambdaRole::Library
        })
    }

    fn any_callee(
        &mut self,
        site: ExprId,
        mut operator: Value,
        args: &mut Vec<Value>,
    ) -> Result<Callee, Stop> {
        while let Some(constant) = operator.as_primitive() {
            match self.program[constant] {
                Constant::Primitive(Prim::Apply) => operator = self.spread(site, args)?,
                Constant::Primitive(prim) => {
                    return self.primitive(site, prim, args).map(Callee::Primitive);
                }
                _ => unreachable!("a primitive value names a primitive constant"),
            }
        }
        if let Some(closure) = Closure::of(operator) {
            self.match_parameters(site, closure, args)?;
            Ok(Callee::Closure(closure))
        } else if is_procedure(operator) {
            Ok(Callee::Continuation(self.continuation(site, operator)?, self.heap.bundle(args)))
        } else {
            let message =
                format!("{} was called, but it is not a procedure", self.describe(operator));
            Err(self.error(ErrorKind::Type, site, message).into())
        }
    }

    /// Turns the operands of `apply` into those of the call that it makes, and gives the operator.
    fn spread(&mut self, site: ExprId, args: &mut Vec<Value>) -> Result<Value, Stop> {
        let &[_, .., list] = args.as_slice() else {
            return Err(self
                .arity_error(site, "`apply`", "at least 2 operands", args.len())
                .into());
        };
        let (items, end) = self.chain(list)?;
        if end != Value::NULL {
            return Err(self.type_error(site, "`apply`", "a list at the end", list));
        }
        args.pop();
        args.extend(items);
        Ok(args.remove(0))
    }

    fn match_parameters(
        &mut self,
        site: ExprId,
        closure: Closure,
        args: &mut Vec<Value>,
    ) -> Result<(), Stop> {
        let lambda = &self.program[closure.lambda()];
        self.note_call(site, lambda);
        let required = lambda.params.len() - usize::from(lambda.variadic);
        if lambda.variadic && args.len() >= required {
            let rest = self.heap.new_list(&args[required..], Value::NULL);
            args.truncate(required);
            args.push(rest);
        } else if args.len() != required {
            let who = lambda
                .name
                .map_or("the procedure".to_owned(), |name| format!("`{}`", self.symbol_name(name)));
            let wanted =
                format!("{}{}", if lambda.variadic { "at least " } else { "" }, operands(required));
            let mut error = self.arity_error(site, &who, &wanted, args.len());
            if lambda.span != Span::LIBRARY {
                error = error.with_related(lambda.span, "the procedure is made here");
            }
            return Err(error.into());
        }
        Ok(())
    }

    /// Remembers where the user has called the library, so that its errors can be shown there.
    #[inline]
    pub(crate) fn note_call(&mut self, site: ExprId, callee: &Lambda) {
        if callee.role == LambdaRole::Library && self.program.span(site) != Span::LIBRARY {
            self.library_call = Some(site);
        }
    }

    /// The continuation that a `ThrowCc` goes to; a `type` error if the value is not one.
    #[inline]
    pub fn continuation(&self, site: ExprId, value: Value) -> Result<Cont, Stop> {
        if !value.is(Kind::Continuation) {
            return Err(self.type_error(site, "`throwcc`", "a continuation first", value));
        }
        Ok(Cont(self.heap.field(value.0, 0)))
    }
}

/// Whether a value can be the operator of a call.
#[inline]
pub(crate) fn is_procedure(value: Value) -> bool {
    value.is(Kind::Closure)
        || value.is(Kind::Primitive)
        || (value.is(Kind::Continuation) && value.0.variant() == CALLABLE)
}
