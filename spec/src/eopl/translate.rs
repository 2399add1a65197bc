//! Moves a program into another language of the family: it is parsed in its own, rewritten where
//! it uses what the other lacks, and printed in the other.

use super::ast::{Expr, Instance, Kind, ListStyle, Name, Part, Procedure};
use super::derived::Library;
use super::scopes::{each_mut, walk};
use super::{Exercise, Form, Operator, Profile, Spawned, parse, print};
use num_bigint::BigInt;
use num_traits::{Signed, ToPrimitive};
use std::collections::{BTreeMap, BTreeSet};

/// The most uses of `add1` or `sub1` that may stand for one addition.
const LONGEST_CHAIN: usize = 10;

/// The text of a program of `home` as `profile` writes it, with its comments. There is none if
/// that cannot be said, or if the program is a case about what had to be rewritten: it cites one of
/// that thing's `rules`, or its comments name it.
pub fn translate(
    profile: &Profile,
    home: &Profile,
    text: &str,
    rules: &[String],
) -> Option<String> {
    let mut program = parse(home, text).ok()?;
    let spawns_alike = profile.spawned == home.spawned || !program.descendants().any(is_spawn);
    if spawns_alike && parse(profile, text).is_ok_and(|own| own == program) {
        return Some(text.to_owned());
    }
    let place = program.span.range()?;
    let inside = text[place.clone()].lines().filter(|line| line.trim_start().starts_with('%'));
    let inside: String = inside.map(|line| format!("{}\n", line.trim_start())).collect();
    let mut comments = [text[..place.start].to_owned() + &inside, text[place.end..].to_owned()];

    let mut rewriter = Rewriter::new(profile, &mut program);
    let moved = rewriter.text(program)?;
    let is_topic = |lack: &Lack| {
        let is_named =
            |form: Form| comments.iter().any(|it| it.contains(&format!("`{}`", form.name())));
        rules.iter().any(|rule| lack.rules().iter().any(|topic| rule.starts_with(topic)))
            || matches!(*lack, Lack::Form(form) if is_named(form))
    };
    if rewriter.lacks.iter().any(is_topic) {
        return None;
    }
    for (old, new) in &rewriter.renamed {
        comments = comments.map(|it| it.replace(&format!("`{old}`"), &format!("`{new}`")));
    }
    Some(comments.join(&moved))
}

/// The text of `program` in a language, rewritten where it uses what that lacks.
pub fn translate_tree(profile: &Profile, mut program: Expr) -> Option<String> {
    Rewriter::new(profile, &mut program).text(program)
}

/// What a program uses and a language does not have.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Lack {
    NegativeLiterals,
    Name,
    Form(Form),
}

impl Lack {
    /// How the names of the rules about it start.
    fn rules(self) -> &'static [&'static str] {
        match self {
            Lack::NegativeLiterals => &["syntax.number", "syntax.longest-match"],
            Lack::Name => &["syntax."],
            Lack::Form(Form::Operator(_)) => &["int.arithmetic", "syntax."],
            Lack::Form(Form::Let) => &["let.", "syntax."],
            Lack::Form(Form::Letrec) => &["letrec.", "syntax."],
            Lack::Form(Form::Begin) => &["seq.", "syntax."],
            Lack::Form(Form::Booleans) => &["const.", "syntax."],
            Lack::Form(_) => &["syntax."],
        }
    }
}

struct Rewriter<'p> {
    profile: &'p Profile,
    /// Every name in the program, and each new one.
    names: BTreeSet<String>,
    renamed: BTreeMap<String, String>,
    lacks: BTreeSet<Lack>,
}

impl<'p> Rewriter<'p> {
    fn new(profile: &'p Profile, program: &mut Expr) -> Self {
        let mut names = BTreeSet::new();
        walk(program, &mut |it| names.extend(it.name().map(|name| name.text.clone())));
        Self { profile, names, renamed: BTreeMap::new(), lacks: BTreeSet::new() }
    }

    fn text(&mut self, mut program: Expr) -> Option<String> {
        let profile = self.profile;
        if profile.syntax.grammar.has_addresses {
            self.lacks.extend(self.names.first().map(|_| Lack::Name));
        } else {
            self.rename(&mut program, |name| !profile.can_name(name));
        }
        each_mut(&mut program, &mut |expr| self.rewrite(expr).ok_or(())).ok()?;
        // A word that may be bound is in the way only if its form is used in that scope.
        print(profile, &program).or_else(|| {
            self.rename(&mut program, |name| profile.is_keyword(name));
            print(profile, &program)
        })
    }

    fn rename(&mut self, program: &mut Expr, must: impl Fn(&str) -> bool) {
        for old in Vec::from_iter(self.names.iter().filter(|name| must(name)).cloned()) {
            let new = self.fresh(&old).text;
            self.renamed.insert(old, new);
            self.lacks.insert(Lack::Name);
        }
        walk(program, &mut |occurrence| {
            if let Some(name) = occurrence.name()
                && let Some(new) = self.renamed.get(&name.text)
            {
                name.text.clone_from(new);
            }
        });
    }

    /// A name much like `wanted` that the language admits and the program does not have.
    fn fresh(&mut self, wanted: &str) -> Name {
        let alphabet = self.profile.syntax.grammar.scanner.alphabet;
        let plain = |character: char| match character {
            _ if alphabet.holds(character) => Some(character),
            '?' => Some('p'),
            '0'..='9' => Some(char::from(character as u8 - b'0' + b'a')),
            _ => character.is_alphabetic().then_some('u'),
        };
        let mut text: String = wanted.chars().filter_map(plain).collect();
        while self.names.contains(&text)
            || self.profile.environment.contains_key(&text)
            || self.profile.reserves(&text)
            || self.profile.is_keyword(&text)
        {
            text.push('x');
        }
        self.names.insert(text.clone());
        Name::from(&*text)
    }

    fn has(&self, form: impl Into<Form>) -> bool {
        self.profile.admits(form)
    }

    /// Puts `expr`, whose parts the language has, into forms that it has too.
    fn rewrite(&mut self, expr: &mut Expr) -> Option<()> {
        if let Kind::Operation { operator: Operator::Spawn, operands } = &mut *expr.kind
            && self.profile.spawned == Spawned::Thunk
        {
            *operands = Vec::from_iter(operands.pop().map(|procedure| self.thunk(procedure)));
        }
        let lack = match &*expr.kind {
            Kind::Number(n) if n.is_negative() && !self.profile.negative_literals => {
                Some(Lack::NegativeLiterals)
            }
            Kind::Boolean(_) => Some(Lack::Form(Form::Booleans)),
            Kind::Operation { operator, .. } => Some(Lack::Form(Form::Operator(*operator))),
            Kind::List { style: ListStyle::Word, .. } => Some(Lack::Form(Form::List)),
            Kind::List { .. } => Some(Lack::Form(Form::Brackets)),
            Kind::Let { .. } => Some(Lack::Form(Form::Let)),
            Kind::Letrec { .. } => Some(Lack::Form(Form::Letrec)),
            Kind::Begin(_) => Some(Lack::Form(Form::Begin)),
            // `let/cc` is no stand-in, but the same thing in another guise.
            Kind::Letcc { .. } | Kind::Throwcc { .. } if !self.has(Form::Letcc) => None,
            _ => return Some(()),
        };
        if matches!(lack, Some(Lack::Form(form)) if self.has(form)) {
            return Some(());
        }
        self.lacks.extend(lack);
        *expr = match std::mem::take(&mut *expr.kind) {
            Kind::Number(number) => self.number(number)?,
            Kind::Boolean(truth) => apply(Operator::IsZero, [literal(u8::from(!truth))]),
            Kind::Operation { operator, operands } => self.arithmetic(operator, operands)?,
            Kind::List { elements, .. } => self.list(elements),
            Kind::Let { bindings, body } => self.binding(bindings, body),
            Kind::Letrec { procedures, body } => self.recursion(procedures, body)?,
            Kind::Begin(mut statements) => {
                let (last, unused) = (statements.pop()?, self.fresh("unused"));
                let step = |rest, first| self.binding(vec![(unused.clone(), first)], rest);
                statements.into_iter().rfold(last, step)
            }
            Kind::Letcc { name, body } => {
                exercise(Exercise::LetSlashCc, vec![Part::Name(name), Part::Expr(body)])
            }
            Kind::Throwcc { continuation, value } if self.has(Exercise::LetSlashCc) => {
                call(continuation, vec![value])
            }
            _ => return None,
        };
        Some(())
    }

    fn number(&self, number: BigInt) -> Option<Expr> {
        if !number.is_negative() || self.profile.negative_literals {
            Some(literal(number))
        } else if self.has(Operator::Subtract) || self.has(Exercise::Minus) {
            self.negation(literal(-number))
        } else if number == BigInt::from(-1) || !self.has(Operator::Multiply) {
            self.chain(literal(0), &number)
        } else {
            self.negation(literal(-number))
        }
    }

    fn negation(&self, operand: Expr) -> Option<Expr> {
        if self.has(Operator::Subtract) {
            Some(apply(Operator::Subtract, [literal(0), operand]))
        } else if self.has(Exercise::Minus) {
            Some(exercise(Exercise::Minus, vec![Part::Expr(operand)]))
        } else {
            Some(apply(Operator::Multiply, [self.number(BigInt::from(-1))?, operand]))
        }
    }

    /// The operands are evaluated in the same order, and each is still checked to be a number.
    fn arithmetic(&self, operator: Operator, operands: Vec<Expr>) -> Option<Expr> {
        let mut operands = operands.into_iter();
        let (first, second) = (operands.next()?, operands.next());
        let amount = second.as_ref().and_then(value);
        match (operator, amount) {
            (Operator::Add1, _) => self.plus(first, 1.into()),
            (Operator::Sub1, _) => self.plus(first, BigInt::from(-1)),
            (Operator::Add, Some(amount)) => self.plus(first, amount),
            (Operator::Subtract, Some(amount)) => self.plus(first, -amount),
            (Operator::Multiply, Some(factor)) => self.number(value(&first)? * factor),
            (Operator::Add, None) => {
                Some(apply(Operator::Subtract, [first, self.negation(second?)?]))
            }
            (Operator::Subtract, None) => {
                Some(apply(Operator::Add, [first, self.negation(second?)?]))
            }
            _ => None,
        }
    }

    fn plus(&self, operand: Expr, amount: BigInt) -> Option<Expr> {
        if self.has(Operator::Add) {
            Some(apply(Operator::Add, [operand, self.number(amount)?]))
        } else if self.has(Operator::Subtract) {
            Some(apply(Operator::Subtract, [operand, self.number(-amount)?]))
        } else if let Some(number) = value(&operand) {
            self.number(number + amount)
        } else {
            self.chain(operand, &amount)
        }
    }

    fn chain(&self, operand: Expr, amount: &BigInt) -> Option<Expr> {
        let step = if amount.is_negative() { Operator::Sub1 } else { Operator::Add1 };
        let length = amount.abs().to_usize().filter(|it| (1..=LONGEST_CHAIN).contains(it))?;
        Some((0..length).fold(operand, |inner, _| apply(step, [inner])))
    }

    fn list(&self, elements: Vec<Expr>) -> Expr {
        let styles = [(Form::List, ListStyle::Word), (Form::Brackets, ListStyle::Brackets)];
        match styles.into_iter().find(|&(form, _)| self.has(form)) {
            Some((_, style)) => Expr::new(Kind::List { style, elements }),
            None => {
                let empty = exercise(Exercise::EmptyList, Vec::new());
                elements
                    .into_iter()
                    .rfold(empty, |rest, first| apply(Operator::Cons, [first, rest]))
            }
        }
    }

    fn binding(&self, bindings: Vec<(Name, Expr)>, body: Expr) -> Expr {
        if self.has(Form::Let) {
            return Expr::new(Kind::Let { bindings, body });
        }
        let (params, operands) = bindings.into_iter().unzip();
        call(Expr::new(Kind::Proc(Procedure { params, body })), operands)
    }

    /// A procedure of no parameters that does what `procedure` does as a thread.
    fn thunk(&mut self, mut procedure: Expr) -> Expr {
        if let Kind::Proc(Procedure { params, body }) = &mut *procedure.kind
            && params.len() <= 1
        {
            let mut is_used = false;
            walk(body, &mut |it| is_used |= it.name().is_some_and(|it| params.contains(it)));
            if !is_used {
                params.clear();
                return procedure;
            }
        }
        let (name, argument) =
            (self.fresh("thread"), self.number(self.profile.dummy.thread_argument.into()));
        let body = call(Expr::new(Kind::Variable(name.clone())), Vec::from_iter(argument));
        let thunk = Expr::new(Kind::Proc(Procedure { params: Vec::new(), body }));
        self.binding(vec![(name, procedure)], thunk)
    }

    /// One procedure recurs by being applied to itself.
    fn recursion(&mut self, procedures: Vec<(Name, Procedure)>, body: Expr) -> Option<Expr> {
        let [(name, procedure)] = <[_; 1]>::try_from(procedures).ok()?;
        let maker = self.fresh("self");
        let variable = || Expr::new(Kind::Variable(maker.clone()));
        let with_name =
            |body| self.binding(vec![(name.clone(), call(variable(), vec![variable()]))], body);
        let Procedure { params, body: inner } = procedure;
        let inner = if params.contains(&name) { inner } else { with_name(inner) };
        let made = Expr::new(Kind::Proc(Procedure { params, body: inner }));
        let making = Expr::new(Kind::Proc(Procedure { params: vec![maker.clone()], body: made }));
        Some(self.binding(vec![(maker.clone(), making)], with_name(body)))
    }
}

fn is_spawn(expr: &Expr) -> bool {
    matches!(*expr.kind, Kind::Operation { operator: Operator::Spawn, .. })
}

fn value(expr: &Expr) -> Option<BigInt> {
    if let Kind::Number(number) = &*expr.kind { Some(number.clone()) } else { None }
}

fn literal(number: impl Into<BigInt>) -> Expr {
    Expr::new(Kind::Number(number.into()))
}

fn apply(operator: Operator, operands: impl Into<Vec<Expr>>) -> Expr {
    Expr::new(Kind::Operation { operator, operands: operands.into() })
}

fn call(operator: Expr, operands: Vec<Expr>) -> Expr {
    Expr::new(Kind::Call { operator, operands })
}

/// A use of an exercise's form that has no repetition.
fn exercise(exercise: Exercise, parts: Vec<Part>) -> Expr {
    let form = Library::exercises().exercise(exercise).clone();
    Expr::new(Kind::Derived(Instance { form, counts: Vec::new(), parts }))
}
