//! Reads the names that Canvas gives to uploads: `name_USER_FILE_original`.
//!
//! A group's name may end in a number, and a student's own file name may start with one, so a name
//! can have several readings. Only the rest of the download, or the roster, tells which is right.

use super::archive::is_archive;
use super::upload::Upload;
use crate::person::{is_number, sounds_like_a_team, words};
use anyhow::{Result, bail};
use std::collections::{BTreeMap, HashSet};
use std::path::Path;

/// Every way to read `name`, by where the user's id stands. `LATE` comes before that id if the
/// upload was late, and under anonymous grading the name is `anon` and the id has letters.
pub(super) fn readings(name: &str) -> Vec<Upload<'_>> {
    let parts: Vec<&str> = name.split('_').collect();
    let reading = |at: usize| {
        let words: Vec<&str> = parts[..at].iter().copied().filter(|it| *it != "LATE").collect();
        let is_anonymous = words == ["anon"] && parts[at] != "LATE";
        let is_typed = matches!(parts[at + 1..], ["text.html" | "link.html"]);
        let serial =
            parts[at + 1].parse().ok().filter(|_| is_number(parts[at + 1]) && at + 2 < parts.len());
        if !(is_number(parts[at]) || is_anonymous) || !(is_typed || serial.is_some()) {
            return None;
        }
        let original = name.splitn(if is_typed { at + 2 } else { at + 3 }, '_').last()?;
        let (id, name) = match is_anonymous {
            true => (format!("anon_{}", parts[at]), String::new()),
            false => (parts[at].to_owned(), words.join("_")),
        };
        let is_sure = is_anonymous || is_typed || parts[at - 1] == "LATE";
        Some((Upload { id, name, late: words.len() < at, serial, original }, is_sure))
    };
    let mut readings: Vec<_> = (1..parts.len().saturating_sub(1)).filter_map(reading).collect();
    if let Some(sure) = readings.iter().position(|(_, is_sure)| *is_sure) {
        readings = vec![readings.swap_remove(sure)];
    }
    readings.into_iter().map(|(upload, _)| upload).collect()
}

/// What each name says, if it is one of Canvas's. `users` are the ids on Canvas's own roster.
pub(super) fn read<'a>(
    names: &[&'a str],
    users: &HashSet<String>,
    warnings: &mut Vec<String>,
) -> BTreeMap<&'a str, Upload<'a>> {
    let mut all: Vec<(&str, Vec<Upload>)> =
        names.iter().map(|&name| (name, readings(name))).collect();
    for (_, readings) in &mut all {
        if readings.iter().any(|it| users.contains(&it.id)) {
            readings.retain(|it| users.contains(&it.id));
        }
    }
    let sure = all.iter().filter(|(_, readings)| readings.len() == 1);
    let sure: Vec<[f64; 2]> = sure.filter_map(|(_, readings)| sizes(&readings[0])).collect();
    let chosen = all.iter().filter(|(_, readings)| !readings.is_empty()).map(|(name, readings)| {
        let upload = match &readings[..] {
            [only] => only,
            _ => like_the_others(readings, &sure).unwrap_or_else(|| {
                let (upload, is_plain) = by_its_look(readings);
                warnings.extend((!is_plain).then(|| {
                    format!("took {name} for the file `{}` of user {}; to be sure, give Canvas's gradebook as --roster", upload.original, upload.id)
                }));
                upload
            }),
        };
        (*name, upload.clone())
    });
    chosen.collect()
}

/// The logarithms of the user's id and the file's.
fn sizes(upload: &Upload) -> Option<[f64; 2]> {
    Some([upload.id.parse::<f64>().ok()?.ln_1p(), (upload.serial? as f64).ln_1p()])
}

/// The reading whose numbers are clearly the nearest to those of a name that is not in doubt. One
/// assignment's files are uploaded within weeks, so their numbers lie closer than its users' do.
fn like_the_others<'r, 'a>(
    readings: &'r [Upload<'a>],
    sure: &[[f64; 2]],
) -> Option<&'r Upload<'a>> {
    let distance = |upload: &Upload| {
        let [user, file] = sizes(upload)?;
        sure.iter()
            .map(|other| (user - other[0]).abs() + 4.0 * (file - other[1]).abs())
            .reduce(f64::min)
    };
    let mut ranked: Vec<(f64, &Upload)> =
        readings.iter().map(|it| Some((distance(it)?, it))).collect::<Option<_>>()?;
    ranked.sort_by(|a, b| a.0.total_cmp(&b.0));
    (ranked[1].0 - ranked[0].0 >= 1.0).then_some(ranked[0].1)
}

/// The first reading whose user's id is not rather a group's number, and whether that is plain.
fn by_its_look<'r, 'a>(readings: &'r [Upload<'a>]) -> (&'r Upload<'a>, bool) {
    let is_group_s = |pair: &[Upload]| {
        let (this, next) = (&pair[0], &pair[1]);
        let is_small =
            this.id.len() <= 2 || sounds_like_a_team(&this.name) && this.id.len() <= next.id.len();
        is_small
            && next.id.parse().ok() == this.serial
            && next.id.len() > 2
            && next.serial > Some(99)
    };
    let skipped = readings.windows(2).take_while(|pair| is_group_s(pair)).count();
    (&readings[skipped], skipped == 0 && readings[0].id.len() > 2)
}

/// Refuses a download that only looks like Canvas's, where reading it so would merge students.
pub(super) fn check(
    uploads: &BTreeMap<&str, Upload>,
    users: &HashSet<String>,
    warnings: &mut Vec<String>,
) -> Result<()> {
    const ADVICE: &str =
        "give --layout plain if each is a submission of its own, or else --layout canvas";
    let mut by_user = BTreeMap::<&str, Vec<(&str, &Upload)>>::new();
    uploads
        .iter()
        .for_each(|(name, upload)| by_user.entry(&upload.id).or_default().push((name, upload)));
    for (id, files) in by_user.iter().filter(|(id, files)| files.len() > 1 && !users.contains(**id))
    {
        let (one, first) = files[0];
        let archives = files.iter().filter(|(name, _)| is_archive(Path::new(name))).count();
        let is_alone = by_user.len() == 1;
        let other = files.iter().find(|(_, upload)| upload.name != first.name);
        // Canvas itself calls groups `Project 1` and so on, but gives each a name of its own.
        let is_homework = sounds_like_homework(&first.name)
            && (id.len() <= 2 || uploads.values().all(|upload| upload.name == first.name));
        if other.is_some() || is_homework || is_alone && archives > 1 {
            let (other, _) = other.unwrap_or(&files[1]);
            bail!(
                "{one} and {other} are named as Canvas would name two files of its user {id}; {ADVICE}"
            );
        }
        if is_alone {
            warnings.push(format!(
                "took all {} files for those of Canvas's user {id}; {ADVICE}",
                files.len()
            ));
        }
    }
    Ok(())
}

fn sounds_like_homework(name: &str) -> bool {
    const WORDS: &str =
        "a as assignment ex exercise homework hw lab pa problemset proj project ps pset";
    let last = words(name).pop().unwrap_or_default();
    WORDS.split(' ').any(|word| word == last.trim_end_matches(|it: char| it.is_ascii_digit()))
}

/// The name that a file had before Canvas made it differ from an earlier upload's, by putting `-1`
/// or, from the ninth on, `-` and a UUID before the extension.
pub(super) fn name_before_renaming(name: &str) -> Option<String> {
    let (stem, extension) =
        name.split_at(name.rfind('.').filter(|&at| at > 0).unwrap_or(name.len()));
    let is_uuid = |text: &str| {
        text.split('-').map(str::len).eq([0, 8, 4, 4, 4, 12])
            && text.chars().all(|it| it == '-' || it.is_ascii_hexdigit())
    };
    let before_uuid =
        stem.split_at_checked(stem.len().saturating_sub(37)).filter(|(_, it)| is_uuid(it));
    let before_number = || stem.rsplit_once('-').filter(|(_, it)| it.parse::<u8>().is_ok());
    let (plain, _) = before_uuid.or_else(before_number).filter(|(plain, _)| !plain.is_empty())?;
    Some(format!("{plain}{extension}"))
}

#[cfg(test)]
mod tests {
    use super::*;
    use pretty_assertions::assert_eq;

    /// What the first name says, beside the others.
    fn says(names: &[&str], users: &[&str]) -> String {
        let users = users.iter().map(|&id| id.into()).collect();
        let upload = read(names, &users, &mut Vec::new()).remove(names[0]);
        upload
            .map(|it| format!("{}|{}|{}|{}", it.id, it.name, it.late, it.original))
            .unwrap_or_default()
    }

    #[test]
    fn what_a_name_says_by_itself() {
        for (name, expected) in [
            ("doejane_12_345_interp.py", "12|doejane|false|interp.py"),
            ("doe_jane_LATE_12_345_hw_3_v2.zip", "12|doe_jane|true|hw_3_v2.zip"),
            ("doejane_12_345_6_7.py", "12|doejane|false|6_7.py"),
            ("doejane_4501_9001_900100_hw.zip", "4501|doejane|false|900100_hw.zip"),
            ("doejane_12_text.html", "12|doejane|false|text.html"),
            ("team_7_4502_9002_a.py", "4502|team_7|false|a.py"),
            ("otters_7_4502_9002_a.py", "4502|otters_7|false|a.py"),
            ("group_101_4502_9002_1_a.py", "4502|group_101|false|1_a.py"),
            ("team_7_8_LATE_9_10_11_a.py", "9|team_7_8|true|11_a.py"),
            ("team_7_4502_text.html", "4502|team_7|false|text.html"),
            ("anon_x7Qa_345_a.rkt", "anon_x7Qa||false|a.rkt"),
            ("anon_LATE_x7Qa_345_a.rkt", "anon_x7Qa||true|a.rkt"),
            ("alice_2030_01", ""),
            ("alice", ""),
        ] {
            assert_eq!(says(&[name], &[]), expected);
        }
    }

    #[test]
    fn the_other_names_and_the_roster_settle_a_doubt() {
        let sibling = "amesann_4501_9001_a.py";
        assert_eq!(says(&["old_87_9002_2030_a.py", sibling], &[]), "87|old|false|2030_a.py");
        assert_eq!(says(&["owls_2030_4502_9002_a.py", sibling], &[]), "4502|owls_2030|false|a.py");
        assert_eq!(says(&["owls_2030_4502_9002_a.py"], &["4502"]), "4502|owls_2030|false|a.py");
    }

    #[test]
    fn what_canvas_adds_to_a_name_is_taken_off() {
        for (name, before) in [
            ("interp-7.sh", Some("interp.sh")),
            ("hw-5-1.rkt", Some("hw-5.rkt")),
            ("grammar-2", Some("grammar")),
            ("a-3f2b8c1e-5a47-4d09-9c6e-000000000012.sh", Some("a.sh")),
            ("data-structures.scm", None),
            ("-1.scm", None),
        ] {
            assert_eq!(name_before_renaming(name).as_deref(), before);
        }
    }
}
