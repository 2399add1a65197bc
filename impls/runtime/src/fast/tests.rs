//! Holds every shortcut against the general definition of its primitive.

use super::shortcut;
use crate::print::Style;
use crate::{Options, Runtime, Value};
use konform_spec::core::{Expr, Prim, SchemePrim};
use konform_spec::language::Language;

const OPERANDS: &str = r#"'(0 1 7 -2 4611686018427387903 -4611686018427387904 4611686018427387904
    2.5 -0.0 +nan.0 1/2 #\a #\Z #\7 #\é #\space #f b () (1 2.5 b) (1 2.5 c) (7 . 7) ((b . 1) ("ab" . 2))
    ((7 . 1) 2) "" "ab" "b" #(7) #(7 (b)) #u8(7))"#;

#[test]
fn a_shortcut_gives_and_makes_what_its_primitive_does() {
    use Prim::*;
    let program = Language::builtin("scheme").unwrap().lower(OPERANDS);
    let (site, rt) = (program.forms[0], &mut Runtime::new(&program, &Options::default()));
    let Expr::Const(list) = program[site] else { panic!("it is quoted") };
    let (mut operands, _) = rt.chain(rt.constant(list)).unwrap();
    // Copies, which are equal to the constants without being the same objects.
    for original in operands.clone() {
        operands.extend(rt.heap.as_float(original).map(|float| rt.heap.new_float(float)));
        let (items, end) = rt.chain(original).unwrap();
        operands.extend((!items.is_empty()).then(|| rt.heap.new_list(&items, end)));
    }
    let shared = [
        Add,
        Sub,
        Mul,
        Add1,
        Sub1,
        IsZero,
        NumEq,
        Less,
        LessEq,
        Greater,
        GreaterEq,
        Not,
        Eq,
        Cons,
        List,
        Car,
        Cdr,
        IsNull,
        IsPair,
        Values,
        Callable,
        RequireProc,
        IsThunk,
    ];
    let scheme = SchemePrim::ALL.iter().filter(|prim| !matches!(prim, SchemePrim::Error(_)));
    let mut settled = 0;
    for prim in shared.into_iter().chain(scheme.map(|&prim| Scheme(prim))) {
        for (count, apply) in (0..=2).filter_map(|count| Some((count, shortcut(prim, count)?))) {
            for (&a, &b) in operands.iter().flat_map(|a| operands.iter().map(move |b| (a, b))) {
                while !rt.heap.has_room(64) {
                    rt.heap.new_cell(a);
                }
                let start = rt.heap.allocated;
                let Some(quick) = apply(rt, a, b) else {
                    assert_eq!(rt.heap.allocated, start);
                    continue;
                };
                let made = std::mem::replace(&mut rt.heap.allocated, start);
                let general = rt.primitive(site, prim, &[a, b][..count]).ok();
                let mut shown = |value: Value| rt.show(value, Style::Write, 1000).unwrap();
                let call = (prim, count, shown(a), shown(b));
                assert_eq!(Some(shown(quick)), general.map(shown), "{call:?}");
                assert_eq!(made, rt.heap.allocated, "{call:?}");
                settled += 1;
            }
        }
    }
    assert!(settled > 10_000);
}
