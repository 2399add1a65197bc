//! Grading: from an assignment file and a class's download to marks and feedback.
//!
//! | Module | Job |
//! |---|---|
//! | [`assignment`] | Reads the assignment file, and chooses each group's questions |
//! | [`marking`], `sitting` | Puts the questions to one submission |
//! | [`answer`], [`schedules`] | Judges one run, and words the feedback |
//! | [`proof`] | Tells a broken set-up from a submission that does not start |
//! | [`student_tests`] | Marks a submission's own cases |
//! | [`style`] | Marks how it is written |
//! | [`score`] | Turns answers into points |
//! | [`store`] | Keeps answers, so that none is asked for twice |
//! | [`session`] | Does that for a whole class |
//! | [`results`] | Writes the folder of results |
//! | [`adjustments`] | The instructor's changes to marks |

pub mod adjustments;
mod answer;
pub mod assignment;
pub mod marking;
mod proof;
pub mod results;
mod schedules;
pub mod score;
pub mod session;
mod sitting;
pub mod store;
mod student_tests;
mod style;
