//! The comments by which a case says how to run it and what to expect. Reading them is pure.

use super::misspelling;
use super::settings::{self, Settings};
use crate::error::{did_you_mean, unknown};
use konform_reports::check::Census;
use konform_spec::diagnostic::{Diagnostic, Span};
use konform_spec::language::Family;
use konform_spec::observation::ObjectKind;
use konform_spec::rules::Rule;
use konform_spec::scheme::read::strings_over_lines;
use konform_spec::syntax::pasted_character;
use konform_spec::transcript::Line;
use strum::VariantArray;

/// All that a case's directives say.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Directives {
    /// The language's name or its profile's path, and where that is written.
    pub lang: Option<(String, Span)>,
    pub settings: Settings,
    /// The transcript. If it is empty, the engines need only agree.
    pub expect: Vec<Line>,
    /// The transcripts of all its schedules. If there are none, its schedules are not searched.
    pub permit: Vec<Vec<Line>>,
    pub counts: Vec<ExpectedCount>,
    pub rules: Vec<String>,
    pub tags: Vec<String>,
    /// Comments that were probably meant as directives, and rules that do not exist.
    pub warnings: Vec<Diagnostic>,
}

/// One item of an `allocated` or `live` directive.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ExpectedCount {
    pub census: Census,
    pub object: ObjectKind,
    pub count: u64,
}

/// The word before a directive's colon.
#[derive(
    Clone,
    Copy,
    Debug,
    PartialEq,
    Eq,
    strum::Display,
    strum::EnumString,
    strum::IntoStaticStr,
    VariantArray,
)]
#[strum(serialize_all = "kebab-case")]
pub enum Key {
    Lang,
    Slice,
    Heap,
    Steps,
    Gc,
    Expect,
    Permit,
    Allocated,
    Live,
    Rules,
    Tags,
}

impl Directives {
    /// Reads the directives of `text`, whose lines end in `\n` and whose comments start with one
    /// of `markers`. The error holds every bad directive.
    pub fn parse(text: &str, markers: &[char]) -> Result<Self, Vec<Diagnostic>> {
        let (mut directives, mut errors) = (Self::default(), Vec::new());
        let mut end = 0;
        for (line, is_quoted) in quoted_lines(text, markers) {
            let start = end;
            end += line.len();
            let line = line.trim_end();
            let last = |part: &str| Span::from(start + line.len() - part.len()..start + line.len());
            match directive(line, markers) {
                _ if is_quoted => {}
                Some((key, value)) => {
                    let span = last(if value.is_empty() { line.trim_start() } else { value });
                    if key == Key::Expect {
                        directives.warnings.extend(pasted_minus(text, span));
                    }
                    if let Err(message) = directives.add(key, value, span) {
                        errors.push(Diagnostic::syntax(span, format!("bad `{key}`: {message}")));
                    }
                }
                None => directives.warnings.extend(misspelling::warning(line, markers, last)),
            }
        }
        if errors.is_empty() { Ok(directives) } else { Err(errors) }
    }

    /// Takes in one directive, or says what is wrong with it.
    pub(super) fn add(&mut self, key: Key, value: &str, span: Span) -> Result<(), String> {
        let (word, own) = (value.trim(), &mut self.settings);
        match key {
            Key::Expect => self.expect.push(Line::parse(value)),
            _ if word.is_empty() => return Err("a value must follow the colon".into()),
            Key::Lang => match &self.lang {
                Some((earlier, _)) if earlier != word => return Err(CONFLICT.into()),
                _ => self.lang = Some((word.to_owned(), span)),
            },
            Key::Permit => self.permit.push(whole_transcript(word)?),
            Key::Slice => set_once(&mut own.slice, settings::slice(word)?)?,
            Key::Heap => set_once(&mut own.heap, settings::heap(word)?)?,
            Key::Steps => set_once(&mut own.steps, settings::count(word)?)?,
            Key::Gc => set_once(&mut own.gc, settings::collector(word)?)?,
            Key::Allocated => self.add_counts(Census::Allocated, word)?,
            Key::Live => self.add_counts(Census::Live, word)?,
            Key::Rules => words(word).for_each(|name| self.add_rule(name, span)),
            Key::Tags => self.tags.extend(words(word).map(str::to_owned)),
        }
        Ok(())
    }

    fn add_counts(&mut self, census: Census, text: &str) -> Result<(), String> {
        let tight = text.split('=').map(str::trim).collect::<Vec<_>>().join("=");
        for item in words(&tight) {
            let (name, count) = item.split_once('=').ok_or("expected counts such as `pairs=3`")?;
            let kinds = ObjectKind::VARIANTS.iter().map(ObjectKind::to_string);
            let object = name.parse().map_err(|_| unknown("kind of object", name, kinds))?;
            let new = ExpectedCount { census, object, count: settings::count(count)? };
            match self.counts.iter().find(|old| (old.census, old.object) == (census, object)) {
                Some(old) if *old != new => return Err(CONFLICT.into()),
                Some(_) => {}
                None => self.counts.push(new),
            }
        }
        Ok(())
    }

    fn add_rule(&mut self, name: &str, span: Span) {
        if Rule::named(name).is_none() {
            // Finding the nearest name is slow, and only the first warnings are shown.
            let shown = self.warnings.len() < crate::error::MESSAGES_SHOWN;
            let hint =
                did_you_mean(name, Rule::all().iter().filter(|_| shown).map(|rule| rule.name));
            let message = format!("the specification has no rule `{name}`{hint}");
            self.warnings.push(Diagnostic::syntax(span, message));
        }
        self.rules.push(name.to_owned());
    }
}

/// A warning for an expected line whose number has a typographic minus, which no run would print.
fn pasted_minus(text: &str, line: Span) -> Option<Diagnostic> {
    let warning = pasted_character(text, line)?;
    let sign = warning.span.range()?;
    let is_minus = text[sign.clone()].starts_with(['−', '–', '—', '‐', '‑']);
    let is_signed = text[sign.end..].starts_with(|next: char| next.is_ascii_digit())
        && !text[..sign.start].ends_with(char::is_alphanumeric);
    (is_minus && is_signed).then_some(warning)
}

const CONFLICT: &str = "an earlier line gives another value; keep one of the two";

/// Reads a transcript that is written on one line.
fn whole_transcript(text: &str) -> Result<Vec<Line>, String> {
    let lines: Vec<Line> = text.split('|').map(|line| Line::parse(line.trim())).collect();
    match lines.last() {
        Some(Line::Limit(_)) => Err("a limit is no end of a schedule".into()),
        Some(Line::Value(_) | Line::Error(_)) => Ok(lines),
        _ => Err("expected a whole transcript with `|` between lines, such as `1 | => 5`".into()),
    }
}

fn set_once<T: Copy + PartialEq>(slot: &mut Option<T>, value: T) -> Result<(), String> {
    if *slot.get_or_insert(value) == value { Ok(()) } else { Err(CONFLICT.into()) }
}

/// The items of a list, which spaces or commas separate.
pub(super) fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c: char| c.is_whitespace() || c == ',').filter(|word| !word.is_empty())
}

/// The text of `line`, if the whole line is a comment.
pub(super) fn comment<'a>(line: &'a str, markers: &[char]) -> Option<&'a str> {
    Some(line.trim_start().strip_prefix(markers)?.trim_start_matches(markers).trim_start())
}

/// Each line of `text` with its end, and its key if it is a directive.
pub fn keyed_lines<'a>(text: &'a str, markers: &[char]) -> Vec<(&'a str, Option<Key>)> {
    let keyed = |(line, is_quoted): (&'a str, bool)| {
        (line, directive(line, markers).filter(|_| !is_quoted).map(|(key, _)| key))
    };
    quoted_lines(text, markers).map(keyed).collect()
}

/// Each line with its end, and whether it starts inside a string, where it only looks like a comment.
fn quoted_lines<'a>(
    text: &'a str,
    markers: &[char],
) -> impl Iterator<Item = (&'a str, bool)> + use<'a> {
    let is_scheme = markers.contains(&Family::Scheme.comment());
    let mut strings =
        if is_scheme { strings_over_lines(text) } else { Vec::new() }.into_iter().peekable();
    let mut end = 0;
    text.split_inclusive('\n').map(move |line| {
        let start = end;
        end += line.len();
        while strings.next_if(|string| string.end <= start).is_some() {}
        (line, strings.peek().is_some_and(|string| string.start < start))
    })
}

/// The key and value of `line`, if it is a directive. Only one space after the colon is dropped,
/// since an expected line may start with spaces.
pub(super) fn directive<'a>(line: &'a str, markers: &[char]) -> Option<(Key, &'a str)> {
    let (key, value) = comment(line, markers)?.split_once(':')?;
    Some((key.trim_end().parse().ok()?, value.strip_prefix([' ', '\t']).unwrap_or(value)))
}

#[cfg(test)]
mod tests {
    use super::*;
    use pretty_assertions::assert_eq;
    use proptest::prelude::*;

    #[test]
    fn every_directive_is_read() {
        let text = "%lang: eopl-let\n  %% slice : 7\n% heap: 4_096\n1\n% steps: 9\n% gc: copying\n\
                    % expect:   a: b \n% expect:\n% live: pairs = 3, cells=0\n% allocated: pairs=4\n\
                    % rules: try.raise-in-handler\n% tags: a, b\n% tags: c\n; steps: 1";
        let read = Directives::parse(text, &['%']).unwrap();
        assert_eq!(read.lang.unwrap().0, "eopl-let");
        assert_eq!(read.settings.flags().join(" "), "--gc copying --slice 7 --heap 4096 --steps 9");
        assert_eq!(read.expect, ["  a: b", ""]);
        let counts: Vec<_> =
            read.counts.iter().map(|c| format!("{} {}={}", c.census, c.object, c.count)).collect();
        assert_eq!(counts, ["live pairs=3", "live cells=0", "allocated pairs=4"]);
        assert_eq!(read.rules, ["try.raise-in-handler"]);
        assert_eq!(read.tags, ["a", "b", "c"]);
        assert_eq!(read.warnings, []);
    }

    #[test]
    fn a_bad_directive_is_an_error_at_its_value() {
        for (text, at, says) in [
            ("% slice: 0", "0", "at least 1"),
            ("% heap: lots", "lots", "whole number"),
            ("% heap: 99999999999", "99999999999", "the most allowed"),
            ("% steps: -1", "-1", "whole number"),
            ("% gc: copyng", "copyng", "did you mean `copying`"),
            ("% live: pair=1", "pair=1", "did you mean `pairs`"),
            ("% live: 3", "3", "such as `pairs=3`"),
            ("% live: pairs=1 pairs=2", "pairs=1 pairs=2", "another value"),
            ("% lang:", "% lang:", "must follow"),
            ("% lang: a\n% lang: b", "b", "another value"),
            ("% slice: 1\n% slice: 2", "2", "another value"),
        ] {
            let [error] = &Directives::parse(text, &['%']).unwrap_err()[..] else {
                panic!("{text}")
            };
            assert_eq!(&text[error.span.range().unwrap()], at);
            assert!(error.message.contains(says), "{error}");
        }
    }

    proptest! {
        #![proptest_config(crate::case::tests::seeded(256))]

        #[test]
        fn every_message_points_into_the_text(
            text in "([%; é\t:=1\n]|expect|live|pairs|slice|rules|lang|exepct|=>){0,30}",
        ) {
            let messages = Directives::parse(&text, &['%', ';']).map_or_else(|e| e, |d| d.warnings);
            for message in messages {
                prop_assert!(text.get(message.span.range().unwrap()).is_some());
            }
        }
    }
}
