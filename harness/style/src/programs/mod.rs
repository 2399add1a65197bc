//! The programs that are watched: a loop that recurs through each part of each form.
//!
//! They are written in the family's usual spelling, and moved into the course's dialect. Each
//! gives 1.

mod eopl;
mod own;
mod scheme;
#[cfg(test)]
mod tests;

use konform_spec::eopl::Typing;
use konform_spec::language::{Language, Profile};

/// How many times the smaller and the larger program go round.
pub const SIZES: [u32; 2] = [4, 12];

/// How deep the nests are by which the evaluator is found.
pub const NEST: usize = 12;

/// In a part: where the recursive call goes.
const CALL: char = '□';
/// In a part that is a whole program: where the bare loop goes.
const LOOP: char = '◇';
/// In a part that is a loop of its own: how many times it goes round.
const SIZE: char = '⌗';

/// A form, its text with a hole in one part, and the other forms in that text, with spaces between.
type Row = (&'static str, &'static str, &'static str);

/// How one family writes the programs. Where there are several ways, the first is the plainest.
struct Table {
    /// Whether `□` is 0.
    tests: &'static [&'static str],
    /// One less than `□`.
    decrements: &'static [&'static str],
    /// An `if` with a `{test}`, a `{then}` and an `{else}`.
    choice: &'static str,
    /// An `if` that goes on to `□`.
    certainty: &'static str,
    frames: &'static [Frame],
    /// Variables that parts may use, bound once outside the loop.
    given: &'static [(&'static str, &'static [&'static str])],
    /// A form comes after those that its parts use.
    parts: &'static [Row],
    /// The forms with no part that anything waits for, which are right in a direct interpreter too.
    trivial: &'static [&'static str],
}

/// A way to write a loop.
pub struct Frame {
    /// The form that it is for, if it is pointless without one.
    form: &'static str,
    /// With a `{body}` and a `{size}`. If there is no size, the text itself is nested.
    program: &'static str,
    /// The recursive call, with `{less}` for its operand.
    call: &'static str,
    /// Binds `{name}` to `{value}` in `{body}`.
    binding: &'static str,
}

/// One part of a form.
#[derive(Clone, Debug)]
pub struct Part {
    pub form: String,
    text: String,
    uses: &'static str,
}

/// Writes the programs of one language.
pub struct Writer<'a> {
    language: &'a Language,
    table: &'static Table,
    /// The ways to use the course's own forms.
    typings: Vec<Typing>,
    test: &'static str,
    decrement: &'static str,
    /// The ways in which the language can write a loop.
    pub frames: Vec<&'static Frame>,
    /// The parts of the language's forms.
    pub parts: Vec<Part>,
}

impl From<Row> for Part {
    fn from((form, text, uses): Row) -> Part {
        Part { form: form.into(), text: text.into(), uses }
    }
}

impl Part {
    pub fn uses(&self) -> impl Iterator<Item = &'static str> {
        self.uses.split_whitespace()
    }

    pub fn starts_threads(&self) -> bool {
        ["spawn", "fork"].iter().any(|word| self.text.contains(word))
    }
}

impl Frame {
    /// Whether its programs make calls. In a language with no procedures they are only deep.
    pub fn loops(&self) -> bool {
        self.program.contains("{size}")
    }
}

impl<'a> Writer<'a> {
    /// `None` if the language cannot count down to 0.
    pub fn new(language: &'a Language) -> Option<Writer<'a>> {
        let (table, typings) = match language.profile() {
            Profile::Eopl(profile) => (&eopl::TABLE, profile.own_uses()),
            Profile::Scheme(_) => (&scheme::TABLE, Vec::new()),
            _ => return None,
        };
        let (frames, parts) = Default::default();
        let mut writer =
            Writer { language, table, typings, test: "", decrement: "", frames, parts };
        let first = |ways: &[&'static str]| {
            ways.iter().copied().find(|way| writer.say(&way.replace(CALL, "1")).is_some())
        };
        (writer.test, writer.decrement) = (first(table.tests)?, first(table.decrements)?);
        writer.nests()?;

        let is_usable = |it: &&Frame| writer.has(it.form) && writer.program(it, None, 1).is_some();
        let (loops, nests): (Vec<_>, Vec<_>) =
            table.frames.iter().filter(is_usable).partition(|it| it.loops());
        writer.frames = if loops.is_empty() { nests } else { loops };
        let frame = *writer.frames.first()?;
        let is_usable = |part: &Part| {
            let mut widenings = part.uses().filter(|it| it.starts_with("many-"));
            writer.has(&part.form)
                && widenings.all(|it| writer.has(it))
                && writer.program(frame, Some(part), 1).is_some()
        };
        let known = table.parts.iter().map(|&row| Part::from(row)).filter(is_usable);
        writer.parts = known.chain(writer.own_parts()).collect();
        Some(writer)
    }

    /// Whether the language has a form. A program that it can say may be one with the form rewritten.
    fn has(&self, form: &str) -> bool {
        let profile = self.language.profile().eopl();
        form.is_empty() || profile.is_none_or(|it| it.forms.iter().any(|it| it.name() == form))
    }

    /// A program in the course's dialect, if that can say it.
    fn say(&self, text: &str) -> Option<String> {
        match self.language.profile() {
            Profile::Eopl(profile) => {
                let mut program =
                    konform_spec::eopl::parse(konform_spec::eopl::Profile::widest(), text).ok()?;
                own::put_in(&self.typings, &mut program);
                let text = konform_spec::eopl::translate_tree(profile, program)?;
                Some(text.split_whitespace().collect::<Vec<_>>().join(" "))
            }
            Profile::Scheme(subset) => subset.holds(text).then(|| text.to_owned()),
            _ => None,
        }
    }

    fn choose(&self, number: &str, then: &str, otherwise: &str) -> String {
        let choice = self.table.choice.replace("{test}", &self.test.replace(CALL, number));
        choice.replace("{then}", then).replace("{else}", otherwise)
    }

    /// Programs alike but for two digits, which evaluate no nest, a nest of `if`s, and a nest of
    /// subtractions.
    pub fn nests(&self) -> Option<[String; 3]> {
        let ifs = nested(self.table.certainty, "1", NEST);
        let subtractions = nested(self.decrement, &(NEST + 1).to_string(), NEST);
        let [neither, first, second] =
            [["1", "1"], ["0", "1"], ["1", "0"]].map(|[first, second]| {
                self.say(&self.choose(first, &ifs, &self.choose(second, &subtractions, "1")))
            });
        Some([neither?, first?, second?])
    }

    /// The forms that a transformation changes, in the order of their parts.
    pub fn forms(&self) -> Vec<String> {
        let mut forms: Vec<String> = Vec::new();
        for Part { form, .. } in self.parts.iter().cloned() {
            if !forms.contains(&form) && !self.table.trivial.contains(&&*form) {
                forms.push(form);
            }
        }
        forms
    }

    /// The loop that goes `size` times through `part`.
    pub fn program(&self, frame: &Frame, part: Option<&Part>, size: u32) -> Option<String> {
        let text = part.map_or(CALL.to_string(), |part| part.text.clone());
        let looping = |context: &str| {
            if !frame.loops() {
                return nested(context, "1", size as usize);
            }
            let call = frame.call.replace("{less}", &self.decrement.replace(CALL, "n"));
            let body = self.choose("n", "1", &context.replace(CALL, &call));
            frame.program.replace("{body}", &body).replace("{size}", &size.to_string())
        };
        let mut program = if text.contains(CALL) {
            looping(&text)
        } else {
            text.replace(SIZE, &size.to_string()).replace(LOOP, &looping(&CALL.to_string()))
        };
        let words: Vec<&str> = text.split(|it: char| !it.is_alphanumeric()).collect();
        for (name, values) in self.table.given.iter().filter(|(name, _)| words.contains(name)) {
            let value = values.iter().find(|value| self.say(value).is_some())?;
            let binding = frame.binding.replace("{name}", name).replace("{value}", value);
            program = binding.replace("{body}", &program);
        }
        self.say(&program)
    }
}

fn nested(context: &str, innermost: &str, depth: usize) -> String {
    (0..depth).fold(innermost.to_owned(), |inner, _| context.replace(CALL, &inner))
}
