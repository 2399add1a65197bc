//! Procedures: making a closure, passing an operand, and entering a body.

use super::frame::Task;
use super::store::{Binding, Closure, Env, Id, Value};
use super::{Control, Machine, Step};
use crate::Mistake::*;
use crate::tree::{Expr, Form, Name, Procedure, Receiver};
use konform_spec::diagnostic::ErrorKind;
use konform_spec::observation::LimitKind;
use konform_spec::plcc::Passing;

/// How many frames fit on the stack of the host language. Python allows this many by default.
const HOST_STACK: u32 = 1000;

impl Machine<'_> {
    pub(super) fn close(&mut self, code: Expr) -> Value {
        let env = if self.makes(ClosureWithoutEnvironment) {
            self.top
        } else if self.makes(ClosureCopiesValues) {
            self.copy_environment(self.env)
        } else {
            self.captured(code)
        };
        Value::Procedure(self.store.add(Closure { code, env, holds_parameters: false }))
    }

    /// `space.closure`. Only under a heap limit can anyone tell what a closure keeps.
    fn captured(&mut self, code: Expr) -> Env {
        let mut wanted = match self.slipped_names(code) {
            Some(names) => names,
            None if !self.budget.is_tight() || self.makes(ClosureKeepsEverything) => {
                return self.env;
            }
            None => self.tree.free_names(code).to_vec(),
        };
        wanted.push(Name::HIDDEN);
        let mut kept = self.bindings(self.env);
        kept.retain(|binding| {
            let place = wanted.iter().position(|&name| name == binding.name);
            // Until a `letrec` fills the cell, the name still means the next binding outside.
            if let Some(place) = place.filter(|_| self.counts(binding.cell)) {
                wanted.swap_remove(place);
            }
            place.is_some()
        });
        kept.into_iter().rfold(None, |outer, it| Some(self.store.add(Binding { outer, ..it })))
    }

    pub(super) fn operand(&mut self, code: Expr, receiver: Receiver) -> Step {
        let variable =
            if let Form::Variable(name) = self.tree[code].form { Some(name) } else { None };
        match variable {
            Some(name) if self.passes_cells(receiver) => {
                Ok(Control::Return(Value::Alias(self.cell_of(name, self.env)?)))
            }
            _ if self.delays(code, receiver) => {
                let thunk = Closure { code, env: self.captured(code), holds_parameters: false };
                let thunk = Value::Thunk(self.store.add(thunk));
                Ok(Control::Return(self.guarded(thunk, receiver)))
            }
            _ => self.eval(code),
        }
    }

    fn passes_cells(&self, receiver: Receiver) -> bool {
        match (receiver, self.tree.dialect.passing) {
            (Receiver::Let, _) => self.makes(LetAliases),
            (_, Passing::Value) => self.makes(ValueAsReference),
            (Receiver::Handler, _) => !self.makes(ThrowCopiesOperands),
            (Receiver::Procedure, _) => !self.makes(ReferenceAsValue),
        }
    }

    fn delays(&self, code: Expr, receiver: Receiver) -> bool {
        let dialect = &self.tree.dialect;
        match self.tree[code].form {
            _ if receiver == Receiver::Let => self.makes(LazyLet),
            Form::Variable(_) => false,
            Form::Integer(_) | Form::Proc(_) if !dialect.delays_constants => false,
            _ => dialect.passing.is_lazy() && !self.makes(NeedIsEager),
        }
    }

    /// `plcc.read-only`
    fn guarded(&mut self, thunk: Value, receiver: Receiver) -> Value {
        let is_assignable = receiver == Receiver::Let
            || self.tree.dialect.eopl.is_some()
            || self.makes(DelayedOperandAssignable);
        if is_assignable { thunk } else { Value::ReadOnly(self.store.add(thunk)) }
    }

    pub(super) fn closure_of(&self, value: Value) -> Result<Id<Closure>, ErrorKind> {
        if let Value::Procedure(closure) = value { Ok(closure) } else { Err(ErrorKind::Type) }
    }

    pub(super) fn call(&mut self, operator: Value, operands: &mut [Value], caller: Env) -> Step {
        if self.is_scheme() && !matches!(operator, Value::Procedure(_)) {
            return self.call_other(operator, operands, caller);
        }
        let closure = self.closure_of(operator)?;
        let Closure { code, env, .. } = self.store[closure];
        let Form::Proc(Procedure { params, body }) = &self.tree[code].form else {
            unreachable!("a procedure's code is a proc")
        };
        self.check_arity(params, operands)?;
        self.use_host_stack()?;
        if self.makes(ArgumentsReversed) {
            operands.reverse();
        }
        if self.makes(CopyInCopyOut) {
            self.copy_in(operands);
        }
        if self.makes(TailCallKeepsFrame) || self.makes(TailCallsOnHostStack) {
            self.push(Task::Pass, caller);
        }
        let inner = if self.makes(CallsShareParameters) {
            self.bind_in_closure(closure, params, operands)
        } else {
            self.bind_all(params, operands, if self.makes(DynamicScope) { caller } else { env })
        };
        self.eval_in(inner, *body)
    }

    pub(super) fn check_arity(&self, params: &[Name], operands: &[Value]) -> Result<(), ErrorKind> {
        let fits = params.len() == operands.len()
            || self.makes(NoArityCheck)
            || (params.len() < operands.len() && self.makes(ExtraOperandsIgnored));
        if fits { Ok(()) } else { Err(ErrorKind::Arity) }
    }

    fn use_host_stack(&mut self) -> Result<(), LimitKind> {
        self.calls += 1;
        let holds_frames = self.makes(RecursionOnHostStack) || self.makes(TailCallsOnHostStack);
        let overflows = (holds_frames && self.depth() > HOST_STACK)
            || (self.makes(TrampolineCallsItself) && self.calls > HOST_STACK.into());
        if overflows { Err(LimitKind::Heap) } else { Ok(()) }
    }

    fn copy_in(&mut self, operands: &mut [Value]) {
        for operand in operands {
            if let Value::Alias(to) = *operand {
                let from = self.store.add(self.store[to]);
                self.push(Task::CopyBack { from, to }, None);
                *operand = Value::Alias(from);
            }
        }
    }

    /// Adds the parameters to the closure's environment at its first call, and overwrites them at
    /// each later one.
    fn bind_in_closure(&mut self, closure: Id<Closure>, names: &[Name], values: &[Value]) -> Env {
        let Closure { code, env, holds_parameters } = self.store[closure];
        let fresh = self.bind_all(names, values, env);
        if !holds_parameters {
            self.store[closure] = Closure { code, env: fresh, holds_parameters: true };
            return fresh;
        }
        let (mut new, mut old) = (fresh, env);
        while let (Some(from), Some(to)) = (new.filter(|_| new != env), old) {
            self.store[to].cell = self.store[from].cell;
            (new, old) = (self.store[from].outer, self.store[to].outer);
        }
        env
    }
}
