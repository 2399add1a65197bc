//! Moves a program of the whole language into a subset.

use super::data::operands;
use super::stand_ins::StandIns;
use super::walk::Rewriter;
use super::{Profile, Variant, shadows_keyword};
use crate::scheme::laid_out;
use crate::scheme::read::{Datum, read};
use crate::scheme::{Parts, Session};
use std::collections::BTreeSet;
use std::ops::Range;

/// The rules, or topics of rules, that are about certain forms and procedures and nothing else.
const SUBJECTS: [(&str, &[&str]); 11] = [
    ("if", &["if"]),
    ("let", &["let"]),
    ("seq", &["begin"]),
    ("scheme.body", &["internal-define", "letrec*"]),
    ("scheme.define", &["define"]),
    ("scheme.do", &["do"]),
    ("scheme.letrec", &["letrec", "letrec-values"]),
    ("scheme.quote", &["quote", "quasiquote"]),
    ("scheme.top-level", &["define"]),
    ("data.equivalence", &["eq?", "eqv?", "equal?"]),
    ("data.traversal", &["map", "for-each"]),
];

/// The text of a program as the subset says it, with its comments. Sugar that the subset lacks is
/// rewritten, and a procedure that it lacks is defined in front.
///
/// There is none if the subset cannot say it, or if it is a case about what had to be replaced. A
/// case, which cites `rules`, is about their subjects and about what its first comment names.
pub fn translate(profile: &Profile, source: &str, rules: &[String]) -> Option<String> {
    if !profile.is_subset() || profile.holds(source) {
        return Some(source.to_owned());
    } else if let Some(error) = Profile::default().lower(source).syntax_error {
        let is_as_wrong = profile.lower(source).syntax_error == Some(error);
        return is_as_wrong.then(|| source.to_owned());
    } else if shadows_keyword(profile, source) {
        return None;
    }
    let forms = read(source).ok()?;
    let mut rewriter = Rewriter::new(profile, &forms);
    let mut text = Rewriting::new(&mut rewriter, source, &forms, &[])?.text();
    let lacking = Session::whole(profile, &text, &Parts::default()).expander.lacking_procedures();
    if !lacking.is_empty() {
        let mut stand_ins = StandIns::new(profile, &forms, &rewriter.bound);
        lacking.iter().all(|name| stand_ins.supply(name)).then_some(())?;
        let definitions = stand_ins.chosen;
        text = Rewriting::new(&mut rewriter, source, &forms, &definitions)?.text();
    }
    let replaced = &rewriter.replaced | &lacking;
    (!is_about(&replaced, source, rules) && profile.holds(&text)).then_some(text)
}

/// New text for some ranges of a source, in order.
struct Rewriting<'s> {
    source: &'s str,
    edits: Vec<(Range<usize>, String)>,
}

impl<'s> Rewriting<'s> {
    /// Rewrites the `forms` of `source`, and puts `definitions` before them.
    fn new(
        rewriter: &mut Rewriter,
        source: &'s str,
        forms: &[Datum],
        definitions: &[&Datum],
    ) -> Option<Self> {
        let ranges = forms.iter().map(|form| form.span.range()).collect::<Option<Vec<_>>>()?;
        let start = ranges.first()?.start;
        let is_definition = |form: &Datum| operands("define", form).is_some();
        let mut edits = Vec::new();
        // What is replaced in the added definitions is not what the program is about.
        let mut scribe = Rewriter::new(rewriter.profile, forms);
        let defines = !definitions.is_empty() || forms.iter().any(is_definition);
        if defines && !rewriter.profile.has("define") {
            // Without a top level, a program is one expression and has one result.
            let (last, before) = forms.split_last()?;
            (before.iter().all(is_definition) && !is_definition(last)).then_some(())?;
            let all: Vec<Datum> = definitions.iter().copied().chain(forms).cloned().collect();
            let whole = rewriter.gathered(&all)?;
            rewriter.replaced.extend(before.first().map(|_| "define".to_owned()));
            edits.extend(ranges.into_iter().map(|range| (range, String::new())));
            edits[0].1 = laid_out(&rewriter.expression(&whole)?, 0);
            return Some(Self { source, edits });
        }
        for definition in definitions {
            edits.push((start..start, laid_out(&scribe.expression(definition)?, 0) + "\n"));
        }
        for (form, range) in forms.iter().zip(ranges) {
            let plainer = rewriter.expression(form)?;
            edits.extend((plainer != *form).then(|| (range, laid_out(&plainer, 0))));
        }
        Some(Self { source, edits })
    }

    fn text(&self) -> String {
        let (mut text, mut done) = (String::new(), 0);
        for (range, new) in &self.edits {
            let between = &self.source[done..range.start];
            // A form that is gone takes its line with it.
            text += if new.is_empty() { between.trim_end() } else { between };
            text += new;
            done = range.end;
        }
        text + &self.source[done..]
    }
}

fn is_about(names: &BTreeSet<String>, source: &str, rules: &[String]) -> bool {
    let cites = |subject: &str| {
        rules.iter().any(|rule| rule == subject || rule.split('.').next() == Some(subject))
    };
    let opening = source.lines().map_while(|line| line.strip_prefix(';'));
    let comment = opening.map(str::trim).collect::<Vec<_>>().join(" ");
    let is_named = |name: &String| match name.parse::<Variant>() {
        Ok(variant) => comment.contains(variant.shape()),
        Err(_) => comment.contains(&format!("`{name}`")),
    };
    let mut subjects = SUBJECTS.iter().filter(|(rule, _)| cites(rule)).flat_map(|(_, all)| *all);
    !rules.is_empty() && (names.iter().any(is_named) || subjects.any(|&it| names.contains(it)))
}
