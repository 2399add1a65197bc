//! Simple expressions: constants, variables, and a few levels of primitives on those.
//!
//! They call no procedure and pay no tick, so nothing can observe their continuation, and an engine
//! may take their value without pushing a frame. The commonest are recognised ahead of time.

use super::{
    Address, ConstId, Constant, Expr, ExprId, ExprList, GlobalId, Id, LambdaId, Prim, Program,
};

/// How many levels of primitives a simple expression may have. An engine may recurse this deep.
const MOST_LEVELS: u32 = 8;

/// Whether an expression is simple, and in what way.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs, reason = "each shape's comment explains its fields")]
#[repr(u8)]
pub enum Shape {
    /// Not simple.
    Complex,
    /// A call, so not simple, but its operator and all its operands are.
    PlainCall,
    /// A constant.
    Const(ConstId),
    /// A variable.
    Local(Address),
    /// A procedure of the running one's `letrec`.
    Sibling { depth: u32, lambda: LambdaId },
    /// A top-level variable.
    Global(GlobalId),
    /// If `variable` holds a small integer, that plus `amount`, as in `-(n, 1)`.
    Plus { variable: Address, amount: i32 },
    /// If `variable` holds a small integer, whether it is from `least` to `most`, as in `(< n 2)`.
    Between { variable: Address, least: i64, most: i64 },
    /// A primitive of one variable, as in `car(l)`.
    OfVariable { prim: Prim, variable: Address },
    /// Any other primitive of simple operands, with this many levels.
    Prim { levels: u32 },
}

impl Shape {
    /// How many levels of primitives there are, or `None` if the expression is not simple.
    fn levels(self) -> Option<u32> {
        match self {
            Shape::Complex | Shape::PlainCall => None,
            Shape::Const(_) | Shape::Local(_) | Shape::Sibling { .. } | Shape::Global(_) => Some(0),
            Shape::Plus { .. } | Shape::Between { .. } | Shape::OfVariable { .. } => Some(1),
            Shape::Prim { levels } => Some(levels),
        }
    }
}

impl Program {
    /// The shape of every expression, each at its id's index.
    #[inline]
    pub fn shapes(&self) -> &[Shape] {
        &self.shapes
    }

    /// The shape of an expression whose parts already have theirs.
    pub(crate) fn find_shape(&self, expr: ExprId) -> Shape {
        match self[expr] {
            Expr::Const(constant) => Shape::Const(constant),
            Expr::Local(address) => Shape::Local(address),
            Expr::Sibling { depth, lambda } => Shape::Sibling { depth, lambda },
            Expr::Global(global) => Shape::Global(global),
            Expr::Call(parts) if self.levels(parts).is_some() => Shape::PlainCall,
            Expr::Prim { prim, operands } => match self.levels(operands) {
                Some(levels @ ..MOST_LEVELS) => {
                    self.common_shape(prim, operands).unwrap_or(Shape::Prim { levels: levels + 1 })
                }
                _ => Shape::Complex,
            },
            _ => Shape::Complex,
        }
    }

    fn levels(&self, operands: ExprList) -> Option<u32> {
        self.shapes[operands.range()]
            .iter()
            .try_fold(0, |most, shape| Some(shape.levels()?.max(most)))
    }

    fn common_shape(&self, prim: Prim, operands: ExprList) -> Option<Shape> {
        let (variable, constant) = match self.shapes[operands.range()] {
            [Shape::Local(variable)] => (variable, None),
            [Shape::Local(variable), Shape::Const(constant)] => {
                match &self.constants[constant.index()] {
                    Constant::Integer(n) => (variable, Some(i32::try_from(n).ok()?)),
                    _ => return None,
                }
            }
            _ => return None,
        };
        let plus = |amount| Shape::Plus { variable, amount };
        let between = |least, most| Shape::Between { variable, least, most };
        Some(match (prim, constant) {
            (Prim::Add, Some(n)) => plus(n),
            (Prim::Sub, Some(n)) => plus(n.checked_neg()?),
            (Prim::Add1, None) => plus(1),
            (Prim::Sub1, None) => plus(-1),
            (Prim::IsZero, None) => between(0, 0),
            (Prim::NumEq, Some(n)) => between(n.into(), n.into()),
            (Prim::Less, Some(n)) => between(i64::MIN, i64::from(n) - 1),
            (Prim::LessEq, Some(n)) => between(i64::MIN, n.into()),
            (Prim::Greater, Some(n)) => between(i64::from(n) + 1, i64::MAX),
            (Prim::GreaterEq, Some(n)) => between(n.into(), i64::MAX),
            (_, None) => Shape::OfVariable { prim, variable },
            (_, Some(_)) => return None,
        })
    }
}
