//! Course platforms' formats: class downloads, rosters, worksheets and gradebooks. It knows names
//! and files, and nothing of what is graded.

pub mod class;
pub mod gradebook;
pub mod roster;
pub mod sheet;
pub mod worksheet;

use class::Platform;
use konform_reports::grade::GradeReport;
use worksheet::Worksheet;

/// The name and the text of the file of marks that `platform` imports, if it imports one.
pub fn import(
    report: &GradeReport,
    platform: Platform,
    worksheet: Option<&Worksheet>,
) -> Option<(&'static str, String)> {
    match (worksheet, platform) {
        (Some(worksheet), _) => Some(("moodle.csv", worksheet.filled(report))),
        (None, Platform::Moodle) => Some(("moodle.csv", gradebook::moodle(report))),
        (None, Platform::Canvas) => Some(("canvas.csv", gradebook::canvas(report))),
        (None, Platform::Gradescope | Platform::Plain) => None,
    }
}
