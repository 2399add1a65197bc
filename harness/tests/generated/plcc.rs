//! The adapter for PLCC and plcc-ng, with stand-ins for their tools.

use crate::outside::with_cases;
use crate::support::{Folder, Ran};
use crate::trial_needing;
use libtest_mimic::Trial;

pub fn trials() -> Vec<Trial> {
    let trial = |name, needs, test| trial_needing(&format!("plcc::{name}"), needs, test);
    vec![
        trial("is_built_and_run", &["java", "javac"], is_built_and_run),
        trial("bare_messages_are_errors", &["sh"], bare_messages_are_errors),
        trial(
            "spec_comes_first_and_stale_java_goes",
            &["sh"],
            spec_comes_first_and_stale_java_goes,
        ),
        trial("includes_from_outside", &["sh"], includes_from_outside),
        trial("a_leading_underscore_is_a_quirk", &["sh"], a_leading_underscore_is_a_quirk),
        trial("plcc_ng", &["sh"], plcc_ng),
        trial("the_advice_on_allow_works", &["sh"], the_advice_on_allow_works),
    ]
}

const CHECK: &str = "check cases -j1 --adapter plcc --submission mine";

impl Folder {
    fn with_tool(self, name: &str, script: &str) -> Folder {
        let folder = self.with(name, format!("#!/bin/sh\n{script}\n"));
        let chmod = std::process::Command::new("chmod").arg("+x").arg(folder.path(name)).status();
        assert!(chmod.unwrap().success());
        folder
    }

    /// Runs konform with the folder `tools` first on the path.
    fn with_tools(&self, tools: &str, arguments: &str) -> Ran {
        let path = format!("{}:{}", self.path(tools).display(), std::env::var("PATH").unwrap());
        self.command(arguments).env("PATH", path).output().unwrap().into()
    }
}

/// A PLCC whose specifications are shell scripts, with `%include`.
fn shell_plcc(cases: &[(&str, &str)]) -> Folder {
    let plccmk = r#"if [ "$1" = -c ]; then rm -f Java/*.java; shift; fi
        ! ls Java/*.java && sed 's/^%include/./' "$1" > built"#;
    let folder = with_cases(Folder::new(), "plcc", cases);
    folder.with_tool("bin/plccmk", plccmk).with_tool("bin/rep", "exec sh built")
}

/// A stand-in for `plccmk`, whose "grammar" is the Java source of `Rep`.
fn is_built_and_run() {
    let rep = r#"public class Rep { public static void main(String[] arguments) {
        var words = new java.util.Scanner(System.in);
        while (arguments[0].equals("-n") && words.hasNext()) {
            String word = words.next();
            if (word.equals("deep")) throw new StackOverflowError();
            if (word.equals("y")) System.err.println("%%% no binding"); else System.out.println(word);
        }
    }}"#;
    let plccmk = "mkdir Java && cp \"$1\" Java/Rep.java && javac Java/Rep.java";
    let cases =
        [("1 y proc(a,b)", "=> 1\n=> error unbound\n=> <proc>"), ("2 deep", "=> 2\n=> error")];
    let folder = with_cases(Folder::new(), "plcc", &cases);
    let folder = folder.with("mine/lab/grammar", rep).with_tool("bin/plccmk", plccmk);
    folder.with_tools("bin", CHECK).exits(0);
    let check = "check cases -j1 --adapter plcc --submission generated";
    folder.with("generated/Java/Rep.java", rep).konform(check).exits(0);
}

fn bare_messages_are_errors() {
    let rep = "read word; echo 1; case $word in a) echo null;; b) echo / by zero;; esac >&2";
    let cases =
        [("a", "=> 1\n=> error"), ("b", "=> 1\n=> error"), ("c", "=> 1"), ("d", "=> error")];
    let ran = shell_plcc(&cases).with("mine/grammar", rep).with_tools("bin", CHECK);
    ran.exits(1).shows("cases/d.plcc").shows("3 passed, 1 failed");
}

fn spec_comes_first_and_stale_java_goes() {
    let folder = shell_plcc(&[("6", "=> 6")]).with("mine/Java/Leftover.java", "");
    let folder = folder.with("mine/spec", "cat").with("mine/grammar", "echo draft");
    folder.with_tools("bin", CHECK).exits(0);
    folder.with_tools("bin", &format!("{CHECK} --file grammar")).exits(1).shows("draft");
}

fn includes_from_outside() {
    let assignment = "lang = 'plcc-ref'\nadapter = 'plcc'\nallow = ['../bin']\nsupport = ['../shared']\n\
                      [[group]]\nname = 'all'\npoints = 1\ncases = ['../cases']";
    let folder = shell_plcc(&[("6", "=> 6")]).with("hw/assignment.toml", assignment);
    let folder =
        folder.with("mine/grammar", "%include ../shared/code\n").with("shared/code", "cat");
    folder.with_tools("bin", CHECK).exits(0);
    folder.with_tools("bin", "grade hw --submission mine --unprotected").shows("1 / 1     in all");
}

fn a_leading_underscore_is_a_quirk() {
    let folder = shell_plcc(&[("let k_ = 6 in k_", "=> 6"), ("let _k = 6 in _k", "=> 6")]);
    let folder = folder.with("mine/grammar", "grep -q ' _' && echo '%%% no' || echo 6");
    folder.with_tools("bin", CHECK).exits(0).shows("1 passed");
    folder.with_tools("bin", &format!("{CHECK} --include quirks")).exits(1);
}

fn plcc_ng() {
    let rep = r#"[ "$*" = '--spec=spec.plcc --verbose-format=json' ] && [ -f plcc-ng/new ] || exit 3
        words=$(cat)
        case $words in *@*) echo "plcc-tokens: -:1:3: error: unrecognized character"; exit;; esac
        for word in $words; do case $word in
          y) echo '{"kind": "error", "type": "LanguageError", "message": "no binding"}';;
          ')') echo "plcc-parser-table: -:1:1: error: unexpected"; exit;;
          *) echo "{\"kind\": \"result\", \"value\": \"$word\"}";;
        esac; done"#;
    let cases = [
        ("7 proc", "=> 7\n=> <proc>"),
        (")", "=> error syntax"),
        ("% lang: plcc-ref\n1 y 2", "=> 1\n=> error unbound"),
        ("1 y 2", "=> 1\n=> error unbound\n=> 2"),
        ("1 @", "=> 1\n=> error syntax"),
    ];
    let folder = with_cases(Folder::new(), "plcc", &cases).with_tool("bin/plcc-rep", rep);
    let folder = folder.with_tool("bin/plcc-make", "mkdir plcc-ng && touch plcc-ng/new");
    let folder =
        folder.with("mine/lab/spec.plcc", "<Top> ::= <NUM>").with("mine/lab/plcc-ng/old", "");
    folder.with_tools("bin", CHECK).exits(0).shows("5 passed");
}

/// PLCC's launchers lie inside the Python package that they start.
fn the_advice_on_allow_works() {
    let launcher = r#"cat "$(dirname "$0")/../../../pyproject.toml" && cp "$1" built"#;
    let folder = with_cases(Folder::new(), "plcc", &[("6", "=> 6")]).with("mine/grammar", "cat");
    let folder = (folder.with("tool/pyproject.toml", "").with("tool/src/toy/__init__.py", ""))
        .with_tool("tool/src/toy/bin/plccmk", launcher)
        .with_tool("tool/src/toy/bin/rep", "exec sh built");
    let check =
        |more: &str| folder.with_tools("tool/src/toy/bin", &format!("{CHECK} --sandbox {more}"));
    let ran = check("");
    // Where the sandbox cannot hide files, nothing needs letting in.
    if ran.status != Some(0) {
        let tool = folder.path("tool").canonicalize().unwrap();
        ran.exits(2).says(&format!("Add `allow = [{tool:?}]`"));
    }
    check("--allow tool").exits(0);
}
