//! How a trace writes this engine's states: as the `(S, e)` of the specification.

use crate::{Form, Frame, List, State, Term};
use konform_runtime::{Cont, Field, Focus, Pending, Report, Runtime, Stop, View};
use konform_spec::show::{DEEPEST, Sketch};
use std::rc::Rc;

/// Records a state, if the run is traced.
#[cold]
pub(crate) fn state(rt: &Runtime, State { stack, term }: State) -> Result<(), Stop> {
    rt.record(|view| {
        let focus = Focus::Term(sketch(view, term, DEEPEST), term.to_word());
        Report::new("({stack},\n{focus})", focus, stack)
    })
}

pub(crate) fn frame(view: &mut View, cont: Cont) -> Pending {
    let heap = &view.rt.heap;
    let (work, below) = match heap.load(cont.into()) {
        Frame::Empty | Frame::Member { .. } => return Pending::end("ε"),
        Frame::Operands { site, done, todo, body, below } => {
            let mut parts: Vec<Sketch> = done.iter(heap).map(|value| view.value(value)).collect();
            parts.reverse();
            parts.push(Sketch::Hole);
            parts.extend(todo.iter(heap).chain(body).map(|term| sketch(view, term, DEEPEST)));
            (Sketch::Form(site, parts.into()), below)
        }
        Frame::If { then, otherwise, below } => {
            (Sketch::If(Rc::new([then, otherwise].map(|term| sketch(view, term, DEEPEST)))), below)
        }
        Frame::Seq { next, later, below } => (Sketch::Seq(all(view, Some(next), later)), below),
        Frame::Try { handlers, bodies, below } => {
            (Sketch::Try(handlers, all(view, None, bodies)), below)
        }
        Frame::Tick { count, below } => (Sketch::Ticks(count), below),
        Frame::Wait { site, below } => (view.operands(site, []), below),
        Frame::Group { site, results, body, below } => {
            let mut parts: Vec<Sketch> = results.iter(heap).map(|it| view.value(it)).collect();
            parts.reverse();
            parts.resize(view.rt.program.parts(site).len() - 1, Sketch::Hole);
            parts.push(sketch(view, body, DEEPEST));
            (Sketch::Form(site, parts.into()), below)
        }
        Frame::Start { .. } => unreachable!("a thread leaves this frame when it wakes"),
    };
    Pending::new("", work, below)
}

fn all(view: &mut View, first: Option<Term>, rest: List<Term>) -> Rc<[Sketch]> {
    let terms = first.into_iter().chain(rest.iter(&view.rt.heap));
    terms.map(|term| sketch(view, term, DEEPEST)).collect()
}

/// A term, down to `depth` levels of the forms that substitution has rebuilt.
fn sketch(view: &mut View, term: Term, depth: usize) -> Sketch {
    let rt = view.rt;
    match term {
        Term::Value(value) => view.value(value),
        Term::Form(Form::Text(expr)) => Sketch::Text(expr),
        Term::Form(_) if depth == 0 => Sketch::Elided,
        Term::Form(form) => {
            let site = form.site(&rt.heap);
            let parts = (0..rt.program.parts(site).len()).map(|index| form.part(rt, index));
            Sketch::Form(site, parts.map(|part| sketch(view, part, depth - 1)).collect())
        }
    }
}
