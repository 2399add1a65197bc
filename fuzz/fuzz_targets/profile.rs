//! Any text, as a profile with its patterns and forms, and a program in that language.

#![no_main]

use libfuzzer_sys::fuzz_target;

fuzz_target!(|text: &str| konform_fuzz::try_profile(text));
