//! Reads the names that Canvas and Moodle give to what students upload.

use super::Platform;
use konform_reports::grade::Student;

/// What a platform's name for a file or a folder says.
#[derive(Debug, PartialEq, Eq)]
pub(super) struct Upload<'a> {
    pub platform: Platform,
    pub student: Student,
    pub late: bool,
    /// The student's own name for the file. A folder has none.
    pub original: &'a str,
}

pub(super) fn upload(name: &str) -> Option<Upload<'_>> {
    moodle(name).or_else(|| canvas(name))
}

/// `Full Name_PARTICIPANT_assignsubmission_file`, and then perhaps `_` and the original name.
fn moodle(name: &str) -> Option<Upload<'_>> {
    let (who, rest) = name.split_once("_assignsubmission_")?;
    let (name, id) = who.rsplit_once('_').filter(|(_, id)| is_number(id))?;
    let original = rest.split_once('_').map_or("", |(_, original)| original);
    Some(Upload { platform: Platform::Moodle, student: student(id, name), late: false, original })
}

/// `name_USER_FILE_original`, with `LATE` after the name if it was. A name may have underscores,
/// and under anonymous grading it is `anon` and the user's id has letters.
fn canvas(name: &str) -> Option<Upload<'_>> {
    let parts: Vec<&str> = name.split('_').collect();
    let is_anonymous = |end: usize| parts[..end].iter().filter(|it| **it != "LATE").eq(&["anon"]);
    let is_user = |at: usize| is_number(parts[at]) || is_anonymous(at) && parts[at] != "LATE";
    let is_typed = |at: usize| matches!(parts[at..], ["text.html" | "link.html"]);
    let is_file = |at: usize| is_number(parts[at]) && at + 1 < parts.len();
    let user =
        (1..parts.len() - 1).find(|&at| is_user(at) && (is_file(at + 1) || is_typed(at + 1)))?;

    let own = if is_typed(user + 1) { user + 1 } else { user + 2 };
    let original = name.splitn(own + 1, '_').last()?;
    let words: Vec<&str> = parts[..user].iter().copied().filter(|it| *it != "LATE").collect();
    let student = match is_anonymous(user) {
        true => student(&format!("anon_{}", parts[user]), ""),
        false => student(parts[user], &words.join("_")),
    };
    Some(Upload { platform: Platform::Canvas, student, late: words.len() < user, original })
}

fn is_number(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

fn student(id: &str, name: &str) -> Student {
    Student { id: id.into(), name: name.into(), ..Student::default() }
}

#[cfg(test)]
mod tests {
    use super::*;
    use pretty_assertions::assert_eq;

    #[test]
    fn what_each_name_says() {
        for (name, says) in [
            ("doejane_12_345_interp.py", "Canvas|12|doejane|false|interp.py"),
            ("doe_jane_LATE_12_345_hw_3_v2.zip", "Canvas|12|doe_jane|true|hw_3_v2.zip"),
            ("doejane_12_345_6_7.py", "Canvas|12|doejane|false|6_7.py"),
            ("doejane_12_text.html", "Canvas|12|doejane|false|text.html"),
            ("anon_x7Qa_345_a.rkt", "Canvas|anon_x7Qa||false|a.rkt"),
            ("anon_LATE_x7Qa_345_a.rkt", "Canvas|anon_x7Qa||true|a.rkt"),
            ("Zoë O_Neil_77_assignsubmission_file", "Moodle|77|Zoë O_Neil|false|"),
            ("Li Wei_8_assignsubmission_file_", "Moodle|8|Li Wei|false|"),
            ("Li Wei_8_assignsubmission_file_a_1_2_b.py", "Moodle|8|Li Wei|false|a_1_2_b.py"),
            ("alice_2030_01", ""),
            ("alice", ""),
        ] {
            let read = upload(name).map(|Upload { platform, student, late, original }| {
                format!("{platform:?}|{}|{}|{late}|{original}", student.id, student.name)
            });
            assert_eq!(read.unwrap_or_default(), says);
        }
    }
}
