//! Expands the places where definitions may stand: a body, and a top-level form.
//!
//! Both take two passes. The first expands each form just far enough to see what it defines, and
//! the second expands the rest, with every name in scope.

use super::{Author, Depth, Expanded, Expander, Form, Ident, Meaning, Shape, Special, Syntax};
use crate::core::Constant;
use crate::diagnostic::{Diagnostic, Span};
use crate::scheme::tree::{Global, Node, Step};
use std::slice;

/// A form after the first pass.
enum Item {
    Expression(Syntax),
    Definition(Definition),
}

struct Definition {
    ident: Ident,
    meaning: Meaning,
    /// The parameters of `(define (name parameter ...) body ...)`.
    formals: Option<Syntax>,
    /// The value, or the procedure's body.
    rest: Vec<Syntax>,
    span: Span,
}

impl Expander {
    pub(super) fn top_level(&mut self, form: &Syntax) -> Expanded {
        let mut nodes = Vec::new();
        for item in self.scan(slice::from_ref(form))? {
            let value = self.finish(&item)?;
            nodes.push(match item {
                Item::Definition(Definition { meaning: Meaning::Global(global), span, .. }) => {
                    self.tree.add(span, Node::Define(global, value))
                }
                _ => value,
            });
        }
        Ok(self.in_order(form.span, nodes))
    }

    pub(super) fn body(&mut self, owner: Form, forms: &[Syntax]) -> Expanded {
        self.scoped(|this| {
            let items = this.scan(forms)?;
            if !matches!(items.last(), Some(Item::Expression(_))) {
                let message =
                    format!("the body of this `{}` must end in an expression", owner.special);
                return Err(owner.error(owner.span, message));
            }
            let mut steps = Vec::new();
            for item in &items {
                let defines = match item {
                    Item::Definition(Definition { meaning: Meaning::Local(var), .. }) => Some(*var),
                    _ => None,
                };
                steps.push(Step { defines, value: this.finish(item)? });
            }
            let defining = steps.iter().rposition(|step| step.defines.is_some());
            let expressions = steps.split_off(defining.map_or(0, |last| last + 1));
            let last =
                this.in_order(owner.span, expressions.iter().map(|step| step.value).collect());
            Ok(if steps.is_empty() {
                last
            } else {
                this.tree.add(owner.span, Node::Body { steps, last })
            })
        })
    }

    /// The first pass, which binds what the forms define.
    fn scan(&mut self, forms: &[Syntax]) -> Expanded<Vec<Item>> {
        let mut pending: Vec<Syntax> = forms.iter().rev().cloned().collect();
        let mut items = Vec::new();
        while let Some(next) = pending.pop() {
            self.spend(1, next.span)?;
            let (syntax, special) = self.expand_head(next)?;
            let Some(special) = special else {
                if !self.is_about_modules(&syntax) {
                    items.push(Item::Expression(syntax));
                } else if self.names_a_module(&syntax) {
                    let message = "a file is required only by a form of the top level of `scheme`";
                    return Err(Diagnostic::syntax(syntax.span, message));
                }
                continue;
            };
            let form = Form::new(special, &syntax)?;
            match special {
                Special::Begin => {
                    self.spend(form.operands.len(), form.span)?;
                    pending.extend(form.operands.iter().rev().cloned());
                }
                Special::Define => items.push(Item::Definition(self.define(form)?)),
                Special::DefineRecordType => pending.push(self.record_definitions(form)?),
                Special::DefineSyntax => self.define_syntax(form)?,
                Special::Import if self.is_at_top() => self.import(form)?,
                _ => items.push(Item::Expression(syntax)),
            }
        }
        Ok(items)
    }

    /// The second pass.
    fn finish(&mut self, item: &Item) -> Expanded {
        let Definition { ident, formals, rest, span, .. } = match item {
            Item::Expression(syntax) => return self.expression(syntax),
            Item::Definition(definition) => definition,
        };
        let form = Form { special: Special::Define, operands: rest, span: *span };
        let value = match formals {
            Some(formals) => self.nested(*span, |this| this.lambda(form, formals, rest))?,
            None => self.sequence(*span, rest)?,
        };
        self.tree.christen(value, self.scopes.name(*ident));
        Ok(value)
    }

    fn define(&mut self, form: Form) -> Expanded<Definition> {
        let [target, rest @ ..] = form.operands else { return Err(form.malformed()) };
        let (mut name, mut formals, mut rest) = (target, None, rest.to_vec());
        while let ([first, required @ ..], others) = name.parts() {
            // `(define ((f a) b) body)` is `(define (f a) (lambda (b) body))`.
            if let Some(inner) = formals {
                let lambda = [self.library_word(form.span, "lambda"), inner].into_iter();
                rest = vec![Syntax::list(form.span, lambda.chain(rest).collect(), None)];
            }
            formals = Some(Syntax::list(name.span, required.to_vec(), others.cloned()));
            name = first;
        }
        if formals.is_none() && rest.len() > 1 {
            return Err(form.malformed());
        }
        let ident = form.name(name)?;
        let meaning = if self.is_at_top() {
            Meaning::Global(self.define_global(ident))
        } else {
            Meaning::Local(self.declare(ident, name.span)?)
        };
        Ok(Definition { ident, meaning, formals, rest, span: form.span })
    }

    fn define_global(&mut self, ident: Ident) -> Global {
        if self.scopes.author(ident) == Some(Author::Library) {
            return Global::Library(self.scopes.name(ident));
        }
        self.announced.insert(ident);
        self.scopes.bind(ident, Meaning::Global(Global::User(ident)));
        Global::User(ident)
    }

    /// Every name is there already, so an `import` has nothing to do unless it renames.
    fn import(&self, form: Form) -> Expanded<()> {
        let renames = |set: &&Syntax| match set.as_list() {
            Some([how, inner, ..]) if inner.as_list().is_some() => {
                self.is_keyword(how, "prefix") || self.is_keyword(how, "rename")
            }
            _ => false,
        };
        form.operands.iter().find(renames).map_or(Ok(()), |set| {
            Err(Diagnostic::syntax(set.span, "an `import` that renames is not supported")
                .with_help("use the standard names, which need no `import`"))
        })
    }

    /// Whether this is what another Scheme has for `import`, and not a call of the program's own
    /// procedure: programs that backtrack often have a `require`.
    fn is_about_modules(&self, form: &Syntax) -> bool {
        self.is_at_top()
            && form.head().is_some_and(|head| {
                matches!(self.spelling(head), "require" | "provide" | "use-modules")
                    && self.public_name(head).is_some()
                    && !self.announced.contains(&head)
            })
    }

    /// Whether a `require` that was not taken as a form of a file has a path in it.
    fn names_a_module(&self, form: &Syntax) -> bool {
        let mut due = vec![form];
        std::iter::from_fn(|| due.pop().inspect(|next| due.extend(next.parts().0))).any(|part| {
            matches!(part.shape, Shape::Atom(atom) if matches!(self.builder.program[atom], Constant::String(_)))
        })
    }

    pub(super) fn is_at_top(&self) -> bool {
        self.scopes.depth() == Depth::TOP
    }
}
