//! The profile that probing writes, with a comment on each setting that it learned.

use super::ProbeError;
use konform_check::language::ChosenLanguage;
use konform_reports::causes::Dialect;
use konform_spec::language::{Language, ProfileError};
use std::collections::BTreeSet;
use toml::{Table, Value};

/// A profile in the making.
#[derive(Clone)]
pub(super) struct Draft {
    /// The name of the language that is probed for.
    extends: String,
    /// That language's own profile, with what has been learned.
    settings: Table,
    /// Each sentence, with the key that it is about. A key in a table is `table.key`.
    findings: Vec<(String, String)>,
    lacks: Vec<String>,
    /// The forms that konform does not know: a name for each, and its pattern.
    unknown: Vec<(String, String)>,
}

impl Draft {
    /// A profile that is just `language`.
    pub fn of(language: &ChosenLanguage) -> Self {
        let own = language.profile_text().and_then(|text| text.parse().ok());
        let usual = || Table::from_iter([("extends".to_owned(), language.name().into())]);
        let (findings, lacks, unknown) = Default::default();
        let settings = own.unwrap_or_else(usual);
        Self { extends: language.name().to_owned(), settings, findings, lacks, unknown }
    }

    /// The built-in language at the bottom.
    pub fn base(&self) -> Option<Language> {
        Language::builtin(self.settings.get("extends")?.as_str()?).ok()
    }

    /// Changes a setting, and says why.
    pub fn learn(&mut self, key: &str, value: impl Into<Value>, finding: impl Into<String>) {
        self.set(key, value);
        self.remark(key, finding);
    }

    /// The same, unless the profile would then be refused.
    pub fn try_to_learn(&mut self, key: &str, value: impl Into<Value>, finding: String) -> bool {
        let mut changed = self.clone();
        changed.learn(key, value, finding);
        let is_valid = changed.language().is_ok();
        if is_valid {
            *self = changed;
        }
        is_valid
    }

    pub fn set(&mut self, key: &str, value: impl Into<Value>) {
        let Some((table, key)) = key.split_once('.') else {
            self.settings.insert(key.to_owned(), value.into());
            return;
        };
        if let Value::Table(table) = self.settings.entry(table).or_insert(Table::new().into()) {
            table.insert(key.to_owned(), value.into());
        }
    }

    pub fn unset(&mut self, key: &str) {
        self.settings.remove(key);
    }

    /// Adds a finding, which becomes a comment above `key`, or at the top if no such key is set.
    pub fn remark(&mut self, key: &str, finding: impl Into<String>) {
        self.findings.push((key.to_owned(), finding.into()));
    }

    /// Makes `forms` the language's forms, where the built-in one has `usual`.
    pub fn admit_only(&mut self, forms: &BTreeSet<&str>, usual: &BTreeSet<&str>) {
        self.unset("forms");
        for (key, names) in [("add-forms", forms - usual), ("remove-forms", usual - forms)] {
            self.unset(key);
            if !names.is_empty() {
                self.set(key, Vec::from_iter(names));
            }
        }
    }

    /// Drops the spelling of a form, which would otherwise keep it in the language.
    pub fn unspell(&mut self, form: &str) {
        if let Some(Value::Table(spelling)) = self.settings.get_mut("spelling") {
            spelling.remove(form);
        }
    }

    /// Notes the forms that the interpreter lacks, of the `needed` that its language has. To lack
    /// most of them is to be an interpreter of something else, or of nothing yet.
    pub fn lack(&mut self, key: &str, lacks: &[&str], needed: usize) -> Result<(), ProbeError> {
        if 2 * lacks.len() > needed {
            let (language, lacks) = (self.extends.clone(), quoted(lacks));
            return Err(ProbeError::OtherLanguage { language, lacks });
        }
        if !lacks.is_empty() {
            self.remark(key, format!("It lacks {}.", quoted(lacks)));
            self.lacks.extend(lacks.iter().map(ToString::to_string));
        }
        Ok(())
    }

    /// Lists a form for the instructor to finish.
    pub fn list_unknown(&mut self, name: &str, pattern: String) {
        self.unknown.push((name.to_owned(), pattern));
    }

    pub fn language(&self) -> Result<Language, ProfileError> {
        Language::from_profile(&self.text())
    }

    pub fn dialect(self) -> Dialect {
        let profile = self.text();
        let mut findings: Vec<_> = self.findings.into_iter().map(|(_, it)| it).collect();
        if !self.unknown.is_empty() {
            let names = quoted(self.unknown.iter().map(|(name, _)| name));
            findings.push(format!("It has forms of its own, which no case tries: {names}."));
        }
        Dialect { extends: self.extends, findings, lacks: self.lacks, profile }
    }

    fn text(&self) -> String {
        let is_section = |(key, value): &(&String, &Value)| match value {
            Value::Table(_) => *key != "environment",
            Value::Array(all) => all.first().is_some_and(Value::is_table),
            _ => false,
        };
        let (sections, mut plain): (Vec<_>, Vec<_>) = self.settings.iter().partition(is_section);
        plain.sort_by_key(|(key, _)| *key != "extends");

        let mut text = comment(&format!(
            "A dialect of {}, as `konform probe` found it. Change whatever it got wrong.",
            self.extends
        ));
        let homeless = self.findings.iter().filter(|(key, _)| key.is_empty());
        text.extend(homeless.map(|(_, finding)| comment(finding)));
        text.extend(plain.iter().map(|(key, value)| self.entry(key, key, value)));
        for (name, section) in sections {
            match section {
                Value::Table(table) if table.is_empty() => {}
                Value::Table(table) => {
                    text += &format!("\n{}[{name}]\n", self.comments(name));
                    for (key, value) in table {
                        text += self.entry(&format!("{name}.{key}"), key, value).trim_start();
                    }
                }
                _ => text += &format!("\n{}", Table::from_iter([(name.clone(), section.clone())])),
            }
        }
        if !self.unknown.is_empty() {
            text += "\n# konform does not know these forms. To have one checked, uncomment it, say\n\
                     # what it means, and take its words out of `reserved`.\n";
        }
        for (_, pattern) in &self.unknown {
            let syntax = Value::from(pattern.as_str());
            text +=
                &format!("\n{}", comment(&format!("[[form]]\nsyntax = {syntax}\nmeans = \"\"")));
        }
        text
    }

    fn entry(&self, path: &str, key: &str, value: &Value) -> String {
        let is_bare = key.chars().all(|it| it.is_ascii_alphanumeric() || it == '-') && key != "-";
        let key = if is_bare { key.to_owned() } else { Value::from(key).to_string() };
        format!("\n{}{key} = {}\n", self.comments(path), wrapped(value))
    }

    fn comments(&self, path: &str) -> String {
        self.findings.iter().filter(|(key, _)| key == path).map(|(_, it)| comment(it)).collect()
    }
}

/// How many characters of a list fit on a line.
const LINE: usize = 90;

/// A value as TOML writes it, with a long list on several lines.
fn wrapped(value: &Value) -> String {
    let (text, Some(elements)) = (value.to_string(), value.as_array()) else {
        return value.to_string();
    };
    if text.len() <= LINE {
        return text;
    }
    let mut lines = vec![String::new()];
    for element in elements.iter().map(|element| format!(" {element},")) {
        match lines.last_mut().filter(|line| line.len() + element.len() <= LINE) {
            Some(line) => *line += &element,
            None => lines.push(element),
        }
    }
    format!("[\n{}]", lines.iter().map(|line| format!("   {line}\n")).collect::<String>())
}

/// The interpreter's own words may be in `text`, and stay inside the comment.
fn comment(text: &str) -> String {
    text.lines().map(|line| format!("# {}\n", line.replace(char::is_control, " "))).collect()
}

/// Names in backquotes, with commas between.
pub(super) fn quoted(names: impl IntoIterator<Item = impl AsRef<str>>) -> String {
    names.into_iter().map(|name| format!("`{}`", name.as_ref())).collect::<Vec<_>>().join(", ")
}
