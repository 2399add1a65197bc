//! What konform's engines share: values, the heap, primitives, printing and the scheduler's queues.
//!
//! Nothing here evaluates an expression. An [`Engine`] does that, with a [`Runtime`] at hand, and a
//! [`Machine`] takes an engine through a program's forms and threads.
//!
//! This crate is a part of `konform`, which has the public interface.

mod branch;
mod call;
mod collect;
mod engine;
mod env;
pub mod fast;
mod heap;
mod image;
mod machine;
mod objects;
mod options;
mod primitives;
mod print;
mod record;
mod runtime;
mod scheduler;
mod session;
mod stop;
mod store;
mod trace;
mod transcript;
mod value;

pub use branch::{Branch, Key, Move, PartId, Parts, Reduction, Shortcuts, Sketch, Watch};
pub use call::Callee;
pub use collect::{Collector, Event, OutOfMemory};
pub use engine::{Cont, Engine};
pub use env::{Closure, Env};
pub use heap::{Collection, Heap, Word};
pub use image::{CollectedImage, collect_image, run_image};
pub use machine::{Machine, Progress, replay, run};
pub use options::{Monitor, Options};
pub use record::{Field, Record, Ref};
pub use runtime::Runtime;
pub use scheduler::{Group, Member, Schedule, ScheduleError, ThreadId, TickCount, Turn};
pub use session::{Ending, Session};
pub use stop::Stop;
pub use trace::{
    Focus, FrameReader, Instruction, Pending, Report, TraceError, Tracing, View, narrate, trace,
    trace_image,
};
pub use value::Value;
