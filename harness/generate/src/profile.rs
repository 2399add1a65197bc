//! Random profiles: languages that no course has, in which the keys meet in new ways.

use crate::dice::Dice;
use konform_spec::language::{Language, Profile};
use konform_spec::{eopl, plcc};

/// The percentage of a family's forms that a profile has where its base lacks them, or the reverse.
const CHANGED_FORMS: usize = 12;
const DUPLICATES: (&str, &[&str]) = ("duplicates", &["first-wins", "last-wins", "refused"]);

const EOPL_KEYS: &[(&str, &[&str])] = &[
    DUPLICATES,
    ("passing", &["value", "reference", "need"]),
    ("truth", &["boolean", "boolean-or-integer", "non-zero"]),
    ("letrec-names", &["assignable", "fresh-location"]),
    ("print", &["integers", "any"]),
    ("operator-names", &["bindable", "reserved"]),
];

const PLCC_KEYS: &[(&str, &[&str])] = &[
    DUPLICATES,
    ("operands", &["in-order", "closed-groups", "open-groups"]),
    ("passing", &["value", "reference", "name", "need"]),
    ("checks", &["before-operands", "after-operands"]),
    ("after-error", &["stop", "continue"]),
];

const DUMMIES: &str = "set setref setleft setright print spawn wait signal yield thread-argument";
const TICKS: &str = "after-operand after-test before-let per-binding before-body before-statement \
                     after-statement after-last-statement after-try thread-end";

/// The text of the profile at `index` in the series of `seed`, and its language. It extends `base`,
/// which is built in. Scheme has none.
pub fn random_profile(base: &Language, seed: u64, index: u64) -> Option<(String, Language)> {
    // The programs of a seed have the streams from 0 upward.
    let mut dice = Dice::new(seed, !index);
    loop {
        let own = match base.profile() {
            Profile::Eopl(profile) => {
                let forms = eopl::Form::all().map(|it| (it.name(), profile.admits(it)));
                choices(&mut dice, forms, EOPL_KEYS) + &numbers(&mut dice)
            }
            Profile::Plcc(profile) => {
                let forms = plcc::Form::all().map(|it| (it.name(), profile.admits(it)));
                choices(&mut dice, forms, PLCC_KEYS)
            }
            _ => return None,
        };
        let text = format!("name = \"random-{index}\"\nextends = \"{}\"\n{own}", base.name());
        if let Ok(language) = Language::from_profile(&text) {
            return Some((text, language));
        }
    }
}

fn choices(
    dice: &mut Dice,
    forms: impl Iterator<Item = (&'static str, bool)>,
    keys: &[(&str, &[&str])],
) -> String {
    let forms = forms.filter(|&(_, is_in_base)| is_in_base != dice.chance(CHANGED_FORMS));
    let forms = format!("forms = {:?}\n", Vec::from_iter(forms.map(|(name, _)| name)));
    keys.iter()
        .fold(forms, |text, (key, values)| text + &format!("{key} = {:?}\n", dice.pick(values)))
}

/// The keys of the EOPL family whose values are numbers.
fn numbers(dice: &mut Dice) -> String {
    let mut text = format!("slice = {}\n", dice.within(1..=12));
    let integers = [0, 0, 1, -1, 7, 42, i64::MAX, i64::MIN];
    for (table, keys, values) in [
        ("environment", ["", "x", "i v x", "y z"][dice.below(4)], &integers[..]),
        ("dummy", DUMMIES, &integers),
        ("ticks", TICKS, &[0, 0, 0, 1, 1, 2, 5]),
    ] {
        let entries = keys.split_whitespace().map(|key| format!("{key} = {}", dice.pick(values)));
        text += &format!("{table} = {{ {} }}\n", Vec::from_iter(entries).join(", "));
    }
    text
}
