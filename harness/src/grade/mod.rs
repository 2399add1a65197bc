//! Grading: from an assignment file and a class's download to marks and feedback.
//!
//! | Module | Job |
//! |---|---|
//! | [`assignment`] | Reads the assignment file, and chooses each group's questions |
//! | [`class`] | Finds the submissions in a download, and unpacks them |
//! | [`marking`] | Puts the questions to one submission |
//! | [`answer`], [`schedules`] | Judges one run, and words the feedback |
//! | [`student_tests`] | Marks a submission's own cases |
//! | [`score`] | Turns answers into points |
//! | [`store`] | Keeps answers, so that none is asked for twice |
//! | [`session`] | Does that for a whole class |
//! | [`results`] | Writes the folder of results |
//! | [`roster`], [`adjustments`], [`worksheet`] | The instructor's spreadsheets |
//! | [`export`] | Packs an assignment for Gradescope or for students |

pub(crate) mod adjustments;
mod answer;
pub(crate) mod assignment;
pub(crate) mod class;
pub(crate) mod export;
pub(crate) mod marking;
pub(crate) mod results;
pub(crate) mod roster;
mod schedules;
pub(crate) mod score;
pub(crate) mod session;
mod sheet;
pub(crate) mod store;
mod student_tests;
pub(crate) mod worksheet;
