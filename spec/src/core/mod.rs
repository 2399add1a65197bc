//! The core: the one small language that every engine runs.
//!
//! Lowering has already settled whatever differs between surface languages. It has resolved each
//! name, given a cell to each variable that needs one, fixed what each closure captures, and put a
//! tick wherever the language counts time.

mod expr;
mod ids;
mod outline;
mod prim;
mod program;
mod scheme_prim;

pub use expr::{Address, Expr, GroupKind, Label};
pub(crate) use ids::ids;
pub use ids::{ConstId, ExprId, ExprList, GlobalId, HandlerId, Id, LambdaId, Run, Symbol};
pub use outline::Part;
pub use prim::{Int32Op, Prim, Side, Truth};
pub(crate) use program::Notes;
pub use program::{AfterError, Constant, Handler, Lambda, LambdaRole, Notation, Program, Symbols};
pub use scheme_prim::{
    AnyPrim, BytesPrim, CharPrim, ErrorPrim, ListPrim, NumberPrim, OutputPrim, PathPrim, RealPrim,
    RecordPrim, SchemePrim, StringPrim, VectorPrim,
};
