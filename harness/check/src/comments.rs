//! Removes a program's comments, and with them its expectations.
//!
//! This works on tokens alone, since homework adds syntax that konform cannot parse. A program with
//! a syntax error keeps it.

use konform_spec::{scheme, syntax};
use std::ops::Range;

/// The program alone, with Unix line ends. A line that held only a comment goes altogether.
pub fn strip(text: &str, extension: &str) -> String {
    let text = text.trim_start_matches('\u{feff}').replace("\r\n", "\n");
    let is_scheme = ["scm", "ss", "sls", "rkt"].contains(&extension);
    without(&text, if is_scheme { scheme::read::comments(&text) } else { syntax::comments(&text) })
}

fn without(text: &str, comments: Vec<Range<usize>>) -> String {
    let (mut kept, mut copied) = (String::new(), 0);
    for comment in comments {
        kept += &text[copied..comment.start];
        kept.truncate(kept.trim_end_matches([' ', '\t']).len());
        // Scheme's space character, `#\ `, ends in a blank that is not white space.
        if kept.ends_with("#\\") && text[..comment.start].ends_with([' ', '\t']) {
            kept.push(' ');
        }
        let starts_line = kept.is_empty() || kept.ends_with('\n');
        // Another parser may not know every line end that konform's do.
        let line_end = text[comment.end..].chars().next().filter(|&it| syntax::ends_line(it));
        copied = comment.end + line_end.map_or(0, char::len_utf8);
        if !starts_line {
            kept.push(if line_end.is_some() || copied == text.len() { '\n' } else { ' ' });
        }
    }
    kept += &text[copied..];
    if !kept.is_empty() && !kept.ends_with('\n') {
        kept.push('\n');
    }
    kept
}

#[cfg(test)]
mod tests {
    use super::strip;

    #[test]
    fn percent_comments_go() {
        for (text, stripped) in [
            ("% lang: x\n-(1, % one\n  2)\n  % expect: => -1", "-(1,\n  2)\n"),
            ("\u{feff}% a\r\n1\r\n% b\r\n", "1\n"),
            ("print(\"100% \\\" %\") % why \"not\"\n", "print(\"100% \\\" %\")\n"),
            ("1 \" 2\n% expect: \"3\"\n", "1 \" 2\n"),
            ("@@ é ; #| 1", "@@ é ; #| 1\n"),
            ("% nothing else", ""),
            ("% note\u{2028}-(7, % a\u{85}2)\n% expect: => 5", "-(7,\n2)\n"),
        ] {
            assert_eq!(strip(text, "eopl"), stripped);
        }
    }

    #[test]
    fn all_three_scheme_comments_go() {
        for (text, stripped) in [
            ("; a\n(f 1) ; b\n;; expect: 2\n", "(f 1)\n"),
            ("(a #| x #| y |# ; |#b)", "(a b)\n"),
            ("#| a\nb |#\n1", "1\n"),
            ("(a #;(b \")\" ; )\n #\\) c)d)", "(a d)\n"),
            ("(a #; #; b c d)", "(a  d)\n"),
            ("(a #;'#(1 #;2) #;,@b #;#0=(c))", "(a )\n"),
            ("#; ; why\n x y", " y\n"),
            ("(f #\\  ; space\n)", "(f #\\ \n)\n"),
        ] {
            assert_eq!(strip(text, "scm"), stripped, "{text}");
        }
    }

    #[test]
    fn what_only_looks_like_a_scheme_comment_stays() {
        for text in ["\"a ; \\\" #| \n; b\"\n", "(#\\; #\\\" #\\| #\\# 1)\n", "'|a ; b| 5 % 2\n"] {
            assert_eq!(strip(&format!("{text}; gone \" |\n"), "scm"), text);
        }
    }

    #[test]
    fn a_broken_program_keeps_its_error_and_loses_its_expectation() {
        for text in ["(display \"a)\n", "1 #|\n", "(a #;)\n", "#;(a\n", "'|a\n", ")) #;\n"] {
            assert_eq!(strip(&format!("{text}; expect: => error syntax\n"), "scm"), text);
        }
    }

    #[test]
    fn deep_nesting_takes_no_stack() {
        let text = format!("{}{} 1", "#;(".repeat(100_000), ")".repeat(100_000));
        assert_eq!(strip(&text, "scm"), " 1\n");
    }
}
