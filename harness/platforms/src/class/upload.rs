//! What a platform's name for a file or a folder says, and how Moodle words that.

use crate::person::{Issuer, Person, is_number};

/// One file or folder that a student or a team uploaded.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Upload<'a> {
    /// The platform's number for whoever uploaded it.
    pub id: String,
    pub name: String,
    pub late: bool,
    /// Canvas's number for the file. A later upload has a higher one.
    pub serial: Option<u64>,
    /// The student's own name for the file. A folder has none.
    pub original: &'a str,
}

impl Upload<'_> {
    /// `Full Name_NUMBER_assignsubmission_file`, and then perhaps `_` and the original name.
    pub fn from_moodle(name: &str) -> Option<Upload<'_>> {
        let (who, rest) = name.split_once("_assignsubmission_")?;
        let (name, id) = who.rsplit_once('_').filter(|(_, id)| is_number(id))?;
        let original = rest.split_once('_').map_or("", |(_, original)| original);
        // Under anonymous marking everyone is called this.
        let name = if name == "Participant" { "" } else { name };
        Some(Upload { id: id.into(), name: name.into(), late: false, serial: None, original })
    }

    pub fn owner(&self, issuer: Issuer) -> Person {
        Person::new(issuer, &self.id, &self.name)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use pretty_assertions::assert_eq;

    #[test]
    fn what_moodle_s_names_say() {
        for (name, says) in [
            ("Zoë O_Neil_77_assignsubmission_file", "77|Zoë O_Neil|"),
            ("Li Wei_8_assignsubmission_file_", "8|Li Wei|"),
            ("Li Wei_8_assignsubmission_file_a_1_2_b.py", "8|Li Wei|a_1_2_b.py"),
            ("Participant_8_assignsubmission_file", "8||"),
            ("alice_2030_01", ""),
        ] {
            let read = Upload::from_moodle(name)
                .map(|it| format!("{}|{}|{}", it.id, it.name, it.original));
            assert_eq!(read.unwrap_or_default(), says);
        }
    }
}
