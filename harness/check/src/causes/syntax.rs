//! The causes that lie in how a program is written: what the failures have, and no pass has.

use super::{Answer, Inquest};
use crate::case::Case;
use crate::mistakes::program;
use konform_reports::causes::CauseKind;
use konform_reports::check::Status;
use konform_spec::language::Profile;
use konform_spec::transcript::Line;
use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};

/// How SLLGEN, PLCC, Schemes and hand-written parsers complain.
const COMPLAINTS: [&str; 12] = [
    "parsing:",
    "scanning:",
    "sllgen:",
    "parse error",
    "parseerror",
    "parse-exp",
    "lexical error",
    "syntax error",
    "syntaxerror",
    "bad syntax",
    "invalid syntax",
    "unexpected token",
];
/// Where no message tells of a parser, fewer failures than this may share a feature by chance.
const FEWEST_UNTOLD: usize = 3;

/// Whether an interpreter says that it could not parse a program.
pub fn is_refusal(transcript: &[Line], error_output: &str) -> bool {
    let complains = |text: &str| {
        let text = text.to_lowercase();
        COMPLAINTS.iter().any(|complaint| text.contains(complaint))
    };
    transcript.iter().filter(|line| line.is_error()).any(|line| {
        line.error_kind() == Some("syntax") || complains(line.parts().1) || complains(error_output)
    })
}

/// Something in a program's text that a parser may not know, the likeliest first.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Feature {
    NegativeLiteral,
    Mark(char),
    Digit,
    ForeignLetter,
    /// A word or a sign of one of the language's forms.
    Keyword(String),
    Name(String),
}

impl Feature {
    fn is_the_scanner_s(&self) -> bool {
        !matches!(self, Feature::Keyword(_) | Feature::Name(_))
    }

    /// Of the words that always come together, the first names the form: `if`, and not `else`.
    fn lateness(&self, case: &Case) -> usize {
        match self {
            Feature::Keyword(word) => tokens(&program(case)).take_while(|it| it != word).count(),
            Feature::Name(_) => usize::MAX,
            _ => 0,
        }
    }

    fn words(&self) -> String {
        match self {
            Feature::NegativeLiteral => "a negative literal".into(),
            Feature::Mark(mark) => format!("a name with `{mark}`"),
            Feature::Digit => "a name with a digit".into(),
            Feature::ForeignLetter => "a name with a letter beyond ASCII".into(),
            Feature::Keyword(word) => format!("`{word}`"),
            Feature::Name(name) => format!("the name `{name}`"),
        }
    }
}

impl Answer<'_> {
    fn is_refused(&self) -> bool {
        is_refusal(self.transcript(), self.error_output()) && !is_refusal(self.expected(), "")
    }

    fn mentions(&self, name: &str) -> bool {
        let is_break = |c: char| c.is_whitespace() || "\"'`(),:".contains(c);
        self.error_output().split(is_break).any(|word| word == name)
    }
}

impl Inquest<'_> {
    /// The failures of programs that the interpreter does not read.
    pub(super) fn charge_syntax(&mut self) {
        self.charge_features(|feature, answer| match feature {
            Feature::Name(name) => answer.is_refused() && answer.mentions(name),
            // SLLGEN's scanner may loop on a character that it does not know.
            _ if feature.is_the_scanner_s() => {
                answer.ends_in_error() || answer.status() == Status::Timeout
            }
            _ => answer.is_refused(),
        });
        if self.computes() {
            self.charge(CauseKind::Syntax, "stop in your parser", |answer| answer.is_refused());
        }
    }

    /// The failures in forms that never work, where no known mistake is behind them.
    pub(super) fn charge_missing_forms(&mut self) {
        self.charge_features(|feature, answer| match feature {
            Feature::Name(name) => answer.ends_in_error() && answer.mentions(name),
            _ => answer.ends_in_error(),
        });
    }

    /// Again and again, charges the feature that most failures `show`, if no answer with a value
    /// has it.
    fn charge_features(&mut self, show: impl Fn(&Feature, &Answer) -> bool) {
        if self.open.is_empty() || !self.computes() {
            return;
        }
        let is_read = |it: &&Answer| it.status() == Status::Failed && !it.ends_in_error();
        let read = self.passed.iter().filter(|it| it.computes());
        let read = read.chain(self.open.iter().filter(is_read));
        let known: BTreeSet<Feature> = read.flat_map(|it| features(it.case)).collect();
        let mut suspects = BTreeMap::<Feature, Vec<Answer>>::new();
        for answer in &self.open {
            for feature in features(answer.case).difference(&known) {
                if show(feature, answer) {
                    suspects.entry(feature.clone()).or_default().push(*answer);
                }
            }
        }
        let is_told = |answers: &[Answer]| answers.iter().any(Answer::is_refused);
        loop {
            suspects.retain(|_, it| is_told(it) || it.len() >= FEWEST_UNTOLD);
            let best = suspects.iter().min_by_key(|(feature, answers)| {
                (Reverse(answers.len()), feature.lateness(answers[0].case))
            });
            let Some((feature, answers)) = best else {
                return;
            };
            let verdict =
                if is_told(answers) { "which your parser refuses" } else { "which never works" };
            let places: Vec<_> = answers.iter().map(|answer| answer.place).collect();
            let reason = format!("use {}, {verdict}", feature.words());
            self.charge(CauseKind::Syntax, &reason, |answer| places.contains(&answer.place));
            suspects.values_mut().for_each(|all| all.retain(|it| !places.contains(&it.place)));
        }
    }
}

fn features(case: &Case) -> BTreeSet<Feature> {
    let Some(profile) = case.language().map(|language| language.profile()) else {
        return BTreeSet::new();
    };
    let text = program(case);
    if !matches!(profile, Profile::Eopl(_) | Profile::Plcc(_)) {
        let words = text.split(|c: char| c.is_whitespace() || "()[]'`,".contains(c));
        return words.filter(|it| !it.is_empty()).map(|it| Feature::Name(it.into())).collect();
    }
    let mut features = BTreeSet::new();
    for token in tokens(&text) {
        let mut characters = token.chars();
        match characters.next() {
            Some('-') if token.len() > 1 => features.extend([Feature::NegativeLiteral]),
            Some('0'..='9' | '(' | ')' | ',' | '=' | ']' | '}') => {}
            Some(first) if !starts_name(first) || is_keyword(profile, token) => {
                features.insert(Feature::Keyword(token.into()));
            }
            _ => {
                features.insert(Feature::Name(token.into()));
                features.extend(token.chars().filter_map(|character| match character {
                    'a'..='z' | 'A'..='Z' => None,
                    '0'..='9' => Some(Feature::Digit),
                    _ if character.is_alphabetic() => Some(Feature::ForeignLetter),
                    mark => Some(Feature::Mark(mark)),
                }));
            }
        }
    }
    features
}

fn is_keyword(profile: &Profile, word: &str) -> bool {
    match (profile.eopl(), profile.plcc()) {
        (Some(profile), _) => profile.is_keyword(word),
        (_, Some(profile)) => profile.reserves(word),
        _ => false,
    }
}

fn starts_name(character: char) -> bool {
    character.is_alphabetic() || character == '_'
}

/// The words, numbers and single signs of a program of the EOPL or the PLCC family.
fn tokens(mut text: &str) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || {
        text = text.trim_start();
        let first = text.chars().next()?;
        let goes_on = |next: char| match first {
            '-' | '0'..='9' => next.is_ascii_digit(),
            _ => starts_name(first) && (next.is_alphanumeric() || "_-?".contains(next)),
        };
        let end = text.char_indices().skip(1).find(|&(_, next)| !goes_on(next));
        let token;
        (token, text) = text.split_at(end.map_or(text.len(), |(at, _)| at));
        Some(token)
    })
}
