//! Tells which person of one source is which of another, and when that cannot be told.

use crate::person::{Issuer, Person, is_number, words};
use std::collections::{BTreeSet, HashMap};

/// Why two are taken for one, from the best reason to the worst.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Evidence {
    Id,
    Address,
    /// A platform's id stands among another issuer's, and the names agree.
    IdAndName,
    /// An id is the first part of an address, or has lost its leading zeros to a spreadsheet.
    LikeId,
    Name,
    /// But for accents, punctuation, and which name comes first.
    LikeName,
    /// A platform's id stands in a column of unknown ids, and the names do not speak against it.
    ForeignId,
}

/// Who someone is, by places in the list that was searched.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Link {
    Found(usize, Evidence),
    Nobody,
    /// It may be any of these. If there is only one, someone else may be that one just as well.
    Unsure(Vec<usize>),
    /// The id is this one's, but the name or the address is not.
    Contradicted(usize),
}

/// People among whom to look for others.
pub(crate) struct Index {
    people: Vec<Traits>,
    /// The places of those who have each text among their [`Traits::texts`].
    places: HashMap<String, Vec<usize>>,
}

impl Index {
    pub fn new(people: &[Person]) -> Index {
        let people: Vec<Traits> = people.iter().map(Traits::of).collect();
        let mut places = HashMap::<String, Vec<usize>>::new();
        for (place, traits) in people.iter().enumerate() {
            traits.texts().for_each(|text| places.entry(text.into()).or_default().push(place));
        }
        Index { people, places }
    }

    /// Who each of `sought` is. Two who are known to differ are never taken for one on a guess.
    pub fn link<'a>(&self, sought: impl IntoIterator<Item = &'a Person>) -> Vec<Link> {
        let sought: Vec<Traits> = sought.into_iter().map(Traits::of).collect();
        let links: Vec<Link> = sought.iter().map(|traits| self.find(traits)).collect();
        let has_rival = |own: &Traits, place: usize| {
            sought.iter().zip(&links).any(|(other, link)| {
                matches!(link, Link::Found(at, _) if *at == place) && own.differs_from(other)
            })
        };
        let checked = sought.iter().zip(&links).map(|(own, link)| match *link {
            Link::Found(place, why) if why > Evidence::IdAndName && has_rival(own, place) => {
                Link::Unsure(vec![place])
            }
            _ => link.clone(),
        });
        checked.collect()
    }

    fn find(&self, sought: &Traits) -> Link {
        let near = sought.texts().filter_map(|text| self.places.get(text)).flatten();
        let near: BTreeSet<usize> = near.copied().collect();
        let evidence = |place: usize| sought.evidence(&self.people[place]);
        let Some(best) = near.iter().filter_map(|&place| evidence(place)).min() else {
            return Link::Nobody;
        };
        let places: Vec<usize> =
            near.iter().copied().filter(|&place| evidence(place) == Some(best)).collect();
        let [place] = places[..] else { return Link::Unsure(places) };
        let others = near.iter().filter(|&&other| other != place).map(|&it| &self.people[it]);
        if best == Evidence::Id && sought.contradicts(&self.people[place], others) {
            return Link::Contradicted(place);
        }
        Link::Found(place, best)
    }
}

/// Whether the two have a name in common, but for accents, punctuation and order.
pub(crate) fn are_namesakes(one: &Person, other: &Person) -> bool {
    Traits::of(one).has_like_name(&Traits::of(other))
}

/// Whether nothing in the names of the two speaks against their being one person.
pub(crate) fn may_be_one(one: &Person, other: &Person) -> bool {
    Traits::of(one).names_allow(&Traits::of(other))
}

/// A person in the forms that are compared.
struct Traits {
    ids: Vec<(Issuer, String)>,
    is_label: bool,
    addresses: Vec<String>,
    names: Vec<Name>,
}

struct Name {
    /// In small letters, with the given name first if a comma shows which that is.
    exact: String,
    words: Vec<String>,
    /// The words run together, starting from each in turn.
    rotations: Vec<String>,
}

impl Name {
    fn new(text: &str) -> Name {
        let (last, first) = text.split_once(',').unwrap_or((text, ""));
        let exact = format!("{first} {last}").to_lowercase();
        let words = words(text);
        // No name has more words, and a cell that does should not take long.
        let starts = 0..words.len().min(8);
        let rotations = starts.map(|at| words[at..].concat() + &words[..at].concat()).collect();
        Name { exact: exact.split_whitespace().collect::<Vec<_>>().join(" "), words, rotations }
    }

    /// Canvas runs a name's words together, so a word may be found inside another.
    fn has_a_word_of(&self, other: &Name) -> bool {
        let run = self.rotations.first().filter(|_| self.words.len() == 1);
        other.words.iter().any(|word| {
            self.words.contains(word) || word.len() > 2 && run.is_some_and(|run| run.contains(word))
        })
    }
}

impl Traits {
    fn of(person: &Person) -> Traits {
        let is_label = person.is_just_a_label();
        let ids = person.ids.iter().map(|id| &id.text);
        let addresses = person.emails.iter().chain(ids.clone()).filter(|it| it.contains('@'));
        let names = person.names.iter().chain(ids.filter(|id| is_label && !is_number(id)));
        Traits {
            ids: person.ids.iter().map(|id| (id.issuer, id.text.to_lowercase())).collect(),
            is_label,
            addresses: addresses.map(|address| address.to_lowercase()).collect(),
            names: names.map(|name| Name::new(name)).collect(),
        }
    }

    /// Two for whom there is any [`Evidence`] have one of these in common.
    fn texts(&self) -> impl Iterator<Item = &str> {
        let ids = self.ids.iter().map(|(_, id)| without_zeros(id));
        let names = self.names.iter().flat_map(|it| it.rotations.iter().chain([&it.exact]));
        ids.chain(self.logins()).chain(self.addresses.iter().chain(names).map(String::as_str))
    }

    fn logins(&self) -> impl Iterator<Item = &str> {
        self.addresses.iter().filter_map(|address| Some(without_zeros(address.split_once('@')?.0)))
    }

    fn evidence(&self, other: &Traits) -> Option<Evidence> {
        let alike = |a: Issuer, b: Issuer| {
            a == b || !a.is_platform() && !b.is_platform() || self.is_label || other.is_label
        };
        let same_id = |test: &dyn Fn(Issuer, Issuer) -> bool| {
            pairs(&self.ids, &other.ids).any(|(a, b)| a.1 == b.1 && test(a.0, b.0))
        };
        let is_login = |one: &Traits, other: &Traits| {
            let mut ids = one.ids.iter().filter(|(issuer, _)| !issuer.is_platform());
            ids.any(|(_, id)| other.logins().any(|login| login == without_zeros(id)))
        };
        let lost_zeros = pairs(&self.ids, &other.ids)
            .any(|(a, b)| alike(a.0, b.0) && without_zeros(&a.1) == without_zeros(&b.1));
        let unknown_and =
            |issuer| same_id(&|a, b| [(a, b), (b, a)].contains(&(issuer, Issuer::Unknown)));
        Some(match () {
            _ if self.has_other_id(other, Issuer::is_platform) => return None,
            _ if same_id(&alike) => Evidence::Id,
            _ if self.has_address(other) => Evidence::Address,
            _ if same_id(&|_, _| true) && self.has_like_name(other) => Evidence::IdAndName,
            _ if lost_zeros || is_login(self, other) || is_login(other, self) => Evidence::LikeId,
            _ if self.has_other_number(other) => return None,
            _ if pairs(&self.names, &other.names).any(|(a, b)| a.exact == b.exact) => {
                Evidence::Name
            }
            _ if self.has_like_name(other) => Evidence::LikeName,
            // Canvas gives a group's name with one member's id.
            _ if unknown_and(Issuer::Canvas) => Evidence::ForeignId,
            _ if unknown_and(Issuer::Moodle) && self.names_nest(other) => Evidence::ForeignId,
            _ => return None,
        })
    }

    /// Whether, though it has the id of `holder`, it looks more like someone else.
    fn contradicts<'a>(
        &self,
        holder: &Traits,
        mut others: impl Iterator<Item = &'a Traits>,
    ) -> bool {
        let share = |issuer| pairs(&self.ids, &holder.ids).any(|(a, b)| a == b && a.0 == issuer);
        if self.is_label || self.has_address(holder) || share(Issuer::Canvas) {
            return false;
        }
        let is_misnamed =
            !holder.is_label && !holder.names.is_empty() && !self.has_like_name(holder);
        share(Issuer::Moodle) && !self.names_allow(holder)
            || others
                .any(|other| self.has_address(other) || is_misnamed && self.has_like_name(other))
    }

    fn differs_from(&self, other: &Traits) -> bool {
        let have_addresses = !self.addresses.is_empty() && !other.addresses.is_empty();
        self.has_other_id(other, |issuer| issuer != Issuer::Unknown)
            || have_addresses && !self.has_address(other)
    }

    /// Whether one of these issuers has given each an id, and not the same.
    fn has_other_id(&self, other: &Traits, counts: impl Fn(Issuer) -> bool) -> bool {
        let both = || pairs(&self.ids, &other.ids).filter(|(a, b)| a.0 == b.0 && counts(a.0));
        both().next().is_some() && both().all(|(a, b)| a != b)
    }

    /// Whether each has what looks like a student number of the same school, and not the same.
    fn has_other_number(&self, other: &Traits) -> bool {
        let is_school_s = |(issuer, id): &(Issuer, String)| !issuer.is_platform() && is_number(id);
        pairs(&self.ids, &other.ids)
            .any(|(a, b)| is_school_s(a) && is_school_s(b) && a.1.len() == b.1.len() && a.1 != b.1)
    }

    fn has_address(&self, other: &Traits) -> bool {
        pairs(&self.addresses, &other.addresses).any(|(a, b)| a == b)
    }

    fn has_like_name(&self, other: &Traits) -> bool {
        let is_turned =
            |a: &Name, b: &Name| a.rotations.first().is_some_and(|it| b.rotations.contains(it));
        pairs(&self.names, &other.names).any(|(a, b)| is_turned(a, b) || is_turned(b, a))
    }

    /// Whether either has no name, or one name is the other with some words left out.
    fn names_nest(&self, other: &Traits) -> bool {
        let is_within = |a: &Name, b: &Name| a.words.iter().all(|word| b.words.contains(word));
        self.names.is_empty()
            || other.names.is_empty()
            || pairs(&self.names, &other.names).any(|(a, b)| is_within(a, b) || is_within(b, a))
    }

    fn names_allow(&self, other: &Traits) -> bool {
        [self, other].iter().any(|it| it.is_label || it.names.is_empty())
            || self.has_like_name(other)
            || pairs(&self.names, &other.names)
                .any(|(a, b)| a.has_a_word_of(b) || b.has_a_word_of(a))
    }
}

fn pairs<'a, T>(left: &'a [T], right: &'a [T]) -> impl Iterator<Item = (&'a T, &'a T)> {
    left.iter().flat_map(move |a| right.iter().map(move |b| (a, b)))
}

fn without_zeros(id: &str) -> &str {
    if is_number(id) { id.trim_start_matches('0') } else { id }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::person::listed;
    use Evidence::{Address, ForeignId, Id, IdAndName, LikeId, LikeName, Name};
    use Issuer::{Canvas, Moodle, School, Unknown};
    use Link::{Contradicted, Found, Nobody, Unsure};
    use pretty_assertions::assert_eq;

    fn person(issuer: Issuer, id: &str, name: &str, email: &str) -> Person {
        Person { emails: listed(email), ..Person::new(issuer, id, name) }
    }

    #[test]
    fn who_each_is() {
        let roster = Index::new(&[
            person(Unknown, "21", "Ames, Ann", "aames@example.edu"),
            person(Unknown, "22", "Zoë O'Neil", ""),
            person(Unknown, "23", "Li Wei", "li1@example.edu"),
            person(Unknown, "24", "Li Wei", "li2@example.edu"),
            person(Moodle, "5", "Bob Birch", ""),
        ]);
        for (sought, link) in [
            (Person::labelled("21"), Found(0, Id)),
            (Person::labelled("5"), Found(4, Id)),
            (Person::labelled("0021"), Found(0, LikeId)),
            (Person::labelled("AAmes"), Found(0, LikeId)),
            (Person::labelled("LI2@example.edu"), Found(3, Address)),
            (Person::labelled("ann ames"), Found(0, Name)),
            (Person::labelled("oneil_zoe\u{308}"), Found(1, LikeName)),
            (Person::labelled("Li Wei"), Unsure(vec![2, 3])),
            (person(Moodle, "22", "Ann Ames", ""), Found(0, Name)),
            (person(Moodle, "24", "Li Wei", ""), Found(3, IdAndName)),
            (person(Moodle, "21", "Ann Cole", ""), Nobody),
            (person(Moodle, "21", "Ann B. Ames", ""), Found(0, ForeignId)),
            (person(Moodle, "6", "Bob Birch", ""), Nobody),
            (person(Moodle, "5", "Otters", ""), Contradicted(4)),
            (person(Canvas, "22", "team7", ""), Found(1, ForeignId)),
            (person(School, "5", "", ""), Nobody),
            (person(School, "99", "Ann Ames", ""), Nobody),
            (person(School, "23", "Li Wei", "li2@example.edu"), Contradicted(2)),
            (person(School, "22", "Ann Ames", ""), Contradicted(1)),
            (person(School, "21", "Annie", "home@example.org"), Found(0, Id)),
        ] {
            assert_eq!(roster.link([&sought]), [link], "{sought:?}");
        }
    }

    #[test]
    fn namesakes_do_not_share_the_one_row_that_has_their_name() {
        let roster = Index::new(&[person(School, "900100", "Li Wei", "")]);
        let [one, other] = ["1", "2"].map(|id| person(Moodle, id, "Li Wei", ""));
        assert_eq!(roster.link([&one, &other]), [Unsure(vec![0]), Unsure(vec![0])]);
    }
}
