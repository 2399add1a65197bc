//! Reads what PLCC's `rep` or plcc-ng's `plcc-rep` prints as a transcript.

use konform_check::answer::Run;
use konform_sandbox::Output;
use konform_spec::transcript::Line;

/// What one printed line tells. PLCC's languages cannot print, so all are results, errors or remarks.
enum Told {
    Value(String),
    Error(String),
    /// A remark, or the bare message of a Java exception.
    Words(String),
    /// A value such as a defined name, or else a message of one word.
    Word(String),
    /// What Java says of itself.
    Noise(String),
}

/// The run, given all that was printed for the program `text`.
pub(super) fn read(Output { stdout, mut stderr, ending }: Output, text: &str) -> Run {
    const PROMPT: &str = "--> ";
    const MOST_REMARKS: usize = 16 << 10;
    let lines = stdout.lines().map(|line| line.trim_start_matches(PROMPT).trim_end());
    let told: Vec<Told> = lines.filter(|it| !it.is_empty()).map(|it| tell(it, text)).collect();
    for told in &told {
        if let Told::Error(words) | Told::Words(words) | Told::Noise(words) = told
            && stderr.len() < MOST_REMARKS
        {
            stderr += &words[..words.floor_char_boundary(MOST_REMARKS)];
            stderr.push('\n');
        }
    }
    // PLCC stops at an exception, so its message can only be the last line.
    let last = told.iter().rposition(|it| !matches!(it, Told::Noise(_)));
    let ends_in_message = |place| Some(place) == last && !follows_error(&told, place);
    let reading = |is_error: &dyn Fn(usize, &Told) -> bool| -> Vec<Line> {
        let lines = told.iter().enumerate().filter_map(|(place, it)| match it {
            Told::Error(_) => Some(Line::ANY_ERROR),
            Told::Words(_) | Told::Word(_) if is_error(place, it) => Some(Line::ANY_ERROR),
            Told::Value(value) | Told::Word(value) => Some(Line::Value(value.clone())),
            Told::Words(_) | Told::Noise(_) => None,
        });
        lines.collect()
    };
    let is_message = |it: &Told| !matches!(it, Told::Word(word) if word != "null");
    let likeliest = reading(&|place, it| ends_in_message(place) && is_message(it));
    let mut others = vec![
        reading(&|_, _| false),
        reading(&|place, _| ends_in_message(place)),
        reading(&|_, it| is_message(it)),
    ];
    // plcc-ng goes on after an error, where the original ends the run.
    let to_first_error = |lines: &Vec<Line>| {
        Some(lines[..=lines.iter().position(Line::is_error)?].to_vec())
            .filter(|_| stdout.lines().any(|line| record(line).is_some() || is_ng_error(line)))
    };
    others.extend(to_first_error(&likeliest));
    others.retain(|other| *other != likeliest);
    let mut run = Run::from(Output { stdout: String::new(), stderr, ending });
    (run.transcript, run.leeway.readings) = (likeliest, others);
    run
}

/// A message may have several lines.
fn follows_error(told: &[Told], place: usize) -> bool {
    let before = told[..place].iter().rfind(|it| !matches!(it, Told::Words(_) | Told::Noise(_)));
    matches!((before, &told[place]), (Some(Told::Error(_)), Told::Words(_)))
}

fn tell(line: &str, program: &str) -> Told {
    let is_thrown = line.starts_with("java.") && line.contains("Error");
    if let Some(record) = record(line) {
        return record;
    } else if line.starts_with("%%%") || is_ng_error(line) || is_thrown {
        return Told::Error(line.into());
    } else if line.starts_with("Picked up ") || line.trim_start().starts_with("at ") {
        return Told::Noise(line.into());
    }
    match value(line) {
        // Homework adds values of its own, such as lists, but a remark has spaces between its words.
        _ if line.contains(char::is_whitespace) && !is_list(line) && !is_procedure(line) => {
            Told::Words(line.into())
        }
        word if word.starts_with(char::is_alphabetic) && !is_defined(&word, program) => {
            Told::Word(word)
        }
        value => Told::Value(value),
    }
}

fn value(text: &str) -> String {
    if is_procedure(text) { "<proc>" } else { text }.to_owned()
}

fn is_procedure(text: &str) -> bool {
    text == "proc" || text.starts_with("proc(") && text.ends_with(')')
}

fn is_list(text: &str) -> bool {
    text.starts_with('[') && text.ends_with(']')
}

fn is_defined(name: &str, program: &str) -> bool {
    let mut rests = program.split("define").skip(1);
    rests.any(|rest| rest.split('=').next().is_some_and(|it| it.trim() == name))
}

/// One of the records that plcc-ng prints when it is asked for JSON.
fn record(line: &str) -> Option<Told> {
    let record: serde_json::Value =
        serde_json::from_str(line.starts_with('{').then_some(line)?).ok()?;
    let text = |key: &str| record[key].as_str();
    Some(match (text("kind")?, text("value")) {
        ("result", Some(result)) => Told::Value(value(result)),
        ("result", None) => Told::Noise(line.into()),
        _ => Told::Error(text("message").unwrap_or(line).into()),
    })
}

/// Such as `plcc-tokens: -:1:3: error: unrecognized character '_'`.
fn is_ng_error(line: &str) -> bool {
    line.starts_with("plcc-") && line.contains(": error: ")
}

/// Whether plcc-ng refused a program.
pub(super) fn has_syntax_error(printed: &str) -> bool {
    printed.lines().any(is_ng_error)
}

/// The part of `program` before the character at which plcc-ng's scanner gave up, if it did.
pub(super) fn scanned<'a>(printed: &str, program: &'a str) -> Option<&'a str> {
    let mut place = printed.strip_prefix("plcc-tokens: -:")?.split(':');
    let [line, column] = [place.next()?, place.next()?].map(|it| it.parse::<usize>().ok());
    let start: usize =
        program.split_inclusive('\n').take(line?.checked_sub(1)?).map(str::len).sum();
    let (offset, _) = program[start..].char_indices().nth(column?.checked_sub(1)?)?;
    Some(&program[..start + offset]).filter(|before| !before.trim().is_empty())
}

#[cfg(test)]
mod tests {
    use super::*;
    use konform_sandbox::Ending;
    use konform_spec::transcript::texts;

    /// Every reading, the likeliest first.
    fn readings(printed: &str, program: &str) -> Vec<String> {
        let (stdout, stderr) = (printed.replace('|', "\n"), String::new());
        let run = read(Output { stdout, stderr, ending: Ending::Exited(0) }, program);
        let all = [run.transcript].into_iter().chain(run.leeway.readings);
        all.map(|lines| texts(&lines).join("|")).collect()
    }

    #[test]
    fn a_bare_message_at_the_end_is_an_error() {
        for (printed, likeliest) in [
            ("1|null", "=> 1|=> error"),
            ("For input string: \"5000000000\"", "=> error"),
            ("java.lang.StackOverflowError", "=> error"),
            ("adding 1 and 2|3|proc(a, b)|[1, 2]", "=> 3|=> <proc>|=> [1, 2]"),
            ("%%% Parse error: this|and more of it", "=> error"),
            ("Picked up JAVA_TOOL_OPTIONS: -Xss1m", ""),
        ] {
            assert_eq!(readings(printed, "")[0], likeliest, "{printed}");
        }
    }

    #[test]
    fn a_defined_name_is_never_an_error() {
        assert_eq!(readings("null", "define null = 0"), ["=> null"]);
        assert!(readings("oops", "1").contains(&"=> error".to_owned()));
    }

    #[test]
    fn plcc_ng_may_go_on_after_an_error() {
        let printed = r#"{"kind": "error", "message": "no y"}|{"kind": "result", "value": "4"}"#;
        assert_eq!(readings(printed, "y 4"), ["=> error|=> 4", "=> error"]);
        assert_eq!(readings("%%% no y|4", "y 4"), ["=> error|=> 4"]);
    }

    #[test]
    fn what_was_scanned_ends_at_the_strange_character() {
        let complaint = "plcc-tokens: -:2:3: error: unrecognized character '#'";
        assert_eq!(scanned(complaint, "1\né #\n"), Some("1\né "));
        assert_eq!(scanned(complaint, "1"), None);
    }
}
