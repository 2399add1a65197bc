//! Programs for a course's own language of the EOPL family: each is written in the usual spelling,
//! and then translated.

use crate::settings::Version;
use crate::typed_forms::{self, typing_named};
use konform_spec::eopl::ast::{Expr, Kind};
use konform_spec::eopl::{self, Operator, Profile, Typing};
use konform_spec::language::Language;
use konform_spec::limits::with_stack;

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
        let mut program = eopl::parse(Profile::widest(), text).ok()?;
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
