//! The pages that step: through a run, a collection, or the outcomes of a program's schedules.

use crate::stepper::{Exploration, Recording, SCRIPT, STYLE};
use minijinja::{Value, context};

/// The page that steps through a run or a collection. It opens in the view of this name.
pub fn render(recording: &Recording, view: &str) -> String {
    page("trace", &recording.name, &recording.language, view, recording.data())
}

/// The page that lists the outcomes of a program's schedules.
pub fn render_exploration(exploration: &Exploration) -> String {
    page("explore", &exploration.name, &exploration.language, "", exploration.data())
}

fn page(command: &str, name: &str, language: &str, view: &str, data: serde_json::Value) -> String {
    let [script, style] = [SCRIPT, STYLE].map(|it| Value::from_safe_string(it.to_owned()));
    super::render("stepper.html", context!(command, name, language, view, data, script, style))
}
