//! Each platform's download, and the gradebook that goes back to it.

use super::*;
use pretty_assertions::assert_eq;

#[test]
fn gradescope_s_export() {
    let metadata = "---
submission_11:
  :submitters:
  - :name: Ann Ames
    :sid: '007'
    :email: ann@example.edu
  - :name: \"Zo\\u00EB Z\"
    :sid:
    :email: zoe@example.edu
  :created_at: &1 2030-03-01 20:59:00.000000000 -08:00
  :history:
  - :submitters:
    - :name: An earlier partner
submission_12:
  :submitters:
  - :name: Bob B
    :sid: 8
  :created_at: 2030-03-01 21:01:00.000000000 -08:00
";
    let export = zip(&[
        ("assignment_5_export/submission_metadata.yml", metadata.as_bytes()),
        ("assignment_5_export/submission_11/interp.sh", RIGHT.as_bytes()),
        ("assignment_5_export/submission_12/interp.sh", ONE.as_bytes()),
    ]);
    let folder = course("due = 2030-03-01T23:59:59-05:00").with("export.zip", export);
    folder.grade("--class export.zip").exits(0);
    assert_eq!(
        folder.read("out/grades.csv"),
        "id,name,email,score,max_score,late,adjustment,notes,shown (6),kept (4)\n\
         007,Ann Ames,ann@example.edu,10,10,no,0,,6,4\n\
         zoe@example.edu,Zoë Z,zoe@example.edu,10,10,no,0,,6,4\n\
         8,Bob B,,3,10,yes,0,late,3,0\n"
    );
}

#[test]
fn canvas_s_download() {
    let gradebook = "Student,ID,SIS User ID,Section\n    Points Possible,,,\n\
                     \"Ames, Ann\",11,a1,Lab 1\n\"B, Bob\",12,b2,Lab 2\n\"C, Cy\",13,c3,Lab 1\n";
    let download = zip(&[
        ("amesann_11_901_interp-2.sh", b". ./lib-1.sh"),
        ("amesann_11_902_lib-1.sh", RIGHT.as_bytes()),
        ("bbob_LATE_12_903_hw.zip", &zip(&[("hw/interp.sh", ONE.as_bytes())])),
    ]);
    let folder = course("").with("submissions.zip", download).with("gradebook.csv", gradebook);
    let report = folder.grade("--class submissions.zip --roster gradebook.csv").exits(0).json();
    assert_eq!(
        folder.read("out/canvas.csv"),
        "Student,ID,Section,Numbers\n\"Ames, Ann\",11,Lab 1,10\n\"B, Bob\",12,Lab 2,3\n"
    );
    assert_eq!(
        [&report["submissions"][0]["late"], &report["submissions"][1]["late"]],
        [false, true]
    );
    assert!(folder.read("out/grades.csv").ends_with("3,0\n13,\"C, Cy\",,,10,,,missing,,\n"));
}

fn moodle() -> Folder {
    course("")
        .with_student("Ann Ames_21_assignsubmission_file_", RIGHT)
        .with("class/Zoë Z_22_assignsubmission_file_interp.sh", ONE)
}

#[test]
fn moodle_s_download() {
    let folder = moodle();
    folder.grade_class();
    assert_eq!(
        folder.read("out/moodle.csv"),
        "Identifier,Full name,Grade,Last modified (grade)\n\
         Participant 21,Ann Ames,10,-\nParticipant 22,Zoë Z,3,-\n"
    );
}

#[test]
fn moodle_s_worksheet_is_filled_in_whatever_its_language() {
    let sheet = |[ann, zoe]: [&str; 2]| {
        format!(
            "ID;Vollständiger Name;Status;Bewertung;Bestwertung;Geändert\n\
             Teilnehmer/in21;Ann Ames;Abgegeben;{ann};10,00;-\n\
             Teilnehmer/in22;Zoë Z;Abgegeben;{zoe};10,00;-\n\
             Teilnehmer/in23;Cy C;Keine Abgabe;;10,00;-\n"
        )
    };
    let folder = moodle().with("sheet.csv", format!("\u{feff}{}", sheet(["", "1,00"])));
    let folder = folder.with("out/adjustments.csv", "id;add\n22;0,5\n");
    let report = folder.grade("--class class --worksheet sheet.csv").exits(0).json();
    assert_eq!(folder.read("out/moodle.csv"), sheet(["10", "3,5"]));
    assert_eq!(report["missing"][0]["name"], "Cy C");
}

#[test]
fn a_plain_list_of_ids_is_a_roster() {
    let folder = course("").with_student("ann", RIGHT).with_student("eve", RIGHT);
    let ran = folder.with("roster", "ann\nbob\n").grade("--class class --roster roster").exits(0);
    assert_eq!(ran.says("eve is not on the roster").json()["missing"][0]["id"], "bob");
}

#[test]
fn what_lies_beside_the_submissions_is_not_graded() {
    let folder = course("").with("ann/interp.sh", RIGHT).with("notes.txt", "");
    for _ in 0..2 {
        folder.grade("--class .").exits(0).marks("ann=10").says("passed over notes.txt");
    }
}

#[test]
fn two_submissions_of_one_name_are_both_kept() {
    let folder = course("").with_student("ann", ONE);
    let folder = folder.with("class/ann.zip", zip(&[("interp.sh", RIGHT.as_bytes())]));
    folder.grade_class().marks("ann=3 ann-2=10").says("ann has another submission");
}

#[test]
fn an_empty_class_is_an_error() {
    course("").with("class/.DS_Store", "").grade("--class class").exits(2).says("no submissions");
}
