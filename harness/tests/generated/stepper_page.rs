//! The pages of `trace --html` and `explore --html`, as a lecturer uses them.

use crate::browser::{Page, trial};
use crate::support::Folder;
use libtest_mimic::Trial;
use pretty_assertions::assert_eq;
use serde_json::json;

pub fn trials() -> Vec<Trial> {
    vec![
        trial("stepper_page::a_program_steps_by_what_it_says", a_program_steps),
        trial("stepper_page::the_engines_step_alone_and_side_by_side", the_engines_step),
        trial("stepper_page::an_error_is_shown_in_its_place", an_error_is_shown),
        trial("stepper_page::nothing_is_cut_off", nothing_is_cut_off),
        trial("stepper_page::aliases_share_a_box", aliases_share_a_box),
        trial("stepper_page::a_mistake_is_red_beside_the_right_run", a_mistake_is_red),
        trial("stepper_page::outcomes_open_as_timelines", outcomes_open),
        trial("stepper_page::a_deadlock_shows_who_waits", a_deadlock_shows_who_waits),
        trial("stepper_page::a_collection_steps_forward_and_back", a_collection_steps),
    ]
}

const MARKUP: &str = "; 𝜆\n(display \"</script><b>\")\n(+ 1 (* 2 3))";

/// The page that `command` makes of a file, in a projector's window.
fn open(command: &str, name: &str, text: &str) -> (Page, Folder) {
    let folder = Folder::new().with(name, text);
    folder.konform(&format!("{command} {name} --html page.html")).exits(0);
    let mut page = Page::open(&folder.path("page.html"));
    page.resize(1280, 720);
    (page, folder)
}

/// Follows a link to this place in the page.
fn go(page: &mut Page, address: &str) {
    page.eval(&format!("location.hash = '{address}'"));
}

fn a_program_steps() {
    let (mut page, _folder) = open("trace", "a.scm", MARKUP);
    page.click("[data-act=forward]");
    assert_eq!(page.texts("mark"), ["(display \"</script><b>\")"]);
    assert_eq!(page.texts(".output"), ["</script><b>"]);
    page.press("ArrowRight");
    assert_eq!(page.texts(".caption"), ["(* 2 3) gives 6"]);
    assert_eq!(page.texts(".work"), ["(+ 1 □)"]);
    assert_eq!(page.eval("new Promise(go => setTimeout(() => go(location.hash), 600))"), "#3");
    page.press("End");
    assert_eq!(page.texts(".output"), ["</script><b>\n=> 7"]);
    go(&mut page, "#4");
    assert_eq!(page.texts(".caption"), ["(+ 1 6) gives 7"]);
    page.press("Home");
    assert_eq!(page.texts(".output"), [""]);
}

fn the_engines_step() {
    let (mut page, _folder) = open("trace", "a.scm", MARKUP);
    go(&mut page, "#3");
    page.click("[data-view=register]");
    assert_eq!(page.texts(".engine b"), ["register"]);
    assert_eq!(page.texts(".state .value"), ["6"], "it keeps its place in the run");
    page.click("[data-act=legend]");
    assert!(page.texts(".notation dt").contains(&"•; e".to_owned()));
    page.click("[data-act=legend]");

    page.click("[data-view=all]");
    page.press("PageUp");
    assert_eq!(page.texts(".caption > :first-child"), ["Every engine now applies a primitive."]);
    assert_eq!(page.texts("mark"), ["(* 2 3)"]);
    assert_eq!(page.texts("[data-engine=cps] .work"), ["(* 2 □)", "(+ 1 □)"]);
    assert_eq!(page.texts("[data-engine=smallstep] .state"), ["((+ 1 □) :: ε,\n(* 2 3))"]);
    assert_eq!(page.texts(".cited b"), ["prim.apply"]);
    let before = page.texts(".state");
    page.press("ArrowRight");
    assert_eq!(page.texts(".state .value"), ["6"; 4]);
    assert_eq!(page.texts("[data-engine=vm] .state .env"), ["[r2=6]"]);
    page.click("[data-act=back]");
    assert_eq!(page.texts(".state"), before);
    page.press("End");
    assert_eq!(page.texts(".output"), ["</script><b>\n=> 7"]);
    page.click("[name=cps]");
    assert_eq!(page.texts(".engine b"), ["trampoline", "register", "smallstep", "vm"]);
}

fn an_error_is_shown() {
    let folder = Folder::new().with("a.eopl", "-(1,").with("b.eopl", "-(1,\n zero?(y))");
    for (arguments, said, marked) in [
        ("a.eopl", "=> error syntax", None),
        ("a.eopl --mistake dynamic-scope", "=> error syntax", None),
        ("b.eopl", "=> error unbound", Some("y")),
    ] {
        folder.konform(&format!("trace {arguments} --html page.html")).exits(1);
        let mut page = Page::open(&folder.path("page.html"));
        page.press("ArrowRight");
        assert!(page.texts(".caption[data-kind=error]")[0].contains("fails: "), "{arguments}");
        assert_eq!(page.texts(".output")[0], said);
        if let Some(marked) = marked {
            assert_eq!(page.texts("mark.wrong"), [marked]);
        }
    }
}

fn nothing_is_cut_off() {
    let text = "(define (product lst)
  (call/cc
    (lambda (break)
      (let loop ((l lst))
        (cond ((null? l) 1)
              ((= (car l) 0) (break 0))
              (else (* (car l) (loop (cdr l)))))))))
(+ 1 (product '(2 3 0 4)))";
    let (mut page, _folder) = open("trace", "a.scm", text);
    let overflowing =
        "[...document.querySelectorAll('html, .stepper, .listing, .frames, .body, .board')]
        .filter(it => it.scrollHeight > it.clientHeight + 1 || it.scrollWidth > it.clientWidth + 1)
        .map(it => it.className)";
    for address in ["#22", "#register:60"] {
        go(&mut page, address);
        assert_eq!(page.texts(".listing li").len(), 8);
        assert_eq!(page.eval(overflowing), json!([]), "{address}");
    }
    go(&mut page, "#22");
    assert_eq!(page.texts(".work"), ["(* 3 □)", "(* 2 □)", "(+ 1 □)"]);
    assert_eq!(page.texts(".globals .name"), ["product"]);
    page.resize(1280, 1200);
    let bottom = "document.querySelector('.printed').getBoundingClientRect().bottom > 1150";
    assert_eq!(page.eval(bottom), true);
    page.resize(420, 800);
    for address in ["#22", "#cps:60", "#all:60"] {
        go(&mut page, address);
        let fits = "[...document.querySelectorAll('html, .stepper')].every(it => it.scrollWidth <= it.clientWidth)";
        assert_eq!(page.eval(fits), true, "{address}");
    }
}

fn aliases_share_a_box() {
    let text = "let a = newref(5) in let b = newref(5) in let c = a in setref(c, 6)";
    let (mut page, _folder) = open("trace", "a.eopl", text);
    go(&mut page, "#7");
    assert_eq!(page.texts(".box.ref"), ["ref#1\n6", "ref#2\n5"]);
    assert_eq!(page.texts(".slot.changed"), ["6"]);
    let targets = "[...document.querySelectorAll('.arrow.holds > :last-child')].map(head => {
        const { right, top } = head.getBoundingClientRect();
        return document.elementFromPoint(right + 8, top + 4).closest('.box').dataset.label })";
    assert_eq!(page.eval(targets), json!(["ref#1", "ref#2", "ref#1"]));

    // A variable's own cell has a box only once it has two names.
    let text = "% lang: eopl-call-by-reference\nlet a = 1 in (proc (b) set b = 2 a)";
    let (mut page, _folder) = open("trace", "a.eopl", text);
    go(&mut page, "#2");
    assert_eq!(page.texts(".box"), ["env 1\na\n1"]);
    go(&mut page, "#4");
    assert_eq!(page.texts(".box.cell .slot"), ["2"]);
    assert_eq!(page.texts(".arrow.holds").len(), 2);
}

fn a_mistake_is_red() {
    let text = "let x = 200 in let f = proc (z) -(z, x) in let x = 100 in (f 1)";
    let (mut page, _folder) = open("trace --mistake dynamic-scope", "a.eopl", text);
    page.click("[data-act=part]");
    assert_eq!(page.texts(".caption"), ["-(1, 200) gives -199", "-(1, 100) gives -99"]);
    page.press("End");
    assert_eq!(page.texts(".output"), ["=> -199", "=> -99"]);
    assert_eq!([page.hue(".right .output"), page.hue(".wrong .output")], ["green", "red"]);
}

fn outcomes_open() {
    let text = "let n = 0 in begin spawn(proc (d) set n = add1(n)); set n = add1(n); n end";
    let (mut page, _folder) = open("explore", "a.eopl", text);
    assert_eq!(page.texts(".outcomes samp"), ["=> 1", "=> 2"]);
    assert_eq!(page.texts(".timeline th .thread"), ["main", "t1"]);
    let marks = ["racing read", "racing read", "lost write", "racing write", "racing read"];
    assert_eq!(page.texts(".deed.racing .marks b"), marks);
    page.click(".deed.racing");
    assert_eq!(page.texts("mark.now"), ["n"]);
    page.click("[data-view=steps]");
    assert_eq!(page.texts(".slot.read"), ["0"]);
    page.click("[data-view=timeline]");
    page.click(".outcomes button:last-child");
    assert_eq!(page.texts(".caption .badge"), ["race"]);
    assert_eq!(page.texts(".timeline .line").concat(), "=> 2");
}

fn a_deadlock_shows_who_waits() {
    let text = "let a = mutex() b = mutex()
in begin spawn(proc (u) begin wait(a); wait(b); signal(b); signal(a) end);
         spawn(proc (u) begin wait(b); wait(a); signal(a); signal(b) end); 0 end";
    let (mut page, _folder) = open("explore", "a.eopl", text);
    page.click(".outcomes button:last-child");
    assert_eq!(page.texts(".deed.stuck").len(), 2);
    page.click("[data-view=steps]");
    page.press("End");
    let mut waits = page.texts(".queue .blocked");
    waits.sort();
    let waits: Vec<_> = waits.iter().map(|it| it.replace('\n', " ")).collect();
    assert_eq!(
        waits,
        ["t1 waits for mutex#2, held by t2 line 2", "t2 waits for mutex#1, held by t1 line 3"]
    );
    assert_eq!(page.texts("mark.stuck"), ["wait(b)", "wait(a)"]);
}

fn a_collection_steps() {
    let (mut page, _folder) =
        open("trace", "a.heap", "tag 1 int\ntag 2 ptr\nregisters 2\nfrom 1 7 2 0\n");
    page.press("ArrowRight");
    assert_eq!(page.texts(".heap-record.forwarded .content"), ["99", "0"]);
    assert_eq!(page.texts(".pointer"), ["▲ scan", "▲ free"]);
    page.press("End");
    assert_eq!(page.texts(".heap-record.black .content"), ["2", "2", "1", "7"]);
    assert_eq!(page.texts(".pointer"), ["▲ scan, free"]);
    page.press("ArrowLeft");
    assert_eq!(page.texts(".heap-record.grey .content"), ["1", "7"]);
}
