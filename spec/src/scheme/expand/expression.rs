//! Expands an expression: a constant, a variable, a call or a special form.

use super::{Expanded, Expander, Form, Meaning, Shape, Special, Syntax};
use crate::diagnostic::{Diagnostic, Span};
use crate::scheme::read::is_keyword;
use crate::scheme::tree::{Global, Node, NodeId};

impl Expander {
    pub(super) fn expression(&mut self, syntax: &Syntax) -> Expanded {
        self.nested(syntax.span, |this| match this.expand_head(syntax.clone())? {
            (syntax, Some(special)) => this.special(Form::new(special, &syntax)?),
            (syntax, None) => this.ordinary(&syntax),
        })
    }

    pub(super) fn expressions(&mut self, all: &[Syntax]) -> Expanded<Vec<NodeId>> {
        all.iter().map(|syntax| self.expression(syntax)).collect()
    }

    /// The expressions in order, with the value of the last, which is unspecified if there is none.
    pub(super) fn sequence(&mut self, span: Span, all: &[Syntax]) -> Expanded {
        let nodes = self.expressions(all)?;
        Ok(self.in_order(span, nodes))
    }

    pub(super) fn in_order(&mut self, span: Span, nodes: Vec<NodeId>) -> NodeId {
        match nodes[..] {
            [] => self.unspecified(span),
            [only] => only,
            _ => self.tree.add(span, Node::Seq(nodes)),
        }
    }

    /// Expands a form until it is no use of a macro, and tells which special form it then is.
    pub(super) fn expand_head(&mut self, mut form: Syntax) -> Expanded<(Syntax, Option<Special>)> {
        while let Some(head) = form.head() {
            match self.meaning(head)? {
                Meaning::Macro(id) => form = self.transcribe(id, &form)?,
                Meaning::Special(special) => {
                    self.admit_variant(head, special, &form)?;
                    match self.rewritten(special, &form)? {
                        Some(plainer) => form = plainer,
                        None => return Ok((form, Some(special))),
                    }
                }
                Meaning::Local(_) | Meaning::Global(_) => break,
            }
        }
        Ok((form, None))
    }

    fn ordinary(&mut self, syntax: &Syntax) -> Expanded {
        let span = syntax.span;
        let node = match &syntax.shape {
            Shape::Atom(_) | Shape::Vector(_) => Node::Const(self.quoted(syntax)?),
            &Shape::Ident(ident) if is_keyword(self.spelling(ident)) => {
                let message = format!("keywords such as `{}` are not supported", self.show(syntax));
                return Err(Diagnostic::syntax(span, message));
            }
            &Shape::Ident(ident) => match self.meaning(ident)? {
                Meaning::Local(var) => Node::Local(var),
                Meaning::Global(global) => Node::Global(global),
                Meaning::Macro(_) | Meaning::Special(_) => return Err(self.not_a_variable(syntax)),
            },
            Shape::List(items) if items.is_empty() => {
                return Err(Diagnostic::syntax(span, "`()` is a call with no procedure")
                    .with_help("write `'()` for the empty list"));
            }
            Shape::List(items) => {
                let operator = self.expression(&items[0])?;
                self.refuse_foreign_syntax(operator)?;
                Node::Call { operator, operands: self.expressions(&items[1..])? }
            }
            Shape::Dotted(_) => {
                return Err(Diagnostic::syntax(span, "a call cannot have a dot")
                    .with_help("use `apply` to pass a list as the operands"));
            }
        };
        Ok(self.tree.add(span, node))
    }

    /// Refuses a form that would otherwise be taken for a call, with operands that make no sense.
    fn refuse_foreign_syntax(&mut self, operator: NodeId) -> Expanded<()> {
        if let Node::Global(Global::User(ident)) = *self.tree.get(operator)
            && !self.announced.contains(&ident)
            && let Some(message) = self.refusal(self.spelling(ident))
            && !self.has_taken(ident)
        {
            return Err(Diagnostic::syntax(self.tree.span(operator), message));
        }
        Ok(())
    }

    fn not_a_variable(&self, keyword: &Syntax) -> Diagnostic {
        let name = self.show(keyword);
        Diagnostic::syntax(keyword.span, format!("`{name}` is syntax, not a variable"))
            .with_help(format!("it can only start a form, as in `({name} ...)`"))
    }

    fn special(&mut self, form: Form) -> Expanded {
        let span = form.span;
        match (form.special, form.operands) {
            (Special::Quote, [datum]) => {
                let constant = self.quoted(datum)?;
                Ok(self.tree.add(span, Node::Const(constant)))
            }
            (Special::Quasiquote, [template]) => self.quasiquote(template),
            (Special::Lambda, [formals, body @ ..]) => self.lambda(form, formals, body),
            (Special::Set, [name, value]) => self.set(form, name, value),
            (Special::Begin, all) => self.sequence(span, all),
            (Special::If, [test, then, otherwise @ ..]) if otherwise.len() < 2 => {
                let (test, then) = (self.expression(test)?, self.expression(then)?);
                let otherwise = self.sequence(span, otherwise)?;
                Ok(self.tree.add(span, Node::If { test, then, otherwise }))
            }
            (Special::When | Special::Unless, [test, body @ ..]) => self.when(form, test, body),
            (Special::And, all) => self.and(span, all),
            (Special::Or, all) => self.or(span, all),
            (Special::Cond, clauses) => self.cond(form, clauses),
            (Special::Case, [key, clauses @ ..]) => self.case(form, key, clauses),
            (Special::Let, [name, bindings, body @ ..]) if name.as_ident().is_some() => {
                self.named_let(form, name, bindings, body)
            }
            (Special::Let, [bindings, body @ ..]) => self.plain_let(form, bindings, body),
            (Special::LetStar, [bindings, body @ ..]) => self.let_star(form, bindings, body),
            (Special::Letrec | Special::LetrecStar, [bindings, body @ ..]) => {
                self.letrec(form, bindings, body)
            }
            (Special::Do, [variables, exit, commands @ ..]) => {
                self.do_loop(form, variables, exit, commands)
            }
            (Special::LetSyntax | Special::LetrecSyntax, [bindings, body @ ..]) => {
                self.let_syntax(form, bindings, body)
            }
            (Special::SyntaxError, [message, data @ ..]) => {
                let words = data.iter().map(|datum| format!(" {}", self.show(datum)));
                let message = self.show(message).trim_matches('"').to_owned();
                Err(Diagnostic::syntax(span, message + &words.collect::<String>()))
            }
            (Special::Define | Special::DefineSyntax | Special::DefineRecordType, _) => {
                Err(Diagnostic::syntax(span, "a definition cannot stand where a value is needed")
                    .with_help("move it to the top level or the start of a body, or use `let`"))
            }
            (Special::Import, _) => {
                Err(Diagnostic::syntax(span, "`import` can stand only at the top level"))
            }
            (Special::SyntaxRules, _) => Err(Diagnostic::syntax(span, "a macro is not a value")
                .with_help(format!("write {}", Special::DefineSyntax.usage()))),
            _ => Err(form.malformed()),
        }
    }

    fn set(&mut self, form: Form, name: &Syntax, value: &Syntax) -> Expanded {
        let node = match self.meaning(form.name(name)?)? {
            Meaning::Local(var) => Node::SetLocal(var, self.expression(value)?),
            Meaning::Global(global) => Node::SetGlobal(global, self.expression(value)?),
            Meaning::Macro(_) | Meaning::Special(_) => return Err(self.not_a_variable(name)),
        };
        Ok(self.tree.add(form.span, node))
    }
}
