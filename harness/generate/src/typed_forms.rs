//! Writes a grammar's rules for the derived forms that have a `type`.
//!
//! A rule writes such a form as a call, `(form-3 <int> $x)`, which needs no spelling. A type of the
//! course's own is none of `[types]`, so its values reach only variables and holes of that type:
//! no program shows how one is made.

use konform_spec::eopl::{HoleType, Type, Typing};
use std::collections::{BTreeMap, BTreeSet};
use std::sync::{Mutex, PoisonError};

/// The letters for a form's own names. A rule can count on no more.
const LETTERS: [char; 3] = ['x', 'y', 'z'];
/// The type of a value that means nothing.
const EFFECT: &str = "effect";

/// The place among its language's typings of the one that a rule calls `name`.
pub(super) fn typing_named(name: &str) -> Option<usize> {
    name.strip_prefix("form-")?.parse().ok()
}

/// The text of a grammar's file. Rules borrow from their file for ever, so each text is kept once.
pub(super) fn rules(typings: &[Typing]) -> &'static str {
    static FILES: Mutex<BTreeSet<&'static str>> = Mutex::new(BTreeSet::new());
    let uses: Vec<_> = typings.iter().enumerate().filter_map(Use::new).collect();
    let text = File::of(&uses).to_string();
    let mut files = FILES.lock().unwrap_or_else(PoisonError::into_inner);
    files.get(&*text).copied().unwrap_or_else(|| {
        let text = &*text.leak();
        files.insert(text);
        text
    })
}

/// One typing, in the grammar's notation.
struct Use<'t> {
    typing: &'t Typing,
    place: usize,
    parts: Vec<String>,
    /// ` if $x: int`, or nothing.
    premises: String,
}

impl<'t> Use<'t> {
    fn new((place, typing): (usize, &'t Typing)) -> Option<Self> {
        let is_name = |role: &HoleType| matches!(role, HoleType::Binder | HoleType::Variable);
        let names = typing.parts.iter().enumerate().filter(|(_, (_, role))| is_name(role));
        let letters = names.enumerate().map(|(nth, (at, _))| Some((at, *LETTERS.get(nth)?)));
        let letters: BTreeMap<usize, char> = letters.collect::<Option<_>>()?;
        let binding = |at: &usize| format!("${}: {}", letters[at], name(&typing.parts[*at].0));
        let part = |(at, (of, role)): (usize, &(Type, HoleType))| match (of, role) {
            (_, HoleType::Binder | HoleType::Variable) => format!("${}", letters[&at]),
            (Type::Range(range), _) => format!("<{}..{}>", range.start(), range.end()),
            (_, HoleType::Number) => "<0..9>".into(),
            (_, HoleType::Expr(binders)) => {
                format!(
                    "<{} | {}>",
                    name(of),
                    Vec::from_iter(binders.iter().map(binding)).join(", ")
                )
            }
        };
        let needed = letters.keys().filter(|&&at| typing.parts[at].1 == HoleType::Variable);
        let needed = Vec::from_iter(needed.map(binding)).join(", ");
        let premises = if needed.is_empty() { needed } else { format!(" if {needed}") };
        Some(Self {
            typing,
            place,
            parts: typing.parts.iter().enumerate().map(part).collect(),
            premises,
        })
    }

    fn text(&self) -> String {
        format!("(form-{} {})", self.place, self.parts.join(" "))
    }

    /// The own types of its expressions, each with its place.
    fn own_parts(&self) -> impl Iterator<Item = (usize, &'t str)> {
        self.typing.parts.iter().enumerate().filter_map(|(at, part)| match part {
            (Type::Own(of), HoleType::Expr(_)) => Some((at, of.as_str())),
            _ => None,
        })
    }

    /// Its first own type, and its text with `given` there. It must have no names, which could
    /// capture one in `given`.
    fn on(&self, given: &str) -> Option<(&'t str, String)> {
        let (at, of) = self.own_parts().next()?;
        let mut parts = self.parts.clone();
        parts[at] = given.into();
        let has_names = self.parts.iter().any(|part| part.starts_with('$'));
        (!has_names).then(|| (of, format!("(form-{} {})", self.place, parts.join(" "))))
    }

    fn own_value(&self) -> Option<&'t str> {
        if let Type::Own(of) = &self.typing.gives { Some(of) } else { None }
    }
}

fn name(of: &Type) -> String {
    match of {
        Type::Known(known) => known.clone(),
        Type::Range(_) => "int".into(),
        Type::Own(own) => format!("own-{own}"),
    }
}

#[derive(Default)]
struct File(BTreeMap<&'static str, Vec<String>>);

impl File {
    fn of(uses: &[Use]) -> Self {
        let mut file = Self::default();
        let ranks = ranks(uses);
        for one in uses {
            let alike = uses.iter().filter(|other| other.typing.form == one.typing.form).count();
            file.add_form(one, |weight| weight.div_ceil(alike), &ranks);
            file.add_uses(one, uses);
        }
        for of in ranks.keys().filter(|&&of| of != EFFECT) {
            let binding = |goal| format!("let $x = <own-{of}> in <{goal} | $x: own-{of}>");
            file.add("programs", 200, format!("program ::= {}", binding("int")));
            file.add("forms", 20, format!("T ::= {}", binding("T")));
            file.add(
                "forms",
                6,
                format!("T if $y: own-{of} ::= let $x = $y in <T | $x: own-{of}>"),
            );
            file.add("forms", 2, format!("own-{of} ::= if <bool> then <own-{of}> else <own-{of}>"));
            file.add("forms", 2, format!("own-{of} ::= let $x = <A> in <own-{of} | $x: A>"));
        }
        file
    }

    fn add(&mut self, section: &'static str, weight: usize, rule: String) {
        self.0.entry(section).or_default().push(format!("{weight} {rule}\n"));
    }

    fn add_form(
        &mut self,
        one: &Use,
        share: impl Fn(usize) -> usize,
        ranks: &BTreeMap<&str, usize>,
    ) {
        let (goal, text, premises) = (name(&one.typing.gives), one.text(), &one.premises);
        match one.own_value() {
            Some(EFFECT) => {
                let before = |text: &str| format!("let ignored = {text} in");
                self.add("forms", share(8), format!("T{premises} ::= {} <T>", before(&text)));
                if let Some((of, text)) = one.on("$x") {
                    let (start, own) = (before(&text), format!("$x: own-{of}"));
                    self.add("forms", share(60), format!("T if {own} ::= {start} <T | {own}>"));
                    self.add("values", share(14), format!("do if {own} ::= {start} 0"));
                }
            }
            Some(of) => {
                self.add("forms", share(20), format!("{goal}{premises} ::= {text}"));
                // A value must come to an end: at most one part may be as far from the start.
                let rank = |of| ranks.get(of).copied().unwrap_or(usize::MAX);
                let far: Vec<_> = one.own_parts().filter(|it| rank(it.1) >= rank(of)).collect();
                match far[..] {
                    [] => self.add("values", share(3), format!("{goal}{premises} ::= {text}")),
                    [(_, same)] if same == of && one.parts.len() > 1 => {
                        self.add("values", share(7), format!("{goal}{premises} ::= {text}"));
                    }
                    _ => {}
                }
            }
            None => {
                self.add("forms", share(16), format!("{goal}{premises} ::= {text}"));
                if premises.is_empty() && (goal == "int" || goal == "bool") {
                    self.add("programs", share(30), format!("program ::= {text}"));
                }
                let is_plain = one.parts.iter().all(|part| goal == "bool" && part == "<int | >");
                if is_plain && ["int", "bool", "list"].contains(&&*goal) {
                    self.add("values", 2, format!("{goal} ::= {text}"));
                }
            }
        }
    }

    /// The ways to look at a variable through `observer`: at once, or after one or two other forms.
    fn add_uses(&mut self, observer: &Use, all: &[Use]) {
        let goal = name(&observer.typing.gives);
        let Some((of, text)) = observer.on("$1").filter(|_| goal == "int" || goal == "bool") else {
            return;
        };
        self.add("uses", 10, format!("own-{of} => {goal} ::= {text}"));
        for between in all.iter().filter(|it| it.own_value() == Some(of)) {
            let Some((from, once)) = between.on("$1") else { continue };
            let twice = between.on(&once).filter(|_| from == of).map(|(_, twice)| twice);
            for (weight, inner) in [(4, Some(once)), (1, twice)] {
                if let Some((_, text)) = inner.and_then(|inner| observer.on(&inner)) {
                    self.add("uses", weight, format!("own-{from} => {goal} ::= {text}"));
                }
            }
        }
    }
}

/// For each own type that can be written, how many others must be written first.
fn ranks<'t>(uses: &[Use<'t>]) -> BTreeMap<&'t str, usize> {
    let mut ranks = BTreeMap::new();
    while let Some(next) = uses.iter().find_map(|one| {
        let is_ready =
            one.premises.is_empty() && one.own_parts().all(|it| ranks.contains_key(it.1));
        one.own_value().filter(|of| is_ready && !ranks.contains_key(of))
    }) {
        ranks.insert(next, ranks.len());
    }
    ranks
}

impl std::fmt::Display for File {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        ["programs", "values", "uses", "joins", "forms"].into_iter().try_for_each(|title| {
            let rules = self.0.get(title).map_or(String::new(), |rules| rules.concat());
            write!(out, "\n[{title}]\n{rules}\n")
        })
    }
}
