//! The autograder bundle: the assignment, konform, and the two scripts that Gradescope runs.

use super::{Audience, Bundle, binary, freeze, source};
use anyhow::{Context, Result, ensure};
use konform_grade::assignment::Assignment;
use konform_outside::{Driver, PlccOptions};
use std::collections::BTreeSet;
use std::fs;
use std::path::Path;

/// The MiB for a submission, unless the assignment says. Gradescope's whole machine has 768.
const MEMORY: i64 = 576;

/// The Ubuntu package of each program that assignments often name.
const PACKAGES: [(&str, &str); 13] = [
    ("racket", "racket"),
    ("raco", "racket"),
    ("python3", "python3"),
    ("java", "default-jdk-headless"),
    ("javac", "default-jdk-headless"),
    ("make", "build-essential"),
    ("cc", "build-essential"),
    ("gcc", "build-essential"),
    ("g++", "build-essential"),
    ("node", "nodejs"),
    ("guile", "guile-3.0"),
    ("ghc", "ghc"),
    ("ocaml", "ocaml-nox"),
];

/// How konform itself gets there.
pub(crate) enum Carry<'a> {
    /// This binary if it will run there, and else the source.
    WhatWorks,
    Binary(&'a Path),
    Source,
}

/// The bundle for a settled assignment, and notes for the instructor.
pub(crate) fn bundle(
    assignment: &Assignment,
    carry: Carry,
    unprotected: bool,
) -> Result<(Bundle, Vec<String>)> {
    ensure!(
        assignment.recipe.limits.time * 2 <= assignment.file.gradescope.time(),
        "one timeout would take most of Gradescope's time; lower `timeout`, or raise the limit there \
         and give it as `time-limit` under `[gradescope]`"
    );
    let (mut bundle, mut notes) = (Bundle::default(), Vec::new());
    bundle.add_folder("assignment", freeze(assignment, Audience::Autograder)?);
    let konform = add_konform(&mut bundle, carry, &mut notes)?;
    let setup = [include_str!("setup.sh"), &konform, &installation(assignment, &mut notes)?];
    bundle.add_executable("setup.sh", setup.concat());
    let flags = if unprotected { " --unprotected" } else { "" };
    bundle.add_executable(
        "run_autograder",
        include_str!("run_autograder").replace(" @FLAGS@", flags),
    );
    Ok((bundle, notes))
}

/// Keeps a submission that eats memory from taking konform down with it.
pub(super) fn fit(assignment: &mut toml::Table) {
    assignment.entry("memory").or_insert(MEMORY.into());
}

/// Gives the lines of `setup.sh` that leave an executable at `bin/konform`.
fn add_konform(bundle: &mut Bundle, carry: Carry, notes: &mut Vec<String>) -> Result<String> {
    let read = |path: &Path| -> Result<Vec<u8>> {
        let bytes = fs::read(path)?;
        binary::check(&bytes).map(|()| bytes)
    };
    let binary = match carry {
        Carry::Binary(path) => {
            Some(read(path).with_context(|| format!("cannot carry {}", path.display()))?)
        }
        Carry::WhatWorks => read(&std::env::current_exe()?)
            .map_err(|why| notes.push(format!("this konform would not run on Gradescope: {why}")))
            .ok(),
        Carry::Source => None,
    };
    if let Some(bytes) = binary {
        bundle.add_executable("bin/konform", bytes);
        return Ok("chmod +x bin/konform\n".into());
    }
    notes.push("Gradescope will build konform from source, once, which takes some minutes".into());
    let what = match source::workspace()? {
        Some(workspace) => {
            bundle.add_folder("konform", workspace);
            "--path konform/harness".into()
        }
        None => format!("konform@{}", env!("CARGO_PKG_VERSION")),
    };
    Ok(format!("build_konform {} {what}\n", env!("CARGO_PKG_RUST_VERSION")))
}

/// The lines of `setup.sh` that install what submissions need, and check that it is there.
fn installation(assignment: &Assignment, notes: &mut Vec<String>) -> Result<String> {
    let settings = &assignment.file.gradescope;
    let mut programs = BTreeSet::from_iter(assignment.recipe.programs());
    if let Driver::Plcc(PlccOptions { command: None, .. }) = assignment.recipe.driver {
        let is_ng = settings.setup.contains("plcc-ng");
        programs.extend(if is_ng {
            &["python3", "plcc-rep"][..]
        } else {
            &["javac", "python3", "plccmk"]
        });
    }
    let mut lines = Vec::new();
    for &program in &programs {
        match PACKAGES.iter().find(|(name, _)| *name == program) {
            Some((_, package)) => lines.push(format!("has {program} || install_packages {package}")),
            None if ["sh", "bash"].contains(&program) => {}
            None if settings.packages.is_empty() && settings.setup.is_empty() => notes.push(format!(
                "unless Ubuntu comes with `{program}`, install it with `packages` or `setup` in the \
                 assignment's `[gradescope]` table"
            )),
            None => {}
        }
    }
    if !settings.packages.is_empty() {
        let packages = shlex::try_join(settings.packages.iter().map(String::as_str))?;
        lines.push(format!("install_packages {packages}"));
    }
    lines.push(settings.setup.trim().to_owned());
    lines.push(format!("require {}\n", shlex::try_join(programs)?));
    Ok(lines.join("\n"))
}
