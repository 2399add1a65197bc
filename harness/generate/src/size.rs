//! How large a program is, to a reader and to the shrinker.

use logos::Logos;

/// What shrinking makes less. Every edit must, so it ends.
pub fn weight(text: &str) -> (usize, usize, usize) {
    let digits = text.chars().filter_map(|c| c.to_digit(10)).map(|digit| digit as usize).sum();
    (tokens(text), text.bytes().filter(|byte| !byte.is_ascii_whitespace()).count(), digits)
}

/// How many names, numbers, strings and marks a text has, in any family.
pub fn tokens(text: &str) -> usize {
    #[derive(Logos)]
    #[logos(skip r"\s+")]
    enum Token {
        #[regex(r#"[()\[\]{},;.'`]|"([^"\\]|\\.)*"|[^\s()\[\]{},;.'`"]+"#)]
        Any,
    }
    Token::lexer(text).count()
}
