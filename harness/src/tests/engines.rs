//! The harness is given an engine that is wrong in one way, and must say which engine and how.

use crate::Case;
use crate::Harness;
use crate::engine::{Cont, Engine, ExprId, Register, Runtime, Stop, Value};
use konform_check::plan::Matrix;
use konform_check::plan::Plan;
use konform_files::bless::{Blessing, bless};
use konform_reports::check::CaseResult;
use konform_reports::check::{Problem, Standard};
use konform_spec::core::Prim;
use pretty_assertions::assert_eq;

/// `register`, but for one fault.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Wrong {
    Value,
    Output,
    Counts,
    Panic,
}

impl Engine for Wrong {
    fn name(&self) -> &'static str {
        "wrong"
    }

    fn start(&self, rt: &mut Runtime, form: ExprId) -> Cont {
        match self {
            Wrong::Output => assert!(rt.unary(form, Prim::Print, Value::int32(8)).is_ok()),
            Wrong::Counts => drop(rt.heap.new_cell(Value::int32(0))),
            Wrong::Panic if rt.program.forms.len() == 1 => panic!("no rule for this form"),
            Wrong::Panic | Wrong::Value => {}
        }
        Register.start(rt, form)
    }

    fn resume(&self, rt: &mut Runtime, cont: Cont, value: Value) -> Result<(), Stop> {
        Register.resume(rt, cont, value)?;
        if *self == Wrong::Value {
            rt.finish(Value::int32(6));
        }
        Ok(())
    }
}

/// Checks a case with no expectation, so that only the other engines can show the fault.
#[track_caller]
fn reported(fault: Wrong, says: &str) -> CaseResult {
    let case = Case::from_text("a.eopl", "-(7, 2)").unwrap();
    let result = Harness::new().with_engine(fault).check(&case, Matrix::new());
    let report = result.to_string();
    assert!(!result.passed());
    for part in
        [says, "ok  register", "bad wrong", "$ konform run a.eopl --engine wrong --gc copying"]
    {
        assert!(report.contains(part), "no {part:?} in\n{report}");
    }
    result
}

#[test]
fn a_wrong_value_is_reported() {
    let result = reported(Wrong::Value, "- => 5\n    + => 6\n");
    assert_eq!(
        result.problems,
        [Problem::Transcript { outcome: 1, against: Standard::Outcome(0) }]
    );
}

#[test]
fn wrong_output_is_reported() {
    reported(Wrong::Output, "+ 8\n      => 5\n");
}

#[test]
fn wrong_heap_counts_are_reported() {
    reported(Wrong::Counts, "allocated cells: 1, not 0");
}

#[test]
fn a_panic_fails_its_own_case_and_no_other() {
    reported(Wrong::Panic, "no rule for this form");
    let harness = Harness::new().with_engine(Wrong::Panic);
    let plan = Plan::new(harness.engines(), Matrix::new());
    let passes = |text| plan.check(&Case::from_text("a.plcc", text).unwrap().0).passed();
    assert_eq!(["1 2", "1", "1 2"].map(passes), [true, false, true]);
}

#[test]
fn an_expectation_outweighs_the_majority() {
    let case = Case::from_text("a.eopl", "-(7, 2)\n% expect: => 6").unwrap();
    let report = Harness::new().with_engine(Wrong::Value).check(&case, Matrix::new()).to_string();
    assert!(report.contains("ok  wrong") && report.contains("bad register"), "{report}");
}

#[test]
fn bless_refuses_where_the_engines_disagree() {
    let file = tempfile::Builder::new().suffix(".eopl").tempfile().unwrap();
    std::fs::write(&file, "1").unwrap();
    let harness = Harness::new().with_engine(Wrong::Counts);
    let (_, blessing) = bless(file.path(), &Plan::new(harness.engines(), Matrix::new())).unwrap();
    assert!(matches!(blessing, Blessing::Refused(_)));
    assert_eq!(std::fs::read_to_string(&file).unwrap(), "1");
}

#[test]
fn an_engine_from_before_vm_may_keep_that_name() {
    struct Own;
    impl Engine for Own {
        fn name(&self) -> &'static str {
            "vm"
        }
        fn start(&self, rt: &mut Runtime, form: ExprId) -> Cont {
            Register.start(rt, form)
        }
        fn resume(&self, rt: &mut Runtime, cont: Cont, value: Value) -> Result<(), Stop> {
            Register.resume(rt, cont, value)
        }
    }
    assert_eq!(Harness::new().fastest_engine().name(), "vm");
    let harness = Harness::new().with_engine(Own);
    assert!(harness.engine("vm").unwrap().frame_reader().is_none());
    assert_eq!((harness.engines().len(), harness.fastest_engine().name()), (5, "register"));
}
