//! What the playground's workers run: each request from the page is JSON, and so is each reply.
//!
//! `page/protocol.d.ts` has the same shapes for the page. Only `wasm` knows of the browser.

mod catalogue;
mod examples;
mod inspect;
mod mistakes;
mod problem;
mod program;
mod run;
mod steps;
#[cfg(test)]
mod tests;
#[cfg(target_family = "wasm")]
mod wasm;

use problem::Problem;
use program::Program;
use serde::{Deserialize, Serialize};

#[derive(Deserialize)]
#[serde(tag = "ask", rename_all = "kebab-case")]
enum Request {
    /// What there is to choose from.
    Catalogue,
    /// One of the catalogue's examples.
    Example { name: String },
    /// What the editor shows of a program without running it. `words` are those in its text.
    Inspect { program: Program, words: Vec<String> },
    /// A run to its end.
    Run { program: Program },
    /// The mistakes that its language admits, and which of them it shows.
    Mistakes { program: Program },
    /// A right run and a mistaken one.
    Compare { program: Program, mistake: String },
    /// The steps of a run, or of a right and a mistaken one.
    Step { program: Program, mistake: Option<String> },
    /// What its schedules give.
    Explore { program: Program },
}

/// Any number of `Printed` come first, and then one of the others.
#[derive(Serialize)]
#[serde(rename_all = "kebab-case")]
enum Reply<'a, T = ()> {
    /// The next piece of a transcript.
    Printed(&'a str),
    /// The answer.
    Done(T),
    /// Why there is none.
    Refused(Vec<Problem>),
    /// A panic's message.
    #[cfg(target_family = "wasm")]
    Panicked(String),
}

/// An answer, or what keeps the request from being met.
type Outcome<T> = Result<T, Vec<Problem>>;

/// Takes each reply as JSON.
type Page<'a> = &'a dyn Fn(&str);

impl<T: Serialize> Reply<'_, T> {
    fn send(&self, page: Page) {
        page(&serde_json::to_string(self).expect("a reply has only strings for keys"));
    }
}

/// Meets one request.
pub fn serve(request: &[u8], page: Page) {
    fn finish(outcome: Outcome<impl Serialize>, page: Page) {
        outcome.map_or_else(Reply::Refused, Reply::Done).send(page);
    }
    match serde_json::from_slice(request) {
        Ok(Request::Catalogue) => finish(Ok(catalogue::catalogue()), page),
        Ok(Request::Example { name }) => finish(examples::example(&name), page),
        Ok(Request::Inspect { program, words }) => {
            finish(Ok(inspect::inspect(&program, words)), page);
        }
        Ok(Request::Run { program }) => finish(run::run(&program, page), page),
        Ok(Request::Mistakes { program }) => finish(mistakes::list(&program), page),
        Ok(Request::Compare { program, mistake }) => {
            finish(mistakes::compare(&program, &mistake), page);
        }
        Ok(Request::Step { program, mistake }) => {
            finish(steps::record(&program, mistake.as_deref()), page);
        }
        Ok(Request::Explore { program }) => finish(steps::explore(&program), page),
        Err(error) => finish(Outcome::<()>::Err(problem::unplaced(error)), page),
    }
}
