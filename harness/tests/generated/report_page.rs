//! The page of `check --html`, as a reader uses it.

use crate::browser::{Page, trial};
use crate::support::Folder;
use libtest_mimic::Trial;
use pretty_assertions::assert_eq;

pub fn trials() -> Vec<Trial> {
    vec![
        trial("report_page::filters_and_keys", filters_and_keys),
        trial("report_page::a_failure_opens", a_failure_opens),
        trial("report_page::right_is_green_and_wrong_is_red", right_is_green),
    ]
}

const MARKUP: &str = "</script><img src=x onerror=alert(1)><!--";

fn report(flags: &str) -> (Folder, Page) {
    let wrong = "% rules: try.raise-in-handler\nbegin print(7); cons(1234, []) end\n\
        % expect: 7\n% expect: => [1294]\n";
    let folder = Folder::new()
        .with("c/a.eopl", "% tags: easy\n% lang: eopl-let\n1\n% expect: => 1\n")
        .with("c/b.scm", format!("(display \"{MARKUP}\")\n; expect: {MARKUP}\n"))
        .with("c/wrong.eopl", wrong);
    folder.konform(&format!("check c --html report.html {flags}")).exits(1);
    let page = Page::open(&folder.path("report.html"));
    (folder, page)
}

fn filters_and_keys() {
    let (_folder, mut page) = report("--gc all");
    let names = |page: &mut Page| page.texts(".case button");
    assert_eq!(names(&mut page), ["c/wrong.eopl", "c/a.eopl", "c/b.scm"]);
    assert_eq!(page.texts(".case:first-child .verdict"), ["✗"; 5]);
    assert!(page.texts("#basis")[0].contains("3 cases"));

    ["/", "d", "i", "s", "p"].into_iter().for_each(|key| page.press(key));
    assert_eq!(names(&mut page), ["c/b.scm"]);
    assert!(page.texts("#basis")[0].contains("1 case "));
    ["ArrowDown", "Enter"].into_iter().for_each(|key| page.press(key));
    assert_eq!(page.texts(".outcome pre"), [MARKUP]);
    assert_eq!(page.eval("document.images.length"), 0);

    page.click("#clear");
    ["Tab", "p"].into_iter().for_each(|key| page.press(key));
    assert_eq!(names(&mut page), ["c/a.eopl", "c/b.scm"]);

    page.click(".chapter:has(.bad) > summary");
    page.click("[data-rule] button");
    assert_eq!(names(&mut page), ["c/wrong.eopl"]);
}

fn a_failure_opens() {
    let (folder, mut page) = report("--engine cps,smallstep");
    page.click(".case");
    assert_eq!(page.texts(".sides td"), ["7", "7", "=> [1294]", "=> [1234]"]);
    assert_eq!(page.texts(".sides mark"), ["9", "3"]);
    assert!(page.texts(".program")[0].contains("print(7)"));
    assert!(page.texts(".details .rule")[0].contains("handler"));
    assert_eq!(page.texts(".costs tbody tr")[0], "pairs\t1\t1");

    let command = page.texts(".command code").remove(0);
    let again = folder.konform(&format!("{} --json", command.trim_start_matches("konform ")));
    assert_eq!(again.json()["transcript"][1], "=> [1234]");
    let steps = again.json()["machine"]["steps"].to_string();
    assert_eq!(page.texts(".costs > :last-child td")[0], steps);

    page.resize(360, 700);
    assert_eq!(page.eval("document.documentElement.scrollWidth <= innerWidth"), true);
}

fn right_is_green() {
    let (_folder, mut page) = report("");
    page.click(".case button");
    assert_eq!((page.texts("del"), page.hue("del")), (vec!["=> [1294]".into()], "green"));
    assert_eq!((page.texts("ins"), page.hue("ins")), (vec!["=> [1234]".into()], "red"));
    // Feedback has the same elements, outside the report's tables.
    page.eval("document.body.prepend(...['del', 'ins'].map(tag => element(tag, 'line')))");
    assert_eq!([page.hue("body > del"), page.hue("body > ins")], ["green", "red"]);
}
