//! Takes an engine through a program: form after form, and thread after thread.

use crate::print::Style;
use crate::scheduler::{Next, Task};
use crate::stop::Reason;
use crate::{Engine, Monitor, Options, Runtime, Schedule, ScheduleError, Stop, ThreadId, Value};
use konform_spec::core::{AfterError, ExprId, Program};
use konform_spec::diagnostic::Diagnostic;
use konform_spec::observation::{LimitKind, MachineFigures, Observation, Stats};

/// Runs a program to its end.
pub fn run(program: &Program, engine: &dyn Engine, options: &Options) -> Observation {
    let mut machine = Machine::new(program, engine, options);
    machine.advance();
    machine.observation()
}

/// Runs a program to its end under a schedule. Once that is used up, each turn goes to the thread
/// that has waited longest.
pub fn replay(
    program: &Program,
    engine: &dyn Engine,
    options: &Options,
    schedule: &Schedule,
) -> Result<Observation, ScheduleError> {
    let mut machine = Machine::new(program, engine, options).scripted();
    machine.follow(schedule)?;
    Ok(machine.observation())
}

/// A run in progress. A copy of it goes on independently.
#[derive(Clone)]
pub struct Machine<'p> {
    pub(crate) rt: Runtime<'p>,
    engine: &'p dyn Engine,
    phase: Phase,
    /// The top-level forms that have not been started.
    pub(crate) forms: &'p [ExprId],
    pub(crate) errors: Vec<Diagnostic>,
    pub(crate) limit: Option<LimitKind>,
    /// Whether the program has asked to end.
    pub(crate) has_exited: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Phase {
    BetweenForms,
    InForm,
    Ended,
}

/// Where [`Machine::advance`] stopped.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Progress {
    /// The run has ended.
    Ended,
    /// The run follows a schedule, and any of these threads may be next, longest waiting first.
    Choice(Vec<ThreadId>),
}

impl<'p> Machine<'p> {
    /// A machine that has not begun.
    pub fn new(program: &'p Program, engine: &'p dyn Engine, options: &Options<'p>) -> Self {
        Self::over(Runtime::new(program, options), engine, &program.forms)
    }

    /// A machine that will run just these forms.
    pub(crate) fn over(rt: Runtime<'p>, engine: &'p dyn Engine, forms: &'p [ExprId]) -> Self {
        Self {
            rt,
            engine,
            phase: Phase::BetweenForms,
            forms,
            errors: Vec::new(),
            limit: None,
            has_exited: false,
        }
    }

    /// Takes a scripted machine to its end.
    pub(crate) fn follow(&mut self, schedule: &Schedule) -> Result<(), ScheduleError> {
        let mut choices = schedule.choices();
        while let Progress::Choice(ready) = self.advance() {
            match choices.next() {
                None => self.rt.choose(ready[0]),
                Some((_, thread)) if ready.contains(&thread) => self.rt.choose(thread),
                Some((item, thread)) => {
                    return Err(ScheduleError::NotReady { item, thread, ready });
                }
            }
        }
        match choices.next() {
            Some((item, _)) if !self.was_cut_short() => Err(ScheduleError::TooLong { item }),
            _ => Ok(()),
        }
    }

    /// Runs until the end, or until the schedule must choose.
    pub fn advance(&mut self) -> Progress {
        loop {
            let outcome = match self.phase {
                Phase::Ended => return Progress::Ended,
                Phase::BetweenForms => {
                    self.next_form();
                    continue;
                }
                Phase::InForm => match self.rt.next_task() {
                    Next::Run(Task { cont, value }) => {
                        self.engine.resume(&mut self.rt, cont, value)
                    }
                    Next::Choose(ready) => return Progress::Choice(ready),
                    Next::Idle => self.end_form(),
                },
            };
            if let Err(stop) = outcome {
                self.stopped(stop);
            }
        }
    }

    /// The same machine, but with a choice wherever a time slice or a queue's order would decide.
    pub(crate) fn scripted(mut self) -> Self {
        self.rt.scheduler.scripted = true;
        self
    }

    pub(crate) fn has_ended(&self) -> bool {
        self.phase == Phase::Ended
    }

    fn was_cut_short(&self) -> bool {
        self.limit.is_some()
            || self.rt.trace_is_cut()
            || self.rt.monitor.is_some_and(Monitor::interrupted)
    }

    /// The transcript so far.
    pub fn transcript(&self) -> &str {
        self.rt.transcript.text()
    }

    /// What the run has shown.
    pub fn observation(&mut self) -> Observation {
        let roots = self.rt.roots().collect();
        let figures = self.rt.heap.figures(roots);
        let Runtime { heap, globals, steps, .. } = &self.rt;
        let roots =
            || globals.iter().copied().chain(self.rt.scheduler.answer()).map(|value| value.0);
        Observation {
            transcript: self.rt.transcript.lines_from(0).map(|(line, _)| line).collect(),
            errors: self.errors.clone(),
            limit: self.limit,
            stats: Stats { allocated: heap.allocated, live: heap.census(roots()) },
            machine: MachineFigures { steps: *steps, ..figures },
        }
    }

    fn next_form(&mut self) {
        if let Some((&form, rest)) = self.forms.split_first() {
            self.forms = rest;
            return self.start(form);
        }
        if let Some(error) = &self.rt.program.syntax_error {
            self.rt.record_error(error);
            self.report(error.clone());
        }
        self.end();
    }

    fn start(&mut self, expr: ExprId) {
        self.rt.record_form(expr);
        let cont = self.engine.start(&mut self.rt, expr);
        self.rt.start_main_thread(cont);
        self.phase = Phase::InForm;
    }

    /// No thread is ready, so the main thread has its answer or never will.
    fn end_form(&mut self) -> Result<(), Stop> {
        let answer = self.rt.scheduler.answer().ok_or_else(|| self.rt.deadlock())?;
        for value in self.rt.heap.unbundle(answer) {
            if value != Value::UNSPECIFIED {
                let shown = self.rt.show(value, Style::Write, self.rt.transcript.room())?;
                if shown.len() > self.rt.transcript.room() {
                    return Err(LimitKind::Output.into());
                }
                self.rt.transcript.value(&shown);
            }
        }
        self.phase = Phase::BetweenForms;
        Ok(())
    }

    pub(crate) fn stopped(&mut self, stop: Stop) {
        let program = self.rt.program;
        if let Reason::Error(error) | Reason::Uncaught(error) = &*stop.0 {
            self.rt.record_error(error);
        }
        self.rt.drop_threads();
        match *stop.0 {
            Reason::Error(error) if let Some(handler) = program.on_error => {
                self.rt.last_error = Some(error);
                self.start(handler);
            }
            Reason::Error(error) | Reason::Uncaught(error) => {
                self.report(error);
                match program.after_error {
                    AfterError::Stop => self.end(),
                    AfterError::Continue => self.phase = Phase::BetweenForms,
                }
            }
            Reason::Limit(limit) => {
                self.rt.transcript.limit(limit);
                self.limit = Some(limit);
                self.end();
            }
            Reason::Interrupted => self.end(),
            Reason::Exit => {
                self.has_exited = true;
                self.end();
            }
        }
    }

    fn report(&mut self, error: Diagnostic) {
        self.rt.drop_threads();
        self.rt.transcript.error(error.kind);
        if let Some(monitor) = self.rt.monitor {
            monitor.failed(&error);
        }
        self.errors.push(error);
    }

    fn end(&mut self) {
        self.rt.transcript.end_line();
        self.phase = Phase::Ended;
    }
}
