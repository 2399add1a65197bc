//! Replaces each derived form with what it means.
//!
//! A meaning is parsed and expanded once for each set of counts, which gives a *skeleton*. Every
//! name that a skeleton binds gets a `#` and a number, so it can capture no name of the program.

use super::template::{self, as_written, part_named};
use super::{Derived, Library};
use crate::diagnostic::{Diagnostic, Span};
use crate::eopl::ast::{Expr, Instance, Kind, Name, Part, Procedure};
use crate::eopl::parse::{parse, parse_meaning};
use crate::eopl::pattern::Sort;
use crate::eopl::scopes::{Occurrence, each_mut, walk};
use crate::eopl::{Form, Profile};
use crate::language::Mistake;
use crate::limits::{DERIVED_PARTS, DERIVED_PER_PART, with_stack};
use rustc_hash::FxHashMap;
use std::collections::BTreeMap;
use std::ops::Range;
use std::rc::Rc;
use std::sync::Arc;

/// The program without derived forms. What they mean takes the place in the text of the form, and
/// the helpers that they need are bound around the whole, as [library code](Span::LIBRARY).
pub fn expand(profile: &Profile, mut program: Expr) -> Result<Expr, Diagnostic> {
    if !profile.has_derived_forms() {
        return Ok(program);
    }
    let size = program.descendants().count();
    let mut expander = Expander::new(&profile.syntax.library, size);
    each_mut(&mut program, &mut |expr| {
        let span = expr.span;
        expander.replace(expr).map_err(|trouble| trouble.at(span))
    })?;
    let procedures: Vec<_> = (expander.helpers.into_iter())
        .filter_map(|(text, it)| Some((Name { text, span: Span::LIBRARY }, it?)))
        .collect();
    if procedures.is_empty() {
        return Ok(program);
    }
    Ok(Expr::at(program.span, Kind::Letrec { procedures, body: program }))
}

impl Profile {
    /// Whether it has forms of the exercises, or of its own.
    pub fn has_derived_forms(&self) -> bool {
        let is_exercise = |form: &Form| matches!(form, Form::Exercise(_));
        !self.form.is_empty() || self.forms.iter().any(is_exercise)
    }

    /// The name and the [rule](Derived::rule) of each of its own forms that a program uses.
    pub fn rules_in(&self, source: &str) -> Vec<(&str, &str)> {
        let mut rules: Vec<_> =
            self.own_forms().iter().filter_map(|form| Some((form.name(), form.rule()?))).collect();
        let program = rules.first().and_then(|_| parse(self, source).ok());
        let is_used = |name: &str| {
            let is_use =
                |expr: &Expr| matches!(&*expr.kind, Kind::Derived(it) if it.form.name() == name);
            program.iter().flat_map(Expr::descendants).any(is_use)
        };
        rules.retain(|(name, _)| is_used(name));
        rules
    }

    /// Its own forms, clause by clause.
    pub fn own_forms(&self) -> &[Arc<Derived>] {
        &self.syntax.library.forms
    }
}

impl Library {
    /// Expands every helper, and each form with few rounds in its repetitions.
    pub(in crate::eopl) fn try_out(&self) -> Result<(), Mistake> {
        let mut expander = Expander::new(self, 0);
        let mistake = |trouble: Trouble| Mistake::new(trouble.origin, trouble.message);
        for name in self.helpers.keys() {
            expander.helper(self, name).map_err(mistake)?;
        }
        for form in &self.forms {
            expander.room = DERIVED_PARTS;
            for counts in form.pattern.specimens() {
                expander.skeleton(form, &counts).map_err(mistake)?;
            }
        }
        Ok(())
    }
}

/// What `form` means with these `counts`, with words such as `<e#2>` for its parts.
pub(super) fn meaning_of(own: &Library, form: &Arc<Derived>, counts: &[usize]) -> Option<Expr> {
    Some(Expander::new(own, 0).skeleton(form, counts).ok()?.tree.clone())
}

/// What a form means, with words such as `<e#2>` for its parts.
struct Skeleton {
    tree: Expr,
    size: usize,
    /// How many times it holds each part.
    uses: Vec<usize>,
}

/// What is wrong with a meaning, and where the profile gives that.
struct Trouble {
    message: String,
    origin: Range<usize>,
    line: Option<usize>,
}

impl Trouble {
    fn of(form: &Derived, message: String) -> Self {
        let line = form.exercise.is_none().then_some(form.line);
        Self { message, origin: form.entry.means.span(), line }
    }

    fn at(self, span: Span) -> Diagnostic {
        let error = Diagnostic::syntax(span, self.message);
        match self.line {
            Some(line) => error.with_help(format!("line {line} of the profile says what it means")),
            None => error,
        }
    }
}

/// A form and its counts. The address tells a form from the same one with another meaning.
type Key = (*const Derived, Vec<usize>);

struct Expander<'l> {
    own: &'l Library,
    /// An entry is empty while its skeleton is being made. It keeps the form's address in use.
    skeletons: FxHashMap<Key, (Arc<Derived>, Option<Rc<Skeleton>>)>,
    /// The helpers that are needed, by their new names. Here too an entry is empty at first.
    helpers: BTreeMap<String, Option<Procedure>>,
    names: usize,
    /// How many more parts may be written.
    room: usize,
}

impl<'l> Expander<'l> {
    fn new(own: &'l Library, size: usize) -> Self {
        let (skeletons, helpers) = Default::default();
        Self { own, skeletons, helpers, names: 0, room: DERIVED_PARTS + DERIVED_PER_PART * size }
    }

    /// If `expr` is a derived form whose parts are plain, puts its meaning in its place.
    fn replace(&mut self, expr: &mut Expr) -> Result<(), Trouble> {
        let Kind::Derived(Instance { form, counts, parts }) = &mut *expr.kind else {
            return Ok(());
        };
        let skeleton = self.skeleton(form, counts)?;
        let mut uses = skeleton.uses.clone();
        let copies = parts.iter().zip(&uses).map(|part| match part {
            (Part::Expr(part), uses @ 2..) => part.descendants().count() * (uses - 1),
            _ => 0,
        });
        self.spend(form, skeleton.size + copies.sum::<usize>())?;

        // A trace tells a variable from an operation on it by their different places.
        let whole = expr.span;
        let narrow = whole.range().map_or(whole, |it| (it.start..it.start).into());
        let mut tree = skeleton.tree.clone();
        walk(&mut tree, &mut |occurrence| {
            let Some(name) = occurrence.name() else { return };
            match part_named(&name.text).map(|place| &parts[place]) {
                Some(Part::Name(given)) => *name = given.clone(),
                _ => name.span = narrow,
            }
        });
        let mut filled = Vec::new();
        find_leaves(&mut tree, whole, narrow, &mut filled);
        for (place, leaf) in filled {
            let Part::Expr(part) = &mut parts[place] else { continue };
            uses[place] -= 1;
            *leaf = match uses[place] {
                0 => std::mem::replace(part, Expr::new(Kind::default())),
                _ => part.clone(),
            };
        }
        if tree.span == narrow {
            tree.span = whole;
        }
        *expr = tree;
        Ok(())
    }

    fn skeleton(&mut self, form: &Arc<Derived>, counts: &[usize]) -> Result<Rc<Skeleton>, Trouble> {
        let key = (Arc::as_ptr(form), counts.to_vec());
        match self.skeletons.get(&key) {
            Some((_, Some(skeleton))) => return Ok(skeleton.clone()),
            Some((_, None)) => {
                let message = format!(
                    "`{}` expands for ever: what it means leads back to the same form. Give it a \
                     clause that ends the recursion, or recur in a helper",
                    form.name
                );
                return Err(Trouble::of(form, message));
            }
            None => _ = self.skeletons.insert(key.clone(), (form.clone(), None)),
        }
        let trouble = |message| Trouble::of(form, message);
        let (text, length) = template::write(form, counts, self.room).map_err(trouble)?;
        self.spend(form, length)?;
        let library = if form.exercise.is_some() { Library::exercises() } else { self.own };
        let sorts: Vec<Sort> = form.pattern.holes_of(counts).iter().map(|it| it.sort).collect();
        let tree = with_stack(|| self.meaning(library, &text, &sorts, &trouble))?;

        let (mut size, mut uses) = (0, vec![0; sorts.len()]);
        for expr in tree.descendants() {
            size += 1;
            leaf_place(expr).into_iter().for_each(|place| uses[place] += 1);
        }
        let skeleton = Rc::new(Skeleton { tree, size, uses });
        self.skeletons.insert(key, (form.clone(), Some(skeleton.clone())));
        Ok(skeleton)
    }

    /// The plain tree of a text whose holes have these `sorts`, with its own names made unique.
    fn meaning(
        &mut self,
        library: &Library,
        text: &str,
        sorts: &[Sort],
        trouble: &dyn Fn(String) -> Trouble,
    ) -> Result<Expr, Trouble> {
        let parsed = parse_meaning(&library.grammar, text, library.helpers.keys());
        let mut tree = parsed.map_err(|error| trouble(library.explain(text, error.diagnostic)))?;
        let is_stray = |word: &str| {
            word.starts_with('<') && part_named(word).is_none_or(|place| place >= sorts.len())
        };
        let mut stray = None;
        walk(&mut tree, &mut |occurrence| {
            if let Some(name) = occurrence.name().filter(|name| is_stray(&name.text)) {
                stray = Some(name.text.clone());
            }
        });
        if let Some(word) = stray {
            return Err(trouble(format!("there is no hole `{word}` here")));
        }
        each_mut(&mut tree, &mut |expr| self.replace(expr))?;

        let (mut scope, mut wanted, mut error) = (Vec::new(), Vec::new(), None);
        walk(&mut tree, &mut |occurrence| {
            let (name, binds, needs_name) = match occurrence {
                Occurrence::Leaves(count) => return scope.truncate(scope.len() - count),
                Occurrence::Binds(name) => (name, true, true),
                Occurrence::Assigns(name) | Occurrence::Gives(name) => (name, false, true),
                Occurrence::Reads(name) => (name, false, false),
            };
            let old = name.text.clone();
            match part_named(&old) {
                Some(place) if needs_name && sorts[place] != Sort::Name => {
                    let hole = as_written(&old);
                    error = Some(format!("`{hole}` stands for a name here, so give it `:name`"));
                }
                _ if old.contains('#') && !old.starts_with('"') => {}
                _ if binds => {
                    self.names += 1;
                    name.text = format!("{old}#{}", self.names);
                }
                _ => match scope.iter().rev().find(|(bound, _)| *bound == old) {
                    Some((_, new)) => name.text.clone_from(new),
                    None if library.helpers.contains_key(&old) => {
                        name.text = library.name_of_helper(&old);
                        wanted.push(old.clone());
                    }
                    None => error = Some(library.unbound(&old)),
                },
            }
            if binds {
                scope.push((old, name.text.clone()));
            }
        });
        error.map_or(Ok(()), |message| Err(trouble(message)))?;
        wanted.iter().try_for_each(|name| with_stack(|| self.helper(library, name)))?;
        Ok(tree)
    }

    fn helper(&mut self, library: &Library, name: &str) -> Result<(), Trouble> {
        let new_name = library.name_of_helper(name);
        if self.helpers.contains_key(&new_name) {
            return Ok(());
        }
        self.helpers.insert(new_name.clone(), None);
        let (text, origin) = &library.helpers[name];
        let trouble = |message| Trouble { message, origin: origin.clone(), line: None };
        // A helper may use the very form whose skeleton is being made, since it is called later.
        let unfinished: Vec<_> = self.skeletons.extract_if(|_, it| it.1.is_none()).collect();
        let mut tree = self.meaning(library, text, &[], &trouble)?;
        self.skeletons.extend(unfinished);
        walk(&mut tree, &mut |it| it.name().into_iter().for_each(|it| it.span = Span::LIBRARY));
        find_leaves(&mut tree, Span::LIBRARY, Span::LIBRARY, &mut Vec::new());
        let Kind::Proc(procedure) = std::mem::take(&mut *tree.kind) else {
            return Err(trouble("a helper is a procedure, as in `proc (a b) -(b, a)`".into()));
        };
        self.helpers.insert(new_name, Some(procedure));
        Ok(())
    }

    fn spend(&mut self, form: &Derived, parts: usize) -> Result<(), Trouble> {
        self.room = self.room.checked_sub(parts).ok_or_else(|| {
            let message = format!(
                "`{}` expands for ever, or into more than {DERIVED_PARTS} parts. If its meaning \
                 has a hole twice, bind that with `let`",
                form.name
            );
            Trouble::of(form, message)
        })?;
        Ok(())
    }
}

const CLASHES: &str = "clashes with a usual form, so no meaning can use it";

impl Library {
    fn name_of_helper(&self, name: &str) -> String {
        format!("{name}#{}", if self.is_exercises { "book" } else { "helper" })
    }

    fn unbound(&self, name: &str) -> String {
        let hint = match self.clashing.iter().any(|it| it == name) {
            true => format!("that form {CLASHES}"),
            false => "a meaning sees only its holes, what it binds itself, and `[helpers]`".into(),
        };
        format!("`{name}` is not bound here; {hint}")
    }

    /// A syntax error in the `text` of a meaning, in words for the writer of the profile.
    fn explain(&self, text: &str, error: Diagnostic) -> String {
        let clashing = self.clashing.iter().find(|name| text.split(' ').any(|it| it == *name));
        let help = clashing.map(|name| format!("this profile's `{name}` {CLASHES}"));
        let help = help.or(error.help).map_or(String::new(), |help| format!("; {help}"));
        as_written(&format!("this is not an expression of `eopl-full`: {}{help}", error.message))
    }
}

/// The place of the part that `expr` stands for.
fn leaf_place(expr: &Expr) -> Option<usize> {
    if let Kind::Variable(name) = &*expr.kind { part_named(&name.text) } else { None }
}

/// Moves a skeleton to the place of its form, and gathers the leaves that stand for expressions.
fn find_leaves<'e>(
    expr: &'e mut Expr,
    whole: Span,
    narrow: Span,
    leaves: &mut Vec<(usize, &'e mut Expr)>,
) {
    expr.span = match &*expr.kind {
        Kind::Variable(name) => name.span,
        Kind::Number(_) | Kind::Boolean(_) => narrow,
        _ => whole,
    };
    if let Some(place) = leaf_place(expr) {
        return leaves.push((place, expr));
    }
    with_stack(|| {
        expr.children_mut().into_iter().for_each(|it| find_leaves(it, whole, narrow, leaves))
    });
}
