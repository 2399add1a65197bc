//! The teams that a roster or a worksheet names, and which of them a submission's name means.

use crate::person::{Person, folded, words};
use anyhow::{Result, bail};
use std::collections::BTreeMap;

/// Each team's members, by their places among the people.
#[derive(Default)]
pub(crate) struct Teams(Vec<Team>);

pub(crate) struct Team {
    pub name: String,
    pub members: Vec<usize>,
    spellings: [String; 3],
}

/// A name as it is, and then with less and less of it: platforms change what a file's name may not
/// have, and Canvas also drops spaces and capitals.
fn spellings(name: &str) -> [String; 3] {
    [name.replace('_', " "), words(name).join(" "), folded(name)]
}

impl Teams {
    pub fn of(people: &[Person]) -> Teams {
        let mut members = BTreeMap::<&str, Vec<usize>>::new();
        for (place, person) in people.iter().enumerate() {
            person.teams.iter().for_each(|team| members.entry(team).or_default().push(place));
        }
        let teams = members.into_iter();
        Teams(
            teams
                .map(|(it, members)| Team { name: it.into(), members, spellings: spellings(it) })
                .collect(),
        )
    }

    /// The team that is called `name`, among those of `member` if one is known.
    pub fn called(&self, name: &str, member: Option<usize>) -> Result<Option<&Team>> {
        for (at, spelling) in spellings(name).iter().enumerate().filter(|(_, it)| !it.is_empty()) {
            let mut teams = self.0.iter().filter(|team| {
                team.spellings[at] == *spelling
                    && member.is_none_or(|it| team.members.contains(&it))
            });
            match (teams.next(), teams.next()) {
                (Some(one), Some(other)) => bail!(
                    "`{name}` may be the team `{}` or the team `{}`; rename one, here and in the list",
                    one.name,
                    other.name
                ),
                (Some(team), None) => return Ok(Some(team)),
                (None, _) => {}
            }
        }
        Ok(None)
    }
}
