//! The usual spelling of each form, which is the book's.

use super::Form;
use super::derived::Library;
use super::grammar::Production;
use super::parts::Head;
use super::pattern::Pattern;
use std::collections::BTreeSet;

/// How `exercises.toml` writes a list of parameters, which each language narrows to its own.
const PARAMETERS: &str = "{ <x:name> }*";

impl Form {
    /// Its usual pattern, in a language that has one binding and one parameter. A form that only
    /// widens others has none, and neither has `booleans`, which is spelt as `true` and `false`.
    pub fn pattern(self) -> Option<String> {
        self.pattern_among(&BTreeSet::new())
    }

    /// Its usual pattern in a language that has these `forms`.
    pub fn pattern_among(self, forms: &BTreeSet<Form>) -> Option<String> {
        let productions = productions([self], forms, Library::exercises);
        productions.first().filter(|_| self != Form::Booleans).map(|it| it.pattern.to_string())
    }
}

/// The usual productions of `wanted`, in a language that has `forms`.
pub(super) fn productions<'l>(
    wanted: impl IntoIterator<Item = Form>,
    forms: &BTreeSet<Form>,
    exercises: impl Fn() -> &'l Library,
) -> Vec<Production> {
    let mut productions = Vec::new();
    for form in wanted {
        let mut add = |head, text: &str| {
            let pattern = Pattern::read(text).expect("the usual patterns are valid");
            productions.push(Production { head, pattern, origin: None });
        };
        match form {
            Form::Booleans => {
                add(Head::Boolean(true), "true");
                add(Head::Boolean(false), "false");
            }
            Form::Exercise(exercise) => {
                let derived = exercises().exercise(exercise);
                let text =
                    derived.syntax().replace(&format!("( {PARAMETERS} )"), parameters(forms));
                add(Head::Derived(derived.clone()), &text);
            }
            _ if let Some(text) = text(form, forms) => add(Head::Form(form), &text),
            _ => {}
        }
    }
    productions
}

fn text(form: Form, forms: &BTreeSet<Form>) -> Option<String> {
    let many = |modifier| if forms.contains(&modifier) { '*' } else { '1' };
    let parameters = parameters(forms);
    Some(match form {
        Form::Operator(operator) => {
            format!("{operator} ( {})", ["", "<a> ", "<a> , <b> "][operator.arity()])
        }
        Form::If => "if <test> then <then> else <else>".into(),
        Form::Let => format!("let {{ <x:name> = <e> }}{} in <body>", many(Form::ManyBindings)),
        Form::Proc => format!("proc {parameters} <br> <body>"),
        Form::Call => format!("( <f> {{ <a> }}{} )", many(Form::ManyParameters)),
        Form::Letrec => format!(
            "letrec {{ <f:name> {parameters} = <br> <e> }}{} in <body>",
            many(Form::ManyProcedures)
        ),
        Form::Begin => "begin <br> { <e> }+(;) end".into(),
        Form::Set => "set <x:name> = <e>".into(),
        Form::Setleft => "setleft <pair> = <br> <e>".into(),
        Form::Setright => "setright <pair> = <br> <e>".into(),
        Form::List => "list ( { <e> }*(,) )".into(),
        Form::Brackets => "[ { <e> }*(,) ]".into(),
        Form::Try => "try <body> catch ( <x:name> ) <handler>".into(),
        Form::Raise => "raise <e>".into(),
        Form::Letcc => "letcc <k:name> in <body>".into(),
        Form::Throwcc => "throwcc <k> <e>".into(),
        Form::Fork => "fork <f> <a>".into(),
        _ => return None,
    })
}

fn parameters(forms: &BTreeSet<Form>) -> &'static str {
    let has = |form| forms.contains(&form);
    match (has(Form::ManyParameters), has(Form::CommasOnly), has(Form::CommaParameters)) {
        (false, ..) => "( <x:name> )",
        (true, true, _) => "( { <x:name> }*(,) )",
        (true, false, true) => "( { <x:name> { { , }? <y:name> }* }? )",
        (true, false, false) => "( { <x:name> }* )",
    }
}
