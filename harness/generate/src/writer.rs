//! Writes one program, by choosing a rule for its type and then for each hole in turn.
//!
//! A random expression seldom depends on the variables around it, and so shows no mistake. Here a
//! variable is *unseen* from when it is bound or changed until it is read. An unseen variable is
//! the likeliest to be chosen, and one that is still unseen at the end of its scope is read there.

use super::grammar::{Grammar, Names};
use super::notation::{Binding, Name, Piece, Premise, Rule};
use super::types::{Solution, Type};
use crate::dice::Dice;

/// What a program multiplies the weight of each form by. One that has few forms has them often
/// enough to meet, which a mixture of everything would not.
const EMPHASES: [usize; 8] = [0, 0, 0, 1, 1, 1, 2, 8];
/// Names for a rule that binds more than the program's own few.
const SPARE_NAMES: [&str; 3] = ["w", "s", "ww"];
/// How far types nest.
const TYPE_DEPTH: usize = 2;

pub(super) struct Writer<'a> {
    grammar: &'a Grammar,
    dice: &'a mut Dice,
    names: &'a Names,
    emphases: Vec<usize>,
    /// The innermost is last.
    scope: Vec<Variable<'a>>,
}

struct Variable<'a> {
    name: &'a str,
    of: Type,
    is_unseen: bool,
}

/// A rule, with the choices made for this use of it.
struct Instance<'a> {
    rule: &'a Rule,
    solution: Solution,
    names: Vec<(char, &'a str)>,
    /// The places in the scope of its premises' variables.
    touched: Vec<usize>,
}

impl<'a> Writer<'a> {
    pub fn new(grammar: &'a Grammar, dice: &'a mut Dice) -> Self {
        let names = dice.weighted(grammar.names.iter().map(|(weight, names)| (*weight, names)));
        let initial = |name: &'a String| Variable { name, of: Type::INT, is_unseen: false };
        Self {
            names: names.expect("a grammar has names"),
            emphases: grammar.forms.iter().map(|_| *dice.pick(&EMPHASES)).collect(),
            scope: grammar.environment.iter().map(initial).collect(),
            grammar,
            dice,
        }
    }

    /// A program of about `size` forms, and the rule that it starts with.
    pub fn program(&mut self, size: usize) -> (String, &'a Rule) {
        let rules = self.grammar.programs.iter().map(|rule| (rule.weight, rule));
        let instance = self.choose(rules, &Type::PROGRAM).expect("`<int>` is always a program");
        let rule = instance.rule;
        (self.write(instance, &[], size), rule)
    }

    /// A phrase of type `goal`.
    fn phrase(&mut self, goal: &Type, size: usize) -> String {
        let grammar = self.grammar;
        if self.dice.chance(if size <= 1 { 75 } else { 20 })
            && let Some(place) = self.variable_for(goal, size)
        {
            return self.read(place, goal, size);
        }
        let mut instance = None;
        if size > 1 && (*goal == Type::INT || self.dice.chance(self.share_of_forms(goal))) {
            let forms = grammar.forms.iter().zip(&self.emphases);
            let forms: Vec<_> = forms.map(|(rule, times)| (rule.weight * times, rule)).collect();
            instance = self.choose(forms, goal);
        }
        let values = grammar.values.iter().map(|rule| (rule.weight, rule));
        let instance = instance.or_else(|| self.choose(values, goal));
        self.write(instance.expect("every type has a value"), &[], size)
    }

    /// In percent. A type with a single plain phrase, as a file has, lives on its forms.
    fn share_of_forms(&self, goal: &Type) -> usize {
        let own = |rules: &[Rule]| rules.iter().filter(|it| it.goal.has_shape_of(goal)).count();
        if own(&self.grammar.values) == 1 && own(&self.grammar.forms) > 1 { 90 } else { 35 }
    }

    /// The place of a visible variable from which there is a way to `goal`.
    fn variable_for(&mut self, goal: &Type, size: usize) -> Option<usize> {
        let grammar = self.grammar;
        let appeal = |place: usize| {
            let Variable { of, is_unseen, .. } = &self.scope[place];
            let steps = grammar.steps(of, goal).map(|(rule, ..)| grammar.uses[rule].weight);
            let weight = match size {
                0 | 1 if of == goal => 10,
                // With no size left, a call's operands could call again without end.
                0 => 0,
                _ => steps.max().unwrap_or(0),
            };
            (weight * if *is_unseen { 4 } else { 1 }, place)
        };
        let choices: Vec<_> = self.visible().map(appeal).collect();
        self.dice.weighted(choices)
    }

    /// A phrase of type `goal` that depends on the variable at `place`.
    fn read(&mut self, place: usize, goal: &Type, size: usize) -> String {
        let variable = &mut self.scope[place];
        variable.is_unseen = false;
        let (mut text, mut of) = (variable.name.to_owned(), variable.of.clone());
        while of != *goal {
            let uses = &self.grammar.uses;
            let steps = self.grammar.steps(&of, goal).map(|step| (uses[step.0].weight, step));
            let mut steps = steps.collect();
            let (instance, next) = loop {
                let step = self.dice.take(&mut steps);
                let (rule, solution, next) = step.expect("some use of each type has no premise");
                if let Some(instance) = self.instantiate(&uses[rule], solution) {
                    break (instance, next);
                }
            };
            (text, of) = (self.write(instance, &[&text], size), next);
        }
        text
    }

    /// One of `rules` that gives a `goal`, and whose premises hold.
    fn choose(
        &mut self,
        rules: impl IntoIterator<Item = (usize, &'a Rule)>,
        goal: &Type,
    ) -> Option<Instance<'a>> {
        let may_fit = |(weight, rule): &(usize, &Rule)| {
            *weight > 0 && (matches!(rule.goal, Type::Variable(_)) || rule.goal.has_shape_of(goal))
        };
        let mut rules = rules.into_iter().filter(may_fit).collect();
        loop {
            let (rule, mut solution) = (self.dice.take(&mut rules)?, Solution::default());
            if solution.unify(&rule.goal, goal, &self.grammar.types)
                && let Some(instance) = self.instantiate(rule, solution)
            {
                return Some(instance);
            }
        }
    }

    /// Finds the variables and names that the rule's premises ask for.
    fn instantiate(&mut self, rule: &'a Rule, solution: Solution) -> Option<Instance<'a>> {
        let mut instance = Instance { rule, solution, names: Vec::new(), touched: Vec::new() };
        for premise in &rule.premises {
            match *premise {
                Premise::Bound(ref wanted) => self.find(wanted, &mut instance)?,
                Premise::Unbound(Name::Literal(name)) => (!self.binds(name)).then_some(())?,
                Premise::Unbound(Name::Drawn(letter)) => {
                    let name = self.draw_name(letter, &instance, true)?;
                    instance.names.push((letter, name));
                }
            }
        }
        Some(instance)
    }

    fn find(&mut self, wanted: &Binding, instance: &mut Instance<'a>) -> Option<()> {
        let candidate = |place: usize| {
            let (variable, mut solution) = (&self.scope[place], instance.solution.clone());
            let fits = !matches!(wanted.name, Name::Literal(name) if name != variable.name)
                && !instance.touched.contains(&place)
                && solution.unify(&wanted.of, &variable.of, &self.grammar.types);
            // The further in a variable is, the likelier.
            fits.then_some((place + 1, (place, solution)))
        };
        let candidates: Vec<_> = self.visible().filter_map(candidate).collect();
        let (place, solution) = self.dice.weighted(candidates)?;
        instance.solution = solution;
        instance.touched.push(place);
        if let Name::Drawn(letter) = wanted.name {
            instance.names.push((letter, self.scope[place].name));
        }
        Some(())
    }

    /// The text of an instance, whose holes share `size` between them.
    fn write(&mut self, mut instance: Instance<'a>, given: &[&str], size: usize) -> String {
        let rule = instance.rule;
        let shares: Vec<usize> = rule.holes().map(|_| 1 + self.dice.below(4)).collect();
        let (total, spare) = (shares.iter().sum::<usize>(), size.saturating_sub(1));
        let mut sizes = shares.iter().map(|share| (spare * share).div_ceil(total));
        let mut text = String::new();
        for piece in &rule.pieces {
            match piece {
                Piece::Text(fixed) => text += fixed,
                Piece::Name(letter) => text += self.name(Name::Drawn(*letter), &mut instance),
                Piece::Given(place) => text += given[*place],
                Piece::Number(range) => text += &self.dice.within(range.clone()).to_string(),
                Piece::Hole(of, bindings) => {
                    let size = sizes.next().unwrap_or_default();
                    text += &self.fill(of, bindings, &mut instance, size);
                }
            }
        }
        instance.touched.iter().for_each(|&place| self.scope[place].is_unseen = true);
        text
    }

    fn fill(
        &mut self,
        of: &Type,
        bindings: &[Binding],
        instance: &mut Instance<'a>,
        size: usize,
    ) -> String {
        let (goal, outer) = (self.settle(of, instance), self.scope.len());
        for binding in bindings {
            let (name, of) =
                (self.name(binding.name, instance), self.settle(&binding.of, instance));
            self.scope.push(Variable { name, of, is_unseen: true });
        }
        let mut text = self.phrase(&goal, size);
        for place in outer..self.scope.len() {
            text = self.look_at(place, text, &goal, size);
        }
        self.scope.truncate(outer);
        text
    }

    /// Joins to `text` a last look at the variable at `place`, most likely if it is unseen.
    fn look_at(&mut self, place: usize, text: String, goal: &Type, size: usize) -> String {
        let (grammar, Variable { of, is_unseen, .. }) = (self.grammar, &self.scope[place]);
        let percent = match (*is_unseen, size) {
            (true, 0) => 50,
            (true, _) => 90,
            (false, 0 | 1) => 0,
            (false, _) => 20,
        };
        let joins = grammar.joins.iter().map(|rule| (rule.weight, rule));
        if self.dice.chance(percent)
            && (*of == Type::INT || grammar.steps(of, &Type::INT).next().is_some())
            && let Some(join) = self.choose(joins, goal)
        {
            let look = self.read(place, &Type::INT, size.min(2));
            return self.write(join, &[&text, &look], 0);
        }
        text
    }

    /// The type that `pattern` stands for. An open variable often gets the type of something in
    /// scope, so that things are passed around and shared.
    fn settle(&mut self, pattern: &Type, instance: &mut Instance) -> Type {
        let types = &self.grammar.types;
        instance.solution.apply(pattern, &mut || {
            if !self.scope.is_empty() && self.dice.chance(25) {
                let of = &self.dice.pick(&self.scope).of;
                if types.iter().any(|(_, value)| value.has_shape_of(of)) {
                    return of.clone();
                }
            }
            random_type(self.dice, types, TYPE_DEPTH)
        })
    }

    fn name(&mut self, name: Name, instance: &mut Instance<'a>) -> &'a str {
        let letter = match name {
            Name::Literal(name) => return name,
            Name::Drawn(letter) => letter,
        };
        if let Some(&(_, name)) = instance.names.iter().find(|(drawn, _)| *drawn == letter) {
            return name;
        }
        let name = self.draw_name(letter, instance, false).expect("there are names to spare");
        instance.names.push((letter, name));
        name
    }

    /// A name for `$letter` that the instance has not used. `$f` and `$g` get procedures' names.
    fn draw_name(&mut self, letter: char, instance: &Instance, is_new: bool) -> Option<&'a str> {
        let own = if letter < 'x' { &self.names.procedures } else { &self.names.data };
        let is_free = |name: &&str| {
            instance.names.iter().all(|(_, used)| used != name) && !(is_new && self.binds(name))
        };
        let free: Vec<&str> = own.iter().copied().filter(is_free).collect();
        if free.is_empty() {
            return SPARE_NAMES.into_iter().find(is_free);
        }
        Some(free[self.dice.below(free.len())])
    }

    fn binds(&self, name: &str) -> bool {
        self.scope.iter().any(|variable| variable.name == name)
    }

    /// The places of the variables that nothing shadows.
    fn visible(&self) -> impl Iterator<Item = usize> {
        (0..self.scope.len()).filter(|&place| {
            self.scope[place + 1..].iter().all(|inner| inner.name != self.scope[place].name)
        })
    }
}

fn random_type(dice: &mut Dice, types: &[(usize, Type)], depth: usize) -> Type {
    if depth == 0 || (depth < TYPE_DEPTH && dice.chance(60)) {
        return Type::INT;
    }
    let pattern = dice.weighted(types.iter().map(|(weight, of)| (*weight, of)));
    Solution::default().apply(pattern.expect("`int` is always a type"), &mut || {
        random_type(dice, types, depth - 1)
    })
}
