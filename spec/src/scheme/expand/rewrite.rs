//! Builds syntax from a template in Scheme's own notation, for the forms that are too much for
//! `syntax-rules`.

use super::{Author, Expanded, Expander, Form, Shape, Special, Syntax};
use crate::diagnostic::Span;
use crate::scheme::read::{Datum, DatumKind, read};

impl Expander {
    /// What a special form stands for, if it is one of those that stand for other forms.
    pub(super) fn rewritten(
        &mut self,
        special: Special,
        syntax: &Syntax,
    ) -> Expanded<Option<Syntax>> {
        let rewrite = match special {
            Special::DefineDatatype | Special::DefineType => Self::datatype_definitions,
            Special::Cases | Special::TypeCase => Self::variant_dispatch,
            Special::Match | Special::Pmatch => Self::match_clauses,
            Special::Include => Self::included_forms,
            _ => return Ok(None),
        };
        rewrite(self, Form::new(special, syntax)?).map(Some)
    }

    /// The template with the items of `holes[0]` in place of `$0`, and so on. Its other names mean
    /// what they do in the library, so any that it binds must come through a hole.
    pub(super) fn fill(&mut self, span: Span, template: &str, holes: &[&[Syntax]]) -> Syntax {
        let data = read(template).expect("a test fills each template");
        self.filled(span, &data, holes).remove(0)
    }

    fn filled(&mut self, span: Span, data: &[Datum], holes: &[&[Syntax]]) -> Vec<Syntax> {
        let mut items = Vec::new();
        for datum in data {
            let hole = datum.as_symbol().and_then(|name| name.strip_prefix('$')?.parse().ok());
            match (hole, &datum.kind) {
                (Some::<usize>(hole), _) => items.extend_from_slice(holes[hole]),
                (None, DatumKind::List(inner)) => {
                    let shape = Shape::List(self.filled(span, inner, holes).into());
                    items.push(Syntax { shape, span });
                }
                (None, _) => items.push(Syntax { span, ..self.syntax(datum, Author::Library) }),
            }
        }
        items
    }

    /// A whole number, for a hole.
    pub(super) fn numeral(&mut self, span: Span, number: usize) -> [Syntax; 1] {
        [Syntax { span, ..self.syntax(&DatumKind::Integer(number.into()).into(), Author::Library) }]
    }

    /// An identifier that nothing else can mention, for a hole.
    pub(super) fn temporary(&mut self, span: Span, name: &str) -> [Syntax; 1] {
        [Syntax { shape: Shape::Ident(self.hidden(name)), span }]
    }
}
