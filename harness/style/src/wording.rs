//! Puts a fault into words for a student.

use crate::code::Code;
use crate::sight::Means;
use crate::trial::{Fault, Weight};
use konform_reports::style::Finding;
use konform_reports::terminal::counted;

/// `shown` is the smallest program that shows the fault, with its weight there.
pub fn finding(code: &Code, fault: Fault, shown: Option<(&str, Weight)>) -> Option<Finding> {
    let (file, line) = code.location(fault.place())?;
    let (site, procedure) = (code.sites.get(&fault.place()), code.procedures.get(&fault.place()));
    let quoted = |name: Option<&String>, otherwise: &str| {
        name.map_or(otherwise.to_owned(), |name| format!("`{name}`"))
    };
    let callee = quoted(site.and_then(|it| it.callee.as_ref()), "a procedure of the host's");
    let name = quoted(procedure.and_then(|it| it.name.as_ref()), "the procedure");
    let waiter = match fault {
        Fault::Waits(_) => {
            Some(site.and_then(|it| it.waiter.clone()).unwrap_or("the code around it".into()))
        }
        Fault::WaitsInLibrary(_) => Some(callee.clone()),
        Fault::CallsDriver(_) => Some("the driver".into()),
        _ => None,
    };
    let waits = waiter.as_deref().unwrap_or_default();
    let call = match site {
        Some(_) => format!("the call on line {line}"),
        None => format!("a call in {name} on line {line}"),
    };
    let (rule, sentence) = match fault {
        Fault::Waits(_) => (
            "style.tail-calls",
            format!("{call} is not in tail position: {waits} waits for its value"),
        ),
        Fault::WaitsInLibrary(_) => (
            "style.tail-calls",
            format!("{call} reaches the evaluator through {waits}, which waits for its value"),
        ),
        Fault::CallsDriver(_) => (
            "style.one-driver",
            format!(
                "{call} starts a driver inside a bounce, while the driver before it still waits"
            ),
        ),
        Fault::NeverBounces(_) => (
            "style.bounce",
            format!("{call} goes on with the program, and the evaluator never returns to a driver"),
        ),
        Fault::DriverRecurs(_) => (
            "style.one-driver",
            format!("{call} takes the driver round, and Python has no tail calls: use a loop"),
        ),
        Fault::Jumps(_, means) => {
            let means = if means == Means::Exception { "an exception" } else { "a continuation" };
            let sentence = format!(
                "{callee} on line {line} borrows {means} of the host's to do the language's jump"
            );
            ("style.own-control", sentence)
        }
        Fault::TakesOperands(_) => {
            let operands = counted(procedure.map_or(0, |it| it.operands), "operand");
            (
                "style.no-operands",
                format!("{name} on line {line} is part of the evaluator, and takes {operands}"),
            )
        }
        Fault::Continuation(_) => (
            "style.data-continuations",
            format!("{name} on line {line} is a continuation, which should be data"),
        ),
    };
    let evidence = match (shown.map(|(_, weight)| weight.piles_up), fault) {
        (None, _) => " None of konform's programs reaches it.".to_owned(),
        (Some(..=0), _) => String::new(),
        (Some(count), Fault::Continuation(_)) => {
            format!(" In this program it waits {} for each call.", times(count))
        }
        (Some(_), Fault::NeverBounces(_)) => {
            " In this program its calls nest deeper with each call.".to_owned()
        }
        (Some(1), _) => " In this program the stack grows by one frame for each call.".to_owned(),
        (Some(count), _) => {
            format!(" In this program the stack grows by {count} frames for each call.")
        }
    };
    Some(Finding {
        rule: rule.into(),
        file: file.into(),
        line,
        message: format!("{sentence}.{evidence}"),
        snippet: code.snippet(file, line),
        waiter,
        program: shown.map(|(program, _)| program.into()),
        forms: Vec::new(),
    })
}

fn times(count: i64) -> String {
    if count == 1 { "once more".into() } else { format!("{count} more times") }
}
