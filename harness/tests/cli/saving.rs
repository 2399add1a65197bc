//! Files as people save them, and characters and words that they paste from elsewhere.

use crate::support::Folder;

/// One text, saved in each way.
fn saved(text: &str) -> Vec<Vec<u8>> {
    let marked = format!("\u{feff}{text}");
    let windows_1252 = text.replace(' ', "\u{a0}").chars().map(|c| c as u8).collect();
    vec![
        marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        marked.replace('\n', "\r\n").into(),
        text.replace('\n', "\r").trim_end().into(),
        windows_1252,
    ]
}

#[test]
fn each_kind_of_case_passes_however_it_was_saved() {
    let profile = "# é\nname = \"mine\"\nextends = \"eopl-let\"\n";
    let cases = [
        ("EOPL", "% é\n% lang: PROFILE.TOML\n-(x, 1)\n% expect: => 9\n"),
        ("PLCC", "% é\nadd1( 1 )\n% expect: => 2\n"),
        ("SCM", "; é\n(string-length \"é a\nb\")\n; expect: => 5\n"),
        (
            "HEAP",
            "% é\n% gc: mark-sweep\ntag 1 int\nregisters 2\nfrom 1 5 1 6\n\
             % expect: live 2\n% expect: freed 0\n",
        ),
    ];
    for (way, profile) in saved(profile).into_iter().enumerate() {
        let folder = cases.iter().fold(Folder::new(), |folder, (extension, text)| {
            folder.with(&format!("A.{extension}"), &saved(text)[way])
        });
        folder.with("PROFILE.TOML", profile).konform("check .").exits(0).shows("4 passed");
    }
}

#[test]
fn a_typographic_character_is_named_wherever_it_stands() {
    for (name, text, says) in [
        ("a.eopl", "–(1, 2)", "an en dash"),
        ("a.plcc", "−(1, 2)", "a typographic minus sign"),
        ("a.scm", "(car ‘(1))", "a typographic quote"),
        ("a.heap", "tag 1 int\nregisters 0\nfrom 1 −5", "a typographic minus sign"),
        ("a.eopl", "% lang: eopl–let\n1", "an en dash"),
        ("a.eopl", "% gc: mark‐sweep\n1", "a typographic hyphen"),
        ("a.eopl", "-1\n% expect: => −1", "a typographic minus sign"),
        ("a.eopl", "% lang: p.toml\n1", "a typographic double quote"),
    ] {
        let folder = Folder::new().with("p.toml", "extends = “eopl-let”").with(name, text);
        folder.konform(&format!("run {name}")).says(says);
    }
    let prose = Folder::new().with("a.scm", "(display \"1–2 — so\")\n; expect: 1–2 — so");
    assert_eq!(prose.konform("run a.scm").stderr, "");
}

#[test]
fn an_unbound_word_of_another_language_names_that_language() {
    for (language, text, says) in [
        ("eopl-let", "if true then 1 else 2", ", but `"),
        ("plcc-ref", "add1(atomic)", ", but `plcc-threadcont` does"),
        ("eopl-let", "truth", "check its spelling"),
    ] {
        let ran = Folder::new().konform_reading(&format!("run - --lang {language}"), text);
        ran.prints("=> error unbound\n").says(says);
    }
}
