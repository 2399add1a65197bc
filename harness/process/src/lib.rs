//! What a command printed and how it ended. It starts nothing, so both the sandbox and the judging
//! of answers can speak of runs in these terms.

mod capture;
mod limits;
mod output;

pub use capture::Capture;
pub use limits::Limits;
pub use output::{Crash, Ending, Output};
