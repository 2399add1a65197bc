//! How long the EOPL parser takes, in the book's spelling and in s-expressions, at two sizes.

use konform_spec::eopl::{Profile, parse, print};
use konform_spec::language::Language;
use std::hint::black_box;
use std::time::{Duration, Instant};

const USUAL: &str = "extends = 'eopl-full'";
const S_EXPRESSIONS: &str = r#"
extends = "eopl-full"
[spelling]
"-" = "( - <a> <b> )"
"zero?" = "( zero? <a> )"
if = "( if <a> <b> <c> )"
let = "( let ( { [ <x:name> <e> ] }* ) <body> )"
proc = "( lambda ( { <x:name> }* ) <body> )"
letrec = "( letrec ( { [ <f:name> ( lambda ( { <x:name> }* ) <e> ) ] }* ) <body> )"
begin = "( begin { <e> }+ )"
"#;

const STATEMENT: &str = "letrec even(n) = if zero?(n) then 1 else (odd -(n, 1))
    odd(n) = if zero?(n) then 0 else (even -(n, 1))
    in let twice = proc (f) proc (x) (f (f x)) in ((twice even) 13)";

fn profile(text: &str) -> Profile {
    Language::from_profile(text).unwrap().profile().eopl().unwrap().clone()
}

fn main() {
    for statements in [1, 10, 1_000, 10_000] {
        let source = format!("begin {} end", vec![STATEMENT; statements].join(";\n"));
        let tree = parse(&profile(USUAL), &source).unwrap();
        for (name, language) in [("usual", USUAL), ("s-expressions", S_EXPRESSIONS)] {
            let language = profile(language);
            let text = print(&language, &tree).unwrap();
            let once = |_| {
                let start = Instant::now();
                black_box(parse(&language, &text).unwrap());
                start.elapsed()
            };
            let best: Duration = (0..(100_000 / statements).min(2_000)).map(once).min().unwrap();
            println!("{name:14} {:>9} bytes {best:>10.1?}", text.len());
        }
    }
}
