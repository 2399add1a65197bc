//! Keeps random Scheme programs to a subset. They are written in the whole language, from the rules
//! that the subset can say, and are then moved into it as a case is.

use crate::settings::Liberties;
use konform_spec::scheme::{Profile, is_unusual, translate};

/// Whether the rule that has this specimen can be used.
pub(crate) fn can_say(subset: &Profile, specimen: &str, liberties: Liberties) -> bool {
    // A procedure that is passed around may get any number of operands, and a program without
    // `define` may show only one value.
    let must_stand =
        !specimen.contains('(') || (specimen.starts_with("(define ") && !subset.has("define"));
    let fits = match must_stand {
        true => subset.holds(specimen),
        false => translate(subset, specimen, &[]).is_some_and(|text| subset.holds(&text)),
    };
    fits && (liberties.quirks || !is_unusual(subset, specimen))
}
