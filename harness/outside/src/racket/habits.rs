//! Tells what an EOPL interpreter prints and returns by habit from what its program made it do.
//!
//! A literal prints nothing in any language. So whatever the interpreter prints for one is a banner,
//! or, where the literal is in it, an echo of the answer.

use konform_check::answer::Run;
use konform_spec::transcript::Line;

/// The program that shows an interpreter's habits.
pub(super) const LITERAL: &str = "4217";

/// How the adapter shows that the entry returned nothing.
const VOID: &str = "#<void>";

/// What an interpreter does whatever the program.
#[derive(Debug, Default)]
pub(super) struct Habits {
    banners: Vec<String>,
    /// What stands before and after the answer, on each line that shows it.
    echoes: Vec<(String, String)>,
    /// What it returns in place of the answer, if it only prints that.
    stand_in: Option<String>,
}

impl Habits {
    /// From the transcript of [`LITERAL`].
    pub fn shown_by(transcript: &[Line]) -> Habits {
        let mut habits = Habits::default();
        let Some((Line::Value(returned), printed)) = transcript.split_last() else { return habits };
        for line in printed.iter().map(Line::to_string) {
            match line.split_once(LITERAL) {
                Some((before, after)) => habits.echoes.push((before.into(), after.into())),
                None => habits.banners.push(line),
            }
        }
        let only_prints = returned != LITERAL && !habits.echoes.is_empty();
        Habits { stand_in: only_prints.then(|| returned.clone()), ..habits }
    }

    /// `run` without the habits. The lines as they came remain another reading of it.
    pub fn read(&self, mut run: Run) -> Run {
        let Some((result, printed)) = run.transcript.split_last() else { return run };
        let mut printed: Vec<String> = printed.iter().map(Line::to_string).collect();
        for banner in &self.banners {
            if let Some(place) = printed.iter().position(|line| line == banner) {
                printed.remove(place);
            }
        }
        let mut result = result.clone();
        if let Line::Value(value) = &mut result {
            let echoed = self.take_echoes(&mut printed, value);
            if let Some(echoed) = echoed.filter(|_| self.stand_in.as_ref() == Some(value)) {
                *value = echoed;
            }
        }
        let mut lines: Vec<Line> = printed.into_iter().map(Line::Printed).collect();
        let mut others = Vec::new();
        match result {
            Line::Value(value) if value == VOID || self.stand_in.as_ref() == Some(&value) => {
                if let Some(notice) = lines.last().map(Line::to_string).filter(|it| is_prose(it)) {
                    // In a language of statements and strings, that line may be the program's.
                    others.push(lines.clone());
                    lines.pop();
                    lines.push(Line::ANY_ERROR);
                    run.error_output += &format!("{notice}\n");
                } else {
                    run.error_output += "The entry returned no value.\n";
                }
            }
            result => lines.push(result),
        }
        if lines != run.transcript {
            run.leeway.readings = others;
            run.leeway.readings.push(std::mem::replace(&mut run.transcript, lines));
        }
        run
    }

    /// Removes the lines that echo the answer, and gives what the last of them shows. A thread may
    /// print after the answer has been echoed, so a line with the very answer is preferred.
    fn take_echoes(&self, printed: &mut Vec<String>, answer: &str) -> Option<String> {
        let mut last = None;
        for (before, after) in self.echoes.iter().rev() {
            let shown =
                |line: &str| Some(line.strip_prefix(before)?.strip_suffix(after)?.to_owned());
            let is_bare = before.is_empty() && after.is_empty();
            let is_echo = |text: &String| !is_bare || !is_notice(text);
            let exact = printed.iter().rposition(|line| shown(line).is_some_and(|it| it == answer));
            let any = || printed.iter().rposition(|line| shown(line).filter(is_echo).is_some());
            if let Some(place) = exact.or_else(any) {
                last = last.or(shown(&printed.remove(place)));
            }
        }
        last
    }
}

/// Whether a line is words, and not a value.
fn is_prose(line: &str) -> bool {
    line.trim_start_matches(|it: char| it.is_whitespace() || "*!\"'-".contains(it))
        .starts_with(char::is_alphabetic)
        && !["true", "false"].contains(&line)
}

/// Whether a line is words that do not stand for a procedure.
fn is_notice(line: &str) -> bool {
    let line = line.to_lowercase();
    is_prose(&line) && !["proc", "closure", "function"].iter().any(|word| line.starts_with(word))
}

#[cfg(test)]
mod tests {
    use super::*;
    use konform_sandbox::{Ending, Output};
    use konform_spec::transcript::texts;

    fn run(lines: &str) -> Run {
        let stdout = lines.replace('|', "\n");
        Output { stdout, stderr: String::new(), ending: Ending::Exited(0) }.into()
    }

    #[test]
    fn habits_are_taken_out_and_the_program_s_lines_stay() {
        for (for_literal, printed, read) in [
            ("=> 4217", "5|=> 5", "5|=> 5"),
            ("4217|=> 4217", "5|5|=> 5", "5|=> 5"),
            ("4217|=> 4217", "1|5|2|=> 5", "1|2|=> 5"),
            ("4217|=> 4217", "1|#procedure|=> <proc>", "1|=> <proc>"),
            ("4217|=> 4217", "1|=> error", "1|=> error"),
            ("start|got 4217.|=> 4217", "start|7|got #t.|8|=> #t", "7|8|=> #t"),
            ("4217|=> #<void>", "1|2|=> #<void>", "1|=> 2"),
            ("is 4217|=> done", "is -3|=> done", "=> -3"),
            ("4217|=> #<void>", "Unbound: y|=> #<void>", "=> error"),
            ("=> 4217", "3|Uncaught exception!|=> #<void>", "3|=> error"),
            ("=> error", "3|4|=> #<void>", "3|4"),
            ("=> 4217", "=> #<void>", ""),
        ] {
            let read_run = Habits::shown_by(&run(for_literal).transcript).read(run(printed));
            assert_eq!(texts(&read_run.transcript).join("|"), read, "{printed}");
            let as_it_came = read_run.leeway.readings.last().unwrap_or(&read_run.transcript);
            assert_eq!(*as_it_came, run(printed).transcript);
        }
    }
}
