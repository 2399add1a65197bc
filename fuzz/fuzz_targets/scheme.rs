//! Any text, as a program of Scheme.

#![no_main]

use konform_spec::language::Family;
use libfuzzer_sys::{Corpus, fuzz_target};

fuzz_target!(|source: &str| -> Corpus { konform_fuzz::try_program(Family::Scheme, source) });
