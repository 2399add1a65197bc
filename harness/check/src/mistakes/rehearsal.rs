//! Asks whether diagnosis can tell some mistakes from all the others, without starting a process.

use super::Diagnostician;
use super::probe::{Prediction, Probe};
use crate::answer::{self, Extra};
use crate::case::Case;
use crate::fair::Slices;
use crate::host::NoFiles;
use crate::location::Location;
use konform_faulty::Mistake;
use konform_process::{Ending, Output};
use konform_spec::transcript::texts;
use std::sync::LazyLock;

static CORPUS: LazyLock<Vec<Case>> = LazyLock::new(|| {
    let locations = Location::builtins("");
    let cases = locations.iter().flat_map(|location| Case::read(&NoFiles, location, None));
    let is_asked = |case: &Case| answer::is_asked(case, &[Extra::Quirks]);
    cases.filter(|case| !case.directives.expect.is_empty() && is_asked(case)).collect()
});

static DIAGNOSTICIAN: LazyLock<Diagnostician> =
    LazyLock::new(|| Diagnostician::new(&*CORPUS, &konform_register::Register));

/// The names given to an interpreter that answers the built-in corpus as these mistakes do.
pub fn rehearse(mistakes: &[Mistake]) -> Vec<String> {
    let answer = |probe: &Probe| {
        let stdout = match probe.predict(mistakes) {
            Prediction::Wrong(lines) => texts(&lines).join("\n"),
            Prediction::Right | Prediction::Unknown => {
                texts(&probe.case.directives.expect).join("\n")
            }
        };
        let output = Output { stdout, stderr: String::new(), ending: Ending::Exited(0) };
        answer::result(probe.case, output.into(), &[])
    };
    let results: Vec<_> = DIAGNOSTICIAN.probes.iter().map(answer).collect();
    DIAGNOSTICIAN
        .explain(&results, Slices::Passed)
        .diagnoses
        .into_iter()
        .map(|it| it.mistake.name)
        .collect()
}
