//! One row of a sheet, and what its cells mean.

use crate::person::{is_number, words};

/// A row's cells as they were saved, and as they are read.
#[derive(Clone, Default)]
pub(crate) struct Row {
    /// In the file, from 1.
    pub line: usize,
    pub saved: Vec<String>,
    cells: Vec<String>,
}

/// What people and programs write where there is no value.
const BLANKS: [&str; 7] = ["-", "–", "—", "--", "n/a", "#n/a", "null"];

/// What starts a row that sums up the others, without its accents.
const TOTALS: &str = "total|totals|totaal|totale|subtotal|grand total|sum|count|average|avg|mean|\
                      median|class average|points possible|summe|gesamt|anzahl|durchschnitt|\
                      mittelwert|somme|moyenne|suma|promedio";

impl Row {
    pub(super) fn new(line: usize, saved: Vec<String>) -> Row {
        Row { line, cells: saved.iter().map(|cell| tidy(cell)).collect(), saved }
    }

    /// A cell's text, or nothing if there is no such column.
    pub fn get(&self, column: Option<usize>) -> &str {
        column.and_then(|column| self.cells.get(column)).map_or("", String::as_str)
    }

    /// A cell as an id, which a spreadsheet may have taken for a number and formatted.
    pub fn id(&self, column: usize) -> String {
        let cell = self.get(Some(column));
        let whole = [".0", ".00", ",0", ",00"].iter().find_map(|it| cell.strip_suffix(it));
        let groups: Vec<&str> = whole.unwrap_or(cell).split([',', '.', ' ', '\'']).collect();
        let is_formatted = groups.iter().all(|group| is_number(group))
            && groups[1..].iter().all(|group| group.len() == 3 && groups[0].len() <= 3);
        if is_formatted { groups.concat() } else { cell.to_owned() }
    }

    pub fn cells(&self) -> impl Iterator<Item = &str> {
        self.cells.iter().map(String::as_str)
    }

    /// The cells that have something in them.
    pub fn filled(&self) -> impl Iterator<Item = &str> {
        self.cells().filter(|cell| !cell.is_empty())
    }

    pub(super) fn repeats(&self, other: &Row) -> bool {
        self.filled().eq(other.filled())
    }

    /// Whether it is a comment, as in `# left the course`, or a rule such as `=====`.
    pub(super) fn is_comment(&self) -> bool {
        self.get(Some(0)).starts_with("# ")
            || self
                .filled()
                .all(|cell| cell.starts_with("```") || !cell.contains(char::is_alphanumeric))
    }

    /// Whether it sums up other rows. A student called Mean has an id before that, another name,
    /// or an address.
    pub fn is_total(&self) -> bool {
        let has_letters = |cell: &&str| cell.contains(char::is_alphabetic);
        let mut texts = self.filled().filter(has_letters);
        let mut label = words(texts.next().unwrap_or_default());
        label.retain(|word| !is_number(word));
        let is_plain = label.first().is_some_and(|word| word == "total" || word == "totals");
        let label = label.join(" ");
        let is_alone =
            self.filled().next().is_some_and(|it| has_letters(&it)) && texts.next().is_none();
        !self.filled().any(|cell| cell.contains('@'))
            && (is_plain || TOTALS.split('|').any(|it| it == label) && is_alone)
    }
}

/// Without the spaces around it, the marks that keep it from being read as a number, and
/// characters that cannot be seen.
fn tidy(saved: &str) -> String {
    let text = konform_text::normalize(saved).replace(['\u{200b}', '\u{200e}', '\u{200f}'], "");
    let text = text.trim();
    let quoted = text.strip_prefix('=').unwrap_or(text).strip_prefix('"');
    let text =
        quoted.and_then(|it| it.strip_suffix('"')).filter(|it| !it.contains('"')).unwrap_or(text);
    let is_guarded =
        |rest: &&str| rest.starts_with(|it: char| it.is_ascii_digit() || "=+-@".contains(it));
    let text = text.strip_prefix('\'').filter(is_guarded).unwrap_or(text);
    if BLANKS.iter().any(|blank| blank.eq_ignore_ascii_case(text)) { "" } else { text }.to_owned()
}

/// A number as a spreadsheet writes it, with a decimal point or a decimal comma.
pub(crate) fn number(cell: &str) -> Option<f64> {
    let plain = cell.trim().replace(',', ".").replace(['−', '–'], "-");
    plain.parse().ok().filter(|number: &f64| number.abs() <= 1e6)
}
