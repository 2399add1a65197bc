//! One test for each file of the corpus: every engine by every collector, and stress if it is small.

use konform::{Case, Harness, Matrix};
use std::path::Path;

fn case(path: &Path) -> datatest_stable::Result<()> {
    let case = Case::load(path).unwrap_or_else(|error| panic!("{error:#}"));
    let warnings: Vec<&str> = case.warnings().collect();
    assert!(warnings.is_empty(), "{}", warnings.join("\n"));
    let result = Harness::new().check(&case, Matrix::new().all_collectors().with_stress());
    assert!(result.passed(), "{result}");
    Ok(())
}

datatest_stable::harness! {
    { test = case, root = "../cases", pattern = r"(?i)\.(eopl|plcc|scm|heap)$" },
}
