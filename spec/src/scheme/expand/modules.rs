//! Racket's modules. Each has names of its own, and runs once, when it is first required.
//!
//! An import binds a name of the importer's to what the exporter's name means, so nothing after the
//! expander knows of modules.

use super::files::{Unit, is_string};
use super::scope::Namespace;
use super::{Author, Expanded, Expander, Meaning};
use crate::diagnostic::Diagnostic;
use crate::limits::with_stack;
use crate::scheme::read::{Datum, DatumKind, Token};
use crate::scheme::subset::pieces;
use logos::Logos;
use rustc_hash::FxHashMap;
use std::collections::BTreeMap;
use std::rc::Rc;

/// Names, each with its meaning.
type Bindings = BTreeMap<String, Meaning>;

#[derive(Default)]
pub struct Modules {
    /// What each file that has been required provides, by the file's name.
    files: FxHashMap<String, Bindings>,
    /// The modules that `module` forms have declared, by the namespace that can name them.
    declared: FxHashMap<(Namespace, String), Declared>,
}

#[derive(Clone)]
enum Declared {
    Waiting(Rc<[Datum]>),
    Running,
    Done(Bindings),
}

/// What a module takes and gives.
#[derive(Default)]
pub(super) struct Interface {
    /// Whether it says that it is a module. A file that does not provides all that it defines.
    pub is_module: bool,
    provided: Vec<Datum>,
    /// What it has imported, with the path of the module that each came from.
    imported: Vec<(Datum, Bindings)>,
}

impl Interface {
    pub fn provide(&mut self, specs: &[Datum]) {
        self.provided.extend_from_slice(specs);
    }

    /// Takes over the `provide` and `require` forms of a file that it has included.
    pub fn adopt(&mut self, other: &mut Interface) {
        self.provided.append(&mut other.provided);
        self.imported.append(&mut other.imported);
    }
}

impl Expander {
    pub(super) fn declare_module(&mut self, name: &str, body: &[Datum]) {
        let key = (self.scopes.namespace, name.to_owned());
        self.files.modules.declared.insert(key, Declared::Waiting(body.into()));
    }

    /// A module whose body has become that of its file. Requiring it has nothing left to do.
    pub(super) fn declare_spliced_module(&mut self, name: &str) {
        let key = (self.scopes.namespace, name.to_owned());
        self.files.modules.declared.insert(key, Declared::Done(Bindings::new()));
    }

    pub(super) fn require(&mut self, specs: &[Datum], interface: &mut Interface) -> Expanded<()> {
        for spec in specs {
            let Some((path, bindings)) = self.imports(spec)? else { continue };
            self.spend(bindings.len(), spec.span)?;
            for (name, &meaning) in &bindings {
                let ident = self.written(name, Author::User);
                // A definition hides an import, also from the procedures above it.
                if !self.announced.contains(&ident) {
                    self.scopes.bind(ident, meaning);
                }
            }
            interface.imported.push((path.clone(), bindings));
        }
        Ok(())
    }

    /// The module that a part of a `require` names and what it takes from it, or nothing for one
    /// of Racket's libraries, whose names are all there without being asked for.
    fn imports<'d>(&mut self, spec: &'d Datum) -> Expanded<Option<(&'d Datum, Bindings)>> {
        let (how, inner, items) = match operation(spec) {
            _ if is_string(spec) => return Ok(Some((spec, self.file_module(spec)?))),
            Some(("file", [path])) => return Ok(Some((spec, self.file_module(path)?))),
            Some(("quote", [name]) | ("submod", [_, name])) => {
                return Ok(self.declared_module(name)?.map(|bindings| (spec, bindings)));
            }
            Some((how @ ("prefix-in" | "prefix"), [prefix, inner])) => {
                (how, inner, std::slice::from_ref(prefix))
            }
            Some((how @ ("only-in" | "only" | "except-in" | "rename-in"), [inner, items @ ..])) => {
                (how, inner, items)
            }
            Some(("lib" | "planet" | "for-syntax" | "for-label", _)) => return Ok(None),
            Some((how, _)) if pieces(spec).any(is_string) => {
                return Err(lacking(spec, how, "require"));
            }
            _ => return Ok(None),
        };
        let found = with_stack(|| self.imports(inner))?;
        let is_library = found.is_none();
        let (path, mut all) = match found {
            Some(found) => found,
            None if how.starts_with("prefix") => return Ok(None),
            None => (inner, self.renamed_from_library(items)?),
        };
        if how.starts_with("prefix") {
            let prefix = name(&items[0])?;
            let renamed =
                all.into_iter().map(|(name, meaning)| (format!("{prefix}{name}"), meaning));
            return Ok(Some((path, renamed.collect())));
        }
        let mut chosen = Bindings::new();
        for item in items {
            let (old, new) = renaming(item)?;
            match all.remove(old).or_else(|| chosen.get(old).copied()) {
                Some(meaning) => chosen.insert(new.to_owned(), meaning),
                None if is_library => None,
                None => {
                    let message = format!("{path} does not provide `{old}`");
                    return Err(Diagnostic::syntax(item.span, message));
                }
            };
        }
        match how {
            "except-in" => chosen = all,
            "rename-in" => chosen.extend(all.into_iter().filter(|(it, _)| !is_new_name(items, it))),
            _ => {}
        }
        Ok(Some((path, chosen)))
    }

    /// The library's meanings for those of the items that give it a new name.
    fn renamed_from_library(&mut self, items: &[Datum]) -> Expanded<Bindings> {
        self.in_new_namespace(|this| {
            let renamed = items.iter().filter(|item| item.as_symbol().is_none());
            renamed.map(|item| this.binding(renaming(item)?.0, renaming(item)?.0)).collect()
        })
    }

    fn file_module(&mut self, path: &Datum) -> Expanded<Bindings> {
        let part = self.part(path)?;
        let file = self.files.parts.shared(part);
        if let Some(bindings) = self.files.modules.files.get(&file.name) {
            return Ok(bindings.clone());
        }
        let is_module = Token::lexer(&file.text).any(|token| token == Ok(Token::Heading));
        let bindings = self.in_file(part, path.span, |this, text| {
            this.module_body(is_module, |this, unit| this.text(text, unit))
        })?;
        self.files.modules.files.insert(file.name.clone(), bindings.clone());
        Ok(bindings)
    }

    /// A module of the same text. It may be a neighbour of the one that requires it. Any other
    /// name is taken for a library's, as in the `(require 'sort)` of SLIB.
    fn declared_module(&mut self, written: &Datum) -> Expanded<Option<Bindings>> {
        let name = name(written)?;
        let declared = &mut self.files.modules.declared;
        let known = declared.keys().filter(|(at, it)| it == name && *at <= self.scopes.namespace);
        let Some(key) = known.max().cloned() else { return Ok(None) };
        let bindings = match declared.insert(key.clone(), Declared::Running) {
            Some(Declared::Done(bindings)) => bindings,
            Some(Declared::Waiting(body)) => {
                with_stack(|| self.module_body(true, |this, unit| this.unit(&body, unit)))?
            }
            _ => {
                let message = format!("the module `{name}` is in a cycle: it requires itself");
                return Err(Diagnostic::syntax(written.span, message));
            }
        };
        self.files.modules.declared.insert(key, Declared::Done(bindings.clone()));
        Ok(Some(bindings))
    }

    /// Expands a module's body, and gives what it provides.
    fn module_body(
        &mut self,
        is_module: bool,
        body: impl FnOnce(&mut Self, &mut Unit) -> Expanded<()>,
    ) -> Expanded<Bindings> {
        self.in_new_namespace(|this| {
            let mut unit = Unit::default();
            body(this, &mut unit)?;
            let interface = &unit.interface;
            if interface.provided.is_empty() && !is_module && !interface.is_module {
                return Ok(this.all_defined(interface));
            }
            this.all_exports(&interface.provided, interface)
        })
    }

    fn all_exports(&mut self, specs: &[Datum], interface: &Interface) -> Expanded<Bindings> {
        let mut all = Bindings::new();
        for spec in specs {
            all.extend(with_stack(|| self.exports(spec, interface))?);
            self.spend(1, spec.span)?;
        }
        Ok(all)
    }

    fn exports(&mut self, spec: &Datum, interface: &Interface) -> Expanded<Bindings> {
        let Some((how, items)) = operation(spec) else {
            return Ok([self.binding(name(spec)?, name(spec)?)?].into());
        };
        match (how, items) {
            ("all-defined-out" | "all-defined", []) => Ok(self.all_defined(interface)),
            ("all-from-out" | "all-from", paths) => {
                let wanted = interface.imported.iter().filter(|(path, _)| paths.contains(path));
                Ok(wanted.flat_map(|(_, bindings)| bindings.clone()).collect())
            }
            ("combine-out", specs) => self.all_exports(specs, interface),
            ("except-out", [first, others @ ..]) => {
                let unwanted = self.all_exports(others, interface)?;
                let mut all = self.exports(first, interface)?;
                all.retain(|name, _| !unwanted.contains_key(name));
                Ok(all)
            }
            ("prefix-out", [prefix, inner]) => {
                let (prefix, all) = (name(prefix)?, self.exports(inner, interface)?);
                Ok(all.into_iter().map(|(name, it)| (format!("{prefix}{name}"), it)).collect())
            }
            ("rename-out", items) => (items.iter())
                .map(|item| renaming(item).and_then(|(old, new)| self.binding(old, new)))
                .collect(),
            _ => Err(lacking(spec, how, "provide")),
        }
    }

    fn all_defined(&self, interface: &Interface) -> Bindings {
        let is_imported = |(name, meaning): &(String, Meaning)| {
            interface.imported.iter().any(|(_, bindings)| bindings.get(name) == Some(meaning))
        };
        let bound = self.scopes.top_level_bindings();
        let named = bound.map(|(ident, meaning)| (self.spelling(ident).to_owned(), meaning));
        named.filter(|binding| !is_imported(binding)).collect()
    }

    /// What `own` means here, under the name `public`.
    fn binding(&mut self, own: &str, public: &str) -> Expanded<(String, Meaning)> {
        let ident = self.written(own, Author::User);
        Ok((public.to_owned(), self.meaning(ident)?))
    }

    fn in_new_namespace<T>(&mut self, inside: impl FnOnce(&mut Self) -> T) -> T {
        let outside = self.scopes.enter_namespace();
        let result = inside(self);
        self.scopes.namespace = outside;
        result
    }
}

fn operation(spec: &Datum) -> Option<(&str, &[Datum])> {
    let DatumKind::List(items) = &spec.kind else { return None };
    Some((items.first()?.as_symbol()?, &items[1..]))
}

fn name(datum: &Datum) -> Expanded<&str> {
    datum.as_symbol().ok_or_else(|| Diagnostic::syntax(datum.span, "a name is needed here"))
}

/// The two names of `[old new]`, or a single name twice.
fn renaming(item: &Datum) -> Expanded<(&str, &str)> {
    match operation(item) {
        Some((old, [new])) => Ok((old, name(new)?)),
        _ => name(item).map(|only| (only, only)),
    }
}

fn is_new_name(items: &[Datum], name: &str) -> bool {
    items.iter().any(|item| renaming(item).is_ok_and(|(_, new)| new == name))
}

fn lacking(spec: &Datum, how: &str, owner: &str) -> Diagnostic {
    Diagnostic::syntax(spec.span, format!("`{how}` is not supported in a {owner}"))
}
