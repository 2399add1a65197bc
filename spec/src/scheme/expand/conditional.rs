//! Expands the forms that are derived from `if`. However many clauses there are, the
//! expander does not recurse on them.

use super::{Expanded, Expander, Form, Special, Syntax};
use crate::core::Constant;
use crate::diagnostic::Span;
use crate::lower::VarId;
use crate::scheme::tree::{Node, NodeId};

/// A clause of a `cond` or a `case`, which still lacks the clauses after it.
enum Clause {
    /// `(test)`
    Test(NodeId),
    /// `(test expression ...)`
    Guarded { test: NodeId, then: NodeId },
    /// `(test => receiver)`, where `then` passes `value` to the receiver.
    Passing { value: VarId, test: NodeId, then: NodeId },
    /// `(else expression ...)`
    Else(NodeId),
}

impl Expander {
    pub(super) fn when(&mut self, form: Form, test: &Syntax, body: &[Syntax]) -> Expanded {
        let (test, body) = (self.expression(test)?, self.body(form, body)?);
        let nothing = self.unspecified(form.span);
        let (then, otherwise) =
            if form.special == Special::When { (body, nothing) } else { (nothing, body) };
        Ok(self.tree.add(form.span, Node::If { test, then, otherwise }))
    }

    pub(super) fn and(&mut self, span: Span, all: &[Syntax]) -> Expanded {
        let chain = self.expressions(all)?.into_iter().rev().reduce(|then, test| {
            let otherwise = self.constant(span, Constant::Boolean(false));
            self.tree.add(span, Node::If { test, then, otherwise })
        });
        Ok(chain.unwrap_or_else(|| self.constant(span, Constant::Boolean(true))))
    }

    pub(super) fn or(&mut self, span: Span, all: &[Syntax]) -> Expanded {
        let nodes = self.expressions(all)?.into_iter().rev();
        let chain = nodes.reduce(|rest, first| self.tree.add(span, Node::Or(first, rest)));
        Ok(chain.unwrap_or_else(|| self.constant(span, Constant::Boolean(false))))
    }

    pub(super) fn cond(&mut self, form: Form, clauses: &[Syntax]) -> Expanded {
        self.clauses(form, clauses, |this, span, test, body| {
            if this.is_keyword(test, "else") {
                return Ok(Clause::Else(this.body(Form { span, ..form }, body)?));
            }
            let test = this.expression(test)?;
            Ok(match this.receiver(body) {
                Some(receiver) => {
                    let value = this.builder.variable("test");
                    Clause::Passing { value, test, then: this.pass(value, receiver)? }
                }
                None if body.is_empty() => Clause::Test(test),
                None => Clause::Guarded { test, then: this.body(Form { span, ..form }, body)? },
            })
        })
    }

    pub(super) fn case(&mut self, form: Form, key: &Syntax, clauses: &[Syntax]) -> Expanded {
        let var = self.builder.variable("key");
        let bindings = vec![(var, self.expression(key)?)];
        let body = self.clauses(form, clauses, |this, span, data, body| {
            let then = match this.receiver(body) {
                Some(receiver) => this.pass(var, receiver)?,
                None => this.body(Form { span, ..form }, body)?,
            };
            if this.is_keyword(data, "else") {
                return Ok(Clause::Else(then));
            }
            let (compare, datum) = match form.list("a list of data", data)? {
                [only] => ("eqv?", only),
                _ => ("memv", data),
            };
            let operands = [Node::Local(var), Node::Const(this.quoted(datum)?)];
            let operands = operands.map(|node| this.tree.add(data.span, node));
            Ok(Clause::Guarded { test: this.call_library(span, compare, operands.into()), then })
        })?;
        Ok(self.tree.add(form.span, Node::Let { bindings, body }))
    }

    /// The receiver, if this is the rest of a clause `(test => receiver)`.
    fn receiver<'s>(&self, body: &'s [Syntax]) -> Option<&'s Syntax> {
        match body {
            [arrow, receiver] if self.is_keyword(arrow, "=>") => Some(receiver),
            _ => None,
        }
    }

    fn pass(&mut self, value: VarId, receiver: &Syntax) -> Expanded {
        let operator = self.expression(receiver)?;
        let operands = vec![self.tree.add(receiver.span, Node::Local(value))];
        Ok(self.tree.add(receiver.span, Node::Call { operator, operands }))
    }

    /// Expands each clause from its first item and the rest, and chains them.
    fn clauses(
        &mut self,
        form: Form,
        clauses: &[Syntax],
        expand: impl Fn(&mut Self, Span, &Syntax, &[Syntax]) -> Expanded<Clause>,
    ) -> Expanded {
        let mut expanded = Vec::new();
        for clause in clauses {
            if let Some(&(span, Clause::Else(_))) = expanded.last() {
                return Err(form.error(span, "the `else` clause must be the last".into()));
            }
            let Some([first, rest @ ..]) = clause.as_list() else {
                return Err(form.expected("a clause in brackets", clause));
            };
            expanded.push((clause.span, expand(self, clause.span, first, rest)?));
        }
        let mut otherwise = self.unspecified(form.span);
        for (span, clause) in expanded.into_iter().rev() {
            otherwise = match clause {
                Clause::Else(then) => then,
                Clause::Test(test) => self.tree.add(span, Node::Or(test, otherwise)),
                Clause::Guarded { test, then } => {
                    self.tree.add(span, Node::If { test, then, otherwise })
                }
                Clause::Passing { value, test, then } => {
                    let bindings = vec![(value, test)];
                    let test = self.tree.add(span, Node::Local(value));
                    let body = self.tree.add(span, Node::If { test, then, otherwise });
                    self.tree.add(span, Node::Let { bindings, body })
                }
            };
        }
        Ok(otherwise)
    }
}
