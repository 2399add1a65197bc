//! `konform export`: packs an assignment for Gradescope or for students.

use super::{Exit, console};
use crate::Harness;
use crate::export::gradescope::{self, Carry};
use crate::export::{Audience, freeze};
use anyhow::Result;
use konform_grade::assignment::Assignment;
use konform_reports::terminal::{counted, visible};
use std::path::{Path, PathBuf};

/// Pack an assignment for Gradescope, or for students to check their own work
#[derive(clap::Args)]
#[command(after_help = "Examples:
  konform export gradescope hw5/assignment.toml --out autograder.zip
  konform export students hw5 --out hw5-tests.zip")]
pub(super) struct Args {
    #[command(subcommand)]
    target: Target,
}

#[derive(clap::Subcommand)]
enum Target {
    /// Write an autograder bundle
    Gradescope {
        /// The assignment file, or its folder
        assignment: PathBuf,
        /// The zip to write
        #[arg(long, value_name = "FILE")]
        out: PathBuf,
        /// Carry this konform, built for x86-64 Linux [default: this one, if it will run there]
        #[arg(long, value_name = "FILE")]
        binary: Option<PathBuf>,
        /// Carry konform's source, for Gradescope to build
        #[arg(long, conflicts_with = "binary")]
        source: bool,
        /// Have it grade even if Gradescope's machine cannot give the sandbox every protection
        #[arg(long)]
        unprotected: bool,
    },
    /// Write the assignment without its hidden groups and its solution
    #[command(alias = "student")]
    Students {
        /// The assignment file, or its folder
        assignment: PathBuf,
        /// A new folder, or a name that ends in .zip
        #[arg(long, value_name = "PATH")]
        out: PathBuf,
    },
}

impl Args {
    pub(super) fn run(self, harness: &Harness) -> Result<Exit> {
        let (out, cases) = match self.target {
            Target::Gradescope { assignment, out, binary, source, unprotected } => {
                let assignment = settled(&assignment, harness)?;
                let usual = if source { Carry::Source } else { Carry::WhatWorks };
                let carry = binary.as_deref().map_or(usual, Carry::Binary);
                let (bundle, notes) = gradescope::bundle(&assignment, carry, unprotected)?;
                notes.iter().for_each(|note| console::note(&format!("note: {}\n", visible(note))));
                bundle.write_zip(&out)?;
                (out, counted(assignment.questions().count(), "case"))
            }
            Target::Students { assignment, out } => {
                let assignment = settled(&assignment, harness)?;
                let bundle = freeze(&assignment, Audience::Students)?;
                match out.extension() {
                    Some(extension) if extension == "zip" => bundle.write_zip(&out)?,
                    _ => bundle.write_folder(&out)?,
                }
                let visible = assignment.questions().filter(|(group, _)| !group.hidden);
                (out, counted(visible.count(), "visible case"))
            }
        };
        console::show(&format!("Wrote {}, with {cases}\n", visible(&out.to_string_lossy())))?;
        Ok(Exit::Good)
    }
}

fn settled(path: &Path, harness: &Harness) -> Result<Assignment> {
    let mut assignment = Assignment::load(path, harness.default_engine())?;
    assignment.settle(harness.default_engine(), None)?;
    console::warn(&assignment.warnings);
    Ok(assignment)
}
