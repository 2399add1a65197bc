//! How soon the playground is ready in Chromium, and how long it takes to draw a step.

#[path = "../tests/generated/browser/page.rs"]
#[expect(dead_code, reason = "the tests use the rest")]
mod browser;
#[path = "../tests/generated/playground/page.rs"]
mod page;

use page::{SETTLED, fragment};
use serde_json::json;

/// How many fresh browsers each link is opened in.
const OPENINGS: usize = 5;

/// Each row's name, language and program.
const PROGRAMS: [(&str, &str, &str); 3] = [
    ("A race", "eopl-threads", include_str!("../../cases/schedules/lost-update.eopl")),
    ("Backtracking", "scheme", include_str!("../../cases/scheme-classics/backtracking.scm")),
    (
        "A deep stack, to the most steps",
        "eopl-letrec",
        "letrec sum(n) = if zero?(n) then 0 else -(n, (sum -(n, 1))) in (sum 5000)",
    ),
];

/// JavaScript for a promise that is kept once the browser has drawn a frame.
const DRAWN: &str = "new Promise(go => requestAnimationFrame(() => setTimeout(go)))";

fn main() {
    let bytes = page::file().metadata().expect("the playground was built").len();
    println!("The page is {:.2} MB.\n", bytes as f64 / 1e6);
    println!("| Program | Link to transcript | Link to stepper | A step | The slowest step |");
    println!("|---|--:|--:|--:|--:|");
    for (name, lang, src) in PROGRAMS {
        let link = |show| fragment(&[("lang", lang), ("show", show), ("src", src)]);
        let [run, step] = ["run", "step"]
            .map(|show| sorted((0..OPENINGS).map(|_| opening(&link(show))))[OPENINGS / 2]);
        let steps = sorted(stepping(&link("step")));
        let (median, slowest) = (steps[steps.len() / 2], steps[steps.len() - 1]);
        println!("| {name} | {run:.0} ms | {step:.0} ms | {median:.0} ms | {slowest:.0} ms |");
    }
}

/// The milliseconds from following a link, in a browser that has cached nothing, to its result drawn.
fn opening(fragment: &str) -> f64 {
    let mut tab = browser::Page::open("/dev/null".as_ref());
    tab.resize(1280, 720);
    let source = format!("var ready = {SETTLED}.then(() => {DRAWN}).then(() => performance.now())");
    tab.call("Page.addScriptToEvaluateOnNewDocument", json!({"source": source}));
    tab.call(
        "Page.navigate",
        json!({"url": format!("file://{}{fragment}", page::file().display())}),
    );
    tab.eval("ready").as_f64().expect("the page became ready")
}

/// The milliseconds from each click to the end of the next frame, for up to 100 steps from each end.
fn stepping(fragment: &str) -> Vec<f64> {
    let mut tab = page::start(fragment);
    tab.eval(SETTLED);
    let times = tab.eval(&format!(
        "(async () => {{
            const times = [], position = () => document.querySelector('.stepper .position').textContent;
            for (const act of [...Array(100).fill('forward'), 'last', ...Array(100).fill('back')]) {{
                const before = position(), start = performance.now();
                document.querySelector(`.stepper [data-act=${{act}}]`).click();
                await {DRAWN};
                if (position() != before) times.push(performance.now() - start);
            }}
            return times;
        }})()"
    ));
    serde_json::from_value(times).expect("each time is a number")
}

fn sorted(times: impl IntoIterator<Item = f64>) -> Vec<f64> {
    let mut times = Vec::from_iter(times);
    times.sort_by(f64::total_cmp);
    times
}
