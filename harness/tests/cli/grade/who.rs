//! Each mark reaches its own students' rows, or the instructor is told that it does not.

use super::*;
use pretty_assertions::assert_eq;

const WORKSHEET: &str = "Identifier,Full name,Email address,Status,Grade,Maximum grade,Last modified (grade)\n\
    Participant 21,Ann Ames,ann@example.edu,Submitted for grading - 2 days late - ,,10.00,-\n\
    Participant 22,Bob Birch,bob@example.edu,Submitted for grading,,10.00,-\n\
    Participant 23,Cy Cole,cy@example.edu,No submission,,10.00,-\n";

const TEAMS: &str = "Identifier,Full name,Status,Group,Grade,Maximum grade,Last modified (grade)\n\
    Participant 21,Ann Ames,Submitted,Herons,,10.00,-\n\
    Participant 22,Bob Birch,Submitted,Otters,,10.00,-\n\
    Participant 23,Cy Cole,Submitted,Otters,,10.00,-\n";

impl Folder {
    fn with_moodle(self, folder: &str, script: &str) -> Self {
        self.with_student(&format!("{folder}_assignsubmission_file"), script)
    }

    fn fill_in(&self, worksheet: &str, arguments: &str) -> Ran {
        std::fs::write(self.path("sheet.csv"), worksheet).unwrap();
        self.grade(&format!("--class class --worksheet sheet.csv {arguments}"))
    }

    /// The column `Grade` of moodle.csv, with `|` between its cells.
    fn moodle_grades(&self) -> String {
        let text = self.read("out/moodle.csv");
        let mut rows = text.lines().map(|row| row.split(',').collect::<Vec<_>>());
        let grade = rows.next().unwrap().iter().position(|it| *it == "Grade").unwrap();
        rows.map(|row| row[grade]).collect::<Vec<_>>().join("|")
    }
}

fn moodle_teams() -> Folder {
    course("").with_moodle("Otters_21", RIGHT).with_moodle("Herons_22", ONE)
}

#[test]
fn a_moodle_team_s_mark_goes_to_its_members_whatever_its_number() {
    let folder = moodle_teams();
    for sheet in [TEAMS.to_owned(), TEAMS.replace("Participant ", "Participant 7")] {
        let report = folder.fill_in(&sheet, "").exits(0).says("as Moodle's download").json();
        assert_eq!(folder.moodle_grades(), "3|10|10");
        assert_eq!(report["warnings"], serde_json::json!([]));
    }
}

#[test]
fn a_worksheet_that_would_swap_marks_is_refused_before_anything_is_written() {
    let swapped = course("").with_moodle("Bob Birch_21", RIGHT).with_moodle("Ann Ames_22", ONE);
    for folder in [moodle_teams(), swapped] {
        folder.fill_in(WORKSHEET, "").exits(2).says("who is someone else");
        assert!(!folder.path("out").exists());
    }
}

#[test]
fn without_a_worksheet_a_team_is_not_offered_as_a_participant() {
    let folder = moodle_teams().with_moodle("Team 3_23", RIGHT);
    folder.grade_class().says("the mark of Team 3 will not be in moodle.csv");
    assert_eq!(folder.moodle_grades(), "");
}

#[test]
fn a_student_matched_by_address_or_name_gets_their_row() {
    let folder = course("").with_moodle("Ann Ames_21", RIGHT).with_moodle("Bob Birch_22", ONE);
    let folder = folder.with_student("cy@example.edu", RIGHT);
    folder.fill_in(WORKSHEET, "").exits(0);
    assert_eq!(folder.moodle_grades(), "10|3|10");

    let metadata = "submission_1:\n  :submitters:\n  - :name: Ann A.\n    :sid: '22'\n    \
                    :email: ann@example.edu\n  - :name: Cy Cole\n  - :name: Dee Dunn\n    :sid: '21'";
    let folder = course("")
        .with_student("submission_1", RIGHT)
        .with("class/submission_metadata.yml", metadata);
    folder.fill_in(WORKSHEET, "").exits(0).says("the mark of Dee Dunn will not be in moodle.csv");
    assert_eq!(folder.moodle_grades(), "10||10");
}

#[test]
fn namesakes_are_not_guessed_between() {
    let folder = course("").with_student("Ann Ames", RIGHT);
    let ran = folder.fill_in(&WORKSHEET.replace("Cy Cole", "Ann Ames"), "").exits(0);
    ran.says("may be Ann Ames (21) or Ann Ames (23)").says("will not be in moodle.csv");
    assert_eq!(folder.moodle_grades(), "||");
}

#[test]
fn two_marks_for_one_row_leave_it_empty() {
    let folder = course("").with_moodle("Ann Ames_21", ONE).with_student("ann@example.edu", RIGHT);
    folder.fill_in(WORKSHEET, "").exits(0).says("Ann Ames has one row in moodle.csv for");
    assert_eq!(folder.moodle_grades(), "||");
}

#[test]
fn a_roster_adds_to_the_worksheet() {
    let roster = "First name,Last name,ID number,Email address\nAnn,Ames,900100,ann@example.edu\n";
    let folder = course("").with_moodle("Ann Ames_21", RIGHT).with("roster.csv", roster);
    let folder = folder.with("out/adjustments.csv", "id,add\n900100,-1\n");
    let report = folder.fill_in(WORKSHEET, "--roster roster.csv").exits(0).marks("21=9").json();
    assert_eq!(report["submissions"][0]["late"], true);
}

#[test]
fn an_anonymous_worksheet_gives_no_names_and_keeps_its_comments() {
    let sheet = "Identifier,Status,Grade,Maximum grade,Last modified (grade),Feedback comments\n\
                 Participant 21,Submitted - Graded - ,4.00,10.00,\"Friday, 1 March\",\"- good\u{a0}tests\r\n=2\"\n";
    let folder = course("").with_moodle("Participant_21", RIGHT);
    assert_eq!(folder.fill_in(sheet, "").exits(0).json()["submissions"][0]["name"], "");
    assert_eq!(folder.read("out/moodle.csv"), sheet.replace("4.00", "10"));
}

#[test]
fn what_moodle_would_pass_over_is_warned_of() {
    let folder = course("").with_moodle("Ann Ames_21", RIGHT);
    let scale = "Identifier,Full name,Status,Grade,Scale\nParticipant 21,Ann Ames,Submitted,,\"Fail\nPass\"\n";
    folder
        .fill_in(scale, "")
        .exits(0)
        .says("on a scale (Fail, Pass)")
        .says("no column `Last modified (grade)`");
    assert_eq!(folder.read("out/moodle.csv"), scale);
    let ran = folder.fill_in(&WORKSHEET.replace("10.00", "5.00"), "");
    ran.exits(0).says("Moodle will not take the 10 of Participant 21 Ann Ames");
}

fn canvas_groups() -> Folder {
    course("")
        .with("class/team6_4501_9001_interp.sh", RIGHT)
        .with("class/team_7_4502_9002_interp.sh", ONE)
        .with("class/team_8_4503_9003_hw.zip", zip(&[("interp.sh", RIGHT.as_bytes())]))
}

#[test]
fn a_canvas_group_s_name_may_end_in_a_number() {
    canvas_groups()
        .grade_class()
        .marks("4501=10 4502=3 4503=10")
        .says("only user 4502 gets its mark");
}

#[test]
fn a_canvas_group_s_mark_goes_to_its_members() {
    let roster =
        "id,name,group\n4501,Ann,Team 6\n4502,Bob,Team_7\n4503,Cy,Team_8\n4504,Dee,Team_7\n";
    let folder = canvas_groups().with("roster.csv", roster);
    folder.grade("--class class --roster roster.csv").exits(0);
    assert_eq!(
        folder.read("out/canvas.csv"),
        "Student,ID,Section,Numbers\nAnn,4501,,10\nBob,4502,,3\nDee,4504,,3\nCy,4503,,10\n"
    );
}

#[test]
fn canvas_s_renaming_of_a_later_upload_is_undone() {
    course("")
        .with("class/amesann_4501_9001_interp-7.sh", RIGHT)
        .with("class/birchbob_4502_9002_interp-3f2b8c1e-5a47-4d09-9c6e-0b1d2e3f4a5b.sh", RIGHT)
        .with("class/colecy_4503_999_interp.sh", ONE)
        .with("class/colecy_4503_9003_interp-1.sh", RIGHT)
        .grade_class()
        .marks("4501=10 4502=10 4503=10")
        .says("took interp-1.sh, the later upload, in place of interp.sh");
}

#[test]
fn canvas_s_rows_that_are_no_students_are_passed_over() {
    let roster = "LastName,FirstName,ID,SIS User ID,SIS Login ID,Section,Numbers (77)\n\
                  ,,,,,,Manual Posting\n    Points Possible,,,,,,10.00\nAmes,Ann,4501,900100,aames,Lab 1,\n";
    let folder =
        course("").with("class/amesann_4501_9001_interp.sh", RIGHT).with("roster.csv", roster);
    let report = folder.grade("--class class --roster roster.csv").exits(0).json();
    assert_eq!(report["missing"], serde_json::json!([]));
    assert_eq!(
        folder.read("out/canvas.csv"),
        "Student,ID,Section,Numbers\nAnn Ames,4501,Lab 1,10\n"
    );
}

#[test]
fn names_that_only_look_like_canvas_s_are_not_merged() {
    let work = zip(&[("interp.sh", RIGHT.as_bytes())]);
    for [one, other] in
        [["hw_5_900100_ames", "hw_5_900200_birch"], ["ames_2030_1_x", "birch_2030_1_x"]]
    {
        let folder = course("")
            .with(&format!("class/{one}.zip"), &work)
            .with(&format!("class/{other}.zip"), &work);
        folder.grade("--class class").exits(2).says("--layout plain");
        assert!(!folder.path("out").exists());
        let ran = folder.grade("--class class --layout plain").exits(0).says("as a plain class");
        ran.marks(&format!("{one}=10 {other}=10"));
        folder.grade("--class class --layout moodle").exits(2).says("nothing in class is named as");
    }
}

#[test]
fn gradescope_s_metadata_is_read_as_it_was_written() {
    let metadata = "submission_1:\n  :submitters:\n  - :name: Ann Ames\n    :sid: \"1\"\n  :results:\n    \
                    tests:\n    - output: |-\n        a\n\u{2028}        b\n      score: 0.0\n\
                    submission_2:\n  :submitters:\n  - :name: Bob Birch\n";
    let folder = course("")
        .with_student("submission_1", RIGHT)
        .with("class/submission_metadata.yml", metadata);
    folder
        .grade_class()
        .marks("1=10")
        .says("Bob Birch handed in submission_2, which is not in the download");
}

#[test]
fn a_namesake_who_is_not_on_the_roster_keeps_their_own_id_in_canvas() {
    let folder = course("")
        .with("class/project1_4501_9001_interp.sh", RIGHT)
        .with("class/project1_4501_9002_notes.txt", "")
        .with("class/birchbob_4502_9003_interp.sh", RIGHT)
        .with("class/weili_4600_9004_interp.sh", ONE)
        .with("roster.csv", "id,name\n4501,Ann Ames\n4502,Bob Birch\n4503,Li Wei\n");
    folder.grade("--class class --roster roster.csv").exits(0).says("weili is not on the roster");
    assert!(folder.read("out/canvas.csv").ends_with("\nweili,4600,,3\n"));
}

#[test]
fn an_anonymous_participant_is_not_found_by_a_number_on_the_roster() {
    let folder = course("").with_student("ann@example.edu", RIGHT);
    let folder = folder.with("roster.csv", "id,email\n1,ann@example.edu\n");
    let sheet = "Identifier,Status,Grade,Maximum grade\nParticipant 1,Submitted,,10.00\n";
    folder.fill_in(sheet, "--roster roster.csv").exits(0).says("will not be in moodle.csv");
    assert_eq!(folder.moodle_grades(), "");
    folder.grade_class().says("moodle.csv has an earlier run's marks");
}
