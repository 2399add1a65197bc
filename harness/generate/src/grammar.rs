//! The rules of a family's grammar that hold in one language.

use super::dialect::Dialect;
use super::notation::{Condition, Rule, section, split};
use super::settings::{Liberties, Version};
use super::types::{Solution, Type};
use crate::subset;
use konform_spec::core::Truth;
use konform_spec::language::{Family, Language, Profile, Recursion};
use konform_spec::{eopl, plcc};

/// All that the programs of one language are written from.
pub(super) struct Grammar {
    pub names: Vec<(usize, Names)>,
    /// The variables that every program starts with, all of them integers.
    pub environment: Vec<String>,
    /// The types that a rule's variables may stand for.
    pub types: Vec<(usize, Type)>,
    pub programs: Vec<Rule>,
    /// The plainest phrases of each type, which are all that is left once the size is used up.
    pub values: Vec<Rule>,
    /// Ways to get from a variable to a phrase of another type.
    pub uses: Vec<Rule>,
    /// Ways to make a phrase depend on one more integer.
    pub joins: Vec<Rule>,
    pub forms: Vec<Rule>,
    /// What a program is translated into once it is written, if anything.
    pub dialect: Option<Dialect>,
}

/// The names that one program draws from. They are few, so that they shadow each other.
pub(super) struct Names {
    pub data: Vec<&'static str>,
    pub procedures: Vec<&'static str>,
}

impl Grammar {
    pub fn new(language: &Language, liberties: Liberties, version: Version) -> Self {
        let file = match language.family() {
            Family::Eopl => include_str!("../grammars/eopl.grammar"),
            Family::Plcc => include_str!("../grammars/plcc.grammar"),
            Family::Scheme => include_str!("../grammars/scheme.grammar"),
        };
        let widest = language.family().default_language();
        let dialect = Dialect::of(language, version);
        let subset = language.profile().scheme_subset();
        let is_admitted = |rule: &Rule| {
            rule.conditions
                .iter()
                .all(|&(it, wanted)| it.holds(language, liberties, version) == wanted)
                && match (&dialect, subset) {
                    (Some(dialect), _) => dialect.translate(&rule.specimen()).is_some(),
                    (_, Some(subset)) => subset::can_say(subset, &rule.specimen(), liberties),
                    _ => parses_alike(language, &widest, &rule.specimen()),
                }
        };
        let rules = |title| {
            let files = [file].into_iter().chain(dialect.as_ref().map(|dialect| dialect.rules));
            let all = files.flat_map(|file| section(file, title));
            all.map(|(weight, it)| Rule::read(weight, it)).filter(is_admitted).collect()
        };
        let names = |(weight, entry)| {
            let (data, procedures) = split(entry, "|");
            let words = |text: &'static str| text.split(' ').collect();
            (weight, Names { data: words(data), procedures: words(procedures) })
        };
        let environment = language.profile().eopl().map(|profile| profile.environment.keys());
        let types = section(file, "types").into_iter();
        let mut grammar = Self {
            names: section(file, "names").into_iter().map(names).collect(),
            environment: environment.into_iter().flatten().cloned().collect(),
            types: types.map(|(weight, entry)| (weight, Type::read(entry))).collect(),
            programs: rules("programs"),
            values: rules("values"),
            uses: rules("uses"),
            joins: rules("joins"),
            forms: rules("forms"),
            dialect,
        };
        if subset.is_some() && !liberties.quirks {
            // Some Schemes ignore case.
            grammar.names.retain(|(_, names)| !names.data.concat().contains(char::is_uppercase));
        }
        grammar.drop_dead_ends();
        grammar
    }

    /// Drops whatever needs a phrase of a type that the language has no way to write.
    fn drop_dead_ends(&mut self) {
        let mut written: Vec<Type> = Vec::new();
        let can_write = |written: &[Type], of: &Type| {
            of.everywhere(&|part| written.iter().any(|it| it.covers(part)))
        };
        let can_fill =
            |written: &[Type], rule: &Rule| rule.holes().all(|(of, _)| can_write(written, of));
        while let Some(rule) = self.values.iter().find(|rule| {
            rule.premises.is_empty()
                && !written.iter().any(|it| it.covers(&rule.goal))
                && can_fill(&written, rule)
        }) {
            written.push(rule.goal.clone());
        }
        self.types.retain(|(_, of)| can_write(&written, of));
        for rules in [&mut self.programs, &mut self.values, &mut self.uses, &mut self.forms] {
            rules.retain(|rule| can_fill(&written, rule));
        }
    }

    /// The rules that take a phrase of type `from` a step nearer to `goal`, each with the type
    /// that it gives.
    pub fn steps<'a>(
        &'a self,
        from: &'a Type,
        goal: &'a Type,
    ) -> impl Iterator<Item = (usize, Solution, Type)> {
        self.uses.iter().enumerate().filter_map(move |(place, rule)| {
            let given = rule.given.as_ref().filter(|given| given.has_shape_of(from))?;
            let mut solution = Solution::default();
            solution.unify(given, from, &self.types).then_some(())?;
            // A jump never returns, so it can stand for a value of any type.
            let next = solution.clone().apply(&rule.goal, &mut || goal.clone());
            let leads_there = solution.unify(&rule.goal, &next, &self.types)
                && (next == *goal || self.leads(&next, goal));
            leads_there.then_some((place, solution, next))
        })
    }

    fn leads(&self, from: &Type, goal: &Type) -> bool {
        self.steps(from, goal).next().is_some()
    }
}

/// A word of a form that a language lacks may still parse there, as a variable.
fn parses_alike(language: &Language, widest: &Language, text: &str) -> bool {
    match (language.profile(), widest.profile()) {
        (Profile::Eopl(own), Profile::Eopl(widest)) => {
            eopl::parse(own, text).is_ok_and(|tree| eopl::parse(widest, text) == Ok(tree))
        }
        (Profile::Plcc(own), Profile::Plcc(widest)) => {
            // The concurrent languages restrict `letrec`, and no others do.
            let (operands, forms) = (plcc::Operands::InOrder, plcc::Form::all().collect());
            let widest = plcc::Profile { operands, forms, ..widest.clone() };
            let parsed = plcc::parse(own, text);
            parsed.error.is_none() && parsed.programs == plcc::parse(&widest, text).programs
        }
        _ => true,
    }
}

impl Condition {
    fn holds(self, language: &Language, liberties: Liberties, version: Version) -> bool {
        use eopl::{Form, LetrecNames, Operator, Passing, Printable};
        let profile =
            |test: fn(&eopl::Profile) -> bool| language.profile().eopl().is_some_and(test);
        let of_plcc =
            |test: fn(&plcc::Profile) -> bool| language.profile().plcc().is_some_and(test);
        let subset = language.profile().scheme_subset();
        match self {
            Condition::V2 => version >= Version::V2,
            Condition::Quirks => liberties.quirks,
            Condition::Prompts => liberties.quirks || subset.is_some_and(|it| it.lists_prompts()),
            Condition::Long => liberties.long && language.recursion() >= Recursion::Tail,
            Condition::Deep => language.recursion() == Recursion::Deep,
            Condition::SmallHeap => liberties.small_heap,
            Condition::Concurrent => language.is_concurrent(),
            Condition::Aliasing => profile(|it| it.passing != Passing::Value),
            Condition::Lazy => {
                profile(|it| it.passing == Passing::Need) || of_plcc(|it| it.passing.is_lazy())
            }
            Condition::Defines => {
                liberties.quirks || of_plcc(|it| it.define_result == plcc::DefineResult::Name)
            }
            Condition::Subset => subset.is_some(),
            Condition::DottedPairs => subset.is_none_or(|it| it.has("dotted-pairs")),
            Condition::Stateful => {
                profile(|it| it.admits(Form::Set) || it.admits(Operator::SetRef))
            }
            Condition::IntegerTests => profile(|it| it.truth == Truth::BooleanOrInteger),
            Condition::PrintsAnything => profile(|it| it.print == Printable::Any),
            Condition::AssignsLetrec => {
                liberties.quirks || profile(|it| it.letrec_names == LetrecNames::Assignable)
            }
        }
    }
}
