//! Any bytes, decoded as a saved file and read for directives.

#![no_main]

use konform_check::case::directives::Directives;
use konform_text::Text;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Ok(text) = Text::decode(bytes).map(|text| text.normalized()) else { return };
    assert!(!text.contains(['\r', '\0', '\u{feff}']));
    for error in Directives::parse(&text, &['%', ';']).err().unwrap_or_default() {
        konform_fuzz::assert_points_into(&text, &error);
    }
});
