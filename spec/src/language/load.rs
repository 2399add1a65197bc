//! Reads a profile, laying its settings over those of the profile that it extends.
//!
//! Tables are merged before they are checked. They keep their places in the text, and what is
//! inherited takes that of `extends`, so an error's place is always in the user's file.

use super::{Family, Language, Profile, builtin};
use serde::Deserialize;
use serde::de::{DeserializeOwned, IntoDeserializer};
use std::ops::Range;
use toml::Spanned;
use toml::de::{DeTable, DeValue};

/// The version of the profile format.
const FORMAT: u32 = 1;

/// A mistake in a profile.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("line {line}: {message}")]
pub struct ProfileError {
    /// What is wrong.
    pub message: String,
    /// The line, counted from 1.
    pub line: usize,
    /// The bytes of the profile's text.
    pub span: Range<usize>,
}

pub(super) fn builtin(name: &str, text: &str) -> Result<Language, ProfileError> {
    let language = read(text).and_then(|layer| layer.language(text));
    let language = language.map_err(|mistake| mistake.within(text))?;
    Ok(Language { name: name.to_owned(), ..language })
}

pub(super) fn custom(text: &str) -> Result<Language, ProfileError> {
    let extension = |layer: Layer| match layer.extends {
        Some(_) => layer.language(text),
        None => Err(Mistake::new(0..0, NO_BASE)),
    };
    let checked = |language| check_passing(&language, text).map(|()| language);
    read(text).and_then(extension).and_then(checked).map_err(|mistake| mistake.within(text))
}

/// Two keys may conflict. The error is at one that the profile sets itself.
fn check_passing(language: &Language, text: &str) -> Result<(), Mistake> {
    let Some(Err(why)) = language.profile.plcc().map(|it| it.check_passing()) else {
        return Ok(());
    };
    let own = DeTable::parse(text)?.into_inner();
    Err(Mistake::new(own.get("passing").or(own.get("operands")).map_or(0..0, Spanned::span), why))
}

const NO_BASE: &str = "a profile must name a built-in language, as in `extends = \"eopl-letrec\"`";

/// A profile with all that it inherits.
struct Layer<'t> {
    name: Option<String>,
    description: Option<String>,
    extends: Option<String>,
    family: Family,
    settings: DeTable<'t>,
}

fn read(text: &str) -> Result<Layer<'_>, Mistake> {
    let mut own = DeTable::parse(text)?.into_inner();
    if let Some(format) = take::<u32>(&mut own, "format")?.filter(|n| *n.get_ref() != FORMAT) {
        let message = format!("this konform reads format {FORMAT} only; a newer one may read this");
        return Err(Mistake::new(format.span(), message));
    }
    let name = take(&mut own, "name")?.map(Spanned::into_inner);
    let description = take(&mut own, "description")?.map(Spanned::into_inner);
    let Some(base) = take::<String>(&mut own, "extends")? else {
        let family = take(&mut own, "family")?.ok_or(Mistake::new(0..0, NO_BASE))?.into_inner();
        return Ok(Layer { name, description, extends: None, family, settings: own });
    };
    let base_text = builtin::text(base.get_ref()).map_err(|why| Mistake::new(base.span(), why))?;
    let Layer { family, mut settings, .. } = read(base_text)?;
    settings.iter_mut().for_each(|(_, value)| place_at(value, &base.span()));
    // Scheme's forms are not listed in its profile, so it reads the changes to them itself.
    let mut change = |key| (family != Family::Scheme).then(|| own.remove(key)).flatten();
    let (added, removed) = (change("add-forms"), change("remove-forms"));
    overlay(&mut settings, own);
    change_forms(&mut settings, added, removed)?;
    Ok(Layer { name, description, extends: Some(base.into_inner()), family, settings })
}

impl Layer<'_> {
    fn language(self, text: &str) -> Result<Language, Mistake> {
        let environment = self.settings.get("environment").map_or(0..0, Spanned::span);
        let forms = self.settings.get("forms").map_or(0..0, Spanned::span);
        let settings = Spanned::new(0..0, self.settings).into_deserializer();
        let profile = match self.family {
            Family::Eopl => {
                let mut profile = crate::eopl::Profile::deserialize(settings)?;
                profile.settle_syntax(forms.clone(), text)?;
                profile.check_environment().map_err(|why| Mistake::new(environment, why))?;
                profile.check_ticks().map_err(|why| Mistake::new(forms, why))?;
                Profile::Eopl(profile)
            }
            Family::Plcc => Profile::Plcc(Deserialize::deserialize(settings)?),
            Family::Scheme => Profile::Scheme(Deserialize::deserialize(settings)?),
        };
        let base = self.extends.as_deref().unwrap_or_default();
        Ok(Language {
            name: self.name.unwrap_or_else(|| format!("custom-{base}")),
            description: self.description.unwrap_or_else(|| format!("A variant of {base}")),
            base: self.extends,
            profile,
        })
    }
}

/// Takes out a key that is about the profile itself and is not inherited.
fn take<T: DeserializeOwned>(
    table: &mut DeTable,
    key: &str,
) -> Result<Option<Spanned<T>>, Mistake> {
    let value = table.remove(key);
    Ok(value.map(|value| Spanned::deserialize(value.into_deserializer())).transpose()?)
}

/// `dummy` and `ticks` change entry by entry. Any other setting is replaced whole.
fn overlay<'t>(settings: &mut DeTable<'t>, own: DeTable<'t>) {
    for (key, value) in own {
        let inherited = settings.remove(&key).map(Spanned::into_inner);
        let span = value.span();
        let value = match (inherited, value.into_inner()) {
            (Some(DeValue::Table(mut entries)), DeValue::Table(changes))
                if matches!(&**key.get_ref(), "dummy" | "ticks") =>
            {
                overlay(&mut entries, changes);
                DeValue::Table(entries)
            }
            (_, value) => value,
        };
        settings.insert(key, Spanned::new(span, value));
    }
}

type Value<'t> = Spanned<DeValue<'t>>;

fn place_at(value: &mut Value, span: &Range<usize>) {
    let mut inner = std::mem::replace(value.get_mut(), DeValue::Boolean(false));
    match &mut inner {
        DeValue::Array(items) => items.iter_mut().for_each(|item| place_at(item, span)),
        DeValue::Table(entries) => entries.iter_mut().for_each(|(_, it)| place_at(it, span)),
        _ => {}
    }
    *value = Spanned::new(span.clone(), inner);
}

fn change_forms<'t>(
    settings: &mut DeTable<'t>,
    added: Option<Value<'t>>,
    removed: Option<Value<'t>>,
) -> Result<(), Mistake> {
    let Some(listed) = settings.get_mut("forms") else { return Ok(()) };
    let mut forms = elements(listed)?;
    if let Some(added) = &added {
        forms.extend(elements(added)?);
        // The lists of exercises 3.9 and 3.10 hold any values.
        let adds = |name| elements(added).is_ok_and(|all| all.iter().any(|it| is(it, name)));
        if adds("list") && adds("emptylist") {
            forms.push(Spanned::new(added.span(), DeValue::String("any-elements".into())));
        }
    }
    for unwanted in removed.as_ref().map(elements).transpose()?.unwrap_or_default() {
        let names: Vec<&str> = forms.iter().filter_map(|form| form.get_ref().as_str()).collect();
        let name = unwanted.get_ref().as_str();
        if !name.is_some_and(|name| names.contains(&name)) {
            let message = format!("there is no such form to remove among {}", quoted(names));
            return Err(Mistake::new(unwanted.span(), message));
        }
        forms.retain(|form| form.get_ref().as_str() != name);
    }
    let span = added.as_ref().unwrap_or(listed).span();
    *listed = Spanned::new(span, DeValue::Array(forms.into_iter().collect()));
    Ok(())
}

fn is(form: &Value, name: &str) -> bool {
    form.get_ref().as_str() == Some(name)
}

fn elements<'t>(list: &Value<'t>) -> Result<Vec<Value<'t>>, Mistake> {
    let elements = list.get_ref().as_array().map(|array| array.to_vec());
    elements.ok_or(Mistake::new(list.span(), "expected a list of forms, such as [\"letrec\"]"))
}

/// The one of a family's `forms` that a profile calls `name`.
pub(crate) fn form_named<F: Copy>(
    name: &str,
    forms: impl Iterator<Item = F>,
    name_of: fn(F) -> &'static str,
) -> Result<F, String> {
    let forms: Vec<F> = forms.collect();
    forms.iter().copied().find(|&form| name_of(form) == name).ok_or_else(|| {
        format!("unknown form `{name}`, expected one of {}", quoted(forms.into_iter().map(name_of)))
    })
}

fn quoted<'n>(names: impl IntoIterator<Item = &'n str>) -> String {
    names.into_iter().map(|name| format!("`{name}`")).collect::<Vec<_>>().join(", ")
}

/// A [`ProfileError`] that has no line yet.
#[derive(Debug)]
pub(crate) struct Mistake {
    span: Range<usize>,
    message: String,
}

impl Mistake {
    pub fn new(span: Range<usize>, message: impl ToString) -> Self {
        Self { span, message: message.to_string() }
    }

    fn within(self, text: &str) -> ProfileError {
        ProfileError { message: self.message, line: line_of(text, &self.span), span: self.span }
    }
}

/// The line of a profile on which `span` starts, counted from 1.
pub(crate) fn line_of(text: &str, span: &Range<usize>) -> usize {
    1 + text.bytes().take(span.start).filter(|&byte| byte == b'\n').count()
}

impl From<toml::de::Error> for Mistake {
    fn from(error: toml::de::Error) -> Self {
        Self::new(error.span().unwrap_or_default(), error.message())
    }
}
