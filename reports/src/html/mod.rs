//! Self-contained web pages, made from the files in `templates/`.
//!
//! Every value that a template prints is escaped, and its control characters are written out, so
//! users' text stays text.

pub mod check;
pub mod trace;

use crate::json::make_visible;
use crate::style::StyleReport;
use crate::terminal::stats::grouped;
use crate::terminal::{counted, visible, visible_lines};
use konform_spec::rules::Rule;
use minijinja::{Environment, HtmlEscape, UndefinedBehavior, Value};
use pulldown_cmark::{Event, Options, Parser};
use serde::Serialize;
use std::sync::LazyLock;

macro_rules! templates {
    ($($file:literal,)*) => {
        &[$(($file, include_str!(concat!("../../templates/", $file)))),*]
    };
}

/// Each file of `templates/`, with its text.
const TEMPLATES: &[(&str, &str)] = templates![
    // What every page is made of.
    "base.html",
    "parts.html",
    "style.css",
    "elements.js",
    // The results of a check.
    "check.html",
    "check.css",
    "check.js",
    "check-case.js",
    "check-chart.js",
    "check-data.js",
    // Marks.
    "class.html",
    "class.js",
    "feedback.html",
    // The steppers.
    "stepper.html",
];

/// The page that the template `name` makes of `context`.
pub fn render(name: &str, context: impl Serialize) -> String {
    static ENVIRONMENT: LazyLock<Environment> = LazyLock::new(environment);
    let page = ENVIRONMENT.get_template(name).and_then(|template| template.render(context));
    page.unwrap_or_else(|error| panic!("the built-in template {name} is faulty: {error:#}"))
}

fn environment() -> Environment<'static> {
    let mut environment = Environment::new();
    environment.set_undefined_behavior(UndefinedBehavior::SemiStrict);
    environment.set_trim_blocks(true);
    environment.set_lstrip_blocks(true);
    environment.set_formatter(|out, state, value| match value.as_str() {
        Some(text) if !value.is_safe() => {
            minijinja::escape_formatter(out, state, &visible_lines(text).into())
        }
        _ => minijinja::escape_formatter(out, state, value),
    });
    environment.add_global("version", env!("CARGO_PKG_VERSION"));
    environment.add_filter("counted", |count: usize, noun: &str| counted(count, noun));
    environment.add_filter("markdown", markdown);
    environment.add_filter("points", crate::grade::points);
    environment.add_filter("grouped", grouped);
    environment.add_filter("code_spans", code_spans);
    environment.add_filter("script_data", script_data);
    environment.add_function("rule_text", |name: &str| Rule::named(name).map(|r| markdown(r.text)));
    for (name, text) in TEMPLATES {
        // A script is included as it stands, since its braces are its own.
        let raw = || ["{% raw %}", text, "{% endraw %}"].concat();
        let source = if name.ends_with(".js") { raw() } else { text.to_string() };
        environment.add_template_owned(*name, source).expect("the built-in templates parse");
    }
    environment
}

/// What the macro `style` in `parts.html` shows.
pub(crate) fn style(report: &StyleReport) -> Value {
    let StyleReport { holds, findings, .. } = report;
    minijinja::context!(holds, findings, summary => report.summary(), rules => report.rules())
}

/// A value as JSON that cannot end the `<script>` element which holds it.
fn script_data(value: Value) -> Value {
    let mut json = serde_json::to_value(value).expect("a page's data has only strings for keys");
    make_visible(&mut json);
    Value::from_safe_string(json.to_string().replace('<', "\\u003c"))
}

/// A sentence whose code is in backquotes. It may come from a file, so it is not read as Markdown.
fn code_spans(sentence: &str) -> Value {
    let parts = sentence.split('`').map(|part| HtmlEscape(&visible(part)).to_string());
    let tagged = parts.zip([false, true].into_iter().cycle());
    Value::from_safe_string(
        tagged
            .map(|(part, is_code)| if is_code { format!("<code>{part}</code>") } else { part })
            .collect(),
    )
}

/// The specification's Markdown as HTML. A value such as `<proc>` in it is not a tag.
fn markdown(text: &str) -> Value {
    let events = Parser::new_ext(text, Options::ENABLE_TABLES).map(|event| match event {
        Event::Html(text) | Event::InlineHtml(text) => Event::Text(text),
        other => other,
    });
    let mut html = String::new();
    pulldown_cmark::html::push_html(&mut html, events);
    Value::from_safe_string(html)
}

#[cfg(test)]
mod tests {
    use super::*;
    use minijinja::context;

    fn page(body: &str, context: Value) -> String {
        let source = format!(
            r#"{{% extends "base.html" %}}{{% import "parts.html" as parts %}}
               {{% block body %}}{body}{{% endblock %}}"#
        );
        environment().render_named_str("test.html", &source, context).unwrap()
    }

    #[test]
    fn users_text_stays_text() {
        let page = page("{{ parts.listing(text) }}", context!(text => "<script>\u{1b}[2J\n&"));
        assert!(page.contains("&lt;script&gt;\\u{1b}[2J\n&amp;"), "{page}");
    }

    #[test]
    fn neither_data_nor_a_sentence_can_hold_a_tag() {
        let text = "`</script>`<!--\u{202e}";
        let page = page("{{ [text] | script_data }} {{ text | code_spans }}", context!(text));
        assert!(page.contains(r#"["`\u003c/script>`\u003c!--\\u{202e}"]"#), "{page}");
        assert!(page.contains("script&gt;</code>&lt;!--\\u{202e}"), "{page}");
    }

    #[test]
    fn a_rule_is_quoted_and_an_unknown_one_is_passed_over() {
        let quoted = |name| page("{{ parts.rule(name) }}", context!(name)).contains("<blockquote");
        assert!(quoted("try.raise-in-handler"));
        assert!(!quoted("try.nothing"));
    }
}
