//! Tells which forms a fault belongs to.
//!
//! Every program has an `if` and a call, and many need a `let`. So a form is blamed only for what
//! its program has of a fault beyond the bare loop's share and those of the other forms in it.

use crate::programs::Part;
use crate::trial::Weight;
use std::collections::BTreeMap;

/// `shown` has each part with the fault's weight in its trial, in the order of the table of parts.
pub fn forms<'a>(bare: Option<Weight>, shown: &[(&'a Part, Weight)]) -> Vec<&'a str> {
    let measures: [fn(Weight) -> i64; 2] = [|it| it.piles_up, |it| it.happens];
    for measure in measures {
        let mut shares: BTreeMap<&str, i64> = BTreeMap::new();
        for (part, weight) in shown {
            let others: i64 = part.uses().filter_map(|form| shares.get(form)).sum();
            let own = measure(*weight) - bare.map_or(0, measure) - others;
            if own > shares.get(&*part.form).copied().unwrap_or_default() {
                shares.insert(&part.form, own);
            }
        }
        if !shares.is_empty() {
            return shares.into_keys().collect();
        }
    }
    // It happens once in a program, as at a definition.
    shown.first().filter(|_| bare.is_none()).map(|(part, _)| &*part.form).into_iter().collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn blamed(bare: i64, [of_let, of_zero, of_if]: [i64; 3]) -> Vec<String> {
        let parts = [("let", "", ""), ("zero?", "", "let"), ("if", "", "zero?")].map(Part::from);
        let weight = |piles_up| Weight { piles_up, happens: piles_up };
        let shown: Vec<_> = parts.iter().zip([of_let, of_zero, of_if].map(weight)).collect();
        forms(Some(weight(bare)), &shown).into_iter().map(String::from).collect()
    }

    #[test]
    fn a_form_is_not_blamed_for_those_that_its_program_needs() {
        assert_eq!(blamed(0, [1, 1, 0]), ["let"]);
        assert_eq!(blamed(0, [0, 1, 1]), ["zero?"]);
        assert_eq!(blamed(1, [1, 1, 2]), ["if"]);
    }

    #[test]
    fn a_fault_that_several_forms_share_is_blamed_on_each() {
        assert_eq!(blamed(1, [2, 3, 3]), ["if", "let", "zero?"]);
    }
}
