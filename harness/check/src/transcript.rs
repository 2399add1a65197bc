//! When two transcripts count as the same.

use konform_spec::observation::LimitKind;
use konform_spec::transcript::Line;
use konform_text::is_non_breaking_space;

/// Whether `actual` is what a case's `expect` lines ask for. A bare `=> error` matches any error.
pub fn meets(expected: &[Line], actual: &[Line]) -> bool {
    matches(expected, actual, line_meets)
}

/// Whether one line is what was asked for in its place.
pub fn line_meets(expected: &Line, actual: &Line) -> bool {
    same_line(expected, actual) || (*expected == Line::ANY_ERROR && actual.is_error())
}

/// Whether two runs showed the same thing.
pub fn agree(one: &[Line], other: &[Line]) -> bool {
    matches(one, other, |one, other| one == other || characters(one).eq(characters(other)))
}

/// The limit that a transcript ends at, and the output before it.
pub fn split_limit(transcript: &[Line]) -> Option<(LimitKind, &[Line])> {
    let (last, output) = transcript.split_last()?;
    Some((last.limit()?, output))
}

/// Engines reach a limit at different points, so there one output need only start the other.
fn matches(one: &[Line], other: &[Line], same: impl Fn(&Line, &Line) -> bool) -> bool {
    let all_same = |one: &[Line], other: &[Line]| one.iter().zip(other).all(|(a, b)| same(a, b));
    let (Some((kind, one)), Some((other_kind, other))) = (split_limit(one), split_limit(other))
    else {
        return one.len() == other.len() && all_same(one, other);
    };
    let Some(last) = one.len().min(other.len()).checked_sub(1) else { return kind == other_kind };
    // Only an output's very last line can have been cut short.
    let is_cut = |short: &[Line], long: &[Line]| {
        let mut whole = characters(&long[last]);
        short.len() == last + 1 && characters(&short[last]).all(|it| whole.next() == Some(it))
    };
    kind == other_kind
        && all_same(&one[..last], other)
        && (same(&one[last], &other[last]) || is_cut(one, other) || is_cut(other, one))
}

/// Whether two lines read alike. Reading a case turns its non-breaking spaces into plain ones, so
/// those must match.
pub fn same_line(expected: &Line, actual: &Line) -> bool {
    let plain = |c| if is_non_breaking_space(c) { ' ' } else { c };
    expected == actual || characters(expected).map(plain).eq(characters(actual).map(plain))
}

/// What is printed of a line, without white space at its end.
fn characters(line: &Line) -> impl Iterator<Item = char> {
    let (start, rest) = line.parts();
    let rest = rest.trim_end();
    (if rest.is_empty() { start.trim_end() } else { start }).chars().chain(rest.chars())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_expectation_is_met_by_just_these() {
        let lines = |text: &str| text.split('|').map(Line::parse).collect::<Vec<_>>();
        for (expected, actual, met) in [
            ("1|=> 2", "1 \t|=> 2", true),
            ("1|=> 2", " 1|=> 2", false),
            ("1", "1|=> 2", false),
            ("1|=> 2", "1", false),
            ("=> error", "=> error type", true),
            ("=> error", "=> limit steps", false),
            ("=> error arity", "=> error type", false),
            ("=> limit heap", "=> limit steps", false),
            ("=> limit heap", "1|=> limit heap", true),
            ("1|2|=> limit steps", "1|2|3|=> limit steps", true),
            ("1|234|5|=> limit steps", "1|23|=> limit steps", true),
            ("1|23|5|=> limit steps", "1|234|=> limit steps", false),
            ("1|2|=> limit steps", "1|3|=> limit steps", false),
            ("0|2|=> limit steps", "1|2|=> limit steps", false),
            ("1|=> limit steps", "1|=> 2", false),
        ] {
            assert_eq!(meets(&lines(expected), &lines(actual)), met, "{expected} and {actual}");
        }
    }
}
