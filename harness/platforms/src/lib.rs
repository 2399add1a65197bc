//! Course platforms' formats: class downloads, rosters, worksheets and gradebooks. It knows names
//! and files, and nothing of what is graded.
//!
//! | Module | Job |
//! |---|---|
//! | [`class`] | Finds the submissions in a download, and unpacks them |
//! | [`roster`], [`worksheet`], [`adjustments`] | The instructor's spreadsheets |
//! | [`sheet`] | Finds the table in one of those |
//! | `person`, `matching`, `teams` | What each of those sources knows of a student, and who is who |
//! | [`register`] | The one list of students that comes of them all |
//! | [`gradebook`], [`grades`] | The file that a platform imports, and konform's own |

pub mod adjustments;
pub mod class;
pub mod gradebook;
pub mod grades;
mod matching;
mod person;
pub mod register;
pub mod roster;
pub mod sheet;
mod teams;
pub mod worksheet;
