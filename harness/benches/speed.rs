//! The benchmark programs on the engines, beside Petite Chez, Chez and Guile where installed.

mod measure;

use anyhow::{Result, ensure};
use measure::{Measurement, best_of, is_chosen, konform};
use std::path::Path;
use std::process::Command;

/// A program, with the one line that it must print.
type Program = (&'static str, &'static str);

/// Calls, continuations and allocation, each by itself. Every engine runs these.
const KERNELS: &[Program] = &[
    ("fib.scm", "9227465"),
    ("parity.scm", "#t"),
    ("escape.scm", "317811"),
    ("generator.scm", "500000500000"),
    ("trees.scm", "6815744"),
    ("countdown.eopl", "=> 0"),
    ("fib.eopl", "=> 832040"),
    ("parity.plcc", "=> 1"),
];

/// Programs more like those that people write. The first two engines run these.
const MIXED: &[Program] = &[
    ("sort.scm", "164054"),
    ("vectors.scm", "(148933 -1253200 628)"),
    ("interpreter.scm", "196418"),
    ("backtrack.scm", "(724 141)"),
    ("objects.scm", "(1000000000000 17393 42 500000500000)"),
    ("strings.scm", "(item7 . 200)"),
    ("floats.scm", "25393"),
    ("lists.scm", "-2795840"),
    ("zip.scm", "51900000"),
    ("winds.scm", "2399980"),
    ("threads.eopl", "=> 220000"),
    ("groups.plcc", "=> 16384"),
];

const ENGINES: [&str; 5] = ["vm", "register", "cps", "trampoline", "smallstep"];

/// Each peer's command, with the flag that runs a file.
const PEERS: [(&str, &str); 3] =
    [("petite", "--script"), ("chezscheme", "--script"), ("guile", "-s")];

const RUNS: usize = 3;

/// One program's measurements: the engines', and then those of the peers that could run it.
type Row = Vec<(&'static str, Measurement)>;

fn main() -> Result<()> {
    let installed = |(peer, _): &(&str, &str)| Command::new(peer).arg("--version").output().is_ok();
    let (peers, absent): (Vec<_>, Vec<_>) = PEERS.into_iter().partition(installed);
    for (peer, _) in absent {
        println!("{peer} is not installed, and is left out.");
    }
    compare(KERNELS, &ENGINES, &peers)?;
    compare(MIXED, &ENGINES[..2], &peers)
}

fn compare(
    programs: &[Program],
    engines: &[&'static str],
    peers: &[(&'static str, &str)],
) -> Result<()> {
    let columns: Vec<&str> =
        engines.iter().copied().chain(peers.iter().map(|&(peer, _)| peer)).collect();
    println!("\n| Program | {} |\n|---|{}", columns.join(" | "), "---|".repeat(columns.len()));

    let mut rows = Vec::new();
    for &(program, answer) in programs.iter().filter(|(program, _)| is_chosen(program)) {
        let row = measure(program, answer, engines, peers)?;
        let cells: Vec<String> = row
            .iter()
            .map(|(_, run)| format!("{:.2} s, {:.0} MB", run.time.as_secs_f64(), run.megabytes))
            .collect();
        println!(
            "| `{program}` | {} |{}",
            cells.join(" | "),
            " |".repeat(columns.len() - row.len())
        );
        rows.push(row);
    }

    println!("\n| Ratio of times | Geometric mean | Highest |\n|---|---|---|");
    for (peer, _) in peers {
        print_ratio(&rows, "vm", peer);
    }
    for engine in &engines[1..] {
        print_ratio(&rows, engine, "vm");
    }
    Ok(())
}

fn measure(
    program: &str,
    answer: &str,
    engines: &[&'static str],
    peers: &[(&'static str, &str)],
) -> Result<Row> {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("benches/programs").join(program);
    let engines = engines.iter().map(|&engine| (engine, konform(["run", "--engine", engine])));
    let peers = peers.iter().filter(|_| program.ends_with(".scm")).map(|&(peer, flag)| {
        let mut command = Command::new(peer);
        // Guile compiles on its first run, and the best run is one that finds the result here.
        command.arg(flag).env("XDG_CACHE_HOME", env!("CARGO_TARGET_TMPDIR"));
        (peer, command)
    });
    let run = |(name, mut command): (&'static str, Command)| {
        let run = best_of(RUNS, command.arg(&path))?;
        ensure!(
            run.output.trim_end() == answer,
            "{name} printed {:?} for {program}, not {answer:?}",
            run.output
        );
        Ok((name, run))
    };
    engines.chain(peers).map(run).collect()
}

/// Over the programs that both have run.
fn print_ratio(rows: &[Row], subject: &str, standard: &str) {
    let seconds = |row: &Row, name: &str| {
        row.iter().find(|(column, _)| *column == name).map(|(_, run)| run.time.as_secs_f64())
    };
    let ratios: Vec<f64> = rows
        .iter()
        .filter_map(|row| Some(seconds(row, subject)? / seconds(row, standard)?))
        .collect();
    if let Some(highest) = ratios.iter().copied().reduce(f64::max) {
        let mean = ratios.iter().product::<f64>().powf(1.0 / ratios.len() as f64);
        println!("| {subject} ÷ {standard} | {mean:.2} | {highest:.2} |");
    }
}
