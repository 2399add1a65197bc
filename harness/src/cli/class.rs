//! The part of `konform grade` that reads a class: its download, and the instructor's spreadsheets.

use anyhow::Result;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use konform_grade::adjustments::Adjustments;
use konform_grade::assignment::Assignment;
use konform_grade::results::Results;
use konform_platforms::adjustments;
use konform_platforms::class::{Class, Clues, Platform};
use konform_platforms::gradebook::Gradebook;
use konform_platforms::register::Register;
use konform_platforms::roster::Roster;
use konform_platforms::sheet::Choice;
use konform_platforms::worksheet::Worksheet;
use std::path::{Path, PathBuf};

/// The lists that say who is who.
#[derive(clap::Args)]
#[command(next_help_heading = "Who is who")]
pub(super) struct Lists {
    /// What made the download, if konform should not tell by the names in it
    #[arg(long, value_name = "PLATFORM", requires = "class")]
    #[arg(value_parser = PossibleValuesParser::new(Platform::NAMES).try_map(|it| it.parse::<Platform>()))]
    layout: Option<Platform>,
    /// A list of the class and its teams, as CSV, xlsx or ods
    #[arg(long, value_name = "FILE", requires = "class")]
    roster: Option<PathBuf>,
    /// Moodle's grading worksheet, to fill in as moodle.csv; it also serves as the roster
    #[arg(long, value_name = "FILE", requires_all = ["class", "out"])]
    worksheet: Option<PathBuf>,
    /// Your changes to marks [default: adjustments.csv in --out]
    #[arg(long, value_name = "FILE")]
    adjustments: Option<PathBuf>,
    /// The heading or number of the roster's id, name, first-name, last-name, email, section or group
    #[arg(long, value_name = "ROLE=COLUMN", requires = "roster")]
    roster_column: Vec<Choice>,
    /// The same for the worksheet's id, name, email, group, status, grade, maximum or scale
    #[arg(long, value_name = "ROLE=COLUMN", requires = "worksheet")]
    worksheet_column: Vec<Choice>,
    /// The same for the adjustments' id, add, set or reason
    #[arg(long, value_name = "ROLE=COLUMN")]
    adjustments_column: Vec<Choice>,
}

/// What is to be graded.
#[derive(Clone, Copy)]
pub(super) enum Work<'a> {
    Class(&'a Path),
    Submission(&'a Path),
}

/// All that is known of a class before anything runs or is written.
pub(super) struct Enrolment {
    pub class: Class,
    pub register: Register,
    pub gradebook: Option<Gradebook>,
    pub adjustments: Adjustments,
}

impl Lists {
    pub(super) fn files(&self) -> impl Iterator<Item = &PathBuf> {
        [&self.roster, &self.worksheet, &self.adjustments].into_iter().flatten()
    }

    /// What lies under `ours` is konform's or the instructor's, and no submission.
    pub(super) fn read(
        &self,
        work: Work,
        assignment: &Assignment,
        out: Option<&Path>,
        ours: &[PathBuf],
    ) -> Result<Enrolment> {
        let roster =
            self.roster.as_deref().map(|it| Roster::read(it, &self.roster_column)).transpose()?;
        let worksheet =
            self.worksheet.as_deref().map(|it| Worksheet::read(it, &self.worksheet_column));
        let mut worksheet = worksheet.transpose()?;
        let clues = Clues { platform: self.layout, roster: roster.as_ref(), due: assignment.due };
        let mut class = match work {
            Work::Class(path) => Class::find(path, ours, &clues)?,
            Work::Submission(path) => Class::of_one(path, ours)?,
        };
        let mut register = Register::new(&mut class, roster, worksheet.as_mut())?;
        let gradebook = out.and_then(|_| {
            Gradebook::new(class.platform, worksheet, assignment.max_score(), &mut register)
        });
        let usual = out.map(Results::adjustments).filter(|path| path.exists());
        let entries = (self.adjustments.clone().or(usual))
            .map(|path| adjustments::read(&path, &self.adjustments_column, &mut register));
        let adjustments = Adjustments(entries.transpose()?.unwrap_or_default());
        Ok(Enrolment { class, register, gradebook, adjustments })
    }
}
