//! The catalogue: each mistake's name, its sentence, its rule and its languages.

mod entries;
mod feature;

pub use entries::{Mistake, Topic};

pub(crate) use feature::Feature;
use konform_runtime::Collector;
use konform_spec::language::Language;
use konform_spec::rules::Rule;
use strum::VariantArray;

/// What the catalogue says of a mistake.
struct Entry {
    topic: Topic,
    sentence: &'static str,
    rule: &'static str,
    needs: &'static [Feature],
}

impl Mistake {
    /// Every mistake, by topic.
    pub fn all() -> impl Iterator<Item = Mistake> + Clone {
        Self::VARIANTS.iter().copied()
    }

    /// The mistakes that an interpreter of this language can make.
    pub fn of(language: &Language) -> impl Iterator<Item = Mistake> {
        Self::all().filter(|mistake| mistake.applies_to(language))
    }

    /// Its stable name, such as `dynamic-scope`, which `str::parse` reads back.
    pub fn name(self) -> &'static str {
        self.into()
    }

    /// The part of an interpreter that it is in.
    pub fn topic(self) -> Topic {
        self.entry().topic
    }

    /// What goes wrong, for the student who made it. Code is in backquotes.
    pub fn sentence(self) -> &'static str {
        self.entry().sentence.trim_start()
    }

    /// The rule that it breaks.
    pub fn rule(self) -> &'static Rule {
        Rule::named(self.entry().rule).expect("a test looks up every mistake's rule")
    }

    /// Whether a program of this language can show it.
    pub fn applies_to(self, language: &Language) -> bool {
        self.entry().needs.iter().all(|feature| feature.is_in(language))
    }

    /// Whether it breaks only a rule that a course may set otherwise.
    pub fn may_be_dialect(self) -> bool {
        self.rule().is_a_course_s_choice()
    }

    /// Whether it shows only in a program that makes a thousand calls or more.
    pub fn shows_late(self) -> bool {
        self.entry().needs.contains(&Feature::LongRuns)
    }

    /// Whether a heap image can show it under this collector.
    pub fn applies_to_collector(self, collector: Collector) -> bool {
        self.entry().needs.iter().all(|feature| feature.is_of(collector))
    }
}

impl Topic {
    /// Its stable name, such as `exceptions`.
    pub fn name(self) -> &'static str {
        self.into()
    }
}

/// A set of mistakes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Mistakes([u64; Mistake::VARIANTS.len().div_ceil(64)]);

impl Mistakes {
    pub(crate) fn iter(self) -> impl Iterator<Item = Mistake> {
        Mistake::all().filter(move |&mistake| self.contains(mistake))
    }

    #[inline]
    pub(crate) fn contains(self, mistake: Mistake) -> bool {
        self.0[mistake as usize / 64] & (1 << (mistake as usize % 64)) != 0
    }
}

impl FromIterator<Mistake> for Mistakes {
    fn from_iter<I: IntoIterator<Item = Mistake>>(mistakes: I) -> Self {
        let mut set = Self::default();
        for mistake in mistakes {
            set.0[mistake as usize / 64] |= 1 << (mistake as usize % 64);
        }
        set
    }
}

/// Declares the mistakes. Each one's comment is its sentence.
macro_rules! catalogue {
    ($($topic:ident {
        $($(#[doc = $line:literal])+ $mistake:ident breaks $rule:literal given $($need:ident $(($names:literal))?),+;)+
    })+) => {
        /// A way in which people get an interpreter wrong.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[derive(strum::Display, strum::EnumString, strum::IntoStaticStr, strum::VariantArray)]
        #[strum(serialize_all = "kebab-case")]
        pub enum Mistake {
            $($($(#[doc = $line])+ $mistake,)+)+
        }

        /// A part of an interpreter.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, strum::IntoStaticStr)]
        #[strum(serialize_all = "kebab-case")]
        #[allow(missing_docs, reason = "each is a heading of the catalogue")]
        pub enum Topic {
            $($topic,)+
        }

        impl Mistake {
            pub(super) fn entry(self) -> super::Entry {
                match self {
                    $($(Mistake::$mistake => super::Entry {
                        topic: Topic::$topic,
                        sentence: concat!($($line),+),
                        rule: $rule,
                        needs: &[$(super::Feature::$need $(($names))?),+],
                    },)+)+
                }
            }
        }
    };
}

use catalogue;

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_mistake_has_a_rule_a_sentence_and_a_name_that_reads_back() {
        for mistake in Mistake::all() {
            assert!(Rule::named(mistake.entry().rule).is_some(), "{mistake} cites no rule");
            assert!(mistake.sentence().ends_with('.'), "{mistake} has no whole sentence");
            assert_eq!(mistake.name().parse(), Ok(mistake));
        }
    }

    #[test]
    fn a_mistake_applies_only_where_its_forms_are() {
        for (mistake, language, applies) in [
            (Mistake::DynamicScope, "eopl-let", false),
            (Mistake::DynamicScope, "eopl-proc", true),
            (Mistake::DynamicScope, "plcc-ref", true),
            (Mistake::DynamicScope, "scheme", true),
            (Mistake::OperandsRightToLeft, "scheme", false),
            (Mistake::NameAsNeed, "plcc-need", false),
            (Mistake::TailCallsOnHostStack, "plcc-set", false),
            (Mistake::LetAsLetStar, "eopl-letrec", false),
            (Mistake::LetAsLetStar, "multi-letrec", true),
            (Mistake::YieldDoesNothing, "multi-threads", false),
            (Mistake::YieldDoesNothing, "eopl-threads", true),
        ] {
            let found = mistake.applies_to(&Language::builtin(language).unwrap());
            assert_eq!(found, applies, "{mistake} in {language}");
        }
    }
}
