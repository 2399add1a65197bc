//! Reads a program in the core of Scheme, which is what a first interpreter has.
//!
//! Some mistakes are in what a form is taken to stand for, and those are made here.

mod builtin;
mod conditional;

pub use builtin::Builtin;

use super::{Combination, Dialect, Expr, Form, Name, Procedure, Program, Receiver, Tree};
use crate::Mistake::*;
use crate::catalogue::Mistakes;
use konform_spec::core::{AfterError, Truth};
use konform_spec::eopl::LetrecNames;
use konform_spec::limits::with_stack;
use konform_spec::plcc::{Checks, Operands, Passing};
use konform_spec::scheme::read::{self, Datum, DatumKind};
use konform_spec::scheme::{Profile, shadows_keyword, translate};
use konform_spec::syntax::Duplicates;
use num_bigint::BigInt;
use std::collections::BTreeSet;
use std::sync::LazyLock;
use strum::VariantNames;

/// All that the machine has. Other forms and procedures are rewritten into these, if they can be.
static CORE: LazyLock<Profile> = LazyLock::new(|| {
    let forms = "define internal-define lambda rest-parameters if cond and or let letrec begin set! \
                 quote strings characters";
    Profile::of(forms.split(' '), Builtin::VARIANTS.iter().copied())
});

/// What the machine needs to know of a Scheme program, besides its forms.
#[derive(Default)]
pub struct Tables {
    /// Its symbols, strings and characters, each once.
    pub atoms: Vec<Datum>,
    /// The built-in procedures that it mentions.
    pub builtins: Vec<(Name, Builtin)>,
    pub has_dotted_pairs: bool,
}

pub enum Constant {
    Integer(BigInt),
    Boolean(bool),
    /// One of the [`Tables::atoms`].
    Atom(u32),
    Null,
    /// Pairs of these, the last of which ends in that.
    Pairs(Vec<Constant>, Box<Constant>),
    Unspecified,
    /// What a variable holds until its definition has run.
    Unassigned,
}

/// What is done with the value of a combination's only part.
#[derive(Clone, Copy)]
pub enum Action {
    /// Defines a top-level variable.
    Define(Name),
    /// Gives the innermost variable of this name its value.
    Fill(Name),
    /// Makes the last parameter of a procedure take the remaining operands.
    TakeRest,
}

/// A program that is known to be in the core.
pub struct Core {
    /// The program, as the core says it.
    pub text: String,
    forms: Vec<Datum>,
    has_dotted_pairs: bool,
}

impl Core {
    /// The program, if it is well formed in its language and the core can say it.
    pub fn of(profile: &Profile, source: &str) -> Option<Core> {
        let is_plain =
            (!profile.is_subset() || profile.holds(source)) && !shadows_keyword(&CORE, source);
        let text = is_plain.then(|| translate(&CORE, source, &[]))??;
        let forms = CORE.holds(&text).then(|| read::read(&text).ok())??;
        let core = Core { text, forms, has_dotted_pairs: profile.has("dotted-pairs") };
        core.try_read(Mistakes::default()).map(|_| core)
    }

    /// Its tree, as an interpreter with these mistakes understands it.
    pub fn read(&self, mistakes: Mistakes) -> Tree {
        self.try_read(mistakes).expect("no mistake makes a form unreadable")
    }

    fn try_read(&self, mistakes: Mistakes) -> Option<Tree> {
        let mut tree = Tree::new(Dialect {
            passing: Passing::Value,
            delays_constants: false,
            truth: Truth::Boolean,
            duplicates: Duplicates::Refused,
            letrec_names: LetrecNames::Assignable,
            operands: Operands::InOrder,
            checks: Checks::AfterOperands,
            after_error: AfterError::Stop,
            eopl: None,
        });
        let tables = Tables { has_dotted_pairs: self.has_dotted_pairs, ..Tables::default() };
        let mut reader = Reader { tree: &mut tree, tables, mistakes, frames: Vec::new() };
        for form in &self.forms {
            let expr = reader.expr(form)?;
            reader.tree.programs.push(Program { defines: None, expr });
        }
        let mut tables = reader.tables;
        tables
            .builtins
            .extend(tree.names.iter().filter_map(|(text, &name)| Some((name, text.parse().ok()?))));
        tree.scheme = Some(tables);
        Some(tree)
    }
}

struct Reader<'t> {
    tree: &'t mut Tree,
    tables: Tables,
    mistakes: Mistakes,
    /// The frames around the form at hand, the innermost last.
    frames: Vec<Frame>,
}

/// The variables of one `lambda`, `let` or `letrec`.
struct Frame {
    bound: Vec<Name>,
    /// Those that its body adds.
    defined: BTreeSet<Name>,
}

impl Reader<'_> {
    fn expr(&mut self, datum: &Datum) -> Option<Expr> {
        let first = self.tree.nodes.len();
        let expr = self.unplaced(datum);
        self.tree.locate(first, datum.span);
        expr
    }

    fn unplaced(&mut self, datum: &Datum) -> Option<Expr> {
        let form = match &datum.kind {
            DatumKind::Integer(integer) => Form::Integer(integer.clone()),
            DatumKind::Boolean(truth) => Form::Boolean(*truth),
            DatumKind::Symbol(name) => Form::Variable(self.tree.name(name)),
            DatumKind::List(items) => return with_stack(|| self.compound(items)),
            _ => return self.quoted(datum),
        };
        Some(self.tree.add(form))
    }

    fn compound(&mut self, items: &[Datum]) -> Option<Expr> {
        let (head, operands) = items.split_first()?;
        let form = match (head.as_symbol().unwrap_or_default(), operands) {
            ("quote", [datum]) => return self.quoted(datum),
            ("lambda", [formals, body @ ..]) => return self.lambda(formals, body),
            ("letrec", [bindings, body @ ..]) => return self.letrec(bindings, body),
            ("begin", [_, ..]) => return self.sequence(operands),
            ("if" | "cond" | "and" | "or", _) => return self.conditional(head, operands),
            ("let", [bindings, body @ ..]) => {
                let (names, values) = self.bindings(bindings)?;
                let parts = self.operands(values, Receiver::Let)?;
                combine(super::Action::Let { body: self.body(&names, body)?, names }, parts)
            }
            ("set!", [name, value]) => self.set(name, value)?,
            ("define", [name, value]) => self.define(name, value)?,
            ("begin" | "define", _) => return None,
            _ => {
                let mut parts = vec![self.expr(head)?];
                parts.extend(self.operands(operands, Receiver::Procedure)?);
                combine(super::Action::Call, parts)
            }
        };
        Some(self.tree.add(form))
    }

    fn operands<'d>(
        &mut self,
        all: impl IntoIterator<Item = &'d Datum>,
        receiver: Receiver,
    ) -> Option<Vec<Expr>> {
        let operand = |datum| self.expr(datum).map(|it| self.tree.add(Form::Operand(it, receiver)));
        all.into_iter().map(operand).collect()
    }

    fn sequence(&mut self, all: &[Datum]) -> Option<Expr> {
        let all = all.iter().map(|datum| self.expr(datum)).collect::<Option<Vec<_>>>()?;
        Some(if let [only] = all[..] { only } else { self.tree.add(Form::Sequence(all)) })
    }

    fn lambda(&mut self, formals: &Datum, body: &[Datum]) -> Option<Expr> {
        let (names, has_rest) = match &formals.kind {
            DatumKind::List(names) => (&names[..], false),
            DatumKind::Dotted(names) => (&names[..], true),
            _ => (std::slice::from_ref(formals), true),
        };
        let params = names.iter().map(|name| self.name(name)).collect::<Option<Vec<_>>>()?;
        let body = self.body(&params, body)?;
        let procedure = self.tree.add(Form::Proc(Procedure { params, body }));
        Some(if has_rest { self.tree.add(act(Action::TakeRest, procedure)) } else { procedure })
    }

    fn letrec(&mut self, bindings: &Datum, body: &[Datum]) -> Option<Expr> {
        let (names, data) = self.bindings(bindings)?;
        let values = data.iter().map(|datum| self.expr(datum)).collect::<Option<Vec<_>>>()?;
        let body = self.body(&names, body)?;
        if data.iter().all(|datum| starts_with("lambda", datum)) {
            return Some(self.tree.add(Form::Letrec { names, values, body }));
        }
        // `scheme.letrec`: all the values come first, and then all the assignments.
        let held: Vec<Name> = names.iter().map(|_| self.hidden()).collect();
        let fill = |(&name, &held)| {
            let value = self.tree.add(Form::Variable(held));
            self.tree.add(act(Action::Fill(name), value))
        };
        let steps = names.iter().zip(&held).map(fill).chain([body]).collect();
        let body = self.tree.add(Form::Sequence(steps));
        let body = self.tree.add(combine(super::Action::Let { names: held, body }, values));
        Some(self.declare(names, body))
    }

    /// The body of a form that binds these names.
    fn body(&mut self, bound: &[Name], forms: &[Datum]) -> Option<Expr> {
        self.frames.push(Frame { bound: bound.to_vec(), defined: BTreeSet::new() });
        let first_expression = forms.iter().position(|form| !starts_with("define", form));
        let end = first_expression.filter(|_| self.mistakes.contains(BodyRunsOneExpression));
        let body = self.sequence(end.map_or(forms, |end| &forms[..=end]))?;
        let defined = self.frames.pop()?.defined;
        Some(if defined.is_empty() { body } else { self.declare(Vec::from_iter(defined), body) })
    }

    /// `body` in the scope of variables that have no values yet.
    fn declare(&mut self, names: Vec<Name>, body: Expr) -> Expr {
        let values = names.iter().map(|_| self.constant(Constant::Unassigned)).collect();
        self.tree.add(Form::Letrec { names, values, body })
    }

    fn define(&mut self, name: &Datum, value: &Datum) -> Option<Form> {
        let (name, value) = (self.name(name)?, self.expr(value)?);
        Some(match self.frames.last_mut().filter(|_| !self.mistakes.contains(DefineIsGlobal)) {
            Some(frame) => {
                frame.defined.insert(name);
                act(Action::Fill(name), value)
            }
            None => act(Action::Define(name), value),
        })
    }

    fn set(&mut self, name: &Datum, value: &Datum) -> Option<Form> {
        let (name, value) = (self.name(name)?, self.expr(value)?);
        Some(match self.frames.last_mut().filter(|_| self.mistakes.contains(SetBindsLocally)) {
            Some(frame) if !frame.bound.contains(&name) => {
                frame.defined.insert(name);
                act(Action::Fill(name), value)
            }
            _ => Form::Set { name, pause: 0, value },
        })
    }

    fn bindings<'d>(&mut self, list: &'d Datum) -> Option<(Vec<Name>, Vec<&'d Datum>)> {
        let binding = |binding| match items(binding)? {
            [name, value] => Some((self.name(name)?, value)),
            _ => None,
        };
        items(list)?.iter().map(binding).collect()
    }

    fn quoted(&mut self, datum: &Datum) -> Option<Expr> {
        let constant = self.datum(datum)?;
        Some(self.constant(constant))
    }

    fn datum(&mut self, datum: &Datum) -> Option<Constant> {
        let mut all = |data: &[Datum]| -> Option<Vec<Constant>> {
            with_stack(|| data.iter().map(|item| self.datum(item)).collect())
        };
        Some(match &datum.kind {
            DatumKind::Integer(integer) => Constant::Integer(integer.clone()),
            DatumKind::Boolean(truth) => Constant::Boolean(*truth),
            DatumKind::List(items) => Constant::Pairs(all(items)?, Constant::Null.into()),
            DatumKind::Dotted(items) => {
                let mut items = all(items)?;
                let last = items.pop()?;
                Constant::Pairs(items, last.into())
            }
            DatumKind::Symbol(_) | DatumKind::String(_) | DatumKind::Char(_) => {
                let atoms = &mut self.tables.atoms;
                let place = atoms.iter().position(|atom| atom == datum).unwrap_or(atoms.len());
                atoms.extend((place == atoms.len()).then(|| datum.clone()));
                Constant::Atom(place as u32)
            }
            _ => return None,
        })
    }

    fn constant(&mut self, constant: Constant) -> Expr {
        let name = self.hidden();
        self.tree.add(Form::Quote(name, constant))
    }

    fn name(&mut self, datum: &Datum) -> Option<Name> {
        Some(self.tree.name(datum.as_symbol()?))
    }

    /// A new name, which no program has.
    fn hidden(&mut self) -> Name {
        self.tree.name(&format!("\0{}", self.tree.name_count()))
    }
}

fn combine(action: super::Action, parts: Vec<Expr>) -> Form {
    Form::Combination(Combination { parts, pause: 0, action })
}

fn act(action: Action, part: Expr) -> Form {
    combine(super::Action::Scheme(action), vec![part])
}

fn items(datum: &Datum) -> Option<&[Datum]> {
    if let DatumKind::List(items) = &datum.kind { Some(items) } else { None }
}

fn starts_with(keyword: &str, datum: &Datum) -> bool {
    items(datum).and_then(|items| items.first()?.as_symbol()) == Some(keyword)
}
