//! A run's counts and figures, as tables for a person.

use super::STRONG;
use crate::baseline::figures;
use konform_spec::observation::{MachineFigures, Stats};

/// The objects that the program made and kept, and then what the machine spent.
pub fn render(stats: &Stats, machine: &MachineFigures) -> String {
    let mut text =
        format!("{STRONG}{:<16}{:>14}{:>14}{STRONG:#}\n", "objects", "allocated", "live");
    for (kind, allocated) in stats.allocated.iter() {
        text += &format!("{kind:<16}{:>14}{:>14}\n", grouped(allocated), grouped(stats.live[kind]));
    }
    text += &format!("\n{STRONG}machine{STRONG:#}\n");
    for (name, figure) in figures(machine) {
        text += &format!("{:<16}{:>14}\n", name.replace('_', " "), grouped(figure));
    }
    text
}

/// A number with commas between its thousands.
pub fn grouped(number: u64) -> String {
    match number / 1000 {
        0 => number.to_string(),
        thousands => format!("{},{:03}", grouped(thousands), number % 1000),
    }
}
