//! The parts of a course's own forms.
//!
//! In a part's text such a form is a call of a variable that stands for it. Its other holes get
//! plain values, and the first choice under which konform's own engine goes round the loop is kept.

use super::{CALL, Part, SIZES, Writer};
use konform_register::Register;
use konform_runtime::{Options, run};
use konform_spec::eopl::ast::{Expr, Kind};
use konform_spec::eopl::{HoleType, Type, Typing};

const STAND_IN: &str = "own-form-";
/// For a hole whose type says nothing. `l`, `g`, `r` and `p` are among the table's given variables.
const VALUES: [&str; 8] = ["1", "0", "zero?(0)", "zero?(1)", "l", "g", "r", "p"];
const MOST_CHOICES: usize = 200;
const MOST_STEPS: u64 = 100_000;

/// Puts each form in the place of what stands for it.
pub(super) fn put_in(typings: &[Typing], expr: &mut Expr) {
    expr.children_mut().into_iter().for_each(|it| put_in(typings, it));
    if let Kind::Call { operator, operands } = &mut *expr.kind
        && let Kind::Variable(name) = &*operator.kind
        && let Some(typing) =
            name.text.strip_prefix(STAND_IN).and_then(|it| typings.get(it.parse::<usize>().ok()?))
    {
        *expr.kind = Kind::Derived(typing.instance(std::mem::take(operands)));
    }
}

fn use_of(typing: usize, fillers: &[String]) -> String {
    format!("({STAND_IN}{typing} {})", fillers.join(" "))
}

impl Writer<'_> {
    pub(super) fn own_parts(&self) -> Vec<Part> {
        let mut parts = Vec::new();
        for (at, typing) in self.typings.iter().enumerate() {
            let values: Vec<Vec<String>> =
                typing.parts.iter().map(|it| self.values(it, 2)).collect();
            let holes =
                (0..values.len()).filter(|&it| matches!(typing.parts[it].1, HoleType::Expr(_)));
            parts.extend(holes.filter_map(|hole| {
                let mut parts = choices(&values).map(|mut fillers| {
                    fillers[hole] = format!("let u = {CALL} in {}", fillers[hole]);
                    let text = format!("let t = {} in 1", use_of(at, &fillers));
                    Part { form: typing.form.name().into(), text, uses: "let let" }
                });
                parts.find(|part| self.goes_round(part))
            }));
        }
        parts
    }

    /// What may fill a hole. A value of the course's own is made by forms nested `depth` deep.
    fn values(&self, (of, role): &(Type, HoleType), depth: usize) -> Vec<String> {
        let plain = |values: &[&str]| values.iter().map(|&it| it.to_owned()).collect();
        match (role, of) {
            (HoleType::Binder, _) => plain(&["a", "b"]),
            (HoleType::Variable, _) => plain(&["w"]),
            (_, Type::Range(range)) => vec![range.start().to_string(), range.end().to_string()],
            (HoleType::Number, _) => plain(&VALUES[..2]),
            (_, Type::Known(name)) if name == "int" => plain(&VALUES[..2]),
            (_, Type::Known(name)) if name == "bool" => plain(&VALUES[2..4]),
            (_, Type::Known(_)) => plain(&VALUES),
            (_, Type::Own(_)) => {
                let makers =
                    self.typings.iter().enumerate().filter(|(_, it)| it.gives == *of && depth > 0);
                let made = makers.filter_map(|(at, typing)| {
                    let first = |hole| self.values(hole, depth - 1).into_iter().next();
                    Some(use_of(at, &typing.parts.iter().map(first).collect::<Option<Vec<_>>>()?))
                });
                made.collect()
            }
        }
    }

    /// Whether the loop through `part` gives 1, and takes longer at the larger size.
    pub(super) fn goes_round(&self, part: &Part) -> bool {
        let steps = |size| {
            let text = self.program(self.frames.first()?, Some(part), size)?;
            let options = Options { steps: Some(MOST_STEPS), ..Options::default() };
            let seen = run(&self.language.lower(&text), &Register, &options);
            seen.transcript.last().is_some_and(|it| *it == "=> 1").then_some(seen.machine.steps)
        };
        steps(SIZES[0]).is_some_and(|few| steps(SIZES[1]) > Some(few))
    }
}

/// The first ways to take one from each list.
fn choices(lists: &[Vec<String>]) -> impl Iterator<Item = Vec<String>> {
    let count = lists.iter().fold(1, |count: usize, list| count.saturating_mul(list.len()));
    (0..count.min(MOST_CHOICES)).map(move |mut number| {
        let pick = |list: &Vec<String>| {
            let at = number % list.len();
            number /= list.len();
            list[at].clone()
        };
        lists.iter().map(pick).collect()
    })
}
