//! A student as one source knows them: a download, a roster, a worksheet or an adjustment.

use deunicode::deunicode_with_tofu;

/// Who gave out an id. The same number from two issuers is no sign of the same student.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Issuer {
    Canvas,
    /// Its participant numbers hold for one assignment only.
    Moodle,
    /// A student number or a login.
    School,
    /// A folder's name, or a column that is just called `id`.
    Unknown,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Id {
    pub issuer: Issuer,
    pub text: String,
}

/// Each list has the preferred item first, and no empty one.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Person {
    pub ids: Vec<Id>,
    pub names: Vec<String>,
    pub emails: Vec<String>,
    pub sections: Vec<String>,
    pub teams: Vec<String>,
    /// Whether the source says that their work was late.
    pub late: bool,
}

impl Issuer {
    pub fn is_platform(self) -> bool {
        matches!(self, Issuer::Canvas | Issuer::Moodle)
    }
}

impl Person {
    /// Either may be empty.
    pub fn new(issuer: Issuer, id: &str, name: &str) -> Person {
        let ids = listed(id).into_iter().map(|text| Id { issuer, text }).collect();
        Person { ids, names: listed(name), ..Person::default() }
    }

    /// Someone known by one word, which may be an id of any kind, an address or a name.
    pub fn labelled(label: &str) -> Person {
        Person::new(Issuer::Unknown, label, "")
    }

    pub fn is_just_a_label(&self) -> bool {
        matches!(self.ids[..], [Id { issuer: Issuer::Unknown, .. }])
            && self.names.is_empty()
            && self.emails.is_empty()
    }

    pub fn id_from(&self, issuer: Issuer) -> Option<&str> {
        self.ids.iter().find(|id| id.issuer == issuer).map(|id| &*id.text)
    }

    /// Their first id, or else their address, or else their name.
    pub fn key(&self) -> &str {
        let id = self.ids.first().map(|id| &id.text);
        id.or(self.emails.first()).or(self.names.first()).map_or("", String::as_str)
    }

    /// Their name, or else their [key](Person::key).
    pub fn label(&self) -> &str {
        self.names.first().map_or(self.key(), String::as_str)
    }

    /// Adds what another source knows of them.
    pub fn absorb(&mut self, other: &Person) {
        fn extend<T: Clone + PartialEq>(own: &mut Vec<T>, more: &[T]) {
            own.extend(more.iter().filter(|it| !own.contains(it)).cloned().collect::<Vec<_>>());
        }
        extend(&mut self.ids, &other.ids);
        extend(&mut self.names, &other.names);
        extend(&mut self.emails, &other.emails);
        extend(&mut self.sections, &other.sections);
        extend(&mut self.teams, &other.teams);
        self.late |= other.late;
    }
}

/// In a message, with enough to tell namesakes apart.
impl std::fmt::Display for Person {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        match (self.label(), self.key()) {
            (label, key) if label == key => f.write_str(label),
            (label, key) => write!(f, "{label} ({key})"),
        }
    }
}

/// A list of `text`, or of nothing if it is empty.
pub(crate) fn listed(text: &str) -> Vec<String> {
    if text.is_empty() { Vec::new() } else { vec![text.to_owned()] }
}

/// The words of `text`, in small Latin letters and digits.
pub(crate) fn words(text: &str) -> Vec<String> {
    let latin = deunicode_with_tofu(text, "").to_lowercase().replace('\'', "");
    let words = latin.split(|character: char| !character.is_ascii_alphanumeric());
    words.filter(|word| !word.is_empty()).map(String::from).collect()
}

/// What is left of `text` when case, accents, spaces and punctuation are taken away.
pub(crate) fn folded(text: &str) -> String {
    words(text).concat()
}

pub(crate) fn is_number(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

/// Whether a name has a digit or a word that no person's has.
pub(crate) fn sounds_like_a_team(name: &str) -> bool {
    const TEAMS: &str = "team group grp pair gruppe groupe gruppo grupo groep equipe equipo";
    let is_sign = |word: &String| TEAMS.split(' ').any(|team| team == word);
    name.contains(|character: char| character.is_ascii_digit()) || words(name).iter().any(is_sign)
}
