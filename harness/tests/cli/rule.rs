//! `konform rule`.

use crate::support::Folder;

#[test]
fn a_rule_is_shown_with_cases_that_can_be_run() {
    let folder = Folder::new();
    let shown = folder.konform("rule try.raise-in-handler").exits(0);
    let listed = folder.konform("rule try.raise-in-handler --json").json();
    let [rule] = &listed["rules"].as_array().unwrap()[..] else { panic!("{listed}") };
    let cases = rule["cases"].as_array().unwrap();
    shown
        .shows("try.raise-in-handler  spec/control.md\n")
        .shows(rule["text"].as_str().unwrap().lines().next().unwrap())
        .shows(cases.last().unwrap().as_str().unwrap());
    folder.konform(&format!("check {}", cases[0].as_str().unwrap())).exits(0);
    folder.konform("check --rule try.raise-in-handler").shows(&format!("{} passed", cases.len()));
}

#[test]
fn a_topic_gives_its_rules_and_no_name_lists_all() {
    let folder = Folder::new();
    let topic = folder.konform("rule let --json").json();
    let names = topic["rules"].as_array().unwrap().iter().map(|it| it["name"].as_str().unwrap());
    let names: Vec<_> = names.collect();
    assert!(names.len() > 1 && names.iter().all(|name| name.starts_with("let.")), "{names:?}");
    let index = folder.konform("rule").stdout;
    for rule in folder.konform("rule --json").json()["rules"].as_array().unwrap() {
        assert!(index.split_whitespace().any(|word| word == rule["name"]), "{rule}");
    }
}

#[test]
fn a_misspelt_name_gets_the_nearest() {
    let ran = Folder::new().konform("rule try.raise-in-handlr");
    ran.exits(2).says("did you mean `try.raise-in-handler`?");
}
