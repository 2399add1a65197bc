//! The time and memory of `konform explore`, beside the plain search that it improves on.

mod measure;

use anyhow::{Result, ensure};
use konform_check::case::Case;
use konform_check::explore::{self, Bounds};
use measure::{best_of, is_chosen, konform};
use std::path::Path;
use std::time::Instant;

/// Each program, and how many transcripts it has.
const PROGRAMS: [(&str, usize); 4] =
    [("peterson.eopl", 1), ("phil5.eopl", 2), ("rw4r2w.eopl", 1), ("inc4x3.eopl", 11)];

/// What the plain search is allowed.
const PLAIN: Bounds = Bounds { states: 200_000, ..Bounds::USUAL };

fn main() -> Result<()> {
    println!("| Program | States | `explore` | The plain search |\n|---|--:|--:|--:|");
    for (name, transcripts) in PROGRAMS.into_iter().filter(|(name, _)| is_chosen(name)) {
        let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("benches/schedules").join(name);
        let run = best_of(3, konform(["explore", "--json"]).arg(&path))?;
        let listing: serde_json::Value = serde_json::from_str(&run.output)?;
        let found = listing["transcripts"].as_array().map(Vec::len);
        ensure!(listing["complete"] == true && found == Some(transcripts), "{name}: {listing}");

        let case = Case::from_text(name, &std::fs::read_to_string(&path)?)?;
        let start = Instant::now();
        let is_complete =
            explore::is_small(case.prepare().program()?, case.directives.settings, PLAIN);
        let plain = if is_complete { "" } else { "gives up after " };
        let (own, other) = (run.time.as_secs_f64(), start.elapsed().as_secs_f64());
        let (states, megabytes) = (&listing["states"], run.megabytes);
        println!("| `{name}` | {states} | {own:.3} s, {megabytes:.0} MB | {plain}{other:.3} s |");
    }
    Ok(())
}
