//! The `type` of a derived form, from which the fuzzer writes programs that use it.

use super::expand::meaning_of;
use super::template::part_named;
use super::{Derived, Library};
use crate::eopl::ast::{Expr, Instance, Kind, Name, Part};
use crate::eopl::pattern::{Event, Hole, Pattern, Sort};
use crate::eopl::scopes::{Occurrence, walk};
use crate::eopl::{Form, Profile};
use crate::limits::with_stack;
use std::collections::BTreeSet;
use std::ops::RangeInclusive;
use std::sync::Arc;

/// The type of a hole, or of a form's value.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Type {
    /// One that the fuzzer knows, in its notation: `int`, `T` or `fn(int bool)`.
    Known(String),
    /// A literal from a range: `0..3`.
    Range(RangeInclusive<i64>),
    /// Any other name. Only the forms whose types mention it look at such a value.
    Own(String),
}

/// `stack int -> stack`
#[derive(Clone, Debug)]
pub(super) struct Signature {
    /// One for each hole of the pattern.
    holes: Vec<Type>,
    gives: Type,
}

/// One way to use a form that has a type.
#[derive(Clone, Debug)]
pub struct Typing {
    /// The form.
    pub form: Arc<Derived>,
    /// How many rounds its repetitions have.
    pub counts: Vec<usize>,
    /// Its parts then.
    pub parts: Vec<(Type, HoleType)>,
    /// Its value.
    pub gives: Type,
}

/// What a part is to its form.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum HoleType {
    /// An expression, in the scope of the parts at these places.
    Expr(Vec<usize>),
    /// A number literal.
    Number,
    /// A name that the form binds.
    Binder,
    /// A name that must be bound already.
    Variable,
}

const VARIABLES: [&str; 4] = ["T", "A", "B", "C"];
const PLAIN: [&str; 3] = ["int", "bool", "list"];

impl Signature {
    pub fn read(text: &str, pattern: &Pattern) -> Result<Self, String> {
        let spaced = text.replace(',', " ").replace('(', "( ").replace(')', " ) ");
        let (holes, gives) = spaced.split_once("->").ok_or(
            "give a type for each hole, then `->` and that of the value, as in \"stack int -> stack\"",
        )?;
        let (holes, mut gives) = (types(holes)?, types(gives)?);
        let wanted = pattern.holes().count();
        if holes.len() != wanted {
            let plural = if wanted == 1 { "" } else { "s" };
            return Err(format!(
                "`syntax` has {wanted} hole{plural}, and {} types are given",
                holes.len()
            ));
        }
        let is_name_range =
            |(hole, of): (&Hole, &Type)| hole.sort == Sort::Name && matches!(of, Type::Range(_));
        match (gives.pop(), gives.is_empty()) {
            (Some(Type::Range(_)), _) => Err("a range is for a hole; the value is an `int`".into()),
            _ if pattern.holes().zip(&holes).any(is_name_range) => {
                Err("a range is for an expression or a number; a name has the type `int`".into())
            }
            (Some(gives), true) => Ok(Self { holes, gives }),
            _ => Err("one type follows `->`, which is `effect` if the value means nothing".into()),
        }
    }
}

fn types(text: &str) -> Result<Vec<Type>, String> {
    let (mut words, mut types) = (text.split_whitespace(), Vec::new());
    while let Some(word) = words.next() {
        let is_name = word.starts_with(|it: char| it.is_ascii_lowercase())
            && word.chars().all(|it| it.is_ascii_alphanumeric() || it == '-');
        types.push(match word.split_once("..") {
            Some((least, most)) => {
                let bound = |text: &str| text.parse::<i32>().ok().map(i64::from);
                let range = bound(least).zip(bound(most)).map(|(least, most)| least..=most);
                Type::Range(range.filter(|it| !it.is_empty()).ok_or("a range is written `0..9`")?)
            }
            None if is_name && !PLAIN.contains(&word) => Type::Own(word.into()),
            None => Type::Known(known(word, &mut words, 3)?),
        });
    }
    Ok(types)
}

/// The type that starts with `word`, and nests at most `depth` deep.
fn known<'t>(
    word: &str,
    rest: &mut impl Iterator<Item = &'t str>,
    depth: usize,
) -> Result<String, String> {
    let unknown = || {
        format!(
            "`{word}` starts no type here. There are int, bool, list, T, A, B, C, fn(A B), ref(A) \
             and pair(A), and a name of your own, which cannot stand inside another type"
        )
    };
    let most = match word {
        _ if PLAIN.contains(&word) || VARIABLES.contains(&word) => return Ok(word.into()),
        "fn(" if depth > 0 => 3,
        "ref(" | "pair(" if depth > 0 => 1,
        _ => return Err(unknown()),
    };
    let mut inside = Vec::new();
    loop {
        match rest.next() {
            Some(")") if !inside.is_empty() => return Ok(format!("{word}{})", inside.join(" "))),
            Some(next) if inside.len() < most => inside.push(known(next, rest, depth - 1)?),
            _ => return Err(unknown()),
        }
    }
}

impl Profile {
    /// The ways to use those of its derived forms that have types, with few rounds of repetition.
    pub fn typings(&self) -> Vec<Typing> {
        let exercises = self.forms.iter().filter_map(|form| match form {
            Form::Exercise(exercise) => Some(Library::exercises().exercise(*exercise)),
            _ => None,
        });
        let each = |form: &Arc<Derived>| {
            let specimens = form.pattern.specimens().into_iter();
            Vec::from_iter(
                specimens.filter_map(|counts| typing(&self.syntax.library, form, counts)),
            )
        };
        exercises.chain(self.own_forms()).flat_map(each).collect()
    }

    /// The ways to use the course's own forms. Each hole of one that has no type may hold anything.
    pub fn own_uses(&self) -> Vec<Typing> {
        let each = |form: &Arc<Derived>| {
            let anything = || Type::Known("T".into());
            let holes = form.pattern.holes().map(|_| anything()).collect();
            let signature = form.signature.clone().or(Some(Signature { holes, gives: anything() }));
            let form = Arc::new(Derived { signature, ..Derived::clone(form) });
            let specimens = form.pattern.specimens().into_iter();
            Vec::from_iter(
                specimens.filter_map(|counts| typing(&self.syntax.library, &form, counts)),
            )
        };
        self.own_forms().iter().flat_map(each).collect()
    }
}

/// What a form binds, and where, is read off its meaning.
fn typing(own: &Library, form: &Arc<Derived>, counts: Vec<usize>) -> Option<Typing> {
    let gives = form.signature.as_ref()?.gives.clone();
    let role = |sort| match sort {
        Sort::Expr => HoleType::Expr(Vec::new()),
        Sort::Number => HoleType::Number,
        Sort::Name | Sort::Address => HoleType::Binder,
    };
    let mut parts: Vec<_> =
        form.types(&counts)?.map(|(sort, of)| (of.clone(), role(sort))).collect();
    let (mut scope, mut met) = (Vec::new(), BTreeSet::new());
    walk(&mut meaning_of(own, form, &counts)?, &mut |occurrence| match occurrence {
        Occurrence::Binds(name) => scope.push(part_named(&name.text)),
        Occurrence::Leaves(count) => scope.truncate(scope.len() - count),
        other => match other.name().and_then(|name| part_named(&name.text)) {
            Some(place) if scope.contains(&Some(place)) || !met.insert(place) => {}
            Some(place) => match &mut parts[place].1 {
                HoleType::Expr(binders) => binders.extend(scope.iter().flatten()),
                name @ HoleType::Binder => *name = HoleType::Variable,
                _ => {}
            },
            None => {}
        },
    });
    Some(Typing { form: form.clone(), counts, parts, gives })
}

impl Derived {
    /// The sort and the type of each part of a use with these counts.
    fn types(&self, counts: &[usize]) -> Option<impl Iterator<Item = (Sort, &Type)>> {
        let signature = self.signature.as_ref()?;
        Some(self.pattern.holes_of(counts).into_iter().filter_map(|hole| {
            let place = self.pattern.holes().position(|other| other.name == hole.name)?;
            Some((hole.sort, &signature.holes[place]))
        }))
    }
}

impl Typing {
    /// The use that has these parts, where a variable stands for its name.
    pub fn instance(&self, exprs: Vec<Expr>) -> Instance {
        let part = |(expr, (_, role)): (Expr, &(Type, HoleType))| match (&*expr.kind, role) {
            (Kind::Variable(name), HoleType::Binder | HoleType::Variable) => {
                Part::Name(name.clone())
            }
            _ => Part::Expr(expr),
        };
        let parts = exprs.into_iter().zip(&self.parts).map(part).collect();
        Instance { form: self.form.clone(), counts: self.counts.clone(), parts }
    }
}

impl Instance {
    /// Each use of the same form that lacks one round of a repetition.
    pub fn shortened(&self) -> impl Iterator<Item = Instance> {
        let (mut open, mut starts, mut rounds) = (Vec::new(), Vec::new(), Vec::new());
        let (mut counts, mut parts) = (0, 0);
        self.form.pattern.unroll(&self.counts, &mut |event| match event {
            Event::Enter(repeat, count) => {
                open.push((counts, repeat.is_optional || count > 1));
                counts += 1;
            }
            Event::Leave(_) => _ = open.pop(),
            Event::Hole(_) => parts += 1,
            Event::Round(_) => starts.push((counts, parts)),
            Event::EndOfRound => {
                if let (Some(start), Some(&(own, true))) = (starts.pop(), open.last()) {
                    rounds.push((own, start.0..counts, start.1..parts));
                }
            }
            _ => {}
        });
        rounds.into_iter().map(|(own, counts, parts)| {
            let mut shorter = self.clone();
            shorter.counts[own] -= 1;
            shorter.counts.drain(counts);
            shorter.parts.drain(parts);
            shorter
        })
    }
}

impl Expr {
    /// Whether every value of an [own](Type::Own) type goes only to a variable or to a hole of that
    /// type, and every such hole gets one.
    pub fn keeps_own_types(&self) -> bool {
        own_type(self, &mut Vec::new()) == Some(None)
    }
}

type Scope<'e> = Vec<(&'e Name, Option<&'e str>)>;

/// The own type that `expr` has, if any. There is no answer if it breaks the rule.
fn own_type<'e>(expr: &'e Expr, scope: &mut Scope<'e>) -> Option<Option<&'e str>> {
    let own = |of: &'e Type| if let Type::Own(name) = of { Some(name.as_str()) } else { None };
    let outer = scope.len();
    let found = with_stack(|| match &*expr.kind {
        Kind::Variable(name) => Some(scope.iter().rfind(|it| it.0 == name).and_then(|it| it.1)),
        Kind::Let { bindings, body } => {
            let typed = bindings.iter().map(|(name, value)| Some((name, own_type(value, scope)?)));
            let typed: Vec<_> = typed.collect::<Option<_>>()?;
            scope.extend(typed);
            own_type(body, scope)
        }
        Kind::If { test, then, otherwise } => {
            let [test, then, otherwise] = [test, then, otherwise].map(|it| own_type(it, scope));
            then.filter(|_| test == Some(None) && then == otherwise)
        }
        Kind::Begin(statements) => statements.iter().try_fold(None, |_, it| own_type(it, scope)),
        Kind::Derived(Instance { form, counts, parts }) if let Some(types) = form.types(counts) => {
            for (part, (_, of)) in parts.iter().zip(types) {
                match part {
                    Part::Name(name) => scope.push((name, own(of))),
                    Part::Expr(part) => (own_type(part, scope)? == own(of)).then_some(())?,
                }
            }
            Some(own(&form.signature.as_ref()?.gives))
        }
        other => {
            let binders: Vec<&Name> = match other {
                Kind::Proc(procedure) => procedure.params.iter().collect(),
                Kind::Letrec { procedures, .. } => procedures
                    .iter()
                    .flat_map(|(name, it)| it.params.iter().chain([name]))
                    .collect(),
                Kind::Try { name, .. } | Kind::Letcc { name, .. } => vec![name],
                _ => Vec::new(),
            };
            scope.extend(binders.into_iter().map(|name| (name, None)));
            expr.children().into_iter().all(|it| own_type(it, scope) == Some(None)).then_some(None)
        }
    });
    scope.truncate(outer);
    found
}
