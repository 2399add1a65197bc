//! `konform merge`, and the shards that it joins.

use crate::support::Folder;

/// Three cases, one failing, checked in four shards, of which the last is empty.
fn sharded() -> Folder {
    let cases =
        Folder::new().with("a.eopl", "1").with("b.eopl", "y\n% expect: 1").with("c.eopl", "3");
    (1..=4).fold(cases, |folder, index| {
        let ran = folder.konform(&format!("check . --shard {index}/4 --json"));
        folder.with(&format!("{index}.json"), ran.exits(i32::from(index == 2)).stdout)
    })
}

#[test]
fn the_shards_together_are_the_whole_check() {
    let folder = sharded();
    for flags in ["", "--json"] {
        let whole = folder.konform(&format!("check . {flags}")).stdout;
        folder
            .konform(&format!("merge 3.json 1.json 4.json 2.json {flags}"))
            .exits(1)
            .prints(&whole);
    }
}

#[test]
fn shards_that_do_not_make_a_whole_are_refused() {
    let folder = sharded();
    folder.konform("merge 1.json 3.json 4.json").exits(2).says("shard 2/4 is missing");
    folder.konform("merge 1.json 1.json").exits(2).says("twice");
    let other = folder.konform("check . --shard 2/2 --json").stdout;
    let folder = folder.with("other.json", other);
    folder.konform("merge 1.json other.json").exits(2).says("not parts of the same check");
    folder.konform("check . --shard 0/4").exits(2).says("from 1 to N");
}
