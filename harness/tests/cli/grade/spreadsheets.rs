//! Rosters and adjustments as people save them.

use super::*;
use pretty_assertions::assert_eq;

fn class() -> Folder {
    course("").with_student("101", RIGHT).with_student("102", ONE)
}

impl Folder {
    fn grade_with(&self, flag: &str, file: impl AsRef<[u8]>, arguments: &str) -> Ran {
        std::fs::write(self.path("list"), file).unwrap();
        self.grade(&format!("--class class --{flag} list {arguments}"))
    }

    /// The id and the name of each row of grades.csv.
    fn listed(&self) -> String {
        let text = self.read("out/grades.csv");
        let rows =
            text.lines().skip(1).map(|row| row.split(',').take(2).collect::<Vec<_>>().join(" "));
        rows.collect::<Vec<_>>().join("|")
    }
}

/// A workbook of one sheet. A cell that ends in `%` is a number in the format of a percentage.
fn xlsx(rows: &[&[&str]]) -> Vec<u8> {
    let cell = |text: &&str| match text.trim_end_matches('%').parse::<f64>() {
        Ok(number) if text.ends_with('%') => format!("<c s='1'><v>{}</v></c>", number / 100.0),
        Ok(number) => format!("<c><v>{number}</v></c>"),
        Err(_) => format!("<c t='inlineStr'><is><t>{text}</t></is></c>"),
    };
    let rows =
        rows.iter().map(|row| format!("<row>{}</row>", row.iter().map(cell).collect::<String>()));
    let sheet =
        format!("<worksheet><sheetData>{}</sheetData></worksheet>", rows.collect::<String>());
    let schema = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
    let link = |kind, target| {
        format!(
            "<Relationships><Relationship Id='r' Type='{schema}/{kind}' Target='{target}'/></Relationships>"
        )
    };
    let book = format!(
        "<workbook xmlns:r='{schema}'><sheets><sheet name='A' r:id='r'/></sheets></workbook>"
    );
    zip(&[
        ("_rels/.rels", link("officeDocument", "xl/workbook.xml").as_bytes()),
        ("xl/workbook.xml", book.as_bytes()),
        ("xl/_rels/workbook.xml.rels", link("worksheet", "worksheets/sheet1.xml").as_bytes()),
        (
            "xl/styles.xml",
            b"<styleSheet><cellXfs><xf numFmtId='0'/><xf numFmtId='9'/></cellXfs></styleSheet>",
        ),
        ("xl/worksheets/sheet1.xml", sheet.as_bytes()),
    ])
}

fn ods(sheets: &[&[&[&str]]]) -> Vec<u8> {
    let cell = |text: &&str| match text
        .strip_suffix('%')
        .map(|it| it.parse::<f64>().unwrap() / 100.0)
    {
        Some(share) => {
            format!(r#"<table:table-cell office:value-type="percentage" office:value="{share}"/>"#)
        }
        None => format!(
            r#"<table:table-cell office:value-type="string"><text:p>{text}</text:p></table:table-cell>"#
        ),
    };
    let row = |row: &&[&str]| {
        format!("<table:table-row>{}</table:table-row>", row.iter().map(cell).collect::<String>())
    };
    let tables = sheets.iter().enumerate().map(|(name, rows)| {
        format!(
            "<table:table table:name='{name}'>{}</table:table>",
            rows.iter().map(row).collect::<String>()
        )
    });
    let content =
        format!("<office:spreadsheet>{}</office:spreadsheet>", tables.collect::<String>());
    zip(&[
        ("mimetype", b"application/vnd.oasis.opendocument.spreadsheet"),
        ("META-INF/manifest.xml", b"<manifest:manifest/>"),
        ("content.xml", content.as_bytes()),
    ])
}

const TABLE: &[&[&str]] =
    &[&["Name", "ID"], &["Ada Mean", "101"], &["Ben Scope", "102"], &["Zoë Z", "103"]];

#[test]
fn every_way_of_saving_a_roster_gives_the_same_class() {
    let folder = class();
    let texts = [
        "CS 345 Spring roster,,\nName,Student ID,Email\nAda Mean,101,a@x\nBen Scope,102,b@x\nZoë Z,103,z@x",
        "Nom;Prénom;Numéro étudiant;Courriel\nMean;Ada;101;a@x\nScope;Ben;102;b@x\nZ;Zoë;103;z@x",
        "Student Number,Surname,Given name\n101,Mean,Ada\n102,Scope,Ben\n103,Z,Zoë\nTotal,3 students,",
        "sep=|\r\nid|name\r\n=\"101\"|Ada Mean\r\n'102| Ben Scope \r\n103.0|Zoë Z\r\nExported on 1 March",
        "id,name,section\n101,Ada Mean,Lecture\n102,Ben Scope,A\nid,name,section\n101,Ada Mean,Lab\n103,Zoë Z,A",
        "Section,A\n\nName\tTunnus\tAverage\nAda Mean\t101\t7\nBen Scope\t102\t8\nZoë Z\t103\t9\nMean\t\t8",
        "```csv\nid,name\n==,====\n101,Ada Mean\n102,Ben Scope\n# left: Cy, Dee\n103,Zoë Z\n```",
        "Class of 2030\n101,Ada Mean,student\n102,Ben Scope,student\n103,Zoë Z,student",
    ];
    let workbooks = [xlsx(TABLE), ods(&[&[&["Notes"]], TABLE])];
    for roster in texts.map(Vec::from).into_iter().chain(workbooks) {
        let report =
            folder.grade_with("roster", &roster, "").exits(0).says("note: list: id from").json();
        assert_eq!(
            folder.listed(),
            "101 Ada Mean|102 Ben Scope|103 Zoë Z",
            "{}",
            String::from_utf8_lossy(&roster)
        );
        assert_eq!(report["warnings"], serde_json::json!([]));
    }
}

#[test]
fn the_columns_that_were_used_are_named_and_flags_choose_others() {
    let (folder, roster) = (class(), "Nimi,Vanha,Uusi\nAda,102,101\nBen,101,102\n");
    folder
        .grade_with("roster", roster, "")
        .exits(2)
        .says("columns 2 and 3 of list could each hold");
    let ran = folder.grade_with("roster", roster, "--roster-column id=uusi --roster-column name=1");
    ran.exits(0).says("note: list: id from `Uusi`, name from `Nimi`");
    assert_eq!(folder.listed(), "101 Ada|102 Ben");
    folder
        .grade_with("roster", roster, "--roster-column id=9")
        .exits(2)
        .says("it has `Nimi`, `Vanha`, `Uusi`");
}

#[test]
fn a_roster_that_cannot_be_trusted_is_refused() {
    let folder = class();
    for (roster, words) in [
        ("id,name,email\n101,Ada,a@x\n102,Scope, Ben,\n", "list:3: this row has 4 fields"),
        ("id,name\r\n\r\n101,\"Ada\r\n102,Ben\r\n", "list:3: a quote is never closed"),
        ("id,name\n101,Ada\n101,Ben\n", "list:3: `101` is Ben here, and Ada on line 2"),
        ("id,name,ID\n101,Ada,102\n", "columns 1 and 3 are both headed"),
        ("id,name\n9.001E+11,Ada\n", "has rounded an id"),
        ("Nimi,Tunnus\nAda,7\nBen,8\n", "name the column with --roster-column id="),
        ("PK\x03\x04", "no workbook that konform can open"),
    ] {
        folder.grade_with("roster", roster, "").exits(2).says(words);
    }
    folder.grade_with("roster", ods(&[TABLE, TABLE]), "").exits(2).says("both have a table");
    assert!(!folder.path("out").exists());
}

#[test]
fn every_way_of_saving_adjustments_gives_the_same_marks() {
    let folder = class();
    let texts = [
        "Late work\nid,add,set,reason\n101,-10%,,\"Late, but not very\"\n102,,4.5,\nTotal,,4.5,",
        "sep=;\nStudent Number;Set;Add\n101;;−10 %\n102;4,5;",
    ];
    let workbook = xlsx(&[&["id", "add"], &["101", "-10%"], &["102", "1.5"]]);
    for adjustments in texts.map(Vec::from).into_iter().chain([workbook]) {
        folder.grade_with("adjustments", adjustments, "").exits(0).marks("101=9 102=4.5");
    }
    let twice = "id,add,days late\n101,-1,2\n101,-1,2";
    let ran = folder.grade_with("adjustments", twice, "").exits(0).marks("101=8 102=3");
    ran.says("list:3 repeats list:2");
    let flags = "--adjustments-column id=Who --adjustments-column set=Mark";
    folder.grade_with("adjustments", "Who,Mark\n101,2", flags).exits(0).marks("101=2 102=3");
}

#[test]
fn an_adjustment_that_may_be_misread_is_refused() {
    let folder = class();
    for (row, words) in [
        ("101,,11,5,by hand", "list:2: this row has 5 fields"),
        ("102,1,,Late, but excused", "list:2: this row has 5 fields"),
        ("101,,11,5", "`11,5` stands in two cells"),
        ("101,,11,5,", "`11,5` stands in two cells"),
        ("101,,\"1,250\",", "may mark thousands or decimals"),
        ("101,1,,\"Late\n102,1,,Neat", "a quote is never closed"),
    ] {
        folder
            .grade_with("adjustments", format!("id,add,set,reason\n{row}\n"), "")
            .exits(2)
            .says(words);
    }
    let percentage = ods(&[&[&["id", "add"], &["101", "-10%"]]]);
    folder.grade_with("adjustments", percentage, "").exits(2).says("may be a percentage");
}

#[test]
fn a_rostered_student_with_no_submission_can_be_given_a_mark() {
    let roster = "Student,ID,SIS User ID\nAda,1,101\nBen,2,102\nZoë,3,103\nDee,4,104\n";
    let folder = class().with("roster.csv", roster);
    let rows = "id,add,set,reason\n101,,120,typo for 12\n103,,10,emailed it\nDee,1,,\n";
    let ran = folder
        .grade_with("adjustments", rows, "--roster roster.csv")
        .exits(0)
        .marks("101=120 102=3 3=10");
    ran.says("list:2: Ada has 120, above the maximum of 10").says("list:4: not applied");
    assert_eq!(
        folder.read("out/canvas.csv"),
        "Student,ID,Section,Numbers\nAda,1,,120\nBen,2,,3\nZoë,3,,10\n"
    );
    assert!(
        folder
            .read("out/grades.csv")
            .ends_with("no submission; adjusted,0,0\n4,Dee,,,10,,,missing,,\n")
    );
    assert!(folder.read("out/feedback/3.html").contains("emailed it"));
}

#[test]
fn an_adjustment_may_be_for_a_team_but_not_for_either_of_two_namesakes() {
    let roster = "id,name,team\nann,Li Wei,Otters\nbob,Li Wei,Otters\n";
    let folder = course("").with_student("otters", ONE).with("roster.csv", roster);
    let adjusted = |rows| folder.grade_with("adjustments", rows, "--roster roster.csv");
    adjusted("id,add\nOtters,1\nbob,2").exits(0).marks("ann=4 bob=6");
    adjusted("id,add\nLi Wei,1")
        .exits(2)
        .says("list:2: `Li Wei` may be Li Wei (ann) or Li Wei (bob)");
}
