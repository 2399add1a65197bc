//! Removes a program's comments, and with them its expectations.
//!
//! This works on tokens alone, since homework adds syntax that konform cannot parse. A program with
//! a syntax error keeps it.

use logos::{Lexer, Logos};
use std::ops::Range;

/// The program alone, with Unix line ends. A line that held only a comment goes altogether.
pub fn strip(text: &str, extension: &str) -> String {
    let text = text.trim_start_matches('\u{feff}').replace("\r\n", "\n");
    let is_scheme = ["scm", "ss", "sls", "rkt"].contains(&extension);
    without(&text, if is_scheme { scheme_comments(&text) } else { percent_comments(&text) })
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
        let ends_line = comment.end == text.len() || text[comment.end..].starts_with('\n');
        copied = text.len().min(comment.end + usize::from(starts_line && ends_line));
        if !starts_line && !ends_line {
            kept.push(' ');
        }
    }
    kept += &text[copied..];
    if !kept.is_empty() && !kept.ends_with('\n') {
        kept.push('\n');
    }
    kept
}

#[derive(Logos, PartialEq)]
#[logos(skip r#"[^%"]+"#)]
enum Percent {
    #[regex(r"%[^\n]*")]
    Comment,
    /// No built-in language with these comments has strings, but homework adds them.
    #[token("\"", |lexer| skip_quoted(lexer, '"', lexer.remainder().find('\n')))]
    Quote,
}

fn percent_comments(text: &str) -> Vec<Range<usize>> {
    let tokens = Percent::lexer(text).spanned();
    tokens.filter(|(token, _)| *token == Ok(Percent::Comment)).map(|(_, span)| span).collect()
}

/// Moves past the closing `quote`, if there is one within `reach` bytes.
fn skip_quoted<'a, T>(lexer: &mut Lexer<'a, T>, quote: char, reach: Option<usize>) -> bool
where
    T: Logos<'a, Source = str>,
{
    let rest = lexer.remainder();
    let mut characters = rest[..reach.unwrap_or(rest.len())].char_indices();
    while let Some((at, character)) = characters.next() {
        if character == quote {
            lexer.bump(at + 1);
            return true;
        }
        if character == '\\' {
            characters.next();
        }
    }
    false
}

#[derive(Logos, Clone, Copy, PartialEq)]
#[logos(skip r"\s+")]
enum Scheme {
    #[regex(r";[^\n]*")]
    LineComment,
    #[token("#|", skip_block)]
    BlockComment,
    #[token("#;")]
    DatumComment,
    #[regex(r"[(\[{]|#(u8|vu8)?[(\[]")]
    Open,
    #[regex(r"[)\]}]")]
    Close,
    #[regex(r"#?(['`]|,@?)|#[0-9]+=", priority = 9)]
    Prefix,
    #[token("\"", |lexer| skip_quoted(lexer, '"', None))]
    #[token("|", |lexer| skip_quoted(lexer, '|', None))]
    #[regex(r#"#\\(.|\n)[^\s()\[\]{}";'`,|]*"#, priority = 8)]
    #[regex(r#"[^\s()\[\]{}";'`,|]+"#)]
    Atom,
}

/// Moves past the `|#` that closes this comment, or else to the end of the text.
fn skip_block(lexer: &mut Lexer<Scheme>) -> bool {
    let rest = lexer.remainder().as_bytes();
    let (mut at, mut depth) = (0, 1usize);
    while depth > 0 && at < rest.len() {
        (at, depth) = match rest[at..] {
            [b'|', b'#', ..] => (at + 2, depth - 1),
            [b'#', b'|', ..] => (at + 2, depth + 1),
            _ => (at + 1, depth),
        };
    }
    lexer.bump(at);
    depth == 0
}

/// A `#;` whose datum has not ended yet.
struct Pending {
    start: usize,
    depth: usize,
}

fn scheme_comments(text: &str) -> Vec<Range<usize>> {
    let mut comments: Vec<Range<usize>> = Vec::new();
    let mut pending: Vec<Pending> = Vec::new();
    let mut depth = 0usize;
    for (token, span) in Scheme::lexer(text).spanned() {
        match token {
            Ok(Scheme::LineComment | Scheme::BlockComment) => comments.push(span),
            // The opening of a comment that never closes stays, since it is the program's error.
            Err(()) if text[span.clone()].starts_with("#|") => {
                comments.push(span.start + 2..span.end)
            }
            Ok(Scheme::DatumComment) => pending.push(Pending { start: span.start, depth }),
            Ok(Scheme::Open) => depth += 1,
            Ok(Scheme::Prefix) | Err(()) => {}
            Ok(end @ (Scheme::Close | Scheme::Atom)) => {
                if end == Scheme::Close {
                    // Likewise a `#;` with no datum after it.
                    while pending.pop_if(|comment| comment.depth == depth).is_some() {}
                    depth = depth.saturating_sub(1);
                }
                if let Some(Pending { start, .. }) = pending.pop_if(|it| it.depth == depth) {
                    while comments.pop_if(|inner| inner.start > start).is_some() {}
                    comments.push(start..span.end);
                }
            }
        }
    }
    comments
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
