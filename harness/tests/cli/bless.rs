//! `konform bless`.

use crate::run::{LOOP, PRINTING_LOOP};
use crate::support::Folder;
use pretty_assertions::assert_eq;
use std::fs;

/// Blesses a file, and holds that it then passes and that a second blessing changes nothing.
#[track_caller]
fn blessed(name: &str, before: impl AsRef<[u8]>) -> Vec<u8> {
    let folder = Folder::new().with(name, before);
    folder.konform("bless .").exits(0).shows("1 blessed");
    folder.konform("check .").exits(0);
    folder.konform("bless .").exits(0).shows("1 unchanged");
    fs::read(folder.path(name)).unwrap()
}

#[track_caller]
fn assert_blesses(name: &str, before: &str, after: &str) {
    assert_eq!(String::from_utf8(blessed(name, before)).unwrap(), after);
}

#[test]
fn expectations_are_added_at_the_end() {
    assert_blesses("a.eopl", "print(1)", "print(1)\n% expect: 1\n% expect: => -1\n");
}

#[test]
fn expectations_stay_where_they_were() {
    assert_blesses(
        "a.plcc",
        "1\n  %% expect: => 0\n2 3\n% expect: => 0\n% The end.\n",
        "1\n  %% expect: => 1\n2 3\n% expect: => 2\n% expect: => 3\n% The end.\n",
    );
    assert_blesses("a.plcc", "1\n% expect: a\n% expect: b\n", "1\n% expect: => 1\n");
}

#[test]
fn the_counts_that_a_case_names_are_brought_up_to_date() {
    assert_blesses(
        "a.eopl",
        "% live: pairs=9 cells=0\nnewpair(1, 2)\n% expect: => <pair>\n",
        "% live: pairs=1 cells=0\nnewpair(1, 2)\n% expect: => <pair>\n",
    );
}

#[test]
fn the_encoding_and_the_line_ends_are_kept() {
    assert_eq!(blessed("a.eopl", b"% \xe9\xa0\r1"), b"% \xe9\xa0\r1\r% expect: => 1\r");
    let utf16 = |text: &str| text.encode_utf16().flat_map(u16::to_be_bytes).collect::<Vec<_>>();
    assert_eq!(blessed("a.eopl", utf16("\u{feff}1\r\n")), utf16("\u{feff}1\r\n% expect: => 1\r\n"));
}

#[test]
fn a_limit_is_written_only_if_the_case_sets_it() {
    let written = blessed("a.eopl", format!("% steps: 5000\n{PRINTING_LOOP}"));
    assert!(written.ends_with(b"% expect: 9\n% expect: => limit steps\n"));
    let folder = Folder::new().with("a.eopl", LOOP);
    folder.konform("bless . --steps 5000").exits(1).shows("refused");
    assert_eq!(folder.read("a.eopl"), LOOP);
}

#[test]
fn an_expectation_that_holds_keeps_its_wording() {
    let folder = Folder::new().with("a.eopl", "y\n%expect: => error");
    folder.konform("bless a.eopl").exits(0).shows("1 unchanged");
    assert_eq!(folder.read("a.eopl"), "y\n%expect: => error");
}

#[cfg(unix)]
#[test]
fn a_link_stays_a_link_and_permissions_are_kept() {
    use std::os::unix::fs::{PermissionsExt, symlink};
    let folder = Folder::new().with("real.eopl", "1\n");
    fs::set_permissions(folder.path("real.eopl"), fs::Permissions::from_mode(0o640)).unwrap();
    symlink("real.eopl", folder.path("link.eopl")).unwrap();
    folder.konform("bless link.eopl").exits(0);
    assert_eq!(folder.read("real.eopl"), "1\n% expect: => 1\n");
    assert_eq!(fs::metadata(folder.path("real.eopl")).unwrap().permissions().mode() & 0o777, 0o640);
}

#[test]
fn a_line_inside_a_string_is_no_directive() {
    let program = "(display \"a\n; expect: 7\nb\")\n";
    let folder = Folder::new().with("a.scm", program);
    folder.konform("bless a.scm").exits(0);
    let lines = "; expect: a\n; expect: ; expect: 7\n; expect: b\n";
    assert_eq!(folder.read("a.scm"), format!("{program}{lines}"));
    folder.konform("check a.scm").exits(0);
}

#[test]
fn lines_that_would_change_the_program_are_not_kept() {
    let program = "#|\n; expect: 1\n|#\n(display \"|# 2 #|\")\n";
    let folder = Folder::new().with("a.scm", program);
    folder.konform("bless a.scm").exits(2).says("would change what the program does");
    assert_eq!(folder.read("a.scm"), program);
}
