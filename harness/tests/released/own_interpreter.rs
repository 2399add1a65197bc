//! A student's interpreter for `eopl-let`, tested on the built-in cases by `cargo test`.
//!
//! Run it with `cargo test --example own_interpreter`.

use num_bigint::BigInt;
use std::process::ExitCode;

fn main() -> ExitCode {
    konform::Suite::new("eopl-let").run(transcript)
}

fn transcript(program: &str) -> String {
    let initial = [("i", 1), ("v", 5), ("x", 10)].map(|(name, n)| (name, Value::Number(n.into())));
    match parse(program).and_then(|tree| evaluate(&tree, &mut initial.into())) {
        Some(Value::Number(number)) => format!("=> {number}"),
        Some(Value::Truth(truth)) => format!("=> #{}", if truth { 't' } else { 'f' }),
        None => "=> error".to_owned(),
    }
}

#[derive(Clone)]
enum Value {
    Number(BigInt),
    Truth(bool),
}

enum Tree<'a> {
    Number(BigInt),
    Variable(&'a str),
    Difference(Box<[Tree<'a>; 2]>),
    IsZero(Box<Tree<'a>>),
    If(Box<[Tree<'a>; 3]>),
    Let(&'a str, Box<[Tree<'a>; 2]>),
}

fn evaluate<'a>(tree: &Tree<'a>, scope: &mut Vec<(&'a str, Value)>) -> Option<Value> {
    let mut number = |tree| match evaluate(tree, scope)? {
        Value::Number(number) => Some(number),
        Value::Truth(_) => None,
    };
    match tree {
        Tree::Number(number) => Some(Value::Number(number.clone())),
        Tree::Variable(name) => Some(scope.iter().rfind(|(bound, _)| bound == name)?.1.clone()),
        Tree::Difference(parts) => Some(Value::Number(number(&parts[0])? - number(&parts[1])?)),
        Tree::IsZero(operand) => Some(Value::Truth(number(operand)? == BigInt::ZERO)),
        Tree::If(parts) => match evaluate(&parts[0], scope)? {
            Value::Truth(truth) => evaluate(&parts[if truth { 1 } else { 2 }], scope),
            Value::Number(_) => None,
        },
        Tree::Let(name, parts) => {
            let value = evaluate(&parts[0], scope)?;
            scope.push((name, value));
            let result = evaluate(&parts[1], scope);
            scope.pop();
            result
        }
    }
}

fn parse(program: &str) -> Option<Tree<'_>> {
    let mut parser = Parser(program);
    parser.tree().filter(|_| parser.token().is_none())
}

/// The text that is yet to be read.
struct Parser<'a>(&'a str);

impl<'a> Parser<'a> {
    fn tree(&mut self) -> Option<Tree<'a>> {
        Some(match self.token()? {
            "-" => {
                let operands = [self.after("(")?, self.after(",")?];
                self.expect(")").map(|()| Tree::Difference(operands.into()))?
            }
            "zero?" => {
                let operand = self.after("(")?;
                self.expect(")").map(|()| Tree::IsZero(operand.into()))?
            }
            "if" => Tree::If([self.tree()?, self.after("then")?, self.after("else")?].into()),
            "let" => {
                let name = self.token().filter(|word| is_name(word))?;
                Tree::Let(name, [self.after("=")?, self.after("in")?].into())
            }
            word if is_name(word) => Tree::Variable(word),
            digits => Tree::Number(digits.parse().ok()?),
        })
    }

    fn after(&mut self, word: &str) -> Option<Tree<'a>> {
        self.expect(word)?;
        self.tree()
    }

    fn expect(&mut self, word: &str) -> Option<()> {
        (self.token()? == word).then_some(())
    }

    fn token(&mut self) -> Option<&'a str> {
        let text = self.0.trim_start();
        let first = text.chars().next()?;
        let continues = |next: char| match first {
            '-' => next.is_ascii_digit(),
            '0'..='9' => next.is_alphanumeric(),
            _ => first.is_alphabetic() && (next.is_alphanumeric() || "_-?".contains(next)),
        };
        let end = text.char_indices().skip(1).find(|&(_, next)| !continues(next));
        let (token, rest) = text.split_at(end.map_or(text.len(), |(at, _)| at));
        self.0 = rest;
        Some(token)
    }
}

fn is_name(word: &str) -> bool {
    word.starts_with(char::is_alphabetic)
        && !["if", "then", "else", "let", "in", "zero?"].contains(&word)
}
