//! Asks whether diagnosis can tell some mistakes from all the others, without starting a process.

use super::Diagnostician;
use super::probe::{Prediction, Probe};
use crate::Case;
use crate::location::Location;
use crate::outside::cases::{self, Extra};
use crate::sandbox::{Ending, Output};
use konform_faulty::Mistake;
use std::sync::LazyLock;

static CORPUS: LazyLock<Vec<Case>> = LazyLock::new(|| {
    let locations = Location::find_cases(&[]).expect("the corpus is built in");
    let cases = locations.iter().flat_map(|location| Case::read(location, None));
    let is_asked = |case: &Case| cases::is_asked(case, &[Extra::Quirks]);
    cases.filter(|case| !case.directives.expect.is_empty() && is_asked(case)).collect()
});

static DIAGNOSTICIAN: LazyLock<Diagnostician> =
    LazyLock::new(|| Diagnostician::new(&*CORPUS, &konform_register::Register));

/// The names given to an interpreter that answers the built-in corpus as these mistakes do.
pub fn rehearse(mistakes: &[Mistake]) -> Vec<String> {
    let answer = |probe: &Probe| {
        let stdout = match probe.predict(mistakes) {
            Prediction::Wrong(lines) => lines.join("\n"),
            Prediction::Right | Prediction::Unknown => probe.case.directives.expect.join("\n"),
        };
        let output = Output { stdout, stderr: String::new(), ending: Ending::Exited(0) };
        cases::result(probe.case, output.into(), &[])
    };
    let results: Vec<_> = DIAGNOSTICIAN.probes.iter().map(answer).collect();
    DIAGNOSTICIAN.diagnose(&results).into_iter().map(|it| it.mistake.name).collect()
}
