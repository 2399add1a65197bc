//! Expands the forms that bind variables: `lambda`, the `let` family and `do`.

use super::{Expanded, Expander, Form, Ident, Meaning, Special, Syntax};
use crate::diagnostic::{Diagnostic, Span};
use crate::lower::VarId;
use crate::scheme::read::is_keyword;
use crate::scheme::tree::{Lambda, Node, NodeId, Step};
use std::mem;

/// One `(name value)` of a binding form.
pub(super) struct Binding<'s> {
    pub ident: Ident,
    pub span: Span,
    pub value: &'s Syntax,
}

impl Form<'_> {
    pub(super) fn bindings(self, list: &Syntax) -> Expanded<Vec<Binding<'_>>> {
        let bindings = self.list("a list of bindings", list)?.iter();
        bindings
            .map(|binding| match binding.as_list() {
                Some([name, value]) => self.binding(name, value),
                _ => Err(self.expected("a name and its value, in brackets,", binding)),
            })
            .collect()
    }

    fn binding<'b>(self, name: &Syntax, value: &'b Syntax) -> Expanded<Binding<'b>> {
        Ok(Binding { ident: self.name(name)?, span: name.span, value })
    }
}

impl Expander {
    pub(super) fn lambda(&mut self, form: Form, formals: &Syntax, body: &[Syntax]) -> Expanded {
        let (required, rest) = formals.parts();
        let was_in_lambda = mem::replace(&mut self.in_lambda, true);
        let lambda = self.scoped(|this| {
            let names = required.iter().chain(rest);
            let params = names.map(|name| this.declare(form.name(name)?, name.span));
            let params = params.collect::<Expanded<_>>()?;
            Ok(Lambda {
                params,
                variadic: rest.is_some(),
                body: this.body(form, body)?,
                name: None,
            })
        });
        self.in_lambda = was_in_lambda;
        Ok(self.tree.add(form.span, Node::Lambda(lambda?)))
    }

    pub(super) fn plain_let(&mut self, form: Form, list: &Syntax, body: &[Syntax]) -> Expanded {
        let bindings = form.bindings(list)?;
        let values = self.values(&bindings)?;
        self.scoped(|this| {
            let bindings = this.declare_all(&bindings)?.into_iter().zip(values).collect();
            let body = this.body(form, body)?;
            Ok(this.tree.add(form.span, Node::Let { bindings, body }))
        })
    }

    pub(super) fn let_star(&mut self, form: Form, list: &Syntax, body: &[Syntax]) -> Expanded {
        self.scoped(|this| {
            let mut bound = Vec::new();
            for binding in form.bindings(list)? {
                let value = this.value(&binding)?;
                this.scopes.enter();
                bound.push((this.declare(binding.ident, binding.span)?, value));
            }
            let body = this.body(form, body)?;
            Ok(bound.into_iter().rfold(body, |body, binding| {
                this.tree.add(form.span, Node::Let { bindings: vec![binding], body })
            }))
        })
    }

    pub(super) fn letrec(&mut self, form: Form, list: &Syntax, body: &[Syntax]) -> Expanded {
        let bindings = form.bindings(list)?;
        self.scoped(|this| {
            let bindings = this.declare_all(&bindings)?.into_iter().zip(this.values(&bindings)?);
            let body = this.body(form, body)?;
            let node = if form.special == Special::Letrec {
                Node::LetRec { bindings: bindings.collect(), body }
            } else {
                let steps = bindings.map(|(var, value)| Step { defines: Some(var), value });
                Node::Body { steps: steps.collect(), last: body }
            };
            Ok(this.tree.add(form.span, node))
        })
    }

    pub(super) fn named_let(
        &mut self,
        form: Form,
        name: &Syntax,
        list: &Syntax,
        body: &[Syntax],
    ) -> Expanded {
        let bindings = form.bindings(list)?;
        self.looping(form.span, form.name(name)?, &bindings, |this, _| this.body(form, body))
    }

    pub(super) fn do_loop(
        &mut self,
        form: Form,
        variables: &Syntax,
        exit: &Syntax,
        commands: &[Syntax],
    ) -> Expanded {
        let (mut bindings, mut steps) = (Vec::new(), Vec::new());
        for variable in form.list("a list of variables", variables)? {
            let Some([name @ step, first] | [name, first, step]) = variable.as_list() else {
                return Err(form.expected("a name, its first value and its next", variable));
            };
            bindings.push(form.binding(name, first)?);
            steps.push(step.clone());
        }
        let Some([test, results @ ..]) = exit.as_list() else {
            return Err(form.expected("a test and its results, in brackets,", exit));
        };
        let span = form.span;
        let name = self.hidden("loop");
        self.looping(span, name, &bindings, |this, again| {
            let (test, then) = (this.expression(test)?, this.sequence(span, results)?);
            let mut round = this.expressions(commands)?;
            let operator = this.tree.add(span, Node::Local(again));
            let operands = this.expressions(&steps)?;
            round.push(this.tree.add(span, Node::Call { operator, operands }));
            let otherwise = this.in_order(span, round);
            Ok(this.tree.add(span, Node::If { test, then, otherwise }))
        })
    }

    /// Calls a procedure that knows itself as `name`, with the values of `bindings`.
    fn looping(
        &mut self,
        span: Span,
        name: Ident,
        bindings: &[Binding],
        body: impl FnOnce(&mut Self, VarId) -> Expanded,
    ) -> Expanded {
        let operands = self.values(bindings)?;
        self.scoped(|this| {
            let var = this.declare(name, span)?;
            this.scopes.enter();
            let (params, name) = (this.declare_all(bindings)?, Some(this.scopes.name(name)));
            let lambda = Lambda { params, variadic: false, body: body(this, var)?, name };
            let bindings = vec![(var, this.tree.add(span, Node::Lambda(lambda)))];
            let operator = this.tree.add(span, Node::Local(var));
            let body = this.tree.add(span, Node::Call { operator, operands });
            Ok(this.tree.add(span, Node::LetRec { bindings, body }))
        })
    }

    fn value(&mut self, binding: &Binding) -> Expanded {
        let value = self.expression(binding.value)?;
        self.tree.christen(value, self.scopes.name(binding.ident));
        Ok(value)
    }

    fn values(&mut self, bindings: &[Binding]) -> Expanded<Vec<NodeId>> {
        bindings.iter().map(|binding| self.value(binding)).collect()
    }

    fn declare_all(&mut self, bindings: &[Binding]) -> Expanded<Vec<VarId>> {
        bindings.iter().map(|binding| self.declare(binding.ident, binding.span)).collect()
    }

    /// Binds an identifier to a new variable in the innermost scope.
    pub(super) fn declare(&mut self, ident: Ident, span: Span) -> Expanded<VarId> {
        let name = self.spelling(ident).to_owned();
        if is_keyword(&name) {
            let message = format!("keywords such as `{name}` are not supported");
            return Err(Diagnostic::syntax(span, message));
        }
        let var = self.builder.variable(&name);
        self.bind_once(ident, span, Meaning::Local(var))?;
        Ok(var)
    }

    pub(super) fn bind_once(&mut self, ident: Ident, span: Span, meaning: Meaning) -> Expanded<()> {
        if self.scopes.bind(ident, meaning) {
            return Ok(());
        }
        let message = format!("`{}` is bound twice in one scope", self.spelling(ident));
        Err(Diagnostic::syntax(span, message).with_help("give one of them another name"))
    }
}
