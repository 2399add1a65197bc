//! Why a thread cannot go on, and the errors that more than one place reports.

use crate::{Runtime, Value};
use konform_spec::core::{ExprId, HandlerId, Label};
use konform_spec::diagnostic::{Diagnostic, ErrorKind, Span};
use konform_spec::observation::LimitKind;

/// An error or a limit. An engine only passes it on. It is boxed so that results fit in registers.
#[derive(Debug)]
pub struct Stop(pub(crate) Box<Reason>);

#[derive(Debug)]
pub(crate) enum Reason {
    /// An error, which a program may catch if its language lets it.
    Error(Diagnostic),
    /// An error that has found no handler.
    Uncaught(Diagnostic),
    Limit(LimitKind),
    Interrupted,
    /// The program has asked to end.
    Exit,
}

impl From<Diagnostic> for Stop {
    #[cold]
    fn from(error: Diagnostic) -> Stop {
        Stop(Box::new(Reason::Error(error)))
    }
}

impl From<LimitKind> for Stop {
    #[cold]
    fn from(limit: LimitKind) -> Stop {
        Stop(Box::new(Reason::Limit(limit)))
    }
}

impl Runtime<'_> {
    /// The error of a `Raise` that reached the end of its thread's continuation.
    #[cold]
    pub fn uncaught(&self, site: ExprId, operands: &[Value]) -> Stop {
        let raised: Vec<String> = operands.iter().map(|&value| self.describe(value)).collect();
        let message = format!("{} was raised, and no handler caught it", raised.join(", "));
        let help = "a `raise` needs a `try` that is still running in the same thread";
        Stop(Box::new(Reason::Uncaught(
            self.error(ErrorKind::Uncaught, site, message).with_help(help),
        )))
    }

    /// The error of a `FindHandler` that found none.
    #[cold]
    pub fn no_handler(&self, site: ExprId, label: Label) -> Stop {
        let message = match label {
            Label::Named(name) => format!("there is no handler named `{}`", self.symbol_name(name)),
            Label::Anonymous => "there is no handler".to_owned(),
        };
        let help = "a handler is known only while the body of its `catch` runs";
        self.error(ErrorKind::Unbound, site, message).with_help(help).into()
    }

    /// Checks that a handler takes as many operands as a `Raise` gives it.
    pub fn check_handler_arity(
        &self,
        site: ExprId,
        handler: HandlerId,
        given: usize,
    ) -> Result<(), Stop> {
        match self.program[handler].params.len() {
            wanted if wanted == given => Ok(()),
            wanted => Err(self.arity_error(site, "the handler", &operands(wanted), given).into()),
        }
    }

    pub(crate) fn arity_error(
        &self,
        site: ExprId,
        who: &str,
        wanted: &str,
        given: usize,
    ) -> Diagnostic {
        self.error(ErrorKind::Arity, site, format!("{who} takes {wanted}, but was given {given}"))
    }

    #[cold]
    pub(crate) fn type_error(&self, site: ExprId, who: &str, wanted: &str, given: Value) -> Stop {
        let message = format!("{who} needs {wanted}, but was given {}", self.describe(given));
        self.error(ErrorKind::Type, site, message).into()
    }

    /// An error at an expression, or at the user's call if the expression is the library's.
    pub(crate) fn error(&self, kind: ErrorKind, site: ExprId, message: String) -> Diagnostic {
        let error = Diagnostic::new(kind, self.locate(site), message);
        let in_library = self.library_call.filter(|_| self.program.span(site) == Span::LIBRARY);
        match self.program.derived_form(in_library.unwrap_or(site)) {
            Some(form) => error.with_help(format!("this happened inside `{form}`")),
            None => error,
        }
    }

    pub(crate) fn locate(&self, site: ExprId) -> Span {
        match (self.program.span(site), self.library_call) {
            (Span::LIBRARY, Some(call)) => self.program.span(call),
            (span, _) => span,
        }
    }
}

/// "1 operand", "2 operands".
pub(crate) fn operands(count: usize) -> String {
    format!("{count} operand{}", if count == 1 { "" } else { "s" })
}
