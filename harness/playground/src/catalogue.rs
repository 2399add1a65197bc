//! What the page's menus offer.

use crate::examples::TOPICS;
use crate::program::ENGINES;
use konform_runtime::{Collector, Engine};
use konform_spec::language::Language;
use serde::Serialize;
use strum::VariantArray;

#[derive(Serialize)]
pub struct Catalogue {
    languages: Vec<Entry>,
    engines: [&'static str; ENGINES.len()],
    collectors: Vec<String>,
    /// Each lecture topic, with the names of its examples.
    topics: &'static [(&'static str, &'static [&'static str])],
}

#[derive(Serialize)]
struct Entry {
    name: String,
    family: String,
    description: String,
}

pub fn catalogue() -> Catalogue {
    let entry = |language: Language| Entry {
        name: language.name().to_owned(),
        family: language.family().to_string(),
        description: language.description().to_owned(),
    };
    Catalogue {
        languages: Language::builtins().into_iter().map(entry).collect(),
        engines: ENGINES.map(Engine::name),
        collectors: Collector::VARIANTS.iter().map(Collector::to_string).collect(),
        topics: TOPICS,
    }
}
