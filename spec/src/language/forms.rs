//! What the families' lists of forms have in common.

/// Gives the enum `Form` its names and its shapes. Each of `$group` is an enum of further forms,
/// and the variant of `Form` that holds it.
macro_rules! named_forms {
    ($($group:ident),+) => {
        impl Form {
            /// Every form.
            pub fn all() -> impl Iterator<Item = Form> {
                use strum::IntoEnumIterator;
                Form::iter()$(.chain($group::iter().map(Form::$group)))+
            }

            /// What a profile calls it.
            pub fn name(self) -> &'static str {
                match self {
                    $(Form::$group(member) => member.into(),)+
                    _ => self.into(),
                }
            }

            /// How it is written, for a message.
            pub fn shape(self) -> &'static str {
                let comment = match self {
                    $(Form::$group(member) => member.get_documentation(),)+
                    _ => self.get_documentation(),
                };
                comment.unwrap_or(self.name())
            }
        }

        $(impl From<$group> for Form {
            fn from(member: $group) -> Form {
                Form::$group(member)
            }
        })+

        impl TryFrom<String> for Form {
            type Error = String;

            fn try_from(name: String) -> Result<Form, String> {
                $crate::language::form_named(&name, Form::all(), Form::name)
            }
        }
    };
}

pub(crate) use named_forms;
