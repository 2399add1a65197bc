//! Breaks the text of a datum into lines.

use super::read::{Datum, DatumKind};
use crate::limits::with_stack;

const WIDTH: usize = 80;

/// A datum's text, broken into lines if it is too wide to start at `column`.
pub fn laid_out(datum: &Datum, column: usize) -> String {
    let flat = datum.to_string();
    let DatumKind::List(items) = &datum.kind else { return flat };
    let [head, first, rest @ ..] = &items[..] else { return flat };
    if column + flat.len() <= WIDTH || !flat.starts_with('(') {
        return flat;
    }
    let below = |items: &[Datum], column| -> String {
        items.iter().map(|item| format!("\n{:column$}{}", "", laid_out(item, column))).collect()
    };
    with_stack(|| match head.as_symbol() {
        Some(word) if column + word.len() < WIDTH / 2 => {
            format!(
                "({word} {}{})",
                laid_out(first, column + word.len() + 2),
                below(rest, column + 2)
            )
        }
        _ => {
            format!("({}{})", laid_out(head, column + 1), below(&items[1..], column + 1))
        }
    })
}
