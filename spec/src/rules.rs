//! The written rules, read out of the chapters so that cases, traces and feedback can cite them.

use std::sync::LazyLock;

/// A named rule: a heading such as "### \`let.bind\`", and what follows up to the next heading.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Rule {
    /// Its stable name, such as `try.raise-in-handler`.
    pub name: &'static str,
    /// The chapter that states it.
    pub chapter: &'static Chapter,
    /// What it says, in Markdown that makes sense when quoted alone.
    pub text: &'static str,
    /// The machine's step in the notation of `core.md`, if the rule ends with a `step` block.
    pub step: Option<&'static str>,
}

impl Rule {
    /// Whether it only says which variables a program starts with, or what an assignment gives.
    pub fn is_a_course_s_choice(&self) -> bool {
        matches!(self.name, "lang.initial-env" | "lang.dummy-values")
    }

    /// Every rule, in reading order.
    pub fn all() -> &'static [Rule] {
        static RULES: LazyLock<Vec<Rule>> =
            LazyLock::new(|| CHAPTERS.iter().flat_map(Chapter::parse).collect());
        &RULES
    }

    /// The rule of this name, if there is one.
    pub fn named(name: &str) -> Option<&'static Rule> {
        Rule::all().iter().find(|rule| rule.name == name)
    }
}

/// A chapter of the specification.
#[derive(Debug, PartialEq, Eq)]
pub struct Chapter {
    /// Its file in `spec/`.
    pub file: &'static str,
    /// The whole of that file.
    pub markdown: &'static str,
}

macro_rules! chapters {
    ($($file:literal,)*) => {
        &[$(Chapter { file: $file, markdown: include_str!(concat!("../", $file)) }),*]
    };
}

/// The chapters, in reading order.
pub static CHAPTERS: &[Chapter] = chapters![
    "syntax.md",
    "core.md",
    "state.md",
    "control.md",
    "threads.md",
    "exercises.md",
    "plcc.md",
    "groups.md",
    "schedules.md",
    "scheme.md",
    "delimited.md",
    "tools.md",
    "memory.md",
    "languages.md",
    "style.md",
];

impl Chapter {
    /// The heading on its first line.
    pub fn title(&self) -> &'static str {
        self.markdown.lines().next().unwrap_or_default().trim_start_matches("# ")
    }

    /// Whether cases can test its rules. Those about style change no transcript.
    pub fn has_cases(&self) -> bool {
        self.file != "style.md"
    }

    fn parse(&'static self) -> impl Iterator<Item = Rule> {
        sections(self.markdown).filter_map(move |section| {
            let (name, body) = section.strip_prefix("### `")?.split_once('`')?;
            let (text, step) = match body.split_once("```step") {
                Some((text, block)) => (text, Some(block.trim_end().trim_end_matches('`').trim())),
                None => (body, None),
            };
            Some(Rule { name, chapter: self, text: text.trim(), step })
        })
    }
}

/// Cuts Markdown before each heading. A `#t` at the start of a line is not one.
fn sections(markdown: &str) -> impl Iterator<Item = &str> {
    let headings = markdown
        .match_indices("\n#")
        .map(|(newline, _)| newline + 1)
        .filter(|&start| markdown[start..].trim_start_matches('#').starts_with(' '));
    let mut start = 0;
    headings
        .chain([markdown.len()])
        .map(move |end| &markdown[std::mem::replace(&mut start, end)..end])
}

#[cfg(test)]
mod tests {
    use super::*;
    use pretty_assertions::assert_eq;

    #[test]
    fn a_rule_runs_to_the_next_heading() {
        static CHAPTER: Chapter = Chapter {
            file: "sample.md",
            markdown: "# Sample\n\n### `a.one`\n\nGives\n#t.\n\n## Aside\n\nNo rule.\n\n\
                       ### `a.two`\n\nMoves.\n\n```step\nx → y\n```\n",
        };
        let rules: Vec<_> = CHAPTER.parse().map(|rule| (rule.name, rule.text, rule.step)).collect();
        assert_eq!(rules, [("a.one", "Gives\n#t.", None), ("a.two", "Moves.", Some("x → y"))]);
        assert_eq!(CHAPTER.title(), "Sample");
    }

    #[test]
    fn a_rule_is_found_by_its_whole_name() {
        assert_eq!(Rule::named("try.raise-in-handler").unwrap().chapter.file, "control.md");
        assert_eq!(Rule::named("try.raise"), None);
    }

    #[test]
    fn every_rule_has_a_name_of_its_own_and_a_text() {
        for rule in Rule::all() {
            assert!(std::ptr::eq(Rule::named(rule.name).unwrap(), rule), "{} twice", rule.name);
            assert!(rule.name.contains('.'), "{} has no topic", rule.name);
            assert!(!rule.text.is_empty(), "{} says nothing", rule.name);
        }
    }

    #[test]
    fn the_index_links_exactly_the_embedded_chapters() {
        let linked: Vec<_> = include_str!("../README.md")
            .lines()
            .filter_map(|row| Some(row.strip_prefix("| [")?.split_once("](")?.1.split_once(')')?.0))
            .collect();
        assert_eq!(linked, CHAPTERS.iter().map(|chapter| chapter.file).collect::<Vec<_>>());
    }
}
