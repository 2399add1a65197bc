//! Every engine, with every collector, loops in constant space and recurs without the host's stack.

use konform::{Case, Harness, Matrix};
use konform_reports::check::Configuration;
use libtest_mimic::{Failed, Trial};
use pretty_assertions::assert_eq;
use std::process::Command;

pub fn trials() -> Vec<Trial> {
    let mut trials = Vec::new();
    for on in configurations() {
        // The full sizes are about the engines, so one collector is enough to show them.
        let scale = if on.gc == "copying" { 1_000_000 } else { 20_000 };
        let name = |what| format!("configurations::{}::{}::{what}", on.engine, on.gc);
        let tail_loop = format!(
            "% heap: 4096\nletrec f(n) = if zero?(n) then 7 else (f -(n,1)) in (f {})",
            10 * scale
        );
        let recursion =
            format!("letrec f(n) = if zero?(n) then 0 else -((f -(n,1)), -1) in (f {scale})");
        for (what, program, value) in [("tail_loop", tail_loop, 7), ("recursion", recursion, scale)]
        {
            let on = on.clone();
            trials.push(Trial::test(name(what), move || gives(&on, &program, value)));
        }
    }
    trials
}

fn configurations() -> Vec<Configuration> {
    let case = Case::from_text("any.eopl", "0").unwrap();
    let result = Harness::new().check(&case, Matrix::new().all_collectors());
    result.runs().map(|(run, _)| run.configuration.clone()).collect()
}

fn gives(on: &Configuration, program: &str, value: u32) -> Result<(), Failed> {
    let file = tempfile::Builder::new().suffix(".eopl").tempfile()?;
    std::fs::write(&file, program)?;
    let output = Command::new(env!("CARGO_BIN_EXE_konform"))
        .args(["run", "--lang", "eopl-letrec", "--engine", &on.engine, "--gc", &on.gc])
        .arg(file.path())
        .output()?;
    assert_eq!(String::from_utf8(output.stdout)?, format!("=> {value}\n"));
    Ok(())
}
