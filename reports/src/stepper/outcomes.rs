//! The outcomes of a program's schedules, each with the steps that lead to it.

use super::story;
use crate::explore::{Bound, HangKind};
use crate::json::make_visible;
use crate::terminal::explore::{hang_command, incomplete};
use konform_spec::trace::story::Story;
use serde_json::{Value, json};

/// What a search of a program's schedules has found.
#[derive(Clone, Debug)]
pub struct Exploration {
    /// The name of the program's file.
    pub name: String,
    /// The name of its language.
    pub language: String,
    /// The first of the transcripts, and then the hangs.
    pub outcomes: Vec<Outcome>,
    /// How many transcripts were found in all.
    pub transcripts: usize,
    /// How many distinct states there were.
    pub states: usize,
    /// What kept the search from trying every schedule, if anything did.
    pub stopped: Option<Bound>,
}

/// A transcript or a hang.
#[derive(Clone, Debug)]
pub struct Outcome {
    /// The kind of hang, if it is one.
    pub hang: Option<HangKind>,
    /// The lines of the transcript, if it is not.
    pub transcript: Vec<String>,
    /// A command that replays its schedule, or nothing.
    pub command: String,
    /// The run under that schedule.
    pub story: Story,
}

impl Exploration {
    /// What `mountExploration` takes. `stepper/data.d.ts` has its types.
    pub fn data(&self) -> Value {
        let outcomes = self.outcomes.iter().map(|Outcome { hang, transcript, command, story }| {
            let command = match *hang {
                Some(kind) if !command.is_empty() => hang_command(kind, command.clone()),
                _ => command.clone(),
            };
            let (hang, run) = (hang.map(HangKind::described), story::data(story));
            json!({"hang": hang, "transcript": transcript, "command": command, "run": run})
        });
        let mut data = json!({
            "kind": "exploration",
            "outcomes": Vec::from_iter(outcomes),
            "transcripts": self.transcripts,
            "states": self.states,
            "incomplete": self.stopped.map(incomplete),
        });
        make_visible(&mut data);
        data
    }
}
