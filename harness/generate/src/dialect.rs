//! Programs for a course's own language of the EOPL family: each is written in the usual spelling,
//! and then translated.

use crate::settings::Version;
use crate::typed_forms::{self, typing_named};
use konform_spec::eopl::ast::{Expr, Kind};
use konform_spec::eopl::{self, Form, Operator, Profile, Typing};
use konform_spec::language::Language;
use konform_spec::limits::with_stack;
use std::sync::LazyLock;

/// `eopl-full` with the forms of the exercises.
static WIDEST: LazyLock<Profile> = LazyLock::new(|| {
    let exercises = Form::all().filter(|form| matches!(form, Form::Exercise(_)));
    let names: Vec<_> = exercises.map(Form::name).collect();
    let text = format!("extends = 'eopl-full'\nadd-forms = {names:?}");
    let language = Language::from_profile(&text).expect("the exercises do not clash");
    language.profile().eopl().expect("it extends one of the family").clone()
});

pub(super) struct Dialect {
    profile: Profile,
    typings: Vec<Typing>,
    /// A grammar's file with the rules that those give.
    pub rules: &'static str,
}

impl Dialect {
    /// Most rules subtract, so a language that cannot is better served by translation too.
    pub fn of(language: &Language, version: Version) -> Option<Self> {
        let profile = language.profile().eopl()?;
        let lacks_minus = version >= Version::V2 && !profile.admits(Operator::Subtract);
        (lacks_minus || !profile.is_spelt_as_usual()).then(|| {
            let typings = profile.typings();
            Self { profile: profile.clone(), rules: typed_forms::rules(&typings), typings }
        })
    }

    /// What the rules have written, as the language says it.
    pub fn translate(&self, text: &str) -> Option<String> {
        let mut program = eopl::parse(&WIDEST, text).ok()?;
        self.put_in_forms(&mut program);
        eopl::translate_tree(&self.profile, program)
    }

    fn put_in_forms(&self, expr: &mut Expr) {
        with_stack(|| expr.children_mut().into_iter().for_each(|it| self.put_in_forms(it)));
        if let Kind::Call { operator, operands } = &mut *expr.kind
            && let Kind::Variable(name) = &*operator.kind
            && let Some(typing) = typing_named(&name.text).and_then(|it| self.typings.get(it))
        {
            *expr.kind = Kind::Derived(typing.instance(std::mem::take(operands)));
        }
    }
}
