//! Compiles calls, and the procedures that need none: small ones, and loops.

use super::assembler::Mark;
use super::{Compiler, Destination, Variable};
use crate::instruction::{Link, Move, Op, Pc, Slot, Source};
use konform_spec::core::{Expr, ExprId, ExprList, LambdaId, LambdaRole};
use konform_spec::diagnostic::Span;

/// The most operands for which a tail call looks for the fewest moves.
const MOST_SHUFFLED: usize = 16;

/// How many expressions are looked at to learn that an operand does not read a slot.
const MOST_SEARCHED: usize = 64;

/// A procedure that runs in the frame of the one that made it. A call of it is a jump.
pub(super) struct Loop {
    pub lambda: LambdaId,
    head: Mark,
    /// The slot of its first parameter.
    first: Slot,
    /// The other slots that it reads.
    needs: Vec<Slot>,
    /// Where it goes on when it ends, unless it returns, and the slot that its value goes in.
    exit: Option<(Mark, Slot)>,
}

impl Compiler<'_, '_> {
    pub(super) fn call(&mut self, parts: ExprList, destination: Destination) {
        let (operator, operands) = parts.split_first().expect("a call has an operator");
        if let Some(Variable::Loop(index)) = self.variable(operator) {
            return self.next_round(index, operands);
        }
        let global = match self.program[operator] {
            Expr::Global(global) => self.known.procedure(global, self.position),
            _ => None,
        };
        let known = global.or(self.lambda(operator)).filter(|&it| self.fits(it, operands.len()));
        let global = global.and(known);
        if let Some(lambda) = global.filter(|&lambda| self.known.is_small(lambda)) {
            let variables = self.values(operands);
            self.bind([]);
            self.bind(variables);
            return self.expr(self.program[lambda].body, destination);
        }

        // A top-level procedure has captured nothing, so it does without its closure.
        let (passed, first) =
            if global.is_some() { (operands, Slot::FIRST) } else { (parts, Slot::CLOSURE) };
        let (target, count) = (known.map(|it| self.entry(it).unlinked()), operands.len() as u32);
        if let Destination::Return = destination {
            let moves = self.pass_in_place(passed, first, known.is_some() && global.is_none());
            self.transfer(moves, first, passed.len(), |last, _| match target {
                Some(target) => Op::Enter { last, target },
                None => Op::TailCall { last, count },
            });
            return self.out.end();
        }
        let base = self.top;
        let first = self.claim(first.index()) + first.index();
        let moves = self.pass_on_top(passed, known.is_some() && global.is_none());
        self.transfer(moves, first, passed.len(), |last, pc| match target {
            Some(target) => Op::CallKnown { last, link: Link { base, pc }, target },
            None => Op::Call { last, link: Link { base, pc }, count },
        });
        self.wait(base);
        self.deliver(Source::Slot(base), destination);
    }

    /// Whether a call from here can skip the runtime's checks. Those also note where the program
    /// has called the library.
    fn fits(&self, lambda: LambdaId, count: usize) -> bool {
        let lambda = &self.program[lambda];
        let is_noted =
            lambda.role == LambdaRole::Library && self.program.span(self.site) != Span::LIBRARY;
        !self.is_plain && !lambda.variadic && lambda.params.len() == count && !is_noted
    }

    /// Compiles a `letrec` whose one procedure is a loop.
    pub(super) fn inline_loop(
        &mut self,
        lambda: LambdaId,
        captures: ExprList,
        body: ExprId,
        destination: Destination,
    ) {
        if let Destination::Test(..) = destination {
            return self.computed(destination, |this, to| {
                this.scoped(|this| this.inline_loop(lambda, captures, body, Destination::Slot(to)));
            });
        }
        self.emit(Op::CountClosure, []);
        let mut needs = Vec::new();
        let captured: Vec<Variable> =
            captures.iter().map(|it| self.hoist(it, &mut needs)).collect();
        needs.sort();
        needs.dedup();
        let (head, end, params) =
            (self.out.mark(), self.out.mark(), self.program[lambda].params.len());
        let exit = match destination {
            Destination::Return => None,
            Destination::Slot(to) => Some((end, to)),
            _ => Some((end, Slot::RETURN)),
        };
        let (first, name) = (self.claim(params), Variable::Loop(self.loops.len()));
        self.loops.push(Loop { lambda, head, first, needs, exit });
        self.scoped(|this| {
            this.bind([name]);
            this.expr(body, destination);
        });
        self.jump(end);

        self.out.place(head);
        self.wait(Slot::RETURN);
        self.top = first;
        self.bind(captured);
        self.bind_slots(params);
        self.expr(self.program[lambda].body, destination);
        self.loops.pop();
        if exit.is_some() {
            self.out.place(end);
        }
    }

    /// A variable that a loop mentions, read out of the closure once and for all.
    fn hoist(&mut self, capture: ExprId, needs: &mut Vec<Slot>) -> Variable {
        match self.variable(capture).expect("a closure captures variables") {
            Variable::Loop(outer) => {
                needs.extend(&self.loops[outer].needs);
                Variable::Loop(outer)
            }
            Variable::Value(mut source, lambda) => {
                if let Source::Captured(_) = source {
                    source = Source::Slot(self.in_slot(source));
                }
                needs.extend(source.slot());
                Variable::Value(source, lambda)
            }
        }
    }

    fn next_round(&mut self, index: usize, operands: ExprList) {
        let Loop { head, first, exit, .. } = self.loops[index];
        let moves = self.pass_in_place(operands, first, false);
        self.transfer(moves, first, operands.len(), |last, _| Op::Enter {
            last,
            target: head.unlinked(),
        });
        self.loops[index].needs.iter().for_each(|&slot| self.out.read(Source::Slot(slot)));
        self.guard.iter().for_each(|&(_, handlers)| self.out.may_jump(handlers));
        if let Some((end, to)) = exit {
            self.out.write(to);
            self.out.may_jump(end);
        }
        self.out.end();
    }

    /// Evaluates the parts of a call into new slots. Those that are at hand are left to the last.
    fn pass_on_top(&mut self, parts: ExprList, is_known: bool) -> Vec<(Slot, Source)> {
        let mut moves = Vec::new();
        for (index, part) in parts.iter().enumerate() {
            let to = self.top;
            let source = self.passed(part, is_known && index == 0);
            self.top = to;
            moves.push((self.claim(1), source));
        }
        moves.retain(|&(to, source)| source != Source::Slot(to));
        moves
    }

    /// Evaluates the parts of a call that takes over the slots from `first` on, and gives the moves
    /// that are left, in an order that loses nothing. A part goes straight to its slot if it can.
    fn pass_in_place(
        &mut self,
        parts: ExprList,
        first: Slot,
        is_known: bool,
    ) -> Vec<(Slot, Source)> {
        self.claim((first + parts.len()).index().saturating_sub(self.top.index()));
        if parts.len() > MOST_SHUFFLED {
            let from = self.top;
            self.pass_on_top(parts, is_known).into_iter().for_each(|(to, it)| self.load(to, it));
            return (0..parts.len()).map(|at| (first + at, Source::Slot(from + at))).collect();
        }
        let mut moves: Vec<(Slot, Source)> = Vec::new();
        for (index, part) in parts.iter().enumerate() {
            let to = first + index;
            let is_free = || {
                let mut later = parts.iter().skip(index + 1);
                moves.iter().all(|(_, source)| source.slot() != Some(to))
                    && !later.any(|it| self.may_read(it, 0, to, &mut { MOST_SEARCHED }))
            };
            if !self.is_at_hand(part) && is_free() {
                self.expr(part, Destination::Slot(to));
            } else {
                moves.push((to, self.passed(part, is_known && index == 0)));
            }
        }
        moves.retain(|&(to, source)| source != Source::Slot(to));

        let mut ordered = Vec::new();
        while !moves.is_empty() {
            let is_needed = |&(to, _): &(Slot, Source)| {
                moves.iter().any(|&(other, source)| other != to && source.slot() == Some(to))
            };
            match moves.iter().position(|it| !is_needed(it)) {
                Some(index) => ordered.push(moves.remove(index)),
                // The moves go round in a circle, which a spare slot breaks.
                None => {
                    let is_blocking = |source: Source| source.slot() == Some(moves[0].0);
                    let index = moves[1..].iter().position(|&(_, source)| is_blocking(source));
                    let (_, source) = &mut moves[1 + index.expect("another move reads the slot")];
                    let spare = self.claim(1);
                    ordered.push((spare, std::mem::replace(source, Source::Slot(spare))));
                }
            }
        }
        ordered
    }

    /// A part of a call. A known procedure is content with any closure of its `letrec`.
    fn passed(&mut self, part: ExprId, is_known_operator: bool) -> Source {
        match self.operand(part) {
            Source::Sibling { of, .. } if is_known_operator => Source::Slot(of),
            source => source,
        }
    }

    /// Makes the moves, two at a time where it can, and then a call that reads `count` slots. That
    /// is told its last move, and the place after it.
    fn transfer(
        &mut self,
        moves: Vec<(Slot, Source)>,
        first: Slot,
        count: usize,
        call: impl FnOnce(Move, Pc) -> Op,
    ) {
        let is_plain = self.is_plain;
        let simple = |&(to, source): &(Slot, Source)| match source {
            Source::Slot(from) if !is_plain => Some(Move { to, from }),
            _ => None,
        };
        let last = moves.last().and_then(simple);
        let mut rest = &moves[..moves.len() - usize::from(last.is_some())];
        while let [next, later @ ..] = rest {
            rest = later;
            let (Some(one), Some(two)) = (simple(next), later.first().and_then(simple)) else {
                self.load(next.0, next.1);
                continue;
            };
            self.emit(Op::MoveTwo(one, two), []);
            [one, two].into_iter().for_each(|it| self.note_move(it));
            rest = &later[1..];
        }
        self.emit(call(last.unwrap_or(Move::NONE), Pc(self.out.code.end().0 + 1)), []);
        last.into_iter().for_each(|it| self.note_move(it));
        (0..count).for_each(|index| self.out.read(Source::Slot(first + index)));
    }

    fn note_move(&mut self, Move { to, from }: Move) {
        self.out.read(Source::Slot(from));
        self.out.write(to);
    }

    /// Whether [`operand`](Self::operand) finds an expression's value without computing it.
    fn is_at_hand(&self, mut expr: ExprId) -> bool {
        while let Expr::Tick { body, .. } = self.program[expr] {
            expr = body;
        }
        self.variable(expr).is_some()
    }

    /// False only if an expression, which has `ribs` more ribs around it, never reads `slot`.
    fn may_read(&self, expr: ExprId, ribs: u32, slot: Slot, budget: &mut usize) -> bool {
        if self.program.reach(expr) <= ribs {
            return false;
        }
        let Some(left) = budget.checked_sub(1) else { return true };
        *budget = left;
        if let Some(Variable::Value(source, _)) = self.variable_under(ribs, expr) {
            return source.slot() == Some(slot);
        }
        let mut parts = self.program.parts(expr).iter();
        parts.any(|part| self.may_read(part.expr, ribs + part.ribs, slot, budget))
    }
}
