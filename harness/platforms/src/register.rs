//! The one list of a class's students, in which every download, roster, worksheet, adjustment and
//! gradebook finds them.

use crate::class::{Class, Platform, Submission, unused};
use crate::matching::{Evidence, Index, Link, are_namesakes, may_be_one};
use crate::person::{Id, Issuer, Person, sounds_like_a_team};
use crate::roster::Roster;
use crate::teams::{Team, Teams};
use crate::worksheet::Worksheet;
use anyhow::{Result, bail};
use konform_reports::grade::Student;
use std::collections::HashSet;

/// Who is in the class, and whose each submission is.
pub struct Register {
    people: Vec<Person>,
    index: Index,
    teams: Teams,
    pub(crate) seats: Vec<Seat>,
    /// How the download and the lists were read.
    pub notes: Vec<String>,
    pub warnings: Vec<String>,
}

/// One row of the results. A student has one for each submission of theirs, or one for none.
pub(crate) struct Seat {
    pub student: Student,
    /// The place among the people.
    person: usize,
    /// The submission's name in the download.
    pub work: Option<String>,
}

/// That a person has a part in a submission, and the id to give them there if it is free.
struct Claim {
    submission: usize,
    person: usize,
    id: String,
}

impl Register {
    /// Fills in each submission's students. It fails where going on could swap marks.
    pub fn new(
        class: &mut Class,
        roster: Option<Roster>,
        worksheet: Option<&mut Worksheet>,
    ) -> Result<Register> {
        let (mut notes, mut warnings) =
            (std::mem::take(&mut class.notes), std::mem::take(&mut class.warnings));
        let owners: Vec<&Person> = class.submissions.iter().flat_map(|it| &it.owners).collect();
        let mut people = Vec::new();
        if let Some(roster) = roster {
            let reading;
            (people, reading) = roster.people(&owners)?;
            notes.push(reading);
        }
        let mut has_moodle_teams = false;
        if let Some(worksheet) = worksheet {
            let participants = worksheet.people(&owners)?;
            notes.push(worksheet.reading());
            has_moodle_teams = worksheet.has_teams();
            people = join(people, participants, has_moodle_teams, &mut warnings);
            for owner in class.submissions.iter_mut().flat_map(|it| &mut it.owners) {
                owner.names.retain(|name| !worksheet.is_pseudonym(name));
            }
        }
        let (index, teams) = (Index::new(&people), Teams::of(&people));
        let mut register = Register { people, index, teams, seats: Vec::new(), notes, warnings };
        let claims = register.claims(class, has_moodle_teams)?;
        register.seat(class, claims);
        register.index = Index::new(&register.people);
        Ok(register)
    }

    /// Those who handed nothing in.
    pub fn absent(&self) -> impl Iterator<Item = &Student> {
        self.seats.iter().filter(|seat| seat.work.is_none()).map(|seat| &seat.student)
    }

    /// Every row of the results.
    pub fn students(&self) -> impl Iterator<Item = &Student> {
        self.seats.iter().map(|seat| &seat.student)
    }

    pub(crate) fn person(&self, seat: &Seat) -> &Person {
        &self.people[seat.person]
    }

    fn claims(&mut self, class: &Class, has_moodle_teams: bool) -> Result<Vec<Claim>> {
        let owners = || class.submissions.iter().flat_map(|it| &it.owners);
        self.learn_canvas_ids(class, &self.index.link(owners()));
        let links = self.index.link(owners());
        let is_blind = |(owner, link): (&Person, &Link)| {
            owner.names.is_empty() && matches!(link, Link::Found(_, Evidence::ForeignId))
        };
        if owners().zip(&links).any(is_blind) {
            self.warnings.push(
                "the roster's ids are taken for the numbers in the download, which has no names to check them by".into(),
            );
        }
        let names_a_team =
            |it: &Submission| matches!(self.teams.called(it.owners[0].label(), None), Ok(Some(_)));
        let all_are_teams = class.submissions.iter().all(names_a_team);
        let (is_listed, mut links, mut claims) =
            (!self.people.is_empty(), links.into_iter(), Vec::new());
        for (place, submission) in class.submissions.iter().enumerate() {
            for (owner, link) in submission.owners.iter().zip(links.by_ref()) {
                let link = match link {
                    // A team's folder has a name where the worksheet's participants have none.
                    Link::Found(place, Evidence::Id)
                        if has_moodle_teams
                            && class.platform == Platform::Moodle
                            && !owner.names.is_empty()
                            && self.people[place].names.is_empty() =>
                    {
                        Link::Contradicted(place)
                    }
                    link => link,
                };
                let team = match class.platform {
                    Platform::Gradescope => None,
                    _ => self.team(owner, &link, has_moodle_teams, all_are_teams)?,
                };
                let mut claim = |person: usize, id: &str| {
                    claims.push(Claim { submission: place, person, id: id.to_owned() });
                };
                match team {
                    Some(team) => {
                        team.members.iter().for_each(|&it| claim(it, self.id(it, class.platform)))
                    }
                    None => claim(self.identify(owner, link, submission, is_listed)?, owner.key()),
                }
            }
        }
        Ok(claims)
    }

    /// A column that is just headed `id` has Canvas's ids if most of the download is found by it.
    fn learn_canvas_ids(&mut self, class: &Class, links: &[Link]) {
        let owners = class.submissions.iter().flat_map(|it| &it.owners);
        let by_id = owners.zip(links).filter(|(owner, link)| {
            matches!(link, Link::Found(place, _) if owner.id_from(Issuer::Canvas).is_some()
                && owner.id_from(Issuer::Canvas) == self.people[*place].id_from(Issuer::Unknown))
        });
        if by_id.count() * 2 > links.len()
            && self.people.iter().all(|it| it.id_from(Issuer::Canvas).is_none())
        {
            let firsts = self
                .people
                .iter_mut()
                .filter_map(|person| person.ids.iter_mut().find(|id| id.issuer == Issuer::Unknown));
            firsts.for_each(|id| id.issuer = Issuer::Canvas);
            self.index = Index::new(&self.people);
        }
    }

    /// The team that the download's name for an `owner` means, if it does not mean a student.
    fn team(
        &self,
        owner: &Person,
        link: &Link,
        has_moodle_teams: bool,
        all_are_teams: bool,
    ) -> Result<Option<&Team>> {
        let found = match *link {
            Link::Found(place, _) => Some(place),
            _ => None,
        };
        let is_own_name = found.is_some_and(|place| are_namesakes(owner, &self.people[place]));
        match owner.ids.first().map(|id| id.issuer) {
            // The number in a team's folder is the team's, and may be anyone's too.
            Some(Issuer::Moodle) if has_moodle_teams || !is_own_name => {
                self.teams.called(owner.label(), None)
            }
            Some(Issuer::Canvas) if all_are_teams || !is_own_name => {
                self.teams.called(owner.label(), found)
            }
            Some(Issuer::Moodle | Issuer::Canvas) => Ok(None),
            _ => match (self.teams.called(owner.label(), None)?, found) {
                (Some(team), Some(place)) if all_are_teams && team.members != [place] => bail!(
                    "`{}` may be the work of {} or of the team `{}`; rename the submissions, or take \
                     the column of groups out of the roster",
                    owner.label(),
                    self.people[place],
                    team.name
                ),
                (team, found) => Ok(team.filter(|_| found.is_none())),
            },
        }
    }

    /// The place of the one student that `owner` is, who is added if no list has them for sure.
    fn identify(
        &mut self,
        owner: &Person,
        link: Link,
        submission: &Submission,
        is_listed: bool,
    ) -> Result<usize> {
        let is_canvas_group = |known: Option<&Person>| {
            owner.id_from(Issuer::Canvas).is_some()
                && match known.filter(|it| !it.names.is_empty()) {
                    Some(known) => {
                        !may_be_one(owner, known)
                            || sounds_like_a_team(owner.label()) && !are_namesakes(owner, known)
                    }
                    None => owner.names.iter().any(|name| sounds_like_a_team(name)),
                }
        };
        let known = if let Link::Found(place, _) = link { Some(&self.people[place]) } else { None };
        if is_canvas_group(known) {
            self.warnings.push(format!(
                "`{}` looks like a group's name, but only {} gets its mark; to reach the others, give \
                 Canvas's export of the groups as --roster",
                owner.label(),
                known.map_or_else(|| format!("user {}", owner.key()), Person::to_string)
            ));
        }
        let problem = match link {
            Link::Found(place, why) => {
                if why == Evidence::LikeName {
                    self.notes.push(format!("took {owner} for {}", self.people[place]));
                }
                self.people[place].absorb(owner);
                return Ok(place);
            }
            Link::Contradicted(place) if owner.id_from(Issuer::Moodle).is_some() => bail!(
                "`{}` has the number of participant {}, who is someone else. If it is a team's, the \
                 worksheet needs its `Group` column; if a name has changed, rename the folder; if \
                 neither, the worksheet is another assignment's",
                submission.name,
                self.people[place]
            ),
            Link::Contradicted(place) => format!(
                "has the id of {}, but someone else's name or address, and is taken for neither",
                self.people[place]
            ),
            Link::Unsure(places) => {
                format!("{}, and is taken for nobody on the roster", self.perhaps(&places))
            }
            Link::Nobody => "is not on the roster".to_owned(),
        };
        self.warnings.extend(is_listed.then(|| format!("{} {problem}", owner.label())));
        self.people.push(owner.clone());
        Ok(self.people.len() - 1)
    }

    fn perhaps(&self, places: &[usize]) -> String {
        perhaps(&self.people, places)
    }

    /// The id by which the platform knows someone, or else the best that they have.
    fn id(&self, place: usize, platform: Platform) -> &str {
        let person = &self.people[place];
        platform.issuer().and_then(|issuer| person.id_from(issuer)).unwrap_or(person.key())
    }

    fn seat(&mut self, class: &mut Class, claims: Vec<Claim>) {
        let present: HashSet<usize> = claims.iter().map(|claim| claim.person).collect();
        let absent = (0..self.people.len()).filter(|place| !present.contains(place));
        let absent = absent.map(|place| (None, place, self.id(place, class.platform).to_owned()));
        let mut wanted: Vec<_> =
            claims.into_iter().map(|it| (Some(it.submission), it.person, it.id)).collect();
        wanted.extend(absent);
        // Of two who want one id, it goes to the one who is first on the lists.
        let mut order: Vec<usize> = (0..wanted.len()).collect();
        order.sort_by_key(|&at| (wanted[at].0.is_none(), wanted[at].1));
        let all: HashSet<String> = wanted.iter().map(|(.., id)| id.clone()).collect();
        let (mut taken, mut seated) = (HashSet::new(), HashSet::new());
        for at in order {
            let (submission, person, id) = &mut wanted[at];
            let own =
                unused(id, |it| (it == id || !all.contains(it)) && taken.insert(it.to_owned()));
            if submission.is_some() && (!seated.insert(*person) || own != *id) {
                let who = self.people[*person].label();
                let or = if own == *id { "" } else { ", or another's id" };
                self.warnings.push(format!(
                    "{who} has another submission{or}, and this one is graded as {own}"
                ));
            }
            *id = own;
        }
        for (submission, place, id) in wanted {
            let person = &self.people[place];
            let [name, email, section] = [&person.names, &person.emails, &person.sections]
                .map(|all| all.first().cloned().unwrap_or_default());
            let student = Student { id, name, email, section };
            let work = submission.map(|at| {
                let submission = &mut class.submissions[at];
                submission.students.push(student.clone());
                submission.late |= person.late;
                submission.name.clone()
            });
            self.seats.push(Seat { student, person: place, work });
        }
    }

    /// Whether `who` is a student's id in the results.
    pub(crate) fn knows(&self, who: &str) -> bool {
        self.students().any(|student| student.id == who)
    }

    /// The ids in the results of whom the instructor means by `who`, at `place` in a file: a student
    /// by any id, address or name, or a team.
    pub(crate) fn called(&mut self, who: &str, place: &str) -> Result<Vec<String>> {
        let link = self.index.link([&Person::labelled(who)]).remove(0);
        if self.knows(who) {
            let holds = |&it: &usize| self.people[it].ids.iter().any(|Id { text, .. }| text == who);
            if let Link::Unsure(places) = &link
                && places.iter().all(holds)
                && places
                    .iter()
                    .any(|&it| !are_namesakes(&self.people[it], &self.people[places[0]]))
            {
                let perhaps = self.perhaps(places);
                self.warnings.push(format!(
                    "{place}: `{who}` {perhaps}, and is taken as the id in grades.csv"
                ));
            }
            return Ok(vec![who.to_owned()]);
        }
        let people = match (link, self.teams.called(who, None)?) {
            (Link::Found(person, _), _) => vec![person],
            (Link::Unsure(places), _) => {
                bail!(
                    "{place}: `{who}` {}; give the id that is in grades.csv",
                    self.perhaps(&places)
                )
            }
            (_, Some(team)) => team.members.clone(),
            (_, None) => {
                self.warnings.push(format!(
                    "{place}: not applied, since `{who}` has no submission and is on no roster"
                ));
                Vec::new()
            }
        };
        let seats = self.seats.iter().filter(|seat| people.contains(&seat.person));
        Ok(seats.map(|seat| seat.student.id.clone()).collect())
    }
}

/// The roster's people with what the worksheet adds, and then those who are only on the worksheet.
fn join(
    mut people: Vec<Person>,
    participants: Vec<Person>,
    has_teams: bool,
    warnings: &mut Vec<String>,
) -> Vec<Person> {
    if has_teams {
        people.iter_mut().for_each(|person| person.teams.clear());
    }
    let (links, mut joined) = (Index::new(&people).link(&participants), HashSet::new());
    for (participant, link) in participants.into_iter().zip(links) {
        match link {
            // An anonymous participant's small number may be anyone's on the roster.
            Link::Found(_, Evidence::ForeignId) if participant.names.is_empty() => {
                people.push(participant)
            }
            Link::Found(place, _) if joined.insert(place) => people[place].absorb(&participant),
            Link::Unsure(places) => {
                warnings.push(format!(
                    "participant {participant} {}, and is taken for nobody on the roster",
                    perhaps(&people, &places)
                ));
                people.push(participant);
            }
            _ => people.push(participant),
        }
    }
    people
}

/// Words that follow the name of someone who may be any of the people at `places`.
fn perhaps(people: &[Person], places: &[usize]) -> String {
    let all: Vec<String> = places.iter().map(|&place| people[place].to_string()).collect();
    match &all[..] {
        [one] => format!("may be {one}, but so may someone else"),
        _ => format!("may be {}", all.join(" or ")),
    }
}
