//! The interface between an engine and everything else.

use crate::{FrameReader, Ref, Runtime, Stop, Value, word_types};
use konform_spec::core::ExprId;

/// One way of running the core.
///
/// An engine keeps nothing of a run between calls. All that a thread has left to do is in the heap, behind
/// its [`Cont`], so the heap limit bounds it and a machine can be copied between any two turns.
pub trait Engine: Sync {
    /// The name that `--engine` takes.
    fn name(&self) -> &'static str;

    /// A continuation that ignores its value, evaluates `form`, and then calls [`Runtime::finish`].
    fn start(&self, rt: &mut Runtime, form: ExprId) -> Cont;

    /// Gives `value` to `cont`, and runs until the thread has ended or is back with the scheduler.
    fn resume(&self, rt: &mut Runtime, cont: Cont, value: Value) -> Result<(), Stop>;

    /// Whether a pending call keeps every variable in its scope, and not only those that it has
    /// still to use. The rule `space.pending` allows either.
    fn keeps_dead_variables(&self) -> bool {
        true
    }

    /// How a trace reads its continuations, if it [records](Runtime::record) its states at all.
    fn frame_reader(&self) -> Option<FrameReader> {
        None
    }
}

word_types! {
    /// A continuation, in whatever form its engine keeps it. The runtime only stores it.
    pub struct Cont;
}

impl<T> From<Ref<T>> for Cont {
    #[inline]
    fn from(record: Ref<T>) -> Cont {
        Cont(crate::Field::to_word(record))
    }
}

impl<T> From<Cont> for Ref<T> {
    #[inline]
    fn from(cont: Cont) -> Ref<T> {
        crate::Field::from_word(cont.0)
    }
}
