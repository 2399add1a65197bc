//! Finds what an interpreter's scanner takes as a number and as a name, and which words it reserves.

use super::Inquirer;
use crate::probe::corpus_words;
use crate::probe::draft::quoted;
use konform_spec::eopl::OperatorNames;
use konform_spec::language::Family;

/// A name that no course reserves, to be replaced in the text of a program.
const STAND_IN: &str = "qzq";
/// The marks that a name may hold in the book.
const USUAL_MARKS: &str = "_-?";
/// Those that courses add.
const OTHER_MARKS: &str = "!*+/";
/// How many words are tried in one program.
const WORDS_AT_ONCE: usize = 32;

pub(super) fn learn(inquirer: &mut Inquirer) {
    negative_literals(inquirer);
    // Without `let`, no program can ask about a name.
    if inquirer.takes_names(&[STAND_IN]) == Some(true) {
        let takes = inquirer.alphabet();
        inquirer.reserved_words(takes);
    }
}

fn negative_literals(inquirer: &mut Inquirer) {
    let Some(text) = inquirer.say("-7").filter(|text| text.contains("-7")) else { return };
    let is_unknown = inquirer.examiner.grammar.as_ref().is_some_and(|it| !it.is_number("-7"));
    if is_unknown || inquirer.examiner.ask(&text).is_error() {
        inquirer.draft.learn("negative-literals", false, "It has no negative literals.");
    }
}

impl Inquirer<'_, '_> {
    /// Whether a program can bind all of `names`. `None` if the answer is neither a yes nor a no.
    fn takes_names(&mut self, names: &[&str]) -> Option<bool> {
        let stand_in = |place: usize| format!("{STAND_IN}{}{STAND_IN}", "a".repeat(place));
        let bindings = (0..names.len()).map(|place| format!("let {} = 7 in ", stand_in(place)));
        let mut text = self.say(&(bindings.collect::<String>() + "7"))?;
        for (place, name) in names.iter().enumerate() {
            text = text.replacen(&stand_in(place), name, 1);
        }
        let reply = self.examiner.ask(&text);
        if reply.is_error() { Some(false) } else { (reply.integer() == Some(7)).then_some(true) }
    }

    fn refuses_name(&mut self, name: &str) -> bool {
        self.examiner.grammar.as_ref().is_some_and(|grammar| !grammar.is_name(name))
            || self.takes_names(&[name]) == Some(false)
    }

    /// Learns what a name may hold, and gives the test for a character.
    fn alphabet(&mut self) -> impl Fn(char) -> bool + use<> {
        let others = if self.examiner.grammar.is_some() { OTHER_MARKS } else { "" };
        let marks = USUAL_MARKS.chars().chain(others.chars());
        let marks: String = marks.filter(|mark| !self.refuses_name(&format!("q{mark}q"))).collect();
        if marks != *self.profile().name_marks.get_ref() {
            let finding = match marks.as_str() {
                "" => "A name holds no marks, such as `-` or `?`.".to_owned(),
                _ => {
                    format!("The marks in a name are {}.", quoted(marks.chars().map(String::from)))
                }
            };
            self.draft.try_to_learn("name-marks", marks.as_str(), finding);
        }
        let has_digits = !self.refuses_name("q7");
        if !has_digits {
            self.draft.learn("name-digits", false, "A name holds no digits.");
        }
        if self.refuses_name("qλ") {
            self.draft.learn("name-letters", "ascii", "The letters of a name are ASCII.");
        }
        move |it| {
            it.is_ascii_alphabetic() || has_digits && it.is_ascii_digit() || marks.contains(it)
        }
    }

    fn reserved_words(&mut self, takes: impl Fn(char) -> bool) {
        let suspects: Vec<String> = match &self.examiner.grammar {
            Some(grammar) => grammar.keywords().into_iter().map(str::to_owned).collect(),
            None => names_in_cases().filter(|word| word.chars().all(&takes)).collect(),
        };
        let profile = self.profile().clone();
        let suspects = suspects.iter().map(String::as_str).filter(|word| !profile.reserves(word));
        let is_operator = |word: &&str| profile.is_keyword(word);
        let (operators, words): (Vec<_>, Vec<_>) = suspects.partition(is_operator);
        if profile.operator_names == OperatorNames::Bindable
            && !operators.is_empty()
            && self.takes_names(&operators) == Some(false)
        {
            let finding = "An operator's name cannot be a variable.";
            self.draft.learn("operator-names", "reserved", finding);
        }
        let reserved = match self.examiner.grammar {
            Some(_) => words,
            None => words.chunks(WORDS_AT_ONCE).flat_map(|some| self.refused_among(some)).collect(),
        };
        if !reserved.is_empty() {
            let finding = format!("It reserves {}.", quoted(&reserved));
            let all = profile.reserved.iter().map(String::as_str).chain(reserved);
            self.draft.try_to_learn("reserved", Vec::from_iter(all), finding);
        }
    }

    fn refused_among<'w>(&mut self, words: &[&'w str]) -> Vec<&'w str> {
        match (self.takes_names(words), words) {
            (Some(true) | None, _) => Vec::new(),
            (Some(false), [_]) => words.to_vec(),
            (Some(false), _) => {
                let (first, second) = words.split_at(words.len() / 2);
                [self.refused_among(first), self.refused_among(second)].concat()
            }
        }
    }
}

/// The words that a case may use as names, but for the numbered ones of generated programs.
fn names_in_cases() -> impl Iterator<Item = String> {
    let words = corpus_words(Family::Eopl, |it| it.is_alphanumeric() || USUAL_MARKS.contains(it));
    let length = |word: &str| word.trim_end_matches(char::is_numeric).len();
    words.into_iter().filter(move |word| word.starts_with(char::is_alphabetic) && length(word) > 1)
}
