//! Finds which forms an interpreter has, and how it spells them.

use super::DEAD_CODE;
use crate::probe::ProbeError;
use crate::probe::draft::{Draft, quoted};
use crate::probe::examiner::Examiner;
use crate::probe::grammar::{Hole, Production};
use konform_spec::eopl::Form;
use konform_spec::language::Language;
use serde::Deserialize;
use std::collections::{BTreeMap, BTreeSet};
use std::sync::LazyLock;

/// An entry of `forms.toml`, which says what each field means.
#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct Known {
    name: String,
    shows: Vec<String>,
    words: Vec<String>,
    spellings: Vec<String>,
    telling: bool,
    optional: bool,
}

static KNOWN: LazyLock<Vec<Known>> = LazyLock::new(|| {
    let mut file: BTreeMap<String, Vec<Known>> =
        toml::from_str(include_str!("forms.toml")).expect("the table is well formed");
    file.remove("form").unwrap_or_default()
});

/// The language in which the probe's own programs are written.
static HOME: LazyLock<Language> = LazyLock::new(|| {
    let forms = toml::Value::from(Vec::from_iter(KNOWN.iter().map(|known| known.name.as_str())));
    Language::from_profile(&format!("extends = 'eopl-full'\nadd-forms = {forms}"))
        .expect("the table names only forms that exist")
});

/// Requires commas between parameters.
const COMMAS: &str = "commas-only";
/// Shows whether an interpreter's errors tell when they are its parser's.
const NO_PROGRAM: &str = "7 7";
/// The constants to try in a production such as `op(a, b, 4)`.
const CONSTANTS: [&str; 7] = ["1", "2", "3", "4", "5", "6", "0"];

/// `program`, which is in the usual spelling, as `language` writes it.
pub(super) fn say(language: &Language, program: &str) -> Option<String> {
    language.translate(&HOME, program, &[])
}

/// One way in which an interpreter may have a form.
#[derive(Clone, Debug, PartialEq)]
enum Way {
    /// As the language that is probed for writes it.
    Usual,
    /// With commas between parameters.
    Commas,
    /// By another pattern. `is_named` if a word of it says which form it is.
    Spelled { pattern: String, is_named: bool },
}

/// How a way fared, from worst to best.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Verdict {
    Refused,
    /// No program can ask, for want of other forms.
    Untried,
    /// The interpreter reads it, but some answer is not the form's.
    Parsed,
    Right,
}

struct Search<'a, 'e> {
    examiner: &'a mut Examiner<'e>,
    /// With the spellings that have been found.
    draft: Draft,
    /// The forms of the built-in language that the profile extends.
    usual: BTreeSet<&'static str>,
    found: BTreeSet<&'static str>,
    /// The patterns of those that are not spelled as usual.
    spelled: BTreeMap<&'static str, String>,
}

pub(super) fn learn(
    language: &Language,
    examiner: &mut Examiner,
    draft: &mut Draft,
) -> Result<(), ProbeError> {
    let needed = forms_of(language);
    let usual = draft.base().as_ref().map(forms_of).unwrap_or_default();
    // What the table has no entry for is taken on trust.
    let found = needed.iter().copied().filter(|&it| KNOWN.iter().all(|known| known.name != it));
    let (found, spelled) = (found.collect(), BTreeMap::new());
    let mut search = Search { examiner, draft: draft.clone(), usual, found, spelled };
    let (wanted, mut others): (Vec<_>, Vec<_>) =
        KNOWN.iter().partition(|it| needed.contains(&*it.name));

    let mut lacks = Vec::new();
    let mut untried = Vec::new();
    for &known in &wanted {
        match search.look_for(known, Verdict::Parsed) {
            Verdict::Refused => lacks.push(known),
            Verdict::Untried => untried.push(known.name.as_str()),
            Verdict::Parsed | Verdict::Right => {}
        }
    }
    // An early form could not be put in dead code, since the forms for that come later.
    lacks.retain(|known| search.look_for(known, Verdict::Parsed) == Verdict::Refused);
    let lacks: Vec<_> = lacks.iter().map(|known| known.name.as_str()).collect();
    for form in &lacks {
        search.draft.unspell(form);
    }
    others.retain(|known| known.optional);
    search.ask_ahead(&others);
    for known in others {
        search.look_for(known, Verdict::Right);
    }
    let tried = wanted.len() - untried.len();
    for form in untried {
        let mut draft = search.draft.clone();
        draft.admit_only(&(&search.found | &[form].into()), &search.usual);
        search.found.extend(draft.language().is_ok().then_some(form));
    }

    let Search { examiner, draft: learned, usual, found, spelled } = search;
    *draft = learned;
    draft.admit_only(&found, &usual);
    draft.lack("remove-forms", &lacks, tried)?;
    let added: Vec<_> = found.difference(&needed).collect();
    if !added.is_empty() {
        draft.remark("add-forms", format!("It also has {}.", quoted(added)));
    }
    for (form, pattern) in &spelled {
        draft.remark(&format!("spelling.{form}"), format!("It writes `{form}` as `{pattern}`."));
    }
    list_unknown(examiner, draft, &found, &spelled);
    Ok(())
}

fn forms_of(language: &Language) -> BTreeSet<&'static str> {
    let profile = language.profile().eopl();
    Form::all().filter(|&it| profile.is_some_and(|own| own.admits(it))).map(Form::name).collect()
}

/// Empty for a form that only widens others.
fn usual_pattern(name: &str) -> &'static str {
    static PATTERNS: LazyLock<BTreeMap<&str, String>> =
        LazyLock::new(|| Form::all().filter_map(|it| Some((it.name(), it.pattern()?))).collect());
    PATTERNS.get(name).map_or("", String::as_str)
}

fn first_token(pattern: &str) -> &str {
    pattern.split(' ').next().unwrap_or_default()
}

impl Search<'_, '_> {
    /// Takes the best way to have a form, if that is at least `enough`.
    fn look_for(&mut self, known: &'static Known, enough: Verdict) -> Verdict {
        let is_needed = enough < Verdict::Right;
        let word = first_token(usual_pattern(&known.name));
        let has_word = word.is_empty()
            || self.productions().is_none_or(|all| all.iter().any(|it| it.first_token() == word));
        let usual = match (has_word || is_needed).then(|| self.verdict(known, &Way::Usual)) {
            Some(Verdict::Untried) if !has_word => Verdict::Refused,
            verdict => verdict.unwrap_or(Verdict::Refused),
        };
        let mut best = (usual, Way::Usual);
        for way in self.other_ways(known, is_needed) {
            if best.0 == Verdict::Right || usual == Verdict::Untried {
                break;
            }
            let (keeps_word, is_named) = match &way {
                Way::Spelled { pattern, is_named } => (first_token(pattern) == word, *is_named),
                Way::Usual | Way::Commas => (true, true),
            };
            // A form that is there and wrong must not be excused by another that is right.
            if usual == Verdict::Parsed && !keeps_word {
                continue;
            }
            let verdict = self.verdict(known, &way);
            let counts = verdict == Verdict::Right || is_named && verdict == Verdict::Parsed;
            if counts && verdict > best.0 {
                best = (verdict, way);
            }
        }
        if best.0 >= enough {
            self.take(known, best.1);
        }
        best.0
    }

    /// Asks at once for the first program of each form, which is all that most interpreters get to
    /// see of it. One without a grammar to read usually starts a process for each.
    fn ask_ahead(&mut self, forms: &[&'static Known]) {
        if self.examiner.grammar.is_none() {
            let first = |&known: &&'static Known| {
                let language = self.language_with(known, &Way::Usual)?;
                known.shows.iter().find_map(|it| say(&language, it))
            };
            let texts: Vec<_> = forms.iter().filter_map(first).collect();
            self.examiner.ask_all(&texts);
        }
    }

    fn take(&mut self, known: &'static Known, way: Way) {
        self.found.insert(&known.name);
        match way {
            Way::Usual => {}
            Way::Commas => _ = self.found.insert(COMMAS),
            Way::Spelled { pattern, .. } => {
                self.draft.set(&format!("spelling.{}", known.name), pattern.as_str());
                self.spelled.insert(&known.name, pattern);
            }
        }
    }

    /// The language of the forms that have been found, and of one more.
    fn language_with(&self, known: &'static Known, way: &Way) -> Option<Language> {
        let (mut draft, mut forms) = (self.draft.clone(), self.found.clone());
        forms.insert(&known.name);
        match way {
            Way::Usual => {}
            Way::Commas => _ = forms.insert(COMMAS),
            Way::Spelled { pattern, .. } => {
                draft.set(&format!("spelling.{}", known.name), pattern.as_str());
            }
        }
        draft.admit_only(&forms, &self.usual);
        draft.language().ok()
    }

    fn verdict(&mut self, known: &'static Known, way: &Way) -> Verdict {
        let Some(language) = self.language_with(known, way) else { return Verdict::Refused };
        let mut shows = known.shows.iter().filter_map(|it| Some((it, say(&language, it)?)));
        let Some((plainest, text)) = shows.next() else { return Verdict::Untried };
        if self.examiner.agrees(&language, &text) {
            let others: Vec<_> = shows.map(|(_, text)| text).collect();
            self.examiner.ask_all(&others);
            let is_right = others.iter().all(|text| self.examiner.agrees(&language, text));
            return if is_right { Verdict::Right } else { Verdict::Parsed };
        }
        let reply = self.examiner.ask(&text);
        if !reply.is_error() {
            return Verdict::Parsed;
        }
        // To an interpreter that lacks the form, a lone word is a variable, and `(add1 7)` a call.
        let is_like_a_call =
            matches!(way, Way::Spelled { pattern, .. } if pattern.starts_with('('));
        if reply.is_refusal || is_like_a_call || !plainest.contains([' ', '(']) {
            return Verdict::Refused;
        }
        // Dead code may fail too, in a translator that has no clause for the form.
        if self.examiner.grammar.is_some() && self.examiner.ask(NO_PROGRAM).is_refusal {
            return Verdict::Parsed;
        }
        let mut dead =
            DEAD_CODE.iter().filter_map(|it| say(&language, &it.replace("HERE", plainest)));
        let is_parsed = dead.any(|text| self.examiner.ask(&text).integer() == Some(7));
        if is_parsed { Verdict::Parsed } else { Verdict::Refused }
    }

    fn productions(&self) -> Option<&[Production]> {
        self.examiner.grammar.as_ref().map(|grammar| &grammar.productions[..])
    }

    /// The ways besides the usual one, the likeliest first.
    fn other_ways(&self, known: &Known, is_needed: bool) -> Vec<Way> {
        if known.name == "many-parameters" {
            return vec![Way::Commas];
        }
        let usual = usual_pattern(&known.name);
        let named = |pattern| Way::Spelled { pattern, is_named: true };
        if usual.is_empty() {
            return Vec::new();
        }
        let mut ways =
            self.productions().map(|all| self.in_grammar(known, usual, all)).unwrap_or_default();
        // Even with a grammar: an operator may be a procedure in the initial environment.
        let guesses = if is_needed {
            guesses(known, usual)
        } else {
            Vec::from_iter(self.like_subtraction(usual))
        };
        ways.extend(guesses.into_iter().map(named));
        ways
    }

    /// An operator as an s-expression, in a language that writes `-` as one.
    fn like_subtraction(&self, usual: &str) -> Option<String> {
        let (word, holes) = as_operator(usual)?;
        let subtraction = self.spelled.get("-")?;
        let (open, close) = (first_token(subtraction), subtraction.rsplit(' ').next()?);
        matches!(open, "(" | "{").then(|| format!("{open} {word} {} {close}", holes.join(" ")))
    }

    /// The productions that have the form's parts, and its name or else no other form's word.
    fn in_grammar(&self, known: &Known, usual: &str, productions: &[Production]) -> Vec<Way> {
        let holes: Vec<_> = usual.split(' ').filter_map(hole).collect();
        let is_its = |word: &str| {
            word == known.name
                || word == first_token(usual)
                || known.words.iter().any(|it| it == word)
        };
        let is_another_s = |word: &str| {
            word != "(" && KNOWN.iter().any(|other| first_token(usual_pattern(&other.name)) == word)
        };
        let names_it = |code: &&str| {
            let word = code.trim_matches(['\'', '#', ':', '$']);
            is_its(word) || is_its(&format!("{word}?"))
        };
        let codes = self.examiner.grammar.iter().flat_map(|grammar| &grammar.codes);
        let codes: Vec<_> = codes.map(String::as_str).filter(names_it).collect();
        let mut ways = Vec::new();
        for production in productions {
            let word = production.first_token();
            let is_named = is_its(word) || !is_another_s(word) && is_its(&production.name);
            let mut may_tell = known.telling && !is_another_s(word);
            let mut own = production.holes();
            if holes.len() == 1 && usual.contains('{') {
                // A sequence or a list may write its first element out, but not that alone.
                let repeats = production.pattern().contains('{');
                own.dedup_by(|one, other| repeats && one == other);
                may_tell &= repeats;
            }
            // A list of literals is a list.
            let is_alike = |(own, usual): (&Hole, &Hole)| {
                own == usual || *own == Hole::Number && matches!(&*known.name, "list" | "brackets")
            };
            if own.len() == holes.len() && own.iter().zip(&holes).all(is_alike) {
                let pattern = production.pattern().replace(":number>", ">");
                ways.extend((is_named || may_tell).then_some(Way::Spelled { pattern, is_named }));
            } else if may_tell && holes.len() > 1 && own.len() == holes.len() + 1 {
                let numbers = CONSTANTS.map(|number| (holes.len(), number, false));
                let codes = codes
                    .iter()
                    .flat_map(|&code| (0..own.len()).rev().map(move |at| (at, code, true)));
                ways.extend(codes.chain(numbers).filter_map(|(place, constant, is_named)| {
                    let filled = production.with_constant(place, constant)?;
                    (filled.holes() == holes)
                        .then(|| Way::Spelled { pattern: filled.pattern(), is_named })
                }));
            }
        }
        ways.sort_by_key(|way| !matches!(way, Way::Spelled { is_named: true, .. }));
        ways
    }
}

fn hole(token: &str) -> Option<Hole> {
    let inside = token.strip_prefix('<')?.strip_suffix('>')?;
    Some(match inside.split_once(':') {
        None => Hole::Expression,
        Some((_, "number")) => Hole::Number,
        Some(_) => Hole::Name,
    })
}

/// The word and the holes of a pattern such as `left ( <p> )`.
fn as_operator(pattern: &str) -> Option<(&str, Vec<&str>)> {
    let (word, operands) = pattern.strip_suffix(')')?.split_once(" ( ")?;
    let holes: Vec<_> = operands.split([' ', ',']).filter(|it| !it.is_empty()).collect();
    (!word.contains(' ') && holes.iter().all(|it| hole(it).is_some())).then_some((word, holes))
}

/// The spellings to try where there is no grammar to read.
fn guesses(known: &Known, usual: &str) -> Vec<String> {
    let mut guesses = Vec::new();
    if let Some((word, holes)) = as_operator(usual) {
        let (spaced, parted) = (holes.join(" "), holes.join(" , "));
        guesses.extend([format!("( {word} {spaced} )"), format!("{{ {word} {spaced} }}")]);
        guesses.extend(known.words.iter().map(|word| format!("{word} ( {parted} )")));
    }
    guesses.extend_from_slice(&known.spellings);
    guesses.iter().map(|it| it.split_whitespace().collect::<Vec<_>>().join(" ")).collect()
}

/// Lists the productions that no form of the dialect accounts for.
fn list_unknown(
    examiner: &Examiner,
    draft: &mut Draft,
    found: &BTreeSet<&str>,
    spelled: &BTreeMap<&str, String>,
) {
    let (Some(grammar), Ok(language)) = (&examiner.grammar, draft.language()) else { return };
    let pattern = |form: &str| spelled.get(form).map_or(usual_pattern(form), String::as_str);
    let is_known = |word: &str| {
        found.iter().any(|form| first_token(pattern(form)) == word)
            || language.profile().eopl().is_some_and(|profile| profile.reserves(word))
    };
    for production in grammar.productions.iter().filter(|it| !is_known(it.first_token())) {
        draft.list_unknown(production.first_token(), production.pattern());
    }
}
