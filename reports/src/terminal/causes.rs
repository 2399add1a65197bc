//! A cause with its example, and what probing found.

use super::{BAD, FAINT, STRONG, indented, visible};
use crate::causes::{Cause, Dialect};

/// How many of a cause's cases are named besides its example.
const NAMES_SHOWN: usize = 5;

/// The headline, the account of the first case, and the names of the others.
pub fn cause(cause: &Cause, example: &str) -> String {
    let others = cause.cases.get(1..).unwrap_or_default();
    let mut names: Vec<_> = others.iter().take(NAMES_SHOWN).map(|name| visible(name)).collect();
    if others.len() > NAMES_SHOWN {
        names.push(format!("and {} more", others.len() - NAMES_SHOWN));
    }
    let mut account = example.trim_end().to_owned() + "\n";
    if !names.is_empty() {
        account += &format!("{FAINT}Likewise {}{FAINT:#}\n", names.join(", "));
    }
    format!("{STRONG}{}{STRONG:#}\n{}", visible(&cause.headline()), indented(&account, 2))
}

/// Each way in which the interpreter differs from its language.
pub fn findings(dialect: &Dialect) -> String {
    let language = visible(&dialect.extends);
    if dialect.findings.is_empty() {
        return format!("{STRONG}dialect:{STRONG:#} no difference from {language} was found\n");
    }
    let lines = dialect.findings.iter().map(|finding| format!("  {}\n", visible(finding)));
    format!("{STRONG}dialect of {language}:{STRONG:#}\n{}", lines.collect::<String>())
}

/// The line on the forms that the interpreter lacks, or nothing.
pub fn shortfall(dialect: &Dialect) -> String {
    let style = BAD.bold();
    dialect.shortfall().map(|it| format!("{style}{}{style:#}\n", visible(&it))).unwrap_or_default()
}
