//! The page that tells a student what their copy of an assignment is, and how to use it.

use konform_grade::assignment::starter::PROFILE;
use konform_grade::assignment::{Assignment, FILE_NAME};
use konform_outside::Driver;
use konform_reports::grade::points;
use konform_reports::terminal::{counted, indented, visible};

pub(super) const FILE: &str = "README.md";

/// `case` is the path in the copy of one of its cases, for the examples.
pub(super) fn readme(assignment: &Assignment, case: Option<&str>) -> String {
    let language = assignment.language.as_ref();
    let language = language.map(|it| if it.is_profile() { PROFILE } else { it.name() });
    let program = case.into_iter().chain(language.into_iter().flat_map(|it| ["--lang", it]));
    let program = shlex::try_join(program).ok().filter(|_| case.is_some());
    let examples = program.map_or(String::new(), |program| {
        let program = visible(&program);
        format!(
            "
A case is a small program. Its comments say what it must print and which rules it rests on.

    konform run {program}
    konform trace {program} --html steps.html

The first prints the right answer. The second writes a page that steps through the program.
"
        )
    });
    format!(
        "\
# Checking your interpreter

This folder has the tests that you may see for:

{name}
You need the `konform` command. If your course does not provide it, install Rust and run
`cargo install --locked --path harness` in a copy of konform's source. Then, in this folder:

    konform grade {FILE_NAME} --submission PATH

`PATH` is the file or the folder that you will hand in. konform prints your marks, and for each
failure the program, what it should give, what yours gave and the rule. It runs your code in a
sandbox, which needs Linux; elsewhere, add `--unprotected`.

## How your interpreter is run

{running}
## What is marked

{marked}{hidden}
## When a case fails

Feedback names rules, such as `let.scope`. To read one:

    konform rule let.scope
{examples}",
        name = quoted(&assignment.name),
        running = running(assignment),
        marked = marked(assignment),
        hidden = if assignment.groups.iter().any(|group| group.hidden) {
            "\nYour course also has cases that are not here, so your final mark may differ.\n"
        } else {
            ""
        },
    )
}

/// The instructor's text as a block of code, in which nothing is markup.
fn quoted(text: &str) -> String {
    indented(&visible(text), 4)
}

fn running(assignment: &Assignment) -> String {
    let file = &assignment.file;
    let build = file.build.as_ref().map_or(String::new(), |command| {
        format!("It is first built with:\n\n{}\n", quoted(&command.to_string()))
    });
    let run = match (&assignment.recipe.driver, &file.call) {
        (Driver::Command(command), _) => format!(
            "This command is run in its folder for each program:\n\n{}\n\
             It must print what the program prints, and then `=> ` and the value, or `=> error`.\n",
            quoted(&command.to_string())
        ),
        (Driver::Batch(command), _) => format!(
            "This command is started once in its folder, and speaks konform's batch protocol:\n\n{}",
            quoted(&command.to_string())
        ),
        (Driver::Racket(_), Some(call)) => format!(
            "konform loads it in Racket, which you need, and evaluates this for each program:\n\n{}",
            quoted(&call.get_ref().to_string())
        ),
        (Driver::Racket(_), None) => format!(
            "konform loads it in Racket, which you need, and hands each program to the \
             procedure:\n\n{}",
            quoted(file.entry.as_ref().map_or("run", |entry| entry.get_ref()))
        ),
        (Driver::Plcc(_), _) => {
            "konform builds it with PLCC, which you need, and gives each program to `rep`.\n".into()
        }
    };
    build + &run
}

fn marked(assignment: &Assignment) -> String {
    let groups = assignment.groups.iter().filter(|group| !group.hidden);
    let groups = groups.map(|it| (&it.name, it.points, counted(it.questions.len(), "case")));
    let tests = assignment.tests.iter().map(|tests| {
        let patterns: Vec<_> = tests.patterns.iter().map(ToString::to_string).collect();
        (&tests.name, tests.points, format!("your own cases, in {}", patterns.join(", ")))
    });
    let style = assignment.style.iter().map(|style| {
        (&style.name, style.points, format!("being written in the style {}", style.demand.name))
    });
    let row = |(name, worth, what)| {
        let unit = if worth == 1.0 { "point" } else { "points" };
        quoted(&format!("{name}: {} {unit} for {what}", points(worth)))
    };
    groups.chain(tests).chain(style).map(row).collect()
}
