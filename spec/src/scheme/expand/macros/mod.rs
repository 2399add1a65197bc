//! `syntax-rules` macros: the forms that define them, and one step of their use.

mod pattern;
mod template;

use super::{Author, Depth, Expanded, Expander, Form, Ident, Meaning, Special, Syntax};
use crate::core::{Id, ids};
use crate::diagnostic::Diagnostic;
use crate::scheme::library::Entry;
use pattern::{Pattern, Variables};
use rustc_hash::FxHashSet;
use std::rc::Rc;
use template::Template;

/// The work that each use of a macro counts as, besides what it matches and builds.
const WORK_OF_A_USE: usize = 10;

ids! {
    /// A macro.
    MacroId,
}

pub struct Macro {
    rules: Vec<Rule>,
    /// The scope in which its literals and its templates' free identifiers have their meaning.
    defined_at: Depth,
}

struct Rule {
    written: Syntax,
    pattern: Pattern,
    variables: usize,
    template: Template,
}

/// The identifiers that have a meaning of their own in one `syntax-rules`.
struct Vocabulary {
    literals: FxHashSet<Ident>,
    /// The identifier that was chosen in place of `...`.
    ellipsis: Option<Ident>,
}

impl Expander {
    /// Rewrites a use of a macro by the first rule that matches it.
    pub(super) fn transcribe(&mut self, id: MacroId, form: &Syntax) -> Expanded<Syntax> {
        self.spend(WORK_OF_A_USE, form.span)?;
        let definition = Rc::clone(&self.macros[id.index()]);
        for rule in &definition.rules {
            if let Some(captures) = self.captures(rule, definition.defined_at, form)? {
                return self.instantiate(
                    &rule.template,
                    &captures,
                    definition.defined_at,
                    form.span,
                );
            }
        }
        let name = form.head().map_or("", |head| self.spelling(head));
        let shapes: Vec<String> = (definition.rules.iter())
            .map(|rule| {
                format!("`{}`", self.show(&rule.written).replacen("(_", &format!("({name}"), 1))
            })
            .collect();
        let error = Diagnostic::syntax(form.span, format!("no rule of `{name}` matches this form"));
        Err(if shapes.is_empty() {
            error
        } else {
            error.with_help(format!("write {}", shapes.join(" or ")))
        })
    }

    pub(super) fn define_syntax(&mut self, form: Form) -> Expanded<()> {
        let [name, transformer] = form.operands else { return Err(form.malformed()) };
        let (ident, meaning) = (form.name(name)?, self.transformer(transformer)?);
        if self.is_at_top() {
            self.scopes.bind(ident, meaning);
            return Ok(());
        }
        self.bind_once(ident, name.span, meaning)
    }

    pub(super) fn let_syntax(&mut self, form: Form, list: &Syntax, body: &[Syntax]) -> Expanded {
        let bindings = form.bindings(list)?;
        let transformers = |this: &mut Self| -> Expanded<Vec<Meaning>> {
            bindings.iter().map(|binding| this.transformer(binding.value)).collect()
        };
        let outside = (form.special == Special::LetSyntax).then(|| transformers(self));
        self.scoped(|this| {
            let meanings = outside.unwrap_or_else(|| transformers(this))?;
            for (binding, meaning) in bindings.iter().zip(meanings) {
                this.bind_once(binding.ident, binding.span, meaning)?;
            }
            this.body(form, body)
        })
    }

    /// One of the library's macros, which is read when it is first used.
    pub(super) fn library_macro(&mut self, entry: &Entry) -> Expanded<MacroId> {
        let name = self.builder.symbol(entry.name);
        if let Some(&id) = self.library_macros.get(&name) {
            return Ok(id);
        }
        let definition = self.syntax(&entry.forms()[0], Author::Library);
        let transformer = &definition.parts().0[2];
        let id = self.syntax_rules(Form::new(Special::SyntaxRules, transformer)?, Depth::TOP)?;
        self.library_macros.insert(name, id);
        Ok(id)
    }

    /// What the right side of a syntax definition means: a new macro, or another keyword.
    fn transformer(&mut self, syntax: &Syntax) -> Expanded<Meaning> {
        let (syntax, special) = self.expand_head(syntax.clone())?;
        if let Some(special @ Special::SyntaxRules) = special {
            let form = Form::new(special, &syntax)?;
            return self.syntax_rules(form, self.scopes.depth()).map(Meaning::Macro);
        }
        match syntax.as_ident().map(|ident| self.meaning(ident)).transpose()? {
            Some(keyword @ (Meaning::Macro(_) | Meaning::Special(_))) => Ok(keyword),
            _ => Err(Diagnostic::syntax(syntax.span, "macros of this kind are not supported")
                .with_help(format!("write {}", Special::SyntaxRules.usage()))),
        }
    }

    fn syntax_rules(&mut self, form: Form, defined_at: Depth) -> Expanded<MacroId> {
        let ellipsis = form.operands.first().and_then(Syntax::as_ident);
        let [literals, rules @ ..] = &form.operands[usize::from(ellipsis.is_some())..] else {
            return Err(form.malformed());
        };
        let literals = form.list("a list of literals", literals)?;
        self.spend(WORK_OF_A_USE + literals.len(), form.span)?;
        let literals =
            literals.iter().map(|literal| form.name(literal)).collect::<Expanded<_>>()?;
        let vocabulary = Vocabulary { literals, ellipsis };
        let rules = rules.iter().map(|rule| self.rule(form, rule, &vocabulary));
        let rules = rules.collect::<Expanded<_>>()?;
        self.macros.push(Rc::new(Macro { rules, defined_at }));
        Ok(MacroId::at(self.macros.len() - 1))
    }

    fn rule(&mut self, form: Form, rule: &Syntax, vocabulary: &Vocabulary) -> Expanded<Rule> {
        let Some([written, template]) = rule.as_list() else {
            return Err(form.expected("a pattern and a template, in brackets,", rule));
        };
        let ([_keyword, operands @ ..], tail) = written.parts() else {
            return Err(form.expected("a pattern in brackets", written));
        };
        let mut variables = Variables::default();
        let pattern = self.list_pattern(operands, tail, vocabulary, &mut variables)?;
        let template = self.template(template, vocabulary, &variables)?;
        Ok(Rule { written: written.clone(), pattern, variables: variables.len(), template })
    }

    fn is_ellipsis(&self, syntax: &Syntax, vocabulary: &Vocabulary) -> bool {
        let Some(ident) = syntax.as_ident() else { return false };
        vocabulary.ellipsis.map_or_else(|| self.is_keyword(syntax, "..."), |chosen| chosen == ident)
            && !vocabulary.literals.contains(&ident)
    }
}
