//! The playground's transcripts against those of the same engines here.

use super::Playground;
use super::page::{SETTLED, fragment};
use konform_check::case::Case;
use konform_check::host::NoFiles;
use konform_check::location::Location;
use konform_runtime::{Engine, Options};
use konform_spec::observation::LimitKind;
use pretty_assertions::assert_eq;
use serde_json::json;

/// A case that takes more steps is not small.
const STEPS: u64 = 200_000;

/// The cases take turns on these.
const ENGINES: [&dyn Engine; 5] = [
    &konform_vm::Vm,
    &konform_cps::Cps,
    &konform_trampoline::Trampoline,
    &konform_register::Register,
    &konform_smallstep::Smallstep,
];

struct Link {
    case: String,
    fragment: String,
    transcript: String,
}

pub fn transcripts_are_the_native_ones() {
    let cases = Location::builtins("");
    let links =
        cases.iter().zip(ENGINES.iter().cycle()).filter_map(|(at, &engine)| link(at, engine));
    let links: Vec<_> = links.collect();
    assert!(links.len() * 10 > cases.len() * 8, "only {} cases are small", links.len());
    let mut it = Playground::open("#src=0");
    for batch in links.chunks(50) {
        let fragments: Vec<_> = batch.iter().map(|link| &link.fragment).collect();
        let shown = it.0.eval(&format!(
            "(async () => {{
                const transcripts = [];
                for (const fragment of {}) {{
                    location.hash = fragment;
                    await new Promise(go => addEventListener('hashchange', go, {{ once: true }}));
                    await {SETTLED};
                    transcripts.push(document.getElementById('transcript').textContent);
                }}
                return transcripts;
            }})()",
            json!(fragments)
        ));
        for (index, link) in batch.iter().enumerate() {
            assert_eq!(shown[index].as_str().unwrap(), link.transcript, "{}", link.case);
        }
    }
    println!("the playground gave the native transcripts of {} cases", links.len());
}

/// The link to a case, if it is small.
fn link(location: &Location, engine: &dyn Engine) -> Option<Link> {
    let case = Case::read(&NoFiles, location, None).unwrap();
    let options = case.directives.settings.options();
    let steps = Some(options.steps.unwrap_or(STEPS).min(STEPS));
    let run = case.prepare().observe(engine, &Options { steps, ..options });
    let language = match case.language() {
        Some(language) => {
            language.profile_text().map_or(("lang", language.name()), |text| ("profile", text))
        }
        None => ("lang", "heap"),
    };
    let is_own_limit = |kind| {
        kind == LimitKind::Steps && steps == options.steps
            || kind == LimitKind::Heap && case.directives.settings.heap.is_some()
    };
    run.limit.is_none_or(is_own_limit).then(|| Link {
        case: format!("{} on {}", case.name, engine.name()),
        fragment: fragment(&[language, ("engine", engine.name()), ("src", &case.text)]),
        transcript: run.transcript.iter().map(|line| format!("{line}\n")).collect(),
    })
}
