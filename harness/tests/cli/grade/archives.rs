//! Tarballs, and archives that cannot be opened.

use super::*;
use pretty_assertions::assert_eq;
use std::process::Command;

/// The files in `from`, as the system's own `tar` packs them with this flag.
fn tarball(folder: &Folder, from: &str, flag: &str) -> Vec<u8> {
    let mut tar = Command::new("tar");
    let output = tar
        .args([&format!("-c{flag}f"), "-", "."])
        .current_dir(folder.path(from))
        .output()
        .unwrap();
    assert!(output.status.success(), "{output:?}");
    output.stdout
}

#[test]
fn tarballs_are_opened_whatever_they_are_called() {
    let folder = course("").with("work/hw/interp.sh", RIGHT);
    let [plain, gzip] = ["", "z"].map(|flag| tarball(&folder, "work", flag));
    let folder = folder
        .with("class/a_4501_9001_hw.tar", plain)
        .with("class/b_4502_9002_hw.tar.gz", &gzip)
        .with("class/c_4503_9003_hw.tar-1.gz", &gzip)
        .with("class/d_4504_9004_hw.zip", &gzip)
        .with("class/e_4505_9005_hw.tgz", &gzip)
        .with("class/e_4505_9006_notes.scm", "");
    folder.grade_class().marks("4501=10 4502=10 4503=10 4504=10 4505=10");
    let folder = folder.with("all/ann.tar.gz", &gzip).with("all/bob.tgz", &gzip);
    let all = tarball(&folder, "all", "z");
    folder.with("all.tar.gz", all).grade("--class all.tar.gz").exits(0).marks("ann=10 bob=10");
}

#[test]
fn a_tarball_s_links_are_left_out() {
    let folder = course("").with("solution/interp.sh", RIGHT).with("work/other.sh", "");
    std::os::unix::fs::symlink(folder.path("solution/interp.sh"), folder.path("work/interp.sh"))
        .unwrap();
    let packed = tarball(&folder, "work", "z");
    folder
        .with("class/ann.tgz", packed)
        .grade_class()
        .marks("ann=0")
        .says("left out interp.sh, which is a link");
}

#[test]
fn an_archive_that_cannot_be_opened_is_no_silent_zero() {
    let folder = course("").with("work/interp.sh", RIGHT);
    let mut cut_short = tarball(&folder, "work", "z");
    cut_short.truncate(cut_short.len() - 20);
    let folder = folder
        .with("class/a_4501_9001_hw.rar", "Rar!\x1a\x07\x01\0")
        .with("class/b_4502_9002_hw.tgz", cut_short)
        .with("class/c_4503_9003_hw.rar", "Rar!\x1a\x07\x01\0")
        .with("class/c_4503_9004_hw.zip", zip(&[("interp.sh", ONE.as_bytes())]));
    let ran = folder.grade_class().says("a: cannot open hw.rar: it is a RAR archive");
    ran.says("b: cannot open hw.tgz").says("b: this 0 is withheld");
    assert_eq!(folder.read("out/canvas.csv"), "Student,ID,Section,Numbers\nc,4503,,3\n");

    let folder = folder.with("out/adjustments.csv", "id,add,set\n4501,,7\n4502,-10%,\n");
    folder.grade_class();
    assert_eq!(folder.read("out/canvas.csv"), "Student,ID,Section,Numbers\na,4501,,7\nc,4503,,3\n");
}

#[test]
fn a_zero_beside_an_archive_that_was_not_needed_names_it() {
    let folder = course("")
        .with_student("ann", "")
        .with("class/ann/final.zip", zip(&[("interp.sh", RIGHT.as_bytes())]));
    folder.grade_class().marks("ann=0").says("ann: passed nothing, and final.zip was not opened");
}
