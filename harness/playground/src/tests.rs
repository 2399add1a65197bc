//! The requests, as a worker makes them. `harness/tests/generated/playground` tests the page.

use crate::examples::TOPICS;
use konform_check::case::Case;
use konform_check::host::NoFiles;
use konform_check::location::Location;
use konform_check::transcript::meets;
use konform_spec::transcript;
use serde_json::{Value, json};
use std::cell::RefCell;

/// What a request prints, and its last reply.
fn ask(request: Value) -> (String, Value) {
    let replies = RefCell::new(Vec::<Value>::new());
    crate::serve(request.to_string().as_bytes(), &|reply| {
        replies.borrow_mut().push(serde_json::from_str(reply).unwrap());
    });
    let mut replies = replies.take();
    let last = replies.pop().unwrap();
    (replies.iter().map(|reply| reply["printed"].as_str().unwrap()).collect(), last)
}

#[test]
fn every_example_gives_what_its_case_expects_and_shows_its_mistake() {
    for name in TOPICS.iter().flat_map(|(_, names)| *names) {
        let Case { directives, .. } =
            Case::read(&NoFiles, &Location::Builtin(name.to_string()), None).unwrap();
        let program = ask(json!({"ask": "example", "name": name})).1["done"].take();
        assert!(!program["src"].as_str().unwrap().contains("expect:"), "{name}");
        let lines = transcript::parse(&ask(json!({"ask": "run", "program": program})).0);
        assert!(
            meets(&directives.expect, &lines) || directives.permit.contains(&lines),
            "{name}: {lines:?}"
        );
        if let Some(mistake) = program["mistake"].as_str() {
            let (_, reply) = ask(json!({"ask": "compare", "program": program, "mistake": mistake}));
            assert!(reply["done"]["parting"].is_u64(), "{name}: {reply}");
        }
    }
}

#[test]
fn a_problem_is_placed_in_the_editors_units() {
    for (program, place) in [
        (json!({"lang": "eopl-let", "src": "% 🦀\n-(1 22)"}), json!(["program", 2, 9, 11])),
        (json!({"lang": "eopl-let", "src": "-(1,\n\n"}), json!(["program", 1, 3, 4])),
        (json!({"lang": "heap", "src": "% gc: none"}), json!(["program", 1, 6, 10])),
        (json!({"profile": "# é\nextends = \"x\"", "src": "1"}), json!(["profile", 2, 14, 17])),
    ] {
        let (_, reply) = ask(json!({"ask": "inspect", "program": program, "words": []}));
        let found = &reply["done"]["problems"][0]["place"];
        assert_eq!(
            json!(["editor", "line", "from", "to"].map(|key| &found[key])),
            place,
            "{reply}"
        );
    }
}

#[test]
fn the_keywords_are_the_profiles() {
    let profile = "extends = 'eopl-proc'\n[spelling]\nproc = 'fun <x:name> => <body>'";
    let program = json!({"profile": profile, "src": ""});
    let (_, reply) =
        ask(json!({"ask": "inspect", "program": program, "words": ["fun", "x", "let", "raise"]}));
    assert_eq!(reply["done"]["keywords"], json!(["fun", "let"]));
}

#[test]
fn the_menu_overrides_a_directive_and_says_so() {
    let src = "% lang: eopl-let\nadd1(1)";
    assert_eq!(ask(json!({"ask": "run", "program": {"src": src}})).0, "=> error syntax\n");
    let (printed, reply) = ask(json!({"ask": "run", "program": {"src": src, "lang": "eopl-full"}}));
    assert_eq!(printed, "=> 2\n");
    assert_eq!(reply["done"]["problems"][0]["severity"], "warning");
}

#[test]
fn a_mistake_is_not_said_to_show_where_the_right_run_has_not_ended() {
    let program = json!({"lang": "eopl-letrec", "src": "letrec f(n) = (f n) in (f 0)"});
    let (_, reply) = ask(json!({"ask": "mistakes", "program": program}));
    let mistakes = reply["done"].as_array().unwrap();
    assert!(!mistakes.is_empty() && mistakes.iter().all(|it| it["shows"] == false), "{reply}");
}
