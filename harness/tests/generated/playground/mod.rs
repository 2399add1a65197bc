//! The playground, in Chromium, as a lecturer and a student use it.

mod corpus;
mod page;

use crate::browser::{self, Page};
use libtest_mimic::Trial;
use page::{SETTLED, fragment};
use pretty_assertions::assert_eq;
use serde_json::json;

pub fn trials() -> Vec<Trial> {
    let tests: [(&str, fn()); _] = [
        (
            "a_typed_program_runs_steps_and_is_linked_to",
            a_typed_program_runs_steps_and_is_linked_to,
        ),
        ("an_error_is_shown_in_place", an_error_is_shown_in_place),
        ("a_loop_is_stopped", a_loop_is_stopped),
        ("a_runaway_meets_a_limit", a_runaway_meets_a_limit),
        ("a_link_is_only_text", a_link_is_only_text),
        ("a_bad_link_says_what_is_wrong", a_bad_link_says_what_is_wrong),
        ("a_profile_or_a_directive_sets_the_language", a_profile_or_a_directive_sets_the_language),
        ("a_mistake_is_beside_the_right_run", a_mistake_is_beside_the_right_run),
        ("examples_are_explored_and_collected", examples_are_explored_and_collected),
        ("nothing_is_wider_than_a_phone", nothing_is_wider_than_a_phone),
        ("transcripts_are_the_native_ones", corpus::transcripts_are_the_native_ones),
    ];
    let can_build =
        page::build_command().arg("--check").output().is_ok_and(|it| it.status.success());
    let trial = |(name, test)| match browser::trial(&format!("playground::{name}"), test) {
        trial if can_build => trial,
        trial => {
            trial.with_kind("needs what harness/playground/build installs").with_ignored_flag(true)
        }
    };
    tests.into_iter().map(trial).collect()
}

const SCOPE: &str = "let a = 3 in let f = proc (n) -(n, a) in let a = 100 in (f 10)";

/// A playground that has done all that it was asked.
struct Playground(Page);

impl Playground {
    fn open(fragment: &str) -> Self {
        let mut page = page::start(fragment);
        page.eval(SETTLED);
        Self(page)
    }

    /// Goes to another address in the same tab.
    fn follow(&mut self, fragment: &str) {
        let arrived =
            "new Promise(go => addEventListener('hashchange', () => go(), { once: true }))";
        self.0
            .eval(&format!("location.hash = {}; {arrived}.then(() => {SETTLED})", json!(fragment)));
    }

    #[track_caller]
    fn click(&mut self, selector: &str) {
        self.0.click(selector);
        self.0.eval(SETTLED);
    }

    fn choose(&mut self, menu: &str, value: &str) {
        self.0.eval(&format!(
            "{{ const menu = document.getElementById('{menu}');
                menu.value = '{value}';
                menu.dispatchEvent(new Event('change')); {SETTLED} }}"
        ));
    }

    fn type_in(&mut self, editor: &str, text: &str) {
        self.0.click(&format!("#{editor} .cm-content"));
        self.0.press("End");
        for key in text.chars() {
            self.0.press(&if key == '\n' { "Enter".to_owned() } else { key.to_string() });
        }
    }

    /// Waits for what follows a pause in typing.
    fn until(&mut self, condition: &str) {
        self.0.eval(&format!(
            "new Promise(go => (function look() {{ ({condition}) ? go() : setTimeout(look, 10) }})())"
        ));
    }

    /// The text of all the visible elements that match.
    #[track_caller]
    fn text(&mut self, selector: &str) -> String {
        self.0.texts(selector).join("\n")
    }

    #[track_caller]
    fn shows(&mut self, selector: &str, part: &str) {
        let text = self.text(selector);
        assert!(text.contains(part), "no {part:?} in {selector}, which has {text:?}");
    }

    /// The fragment of the link that it gives.
    fn link(&mut self) -> String {
        self.click("#copy");
        self.0.eval("location.hash").as_str().unwrap().to_owned()
    }
}

fn a_typed_program_runs_steps_and_is_linked_to() {
    let mut sender = Playground::open("#lang=eopl-proc");
    sender.type_in("program", SCOPE);
    assert_eq!(sender.text(".cm-matchingBracket"), "(\n)");
    sender.click("#run");
    assert_eq!(sender.text("#transcript"), "=> 7");
    sender.until("document.querySelector('#program .keyword')");
    assert_eq!(sender.text("#program .keyword"), "let\nin\nlet\nproc\nin\nlet\nin");

    sender.click("#step");
    sender.click(".stepper [data-act=forward]");
    sender.0.press("ArrowRight");
    sender.0.press("ArrowRight");
    assert!(sender.text(".stepper .position").starts_with("4 / "));
    let mut reader = Playground::open(&sender.link());
    assert_eq!(reader.text("#stepper"), sender.text("#stepper"));
    reader.click("#edit");
    assert_eq!(reader.text("#program .cm-content"), SCOPE);
}

fn an_error_is_shown_in_place() {
    let mut it =
        Playground::open(&fragment(&[("lang", "scheme"), ("src", "\"é🦀\"\r\n'é🦀 (car 5)")]));
    assert_eq!(it.text("#transcript"), "=> \"é🦀\"\n=> é🦀\n=> error type");
    assert_eq!(it.text(".cm-lintRange-error"), "(car 5)");
    it.shows("#findings", "Line 2");

    it.follow("#lang=eopl-let&src=");
    it.type_in("program", "-(1 22)");
    it.until("document.querySelector('.cm-lintRange-error')?.textContent == '22'");
    it.shows("#problems", "Line 1");
    assert_eq!(it.text("#findings li"), "");
}

fn a_loop_is_stopped() {
    let endless = "; steps: 1_000_000_000_000_000\n(display 'begun) (let loop () (loop))";
    let mut it = Playground(page::start(&fragment(&[("lang", "scheme"), ("src", endless)])));
    it.until("document.getElementById('transcript').textContent");
    assert_eq!(it.text("#status"), "Working…");
    it.click("#stop");
    assert_eq!([it.text("#status"), it.text("#transcript")], ["Stopped", "begun"]);
    it.follow("#lang=scheme&src=(+%201%202)");
    assert_eq!(it.text("#transcript"), "=> 3");
}

fn a_runaway_meets_a_limit() {
    let mut it = Playground::open("#lang=scheme");
    for (program, limit, note) in [
        ("(define (f n) (+ 1 (f n))) (f 1)", "heap", "`; heap: 32000000` allows more"),
        ("; steps: 5000\n(let loop () (loop))", "steps", "more than 5,000 steps"),
        ("(let loop () (display 1) (newline) (loop))", "output", "1,048,576 bytes"),
    ] {
        it.follow(&fragment(&[("lang", "scheme"), ("src", program)]));
        let transcript = it.0.eval("document.getElementById('transcript').textContent");
        assert!(
            transcript.as_str().unwrap().ends_with(&format!("=> limit {limit}\n")),
            "{program}"
        );
        it.shows("#limit", &note.replace('`', ""));
    }
    it.follow(&fragment(&[("lang", "eopl-let"), ("src", &"-(1, ".repeat(9_000))]));
    it.shows("#findings", "nests too deeply");
    it.follow("#lang=eopl-let&src=-(1,2)");
    assert_eq!(it.text("#transcript"), "=> -1");
}

fn a_link_is_only_text() {
    let markup = "</script><img src=x onerror=window.ran=1><u>";
    let program = format!("(display \"{markup}\") (error \"{markup}\")");
    let mut it = Playground::open(&fragment(&[("lang", "scheme"), ("src", &program)]));
    it.shows("#transcript", markup);
    let keys =
        ["lang", "show", "mistake", "step", "view", "engine", "gc", "slice", "schedule", "profile"];
    let views = ["step", "explore", "mistake", "parting"].map(|view| ("show", view));
    for field in keys.map(|key| (key, markup)).into_iter().chain(views) {
        it.follow(&fragment(&[("lang", "scheme"), ("src", &program), field]));
        assert_eq!(
            it.0.eval("[window.ran, document.querySelector('u, img[src]')]"),
            json!([null, null])
        );
    }
    assert_eq!(it.0.eval("performance.getEntriesByType('resource').length"), 0);
}

fn a_bad_link_says_what_is_wrong() {
    let mut it = Playground::open("#lang=eopl-let&src=%%20100%%0A7");
    assert_eq!(it.text("#transcript"), "=> 7");
    for (fields, message) in [
        ("lang=schem", "did you mean scheme?"),
        ("engine=cp", "there is no engine cp"),
        ("slice=0&show=step", "at least 1"),
        ("mistake=dynamic-scop", "did you mean dynamic-scope?"),
        ("lang=heap&show=explore", "a heap image"),
    ] {
        it.follow(&format!("#src=1&{fields}"));
        it.shows("#findings", message);
    }
}

fn a_profile_or_a_directive_sets_the_language() {
    let mut it = Playground::open("#lang=eopl-let&src=minus(4)");
    assert_eq!(it.text("#transcript"), "=> error syntax");
    it.choose("lang", "(profile)");
    it.type_in("profile", "add-forms = [\"minsu\"]");
    it.until(
        "document.querySelector('#profile .cm-lintRange-error')?.textContent.includes('minsu')",
    );
    "su\"]".chars().for_each(|_| it.0.press("Backspace"));
    it.type_in("profile", "us\"]");
    it.click("#run");
    assert_eq!(it.text("#transcript"), "=> -4");
    assert_eq!(Playground::open(&it.link()).text("#transcript"), "=> -4");

    it.follow("#lang=eopl-let");
    it.until("document.querySelector('#description').textContent");
    it.type_in("program", "; lang: scheme\n(* 6 7)");
    it.until("document.getElementById('lang').value == 'scheme'");
    it.click("#run");
    assert_eq!(it.text("#transcript"), "=> 42");
}

fn a_mistake_is_beside_the_right_run() {
    let mut it = Playground::open(&fragment(&[("lang", "eopl-proc"), ("src", SCOPE)]));
    it.click("#mistakes");
    it.choose("mistake", "dynamic-scope");
    assert_eq!([it.text("#right .good"), it.text("#wrong .bad")], ["=> 7", "=> -90"]);
    it.click("#part");
    let parting = it.text(".stepper .position");
    it.click(".stepper [data-act=first]");
    assert_ne!(it.text(".stepper .position"), parting);
    it.click(".stepper [data-act=part]");
    assert_eq!(it.text(".stepper .position"), parting);
    assert_eq!(Playground::open(&it.link()).text("#stepper"), it.text("#stepper"));
}

fn examples_are_explored_and_collected() {
    let mut it = Playground::open("");
    assert_eq!(it.text("#transcript"), "=> [9]");
    it.choose("examples", "schedules/lost-update.eopl");
    it.click("#explore");
    it.shows("#stepper", "=> 1");
    it.shows("#stepper", "=> 2");

    it.click("#run");
    it.choose("examples", "images/copy-shared-once.heap");
    assert_eq!(it.text("#transcript"), "registers 0\nto 4 3 3 1 8\nfrom 99 3 99 0 0");
    it.choose("gc", "mark-sweep");
    assert_eq!(it.text("#transcript"), "live 0 2\nfreed");
    it.click("#step");
    it.click(".stepper [data-act=forward]");
    assert!(it.text(".stepper .position").starts_with("2 / "));

    it.0.eval("history.back()");
    it.until("document.getElementById('lang').value == 'eopl-threads'");
}

fn nothing_is_wider_than_a_phone() {
    let mut it = Playground::open("");
    it.0.resize(420, 800);
    it.choose("examples", "schedules/lost-update.eopl");
    for button in ["#run", "#step", "#explore", "#mistakes", "#part"] {
        it.click(button);
        assert_eq!(
            it.0.eval("document.documentElement.scrollWidth <= innerWidth"),
            true,
            "{button}"
        );
    }
}
