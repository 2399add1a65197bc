//! Environments: binding a name, finding it, and reading or assigning its cell.

use super::frame::{Frame, Task};
use super::store::{Binding, Cell, Closure, Env, List, Value};
use super::{Control, Machine, Step};
use crate::Mistake::*;
use crate::tree::{Expr, Name};
use konform_spec::diagnostic::ErrorKind;
use konform_spec::eopl::LetrecNames;
use konform_spec::plcc::{Checks, Passing};
use konform_spec::syntax::Duplicates;

/// How many bindings a search passes in the time of one step.
const BINDINGS_PER_STEP: usize = 8;

impl Machine<'_> {
    pub(super) fn variable(&mut self, name: Name) -> Step {
        let mut cell = self.cell_of(name, self.env)?;
        if let Value::ReadOnly(operand) = self.store[cell] {
            cell = operand;
        }
        let Value::Thunk(thunk) = self.store[cell] else {
            return match self.store[cell] {
                Value::Nothing => Err(ErrorKind::Unbound.into()),
                value => Ok(Control::Return(value)),
            };
        };
        let remembers = match self.tree.dialect.passing {
            Passing::Name => self.makes(NameAsNeed),
            _ => !self.makes(NeedAsName),
        };
        if remembers {
            self.push(Task::Remember(cell), None);
        }
        let Closure { code, env, .. } = self.store[thunk];
        self.eval_in(if self.makes(ThunkWithoutEnvironment) { self.env } else { env }, code)
    }

    /// The cell that a name stands for.
    pub(super) fn cell_of(&mut self, name: Name, env: Env) -> Result<Cell, ErrorKind> {
        let global = self.globals[name.index()].filter(|&cell| self.counts(cell));
        match (self.find(name, env), global) {
            (_, Some(cell)) if self.makes(OutermostBindingWins) => Ok(cell),
            (Some(Binding { cell, is_letrec: true, .. }), _) => Ok(self.letrec_cell(cell, env)),
            (Some(Binding { cell, .. }), _) | (None, Some(cell)) => Ok(cell),
            (None, None) if self.makes(UnboundIsZero) => Ok(self.store.add(Value::Integer(0))),
            (None, None) => Err(ErrorKind::Unbound),
        }
    }

    /// Whether a search stops at this cell. One that a `letrec` has yet to fill is passed over,
    /// except in Scheme.
    pub(super) fn counts(&self, cell: Cell) -> bool {
        match self.store[cell] {
            Value::Nothing => self.is_scheme() && !self.makes(SetBindsLocally),
            Value::Boolean(false) => !self.makes(FalseMeansUnbound),
            _ => true,
        }
    }

    /// The innermost binding of a name that counts.
    pub(super) fn find(&mut self, name: Name, mut env: Env) -> Option<Binding> {
        let (mut found, mut passed) = (None, 0);
        while let Some(binding) = env.map(|binding| self.store[binding]) {
            if binding.name == name && self.counts(binding.cell) {
                found = Some(binding);
                if !self.makes(OutermostBindingWins) {
                    break;
                }
            }
            (env, passed) = (binding.outer, passed + 1);
        }
        self.charge(passed / BINDINGS_PER_STEP);
        found
    }

    /// `lang.set-letrec`: the book makes a new cell at each use of the name.
    fn letrec_cell(&mut self, cell: Cell, env: Env) -> Cell {
        let is_fresh = self.tree.dialect.letrec_names == LetrecNames::FreshLocation;
        match self.store[cell] {
            Value::Procedure(closure) if self.makes(LetrecClosesAtLookup) => {
                let closure = self.store.add(Closure { env, ..self.store[closure] });
                self.store.add(Value::Procedure(closure))
            }
            value if is_fresh || self.makes(LetrecAssignmentLost) => self.store.add(value),
            _ => cell,
        }
    }

    /// Binds a name to the cell that an operand passes, or to a new cell with its value.
    pub(super) fn bind(&mut self, name: Name, operand: Value, outer: Env) -> Env {
        let cell = self.cell_for(operand);
        Some(self.store.add(Binding { name, cell, is_letrec: false, outer }))
    }

    pub(super) fn cell_for(&mut self, operand: Value) -> Cell {
        let contents = match operand {
            Value::Alias(cell) => return cell,
            Value::Reference(cell) if self.makes(ReferencesCopied) => {
                Value::Reference(self.store.add(self.store[cell]))
            }
            Value::Pair(pair) if self.makes(PairsCopied) => {
                let halves = self.store[pair].map(|half| self.store.add(self.store[half]));
                Value::Pair(self.store.add(halves))
            }
            value => value,
        };
        self.store.add(contents)
    }

    /// Binds the names of one form, as far as there are operands for them.
    pub(super) fn bind_all(&mut self, names: &[Name], operands: &[Value], outer: Env) -> Env {
        let first_wins = self.tree.dialect.duplicates != Duplicates::LastWins;
        let is_backwards = first_wins != self.makes(WrongDuplicateWins);
        let pairs = names.iter().zip(operands);
        let bind = |env, (&name, &operand)| self.bind(name, operand, env);
        if is_backwards { pairs.rfold(outer, bind) } else { pairs.fold(outer, bind) }
    }

    /// The environment of a `letrec`, and the list of its cells, which are still empty.
    pub(super) fn bind_letrec(&mut self, names: &[Name], outer: Env) -> (Env, List) {
        let cells: Vec<_> =
            names.iter().map(|_| Value::Alias(self.store.add(Value::Nothing))).collect();
        let inner = self.bind_all(names, &cells, outer);
        let mut env = inner;
        while let Some(binding) = env.filter(|_| env != outer) {
            self.store[binding].is_letrec = true;
            env = self.store[binding].outer;
        }
        (inner, cells.into_iter().rfold(None, |rest, cell| self.store.cons(cell, rest)))
    }

    pub(super) fn bind_initial_variables(&mut self) {
        if !self.makes(NoInitialEnvironment) {
            for &(name, number) in &self.tree.initial {
                self.top = self.bind(name, Value::Integer(number), self.top);
            }
        }
    }

    pub(super) fn define(&mut self, name: Name, value: Value) {
        match self.globals[name.index()] {
            Some(cell) if self.makes(DefineOverwritesCell) => self.write(cell, value),
            _ => {
                let cell = self.store.add(value);
                self.globals[name.index()] = Some(cell);
                if self.makes(RedefinitionUnseen) {
                    self.top = self.bind(name, Value::Alias(cell), self.top);
                }
            }
        }
    }

    /// `plcc.check-order`
    pub(super) fn checks_early(&self) -> bool {
        self.tree.dialect.checks == Checks::BeforeOperands && !self.makes(ChecksAfterOperands)
    }

    pub(super) fn set(&mut self, name: Name, pause: u32, value: Expr) -> Step {
        // An EOPL `set` finds its variable first too, though a call checks late.
        let found = match self.tree.dialect.eopl.is_some() || self.checks_early() {
            true => Value::Alias(self.target(name, self.env)?),
            false => Value::Nothing,
        };
        self.push_holding(Task::Assign(name, value), self.env, None, found);
        if self.pay_at_once(pause) {
            return Ok(Control::Eval(value));
        }
        self.push(Task::Eval(value), self.env);
        self.pay(pause, Value::Nothing)
    }

    fn target(&mut self, name: Name, env: Env) -> Result<Cell, ErrorKind> {
        match self.cell_of(name, env) {
            Ok(cell) if matches!(self.store[cell], Value::ReadOnly(_)) => Err(ErrorKind::Type),
            Err(_) if self.makes(SetCreatesVariable) => {
                Ok(*self.globals[name.index()].insert(self.store.add(Value::Integer(0))))
            }
            found => found,
        }
    }

    pub(super) fn assign(&mut self, name: Name, value: Value, frame: Frame) -> Step {
        let cell = match frame.held {
            Value::Alias(cell) => cell,
            _ => self.target(name, frame.env)?,
        };
        let result = match self.tree.dialect.eopl {
            Some(eopl) => self.assigned(value, eopl.dummy.set),
            None if self.is_scheme() => Value::Unspecified,
            None if self.makes(SetGivesOldValue) => self.store[cell],
            None => value,
        };
        self.write(cell, value);
        Ok(Control::Return(result))
    }

    /// What an EOPL assignment gives.
    pub(super) fn assigned(&self, value: Value, dummy: i64) -> Value {
        if self.makes(AssignmentGivesValue) { value } else { Value::Integer(dummy) }
    }

    pub(super) fn write(&mut self, cell: Cell, value: Value) {
        if self.makes(RaiseUndoesWrites) || self.makes(ThrowccUndoesWrites) {
            let old = self.store.cons(self.store[cell], self.trail);
            self.trail = self.store.cons(Value::Alias(cell), old);
        }
        self.store[cell] = value;
    }

    /// Puts the store back as it was when the trail was `mark`.
    pub(super) fn undo_writes(&mut self, mark: List) {
        while let Some(entry) = self.trail.filter(|_| self.trail != mark)
            && let (Value::Alias(cell), Some(old)) =
                (self.store[entry].first, self.store[entry].rest)
        {
            (self.store[cell], self.trail) = (self.store[old].first, self.store[old].rest);
        }
    }

    /// An environment's bindings, the innermost first.
    pub(super) fn bindings(&mut self, env: Env) -> Vec<Binding> {
        let chain = std::iter::successors(env, |&binding| self.store[binding].outer);
        let bindings: Vec<Binding> = chain.map(|binding| self.store[binding]).collect();
        self.charge(bindings.len() / BINDINGS_PER_STEP);
        bindings
    }

    /// An environment with the same names and values, in new cells.
    pub(super) fn copy_environment(&mut self, env: Env) -> Env {
        self.bindings(env).into_iter().rfold(None, |outer, binding| {
            let cell = match self.store[binding.cell] {
                Value::Nothing => binding.cell,
                value => self.store.add(value),
            };
            Some(self.store.add(Binding { cell, outer, ..binding }))
        })
    }
}
