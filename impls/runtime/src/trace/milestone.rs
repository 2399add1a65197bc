//! Finds the steps that all engines share, at which their traces can be laid side by side.

use super::Focus;
use konform_spec::core::{Expr, Program};
use konform_spec::show::Sketch;
use konform_spec::trace::Milestone;

/// What the step from a state does. `active` is the expression in hand or, if that `is_value`, the
/// work of the top frame, of which the end of a thread has none.
pub(super) fn of(
    program: &Program,
    focus: &Focus,
    is_value: bool,
    active: Option<&Sketch>,
) -> Option<Milestone> {
    let Some(active) = active else { return Some(Milestone::End) };
    let is_ready = |index| match active.part(program, index) {
        Sketch::Hole | Sketch::Value(_) => true,
        Sketch::Text(expr) => {
            matches!(focus, Focus::Term(..)) && matches!(program[expr], Expr::Const(_))
        }
        _ => false,
    };
    let (milestone, operands) = match *active {
        Sketch::If(_) => return Some(Milestone::Branch),
        Sketch::Ticks(_) => return Some(Milestone::Tick),
        // A frame with no hole holds a thread that has not begun.
        Sketch::Text(_) if is_value => return None,
        _ => match program[active.site()?] {
            Expr::Call(operands) => (Milestone::Call, operands),
            Expr::Prim { operands, .. } => (Milestone::Primitive, operands),
            Expr::Let { inits, .. } => (Milestone::Binding, inits),
            Expr::ThrowCc(operands) => (Milestone::Throw, operands),
            Expr::Group { .. } if is_value => return Some(Milestone::Binding),
            Expr::Wait(_) if is_value => return Some(Milestone::Scheduling),
            Expr::Spawn { .. } | Expr::Yield | Expr::Group { .. } => {
                return Some(Milestone::Scheduling);
            }
            _ => return None,
        },
    };
    (0..operands.len()).all(is_ready).then_some(milestone)
}
