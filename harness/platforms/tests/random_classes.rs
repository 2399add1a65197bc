//! Random classes, with teams, namesakes, accents and late work, in each platform's download. Every
//! student must find their own mark in the gradebook, and nobody else's.

use konform_platforms::class::{Class, Clues, Unpacked};
use konform_platforms::gradebook::Gradebook;
use konform_platforms::register::Register;
use konform_platforms::roster::Roster;
use konform_platforms::worksheet::Worksheet;
use konform_reports::grade::{GradeReport, SubmissionResult};
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;
use std::collections::BTreeMap;
use std::fs::{self, File};
use std::io::Write;
use std::path::Path;

/// So few that most classes have namesakes, and pairs who differ only by an accent or by order.
const GIVEN: &[&str] = &["Zoë", "Zoe", "Li", "Wei", "José María", "伟"];
const FAMILY: &[&str] = &["O'Neil", "Li", "Wei", "Müller-Ames", "李"];
const TEAMS: &[&str] = &["Team 1", "Team_7", "Équipe 11", "Otters", "group_101", "The Zoë Li fans"];

#[derive(Clone, Debug)]
struct Student {
    given: &'static str,
    family: &'static str,
    /// Their place in the class, from which their ids are made.
    place: usize,
    /// Moodle's number for them, which may also be a team's, or another student's place.
    participant: usize,
    /// The place of their work among the course's.
    work: usize,
}

#[derive(Clone, Debug)]
struct Work {
    is_handed_in: bool,
    is_late: bool,
    file: &'static str,
}

#[derive(Clone, Debug)]
struct Course {
    students: Vec<Student>,
    /// One for each team, or else for each student. Its mark is one more than its place.
    works: Vec<Work>,
    has_teams: bool,
    /// Whether the optional roster is given.
    has_roster: bool,
    is_in_english: bool,
}

fn courses() -> impl Strategy<Value = Course> {
    let files = select(&["mark.txt", "mark-2.txt", "hw.zip", "2030_5_hw.zip"][..]);
    let work = (prop::bool::weighted(0.85), any::<bool>(), files)
        .prop_map(|(is_handed_in, is_late, file)| Work { is_handed_in, is_late, file });
    let people = prop::collection::vec((select(GIVEN), select(FAMILY), 0..TEAMS.len()), 2..=12);
    let numbers = Just((1..=12).collect::<Vec<usize>>()).prop_shuffle();
    (people, numbers, prop::collection::vec(work, 12), any::<[bool; 3]>()).prop_map(
        |(people, numbers, mut works, [has_teams, has_roster, is_in_english])| {
            let students = people.into_iter().enumerate().map(|(place, (given, family, team))| {
                let work = if has_teams { team } else { place };
                Student { given, family, place, participant: numbers[place], work }
            });
            let students: Vec<Student> = students.collect();
            works[students[0].work].is_handed_in = true;
            Course { students, works, has_teams, has_roster, is_in_english }
        },
    )
}

impl Student {
    fn name(&self) -> String {
        format!("{} {}", self.given, self.family)
    }

    fn number(&self) -> String {
        format!("{:07}", 90_100 + self.place)
    }

    fn email(&self) -> String {
        format!("s{}@example.edu", self.place)
    }

    fn in_canvas(&self) -> String {
        (4501 + 37 * self.place).to_string()
    }

    fn in_moodle(&self) -> String {
        format!("Participant {}", self.participant)
    }
}

type Table = Vec<Vec<String>>;
type Files = Vec<(String, Vec<u8>)>;

impl Course {
    /// The place of each piece of work that was handed in, with the work and whose it is.
    fn handed_in(&self) -> impl Iterator<Item = (usize, &Work, Vec<&Student>)> {
        let all = self.works.iter().enumerate().map(|(place, work)| {
            (place, work, self.students.iter().filter(|it| it.work == place).collect::<Vec<_>>())
        });
        all.filter(|(_, work, members)| work.is_handed_in && !members.is_empty())
    }

    fn team(&self, student: &Student) -> String {
        if self.has_teams { TEAMS[student.work] } else { "" }.into()
    }

    fn table(&self, header: &str, row: impl Fn(&Student) -> Vec<String>) -> Table {
        [header.split('|').map(String::from).collect()]
            .into_iter()
            .chain(self.students.iter().map(row))
            .collect()
    }

    fn canvas_download(&self) -> Files {
        let files = self.handed_in().map(|(place, work, members)| {
            let student = members[members.len() / 2];
            let name = if self.has_teams {
                self.team(student)
            } else {
                [student.family, student.given].concat()
            };
            let name: String = name
                .to_lowercase()
                .chars()
                .filter(|&it| it.is_alphanumeric() || it == '_')
                .collect();
            let (late, user) = (if work.is_late { "_LATE" } else { "" }, student.in_canvas());
            (
                format!("{name}{late}_{user}_{}_{}", 880_000 + place, work.file),
                contents(place, work.file),
            )
        });
        files.collect()
    }

    fn canvas_gradebook(&self) -> Table {
        let mut table = self.table("Student|ID|SIS User ID|Section", |it| {
            vec![format!("{}, {}", it.family, it.given), it.in_canvas(), it.number(), "Lab".into()]
        });
        table.insert(1, ["    Points Possible", "", "", ""].map(String::from).to_vec());
        table
    }

    fn canvas_groups(&self) -> Table {
        self.table("name|canvas_user_id|user_id|group_name", |it| {
            vec![it.name(), it.in_canvas(), it.number(), self.team(it)]
        })
    }

    /// Moodle numbers teams apart from participants, and puts a space for an underscore.
    fn moodle_download(&self) -> Files {
        let files = self.handed_in().map(|(place, _, members)| {
            let (name, number) = match self.has_teams {
                true => (self.team(members[0]).replace('_', " "), place + 1),
                false => (members[0].name(), members[0].participant),
            };
            (format!("{name}_{number}_assignsubmission_file/hw.zip"), contents(place, "hw.zip"))
        });
        files.collect()
    }

    fn worksheet(&self, with_teams: bool) -> Table {
        let header = match self.is_in_english {
            true => {
                "Identifier|Full name|Email address|Status|Group|Grade|Maximum grade|Last modified (grade)"
            }
            false => "Tunniste|Koko nimi|Sähköposti|Tila|Ryhmä|Arvosana|Enimmäisarvosana|Muokattu",
        };
        let mut table = self.table(header, |it| {
            let work = &self.works[it.work];
            let status =
                if work.is_late { "Submitted for grading - 1 day late" } else { "Submitted" };
            let rest = ["", "20.00", "-"].map(String::from);
            [&[it.in_moodle(), it.name(), it.email(), status.into(), self.team(it)][..], &rest]
                .concat()
        });
        if !(with_teams && self.has_teams) {
            table.iter_mut().for_each(|row| drop(row.remove(4)));
        }
        table
    }

    fn gradescope_export(&self) -> Files {
        let (mut files, mut metadata) = (Files::new(), String::new());
        for (place, work, members) in self.handed_in() {
            files.push((format!("export/submission_{place}/mark.txt"), contents(place, "")));
            let day = if work.is_late { 3 } else { 1 };
            metadata += &format!(
                "submission_{place}:\n  :created_at: 2030-03-0{day} 12:00:00 Z\n  :submitters:\n"
            );
            for it in members {
                let (name, number, email) = (it.name(), it.number(), it.email());
                metadata +=
                    &format!("  - :name: {name}\n    :sid: '{number}'\n    :email: {email}\n");
            }
        }
        files.push(("export/submission_metadata.yml".into(), metadata.into()));
        files
    }

    fn folders(&self) -> Files {
        let files = self.handed_in().map(|(place, _, members)| {
            let labels =
                [members[0].email(), members[0].number(), format!("s{}", members[0].place)];
            let label =
                if self.has_teams { self.team(members[0]) } else { labels[place % 3].clone() };
            (format!("{label}.zip"), contents(place, "hw.zip"))
        });
        files.collect()
    }

    /// The instructor's own, with a count of its rows, and student numbers without their zeros.
    fn roster(&self) -> Table {
        self.table("id|Student number|Surname|Given name|E-mail|Team", |it| {
            let number = it.number().trim_start_matches('0').into();
            vec![
                (it.place + 1).to_string(),
                number,
                it.family.into(),
                it.given.into(),
                it.email(),
                self.team(it),
            ]
        })
    }

    /// The mark and the lateness that each student should get, by their `id`.
    fn marks(&self, id: fn(&Student) -> String, tells_lateness: bool) -> Marks {
        let marks = self.handed_in().flat_map(|(place, work, members)| {
            members.into_iter().map(move |it| (id(it), (place + 1, work.is_late && tells_lateness)))
        });
        marks.collect()
    }
}

type Marks = BTreeMap<String, (usize, bool)>;

/// A submission says what mark it is to get.
fn contents(place: usize, file: &str) -> Vec<u8> {
    let mark = (place + 1).to_string().into_bytes();
    if file.ends_with(".zip") { zip(vec![("hw/mark.txt".into(), mark)]) } else { mark }
}

fn zip(files: Files) -> Vec<u8> {
    let mut zip = zip::ZipWriter::new(std::io::Cursor::new(Vec::new()));
    let options =
        zip::write::SimpleFileOptions::default().compression_method(zip::CompressionMethod::Stored);
    for (name, bytes) in files {
        zip.start_file(name, options).unwrap();
        zip.write_all(&bytes).unwrap();
    }
    zip.finish().unwrap().into_inner()
}

fn save(table: Table, path: &Path) -> &Path {
    let mut writer = csv::Writer::from_writer(File::create(path).unwrap());
    table.iter().for_each(|row| writer.write_record(row).unwrap());
    path
}

/// What the platform's gradebook is given, by the id of each row.
fn imported(download: Files, roster: Option<Table>, worksheet: Option<Table>) -> Marks {
    let folder = tempfile::tempdir().unwrap();
    let [path, roster_path, worksheet_path] =
        ["all.zip", "r.csv", "w.csv"].map(|it| folder.path().join(it));
    fs::write(&path, zip(download)).unwrap();
    let roster = roster.map(|it| Roster::read(save(it, &roster_path), &[]).unwrap());
    let mut worksheet =
        worksheet.map(|it| Worksheet::read(save(it, &worksheet_path), &[]).unwrap());
    let clues =
        Clues { platform: None, roster: roster.as_ref(), due: "2030-03-02T00:00:00Z".parse().ok() };
    let mut class = Class::find(&path, &[], &clues).unwrap();
    let mut register = Register::new(&mut class, roster, worksheet.as_mut()).unwrap();
    let gradebook = Gradebook::new(class.platform, worksheet, 20.0, &mut register).unwrap();

    let (mut report, mut late) = (GradeReport::default(), BTreeMap::new());
    for submission in &class.submissions {
        let unpacked = Unpacked::new(submission, &["mark.txt".into()]).unwrap();
        let mark = fs::read_to_string(unpacked.root.as_ref().unwrap().join("mark.txt")).unwrap();
        late.insert(mark.clone(), submission.late);
        report.submissions.extend(submission.students.iter().map(|student| SubmissionResult {
            student: student.clone(),
            score: mark.parse().unwrap(),
            ..SubmissionResult::default()
        }));
    }
    let text = gradebook.render(&mut report);
    assert_eq!([register.warnings, report.warnings].concat(), [""; 0]);
    let rows = csv::Reader::from_reader(text.as_bytes()).into_records().map(Result::unwrap);
    let rows = rows.map(|row| match gradebook.file_name() {
        "canvas.csv" => (row[1].to_owned(), row[3].to_owned()),
        _ => (row[0].to_owned(), row[row.len() - 3].to_owned()),
    });
    let mut marks = Marks::new();
    for (id, mark) in rows.filter(|(_, mark)| !mark.is_empty()) {
        assert_eq!(marks.insert(id, (mark.parse().unwrap(), late[&mark])), None);
    }
    marks
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 40,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn from_canvas(course in courses()) {
        let roster = match course.has_teams {
            true => Some(course.canvas_groups()),
            false => course.has_roster.then(|| course.canvas_gradebook()),
        };
        prop_assert_eq!(imported(course.canvas_download(), roster, None), course.marks(Student::in_canvas, true));
    }

    #[test]
    fn from_moodle(course in courses()) {
        let (roster, worksheet) = (course.has_roster.then(|| course.roster()), course.worksheet(true));
        let expected = course.marks(Student::in_moodle, course.is_in_english);
        prop_assert_eq!(imported(course.moodle_download(), roster, Some(worksheet)), expected);
    }

    #[test]
    fn from_gradescope(course in courses()) {
        let in_canvas = imported(course.gradescope_export(), Some(course.canvas_gradebook()), None);
        prop_assert_eq!(in_canvas, course.marks(Student::in_canvas, true));
        let (roster, worksheet) = (course.has_roster.then(|| course.roster()), course.worksheet(false));
        let in_moodle = imported(course.gradescope_export(), roster, Some(worksheet));
        prop_assert_eq!(in_moodle, course.marks(Student::in_moodle, true));
    }

    #[test]
    fn from_folders(course in courses()) {
        let marks = imported(course.folders(), Some(course.roster()), Some(course.worksheet(false)));
        prop_assert_eq!(marks, course.marks(Student::in_moodle, course.is_in_english));
    }
}
